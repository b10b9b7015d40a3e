//! The controller, the interface and the map are found from anonymous channels.

use fastrand::Rng;
use lcdproof_bus::{Interface, Line, Lines, Time};
use lcdproof_chips::CONTROLLERS;
use lcdproof_diagnose::{Candidate, Detection, Doubt, Sample, detect};
use rstest::rstest;

use crate::{
    host::{Chip, Host, RIGS, Trace, sound},
    seeds,
};

fn candidates() -> Vec<Candidate> {
    let of_chip = |chip: Chip| {
        let profile = chip.profile();
        let candidate = |&interface| Candidate {
            controller: profile.controller,
            interface,
            known: Vec::new(),
            wanted: profile.wired_lines(interface) | profile.controller.panels.optional_lines,
        };
        profile.interfaces.iter().map(candidate).collect::<Vec<_>>()
    };
    assert_eq!(CONTROLLERS.len(), 3);
    [Chip::St7920, Chip::T6963c, Chip::Lc7981].into_iter().flat_map(of_chip).collect()
}

/// Detects with `probes[n]` on channel n.
fn detected(trace: &Trace, probes: &[Line]) -> Option<Detection> {
    let sample = |change: &lcdproof_bus::Change| {
        let high = probes
            .iter()
            .rfold(0, |high, &line| high << 1 | u64::from(change.pins.high.contains(line)));
        Sample { at: change.at, high, undefined: 0 }
    };
    let samples: Vec<Sample> = trace.changes.iter().map(sample).collect();
    detect(&samples, Time::ZERO, &(0..probes.len()).collect::<Vec<_>>(), &candidates())
}

/// Whether the right bus was found, with every line that moves on its own channel.
fn is_right(trace: &Trace, probes: &[Line], detection: &Detection) -> bool {
    let candidate = &candidates()[detection.candidate];
    let first = trace.changes[0].pins;
    let moves =
        |line: Line| trace.changes.iter().any(|it| it.pins.differences(first).contains(line));
    let is_found = |(channel, &line): (usize, &Line)| {
        !moves(line) || detection.found.contains(&(line, channel))
    };
    (candidate.controller, candidate.interface)
        == (trace.chip.profile().controller, trace.interface)
        && probes.iter().enumerate().all(is_found)
}

#[rstest]
fn data_lines_in_either_order_are_found_without_doubt(#[values(0, 1, 2, 3, 4)] rig: usize) {
    let mut wrong = Vec::new();
    for seed in seeds(12) {
        let (trace, mut rng) = (sound(RIGS[rig], seed), Rng::with_seed(seed));
        let mut probes: Vec<Line> = (trace.lines & !Lines::DATA).iter().collect();
        let mut data: Vec<Line> = (trace.lines & Lines::DATA).iter().collect();
        rng.shuffle(&mut probes);
        if rng.bool() {
            data.reverse();
        }
        let at = rng.usize(..=probes.len());
        probes.splice(at..at, data);
        let detection = detected(&trace, &probes);
        if !detection
            .as_ref()
            .is_some_and(|it| is_right(&trace, &probes, it) && it.doubts.is_empty())
        {
            wrong.push(format!("seed {seed}, {probes:?}: {detection:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[rstest]
fn shuffled_channels_are_found_or_doubted(#[values(0, 1, 2, 3, 4)] rig: usize) {
    let (mut right, mut wrong) = (0, Vec::new());
    for seed in seeds(12) {
        let trace = sound(RIGS[rig], seed);
        let mut probes: Vec<Line> = trace.lines.iter().collect();
        Rng::with_seed(seed).shuffle(&mut probes);
        match detected(&trace, &probes) {
            Some(detection) if is_right(&trace, &probes, &detection) => right += 1,
            Some(detection) if detection.doubts.is_empty() => {
                wrong.push(format!("seed {seed}, {probes:?}: {detection:?}"))
            }
            other => println!("seed {seed}, {probes:?}: {other:?}"),
        }
    }
    println!("{:?}: {right} of {} right", RIGS[rig], seeds(12).end);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(right * 2 > seeds(12).end, "{right}");
}

#[test]
fn an_inverted_select_stays_in_the_map() {
    for (rig, select) in
        [(RIGS[2], Line::SERIAL_CS), (RIGS[3], Line::Select), (RIGS[4], Line::Select)]
    {
        let frames = |trace: &Trace| {
            trace
                .changes
                .windows(2)
                .filter(|it| it[0].pins.differences(it[1].pins).contains(select))
                .count()
                > 8
        };
        let trace = (0..).map(|seed| sound(rig, seed)).find(frames).unwrap();
        let trace = trace.with(|high| high.with(select, !high.contains(select)));
        let probes: Vec<Line> = trace.lines.iter().collect();
        assert!(is_right(&trace, &probes, &detected(&trace, &probes).unwrap()), "{rig:?}");
    }
}

#[test]
fn two_data_lines_out_of_order_are_a_doubt() {
    let trace = sound((Chip::T6963c, Interface::EightBit), 0);
    let mut probes: Vec<Line> = trace.lines.iter().collect();
    probes.swap(5, 6);
    let detection = detected(&trace, &probes).unwrap();
    assert!(is_right(&trace, &probes, &detection));
    assert_eq!(detection.doubts, [Doubt::OutOfOrder(Line::Db5, Line::Db6)]);
}

#[rstest]
fn a_polled_bus_with_pull_ups_is_found(#[values(0, 1, 3, 4)] rig: usize) {
    for seed in seeds(4) {
        let mut host = Host::new(RIGS[rig].0, RIGS[rig].1, seed);
        (host.polls, host.is_pulled_up) = (true, true);
        host.start_up();
        host.draw();
        let trace = host.finish();
        let probes: Vec<Line> = trace.lines.iter().collect();
        let detection = detected(&trace, &probes);
        assert!(detection.is_some_and(|it| is_right(&trace, &probes, &it)), "seed {seed}");
    }
}

#[test]
fn a_pulse_like_an_inverted_reset_is_a_doubt() {
    let trace = sound((Chip::St7920, Interface::Serial), 0)
        .with(|high| high.with(Line::Reset, !high.contains(Line::Reset)));
    let probes = [Line::SCLK, Line::SID, Line::Reset];
    assert_eq!(detected(&trace, &probes).unwrap().doubts, [Doubt::InvertedReset(2)]);
}

#[rstest]
fn a_t6963c_host_that_never_polls_is_told_without_a_probe_on_rd(
    #[values(false, true)] polls: bool,
) {
    let mut host = Host::new(Chip::T6963c, Interface::EightBit, 0);
    host.polls = polls;
    host.start_up();
    host.draw();
    let trace = host.finish();
    let probes: Vec<Line> = trace.lines.with(Line::RD, false).iter().collect();
    assert_eq!(detected(&trace, &probes).unwrap().never_reads, !polls);
}

#[test]
fn a_stuck_data_line_keeps_its_place() {
    let mut host = Host::new(Chip::Lc7981, Interface::EightBit, 0);
    host.polls = false;
    host.start_up();
    host.draw();
    let trace = host.finish().with(|high| high.with(Line::Db5, true));
    let probes: Vec<Line> = trace.lines.iter().collect();
    let found = detected(&trace, &probes).unwrap().found;
    assert!(
        found.contains(&(Line::Db5, 5))
            && is_right(&trace, &probes, &detected(&trace, &probes).unwrap()),
        "{found:?}"
    );
}

#[test]
fn noise_is_no_bus() {
    for seed in seeds(6) {
        let mut rng = Rng::with_seed(seed);
        let channels = [3, 8, 13][seed as usize % 3];
        let sample =
            |index| Sample { at: Time::us(index), high: rng.u64(..1 << channels), undefined: 0 };
        let samples: Vec<Sample> = (0..4000).map(sample).collect();
        let detection =
            detect(&samples, Time::ZERO, &(0..channels).collect::<Vec<_>>(), &candidates());
        assert!(detection.is_none(), "seed {seed}: {detection:?}");
    }
}
