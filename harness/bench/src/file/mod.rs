//! Bench files: which module is on the bench, and how it is wired and watched.

mod lines;
mod shifters;

use std::{collections::BTreeMap, path::Path, slice};

use lcdproof_bus::{Interface, SampleRate, Time, Voltage};
use lcdproof_chips::{Profile, Supply};
use lcdproof_sigrok::Settings;
use lcdproof_spec::{Rig, Selection};
use lcdproof_yaml::{Document, Path as Key, Problems, Source};
use serde::Deserialize;

use crate::{Pinout, STEP, plan::Fixture};
pub(crate) use lines::{STRAPS, names};
pub(crate) use shifters::MAX_ROUND_TRIP;
use shifters::Shifters;

/// A bench file that has been checked against its module's profile.
#[derive(Debug, Clone)]
pub struct BenchFile {
    /// The module, less the pins that are tied rather than wired to the bridge.
    pub profile: Profile,
    pub interface: Interface,
    pub supply: Supply,
    /// `None` for the only bridge that is plugged in.
    pub port: Option<String>,
    pub(crate) pinout: Pinout,
    /// The pin of the channel that closes the loop-back's switches, on a bench that has them.
    pub(crate) loop_back: Option<u8>,
    pub(crate) shifters: Shifters,
    /// How far on the legal side of its limit an interval may be and still prove the limit.
    pub(crate) tolerance: Time,
    pub(crate) analyzer: Option<Probes>,
}

/// The analyzer, with each channel named after its line.
#[derive(Debug, Clone)]
pub(crate) struct Probes {
    pub(crate) settings: Settings,
    pub(crate) skew: Time,
    /// For an analyzer that only fills its own memory.
    pub(crate) length: Option<Time>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    module: String,
    interface: Interface,
    supply: Option<Voltage>,
    port: Option<String>,
    wiring: Option<BTreeMap<String, lines::Name>>,
    #[serde(rename = "loop-back")]
    loop_back: Option<lines::Name>,
    #[serde(default)]
    shifters: Shifters,
    #[serde(default)]
    tolerance: Time,
    analyzer: Option<AnalyzerKeys>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct AnalyzerKeys {
    driver: String,
    sample_rate: SampleRate,
    #[serde(default)]
    config: Vec<String>,
    #[serde(default)]
    skew: Time,
    length: Option<Time>,
    map: BTreeMap<String, lines::Name>,
}

impl Probes {
    /// How far an interval in a capture may be from what the module got.
    pub(crate) fn uncertainty(&self) -> Time {
        self.settings.sample_rate.period() + self.skew
    }
}

impl BenchFile {
    /// A profile file that it names is found relative to it.
    pub fn read(path: &Path) -> Result<Self, Problems> {
        Self::parse(&Source::read(path)?, path.parent().unwrap_or(Path::new("")))
    }

    pub fn parse(source: &Source, folder: &Path) -> Result<Self, Problems> {
        let mut document = Document::parse(source)?;
        let file = document.read().and_then(|keys| Self::check(keys, folder, &mut document));
        document.finish(file)
    }

    /// The module, as it is wired and powered.
    pub fn rig(&self) -> Rig<'_> {
        Rig { profile: &self.profile, interface: self.interface, supply: &self.supply }
    }

    /// The cases that are meant for this bench.
    pub fn selection<'a>(&'a self, filter: Option<&'a str>) -> Selection<'a> {
        let (interface, supply) = (Some(self.interface), Some(self.supply.voltage));
        Selection { interface, supply, filter, ..Selection::all(slice::from_ref(&self.profile)) }
    }

    pub(crate) fn fixture(&self) -> Fixture {
        // Rounded up, since an early sample would blame the module for the shifters' delay.
        let round_trip = (self.shifters.round_trip.round_up(STEP).as_ps() / STEP.as_ps()) as u32;
        Fixture { bus: self.profile.bus(self.interface), pinout: self.pinout.clone(), round_trip }
    }

    fn check(keys: Keys, folder: &Path, document: &mut Document) -> Option<Self> {
        let Keys { interface, shifters, tolerance, .. } = keys;
        let mut report = |key: &Key, message: String| document.report(key, message);
        let root = Key::root();
        shifters.check(&mut report);

        let module = lcdproof_modules::load(&keys.module, folder);
        let module = module.map_err(|error| report(&root.key("module"), error.to_string())).ok()?;
        let mut profile = module.print_warnings();
        let supply = lcdproof_modules::supply(&profile, keys.supply).cloned();
        let supply = supply.map_err(|problem| report(&root.key("supply"), problem.to_string()));
        if !profile.interfaces.contains(&interface) {
            let message = format!("{} has no {interface} interface", profile.id);
            report(&root.key("interface"), message);
            return None;
        }

        let pinout = match &keys.wiring {
            Some(wiring) => lines::pinout(wiring, &profile, interface, &mut report),
            None => Pinout::standard(profile.wired_lines(interface)),
        };
        let loop_back = keys.loop_back.and_then(|pin| lines::loop_back(&pin, &pinout, &mut report));
        let analyzer = keys.analyzer.map(|keys| {
            let channels = lines::channels(&keys.map, &profile, interface, &mut report);
            let settings = Settings::new(keys.driver, keys.sample_rate);
            let settings = Settings { channels, config: keys.config, ..settings };
            Probes { settings, skew: keys.skew, length: keys.length }
        });
        lines::remove_tied_pins(&mut profile, &pinout);
        let port = keys.port.filter(|port| !port.eq_ignore_ascii_case("auto"));
        let supply = supply.ok()?;
        Some(Self {
            profile,
            interface,
            supply,
            port,
            pinout,
            loop_back,
            shifters,
            tolerance,
            analyzer,
        })
    }
}
