//! The bodies of frames, in postcard's encoding.

use serde::{Deserialize, Serialize};

use crate::{MAX_BODY, TooLong, Wiring};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Request<'a> {
    /// Starts a session, with the bus released. It is the same in every version.
    Hello { protocol: u16 },
    /// Drives the control lines, at rest, and empties the batch.
    Connect(Wiring),
    /// Adds encoded [`Op`](crate::Op)s to the batch.
    Load(&'a [u8]),
    /// Plays the batch and empties it. The pins then stay as its last step left them.
    Run { record: bool },
    /// Asks for the last [`Recording`](crate::Recording), from this byte on.
    Recording { offset: u32 },
    /// Lets go of every line.
    Release,
    /// Says that the host is still there. It has no reply, and its header is not looked at.
    Alive,
    /// Asks which bridge this is. One that can answer also takes [`Request::Packed`].
    Describe,
    /// Connects, loads and runs in one round trip. The reply is that of the last of the three.
    Packed(#[serde(borrow)] Packed<'a>),
}

/// Up to three requests in one, which the bridge acts on in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Packed<'a> {
    /// Does what [`Request::Connect`] does.
    pub connect: Option<Wiring>,
    /// Encoded [`Item`](crate::Item)s, whose calls add to the batch.
    pub items: &'a [u8],
    /// Does what [`Request::Run`] does, with this as its `record`.
    pub run: Option<bool>,
}

impl Packed<'_> {
    /// The most bytes of items, which leaves room in a frame for the other fields.
    pub const MAX_ITEMS_SIZE: usize = MAX_BODY - 16;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reply<'a> {
    /// Its tag and the protocol's version come first in every version.
    Hello(#[serde(borrow)] Greeting<'a>),
    Done,
    /// The answer to a repeat of a `Run` that has not ended. The real reply is yet to come.
    Running,
    Report(#[serde(borrow)] Report<'a>),
    Recording(&'a [u8]),
    /// The bus has been released.
    Fault(Fault),
    /// The answer to [`Request::Describe`].
    Description(#[serde(borrow)] Description<'a>),
}

/// Which bridge this is. A text is empty where there is nothing to say.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Description<'a> {
    /// Its USB serial number.
    pub serial: &'a str,
    /// A hash of the sources that its firmware was built from.
    pub build: &'a str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Greeting<'a> {
    pub protocol: u16,
    pub firmware: &'a str,
    /// No real module is at the other end.
    pub simulated: bool,
}

/// What came of a batch.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Report<'a> {
    pub ending: Ending,
    /// Every sample in order, with those of each poll's last attempt.
    pub samples: &'a [u8],
    /// How often each poll's check failed, as little-endian 16-bit numbers.
    pub misses: &'a [u8],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    Complete,
    /// This poll used up its attempts, at the last of the samples. The bus has been released.
    NeverReady {
        poll: u16,
    },
}

/// Why the bridge gave up.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum Fault {
    #[error("it has restarted, or another program has taken it over")]
    NoSession,
    #[error("a request came out of turn")]
    OutOfTurn,
    #[error("it could not read a request")]
    Malformed,
    #[error("it had released the bus, since it heard nothing from the host for too long")]
    Released,
    #[error("it refused a batch: {0}")]
    Refused(Hazard),
    #[error("its state machine ran out of steps, so an interval was stretched")]
    Underrun,
    #[error("a batch did not take its samples; GP16 to GP18 may be shorted or overloaded")]
    Stuck,
}

/// Why a batch may not be played.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum Hazard {
    #[error("it would drive the data lines while the module may")]
    Contention,
    #[error("it would make both chips drive the data lines")]
    BothChipsRead,
    #[error("it leaves the data shifter too little time to turn around")]
    Turnaround,
    #[error("a sample comes too close to another, or while the module's data cannot be seen")]
    Sample,
    #[error("a step is empty or too long, or too many in a row last one tick")]
    Step,
    #[error("a poll is not of a form that the bridge can repeat")]
    Poll,
    #[error("it is larger than the bridge's memory")]
    Size,
}

macro_rules! body {
    ($message:ident) => {
        impl<'a> $message<'a> {
            pub fn encode<'b>(&self, buffer: &'b mut [u8; MAX_BODY]) -> Result<&'b [u8], TooLong> {
                postcard::to_slice(self, buffer).map(|body| &*body).map_err(|_| TooLong)
            }

            /// `None` unless `body` is exactly one message.
            pub fn decode(body: &'a [u8]) -> Option<Self> {
                let (message, rest) = postcard::take_from_bytes(body).ok()?;
                rest.is_empty().then_some(message)
            }
        }
    };
}

body!(Request);
body!(Reply);

/// The version in the body of a [`Reply::Hello`] of any version.
pub fn protocol_of(body: &[u8]) -> Option<u16> {
    postcard::from_bytes(body.strip_prefix(&[0])?).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Pattern, limits};

    #[test]
    fn the_wire_bytes_of_requests_are_pinned() {
        let reads = [Some(Pattern { mask: 6, levels: 6 }), None];
        let connect = Some(Wiring { resting: 0x70, reads: [None; 2] });
        let packed = Packed { connect, items: &[9], run: Some(false) };
        let pinned: [(Request, &[u8]); 9] = [
            (Request::Hello { protocol: 1 }, &[0, 1]),
            (Request::Connect(Wiring { resting: 0x70, reads }), &[1, 0x70, 1, 6, 6, 0]),
            (Request::Load(&[2, 2]), &[2, 2, 2, 2]),
            (Request::Run { record: true }, &[3, 1]),
            (Request::Recording { offset: 4096 }, &[4, 0x80, 0x20]),
            (Request::Release, &[5]),
            (Request::Alive, &[6]),
            (Request::Describe, &[7]),
            (Request::Packed(packed), &[8, 1, 0x70, 0, 0, 1, 9, 1, 0]),
        ];
        for (request, bytes) in pinned {
            assert_eq!(request.encode(&mut [0; MAX_BODY]), Ok(bytes));
            assert_eq!(Request::decode(bytes), Some(request));
        }
    }

    #[test]
    fn the_wire_bytes_of_replies_are_pinned() {
        let greeting = Greeting { protocol: 1, firmware: "1.2", simulated: true };
        let report =
            Report { ending: Ending::NeverReady { poll: 1 }, samples: &[0x80], misses: &[2, 0] };
        let pinned: [(Reply, &[u8]); 9] = [
            (Reply::Hello(greeting), &[0, 1, 3, b'1', b'.', b'2', 1]),
            (Reply::Done, &[1]),
            (Reply::Running, &[2]),
            (Reply::Report(report), &[3, 1, 1, 1, 0x80, 2, 2, 0]),
            (Reply::Recording(&[9]), &[4, 1, 9]),
            (Reply::Fault(Fault::Released), &[5, 3]),
            (Reply::Fault(Fault::Refused(Hazard::Size)), &[5, 4, 6]),
            (Reply::Fault(Fault::Stuck), &[5, 6]),
            (Reply::Description(Description { serial: "S", build: "" }), &[6, 1, b'S', 0]),
        ];
        for (reply, bytes) in pinned {
            assert_eq!(reply.encode(&mut [0; MAX_BODY]), Ok(bytes));
            assert_eq!(Reply::decode(bytes), Some(reply));
        }
    }

    #[test]
    fn the_largest_report_fits() {
        let report = Report {
            ending: Ending::NeverReady { poll: u16::MAX },
            samples: &[0xFF; limits::MAX_SAMPLES],
            misses: &[0xFF; 2 * limits::MAX_POLLS],
        };
        assert!(Reply::Report(report).encode(&mut [0; MAX_BODY]).is_ok());
    }

    #[test]
    fn the_largest_packed_request_fits() {
        let reads = [Some(Pattern { mask: 0xFF, levels: 0xFF }); 2];
        let connect = Some(Wiring { resting: 0xFF, reads });
        let packed = Packed { connect, items: &[0; Packed::MAX_ITEMS_SIZE], run: Some(true) };
        assert!(Request::Packed(packed).encode(&mut [0; MAX_BODY]).is_ok());
    }

    #[test]
    fn the_version_is_found_in_a_greeting_of_another_shape() {
        let greeting = [0, 9, 0xFF, 0xFF, 0xFF];
        assert_eq!(Reply::decode(&greeting), None);
        assert_eq!(protocol_of(&greeting), Some(9));
        assert_eq!(protocol_of(&[1]), None);
    }

    #[test]
    fn trailing_bytes_are_refused() {
        assert_eq!(Request::decode(&[5, 0]), None);
    }
}
