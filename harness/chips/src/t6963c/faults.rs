//! Ways in which a part can differ from the model.

use lcdproof_bus::Access;

use super::{
    instruction::{
        Auto, Combine,
        Instruction::{self, *},
        Then,
    },
    model::{AUTO_READ_READY, AUTO_WRITE_READY, ERROR, READY, RUNNING, T6963c},
};
use crate::model::Output;

type Behaviour = crate::twist::Behaviour<T6963c>;

pub(super) const BEHAVIOURS: &[&[Behaviour]] = &[STATUS, DATA, SCREEN, GLASS, LEGAL];

fn unless(ignored: bool, instruction: Instruction) -> Instruction {
    if ignored { Undefined(0) } else { instruction }
}

fn show_as(chip: &mut T6963c, meant: Combine, shown: Combine) {
    if chip.regs.combine == meant {
        chip.regs.combine = shown;
    }
}

/// Rewrites each character's attribute.
fn bend_attributes(chip: &mut T6963c, bend: fn(u8) -> u8) {
    if chip.regs.combine == Combine::Attribute {
        let start = usize::from(chip.regs.graphic_home);
        for address in start..start + usize::from(chip.regs.graphic_area) * chip.height / 8 {
            chip.memory.write(address, bend(chip.memory.read(address)));
        }
    }
}

const STATUS: &[Behaviour] = &[
    Behaviour::fault("sta0-never-set", "STA0 never shows ready").status(|_, status| status & !0x01),
    Behaviour::fault("sta1-never-set", "STA1 never shows ready").status(|_, status| status & !0x02),
    Behaviour::fault("sta2-never-set", "STA2 never shows ready")
        .status(|_, status| status & !AUTO_READ_READY),
    Behaviour::fault("sta3-never-set", "STA3 never shows ready")
        .status(|_, status| status & !AUTO_WRITE_READY),
    Behaviour::fault("sta5-never-set", "STA5 never shows the controller running")
        .status(|_, status| status & !RUNNING),
    Behaviour::fault("sta6-never-set", "STA6 never shows an error")
        .status(|_, status| status & !ERROR),
    Behaviour::fault("sta6-always-set", "STA6 always shows an error")
        .excludes(&["sta6-never-set", "copy-has-no-error"])
        .status(|_, status| status | ERROR),
    Behaviour::fault("always-shows-ready", "STA0 and STA1 show ready while the chip is busy")
        .excludes(&["sta0-never-set", "sta1-never-set"])
        .status(|_, status| status | READY),
    Behaviour::fault("auto-always-shows-ready", "STA2 and STA3 show ready while the chip is busy")
        .excludes(&["sta2-never-set", "sta3-never-set"])
        .status(|_, status| status | AUTO_READ_READY | AUTO_WRITE_READY),
    Behaviour::fault("reset-clears-homes", "Reset clears the home addresses").after_reset(
        |chip, _| {
            (chip.regs.text_home, chip.regs.graphic_home) = (0, 0);
        },
    ),
    Behaviour::fault("reset-clears-areas", "Reset clears the areas")
        .after_reset(|chip, _| (chip.regs.text_area, chip.regs.graphic_area) = (0, 0)),
    Behaviour::fault("reset-keeps-display", "Reset leaves the display on")
        .after_reset(|chip, before| chip.regs.display = before.display),
    Behaviour::fault("reset-clears-pointer", "Reset clears the address pointer")
        .after_reset(|chip, _| chip.regs.pointer = 0),
    Behaviour::fault("reset-clears-offset", "Reset clears the offset register")
        .after_reset(|chip, _| chip.regs.offset = 0),
];

const DATA: &[Behaviour] = &[
    Behaviour::fault("pointer-bytes-swapped", "The address pointer takes its high byte first")
        .instead(|_, instruction| match instruction {
            SetAddressPointer(address) => SetAddressPointer(address.swap_bytes()),
            other => other,
        }),
    Behaviour::fault("pointer-no-carry", "The pointer's low byte does not carry").after(
        |chip, instruction, before| {
            if !matches!(instruction, SetAddressPointer(_)) {
                chip.regs.pointer = before.pointer & 0xFF00 | chip.regs.pointer & 0x00FF;
            }
        },
    ),
    Behaviour::fault("write-takes-older-argument", "Data Write takes the last byte but one")
        .instead(|chip, instruction| match instruction {
            DataWrite(_, then) => DataWrite(chip.regs.arguments[0], then),
            other => other,
        }),
    Behaviour::fault("write-decrement-increments", "C2h increments the pointer").instead(
        |_, instruction| match instruction {
            DataWrite(byte, Then::Decrement) => DataWrite(byte, Then::Increment),
            other => other,
        },
    ),
    Behaviour::fault("write-stay-increments", "C4h increments the pointer").instead(
        |_, instruction| match instruction {
            DataWrite(byte, Then::Stay) => DataWrite(byte, Then::Increment),
            other => other,
        },
    ),
    Behaviour::fault("read-increment-stays", "C1h leaves the pointer alone").instead(
        |_, instruction| match instruction {
            DataRead(Then::Increment) => DataRead(Then::Stay),
            other => other,
        },
    ),
    Behaviour::fault("read-decrement-stays", "C3h leaves the pointer alone").instead(
        |_, instruction| match instruction {
            DataRead(Then::Decrement) => DataRead(Then::Stay),
            other => other,
        },
    ),
    Behaviour::fault("read-stay-increments", "C5h increments the pointer").instead(
        |_, instruction| match instruction {
            DataRead(Then::Stay) => DataRead(Then::Increment),
            other => other,
        },
    ),
    Behaviour::fault("auto-write-stays", "Auto write does not step the pointer").instead(
        |_, instruction| match instruction {
            AutoWrite(byte) => DataWrite(byte, Then::Stay),
            other => other,
        },
    ),
    Behaviour::fault("auto-read-needs-dummy", "Auto read runs one byte behind").output(
        |chip, output| match chip.regs.auto {
            Some(Auto::Read) => Output::Data(chip.byte_at(chip.regs.pointer.wrapping_sub(1))),
            _ => output,
        },
    ),
    Behaviour::fault("auto-mode-takes-commands", "Commands run in auto mode").instead(
        |chip, instruction| match instruction {
            Refused(transfer) if transfer.access == Access::Command => {
                Instruction::command(transfer.byte, chip.regs.arguments)
            }
            other => other,
        },
    ),
    Behaviour::fault("any-command-ends-auto-mode", "Any command acts as Auto Reset")
        .excludes(&["auto-mode-takes-commands", "auto-reset-ignored"])
        .instead(|_, instruction| match instruction {
            Refused(_) => AutoReset,
            other => other,
        }),
    Behaviour::fault("auto-reset-ignored", "Auto Reset does nothing")
        .instead(|_, instruction| unless(instruction == AutoReset, instruction)),
    Behaviour::fault("bit-numbers-reversed", "Bit 0 is the MSB").instead(|_, instruction| {
        match instruction {
            SetBit { bit, high } => SetBit { bit: 7 - bit, high },
            other => other,
        }
    }),
    Behaviour::fault("bit-reset-ignored", "Bit Reset does nothing").instead(|_, instruction| {
        unless(matches!(instruction, SetBit { high: false, .. }), instruction)
    }),
    Behaviour::fault("writes-move-cursor", "A data write moves the cursor").after(
        |chip, instruction, _| {
            if let DataWrite(..) | AutoWrite(_) = instruction {
                chip.regs.cursor_x = chip.regs.cursor_x.wrapping_add(1);
            }
        },
    ),
    Behaviour::fault("pointer-no-borrow", "The pointer's low byte does not borrow").after(
        |chip, instruction, before| {
            if let DataWrite(_, Then::Decrement) | DataRead(Then::Decrement) = instruction {
                chip.regs.pointer = before.pointer & 0xFF00 | chip.regs.pointer & 0x00FF;
            }
        },
    ),
];

const SCREEN: &[Behaviour] = &[
    Behaviour::fault(
        "offset-register-at-23h",
        "The offset register answers to 23h, as one datasheet misprints it",
    )
    .instead(|chip, instruction| match instruction {
        SetOffset(_) => Undefined(0x22),
        Undefined(0x23) => Instruction::command(0x22, chip.regs.arguments),
        other => other,
    }),
    Behaviour::fault("peek-gives-graphics-only", "Screen Peek leaves the text out").after(
        |chip, instruction, _| {
            if instruction == ScreenPeek && !chip.regs.error {
                chip.regs.fetched = Some(chip.byte_at(chip.regs.pointer));
            }
        },
    ),
    Behaviour::fault("copy-ignored", "Screen Copy copies nothing")
        .excludes(&["copy-has-no-error"])
        .instead(|_, instruction| match instruction {
            ScreenCopy => ScreenPeek,
            other => other,
        }),
    Behaviour::fault("copy-has-no-error", "Screen Copy never sets STA6")
        .after(|chip, instruction, _| chip.regs.error &= instruction != ScreenCopy),
    Behaviour::fault("xor-is-or", "XOR mode combines by OR")
        .after(|chip, _, _| show_as(chip, Combine::Xor, Combine::Or)),
    Behaviour::fault("and-is-or", "AND mode combines by OR")
        .after(|chip, _, _| show_as(chip, Combine::And, Combine::Or)),
    Behaviour::fault("or-is-xor", "OR mode combines by XOR")
        .excludes(&["xor-is-or", "and-is-or", "no-attribute-mode"])
        .after(|chip, _, _| show_as(chip, Combine::Or, Combine::Xor)),
    Behaviour::fault("no-attribute-mode", "Attribute mode combines by OR")
        .excludes(&["no-reverse-attribute", "no-inhibit-attribute", "no-blink-attribute"])
        .after(|chip, _, _| show_as(chip, Combine::Attribute, Combine::Or)),
    Behaviour::fault("no-external-characters", "External CG mode still shows the ROM")
        .after(|chip, _, _| chip.regs.external = false),
    Behaviour::fault("text-home-ignored", "Text always starts at 0000h")
        .after(|chip, _, _| chip.regs.text_home = 0),
    Behaviour::fault("graphic-home-low-byte-lost", "The graphic home address has no low byte")
        .after(|chip, _, _| chip.regs.graphic_home &= 0xFF00),
    Behaviour::fault("text-and-graphics-swapped", "The text and graphics enables are swapped")
        .after(|chip, instruction, _| {
            if let SetDisplayMode(mode) = instruction {
                (chip.regs.display.text, chip.regs.display.graphics) = (mode.graphics, mode.text);
            }
        }),
];

const GLASS: &[Behaviour] = &[
    Behaviour::fault("text-area-ignored", "Text lines step by the strapped columns")
        .shown(|chip| chip.regs.text_area = chip.strapped_columns[0] as u8),
    Behaviour::fault("graphic-area-ignored", "Graphic rows step by the strapped columns").shown(
        |chip| {
            chip.regs.graphic_area = chip.strapped_columns[0] as u8;
        },
    ),
    Behaviour::fault("no-cursor", "The cursor never shows")
        .excludes(&["no-cursor-blink", "cursor-always-one-line", "cursor-x-y-swapped"])
        .shown(|chip| chip.regs.display.cursor = false),
    Behaviour::fault("no-cursor-blink", "The cursor never blinks")
        .shown(|chip| chip.regs.display.blink = false),
    Behaviour::fault("cursor-always-one-line", "The cursor pattern is ignored")
        .shown(|chip| chip.regs.cursor_lines = 1),
    Behaviour::fault("cursor-x-y-swapped", "The cursor's X and Y are swapped").shown(|chip| {
        (chip.regs.cursor_x, chip.regs.cursor_y) = (chip.regs.cursor_y, chip.regs.cursor_x);
    }),
    Behaviour::fault("no-reverse-attribute", "The reverse attribute shows normal").shown(|chip| {
        bend_attributes(
            chip,
            |attribute| if attribute & 7 == 5 { attribute & !7 } else { attribute },
        );
    }),
    Behaviour::fault("no-inhibit-attribute", "The inhibit attribute shows normal").shown(|chip| {
        bend_attributes(
            chip,
            |attribute| if attribute & 7 == 3 { attribute & !7 } else { attribute },
        );
    }),
    Behaviour::fault("no-blink-attribute", "The blink attribute is ignored")
        .shown(|chip| bend_attributes(chip, |attribute| attribute & !8)),
    Behaviour::fault("bytes-mirrored", "D0 is the leftmost dot")
        .dots(|_, frame, x, y| frame.get(x ^ 7, y)),
];

const LEGAL: &[Behaviour] = &[
    Behaviour::legal(
        "invalid-status-bits-differ",
        "Status bits that mean nothing in the current mode have the other level",
    )
    .status(|chip, status| match chip.regs.auto {
        None => status | 0x1C,
        Some(_) => status & !READY | 0x10,
    }),
    Behaviour::legal("auto-read-prefetches", "Auto read leaves the pointer one further on").after(
        |chip, instruction, before| {
            if instruction == AutoReset && before.auto == Some(Auto::Read) {
                chip.regs.pointer = before.pointer.wrapping_add(1);
            }
        },
    ),
    Behaviour::legal("bit-set-steps-pointer", "Bit Set and Reset step the pointer").after(
        |chip, instruction, before| {
            if let SetBit { .. } = instruction {
                chip.regs.pointer = before.pointer.wrapping_add(1);
            }
        },
    ),
];
