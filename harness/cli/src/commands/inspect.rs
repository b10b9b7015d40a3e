//! `lcdproof inspect`.

use lcdproof_record::{FORMAT, Nanoseconds, counted};
use serde_json::json;

use crate::{
    exit::{Error, Exit},
    output::Output,
    trace_input::SourceArgs,
};

/// Show a capture's channels, sample rate, length and edge counts
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lcdproof inspect capture.sr
  lcdproof inspect scope.csv --threshold 2.5V
  lcdproof inspect --analyzer fx2lafw --sample-rate 12MHz --duration 1s")]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
}

pub(crate) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    args.source.guard(None).check()?;
    let input = args.source.open(None, None, &|_| Ok(()))?;
    let capture = &input.capture;
    let (format, rate, channels) =
        (capture.format(), capture.sample_rate(), capture.channels().to_vec());
    let timing = match (rate, capture.exact_step()) {
        (Some(rate), _) => format!("sampled at {rate}"),
        (None, Some(step)) => format!("exact times in steps of {step}"),
        (None, None) => "sampled at an unknown rate".into(),
    };
    let (statistics, mut notes) = input.read(true, |capture| capture.statistics())?;
    if statistics.length.is_none() {
        notes.push("The capture states no sample rate: checking it needs --sample-rate.".into());
    }
    let counts = || channels.iter().zip(&statistics.edges);

    let length = statistics.length.map(|length| format!(", {length} long")).unwrap_or_default();
    let size = counted(channels.len(), "channel");
    output.text(format_args!("{}: {format}, {size}, {timing}{length}\n\n", args.source.name()));
    let labels = lcdproof_trace::Labels::of(&channels);
    let row = |(channel, edges): (_, &u64)| vec![labels.label(channel), edges.to_string()];
    output.table(&["channel", "edges"], counts().map(row), 1);
    notes.iter().for_each(|note| output.text(format_args!("note: {note}")));

    if output.is_json() {
        output.json(&json!({
            "format": FORMAT,
            "trace": args.source.name(),
            "file_format": format,
            "sample_rate_hz": rate.map(|rate| rate.hz()),
            "length_ns": statistics.length.map(Nanoseconds),
            "channels": counts().map(|(channel, edges)| {
                json!({ "name": channel.name(), "path": channel.path(), "edges": edges })
            }).collect::<Vec<_>>(),
            "notes": notes,
        }));
    }
    Ok(Exit::Pass)
}
