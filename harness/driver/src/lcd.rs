//! The module as a Rust test holds it.

use std::{
    fmt,
    path::Path,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    thread,
};

use embedded_hal::spi::Mode;
use lcdproof_bus::{Interface, Time};
use lcdproof_glass::Frame;
use lcdproof_record::TraceFindings;

use crate::{DataBus, Delay, Error, Layout, Pin, Session, Setup, SpiBus, SpiDevice};

/// The session that a module and all its pins share.
#[derive(Clone)]
pub(crate) struct Shared(Arc<Mutex<Session>>);

impl Shared {
    pub(crate) fn lock(&self) -> MutexGuard<'_, Session> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Fails the test on an error. A driver may ignore what its pins return, but not a panic.
    ///
    /// While a test is already failing it gives `None` instead, since a driver that moves pins when
    /// it is dropped would abort the process.
    #[track_caller]
    pub(crate) fn drive<T>(&self, act: impl FnOnce(&mut Session) -> Result<T, Error>) -> Option<T> {
        let result = act(&mut self.lock());
        if thread::panicking() { result.ok() } else { Some(or_fail(result)) }
    }

    #[track_caller]
    fn ask<T>(&self, question: impl FnOnce(&mut Session) -> Result<T, Error>) -> T {
        let result = question(&mut self.lock());
        or_fail(result)
    }
}

impl fmt::Debug for Shared {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("..")
    }
}

#[track_caller]
fn or_fail<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// An emulated module, which hands out the pins that a driver needs.
///
/// # Panics
///
/// Every method panics on a wrong name or a failed assertion. So does dropping the module, if
/// there was no transfer, if a rule was broken that is neither allowed nor asserted to be, or if
/// the test never looked at it.
#[derive(Debug)]
#[must_use = "the test ends when the module is dropped"]
pub struct Lcd(Shared);

impl Lcd {
    /// Powers on the worst legal part. [`Setup`] has the other settings.
    #[track_caller]
    pub fn new(module: &str, interface: Interface) -> Self {
        Setup::new(module, interface).power_on()
    }

    #[track_caller]
    pub(crate) fn with_setup(setup: Setup) -> Self {
        Self(Shared(Arc::new(Mutex::new(or_fail(Session::new(setup))))))
    }

    /// The pin with this name or a usual alias: `E`, `R/W`, `/WR`, `DB4`, `RST`. A line with no pin
    /// is tied as a board would tie it: selected, out of reset, and writing.
    #[track_caller]
    pub fn pin(&self, name: &str) -> Pin {
        Pin::new(self.0.clone(), self.0.ask(|session| session.claim(name)))
    }

    /// Several pins: `let [rs, rw, e] = lcd.pins(["RS", "RW", "E"]);`
    #[track_caller]
    pub fn pins<const N: usize>(&self, names: [&str; N]) -> [Pin; N] {
        // A panic inside the closure would not name the caller's line.
        for name in names {
            self.0.ask(|session| session.claim(name));
        }
        names.map(|name| self.pin(name))
    }

    /// The data lines as one port.
    #[track_caller]
    pub fn data_bus(&self) -> DataBus {
        DataBus::new(self.0.clone(), self.0.ask(|session| session.data_lines()))
    }

    /// SCLK and SID. CS is tied high unless it is taken as a [pin](Lcd::pin).
    #[track_caller]
    pub fn spi_bus(&self) -> SpiBus {
        self.0.ask(|session| session.require_serial());
        SpiBus::new(self.0.clone())
    }

    /// SCLK, SID, and a CS that is high during each transaction unless it is taken as a
    /// [pin](Lcd::pin).
    #[track_caller]
    pub fn spi_device(&self) -> SpiDevice {
        let bus = self.spi_bus();
        self.0.lock().deselect();
        SpiDevice::new(bus)
    }

    /// Changes the SPI clock for the bytes that follow.
    #[track_caller]
    pub fn set_spi_hz(&self, spi_hz: u32) {
        self.0.drive(|session| session.set_spi_hz(spi_hz));
    }

    /// Changes the SPI mode for the bytes that follow. See [`Session::set_spi_mode`].
    #[track_caller]
    pub fn set_spi_mode(&self, mode: Mode) {
        self.0.drive(|session| session.set_spi_mode(mode));
    }

    /// Delays on the virtual clock, which take no real time.
    pub fn delay(&self) -> Delay {
        Delay::new(self.0.clone())
    }

    /// The virtual time since power-on.
    #[must_use]
    #[track_caller]
    pub fn now(&self) -> Time {
        self.0.drive(Session::read_clock).unwrap_or(Time::MAX)
    }

    /// Every rule's result, as if the driver had finished now.
    #[must_use]
    pub fn findings(&self) -> TraceFindings {
        self.0.lock().findings()
    }

    /// The dots that the module shows now.
    #[must_use]
    pub fn frame(&self) -> Frame {
        self.0.lock().glass().frame
    }

    /// A frame whose dots are on where the glass shows RAM that the driver has not written. A real
    /// module may show anything there.
    #[must_use]
    pub fn unwritten(&self) -> Frame {
        self.0.lock().unwritten()
    }

    /// The rows of text that the module shows now, without trailing spaces.
    #[must_use]
    pub fn text(&self) -> Vec<String> {
        self.0.lock().glass().text
    }

    /// Asserts some transfers, and no broken rule but those that are allowed or asserted to be.
    #[track_caller]
    pub fn assert_clean(&self) {
        self.0.ask(Session::expect_clean);
    }

    /// Asserts that a rule was exercised and never broken.
    #[track_caller]
    pub fn assert_holds(&self, rule: &str) {
        self.0.ask(|session| session.expect_holds(rule));
    }

    /// Asserts that a rule was broken, which then no longer fails the test.
    #[track_caller]
    pub fn assert_breaks(&self, rule: &str) {
        self.0.ask(|session| session.expect_breaks(rule));
    }

    /// Asserts these rows of text from the top, and no other. Trailing spaces do not count.
    #[track_caller]
    pub fn assert_text(&self, rows: &[&str]) {
        self.0.ask(|session| session.expect_text(rows));
    }

    /// Asserts this frame, dot for dot.
    #[track_caller]
    pub fn assert_frame(&self, expected: &Frame) {
        self.0.ask(|session| session.expect_frame(expected));
    }

    /// Asserts the frame that a driver's buffer holds, dot for dot.
    #[track_caller]
    pub fn assert_buffer(&self, buffer: &[u8], layout: Layout) {
        self.0.ask(|session| session.expect_buffer(buffer, layout));
    }

    /// Asserts the frame in a PBM or PNG file. With `LCDPROOF_UPDATE=1` it writes the file instead,
    /// unless the driver has broken a rule.
    #[track_caller]
    pub fn assert_picture(&self, file: impl AsRef<Path>) {
        self.0.ask(|session| session.expect_picture(file.as_ref()));
    }

    /// Writes what the module shows now, as `.pbm` or `.png`.
    #[track_caller]
    pub fn save_frame(&self, file: impl AsRef<Path>) {
        self.0.ask(|session| session.save_frame(file.as_ref()));
    }

    /// Writes the whole trace as a VCD, for a viewer or for `lcdproof check --from-power-on`.
    #[track_caller]
    pub fn save_trace(&self, file: impl AsRef<Path>) {
        self.0.ask(|session| session.save_trace(file.as_ref()));
    }
}

impl Drop for Lcd {
    fn drop(&mut self) {
        let mut session = self.0.lock();
        let verdict = if thread::panicking() { Ok(()) } else { session.conclude() };
        if thread::panicking() && session.explained.failures == 0 {
            // The test's own assertion failed, and knows nothing of the findings.
            eprintln!("{}", session.explain("the module, when the test failed:", None));
        }
        session.has_ended = true;
        drop(session);
        or_fail(verdict);
    }
}
