//! A link that loses, damages and repeats frames, and bridges that go away.

use std::{cell::RefCell, collections::VecDeque, io, rc::Rc, time::Duration};

use lcdproof_bench::{BenchError, Wire};
use lcdproof_bridge_protocol::{MAX_FRAME, Receiver, encode_frame};
use lcdproof_record::Verdict::*;
use rstest::rstest;

use crate::*;

type Meddle = Box<dyn FnMut(Vec<u8>) -> io::Result<Vec<u8>>>;

/// A wire to a simulator, with its own clock so that waiting takes no time.
struct Meddled {
    simulator: Simulator,
    requests: Meddle,
    replies: Meddle,
    inbox: VecDeque<u8>,
    now: Duration,
}

impl Wire for Meddled {
    fn send(&mut self, frame: &[u8]) -> io::Result<()> {
        self.simulator.send(&(self.requests)(frame.to_vec())?)?;
        let mut buffer = [0; MAX_FRAME];
        let count = self.simulator.receive(&mut buffer, Duration::ZERO)?;
        self.inbox.extend((self.replies)(buffer[..count].to_vec())?);
        Ok(())
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        if self.inbox.is_empty() {
            self.now += timeout;
        }
        io::Read::read(&mut self.inbox, buffer)
    }

    fn now(&self) -> Duration {
        self.now
    }
}

fn open(requests: Meddle, replies: Meddle) -> Result<(Bench, BenchFile), BenchError> {
    let (simulator, file) = ST7920.edited(without_loop_back);
    let wire = Meddled { simulator, requests, replies, inbox: [].into(), now: Duration::ZERO };
    Ok((Bench::on_wire(&file, wire, Keep::Nothing)?, file))
}

fn noisy(seed: u64) -> Meddle {
    let (mut random, mut history) = (fastrand::Rng::with_seed(seed), Vec::<Vec<u8>>::new());
    Box::new(move |mut frame| {
        history.push(frame.clone());
        let place = random.usize(..frame.len().max(1));
        match random.u8(..16) {
            0 => frame.clear(),
            1 => frame.truncate(place),
            2 if !frame.is_empty() => frame[place] ^= 1 << random.u8(..8),
            3 | 4 => frame = frame.repeat(2),
            5 | 6 => frame.extend(&history[random.usize(..history.len())]),
            7 => frame = (0..place).map(|_| random.u8(..)).chain(frame).collect(),
            _ => {}
        }
        Ok(frame)
    })
}

/// Passes `count` frames, and then does as `then` says.
fn after(mut count: usize, then: fn() -> io::Result<Vec<u8>>) -> Meddle {
    Box::new(move |frame| {
        count = count.wrapping_sub(1);
        if count < usize::MAX / 2 { Ok(frame) } else { then() }
    })
}

fn rewriting(edit: fn(&[u8]) -> Vec<u8>) -> Meddle {
    Box::new(move |bytes| {
        let (mut receiver, mut out) = (Receiver::new(), [0; MAX_FRAME]);
        let length = bytes.iter().find_map(|&byte| {
            let frame = receiver.push(byte)?;
            encode_frame(frame.header, &edit(frame.body), &mut out).ok()
        });
        Ok(out[..length.unwrap_or(0)].to_vec())
    })
}

/// Several batches. The address counter is 4 words on only if each write was made just once.
const MANY_WRITES: &str = "steps: [repeat: { times: 12, steps: [set-ddram-address: 0, \
                           write: { random: 136, seed: 1 }, status: { mask: 0x0F, equals: 4 }] }]";

#[test]
fn a_batch_takes_one_round_trip_and_a_write_about_two_bytes() {
    let frames = Rc::new(RefCell::new(Vec::new()));
    let counted = frames.clone();
    let count = move |frame: Vec<u8>| {
        counted.borrow_mut().push(frame.len());
        Ok(frame)
    };
    let (mut bench, file) = open(Box::new(count), Box::new(Ok)).unwrap();
    assert_verdict(&run(&mut bench, &file, MANY_WRITES), Pass, "");
    frames.take();
    assert_verdict(&run(&mut bench, &file, MANY_WRITES), Pass, "");
    let frames = frames.take();
    assert!(frames.len() <= 3 && frames.iter().sum::<usize>() < 12 * 136 * 5 / 2, "{frames:?}");
}

#[test]
fn firmware_without_macros_or_a_serial_number_works() {
    // The firmware of lcdproof 0.1.0 knows the tags 0 to 6, and can decode no other.
    let requests = rewriting(|body| if body[0] <= 6 { body.into() } else { vec![0x7F] });
    let (mut bench, file) = open(requests, Box::new(Ok)).unwrap();
    assert_verdict(&run(&mut bench, &file, MANY_WRITES), Pass, "");
    assert_eq!(bench.info().serial, None);
}

#[rstest]
fn no_write_is_lost_or_repeated(#[values(1, 2, 3, 4)] seed: u64) {
    let (mut bench, file) = open(noisy(seed), noisy(seed + 100)).unwrap();
    assert_verdict(&run(&mut bench, &file, MANY_WRITES), Pass, "");
    assert_verdict(&run(&mut bench, &file, READ_BACK), Pass, "");
}

#[rstest]
#[case(|| Ok(vec![]), "has not answered for 3s")]
#[case(|| Err(io::ErrorKind::BrokenPipe.into()), "unplugged")]
fn a_bridge_that_goes_away_is_an_error_and_ends_the_run(
    #[case] then: fn() -> io::Result<Vec<u8>>,
    #[case] reason: &str,
) {
    let (mut bench, file) = open(after(4, then), Box::new(Ok)).unwrap();
    let jobs = file.selection(Some("dummy")).jobs(Suite::built_in()).unwrap();
    let results = bench.run_jobs(&jobs, || ());
    let broke = results.iter().position(|result| result.verdict == Error).unwrap();
    assert_eq!(results[0].verdict, Pass);
    assert_verdict(&results[broke], Error, reason);
    assert!(
        results.len() > broke + 1 && results[broke + 1..].iter().all(|it| it.verdict == Skipped)
    );
}

#[test]
fn another_version_is_refused_whatever_follows_it() {
    let error = open(Box::new(Ok), rewriting(|_| vec![0, 7, 0xFF])).err().unwrap();
    assert!(matches!(error, BenchError::Version { theirs: 7 }), "{error}");
}

#[rstest]
#[case::runs_for_ever(|body: &[u8]| if body[0] == 3 { vec![2] } else { body.into() }, "long have ended")]
#[case::omits_samples(|body: &[u8]| if body[0] == 3 { vec![3, 0, 0, 0] } else { body.into() }, "does not fit")]
#[case::underran(|body: &[u8]| if body[0] == 3 { vec![5, 5] } else { body.into() }, "stretched")]
fn a_bad_report_is_never_a_pass(#[case] edit: fn(&[u8]) -> Vec<u8>, #[case] reason: &str) {
    let (mut bench, file) = open(Box::new(Ok), rewriting(edit)).unwrap();
    assert_verdict(&run(&mut bench, &file, READ_BACK), Error, reason);
}
