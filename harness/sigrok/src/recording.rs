//! A capture in progress.

use std::{
    io::{self, Cursor, Read},
    path::Path,
    sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel},
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use lcdproof_trace::{Capture, OpenOptions, SampleLayout};

use crate::{
    Analyzer, AnalyzerError, Length,
    store::Listener,
    supervisor::{Event, Supervisor, duration},
};

/// Blocks of samples that may wait for a slow reader, before the analyzer has to.
const QUEUED_BLOCKS: usize = 128;
/// How long an analyzer is taken to need before it samples, if no trial has measured that.
const UNTRIED_START_UP: Duration = Duration::from_secs(1);
const START_UP_MARGIN: Duration = Duration::from_millis(500);
const TRIGGER_MARGIN: Duration = Duration::from_millis(5);

/// An armed analyzer. Dropping it ends sigrok-cli, and keeps the samples so far.
pub struct Recording {
    stopper: Stopper,
    supervisor: Option<JoinHandle<Result<u64, AnalyzerError>>>,
}

/// Ends a recording of [`Length::UntilStopped`], from any thread.
#[derive(Clone)]
pub struct Stopper(SyncSender<Event>);

impl Stopper {
    /// The recording goes on until it has all the samples up to this moment.
    pub fn stop(&self) {
        // Nobody listens once the recording is over.
        let _ = self.0.send(Event::Stop(Instant::now()));
    }
}

impl Recording {
    pub(crate) fn start(
        analyzer: &Analyzer,
        length: Length,
        keep: &Path,
        listener: Option<Listener>,
    ) -> Result<Self, AnalyzerError> {
        let (tell_armed, armed) = sync_channel(1);
        let (supervisor, events) = Supervisor::start(analyzer, length, keep, tell_armed, listener)?;
        let supervisor = Some(thread::spawn(move || supervisor.run()));
        let recording = Self { stopper: Stopper(events), supervisor };
        if analyzer.settings.trigger.is_none() {
            return recording.wait_for(&armed).map(|(recording, ())| recording);
        }

        let ample = analyzer.start_up.unwrap_or(UNTRIED_START_UP) * 2 + START_UP_MARGIN;
        if armed.recv_timeout(ample) == Err(RecvTimeoutError::Disconnected) {
            return Err(recording.failure());
        }
        // A device heeds no trigger until it has the samples that go before one.
        if let Length::For(time) = length {
            thread::sleep(duration(time) * analyzer.pre_trigger_percent / 100 + TRIGGER_MARGIN);
        }
        Ok(recording)
    }

    pub(crate) fn start_streaming(
        analyzer: &Analyzer,
        length: Length,
        keep: &Path,
        options: &OpenOptions,
    ) -> Result<(Self, Capture), AnalyzerError> {
        let (tell_layout, layout) = sync_channel::<SampleLayout>(1);
        let (send_samples, blocks) = sync_channel(QUEUED_BLOCKS);
        let listener = Listener { layout: tell_layout, samples: send_samples };
        let recording = Self::start(analyzer, length, keep, Some(listener))?;
        let (recording, layout) = recording.wait_for(&layout)?;
        let sample_rate = Some(analyzer.settings.sample_rate);
        let options = OpenOptions { sample_rate, raw: Some(layout), ..options.clone() };
        let samples = Samples { blocks, block: Cursor::default() };
        let capture = Capture::from_reader(&keep.display().to_string(), samples, &options);
        Ok((recording, capture.map_err(io::Error::other)?))
    }

    /// Waits for word from the supervisor, or else learns why it ended.
    fn wait_for<T>(self, word: &Receiver<T>) -> Result<(Self, T), AnalyzerError> {
        match word.recv() {
            Ok(word) => Ok((self, word)),
            Err(_) => Err(self.failure()),
        }
    }

    fn failure(self) -> AnalyzerError {
        self.finish().err().unwrap_or(AnalyzerError::Overrun { received: 0 })
    }

    pub fn stopper(&self) -> Stopper {
        self.stopper.clone()
    }

    /// Waits for a recording of fixed length or stops an open one, and gives its number of samples.
    ///
    /// A streaming capture must have been played or dropped first.
    pub fn finish(mut self) -> Result<u64, AnalyzerError> {
        self.stopper.stop();
        let supervisor = self.supervisor.take().expect("only finishing takes the supervisor");
        supervisor.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

impl Drop for Recording {
    fn drop(&mut self) {
        if let Some(supervisor) = self.supervisor.take() {
            let _ = self.stopper.0.send(Event::Abandon);
            let _ = supervisor.join();
        }
    }
}

struct Samples {
    blocks: Receiver<Vec<u8>>,
    block: Cursor<Vec<u8>>,
}

impl Read for Samples {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.block.position() == self.block.get_ref().len() as u64 {
            let Ok(block) = self.blocks.recv() else { return Ok(0) };
            self.block = Cursor::new(block);
        }
        self.block.read(buffer)
    }
}
