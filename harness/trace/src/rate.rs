//! The sample rate of a capture that states none, found from its times.
//!
//! A rate that is too fast would prove more than the capture can, so every doubt goes to the slower.

use lcdproof_bus::{SampleRate, Time};

use crate::grid::{PS_PER_SECOND, Stamp, inner, origin_of};

/// A period of this many last digits is long enough that most times would not fit it by chance.
const CLEAR_PERIOD_DIGITS: i64 = 8;
/// So many times, or steps between them, make a pattern. Fewer can be chance.
pub(crate) const PATTERN: usize = 8;

/// The slowest rate that explains the stamps, so that it claims no more than they show.
pub(crate) fn infer(stamps: &[Stamp]) -> Option<SampleRate> {
    let stamps = inner(stamps);
    let mut steps: Vec<_> = stamps.windows(2).map(|pair| pair[1].at - pair[0].at).collect();
    steps.retain(|&step| step > Time::ZERO);
    steps.sort_unstable();
    steps.dedup();
    let shortest = *steps.first()?;
    let common = steps.iter().map(|step| step.as_ps() as u64).fold(0, greatest_common_divisor);
    let exact = with_period(Time::ps(common as i64))?;

    // Rounding hides a period such as 41.67 ns from the common divisor.
    let mut blurs: Vec<_> = stamps.iter().map(|stamp| stamp.blur).collect();
    let blur = *blurs.select_nth_unstable(stamps.len() / 2).1;
    let looks_rounded = exact.period() <= blur * 2;
    let is_credible = |rate: &SampleRate| {
        let chance = 2.0 * blur.as_ns() / rate.period().as_ns();
        rate.period() >= blur * CLEAR_PERIOD_DIGITS
            || looks_rounded && chance.powi(stamps.len() as i32 - 1) < 0.01
    };
    let usual = usual_rates()
        .chain(SampleRate::from_hz(rows_per_second(stamps).round() as u64))
        .filter(|&rate| rate < exact && rate.period() <= shortest + blur)
        .filter(is_credible)
        .find(|&rate| origin_of(rate, stamps).is_some());
    let unusual = || {
        let (rate, evidence) = slowest_fitting(&steps, blur).filter(|_| looks_rounded)?;
        (stamps.len() < PATTERN || evidence >= PATTERN).then_some(rate)
    };
    Some(at_most_row_rate(usual.or_else(unusual).unwrap_or(exact), stamps))
}

/// `rate`, or the rate of the stamps themselves if they are evenly spaced and come slower.
///
/// A scope computes its times in floating point, so they wander by more than their last digit.
pub(crate) fn at_most_row_rate(rate: SampleRate, stamps: &[Stamp]) -> SampleRate {
    let hertz = rows_per_second(stamps);
    if stamps.len() < PATTERN || hertz > rate.hz() as f64 * 0.99 {
        return rate;
    }
    let period = 1e9 / hertz;
    let is_on_time = |(index, stamp): (usize, &Stamp)| {
        ((stamp.at - stamps[0].at).as_ns() - index as f64 * period).abs() <= period / 10.0
    };
    let is_even = stamps.iter().enumerate().all(is_on_time);
    to_four_digits(hertz).filter(|_| is_even).unwrap_or(rate)
}

/// The rate whose period is at least `period`.
pub(crate) fn with_period(period: Time) -> Option<SampleRate> {
    SampleRate::from_hz(PS_PER_SECOND.checked_div(period.as_ps().try_into().ok()?)?.max(1))
}

fn rows_per_second(stamps: &[Stamp]) -> f64 {
    match stamps {
        [first, .., last] => (stamps.len() - 1) as f64 * 1e9 / (last.at - first.at).as_ns().abs(),
        _ => f64::INFINITY,
    }
}

fn to_four_digits(hertz: f64) -> Option<SampleRate> {
    let unit = 10f64.powi((hertz.log10() as i32 - 3).max(0));
    SampleRate::from_hz(((hertz / unit).round() * unit) as u64)
}

/// The slowest rate of any kind for which each of the sorted `steps` is a whole number of periods,
/// give or take `blur`. With it comes the number of steps that could have ruled it out.
fn slowest_fitting(steps: &[Time], blur: Time) -> Option<(SampleRate, usize)> {
    const MOST_PERIODS: i64 = 4096;
    let periods = (steps[0].as_ps() / (blur * CLEAR_PERIOD_DIGITS).as_ps()).min(MOST_PERIODS);
    let bounds = |step: Time| ((step - blur).as_ns(), (step + blur).as_ns());
    (1..=periods).find_map(|count| {
        // The range that the period is in. Each step narrows it, which lets a longer step do so.
        let (least, most) = bounds(steps[0]);
        let (mut shortest, mut longest) = (least / count as f64, most / count as f64);
        let mut evidence = 0;
        for &step in &steps[1..] {
            let (least, most) = bounds(step);
            let (fewest_periods, most_periods) = ((least / longest).ceil(), most / shortest);
            if fewest_periods > most_periods {
                return None;
            }
            if most_periods - least / longest < 0.5 {
                shortest = shortest.max(least / fewest_periods);
                longest = longest.min(most / fewest_periods);
                evidence += 1;
            }
        }
        Some((to_four_digits(2e9 / (shortest + longest))?, evidence))
    })
}

/// What analyzers divide their crystals down to, slowest first.
fn usual_rates() -> impl Iterator<Item = SampleRate> {
    const LEADING: [u64; 22] = [
        1000, 1200, 1250, 1400, 1500, 1600, 1800, 2000, 2400, 2500, 3000, 3125, 3200, 3600, 4000,
        4800, 5000, 6000, 6250, 7200, 8000, 9600,
    ];
    (0..7)
        .flat_map(|power| LEADING.map(|leading| leading * 10u64.pow(power)))
        .filter_map(SampleRate::from_hz)
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

pub(crate) fn inferred_note(rate: SampleRate) -> String {
    format!(
        "The capture states no sample rate: {rate} is inferred from its times. If it was sampled \
         faster, give the rate with --sample-rate."
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    fn rounded_to_nanoseconds(rate: SampleRate, start: Time) -> Vec<Stamp> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut index = 0;
        let stamp = |_| {
            index += random.u64(3..5000);
            let at = (start + rate.time_of(index)).as_ps();
            Stamp { at: Time::ns((at + 500).div_euclid(1000)), blur: Time::ns(1) }
        };
        (0..200).map(stamp).collect()
    }

    #[rstest]
    fn rates_are_found_behind_rounded_times(
        #[values("200kHz", "12MHz", "16MHz", "24MHz", "48MHz", "50MHz", "400MHz", "500MHz")]
        rate: SampleRate,
        #[values(Time::ZERO, Time::ps(-1_234_567_300))] start: Time,
    ) {
        assert_eq!(infer(&rounded_to_nanoseconds(rate, start)), Some(rate));
    }

    #[rstest]
    fn unusual_rates_are_found_too(#[values("1.515MHz", "7.373MHz", "33.33MHz")] rate: SampleRate) {
        assert_eq!(infer(&rounded_to_nanoseconds(rate, Time::ZERO)), Some(rate));
    }

    #[rstest]
    fn a_few_times_never_give_more_than_the_true_rate(
        #[values("12MHz", "16MHz", "24MHz", "32MHz", "48MHz", "96MHz")] rate: SampleRate,
    ) {
        let stamps = rounded_to_nanoseconds(rate, Time::ZERO);
        for few in (4..12).flat_map(|count| stamps.windows(count)) {
            assert!(infer(few).unwrap() <= rate, "{:?} from {few:?}", infer(few));
        }
    }

    #[test]
    fn times_computed_in_single_precision_give_the_rate_of_the_rows() {
        let stamp = |index: u16| {
            let seconds = -6e-4_f32 + f32::from(index) * 2e-8;
            Stamp { at: Time::ps((f64::from(seconds) * 1e12) as i64), blur: Time::ps(1) }
        };
        assert_eq!(infer(&(0..600).map(stamp).collect::<Vec<_>>()), "50MHz".parse().ok());
    }
}
