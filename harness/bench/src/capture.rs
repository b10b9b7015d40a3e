//! What an analyzer's capture of one case shows.

use std::path::Path;

use lcdproof_bus::{Lines, Time};
use lcdproof_check::{Checker, Options};
use lcdproof_record::TraceFindings;
use lcdproof_spec::Rig;
use lcdproof_trace::{Capture, OpenOptions, Wiring, WiringRequest};

use crate::{BenchError, file::Probes, strobes::Strobes};

pub(crate) struct Evidence {
    pub(crate) findings: TraceFindings,
    pub(crate) strobes: Strobes,
    pub(crate) probed: Lines,
    /// How far an interval in the capture may be from what the module got.
    pub(crate) uncertainty: Time,
    /// Whether the capture lasted until the case ended.
    pub(crate) is_whole: bool,
}

impl Evidence {
    pub(crate) fn read(
        path: &Path,
        probes: &Probes,
        Rig { profile, interface, supply }: Rig,
        is_whole: bool,
    ) -> Result<Self, BenchError> {
        let (bus, capture) =
            (profile.bus(interface), Capture::open(path, &OpenOptions::default())?);
        // An analyzer with few channels leaves data lines out. No verdict rests on their levels.
        let has_channel = |&line: &_| {
            capture.channels().iter().any(|channel| bus.line_named(channel.name()) == Some(line))
        };
        let left_out = interface.data_lines().iter().filter(|line| !has_channel(line));
        let tie: Vec<String> = left_out.map(|line| format!("{}=0", bus.line_name(line))).collect();
        let request = WiringRequest {
            bus: profile.controller.parallel_bus,
            interfaces: &profile.interfaces,
            lines: profile.lines(),
            interface: Some(interface),
            map: &[],
            tie: &tie,
        };
        let wiring = Wiring::resolve(capture.channels(), &request)?;
        let options = Options {
            probed: wiring.probed() | wiring.tied(),
            sample_rate: capture.sample_rate(),
            skew: probes.skew,
            complete: is_whole,
            ..Options::whole(interface)
        };
        let (mut checker, mut strobes) =
            (Checker::new(profile, supply, options), Strobes::new(bus));
        let summary = capture.stream(&wiring, &mut |changes| {
            checker.feed(changes);
            changes.iter().for_each(|&change| strobes.feed(change));
        })?;
        Ok(Self {
            findings: checker.finish(summary.end).findings(),
            strobes,
            probed: wiring.probed(),
            uncertainty: probes.uncertainty(),
            is_whole,
        })
    }
}
