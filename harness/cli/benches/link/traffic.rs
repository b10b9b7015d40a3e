//! What went over the link, and how long a real bridge would take over it.

use std::{collections::BTreeMap, fmt, iter, time::Duration};

use lcdproof_bridge_protocol::limits::{GATE, TICK_NS};
use lcdproof_bridge_protocol::{Item, Op, Receiver, Reply, Request};

/// Full-speed USB carries 1.2 MB/s at best.
const USB_BYTES_PER_SECOND: f64 = 800e3;
/// A request and its reply may each wait for the next 1 ms frame of USB.
const ROUND_TRIP_SECONDS: f64 = 2e-3;
/// The firmware's work for each op of a batch. A test in `firmware-bridge/proof` holds it to this.
const OP_SECONDS: f64 = 1.2e-6;
/// A poll's pause after a busy status.
const MISS_SECONDS: f64 = 100e-6;

#[derive(Default)]
pub(crate) struct Traffic {
    /// Both ways, with framing, heartbeats and repeats.
    pub(crate) bytes: usize,
    /// Requests that want a reply. A repeat of one does not count again.
    pub(crate) round_trips: usize,
    /// The processor time that lcdproof itself took, which is measured and not in the estimate.
    pub(crate) host: Duration,
    played: Work,
    misses: u64,
    macros: BTreeMap<u8, Work>,
    requests: Receiver,
    replies: Receiver,
    last_request: Option<u32>,
    last_report: Option<u32>,
}

#[derive(Clone, Copy, Default)]
struct Work {
    ops: u64,
    ticks: u64,
}

impl Work {
    fn of(mut ops: &[u8]) -> Self {
        let mut work = Self::default();
        while let Some((op, rest)) = Op::decode(ops) {
            let ticks = match op {
                Op::Step { ticks, .. } => ticks,
                Op::Gate => GATE,
                Op::Poll { .. } => 0,
            };
            work.add(Self { ops: 1, ticks: ticks.into() });
            ops = rest;
        }
        work
    }

    fn add(&mut self, other: Self) {
        self.ops += other.ops;
        self.ticks += other.ticks;
    }
}

impl Traffic {
    pub(crate) fn count_requests(&mut self, bytes: &[u8]) {
        self.bytes += bytes.len();
        for &byte in bytes {
            let Some(frame) = self.requests.push(byte) else { continue };
            let (request, sequence) = (Request::decode(frame.body), Some(frame.header.sequence));
            if request == Some(Request::Alive) || sequence == self.last_request {
                continue;
            }
            self.last_request = sequence;
            self.round_trips += 1;
            let Some(Request::Packed(packed)) = request else { continue };
            let items =
                iter::successors(Item::decode(packed.items), |(_, rest)| Item::decode(rest));
            for (item, _) in items {
                match item {
                    Item::Define { slot, ops } => drop(self.macros.insert(slot, Work::of(ops))),
                    Item::Call { slot, .. } => self.played.add(self.macros[&slot]),
                }
            }
        }
    }

    pub(crate) fn count_replies(&mut self, bytes: &[u8]) {
        self.bytes += bytes.len();
        for &byte in bytes {
            if let Some(frame) = self.replies.push(byte)
                && let Some(Reply::Report(report)) = Reply::decode(frame.body)
                && self.last_report.replace(frame.header.sequence) != Some(frame.header.sequence)
            {
                let misses = report.misses.as_chunks().0.iter();
                self.misses += misses.map(|&it| u64::from(u16::from_le_bytes(it))).sum::<u64>();
            }
        }
    }
}

impl fmt::Display for Traffic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (bytes, round_trips) = (self.bytes as f64, self.round_trips);
        let bus = (self.played.ticks * u64::from(TICK_NS)) as f64 / 1e9
            + self.misses as f64 * MISS_SECONDS;
        let firmware = self.played.ops as f64 * OP_SECONDS;
        let usb = bytes / USB_BYTES_PER_SECOND + round_trips as f64 * ROUND_TRIP_SECONDS;
        write!(
            f,
            "{:.2} MB in {round_trips} round trips; estimated {:.0} s: bus {bus:.1} s, firmware \
             {firmware:.1} s, USB {usb:.1} s; and {:.1?} on this computer",
            bytes / 1e6,
            bus + firmware + usb,
            self.host
        )
    }
}
