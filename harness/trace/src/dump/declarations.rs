//! The scopes, variables and timescale of a dump.

use std::{collections::HashMap, ops::Range, sync::Arc};

use lcdproof_bus::{Decimal, SampleRate, Time};

use super::Dump;
use crate::{
    Channel, FormatOptions, OpenOptions, Problem, TimeUnit,
    error::printable,
    grid::Grid,
    limits,
    source::{Opened, Timing},
};

/// What a dump has declared so far.
#[derive(Default)]
pub(crate) struct Declarations {
    /// The unit of the time stamps, in picoseconds.
    pub(crate) tick: Option<Decimal>,
    pub(crate) signals: Signals,
    channels: Vec<Channel>,
    sample_rate: Option<SampleRate>,
    scopes: Vec<String>,
    /// The scopes joined, once a variable has needed them.
    scope_path: Option<Arc<str>>,
    name_bytes: usize,
    wide_vectors: usize,
}

/// How a dump's time stamps become times.
#[derive(Clone, Copy)]
pub(crate) struct Timescale {
    /// In picoseconds.
    tick: Decimal,
    grid: Option<Grid>,
    /// The dump or the user gave the unit.
    pub(super) is_known: bool,
}

impl Timescale {
    pub(crate) fn whole_picoseconds(self) -> Option<i64> {
        self.tick.scaled_exactly(0)?.try_into().ok()
    }

    /// The time of any stamp, fractional or in femtoseconds, to the nearest picosecond.
    pub(crate) fn time_of(self, ticks: Decimal) -> Result<Time, Problem> {
        let product = Decimal { digits: ticks.digits * self.tick.digits, ..ticks };
        let picoseconds = product.scaled(self.tick.exponent).and_then(|time| time.try_into().ok());
        picoseconds.map(Time::ps).ok_or_else(Problem::too_late)
    }

    /// Puts a rounded time back on its sample, if the dump states a sample rate.
    #[inline]
    pub(crate) fn snap(self, time: Time) -> Time {
        self.grid.map_or(time, |grid| grid.snap(time))
    }
}

/// The variables, by identifier code. Each owns a run of wires, its rightmost bit first.
#[derive(Default)]
pub(crate) struct Signals {
    /// Signal numbers for the codes of one or two characters, which is nearly all of them.
    short: Vec<Option<u32>>,
    long: HashMap<Box<[u8]>, u32>,
    /// Each signal's wires. A signal that is not logic has none.
    pub(crate) wires: Vec<Range<usize>>,
}

impl Signals {
    pub(crate) fn len(&self) -> usize {
        self.wires.len()
    }

    #[inline]
    fn short_index(code: &[u8]) -> Option<usize> {
        match *code {
            [only] => Some(only.into()),
            [first, second] => Some(usize::from(second) << 8 | usize::from(first)),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn find(&self, code: &[u8]) -> Option<usize> {
        let signal = match Self::short_index(code) {
            Some(index) => *self.short.get(index)?,
            None => self.find_long(code),
        };
        signal.map(|signal| signal as usize)
    }

    /// Out of line, so that the hashing does not keep [`Self::find`] from being inlined.
    #[inline(never)]
    fn find_long(&self, code: &[u8]) -> Option<u32> {
        self.long.get(code).copied()
    }

    /// Whether `start` is the start of a longer code.
    pub(crate) fn has_longer_code(&self, start: &[u8]) -> bool {
        let with_one_more = |last| self.find(&[start, &[last]].concat()).is_some();
        (b'!'..=b'~').any(with_one_more)
            || self.long.keys().any(|code| code.len() > start.len() && code.starts_with(start))
    }

    /// The signal that owns `wire`, and which of its bits that is.
    pub(crate) fn locate(&self, wire: usize) -> (usize, usize) {
        let signal = self.wires.partition_point(|wires| wires.end <= wire);
        (signal, wire - self.wires[signal].start)
    }

    /// The wires of the signal with this code, which is made if it is new.
    fn declare(&mut self, code: &[u8], width: usize) -> Range<usize> {
        if let Some(known) = self.find(code) {
            return self.wires[known].clone();
        }
        let signal = self.wires.len() as u32;
        if let Some(index) = Self::short_index(code) {
            self.short.resize(self.short.len().max(index + 1), None);
            self.short[index] = Some(signal);
        } else {
            self.long.insert(code.into(), signal);
        }
        let first = self.wires.last().map_or(0, |wires| wires.end);
        self.wires.push(first..first + width);
        first..first + width
    }
}

impl Declarations {
    pub(crate) fn too_long() -> Problem {
        Problem::over_limit(limits::VCD_HEADER_BYTES, "bytes of declarations")
    }

    pub(crate) fn enter_scope(&mut self, name: &[u8]) -> Result<(), Problem> {
        if self.scopes.len() == limits::SCOPE_DEPTH {
            return Err(Problem::over_limit(limits::SCOPE_DEPTH, "nested scopes"));
        }
        self.scopes.push(printable(name));
        self.scope_path = None;
        Ok(())
    }

    pub(crate) fn leave_scope(&mut self) {
        self.scopes.pop();
        self.scope_path = None;
    }

    /// Looks for the rate in sigrok's `Acquisition with 7/8 channels at 8 MHz`.
    pub(crate) fn comment(&mut self, text: &str) {
        let words: Vec<_> = text.split_whitespace().collect();
        let stated = words.windows(4).find_map(|words| match words {
            ["channels" | "probes", "at", number, unit] => format!("{number}{unit}").parse().ok(),
            _ => None,
        });
        self.sample_rate = self.sample_rate.or(stated);
    }

    /// A variable that is not logic has no `width`. Variables that share a `code` are one signal.
    pub(crate) fn variable(
        &mut self,
        code: &[u8],
        width: usize,
        name: &[u8],
    ) -> Result<(), Problem> {
        self.wide_vectors += usize::from(width > limits::VECTOR_BITS);
        let wires = self.signals.declare(code, if width > limits::VECTOR_BITS { 0 } else { width });
        if self.signals.len().max(self.channels.len() + wires.len()) > limits::VCD_CHANNELS {
            return Err(Problem::over_limit(limits::VCD_CHANNELS, "channels"));
        }
        if self.scope_path.is_none() && !self.scopes.is_empty() {
            self.scope_path = Some(self.scopes.join(".").into());
        }
        let reference = printable(name).replace(" [", "[");
        let reference = reference.trim_start_matches('\\');
        let scope_bytes = self.scope_path.as_ref().map_or(0, |path| path.len());
        self.name_bytes += (scope_bytes + reference.len()) * wires.len().max(1);
        if self.name_bytes > limits::VCD_HEADER_BYTES {
            return Err(Self::too_long());
        }
        for (name, wire) in bit_names(reference, wires.len()).zip(wires) {
            self.channels.push(Channel { name, scope: self.scope_path.clone(), wire });
        }
        Ok(())
    }

    /// The capture that these declarations and the `body` after them make.
    pub(crate) fn open<D: Dump + 'static>(
        self,
        name: &'static str,
        options: &OpenOptions,
        format: &FormatOptions,
        body: impl FnOnce(Signals, Timescale) -> D,
    ) -> Result<Opened, Problem> {
        if self.channels.is_empty() {
            return Err(Problem::NoLogicChannels);
        }
        let mut notes = Vec::new();
        let given = format.time_unit.and_then(TimeUnit::power);
        let tick = given.map(|exponent| Decimal { digits: 1, exponent }).or(self.tick);
        if tick.is_none() {
            let note = "The dump states no timescale: 1 ns is assumed. --time-unit sets another.";
            notes.push(note.into());
        } else if given.is_some() && self.tick.is_some() {
            notes.push("--time-unit replaces the timescale that the dump states.".into());
        }
        if self.wide_vectors > 0 {
            let (count, limit) = (self.wide_vectors, limits::VECTOR_BITS);
            notes.push(format!("Vectors of over {limit} bits are left out: {count} here."));
        }
        let mut timescale = Timescale {
            tick: tick.unwrap_or(Decimal { digits: 1, exponent: 3 }),
            grid: None,
            is_known: tick.is_some(),
        };
        let step = Time::ps(timescale.whole_picoseconds().unwrap_or(1));
        let rate_to_snap =
            self.sample_rate.filter(|&rate| options.sample_rate.is_none_or(|own| own == rate));
        timescale.grid = rate_to_snap.and_then(|rate| Grid::new(rate, Time::ZERO, step));
        let timing = self.sample_rate.map_or(Timing::Exact { step }, Timing::Sampled);
        let source = Box::new(body(self.signals, timescale));
        Ok(Opened { format: name, channels: self.channels, timing, notes, source })
    }
}

/// The names of a variable's bits, rightmost first: `data[7:4]` gives `data[4]` to `data[7]`.
fn bit_names(reference: &str, width: usize) -> impl Iterator<Item = String> {
    let ranged = || {
        let (base, range) = reference.strip_suffix(']')?.rsplit_once('[')?;
        let (left, right) = range.split_once(':')?;
        let (left, right): (i32, i32) = (left.trim().parse().ok()?, right.trim().parse().ok()?);
        Some((base, i64::from(right), if left < right { -1 } else { 1 }))
    };
    let range = ranged().or((width > 1).then_some((reference, 0, 1)));
    (0..width as i64).map(move |offset| match range {
        Some((base, right, step)) if width > 1 || right != 0 => {
            format!("{base}[{}]", right + step * offset)
        }
        Some((base, ..)) => base.to_owned(),
        None => reference.to_owned(),
    })
}
