//! `lcdproof qualify`.

mod console;
mod folder;
mod show;

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    slice,
};

use indicatif::ProgressBar;
use lcdproof_bench::BenchFile;
use lcdproof_bus::{Interface, Voltage};
use lcdproof_chips::Profile;
use lcdproof_files::Batch;
use lcdproof_qualify::{Halt, Identity, Journal, Operator, Setup, ShmooAxes, SoakLength, qualify};
use lcdproof_record::{QualifyRecord, Stage};
use lcdproof_spec::{Emulated, Rig, Selection, Suite, Target, part_with};

use super::bridge::BenchArgs;
use crate::{
    exit::{Error, Exit},
    files,
    interrupt::stop_on_signal,
    output::Output,
};
use console::Console;

/// Qualify one unit: wiring, conformance, RAM, margins, an operator's checks and a soak
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lcdproof qualify --module wg240128a --serial 0001 --unattended --out lot
  lcdproof qualify --module yjd12864c-1 --serial 0002 --fault db3-stuck-low --unattended --out lot
  lcdproof qualify --bench bench.yaml --serial A17 --lot 2611 --operator Ada --out lot
  lcdproof qualify --bench bench.yaml --serial A17 --condition temperature=70C --soak 8h --unattended --out lot")]
pub(crate) struct Args {
    /// A module's id, such as st7920-128x64, or a profile [default: the bench's]
    #[arg(long, value_name = "ID|FILE", required_unless_present = "bench")]
    module: Option<String>,
    /// The unit's serial number
    #[arg(long, value_name = "TEXT", value_parser = label, allow_hyphen_values = true)]
    serial: String,
    /// The lot that it belongs to
    #[arg(long, value_name = "TEXT", value_parser = label)]
    lot: Option<String>,
    /// Each attempt gets a new folder here
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// 8bit, 4bit or serial [default: the bench's, or the module's first]
    #[arg(long)]
    interface: Option<Interface>,
    /// The supply voltage [default: the bench's, or the module's first]
    #[arg(long, value_name = "VOLTS")]
    supply: Option<Voltage>,
    #[command(flatten)]
    bench: BenchArgs,
    /// Give the emulator a fault or a legal variant (see `lcdproof list faults`); may be repeated
    #[arg(long, value_name = "NAME")]
    fault: Vec<String>,
    /// Ask nothing: the operator's steps are recorded as skipped
    #[arg(long)]
    unattended: bool,
    /// Have the operator judge the cases that a bench skips because they look at the glass
    #[arg(long, conflicts_with = "unattended")]
    show_cases: bool,
    /// Your own spec file or folder, to run after the built-in suite; may be repeated
    #[arg(long, value_name = "SPEC|DIR")]
    spec: Vec<PathBuf>,
    /// Plot two intervals against each other; may be repeated [default: write pulse and data setup]
    #[arg(long, value_name = "X,Y")]
    shmoo: Vec<String>,
    /// End with a soak of this many rounds, or this long (90s, 30min, 8h)
    #[arg(long, value_name = "COUNT|DURATION")]
    soak: Option<SoakLength>,
    /// Leave out `suite`, `memory` or `margins`; the record says so
    #[arg(long, value_name = "STAGE", value_delimiter = ',', value_parser = optional_stage)]
    skip: Vec<Stage>,
    /// The test station's name
    #[arg(long, value_name = "TEXT", value_parser = label)]
    station: Option<String>,
    /// The operator's name
    #[arg(long, value_name = "TEXT", value_parser = label)]
    operator: Option<String>,
    /// Something about the surroundings, such as temperature=70C; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = condition)]
    condition: Vec<(String, String)>,
}

/// A scanner may add a line end.
fn label(text: &str) -> Result<String, &'static str> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty()).ok_or("it is empty")
}

fn condition(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((label(name)?, label(value)?))
}

fn optional_stage(text: &str) -> Result<Stage, &'static str> {
    let mut stages = [Stage::Suite, Stage::Memory, Stage::Margins].into_iter();
    let stage = stages.find(|stage| stage.to_string().eq_ignore_ascii_case(text.trim()));
    stage.ok_or("expected suite, memory or margins")
}

impl Args {
    fn rig<'a>(
        &self,
        module: Option<&'a Profile>,
        bench: Option<&'a BenchFile>,
    ) -> Result<Rig<'a>, Error> {
        if let Some(file) = bench {
            let modules = module.map_or(&[][..], slice::from_ref);
            return super::bridge::rig_if_asked_for(file, modules, self.interface, self.supply);
        }
        let profile = module.ok_or_else(|| Error::input("give --module or --bench"))?;
        super::rig(profile, self.interface, self.supply)
    }

    fn shmoos(&self, rig: Rig) -> Result<Vec<ShmooAxes>, Error> {
        if self.shmoo.is_empty() {
            return Ok(ShmooAxes::usual(rig).into_iter().collect());
        }
        let axes = self.shmoo.iter().map(|text| ShmooAxes::parse(text, rig));
        axes.collect::<Result<_, _>>().map_err(|error| Error::input(format!("--shmoo: {error}")))
    }

    fn identity(&self) -> Result<Identity, Error> {
        let mut conditions = BTreeMap::new();
        for (name, value) in &self.condition {
            if conditions.insert(name.clone(), value.clone()).is_some() {
                return Err(Error::input(format!("--condition: `{name}` is given twice")));
            }
        }
        Ok(Identity {
            serial: self.serial.clone(),
            lot: self.lot.clone(),
            attempt: 0,
            station: self.station.clone(),
            operator: self.operator.clone(),
            conditions,
            faults: self.fault.clone(),
        })
    }
}

pub(crate) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let (module, file) =
        (args.module.as_deref().map(lcdproof_modules::find).transpose()?, args.bench.file()?);
    let rig = args.rig(module.as_ref(), file.as_ref())?;
    let part = part_with(rig.profile, rig.supply, &args.fault)
        .map_err(|problem| Error::input(format!("{problem} (see `lcdproof list faults`)")))?;
    let selection = Selection {
        interface: Some(rig.interface),
        supply: Some(rig.supply.voltage),
        ..Selection::all(slice::from_ref(rig.profile))
    };
    let own = (!args.spec.is_empty()).then(|| Suite::read(&args.spec)).transpose()?;
    let mut jobs = selection.jobs(Suite::built_in())?;
    if let Some(own) = &own {
        jobs.extend(selection.jobs(own)?);
    }
    let mut setup = Setup {
        identity: args.identity()?,
        rig,
        jobs: &jobs,
        bench: None,
        skipped: args.skip.clone(),
        shmoos: args.shmoos(rig)?,
        show_cases: args.show_cases,
        soak: args.soak,
    };

    args.bench.guard(None).check()?;
    let stop = stop_on_signal()?;
    let folder;
    (folder, setup.identity.attempt) = folder::claim(&args.out, &args.serial)?;
    let bench_jobs: Vec<_>;
    let mut target: Box<dyn Target> = match &file {
        Some(file) => {
            let bench =
                args.bench.open(file, Some(&folder)).inspect_err(|_| folder::give_up(&folder))?;
            setup.bench = Some(bench.info());
            bench_jobs =
                jobs.iter().copied().filter(|&job| !bench.recording_predates(job)).collect();
            setup.jobs = &bench_jobs;
            Box::new(bench)
        }
        None => Box::new(Emulated::new(rig, &part)),
    };
    let mut console = (!args.unattended).then(|| Console::new(stop.clone()));
    let operator = console.as_mut().map(|console| console as &mut dyn Operator);
    let mut journal = Progress { folder: &folder, output, spinner: None };
    let (record, halt) = qualify(&setup, &mut *target, operator, &mut journal, &stop);
    drop((journal, target));

    show::verdict(&record, &folder, output);
    output.json(&record);
    match halt {
        Some(halt @ Halt::Unsaved(_)) => Err(Error::input(halt)),
        _ => {
            let mut reports = Batch::default();
            files::add_reports(&mut reports, &folder, &record)?;
            reports.commit()?;
            Ok(record.verdict.into())
        }
    }
}

/// Keeps the record on disk, and the user informed.
struct Progress<'a> {
    folder: &'a Path,
    output: &'a mut Output,
    spinner: Option<ProgressBar>,
}

impl Journal for Progress<'_> {
    fn save(&mut self, record: &QualifyRecord) -> Result<(), String> {
        if let Some((spinner, stage)) = self.spinner.as_ref().zip(show::stage_under_way(record)) {
            spinner.set_message(stage);
        }
        let json = files::to_json(record);
        lcdproof_files::write(&self.folder.join(files::RECORD), json.as_bytes())
            .map_err(|error| error.to_string())
    }

    fn stage_begins(&mut self, stage: Stage) {
        self.spinner =
            (stage != Stage::Operator).then(|| crate::output::spinner(stage.to_string()));
    }

    fn stage_ends(&mut self, stage: Stage, record: &QualifyRecord) {
        self.spinner = None;
        show::stage(stage, record, self.output);
        self.output.flush();
    }
}
