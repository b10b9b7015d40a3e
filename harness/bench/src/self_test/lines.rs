//! What wrong readings say about a line.

use std::fmt;

use super::bits;

/// One sample of eight lines.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reading {
    /// What the data lines were driven to just before.
    pub(super) pulled: u8,
    pub(super) expected: u8,
    pub(super) got: u8,
}

/// How a line went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Symptom {
    Stuck {
        high: bool,
    },
    /// Nothing changed the level that it was pulled to.
    Open,
    /// It is right at some times and wrong at others.
    Shorted,
}

impl Symptom {
    /// The bit of each line that was ever wrong, with its symptom.
    pub(super) fn of_each_line(readings: &[Reading]) -> Vec<(u8, Self)> {
        let symptom = |bit: u8| {
            let always = |level: fn(&Reading) -> u8| {
                readings.iter().all(|reading| (reading.got ^ level(reading)) & bit == 0)
            };
            if always(|reading| reading.expected) {
                None
            } else if always(|_| 0x00) || always(|_| 0xFF) {
                Some(Self::Stuck { high: always(|_| 0xFF) })
            } else if always(|reading| reading.pulled) {
                Some(Self::Open)
            } else {
                Some(Self::Shorted)
            }
        };
        bits(0xFF).filter_map(|bit| Some((bit, symptom(bit)?))).collect()
    }
}

impl fmt::Display for Symptom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Stuck { high: true } => "is stuck high",
            Self::Stuck { high: false } => "is stuck low",
            Self::Open => "is open between its shifter and the connector",
            Self::Shorted => "is shorted to another line, or has a loose contact",
        })
    }
}
