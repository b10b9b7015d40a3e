//! The glass as pictures.

use base64::{Engine, engine::general_purpose::STANDARD};
use lcdproof_glass::{Difference, Frame, Rect};
use maud::{Markup, html};

/// How wide a picture may be, in pixels, alone and as one of three.
pub(crate) const LARGE: usize = 520;
pub(crate) const SMALL: usize = 270;

/// Explains the tint of [`marked`] where it stands for unwritten RAM.
pub(crate) const UNWRITTEN: &str = "Amber is RAM that the trace has not written.";

fn image(png: &[u8], description: &str) -> Markup {
    html! { img alt=(description) src={ "data:image/png;base64," (STANDARD.encode(png)) }; }
}

/// A whole number of pixels a dot, and the bezel.
fn width(frame: &Frame, most: usize) -> String {
    format!("width:{}px", frame.width() * (most / frame.width().max(1)).max(1) + 12)
}

pub(crate) fn bare(frame: &Frame, description: &str, most_width: usize) -> Markup {
    marked(frame, None, description, most_width)
}

/// The dots that are on in `marks` are tinted.
pub(crate) fn marked(
    frame: &Frame,
    marks: Option<&Frame>,
    description: &str,
    most_width: usize,
) -> Markup {
    let png = marks.map_or_else(|| frame.to_png(), |marks| frame.to_marked_png(marks));
    html! { .glass style=(width(frame, most_width)) { (image(&png, description)) } }
}

pub(crate) fn picture(frame: &Frame, caption: &str, most_width: usize) -> Markup {
    html! { figure { (bare(frame, caption, most_width)) figcaption { (caption) } } }
}

/// The two frames, and where they differ.
pub(crate) fn comparison(expected: &Frame, actual: &Frame) -> Markup {
    let difference = Difference::between(expected, actual);
    html! {
        .figures {
            (picture(expected, "Expected", SMALL))
            (picture(actual, "Got", SMALL))
            @if let Some(difference) = difference {
                figure {
                    .glass.difference style=(width(expected, SMALL)) { div {
                        (image(&Difference::to_png(expected, actual), &difference.to_string()))
                        span style=(outline(difference.bounds, expected, actual)) {}
                    } }
                    figcaption {
                        (difference.missing) " missing (blue), " (difference.extra) " extra (red)"
                    }
                }
            }
        }
    }
}

/// Without an outline, one wrong dot among 30,000 is easy to miss.
fn outline(bounds: Rect, a: &Frame, b: &Frame) -> String {
    let across = |dots: usize| 100.0 * dots as f64 / a.width().max(b.width()) as f64;
    let down = |dots: usize| 100.0 * dots as f64 / a.height().max(b.height()) as f64;
    format!(
        "left:{:.2}%;top:{:.2}%;width:{:.2}%;height:{:.2}%",
        across(bounds.x),
        down(bounds.y),
        across(bounds.width),
        down(bounds.height)
    )
}
