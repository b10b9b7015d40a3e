//! One particular unit: its thresholds, its junk and its defects.

use lcdproof_bus::{Interface, Line, Param, Time, Timing};
use lcdproof_glass::Rom;

use crate::{Busy, CellDefect, Profile, Supply, rule::EXEC_TIME};

/// A flaw between the connector and the chips.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WireDefect {
    Stuck {
        line: Line,
        high: bool,
    },
    /// The chip sees its pull-up, or low where it has none. The host reads back what it last drove.
    Open(Line),
    /// Low wins.
    Short(Line, Line),
}

/// A flaw in how a chip puts bits and nibbles together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum PortDefect {
    LowNibbleFirst,
    ReadsLowNibbleFirst,
    ResyncsOnlyOnSelect,
    IgnoresDeselect,
    OneByteASync,
    NeedsClockIdleLow,
}

impl PortDefect {
    pub(crate) fn interface(self) -> Interface {
        match self {
            Self::LowNibbleFirst | Self::ReadsLowNibbleFirst => Interface::FourBit,
            _ => Interface::Serial,
        }
    }
}

/// What the emulator is to be.
#[derive(Debug, Clone)]
pub struct Part {
    /// What it needs of each interval, and how soon and how long it puts data out.
    pub timing: Timing,
    /// How long each kind of instruction takes, in the order of [`Profile::busy`].
    pub busy: Vec<Time>,
    /// Whether it wants a status read wherever the datasheet says that it may.
    pub insists_on_status: bool,
    /// Seeds what it wakes with.
    pub seed: u64,
    /// What a dummy read gives, if not the stale output register.
    pub dummy: Option<u8>,
    pub rom: Rom,
    pub wires: Vec<WireDefect>,
    /// Each with the index of its chip.
    pub cells: Vec<(usize, CellDefect)>,
    /// The indices of chips that do nothing at all.
    pub dead_chips: Vec<usize>,
    /// The least time for which its status shows busy, for each kind of instruction. Only the parts
    /// for driver tests have these, and their status also turns to ready during a long read.
    pub(crate) busy_flag: Vec<Time>,
    /// Whether it draws what the checker draws: it wakes with clear RAM, and it takes malformed
    /// traffic as the host meant it.
    pub(crate) lenient: bool,
    pub(crate) behaviours: Vec<&'static str>,
    pub(crate) port_defects: Vec<PortDefect>,
    /// The data lines that it cannot drive high, as bits. They float instead.
    pub(crate) dead_high_sides: u8,
}

impl Part {
    /// The part that sits exactly on every limit.
    pub fn worst_legal(profile: &Profile, supply: &Supply) -> Self {
        let mut timing = supply.limits;
        // A limit that no datasheet demands is no excuse to misbehave.
        for (name, params) in profile.controller.limits() {
            if profile.controller.rule(name).is_some_and(|rule| rule.advisory) {
                params.iter().for_each(|&param| timing[param] = Time::ZERO);
            }
        }
        Self {
            timing,
            busy: profile.busy.iter().map(|busy| busy.limit).collect(),
            insists_on_status: true,
            seed: 1,
            dummy: None,
            rom: Rom::default(),
            wires: Vec::new(),
            cells: Vec::new(),
            dead_chips: Vec::new(),
            busy_flag: Vec::new(),
            lenient: false,
            behaviours: Vec::new(),
            port_defects: Vec::new(),
            dead_high_sides: 0,
        }
    }

    /// The worst legal part that a driver can meet. Where the datasheet gives drivers no execution
    /// time to wait out, and so demands that they read the status, it has the slowest legal clock.
    pub fn worst_legal_for_drivers(profile: &Profile, supply: &Supply) -> Self {
        let is_timed = profile.controller.rules.contains(&&EXEC_TIME);
        let times =
            profile.busy.iter().map(|busy| if is_timed { busy.limit } else { busy.slowest });
        Self { busy_flag: times.collect(), ..Self::worst_legal(profile, supply) }
    }

    /// A part that behaves as working drivers expect. It is quicker than the datasheet where such
    /// drivers show that real chips are, but a long instruction such as Clear takes its full time.
    ///
    /// Its status still shows busy for as long as the datasheet permits. A driver that waits for it
    /// works, and one that reads it and goes on regardless breaks a rule.
    ///
    /// It is for testing drivers. Nothing that judges a module may use it.
    pub fn typical(profile: &Profile, supply: &Supply) -> Self {
        let typical = &profile.controller.typical;
        let mut part =
            Self { insists_on_status: false, lenient: true, ..Self::worst_legal(profile, supply) };
        part.busy_flag = profile.busy.iter().map(|busy| busy.slowest).collect();
        for &(param, least) in typical.timing {
            part.timing[param] = part.timing[param].min(least);
        }
        for (kind, time) in part.busy.iter_mut().enumerate() {
            let specified = profile.busy_time(Busy(kind)).limit;
            let quicker = typical.busy.filter(|_| !profile.takes_long(Busy(kind)));
            *time = quicker.map_or(specified, |quicker| quicker.min(specified));
        }
        part
    }

    /// A part that is never busy, takes any timing, and wakes with clear RAM.
    pub fn forgiving(profile: &Profile, supply: &Supply) -> Self {
        let mut timing = Timing::default();
        timing[Param::OutputHold] = supply.limits[Param::OutputHold];
        let busy = vec![Time::ZERO; profile.busy.len()];
        Self {
            timing,
            busy,
            insists_on_status: false,
            lenient: true,
            ..Self::worst_legal(profile, supply)
        }
    }
}
