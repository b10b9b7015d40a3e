//! What the module does to the data lines during a read.

use lcdproof_bus::{Access, Bus, Param, decode::Strobe};
use lcdproof_chips::rule::{BUS_CONTENTION, EXEC_TIME};
use lcdproof_record::Bound;

use super::Ear;
use crate::{
    ledger::{Measurement, Owner},
    sampling::Judgement,
};

impl Ear<'_, '_> {
    /// A status may change during a long read if the chip was still busy.
    fn status_may_have_changed(&self, strobe: &Strobe, from: u8) -> bool {
        let lane = &self.lane;
        let longest =
            self.shared.profile.busy.iter().map(|busy| busy.slowest).max().unwrap_or_default();
        let is_timed = self.shared.ledger.slot(&EXEC_TIME).is_some();
        let maybe_busy = !lane.seen_ready
            && (!is_timed || lane.latched.is_none_or(|at| strobe.start - at < longest));
        let showed_busy =
            lane.nibbles.awaited().is_some() || !lane.monitor.ready().is_shown_by(from);
        strobe.access == Access::Status && maybe_busy && showed_busy
    }

    /// Judges a read, and says whether the byte at its end is the chip's answer. If it is not, a rule
    /// is broken that says why, and the byte must not lead to another finding.
    pub(super) fn check_read(&mut self, strobe: &Strobe) -> bool {
        let last_read_ended = std::mem::replace(&mut self.shared.read_ended, strobe.end);
        // The write that overlaps it drives the data lines, and that has a rule of its own.
        if strobe.overlapped {
            return false;
        }
        let both_chips = strobe.other_enabled || strobe.addressed_at < last_read_ended;
        let detail = if both_chips {
            "both chips were read at once"
        } else {
            "something else drove the data lines"
        };
        let is_contended = both_chips || strobe.contended;
        self.check(&BUS_CONTENTION, strobe.end, !is_contended, format_args!("{detail}"));
        if is_contended {
            return strobe.defined && !both_chips;
        }
        self.check_read_delay(strobe) && strobe.defined
    }

    /// Says whether the strobe left the data time to come.
    fn check_read_delay(&mut self, strobe: &Strobe) -> bool {
        let is_excused = strobe
            .settling
            .and_then(|settling| settling.from)
            .is_some_and(|from| self.status_may_have_changed(strobe, from));
        let is_8080 = self.bus() == Bus::I8080;
        // On the 6800 bus a late address is a finding of its own, and explains missing data.
        let misses_setup =
            strobe.addressed_at > strobe.start && strobe.addressed_late.is_none() && !is_8080;
        let (ledger, chip) = (&mut self.shared.ledger, self.lane.chip);
        let Some(slot) = ledger.slot_of(Param::ReadDelay) else { return true };
        let owner = || Owner::Next(chip, strobe.end);
        let pulse = Measurement {
            from: strobe.addressed_late.unwrap_or(strobe.start),
            to: strobe.end,
            limit: ledger.limits[Param::ReadDelay],
            bound: Bound::Min,
        };
        // On the 6800 bus the chip drives nothing until it is addressed.
        let is_its_own = |at| at >= strobe.addressed_at || is_8080;
        let delay = strobe.settling.filter(|settling| is_its_own(settling.at)).map(|settling| {
            Measurement {
                // Data that moves after a late address answers that address.
                from: if settling.at >= strobe.addressed_at {
                    strobe.addressed_at
                } else {
                    pulse.from
                },
                to: settling.at,
                bound: Bound::Max,
                ..pulse
            }
        });
        let is_kept = |measurement: Measurement| {
            ledger.sampling.judge(measurement.margin()) == Judgement::Kept
        };
        if !is_kept(pulse) {
            let label = "the strobe is too short for the data to come: ";
            return ledger.measure(slot, pulse, label, owner) != Judgement::Broken;
        }
        match delay {
            Some(delay) if is_excused && !is_kept(delay) && strobe.defined => {}
            Some(delay) if strobe.defined => {
                ledger.measure(slot, delay, "the data settled after ", owner);
            }
            _ if !strobe.defined && misses_setup => {}
            _ => {
                let detail = format_args!("nothing drove the data lines");
                ledger.check(Some(slot), strobe.end, strobe.defined, detail, owner);
            }
        }
        true
    }
}
