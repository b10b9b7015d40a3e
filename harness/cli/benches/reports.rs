//! Times `lcdproof report` over a lot of 1,000 full records, and measures its memory over 10,000.
//!
//! Run it with `cargo bench -p lcdproof --bench reports`. It fails if a target is missed. It needs
//! about 2.5 GB in the folder for temporary files.

mod support;

use std::{
    fs::{self, File},
    ops::Range,
    path::Path,
    process::ExitCode,
    time::Duration,
};

use lcdproof_bus::Time;
use lcdproof_record::{Bound, Certainty, Nanoseconds, QualifyRecord, RunRecord, Verdict};
use serde::Serialize;
use serde_json::Value;
use wait4::Wait4;

use support::{Outcome, command, lcdproof, meets};

const TIMED_RECORDS: usize = 1000;
const WEIGHED_RECORDS: usize = 10_000;
const MOST_MB: u64 = 100;

fn main() -> Outcome<ExitCode> {
    if !support::is_wanted() {
        return Ok(ExitCode::SUCCESS);
    }
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let qualify = "qualify --module lg256641 --serial 0 --unattended --soak 2 --out first";
    let first: QualifyRecord = serde_json::from_value(lcdproof(folder, qualify)?)?;
    let bytes = store_units(&first, 0..TIMED_RECORDS, folder)?;
    let what = format!("report over {TIMED_RECORDS} records, {} MB", bytes / 1_000_000);
    let mut met = meets(Duration::from_secs(5), &what, 5, || {
        require_all(&lcdproof(folder, "report units --out report")?, TIMED_RECORDS)
    })?;

    store_units(&first, TIMED_RECORDS..WEIGHED_RECORDS, folder)?;
    met &= fits_in_memory("units", folder)?;
    fs::remove_dir_all(folder.join("units"))?;
    store_runs(folder)?;
    met &= fits_in_memory("runs", folder)?;
    Ok(if met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn require_all(printed: &Value, records: usize) -> Outcome<()> {
    let is_whole = printed["records"] == records;
    if is_whole { Ok(()) } else { Err("the report does not hold every record".into()) }
}

/// Prints the peak memory of a report over the folder `name`, and says whether it meets the target.
fn fits_in_memory(name: &str, folder: &Path) -> Outcome<bool> {
    let printed = folder.join("printed.json");
    let mut report = command(folder, &format!("report {name} --out report --json"));
    let megabytes =
        report.stdout(File::create(&printed)?).spawn()?.wait4()?.rusage.maxrss / 1_000_000;
    require_all(&serde_json::from_slice(&fs::read(printed)?)?, WEIGHED_RECORDS)?;
    let missed = if megabytes < MOST_MB { "" } else { " MISSED" };
    println!("report over {WEIGHED_RECORDS} {name}: {megabytes} MB; target {MOST_MB} MB{missed}");
    Ok(megabytes < MOST_MB)
}

/// Copies of `first` in four lots. Their margins vary, each has junk of its own in some of what
/// was observed, and every tenth fails many cases. Gives their size.
fn store_units(first: &QualifyRecord, units: Range<usize>, folder: &Path) -> Outcome<usize> {
    let (mut random, mut bytes) = (fastrand::Rng::with_seed(units.start as u64), 0);
    for unit in units {
        let mut record = first.clone();
        (record.serial, record.lot) = (format!("{unit:04}"), Some(format!("L{}", unit % 4)));
        for margin in &mut record.margins {
            let value = Time::ns(margin.limit_ns.0.as_ps() * random.i64(50..90) / 100_000);
            margin.value_ns = Some(Nanoseconds(value));
            margin.margin_ns = Some(Nanoseconds(margin.limit_ns.0 - value));
            (margin.certainty, margin.bound) = (Certainty::Measured, Bound::Max);
        }
        for seen in record.cases.iter_mut().flat_map(|case| &mut case.observations).step_by(6) {
            seen.got = format!("{:016X}", random.u64(..));
        }
        if unit % 10 == 0 {
            record.cases.iter_mut().step_by(2).for_each(|case| case.verdict = Verdict::Fail);
            record.verdict = Verdict::Fail;
        }
        bytes += store(&record, &folder.join("units").join(&record.serial))?;
    }
    Ok(bytes)
}

/// Records of `run`, each of which gets a page of its own and a JUnit test for each case.
fn store_runs(folder: &Path) -> Outcome<()> {
    let run = "run --module yjd12864c-1 --filter gdram";
    let mut record: RunRecord = serde_json::from_value(lcdproof(folder, run)?)?;
    for number in 0..WEIGHED_RECORDS {
        record.recorded_at = Some(jiff::Timestamp::from_second(number as i64)?);
        store(&record, &folder.join("runs").join(number.to_string()))?;
    }
    Ok(())
}

fn store(record: &impl Serialize, folder: &Path) -> Outcome<usize> {
    let json = serde_json::to_vec_pretty(record)?;
    fs::create_dir_all(folder)?;
    fs::write(folder.join("record.json"), &json)?;
    Ok(json.len())
}
