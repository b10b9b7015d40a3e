//! Saving a trace for PulseView or GTKWave.

use std::{
    fs::File,
    io::{self, BufWriter},
    path::{Path, PathBuf},
};

use lcdproof_bus::{Bus, Change, Lines, SampleRate, Time};
use lcdproof_chips::{Part, Profile};
use lcdproof_files::{Batch, WriteError, distinct_file_names};
use lcdproof_spec::{Emulated, Job, Plan, Rig, Suite};
use lcdproof_trace::{SrWriter, VcdWriter};

use crate::{exit::Error, output::progress};

#[derive(Clone, Copy)]
pub(crate) enum Format {
    /// A VCD whose times are all multiples of this.
    ExactDump(Time),
    SampledDump(SampleRate),
    Session(SampleRate),
}

enum Writer<'a> {
    Dump(VcdWriter<&'a File>),
    Session(Box<SrWriter<BufWriter<&'a File>>>),
}

impl<'a> Writer<'a> {
    fn start(file: &'a File, format: Format, bus: Bus, lines: Lines) -> io::Result<Self> {
        Ok(match format {
            Format::ExactDump(step) => Self::Dump(VcdWriter::with_step(file, bus, lines, step)?),
            Format::SampledDump(rate) => Self::Dump(VcdWriter::sampled(file, bus, lines, rate)?),
            Format::Session(rate) => {
                Self::Session(Box::new(SrWriter::new(BufWriter::new(file), bus, lines, rate)?))
            }
        })
    }

    fn write(&mut self, changes: &[Change]) -> io::Result<()> {
        match self {
            Self::Dump(writer) => writer.write(changes),
            Self::Session(writer) => writer.write(changes),
        }
    }

    fn finish(self, end: Time) -> io::Result<()> {
        match self {
            Self::Dump(writer) => writer.finish(end).map(drop),
            Self::Session(writer) => writer.finish(end).map(drop),
        }
    }
}

/// Saves what `play` hands to its sink. `play` gives the trace's end, and a result to pass on.
pub(crate) fn save<T>(
    path: &Path,
    format: Format,
    (bus, lines): (Bus, Lines),
    play: impl FnOnce(&mut dyn FnMut(&[Change])) -> Result<(Time, T), Error>,
) -> Result<T, Error> {
    let mut batch = Batch::default();
    let result = batch.add_with(path, |file| -> Result<T, Error> {
        let unwritable = WriteError::at(path);
        let mut writer = Writer::start(file, format, bus, lines).map_err(unwritable)?;
        let mut written = Ok(());
        let (end, result) = play(&mut |changes| {
            if written.is_ok() {
                written = writer.write(changes);
            }
        })?;
        written.and_then(|()| writer.finish(end)).map_err(unwritable)?;
        Ok(result)
    })?;
    batch.commit()?;
    Ok(result)
}

#[derive(clap::Args)]
pub(crate) struct CaseTraceArgs {
    /// Save each emulated case's trace here, as MODULE/INTERFACE/CASE.vcd
    #[arg(long, value_name = "DIR", conflicts_with_all = ["shuffle", "bench"])]
    save_traces: Option<PathBuf>,
    /// Save them instead as sigrok sessions (.sr), sampled at this rate
    #[arg(long, value_name = "RATE", requires = "save_traces")]
    save_rate: Option<SampleRate>,
}

impl CaseTraceArgs {
    /// The file for each job's trace, or none if they are not wanted. The names are chosen over the
    /// whole suite, so that a filter does not change them.
    pub(crate) fn paths(&self, suite: &Suite, profiles: &[Profile], jobs: &[Job]) -> Vec<PathBuf> {
        let Some(folder) = &self.save_traces else { return Vec::new() };
        let modules = distinct_file_names(profiles.iter().map(|profile| profile.id.as_str()));
        let cases = distinct_file_names(suite.cases.iter().map(|case| case.id.as_str()));
        let extension = if self.save_rate.is_some() { "sr" } else { "vcd" };
        let path = |Job { case, rig, .. }: &Job| {
            let folder =
                folder.join(&modules[rig.profile.id.as_str()]).join(rig.interface.to_string());
            folder.join(format!("{}.{extension}", cases[case.id.as_str()]))
        };
        jobs.iter().map(path).collect()
    }

    /// Runs the jobs once more, for their traces: the emulator repeats itself exactly.
    pub(crate) fn save(
        &self,
        jobs: &[Job],
        paths: &[PathBuf],
        part: impl Fn(Rig) -> Part,
    ) -> Result<(), Error> {
        for (job, path) in progress(paths.len() as u64, "saving").wrap_iter(jobs.iter().zip(paths))
        {
            // A case that cannot run has no trace, and its result says why.
            let Ok(plan) = Plan::compile(job.case, job.rig, Time::ZERO) else { continue };
            let play = |sink: &mut dyn FnMut(Change)| {
                let mut module = Emulated::new(job.rig, &part(job.rig));
                module.play(&plan.program, &mut |change| sink(change));
                module.now()
            };
            let format = match self.save_rate {
                Some(rate) => Format::Session(rate),
                None => {
                    let mut whole_nanoseconds = true;
                    play(&mut |change| whole_nanoseconds &= change.at.as_ps() % 1000 == 0);
                    let step = if whole_nanoseconds { Time::ns(1) } else { Time::ps(1) };
                    Format::ExactDump(step)
                }
            };
            let Rig { profile, interface, .. } = job.rig;
            save(path, format, (profile.bus(interface), profile.wired_lines(interface)), |sink| {
                Ok((play(&mut |change| sink(&[change])), ()))
            })?;
        }
        Ok(())
    }
}
