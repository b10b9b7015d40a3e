//! Following a T6963C from its bus.

use std::fmt;

use lcdproof_bus::{Access, Interface, Transfer};
use lcdproof_glass::{Glass, Rom};

use super::{
    AREA_VS_GLASS, ARGUMENTS, AUTO_MODE_COMMAND, NOT_READY, STATUS_CHECK,
    clues::Shown,
    glass::cell_width,
    instruction::{Auto, DisplayMode, Instruction},
    model::{AUTO_READ_READY, AUTO_WRITE_READY, READY, T6963c, auto_ready},
    ranges,
};
use crate::{
    Busy, Effect, Findings, Guess, Monitor, Profile, Ready, Since, Start, Straps, Unwritten,
    diagnosis::{ByteOrder, Clue},
    memory::Memory,
    model::{Context, Model, glass_of},
    monitor::{RAM_REPEATS, check_read_data},
    rule::UNDEFINED_INSTRUCTION,
};

/// Which parts of the state the trace has shown.
#[derive(Debug, Clone, Copy, Default)]
struct Known {
    /// Whether there was a status read since the last transfer.
    status_reads: bool,
    /// Whether the chip is in auto mode, and how many arguments wait.
    sequence: bool,
    /// Whether the pointer has been set, and whether it is certain where it has moved since.
    some_pointer: bool,
    pointer: bool,
    mode: bool,
    display: bool,
    text_home: bool,
    text_area: bool,
    graphic_home: bool,
    graphic_area: bool,
}

#[derive(Clone)]
struct T6963cMonitor {
    chip: T6963c,
    since: Option<Since>,
    /// Whether the trace has written to RAM, and whether it did so before it set the pointer.
    has_written: bool,
    wrote_unaddressed: bool,
    known: Known,
    /// The layers that the trace has switched on at any time.
    layers_shown: DisplayMode,
    pointers: ByteOrder,
    used_missing_ram: bool,
    /// Whether a home was moved after the first write, as in scrolling.
    has_scrolled: bool,
    last: Instruction,
    busy: Option<Busy>,
    status: Option<u8>,
    arguments: usize,
    /// Whether the pointer has been reported to be beyond the RAM.
    pointer_is_outside: bool,
    /// What the next data read must give: `Some(None)` if a command asked for a byte that is not known.
    due: Option<Option<u8>>,
}

pub(super) fn boxed(profile: &Profile, _: Interface, start: Start) -> Box<dyn Monitor> {
    let mut chip = T6963c::blank(profile, Memory::watched(profile.ram));
    chip.regs.display.graphics = true;
    let mut monitor = T6963cMonitor {
        chip,
        since: start.since(),
        has_written: false,
        wrote_unaddressed: false,
        known: Known::default(),
        layers_shown: DisplayMode::default(),
        pointers: ByteOrder::default(),
        used_missing_ram: false,
        has_scrolled: false,
        last: Instruction::Undefined(0),
        busy: None,
        status: None,
        arguments: 0,
        pointer_is_outside: false,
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
                format_args!(
                    "it needs {needed} data byte{} before it and got {given}",
                    if needed == 1 { "" } else { "s" }
                ),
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
        if let Instruction::Undefined(code) = instruction {
            let detail = format_args!("{code:02X}h is in no table of the T6963C's commands");
            findings.check(&UNDEFINED_INSTRUCTION, false, detail);
        } else {
            findings.check(&UNDEFINED_INSTRUCTION, true, format_args!(""));
        }
        if whole {
            ranges::check_operands(instruction, &self.chip, findings);
        }
        let known = &mut self.known;
        match instruction {
            Instruction::SetAddressPointer(address) => {
                (known.some_pointer, known.pointer) = (true, whole);
                self.pointer_is_outside = !self.chip.has_ram_at(address);
            }
            Instruction::ModeSet { .. } => known.mode = true,
            Instruction::SetTextHome(_) => known.text_home = whole,
            Instruction::SetTextArea(_) => known.text_area = whole,
            Instruction::SetGraphicHome(_) => known.graphic_home = whole,
            Instruction::SetGraphicArea(_) => known.graphic_area = whole,
            Instruction::SetDisplayMode(mode) => {
                known.display = true;
                self.layers_shown.text |= mode.text;
                self.layers_shown.graphics |= mode.graphics;
            }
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

    /// Reports once that a run of reads or writes has gone past the end of the RAM.
    fn check_pointer(&mut self, instruction: Instruction, findings: &mut dyn Findings) {
        let pointer = self.chip.regs.pointer;
        if self.chip.has_ram_at(pointer) || self.pointer_is_outside || !self.known.pointer {
            return;
        }
        if instruction.writes_ram()
            || matches!(instruction, Instruction::DataRead(_) | Instruction::AutoRead(_))
        {
            self.pointer_is_outside = true;
            ranges::check_address(pointer, &self.chip, findings);
        }
    }

    /// A host that sets an area and the mode before it writes to RAM is starting the module.
    fn follow_writes(&mut self, instruction: Instruction) {
        let known = self.known;
        if let Instruction::SetAddressPointer(address) = instruction {
            self.pointers.addressed(address, self.chip.regs.graphic_area.into());
        }
        if matches!(instruction, Instruction::SetTextHome(_) | Instruction::SetGraphicHome(_)) {
            self.has_scrolled |= self.has_written;
        }
        if instruction.writes_ram() {
            self.pointers.wrote();
            self.used_missing_ram |= self.pointer_is_outside;
            self.has_written = true;
            self.wrote_unaddressed |= !known.some_pointer;
        } else if !self.has_written && known.mode && (known.text_area || known.graphic_area) {
            self.since.get_or_insert(Since::StartUp);
        }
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
        // The RAM is a chip of its own, which keeps what the trace wrote before the reset.
        self.since = self.since.max(Some(Since::Reset));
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
        self.check_pointer(instruction, findings);
        self.busy = self
            .chip
            .execute(instruction, Context { straps, rom: &Rom::default(), blinked: false });
        self.follow_writes(instruction);
        let resized =
            matches!(instruction, Instruction::SetTextArea(_) | Instruction::SetGraphicArea(_));
        if resized || matches!(instruction, Instruction::SetDisplayMode(_)) {
            self.check_areas(straps, findings);
        }
    }

    fn observe_spoiled(&mut self, transfer: Transfer, straps: Straps) {
        self.observe(transfer, straps, &mut ());
        match transfer.access {
            // The host did read the status, and may have seen it ready.
            Access::Status => self.status = Some(self.ready().value),
            Access::Command | Access::Write => self.lose_track(),
            Access::Read => {}
        }
    }

    fn lose_track(&mut self) {
        self.known.pointer = false;
        self.chip.memory.forget_all();
    }

    fn clues(&self) -> Vec<Clue> {
        let known = self.known;
        self.chip.clues(&Shown {
            text_area: known.text_home && known.text_area && known.display,
            graphic_area: known.graphic_home && known.graphic_area && known.display,
            pointers: self.pointers,
            used_missing_ram: self.used_missing_ram,
            all_writes: self.since.is_some() && !self.wrote_unaddressed && !self.has_scrolled,
            layers: self.since.map(|_| self.layers_shown),
        })
    }

    fn has_written(&self) -> bool {
        self.has_written
    }

    fn busy_before(&self, _: Transfer) -> Option<Busy> {
        self.busy
    }

    fn effect(&self, next: Transfer) -> Option<Effect> {
        self.chip.effect(self.chip.decode(next))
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
            (
                display.text && !known.mode,
                "the OR mode and the character ROM, since no mode set was seen",
            ),
            (self.wrote_unaddressed, "that data before the first address pointer went to 0000h"),
            (display.text && !known.text_home, "that text starts at 0000h"),
            (display.text && !known.text_area, "that the text area is as wide as the glass"),
        ]
        .into_iter()
        .filter(|(assumed, _)| *assumed)
        .map(|(_, what)| what.to_owned())
        .collect()
    }

    fn unwritten(&self, straps: Straps) -> Unwritten {
        // Where the trace has not placed a layer, it is open which RAM that layer shows.
        let (known, display) = (self.known, self.chip.regs.display);
        let is_placed = known.display
            && (!display.text || known.text_home && known.text_area)
            && (!display.graphics || known.graphic_home && known.graphic_area);
        let since = self.since.filter(|&since| is_placed || since == Since::PowerOn);
        Unwritten::new(since, self.chip.showing(self.chip.memory.unwritten(), straps))
    }

    fn guesses(&self, straps: Straps) -> Vec<Guess> {
        let repeated = self.chip.showing(self.chip.memory.repeated(), straps);
        Guess::about(RAM_REPEATS, &repeated).into_iter().collect()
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
