//! A live analyzer in place of a file.

use std::{
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
    thread,
    time::Duration,
};

use lcdproof_bus::Time;
use lcdproof_sigrok::{Analyzer, AnalyzerError, Length, Recording, Settings};
use lcdproof_trace::{Capture, Channel, OpenOptions};

use crate::{
    exit::{Error, Exit},
    files::Guard,
};

const HEADING: &str = "Live capture";

#[derive(clap::Args)]
#[group(id = "live", requires_all = ["analyzer", "sample_rate"])]
pub(super) struct LiveArgs {
    /// Capture through sigrok-cli with this driver, such as fx2lafw; needs --sample-rate
    #[arg(long, help_heading = HEADING, value_name = "DRIVER")]
    analyzer: Option<String>,
    /// How long to capture, such as 2s [default: until the Enter key]
    #[arg(long, help_heading = HEADING, value_name = "TIME")]
    duration: Option<Time>,
    /// The channels to record and their new names, such as D0=E,D1=RS [default: all]
    #[arg(long, help_heading = HEADING, value_name = "CHANNEL[=NAME]", value_delimiter = ',')]
    channels: Vec<String>,
    /// Start at an edge or a level, such as E=r
    #[arg(long, help_heading = HEADING, value_name = "CHANNEL=r|f|0|1")]
    trigger: Option<String>,
    /// A device option for sigrok-cli; may be repeated
    #[arg(long, help_heading = HEADING, value_name = "KEY=VALUE")]
    analyzer_option: Vec<String>,
    /// How long sigrok-cli may be silent, also while it waits for the trigger [default: 10s]
    #[arg(long, help_heading = HEADING, value_name = "TIME")]
    analyzer_timeout: Option<Time>,
    /// Where to keep the capture [default: a new capture.sr]
    #[arg(long, help_heading = HEADING, value_name = "FILE")]
    keep: Option<PathBuf>,
}

/// A capture in progress.
pub(super) struct Live {
    recording: Recording,
    kept: PathBuf,
}

pub(crate) fn bench_error(error: AnalyzerError) -> Error {
    let is_usage =
        matches!(error, AnalyzerError::NoSuchChannel { .. } | AnalyzerError::Keep { .. });
    Error {
        exit: if is_usage { Exit::BadInput } else { Exit::BenchError },
        message: error.to_string(),
    }
}

impl LiveArgs {
    pub(super) fn name(&self) -> String {
        format!("analyzer {}", self.analyzer.as_deref().unwrap_or_default())
    }

    pub(super) fn guard(&self, out: Option<&Path>) -> Guard {
        Guard::default().outputs("--keep", [self.kept(out)])
    }

    fn kept(&self, out: Option<&Path>) -> PathBuf {
        self.keep.clone().unwrap_or_else(|| free_name(out.unwrap_or(Path::new(""))))
    }

    pub(super) fn start(
        &self,
        options: &OpenOptions,
        out: Option<&Path>,
        vet: &dyn Fn(&[Channel]) -> Result<(), Error>,
    ) -> Result<(Capture, Live), Error> {
        let (Some(driver), Some(rate)) = (&self.analyzer, options.sample_rate) else {
            return Err(Error::input("a live capture needs --analyzer and --sample-rate"));
        };
        let mut settings = Settings {
            channels: self.channels.clone(),
            config: self.analyzer_option.clone(),
            trigger: self.trigger.clone(),
            ..Settings::new(driver, rate)
        };
        if let Some(timeout) = self.analyzer_timeout {
            settings.patience = Duration::from_secs_f64(timeout.as_ns() / 1e9);
        }
        let analyzer = Analyzer::connect(settings).map_err(bench_error)?;
        vet(analyzer.channels())?;
        let kept = self.kept(out);
        lcdproof_files::make_folder_for(&kept)?;
        let length = self.duration.map_or(Length::UntilStopped, Length::For);
        let (recording, capture) =
            analyzer.arm_streaming(length, &kept, options).map_err(bench_error)?;
        if length == Length::UntilStopped {
            stop_at_enter(&recording);
        }
        Ok((capture, Live { recording, kept }))
    }
}

/// The end of the input stops the capture too, so a script can hold it open with a pipe.
fn stop_at_enter(recording: &Recording) {
    if io::stdin().is_terminal() {
        let _ = writeln!(io::stderr(), "Capturing. Press Enter to stop.");
    }
    let stopper = recording.stopper();
    thread::spawn(move || {
        let _ = io::stdin().read_line(&mut String::new());
        stopper.stop();
    });
}

/// An earlier capture may be the only one of its fault, so it is never overwritten.
fn free_name(folder: &Path) -> PathBuf {
    let mut path = folder.join("capture.sr");
    let mut number = 1;
    while path.exists() {
        number += 1;
        path = folder.join(format!("capture-{number}.sr"));
    }
    path
}

impl Live {
    /// Gives a note for the user, if the capture is whole.
    pub(super) fn finish(self) -> Result<String, Error> {
        let kept = self.kept.display();
        match self.recording.finish().map_err(bench_error) {
            Ok(samples) => Ok(format!("The capture of {samples} samples is kept in {kept}.")),
            Err(error) if error.exit == Exit::BadInput => Err(error),
            Err(Error { exit, message }) => Err(Error {
                exit,
                message: format!("{message}\nThe samples so far are kept in {kept}."),
            }),
        }
    }
}
