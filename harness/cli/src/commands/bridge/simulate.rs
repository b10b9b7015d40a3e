//! `lcdproof bridge simulate`.

use std::path::{self, Path, PathBuf};

use lcdproof_bench::{BenchFault, Pty, Simulator};
use lcdproof_bus::{Interface, SampleRate, Time, Voltage};
use lcdproof_record::FORMAT;
use lcdproof_spec::{Rig, part_with};
use serde_json::json;

use crate::{
    exit::{Error, Exit},
    files::Guard,
    output::Output,
};

/// Serve the firmware's own logic on a pseudo-terminal, wired to an emulated module, until stopped
#[derive(clap::Args)]
#[command(after_help = "Example:
  lcdproof bridge simulate --module wg240128a --write-bench sim.yaml &
  lcdproof run --bench sim.yaml")]
pub(super) struct Args {
    /// A module's id, such as st7920-128x64, or a profile
    #[arg(long, value_name = "ID|FILE")]
    module: String,
    /// 8bit, 4bit or serial [default: the module's first]
    #[arg(long)]
    interface: Option<Interface>,
    /// The supply voltage [default: the module's first]
    #[arg(long, value_name = "VOLTS")]
    supply: Option<Voltage>,
    /// Give the module a fault or a legal variant (see `lcdproof list faults`); may be repeated
    #[arg(long, value_name = "NAME")]
    fault: Vec<String>,
    /// Break the bench itself, such as with e-open, db3-stuck-low or rs-rw-short; may be repeated
    #[arg(long, value_name = "NAME")]
    bench_fault: Vec<String>,
    /// Simulate a bench with no loop-back, and with 10 kΩ pull-ups on the data lines
    #[arg(long)]
    no_loop_back: bool,
    /// Add a pretend analyzer, which the real sigrok-cli captures from, at up to 100MHz
    #[arg(long, value_name = "RATE", num_args = 0..=1, default_missing_value = "100MHz")]
    analyzer: Option<SampleRate>,
    /// The bench file's tolerance: how far outside a limit a module may be and still pass
    #[arg(long, value_name = "TIME", default_value = "0ns")]
    tolerance: Time,
    /// Write a bench file for it here, once it is ready
    #[arg(long, value_name = "FILE")]
    write_bench: PathBuf,
}

pub(super) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let module = lcdproof_modules::load(&args.module, Path::new(""))?;
    let is_file = !module.files.is_empty();
    let profile = module.print_warnings();
    let rig @ Rig { interface, supply, .. } =
        crate::commands::rig(&profile, args.interface, args.supply)?;
    if args.analyzer.is_some_and(|rate| rate.hz() > 100_000_000) {
        return Err(Error::input("the pretend analyzer samples at up to 100 MHz"));
    }
    let part = part_with(&profile, supply, &args.fault)?;
    Guard::default().outputs("--write-bench", [&args.write_bench]).check()?;
    let broke = |error| Error { exit: Exit::BenchError, message: format!("cannot serve: {error}") };
    let mut simulator = Simulator::new(rig, &part, args.analyzer).map_err(broke)?;
    for name in &args.bench_fault {
        simulator.add_fault(BenchFault::named(rig, name)?);
    }
    if args.no_loop_back {
        simulator.remove_loop_back();
    }
    let pty = Pty::open().map_err(broke)?;

    let module = if is_file { path::absolute(&args.module)? } else { profile.id.clone().into() };
    let text = simulator.bench_file(&module.to_string_lossy(), pty.path(), args.tolerance);
    lcdproof_files::write(&args.write_bench, text.as_bytes())?;
    let bench = args.write_bench.display().to_string();
    output.text(format_args!(
        "Simulating {} ({interface}) on {} until stopped. Try `lcdproof run --bench {bench}`.",
        profile.id,
        pty.path()
    ));
    output.json(&json!({ "format": FORMAT, "port": pty.path(), "bench": bench }));
    output.flush();
    pty.serve(&mut simulator, || false).map_err(broke)?;
    Ok(Exit::Pass)
}
