//! Holds the time of `lcdproof run` to linear growth in the failing cases of one spec file.
//!
//! Run it with `cargo bench -p lcdproof --bench failures`. It fails if the target is missed.

#[expect(dead_code, reason = "the other benchmarks use the rest")]
mod support;

use std::{
    fs,
    path::Path,
    process::ExitCode,
    time::{Duration, Instant},
};

use serde_json::Value;

use support::{Outcome, command};

const FEW: usize = 400;
const MANY: usize = 8 * FEW;
/// Linear growth gives 1, or less for the time of starting. Quadratic growth gives 8.
const MOST_GROWTH_PER_CASE: f64 = 1.5;
const RUNS: usize = 3;

fn main() -> Outcome<ExitCode> {
    if !support::is_wanted() {
        return Ok(ExitCode::SUCCESS);
    }
    let scratch = tempfile::tempdir()?;
    let (few, many) = (time(FEW, scratch.path())?, time(MANY, scratch.path())?);
    let growth = many.div_duration_f64(few) * FEW as f64 / MANY as f64;
    let met = growth < MOST_GROWTH_PER_CASE;
    println!(
        "{FEW} failing cases: {few:.2?}; {MANY}: {many:.2?}; each case takes {growth:.2} times as \
         long; target {MOST_GROWTH_PER_CASE}{}",
        if met { "" } else { " MISSED" }
    );
    Ok(if met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The median time to run and report a file of this many cases, each with a wrong expectation.
fn time(cases: usize, folder: &Path) -> Outcome<Duration> {
    let case = |number| {
        format!(
            "  - id: wrong-{number}
    steps:
      - command: 0x80
      - write: [0x41, 0x42]
      - command: 0x80
      - read: [any, 0x41, 0x43]
"
        )
    };
    let list: String = (0..cases).map(case).collect();
    fs::write(folder.join("spec.yaml"), format!("format: 1\ncontroller: st7920\ncases:\n{list}"))?;

    let mut times = Vec::new();
    for _ in 0..RUNS {
        let started = Instant::now();
        let run = "run spec.yaml --module yjd12864c-1 --interface 8bit --out out --json";
        let output = command(folder, run).output()?;
        times.push(started.elapsed());
        let record: Value = serde_json::from_slice(&output.stdout)?;
        let last_line = &record["cases"][cases - 1]["failures"][0]["step"]["line"];
        if *last_line != 3 + 6 * cases {
            return Err("the last case did not fail on its last line".into());
        }
    }
    times.sort();
    Ok(times[RUNS / 2])
}
