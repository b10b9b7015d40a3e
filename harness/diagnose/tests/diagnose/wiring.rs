//! Mistakes of wiring and format are named, and sound traffic is accused of none.

use fastrand::Rng;
use lcdproof_bus::{Access, Interface, Line, Lines, Time, Transfer};
use lcdproof_check::{Checker, Options};
use rstest::rstest;

use crate::{
    diagnose, first_cause,
    host::{Chip, Host, RIGS, Trace, sound},
    seeds,
};

/// Each mistake of one kind that `trace` can have: what it may be called, and the faulty trace.
fn mistakes(trace: &Trace) -> Vec<(Vec<String>, Trace)> {
    let bus = trace.chip.profile().bus(trace.interface);
    let name = |line| bus.line_name(line);
    let level = |line, high| trace.changes.iter().all(|it| it.pins.high.contains(line) == high);
    let is_still = |line| level(line, true) || level(line, false);
    let lines: Vec<Line> = trace.lines.iter().collect();
    let mut all = Vec::new();
    for (index, &a) in lines.iter().enumerate() {
        // A line that never moves looks the same inverted and stuck, and so does a clock in either SPI mode.
        let inverted = match a {
            _ if is_still(a) => format!("line-stuck {}", name(a)),
            Line::SCLK if trace.interface == Interface::Serial => "spi-mode".into(),
            _ => format!("line-inverted {}", name(a)),
        };
        all.push((vec![inverted], trace.with(|high| high.with(a, !high.contains(a)))));
        for stuck in [false, true] {
            all.push((
                vec![format!("line-stuck {}", name(a))],
                trace.with(|high| high.with(a, stuck)),
            ));
        }
        for &b in &lines[index + 1..] {
            let mut names = [name(a), name(b)];
            names.sort_unstable();
            let swapped =
                trace.with(|high| high.with(a, high.contains(b)).with(b, high.contains(a)));
            all.push((vec![format!("lines-swapped {}", names.join(" "))], swapped));
        }
    }
    let shift = trace.interface.data_lines().data().trailing_zeros() % 8;
    let reversed = |high: Lines| {
        high.overlay(Lines::DATA, Lines((high.data().reverse_bits() << shift).into()))
    };
    all.push((vec!["data-reversed".into()], trace.with(reversed)));
    all
}

/// The instructions that a module gets, and where data comes between them. The data's own bytes
/// could have been anything.
fn gist(trace: &Trace) -> Vec<(Access, u8)> {
    let profile = trace.chip.profile();
    let options = Options { probed: trace.lines, ..Options::whole(trace.interface) };
    let mut gist = Vec::new();
    Checker::new(&profile, &profile.supplies[0], options).decode(&trace.changes, &mut |decoded| {
        match decoded.transfer {
            Transfer { access: Access::Status, .. } => {}
            Transfer { access: Access::Command, byte } => gist.push((Access::Command, byte)),
            Transfer { access, .. } => gist.push((access, 0)),
        }
    });
    gist
}

/// A trace can show a mistake if the module gets other instructions because of it.
#[rstest]
fn any_one_mistake_is_named_first_where_the_trace_can_show_it(#[values(0, 1, 2, 3, 4)] rig: usize) {
    let (mut shown, mut named, mut misnamed) = (0, 0, 0);
    for seed in seeds(3) {
        let trace = sound(RIGS[rig], seed);
        let meant = gist(&trace);
        for (names, faulty) in mistakes(&trace) {
            if gist(&faulty) == meant {
                continue;
            }
            let findings = diagnose(&faulty);
            let cause = first_cause(&findings);
            let is_accused = findings.causes.first().is_some_and(|cause| cause.fails);
            shown += 1;
            if names.contains(&cause) {
                named += 1;
            } else {
                misnamed += usize::from(is_accused);
                println!("seed {seed}: {} was taken for `{cause}`", names[0]);
            }
        }
    }
    println!("{:?}: {named} of {shown} named, {misnamed} given another wiring cause", RIGS[rig]);
    assert!(shown >= 40 && named * 100 >= shown * 93, "{named} of {shown}");
}

#[rstest]
fn no_part_of_sound_traffic_is_accused(#[values(0, 1, 2, 3, 4)] rig: usize) {
    let mut accused = Vec::new();
    for seed in seeds(12) {
        let (trace, mut rng) = (sound(RIGS[rig], seed), Rng::with_seed(seed));
        let count = trace.changes.len();
        for part in 0..24 {
            let start = if part < 4 { 0 } else { rng.usize(..count) };
            let length = if part == 0 { count } else { 4 << rng.u32(..11) };
            let mut changes = trace.changes[start..count.min(start + length)].to_vec();
            // A host may pause anywhere, and a capture may begin in that pause.
            changes[0].at = changes[0].at - Time::ms(20) * (part % 2);
            let findings = diagnose(&Trace { changes, ..trace.clone() });
            let wiring = findings.causes.iter().find(|cause| cause.fails);
            accused.extend(
                wiring.map(|cause| format!("seed {seed}, {length} from {start}: {}", cause.text)),
            );
        }
    }
    assert!(accused.is_empty(), "{}", accused.join("\n"));
}

/// The polls use up the strobes that are looked at, and a reading without them would see further.
#[test]
fn a_long_clear_with_polling_is_not_accused() {
    let mut host = Host::new(Chip::T6963c, Interface::EightBit, 0);
    host.polls = true;
    host.start_up();
    host.with_word(0x24, 0);
    host.instructions(&[0xB0]);
    host.data(&[0; 600]);
    host.instructions(&[0xB2]);
    (0..4).for_each(|_| host.draw());
    let findings = diagnose(&host.finish());
    assert!(findings.causes.iter().all(|cause| !cause.fails), "{:?}", findings.causes);
}

#[rstest]
#[case::st7565(&[0xE2, 0xA2, 0xA0, 0xC8, 0x2C, 0x2E, 0x2F, 0x26, 0x81, 0x18, 0x40, 0xAF], "ST7565")]
#[case::ks0108(&[0x3F, 0xC0, 0xB8, 0x40, 0xB9, 0x40, 0xBA, 0x40], "KS0108")]
fn a_foreign_driver_is_named_on_the_modules_own_strobes(
    #[values(Chip::St7920, Chip::T6963c, Chip::Lc7981)] chip: Chip,
    #[case] instructions: &[u8],
    #[case] name: &str,
) {
    let mut host = Host::new(chip, Interface::EightBit, 0);
    host.polls = false;
    host.reset();
    host.instructions(instructions);
    host.data(&[0x55, 0xAA, 0x0F, 0xF0]);
    let findings = diagnose(&host.finish());
    assert_eq!(first_cause(&findings), "other-controller");
    assert!(findings.causes[0].text.contains(name), "{}", findings.causes[0].text);
}

#[test]
fn two_mistakes_are_both_named() {
    let swap = |high: Lines, a, b| high.with(a, high.contains(b)).with(b, high.contains(a));
    let trace = sound((Chip::T6963c, Interface::EightBit), 1)
        .with(|high| swap(high, Line::Db2, Line::Db7).with(Line::CD, !high.contains(Line::CD)));
    let causes = diagnose(&trace).causes;
    let mut named: Vec<String> =
        causes.iter().filter(|it| it.fails).map(|it| it.lines.join(" ")).collect();
    named.sort();
    assert_eq!(named, ["CD", "DB2 DB7"]);
}

#[rstest]
#[case::lc7981_code_on_an_st7920(Chip::Lc7981, Chip::St7920, "an LC7981")]
#[case::st7920_code_on_an_lc7981(Chip::St7920, Chip::Lc7981, "an ST7920")]
#[case::t6963c_code_on_an_lc7981(Chip::T6963c, Chip::Lc7981, "a T6963C")]
#[case::lc7981_code_on_a_t6963c(Chip::Lc7981, Chip::T6963c, "an LC7981")]
fn a_driver_for_another_of_the_three_is_named(
    #[case] driver: Chip,
    #[case] module: Chip,
    #[case] name: &str,
) {
    for seed in seeds(4) {
        let trace = sound((driver, Interface::EightBit), seed);
        let lines = trace.lines & module.profile().lines() & !Line::Mode.only();
        let findings = diagnose(&Trace { chip: module, lines, ..trace });
        assert_eq!(first_cause(&findings), "other-controller", "seed {seed}");
        assert!(findings.causes[0].text.contains(&format!("written for {name}")));
    }
}

fn serial_host() -> Host {
    let mut host = Host::new(Chip::St7920, Interface::Serial, 3);
    host.reset();
    host
}

const HELLO: [(u8, u8); 11] = [
    (0xF8, 0x30),
    (0xF8, 0x30),
    (0xF8, 0x0C),
    (0xF8, 0x01),
    (0xF8, 0x06),
    (0xF8, 0x80),
    (0xFA, b'H'),
    (0xFA, b'i'),
    (0xF8, 0x90),
    (0xFA, b'y'),
    (0xFA, b'o'),
];

#[rstest]
#[case::sixteen_bit_words(|[a, b, c]: [u8; 3]| vec![0, a, 0, b, 0, c], "spi-framing", "words of 16 bits")]
#[case::lsb_first(|frame: [u8; 3]| frame.map(u8::reverse_bits).to_vec(), "spi-bit-order", "lowest bit first")]
#[case::no_sync_byte(|[_, b, c]: [u8; 3]| vec![b, c], "spi-framing", "sync byte")]
#[case::no_padding(|[a, b, c]: [u8; 3]| vec![a, b | c >> 4], "spi-framing", "sync byte")]
#[case::low_nibble_first(|[a, b, c]: [u8; 3]| vec![a, c, b], "nibble-order", "low nibble first")]
#[case::syncs_exchanged(|[a, b, c]: [u8; 3]| vec![a ^ 2, b, c], "spi-framing", "exchanged")]
#[case::one_sync(|[_, b, c]: [u8; 3]| vec![0xFA, b, c], "spi-framing", "same sync byte")]
fn a_wrong_serial_format_is_named(
    #[case] on_the_wire: fn([u8; 3]) -> Vec<u8>,
    #[case] id: &str,
    #[case] words: &str,
) {
    let mut host = serial_host();
    for (sync, byte) in HELLO {
        host.spi(&on_the_wire([sync, byte & 0xF0, byte << 4]));
        host.wait(Time::ms(2));
    }
    let findings = diagnose(&host.finish());
    assert_eq!(first_cause(&findings), id);
    assert!(findings.causes[0].text.contains(words), "{}", findings.causes[0].text);
}

#[test]
fn i2c_is_named_with_its_address() {
    let mut trace = serial_host().finish();
    let rest = trace.changes.last().unwrap().pins.high | Line::SERIAL_CS;
    let mut levels = Vec::new();
    for bytes in [[0x78u8, 0x00, 0xAE], [0x78, 0x00, 0xD5]] {
        levels.extend([(true, true), (true, false)]);
        let bits = bytes
            .iter()
            .flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1).chain([false]));
        levels.extend(bits.chain([false]).flat_map(|bit| [(false, bit), (true, bit)]));
    }
    for (index, (clock, data)) in levels.into_iter().chain([(true, true)]).enumerate() {
        let pins = lcdproof_bus::Pins::driven(rest.with(Line::SCLK, clock).with(Line::SID, data));
        trace
            .changes
            .push(lcdproof_bus::Change { at: Time::ms(60) + Time::us(5) * index as i64, pins });
    }
    let findings = diagnose(&trace);
    assert_eq!(first_cause(&findings), "other-controller");
    assert!(findings.causes[0].text.contains("I2C, to address 3Ch"), "{}", findings.causes[0].text);
}

#[test]
fn a_four_bit_driver_on_the_low_data_lines_is_named() {
    let trace = sound((Chip::St7920, Interface::FourBit), 2)
        .with(|high| high.overlay(Lines::DATA, Lines((high.data() >> 4).into())));
    let trace = Trace { interface: Interface::EightBit, lines: trace.lines | Lines::DATA, ..trace };
    assert!(
        diagnose(&trace).causes[0].text.starts_with("What belongs on DB4 to DB7 is on DB0 to DB3")
    );
}

#[test]
fn low_nibbles_first_are_named() {
    let mut host = Host::new(Chip::St7920, Interface::FourBit, 1);
    host.reset();
    host.instructions(&[0x20, 0x20, 0x0C, 0x01, 0x06, 0x80].map(|byte: u8| byte.rotate_left(4)));
    host.data(&b"Hello world!".map(|byte| byte.rotate_left(4)));
    assert_eq!(first_cause(&diagnose(&host.finish())), "nibble-order");
}
