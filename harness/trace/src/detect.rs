//! Finds a capture's format from its content.

use std::{fs::File, path::Path};

use crate::{
    FormatOptions, OpenOptions, Problem, Progress, archive,
    error::Fault,
    fst,
    input::{Input, Reader, spool},
    ols, saleae, samples,
    source::Opened,
    table, vcd,
};

pub(crate) const LOGIC_2_EXPORT: &str =
    "in Logic 2, choose File > Export Raw Data, with the digital channels as CSV or binary";
pub(crate) const SAVE_AS_CSV: &str = "save the sheet as CSV";
const ZIP: &[u8] = b"PK\x03\x04";
/// Enough of a file to know a binary format by.
const HEAD_BYTES: usize = 64;

pub(crate) fn closed_format(name: &str, advice: &'static str) -> Problem {
    Problem::Unsupported { what: format!("this is {name}, which lcdproof cannot read"), advice }
}

pub(crate) fn open_path(
    path: &Path,
    options: &OpenOptions,
    format: &FormatOptions,
    progress: &Progress,
) -> Result<Opened, Fault> {
    if path.is_dir() {
        return saleae::open(path, options, progress);
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    progress.restart(metadata.len());
    let mut input = Input::new(progress.counting(file.try_clone()?));
    if options.raw.is_none() && metadata.is_file() {
        match input.peek(HEAD_BYTES)? {
            head if head.starts_with(ZIP) => return archive::open(file, options, progress),
            head if fst::recognises(head) => return fst::open(file, options, format, progress),
            _ => {}
        }
    }
    open_input(input, options, format, progress)
}

pub(crate) fn open_stream(
    reader: Reader,
    options: &OpenOptions,
    format: &FormatOptions,
    progress: &Progress,
) -> Result<Opened, Fault> {
    open_input(Input::new(progress.counting(reader)), options, format, progress)
}

fn open_input(
    input: Input,
    options: &OpenOptions,
    format: &FormatOptions,
    progress: &Progress,
) -> Result<Opened, Fault> {
    if let Some(layout) = &options.raw {
        return samples::open(input, layout, options);
    }
    let mut input = input.unzipped()?;
    let head = input.peek(HEAD_BYTES)?;
    // These two list their contents at their end, so a pipe has to be stored first.
    if head.starts_with(ZIP) {
        return archive::open(spool(input.into_reader())?, options, progress);
    }
    if fst::recognises(head) {
        return fst::open(spool(input.into_reader())?, options, format, progress);
    }
    if let Some(problem) = known_but_unreadable(head) {
        return Err(problem.into());
    }
    let mut input = input.decoded()?;
    match input.peek(4096)? {
        head if head.len() < 4096 && head.trim_ascii().is_empty() => Err(Problem::Empty.into()),
        head if vcd::recognises(head) => vcd::open(input.into_reader(), options, format, progress),
        head if ols::recognises(head) => ols::open(input.into_reader(), options),
        _ => table::open(input, options, format, progress),
    }
}

fn known_but_unreadable(head: &[u8]) -> Option<Problem> {
    let holds = |text: &[u8]| head.windows(text.len()).any(|window| window == text);
    let (name, advice) = match head {
        [0x7F, ..] if holds(b"Data save") => (
            "a Logic 1 session (.logicdata)",
            "in Logic 1, choose Options > Export Data, as CSV or VCD",
        ),
        _ if head.starts_with(saleae::MAGIC) => {
            ("one channel of a Logic 2 binary export", "give the folder that holds all of them")
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => ("a workbook", SAVE_AS_CSV),
        _ if head.starts_with(b"GHDLwave") => ("a GHW dump", "run GHDL with --vcd"),
        [0xFD, b'7', b'z', b'X', b'Z', ..]
        | [0x28, 0xB5, 0x2F, 0xFD, ..]
        | [b'7', b'z', 0xBC, 0xAF, ..]
        | [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            ("a file compressed by something other than gzip", "unpack it, or pipe it in as `-`")
        }
        _ => return None,
    };
    Some(closed_format(name, advice))
}
