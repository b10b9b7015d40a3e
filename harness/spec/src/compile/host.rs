//! A well-behaved host: it makes each transfer once the controller is ready for it.
//!
//! It follows the chips with monitors, but only to know how to wait. No expected value comes from them.

use lcdproof_bus::{
    Access, Interface, Line, Lines, Param, Program, Register, Time, Transfer,
    encode::{Encoder, Reading, Setup},
};
use lcdproof_chips::{Busy, BusyTime, Monitor, Ready, Start, StartUpStep, Straps, rule::EXEC_TIME};
use lcdproof_glass::Rom;
use lcdproof_record::{Driven, Nanoseconds};

use super::{Aim, Side, Unrunnable, unrunnable};
use crate::{
    Rig, TestMethod,
    format::{After, Chips, Expected, Readiness, TimeSpec},
};

/// Densitron's advice for the T6963C. No datasheet asks for more, or gives a recovery time.
const RESET_PULSE: Time = Time::ms(1);
const RESET_RECOVERY: Time = Time::ms(1);

pub(super) struct Host<'a> {
    pub(super) encoder: Encoder,
    rig: Rig<'a>,
    step: Time,
    /// `None` to drive exactly what is asked.
    method: Option<TestMethod>,
    side: Side,
    monitors: Vec<Box<dyn Monitor>>,
    chips: Chips,
    readiness: Readiness,
    exec_time: TimeSpec,
    /// Whether something has gone out that the monitors have not seen.
    sent_raw: bool,
    driven: Vec<Driven>,
    aims: Vec<Aim>,
    /// Whether some transfer has not waited for the chip to be ready.
    pub(super) hurries: bool,
}

impl<'a> Host<'a> {
    /// A host that has been through the start-up flow.
    pub(super) fn started(
        rig: Rig<'a>,
        step: Time,
        method: Option<TestMethod>,
        side: Side,
    ) -> Self {
        let Rig { profile, interface, supply } = rig;
        let controller = profile.controller;
        let (bus, register_when_high) = (profile.bus(interface), controller.register_when_high);
        let mut host = Self {
            encoder: Encoder::new(Setup {
                bus,
                interface,
                register_when_high,
                limits: supply.limits,
                step,
            }),
            rig,
            step,
            method,
            side,
            monitors: profile
                .enables()
                .iter()
                .map(|_| (controller.monitor)(profile, interface, Start::PowerOn))
                .collect(),
            chips: Chips::First,
            readiness: Readiness::Poll,
            exec_time: TimeSpec::Default,
            sent_raw: false,
            driven: Vec::new(),
            aims: Vec::new(),
            hurries: false,
        };
        host.follow((controller.start_up)(profile, interface));
        host
    }

    /// Undoes what the next case's start-up could not, and leaves the chips idle.
    pub(super) fn finish(mut self) -> (Program, Vec<Driven>, Vec<Aim>) {
        self.relax_timing();
        self.encoder.set_style(Default::default());
        self.readiness = Readiness::Poll;
        for (index, chips) in
            [Chips::First, Chips::Second].into_iter().enumerate().take(self.monitors.len())
        {
            self.select(chips);
            self.monitors[index].wind_down().into_iter().for_each(|transfer| self.write(transfer));
            self.encoder.wait_since_latch(self.slowest());
        }
        (self.encoder.finish(), self.driven, self.aims)
    }

    pub(super) fn set_readiness(&mut self, readiness: Readiness) {
        self.readiness = readiness;
        self.hurries |= matches!(readiness, Readiness::None);
    }

    pub(super) fn set_timing(&mut self, name: &str, spec: TimeSpec) {
        if name == EXEC_TIME.name {
            self.exec_time = spec;
        }
        let is_serial = self.rig.interface == Interface::Serial;
        let params = self
            .rig
            .profile
            .controller
            .limits()
            .filter(|(known, _)| *known == name)
            .flat_map(|(_, params)| params);
        for &param in params.filter(|param| param.is_serial() == is_serial) {
            let limit = self.rig.supply.limits[param];
            let time = spec.resolve(limit).map(|asked| self.aim(name, Some(param), limit, asked));
            self.encoder.set_exact(param, time);
        }
    }

    pub(super) fn relax_timing(&mut self) {
        self.encoder.relax();
        self.exec_time = TimeSpec::Default;
    }

    pub(super) fn choose(&mut self, chips: Chips) -> Result<(), Unrunnable> {
        if chips != Chips::First && self.monitors.len() < 2 {
            return unrunnable("it needs a second chip");
        }
        self.select(chips);
        Ok(())
    }

    pub(super) fn require_one_chip(&self) -> Result<(), Unrunnable> {
        if self.chips == Chips::Both {
            unrunnable("it reads from both chips at once, which would short their outputs")
        } else {
            Ok(())
        }
    }

    /// The encoder, for what is less than a byte.
    pub(super) fn raw(&mut self) -> &mut Encoder {
        self.sent_raw = true;
        &mut self.encoder
    }

    pub(super) fn write(&mut self, transfer: Transfer) {
        let after = self.await_ready(transfer, self.readiness);
        self.send(transfer, after);
    }

    /// With `after`, it does not wait for ready. `expected` only says which way to pull the bus.
    pub(super) fn read(
        &mut self,
        register: Register,
        after: Option<After>,
        expected: Expected,
    ) -> Result<Reading, Unrunnable> {
        self.require_one_chip()?;
        let transfer = Transfer { access: Access::new(register, true), byte: 0 };
        self.hurries |= after.is_some();
        let after = match after {
            Some(After::Slowest) => self.busy_limit(),
            Some(After::Time(time)) => time,
            None => self.await_ready(transfer, self.readiness),
        };
        self.observe(transfer);
        let pulls = expected.mask != 0 && self.method.is_some_and(|method| method.pulls_bus);
        Ok(self.encoder.read_pulled(register, after, pulls.then_some(!expected.value)))
    }

    pub(super) fn reset(&mut self, spec: TimeSpec) -> Result<(), Unrunnable> {
        if !self.has_reset() {
            return unrunnable("it needs a reset pin");
        }
        let limit = self.rig.supply.limits[Param::ResetPulse];
        let time = match spec.resolve(limit) {
            Some(asked) if limit > Time::ZERO => {
                self.aim("reset-pulse", Some(Param::ResetPulse), limit, asked)
            }
            asked => asked.unwrap_or(RESET_PULSE),
        };
        self.pulse_reset(time);
        self.follow((self.rig.profile.controller.after_reset)(self.rig.interface));
        Ok(())
    }

    pub(super) fn note_reset(&mut self) {
        self.monitors.iter_mut().for_each(|monitor| monitor.reset());
    }

    /// How many rows of text the glass has, as the chips are set up now.
    pub(super) fn text_rows(&self) -> usize {
        self.monitors
            .iter()
            .map(|monitor| monitor.glass(Straps::default(), &Rom::default()).text.len())
            .sum()
    }

    /// What shows that the first of the chosen chips is ready.
    pub(super) fn ready(&self) -> Ready {
        self.monitors[self.chosen().start].ready()
    }

    fn has_reset(&self) -> bool {
        self.rig.profile.lines().contains(Line::Reset)
    }

    fn pulse_reset(&mut self, time: Time) {
        self.encoder.pulse_reset(time);
        self.encoder.wait(RESET_RECOVERY);
        self.note_reset();
    }

    /// Takes every chip through a flow at once.
    fn follow(&mut self, flow: Vec<StartUpStep>) {
        let chosen = self.chips;
        self.select(if self.monitors.len() > 1 { Chips::Both } else { Chips::First });
        for step in flow {
            match step {
                StartUpStep::Reset if self.has_reset() => self.pulse_reset(RESET_PULSE),
                StartUpStep::Reset => {}
                StartUpStep::Wait(time) => self.encoder.wait(time),
                StartUpStep::Strobe(transfer) => {
                    self.encoder.write_strobe(transfer);
                    self.observe(transfer);
                }
                StartUpStep::Timed(transfer) | StartUpStep::Polled(transfer) => {
                    let readiness = if matches!(step, StartUpStep::Timed(_)) {
                        Readiness::Delay
                    } else {
                        Readiness::Poll
                    };
                    let after = self.await_ready(transfer, readiness);
                    self.send(transfer, after);
                }
            }
        }
        self.select(chosen);
    }

    fn select(&mut self, chips: Chips) {
        self.chips = chips;
        let enables = self.rig.profile.enables();
        self.encoder.set_enables(self.chosen().map(|chip| enables[chip]).collect::<Lines>());
    }

    fn chosen(&self) -> std::ops::Range<usize> {
        match self.chips {
            Chips::First => 0..1,
            Chips::Second => 1..2,
            Chips::Both => 0..2,
        }
    }

    fn send(&mut self, transfer: Transfer, after: Time) {
        self.encoder.write(transfer, after);
        self.observe(transfer);
    }

    fn observe(&mut self, transfer: Transfer) {
        self.sent_raw &= transfer.access == Access::Status;
        self.chosen()
            .for_each(|chip| self.monitors[chip].observe(transfer, Straps::default(), &mut ()));
    }

    /// What the chosen chips are busy with before `next`.
    fn busy(&self, next: Transfer) -> Option<&'a BusyTime> {
        let kinds = self
            .chosen()
            .filter_map(|chip| self.monitors[chip].busy_before(next))
            .chain(self.sent_raw.then_some(Busy(0)));
        kinds.map(|kind| self.rig.profile.busy_time(kind)).max_by_key(|busy| busy.slowest)
    }

    fn slowest(&self) -> Time {
        self.busy(Transfer::write(0)).map_or(Time::ZERO, |busy| busy.slowest)
    }

    /// Polls if it should, and says how long after the last transfer `next` may come.
    fn await_ready(&mut self, next: Transfer, readiness: Readiness) -> Time {
        let busy = self.busy(next);
        let can_poll = self.rig.interface != Interface::Serial;
        match readiness {
            Readiness::None => return Time::ZERO,
            Readiness::Eager if can_poll => {}
            // One poll after the busy time does what hundreds during it would.
            Readiness::Poll if can_poll => {
                self.encoder.wait_since_latch(busy.map_or(Time::ZERO, |busy| busy.limit))
            }
            _ => return busy.map_or(Time::ZERO, |busy| self.delay(busy)),
        }
        let chosen = self.chips;
        for chip in self.chosen() {
            self.select([Chips::First, Chips::Second][chip]);
            let ready = self.monitors[chip].ready();
            self.encoder.poll(ready.mask, ready.value);
        }
        self.select(chosen);
        Time::ZERO
    }

    fn delay(&mut self, busy: &BusyTime) -> Time {
        match self.exec_time.resolve(busy.limit) {
            Some(asked) => self.aim(EXEC_TIME.name, None, busy.limit, asked),
            None => self.aim_at(None, busy.slowest, busy.slowest).time(Side::Legal),
        }
    }

    /// When to read a status that must show ready. With guard bands, that is a limit like any other.
    fn busy_limit(&mut self) -> Time {
        let slowest = self.slowest();
        if slowest > Time::ZERO && self.method.is_some_and(|method| method.guard_bands) {
            self.aim("busy-time", None, slowest, slowest)
        } else {
            slowest
        }
    }

    fn aim_at(&self, param: Option<Param>, limit: Time, asked: Time) -> Aim {
        Aim::new(param, limit, asked, self.step, self.method.as_ref())
    }

    /// Records an interval that the case sets, and gives the time to drive it at.
    fn aim(&mut self, name: &str, param: Option<Param>, limit: Time, asked: Time) -> Time {
        let aim = self.aim_at(param, limit, asked);
        let time = aim.time(self.side);
        let [limit_ns, asked_ns, driven_ns] = [limit, asked, time].map(Nanoseconds);
        let nearness = Some(aim.nearness(self.side))
            .filter(|&time| time > Time::ZERO && self.method.is_some_and(|it| it.guard_bands));
        let driven = Driven {
            name: name.to_owned(),
            limit_ns,
            asked_ns,
            driven_ns,
            tight_ns: None,
            legal_ns: None,
            seen_ns: None,
            within_ns: nearness.map(Nanoseconds),
        };
        if !self.driven.contains(&driven) {
            self.driven.push(driven);
            self.aims.push(aim);
        }
        time
    }
}
