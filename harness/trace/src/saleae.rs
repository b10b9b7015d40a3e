//! The binary export of Saleae Logic 2: a folder with one file of edge times for each channel.

use std::{
    fs::{self, File},
    io::{BufReader, Read},
    path::{Path, PathBuf},
};

use lcdproof_bus::{SampleRate, Time};

use crate::{
    Channel, OpenOptions, Place, Problem, Progress,
    error::{Fault, printable},
    grid::{Grid, Stamp},
    input::Reader,
    limits, rate,
    source::{Opened, Source, State, States, Tap},
};

pub(crate) const MAGIC: &[u8] = b"<SALEAE>";
/// How many edges of each channel the sample rate is inferred from.
const EDGES_FOR_RATE: usize = 4096;

struct Export {
    paths: Vec<PathBuf>,
    grid: Option<Grid>,
    progress: Progress,
}

pub(crate) fn open(
    folder: &Path,
    options: &OpenOptions,
    progress: &Progress,
) -> Result<Opened, Fault> {
    let (names, paths): (Vec<_>, Vec<_>) = digital_files(folder)?.into_iter().unzip();
    let (mut stated, mut stamps) = (None, Vec::new());
    for path in &paths {
        let mut edges = Edges::open(path, &Progress::default())?;
        stated = stated.or(edges.rate);
        for _ in 0..EDGES_FOR_RATE {
            let Some(at) = edges.next else { break };
            // A double has 53 bits, and the exporter's own arithmetic costs a few.
            stamps.push(Stamp { at, blur: Time::ps(2 + (at.as_ps().unsigned_abs() >> 50) as i64) });
            edges.advance()?;
        }
    }
    stamps.sort_by_key(|stamp| stamp.at);
    let known = options.sample_rate.or(stated);
    let rate = known.or_else(|| rate::infer(&stamps));
    let grid = rate.and_then(|rate| Grid::fitting(rate, &stamps));
    let channels = names.into_iter().enumerate().map(|(wire, name)| Channel::new(name, wire));
    let export = Export { paths, grid, progress: progress.clone() };
    let opened = Opened::sampled("Logic 2 binary export", channels.collect(), stated, export);
    Ok(opened.with_inferred_rate(rate.filter(|_| known.is_none())))
}

/// Each channel's name and file. Users may rename `digital_3.bin` to `E.bin`.
fn digital_files(folder: &Path) -> Result<Vec<(String, PathBuf)>, Fault> {
    let (mut files, mut any_analog) = (Vec::new(), false);
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if !path.is_file() || !path.extension().is_some_and(|end| end.eq_ignore_ascii_case("bin")) {
            continue;
        }
        let stem = printable(path.file_stem().unwrap_or_default().as_encoded_bytes());
        let number = stem.strip_prefix("digital_").and_then(|number| number.parse::<u32>().ok());
        let mut head = Vec::new();
        File::open(&path)?.take(16).read_to_end(&mut head)?;
        match (head.strip_prefix(MAGIC), number) {
            (Some([_, _, _, _, 1, 0, 0, 0]), None) => any_analog = true,
            (None, None) => {}
            _ => files.push((number, number.map_or(stem, |n| format!("Channel {n}")), path)),
        }
        if files.len() > limits::CHANNELS {
            return Err(Problem::over_limit(limits::CHANNELS, "channels").into());
        }
    }
    if files.is_empty() {
        let what = "this folder holds no digital_N.bin of a Logic 2 binary export".into();
        let no_export =
            Problem::Unsupported { what, advice: "for any other format, name the file" };
        return Err(if any_analog { Problem::NoLogicChannels } else { no_export }.into());
    }
    files.sort();
    Ok(files.into_iter().map(|(_, name, path)| (name, path)).collect())
}

/// One channel's file.
struct Edges {
    name: String,
    reader: BufReader<Reader>,
    rate: Option<SampleRate>,
    begin: Time,
    end: Time,
    high: bool,
    /// When the level next flips.
    next: Option<Time>,
    unread: u64,
}

impl Edges {
    fn open(path: &Path, progress: &Progress) -> Result<Self, Fault> {
        let mut edges = Self {
            name: printable(path.file_name().unwrap_or_default().as_encoded_bytes()),
            reader: BufReader::new(progress.counting(File::open(path)?)),
            rate: None,
            begin: Time::ZERO,
            end: Time::ZERO,
            high: false,
            next: None,
            unread: 0,
        };
        edges.read_header().map_err(|problem| edges.fault(problem))?;
        Ok(edges)
    }

    fn fault(&self, problem: Problem) -> Fault {
        problem.at(Place::Member(self.name.clone()))
    }

    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Problem> {
        let mut bytes = [0; N];
        self.reader.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    fn time(&mut self) -> Result<Time, Problem> {
        let picoseconds = (f64::from_le_bytes(self.bytes()?) * 1e12).round();
        (picoseconds.abs() < 9e18)
            .then(|| Time::ps(picoseconds as i64))
            .ok_or_else(Problem::too_late)
    }

    fn read_header(&mut self) -> Result<(), Problem> {
        let (magic, version) = (self.bytes::<8>()?, u32::from_le_bytes(self.bytes()?));
        if magic != MAGIC || self.bytes()? != [0; 4] {
            return Err(Problem::Corrupt("this is not a digital channel".into()));
        }
        if version > 1 {
            let what = format!("the export has version {version}, not 0 or 1");
            return Err(Problem::Unsupported { what, advice: "export it as CSV" });
        }
        if version == 1 && u64::from_le_bytes(self.bytes()?) != 1 {
            let what = "the analyzer lost data, so the channel is not in one piece".into();
            return Err(Problem::Unsupported { what, advice: "capture again at a lower rate" });
        }
        self.high = self.bytes()? != [0; 4];
        if version == 1 {
            self.rate = SampleRate::from_hz(f64::from_le_bytes(self.bytes()?).round() as u64);
        }
        (self.begin, self.end) = (self.time()?, self.time()?);
        self.unread = u64::from_le_bytes(self.bytes()?);
        self.read_after(self.begin)
    }

    fn read_after(&mut self, from: Time) -> Result<(), Problem> {
        if self.unread == 0 {
            self.next = None;
            let more = self.reader.read(&mut [0])? > 0;
            let overlong = || Problem::Corrupt("there are more edges than it says".into());
            return if more { Err(overlong()) } else { Ok(()) };
        }
        self.unread -= 1;
        let to = self.time()?;
        self.next = Some(to);
        if to < from { Err(Problem::TimeRunsBackwards { from, to }) } else { Ok(()) }
    }

    fn advance(&mut self) -> Result<(), Fault> {
        self.high = !self.high;
        self.read_after(self.next.unwrap_or(self.begin)).map_err(|problem| self.fault(problem))
    }
}

impl Source for Export {
    fn play(self: Box<Self>, taps: &[Tap], out: &mut States) -> Result<Time, Fault> {
        let paths = taps.iter().map(|tap| &self.paths[tap.wire]);
        let sizes = paths.clone().filter_map(|path| fs::metadata(path).ok());
        self.progress.restart(sizes.map(|metadata| metadata.len()).sum());
        let mut channels =
            paths.map(|path| Edges::open(path, &self.progress)).collect::<Result<Vec<_>, _>>()?;
        let snap = |time| self.grid.map_or(time, |grid| grid.snap(time));
        let mut now = channels.iter().map(|edges| edges.begin).min();
        let mut end = channels.iter().map(|edges| edges.end).max().ok_or(Problem::Empty)?;
        while let Some(at) = now {
            let mut high = 0;
            for (edges, tap) in channels.iter_mut().zip(taps) {
                while edges.next == Some(at) {
                    edges.advance()?;
                }
                high |= u64::from(edges.high) << tap.bit;
            }
            out.push(State { at: snap(at), high, undefined: 0 });
            end = end.max(at);
            now = channels.iter().filter_map(|edges| edges.next).min();
        }
        Ok(snap(end))
    }
}
