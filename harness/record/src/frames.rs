//! What the glass showed in the course of a trace. Its size does not grow with the trace.

use lcdproof_glass::Frame;
use serde::{Deserialize, Serialize};

use crate::Nanoseconds;

/// What a check's record says about its picture, besides the dots and the text.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Pictures {
    /// The time that the record's glass is for. `None` if that is the end of the trace.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frame_at_ns: Option<Nanoseconds>,
    /// The dots of the record's glass that show RAM which the trace had not written.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unwritten: Option<Frame>,
    /// Present if the trace was split into frames.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frames: Option<Frames>,
}

/// A trace, split into the frames that the host drew one after another.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Frames {
    /// How many there are.
    pub count: u64,
    /// All of them, in order. In a long trace each span holds several.
    pub spans: Vec<FrameSpan>,
    /// A few of them, in order: some with violations, and some at even distances.
    pub samples: Vec<FramePicture>,
}

/// Frames that follow one another, and the violations that fell in them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FrameSpan {
    /// The number of its first frame. The trace's first frame is number 1.
    pub first: u64,
    /// The number of its last frame.
    pub last: u64,
    /// When the host began the first frame.
    pub from_ns: Nanoseconds,
    /// When the last frame was complete.
    pub to_ns: Nanoseconds,
    /// One entry for each rule that was broken.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub broken: Vec<BrokenInFrames>,
}

/// The violations of one rule in some frames.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct BrokenInFrames {
    /// The rule's id.
    pub rule: String,
    /// Whether the user allows these violations. A rule with a floor can have an entry of each kind.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub allowed: bool,
    /// How many violations there are.
    pub violations: u64,
    /// How many frames have at least one.
    pub frames: u64,
    /// The number of the first of those frames.
    pub first_frame: u64,
    /// When that frame was complete.
    pub first_frame_ns: Nanoseconds,
}

/// The glass at the end of one frame.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FramePicture {
    /// The frame's number, from 1.
    pub number: u64,
    /// When it was complete.
    pub at_ns: Nanoseconds,
    /// The dots.
    pub frame: Frame,
    /// The dots that show RAM which the trace had not written by then.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unwritten: Option<Frame>,
    /// The ids of the rules that were broken in it, beyond what the user allows.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub broken: Vec<String>,
}

impl Frames {
    /// One entry for each rule that was broken anywhere, in the order of their first frames.
    pub fn broken(&self) -> Vec<BrokenInFrames> {
        let mut totals = Vec::new();
        self.spans.iter().for_each(|span| add_later(&mut totals, &span.broken));
        totals
    }
}

impl BrokenInFrames {
    /// Whether both count the same kind of violation of the same rule.
    pub fn is_same_kind(&self, other: &Self) -> bool {
        self.rule == other.rule && self.allowed == other.allowed
    }
}

impl FrameSpan {
    /// The ids of the rules that were broken beyond what the user allows.
    pub fn failing_rules(&self) -> impl Iterator<Item = &String> {
        self.broken.iter().filter(|broken| !broken.allowed).map(|broken| &broken.rule)
    }

    /// Takes in the span that follows it.
    pub fn append(&mut self, next: &Self) {
        self.last = next.last;
        self.to_ns = next.to_ns;
        add_later(&mut self.broken, &next.broken);
    }
}

fn add_later(totals: &mut Vec<BrokenInFrames>, later: &[BrokenInFrames]) {
    for more in later {
        match totals.iter_mut().find(|total| total.is_same_kind(more)) {
            Some(total) => {
                total.violations = total.violations.saturating_add(more.violations);
                total.frames = total.frames.saturating_add(more.frames);
            }
            None => totals.push(more.clone()),
        }
    }
}
