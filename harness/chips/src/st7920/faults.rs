//! Ways in which a part can differ from the model.

use super::{
    instruction::Instruction::{self, *},
    model::{CGRAM, DDRAM, GDRAM, MEMORY_LEN, Registers, Space, St7920},
};
use crate::model::Output;

type Behaviour = crate::twist::Behaviour<St7920>;

pub(super) const BEHAVIOURS: &[&[Behaviour]] = &[INSTRUCTIONS, ADDRESSING, GLASS, RESET, LEGAL];

fn unless(ignored: bool, instruction: Instruction) -> Instruction {
    if ignored { Undefined(0) } else { instruction }
}

/// Whether a data transfer has just finished a word in `space`.
fn ended_word(instruction: Instruction, before: Registers, space: Space) -> bool {
    before.space == space
        && before.low_byte_next
        && (matches!(instruction, Write(_)) || matches!(instruction, Read(_) if before.primed))
}

const INSTRUCTIONS: &[Behaviour] = &[
    Behaviour::fault("clear-fills-zeros", "Clear fills DDRAM with 00h, not 20h").after(
        |chip, instruction, _| {
            if instruction == Clear {
                chip.fill_ddram(0);
            }
        },
    ),
    Behaviour::fault("clear-keeps-address", "Clear leaves the address counter alone").after(
        |chip, instruction, before| {
            if instruction == Clear && before.space == Space::Ddram {
                chip.regs.counter = before.counter;
            }
        },
    ),
    Behaviour::fault("clear-keeps-direction", "Clear does not set I/D").after(
        |chip, instruction, before| {
            if instruction == Clear {
                chip.regs.decrement = before.decrement;
            }
        },
    ),
    Behaviour::fault("clear-wipes-gdram", "Clear also wipes GDRAM").after(
        |chip, instruction, _| {
            if instruction == Clear {
                (GDRAM..MEMORY_LEN).for_each(|address| chip.memory.write(address, 0));
            }
        },
    ),
    Behaviour::fault("home-ignored", "Home does nothing")
        .excludes(&["home-clears", "home-sets-direction"])
        .instead(|_, instruction| unless(instruction == Home, instruction)),
    Behaviour::fault("home-clears", "Home also clears DDRAM").after(|chip, instruction, _| {
        if instruction == Home {
            chip.fill_ddram(b' ');
        }
    }),
    Behaviour::fault("no-decrement", "I/D = 0 is ignored")
        .excludes(&[
            "clear-keeps-direction",
            "home-sets-direction",
            "reset-keeps-direction",
            "reads-never-decrement",
        ])
        .after(|chip, _, _| chip.regs.decrement = false),
    Behaviour::fault("no-shift-on-write", "S = 1 is ignored")
        .excludes(&["reset-keeps-s"])
        .after(|chip, _, _| chip.regs.shift_on_write = false),
    Behaviour::fault("cursor-moves-backwards", "A cursor shift goes the other way").instead(
        |_, instruction| match instruction {
            Shift { display: false, right } => Shift { display: false, right: !right },
            other => other,
        },
    ),
    Behaviour::fault("display-shifts-backwards", "A display shift goes the other way").instead(
        |_, instruction| match instruction {
            Shift { display: true, right } => Shift { display: true, right: !right },
            other => other,
        },
    ),
    Behaviour::fault("display-shift-moves-address", "A display shift also steps the counter")
        .after(|chip, instruction, _| {
            if let Shift { display: true, .. } = instruction {
                chip.regs.counter = (chip.regs.counter + 1) % 16;
            }
        }),
    Behaviour::fault("display-off-clears", "Display off also clears DDRAM").after(
        |chip, _, before| {
            if before.display && !chip.regs.display {
                chip.fill_ddram(b' ');
            }
        },
    ),
    Behaviour::fault("no-extended-set", "RE cannot be set")
        .excludes(&["reset-keeps-re"])
        .after(|chip, _, _| chip.regs.extended = false),
    Behaviour::fault("no-4-bit-mode", "DL cannot be cleared")
        .excludes(&["stays-4-bit", "reset-keeps-4-bit"])
        .after(|chip, _, _| chip.regs.four_bit = false),
    Behaviour::fault("stays-4-bit", "DL cannot be set again")
        .after(|chip, _, before| chip.regs.four_bit |= before.four_bit),
    Behaviour::fault("standby-clears", "Standby clears DDRAM").after(|chip, instruction, _| {
        if instruction == Standby {
            chip.fill_ddram(b' ');
        }
    }),
    Behaviour::fault("standby-never-ends", "No instruction ends standby")
        .after(|chip, _, before| chip.regs.standby |= before.standby),
    Behaviour::fault("reverse-does-not-toggle", "A second Reverse leaves the line reversed").after(
        |chip, _, before| {
            chip.regs.reversed |= before.reversed;
        },
    ),
    Behaviour::fault("reverse-wrong-line", "Reverse swaps lines 0 and 1").instead(
        |_, instruction| match instruction {
            Reverse(line) => Reverse(line ^ 1),
            other => other,
        },
    ),
    Behaviour::fault("scroll-without-sr", "The scroll address is taken with SR = 0").instead(
        |chip, instruction| match instruction {
            Undefined(byte @ 0x40..=0x7F) if chip.regs.extended => SetScrollAddress(byte & 0x3F),
            other => other,
        },
    ),
    Behaviour::fault("g-changes-only-with-re", "G is ignored once RE is set")
        .excludes(&["re-and-g-not-together"])
        .instead(|chip, instruction| match instruction {
            FunctionSet { eight_bit, extended: true, .. } if chip.regs.extended => {
                FunctionSet { eight_bit, extended: true, graphics: chip.regs.graphics }
            }
            other => other,
        }),
    Behaviour::fault("home-sets-direction", "Home also sets I/D")
        .after(|chip, instruction, _| chip.regs.decrement &= instruction != Home),
    Behaviour::fault("clear-wipes-cgram", "Clear also wipes CGRAM").after(
        |chip, instruction, _| {
            if instruction == Clear {
                (CGRAM..GDRAM).for_each(|address| chip.memory.write(address, 0));
            }
        },
    ),
];

const ADDRESSING: &[Behaviour] = &[
    Behaviour::fault("y-steps-on-wrap", "Y goes up when X wraps").after(
        |chip, instruction, before| {
            if ended_word(instruction, before, Space::Gdram) && before.counter == 15 {
                chip.regs.y = (before.y + 1) % 64;
            }
        },
    ),
    Behaviour::fault("x-sticks-at-15", "X does not wrap").excludes(&["y-steps-on-wrap"]).after(
        |chip, instruction, before| {
            if ended_word(instruction, before, Space::Gdram) && before.counter == 15 {
                chip.regs.counter = 15;
            }
        },
    ),
    Behaviour::fault("x-wraps-at-8", "X wraps after 7, as if the RAM were not folded").after(
        |chip, instruction, before| {
            if ended_word(instruction, before, Space::Gdram) && before.counter == 7 {
                chip.regs.counter = 0;
            }
        },
    ),
    Behaviour::fault("gdram-needs-g", "GDRAM takes no data while G = 0").instead(
        |chip, instruction| {
            unless(
                matches!(instruction, Write(_))
                    && chip.regs.space == Space::Gdram
                    && !chip.regs.graphics,
                instruction,
            )
        },
    ),
    Behaviour::fault("no-dummy-read", "The first read after an address already gives data")
        .excludes(&[
            "dummy-read-every-word",
            "dummy-read-only-once",
            "dummy-read-steps",
            "status-needs-new-dummy",
        ])
        .after(|chip, _, _| chip.regs.primed = true),
    Behaviour::fault("dummy-read-every-word", "Each word needs a dummy read").after(
        |chip, instruction, before| {
            chip.regs.primed &= !ended_word(instruction, before, before.space);
        },
    ),
    Behaviour::fault("dummy-read-only-once", "A new address needs no new dummy read")
        .excludes(&["dummy-read-every-word"])
        .after(|chip, _, before| chip.regs.primed |= before.primed),
    Behaviour::fault("dummy-read-steps", "The dummy read uses up the high byte").after(
        |chip, instruction, before| {
            chip.regs.low_byte_next |= matches!(instruction, Read(_)) && !before.primed;
        },
    ),
    Behaviour::fault("read-does-not-step", "Reads leave the counter alone")
        .excludes(&["reads-never-decrement"])
        .after(|chip, instruction, before| {
            if let Read(_) = instruction {
                chip.regs.counter = before.counter;
            }
        }),
    Behaviour::fault("reads-low-byte-first", "A word is read low byte first").output(
        |chip, output| match output {
            Output::Data(_) => Output::Data(chip.memory.read(chip.address() ^ 1)),
            dummy => dummy,
        },
    ),
    Behaviour::fault("counter-steps-each-byte", "The status counts bytes, not words")
        .excludes(&["gdram-status-shows-y"])
        .status(|chip, status| {
            status & 0x80 | (status << 1 | u8::from(chip.regs.low_byte_next)) & 0x7F
        }),
    Behaviour::fault("status-has-no-address", "The status shows no address counter")
        .excludes(&["counter-steps-each-byte", "gdram-status-shows-y"])
        .status(|_, status| status & 0x80),
    Behaviour::fault("busy-flag-never-set", "BF shows ready while the chip is busy")
        .excludes(&["busy-flag-never-clears"])
        .status(|_, status| status & 0x7F),
    Behaviour::fault("busy-flag-never-clears", "BF always shows busy")
        .status(|_, status| status | 0x80),
    Behaviour::fault("cgram-is-ddram", "A CGRAM address points into DDRAM").instead(
        |_, instruction| match instruction {
            SetCgramAddress(address) => SetDdramAddress(address),
            other => other,
        },
    ),
    Behaviour::fault("ddram-wraps-in-its-line", "The counter wraps at the end of each DDRAM line")
        .after(|chip, instruction, before| {
            if ended_word(instruction, before, Space::Ddram) {
                chip.regs.counter = before.counter & 0x30 | chip.regs.counter & 0x0F;
            }
        }),
    Behaviour::fault("reads-never-decrement", "Reads count up whatever I/D is").after(
        |chip, instruction, before| {
            if matches!(instruction, Read(_))
                && before.decrement
                && chip.regs.counter != before.counter
            {
                chip.regs.counter = (before.counter + 1) % 16;
            }
        },
    ),
    Behaviour::fault("status-needs-new-dummy", "A status read calls for another dummy read")
        .after(|chip, instruction, _| chip.regs.primed &= !matches!(instruction, Status(_))),
];

const GLASS: &[Behaviour] = &[
    Behaviour::fault("display-always-on", "D = 0 does not hide the text")
        .shown(|chip| chip.regs.display = true),
    Behaviour::fault("no-cursor", "The cursor never shows").shown(|chip| chip.regs.cursor = false),
    Behaviour::fault("no-blink", "Nothing blinks").shown(|chip| chip.regs.blink = false),
    Behaviour::fault("graphics-never-shown", "G = 1 shows no graphics")
        .excludes(&["graphics-always-shown"])
        .shown(|chip| chip.regs.graphics = false),
    Behaviour::fault("graphics-always-shown", "G = 0 does not hide graphics")
        .shown(|chip| chip.regs.graphics = true),
    Behaviour::fault("graphics-hide-text", "Text is hidden while graphics are on").shown(|chip| {
        if chip.regs.graphics {
            chip.fill_ddram(b' ');
        }
    }),
    Behaviour::fault("no-scroll", "The scroll address has no effect")
        .shown(|chip| chip.regs.scroll = 0),
    Behaviour::fault("no-reverse", "No line shows reversed")
        .excludes(&["reverse-does-not-toggle", "reverse-wrong-line"])
        .shown(|chip| chip.regs.reversed = 0),
    Behaviour::fault("standby-stays-lit", "Standby does not stop the scan")
        .shown(|chip| chip.regs.standby = false),
    Behaviour::fault("words-mirrored", "Bit 0 of a word is its leftmost dot")
        .dots(|_, frame, x, y| frame.get(x ^ 15, y)),
    Behaviour::fault("text-bytes-swapped", "A word's low character is on the left").shown(|chip| {
        for address in (DDRAM..CGRAM).step_by(2) {
            let (high, low) = (chip.memory.read(address), chip.memory.read(address + 1));
            chip.memory.write(address, low);
            chip.memory.write(address + 1, high);
        }
    }),
];

const RESET: &[Behaviour] = &[
    Behaviour::fault("reset-keeps-display", "Reset leaves the display on")
        .after_reset(|chip, before| chip.regs.display = before.display),
    Behaviour::fault("reset-keeps-re", "Reset leaves RE set")
        .after_reset(|chip, before| chip.regs.extended = before.extended),
    Behaviour::fault("reset-keeps-g", "Reset leaves G set")
        .after_reset(|chip, before| chip.regs.graphics = before.graphics),
    Behaviour::fault("reset-keeps-direction", "Reset leaves I/D clear")
        .after_reset(|chip, before| chip.regs.decrement = before.decrement),
    Behaviour::fault("reset-keeps-sr", "Reset leaves SR set")
        .after_reset(|chip, before| chip.regs.scroll_select = before.scroll_select),
    Behaviour::fault("reset-keeps-4-bit", "Reset leaves DL clear")
        .after_reset(|chip, before| chip.regs.four_bit = before.four_bit),
    Behaviour::fault("reset-keeps-s", "Reset leaves S set")
        .after_reset(|chip, before| chip.regs.shift_on_write = before.shift_on_write),
];

const LEGAL: &[Behaviour] = &[
    Behaviour::legal("re-and-g-not-together", "A function set that sets RE leaves G alone").after(
        |chip, _, before| {
            if !before.extended {
                chip.regs.graphics = before.graphics;
            }
        },
    ),
    Behaviour::legal("display-off-hides-graphics", "D = 0 hides the graphics as well as the text")
        .shown(|chip| chip.regs.graphics &= chip.regs.display),
    Behaviour::legal("reset-wipes-ram", "Reset wipes the RAM").after_reset(|chip, _| {
        (0..MEMORY_LEN).for_each(|address| chip.memory.write(address, 0));
    }),
    Behaviour::legal("gdram-status-shows-y", "In GDRAM the status shows Y, not X").status(
        |chip, status| {
            if chip.regs.space == Space::Gdram { status & 0x80 | chip.regs.y } else { status }
        },
    ),
];
