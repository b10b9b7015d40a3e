//! Slips in a driver's logic, on wiring that is sound.

use lcdproof_bus::Interface;
use rstest::rstest;

use crate::{
    diagnose, first_cause,
    host::{Chip, Host},
};

fn after_start_up(chip: Chip, drive: fn(&mut Host)) -> lcdproof_record::TraceFindings {
    let mut host = Host::new(chip, Interface::EightBit, 0);
    host.start_up();
    drive(&mut host);
    diagnose(&host.finish())
}

fn rows(host: &mut Host, addresses: &[[u8; 2]]) {
    for address in addresses {
        host.instructions(address);
        host.data(&[0xFF, 0x81]);
    }
}

#[rstest]
#[case::nothing_wrong(|host: &mut Host| { host.instructions(&[0x80]); host.data(b"Hello") }, "", "")]
#[case::chinese(|host: &mut Host| { host.instructions(&[0x80]); host.data(b"\xC2\xB0\xCA\xBE") }, "", "")]
#[case::graphics_with_re_clear(|host: &mut Host| rows(host, &[[0x80, 0x80], [0x81, 0x80]]), "wrong-instruction-set", "(RE=0)")]
#[case::text_with_re_set(|host: &mut Host| { host.instructions(&[0x34, 0x80]); host.data(b"Hi") }, "wrong-instruction-set", "(RE=1)")]
#[case::x_before_y(|host: &mut Host| { host.instructions(&[0x34, 0x36]); rows(host, &[[0x80, 0x90], [0x80, 0x91]]) }, "wrong-address", "X came before Y")]
#[case::text_off_the_glass(|host: &mut Host| { host.instructions(&[0xA0]); host.data(b"Hi") }, "wrong-address", "A0h")]
#[case::utf8_degree_sign(|host: &mut Host| { host.instructions(&[0x80]); host.data("21 °C ".as_bytes()) }, "text-encoding", "21 °C")]
#[case::chinese_after_odd_text(|host: &mut Host| { host.instructions(&[0x80]); host.data(b"A\xCE\xC2 ") }, "half-word", "Chinese")]
#[case::reset_after_the_start_up(|host: &mut Host| { host.reset(); host.instructions(&[0x80]); host.data(b"Hi") }, "reset-during-start-up", "0Ch")]
fn st7920_slips(#[case] drive: fn(&mut Host), #[case] id: &str, #[case] words: &str) {
    let findings = after_start_up(Chip::St7920, drive);
    assert_eq!(first_cause(&findings), id, "{:?}", findings.causes);
    assert!(
        findings.causes.first().is_none_or(|cause| cause.text.contains(words)),
        "{:?}",
        findings.causes
    );
}

#[rstest]
#[case::no_auto_reset(Chip::T6963c, |host: &mut Host| { host.with_word(0x24, 0); host.instructions(&[0xB0]); host.with_word(0x24, 30) }, "wrong-sequence")]
#[case::area_too_narrow(Chip::T6963c, |host: &mut Host| host.with_word(0x43, 20), "wrong-geometry")]
#[case::row_too_short(Chip::Lc7981, |host: &mut Host| host.register(1, 0x75), "wrong-geometry")]
#[case::high_byte_first(Chip::Lc7981, |host: &mut Host| { host.register(0x0A, 0); host.register(0x0B, 0x1E); host.register(0x0C, 0xFF) }, "wrong-address")]
#[case::dots_outside_the_area(Chip::T6963c, |host: &mut Host| { host.with_word(0x24, 0x1800); host.data(&[0xFF]); host.instructions(&[0xC0]) }, "wrong-address")]
#[case::row_in_dots(Chip::Lc7981, |host: &mut Host| host.register(2, 239), "wrong-geometry")]
fn other_slips(#[case] chip: Chip, #[case] drive: fn(&mut Host), #[case] id: &str) {
    let findings = after_start_up(chip, drive);
    assert_eq!(first_cause(&findings), id, "{:?}", findings.causes);
}

#[rstest]
#[case::t6963c(Chip::T6963c, |host: &mut Host| {
    for (command, word) in [(0x40, 0x1000), (0x41, 30), (0x42, 0), (0x43, 30), (0x24, 0)] {
        host.with_word(command, word);
    }
    host.data(&[0xFF]);
    host.instructions(&[0xC0, 0x80, 0x94]);
})]
#[case::lc7981_as_a_slave(Chip::Lc7981, |host: &mut Host| {
    for (register, value) in [(0, 0x22), (1, 7), (2, 29), (3, 127), (0x0A, 0), (0x0B, 0), (0x0C, 0xFF)] {
        host.register(register, value);
    }
})]
fn a_layer_that_is_never_shown_is_named(#[case] chip: Chip, #[case] drive: fn(&mut Host)) {
    let mut host = Host::new(chip, Interface::EightBit, 0);
    host.reset();
    drive(&mut host);
    assert_eq!(first_cause(&diagnose(&host.finish())), "layer-off");
}
