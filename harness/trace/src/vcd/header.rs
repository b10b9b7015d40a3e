//! The declarations of a dump.

use lcdproof_bus::Decimal;

use super::words::Words;
use crate::{
    Problem,
    dump::Declarations,
    error::{Fault, printable, quote},
    limits,
};

pub(super) fn read(words: &mut Words) -> Result<Declarations, Fault> {
    let mut declared = Declarations::default();
    let mut started = false;
    loop {
        let keyword = header_word(words)?;
        if !keyword.starts_with(b"$") {
            if started {
                let cause = format!("{} stands where a declaration should", quote(&keyword));
                return Err(words.fault(Problem::Corrupt(cause)));
            }
            continue;
        }
        started = true;
        let arguments = arguments(words)?;
        if keyword == b"$enddefinitions" {
            return Ok(declared);
        }
        declare(&mut declared, &keyword, &arguments).map_err(|problem| words.fault(problem))?;
    }
}

fn header_word(words: &mut Words) -> Result<Vec<u8>, Fault> {
    if words.offset() > limits::VCD_HEADER_BYTES as u64 {
        return Err(words.fault(Declarations::too_long()));
    }
    let word = words.next()?.map(<[u8]>::to_vec);
    word.ok_or_else(|| words.fault(Problem::Truncated("it ends before $enddefinitions".into())))
}

/// The words up to `$end`. Only a comment has many, and its start is all that matters.
fn arguments(words: &mut Words) -> Result<Vec<Vec<u8>>, Fault> {
    const KEPT: usize = 64;
    let mut arguments = Vec::new();
    loop {
        match header_word(words)? {
            word if word == b"$end" => return Ok(arguments),
            word if arguments.len() < KEPT => arguments.push(word),
            _ => {}
        }
    }
}

fn declare(
    declared: &mut Declarations,
    keyword: &[u8],
    arguments: &[Vec<u8>],
) -> Result<(), Problem> {
    match keyword {
        b"$var" => variable(declared, arguments)?,
        b"$scope" => declared.enter_scope(&arguments.get(1..).unwrap_or_default().join(&b' '))?,
        b"$upscope" => declared.leave_scope(),
        b"$timescale" => {
            let text = arguments.concat();
            declared.tick = Some(timescale(&text).ok_or_else(|| {
                Problem::Corrupt(format!("{} is not a timescale such as 1 ns", quote(&text)))
            })?);
        }
        b"$comment" => declared.comment(&printable(&arguments.join(&b' '))),
        _ => {}
    }
    Ok(())
}

fn variable(declared: &mut Declarations, arguments: &[Vec<u8>]) -> Result<(), Problem> {
    let malformed =
        || Problem::Corrupt(format!("{} is not a variable", quote(&arguments.join(&b' '))));
    let [kind, width, code, _, ..] = arguments else { return Err(malformed()) };
    let is_logic = ![&b"real"[..], b"shortreal", b"string", b"event", b"port"]
        .iter()
        .any(|other| kind.starts_with(other));
    let width = str::from_utf8(width).ok().and_then(|width| width.parse::<usize>().ok());
    let width = if is_logic { width.ok_or_else(malformed)? } else { 0 };
    declared.variable(code, width, &arguments[3..].join(&b' '))
}

/// In picoseconds.
fn timescale(text: &[u8]) -> Option<Decimal> {
    let (number, power) = crate::options::split_time(str::from_utf8(text).ok()?)?;
    (1..=1_000_000_000).contains(&number.digits).then_some(number.shifted(power))
}
