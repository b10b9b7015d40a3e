//! Follows a trace frame by frame: when each was complete, what it showed, and what it broke.

mod count;
mod split;
mod summary;

use lcdproof_bus::Time;
use lcdproof_chips::{Allowances, Effect, Monitor, Profile, Straps};
use lcdproof_glass::{Frame, Rom};
use lcdproof_record::{FramePicture, FrameSpan, Frames, Nanoseconds};

use crate::{Checked, Checker, ledger::Measurement, results, sampling::Sampling};
use count::RuleCounter;
use split::Splitter;
use summary::Summary;

/// Longer than any hold time. A violation this soon after a change still belongs to its frame.
const HOLD: Time = Time::us(1);

/// Which pictures the checker draws while it follows the frames.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Draw {
    /// Only the few in [`Frames::samples`].
    Samples,
    /// Those of all frames. The caller must collect them with [`Checker::take_frames`] as it goes.
    All,
}

#[derive(Debug, Clone)]
pub(crate) struct Timeline {
    draw: Draw,
    rom: Rom,
    chips: usize,
    splitter: Splitter,
    summary: Summary,
    /// One for each of the controller's rules.
    rules: Vec<RuleCounter>,
    /// Whether some rule has violations since the last change.
    has_next: bool,
    /// Frames that have ended, and whose picture some chip has yet to give its share of.
    undrawn: Vec<Undrawn>,
    drawn: Vec<FramePicture>,
}

#[derive(Debug, Clone)]
struct Undrawn {
    frame: FrameSpan,
    /// For each chip, its dots and those of them that show unwritten RAM.
    shares: Vec<Option<(Frame, Frame)>>,
}

impl Timeline {
    fn new(profile: &Profile, draw: Draw, rom: &Rom, allowances: &Allowances) -> Self {
        let counter = |&rule| RuleCounter::new(profile, rule, allowances);
        Self {
            draw,
            rom: rom.clone(),
            chips: profile.enables().len(),
            splitter: Splitter::new(profile),
            summary: Summary::default(),
            rules: profile.controller.rules.iter().map(counter).collect(),
            has_next: false,
            undrawn: Vec::new(),
            drawn: Vec::new(),
        }
    }

    /// Counts a violation of the controller's rule number `rule`.
    pub(crate) fn violation(
        &mut self,
        rule: usize,
        at: Time,
        measurement: Option<Measurement>,
        sampling: &Sampling,
    ) {
        let is_current =
            self.splitter.frame().is_some_and(|(_, last_change)| at <= last_change + HOLD);
        self.rules[rule].add(is_current, measurement, sampling);
        self.has_next |= !is_current;
    }

    /// Must be called just before anything happens to a chip, with the effect that it will have.
    pub(crate) fn before(
        &mut self,
        chip: usize,
        monitor: &dyn Monitor,
        straps: Straps,
        at: Time,
        effect: Option<Effect>,
    ) {
        if let Some(effect) = effect {
            if let Some(times) = self.splitter.change(chip, at, effect) {
                self.end_frame(times);
            }
            self.take_next_violations();
        }
        self.draw_share(chip, monitor, straps);
    }

    fn take_next_violations(&mut self) {
        if std::mem::take(&mut self.has_next) {
            self.rules.iter_mut().for_each(RuleCounter::take_next);
        }
    }

    fn end_frame(&mut self, (from, to): (Time, Time)) {
        let number = self.summary.frames.count + 1;
        let broken = self.rules.iter_mut().flat_map(|rule| rule.end_frame(number, to));
        let frame = FrameSpan {
            first: number,
            last: number,
            from_ns: Nanoseconds(from),
            to_ns: Nanoseconds(to),
            broken: broken.collect(),
        };
        if self.summary.add(frame.clone()) || self.draw == Draw::All {
            self.undrawn.push(Undrawn { frame, shares: vec![None; self.chips] });
        }
    }

    /// Draws this chip for the frames that have ended since anything last happened to it.
    fn draw_share(&mut self, chip: usize, monitor: &dyn Monitor, straps: Straps) {
        if self.undrawn.last().is_none_or(|newest| newest.shares[chip].is_some()) {
            return;
        }
        let dots = monitor.glass(straps, &self.rom).frame;
        let nothing = Frame::new(dots.width(), dots.height());
        let share = (dots, monitor.unwritten(straps).mask().unwrap_or(nothing));
        for undrawn in &mut self.undrawn {
            undrawn.shares[chip].get_or_insert_with(|| share.clone());
        }
        let is_whole = |undrawn: &mut Undrawn| undrawn.shares.iter().all(Option::is_some);
        for picture in self.undrawn.extract_if(.., is_whole).map(Undrawn::into_picture) {
            if self.summary.keeps(picture.number) {
                self.summary.add_picture(picture.clone());
            }
            if self.draw == Draw::All {
                self.drawn.push(picture);
            }
        }
    }
}

impl Undrawn {
    fn into_picture(self) -> FramePicture {
        let stacked = self.shares.into_iter().flatten().reduce(|mut upper, lower| {
            upper.0.stack(&lower.0);
            upper.1.stack(&lower.1);
            upper
        });
        let (frame, unwritten) = stacked.expect("a module has at least one chip");
        FramePicture {
            number: self.frame.first,
            at_ns: self.frame.to_ns,
            frame,
            unwritten: (unwritten.count_on() > 0).then_some(unwritten),
            broken: self.frame.failing_rules().cloned().collect(),
        }
    }
}

impl Checker {
    /// Splits the trace into frames, for [`Checked::frames`]. Call it before the first change.
    /// The violations that `allowances` accept are counted apart from the others.
    pub fn follow_frames(&mut self, draw: Draw, rom: &Rom, allowances: &Allowances) {
        let timeline = Timeline::new(&self.shared.profile, draw, rom, allowances);
        self.shared.ledger.timeline = Some(Box::new(timeline));
    }

    /// With [`Draw::All`], the frames that have ended since the last call.
    pub fn take_frames(&mut self) -> Vec<FramePicture> {
        let timeline = self.shared.ledger.timeline.as_mut();
        timeline.map(|timeline| std::mem::take(&mut timeline.drawn)).unwrap_or_default()
    }

    /// Has every chip give its share, so that no frame waits for one that the host leaves alone.
    pub(crate) fn draw_ended_frames(&mut self) {
        let straps = self.shared.straps();
        let Some(timeline) = &mut self.shared.ledger.timeline else { return };
        for (chip, lane) in self.lanes.iter().enumerate() {
            timeline.draw_share(chip, &*lane.monitor, straps);
        }
    }

    /// Ends the last frame, which also gets the violations after its last change.
    pub(crate) fn end_last_frame(&mut self, end: Time) {
        let Some(timeline) = &mut self.shared.ledger.timeline else { return };
        timeline.take_next_violations();
        timeline.end_frame(timeline.splitter.frame().unwrap_or((end, end)));
        self.draw_ended_frames();
    }
}

impl Checked {
    /// The trace's frames, if the checker was told to follow them.
    pub fn frames(&self) -> Option<Frames> {
        let ledger = &self.0.shared.ledger;
        let timeline = ledger.timeline.as_ref()?;
        // Where the trace itself may be to blame, the findings count no violation either.
        let doubted: Vec<&String> = (ledger.whole_rules().iter().zip(&timeline.rules))
            .filter(|(tally, _)| results::doubt(&self.0, tally).is_some())
            .map(|(_, rule)| &rule.id)
            .collect();
        let mut frames = timeline.summary.frames.clone();
        for span in &mut frames.spans {
            span.broken.retain(|broken| !doubted.contains(&&broken.rule));
        }
        for sample in &mut frames.samples {
            sample.broken.retain(|rule| !doubted.contains(&rule));
        }
        Some(frames)
    }

    /// With [`Draw::All`], the frames that [`Checker::take_frames`] has not given yet.
    pub fn last_frames(&self) -> &[FramePicture] {
        self.0.shared.ledger.timeline.as_ref().map_or(&[], |timeline| &timeline.drawn)
    }
}
