//! `lcdproof run`.

use std::path::PathBuf;

use jiff::Timestamp;
use lcdproof_bench::BenchFile;
use lcdproof_chips::Profile;
use lcdproof_record::{CaseResult, RunRecord, TargetKind, Verdict, tolerance_caution};
use lcdproof_spec::{FaultError, Rig, Suite, Target, emulate, part_with};

use super::{SuiteArgs, bridge::BenchArgs, profiles, suite};
use crate::{
    exit::{Error, Exit},
    files::{self, Guard},
    interrupt::stop_on_signal,
    output::{Output, progress},
};

/// How many cases of each verdict are spelt out without `--verbose`.
const MOST_SHOWN: usize = 10;
const COUNTED: [Verdict; 6] = [
    Verdict::Pass,
    Verdict::Fail,
    Verdict::Inconclusive,
    Verdict::Error,
    Verdict::Observed,
    Verdict::Skipped,
];

/// Run specs against modules
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lcdproof run
  lcdproof run my-specs/ --module yjd12864c-1 --interface 4bit
  lcdproof run --bench fixtures/benches/wg240128a.yaml
  lcdproof run --filter gdram --fault st7920-y-steps-on-wrap")]
pub(crate) struct Args {
    #[command(flatten)]
    suite: SuiteArgs,
    #[command(flatten)]
    bench: BenchArgs,
    /// Give the emulator a fault or a legal variant (see `lcdproof list faults`); may be repeated
    #[arg(long, value_name = "NAME")]
    fault: Vec<String>,
    /// Run the cases in an order seeded by this number, on a module that stays powered
    #[arg(long, value_name = "SEED")]
    shuffle: Option<u64>,
    #[command(flatten)]
    traces: crate::trace_output::CaseTraceArgs,
    /// Show every case
    #[arg(long, short)]
    verbose: bool,
    /// Write record.json and the reports here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub(crate) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let suite = suite(&args.suite.specs)?;
    let mut record = match args.bench.file()? {
        Some(file) => on_bench(args, &suite, &file)?,
        None => on_emulator(args, &suite)?,
    };
    record.recorded_at = args.out.as_ref().map(|_| Timestamp::now());

    show(&record, args.verbose, output);
    output.json(&record);
    files::results(args.out.as_deref(), &record)?.commit()?;
    match record.verdict {
        Verdict::Skipped => Err(Error::input("no case could run: every one was skipped")),
        verdict => Ok(verdict.into()),
    }
}

fn on_emulator(args: &Args, suite: &Suite) -> Result<RunRecord, Error> {
    let profiles =
        able_to_have(&args.fault, args.suite.profiles(suite)?, args.suite.module.is_empty())?;
    let jobs = args.suite.jobs(suite, &profiles)?;
    let part = |rig: Rig| {
        part_with(rig.profile, rig.supply, &args.fault)
            .expect("`able_to_have` has tried each module at each supply")
    };
    let traces = args.traces.paths(suite, &profiles, &jobs);
    Guard::default().results(args.out.as_deref()).outputs("--save-traces", &traces).check()?;
    args.traces.save(&jobs, &traces, part)?;
    let cases = emulate(&jobs, part, args.shuffle);
    let uncited_clauses = suite.uncited_clauses(&jobs, &cases);
    Ok(RunRecord {
        uncited_clauses,
        ..RunRecord::new(TargetKind::Emulated, args.fault.clone(), cases)
    })
}

fn on_bench(args: &Args, suite: &Suite, file: &BenchFile) -> Result<RunRecord, Error> {
    let SuiteArgs { module, interface, supply, filter, .. } = &args.suite;
    let modules = if module.is_empty() { Vec::new() } else { profiles(module)? };
    super::bridge::rig_if_asked_for(file, &modules, *interface, *supply)?;
    let mut jobs = file.selection(filter.as_deref()).jobs(suite)?;
    args.bench.guard(args.out.as_deref()).results(args.out.as_deref()).check()?;
    let mut bench = args.bench.open(file, args.out.as_deref())?;
    jobs.retain(|&job| !bench.recording_predates(job));
    if let Some(seed) = args.shuffle {
        fastrand::Rng::with_seed(seed).shuffle(&mut jobs);
    }
    bench.stop_on(stop_on_signal()?);
    let bar = progress(jobs.len() as u64, "running");
    let cases = bench.run_jobs(&jobs, || bar.inc(1));
    let record = RunRecord::new(bench.abilities().kind, Vec::new(), cases);
    let uncited_clauses = suite.uncited_clauses(&jobs, &record.cases);
    Ok(RunRecord { bench: Some(bench.info()), uncited_clauses, ..record })
}

/// A module that cannot have a fault would pass as if the fault had gone unseen. So it is an
/// error, or where no module was named it is left out.
fn able_to_have(
    faults: &[String],
    mut profiles: Vec<Profile>,
    may_leave_out: bool,
) -> Result<Vec<Profile>, Error> {
    let mut errors = Vec::new();
    profiles.retain(|profile| {
        let mut supplies = profile.supplies.iter();
        let tried = supplies.try_for_each(|supply| part_with(profile, supply, faults).map(drop));
        tried.map_err(|error| errors.push(error)).is_ok()
    });
    let usefulness = |error: &FaultError| match error {
        FaultError::Unknown { nearest, .. } => u8::from(nearest.is_some()),
        _ => 2,
    };
    match errors.into_iter().max_by_key(usefulness) {
        Some(FaultError::Unknown { .. }) if may_leave_out && !profiles.is_empty() => Ok(profiles),
        Some(error) => Err(Error::input(format!("{error} (see `lcdproof list faults`)"))),
        None => Ok(profiles),
    }
}

fn show(record: &RunRecord, verbose: bool, output: &mut Output) {
    let with = |verdict| record.cases.iter().filter(move |case| case.verdict == verdict);
    if verbose {
        record.cases.iter().for_each(|case| output.text(case));
        output.text("");
    } else {
        // A pass or an observation has a reason only where a bench leaves something open.
        let open = with(Verdict::Pass).chain(with(Verdict::Observed));
        let open: Vec<_> = open.filter(|case| case.reason.is_some()).collect();
        open.iter().for_each(|case| output.text(case));
        if !open.is_empty() {
            output.text("");
        }
        for verdict in [Verdict::Skipped, Verdict::Inconclusive, Verdict::Fail, Verdict::Error] {
            with(verdict).take(MOST_SHOWN).for_each(|case| output.text(case));
            match with(verdict).count() {
                0 => {}
                1..=MOST_SHOWN => output.text(""),
                count => output.text(format_args!(
                    "and {} more; --verbose shows them all\n\n",
                    count - MOST_SHOWN
                )),
            }
        }
    }

    let present: Vec<Verdict> = COUNTED
        .into_iter()
        .filter(|&verdict| verdict <= Verdict::Fail || with(verdict).next().is_some())
        .collect();
    let mut cases: Vec<&CaseResult> = record.cases.iter().collect();
    cases.sort_by_key(|case| (&case.module, case.interface));
    let rows =
        cases.chunk_by(|a, b| (&a.module, a.interface) == (&b.module, b.interface)).map(|pair| {
            let counts = present.iter().map(|&verdict| {
                pair.iter().filter(|case| case.verdict == verdict).count().to_string()
            });
            [pair[0].module.clone(), pair[0].interface.to_string()]
                .into_iter()
                .chain(counts)
                .collect()
        });
    let names: Vec<String> = present.iter().map(Verdict::to_string).collect();
    let heading: Vec<&str> =
        ["module", "interface"].into_iter().chain(names.iter().map(String::as_str)).collect();
    output.table(&heading, rows, 2);

    let totals: Vec<String> =
        present.iter().map(|&verdict| format!("{} {verdict}", with(verdict).count())).collect();
    let faults = if record.faults.is_empty() {
        String::new()
    } else {
        format!(", with {}", record.faults.join(" and "))
    };
    output.text(format_args!(
        "\n{}: {} ({} target{faults})",
        record.verdict,
        totals.join(", "),
        record.target
    ));
    if record.verdict == Verdict::Observed {
        output
            .text("note: Nothing was proved. An observed case only records what the module does.");
    }
    for sentence in record.bench.iter().flat_map(|bench| &bench.cannot_show) {
        output.text(format_args!("note: {sentence}"));
    }
    if let Some(caution) = tolerance_caution(&record.cases) {
        output.text(format_args!("note: {caution}"));
    }
    let blind = with(Verdict::Pass).filter(|case| case.needs.is_empty()).count();
    if blind > 0 {
        output.text(format_args!("note: {blind} of those passes expect nothing, so they show only that their own trace keeps the rules."));
    }
}
