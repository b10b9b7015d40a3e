//! The sections of a lot's page.

use std::{cmp::Reverse, sync::Arc};

use lcdproof_record::{Verdict, counted};
use maud::{Markup, html};

use super::{Distribution, Population, Unit, statistics::Capability};
use crate::{
    html::{badge, clipped, section, table, table_of},
    plot::{bars, histogram},
    words::{grouped, listed},
};

const MOST_FAILURES: usize = 25;
const MOST_VARIANTS: usize = 4;
const MOST_UNITS: usize = 60;
/// Under this many units, a Cpk is marked as rough.
const FAIR_SAMPLE: usize = 30;
/// The Cpk that is commonly asked of a process.
const CAPABLE: f64 = 1.33;

pub(crate) fn body(population: &Population) -> Markup {
    let units = &population.units;
    let troubled =
        units.iter().filter(|unit| !unit.passed_first() || unit.verdict() != Verdict::Pass);
    let mut troubled: Vec<&Unit> = troubled.collect();
    troubled.sort_by_key(|unit| unit.verdict() == Verdict::Pass);
    html! {
        (section("Yield", yields(population)))
        (section("Failures by frequency", failures(units)))
        (section("Behaviours that differ", behaviours(units)))
        (section("Parameters", parameters(&population.distributions())))
        (section("Units", html! {
            @if troubled.is_empty() { p { "Every unit passed at its first attempt." } }
            @else { p.lead { "Those that did not pass, or not at once." } (unit_table(MOST_UNITS, troubled)) }
            details { summary { "Every unit" } (unit_table(usize::MAX, units.iter().collect())) }
        }))
    }
}

/// Rounded down, so that only all is 100%.
fn percent(part: usize, whole: usize) -> String {
    format!("{:.1}%", (part * 1000 / whole) as f64 / 10.0)
}

fn yields(population: &Population) -> Markup {
    let (all, lots) = (population.yield_of(&population.units), population.yields());
    let heading = ["Lot", "#Units", "#First pass", "#Final", "#Failed", "#No verdict"];
    html! {
        .tiles {
            div { b { (percent(all.passed_first, all.units)) } "first-pass yield" br; (all.passed_first) " of " (all.units) }
            div { b { (percent(all.passed, all.units)) } "final yield" br; (all.passed) " of " (all.units) }
            div { b { (all.failed) } "failed" }
            div { b { (all.units - all.passed - all.failed) } "without a verdict" }
        }
        @if lots.len() > 1 {
            (table(&heading, &lots, |lot| html! {
                td { (lot.lot.as_deref().unwrap_or("(no lot)")) }
                td.n { (lot.units) }
                td.n { (percent(lot.passed_first, lot.units)) }
                td.n { (percent(lot.passed, lot.units)) }
                td.n { (lot.failed) }
                td.n { (lot.units - lot.passed - lot.failed) }
            }))
        }
    }
}

fn serials<'a>(units: impl Iterator<Item = &'a Unit<'a>>) -> String {
    listed(&units.map(|unit| &unit.latest().serial).collect::<Vec<_>>(), 3)
}

fn failures(units: &[Unit]) -> Markup {
    let all = units.iter().flat_map(|unit| unit.failures().into_iter().map(move |it| (it, unit)));
    let mut groups = grouped(all, |&(failure, _)| failure);
    groups.sort_by_key(|same| Reverse(same.len()));
    let most = groups.first().map_or(1, Vec::len);
    let heading = ["Stage", "What failed, in any attempt", "#Units", "", "Such as"];
    table_of(MOST_FAILURES, &heading, &groups, |same| {
        let (stage, name) = same[0].0;
        html! {
            td.tight { (stage) }
            td.id { code { (name) } }
            td.n.tight { (same.len()) }
            td.tight { (bars::frequency(same.len(), most)) }
            td.muted { (serials(same.iter().map(|&(_, unit)| unit))) }
        }
    })
}

/// One behaviour, and the units that show each of its variants, the commonest first.
struct Behaviour<'a> {
    name: &'a str,
    variants: Vec<Vec<(&'a str, &'a Unit<'a>)>>,
}

/// A behaviour's name and what it was, and the unit that showed it.
type Sighting<'a> = (&'a (Arc<str>, String), &'a Unit<'a>);

impl<'a> Behaviour<'a> {
    fn of(sightings: &[Sighting<'a>]) -> Self {
        let values = sightings.iter().map(|&((_, got), unit)| (got.as_str(), unit));
        let mut variants = grouped(values, |&(got, _)| got);
        variants.sort_by_key(|same| Reverse(same.len()));
        Self { name: &sightings[0].0.0, variants }
    }

    /// Whether the lot alone tells the variant, as it does when a maker changes the controller.
    fn follows_lot(&self) -> bool {
        let lots = |units: &[&Unit]| grouped(units, |unit| unit.lot()).len();
        let units: Vec<Vec<&Unit>> =
            self.variants.iter().map(|same| same.iter().map(|&(_, unit)| unit).collect()).collect();
        units.iter().map(|units| lots(units)).sum::<usize>() == lots(&units.concat())
    }

    fn card(&self) -> Markup {
        let more = self.variants.len().saturating_sub(MOST_VARIANTS);
        let heading = ["Got", "#Units", "In lots", "Such as"];
        html! {
            article.card.warning {
                h3 { @if self.follows_lot() { span.verdict { "by lot" } " " } code { (self.name) } }
                (table(&heading, self.variants.iter().take(MOST_VARIANTS), |same| {
                    let lots: Vec<String> = (grouped(same, |(_, unit)| unit.lot()).iter())
                        .map(|lot| format!("{} ({})", lot[0].1.lot(), lot.len()))
                        .collect();
                    html! {
                        td.id { code { (clipped(same[0].0)) } }
                        td.n.tight { (same.len()) }
                        td { (listed(&lots, 4)) }
                        td.id.muted { (serials(same.iter().map(|&(_, unit)| unit))) }
                    }
                }))
                @if more > 0 { p.muted { "And " (counted(more, "rarer variant")) "." } }
            }
        }
    }
}

fn behaviours(units: &[Unit]) -> Markup {
    let seen = units.iter().flat_map(|unit| {
        let latest = unit.0.iter().rev().find(|attempt| !attempt.behaviours.is_empty());
        latest.into_iter().flat_map(|attempt| &attempt.behaviours).map(move |it| (&**it, unit))
    });
    let groups = grouped(seen, |&(behaviour, _)| &behaviour.0);
    let differs = |same: &&Vec<Sighting>| same.iter().any(|(seen, _)| seen.1 != same[0].0.1);
    let mut differing: Vec<&Vec<Sighting>> = groups.iter().filter(differs).collect();
    // A split that many units share says more than one unit's fault or its junk at power-up.
    differing.sort_by_cached_key(|same| {
        let behaviour = Behaviour::of(same);
        (!behaviour.follows_lot(), Reverse(behaviour.variants[1].len()))
    });
    let (in_full, rest) = differing.split_at(differing.len().min(8));
    html! {
        p {
            "The units differ in " b { (differing.len()) } " of " (counted(groups.len(), "behaviour"))
            " that no datasheet settles."
            @if !differing.is_empty() {
                " That fails no unit, but a split by lot is how a swapped controller shows itself."
            }
        }
        @for same in in_full { (Behaviour::of(same).card()) }
        @if !rest.is_empty() {
            p { small { "Also: " code { (rest.iter().map(|same| &*same[0].0.0).collect::<Vec<_>>().join("; ")) } } }
        }
    }
}

fn parameters(distributions: &[Distribution]) -> Markup {
    html! {
        @if !distributions.is_empty() {
            p.lead {
                "Each unit's latest value. Pale bars are values that the bench could only bound. Cpk "
                "is one-sided, from the deviation of all the units, and assumes a normal distribution."
            }
            .pair { @for distribution in distributions {
                figure {
                    h3 { code { (distribution.parameter.name) } " " (capability(distribution)) }
                    (histogram::plot(distribution))
                    figcaption { (figures(distribution)) }
                }
            } }
        }
    }
}

fn capability(distribution: &Distribution) -> Markup {
    let why = match distribution.capability() {
        Capability::Known { cpk, at_least, .. } => {
            let tone = match cpk {
                ..1.0 => Verdict::Fail,
                _ if at_least < CAPABLE => Verdict::Inconclusive,
                _ => Verdict::Pass,
            };
            return html! {
                span class={ "toned " (tone) } { (format!("Cpk {cpk:.2}")) }
                small.muted { (format!(" ≥ {at_least:.2} with 95% confidence")) }
            };
        }
        Capability::Bounded(count) => {
            format!("{count} of {} are only bounds", distribution.samples.len())
        }
        Capability::TooFew => "too few units".into(),
        Capability::NoSpread => "no spread that the bench can see".into(),
    };
    html! { small.muted { "no Cpk: " (why) } }
}

fn figures(distribution: &Distribution) -> Markup {
    let (parameter, count) = (distribution.parameter, distribution.samples.len());
    let beyond =
        distribution.samples.iter().filter(|it| distribution.margin(it.value) < 0.0).count();
    html! {
        (counted(count, "unit")) ", " (beyond) " beyond the limit"
        @if let Some(worst) = distribution.worst() {
            "; worst " (worst.certainty.prefix()) (parameter.show(worst.value))
        }
        @if let Capability::Known { mean, deviation, .. } = distribution.capability() {
            "." br; "Mean " (parameter.show(mean)) ", σ " (parameter.show(deviation))
            @if count < FAIR_SAMPLE { ". So few units give only a rough Cpk" }
            @if deviation < parameter.step / 2.0 {
                ". The step of " (parameter.show(parameter.step)) " is too coarse to trust σ"
            }
        }
        "."
    }
}

fn unit_table(most: usize, units: Vec<&Unit>) -> Markup {
    table_of(most, &["Verdict", "Serial", "Lot", "Attempts", "What failed"], units, |unit| {
        html! {
            td.tight { (badge(unit.verdict())) }
            td title=(unit.latest().file) { (unit.latest().serial) }
            td { (unit.lot()) }
            td { (unit.history()) }
            td { code { (unit.failure_names(2)) } }
        }
    })
}
