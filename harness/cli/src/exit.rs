//! Exit codes, which are a contract, and the errors that lead to them.

use std::fmt;

use lcdproof_record::Verdict;

pub(crate) const HELP: &str = "\
Exit codes:
  0  pass          everything that was judged was proved
     observed      every case that ran only records what it sees, so nothing was proved
  1  fail          a limit or an expectation was broken
  2                bad input or usage, no case to run, or no transfer in the trace
  3  inconclusive  nothing failed, but the instrument was too coarse to prove something
  4  error         the bench broke; it says nothing about the module";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exit {
    Pass = 0,
    Fail = 1,
    BadInput = 2,
    Inconclusive = 3,
    BenchError = 4,
}

impl From<Verdict> for Exit {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Pass | Verdict::Observed | Verdict::Warning | Verdict::Allowed => Self::Pass,
            Verdict::Fail => Self::Fail,
            Verdict::Skipped | Verdict::Unchecked => Self::BadInput,
            Verdict::Inconclusive => Self::Inconclusive,
            Verdict::Error => Self::BenchError,
        }
    }
}

/// What ends a command without a verdict. With `?`, any error becomes bad input.
#[derive(Debug)]
pub(crate) struct Error {
    pub(crate) exit: Exit,
    pub(crate) message: String,
}

impl Error {
    pub(crate) fn input(message: impl fmt::Display) -> Self {
        Self { exit: Exit::BadInput, message: message.to_string() }
    }
}

impl<E: std::error::Error> From<E> for Error {
    fn from(error: E) -> Self {
        Self::input(error)
    }
}
