//! Opening and closing a module.

use std::{
    ffi::{c_char, c_int},
    ptr,
};

use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3, Mode};
use lcdproof_driver::{Part, Session, Setup, Time};

use crate::{
    LCDPROOF_OK,
    arguments::{list, null, optional_text, text},
    boundary::{Failure, answer, contain},
};

/// A rule whose failure is accepted, and why.
#[repr(C)]
pub struct Allowance {
    /// A rule such as "exec-time", a rule and its floor such as "exec-time=16us", or
    /// "common-practice".
    pub rule: *const c_char,
    /// Needed, except for "common-practice".
    pub reason: *const c_char,
}

// Compiled programs pass this struct with no size, so it can never gain a field.
/// Start from all zeros: a field that is left so has its default.
#[repr(C)]
pub struct Options {
    /// Needed: a module's id, built-in or generic (`st7920-128x64`), or the path of a profile.
    pub module: *const c_char,
    /// "8bit" (the default), "4bit" or "serial".
    pub interface_name: *const c_char,
    /// The voltage whose limits apply, such as "3.3V". The default is the module's first.
    pub supply: *const c_char,
    /// How long each write or read of pins takes: "125ns" by default, "2.5ns" for a 400 MHz MCU,
    /// "0" where a simulator keeps the time.
    pub pin_cost: *const c_char,
    /// A project file of allowed rules.
    pub project: *const c_char,
    /// The folder in which a failure leaves its trace and pictures.
    pub out: *const c_char,
    /// More allowed rules.
    pub allowed: *const Allowance,
    pub allowed_count: usize,
    /// Picks the junk that RAM wakes with.
    pub seed: u64,
    /// How many reads may pass with no transfer but status reads. The default is a million.
    pub poll_limit: u64,
    /// How many writes, reads, delays and SPI bytes the driver gets. The default is 50 million.
    pub call_limit: u64,
    /// How many changes are kept from the start of the trace. The default is 1,048,576.
    pub trace_limit: usize,
    /// The default is 200 kHz. lcdproof_set_spi_hz() changes it later.
    pub spi_hz: u32,
    /// 0 to 3. lcdproof_set_spi_mode() changes it later.
    pub spi_mode: u8,
    /// A part that is never busy and takes any timing, in place of the worst legal one.
    pub forgiving: bool,
    /// Do not print failures, warnings or notes on standard error.
    pub quiet: bool,
}

/// An emulated module, and the test of one driver against it.
pub struct Module {
    session: Session,
    quiet: bool,
    first_failure: Option<Failure>,
    last_failure: Option<Failure>,
}

fn parse<T: std::str::FromStr<Err: ToString>>(text: &str) -> Result<T, Failure> {
    text.parse().map_err(|error: T::Err| Failure::bad_argument(error.to_string()))
}

/// `setup` with a setting that C has given.
fn with<T>(setup: Setup, value: Option<T>, set: fn(Setup, T) -> Setup) -> Setup {
    value.into_iter().fold(setup, set)
}

fn nonzero<T: Default + PartialEq>(number: T) -> Option<T> {
    (number != T::default()).then_some(number)
}

pub(crate) fn spi_mode(number: c_int) -> Result<Mode, Failure> {
    match number {
        0 => Ok(MODE_0),
        1 => Ok(MODE_1),
        2 => Ok(MODE_2),
        3 => Ok(MODE_3),
        _ => Err(Failure::bad_argument(format!("`spi_mode` must be 0 to 3, and is {number}"))),
    }
}

impl Options {
    /// `part` is the part unless the options ask for the forgiving one.
    unsafe fn setup(&self, part: Part) -> Result<Setup, Failure> {
        let given = |pointer, name| unsafe { optional_text(pointer, name) };
        let needed = |pointer, name| unsafe { text(pointer, name) };
        let interface = parse(given(self.interface_name, "interface_name")?.unwrap_or("8bit"))?;
        let mode = spi_mode(self.spi_mode.into())?;
        let pin_cost = given(self.pin_cost, "pin_cost")?.map(parse::<Time>).transpose()?;

        if self.forgiving && part == Part::Typical {
            return Err(Failure::bad_argument(
                "the typical part cannot also be `forgiving`".into(),
            ));
        }

        let mut setup =
            Setup::new(needed(self.module, "module")?, interface).spi_mode(mode).part(part);
        setup = with(setup, given(self.supply, "supply")?, Setup::supply);
        setup = with(setup, given(self.project, "project")?, Setup::project);
        setup = with(setup, given(self.out, "out")?, Setup::out);
        setup = with(setup, pin_cost, Setup::pin_cost);
        setup = with(setup, self.forgiving.then_some(Part::Forgiving), Setup::part);
        setup = with(setup, nonzero(self.seed), Setup::seed);
        setup = with(setup, nonzero(self.poll_limit), Setup::poll_limit);
        setup = with(setup, nonzero(self.call_limit), Setup::call_limit);
        setup = with(setup, nonzero(self.trace_limit), Setup::trace_limit);
        setup = with(setup, nonzero(self.spi_hz), Setup::spi_hz);
        if self.quiet {
            setup = setup.quiet();
        }
        for allowance in unsafe { list(self.allowed, self.allowed_count, "allowed") }? {
            let reason = given(allowance.reason, "reason")?.unwrap_or_default();
            setup = setup.allow(needed(allowance.rule, "rule")?, reason);
        }
        Ok(setup)
    }
}

impl Module {
    fn note(&mut self, failure: &Failure) {
        self.first_failure.get_or_insert_with(|| failure.clone());
        let is_news = self.last_failure.replace(failure.clone()).as_ref() != Some(failure);
        if is_news && !self.quiet {
            failure.print();
        }
    }
}

/// Runs one call on a module, which must be null or open.
pub(crate) unsafe fn call<T: From<c_int>>(
    lcd: *mut Module,
    body: impl FnOnce(&mut Session) -> Result<T, Failure>,
) -> T {
    answer(unsafe { lcd.as_mut() }.ok_or_else(|| null("lcd")).and_then(|module| {
        contain(|| body(&mut module.session)).inspect_err(|failure| module.note(failure))
    }))
}

/// Runs a call that gives no value.
pub(crate) unsafe fn command(
    lcd: *mut Module,
    body: impl FnOnce(&mut Session) -> Result<(), Failure>,
) -> c_int {
    unsafe { call(lcd, |session| body(session).map(|()| LCDPROOF_OK)) }
}

/// Powers a module on at time zero, and stores it in `*lcd`. On failure it stores NULL. The module
/// is the worst legal part, which sits exactly on every limit of its datasheet.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_open(options: *const Options, lcd: *mut *mut Module) -> c_int {
    unsafe { open(options, Part::WorstLegal, lcd) }
}

/// As lcdproof_open(), with the typical part. That behaves as working drivers expect: it takes
/// ordinary bytes much sooner than the datasheet promises, but Clear takes its full time. The rules
/// are still the datasheet's, unless "common-practice" is allowed.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_open_typical(
    options: *const Options,
    lcd: *mut *mut Module,
) -> c_int {
    unsafe { open(options, Part::Typical, lcd) }
}

unsafe fn open(options: *const Options, part: Part, lcd: *mut *mut Module) -> c_int {
    let options = unsafe { options.as_ref() };
    let quiet = options.is_some_and(|options| options.quiet);
    let opened = contain(|| {
        if lcd.is_null() {
            return Err(null("lcd"));
        }
        unsafe { lcd.write(ptr::null_mut()) };
        let session =
            Session::new(unsafe { options.ok_or_else(|| null("options"))?.setup(part) }?)?;
        let module = Module { session, quiet, first_failure: None, last_failure: None };
        unsafe { lcd.write(Box::into_raw(Box::new(module))) };
        Ok(LCDPROOF_OK)
    });
    opened.as_ref().err().filter(|_| !quiet).into_iter().for_each(Failure::print);
    answer(opened)
}

/// Frees the module and gives the test's verdict. That is its first failed call, if one failed.
/// Otherwise it is LCDPROOF_FAILED if there was no transfer, if a rule was broken that is neither
/// allowed nor expected to be, or if the test never looked at the module.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_close(lcd: *mut Module) -> c_int {
    answer(contain(|| {
        if lcd.is_null() {
            return Err(null("lcd"));
        }
        let mut module = unsafe { Box::from_raw(lcd) };
        if module.first_failure.is_none()
            && let Err(error) = module.session.conclude()
        {
            module.note(&error.into());
        }
        module.first_failure.map_or(Ok(LCDPROOF_OK), Err)
    }))
}
