//! A host's pins, an emulated module and the checker, on one virtual clock.

use lcdproof_bus::{Access, Bus, Level, Line, Lines, Pins, Time};
use lcdproof_check::{Checked, Checker, Options};
use lcdproof_chips::{Allowances, Emulator, Profile};
use lcdproof_diagnose::Diagnosis;
use lcdproof_record::TraceFindings;
use lcdproof_regress::{add_allowance, is_common_practice, project_allowances};
use lcdproof_yaml::{Source, unknown};

use crate::{
    Error, Part, Setup, evidence::Explained, tape::Tape, verdicts::Asked, watchdog::Watchdog,
};

/// The lines rest for this long before the first write, so that the trace shows that edge.
const POWER_UP: Time = Time::us(1);
const INSTANT: Time = Time::ps(1);

/// One test, with errors for answers. It is for adapters such as the C interface: a test in Rust
/// wants [`Lcd`](crate::Lcd).
pub struct Session {
    pub(crate) setup: Setup,
    pub(crate) profile: Profile,
    pub(crate) emulator: Emulator,
    pub(crate) tape: Tape,
    pub(crate) asked: Asked,
    checker: Checker,
    diagnosis: Diagnosis,
    pub(crate) allowances: Allowances,
    watchdog: Watchdog,
    /// Why the driver was stopped.
    pub(crate) stuck: Option<String>,
    pub(crate) explained: Explained,
    /// Whether the verdict has been given, so that nothing would judge another transfer.
    pub(crate) has_ended: bool,
    /// What the host's outputs would drive.
    latch: Lines,
    released: Lines,
    open_drain: Lines,
    /// The lines that the host has a pin for. The others are tied.
    claimed: Lines,
    host: Pins,
    /// The lines that have moved since time last did.
    moved: Lines,
}

fn allowances(setup: &Setup, profile: &Profile) -> Result<Allowances, Error> {
    let mut allowances = match &setup.project {
        Some(path) => project_allowances(&Source::read(path)?, profile.controller)?,
        None => Allowances::default(),
    };
    for (text, reason) in &setup.allowed {
        if reason.trim().is_empty() && !is_common_practice(text) {
            return Err(Error::Usage(format!("say why `{text}` is allowed")));
        }
        add_allowance(&mut allowances, profile.controller, text, Some(reason.clone()))
            .map_err(|error| Error::Usage(error.to_string()))?;
    }
    Ok(allowances)
}

fn validate(setup: &Setup, profile: &Profile) -> Result<(), Error> {
    if !profile.interfaces.contains(&setup.interface) {
        let known: Vec<String> = profile.interfaces.iter().map(ToString::to_string).collect();
        let (id, asked, known) = (&profile.id, setup.interface, known.join(", "));
        Err(Error::Usage(format!("{id} has no {asked} interface; it has {known}")))
    } else if setup.pin_cost < Time::ZERO {
        Err(Error::negative("the cost of a pin", setup.pin_cost))
    } else {
        crate::spi::validate_clock(setup.spi_hz)
    }
}

/// With its select tied active, and SCLK where the SPI mode rests it.
fn first_levels(setup: &Setup, bus: Bus) -> Lines {
    let serial = bus == Bus::Serial;
    let levels = bus.resting_levels().with(Line::Select, false);
    if serial {
        levels.with(Line::SERIAL_CS, true).with(Line::SCLK, crate::spi::rests_high(setup.spi_mode))
    } else {
        levels
    }
}

impl Session {
    /// Powers a module on.
    pub fn new(setup: Setup) -> Result<Self, Error> {
        let profile = lcdproof_modules::load(&setup.module, std::path::Path::new(""))
            .map_err(|error| Error::Usage(error.to_string()))?
            .print_warnings();
        validate(&setup, &profile)?;
        let voltage = setup.supply.as_deref().map(str::parse).transpose();
        let voltage = voltage.map_err(|error| Error::Usage(format!("the supply: {error}")))?;
        let supply = lcdproof_modules::supply(&profile, voltage)?;
        let mut part = match setup.part {
            Part::WorstLegal => lcdproof_chips::Part::worst_legal_for_drivers(&profile, supply),
            Part::Typical => lcdproof_chips::Part::typical(&profile, supply),
            Part::Forgiving => lcdproof_chips::Part::forgiving(&profile, supply),
        };
        part.seed = setup.seed;
        let (interface, bus) = (setup.interface, profile.bus(setup.interface));
        let mut session = Self {
            emulator: Emulator::new(&profile, interface, &part),
            diagnosis: Diagnosis::new(&profile, supply, &Options::whole(interface)),
            checker: Checker::new(&profile, supply, Options::whole(interface)),
            allowances: allowances(&setup, &profile)?,
            tape: Tape::new(bus, profile.wired_lines(interface), setup.trace_limit),
            watchdog: Watchdog::new(&setup),
            asked: Asked::default(),
            stuck: None,
            explained: Explained::default(),
            has_ended: false,
            latch: first_levels(&setup, bus),
            released: Lines::DATA,
            open_drain: Lines::NONE,
            claimed: Lines::NONE,
            host: Pins::UNKNOWN,
            moved: Lines::NONE,
            setup,
            profile,
        };
        session.apply();
        Ok(session)
    }

    /// The virtual time since power-on.
    pub fn now(&self) -> Time {
        self.emulator.now()
    }

    /// The same for a driver. It counts as a call, so that a loop which only watches the clock ends.
    pub fn read_clock(&mut self) -> Result<Time, Error> {
        self.watch(Time::ZERO).map(|()| self.now())
    }

    /// Gives the host a pin on the line with this name. A select, which was tied active until now,
    /// goes inactive.
    pub fn claim(&mut self, name: &str) -> Result<Line, Error> {
        let (bus, wired) = (self.bus(), self.profile.wired_lines(self.setup.interface));
        let line = bus.line_named(name).filter(|&line| wired.contains(line)).ok_or_else(|| {
            let known: Vec<&str> = wired.iter().map(|line| bus.line_name(line)).collect();
            let (id, interface) = (&self.profile.id, self.setup.interface);
            let cause = unknown("pin", name, []);
            Error::Usage(format!("{cause}; on {interface}, {id} has {}", known.join(", ")))
        })?;
        if !self.claimed.contains(line) && line == self.select() {
            self.deselect();
        }
        self.claimed = self.claimed | line;
        Ok(line)
    }

    /// The data lines that the interface has.
    pub fn data_lines(&self) -> Result<Lines, Error> {
        Some(self.setup.interface.data_lines())
            .filter(|lines| !lines.is_empty())
            .ok_or_else(|| Error::Usage("the serial interface has no data bus".into()))
    }

    /// Whether the host has a pin on `line`.
    pub fn has_claimed(&self, line: Line) -> bool {
        self.claimed.contains(line)
    }

    /// Drives `lines`, those in `high` high, in one instant.
    pub fn write(&mut self, lines: Lines, high: Lines) -> Result<(), Error> {
        self.begin_call(self.setup.pin_cost)?;
        self.put(lines, high, self.setup.pin_cost);
        Ok(())
    }

    /// Makes inputs of data lines, so that the module can drive them.
    pub fn release(&mut self, lines: Lines) -> Result<(), Error> {
        self.require_data(lines, "be released")?;
        self.begin_call(self.setup.pin_cost)?;
        self.released = self.released | lines;
        self.apply();
        self.pass(self.setup.pin_cost);
        Ok(())
    }

    /// The lines that read high now. One that the host drives reads as it is driven.
    pub fn read(&mut self) -> Result<Lines, Error> {
        self.watchdog.count_read();
        self.begin_call(self.setup.pin_cost)?;
        if !self.moved.is_empty() {
            self.pass(INSTANT);
        }
        let levels = self.latch.overlay(Lines::DATA, Lines(self.emulator.sample().into()));
        self.pass(self.setup.pin_cost);
        Ok(levels)
    }

    /// Lets time pass.
    pub fn wait(&mut self, time: Time) -> Result<(), Error> {
        if time < Time::ZERO {
            return Err(Error::negative("a delay", time));
        }
        self.watch(time)?;
        self.pass(time);
        Ok(())
    }

    pub(crate) fn bus(&self) -> Bus {
        self.profile.bus(self.setup.interface)
    }

    pub(crate) fn latch(&self) -> Lines {
        self.latch
    }

    pub(crate) fn make_open_drain(&mut self, line: Line) -> Result<(), Error> {
        self.require_data(line.only(), "be open-drain")?;
        self.open_drain = self.open_drain | line;
        Ok(())
    }

    pub(crate) fn deselect(&mut self) {
        self.latch = self.latch.with(self.select(), self.bus() != Bus::Serial);
        self.apply();
    }

    /// Counts a call that is to move pins and last for `time`.
    pub(crate) fn begin_call(&mut self, time: Time) -> Result<(), Error> {
        self.watch(time)?;
        if self.now() == Time::ZERO {
            self.pass(POWER_UP);
        }
        Ok(())
    }

    /// Drives lines, and then lets `time` pass.
    pub(crate) fn put(&mut self, lines: Lines, high: Lines, time: Time) {
        (self.latch, self.released) = (self.latch.overlay(lines, high), self.released & !lines);
        self.apply();
        self.pass(time);
    }

    /// Lets the module and the checker see the host's last levels.
    pub(crate) fn settle(&mut self) {
        if !self.moved.is_empty() && self.now() > Time::ZERO {
            self.pass(INSTANT);
        }
    }

    /// The trace so far, judged as if it ended here.
    pub(crate) fn checked(&mut self) -> Checked {
        self.settle();
        self.checker.clone().finish(self.now())
    }

    /// Every rule's result so far, with the test's allowances applied.
    pub(crate) fn judged(&mut self) -> TraceFindings {
        self.checked().findings_allowing(&self.allowances)
    }

    /// The same with their causes and fixes, which take far longer to find.
    pub(crate) fn diagnosed(&mut self) -> TraceFindings {
        let checked = self.checked();
        let mut findings = checked.findings_allowing(&self.allowances);
        self.diagnosis.explain(&checked, &mut findings);
        findings
    }

    fn select(&self) -> Line {
        if self.bus() == Bus::Serial { Line::SERIAL_CS } else { Line::Select }
    }

    fn require_data(&self, lines: Lines, to: &str) -> Result<(), Error> {
        match (lines & !Lines::DATA).iter().next().map(|line| self.bus().line_name(line)) {
            Some(name) => Err(Error::Usage(format!("only a data line can {to}, not {name}"))),
            None => Ok(()),
        }
    }

    fn watch(&mut self, time: Time) -> Result<(), Error> {
        if self.has_ended {
            return Err(Error::Usage(
                "the module was dropped before its driver had finished; keep it in a variable"
                    .into(),
            ));
        }
        if self.stuck.is_none()
            && let Some(cause) = self.watchdog.count_call(self.now() + time)
        {
            self.stuck = Some(self.explain(&cause, None));
        }
        self.stuck.clone().map_or(Ok(()), |text| Err(Error::Stuck(text)))
    }

    /// An open-drain line that is high yields to the module for as long as the bus is turned round.
    fn levels(&self) -> Pins {
        let reading = self.latch.contains(Line::Rw) != (self.bus() == Bus::I8080);
        let yielding = if reading { self.open_drain & self.latch } else { Lines::NONE };
        Pins::driven(self.latch).with(self.released | yielding, Level::Floating)
    }

    fn apply(&mut self) {
        let levels = self.levels();
        let moving = levels.differences(self.host);
        // A pulse that takes no time would vanish, and with it the rule that it breaks.
        if moving.intersects(self.moved) {
            self.settle();
        }
        (self.host, self.moved) = (levels, self.moved | moving);
        self.emulator.set(levels);
    }

    fn pass(&mut self, time: Time) {
        if time == Time::ZERO {
            return;
        }
        let Self { emulator, checker, diagnosis, tape, watchdog, .. } = self;
        emulator.advance(time, &mut |change| {
            tape.push(change);
            diagnosis.feed(&[change]);
            checker.decode(&[change], &mut |decoded| match decoded.transfer.access {
                Access::Status => watchdog.saw_status(decoded.transfer.byte),
                _ => watchdog.saw_progress(),
            });
        });
        self.moved = Lines::NONE;
    }
}
