mod analyzer;
mod files;
mod flash;
mod guard_bands;
mod link;
#[cfg(unix)]
mod pty;
mod replay;
mod schematic;
mod self_test;
mod simulator;
mod verdicts;

use std::path::Path;

use lcdproof_bench::{Bench, BenchFile, Keep, Simulator};
use lcdproof_bus::{Interface, SampleRate, Time};
use lcdproof_chips::Part;
use lcdproof_record::{CaseResult, Verdict};
use lcdproof_spec::{Rig, Suite, part_with};
use lcdproof_yaml::Source;

/// A simulated bench, before it is opened.
#[derive(Clone, Copy)]
struct Setup {
    module: &'static str,
    interface: Interface,
    fault: Option<&'static str>,
    analyzer: Option<&'static str>,
    tolerance: Time,
}

const ST7920: Setup = Setup {
    module: "yjd12864c-1",
    interface: Interface::EightBit,
    fault: None,
    analyzer: None,
    tolerance: Time::ZERO,
};

/// A part with margin on every limit, as real ones have.
const FASTER: Setup = Setup { fault: Some("faster-part"), ..ST7920 };

impl Setup {
    fn simulator(self) -> Simulator {
        self.simulator_with(|_| ())
    }

    /// The simulator, with a part that has had `change` after its fault.
    fn simulator_with(self, change: impl FnOnce(&mut Part)) -> Simulator {
        let profile = &lcdproof_modules::find(self.module).unwrap();
        let rig = Rig { profile, interface: self.interface, supply: &profile.supplies[0] };
        let faults: Vec<_> = self.fault.into_iter().map(String::from).collect();
        let rate = self.analyzer.map(|rate| rate.parse::<SampleRate>().unwrap());
        let mut part = part_with(profile, rig.supply, &faults).unwrap();
        change(&mut part);
        Simulator::new(rig, &part, rate).unwrap()
    }

    /// The simulator, and its bench file after `edit`.
    fn edited(self, edit: impl Fn(String) -> String) -> (Simulator, BenchFile) {
        let simulator = self.simulator();
        let text = edit(simulator.bench_file(self.module, "none", self.tolerance));
        (simulator, parse(&text).unwrap())
    }

    fn open(self, keep: Keep) -> (Bench, BenchFile) {
        let (simulator, file) = self.edited(|text| text);
        (Bench::on_wire(&file, simulator, keep).unwrap(), file)
    }

    /// Runs the built-in cases whose id holds `filter`.
    fn run_built_in(self, filter: &str) -> Vec<CaseResult> {
        let (mut bench, file) = self.open(Keep::Nothing);
        run_built_in(&mut bench, &file, filter)
    }

    fn run(self, steps: &str) -> CaseResult {
        let (mut bench, file) = self.open(Keep::Nothing);
        run(&mut bench, &file, steps)
    }
}

fn parse(text: &str) -> Result<BenchFile, String> {
    BenchFile::parse(&Source::new("bench.yaml", text), Path::new("")).map_err(|it| it.to_string())
}

/// Runs one ST7920 case, given as the rest of a YAML flow mapping.
fn run(bench: &mut Bench, file: &BenchFile, case: &str) -> CaseResult {
    let text = format!("format: 1\ncontroller: st7920\ncases: [{{ id: a/case, {case} }}]");
    let suite = Suite::parse(Source::new("case.yaml", &text)).unwrap();
    bench.run_jobs(&file.selection(None).jobs(&suite).unwrap(), || ()).remove(0)
}

fn run_built_in(bench: &mut Bench, file: &BenchFile, filter: &str) -> Vec<CaseResult> {
    bench.run_jobs(&file.selection(Some(filter)).jobs(Suite::built_in()).unwrap(), || ())
}

fn overall(results: &[CaseResult]) -> Verdict {
    Verdict::overall(results.iter().map(|result| result.verdict))
}

/// The text of a bench file for a bench that has no loop-back, as lcdproof 0.1 shipped them.
fn without_loop_back(text: String) -> String {
    text.replace("loop-back:", "shifters: { round-trip: 8ns, skew: 2ns } #")
}

const READ_BACK: &str = "steps: [set-ddram-address: 0, write: [0x5A, 0xA5], set-ddram-address: 0, \
                         read: [any, 0x5A, 0xA5]]";

fn at(timing: &str) -> String {
    READ_BACK.replace("steps: [", &format!("steps: [timing: {{ {timing} }}, "))
}

#[track_caller]
fn assert_verdict(result: &CaseResult, verdict: Verdict, reason: &str) {
    assert_eq!(result.verdict, verdict, "{result}");
    assert!(result.to_string().contains(reason), "{result}");
}
