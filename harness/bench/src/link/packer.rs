//! Sends a batch as macro calls, in one round trip, to a bridge whose firmware can take that.
//!
//! It lies below the recorder. So a recording holds the plain requests, and is the same whichever
//! firmware answered them.

use std::{mem, time::Duration};

use lcdproof_bridge_protocol::{MAX_BODY, Op, Packed, Reply, Request, Wiring};

use super::{Exchange, macros::MacroCache};
use crate::BenchError;

/// Holds back `Connect` and `Load` until the next other request, and says `Done` to them meanwhile.
pub(crate) struct Packer<E> {
    link: E,
    /// Whether the bridge has described itself, which firmware without macros cannot.
    has_macros: bool,
    macros: MacroCache,
    connect: Option<Wiring>,
    ops: Vec<Op>,
    /// The fault that a flush met, which is the reply to the next request.
    fault: Option<Vec<u8>>,
}

impl<E: Exchange> Packer<E> {
    pub(crate) fn new(link: E) -> Self {
        let macros = MacroCache::default();
        Self { link, has_macros: false, macros, connect: None, ops: Vec::new(), fault: None }
    }

    /// Sends what has been held back, and then any `run`. Returns the last reply.
    fn send(&mut self, run: Option<bool>, work: Duration) -> Result<Vec<u8>, BenchError> {
        let mut requests = self.macros.pack(&mem::take(&mut self.ops)).into_iter().peekable();
        let mut reply = Vec::new();
        while let Some(items) = requests.next() {
            let run = run.filter(|_| requests.peek().is_none());
            let packed = Packed { connect: self.connect.take(), items: &items, run };
            reply =
                self.link.exchange(Request::Packed(packed).encode(&mut [0; MAX_BODY])?, work)?;
            match Reply::decode(&reply) {
                Some(Reply::Done) => {}
                Some(Reply::Report(_)) if run.is_some() => {}
                _ => {
                    // The bridge may have stopped short of some definitions.
                    self.macros = MacroCache::default();
                    break;
                }
            }
        }
        Ok(reply)
    }
}

impl<E: Exchange> Exchange for Packer<E> {
    fn exchange(&mut self, request: &[u8], work: Duration) -> Result<Vec<u8>, BenchError> {
        let decoded = Request::decode(request);
        if !self.has_macros {
            let reply = self.link.exchange(request, work)?;
            self.has_macros = matches!(Reply::decode(&reply), Some(Reply::Description(_)));
            return Ok(reply);
        }
        if !matches!(decoded, Some(Request::Load(_) | Request::Run { .. })) {
            self.flush()?;
        }
        if let Some(fault) = self.fault.take() {
            return Ok(fault);
        }
        match decoded {
            Some(Request::Connect(wiring)) => self.connect = Some(wiring),
            Some(Request::Load(mut bytes)) => {
                while !bytes.is_empty() {
                    let (op, rest) = Op::decode(bytes).ok_or(BenchError::Garbled)?;
                    self.ops.push(op);
                    bytes = rest;
                }
            }
            Some(Request::Run { record }) => return self.send(Some(record), work),
            _ => return self.link.exchange(request, work),
        }
        Ok(Reply::Done.encode(&mut [0; MAX_BODY])?.to_vec())
    }

    fn flush(&mut self) -> Result<(), BenchError> {
        if self.connect.is_some() || !self.ops.is_empty() {
            let reply = self.send(None, Duration::ZERO)?;
            self.fault = Some(reply).filter(|reply| Reply::decode(reply) != Some(Reply::Done));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use lcdproof_bridge_protocol::{Description, Fault};

    use super::*;

    /// Keeps the requests, and gives these replies, the last first.
    struct Scripted(Vec<Vec<u8>>, Vec<Reply<'static>>);

    impl Exchange for Scripted {
        fn exchange(&mut self, request: &[u8], _: Duration) -> Result<Vec<u8>, BenchError> {
            self.0.push(request.to_vec());
            Ok(self.1.pop().unwrap().encode(&mut [0; MAX_BODY])?.to_vec())
        }
    }

    fn ask(packer: &mut Packer<Scripted>, request: Request) -> Vec<u8> {
        packer.exchange(request.encode(&mut [0; MAX_BODY]).unwrap(), Duration::ZERO).unwrap()
    }

    #[test]
    fn a_fault_answers_the_next_request_and_the_macros_are_defined_again() {
        let fault = Reply::Fault(Fault::Released);
        let replies = vec![Reply::Done, fault, Reply::Description(Description::default())];
        let mut packer = Packer::new(Scripted(Vec::new(), replies));
        ask(&mut packer, Request::Describe);
        let mut buffer = [0; Op::MAX_SIZE];
        let load = Request::Load(Op::Gate.encode(&mut buffer));
        ask(&mut packer, load);
        packer.flush().unwrap();
        assert_eq!(Reply::decode(&ask(&mut packer, Request::Run { record: false })), Some(fault));
        ask(&mut packer, load);
        packer.flush().unwrap();
        let requests = packer.link.0;
        assert_eq!((requests.len(), &requests[1]), (3, &requests[2]));
    }
}
