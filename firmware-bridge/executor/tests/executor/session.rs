use std::collections::VecDeque;

use lcdproof_bridge_executor::{Bookmark, Engine, Executor, Progress};
use lcdproof_bridge_protocol::*;
use rstest::rstest;

use crate::*;

/// An engine that reports whatever it is told to.
#[derive(Default)]
struct Puppet {
    connected: bool,
    steps: u16,
    samples_pushed: u16,
    samples: Vec<u8>,
    plays: Vec<(Bookmark, u32)>,
    script: VecDeque<(Progress, Vec<u8>)>,
}

impl Engine for Puppet {
    const SIMULATED: bool = true;

    fn connect(&mut self, _: Signals) {
        self.connected = true;
    }
    fn release(&mut self) {
        self.connected = false;
    }
    fn clear(&mut self) {
        (self.steps, self.samples_pushed) = (0, 0);
    }
    fn push_step(&mut self, _: Signals, _: u32) {
        self.steps += 1;
    }
    fn push_sample(&mut self, _: Option<Check>) {
        self.samples_pushed += 1;
    }
    fn push_gate(&mut self) {}
    fn push_copy(&mut self, from: Bookmark, to: Bookmark, _: u8) -> bool {
        self.steps += to.offset - from.offset;
        self.samples_pushed += to.samples - from.samples;
        true
    }
    fn bookmark(&self) -> Bookmark {
        Bookmark { offset: self.steps, samples: self.samples_pushed }
    }
    fn arm_recorder(&mut self) {}
    fn play(&mut self, from: Bookmark, pause: u32) {
        self.plays.push((from, pause));
    }
    fn progress(&mut self) -> Progress {
        let progress;
        (progress, self.samples) = self.script.pop_front().unwrap_or((Progress::Playing, vec![]));
        progress
    }
    fn samples(&self) -> &[u8] {
        &self.samples
    }
    fn recording(&mut self) -> Recording<'_> {
        Recording(&[7; Recording::SIZE])
    }
}

#[derive(Default)]
struct Rig {
    executor: Executor,
    engine: Puppet,
    now: u64,
}

const RUN: Request = Request::Run { record: false };

impl Rig {
    /// A bridge that has taken requests 0 to 2, and so has `ops` loaded.
    fn loaded(ops: &[Op]) -> Self {
        let mut rig = Self::default();
        rig.send(0, Request::Hello { protocol: VERSION });
        rig.send(1, Request::Connect(WIRING));
        let bytes = ops.iter().flat_map(|op| op.encode(&mut [0; Op::MAX_SIZE]).to_vec());
        rig.send(2, Request::Load(&bytes.collect::<Vec<_>>()));
        rig
    }

    fn playing(ops: &[Op]) -> Self {
        let mut rig = Self::loaded(ops);
        rig.expect(Some(Reply::Done));
        rig.send(3, RUN);
        rig
    }

    fn send(&mut self, sequence: u32, request: Request) {
        let (mut body, mut frame) = ([0; MAX_BODY], [0; MAX_FRAME]);
        let header = Header { session: 77, sequence };
        let length = encode_frame(header, request.encode(&mut body).unwrap(), &mut frame).unwrap();
        self.executor.receive(&mut self.engine, &frame[..length], self.now);
    }

    fn progress(&mut self, progress: Progress, samples: &[u8]) {
        self.engine.script.push_back((progress, samples.to_vec()));
        self.wait(0);
    }

    fn wait(&mut self, microseconds: u64) {
        self.now += microseconds;
        self.executor.advance(&mut self.engine, self.now);
    }

    #[track_caller]
    fn expect(&mut self, reply: Option<Reply>) {
        let mut receiver = Receiver::new();
        let output = self.executor.output();
        let body = output.iter().find_map(|&byte| Some(receiver.push(byte)?.body.to_vec()));
        self.executor.consume_output(output.len());
        assert_eq!(body.as_deref().map(|body| Reply::decode(body).unwrap()), reply);
    }

    #[track_caller]
    fn expect_release(&mut self, fault: Fault) {
        self.expect(Some(Reply::Fault(fault)));
        assert!(!self.engine.connected);
    }
}

fn report<'a>(ending: Ending, samples: &'a [u8], misses: &'a [u8]) -> Option<Reply<'a>> {
    Some(Reply::Report(Report { ending, samples, misses }))
}

#[test]
fn a_repeated_load_is_answered_but_not_loaded_again() {
    let mut rig = Rig::loaded(&[step(REST, 5)]);
    rig.expect(Some(Reply::Done));
    rig.send(2, Request::Load(step(REST, 5).encode(&mut [0; Op::MAX_SIZE])));
    rig.expect(Some(Reply::Done));
    assert_eq!(rig.engine.steps, 1);
}

#[test]
fn a_repeated_run_is_answered_but_not_played_again() {
    let mut rig = Rig::playing(&read());
    rig.expect(None);
    rig.send(3, RUN);
    rig.expect(Some(Reply::Running));
    rig.progress(Progress::Done, &[0x5A]);
    for _ in 0..2 {
        rig.expect(report(Ending::Complete, &[0x5A], &[]));
        rig.send(3, RUN);
    }
    assert_eq!(rig.engine.plays.len(), 1);
}

#[test]
fn a_late_copy_of_any_earlier_request_is_ignored() {
    let mut rig = Rig::playing(&read());
    rig.send(0, Request::Hello { protocol: VERSION });
    rig.send(1, Request::Connect(WIRING));
    rig.expect(None);
    assert!(rig.engine.connected && rig.executor.is_playing());
}

#[test]
fn a_new_run_does_not_play_the_last_batch() {
    let mut rig = Rig::playing(&read());
    rig.progress(Progress::Done, &[0]);
    rig.send(4, RUN);
    rig.expect_release(Fault::Refused(Hazard::Step));
    assert_eq!(rig.engine.plays.len(), 1);
}

#[test]
fn a_gap_in_the_sequence_ends_the_session() {
    let mut rig = Rig::loaded(&read());
    rig.send(4, RUN);
    rig.expect_release(Fault::OutOfTurn);
    rig.send(3, RUN);
    rig.expect_release(Fault::NoSession);
    assert!(rig.engine.plays.is_empty());
}

#[test]
fn a_host_of_another_version_is_told_ours_and_gets_no_session() {
    let mut rig = Rig::default();
    rig.send(0, Request::Hello { protocol: VERSION + 1 });
    let firmware = env!("CARGO_PKG_VERSION");
    rig.expect(Some(Reply::Hello(Greeting { protocol: VERSION, firmware, simulated: true })));
    rig.send(1, Request::Connect(WIRING));
    rig.expect_release(Fault::NoSession);
}

#[test]
fn a_hazard_never_reaches_the_engine() {
    let mut rig = Rig::loaded(&[step(DRIVE | RW | E1, 5)]);
    rig.expect_release(Fault::Refused(Hazard::Contention));
    rig.send(3, RUN);
    rig.expect_release(Fault::Released);
    assert_eq!((rig.engine.steps, rig.engine.plays.len()), (0, 0));
}

#[test]
fn a_poll_is_repeated_from_its_own_start() {
    let mut rig = Rig::playing(&[poll(0x80, 3), read(), poll(0x80, 3)].concat());
    rig.progress(Progress::NotReady, &[0, 1, 0x80]);
    rig.progress(Progress::NotReady, &[0, 1, 0x80]);
    rig.progress(Progress::Done, &[0, 1, 2]);
    rig.expect(report(Ending::Complete, &[0, 1, 2], &[0, 0, 2, 0]));
    assert_eq!(rig.engine.plays[1..], [(Bookmark { offset: 8, samples: 2 }, 100); 2]);
    assert!(rig.engine.connected);
}

#[test]
fn a_poll_gives_up_after_its_attempts() {
    let mut rig = Rig::playing(&poll(0x80, 2));
    rig.progress(Progress::NotReady, &[0x80]);
    rig.progress(Progress::NotReady, &[0x81]);
    rig.expect(report(Ending::NeverReady { poll: 0 }, &[0x81], &[2, 0]));
    assert!(!rig.engine.connected);
}

#[rstest]
#[case(Progress::Underrun, &[0], Fault::Underrun)]
#[case::a_sample_is_missing(Progress::Done, &[], Fault::Stuck)]
#[case::there_is_no_poll(Progress::NotReady, &[0], Fault::Stuck)]
fn a_broken_play_releases_the_bus(
    #[case] progress: Progress,
    #[case] samples: &[u8],
    #[case] fault: Fault,
) {
    let mut rig = Rig::playing(&read());
    rig.progress(progress, samples);
    rig.expect_release(fault);
}

#[test]
fn a_play_that_never_ends_releases_the_bus() {
    let mut rig = Rig::playing(&read());
    rig.wait(200_000);
    rig.expect_release(Fault::Stuck);
}

#[test]
fn a_long_wait_lasts_only_while_the_host_is_heard() {
    let mut rig = Rig::playing(&[step(REST, limits::MAX_TICKS); 10]);
    for _ in 0..3 {
        rig.wait(HOST_TIMEOUT_US);
        rig.send(0, Request::Alive);
    }
    rig.expect(None);
    rig.wait(HOST_TIMEOUT_US + 1);
    rig.expect_release(Fault::Released);
}

#[test]
fn a_host_that_comes_back_must_connect_again() {
    let mut rig = Rig::loaded(&read());
    rig.executor.lose_host(&mut rig.engine);
    rig.send(3, RUN);
    rig.expect_release(Fault::Released);
    rig.send(4, Request::Connect(WIRING));
    rig.expect(Some(Reply::Done));
}

#[test]
fn a_recording_is_read_up_to_its_end() {
    let mut rig = Rig::loaded(&read());
    rig.send(3, Request::Recording { offset: Recording::SIZE as u32 - 2 });
    rig.expect(Some(Reply::Recording(&[7, 7])));
    rig.send(4, Request::Recording { offset: u32::MAX });
    rig.expect_release(Fault::Malformed);
}

fn define(slot: u8, ops: &[Op]) -> Vec<u8> {
    let bytes = ops.iter().flat_map(|op| op.encode(&mut [0; Op::MAX_SIZE]).to_vec());
    let mut item = Vec::new();
    Item::Define { slot, ops: &bytes.collect::<Vec<_>>() }.encode(&mut item);
    item
}

fn calls(slots: &[u8]) -> Vec<u8> {
    let mut items = Vec::new();
    slots.iter().for_each(|&slot| Item::Call { slot, data: Some(0xFF) }.encode(&mut items));
    items
}

/// A bridge that has been sent `items` in a request that connects and runs.
fn packed(items: &[Vec<u8>]) -> Rig {
    let mut rig = Rig::default();
    rig.send(0, Request::Hello { protocol: VERSION });
    let request = Packed { connect: Some(WIRING), items: &items.concat(), run: Some(false) };
    (0..2).for_each(|_| rig.send(1, Request::Packed(request)));
    rig
}

#[test]
fn a_packed_request_connects_loads_and_runs_once() {
    let mut rig = packed(&[define(7, &read()), calls(&[7, 7, 7])]);
    rig.progress(Progress::Done, &[1, 2, 3]);
    rig.expect(report(Ending::Complete, &[1, 2, 3], &[]));
    assert_eq!((rig.engine.steps, rig.engine.plays.len()), (12, 1));
}

#[test]
fn a_poll_in_a_copied_macro_is_repeated_from_its_own_place() {
    let mut rig = packed(&[define(0, &poll(0x80, 5)), calls(&[0, 0, 0])]);
    rig.progress(Progress::NotReady, &[0, 0, 0x80]);
    assert_eq!(rig.engine.plays[1], (Bookmark { offset: 8, samples: 2 }, 100));
}

#[rstest]
#[case::undefined(calls(&[2]), Fault::Malformed)]
#[case::too_long(define(2, &[Op::Gate; MAX_MACRO_OPS + 1]), Fault::Malformed)]
#[case::safe_before_but_not_after_a_read(calls(&[0, 0, 1, 0]), Fault::Refused(Hazard::Contention))]
#[case::unsafe_once_redefined(
    [calls(&[0, 0, 0]), define(0, &[step(DRIVE | RW | E1, 30)]), calls(&[0])].concat(),
    Fault::Refused(Hazard::Contention)
)]
#[case::too_many_steps(calls(&[0; 700]), Fault::Refused(Hazard::Size))]
fn a_macro_is_refused_wherever_its_ops_would_be(#[case] items: Vec<u8>, #[case] fault: Fault) {
    let drive = define(0, &[step(DRIVE, 30); MAX_MACRO_OPS]);
    let mut rig = packed(&[drive, define(1, &[step(REST | RW | E1, 30)]), items]);
    rig.expect_release(fault);
    assert!(rig.engine.plays.is_empty());
}
