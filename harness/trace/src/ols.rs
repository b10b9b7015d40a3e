//! The data files of the Open Bench Logic Sniffer's client, which sigrok also writes.
//!
//! Lines such as `;Rate: 1000000` come first. Each line after them is a sample in hexadecimal and
//! its number, as in `0000001f@250`.

use std::{
    collections::HashMap,
    io::{BufRead, BufReader, Read},
};

use lcdproof_bus::{SampleRate, Time};

use crate::{
    Channel, OpenOptions, Place, Problem,
    error::{Fault, quote},
    grid::Clock,
    input::{Reader, UnixLines},
    limits,
    samples::{end_of, rate_or_stand_in},
    source::{Opened, Source, State, States, Tap},
};

const MOST_CHANNELS: usize = 32;
const KEYS: [&str; 5] = ["Size", "Rate", "Channels", "EnabledChannels", "AbsoluteLength"];

struct Samples {
    lines: Lines,
    rate: SampleRate,
    /// How many lines of samples the file says it has.
    stated_lines: u64,
    /// How many samples long the file says the capture is.
    stated_length: u64,
}

/// A table can have comments that start with a semicolon too, but no such sample after them.
pub(crate) fn recognises(head: &[u8]) -> bool {
    let lines = head.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    let mut lines = lines.filter(|line| !line.is_empty());
    match lines.clone().find(|line| line[0] != b';') {
        Some(line) => sample(line).is_some(),
        None => lines.any(|line| line.starts_with(b";Rate:") || line.starts_with(b";Size:")),
    }
}

pub(crate) fn open(reader: Reader, options: &OpenOptions) -> Result<Opened, Fault> {
    let reader = BufReader::new(UnixLines::new(reader));
    let mut lines = Lines { reader, text: Vec::new(), number: 0, standstill: 0 };
    let mut settings = HashMap::new();
    while lines.advance()? && lines.is_comment() {
        let text = String::from_utf8_lossy(lines.text.trim_ascii());
        let Some((key, value)) = text.trim_start_matches(';').split_once(':') else { continue };
        if let Some(key) = KEYS.into_iter().find(|known| key.trim().eq_ignore_ascii_case(known)) {
            let malformed = |_| lines.fault(Problem::Corrupt(format!("`{key}` is not a number")));
            settings.insert(key, value.trim().parse::<i64>().map_err(malformed)?);
        }
    }
    // A negative number stands for "all" or "not known".
    let count = |key| settings.get(key).and_then(|&number| u64::try_from(number).ok());
    let enabled = settings.get("EnabledChannels").copied().unwrap_or(-1);
    let channels: Vec<_> = (0..MOST_CHANNELS)
        .filter(|bit| enabled >> bit & 1 == 1)
        .take(count("Channels").map_or(MOST_CHANNELS, |count| count as usize))
        .map(|bit| Channel::new(format!("Channel {bit}"), bit))
        .collect();
    if channels.is_empty() {
        return Err(Problem::NoLogicChannels.into());
    }
    let stated = count("Rate").and_then(SampleRate::from_hz);
    let samples = Samples {
        lines,
        rate: rate_or_stand_in(options.sample_rate.or(stated)),
        stated_lines: count("Size").unwrap_or(0),
        stated_length: count("AbsoluteLength").unwrap_or(0),
    };
    Ok(Opened::sampled("OLS", channels, stated, samples))
}

/// A line's levels and its sample's number.
fn sample(line: &[u8]) -> Option<(u64, u64)> {
    let (levels, number) = str::from_utf8(line.trim_ascii()).ok()?.split_once('@')?;
    Some((u64::from_str_radix(levels, 16).ok()?, number.parse().ok()?))
}

impl Source for Samples {
    fn play(mut self: Box<Self>, taps: &[Tap], out: &mut States) -> Result<Time, Fault> {
        let (lines, clock) = (&mut self.lines, Clock::new(self.rate));
        let (mut count, mut last) = (0, None);
        // The header's reader has stopped on the first sample.
        while !lines.text.is_empty() {
            if !lines.is_comment() {
                let (levels, number) = sample(&lines.text).ok_or_else(|| lines.not_a_sample())?;
                let at = clock.time_of(number);
                match last.replace(number) {
                    Some(before) if number < before => {
                        let from = clock.time_of(before);
                        return Err(lines.fault(Problem::TimeRunsBackwards { from, to: at }));
                    }
                    Some(before) if number == before => {}
                    _ => lines.standstill = 0,
                }
                out.push(State { at, high: Tap::route(taps, levels), undefined: 0 });
                count += 1;
            }
            lines.advance()?;
        }
        if count < self.stated_lines {
            let cause = format!("it has {count} of its {} samples", self.stated_lines);
            return Err(Problem::Truncated(cause).into());
        }
        let length = last.ok_or(Problem::Empty)?.saturating_add(1).max(self.stated_length);
        Ok(end_of(length, self.rate)?)
    }
}

struct Lines {
    reader: BufReader<UnixLines<Reader>>,
    /// The present line with its end. Empty once the file is over.
    text: Vec<u8>,
    number: u64,
    /// Bytes since time last moved on.
    standstill: u64,
}

impl Lines {
    /// Goes to the next line. False at the end of the file.
    fn advance(&mut self) -> Result<bool, Fault> {
        self.text.clear();
        self.number += 1;
        let mut line = self.reader.by_ref().take(limits::LINE_BYTES as u64);
        let bytes = line.read_until(b'\n', &mut self.text).map_err(|e| self.fault(e.into()))?;
        if bytes == limits::LINE_BYTES {
            return Err(self.fault(Problem::over_limit(limits::LINE_BYTES, "bytes in a line")));
        }
        self.standstill += bytes as u64;
        Problem::check_standstill(self.standstill).map_err(|problem| self.fault(problem))?;
        Ok(bytes > 0)
    }

    fn is_comment(&self) -> bool {
        matches!(self.text.trim_ascii(), [] | [b';', ..])
    }

    fn not_a_sample(&self) -> Fault {
        let text = quote(self.text.trim_ascii());
        self.fault(Problem::Corrupt(format!("{text} is not a sample such as `1f@250`")))
    }

    /// A last line that makes no sense, and that has no line end, has lost its own end.
    fn fault(&self, problem: Problem) -> Fault {
        let problem = match self.reader.get_ref().ended_in_line {
            true => Problem::Truncated(format!("it ends inside {}", quote(self.text.trim_ascii()))),
            false => problem,
        };
        problem.at(Place::Line(self.number))
    }
}
