//! Value change dumps (IEEE 1364), as simulators and analyzers really write them.

mod body;
mod header;
mod words;

use crate::{FormatOptions, OpenOptions, Progress, error::Fault, input::Reader, source::Opened};
use body::Body;
use words::Words;

pub(crate) fn recognises(head: &[u8]) -> bool {
    const OPENERS: [&[u8]; 7] =
        [b"$date", b"$version", b"$timescale", b"$comment", b"$scope", b"$var", b"$attrbegin"];
    // sigrok-cli can put a line of its own before the dump.
    let mut lines = head.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with(b"META "));
    first.is_some_and(|line| OPENERS.iter().any(|opener| line.starts_with(opener)))
}

pub(crate) fn open(
    reader: Reader,
    options: &OpenOptions,
    format: &FormatOptions,
    progress: &Progress,
) -> Result<Opened, Fault> {
    let mut words = Words::new(reader);
    let declarations = header::read(&mut words)?;
    let body = |signals, timescale| Body { words, signals, timescale, progress: progress.clone() };
    Ok(declarations.open("VCD", options, format, body)?)
}
