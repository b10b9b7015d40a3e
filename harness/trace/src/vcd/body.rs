//! The time stamps and values of a dump.

use lcdproof_bus::{Decimal, Time};

use super::words::Words;
use crate::{
    Problem, Progress,
    dump::{Dump, Signals, Timescale, Values},
    error::{Fault, quote},
};

pub(super) struct Body {
    pub(super) words: Words,
    pub(super) signals: Signals,
    pub(super) timescale: Timescale,
    pub(super) progress: Progress,
}

#[inline]
fn is_logic(character: u8) -> bool {
    character | 1 == b'1'
        || matches!(character.to_ascii_lowercase(), b'-' | b'x' | b'z' | b'u' | b'w' | b'l' | b'h')
}

impl Dump for Body {
    fn signals(&self) -> &Signals {
        &self.signals
    }

    fn timescale(&self) -> Timescale {
        self.timescale
    }

    fn read(mut self, _: &[usize], values: &mut impl Values) -> Result<Time, Fault> {
        let timescale = self.timescale;
        let whole_tick = timescale.whole_picoseconds();
        // Values that come before any stamp belong to time zero.
        let mut now = None;
        let mut in_section = false;
        let mut vector = Vec::new();
        while let Some(word) = self.words.next()? {
            let (first, rest) = (word[0], &word[1..]);
            let problem = match first {
                b'#' => match (stamp(rest, whole_tick, timescale), now) {
                    (Ok(to), Some(from)) if to < from => Problem::TimeRunsBackwards { from, to },
                    (Ok(to), _) => {
                        if let Some(from) = now.replace(to).filter(|&from| from < to) {
                            values.settle(timescale.snap(from));
                            self.words.note_advance();
                        }
                        continue;
                    }
                    (Err(problem), _) => problem,
                },
                _ if is_logic(first) => match self.signals.find(rest) {
                    Some(signal) => {
                        values.set(signal, &[first]);
                        now = now.or(Some(Time::ZERO));
                        continue;
                    }
                    None if rest.is_empty() => {
                        values.set(self.signal()?, &[first]);
                        now = now.or(Some(Time::ZERO));
                        continue;
                    }
                    None => undeclared(rest),
                },
                b'b' | b'B' if rest.iter().all(|&bit| is_logic(bit)) => {
                    vector.clear();
                    vector.extend_from_slice(if rest.is_empty() { b"x" } else { rest });
                    values.set(self.signal()?, &vector);
                    now = now.or(Some(Time::ZERO));
                    continue;
                }
                b'r' | b'R' | b's' | b'S' => {
                    self.signal()?;
                    continue;
                }
                b'$' => {
                    match rest {
                        b"end" => in_section = false,
                        b"dumpvars" | b"dumpall" | b"dumpon" | b"dumpoff" => in_section = true,
                        _ => self.skip_section()?,
                    }
                    continue;
                }
                _ => Problem::Corrupt(format!("{} is neither a time nor a value", quote(word))),
            };
            return Err(self.fault(problem));
        }
        // Some writers never close their $dumpvars, so only one that time never left is cut short.
        if in_section && now.is_none_or(|now| now == Time::ZERO) {
            return Err(self.cut_short("among the starting values"));
        }
        let end = timescale.snap(now.ok_or(Problem::Empty)?);
        values.settle(end);
        self.note_cut_code();
        Ok(end)
    }
}

impl Body {
    /// A last word that makes no sense, and that has no line end, has lost its own end.
    #[cold]
    fn fault(&self, problem: Problem) -> Fault {
        match self.words.unended() {
            Some(word) if !word.contains(&0) => self.cut_short(&format!("inside {}", quote(word))),
            _ => self.words.fault(problem),
        }
    }

    /// What is left of a code that was cut can be the code of another variable.
    fn note_cut_code(&self) {
        let Some(word) = self.words.unended() else { return };
        let is_cut = |code| self.signals.find(code).is_some() && self.signals.has_longer_code(code);
        if is_cut(word) || is_logic(word[0]) && is_cut(&word[1..]) {
            self.progress.note(format!(
                "The dump ends in {} with no line end. If it is cut short there, its last change \
                 belongs to another variable.",
                quote(word)
            ));
        }
    }

    /// Reads the identifier code that follows a value.
    fn signal(&mut self) -> Result<usize, Fault> {
        let Some(code) = self.words.next()? else { return Err(self.cut_short("inside a value")) };
        let signal = self.signals.find(code).ok_or_else(|| undeclared(code));
        signal.map_err(|problem| self.fault(problem))
    }

    fn skip_section(&mut self) -> Result<(), Fault> {
        while let Some(word) = self.words.next()? {
            if word == b"$end" {
                return Ok(());
            }
        }
        Err(self.cut_short("before a section's $end"))
    }

    fn cut_short(&self, place: &str) -> Fault {
        self.words.fault(Problem::Truncated(format!("it ends {place}")))
    }
}

#[cold]
fn undeclared(code: &[u8]) -> Problem {
    Problem::Corrupt(format!("no variable has the code {}", quote(code)))
}

#[inline]
fn stamp(text: &[u8], whole_tick: Option<i64>, timescale: Timescale) -> Result<Time, Problem> {
    let plain = || whole_number(text)?.checked_mul(whole_tick?);
    plain().map_or_else(|| any_stamp(text, timescale), |picoseconds| Ok(Time::ps(picoseconds)))
}

/// Reads up to 18 digits, the first eight of them at once.
#[inline]
fn whole_number(text: &[u8]) -> Option<i64> {
    let (start, rest) = match text.split_first_chunk() {
        _ if text.is_empty() || text.len() > 18 => return None,
        Some((eight, rest)) => (eight_digits(*eight)?, rest),
        None => (0, text),
    };
    rest.iter().try_fold(start, |sum, byte| {
        byte.is_ascii_digit().then(|| sum * 10 + i64::from(byte - b'0'))
    })
}

#[inline]
fn eight_digits(text: [u8; 8]) -> Option<i64> {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let digits = u64::from_le_bytes(text) ^ (EACH * u64::from(b'0'));
    let all_under_ten = (digits | digits.wrapping_add(EACH * 6)) & (EACH * 0xF0) == 0;
    all_under_ten.then(|| {
        let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        i64::from(fours as u32) * 10_000 + (fours >> 32) as i64
    })
}

fn any_stamp(text: &[u8], timescale: Timescale) -> Result<Time, Problem> {
    let malformed = || Problem::Corrupt(format!("{} is not a time stamp", quote(text)));
    timescale.time_of(Decimal::parse(text).ok_or_else(malformed)?)
}
