//! The image in rp2040-emu, driving emulated modules.

use std::{fmt::Write, path::Path, time::Duration};

use lcdproof_bench::{Bench, BenchFile, Keep, STEP};
use lcdproof_bridge_proof::Board;
use lcdproof_bus::{Change, Interface, Interface::*, Level, Lines, Pins, Time};
use lcdproof_check::{Checker, Options};
use lcdproof_chips::Part;
use lcdproof_record::{CaseResult, Verdict};
use lcdproof_spec::{
    Abilities, BenchError, Emulated, Job, Outcome, Plan, Suite, Target, TestMethod, part_with,
    run_job,
};
use lcdproof_yaml::Source;
use rstest::rstest;

/// A bench on the board, in which nothing may drive against anything else.
struct Rig {
    board: Board,
    bench: Bench,
    /// The board's trace of the last program.
    trace: Vec<Change>,
}

/// A rig, and the same part given the same programs with no bridge in between. Every edge must be
/// the same for both. No bus sees the glass, so the twin's is judged in its place.
struct WithTwin {
    rig: Rig,
    twin: Emulated,
}

impl Target for Rig {
    fn abilities(&self) -> Abilities {
        self.bench.abilities()
    }

    fn method(&self) -> TestMethod {
        self.bench.method()
    }

    fn run(&mut self, plan: &Plan) -> Result<Outcome, BenchError> {
        let (outcome, id) = (self.bench.run(plan), &plan.case.id);
        let findings = self.board.take_findings();
        assert_eq!((findings.fights, findings.floats), (0, 0), "{id}");
        let contended = |pins: Pins| !(pins.undefined & !pins.high).is_empty();
        assert!(!findings.trace.iter().any(|change| contended(change.pins)), "{id}");
        self.trace = findings.trace;
        outcome
    }
}

impl Target for WithTwin {
    fn abilities(&self) -> Abilities {
        Abilities { sees_glass: true, ..self.rig.abilities() }
    }

    fn method(&self) -> TestMethod {
        self.rig.method()
    }

    fn run(&mut self, plan: &Plan) -> Result<Outcome, BenchError> {
        let (outcome, mut on_twin) = (self.rig.run(plan)?, Vec::new());
        let looks = self.twin.play(&plan.program, &mut |change| on_twin.push(change)).looks;
        assert_same_edges(Job { case: plan.case, rig: plan.rig }, &self.rig.trace, &on_twin);
        Ok(Outcome { looks, ..outcome })
    }
}

/// The board's shifters take no time.
fn bench_file(module: &str, interface: Interface) -> BenchFile {
    bench_file_with(module, interface, "")
}

fn bench_file_with(module: &str, interface: Interface, more_keys: &str) -> BenchFile {
    let text = format!(
        "format: 1\nmodule: {module}\ninterface: {interface}\n\
         shifters: {{ round-trip: 0ns, skew: 0ns }}\n{more_keys}"
    );
    BenchFile::parse(&Source::new("bench", &text), Path::new("")).unwrap()
}

fn st7920_case(keys: &str) -> Suite {
    let text = format!("format: 1\ncontroller: st7920\ncases: [{{ id: case, {keys} }}]");
    Suite::parse(Source::new("case", &text)).unwrap()
}

fn only_job<'a>(file: &'a BenchFile, suite: &'a Suite) -> Job<'a> {
    file.selection(None).jobs(suite).unwrap()[0]
}

/// Each change of the wired lines, and the time since the last, from the first edge on.
fn edges(trace: &[Change], wired: Lines) -> Vec<(Time, Pins)> {
    let mut trace: Vec<_> =
        trace.iter().map(|it| (it.at, it.pins.with(!wired, Level::Low))).collect();
    trace.dedup_by_key(|&mut (_, pins)| pins);
    trace[1..].windows(2).map(|pair| (pair[1].0 - pair[0].0, pair[1].1)).collect()
}

fn broken_rules(job: Job, trace: &[Change]) -> Vec<String> {
    let options = Options::whole(job.rig.interface);
    let mut checker = Checker::new(job.rig.profile, job.rig.supply, options);
    checker.feed(trace);
    let findings = checker.finish(trace.last().unwrap().at + Time::us(10)).findings();
    assert!(findings.transfers > 0);
    findings.rules.into_iter().filter(|it| it.verdict == Verdict::Fail).map(|it| it.id).collect()
}

fn assert_same_edges(job: Job, on_board: &[Change], on_twin: &[Change]) {
    let id = &job.case.id;
    // The checker finds in PIO's waveform only what the program breaks on purpose.
    assert_eq!(broken_rules(job, on_board), broken_rules(job, on_twin), "{id}");
    let wired = job.rig.profile.wired_lines(job.rig.interface);
    let [made, expected] = [on_board, on_twin].map(|trace| edges(trace, wired));
    assert_eq!(made.len(), expected.len(), "{id}");
    for (index, (made, expected)) in made.iter().zip(&expected).enumerate() {
        // The firmware takes its own time to repeat a poll, after the program's 100 us.
        let is_repeat = (Time::us(100)..Time::us(101)).contains(&expected.0)
            && (expected.0..expected.0 * 10).contains(&made.0)
            && job.rig.interface != Serial;
        assert!(
            made == expected || is_repeat && made.1 == expected.1,
            "edge {index}: {made:?}, not {expected:?}: {id}"
        );
    }
}

fn part(file: &BenchFile, faults: &[&str]) -> Part {
    let faults: Vec<_> = faults.iter().map(ToString::to_string).collect();
    part_with(&file.profile, &file.supply, &faults).unwrap()
}

impl Rig {
    fn new(file: &BenchFile, faults: &[&str]) -> Self {
        let part = part(file, faults);
        let board = Board::boot(&crate::flash(), &file.profile, file.interface, &part);
        assert!(board.is_released());
        let bench = Bench::on_wire(file, board.clone(), Keep::Nothing).unwrap();
        let self_test = board.take_findings();
        assert_eq!((self_test.fights, self_test.floats), (0, 0));
        Self { board, bench, trace: Vec::new() }
    }

    fn result_of(&mut self, job: Job) -> CaseResult {
        run_job(job, self).unwrap()
    }
}

impl WithTwin {
    fn new(file: &BenchFile, faults: &[&str]) -> Self {
        Self { rig: Rig::new(file, faults), twin: Emulated::new(file.rig(), &part(file, faults)) }
    }

    fn result_of(&mut self, job: Job) -> CaseResult {
        run_job(job, self).unwrap()
    }
}

#[rstest]
#[case("yjd12864c-1", EightBit, "st7920.timing.")]
#[case("yjd12864c-1", EightBit, "st7920.dummy-read.")]
#[case("yjd12864c-1", EightBit, "st7920.gdram.horizontal-wrap")]
#[case("lg256641", FourBit, "st7920.timing.")]
#[case("lg256641", FourBit, "st7920.dummy-read.")]
#[case("lg256641", FourBit, "st7920.gdram.horizontal-wrap")]
#[case("gdm16032b", Serial, "st7920.timing.")]
#[case("gdm16032b", Serial, "st7920.gdram.horizontal-wrap")]
#[case("wg240128a", EightBit, "t6963c.timing.")]
#[case("wg240128a", EightBit, "t6963c.status.")]
#[case("cfag240128d", EightBit, "lc7981.timing.")]
#[case("cfag240128d", EightBit, "lc7981.dummy-read.")]
#[case("cfag240128d", EightBit, "lc7981.cursor.carry.")]
fn the_headline_behaviours_pass(
    #[case] module: &str,
    #[case] interface: Interface,
    #[case] filter: &str,
) {
    let file = bench_file(module, interface);
    // Only a part with some margin can pass on the tight side of a limit.
    let mut rig =
        WithTwin::new(&file, if filter.contains("timing") { &["faster-part"] } else { &[] });
    let mut jobs = file.selection(Some(filter)).jobs(Suite::built_in()).unwrap();
    jobs.retain(|job| Plan::compile(job.case, job.rig, STEP).is_ok());
    // It only observes, for 200 million cycles.
    jobs.retain(|job| job.case.id != "t6963c.status.sta7");
    assert!(!jobs.is_empty());
    for job in jobs {
        let result = rig.result_of(job);
        assert!(matches!(result.verdict, Verdict::Pass | Verdict::Observed), "{result}");
    }
}

#[test]
fn steps_of_every_short_length_are_exact() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut steps = String::new();
    for index in 0..1500 {
        // Runs of single ticks up to the longest, each ended by a step that adds one more.
        let ticks = match (index < 450, index % 9) {
            (true, 8) => 3,
            (true, _) => 1,
            _ => {
                [1, 1, 2, 2, 3, 4, 5, 6, 7, 300][random.usize(usize::from(index % 8 == 2) * 2..10)]
            }
        };
        let (rs, data) = (index & 1, random.u8(..));
        write!(steps, "pins: {{ RS: {rs}, DB: {data}, for: {}ns }}, ", ticks * 8).unwrap();
    }
    let (file, suite) =
        (bench_file("yjd12864c-1", EightBit), st7920_case(&format!("steps: [{steps}]")));
    assert_eq!(WithTwin::new(&file, &[]).result_of(only_job(&file, &suite)).verdict, Verdict::Pass);
}

#[test]
fn steps_that_the_firmware_copies_are_exact() {
    let mut random = fastrand::Rng::with_seed(2);
    // Each group is one macro, which is called with other data after other groups.
    let mut groups = vec![vec![1, 1, 1, 1, 3, 4], vec![2], vec![5], vec![4, 1], vec![3, 300, 3]];
    groups.extend((0..5).map(|_| (0..4).map(|_| random.usize(1..7)).collect()));
    let mut steps = String::new();
    for index in 0..150 {
        let group = &groups[random.usize(..groups.len())];
        for call in 0..3 {
            let data = (index * 3 + call) * 37 % 256;
            for (position, ticks) in group.iter().enumerate() {
                let (rs, time) = (position & 1, ticks * 8);
                write!(steps, "pins: {{ RS: {rs}, DB: {data}, for: {time}ns }}, ").unwrap();
            }
        }
    }
    let (file, suite) =
        (bench_file("yjd12864c-1", EightBit), st7920_case(&format!("steps: [{steps}]")));
    assert_eq!(WithTwin::new(&file, &[]).result_of(only_job(&file, &suite)).verdict, Verdict::Pass);
}

#[test]
fn the_self_test_passes_and_reads_pull_the_bus() {
    let file = bench_file_with("wg240128a", EightBit, "loop-back: GP11");
    let job = file.selection(Some("timing.access-time")).jobs(Suite::built_in()).unwrap()[0];
    let mut sound = WithTwin::new(&file, &["faster-part"]);
    assert_eq!(sound.rig.bench.self_test_result().unwrap().round_trip, Time::ZERO);
    assert_eq!(sound.result_of(job).verdict, Verdict::Pass);
    let mut faulty = Rig::new(&file, &["faster-part", "db6-high-side-driver-dead"]);
    assert_eq!(faulty.result_of(job).verdict, Verdict::Fail);
}

const READ_BACK: &str = "set-ddram-address: 0, write: { random: 16, seed: 1 }, \
                         set-ddram-address: 0, read: [any, { random: 16, seed: 1 }]";

#[rstest]
#[case::ready_at_the_second_attempt(EightBit, "slowest-oscillator", "", Verdict::Pass)]
#[case::with_two_samples_an_attempt(FourBit, "slowest-oscillator", "", Verdict::Pass)]
#[case::sampled_on_the_tick(
    EightBit,
    "other-junk",
    "timing: { read-delay: 104ns },",
    Verdict::Pass
)]
#[case::sampled_a_tick_early(
    EightBit,
    "other-junk",
    "timing: { read-delay: 96ns },",
    Verdict::Fail
)]
#[case::sampled_a_tick_late(
    EightBit,
    "other-junk",
    "timing: { output-hold: 24ns },",
    Verdict::Fail
)]
#[case::faulty(
    EightBit,
    "st7920-data-setup-out-of-limit",
    "timing: { data-setup: limit },",
    Verdict::Fail
)]
fn polls_and_samples_follow_the_module(
    #[case] interface: Interface,
    #[case] fault: &str,
    #[case] timing: &str,
    #[case] verdict: Verdict,
) {
    let file = bench_file("yjd12864c-1", interface);
    let suite = st7920_case(&format!("steps: [{timing} {READ_BACK}]"));
    let result = Rig::new(&file, &[fault]).result_of(only_job(&file, &suite));
    assert_eq!(result.verdict, verdict, "{result}");
}

#[test]
fn a_case_of_several_full_batches_passes() {
    let file = bench_file("wg240128a", EightBit);
    let text = "format: 1\ncontroller: t6963c\ncases: [{ id: case, steps: [\
        set-address-pointer: 0, auto-write, write: { random: 2500, seed: 1 }, auto-reset, \
        set-address-pointer: 0, auto-read, read: { random: 2500, seed: 1 }, auto-reset] }]";
    let suite = Suite::parse(Source::new("case", text)).unwrap();
    let job = only_job(&file, &suite);
    let mut rig = Rig::new(&file, &[]);
    let result = rig.result_of(job);
    assert_eq!(
        (result.verdict, broken_rules(job, &rig.trace)),
        (Verdict::Pass, vec![]),
        "{result}"
    );
}

#[test]
fn the_bus_is_released_after_a_time_out_a_silence_and_a_run() {
    let file = bench_file("yjd12864c-1", EightBit);
    let (polls, waits) = (st7920_case("steps: [clear]"), st7920_case("steps: [wait: 1us]"));
    let mut rig = Rig::new(&file, &["db7-stuck-high"]);
    let result = rig.result_of(only_job(&file, &polls));
    assert!(result.to_string().contains("not ready") && rig.board.is_released(), "{result}");

    let mut rig = Rig::new(&file, &[]);
    rig.result_of(only_job(&file, &waits));
    rig.board.skip(Duration::from_millis(1900));
    assert!(!rig.board.is_released());
    rig.board.skip(Duration::from_millis(200));
    assert!(rig.board.is_released());

    assert_eq!(rig.result_of(only_job(&file, &waits)).verdict, Verdict::Pass);
    assert!(!rig.board.is_released());
    drop(rig.bench);
    assert!(rig.board.is_released());
}

#[rstest]
#[case("yjd12864c-1", EightBit)]
#[case("yjd12864c-1", Serial)]
#[case("wg240128a", EightBit)]
fn the_bridge_records_its_own_edges(#[case] module: &str, #[case] interface: Interface) {
    let mut rig = Rig::new(&bench_file(module, interface), &[]);
    for _ in 0..2 {
        let burst = rig.bench.burst().unwrap();
        assert!(burst.exact && burst.rules.len() >= 5, "{:?}", burst.faulty_pins);
        assert!(burst.rules.iter().all(|rule| rule.verdict == Verdict::Pass), "{:?}", burst.rules);
    }
}
