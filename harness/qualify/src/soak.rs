//! The same checks round after round, for a unit in a temperature chamber.

use std::{
    fmt,
    str::FromStr,
    time::{Duration, Instant},
};

use jiff::{SignedDuration, Timestamp};
use lcdproof_bus::{Param, Time, encode::POLL_TIMEOUT};
use lcdproof_record::{Soak, SoakError};

use crate::{
    margin::{Interval, Survey, Trial, transfers},
    tester::{Halt, Memory, Tester},
};

/// How many errors a record logs. A unit that has died would otherwise fill the disk.
const MOST_ERRORS: usize = 10_000;

/// How long a soak goes on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SoakLength {
    Rounds(u64),
    /// No round starts once this has passed.
    Duration(Duration),
}

#[derive(Debug, thiserror::Error)]
#[error("expected a number of rounds such as 500, or a duration such as 90s, 30min or 8h")]
pub struct UnknownLength;

impl FromStr for SoakLength {
    type Err = UnknownLength;

    fn from_str(text: &str) -> Result<Self, UnknownLength> {
        let text = text.trim().to_lowercase();
        if let Ok(rounds @ 1..) = text.parse() {
            return Ok(Self::Rounds(rounds));
        }
        let duration =
            text.parse().ok().filter(SignedDuration::is_positive).ok_or(UnknownLength)?;
        Ok(Self::Duration(duration.unsigned_abs()))
    }
}

impl fmt::Display for SoakLength {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Rounds(rounds) => {
                f.write_str(&lcdproof_record::counted(rounds as usize, "round"))
            }
            Self::Duration(time) => {
                write!(f, "{:#}", SignedDuration::try_from(time).unwrap_or(SignedDuration::MAX))
            }
        }
    }
}

/// A soak that is under way.
pub(crate) struct Soaker {
    length: SoakLength,
    started: Instant,
    /// The last round that had an error, or 0.
    last_failed: u64,
    pub(crate) log: Soak,
}

impl Soaker {
    pub(crate) fn start(length: SoakLength) -> Self {
        let log = Soak {
            planned: length.to_string(),
            started: Timestamp::now(),
            seconds: 0.0,
            rounds: 0,
            failed_rounds: 0,
            errors: Vec::new(),
            unlogged: 0,
        };
        Self { length, started: Instant::now(), last_failed: 0, log }
    }

    pub(crate) fn is_over(&self) -> bool {
        match self.length {
            SoakLength::Rounds(rounds) => self.log.rounds >= rounds,
            SoakLength::Duration(time) => self.log.rounds > 0 && self.started.elapsed() >= time,
        }
    }

    /// Fills every memory with fresh bytes and reads it back, then tries each interval at its limit.
    pub(crate) fn round(&mut self, tester: &mut Tester) -> Result<(), Halt> {
        let mut rng = fastrand::Rng::with_seed(self.log.rounds);
        for memory in if tester.can_read() { tester.memories() } else { Vec::new() } {
            if let Some(what) = fill(tester, &memory, &mut rng)? {
                self.note(what);
            }
        }
        let mut intervals = Interval::all(tester.rig);
        intervals.retain(|it| it.param != Param::ResetPulse && !it.advisory);
        let (mut failed, mut judged) = (Vec::new(), 0);
        for Interval { name, param, limit, .. } in &intervals {
            let legal = param.worsened(*limit, tester.method.uncertainty(*param).harder);
            let tight =
                Survey::generous(tester.rig).around(tester, &[(*param, legal.max(Time::ZERO))]);
            // A failure is the unit's only if the target could keep to the legal side.
            let is_judged = legal >= Time::ZERO;
            judged += usize::from(is_judged);
            if transfers(tester, &tight)? == Trial::Fails && is_judged {
                failed.push(name.as_str());
            }
        }
        match failed.len() {
            0 => {}
            count if count == judged => self.note("transfers fail at every timing".into()),
            _ => self.note(format!("transfers fail at the limit of {}", failed.join(", "))),
        }
        self.log.rounds += 1;
        self.log.seconds = self.seconds();
        Ok(())
    }

    fn seconds(&self) -> f64 {
        self.started.elapsed().as_millis() as f64 / 1e3
    }

    fn note(&mut self, what: String) {
        let round = self.log.rounds + 1;
        if std::mem::replace(&mut self.last_failed, round) != round {
            self.log.failed_rounds += 1;
        }
        if self.log.errors.len() < MOST_ERRORS {
            self.log.errors.push(SoakError {
                at: Timestamp::now(),
                seconds: self.seconds(),
                round,
                what,
            });
        } else {
            self.log.unlogged += 1;
        }
    }
}

/// Fills a memory and reads it back. Says what went wrong, if anything did.
pub(crate) fn fill(
    tester: &mut Tester,
    memory: &Memory,
    rng: &mut fastrand::Rng,
) -> Result<Option<String>, Halt> {
    let mut bytes = vec![0; memory.len()];
    rng.fill(&mut bytes);
    let mut script = tester.script_in(memory);
    memory.store(&mut script, 0, &bytes, &[]);
    let readings = memory.load(&mut script, 0..bytes.len(), &[]);
    let outcome = tester.run(script.finish())?;
    let name = &memory.name;
    if outcome.stalled_at.is_some() {
        return Ok(Some(format!("{name}: the controller was not ready for {POLL_TIMEOUT}")));
    }
    let read = readings.iter().filter_map(|reading| reading.value(&outcome.samples));
    let mut wrong =
        bytes.into_iter().zip(read).enumerate().filter(|(_, (wrote, got))| wrote != got);
    Ok(wrong.next().map(|(address, (wrote, got))| {
        let more = match wrong.count() {
            0 => String::new(),
            count => format!(", and {count} more are wrong"),
        };
        format!("{name}: byte {address:04X}h reads {got:02X}h where {wrote:02X}h was written{more}")
    }))
}
