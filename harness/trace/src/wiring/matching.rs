//! One attempt to match channels to the lines of one bus.

use lcdproof_bus::{Bus, Interface, Line, Lines};

use super::{PartialWiring, Wiring, WiringError, WiringRequest, error::List, pairs};
use crate::{Channel, channel::number_in};

const LOW_NIBBLE: Lines = Lines(0x000F);

pub(super) struct Matching<'a> {
    channels: &'a [Channel],
    request: &'a WiringRequest<'a>,
    bus: Bus,
    /// The module's lines on this bus.
    lines: Lines,
    probes: Vec<(Line, &'a Channel)>,
    tied: Lines,
    tied_high: Lines,
    notes: Vec<String>,
}

impl<'a> Matching<'a> {
    pub(super) fn new(channels: &'a [Channel], request: &'a WiringRequest, bus: Bus) -> Self {
        let mut lines = request.lines | Lines::DATA | Line::Rs | Line::Rw | Line::E;
        if bus == Bus::Serial {
            lines = lines & !(Lines::DATA | Line::Select | Line::E2);
        }
        let (tied, tied_high) = (Lines::NONE, Lines::NONE);
        Self { channels, request, bus, lines, probes: vec![], tied, tied_high, notes: vec![] }
    }

    pub(super) fn resolve(mut self) -> Result<Wiring, WiringError> {
        self.match_all(true)?;
        let (interface, missing) = (self.interface(), self.missing());
        if !missing.is_empty() {
            return Err(WiringError::Missing { lines: self.names(missing), channels: self.all() });
        }
        let wired = !Lines::DATA | interface.data_lines();
        self.probes.retain(|(line, _)| wired.contains(*line));
        self.probes.sort_by_key(|(line, _)| *line);
        Ok(Wiring {
            interface,
            bus: self.bus,
            probes: self.probes.into_iter().map(|(line, ch)| (line, ch.clone())).collect(),
            tied: self.tied & wired,
            tied_high: self.tied_high & wired,
            notes: self.notes,
        })
    }

    /// What the user and the names say, with no channel taken for a data line by its number.
    pub(super) fn partial(mut self) -> Result<PartialWiring, WiringError> {
        self.match_all(false)?;
        let wired = self.lines.overlay(Lines::DATA, self.interface().data_lines());
        let index = |channel| self.channels.iter().position(|other| other == channel);
        let probes = self.probes.iter().filter(|(line, _)| wired.contains(*line));
        Ok(PartialWiring {
            probes: probes.filter_map(|&(line, channel)| Some((line, index(channel)?))).collect(),
            open: wired & !self.given(),
            missing: self.missing(),
        })
    }

    fn match_all(&mut self, by_number: bool) -> Result<(), WiringError> {
        pairs(self.request.map).try_for_each(|pair| self.map(pair))?;
        pairs(self.request.tie).try_for_each(|pair| self.tie(pair))?;
        self.match_names(by_number)
    }

    /// The lines that no transfer can do without, and that have neither a channel nor a level.
    fn missing(&self) -> Lines {
        let control = if self.bus == Bus::Serial { Line::SID } else { Line::Rs };
        (self.interface().data_lines() | Line::E | control) & !self.given()
    }

    fn probed(&self) -> Lines {
        self.probes.iter().map(|(line, _)| *line).collect()
    }

    fn given(&self) -> Lines {
        self.probed() | self.tied
    }

    fn names(&self, lines: Lines) -> List {
        lines.iter().map(|line| self.bus.line_name(line)).collect()
    }

    fn all(&self) -> List {
        List::of_channels(self.channels, self.channels)
    }

    fn interface(&self) -> Interface {
        let has = |interface| self.request.interfaces.contains(&interface);
        let looks_narrow = !self.probed().intersects(LOW_NIBBLE) || !has(Interface::EightBit);
        match self.request.interface {
            Some(interface) => interface,
            None if self.bus == Bus::Serial => Interface::Serial,
            None if has(Interface::FourBit) && looks_narrow => Interface::FourBit,
            None => Interface::EightBit,
        }
    }

    /// The line that the user calls `name`, which must not have been given yet.
    fn free_line(&self, name: &str) -> Result<Line, WiringError> {
        let line = self.bus.line_named(name).filter(|&line| self.lines.contains(line));
        let line = line.ok_or_else(|| WiringError::UnknownLine {
            name: name.to_owned(),
            known: self.names(self.lines),
        })?;
        if self.given().contains(line) {
            return Err(WiringError::GivenTwice { line: self.bus.line_name(line) });
        }
        Ok(line)
    }

    fn map(&mut self, pair: &str) -> Result<(), WiringError> {
        let (line, channel) = split(pair, "LINE=CHANNEL, such as E=D3")?;
        if ["DB", "D", "DATA"].iter().any(|bus| line.eq_ignore_ascii_case(bus)) {
            return self.map_vector(channel);
        }
        let line = self.free_line(line)?;
        let channel = self.only(line, self.called(channel))?.ok_or_else(|| {
            WiringError::UnknownChannel { name: channel.to_owned(), channels: self.all() }
        })?;
        if let Some(first) = self.line_of(channel) {
            let (first, second) = (self.bus.line_name(first), self.bus.line_name(line));
            return Err(WiringError::SharedChannel { channel: channel.path(), first, second });
        }
        self.probes.push((line, channel));
        Ok(())
    }

    /// Maps the data bus to a vector: bits 0 to 7, or four bits to DB4 to DB7.
    fn map_vector(&mut self, vector: &str) -> Result<(), WiringError> {
        let has = |bit: usize| !self.called(&format!("{vector}[{bit}]")).is_empty();
        let (lines, first_bit) = match (has(0), has(7)) {
            (true, false) => (4..8, 0),
            (false, true) => (4..8, 4),
            _ => (0..8, 0),
        };
        lines.zip(first_bit..).try_for_each(|(n, bit)| self.map(&format!("DB{n}={vector}[{bit}]")))
    }

    fn tie(&mut self, pair: &str) -> Result<(), WiringError> {
        const EXPECTED: &str = "LINE=0 or LINE=1, such as RW=0";
        let (line, level) = split(pair, EXPECTED)?;
        let high = match level.to_lowercase().as_str() {
            "0" | "l" | "low" | "gnd" => false,
            "1" | "h" | "high" | "vcc" | "vdd" => true,
            _ => return Err(WiringError::Malformed { text: pair.to_owned(), expected: EXPECTED }),
        };
        let line = self.free_line(line)?;
        if line == Line::E {
            return Err(WiringError::TiedStrobe { line: self.bus.line_name(line) });
        }
        self.tied = self.tied | line;
        self.tied_high = self.tied_high.with(line, high);
        Ok(())
    }

    /// The channels that `name` may mean, by the strictest reading that finds any.
    fn called(&self, name: &str) -> Vec<&'a Channel> {
        let (lower, number) = (name.to_lowercase(), number_in(name));
        let tail = format!(".{lower}");
        let readings: [&dyn Fn(&Channel) -> bool; 4] = [
            &|channel| channel.path() == name,
            &|channel| channel.name() == name,
            &|channel| format!(".{}", channel.path().to_lowercase()).ends_with(&tail),
            &|channel| number.is_some() && channel.number() == number,
        ];
        let found = |reading: &&dyn Fn(&Channel) -> bool| {
            let found: Vec<_> = self.channels.iter().filter(|channel| reading(channel)).collect();
            (!found.is_empty()).then_some(found)
        };
        readings.iter().find_map(found).unwrap_or_default()
    }

    /// The one wire among `found`, if there is any.
    fn only(
        &self,
        line: Line,
        found: Vec<&'a Channel>,
    ) -> Result<Option<&'a Channel>, WiringError> {
        if found.iter().all(|channel| channel.wire == found[0].wire) {
            return Ok(found.first().copied());
        }
        let candidates = List::of_channels(self.channels, found);
        Err(WiringError::Ambiguous { line: self.bus.line_name(line), candidates })
    }

    fn line_of(&self, channel: &Channel) -> Option<Line> {
        self.probes.iter().find(|(_, used)| used.wire == channel.wire).map(|(line, _)| *line)
    }

    fn match_names(&mut self, trusts_numbers: bool) -> Result<(), WiringError> {
        let unused = self.channels.iter().filter(|channel| self.line_of(channel).is_none());
        let mut named: Vec<(Line, &Channel)> =
            unused.filter_map(|channel| Some((self.line_named(channel)?, channel))).collect();
        let trusted = if trusts_numbers { self.trusted_numbers(&named) } else { Lines::NONE };
        named.retain(|(line, channel)| channel.number().is_none() || trusted.contains(*line));
        let mut wanted = self.lines & !self.given();
        if self.request.interface == Some(Interface::FourBit) {
            wanted = wanted & !LOW_NIBBLE;
        }
        let mut by_number = Lines::NONE;
        for line in wanted.iter() {
            let mut found: Vec<_> =
                named.iter().filter(|(named, _)| *named == line).map(|(_, ch)| *ch).collect();
            // Beside a simulation's own `rst` or `data`, `lcd_rst` is the one meant.
            if found.iter().any(|channel| names_the_lcd(channel)) {
                found.retain(|channel| names_the_lcd(channel));
            }
            if let Some(channel) = self.only(line, found)? {
                by_number = by_number.with(line, channel.number().is_some());
                self.probes.push((line, channel));
            }
        }
        self.note_numbers(by_number);
        Ok(())
    }

    fn line_named(&self, channel: &Channel) -> Option<Line> {
        // Vivado puts the hierarchy into the name, but `R/W` is a name in itself.
        let leaf = || channel.name().rsplit_once('/').filter(|(scope, _)| scope.len() > 2);
        self.bus.line_named(channel.name()).or_else(|| self.bus.line_named(leaf()?.1))
    }

    /// The data lines for which `D4` may be read as DB4, though analyzers call any channel so.
    fn trusted_numbers(&self, named: &[(Line, &Channel)]) -> Lines {
        let is_data = |line: &Line| Lines::DATA.contains(*line);
        let numbered: Lines =
            named.iter().filter(|(_, ch)| ch.number().is_some()).map(|(line, _)| *line).collect();
        let named_otherwise = named.iter().any(|(line, ch)| is_data(line) && ch.number().is_none());
        let mapped_by_number =
            self.probes.iter().any(|(line, ch)| is_data(line) && ch.number().is_some());
        let low_used_for_control =
            self.probes.iter().any(|(_, ch)| matches!(ch.number(), Some(..8)));
        let spare_above = self.channels.iter().any(|channel| {
            channel.number().is_some_and(|number| number >= 8) && self.line_of(channel).is_none()
        });
        let has_whole_byte = (numbered | self.given()) & Lines::DATA == Lines::DATA;
        if named_otherwise || mapped_by_number {
            Lines::NONE
        } else if has_whole_byte {
            Lines::DATA
        } else if spare_above {
            Lines::NONE
        } else if low_used_for_control || !numbered.contains(Line::Db0) {
            // The first channels went to the control lines, and what is left of them is spare.
            Lines::HIGH_NIBBLE
        } else {
            Lines::DATA
        }
    }

    /// Says so where data lines were matched by number and the numbers look like the analyzer's.
    fn note_numbers(&mut self, by_number: Lines) {
        let numbered = self.channels.iter().filter(|channel| channel.number().is_some()).count();
        if !by_number.is_empty() && numbered > by_number.iter().count() {
            self.notes.push(format!(
                "{} are taken to be the channels of the same numbers; if they are not, say so \
                 with --map.",
                self.names(by_number)
            ));
        }
    }
}

fn names_the_lcd(channel: &Channel) -> bool {
    channel.name().to_lowercase().contains("lcd")
}

fn split<'a>(pair: &'a str, expected: &'static str) -> Result<(&'a str, &'a str), WiringError> {
    let halves = pair.split_once('=').map(|(line, value)| (line.trim(), value.trim()));
    halves
        .filter(|(line, value)| !line.is_empty() && !value.is_empty())
        .ok_or_else(|| WiringError::Malformed { text: pair.to_owned(), expected })
}
