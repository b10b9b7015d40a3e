//! Which module a test has, and what its host is like.

use std::{env, path::PathBuf};

use embedded_hal::spi::{MODE_0, Mode};
use lcdproof_bus::{Interface, Time};
use lcdproof_chips::COMMON_PRACTICE;

use crate::Lcd;

/// How the emulated module takes a broken rule. The findings are those of the datasheet either way.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Part {
    /// Exactly on every limit: it drops a write while busy, and latches or puts out wrong data
    /// when a time is short.
    #[default]
    WorstLegal,
    /// Never busy, and content with any timing.
    Forgiving,
    /// As working drivers expect a real module to be. It takes ordinary bytes much sooner than the
    /// datasheet promises, and needs no status read, but Clear takes its full time.
    Typical,
}

/// The settings of one test.
#[derive(Debug, Clone)]
#[must_use = "a setup does nothing until it is powered on"]
pub struct Setup {
    pub(crate) module: String,
    pub(crate) interface: Interface,
    pub(crate) supply: Option<String>,
    pub(crate) part: Part,
    pub(crate) seed: u64,
    pub(crate) pin_cost: Time,
    pub(crate) spi_hz: u32,
    pub(crate) spi_mode: Mode,
    pub(crate) allowed: Vec<(String, String)>,
    pub(crate) project: Option<PathBuf>,
    pub(crate) out: Option<PathBuf>,
    pub(crate) update_frames: bool,
    pub(crate) quiet: bool,
    pub(crate) poll_limit: u64,
    pub(crate) call_limit: u64,
    pub(crate) trace_limit: usize,
}

/// Whether an environment variable is set to something that means yes.
pub(crate) fn is_switched_on(variable: &str) -> bool {
    env::var(variable)
        .is_ok_and(|value| !["", "0", "no", "off", "false"].contains(&value.to_lowercase().trim()))
}

impl Setup {
    /// `module` is a module's id, such as `yjd12864c-1` or the generic `st7920-128x64`, or the
    /// path of a profile.
    pub fn new(module: &str, interface: Interface) -> Self {
        Self {
            module: module.to_owned(),
            interface,
            supply: None,
            part: Part::default(),
            seed: 1,
            pin_cost: Time::ns(125),
            spi_hz: 200_000,
            spi_mode: MODE_0,
            allowed: Vec::new(),
            project: None,
            out: None,
            update_frames: false,
            quiet: false,
            poll_limit: 1_000_000,
            call_limit: 50_000_000,
            trace_limit: 1 << 20,
        }
    }

    /// The voltage whose limits apply, such as `"3.3V"`. The default is the module's first.
    pub fn supply(self, voltage: &str) -> Self {
        Self { supply: Some(voltage.to_owned()), ..self }
    }

    /// The default is [`Part::WorstLegal`].
    pub fn part(self, part: Part) -> Self {
        Self { part, ..self }
    }

    /// Picks the junk that the RAM of the worst legal part wakes with. The other parts wake clear.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How long each write or read of a pin or of the data bus takes. The default is 125 ns, two
    /// cycles at 16 MHz; one cycle at 400 MHz is `Time::ps(2_500)`.
    pub fn pin_cost(self, pin_cost: Time) -> Self {
        Self { pin_cost, ..self }
    }

    /// The default is 200 kHz. [`Lcd::set_spi_hz`] changes it later.
    pub fn spi_hz(self, spi_hz: u32) -> Self {
        Self { spi_hz, ..self }
    }

    /// The default is mode 0. [`Lcd::set_spi_mode`] changes it later.
    pub fn spi_mode(self, spi_mode: Mode) -> Self {
        Self { spi_mode, ..self }
    }

    /// Accepts a rule's failure, which the findings still show. `rule` is written as for
    /// `lcdproof check --allow`: `"exec-time"` accepts any violation, and `"exec-time=16us"` only
    /// those down to that floor.
    pub fn allow(mut self, rule: &str, reason: &str) -> Self {
        self.allowed.push((rule.to_owned(), reason.to_owned()));
        self
    }

    /// Accepts what widely used drivers do, as `lcdproof check --allow common-practice` does. It
    /// goes well with [`Part::Typical`].
    pub fn allow_common_practice(self) -> Self {
        self.allow(COMMON_PRACTICE, "")
    }

    /// Accepts the rules that a project file allows, as `lcdproof check --project` does.
    pub fn project(self, file: impl Into<PathBuf>) -> Self {
        Self { project: Some(file.into()), ..self }
    }

    /// The folder in which a failure leaves its trace and pictures.
    pub fn out(self, folder: impl Into<PathBuf>) -> Self {
        Self { out: Some(folder.into()), ..self }
    }

    /// Writes expected frames instead of comparing with them, as `LCDPROOF_UPDATE=1` does.
    pub fn update_frames(self) -> Self {
        Self { update_frames: true, ..self }
    }

    /// Keeps a test that passes from printing its warnings and notes.
    pub fn quiet(self) -> Self {
        Self { quiet: true, ..self }
    }

    /// How many reads may pass with no transfer but status reads. The default is a million.
    pub fn poll_limit(self, poll_limit: u64) -> Self {
        Self { poll_limit, ..self }
    }

    /// How many writes, reads, delays and SPI bytes the driver gets. The default is 50 million.
    pub fn call_limit(self, call_limit: u64) -> Self {
        Self { call_limit, ..self }
    }

    /// How many changes of the pins are kept from the start of the trace, at 16 bytes each. The
    /// default is 1,048,576. The rules see every change, however many there are.
    pub fn trace_limit(self, trace_limit: usize) -> Self {
        Self { trace_limit, ..self }
    }

    /// # Panics
    ///
    /// If a setting is wrong.
    #[track_caller]
    pub fn power_on(self) -> Lcd {
        Lcd::with_setup(self)
    }
}
