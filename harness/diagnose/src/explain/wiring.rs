//! Puts the mistakes of wiring and format into words.

use lcdproof_bus::{Access, Bus, Interface, Level, Line, Lines, Time};
use lcdproof_chips::diagnosis::CauseKind;

use super::Finding;
use crate::{
    dialect::Dialect,
    i2c,
    mistake::{Mistake, still_lines},
    reading::{Byte, Reader, Reading},
    search::{Repair, Search},
};

/// How many bytes are quoted as evidence.
const QUOTED: usize = 6;

/// Bytes as "instructions 30h 0Ch, then data 48h".
pub(super) fn quoted(bytes: &[Byte], labelled: bool) -> String {
    let bytes = &bytes[..bytes.len().min(QUOTED)];
    let run = |run: &[Byte]| {
        let label = match (run[0].transfer.access, run.len()) {
            _ if !labelled => "the bytes",
            (Access::Command, 1) => "instruction",
            (Access::Command, _) => "instructions",
            (Access::Write, _) => "data",
            (Access::Read, _) => "data reads of",
            (Access::Status, _) => "status reads of",
        };
        let values: Vec<String> =
            run.iter().map(|byte| format!("{:02X}h", byte.transfer.byte)).collect();
        format!("{label} {}", values.join(" "))
    };
    let runs = bytes.chunk_by(|a, b| a.transfer.access == b.transfer.access);
    runs.map(run).collect::<Vec<_>>().join(", then ")
}

/// What the module got, against what the host meant, from where they first differ.
fn contrast(search: &Search, reader: &Reader, repair: &Repair) -> String {
    let (mut seen, mut meant) = (search.bytes_as_is().to_vec(), repair.bytes(reader));
    // Status reads are in the way, unless they are what went wrong.
    let polls =
        |bytes: &[Byte]| bytes.iter().filter(|it| it.transfer.access == Access::Status).count();
    if polls(&seen) == polls(&meant) {
        [&mut seen, &mut meant]
            .into_iter()
            .for_each(|it| it.retain(|it| it.transfer.access != Access::Status));
    }
    let same =
        seen.iter().zip(&meant).take_while(|(seen, meant)| seen.transfer == meant.transfer).count();
    let from = if same < seen.len().min(meant.len()) { same } else { 0 };
    let labelled = repair.reading.interface != Interface::Serial || repair.reading.serial.framed;
    let Some(at) = meant.get(from).map(|byte| byte.at.round_up(Time::us(1))) else {
        return String::new();
    };
    let sent = quoted(&meant[from..], labelled);
    match &seen[from..] {
        [] => format!("From {at} the host sent {sent}, and the module took none of it."),
        _ if same == seen.len().max(meant.len()) && repair.reading.lost.is_some() => {
            "It never moves, though the driver sends many different bytes.".to_owned()
        }
        _ if same == seen.len().max(meant.len()) => {
            format!(
                "From {at} the host sent {sent}, and the module cannot be relied on to take that."
            )
        }
        got => {
            let meant = if repair.reading.lost.is_some() { "probably meant" } else { "meant" };
            format!("From {at} the host {meant} {sent}, but the module got {}.", quoted(got, true))
        }
    }
}

/// What a line's levels mean to the chip.
fn meaning(reading: &Reading, line: Line) -> String {
    let chip = reading.dialect.name();
    let when_high = match Access::new(reading.dialect.register_when_high(), false) {
        Access::Command => "high for instructions and low for data",
        _ => "low for instructions and high for data",
    };
    match (line, reading.bus()) {
        (Line::SERIAL_CS, Bus::Serial) => format!("Unlike most SPI chips, {chip} is selected while CS is high."),
        (Line::SCLK, Bus::Serial) => "The module takes each bit as SCLK rises.".into(),
        (Line::Mode, Bus::Serial) => "PSB must be low for the serial bus. Many boards tie it high with a jumper or a resistor.".into(),
        (Line::Mode, _) => "PSB must be high for the parallel bus. Some boards tie it low with a jumper or a resistor.".into(),
        (Line::Rs, bus) => format!("On {chip}, {} is {when_high}.", bus.line_name(line)),
        (Line::Rw, Bus::M6800) => "RW is low for a write and high for a read.".into(),
        (Line::E | Line::E2, Bus::M6800) => "E rests low, and the module takes a byte as it falls.".into(),
        (Line::WR | Line::RD, Bus::I8080) => "WR and RD rest high, and each pulses low for one transfer.".into(),
        (Line::Select, bus) => format!("The module is selected while {} is low.", bus.line_name(line)),
        (Line::Reset, _) => "RST is low to reset the module, and high while it works.".into(),
        _ => String::new(),
    }
}

fn level_name(reader: &Reader, reading: &Reading, line: Line) -> &'static str {
    let level = reader
        .latches(reading)
        .last()
        .map(|latch| latch.before)
        .or(reader.samples.last().map(|it| it.high));
    match level.and_then(|high| reading.map.level(line, high)).map(Level::from) {
        Some(Level::High) => "high",
        _ => "low",
    }
}

/// A line that stays at one level. `evidence` says how that shows.
pub(super) fn stuck(reader: &Reader, reading: &Reading, line: Line, evidence: &str) -> Finding {
    let (name, level) = (reading.bus().line_name(line), level_name(reader, reading, line));
    let check = match line {
        Line::Mode => "Move the jumper, or wire the pin to the other level.".to_owned(),
        _ => format!(
            "Check that the driver sets the pin of {name} as an output, that its wire goes to that pin, and that it is not shorted."
        ),
    };
    let text = format!("{name} stays {level}. {evidence}");
    Finding::new(CauseKind::LineStuck, text, format!("{} {check}", meaning(reading, line)))
        .on(&[name])
}

fn inverted(reader: &Reader, reading: &Reading, line: Line, evidence: &str) -> Finding {
    let name = reading.bus().line_name(line);
    // A strap or a data line may move once, as the firmware sets its pin up.
    let settles = Lines::DATA | Line::Mode;
    let is_still = reader.edges_of(&reading.map, line) == 0
        || settles.contains(line) && still_lines(reader, reading, line.only()).contains(line);
    if is_still {
        return stuck(reader, reading, line, evidence);
    }
    let moves = (line == Line::SCLK && reading.bus() == Bus::Serial)
        .then(|| reader.moves_on_the_latching_edge(reading, &reader.latches(reading)));
    let follows_the_rise = moves.is_some() && reader.data_follows_the_rise(reading);
    if moves.flatten().is_some() || follows_the_rise {
        return Finding::new(
            CauseKind::SpiMode,
            format!(
                "SID changes as SCLK rises, which is the edge on which the module takes it. {evidence}"
            ),
            "Use SPI mode 0 or mode 3, in which the data changes as the clock falls. If the mode is right, look for an inverter in the clock line.",
        );
    }
    Finding::new(
        CauseKind::LineInverted,
        format!("{name} is inverted. {evidence}"),
        format!("{} Invert {name} in the driver, or take out the inverter or inverting level shifter in its wire.", meaning(reading, line)),
    )
    .on(&[name])
}

/// A swap that leaves a data line still, where drivers move every one, only moves the fault along.
/// Gives the line that is dead at the module, and the one that has its bit.
fn moved_bit(reader: &Reader, repair: &Repair, a: Line, b: Line) -> Option<(Line, Line)> {
    let data = repair.reading.interface.data_lines();
    let still = still_lines(reader, &repair.reading, data);
    let is_only_still = |line: Line| still == line.only() && line < Line::Db6;
    let mut pairs = [(a, b), (b, a)].into_iter().filter(|_| data.contains(a) && data.contains(b));
    pairs.find(|&(_, other)| is_only_still(other))
}

fn other_chip(reader: &Reader, as_is: &Reading, repair: &Repair, dialect: Dialect) -> Finding {
    let (ours, theirs) = (as_is.dialect.name(), dialect.name());
    let evidence = match i2c::find(reader.samples, &repair.reading.map)
        .filter(|_| dialect == Dialect::I2c)
    {
        Some(bus) => format!("SCLK and SID carry I2C, to address {:02X}h.", bus.address),
        None => {
            let mut bytes = repair.bytes(reader);
            bytes.retain(|byte| byte.transfer.access != Access::Status);
            let labelled = repair.reading.interface != Interface::Serial;
            let at = bytes.first().map(|byte| byte.at.round_up(Time::us(1))).unwrap_or_default();
            format!("From {at} it sends {}.", quoted(&bytes, labelled))
        }
    };
    Finding::new(
        CauseKind::OtherController,
        format!("The driver is written for {theirs}, not for {ours}. {evidence}"),
        format!(
            "Use a driver, or a constructor, for {ours}. Modules that look alike have different controllers, so if yours is not {ours}, the wrong module was named or assumed."
        ),
    )
}

fn of_mistake(
    reader: &Reader,
    as_is: &Reading,
    repair: &Repair,
    mistake: Mistake,
    evidence: &str,
) -> Finding {
    let bus = as_is.bus();
    let finding =
        |kind, what: &str, fix: &str| Finding::new(kind, format!("{what} {evidence}"), fix);
    match mistake {
        Mistake::Inverted(line) => inverted(reader, as_is, line, evidence),
        Mistake::Stuck(line) => stuck(reader, as_is, line, evidence),
        Mistake::Swapped(a, b) if let Some((dead, other)) = moved_bit(reader, repair, a, b) => {
            let evidence =
                format!("Its bit seems to go to {} instead. {evidence}", bus.line_name(other));
            stuck(reader, as_is, dead, &evidence)
        }
        Mistake::Swapped(a, b) => {
            let names =
                if bus == Bus::Serial { [b, a] } else { [a, b] }.map(|line| bus.line_name(line));
            finding(
                CauseKind::LinesSwapped,
                &format!("{} and {} are swapped.", names[0], names[1]),
                "Exchange the two wires, or their two pin numbers in the driver. Swapped probes look the same, so check those first.",
            )
            .on(&names)
        }
        Mistake::DataReversed => finding(
            CauseKind::DataReversed,
            "The data lines are in reverse order.",
            "Turn the data lines round, in the wiring or in the driver's list of pins. Reversed probes look the same, so check those first.",
        ),
        Mistake::HalvesSwapped => finding(
            CauseKind::LinesSwapped,
            "What belongs on DB4 to DB7 is on DB0 to DB3.",
            "Exchange DB0 to DB3 with DB4 to DB7. A 4-bit driver uses only DB4 to DB7.",
        )
        .on(&Lines::DATA.iter().map(|line| bus.line_name(line)).collect::<Vec<_>>()),
        Mistake::LowNibbleFirst => finding(
            CauseKind::NibbleOrder,
            "Each byte goes out with its low nibble first.",
            "Send bits 7 to 4 first, and then bits 3 to 0.",
        ),
        Mistake::LsbFirst => finding(
            CauseKind::SpiBitOrder,
            "Each byte goes out with its lowest bit first.",
            "Set the SPI port to send the highest bit first (MSBFIRST).",
        ),
        Mistake::WordLength(word) => finding(
            CauseKind::SpiFraming,
            &format!("The SPI port sends words of {} bits, each with one byte in it.", word.bits),
            "Set the SPI port to words of 8 bits.",
        ),
        Mistake::NoFrames => {
            finding(CauseKind::SpiFraming, "Bytes go out plain, with no sync byte.", FRAME_FIX)
        }
        Mistake::SyncsSwapped => {
            finding(CauseKind::SpiFraming, "The two sync bytes are exchanged.", FRAME_FIX)
        }
        Mistake::OneSync => finding(
            CauseKind::SpiFraming,
            "Instructions and data have the same sync byte.",
            FRAME_FIX,
        ),
        Mistake::OtherChip(dialect, ..) => other_chip(reader, as_is, repair, dialect),
    }
}

pub(super) const FRAME_FIX: &str = "Send three bytes for each one: F8h for an instruction or FAh for data, then (byte & 0xF0), then (byte << 4).";

/// A finding for each mistake of a repair.
pub(super) fn of_repair(search: &Search, reader: &Reader, repair: &Repair) -> Vec<Finding> {
    let evidence = contrast(search, reader, repair);
    // The select of another chip's driver is not inverted: it is right for that chip.
    let mistakes = match repair.mistakes.last() {
        Some(other @ Mistake::OtherChip(..)) => std::slice::from_ref(other),
        _ => &repair.mistakes,
    };
    let finding = |(index, &mistake): (usize, &Mistake)| {
        of_mistake(
            reader,
            &search.as_is.reading,
            repair,
            mistake,
            if index == 0 { &evidence } else { "" },
        )
    };
    mistakes.iter().enumerate().map(finding).collect()
}
