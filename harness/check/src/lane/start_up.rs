//! The rules on how a host starts the module.

use lcdproof_bus::decode::Latched;
use lcdproof_chips::{
    RamKind, Since, Start,
    rule::{POWER_ON_WAIT, TEXT_NOT_CLEARED},
};

use super::Ear;
use crate::{Checker, ledger::Owner, picture::place, sampling::Judgement};

impl Ear<'_, '_> {
    /// Checks a chip's first transfer that is no status read.
    #[cold]
    pub(super) fn check_power_on_wait(&mut self, byte: Latched) {
        let Some(wait) = self.lane.monitor.power_on_wait() else { return };
        let waited = byte.accepted - self.lane.began;
        let ledger = &mut self.shared.ledger;
        self.lane.waited_first = ledger.sampling.judge(waited - wait) != Judgement::Broken;
        if self.shared.options.start == Start::PowerOn {
            ledger.check(
                ledger.slot(&POWER_ON_WAIT),
                byte.latched,
                self.lane.waited_first,
                format_args!("it came {waited} after power-on, and the chip needs {wait}"),
                || Owner::Next(self.lane.chip, byte.latched),
            );
        }
    }
}

impl Checker {
    /// Checks the text that the glass shows at the end of the trace.
    pub(crate) fn check_text_cleared(&mut self) {
        let unwritten = self.unwritten();
        // A host may also send its start-up instructions again later. Only the silence before them
        // shows that they were the first.
        let since = unwritten.since.filter(|&since| {
            since > Since::StartUp || self.lanes.iter().all(|lane| lane.waited_first)
        });
        // A capture that stops in the middle of the start-up has not reached its Clear yet.
        let has_drawn = self.lanes.iter().any(|lane| lane.monitor.has_written());
        let (Some(since), true) = (since, has_drawn) else { return };
        let text = unwritten.area(RamKind::Text);
        let (name, place) = text.map(|text| (text.name, place(&text.dots))).unwrap_or_default();
        let ledger = &mut self.shared.ledger;
        ledger.check(
            ledger.slot(&TEXT_NOT_CLEARED),
            self.shared.latches[1],
            text.is_none(),
            format_args!("the {name} was never cleared since {since}, and shows in {place}"),
            || Owner::None,
        );
    }
}
