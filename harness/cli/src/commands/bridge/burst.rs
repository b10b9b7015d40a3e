//! `lcdproof bridge burst`.

use std::path::PathBuf;

use lcdproof_bench::{Bench, BenchFile, Burst, Keep, STEP};
use lcdproof_record::{FORMAT, RuleResult, Verdict};
use lcdproof_spec::Target;
use lcdproof_trace::VcdWriter;
use serde_json::json;

use super::bench_error;
use crate::{
    exit::{Error, Exit},
    files::Guard,
    output::Output,
};

/// Have the bridge record its own pins at the module's limits, and show the timing that it makes
#[derive(clap::Args)]
#[command(after_help = "Example:
  lcdproof bridge burst --bench bench.yaml --trace burst.vcd")]
pub(super) struct Args {
    /// The bench file
    #[arg(long, value_name = "FILE")]
    bench: PathBuf,
    /// Write the recording here
    #[arg(long, value_name = "FILE.vcd")]
    trace: Option<PathBuf>,
}

pub(super) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let file = BenchFile::read(&args.bench)?;
    Guard::default().outputs("--trace", &args.trace).check()?;
    let mut bench = Bench::open(&file, Keep::Nothing).map_err(bench_error)?;
    let (burst, target) = (bench.burst().map_err(bench_error)?, bench.abilities().kind);

    output.table(&["interval", "limit", "shortest"], burst.rules.iter().filter_map(row), 1);
    let pins: Vec<_> = burst.faulty_pins.iter().map(|pin| format!("GP{pin}")).collect();
    let (verdict, finding) = match (&pins[..], burst.exact) {
        ([], true) => (Verdict::Pass, "every edge was on its tick".to_owned()),
        ([], false) => (Verdict::Pass, format!("every edge was within {STEP} of its place")),
        _ => (Verdict::Error, format!("{} did not follow the program", pins.join(", "))),
    };
    output.text(format_args!("\n{verdict}: {finding} ({target} target)"));
    output.json(&json!({
        "format": FORMAT,
        "verdict": verdict,
        "target": target,
        "exact": burst.exact,
        "faulty_pins": pins,
        "rules": burst.rules,
    }));
    if let Some(path) = &args.trace {
        lcdproof_files::write(path, &vcd(&burst, &file)?)?;
    }
    Ok(verdict.into())
}

fn row(rule: &RuleResult) -> Option<Vec<String>> {
    let timing = rule.timing?;
    Some(vec![rule.name().to_owned(), timing.limit_ns.to_string(), timing.worst_ns?.to_string()])
}

fn vcd(
    burst: &Burst,
    BenchFile { profile, interface, .. }: &BenchFile,
) -> std::io::Result<Vec<u8>> {
    let (bus, lines) = (profile.bus(*interface), profile.wired_lines(*interface));
    let mut writer = VcdWriter::with_step(Vec::new(), bus, lines, STEP)?;
    writer.write(&burst.changes)?;
    writer.finish(burst.end)
}
