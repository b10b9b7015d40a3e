//! A capture of any format.

use std::{io::Read, path::Path};

use lcdproof_bus::{Change, Lines, Pins, SampleRate, Time};

use crate::{
    Channel, FormatOptions, Problem, Progress, SampleLayout, Suggestion, TraceError, Wiring,
    WiringRequest, detect,
    error::Fault,
    glitch::GlitchFilter,
    limits,
    source::{Opened, State, Tap, Timing},
    wiring,
};

/// What the user knows of a capture that its file may not say.
#[derive(Debug, Clone, Default)]
pub struct OpenOptions {
    /// Replaces the rate that the file states or implies.
    pub sample_rate: Option<SampleRate>,
    /// Takes the bytes as raw samples, whatever they look like.
    pub raw: Option<SampleLayout>,
    /// Removes every pulse that is shorter than this.
    pub glitch_filter: Option<Time>,
}

/// What is known of a capture once it has been played to its end.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StreamSummary {
    /// The time of the starting levels.
    pub start: Time,
    pub end: Time,
    /// How many changes were handed over, the starting levels included.
    pub changes: u64,
    /// How many pulses the glitch filter removed.
    pub glitches: u64,
}

/// What a capture holds, before any channel has a meaning.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Statistics {
    /// `None` for samples of an unknown rate.
    pub length: Option<Time>,
    /// For each channel, how often it went from low to high or back.
    pub edges: Vec<u64>,
}

/// An open capture. It plays once, since it may be a pipe.
pub struct Capture {
    pub(crate) name: String,
    pub(crate) opened: Opened,
    pub(crate) glitch_filter: Option<Time>,
    pub(crate) progress: Progress,
}

impl Capture {
    /// Reads the header of a capture, whose format is found by its content.
    pub fn open(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Self, TraceError> {
        Self::open_with(path, options, &FormatOptions::default())
    }

    /// As [`Self::open`], for a file that leaves a unit, a base or a threshold open.
    pub fn open_with(
        path: impl AsRef<Path>,
        options: &OpenOptions,
        format: &FormatOptions,
    ) -> Result<Self, TraceError> {
        let (path, progress) = (path.as_ref(), Progress::default());
        let opened = detect::open_path(path, options, format, &progress);
        Self::new(&path.display().to_string(), opened, options, progress)
    }

    /// As [`Self::open`], for a stream. Messages call it `name`.
    pub fn from_reader(
        name: &str,
        reader: impl Read + Send + 'static,
        options: &OpenOptions,
    ) -> Result<Self, TraceError> {
        Self::from_reader_with(name, reader, options, &FormatOptions::default())
    }

    /// As [`Self::open_with`], for a stream. Messages call it `name`.
    pub fn from_reader_with(
        name: &str,
        reader: impl Read + Send + 'static,
        options: &OpenOptions,
        format: &FormatOptions,
    ) -> Result<Self, TraceError> {
        let progress = Progress::default();
        let opened = detect::open_stream(Box::new(reader), options, format, &progress);
        Self::new(name, opened, options, progress)
    }

    fn new(
        name: &str,
        opened: Result<Opened, Fault>,
        options: &OpenOptions,
        progress: Progress,
    ) -> Result<Self, TraceError> {
        let mut opened = opened.map_err(|fault| fault.in_file(name))?;
        if let Some(rate) = options.sample_rate {
            if let Timing::Sampled(stated) = opened.timing
                && stated != rate
            {
                opened.notes.push(format!("The capture states {stated}, but {rate} is used."));
            }
            opened.timing = Timing::Sampled(rate);
        }
        Ok(Self { name: name.to_owned(), opened, glitch_filter: options.glitch_filter, progress })
    }

    /// The format's name, for people.
    pub fn format(&self) -> &'static str {
        self.opened.format
    }

    pub fn channels(&self) -> &[Channel] {
        &self.opened.channels
    }

    /// `None` means that the times are exact, or else that the capture refuses to stream.
    pub fn sample_rate(&self) -> Option<SampleRate> {
        match self.opened.timing {
            Timing::Sampled(rate) => Some(rate),
            Timing::Exact { .. } | Timing::Unknown => None,
        }
    }

    /// The unit in which the times are given, if they are exact.
    pub fn exact_step(&self) -> Option<Time> {
        match self.opened.timing {
            Timing::Exact { step } => Some(step),
            Timing::Sampled(_) | Timing::Unknown => None,
        }
    }

    /// Sentences for the user about what had to be inferred, assumed or left out.
    /// [`Progress::notes`] has those that come up while the capture is played.
    pub fn notes(&self) -> &[String] {
        &self.opened.notes
    }

    pub fn progress(&self) -> Progress {
        self.progress.clone()
    }

    /// Fails for samples whose rate nobody has given, which can be counted but not timed.
    pub fn require_times(&self) -> Result<(), TraceError> {
        match self.opened.timing {
            Timing::Unknown => Err(Fault::from(Problem::NoSampleRate).in_file(&self.name)),
            _ => Ok(()),
        }
    }

    /// Plays the wired lines into `sink`, in batches.
    ///
    /// The first change gives the starting levels, times strictly increase, and all the edges of
    /// one instant are one change. Tied lines are at their level and unprobed lines are unknown.
    pub fn stream(
        self,
        wiring: &Wiring,
        sink: &mut dyn FnMut(&[Change]),
    ) -> Result<StreamSummary, TraceError> {
        self.require_times()?;
        let (probed, unprobed) = (wiring.probed(), wiring.unprobed_pins());
        let change = |state: &State| {
            let (high, undefined) = (Lines(state.high as u16), Lines(state.undefined as u16));
            Change { at: state.at, pins: unprobed.overlay(probed, Pins { high, undefined }) }
        };
        let mut filter = self.glitch_filter.map(GlitchFilter::new);
        let (mut batch, mut changes) = (Vec::new(), 0);
        let mut hand_over = |batch: &mut Vec<Change>| {
            if !batch.is_empty() {
                changes += batch.len() as u64;
                sink(batch);
                batch.clear();
            }
        };
        let span = self.opened.source.play_ahead(&wiring.taps(), &mut |states| {
            match &mut filter {
                Some(filter) => states.iter().for_each(|s| filter.push(change(s), &mut batch)),
                None => batch.extend(states.iter().map(change)),
            }
            hand_over(&mut batch);
        });
        let span = span.map_err(|fault| fault.in_file(&self.name))?;
        let glitches = filter.map_or(0, |mut filter| {
            filter.settle(Time::MAX, &mut batch);
            filter.removed
        });
        hand_over(&mut batch);
        Ok(StreamSummary { start: span.start, end: span.end, changes, glitches })
    }

    /// Reads the whole capture, and counts.
    pub fn statistics(self) -> Result<Statistics, TraceError> {
        let Opened { source, channels, timing, .. } = self.opened;
        let (span, edges) = source.count_edges(&channels).map_err(|f| f.in_file(&self.name))?;
        Ok(Statistics { length: (timing != Timing::Unknown).then(|| span.end - span.start), edges })
    }

    /// Guesses the wiring from how the channels behave at the start of the capture.
    pub fn suggest(self, request: &WiringRequest) -> Option<Suggestion> {
        const ENOUGH_STATES: usize = 200_000;
        let Opened { source, channels, .. } = self.opened;
        if channels.len() > limits::CHANNELS {
            return None;
        }
        let mut seen = Vec::new();
        // What comes before a flaw in the file, or before the cancelling, is enough to go by.
        let _ = source.play_into(&Tap::each_of(&channels), &mut |states| {
            if seen.len() < ENOUGH_STATES {
                seen.extend_from_slice(states);
            } else {
                self.progress.cancel();
            }
        });
        wiring::suggest(&channels, &seen, request)
    }
}
