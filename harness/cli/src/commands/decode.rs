//! `lcdproof decode`.

use std::io::{self, IsTerminal};

use lcdproof_check::Decoded;
use lcdproof_record::{FORMAT, Nanoseconds};
use serde_json::json;

use crate::{
    exit::{Error, Exit},
    output::Output,
    trace_input::{Opening, Read, Reading, TraceArgs},
};

/// Print a trace's transfers as named instructions, with their times
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lcdproof decode capture.sr
  lcdproof decode capture.vcd --module cfag240128d")]
pub(crate) struct Args {
    #[command(flatten)]
    input: TraceArgs,
}

pub(crate) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let named = args.input.wired.named_module()?;
    args.input.wired.guard(None).check()?;
    let wired = args.input.open(Opening { profile: named.as_ref(), ..Opening::default() })?;
    let (has_two_chips, detected) = (wired.profile.enables().len() > 1, wired.detected.clone());
    detected.iter().for_each(|detected| output.text(detected));
    // A trace may be too long to hold, so even its JSON goes out a transfer at a time.
    let mut has_begun = false;
    let reading = Reading { fills_terminal: io::stdout().is_terminal(), recorder: None };
    let read = args.input.read(wired, reading, &mut |decoded| {
        if !output.is_json() {
            return print_line(&decoded, has_two_chips, output);
        }
        let Decoded { at, chip, transfer, instruction } = decoded;
        let (access, instruction) = (transfer.access.to_string(), instruction.to_string());
        let entry = json!({ "at_ns": Nanoseconds(at), "chip": chip + 1, "access": access, "byte": transfer.byte, "instruction": instruction });
        match std::mem::replace(&mut has_begun, true) {
            false => output.raw(format_args!("{{\"format\":{FORMAT},\"transfers\":[\n{entry}")),
            true => output.raw(format_args!(",\n{entry}")),
        }
    });
    let notes = read.and_then(notes);
    match &notes {
        Ok(notes) if has_begun => {
            let (detected, notes) = (json!(detected), json!(notes));
            output.raw(format_args!("\n],\"detected\":{detected},\"notes\":{notes}}}\n"))
        }
        Err(error) if has_begun => {
            output.raw(format_args!("\n],\"error\":{}}}\n", json!(error.message)))
        }
        Ok(notes) => notes.iter().for_each(|note| output.text(format_args!("note: {note}"))),
        Err(_) => {}
    }
    notes.map(|_| Exit::Pass)
}

/// What was assumed, and any mistake that garbles the transfers. It is an error if there are none.
fn notes(read: Read) -> Result<Vec<String>, Error> {
    let mut findings = read.checked.findings();
    read.diagnosis.explain(&read.checked, &mut findings);
    let garbling = findings.causes.iter().filter(|cause| cause.fails);
    let causes: Vec<String> =
        garbling.map(|cause| format!("{} {}", cause.text, cause.fix)).collect();
    match read.no_transfers {
        Some(error) => Err(Error::input([vec![error.message], causes].concat().join("\n"))),
        None => Ok([causes, read.notes, findings.notes].concat()),
    }
}

fn print_line(decoded: &Decoded, has_two_chips: bool, output: &mut Output) {
    let Decoded { at, chip, transfer, instruction } = decoded;
    let chip = if has_two_chips { ["  E1", "  E2"][*chip] } else { "" };
    output.raw(format_args!(
        "{:>14.3} us{chip}  {:7}  {:02X}  {instruction}\n",
        at.as_ns() / 1e3,
        transfer.access,
        transfer.byte
    ));
}
