//! The kinds of step from one transfer to the next, which `exec-time` reports one by one.

use lcdproof_bus::Register;
use lcdproof_chips::{Busy, Controller, Profile};

/// What a wait between two transfers comes after, and what it leads to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Transition {
    DataToData,
    CommandToCommand,
    RsChange,
    /// After an instruction that takes longer than the usual time, whatever follows it.
    After(Busy),
}

impl Transition {
    /// Every kind that a module has.
    pub(crate) fn all(profile: &Profile) -> impl Iterator<Item = Self> {
        let long = (0..profile.busy.len()).map(Busy).filter(|&busy| profile.takes_long(busy));
        let usual = [Self::DataToData, Self::CommandToCommand, Self::RsChange];
        usual.into_iter().chain(long.map(Self::After))
    }

    /// The step from a transfer to `from`, which left the chip `busy`, to one to `to`.
    #[inline]
    pub(crate) fn between(profile: &Profile, busy: Busy, from: Register, to: Register) -> Self {
        match (from, to) {
            _ if profile.takes_long(busy) => Self::After(busy),
            (Register::Data, Register::Data) => Self::DataToData,
            (Register::Control, Register::Control) => Self::CommandToCommand,
            _ => Self::RsChange,
        }
    }

    /// The last part of its id.
    pub(crate) fn name(self, controller: &Controller) -> String {
        match self {
            Self::DataToData => "data-to-data".into(),
            Self::CommandToCommand => "command-to-command".into(),
            Self::RsChange => "rs-change".into(),
            Self::After(busy) => format!("after-{}", controller.busy_kinds[busy.0]),
        }
    }

    pub(crate) fn summary(self, controller: &Controller) -> String {
        match self {
            Self::DataToData => "The wait between two data bytes".into(),
            Self::CommandToCommand => "The wait between two commands".into(),
            Self::RsChange => "The wait from a command to data, or from data to a command".into(),
            Self::After(busy) => {
                format!("The wait after a {} instruction", controller.busy_kinds[busy.0])
            }
        }
    }
}
