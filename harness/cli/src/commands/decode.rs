//! `lcdproof decode`.

use std::io::{self, IsTerminal};

use lcdproof_check::Decoded;
use lcdproof_record::{FORMAT, Nanoseconds};
use serde_json::json;

use crate::{
    exit::{Error, Exit},
    output::Output,
    trace_input::{Reading, TraceArgs},
};

/// Print a trace's transfers as named instructions, with their times
#[derive(clap::Args)]
#[command(after_help = "Example:
  lcdproof decode capture.vcd --module cfag240128d")]
pub(crate) struct Args {
    #[command(flatten)]
    input: TraceArgs,
}

pub(crate) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let profile = lcdproof_modules::find(args.input.module())?;
    args.input.guard(None).check()?;
    let has_two_chips = profile.enables().len() > 1;
    // A trace may be too long to hold, so even its JSON goes out a transfer at a time.
    let mut has_begun = false;
    let reading = Reading { fills_terminal: io::stdout().is_terminal(), ..Reading::default() };
    let read = args.input.read(&profile, reading, &mut |decoded| {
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
    let notes = read.map(|read| [read.notes, read.checked.findings().notes].concat());
    match &notes {
        Ok(notes) if has_begun => output.raw(format_args!("\n],\"notes\":{}}}\n", json!(notes))),
        Err(error) if has_begun => {
            output.raw(format_args!("\n],\"error\":{}}}\n", json!(error.message)))
        }
        Ok(notes) => notes.iter().for_each(|note| output.text(format_args!("note: {note}"))),
        Err(_) => {}
    }
    notes.map(|_| Exit::Pass)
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
