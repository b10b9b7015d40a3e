//! A bridge that has answered the handshake.

use std::time::Duration;

use lcdproof_bridge_protocol::{
    Ending, Fault, MAX_BODY, Op, Recording, Reply, Request, Signals, VERSION, Wiring, protocol_of,
};

use crate::{BenchError, link::Exchange, plan};

/// Leaves room in a frame for the request's tag and length.
const LOAD_SIZE: usize = MAX_BODY - 8;
/// On a busy machine, the pretend analyzer makes its samples far slower than time passes.
const SIMULATED_SLOWDOWN: u32 = 50;

pub(crate) struct Bridge {
    link: Box<dyn Exchange>,
    pub(crate) firmware: String,
    pub(crate) simulated: bool,
    /// Its USB serial number. The firmware of lcdproof 0.1.0 has none.
    pub(crate) serial: Option<String>,
    /// The hash of its firmware's sources.
    pub(crate) build: Option<String>,
}

/// What came of the batches of one program.
#[derive(Debug, Default)]
pub(crate) struct Played {
    /// Every sample, with those of each poll's last attempt.
    pub(crate) samples: Vec<u8>,
    /// For each poll that was reached, how often it found the module busy.
    pub(crate) misses: Vec<u16>,
    /// Whether the last of those polls gave up.
    pub(crate) gave_up: bool,
}

impl Bridge {
    pub(crate) fn greet(mut link: Box<dyn Exchange>) -> Result<Self, BenchError> {
        let hello = Request::Hello { protocol: VERSION };
        let body = link.exchange(hello.encode(&mut [0; MAX_BODY])?, Duration::ZERO)?;
        let greeting = match (protocol_of(&body), Reply::decode(&body)) {
            (Some(theirs), _) if theirs != VERSION => return Err(BenchError::Version { theirs }),
            (_, Some(Reply::Hello(greeting))) => greeting,
            _ => return Err(BenchError::Garbled),
        };
        let (firmware, simulated) = (greeting.firmware.into(), greeting.simulated);
        let mut bridge = Self { link, firmware, simulated, serial: None, build: None };
        if !bridge.replays_released() {
            bridge.identify()?;
        }
        Ok(bridge)
    }

    fn identify(&mut self) -> Result<(), BenchError> {
        let request = Request::Describe;
        let body = self.link.exchange(request.encode(&mut [0; MAX_BODY])?, Duration::ZERO)?;
        let given = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        match Reply::decode(&body) {
            Some(Reply::Description(description)) => {
                self.serial = given(description.serial);
                self.build = given(description.build);
                Ok(())
            }
            // The firmware of lcdproof 0.1.0 does not know the request.
            Some(Reply::Fault(Fault::Malformed)) => Ok(()),
            Some(Reply::Fault(fault)) => Err(BenchError::Fault(fault)),
            _ => Err(BenchError::Garbled),
        }
    }

    /// Whether this is a recording by lcdproof 0.1.0, which answers only the very requests that
    /// that version made.
    pub(crate) fn replays_released(&self) -> bool {
        self.link.replays_released()
    }

    pub(crate) fn connect(&mut self, wiring: Wiring) -> Result<(), BenchError> {
        self.command(Request::Connect(wiring))
    }

    pub(crate) fn release(&mut self) -> Result<(), BenchError> {
        self.command(Request::Release)
    }

    /// Loads a batch, ready for [`Bridge::run`].
    pub(crate) fn load(&mut self, batch: &[Op]) -> Result<(), BenchError> {
        let mut bytes = Vec::with_capacity(LOAD_SIZE);
        for op in batch {
            bytes.extend_from_slice(op.encode(&mut [0; Op::MAX_SIZE]));
            if bytes.len() + Op::MAX_SIZE > LOAD_SIZE {
                self.command(Request::Load(&bytes))?;
                bytes.clear();
            }
        }
        self.command(Request::Load(&bytes))
    }

    /// Returns once the bridge has connected and loaded as it was told to. Otherwise that may wait
    /// for [`Bridge::run`], to share its round trip.
    pub(crate) fn flush(&mut self) -> Result<(), BenchError> {
        self.link.flush()
    }

    /// Plays the loaded `batch`, and adds what came of it to `played`.
    pub(crate) fn run(
        &mut self,
        batch: &[Op],
        record: bool,
        played: &mut Played,
    ) -> Result<(), BenchError> {
        let slowdown = if self.simulated { SIMULATED_SLOWDOWN } else { 1 };
        self.ask(Request::Run { record }, plan::longest_duration(batch) * slowdown, |reply| {
            let Reply::Report(report) = reply else { return None };
            let mut polls = batch.iter().filter(|op| matches!(op, Op::Poll { .. })).count();
            match report.ending {
                Ending::Complete if report.samples.len() != samples_in(batch) => return None,
                Ending::Complete => {}
                Ending::NeverReady { poll } if usize::from(poll) >= polls => return None,
                Ending::NeverReady { poll } => polls = usize::from(poll) + 1,
            }
            let misses = report.misses.as_chunks().0.get(..polls)?;
            played.misses.extend(misses.iter().map(|&bytes| u16::from_le_bytes(bytes)));
            played.samples.extend(report.samples);
            played.gave_up = report.ending != Ending::Complete;
            Some(())
        })
    }

    /// The pins at each tick of the last run that was recorded.
    pub(crate) fn recording(&mut self) -> Result<Vec<Signals>, BenchError> {
        let mut bytes = Vec::new();
        while bytes.len() < Recording::SIZE {
            let request = Request::Recording { offset: bytes.len() as u32 };
            self.ask(request, Duration::ZERO, |reply| match reply {
                Reply::Recording(chunk @ [_, ..]) => {
                    bytes.extend(chunk);
                    Some(())
                }
                _ => None,
            })?;
        }
        let bytes = bytes.as_slice().try_into().map_err(|_| BenchError::Garbled)?;
        Ok(Recording(bytes).ticks().collect())
    }

    fn command(&mut self, request: Request) -> Result<(), BenchError> {
        self.ask(request, Duration::ZERO, |reply| (reply == Reply::Done).then_some(()))
    }

    /// `accept` returns `None` for a reply that does not fit the request.
    fn ask(
        &mut self,
        request: Request,
        work: Duration,
        accept: impl FnOnce(Reply) -> Option<()>,
    ) -> Result<(), BenchError> {
        let body = self.link.exchange(request.encode(&mut [0; MAX_BODY])?, work)?;
        match Reply::decode(&body) {
            Some(Reply::Fault(fault)) => Err(BenchError::Fault(fault)),
            reply => reply.and_then(accept).ok_or(BenchError::Garbled),
        }
    }
}

fn samples_in(batch: &[Op]) -> usize {
    let mut was_high = false;
    let rises = |op: &&Op| match op {
        Op::Step { signals, .. } => {
            let high = signals.has(Signals::SAMPLE);
            !std::mem::replace(&mut was_high, high) && high
        }
        _ => false,
    };
    batch.iter().filter(rises).count()
}
