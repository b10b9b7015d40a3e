//! `lcdproof mutate`.

use lcdproof_record::counted;
use lcdproof_spec::{FaultResult, Mutation, mutate};

use super::{SuiteArgs, suite};
use crate::{
    exit::{Error, Exit},
    output::{Output, progress},
};

/// Run the suite against every faulty emulator, and every legal variant
///
/// It fails if a fault is caught by no case, or a legal variant by any.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lcdproof mutate
  lcdproof mutate my-specs/ --module wg240128a --fault stuck")]
pub(crate) struct Args {
    #[command(flatten)]
    suite: SuiteArgs,
    /// Only faults and variants whose id holds this text
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    fault: String,
}

pub(crate) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let suite = suite(&args.suite.specs)?;
    let mut profiles = args.suite.profiles(&suite)?;
    profiles.retain(|profile| {
        !args.suite.module.is_empty() || suite.cases.iter().any(|case| case.is_meant_for(profile))
    });
    let jobs = args.suite.jobs(&suite, &profiles)?;
    let bar = progress(jobs.chunk_by(|a, b| a.case.id == b.case.id).count() as u64, "mutating");
    let mutation = mutate(&jobs, &profiles, &args.fault, || bar.inc(1));
    drop(bar);
    if mutation.faults.is_empty() && mutation.variants.is_empty() {
        return Err(Error::input(format!(
            "no fault's id holds `{}` (see `lcdproof list faults`)",
            args.fault
        )));
    }
    show(&mutation, output);
    output.json(&mutation);
    Ok(mutation.verdict.into())
}

fn show(mutation: &Mutation, output: &mut Output) {
    let row = |fault: &FaultResult| {
        let first =
            fault.killed_by_bus.first().or(fault.killed_by.first()).cloned().unwrap_or_default();
        vec![
            fault.id.clone(),
            first,
            fault.killed_by.len().to_string(),
            fault.killed_by_bus.len().to_string(),
        ]
    };
    output.table(
        &["fault", "caught by, among others", "cases", "by the bus alone"],
        mutation.faults.iter().map(row),
        2,
    );
    output.text("");
    let row = |variant: &FaultResult| {
        vec![
            variant.id.clone(),
            variant.killed_by.len().to_string(),
            variant.noticed_by.len().to_string(),
        ]
    };
    output.table(
        &["legal variant", "cases that fail it", "observations that differ"],
        mutation.variants.iter().map(row),
        1,
    );
    output.text("");

    let survivors: Vec<_> =
        mutation.faults.iter().filter(|fault| !fault.survives_on.is_empty()).collect();
    let rejected: Vec<_> =
        mutation.variants.iter().filter(|variant| !variant.killed_by.is_empty()).collect();
    for fault in &survivors {
        output.text(format_args!(
            "fail {} survives on the {}: {}",
            fault.id,
            fault.survives_on.join(" and the "),
            fault.summary
        ));
    }
    for variant in &rejected {
        output.text(format_args!(
            "fail {} is legal, and is failed by {}",
            variant.id,
            variant.killed_by.join(", ")
        ));
    }
    mutation
        .broken_cases
        .iter()
        .for_each(|case| output.text(format_args!("fail {case} fails the sound part")));
    let (faults, variants) = (mutation.faults.len(), mutation.variants.len());
    let on_the_bus = mutation.faults.iter().filter(|fault| !fault.killed_by_bus.is_empty()).count();
    output.text(format_args!(
        "{}: {} of {} caught, {on_the_bus} by the bus alone; {} of {} passed",
        mutation.verdict,
        faults - survivors.len(),
        counted(faults, "fault"),
        variants - rejected.len(),
        counted(variants, "legal variant"),
    ));
}
