//! Driving an LC7981.

use lcdproof_bus::{Interface, Transfer};

use crate::{
    Field, Form, Profile, StartUpStep,
    host::{command, pack_flags},
};

pub(super) fn set(register: u8, value: u16) -> Vec<Transfer> {
    vec![Transfer::command(register), Transfer::write(value as u8)]
}

pub(super) fn set_pair(low_register: u8, word: u16) -> Vec<Transfer> {
    [set(low_register, word & 0xFF), set(low_register + 1, word >> 8)].concat()
}

const ADDRESS: &[Field] = &[Field::up_to("address", 0xFFFF)];
const VALUE: &[Field] = &[Field::up_to("value", 0xFF)];
const BIT: &[Field] = &[Field::up_to("bit", 7)];
const MODE: &[Field] = &[
    Field::flag("display").or(1),
    Field::flag("master").or(1),
    Field::flag("blink"),
    Field::flag("cursor"),
    Field::flag("graphics"),
    Field::flag("external"),
];
const PITCH: &[Field] = &[Field::within("hp", 6..=8).or(8), Field::within("vp", 1..=16).or(8)];

pub(super) const INSTRUCTIONS: &[Form] = &[
    Form::new("mode-control", MODE, |v, _| set(0x00, pack_flags(v).into())),
    Form::new("character-pitch", PITCH, |v, _| set(0x01, (v[1] - 1) << 4 | (v[0] - 1))),
    Form::new("character-count", &[Field::within("hn", 1..=256)], |v, _| set(0x02, v[0] - 1)),
    Form::new("duty", &[Field::within("nx", 1..=256)], |v, _| set(0x03, v[0] - 1)),
    Form::new("cursor-position", &[Field::within("cp", 1..=16)], |v, _| set(0x04, v[0] - 1)),
    Form::new("start-address", ADDRESS, |v, _| set_pair(0x08, v[0])),
    Form::new("start-low", VALUE, |v, _| set(0x08, v[0])),
    Form::new("start-high", VALUE, |v, _| set(0x09, v[0])),
    Form::new("cursor-address", ADDRESS, |v, _| set_pair(0x0A, v[0])),
    Form::new("cursor-low", VALUE, |v, _| set(0x0A, v[0])),
    Form::new("cursor-high", VALUE, |v, _| set(0x0B, v[0])),
    Form::new("write-data", &[], |_, _| command(0x0C)),
    Form::new("read-data", &[], |_, _| command(0x0D)),
    Form::new("bit-clear", BIT, |v, _| set(0x0E, v[0])),
    Form::new("bit-set", BIT, |v, _| set(0x0F, v[0])),
];

/// The even number of bytes that spans the glass.
pub(super) fn bytes_a_row(profile: &Profile) -> u16 {
    profile.width.div_ceil(16) as u16 * 2
}

pub(super) fn start_up(profile: &Profile, _: Interface) -> Vec<StartUpStep> {
    // A slave has no clock to clear its busy flag with, so the mode is set before any poll.
    let mode = set(0x00, 0x32).into_iter().map(StartUpStep::Timed);
    let (characters, duty) = (bytes_a_row(profile) - 1, profile.scanned_rows() as u16 - 1);
    let registers = [
        set(0x01, 0x77),
        set(0x02, characters),
        set(0x03, duty),
        set(0x04, 7),
        set_pair(0x08, 0),
        set_pair(0x0A, 0),
    ];
    [StartUpStep::Reset]
        .into_iter()
        .chain(mode)
        .chain(registers.concat().into_iter().map(StartUpStep::Polled))
        .collect()
}
