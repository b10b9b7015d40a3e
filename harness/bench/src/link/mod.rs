//! Requests and replies, over a link that may lose, damage or repeat frames.

mod macros;
mod packer;
mod port;

use std::{io, time::Duration};

use lcdproof_bridge_protocol::{Header, MAX_FRAME, Receiver, Reply, encode_frame};

pub(crate) use packer::Packer;
pub(crate) use port::{Port, bridge_ports, find_port};

use crate::BenchError;

/// How long to wait for a reply before asking again.
const RETRY: Duration = Duration::from_millis(100);
/// How long a bridge may say nothing before it is given up.
const SILENCE: Duration = Duration::from_secs(3);

/// Bytes to and from a bridge.
pub trait Wire {
    /// Sends a frame. One that the bridge is too slow to take counts as lost, not as an error.
    fn send(&mut self, frame: &[u8]) -> io::Result<()>;

    /// Reads what has come, or returns 0 after `timeout`.
    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize>;

    /// The time since any start, by the clock that `timeout` runs on.
    fn now(&self) -> Duration;
}

/// Gets the body of the reply to the body of a request.
pub(crate) trait Exchange {
    /// `work` is the longest that the bridge may take over the request.
    fn exchange(&mut self, request: &[u8], work: Duration) -> Result<Vec<u8>, BenchError>;

    /// Returns once the bridge has acted on every request so far.
    fn flush(&mut self) -> Result<(), BenchError> {
        Ok(())
    }

    /// Whether the replies come from a recording by lcdproof 0.1.0.
    fn replays_released(&self) -> bool {
        false
    }
}

pub(crate) struct Link {
    wire: Box<dyn Wire>,
    receiver: Box<Receiver>,
    next: Header,
}

impl Link {
    pub(crate) fn new(wire: Box<dyn Wire>) -> Self {
        let next = Header { session: fastrand::u32(..), sequence: 0 };
        Self { wire, receiver: Box::default(), next }
    }

    /// The reply to `header`, if it comes before it is time to ask again.
    fn await_reply(&mut self, header: Header) -> io::Result<Option<Vec<u8>>> {
        let deadline = self.wire.now() + RETRY;
        let mut buffer = [0; 4096];
        let mut running = None;
        while let Some(timeout) = deadline.checked_sub(self.wire.now()).filter(|it| !it.is_zero()) {
            let count = self.wire.receive(&mut buffer, timeout)?;
            for &byte in &buffer[..count] {
                match self.receiver.push(byte).filter(|frame| frame.header == header) {
                    Some(frame) if is_running(frame.body) => running = Some(frame.body.to_vec()),
                    // Whatever follows it can only be a copy.
                    Some(frame) => return Ok(Some(frame.body.to_vec())),
                    None => {}
                }
            }
        }
        Ok(running)
    }
}

fn is_running(body: &[u8]) -> bool {
    Reply::decode(body) == Some(Reply::Running)
}

impl Exchange for Link {
    fn exchange(&mut self, request: &[u8], work: Duration) -> Result<Vec<u8>, BenchError> {
        let header = self.next;
        self.next.sequence += 1;
        let mut frame = [0; MAX_FRAME];
        let length = encode_frame(header, request, &mut frame)?;
        let start = self.wire.now();
        let mut unanswered = 0;
        // Counting tries rather than time spares a host that was itself suspended for a while.
        while RETRY * unanswered < SILENCE {
            self.wire.send(&frame[..length]).map_err(BenchError::Unplugged)?;
            match self.await_reply(header).map_err(BenchError::Unplugged)? {
                Some(body) if !is_running(&body) => return Ok(body),
                Some(_) if self.wire.now() - start > work + SILENCE => {
                    return Err(BenchError::Endless);
                }
                Some(_) => unanswered = 0,
                None => unanswered += 1,
            }
        }
        Err(BenchError::Silent(SILENCE))
    }
}
