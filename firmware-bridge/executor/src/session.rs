//! Acts on each request once, however often it arrives.

use lcdproof_bridge_protocol::{
    Fault, Frame, Greeting, HOST_TIMEOUT_US, Header, MAX_BODY, MAX_FRAME, Packed, Receiver, Reply,
    Request, VERSION, encode_frame,
};

use crate::{Engine, bus::Bus, macros::Macros};

/// How much of a recording one reply carries.
const RECORDING_CHUNK: usize = 4096;

/// The bridge's end of the link. It never blocks, and it always takes input, so that a host that
/// does not read cannot wedge it. Times are microseconds from any start.
pub struct Executor {
    receiver: Receiver,
    session: Session,
}

struct Session {
    /// The header of the last request that was acted on.
    current: Option<Header>,
    heard_at: u64,
    bus: Bus,
    macros: Macros,
    outbox: Outbox,
}

/// The last reply, kept in case the host asks again.
struct Outbox {
    body: [u8; MAX_BODY],
    frame: [u8; MAX_FRAME],
    length: usize,
    sent: usize,
}

impl Executor {
    pub const fn new() -> Self {
        let outbox = Outbox { body: [0; MAX_BODY], frame: [0; MAX_FRAME], length: 0, sent: 0 };
        let session =
            Session { current: None, heard_at: 0, bus: Bus::new(), macros: Macros::new(), outbox };
        Self { receiver: Receiver::new(), session }
    }

    /// Takes bytes from the host.
    pub fn receive(&mut self, engine: &mut impl Engine, bytes: &[u8], now: u64) {
        for &byte in bytes {
            if let Some(frame) = self.receiver.push(byte) {
                self.session.heard_at = now;
                self.session.take(engine, frame, now);
            }
        }
    }

    /// Looks after a batch that is playing, and after a host that has gone quiet. Call it often.
    pub fn advance(&mut self, engine: &mut impl Engine, now: u64) {
        let Session { current: Some(header), bus, outbox, heard_at, .. } = &mut self.session else {
            return;
        };
        match bus.advance(engine, now) {
            Ok(None) => {}
            Ok(Some(ending)) => outbox.put(*header, &Reply::Report(bus.report(engine, ending))),
            Err(fault) => {
                bus.release(engine);
                outbox.put(*header, &Reply::Fault(fault));
            }
        }
        if now.saturating_sub(*heard_at) > HOST_TIMEOUT_US {
            self.lose_host(engine);
        }
    }

    /// Releases the bus, because the port has closed or the cable has gone.
    pub fn lose_host(&mut self, engine: &mut impl Engine) {
        let Session { current, bus, outbox, .. } = &mut self.session;
        let was_playing = bus.is_playing();
        bus.release(engine);
        if let (Some(header), true) = (current, was_playing) {
            outbox.put(*header, &Reply::Fault(Fault::Released));
        }
    }

    pub fn is_playing(&self) -> bool {
        self.session.bus.is_playing()
    }

    /// The bytes that wait to go to the host.
    pub fn output(&self) -> &[u8] {
        let outbox = &self.session.outbox;
        &outbox.frame[outbox.sent..outbox.length]
    }

    /// Notes that the first `count` bytes of [`Self::output`] have gone.
    pub fn consume_output(&mut self, count: usize) {
        let outbox = &mut self.session.outbox;
        outbox.sent = (outbox.sent + count).min(outbox.length);
    }
}

impl Default for Executor {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    fn take(&mut self, engine: &mut impl Engine, Frame { header, body }: Frame, now: u64) {
        let request = Request::decode(body);
        let ours = self.current.filter(|current| current.session == header.session);
        match (request, ours) {
            (Some(Request::Alive), _) => {}
            (_, Some(current)) if header.sequence < current.sequence => {}
            (_, Some(current)) if header == current => self.repeat(header),
            (Some(Request::Hello { protocol }), _) => self.greet(engine, header, protocol),
            (request, Some(current)) if header.sequence - 1 == current.sequence => {
                self.current = Some(header);
                let request = request.ok_or(Fault::Malformed);
                if let Err(fault) = request.and_then(|it| self.act(engine, header, it, now)) {
                    self.bus.release(engine);
                    self.outbox.put(header, &Reply::Fault(fault));
                }
            }
            (_, Some(_)) => self.end(engine, header, Fault::OutOfTurn),
            (_, None) => self.end(engine, header, Fault::NoSession),
        }
    }

    fn repeat(&mut self, header: Header) {
        if self.bus.is_playing() {
            self.outbox.put(header, &Reply::Running);
        } else if self.outbox.sent == self.outbox.length {
            self.outbox.sent = 0;
        }
    }

    fn greet<E: Engine>(&mut self, engine: &mut E, header: Header, protocol: u16) {
        self.bus.release(engine);
        self.macros.clear();
        self.current = (protocol == VERSION).then_some(header);
        let firmware = env!("CARGO_PKG_VERSION");
        let greeting = Greeting { protocol: VERSION, firmware, simulated: E::SIMULATED };
        self.outbox.put(header, &Reply::Hello(greeting));
    }

    /// Two hosts are at work, or one has lost count: nothing more can be trusted.
    fn end(&mut self, engine: &mut impl Engine, header: Header, fault: Fault) {
        self.bus.release(engine);
        self.current = None;
        self.outbox.put(header, &Reply::Fault(fault));
    }

    fn act(
        &mut self,
        engine: &mut impl Engine,
        header: Header,
        request: Request,
        now: u64,
    ) -> Result<(), Fault> {
        match request {
            Request::Release => self.bus.release(engine),
            _ if self.bus.is_playing() => return Err(Fault::OutOfTurn),
            Request::Hello { .. } | Request::Alive => return Err(Fault::OutOfTurn),
            Request::Connect(wiring) => self.bus.connect(engine, wiring),
            Request::Load(ops) => self.bus.load(engine, ops)?,
            Request::Run { record } => return self.bus.run(engine, record, now),
            Request::Packed(Packed { connect, items, run }) => {
                if let Some(wiring) = connect {
                    self.bus.connect(engine, wiring);
                }
                self.bus.load_items(engine, &mut self.macros, items)?;
                if let Some(record) = run {
                    return self.bus.run(engine, record, now);
                }
            }
            Request::Describe => {
                self.outbox.put(header, &Reply::Description(engine.describe()));
                return Ok(());
            }
            Request::Recording { offset } => {
                let rest = engine.recording().0.get(offset as usize..).ok_or(Fault::Malformed)?;
                let chunk = &rest[..rest.len().min(RECORDING_CHUNK)];
                self.outbox.put(header, &Reply::Recording(chunk));
                return Ok(());
            }
        }
        self.outbox.put(header, &Reply::Done);
        Ok(())
    }
}

impl Outbox {
    /// Replaces the last reply, even one half sent: the new frame's leading zero ends that.
    fn put(&mut self, header: Header, reply: &Reply) {
        self.sent = 0;
        self.length = reply
            .encode(&mut self.body)
            .and_then(|body| encode_frame(header, body, &mut self.frame))
            .expect("the interlock keeps every reply within a frame");
    }
}
