//! From the counts to verdicts.

use lcdproof_bus::{Bus, Interface, Level, Line, Param, SampleRate, Time};
use lcdproof_chips::rule::{Measure, NIBBLE_PAIRING, SERIAL_FRAMING};
use lcdproof_record::{
    Bound, Nanoseconds, RuleResult, Timing, TraceFindings, Verdict, Waveform, Worst,
};

use crate::{Checker, ledger::Tally, transition::Transition, unprobed};

pub(crate) fn findings(checker: &Checker) -> TraceFindings {
    let shared = &checker.shared;
    TraceFindings {
        module: shared.profile.id.clone(),
        interface: shared.options.interface,
        supply: shared.supply.voltage,
        sample_rate_hz: shared.options.sample_rate.map(SampleRate::hz),
        transfers: shared.transfers,
        bus_time_ns: Nanoseconds(
            shared.first_start.map_or(Time::ZERO, |start| shared.latches[1] - start),
        ),
        notes: notes(checker),
        causes: Vec::new(),
        advice: None,
        rules: shared
            .ledger
            .whole_rules()
            .iter()
            .map(|tally| rule_result(checker, tally))
            .collect(),
    }
}

fn bus(checker: &Checker) -> Bus {
    checker.shared.profile.bus(checker.shared.options.interface)
}

fn notes(checker: &Checker) -> Vec<String> {
    let (shared, bus) = (&checker.shared, bus(checker));
    let unprobed = shared.profile.wired_lines(shared.options.interface) & !checker.probed;
    let mut notes: Vec<String> =
        unprobed::notes(bus, unprobed).chain(shared.idle.notes(bus)).collect();
    for lane in &checker.lanes {
        let skipped = (lane.bits_before_sync > 0).then(|| {
            format!(
                "The trace begins inside a frame: left out {} bits before the first sync byte.",
                lane.bits_before_sync
            )
        });
        let assumed = lane.monitor.assumptions().into_iter().map(|what| format!("Assumed {what}."));
        let blank =
            lane.monitor.why_blank().map(|why| format!("The frame is blank at the end: {why}."));
        let narrowed = shared.options.interface == Interface::EightBit
            && lane.monitor.is_four_bit() == Some(true);
        let narrowed = narrowed.then(|| {
            "The host chose the 4-bit bus. If DB0 to DB3 are not wired, give --interface 4bit."
                .to_owned()
        });
        for note in skipped
            .into_iter()
            .chain(narrowed)
            .chain(lane.phase.and_then(|phase| phase.note()))
            .chain(assumed)
            .chain(blank)
        {
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
    }
    notes.extend(checker.picture_notes());
    notes
}

/// Why a rule's violations may be the trace's own doing, not the host's.
pub(crate) fn doubt(checker: &Checker, tally: &Tally) -> Option<String> {
    let (shared, rule) = (&checker.shared, tally.rule);
    if rule.needs_reads && !checker.probed.contains(Line::Rw) {
        let line = bus(checker).line_name(Line::Rw);
        return Some(format!(
            "{line} is not probed, so reads cannot be seen; probe it, or tie it if it is wired to a rail"
        ));
    }
    // On eight wires a lost pulse leaves no mark. On fewer it breaks the framing.
    let ledger = &shared.ledger;
    let is_broken =
        |rule| ledger.slot(rule).is_some_and(|slot| ledger.tallies[slot].violations > 0);
    let rests_on_every_pulse = match rule.measure {
        Measure::Intervals(_) => false,
        _ if is_broken(&SERIAL_FRAMING) || is_broken(&NIBBLE_PAIRING) => true,
        measure => measure == Measure::Protocol && shared.options.interface == Interface::EightBit,
    };
    (ledger.saw_thin_pulse && rests_on_every_pulse)
        .then(|| "some pulses are one sample wide, so others may have fallen between samples; sample faster".to_owned())
}

fn rule_result(checker: &Checker, tally: &Tally) -> RuleResult {
    let (shared, rule) = (&checker.shared, tally.rule);
    let timing = timing(checker, tally);
    let doubt = doubt(checker, tally).filter(|_| tally.violations > 0);
    let (violations, unsettled) = if doubt.is_some() {
        (0, tally.unsettled + tally.violations)
    } else {
        (tally.violations, tally.unsettled)
    };
    let verdict = match (violations, unsettled) {
        (0, 0) if tally.checked == 0 => Verdict::Unchecked,
        (0, 0) => Verdict::Pass,
        (0, _) if rule.advisory => Verdict::Unchecked,
        _ if rule.advisory => Verdict::Warning,
        (0, _) => Verdict::Inconclusive,
        _ => Verdict::Fail,
    };
    let why_unsettled = || {
        if let Some(why) = tally.doubt {
            return why.to_owned();
        }
        too_coarse(timing.and_then(|timing| timing.settling_rate_hz))
    };
    let controller = shared.profile.controller;
    let id = controller.rule_id(rule);
    let (id, summary) = match tally.transition {
        None => (id, rule.summary.to_owned()),
        Some(kind) => (format!("{id}.{}", kind.name(controller)), kind.summary(controller)),
    };
    RuleResult {
        id,
        summary,
        verdict,
        checked: tally.checked,
        violations,
        unsettled,
        timing,
        other_interface: tally.checked + unsettled == 0
            && !rule.applies_to(shared.options.interface),
        floor_ns: None,
        fix: None,
        reason: doubt.or_else(|| (violations == 0 && unsettled > 0).then(why_unsettled)),
        examples: tally.examples.iter().map(|example| example.violation.clone()).collect(),
        waveform: waveform(checker, tally),
        transitions: transitions(checker, tally).map(|part| rule_result(checker, part)).collect(),
    }
}

/// The kinds of transition that the trace has, if `tally` is for a whole rule that counts them.
pub(crate) fn transitions<'a>(
    checker: &'a Checker,
    tally: &'a Tally,
) -> impl Iterator<Item = &'a Tally> {
    let parts = checker.shared.ledger.transitions_of(tally.rule);
    parts.filter(|part| tally.transition.is_none() && part.checked > 0)
}

/// Says that the sampling cannot settle a rule, and what could.
pub(crate) fn too_coarse(settling_rate_hz: Option<u64>) -> String {
    let remedy = match settling_rate_hz.and_then(SampleRate::from_hz) {
        Some(rate) => format!("sampling at about {rate}"),
        None => "less skew between the lines".to_owned(),
    };
    format!("the trace is too coarse to tell; {remedy} would settle it")
}

fn timing(checker: &Checker, tally: &Tally) -> Option<Timing> {
    let shared = &checker.shared;
    let (limit, bound) = match (tally.worst, tally.rule.measure) {
        (_, Measure::Protocol) => return None,
        (Some(worst), _) => (worst.limit, worst.bound),
        (None, Measure::Execution) => match tally.transition {
            Some(Transition::After(busy)) => (shared.profile.busy_time(busy).limit, Bound::Min),
            _ => (shared.profile.busy.first()?.limit, Bound::Min),
        },
        (None, Measure::Intervals(&[Param::ReadDelay])) => {
            (shared.supply.limits[Param::ReadDelay], Bound::Max)
        }
        (None, Measure::Intervals(params)) => (shared.supply.limits[*params.first()?], Bound::Min),
    };
    Some(Timing {
        limit_ns: Nanoseconds(limit),
        bound,
        worst_ns: tally.worst.map(|worst| Nanoseconds(worst.value())),
        worst: tally.worst.map(|worst| Worst {
            margin_ns: Nanoseconds(worst.margin()),
            worst_from_ns: Nanoseconds(worst.from),
            shortfall_ns: (tally.violations > 0).then_some(Nanoseconds(tally.shortfall)),
        }),
        settling_rate_hz: (tally.unsettled > 0).then(|| rate_for(tally.period_to_settle)).flatten(),
    })
}

/// The rate with this period, rounded up to two digits.
pub(crate) fn rate_for(period: Time) -> Option<u64> {
    let picoseconds = u64::try_from(period.as_ps())
        .ok()
        .filter(|&picoseconds| picoseconds > 0 && period != Time::MAX)?;
    let hertz = 1_000_000_000_000u64.div_ceil(picoseconds);
    Some(hertz.next_multiple_of(10u64.pow(hertz.ilog10().saturating_sub(1))))
}

fn waveform(checker: &Checker, tally: &Tally) -> Option<Waveform> {
    let symbol = |level| match level {
        Level::Low => '0',
        Level::High => '1',
        Level::Unknown => 'x',
        Level::Floating => 'z',
    };
    let levels =
        |line| tally.excerpt.iter().map(|change| symbol(change.pins.level(line))).collect();
    (!tally.excerpt.is_empty()).then(|| Waveform {
        from_ns: Nanoseconds(tally.marked.0),
        to_ns: Nanoseconds(tally.marked.1),
        times_ns: tally.excerpt.iter().map(|change| Nanoseconds(change.at)).collect(),
        lines: checker
            .probed
            .iter()
            .map(|line| (bus(checker).line_name(line).to_owned(), levels(line)))
            .collect(),
    })
}
