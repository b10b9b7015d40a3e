//! The wait from one transfer to the next.

use lcdproof_bus::{Time, decode::Latched};
use lcdproof_chips::rule::EXEC_TIME;
use lcdproof_record::Bound;

use super::Ear;
use crate::{
    ledger::{Measurement, Owner},
    sampling::Judgement,
    transition::Transition,
};

impl Ear<'_, '_> {
    /// Judges the wait before `byte`, which is no status read. Gives the two ends of that wait.
    pub(super) fn check_execution(&mut self, byte: Latched) -> Option<(Time, Time)> {
        let register = byte.transfer.access.register();
        let previous_register = std::mem::replace(&mut self.lane.register, register);
        let seen_ready = std::mem::take(&mut self.lane.seen_ready);
        let (from, to) = (self.lane.latched.replace(byte.latched)?, byte.accepted);

        let (lane, profile, ledger) = (&*self.lane, &self.shared.profile, &mut self.shared.ledger);
        let Some((busy, whole_rule)) =
            lane.monitor.busy_before(byte.transfer).zip(ledger.slot(&EXEC_TIME))
        else {
            return Some((from, to));
        };
        let transition = Transition::between(profile, busy, previous_register, register);
        let wait =
            Measurement { from, to, limit: profile.busy_time(busy).limit, bound: Bound::Min };
        let doubt = lane.monitor.doubtful_busy();
        for slot in [whole_rule, ledger.slot_of_transition(transition)] {
            if seen_ready {
                ledger.tallies[slot].checked += 1;
                continue;
            }
            let owner = || Owner::Next(lane.chip, byte.latched);
            let judgement =
                ledger.measure(slot, wait, "the time since the last transfer is ", owner);
            if let Some((longer, why)) = doubt {
                let limit = profile.busy_time(longer).limit;
                match judgement {
                    Judgement::Kept => ledger.doubt(slot, Measurement { limit, ..wait }, why),
                    // It is counted already, but no floor may now accept it.
                    _ => ledger.tallies[slot].doubt = Some(why),
                }
            }
        }
        Some((from, to))
    }
}
