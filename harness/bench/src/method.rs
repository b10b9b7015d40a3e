//! How sure a bench is of its timing, and what it cannot show.

use lcdproof_bus::{Lines, Time};
use lcdproof_record::TargetKind;
use lcdproof_spec::{Abilities, TestMethod};

use crate::file::{STRAPS, names};
use crate::{BenchFile, STEP, SelfTest};

/// The loop-back's switches load a control line with a data line, which makes the measured round
/// trip up to this much too long: 100 Ω into 30 pF.
const LOOP_BACK_DELAY: Time = Time::ns(2);

/// The method of a bench that has had this self-test, or has no loop-back for one.
pub(crate) fn method(file: &BenchFile, kind: TargetKind, test: Option<&SelfTest>) -> TestMethod {
    let shifters = file.shifters;
    let sample_lag = match test {
        // The measurement takes in the pads' lag, and is sure only to a step.
        Some(test) => STEP + test.spread + LOOP_BACK_DELAY,
        None => rounding(file) + STEP,
    };
    let mut method = unguarded(file, kind, shifters.skew(), sample_lag);
    method.guard_bands = true;
    method.control_skew = shifters.control_skew();
    method.fixed_straps = interface_straps(file);
    if let Some(test) = test {
        // The timed edges came from other lines of the same shifter as the strobe's.
        method.sample_skew = method.control_skew;
        method.pulls_bus = true;
        method.fixed_straps = method.fixed_straps | test.tied_straps;
    }
    method
}

/// The method that lcdproof 0.1 made its recordings with. Its simulator had no pad lag.
pub(crate) fn released_method(file: &BenchFile, was_simulated: bool) -> TestMethod {
    let pads = if was_simulated { Time::ZERO } else { STEP };
    unguarded(file, TargetKind::Replayed, file.shifters.released_skew(), rounding(file) + pads)
}

fn unguarded(file: &BenchFile, kind: TargetKind, skew: Time, sample_lag: Time) -> TestMethod {
    let abilities = Abilities { kind, step: STEP, skew, sample_lag, sees_glass: false };
    let mut method = TestMethod::new(abilities);
    method.tolerance = file.tolerance;
    method.sees_output_hold = false;
    method
}

/// How late a sample is, since the round trip is waited out in whole steps.
fn rounding(file: &BenchFile) -> Time {
    file.shifters.round_trip.round_up(STEP) - file.shifters.round_trip
}

/// The straps that choose the interface. No datasheet lets them change while a module runs, and
/// many modules tie them to a rail.
pub(crate) fn interface_straps(file: &BenchFile) -> Lines {
    let controller = file.profile.controller;
    let resting = |interface| controller.bus(interface).resting_levels();
    let differences =
        controller.interfaces.iter().map(|&it| resting(it).0 ^ resting(file.interface).0);
    Lines(differences.fold(0, |all, these| all | these)) & STRAPS & file.profile.lines()
}

/// What a bench cannot show, as sentences.
pub(crate) fn cannot_show(file: &BenchFile, test: Option<&SelfTest>) -> Vec<String> {
    let names = |lines| names(lines, &file.profile, file.interface);
    let mut sentences = Vec::new();
    let mut add = |lines: Lines, sentence: &dyn Fn(String) -> String| {
        sentences.extend((!lines.is_empty()).then(|| sentence(names(lines))));
    };
    if let Some(test) = test {
        add(test.tied_straps, &|it| {
            format!("The module ties {it} to a rail, so no case moves it.")
        });
        add(test.unmoved, &|it| {
            format!("With the select tied, the self-test checks {it} only at its resting level.")
        });
    } else {
        add(file.profile.lines() & STRAPS, &|it| {
            format!(
                "This bench cannot tell whether the module ties {it} to a rail. If it does, take \
                 that wire off: without a series resistor it can short the supply."
            )
        });
        sentences.splice(0..0, without_loop_back(file));
    }
    if file.shifters.claims_low_skew() {
        sentences.push(format!(
            "The bench cannot measure its skew. The bench file's {} is less than a 74LVC8T245 may \
             have, so check it with an oscilloscope or remove it from the file.",
            file.shifters.skew()
        ));
    }
    if let Some(probes) = &file.analyzer {
        sentences.push(format!(
            "The analyzer confirms only the lines that it has, and only in cases whose pulses last \
             {} or more. The rest is the bridge's own evidence.",
            (probes.uncertainty() * 2).round_up(Time::ns(1))
        ));
    }
    sentences
}

fn without_loop_back(file: &BenchFile) -> [String; 2] {
    [
        format!(
            "This bench has no loop-back, so it cannot test itself. A bad wire will look like a bad \
             module, and the round trip of {} is not measured.",
            file.shifters.round_trip
        ),
        "Its 10 kΩ pull-ups supply every 1 that is read. It cannot show a dead high-side driver, \
         and it times only the falling data lines of a read."
            .to_owned(),
    ]
}
