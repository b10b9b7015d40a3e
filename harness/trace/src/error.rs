//! Why a capture could not be read.

use std::{fmt, io};

use lcdproof_bus::Time;

/// A capture that could not be read: which file, where in it, and why.
#[derive(Debug, thiserror::Error)]
#[error("{file}{place}: {problem}")]
pub struct TraceError {
    pub file: String,
    pub place: Place,
    pub problem: Problem,
}

/// Where in a capture something went wrong.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Place {
    Whole,
    Line(u64),
    /// A member of an archive, or a file in a folder.
    Member(String),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Whole => Ok(()),
            Self::Line(line) => write!(f, ", line {line}"),
            Self::Member(name) => write!(f, ", in {name}"),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("cannot be read: {0}")]
    Io(io::Error),
    #[error("the capture is empty")]
    Empty,
    #[error(
        "not a capture that lcdproof knows; it reads sigrok .sr, VCD, FST, OLS, DSView .dsl, a \
         Logic 2 binary export, and CSV from logic analyzers and oscilloscopes. For raw samples, \
         give --raw and --sample-rate"
    )]
    UnknownFormat,
    #[error("{what}; {advice}")]
    Unsupported { what: String, advice: &'static str },
    #[error("the capture holds no logic channel, only analog or other data")]
    NoLogicChannels,
    #[error("the capture states no sample rate; give it with --sample-rate, such as 24MHz")]
    NoSampleRate,
    #[error("the capture is truncated: {0}")]
    Truncated(String),
    #[error("the capture is corrupt: {0}")]
    Corrupt(String),
    #[error("time runs backwards, from {from} to {to}")]
    TimeRunsBackwards { from: Time, to: Time },
    #[error("over the limit of {limit} {what}")]
    OverLimit { what: &'static str, limit: u64 },
}

impl Problem {
    /// Fails if `bytes` of text have gone by with no later time in them.
    pub(crate) fn check_standstill(bytes: u64) -> Result<(), Self> {
        use crate::limits::STANDSTILL_MIB;
        if bytes > (STANDSTILL_MIB as u64) << 20 {
            return Err(Self::over_limit(STANDSTILL_MIB, "MiB in which time stands still"));
        }
        Ok(())
    }

    pub(crate) fn over_limit(limit: usize, what: &'static str) -> Self {
        Self::OverLimit { what, limit: limit as u64 }
    }

    pub(crate) fn too_late() -> Self {
        Self::over_limit(106, "days from time zero")
    }

    pub(crate) fn at(self, place: Place) -> Fault {
        Fault(Box::new((place, self)))
    }
}

impl From<io::Error> for Problem {
    /// Decompressors report bad data as I/O errors.
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::Truncated("the data ends early".into()),
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => {
                Self::Corrupt(error.to_string())
            }
            _ => Self::Io(error),
        }
    }
}

/// A [`TraceError`] that has yet to learn its file's name. Boxed, to keep hot results small.
#[derive(Debug)]
pub(crate) struct Fault(Box<(Place, Problem)>);

impl Fault {
    pub(crate) fn in_file(self, file: &str) -> TraceError {
        let (place, problem) = *self.0;
        TraceError { file: file.to_owned(), place, problem }
    }
}

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Self {
        problem.at(Place::Whole)
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Problem::from(error).into()
    }
}

/// A piece of a file, made short and harmless enough to show in a message.
pub(crate) fn quote(bytes: &[u8]) -> String {
    const SHOWN: usize = 40;
    let text = printable(&bytes[..bytes.len().min(SHOWN)]);
    format!("`{text}{}`", if bytes.len() > SHOWN { "..." } else { "" })
}

/// Text from a file, with nothing in it that a terminal would act on.
pub(crate) fn printable(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).replace(char::is_control, "\u{fffd}")
}
