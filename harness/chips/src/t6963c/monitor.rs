//! Following a T6963C from its bus.

use std::fmt;

use lcdproof_bus::{Access, Interface, Transfer};
use lcdproof_glass::{Glass, Rom};

use super::{
    AREA_VS_GLASS, ARGUMENTS, AUTO_MODE_COMMAND, NOT_READY, STATUS_CHECK,
    glass::cell_width,
    instruction::{Auto, DisplayMode, Instruction},
    model::{AUTO_READ_READY, AUTO_WRITE_READY, READY, Registers, T6963c, auto_ready},
};
use crate::{
    Busy, Findings, Monitor, Profile, Ready, Start, Straps,
    memory::Memory,
    model::{Context, Model, glass_of},
    monitor::check_read_data,
};

/// Which parts of the state the trace has shown.
#[derive(Debug, Clone, Copy, Default)]
struct Known {
    /// Whether there was a status read since the last transfer.
    status_reads: bool,
    /// Whether the chip is in auto mode, and how many arguments wait.
    sequence: bool,
    pointer: bool,
    display: bool,
    text_home: bool,
    text_area: bool,
    graphic_home: bool,
    graphic_area: bool,
}

#[derive(Clone)]
struct T6963cMonitor {
    chip: T6963c,
    known: Known,
    last: Instruction,
    busy: Option<Busy>,
    status: Option<u8>,
    arguments: usize,
    /// What the next data read must give: `Some(None)` if a command asked for a byte that is not known.
    due: Option<Option<u8>>,
}

pub(super) fn boxed(profile: &Profile, _: Interface, start: Start) -> Box<dyn Monitor> {
    let area = profile.width.div_ceil(8) as u8;
    let display = DisplayMode { graphics: true, ..DisplayMode::default() };
    let regs = Registers {
        text_area: area,
        graphic_area: area,
        cursor_lines: 1,
        display,
        ..Registers::default()
    };
    let mut monitor = T6963cMonitor {
        chip: T6963c::new(profile, Memory::unknown(0x1_0000, profile.ram), regs),
        known: Known::default(),
        last: Instruction::Undefined(0),
        busy: None,
        status: None,
        arguments: 0,
        due: None,
    };
    if start == Start::PowerOn {
        monitor.reset();
    }
    Box::new(monitor)
}

impl T6963cMonitor {
    fn check_handshake(&mut self, findings: &mut dyn Findings) {
        let status = self.status.take();
        if std::mem::replace(&mut self.known.status_reads, true) || status.is_some() {
            findings.check(
                &STATUS_CHECK,
                status.is_some(),
                format_args!("no status read came before it"),
            );
        }
        if let Some(status) = status {
            let maybe_auto =
                !self.known.sequence && status & (AUTO_READ_READY | AUTO_WRITE_READY) != 0;
            let wanted = match self.chip.regs.auto {
                None => "STA0 and STA1",
                Some(Auto::Read) => "STA2",
                Some(Auto::Write) => "STA3",
            };
            let detail = format_args!("the status before it was {status:02X}h, without {wanted}");
            findings.check(&NOT_READY, self.ready().is_shown_by(status) || maybe_auto, detail);
        }
    }

    /// Says whether the instruction's operands are really those that the host sent.
    fn check_arguments(&mut self, instruction: Instruction, findings: &mut dyn Findings) -> bool {
        let (needed, given) = (instruction.arguments(), std::mem::take(&mut self.arguments));
        if needed > 0 && (self.known.sequence || given >= needed) {
            findings.check(
                &ARGUMENTS,
                given >= needed,
                format_args!("it needs {needed} data bytes before it and got {given}"),
            );
        }
        given >= needed
    }

    fn check_areas(&self, straps: Straps, findings: &mut dyn Findings) {
        let (regs, known) = (&self.chip.regs, self.known);
        let (glass, strapped) =
            (self.chip.glass_columns(straps), self.chip.strapped_columns[usize::from(straps.mode)]);
        let areas = [
            ("text", regs.text_area, regs.display.text && known.text_area),
            ("graphic", regs.graphic_area, regs.display.graphics && known.graphic_area),
        ];
        for (name, area, _) in areas.into_iter().filter(|&(.., shown)| shown) {
            let cell = cell_width(straps);
            let detail = format_args!(
                "the {name} area is {area} columns, and the glass {glass} with the {cell}x8 font"
            );
            findings.check(&AREA_VS_GLASS, [glass, strapped].contains(&area.into()), detail);
        }
    }

    fn follow_command(&mut self, instruction: Instruction, findings: &mut dyn Findings) {
        let whole = self.check_arguments(instruction, findings);
        let known = &mut self.known;
        match instruction {
            Instruction::SetAddressPointer(_) => known.pointer = whole,
            Instruction::SetTextHome(_) => known.text_home = whole,
            Instruction::SetTextArea(_) => known.text_area = whole,
            Instruction::SetGraphicHome(_) => known.graphic_home = whole,
            Instruction::SetGraphicArea(_) => known.graphic_area = whole,
            Instruction::SetDisplayMode(_) => known.display = true,
            Instruction::DataWrite(..) => known.pointer &= whole,
            Instruction::DataRead(_) => {
                self.due = Some(self.chip.memory.known(self.chip.pointed_address()))
            }
            // These depend on ROM dots and straps, and no datasheet says where they leave the pointer.
            Instruction::ScreenPeek => (self.due, known.pointer) = (Some(None), false),
            Instruction::ScreenCopy => known.pointer = false,
            Instruction::AutoReset => known.pointer &= self.chip.regs.auto != Some(Auto::Read),
            _ => {}
        }
        known.sequence = true;
    }

    fn follow(
        &mut self,
        transfer: Transfer,
        instruction: Instruction,
        findings: &mut dyn Findings,
    ) {
        if let Some(auto) = self.chip.regs.auto {
            let detail = format_args!(
                "auto {} had not been ended by B2h",
                if auto == Auto::Read { "read" } else { "write" }
            );
            findings.check(
                &AUTO_MODE_COMMAND,
                !matches!(instruction, Instruction::Refused(_)),
                detail,
            );
        }
        match instruction {
            Instruction::Refused(_) => {}
            Instruction::Argument(_) => self.arguments = self.arguments.saturating_add(1),
            Instruction::AutoRead(byte) => {
                check_read_data(findings, self.chip.memory.known(self.chip.pointed_address()), byte)
            }
            Instruction::Collect(byte) => {
                let due = self.due.take();
                if self.known.sequence {
                    findings.check(
                        &ARGUMENTS,
                        due.is_some(),
                        format_args!("no command had fetched a byte to read"),
                    );
                }
                check_read_data(findings, due.flatten(), byte);
            }
            _ if transfer.access == Access::Command => self.follow_command(instruction, findings),
            _ => {}
        }
    }
}

impl Monitor for T6963cMonitor {
    fn reset(&mut self) {
        self.chip.reset();
        self.known = Known {
            status_reads: true,
            sequence: true,
            display: true,
            pointer: false,
            ..self.known
        };
        (self.busy, self.status, self.arguments, self.due) = (None, None, 0, None);
    }

    fn observe(&mut self, transfer: Transfer, straps: Straps, findings: &mut dyn Findings) {
        let instruction = self.chip.decode(transfer);
        self.last = instruction;
        if transfer.access == Access::Status {
            self.status = Some(transfer.byte);
            return;
        }
        self.check_handshake(findings);
        self.chip.memory.set_trusted(self.known.pointer);
        self.follow(transfer, instruction, findings);
        self.chip.memory.set_trusted(self.known.pointer);
        self.busy = self
            .chip
            .execute(instruction, Context { straps, rom: &Rom::default(), blinked: false });
        let resized =
            matches!(instruction, Instruction::SetTextArea(_) | Instruction::SetGraphicArea(_));
        if resized || matches!(instruction, Instruction::SetDisplayMode(_)) {
            self.check_areas(straps, findings);
        }
    }

    fn busy_before(&self, _: Transfer) -> Option<Busy> {
        self.busy
    }

    fn ready(&self) -> Ready {
        let bits = self.chip.regs.auto.map_or(READY, auto_ready);
        Ready { mask: bits, value: bits }
    }

    fn glass(&self, straps: Straps, rom: &Rom) -> Glass {
        glass_of(&self.chip, straps, rom, |context| self.chip.draw(context))
    }

    fn assumptions(&self) -> Vec<String> {
        let (known, display) = (self.known, self.chip.regs.display);
        [
            (!known.display, "that graphics are on and text is off"),
            (display.graphics && !known.graphic_home, "that graphics start at 0000h"),
            (
                display.graphics && !known.graphic_area,
                "that the graphic area is as wide as the glass",
            ),
            (display.text && !known.text_home, "that text starts at 0000h"),
            (display.text && !known.text_area, "that the text area is as wide as the glass"),
        ]
        .into_iter()
        .filter(|(assumed, _)| *assumed)
        .map(|(_, what)| what.to_owned())
        .collect()
    }

    fn why_blank(&self) -> Option<&'static str> {
        (self.chip.regs.display == DisplayMode::default()).then_some("the display is off")
    }

    /// A module with no reset line has no other way out of auto mode.
    fn wind_down(&self) -> Vec<Transfer> {
        self.chip.regs.auto.map(|_| Transfer::command(0xB2)).into_iter().collect()
    }
}

impl fmt::Display for T6963cMonitor {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.last.fmt(f)
    }
}
