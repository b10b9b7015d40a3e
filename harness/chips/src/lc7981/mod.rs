//! The Sanyo LC7981, a relative of the Hitachi HD61830, as the CFAG240128D's datasheet gives it.
//!
//! Surprises:
//! - RS high is the instruction register, and bit 0 is the leftmost dot.
//! - An instruction only picks a register, and stays picked. The data byte does the work.
//! - The cursor address is a ripple counter: a low byte whose top bit goes from 1 to 0 carries
//!   into the high byte, even when it is written.
//! - A read gives the byte that the read before it fetched.

mod advice;
mod clues;
mod exercise;
mod faults;
mod glass;
mod glass_guess;
mod host;
mod instruction;
mod model;
mod monitor;
mod panel;
mod picture;
mod traffic;

use lcdproof_bus::{Bus, Interface, Register};

use crate::{
    Busy, Controller, Region,
    diagnosis::Diagnostics,
    practice::Typical,
    rule::{self, Rule},
    twist::{Behaviour, Twisted},
};
use model::Lc7981;

const MEMORY: Busy = Busy(0);
const REGISTER: Busy = Busy(1);
const BIT: Busy = Busy(2);

static CURSOR_ORDER: Rule =
    Rule::protocol("cursor-order", "The cursor address's low byte is followed by its high byte");
static REGISTER_RANGE: Rule = Rule::protocol(
    "register-range",
    "Only registers that exist are used, in their direction and within their range",
);
static DUTY_VS_GLASS: Rule =
    Rule::protocol("duty-vs-glass", "The duty equals the glass's rows").advisory();

pub(crate) static LC7981: Controller = Controller {
    name: "lc7981",
    parallel_bus: Bus::M6800,
    register_when_high: Register::Control,
    interfaces: &[Interface::EightBit],
    rules: &[
        &rule::ADDRESS_SETUP,
        &rule::ADDRESS_HOLD,
        &rule::DATA_SETUP,
        &rule::DATA_HOLD,
        &rule::READ_DELAY,
        &rule::EXEC_TIME,
        &CURSOR_ORDER,
        &rule::DUMMY_READ,
        &REGISTER_RANGE,
        &rule::READ_DATA,
        &rule::BUS_CONTENTION,
        &DUTY_VS_GLASS,
        &rule::ADDRESS_WHILE_ENABLED,
        &Rule::timing(
            "e-pulse-width",
            rule::PULSES,
            "E stays high as long as drivers for the Hitachi part keep it",
        )
        .advisory(),
        &rule::TEXT_NOT_CLEARED,
    ],
    unjudged_limits: &[rule::OUTPUT_HOLD],
    common_practice: &[],
    typical: Typical::AS_SPECIFIED,
    busy_kinds: &["memory", "register", "bit"],
    instructions: host::INSTRUCTIONS,
    reset_is_specified: false,
    panels: panel::PANELS,
    validate: panel::validate,
    encode_character: |_, character| glass::rom_code(character).map(|code| vec![code]),
    start_up: host::start_up,
    after_reset: |_| Vec::new(),
    regions: |profile| vec![Region { name: "RAM", bytes: 0..profile.ram }],
    exercises: exercise::EXERCISES,
    diagnostics: Diagnostics {
        traffic: traffic::boxed,
        guess_glass: glass_guess::guess,
        advice: advice::ADVICE,
    },
    monitor: monitor::boxed,
    chip: Twisted::<Lc7981>::boxed,
    behaviours: Behaviour::<Lc7981>::catalogue,
};
