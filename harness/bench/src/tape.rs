//! An exchange with a bridge, recorded so that it can be replayed with no bench.
//!
//! The file is JSON lines: the format, then each request's length and CRC with its reply. It sits
//! above the link, so repeats and heartbeats leave no mark on it.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::{fs::File, time::Duration};

use crc::{CRC_64_XZ, Crc};
use lcdproof_spec::{Job, Suite};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{BenchError, link::Exchange};

const FILE_NAME: &str = "exchange.jsonl";
const FORMAT: u32 = 1;
/// Goes up when a bench asks other things of its bridge for the same run. A replay must ask what
/// the recording's own revision did.
const REVISION: u32 = 1;
/// Several times the longest reply.
const MAX_LINE: u64 = 64 << 10;
/// The built-in cases that lcdproof 0.1.0 did not have.
const NEWER_CASES: [&str; 1] = ["t6963c.timing.reset-pulse"];
static CRC: Crc<u64> = Crc::<u64>::new(&CRC_64_XZ);

#[derive(Serialize, Deserialize)]
struct Head {
    format: u32,
    /// lcdproof 0.1.0 wrote none, which is revision 0.
    #[serde(default)]
    revision: u32,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    request: String,
    #[serde(with = "hex")]
    reply: Vec<u8>,
}

/// Whether no recording by lcdproof 0.1.0 holds this job. That version ran the built-in cases for
/// particular hardware only on built-in modules.
pub(crate) fn is_newer_than_release(Job { case, rig }: Job) -> bool {
    let is_built_in_case = Suite::built_in().cases.iter().any(|it| std::ptr::eq(it, case));
    let is_built_in_module = lcdproof_modules::built_in().iter().any(|it| it.id == rig.profile.id);
    is_built_in_case
        && (NEWER_CASES.contains(&case.id.as_str())
            || case.selects_by_hardware() && !is_built_in_module)
}

fn fingerprint(request: &[u8]) -> String {
    format!("{}:{:016x}", request.len(), CRC.checksum(request))
}

pub(crate) struct Recorder {
    link: Box<dyn Exchange>,
    file: File,
    path: PathBuf,
}

impl Recorder {
    pub(crate) fn create(link: Box<dyn Exchange>, folder: &Path) -> Result<Self, BenchError> {
        let path = folder.join(FILE_NAME);
        let file = File::create(&path).map_err(BenchError::about(&path))?;
        let mut recorder = Self { link, file, path };
        recorder.write(&Head { format: FORMAT, revision: REVISION })?;
        Ok(recorder)
    }

    fn write(&mut self, line: &impl Serialize) -> Result<(), BenchError> {
        serde_json::to_string(line)
            .map_err(Into::into)
            .and_then(|line| self.file.write_all((line + "\n").as_bytes()))
            .map_err(BenchError::about(&self.path))
    }
}

impl Exchange for Recorder {
    fn exchange(&mut self, request: &[u8], work: Duration) -> Result<Vec<u8>, BenchError> {
        let entry =
            Entry { request: fingerprint(request), reply: self.link.exchange(request, work)? };
        self.write(&entry)?;
        Ok(entry.reply)
    }

    fn flush(&mut self) -> Result<(), BenchError> {
        self.link.flush()
    }
}

pub(crate) struct Replay {
    file: BufReader<File>,
    path: PathBuf,
    line: usize,
    revision: u32,
}

impl Replay {
    pub(crate) fn open(folder: &Path) -> Result<Self, BenchError> {
        let path = folder.join(FILE_NAME);
        let file = BufReader::new(File::open(&path).map_err(BenchError::about(&path))?);
        let mut replay = Self { file, path, line: 0, revision: 0 };
        let Head { format, revision } = replay.read()?;
        if format != FORMAT {
            return Err(replay.error(format!("this lcdproof reads format {FORMAT}, not {format}")));
        }
        if revision > REVISION {
            return Err(replay.error("a later lcdproof made this recording".into()));
        }
        Ok(Self { revision, ..replay })
    }

    fn read<T: DeserializeOwned>(&mut self) -> Result<T, BenchError> {
        self.line += 1;
        let mut line = Vec::new();
        let read = self.file.by_ref().take(MAX_LINE).read_until(b'\n', &mut line);
        if read.map_err(BenchError::about(&self.path))? == 0 {
            return Err(self.error("the recording ends here".into()));
        }
        serde_json::from_slice(&line)
            .map_err(|error| self.error(format!("not a recording: {error}")))
    }

    fn error(&self, cause: String) -> BenchError {
        BenchError::Tape { path: self.path.clone(), line: self.line, cause }
    }
}

impl Exchange for Replay {
    fn exchange(&mut self, request: &[u8], _: Duration) -> Result<Vec<u8>, BenchError> {
        let entry: Entry = self.read()?;
        if entry.request != fingerprint(request) {
            let cause = "this run asks something else of the bridge than the recorded one did; \
                         the cases, the bench file or lcdproof have changed";
            return Err(self.error(cause.into()));
        }
        Ok(entry.reply)
    }

    fn replays_released(&self) -> bool {
        self.revision == 0
    }
}
