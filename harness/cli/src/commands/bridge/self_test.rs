//! `lcdproof bridge self-test`.

use std::path::PathBuf;

use lcdproof_bench::{Bench, BenchFile, Keep};
use lcdproof_record::{FORMAT, Verdict};
use lcdproof_spec::Target;
use serde_json::json;

use super::bench_error;
use crate::{
    exit::{Error, Exit},
    output::Output,
};

/// Check every line up to the module's connector, and measure the round trip; needs no module
#[derive(clap::Args)]
#[command(after_help = "Example:
  lcdproof bridge self-test --bench bench.yaml")]
pub(super) struct Args {
    /// The bench file
    #[arg(long, value_name = "FILE")]
    bench: PathBuf,
}

pub(super) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let file = BenchFile::read(&args.bench)?;
    let bench = Bench::open(&file, Keep::Nothing).map_err(bench_error)?;
    let (info, target) = (bench.info(), bench.abilities().kind);
    let (verdict, finding) = match info.round_trip_ns {
        Some(time) => (Verdict::Pass, format!("every line works; samples are delayed by {time}")),
        None => (Verdict::Inconclusive, "the bench file has no `loop-back`".to_owned()),
    };
    output.text(format_args!("{verdict}: {finding} ({target} target)"));
    info.cannot_show.iter().for_each(|sentence| output.text(format_args!("note: {sentence}")));
    output.json(&json!({ "format": FORMAT, "verdict": verdict, "target": target, "bench": info }));
    Ok(verdict.into())
}
