//! The options of `check` that hold a trace to what a project has accepted before.

use std::path::{Path, PathBuf};

use lcdproof_bus::Time;
use lcdproof_chips::{Allowances, Profile};
use lcdproof_files::Batch;
use lcdproof_glass::{Difference, Frame};
use lcdproof_record::CheckRecord;
use lcdproof_regress::{AllowanceError, Baseline, add_allowance, project_allowances};
use lcdproof_yaml::Source;

use crate::{exit::Error, files, output::Output};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("reference").args(["expect_frame", "baseline"]).multiple(true))]
pub(crate) struct RegressionArgs {
    /// Accept a broken rule, which is still shown. exec-time=16us accepts it only down to that
    /// time, and common-practice accepts what widely used drivers do. May be repeated
    #[arg(long, value_name = "RULE[=TIME]", value_delimiter = ',')]
    allow: Vec<String>,
    /// Accept the rules that this YAML file allows, each with its reason
    #[arg(long, value_name = "FILE")]
    project: Option<PathBuf>,
    /// Fail only on what is worse than in this record of an earlier check
    #[arg(long, value_name = "RECORD")]
    baseline: Option<PathBuf>,
    /// Where the frame differs from --expect-frame, or else from --baseline, draw how in this PNG
    /// [default: difference.png under --out]
    #[arg(long, value_name = "FILE", requires = "reference")]
    difference: Option<PathBuf>,
}

impl RegressionArgs {
    /// The command line comes after the project file, so that its floors replace the file's.
    pub(crate) fn allowances(&self, profile: &Profile) -> Result<Allowances, Error> {
        let mut allowances = match &self.project {
            Some(path) => project_allowances(&Source::read(path)?, profile.controller)?,
            None => Allowances::default(),
        };
        for text in &self.allow {
            add_allowance(&mut allowances, profile.controller, text, None).map_err(|error| {
                let is_unknown = matches!(error, AllowanceError::UnknownRule(_));
                let hint = if is_unknown { " (see `lcdproof list rules`)" } else { "" };
                Error::input(format!("--allow: {error}{hint}"))
            })?;
        }
        Ok(allowances)
    }

    /// Reads the allowances before any capture is taken. They must suit one of `modules`.
    pub(crate) fn vet(&self, modules: &[Profile]) -> Result<(), Error> {
        let results = modules.iter().map(|profile| self.allowances(profile).map(drop));
        results
            .reduce(|first, next| first.or_else(|error| next.map_err(|_| error)))
            .unwrap_or(Ok(()))
    }

    pub(crate) fn baseline(&self) -> Result<Option<Baseline>, Error> {
        let Some(path) = &self.baseline else { return Ok(None) };
        let path = if path.is_dir() { path.join(files::RECORD) } else { path.clone() };
        Ok(Some(Baseline::read(&path)?))
    }

    /// Where the difference image goes, if anywhere.
    pub(crate) fn image_path(&self, out: Option<&Path>) -> Result<Option<PathBuf>, Error> {
        match &self.difference {
            Some(path) if !path.extension().is_some_and(|end| end.eq_ignore_ascii_case("png")) => {
                Err(Error::input(format!("{}: --difference writes .png", path.display())))
            }
            Some(path) => Ok(Some(path.clone())),
            None => Ok(out.map(|folder| folder.join(files::DIFFERENCE))),
        }
    }
}

/// Draws how the frame differs from the one expected, or else from the baseline's. Where it differs
/// from neither, the image shows that too if there is an earlier one, which would mislead.
pub(crate) fn add_difference(
    results: &mut Batch,
    path: Option<&Path>,
    record: &CheckRecord,
    baseline: Option<&Baseline>,
) -> Result<(), Error> {
    let actual = &record.glass.frame;
    let expected = record.expected_frame.iter().map(|expected| &expected.frame);
    let references: Vec<&Frame> = expected.chain(baseline.map(Baseline::frame)).collect();
    let differing = references.iter().find(|&&frame| frame != actual);
    match (path, differing.or(references.first())) {
        (Some(path), Some(frame)) if differing.is_some() || path.exists() => {
            Ok(results.add(path, &Difference::to_png(frame, actual))?)
        }
        _ => Ok(()),
    }
}

/// What has changed since the baseline, if there is one.
pub(crate) fn show(record: &CheckRecord, output: &mut Output) {
    let (Some(baseline), now) = (&record.baseline, &record.findings) else { return };
    output.text(format_args!("\nagainst the baseline {}:", baseline.file));
    let row = |name: &str, before: &dyn ToString, after: &dyn ToString| {
        vec![name.to_owned(), before.to_string(), after.to_string()]
    };
    let rows = [
        row("transfers", &baseline.transfers, &now.transfers),
        row("bus time", &baseline.bus_time_ns, &now.bus_time_ns),
    ];
    output.table(&["", "before", "after"], rows, 1);
    if baseline.sampling_error_ns.0 > Time::ZERO {
        let error = baseline.sampling_error_ns;
        output.text(format_args!("note: Margins within {error} of each other count as the same."));
    }
    for change in &baseline.changes {
        output.text(format_args!("{} {}: {}", change.verdict, change.subject, change.detail));
    }
    if baseline.changes.is_empty() {
        output.text("pass: the same rules are kept, and the frame is the same");
    }
}
