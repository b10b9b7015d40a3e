//! `lcdproof bridge`, and how other commands open a bench.

mod burst;
mod doctor;
mod flash;
mod self_test;
#[cfg(unix)]
mod simulate;

use std::path::{Path, PathBuf};

use lcdproof_bench::{Bench, BenchError, BenchFile, Keep};

use crate::{
    exit::{Error, Exit},
    files::{Guard, files_in},
    output::Output,
};

/// The folder under `--out` for an analyzer's captures.
pub(crate) const CAPTURES: &str = "captures";

/// Set up, flash, test or simulate the RP2040 bridge to a real module
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lcdproof bridge flash
  lcdproof bridge doctor")]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Doctor(doctor::Args),
    Flash(flash::Args),
    SelfTest(self_test::Args),
    Burst(burst::Args),
    #[cfg(unix)]
    Simulate(simulate::Args),
}

pub(crate) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    match &args.command {
        Command::Doctor(args) => doctor::execute(args, output),
        Command::Flash(args) => flash::execute(args, output),
        Command::SelfTest(args) => self_test::execute(args, output),
        Command::Burst(args) => burst::execute(args, output),
        #[cfg(unix)]
        Command::Simulate(args) => simulate::execute(args, output),
    }
}

/// Which bench to run on, if any.
#[derive(clap::Args)]
pub(crate) struct BenchArgs {
    /// Run on the real module that this bench file describes
    #[arg(long, value_name = "FILE", conflicts_with = "fault")]
    bench: Option<PathBuf>,
    /// Keep the exchange with the bench here, for --replay
    #[arg(long, value_name = "DIR", requires = "bench")]
    record: Option<PathBuf>,
    /// Take the bench's answers from what --record kept
    #[arg(long, value_name = "DIR", requires = "bench", conflicts_with = "record")]
    replay: Option<PathBuf>,
}

impl BenchArgs {
    pub(crate) fn file(&self) -> Result<Option<BenchFile>, Error> {
        Ok(self.bench.as_deref().map(BenchFile::read).transpose()?)
    }

    /// A guard that knows the recording, and the earlier captures that [`Self::open`] may replace.
    pub(crate) fn guard(&self, out: Option<&Path>) -> Guard {
        let files = |folder: &Path| files_in(folder, &["jsonl", "sr"]);
        match (&self.replay, &self.record, out) {
            (Some(folder), ..) => Guard::default().inputs("recording", files(folder)),
            (_, Some(folder), _) => Guard::default().outputs("--record", files(folder)),
            (.., Some(out)) => Guard::default().outputs("--out", files(&out.join(CAPTURES))),
            _ => Guard::default(),
        }
    }

    /// An analyzer's captures go under `out`, unless they are part of a recording.
    pub(crate) fn open(&self, file: &BenchFile, out: Option<&Path>) -> Result<Bench, Error> {
        let captures = out.map(|out| out.join(CAPTURES));
        let keep = self.record.as_deref().map(Keep::Exchange);
        let keep = keep.or(captures.as_deref().map(Keep::Captures)).unwrap_or_default();
        match &self.replay {
            Some(folder) => Bench::replay(file, folder),
            None => Bench::open(file, keep),
        }
        .map_err(bench_error)
    }
}

/// The bench's rig, unless the command line names another.
pub(crate) fn rig_if_asked_for<'a>(
    file: &'a BenchFile,
    modules: &[lcdproof_chips::Profile],
    interface: Option<lcdproof_bus::Interface>,
    supply: Option<lcdproof_bus::Voltage>,
) -> Result<lcdproof_spec::Rig<'a>, Error> {
    let rig = file.rig();
    let is_other = modules.iter().any(|it| it.id != rig.profile.id)
        || interface.is_some_and(|interface| interface != rig.interface)
        || supply.is_some_and(|supply| supply != rig.supply.voltage);
    if is_other {
        let (id, interface, voltage) = (&rig.profile.id, rig.interface, rig.supply.voltage);
        return Err(Error::input(format!("the bench has {id}, on {interface} at {voltage}")));
    }
    Ok(rig)
}

fn bench_error(error: BenchError) -> Error {
    let is_input = matches!(error, BenchError::File { .. } | BenchError::Tape { .. });
    Error {
        exit: if is_input { Exit::BadInput } else { Exit::BenchError },
        message: error.to_string(),
    }
}
