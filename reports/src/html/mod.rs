//! The page's frame, and the pieces that its sections share. maud escapes whatever is put in.

pub(crate) mod cases;
pub(crate) mod causes;
pub(crate) mod coverage;
pub(crate) mod frames;
pub(crate) mod glass;
pub(crate) mod rules;

use lcdproof_record::{TargetKind, Verdict};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::{MEASUREMENTS, subject::Head};

/// Even a mistake in escaping could then neither run a script nor reach the network.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
/// The most rows of a table. The CSV has them all.
pub(crate) const MOST_ROWS: usize = 150;

pub(crate) fn page(head: &Head, body: &Markup) -> Vec<u8> {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (head.verdict.to_string().to_uppercase()) ": " (head.title) }
                style { (PreEscaped(include_str!("style.css"))) (running_foot(head)) }
            }
            body {
                (banner(head))
                main { (body) }
                footer {
                    .signature { div { "Reviewed by" } div { "Signature" } div { "Date" } }
                }
            }
        }
    };
    page.into_string().into_bytes()
}

/// So that a printed sheet says on its own what it belongs to.
fn running_foot(head: &Head) -> PreEscaped<String> {
    let target = head.target.map(|target| format!(", {target}")).unwrap_or_default();
    let unfinished = if head.unfinished.is_some() { ", unfinished" } else { "" };
    let title: String = head.title.chars().take(90).collect();
    let text = format!("{}{target}{unfinished}: {title}", head.verdict.to_string().to_uppercase());
    // With every character as a number, no text can end the string or the element.
    let escaped: String = text.chars().map(|c| format!("\\{:x}", u32::from(c))).collect();
    PreEscaped(format!(
        "@page {{ @bottom-left {{ content: \"{escaped}\"; font: 9px sans-serif; }} }}"
    ))
}

fn banner(head: &Head) -> Markup {
    html! {
        header class=(head.verdict) {
            #verdict { (head.verdict) @if head.unfinished.is_some() { " " small { "unfinished" } } }
            .subject { p.kind { "lcdproof · " (head.kind) } h1 { (head.title) } p { (head.summary) } }
        }
        @if let Some(reason) = &head.unfinished {
            p.notice.unfinished { strong { "Unfinished" } " " (reason) }
        }
        @if let Some(target) = head.target { (target_notice(target)) }
        @for caution in &head.cautions { p.notice { (caution) } }
        dl.facts {
            @for (name, value) in &head.facts {
                div.long[value.len() > 60] { dt { (name) } dd { (value) } }
            }
        }
    }
}

pub(crate) fn target_notice(target: TargetKind) -> Markup {
    let meaning = match target {
        TargetKind::Emulated => "No hardware was tested. These results are the emulator's.",
        TargetKind::Simulated => "No hardware was tested. A simulated bridge drove the emulator.",
        TargetKind::Real => "Measured on hardware, through a bridge.",
        TargetKind::Replayed => "No hardware was tested. This replays an earlier run on a bench.",
    };
    html! { p.notice.real[target == TargetKind::Real] { strong { (target) } " " (meaning) } }
}

/// Nothing, if the section has nothing in it.
pub(crate) fn section(title: &str, content: Markup) -> Markup {
    html! { @if !content.0.is_empty() { section { h2 { (title) } (content) } } }
}

pub(crate) fn badge(verdict: Verdict) -> Markup {
    html! { span class={ "verdict " (verdict) } { (verdict) } }
}

/// A table of the first [`MOST_ROWS`] items, or nothing if there is none. A heading that starts
/// with `#` is that of a column of numbers.
pub(crate) fn table<T>(
    heading: &[&str],
    items: impl IntoIterator<Item = T>,
    cells: impl FnMut(T) -> Markup,
) -> Markup {
    table_of(MOST_ROWS, heading, items, cells)
}

pub(crate) fn table_of<T>(
    most: usize,
    heading: &[&str],
    items: impl IntoIterator<Item = T>,
    cells: impl FnMut(T) -> Markup,
) -> Markup {
    let mut items = items.into_iter();
    let rows: Vec<Markup> = items.by_ref().take(most).map(cells).collect();
    let more = items.count();
    html! {
        @if !rows.is_empty() {
            table {
                thead { tr { @for name in heading {
                    th.n[name.starts_with('#')] { (name.trim_start_matches('#')) }
                } } }
                tbody { @for row in rows { tr { (row) } } }
            }
        }
        @if more > 0 { p.muted { "And " (more) " more, which are in " (MEASUREMENTS) "." } }
    }
}

/// A part of a section under its own heading, or nothing if it is empty.
pub(crate) fn part(title: &str, content: Markup) -> Markup {
    html! { @if !content.0.is_empty() { h3 { (title) } (content) } }
}

/// Shortens text that a table's cell could not hold.
pub(crate) fn clipped(text: &str) -> Markup {
    const MOST_CHARACTERS: usize = 200;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => html! { (text[..end]) "…" },
        None => html! { (text) },
    }
}
