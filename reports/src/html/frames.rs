//! The frames of a trace: a strip that marks where violations fell, and pictures of a few.

use lcdproof_record::{
    BrokenInFrames, FramePicture, FrameSpan, Frames, TraceFindings, Verdict, counted,
};
use maud::{Markup, html};

use super::{badge, glass};
use crate::words::urgency;

/// Nothing, if the trace has only one frame.
pub(crate) fn section(frames: &Frames, findings: &TraceFindings) -> Markup {
    let (Some(first), Some(last)) = (frames.spans.first(), frames.spans.last()) else {
        return html! {};
    };
    let verdict = |id: &str| findings.rule(id).map_or(Verdict::Unchecked, |rule| rule.verdict);
    let tone = |it: &BrokenInFrames| if it.allowed { Verdict::Allowed } else { verdict(&it.rule) };
    let mut broken = frames.broken();
    broken.sort_by_key(|total| urgency(tone(total)));
    html! {
        @if frames.count > 1 {
            p.lead {
                "The host drew " (frames.count) " frames. "
                @if first.last > first.first { "Each cell below holds up to " (first.last) " of them. " }
                @if broken.is_empty() { "No rule was broken in any." }
                @else { "A coloured cell is where a rule was broken." }
                " To see any moment, give its time to " code { "--frame-at" } "."
            }
            .strip {
                div { "All frames" }
                .cells { @for span in &frames.spans {
                    @let worst = most_urgent(span.broken.iter().map(tone));
                    span class=[worst] title=(place(span)) {}
                } }
                @for total in &broken { (row(frames, total, tone(total))) }
                div {}
                .ends {
                    span { "Frame 1, from " (first.from_ns) }
                    span { "Frame " (frames.count) ", until " (last.to_ns) }
                }
            }
            @if frames.samples.iter().any(|sample| sample.unwritten.is_some()) {
                p.lead { (glass::UNWRITTEN) }
            }
            .figures { @for sample in &frames.samples { (picture(sample, &verdict)) } }
        }
    }
}

fn most_urgent(verdicts: impl Iterator<Item = Verdict>) -> Option<Verdict> {
    verdicts.min_by_key(|&verdict| urgency(verdict))
}

fn place(span: &FrameSpan) -> String {
    let FrameSpan { first, last, from_ns, to_ns, .. } = span;
    if first == last {
        format!("Frame {first}, from {from_ns} to {to_ns}")
    } else {
        format!("Frames {first} to {last}, from {from_ns} to {to_ns}")
    }
}

/// One rule's label and its cells.
fn row(frames: &Frames, total: &BrokenInFrames, verdict: Verdict) -> Markup {
    html! {
        div {
            (badge(verdict)) " " code { (total.rule) }
            small.muted {
                "in " (counted(total.frames as usize, "frame")) ", first in frame " (total.first_frame)
            }
        }
        .cells { @for span in &frames.spans {
            @match span.broken.iter().find(|broken| broken.is_same_kind(total)) {
                Some(broken) => span class=(verdict) title={
                    (place(span)) ": " (counted(broken.violations as usize, "violation"))
                    ", first in frame " (broken.first_frame) " (" (broken.first_frame_ns) ")"
                } {},
                None => span title=(place(span)) {},
            }
        } }
    }
}

fn picture(sample: &FramePicture, verdict: &dyn Fn(&str) -> Verdict) -> Markup {
    let caption = format!("Frame {} at {}", sample.number, sample.at_ns);
    let worst = most_urgent(sample.broken.iter().map(|rule| verdict(rule)));
    html! {
        figure class={ "sample" @if let Some(worst) = worst { " marked " (worst) } } {
            (glass::marked(&sample.frame, sample.unwritten.as_ref(), &caption, glass::SMALL))
            figcaption {
                (caption)
                @for rule in &sample.broken {
                    br; span class={ "toned " (verdict(rule)) } { (rule) }
                }
            }
        }
    }
}
