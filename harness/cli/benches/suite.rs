//! Times the built-in suite on the emulator, against every fault, and over a simulated bridge.
//!
//! Run it with `cargo bench -p lcdproof --bench suite`. It fails if a target is missed.

mod support;

use std::{
    io::{BufRead, BufReader},
    path::Path,
    process::{ExitCode, Stdio},
    time::Duration,
};

use support::{Outcome, command, lcdproof, meets};

fn main() -> Outcome<ExitCode> {
    if !support::is_wanted() {
        return Ok(ExitCode::SUCCESS);
    }
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let mut met = meets(Duration::from_secs(1), "run", 5, || lcdproof(folder, "run").map(drop))?;
    met &= meets(Duration::from_secs(30), "mutate", 3, || lcdproof(folder, "mutate").map(drop))?;
    for profile in lcdproof_modules::built_in().iter().filter(|_| cfg!(unix)) {
        for interface in &profile.interfaces {
            met &= over_the_bridge(
                folder,
                &format!("--module {} --interface {interface}", profile.id),
            )?;
        }
    }
    Ok(if met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn over_the_bridge(folder: &Path, pair: &str) -> Outcome<bool> {
    let args = format!("bridge simulate {pair} --fault faster-part --write-bench bench.yaml");
    let mut simulator = command(folder, &args).stdout(Stdio::piped()).spawn()?;
    let ready = BufReader::new(simulator.stdout.take().ok_or("no pipe")?).lines().next();
    // The serial bus cannot read, so there every case is skipped.
    let expected = if pair.ends_with("serial") { 2 } else { 0 };
    let met = meets(Duration::from_secs(5), &format!("run --bench, {pair}"), 3, || {
        let output = command(folder, "run --bench bench.yaml").output()?;
        let as_expected =
            ready.is_some() && output.status.code() == Some(expected) && !output.stdout.is_empty();
        if as_expected { Ok(()) } else { Err(format!("{pair}: {output:?}").into()) }
    });
    simulator.kill()?;
    simulator.wait()?;
    met
}
