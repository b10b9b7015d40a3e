//! A fix for each rule that did not pass, with the figure that it needs.

use lcdproof_bus::{Bus, Param, SampleRate, Time};
use lcdproof_chips::rule::{Measure, Rule};
use lcdproof_record::{RuleResult, TraceFindings, Verdict};

use super::Diagnosis;
use crate::reading::{FEW_STROBES, Reader, Reading};

/// A serial byte with a sync byte of its own.
const CLOCKS_IN_A_FRAME: usize = 24;

pub(super) fn add(
    diagnosis: &Diagnosis,
    reader: &Reader,
    reading: &Reading,
    findings: &mut TraceFindings,
) {
    let clocks_a_byte = (reading.bus() == Bus::Serial).then(|| clocks_a_byte(reader, reading));
    let fixer = Fixer { diagnosis, clocks_a_byte };
    for result in findings.rules.iter_mut().filter(|rule| needs_a_fix(rule)) {
        let Some(rule) = diagnosis.profile.controller.rule(result.name()) else { continue };
        for transition in result.transitions.iter_mut().filter(|rule| needs_a_fix(rule)) {
            transition.fix = fixer.fix(rule, transition);
        }
        result.fix = fixer.fix(rule, result);
    }
}

fn needs_a_fix(rule: &RuleResult) -> bool {
    !matches!(rule.verdict, Verdict::Pass | Verdict::Unchecked)
}

/// The fewest clocks from one byte to the next. Several bytes may share a sync byte.
fn clocks_a_byte(reader: &Reader, reading: &Reading) -> usize {
    let (latches, bytes) = (reader.latches(reading), reader.traffic(reading, FEW_STROBES).bytes);
    let clock = |at: Time| latches.partition_point(|latch| latch.at <= at);
    let counts = bytes.windows(2).map(|pair| clock(pair[1].at) - clock(pair[0].at));
    counts.fold(CLOCKS_IN_A_FRAME, usize::min)
}

/// `value` with only its first two digits, rounded up or down.
fn two_digits(value: u64, up: bool) -> u64 {
    let unit = 10u64.pow(value.max(1).ilog10().saturating_sub(1));
    if up { value.next_multiple_of(unit) } else { value / unit * unit }
}

/// The fastest round clock rate at which `clocks` take `time`.
fn rate_for(clocks: usize, time: Time) -> Option<SampleRate> {
    let hertz = (Time::ms(1000).as_ps() * clocks as i64).checked_div(time.as_ps())?;
    SampleRate::from_hz(two_digits(u64::try_from(hertz).ok()?, false))
}

struct Fixer<'a> {
    diagnosis: &'a Diagnosis,
    /// `None` on a parallel bus.
    clocks_a_byte: Option<usize>,
}

impl Fixer<'_> {
    fn fix(&self, rule: &Rule, result: &RuleResult) -> Option<String> {
        let advice = self.diagnosis.profile.controller.advice(rule)?;
        let fix = match rule.measure {
            Measure::Protocol => advice.fix.to_owned(),
            Measure::Execution => self.wait_longer(result),
            Measure::Intervals(&[Param::ClockCycle | Param::ClockHigh | Param::ClockLow]) => {
                let by_hand = self.with_figure(advice.fix, result);
                self.slower_clock().map_or(by_hand.clone(), |rate| {
                    format!("Clock at {rate} or less, with SCLK high for half of the time.")
                })
            }
            Measure::Intervals(_) => self.with_figure(advice.fix, result),
        };
        let is_too_coarse = result.timing.is_some_and(|timing| timing.settling_rate_hz.is_some());
        Some(match result.verdict {
            Verdict::Inconclusive if is_too_coarse => {
                format!("{fix} This analyzer can then prove the rule.")
            }
            Verdict::Inconclusive => format!("{fix} That is needed only if the rule is broken."),
            _ => fix,
        })
    }

    /// The time to add, so that the same analyzer can prove the rule.
    fn missing(&self, result: &RuleResult) -> Time {
        let margin = result.timing.and_then(|timing| timing.worst).map(|worst| worst.margin_ns.0);
        // Edges in one sample leave no margin on record, so the whole limit may be missing.
        let (period, limit) =
            (self.diagnosis.period(), result.timing.map(|timing| timing.limit_ns.0));
        let missing = margin.map(|margin| period - margin).filter(|&missing| missing > Time::ZERO);
        let missing = missing.unwrap_or(limit.unwrap_or_default() + period);
        // What is added shows only in whole samples.
        let missing = missing.as_ps().unsigned_abs();
        let missing = missing.next_multiple_of(period.as_ps().unsigned_abs().max(1));
        Time::ps(two_digits(missing, true).max(1000) as i64)
    }

    fn with_figure(&self, fix: &str, result: &RuleResult) -> String {
        fix.replace("{more}", &self.missing(result).to_string())
    }

    /// The fastest serial clock that keeps its three limits by a margin that the analyzer can see.
    fn slower_clock(&self) -> Option<SampleRate> {
        let (limits, period) = (&self.diagnosis.supply.limits, self.diagnosis.period());
        let half = limits[Param::ClockHigh].max(limits[Param::ClockLow]) + period * 2;
        rate_for(1, (half * 2).max(limits[Param::ClockCycle] + period * 2))
    }

    /// A wait for ordinary bytes, and one for each slower instruction that does not get its own.
    fn wait_longer(&self, result: &RuleResult) -> String {
        let ordinary = self.diagnosis.profile.busy[0].limit;
        let limit = |rule: &RuleResult| rule.timing.map_or(ordinary, |timing| timing.limit_ns.0);
        let parts: Vec<&RuleResult> =
            result.transitions.iter().filter(|part| needs_a_fix(part)).collect();
        let parts = if parts.is_empty() { vec![result] } else { parts };
        let (slow, quick): (Vec<&RuleResult>, Vec<&RuleResult>) =
            parts.into_iter().partition(|part| limit(part) > ordinary);

        let mut sentences = Vec::new();
        if let Some(more) = quick.iter().map(|part| self.missing(part)).max() {
            let after = match quick[..] {
                [only] if only.short_name() == "rs-change" => {
                    "wherever instructions change to data or back"
                }
                _ => "after each byte",
            };
            let rate = self
                .clocks_a_byte
                .and_then(|clocks| rate_for(clocks, ordinary + self.diagnosis.period()));
            let or = rate.map_or("read the busy flag before each byte".to_owned(), |rate| {
                format!("clock at {rate} or less")
            });
            sentences.push(format!("Add {more} {after}, or {or}."));
        }
        for part in slow {
            let instruction = part
                .short_name()
                .strip_prefix("after-")
                .map_or("slow".into(), |name| format!("`{name}`"));
            sentences.push(format!(
                "Add {} after each {instruction} instruction, which takes {}.",
                self.missing(part),
                limit(part)
            ));
        }
        sentences.join(" ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_are_rounded_to_the_safe_side() {
        assert_eq!([two_digits(54_100, true), two_digits(55_000, true)], [55_000; 2]);
        assert_eq!(rate_for(24, Time::us(72)), SampleRate::from_hz(330_000));
    }
}
