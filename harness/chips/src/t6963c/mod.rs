//! The Toshiba T6963C (datasheet of 2002-01-07, with Densitron's application notes).
//!
//! Surprises:
//! - Arguments come before their command, and only the last one or two count.
//! - There is no execution time to wait out: the status must be read before every transfer.
//! - ROM codes are ASCII less 20h.
//! - Reset clears only the display mode.
//! - Screen peek and copy work only if the area equals the column count that the chip is strapped for.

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
mod practice;
mod ranges;
mod traffic;

use lcdproof_bus::{Bus, Interface, Param, Register};

use crate::{
    Busy, Controller,
    diagnosis::Diagnostics,
    rule::{self, Rule},
    twist::{Behaviour, Twisted},
};
use model::T6963c;

const COMMAND: Busy = Busy(0);
const DATA: Busy = Busy(1);

static STATUS_CHECK: Rule =
    Rule::protocol("status-check", "The status is read before every command and data byte")
        .needing_reads();
static NOT_READY: Rule =
    Rule::protocol("not-ready", "No transfer follows a status that shows not ready for it");
static AUTO_MODE_COMMAND: Rule = Rule::protocol(
    "auto-mode-command",
    "In auto mode there is only data in that direction, and then Auto Reset",
);
static ARGUMENTS: Rule = Rule::protocol(
    "arguments",
    "A command comes after its arguments, and a data read after its command",
);
static AREA_VS_GLASS: Rule = Rule::protocol(
    "area-vs-glass",
    "A shown area is as wide as the glass, or as the strapped columns",
)
.advisory();

pub(crate) static T6963C: Controller = Controller {
    name: "t6963c",
    parallel_bus: Bus::I8080,
    register_when_high: Register::Control,
    interfaces: &[Interface::EightBit],
    rules: &[
        &Rule::timing("cd-setup", &[Param::AddressSetup], "C/D is stable before the strobe ends"),
        &Rule::timing("cd-hold", &[Param::AddressHold], "C/D stays stable after the strobe ends"),
        &Rule::timing("pulse-width", rule::PULSES, "/CE is low together with /RD or /WR this long"),
        &rule::DATA_SETUP,
        &rule::DATA_HOLD,
        &Rule::timing(
            "access-time",
            &[Param::ReadDelay],
            "Read data is valid in time after /RD falls, and /RD stays low that long",
        )
        .of_module(),
        &STATUS_CHECK,
        &NOT_READY,
        &AUTO_MODE_COMMAND,
        &ARGUMENTS,
        &rule::RD_WR_OVERLAP,
        &rule::READ_DATA,
        &rule::BUS_CONTENTION,
        &AREA_VS_GLASS,
        &rule::UNDEFINED_INSTRUCTION,
        &rule::ADDRESS_RANGE,
        &rule::TEXT_NOT_CLEARED,
    ],
    // The reset pulse is given in clocks, and no module states its crystal.
    unjudged_limits: &[rule::OUTPUT_HOLD, ("reset-pulse", &[Param::ResetPulse])],
    common_practice: practice::COMMON,
    typical: practice::TYPICAL,
    busy_kinds: &["command", "data"],
    instructions: host::INSTRUCTIONS,
    reset_is_specified: true,
    panels: panel::PANELS,
    validate: panel::validate,
    encode_character: |_, character| glass::rom_code(character).map(|code| vec![code]),
    start_up: host::start_up,
    after_reset: |_| Vec::new(),
    regions: panel::regions,
    exercises: exercise::EXERCISES,
    diagnostics: Diagnostics {
        traffic: traffic::boxed,
        guess_glass: glass_guess::guess,
        advice: advice::ADVICE,
    },
    monitor: monitor::boxed,
    chip: Twisted::<T6963c>::boxed,
    behaviours: Behaviour::<T6963c>::catalogue,
};
