//! Turns a scope's voltages into logic levels, as an input with hysteresis does.

use lcdproof_bus::{Level, Time};

use crate::{Threshold, error::quote};

/// A channel that moves by less is taken to be idle, with noise.
pub(super) const LEAST_SWING: f64 = 1.0;
/// The hysteresis reaches this part of the swing to either side of the threshold.
const HYSTERESIS: f64 = 0.15;
/// Assumed where no channel shows its levels. Its threshold also suits 5 V logic.
const USUAL_SWING: Swing = Swing { low: 0.0, high: 3.3 };
/// A scope writes 9.9e37 for a sample that is off its screen.
pub(super) const OFF_SCREEN: f64 = 1e30;

/// The two levels of a channel that switches, in volts.
#[derive(Debug, Clone, Copy)]
pub(super) struct Swing {
    low: f64,
    high: f64,
}

impl Swing {
    /// The medians of the upper and of the lower samples, which overshoot does not move.
    pub(super) fn of(samples: impl Iterator<Item = f64>) -> Option<Self> {
        let mut samples: Vec<_> = samples.filter(|volts| volts.abs() < OFF_SCREEN).collect();
        samples.sort_unstable_by(f64::total_cmp);
        let middle = samples.first()?.midpoint(*samples.last()?);
        let (lows, highs) = samples.split_at(samples.partition_point(|&volts| volts <= middle));
        let swing = Self { low: *lows.get(lows.len() / 2)?, high: *highs.get(highs.len() / 2)? };
        (swing.size() >= LEAST_SWING).then_some(swing)
    }

    fn size(self) -> f64 {
        self.high - self.low
    }

    fn middle(self) -> f64 {
        self.low.midpoint(self.high)
    }

    /// The swing whose middle serves all the logic channels.
    fn shared(swings: &[Self]) -> Option<Self> {
        // A backlight's or a contrast supply has other levels.
        let is_logic = |swing: &Self| swing.low > -1.5 && swing.high < 6.5;
        let any_logic = swings.iter().any(is_logic);
        let swings = swings.iter().copied().filter(|swing| is_logic(swing) || !any_logic);
        let largest = swings.clone().map(Self::size).fold(0.0, f64::max);
        // Beside 5 V, 3.3 V is logic too. Half the swing or less is crosstalk.
        let full = swings.filter(|swing| swing.size() > largest * 0.55);
        full.min_by(|a, b| a.middle().total_cmp(&b.middle()))
    }
}

/// The voltages at which every analog channel of a table changes its level.
#[derive(Debug, Clone, Copy)]
pub(super) struct Band {
    falling: f64,
    rising: f64,
    /// Where the threshold comes from, for the note.
    origin: &'static str,
}

impl Band {
    pub(super) fn new(given: Option<Threshold>, swings: &[Swing]) -> Self {
        let found = Swing::shared(swings);
        let swing = found.unwrap_or(USUAL_SWING);
        let (threshold, origin) = match (given, found) {
            (Some(Threshold::Between(falling, rising)), _) => {
                return Self { falling, rising, origin: "as given" };
            }
            (Some(Threshold::At(volts)), _) => (volts, "as given"),
            (None, Some(_)) => (swing.middle(), "halfway between their levels"),
            (None, None) => (swing.middle(), "assumed, as none of them moves by 1 V at first"),
        };
        // Near one of the levels, the full hysteresis would be out of the signal's reach.
        let room = (threshold - swing.low).min(swing.high - threshold).max(0.0);
        let reach = (swing.size() * HYSTERESIS).min(room / 2.0);
        Self { falling: threshold - reach, rising: threshold + reach, origin }
    }

    fn threshold(self) -> f64 {
        self.falling.midpoint(self.rising)
    }

    pub(super) fn note(self, names: &str) -> String {
        let [threshold, falling, rising] = [self.threshold(), self.falling, self.rising].map(shown);
        format!(
            "The voltages of {names} are read through a threshold of {threshold} ({}). A line goes \
             high above {rising} and low below {falling}. --threshold sets another.",
            self.origin
        )
    }
}

fn shown(volts: f64) -> String {
    format!("{} V", (volts * 100.0).round() / 100.0)
}

/// Follows one channel's voltage, and keeps what the hysteresis hides.
#[derive(Debug, Clone)]
pub(super) struct Comparator {
    band: Band,
    /// `None` before the first sample.
    is_high: Option<bool>,
    /// Whether the last sample was above the threshold itself.
    was_above: bool,
    /// Crossings of the threshold that were no edge.
    noise: u64,
    /// The times of the first and of the latest sample in the band, while the voltage is in it.
    in_band: Option<(Time, Time)>,
    slowest_edge: Time,
}

impl Comparator {
    pub(super) fn new(band: Band) -> Self {
        Self {
            band,
            is_high: None,
            was_above: false,
            noise: 0,
            in_band: None,
            slowest_edge: Time::ZERO,
        }
    }

    pub(super) fn level(&self) -> Level {
        match self.is_high {
            Some(true) => Level::High,
            Some(false) => Level::Low,
            None => Level::Unknown,
        }
    }

    #[inline]
    pub(super) fn sample(&mut self, volts: f64, at: Time) -> Level {
        if volts.is_nan() {
            return Level::Unknown;
        }
        let is_above = volts > self.band.threshold();
        let was_high = *self.is_high.get_or_insert(is_above);
        // Each return to the side of the present level undoes one crossing.
        self.noise +=
            u64::from(is_above == was_high && self.was_above != is_above && self.in_band.is_some());
        self.was_above = is_above;
        if (self.band.falling..=self.band.rising).contains(&volts) {
            self.in_band = Some((self.in_band.map_or(at, |(first, _)| first), at));
            return self.level();
        }
        if let Some((first, last)) = self.in_band.take().filter(|_| is_above != was_high) {
            self.slowest_edge = self.slowest_edge.max(last - first);
        }
        self.is_high = Some(is_above);
        self.level()
    }
}

/// Says what a reading with one threshold cannot show of these named channels.
pub(super) fn doubts(channels: &[(&str, &Comparator)]) -> Vec<String> {
    let mut notes = Vec::new();
    let noisy = channels.iter().filter(|(_, comparator)| comparator.noise > 0);
    let counts: Vec<_> =
        noisy.map(|(name, seen)| format!("{} on {}", seen.noise, quote(name.as_bytes()))).collect();
    if !counts.is_empty() {
        notes.push(format!(
            "Crossings of the threshold that stayed within the hysteresis are taken as noise: {}. \
             A module may see them as edges.",
            counts.join(", ")
        ));
    }
    let slowest = channels.iter().max_by_key(|(_, comparator)| comparator.slowest_edge);
    if let Some((name, seen)) = slowest.filter(|(_, seen)| seen.slowest_edge > Time::ZERO) {
        notes.push(format!(
            "The slowest edge, on {}, takes {} between {} and {}. The module's own threshold can \
             move an edge by that much, so a smaller margin is not proved.",
            quote(name.as_bytes()),
            seen.slowest_edge,
            shown(seen.band.falling),
            shown(seen.band.rising),
        ));
    }
    notes
}
