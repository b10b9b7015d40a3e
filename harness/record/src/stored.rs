//! Reads a stored record of any kind.

use std::{
    fmt,
    fs::File,
    hash::{DefaultHasher, Hash, Hasher},
    io::{self, BufReader, Read, Seek},
    path::Path,
};

use encoding_rs_io::DecodeReaderBytesBuilder;
use serde::{
    Deserializer,
    de::{IgnoredAny, MapAccess, Visitor},
};
use serde_json::Value;

use crate::{CheckRecord, FORMAT, QualifyRecord, RunRecord, Verdict};

/// A longer file is loaded only after a pass in constant memory has shown that it is a record.
const MOST_UNSEEN_MIB: u64 = 64;

/// What `run`, `check` or `qualify` stored.
#[derive(Debug, Clone, PartialEq)]
pub enum Record {
    /// The record of `lcdproof run`.
    Run(Box<RunRecord>),
    /// The record of `lcdproof check`.
    Check(Box<CheckRecord>),
    /// The record of one attempt of `lcdproof qualify`.
    Qualify(Box<QualifyRecord>),
}

/// Which command a record is of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RecordKind {
    /// `lcdproof run`.
    Run,
    /// `lcdproof check`.
    Check,
    /// `lcdproof qualify`.
    Qualify,
}

/// Why a file cannot serve as a record.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The system could not read it.
    #[error("cannot read it: {0}")]
    Io(#[from] io::Error),
    /// It is too long to load unseen, and cannot be read twice.
    #[error("it is a pipe or a device with more than {MOST_UNSEEN_MIB} MiB; save it as a file")]
    LongStream,
    /// Its bytes are not Unicode text.
    #[error("it is not a record: it is not UTF-8 or UTF-16 text")]
    NotText,
    /// Its text is not JSON.
    #[error("it is not a record: it is not JSON, or it is cut short ({0})")]
    NotJson(serde_json::Error),
    /// It is JSON that lcdproof did not write.
    #[error("it is not a record of lcdproof: it has no `format` number")]
    NoFormat,
    /// It is not of a command that stores records.
    #[error("it is not a record of lcdproof's run, check or qualify")]
    OtherKind,
    /// A later lcdproof wrote it.
    #[error("it is in format {0}. This lcdproof reads format {FORMAT}, not {0}; use a later one")]
    LaterFormat(u64),
    /// A key is missing, or has a wrong value.
    #[error("the record is damaged: {0}")]
    Damaged(#[from] serde_json::Error),
    /// It claims a pass for an attempt that was cut short.
    #[error("the record is damaged: its verdict is pass, but it did not finish")]
    UnfinishedPass,
    /// It claims a pass that its own results contradict.
    #[error("the record is damaged: its verdict is pass, but it holds results that are no pass")]
    FalsePass,
}

impl Record {
    /// Reads a record of any size, in UTF-8 or UTF-16.
    pub fn read(path: &Path) -> Result<Self, ReadError> {
        Self::parse(&read_text(path)?)
    }

    /// As [`Record::read`], with a digest of the text, by which a copy of the file can be known.
    pub fn read_with_digest(path: &Path) -> Result<(Self, u64), ReadError> {
        let text = read_text(path)?;
        let mut digest = DefaultHasher::new();
        text.hash(&mut digest);
        Ok((Self::parse(&text)?, digest.finish()))
    }

    /// Reads a record from its text.
    pub fn parse(text: &str) -> Result<Self, ReadError> {
        let record = match Label::check(serde_json::Deserializer::from_str(text))? {
            RecordKind::Run => Self::Run(serde_json::from_str(text)?),
            RecordKind::Check => Self::Check(serde_json::from_str(text)?),
            RecordKind::Qualify => Self::Qualify(serde_json::from_str(text)?),
        };
        record.agrees_with_itself()?;
        Ok(record)
    }

    /// No report may put a pass above a failure.
    fn agrees_with_itself(&self) -> Result<(), ReadError> {
        let (stated, parts): (Verdict, Vec<Verdict>) = match self {
            Self::Run(run) => (run.verdict, run.cases.iter().map(|case| case.verdict).collect()),
            Self::Check(check) => {
                let frame = check
                    .expected_frame
                    .iter()
                    .filter_map(|it| it.difference.map(|_| Verdict::Fail));
                let baseline = check.baseline.iter().map(|baseline| baseline.verdict);
                (check.verdict, frame.chain(baseline).chain([check.findings.verdict()]).collect())
            }
            Self::Qualify(unit) => {
                let failed = unit.failures().into_iter().map(|_| Verdict::Fail);
                (unit.verdict, failed.chain([unit.overall()]).collect())
            }
        };
        match self {
            _ if stated != Verdict::Pass || Verdict::overall(parts) == Verdict::Pass => Ok(()),
            Self::Qualify(unit) if !unit.finished => Err(ReadError::UnfinishedPass),
            _ => Err(ReadError::FalsePass),
        }
    }
}

impl RecordKind {
    /// What the file says that it is, even if it is damaged or of a later format.
    pub fn of_file(path: &Path) -> Option<Self> {
        let file = path.is_file().then(|| File::open(path))?.ok()?;
        let mut label = Label::default();
        let _ = json_stream(file.take(MOST_UNSEEN_MIB << 20)).deserialize_map(&mut label);
        label.kind()
    }
}

fn read_text(path: &Path) -> Result<String, ReadError> {
    let (mut file, most) = (lcdproof_files::open(path)?, MOST_UNSEEN_MIB << 20);
    let metadata = file.metadata()?;
    let length = if metadata.is_file() { metadata.len() } else { 0 };
    if length > most {
        Label::check(json_stream(&file))?;
        file.rewind()?;
    }
    let (mut bytes, most) = (Vec::with_capacity(length as usize), most.max(length));
    if file.take(most + 1).read_to_end(&mut bytes)? as u64 > most {
        return Err(ReadError::LongStream);
    }
    // PowerShell's `>` writes UTF-16.
    let text = match lcdproof_files::unicode_encoding(&bytes) {
        (encoding, 0) if encoding == encoding_rs::UTF_8 => String::from_utf8(bytes).ok(),
        (encoding, mark) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .map(Into::into),
    };
    let mut text = text.ok_or(ReadError::NotText)?;
    // `copy` on Windows can leave a DOS end-of-file mark.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok(text)
}

fn json_stream(file: impl Read) -> serde_json::Deserializer<serde_json::de::IoRead<impl Read>> {
    let text = DecodeReaderBytesBuilder::new().strip_bom(true).build(file);
    serde_json::Deserializer::from_reader(BufReader::new(text))
}

/// The keys that say what a record is. It is filled as the text is read, so that it keeps what
/// came before an error.
#[derive(Default)]
struct Label {
    format: Value,
    kind: Value,
    has_rules: bool,
}

impl Label {
    /// The kind of record in a document, if that is whole and in this format.
    fn check<'de>(
        mut json: serde_json::Deserializer<impl serde_json::de::Read<'de>>,
    ) -> Result<RecordKind, ReadError> {
        let mut label = Self::default();
        json.deserialize_map(&mut label).and_then(|()| json.end()).map_err(|error| {
            if error.is_data() { ReadError::NoFormat } else { ReadError::NotJson(error) }
        })?;
        match label.format.as_u64() {
            Some(format) if format == u64::from(FORMAT) => label.kind().ok_or(ReadError::OtherKind),
            Some(format) if format > u64::from(FORMAT) => Err(ReadError::LaterFormat(format)),
            _ => Err(ReadError::NoFormat),
        }
    }

    fn kind(&self) -> Option<RecordKind> {
        match self.kind.as_str() {
            Some("run") => Some(RecordKind::Run),
            Some("check") => Some(RecordKind::Check),
            Some("qualify") => Some(RecordKind::Qualify),
            // A baseline has never needed the key.
            None if self.has_rules && self.kind.is_null() => Some(RecordKind::Check),
            _ => None,
        }
    }
}

impl<'de> Visitor<'de> for &mut Label {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a record")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        while let Some(key) = entries.next_key::<String>()? {
            self.has_rules |= key == "rules";
            match key.as_str() {
                "format" => self.format = entries.next_value()?,
                "kind" => self.kind = entries.next_value()?,
                _ => {
                    entries.next_value::<IgnoredAny>()?;
                }
            }
        }
        Ok(())
    }
}
