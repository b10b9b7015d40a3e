//! `lcdproof convert`.

use std::path::{Path, PathBuf};

use lcdproof_bus::{SampleRate, Time};
use lcdproof_record::FORMAT;
use serde_json::json;

use crate::{
    exit::{Error, Exit},
    output::Output,
    trace_input::{Opening, WiredArgs},
    trace_output::{self, Format},
};

/// Save a trace as VCD or as a sigrok session, with its lines named, for PulseView or GTKWave
#[derive(clap::Args)]
#[command(after_help = "Example:
  lcdproof convert digital.csv --to bus.sr --module gdm16032b --map SCLK=0,SID=1")]
pub(crate) struct Args {
    /// The file to write, as .vcd or .sr
    #[arg(long, value_name = "FILE")]
    to: PathBuf,
    #[command(flatten)]
    input: WiredArgs,
}

pub(crate) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let path = args.to.as_path();
    let is_session = is_session(path)?;
    let named = args.input.named_module()?;
    args.input.guard(None).outputs("--to", [path]).check()?;
    let wired = args.input.open(Opening { profile: named.as_ref(), ..Opening::default() })?;
    let detected = wired.detected.clone();
    let step = wired.capture().exact_step().unwrap_or(Time::ps(1));
    let format = match wired.capture().sample_rate() {
        rate if is_session => Format::Session(rate.unwrap_or_else(|| rate_for(step))),
        Some(rate) => Format::SampledDump(rate),
        None => Format::ExactDump(step),
    };
    let lines = (wired.wiring.bus(), wired.wiring.probed() | wired.wiring.tied());
    let notes = trace_output::save(path, format, lines, |sink| wired.play(true, sink))?;
    detected.iter().for_each(|detected| output.text(detected));
    notes.iter().for_each(|note| output.text(format_args!("note: {note}")));
    output.text(format_args!("wrote {}", path.display()));
    let file = path.display().to_string();
    output.json(&json!({ "format": FORMAT, "file": file, "detected": detected, "notes": notes }));
    Ok(Exit::Pass)
}

fn is_session(path: &Path) -> Result<bool, Error> {
    match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "sr" => Ok(true),
        Some(extension) if extension == "vcd" => Ok(false),
        _ => Err(Error::input(format!("{}: --to writes .vcd or .sr", path.display()))),
    }
}

/// One sample for each step of an exact trace, but no more than one a nanosecond.
fn rate_for(step: Time) -> SampleRate {
    let hz = Time::ms(1000).as_ps() / step.clamp(Time::ns(1), Time::ms(1000)).as_ps();
    SampleRate::from_hz(hz as u64).expect("between 1 Hz and 1 GHz")
}
