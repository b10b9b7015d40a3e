//! Follows one run of sigrok-cli, and judges whether its capture is whole.
//!
//! sigrok-cli exits with 0 after a short capture, and its raw output does not say how wide a sample
//! is or when sampling starts. So the samples are counted, and the rest is read from its debug log.
//!
//! The log's header packet says nothing about sampling: most drivers send it before they start the
//! device, and a buffered DSLogic's after the capture.

use std::{
    io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write},
    path::Path,
    sync::mpsc::{Receiver, SyncSender, sync_channel},
    thread,
    time::{Duration, Instant},
};

use crate::{
    Analyzer, AnalyzerError, Length,
    markers::MarkerFilter,
    process::Child,
    store::{Listener, Store},
};

const BLOCK_BYTES: usize = 64 << 10;
const QUEUED_EVENTS: usize = 256;
/// How long sigrok-cli gets to exit once it is done. Some drivers spin on a lost connection.
const GRACE: Duration = Duration::from_secs(1);
/// What drivers log once their device is sampling, even before a trigger: fx2lafw's, the Logic16's
/// and the BeagleLogic's for each block that arrives, and the DSLogic's once it has started.
const SIGNS_OF_SAMPLING: [&str; 3] = [
    "status LIBUSB_SUCCESS / LIBUSB_TRANSFER_COMPLETED",
    "In callback G_IO_IN",
    "Getting trigger.",
];

pub(crate) enum Event {
    Samples(Vec<u8>),
    Log(String),
    /// One of sigrok-cli's two outputs has ended.
    Closed,
    Stop(Instant),
    Abandon,
}

pub(crate) struct Supervisor {
    child: Child,
    /// A key press ends a continuous capture, and so would a closed input.
    keyboard: PipeWriter,
    events: Receiver<Event>,
    armed: Option<SyncSender<()>>,
    started: Instant,
    length: Length,
    /// How many samples make the capture whole, once that is known.
    wanted: Option<u64>,
    markers: MarkerFilter,
    store: Store,
    log: Log,
}

#[derive(Default)]
struct Log {
    ended: bool,
    overran: bool,
    /// The last few lines that may explain a failure.
    complaints: Vec<String>,
}

impl Supervisor {
    pub(crate) fn start(
        analyzer: &Analyzer,
        length: Length,
        keep: &Path,
        armed: SyncSender<()>,
        listener: Option<Listener>,
    ) -> Result<(Self, SyncSender<Event>), AnalyzerError> {
        let settings = &analyzer.settings;
        let wanted = match length {
            Length::For(time) => Some(samples_in(duration(time), analyzer).max(1)),
            Length::UntilStopped => None,
        };
        let mut arguments = analyzer.arguments();
        arguments.extend(["--loglevel=4".into(), "--output-format=binary".into()]);
        arguments.push(wanted.map_or("--continuous".into(), |count| format!("--samples={count}")));
        arguments.extend(settings.trigger.iter().map(|trigger| format!("--triggers={trigger}")));

        let ((keys, keyboard), (output, stdout), (log, stderr)) =
            (io::pipe()?, io::pipe()?, io::pipe()?);
        let started = Instant::now();
        let child = Child::start(&settings.program, &arguments, |command| {
            command.stdin_file(keys).stdout_file(stdout).stderr_file(stderr)
        })?;
        let (tell, events) = sync_channel(QUEUED_EVENTS);
        forward(&tell, blocks(output).map(Event::Samples));
        forward(&tell, lines(log).map(Event::Log));
        let store = Store::new(analyzer, keep, listener);
        let (armed, log) = (Some(armed), Log::default());
        let markers = MarkerFilter::new(settings.sample_rate);
        Ok((
            Self { child, keyboard, events, armed, started, length, wanted, markers, store, log },
            tell,
        ))
    }

    pub(crate) fn run(mut self) -> Result<u64, AnalyzerError> {
        let verdict = self.follow().and_then(|()| self.judge());
        // Even a broken capture is kept, to be looked at.
        let kept = self.store.close();
        verdict.and_then(|samples| kept.map(|()| samples))
    }

    fn follow(&mut self) -> Result<(), AnalyzerError> {
        let patience = self.store.analyzer.settings.patience;
        // An analyzer with its own memory is silent until it has filled it.
        let mut allowed = match self.length {
            Length::For(time) => patience + duration(time),
            Length::UntilStopped => patience,
        } + self.store.analyzer.start_up.unwrap_or_default() * 2;
        let (mut heard, mut open_outputs, mut key_pressed) = (Instant::now(), 2, false);
        while open_outputs > 0 {
            let is_done = self.log.ended || self.is_whole();
            let limit = if is_done { GRACE } else { allowed };
            let event =
                limit.checked_sub(heard.elapsed()).map(|left| self.events.recv_timeout(left));
            match event {
                Some(Ok(Event::Samples(block))) => {
                    let samples = self.markers.push(block);
                    let is_news = !self.is_whole() && !samples.is_empty();
                    self.store.push(samples, self.wanted)?;
                    if is_news {
                        (heard, allowed) = (Instant::now(), patience);
                    }
                }
                Some(Ok(Event::Log(line))) => {
                    self.hear(&line)?;
                    if self.log.ended && !is_done {
                        heard = Instant::now();
                    }
                }
                Some(Ok(Event::Closed)) => open_outputs -= 1,
                // Sampling began after sigrok-cli did, so this many samples reach past the moment.
                Some(Ok(Event::Stop(moment))) => {
                    let due = samples_in(moment - self.started, &self.store.analyzer);
                    self.wanted.get_or_insert(due.max(self.store.samples));
                }
                Some(Ok(Event::Abandon)) => break,
                _ if is_done => break,
                _ => return Err(AnalyzerError::Hung { waited: limit }),
            }
            if self.store.samples > 0 {
                self.tell_armed();
            }
            if self.length == Length::UntilStopped && self.is_whole() && !key_pressed {
                key_pressed = true;
                // If sigrok-cli is gone, it needs no telling.
                let _ = self.keyboard.write_all(b"\n");
            }
        }
        self.store.push(self.markers.finish(), self.wanted)
    }

    fn is_whole(&self) -> bool {
        self.wanted.is_some_and(|wanted| self.store.samples >= wanted)
    }

    fn tell_armed(&mut self) {
        self.armed.take().map(|armed| armed.send(()));
    }

    fn hear(&mut self, line: &str) -> Result<(), AnalyzerError> {
        let unit = line.split_once("unitsize = ").filter(|_| line.contains("SR_DF_LOGIC"));
        let unit = unit.filter(|_| line.starts_with("cli: "));
        if let Some(unit) =
            unit.and_then(|(_, rest)| rest.trim_end_matches([')', '.']).parse().ok())
        {
            self.store.open(unit)?;
            return self.store.push(Vec::new(), self.wanted);
        }
        let has_trigger = self.store.analyzer.settings.trigger.is_some();
        if has_trigger && SIGNS_OF_SAMPLING.iter().any(|sign| line.contains(sign)) {
            self.tell_armed();
        }
        self.log.hear(line);
        Ok(())
    }

    fn judge(&self) -> Result<u64, AnalyzerError> {
        let received = self.store.samples;
        if self.is_whole() && !self.log.overran {
            return Ok(received);
        }
        let exit = self.child.handle.wait_timeout(Duration::from_millis(100))?;
        let failure = exit.map(|output| output.status).filter(|status| !status.success());
        Err(match (failure, self.length, self.wanted) {
            _ if self.log.overran => AnalyzerError::Overrun { received },
            (Some(status), ..) => {
                let said = format!("{} ({status})", self.log.complaints.join(" "));
                AnalyzerError::Failed { said: said.trim().into() }
            }
            (None, Length::For(_), Some(expected)) => AnalyzerError::Short { received, expected },
            (None, ..) => AnalyzerError::Overrun { received },
        })
    }
}

impl Log {
    fn hear(&mut self, line: &str) {
        let lower = line.to_lowercase();
        let says = |words: &[&str]| words.iter().any(|word| lower.contains(word));
        self.ended |= line.starts_with("cli: Received SR_DF_END");
        self.overran |= says(&["overflow", "overrun"]);
        let is_chatter =
            ["sr: ", "srd: ", "cli: ", "Press any"].iter().any(|p| line.starts_with(p));
        if !is_chatter || says(&["fail", "error", "unable", "cannot", "denied"]) {
            self.complaints.drain(..self.complaints.len().saturating_sub(2));
            self.complaints.push(line.to_owned());
        }
    }
}

pub(crate) fn duration(time: lcdproof_bus::Time) -> Duration {
    Duration::from_nanos(time.as_ps().max(0) as u64 / 1000)
}

fn samples_in(duration: Duration, analyzer: &Analyzer) -> u64 {
    let hz = analyzer.settings.sample_rate.hz();
    (duration.as_nanos() * u128::from(hz)).div_ceil(1_000_000_000) as u64
}

fn forward(to: &SyncSender<Event>, events: impl Iterator<Item = Event> + Send + 'static) {
    let to = to.clone();
    thread::spawn(move || {
        events.chain([Event::Closed]).try_for_each(|event| to.send(event)).is_ok()
    });
}

fn blocks(pipe: PipeReader) -> impl Iterator<Item = Vec<u8>> {
    let mut pipe = BufReader::with_capacity(BLOCK_BYTES, pipe);
    std::iter::from_fn(move || {
        let block = pipe.fill_buf().ok().filter(|block| !block.is_empty())?.to_vec();
        pipe.consume(block.len());
        Some(block)
    })
}

fn lines(pipe: PipeReader) -> impl Iterator<Item = String> {
    let mut pipe = BufReader::new(pipe);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        let length = pipe.by_ref().take(1024).read_until(b'\n', &mut line).ok()?;
        (length > 0).then(|| String::from_utf8_lossy(&line).trim().to_owned())
    })
}
