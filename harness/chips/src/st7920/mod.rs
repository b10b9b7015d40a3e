//! The Sitronix ST7920 (datasheet V4.0).
//!
//! Surprises:
//! - RAM is addressed in 16-bit words but moved in bytes, high byte first.
//! - Most opcodes mean one thing with RE clear and another with RE set.
//! - One chip drives 256x32 dots. A 128x64 glass is that cut in two and stacked.
//! - Text and graphics are combined by XOR, which the datasheet does not say.
//! - D=0 hides only the text. Graphics still show, which the datasheet does not say either.
//! - The maker's own start-up flow waits only 37 us after its second function set.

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
mod traffic;

use lcdproof_bus::{Bus, Interface, Param, Register};

use crate::{
    Busy, Controller, Region,
    diagnosis::Diagnostics,
    rule::{self, Rule},
    twist::{Behaviour, Twisted},
};
use model::{CGRAM, DDRAM, GDRAM, MEMORY_LEN, St7920};

const ORDINARY: Busy = Busy(0);
const CLEAR: Busy = Busy(1);
const START_UP: Busy = Busy(2);

static ONE_CHANGE: Rule =
    Rule::protocol("function-set-one-change", "A function set changes only one of DL, RE and G");
static GDRAM_WRAP: Rule =
    Rule::protocol("gdram-wrap", "Writes do not run on past X = 15, where X wraps and Y stays")
        .advisory();
static HALF_WORD: Rule =
    Rule::protocol("half-word", "RAM is written and read in whole words of two bytes").advisory();

pub(crate) static ST7920: Controller = Controller {
    name: "st7920",
    parallel_bus: Bus::M6800,
    register_when_high: Register::Data,
    interfaces: &Interface::ALL,
    rules: &[
        &Rule::timing("e-cycle", &[Param::Cycle], "E rises no more often than this"),
        &Rule::timing("e-pulse-width", rule::PULSES, "E stays high this long"),
        &rule::ADDRESS_SETUP,
        &rule::ADDRESS_HOLD,
        &rule::DATA_SETUP,
        &rule::DATA_HOLD,
        &rule::READ_DELAY,
        &Rule::timing("sclk-cycle", &[Param::ClockCycle], "SCLK rises no more often than this"),
        &Rule::timing("sclk-high", &[Param::ClockHigh], "SCLK stays high this long"),
        &Rule::timing("sclk-low", &[Param::ClockLow], "SCLK stays low this long"),
        &Rule::timing("sid-setup", &[Param::SidSetup], "SID is stable before SCLK rises"),
        &Rule::timing("sid-hold", &[Param::SidHold], "SID stays stable after SCLK rises"),
        &Rule::timing(
            "cs-setup",
            &[Param::SelectSetup],
            "CS is high before the first rise of SCLK",
        ),
        &Rule::timing("cs-hold", &[Param::SelectHold], "CS stays high after the last rise of SCLK"),
        &Rule::timing("reset-pulse", &[Param::ResetPulse], "The reset line stays low this long"),
        &rule::EXEC_TIME,
        &ONE_CHANGE,
        &rule::DUMMY_READ,
        &rule::NIBBLE_PAIRING,
        &rule::SERIAL_FRAMING,
        &rule::CLOCK_WHILE_DESELECTED,
        &rule::READ_DATA,
        &rule::BUS_CONTENTION,
        &GDRAM_WRAP,
        &HALF_WORD,
        &rule::ADDRESS_WHILE_ENABLED,
        &rule::UNDEFINED_INSTRUCTION,
        &rule::ADDRESS_RANGE,
        &rule::GDRAM_ADDRESS_PAIR,
        &rule::POWER_ON_WAIT,
        &rule::TEXT_NOT_CLEARED,
    ],
    unjudged_limits: &[rule::OUTPUT_HOLD],
    common_practice: practice::COMMON,
    typical: practice::TYPICAL,
    busy_kinds: &["instruction", "clear", "start-up"],
    instructions: host::INSTRUCTIONS,
    reset_is_specified: true,
    panels: panel::PANELS,
    validate: panel::validate,
    encode_character: glass::encode_character,
    start_up: host::start_up,
    after_reset: host::after_reset,
    regions: |_| {
        let regions =
            [("DDRAM", DDRAM..CGRAM), ("CGRAM", CGRAM..GDRAM), ("GDRAM", GDRAM..MEMORY_LEN)];
        regions.map(|(name, bytes)| Region { name, bytes }).into()
    },
    exercises: exercise::EXERCISES,
    diagnostics: Diagnostics {
        traffic: traffic::boxed,
        guess_glass: glass_guess::guess,
        advice: advice::ADVICE,
    },
    monitor: monitor::boxed,
    chip: Twisted::<St7920>::boxed,
    behaviours: Behaviour::<St7920>::catalogue,
};
