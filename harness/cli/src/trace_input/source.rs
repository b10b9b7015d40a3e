//! Where a trace comes from: a file, standard input or a live analyzer.

use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
    sync::mpsc::{Receiver, RecvTimeoutError, channel},
    thread,
    time::Duration,
};

use indicatif::{HumanBytes, ProgressStyle};
use lcdproof_bus::{SampleRate, Time};
use lcdproof_trace::{
    Base, Capture, Channel, ChannelLevels, FormatOptions, OpenOptions, Progress, SampleLayout,
    Threshold, TimeUnit, TraceError,
};

use super::live::{Live, LiveArgs};
use crate::{exit::Error, files::Guard, output};

const STANDARD_INPUT: &str = "standard input";

#[derive(clap::Args)]
pub(crate) struct SourceArgs {
    /// The capture: a file, the folder of a Logic 2 binary export, or - for standard input
    #[arg(required_unless_present = "analyzer", conflicts_with = "live")]
    trace: Option<PathBuf>,
    /// The rate that the trace is sampled at, where the file does not say
    #[arg(long, value_name = "RATE")]
    sample_rate: Option<SampleRate>,
    /// Read raw samples: the number of channels, or their names from bit 0 up, such as SCLK,SID,,CS
    #[arg(long, value_name = "CHANNELS", conflicts_with = "live")]
    raw: Option<SampleLayout>,
    /// The unit of the times in a CSV file or a dump: s, ms, us, ns, ps, 10ns and the like, or samples
    #[arg(long, value_name = "UNIT", conflicts_with_all = ["live", "raw"])]
    time_unit: Option<TimeUnit>,
    /// The base of a CSV column that holds whole words: hex, dec, bin or oct
    #[arg(long, value_name = "BASE", conflicts_with_all = ["live", "raw"])]
    word_base: Option<Base>,
    /// The voltage between low and high in a scope's CSV file, such as 2.5V, or both limits, such as 0.8V..2V [default: halfway between the levels]
    #[arg(long, value_name = "VOLTS", allow_hyphen_values = true, conflicts_with_all = ["live", "raw"])]
    threshold: Option<Threshold>,
    #[command(flatten)]
    live: LiveArgs,
}

/// An open capture, and the analyzer that it comes from if it is live.
pub(crate) struct Input {
    pub(crate) capture: Capture,
    live: Option<Live>,
}

impl SourceArgs {
    pub(crate) fn name(&self) -> String {
        match &self.trace {
            Some(path) if path.as_os_str() == "-" => STANDARD_INPUT.into(),
            Some(path) => path.display().to_string(),
            None => self.live.name(),
        }
    }

    /// A guard that knows the capture. `out` takes a live one.
    pub(crate) fn guard(&self, out: Option<&Path>) -> Guard {
        match &self.trace {
            Some(path) => Guard::default().capture(path),
            None => self.live.guard(out),
        }
    }

    fn options(&self, glitch_filter: Option<Time>) -> OpenOptions {
        OpenOptions { sample_rate: self.sample_rate, raw: self.raw.clone(), glitch_filter }
    }

    fn format_options(&self) -> FormatOptions {
        let mut format = FormatOptions::default();
        format.time_unit = self.time_unit;
        format.word_base = self.word_base;
        format.threshold = self.threshold;
        format
    }

    /// `vet` may refuse an analyzer's channels before it is armed. `out` takes its capture.
    pub(crate) fn open(
        &self,
        glitch_filter: Option<Time>,
        out: Option<&Path>,
        vet: &dyn Fn(&[Channel]) -> Result<(), Error>,
    ) -> Result<Input, Error> {
        let (options, format) = (self.options(glitch_filter), self.format_options());
        let (capture, live) = match &self.trace {
            Some(path) if path.as_os_str() != "-" => {
                (Capture::open_with(path, &options, &format)?, None)
            }
            Some(_) => {
                (Capture::from_reader_with(STANDARD_INPUT, io::stdin(), &options, &format)?, None)
            }
            None => {
                self.live.start(&options, out, vet).map(|(capture, live)| (capture, Some(live)))?
            }
        };
        Ok(Input { capture, live })
    }

    /// The capture once more, if it is one that can be read twice.
    pub(super) fn reopen(&self, glitch_filter: Option<Time>) -> Option<Capture> {
        let path = self.trace.as_ref().filter(|path| path.is_file() || path.is_dir())?;
        Capture::open_with(path, &self.options(glitch_filter), &self.format_options()).ok()
    }
}

impl Input {
    /// Looks at the opening of some channels: see [`Capture::peek`].
    pub(super) fn peek(
        self,
        channels: &[usize],
        count: usize,
    ) -> Result<(Vec<ChannelLevels>, Self), Error> {
        let Self { capture, live } = self;
        match capture.peek(channels, count) {
            Ok((levels, capture)) => Ok((levels, Self { capture, live })),
            Err(error) => {
                Err(live.and_then(|live| live.finish().err()).unwrap_or_else(|| error.into()))
            }
        }
    }

    /// Lets `read` use the capture up. Gives its result and the notes for the user.
    ///
    /// A broken analyzer is the error, whatever `read` made of its samples.
    pub(crate) fn read<T>(
        self,
        show_progress: bool,
        read: impl FnOnce(Capture) -> Result<T, TraceError>,
    ) -> Result<(T, Vec<String>), Error> {
        let Self { capture, live } = self;
        let (mut notes, progress) = (capture.notes().to_vec(), capture.progress());
        let result = thread::scope(|scope| {
            let (_reading, finished) = channel::<()>();
            if show_progress && io::stderr().is_terminal() {
                let progress = &progress;
                scope.spawn(move || show(progress, &finished));
            }
            read(capture)
        });
        notes.extend(progress.notes());
        notes.extend(live.map(Live::finish).transpose()?);
        Ok((result?, notes))
    }
}

/// Draws nothing for work that is over before the first tick.
fn show(progress: &Progress, finished: &Receiver<()>) {
    let mut bar = None;
    while finished.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
        let bar = bar.get_or_insert_with(|| match progress.total() {
            Some(total) => output::progress(total, "reading"),
            None => output::progress(0, "reading").with_style(ProgressStyle::default_spinner()),
        });
        if progress.total().is_none() {
            bar.set_message(format!("reading {}", HumanBytes(progress.done())));
        }
        bar.set_position(progress.done());
    }
}
