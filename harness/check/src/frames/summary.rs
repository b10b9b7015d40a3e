//! Keeps an account of any number of frames in a bounded space.

use lcdproof_record::{FramePicture, FrameSpan, Frames};

const MOST_SPANS: usize = 128;
/// How many pictures are kept at even distances, at most.
const MOST_EVEN: u64 = 6;
/// The first few frames with violations are kept. After those, a frame must break a new rule.
const FIRST_BROKEN: usize = 3;
const MOST_BROKEN: usize = 8;

#[derive(Debug, Clone, Default)]
pub(super) struct Summary {
    pub(super) frames: Frames,
    /// The numbers of the frames that are kept for their violations.
    broken_frames: Vec<u64>,
    /// The rules that are broken in those.
    broken_rules: Vec<String>,
}

impl Summary {
    /// Adds the next frame, as a span of one. Says whether its picture is wanted.
    pub(super) fn add(&mut self, frame: FrameSpan) -> bool {
        let number = frame.first;
        self.frames.count = number;
        let breaks_new_rule = frame.failing_rules().any(|rule| !self.broken_rules.contains(rule));
        let room = if breaks_new_rule { MOST_BROKEN } else { FIRST_BROKEN };
        if frame.failing_rules().next().is_some() && self.broken_frames.len() < room {
            self.broken_frames.push(number);
            self.broken_rules.extend(frame.failing_rules().cloned());
        }
        self.add_span(frame);
        self.keeps(number)
    }

    /// Adds a picture that was wanted, and drops those that no longer are.
    pub(super) fn add_picture(&mut self, picture: FramePicture) {
        let mut samples = std::mem::take(&mut self.frames.samples);
        samples.push(picture);
        samples.retain(|sample| self.keeps(sample.number));
        self.frames.samples = samples;
    }

    /// Whether the picture of this frame belongs among the samples, for the frames so far.
    pub(super) fn keeps(&self, number: u64) -> bool {
        let distance = self.frames.count.div_ceil(MOST_EVEN).next_power_of_two();
        number.is_multiple_of(distance) || self.broken_frames.contains(&number)
    }

    fn add_span(&mut self, frame: FrameSpan) {
        let spans = &mut self.frames.spans;
        let length = |span: &FrameSpan| span.last - span.first + 1;
        let full_length = spans.first().map_or(1, length);
        if spans.last().is_some_and(|last| length(last) < full_length) {
            let last = spans.len() - 1;
            return spans[last].append(&frame);
        }
        if spans.len() == MOST_SPANS {
            let join = |pair: &[FrameSpan]| {
                let mut joined = pair[0].clone();
                joined.append(&pair[1]);
                joined
            };
            *spans = spans.chunks_exact(2).map(join).collect();
        }
        spans.push(frame);
    }
}
