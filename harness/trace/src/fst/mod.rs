//! GTKWave's Fast Signal Trace, which Icarus Verilog, Verilator, GHDL and NVC write.
//!
//! The `fst-reader` crate decodes it one block at a time, and only the signals that are asked for.
//! That crate trusts its input. So [`blocks`] first checks every length that it would allocate or
//! seek by, and [`panics`] turns its assertions into errors.

mod blocks;
mod panics;

use std::{
    fs::File,
    io::{BufReader, Seek},
};

use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, FstVarType,
    ReadSignalsError, ReaderError,
};
use lcdproof_bus::{Decimal, Time};

use crate::{
    FormatOptions, OpenOptions, Problem, Progress,
    dump::{Declarations, Dump, Signals, Timescale, Values},
    error::{Fault, printable},
    input::Counted,
    source::Opened,
};
pub(crate) use blocks::recognises;

type Reader = FstReader<BufReader<Box<Counted<File>>>>;

struct Body {
    reader: Reader,
    /// Numbered as their handles are.
    signals: Signals,
    timescale: Timescale,
    progress: Progress,
}

pub(crate) fn open(
    file: File,
    options: &OpenOptions,
    format: &FormatOptions,
    progress: &Progress,
) -> Result<Opened, Fault> {
    let mut file = blocks::unwrapped(file)?;
    let signal_count = blocks::check(&file)?;
    file.rewind()?;
    let size = file.metadata()?.len();
    let input = BufReader::new(progress.counting(file));
    let mut reader = panics::catch(|| FstReader::open(input))?.map_err(damaged)?;

    let exponent = i32::from(reader.get_header().timescale_exponent) + 12;
    if !(-9..=14).contains(&exponent) {
        return Err(Problem::Corrupt("its timescale is out of range".into()).into());
    }
    let mut declared = Declarations::default();
    declared.tick = Some(Decimal { digits: 1, exponent });
    let mut outcome = Ok(());
    let each_entry = |entry| {
        if outcome.is_ok() {
            outcome = declare(&mut declared, entry);
        }
    };
    panics::catch(|| reader.read_hierarchy(each_entry))?.map_err(damaged)?;
    outcome?;
    if declared.signals.len() as u64 != signal_count {
        return Err(Problem::Corrupt("its variables do not match its signals".into()).into());
    }
    progress.restart(size);
    let body = |signals, timescale| Body { reader, signals, timescale, progress: progress.clone() };
    Ok(declared.open("FST", options, format, body)?)
}

fn declare(declared: &mut Declarations, entry: FstHierarchyEntry) -> Result<(), Problem> {
    use FstVarType::{Event, GenericString, Port};
    match entry {
        FstHierarchyEntry::Scope { name, .. } => declared.enter_scope(name.as_bytes())?,
        FstHierarchyEntry::UpScope => declared.leave_scope(),
        FstHierarchyEntry::Comment { string } => declared.comment(&string),
        FstHierarchyEntry::Var { tpe, name, length, handle, .. } => {
            if handle.get_index() > declared.signals.len() {
                return Err(Problem::Corrupt("a variable is an alias of no signal".into()));
            }
            let is_logic = !tpe.is_real() && !matches!(tpe, Event | GenericString | Port);
            let width = if is_logic { length as usize } else { 0 };
            declared.variable(&handle.get_index().to_le_bytes(), width, name.as_bytes())?;
        }
        _ => {}
    }
    Ok(())
}

fn damaged(error: ReaderError) -> Problem {
    match error {
        ReaderError::Io(error) => error.into(),
        other => Problem::Corrupt(printable(other.to_string().as_bytes())),
    }
}

impl Dump for Body {
    fn signals(&self) -> &Signals {
        &self.signals
    }

    fn timescale(&self) -> Timescale {
        self.timescale
    }

    fn read(mut self, wanted: &[usize], values: &mut impl Values) -> Result<Time, Fault> {
        let timescale = self.timescale;
        let time_of = |ticks: u64| {
            let time = timescale.time_of(Decimal { digits: ticks.into(), exponent: 0 })?;
            Ok::<_, Problem>(timescale.snap(time))
        };
        let header = self.reader.get_header();
        let mut now = None;
        let each_change = |ticks: u64, handle: FstSignalHandle, value: FstSignalValue| {
            if let Some(before) = now.replace(ticks).filter(|&before| before != ticks) {
                let from = time_of(before)?;
                if ticks < before {
                    return Err(Problem::TimeRunsBackwards { from, to: time_of(ticks)? });
                }
                // A block is read at once, so the file's reader would notice a cancelling late.
                self.progress.count(0)?;
                panics::let_through(|| values.settle(from));
            }
            if let FstSignalValue::String(bits @ [_, ..]) = value {
                values.set(handle.get_index(), bits);
            }
            Ok(())
        };
        let handles = wanted.iter().copied().map(FstSignalHandle::from_index).collect();
        let filter = FstFilter::new(0, u64::MAX, handles);
        match panics::catch(|| self.reader.read_signals(&filter, each_change))? {
            Ok(()) => {}
            Err(ReadSignalsError::ReadError(error)) => return Err(damaged(error).into()),
            Err(ReadSignalsError::CallbackError(problem)) => return Err(problem.into()),
        }
        let last = now.ok_or(Problem::Empty)?;
        values.settle(time_of(last)?);
        Ok(time_of(last.max(header.end_time))?)
    }
}
