//! How a bench can break. None of it is the module's fault.

use std::{io, path::PathBuf, time::Duration};

use lcdproof_bridge_protocol::{Fault, TooLong, VERSION};
use lcdproof_sigrok::AnalyzerError;
use lcdproof_trace::{TraceError, WiringError};

use crate::doctor::INSTALL_RULES;

#[derive(Debug, thiserror::Error)]
pub enum BenchError {
    #[error("no bridge is plugged in; `lcdproof bridge doctor` may tell why")]
    NoBridge,
    #[error("several bridges are plugged in; give `port` as one of {}", .0.join(", "))]
    SeveralBridges(Vec<String>),
    #[error("{0} is in use: another run or another program has the bench")]
    Busy(String),
    #[error("no permission to open {0}; {INSTALL_RULES}")]
    Denied(String),
    #[error("cannot open {port}: {cause}")]
    Port { port: String, cause: String },
    #[error("the bridge has been unplugged ({0})")]
    Unplugged(io::Error),
    #[error("the bridge has not answered for {0:?}")]
    Silent(Duration),
    #[error("the bridge is still at a batch that should long have ended")]
    Endless,
    #[error(
        "the bridge's firmware speaks protocol {theirs}, and this lcdproof {VERSION}; flash the \
         firmware of this version"
    )]
    Version { theirs: u16 },
    #[error("the bridge's reply does not fit the request")]
    Garbled,
    #[error("the bridge gave up: {0}")]
    Fault(Fault),
    #[error(transparent)]
    TooLong(#[from] TooLong),
    #[error(transparent)]
    Analyzer(#[from] AnalyzerError),
    #[error(transparent)]
    Capture(#[from] TraceError),
    #[error(transparent)]
    Channels(#[from] WiringError),
    #[error(
        "the analyzer saw {seen} transfers where the bridge made {made}; check its probes, its \
         ground, `map` and any `length`"
    )]
    Unseen { seen: u64, made: u64 },
    #[error(
        "the analyzer saw other levels on {line} than the bridge wrote; check that line's wire, its \
         probe and `map`"
    )]
    OtherLevels { line: &'static str },
    #[error("the bench failed its self-test: {0}")]
    SelfTest(String),
    #[error(
        "the analyzer sent no samples after the trigger {trigger}; check that line's probe, the \
         ground and `map`"
    )]
    NotTriggered { trigger: String },
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: io::Error },
    #[error("{}:{line}: {cause}", path.display())]
    Tape { path: PathBuf, line: usize, cause: String },
    #[error("not run, since the bench had broken: {0}")]
    Broken(String),
}

impl BenchError {
    pub(crate) fn of_port(port: &str, cause: &serialport::Error) -> Self {
        use serialport::ErrorKind::{Io, NoDevice};
        let port = port.to_owned();
        match cause.kind() {
            // Windows says the same of a port that is missing, and tells which in its own words.
            NoDevice if cfg!(unix) => Self::Busy(port),
            Io(io::ErrorKind::PermissionDenied) => Self::Denied(port),
            _ => Self::Port { port, cause: cause.to_string() },
        }
    }

    pub(crate) fn about(path: impl Into<PathBuf>) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::File { path: path.into(), cause }
    }

    /// Whether the next case may yet run.
    pub(crate) fn is_passing(&self) -> bool {
        matches!(
            self,
            Self::Fault(Fault::Released | Fault::Underrun)
                | Self::Unseen { .. }
                | Self::OtherLevels { .. }
        )
    }
}
