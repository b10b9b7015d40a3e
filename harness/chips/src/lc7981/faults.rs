//! Ways in which a part can differ from the model.

use super::{instruction::Instruction::*, model::Lc7981};
use crate::model::Output;

type Behaviour = crate::twist::Behaviour<Lc7981>;

pub(super) const BEHAVIOURS: &[&[Behaviour]] = &[CURSOR, DATA, GLASS, LEGAL];

const CURSOR: &[Behaviour] =
    &[
        Behaviour::fault("no-cursor-carry", "The cursor address does not carry when it steps")
            .after(|chip, instruction, before| {
                if let Write(_) | Read(_) | SetBit { .. } = instruction {
                    chip.regs.cursor = before.cursor & 0xFF00 | chip.regs.cursor & 0x00FF;
                }
            }),
        Behaviour::fault("no-carry-on-low-write", "Writing the low byte never carries")
            .excludes(&["carry-on-any-smaller-low", "carry-on-rising-bit"])
            .after(|chip, instruction, before| {
                if let CursorLow(low) = instruction {
                    chip.regs.cursor = before.cursor & 0xFF00 | u16::from(low);
                }
            }),
        Behaviour::fault("carry-on-any-smaller-low", "Writing any smaller low byte carries").after(
            |chip, instruction, before| {
                if let CursorLow(low) = instruction {
                    let carry = u16::from(low) < before.cursor & 0xFF;
                    chip.regs.cursor = (before.cursor & 0xFF00 | u16::from(low))
                        .wrapping_add(u16::from(carry) << 8);
                }
            },
        ),
        Behaviour::fault("carry-on-rising-bit", "The low byte's top bit also carries from 0 to 1")
            .after(|chip, instruction, before| {
                if matches!(instruction, CursorLow(0x80..)) && before.cursor & 0x80 == 0 {
                    chip.regs.cursor = chip.regs.cursor.wrapping_add(0x100);
                }
            }),
        Behaviour::fault("write-does-not-step", "A write leaves the cursor alone").after(
            |chip, instruction, before| {
                if let Write(_) = instruction {
                    chip.regs.cursor = before.cursor;
                }
            },
        ),
        Behaviour::fault("read-does-not-step", "A read leaves the cursor alone")
            .excludes(&["no-carry-on-read"])
            .after(|chip, instruction, before| {
                if let Read(_) = instruction {
                    chip.regs.cursor = before.cursor;
                }
            }),
        Behaviour::fault("bit-set-does-not-step", "Bit set and clear leave the cursor alone")
            .after(|chip, instruction, before| {
                if let SetBit { .. } = instruction {
                    chip.regs.cursor = before.cursor;
                }
            }),
        Behaviour::fault(
            "start-address-moves-cursor",
            "Setting the start address also sets the cursor",
        )
        .after(|chip, instruction, _| {
            if let StartHigh(_) = instruction {
                chip.regs.cursor = chip.regs.start;
            }
        }),
        Behaviour::fault("no-carry-on-read", "The cursor address does not carry on a read").after(
            |chip, instruction, before| {
                if let Read(_) = instruction {
                    chip.regs.cursor = before.cursor & 0xFF00 | chip.regs.cursor & 0x00FF;
                }
            },
        ),
        Behaviour::fault("status-steps-cursor", "A status read steps the cursor").after(
            |chip, instruction, _| {
                if let Status(_) = instruction {
                    chip.regs.cursor = chip.regs.cursor.wrapping_add(1);
                }
            },
        ),
    ];

const DATA: &[Behaviour] = &[
    Behaviour::fault("no-dummy-read", "The first read after an address already gives data")
        .output(|chip, _| Output::Data(chip.memory.read(chip.regs.cursor.into()))),
    Behaviour::fault(
        "instruction-lasts-one-byte",
        "The instruction must be written again for every byte",
    )
    .after(|chip, instruction, _| {
        if let Write(_) | Read(_) = instruction {
            chip.regs.picked = 0x05;
        }
    }),
    Behaviour::fault("bit-numbers-reversed", "Bit 0 is the MSB").instead(|_, instruction| {
        match instruction {
            SetBit { bit, high } => SetBit { bit: 7 - bit, high },
            other => other,
        }
    }),
    Behaviour::fault("bit-set-and-clear-swapped", "0Eh sets a bit and 0Fh clears one").instead(
        |_, instruction| match instruction {
            SetBit { bit, high } => SetBit { bit, high: !high },
            other => other,
        },
    ),
    Behaviour::fault("bit-set-clears-others", "Bit set clears the rest of the byte").instead(
        |_, instruction| match instruction {
            SetBit { bit, high: true } => Write(1 << bit),
            other => other,
        },
    ),
    Behaviour::fault("busy-flag-never-set", "BF shows ready while the chip is busy")
        .excludes(&["busy-flag-never-clears"])
        .status(|_, status| status & 0x7F),
    Behaviour::fault("busy-flag-never-clears", "BF always shows busy")
        .status(|_, status| status | 0x80),
];

const GLASS: &[Behaviour] = &[
    Behaviour::fault("display-always-on", "Display off does not blank the glass")
        .shown(|chip| chip.regs.mode.display = true),
    Behaviour::fault("no-character-mode", "Character mode shows graphics")
        .excludes(&["text-ignores-start", "vertical-pitch-always-8"])
        .shown(|chip| chip.regs.mode.graphics = true),
    Behaviour::fault("bit-7-leftmost", "Bit 7 is the leftmost dot")
        .dots(|_, frame, x, y| frame.get(x ^ 7, y)),
    Behaviour::fault("horizontal-pitch-always-8", "Hp is ignored")
        .excludes(&["no-horizontal-pitch-7"])
        .shown(|chip| chip.regs.hp = 8),
    Behaviour::fault("no-horizontal-pitch-7", "Hp = 7 acts as 6").shown(|chip| chip.regs.hp &= !1),
    Behaviour::fault("vertical-pitch-always-8", "Vp is ignored").shown(|chip| chip.regs.vp = 8),
    Behaviour::fault("character-count-ignored", "Rows always step by the glass's width").shown(
        |chip| {
            chip.regs.characters = chip.width.div_ceil(chip.regs.hp.into()) as u16;
        },
    ),
    Behaviour::fault("duty-halved", "Only half of the rows are scanned")
        .shown(|chip| chip.regs.duty = chip.regs.duty.div_ceil(2)),
    Behaviour::fault("start-low-ignored", "The start address has no low byte")
        .shown(|chip| chip.regs.start &= 0xFF00),
    Behaviour::fault("start-high-ignored", "The start address has no high byte")
        .shown(|chip| chip.regs.start &= 0x00FF),
    Behaviour::fault("text-ignores-start", "Character mode always starts at 0000h").shown(|chip| {
        if !chip.regs.mode.graphics {
            chip.regs.start = 0;
        }
    }),
    Behaviour::fault("no-cursor", "The cursor never shows")
        .excludes(&["cursor-a-row-low", "cursor-shows-past-pitch"])
        .shown(|chip| chip.regs.mode.cursor = false),
    Behaviour::fault("no-blink", "Nothing blinks").shown(|chip| chip.regs.mode.blink = false),
    Behaviour::fault("cursor-a-row-low", "The cursor is one row too low")
        .shown(|chip| chip.regs.cursor_row = (chip.regs.cursor_row + 1).min(16)),
    Behaviour::fault("cursor-shows-past-pitch", "A cursor below the cell shows on its last row")
        .shown(|chip| {
            chip.regs.cursor_row = chip.regs.cursor_row.min(chip.regs.vp);
        }),
];

const LEGAL: &[Behaviour] = &[
    Behaviour::legal("other-status-bits-set", "DB6 to DB0 of the status are high")
        .status(|_, status| status | 0x7F),
    Behaviour::legal("reset-keeps-mode", "Reset leaves the mode and pitch alone")
        .after_reset(|chip, before| chip.regs = before),
];
