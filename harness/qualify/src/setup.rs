//! What an attempt is to do, and the record that it starts with.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use lcdproof_record::{
    BenchInfo, FORMAT, Hashes, Nanoseconds, QualifyRecord, Stage, StageResult, TOOL_VERSION,
    Verdict,
};
use lcdproof_spec::{Abilities, Job, Rig};
use sha2::{Digest, Sha256};

use crate::{ShmooAxes, SoakLength};

/// Which unit, where, and by whom.
#[derive(Debug, Clone, Default)]
pub struct Identity {
    pub serial: String,
    pub lot: Option<String>,
    pub attempt: u32,
    pub station: Option<String>,
    pub operator: Option<String>,
    pub conditions: BTreeMap<String, String>,
    /// What the emulator was given. It goes into the record, and nothing reads it.
    pub faults: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Setup<'a> {
    pub identity: Identity,
    pub rig: Rig<'a>,
    /// The suite's cases on that rig.
    pub jobs: &'a [Job<'a>],
    pub bench: Option<BenchInfo>,
    /// Stages that the user leaves out.
    pub skipped: Vec<Stage>,
    pub shmoos: Vec<ShmooAxes>,
    /// Whether the operator judges the cases that a bench skips for want of seeing the glass.
    pub show_cases: bool,
    pub soak: Option<SoakLength>,
}

fn digest<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hasher = Sha256::new();
    for line in texts.into_iter().flat_map(str::lines) {
        hasher.update(line);
        hasher.update("\n");
    }
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Setup<'_> {
    pub(crate) fn blank_record(&self, abilities: Abilities) -> QualifyRecord {
        let Identity { serial, lot, attempt, station, operator, conditions, faults } =
            self.identity.clone();
        // One job of each file, since comparing a file's text for each of its cases is slow.
        let files = self.jobs.chunk_by(|a, b| std::ptr::eq(a.case.file_text(), b.case.file_text()));
        let specs: BTreeSet<&str> = files.map(|jobs| jobs[0].case.file_text()).collect();
        let profile = format!("{:?}", self.rig.profile);
        let pending =
            |stage| StageResult { stage, verdict: Verdict::Skipped, summary: "not reached".into() };
        let now = Timestamp::now();
        QualifyRecord {
            format: FORMAT,
            tool_version: TOOL_VERSION.to_owned(),
            verdict: Verdict::Inconclusive,
            target: abilities.kind,
            finished: false,
            serial,
            lot,
            attempt,
            station,
            operator,
            conditions,
            module: self.rig.profile.id.clone(),
            interface: self.rig.interface,
            supply: self.rig.supply.voltage,
            started: now,
            ended: now,
            firmware_version: self.bench.as_ref().map(|bench| bench.firmware.clone()),
            step_ns: Nanoseconds(abilities.step),
            bench: self.bench.clone(),
            hashes: Hashes { specs: digest(specs), profile: digest([profile.as_str()]) },
            faults,
            diagnosis: Vec::new(),
            stages: Stage::ALL.map(pending).into(),
            not_tested: self.bench.iter().flat_map(|bench| bench.cannot_show.clone()).collect(),
            memory: Vec::new(),
            margins: Vec::new(),
            shmoos: Vec::new(),
            operator_steps: Vec::new(),
            readings: Vec::new(),
            soak: None,
            cases: Vec::new(),
            uncited_clauses: Vec::new(),
        }
    }
}
