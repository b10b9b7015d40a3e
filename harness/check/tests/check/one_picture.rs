//! The checker and the lenient parts draw the same frame from the same pins, however odd they are.

use std::cell::Cell;

use lcdproof_bus::{Access, Bus, Interface, Level, Line, Lines, Pins, Time, Transfer};
use lcdproof_check::{Checker, Options};
use lcdproof_chips::{Emulator, Part, Profile, StartUpStep};
use lcdproof_glass::Rom;
use proptest::{
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed, TestRunner},
};
use rstest::rstest;

const CASES: u32 = 40;
/// Far inside every AC limit.
const STEP: Time = Time::us(3);
/// Longer than any instruction takes.
const PAUSE: Time = Time::ms(2);

/// How a strobe departs from the datasheet's figure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Habit {
    Tidy,
    /// The address comes while the strobe is active, and after this long.
    LateAddress(Time),
    /// This line moves before the strobe ends.
    EarlyMove(Line),
    Deselected,
    /// The host drives the data lines in a read, and leaves them floating in a write.
    WrongDirection,
}

#[derive(Debug, Clone)]
enum Action {
    /// One of the controller's own instructions, with numbers from which its operands are made.
    Instruction(Index, [u16; 6], Habit),
    Bytes(Access, Vec<u8>, Habit),
    /// Less than a byte: one strobe, or this many serial bits.
    Fragment(Access, u8, u32),
    /// Turns these lines over, one at a time.
    Noise(Vec<Line>),
    Reset(Time),
    /// The enable lines that the next strobes use, on a module with two.
    Enable(Lines),
}

fn habits() -> impl Strategy<Value = Habit> {
    prop_oneof![
        12 => Just(Habit::Tidy),
        2 => select(&[STEP, PAUSE][..]).prop_map(Habit::LateAddress),
        1 => select(&[Line::Rs, Line::Rw, Line::Select][..]).prop_map(Habit::EarlyMove),
        1 => select(&[Habit::Deselected, Habit::WrongDirection][..]),
    ]
}

fn actions() -> impl Strategy<Value = Action> {
    // Small operands keep most addresses on the glass.
    let operand = || prop_oneof![3 => 0..64u16, 1 => any::<u16>()];
    let access = || select(&[Access::Command, Access::Write, Access::Read, Access::Status][..]);
    let bytes = |most| prop::collection::vec(any::<u8>(), 1..most);
    let noisy = &[Line::Rs, Line::Rw, Line::E, Line::E2, Line::Select, Line::Db7, Line::Reverse];
    let enables = vec![Line::E.only(), Line::E2.only(), Line::E.only() | Line::E2];
    prop_oneof![
        24 => (any::<Index>(), prop::array::uniform6(operand()), habits())
            .prop_map(|(index, operands, habit)| Action::Instruction(index, operands, habit)),
        16 => (bytes(9), habits()).prop_map(|(data, habit)| Action::Bytes(Access::Write, data, habit)),
        10 => (access(), bytes(3), habits())
            .prop_map(|(access, data, habit)| Action::Bytes(access, data, habit)),
        3 => (access(), any::<u8>(), 1..=8u32)
            .prop_map(|(access, byte, bits)| Action::Fragment(access, byte, bits)),
        3 => prop::collection::vec(select(&noisy[..]), 1..8).prop_map(Action::Noise),
        1 => select(vec![Time::ns(50), PAUSE]).prop_map(Action::Reset),
        2 => select(enables).prop_map(Action::Enable),
    ]
}

/// Lays out a host's pin levels, each with the time for which it lasts.
struct Host<'a> {
    profile: &'a Profile,
    interface: Interface,
    pins: Pins,
    enables: Lines,
    steps: Vec<(Pins, Time)>,
}

impl<'a> Host<'a> {
    fn new(profile: &'a Profile, interface: Interface) -> Self {
        let pins = Pins::driven(profile.bus(interface).resting_levels());
        Self { profile, interface, pins, enables: Line::E.only(), steps: vec![(pins, PAUSE)] }
    }

    fn set(&mut self, lines: impl Into<Lines>, level: impl Into<Level>, hold: Time) {
        self.pins = self.pins.with(lines, level.into());
        self.steps.push((self.pins, hold));
    }

    fn turn_over(&mut self, line: Line, hold: Time) {
        self.set(line, self.pins.level(line) != Level::High, hold);
    }

    fn strobe(&mut self, Transfer { access, byte }: Transfer, habit: Habit) {
        let is_8080 = self.profile.bus(self.interface) == Bus::I8080;
        let strobe = match (is_8080, access.is_read()) {
            (true, true) => Line::RD.only(),
            (true, false) => Line::WR.only(),
            (false, _) => self.enables,
        };
        if let Habit::LateAddress(after) = habit {
            self.set(strobe, !is_8080, after);
        }
        self.set(Line::Rs, access.register() == self.profile.controller.register_when_high, STEP);
        self.set(Line::Rw, is_8080 || access.is_read(), STEP);
        self.set(Line::Select, habit == Habit::Deselected, STEP);
        self.pins = self.pins.overlay(Lines::DATA, Pins::driven(Lines(byte.into())));
        if access.is_read() != (habit == Habit::WrongDirection) {
            self.pins = self.pins.with(Lines::DATA, Level::Floating);
        }
        self.steps.push((self.pins, STEP));
        self.set(strobe, !is_8080, STEP * 2);
        if let Habit::EarlyMove(line) = habit {
            self.turn_over(line, Time::us(1));
        }
        self.set(strobe, is_8080, STEP * 2);
    }

    /// The first `count` bits of `bits`, so slowly that no byte finds the chip busy.
    fn clock(&mut self, bits: u8, count: u32) {
        for index in 0..count {
            self.set(Line::SCLK, false, STEP);
            self.set(Line::SID, bits << index & 0x80 != 0, STEP);
            self.set(Line::SCLK, true, PAUSE / 8);
        }
    }

    fn transfer(&mut self, transfer: Transfer, habit: Habit) {
        let Transfer { access, byte } = transfer;
        match self.interface {
            Interface::EightBit => self.strobe(transfer, habit),
            Interface::FourBit => {
                self.strobe(transfer, habit);
                self.strobe(Transfer { access, byte: byte << 4 }, habit);
            }
            Interface::Serial => {
                self.set(Line::SERIAL_CS, habit != Habit::Deselected, STEP);
                let is_data = matches!(access, Access::Write | Access::Read);
                self.clock(0xF8 | u8::from(access.is_read()) << 2 | u8::from(is_data) << 1, 8);
                let padding = u8::from(habit == Habit::WrongDirection) << 1;
                self.clock(byte & 0xF0 | padding, 8);
                self.clock(byte << 4, 8);
            }
        }
        self.steps.push((self.pins, PAUSE));
    }

    fn start_up(&mut self) {
        for step in (self.profile.controller.start_up)(self.profile, self.interface) {
            match step {
                StartUpStep::Timed(transfer) | StartUpStep::Polled(transfer) => {
                    self.transfer(transfer, Habit::Tidy);
                }
                StartUpStep::Strobe(transfer) => self.strobe(transfer, Habit::Tidy),
                StartUpStep::Reset | StartUpStep::Wait(_) => self.steps.push((self.pins, PAUSE)),
            }
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Instruction(index, numbers, habit) => {
                let form = index.get(self.profile.controller.instructions);
                let operands = form.fields.iter().zip(numbers).map(|(field, number)| {
                    let (first, count) = (*field.range.start(), field.range.len());
                    first + (usize::from(number) % count) as u16
                });
                for transfer in (form.encode)(&operands.collect::<Vec<_>>(), self.interface) {
                    self.transfer(transfer, habit);
                }
            }
            Action::Bytes(access, bytes, habit) => {
                bytes.into_iter().for_each(|byte| self.transfer(Transfer { access, byte }, habit));
            }
            Action::Fragment(_, bits, count) if self.interface == Interface::Serial => {
                self.clock(bits, count);
            }
            Action::Fragment(access, byte, _) => {
                self.strobe(Transfer { access, byte }, Habit::Tidy)
            }
            Action::Noise(lines) => lines.into_iter().for_each(|line| self.turn_over(line, PAUSE)),
            Action::Reset(width) => {
                self.set(Line::Reset, false, width);
                self.set(Line::Reset, true, PAUSE);
            }
            Action::Enable(lines) if self.profile.enables().len() > 1 => self.enables = lines,
            Action::Enable(_) => {}
        }
        self.steps.push((self.pins, PAUSE));
    }
}

/// Compares the frames at four points, and says whether any had a dot on.
fn compare(host: &Host, part: &Part) -> Result<bool, TestCaseError> {
    let (profile, interface) = (host.profile, host.interface);
    let mut emulator = Emulator::new(profile, interface, part);
    let mut checker = Checker::new(profile, &profile.supplies[0], Options::whole(interface));
    let mut was_lit = false;
    for steps in host.steps.chunks(host.steps.len().div_ceil(4)) {
        for &(pins, hold) in steps {
            emulator.set(pins);
            emulator.advance(hold, &mut |change| checker.feed(&[change]));
        }
        // The typical part loses a byte that comes too soon after Clear, and is meant to.
        let findings = checker.clone().finish(emulator.now()).findings();
        let is_hurried = findings.rule("exec-time.after-clear").is_some_and(|it| it.violations > 0);
        if is_hurried && part.busy.iter().any(|&time| time > Time::ZERO) {
            break;
        }
        let (shown, drawn) = (emulator.glass(), checker.glass(&Rom::default()));
        was_lit |= shown.frame.count_on() > 0;
        prop_assert!(shown.frame == drawn.frame, "the frames differ at {}", emulator.now());
        prop_assert!(shown.blinked == drawn.blinked, "they blink apart at {}", emulator.now());
    }
    Ok(was_lit)
}

#[rstest]
#[case("yjd12864c-1", Interface::EightBit)]
#[case("yjd12864c-1", Interface::FourBit)]
#[case("yjd12864c-1", Interface::Serial)]
#[case("gdm16032b", Interface::FourBit)]
#[case("lg256641", Interface::EightBit)]
#[case("lg256641", Interface::FourBit)]
#[case("wg240128a", Interface::EightBit)]
#[case("t6963c-240x128-dual", Interface::EightBit)]
#[case("cfag240128d", Interface::EightBit)]
fn the_checker_and_the_lenient_parts_draw_one_picture(
    #[case] module: &str,
    #[case] interface: Interface,
) {
    let profile = lcdproof_modules::find(module).unwrap();
    let supply = &profile.supplies[0];
    let config = Config {
        cases: CASES,
        rng_seed: RngSeed::Fixed(12864),
        failure_persistence: None,
        ..Config::default()
    };
    let lit = Cell::new(0);
    let hosts = (prop::bool::weighted(0.7), prop::collection::vec(actions(), 20..80));
    let outcome = TestRunner::new(config).run(&hosts, |(starts_up, actions)| {
        let mut host = Host::new(&profile, interface);
        if starts_up {
            host.start_up();
        }
        actions.into_iter().for_each(|action| host.act(action));
        compare(&host, &Part::forgiving(&profile, supply))?;
        lit.set(lit.get() + u32::from(compare(&host, &Part::typical(&profile, supply))?));
        Ok(())
    });
    outcome.unwrap();
    assert!(lit.get() > CASES / 10, "only {} frames had anything on them", lit.get());
}
