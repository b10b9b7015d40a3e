//! From the command line to a capture whose channels have their lines.

use std::path::Path;

use lcdproof_bus::{Change, Interface, Time};
use lcdproof_chips::Profile;
use lcdproof_record::Detected;
use lcdproof_trace::{Capture, Channel, Suggestion, Wiring};

use super::{
    detection::{Found, Given, OPENING, Plan},
    source::{Input, SourceArgs},
};
use crate::{exit::Error, files::Guard};

/// A capture, and how its channels are wired to a module.
#[derive(clap::Args)]
pub(crate) struct WiredArgs {
    /// A module's id, such as yjd12864c-1 or st7920-128x64, or a profile [default: from the traffic]
    #[arg(long, value_name = "ID|FILE")]
    module: Option<String>,
    /// 8bit, 4bit or serial [default: from the channels present]
    #[arg(long)]
    interface: Option<Interface>,
    /// Which channel each line is on, such as E=D3,RS=D4 [default: from the names, or the traffic]
    #[arg(long, value_name = "LINE=CHANNEL", value_delimiter = ',')]
    map: Vec<String>,
    /// Lines that are wired to a rail, such as RW=0
    #[arg(long, value_name = "LINE=0|1", value_delimiter = ',')]
    tie: Vec<String>,
    /// Remove every pulse that is shorter than this, such as 50ns [default: off]
    #[arg(long, value_name = "TIME")]
    glitch_filter: Option<Time>,
    #[command(flatten)]
    source: SourceArgs,
}

/// What a command knows before the capture is opened.
#[derive(Default, Clone, Copy)]
pub(crate) struct Opening<'a> {
    /// The module that the user named.
    pub(crate) profile: Option<&'a Profile>,
    /// The size of the picture that the glass is expected to show.
    pub(crate) glass: Option<(usize, usize)>,
    /// The folder for results, which also takes a live capture unless the user names its file.
    pub(crate) out: Option<&'a Path>,
}

/// A capture whose channels have their lines, ready to be played.
pub(crate) struct Wired {
    input: Input,
    pub(crate) profile: Profile,
    pub(crate) wiring: Wiring,
    /// What was found from the traffic, if anything had to be.
    pub(crate) detected: Option<Detected>,
    notes: Vec<String>,
    glitch_filter: Option<Time>,
}

impl WiredArgs {
    pub(crate) fn name(&self) -> String {
        self.source.name()
    }

    pub(crate) fn guard(&self, out: Option<&Path>) -> Guard {
        self.source.guard(out)
    }

    /// The module that `--module` names, if it is given.
    pub(crate) fn named_module(&self) -> Result<Option<Profile>, Error> {
        Ok(self.module.as_deref().map(lcdproof_modules::find).transpose()?)
    }

    fn given<'a>(&'a self, opening: Opening<'a>) -> Given<'a> {
        let Opening { profile, glass, .. } = opening;
        Given { profile, interface: self.interface, map: &self.map, tie: &self.tie, glass }
    }

    pub(super) fn refusal(&self, cause: impl std::fmt::Display) -> Error {
        Error::input(format!("{}: {cause}", self.name()))
    }

    pub(crate) fn open(&self, opening: Opening) -> Result<Wired, Error> {
        let given = self.given(opening);
        let plan =
            |channels: &[Channel]| Plan::new(channels, given).map_err(|error| self.refusal(error));
        // A mistake in the options is not worth taking a live capture.
        let input = self
            .source
            .open(self.glitch_filter, opening.out, &|channels| plan(channels).map(drop))?;
        input.capture.require_times()?;
        let glitch_filter = self.glitch_filter;
        if let Some(profile) = opening.profile.cloned()
            && let Ok(wiring) = Wiring::resolve(input.capture.channels(), &given.request(&profile))
        {
            return Ok(Wired {
                input,
                profile,
                wiring,
                detected: None,
                notes: Vec::new(),
                glitch_filter,
            });
        }

        let plan = plan(input.capture.channels())?;
        let rate = input.capture.sample_rate();
        let (levels, mut input) = input.peek(&plan.peeked, OPENING)?;
        let Some(found) = plan.detect(levels, rate) else {
            return Err(self.not_found(&plan, given, input));
        };
        let Found { profile, wiring, detected, notes } =
            found.map_err(|error| self.refusal(error))?;
        // A replay is slower than a file, so a long file is better opened again.
        let progress = input.capture.progress();
        if progress.total().is_some_and(|total| progress.done() < total / 8)
            && let Some(capture) = self.source.reopen(glitch_filter)
        {
            input.capture = capture;
        }
        Ok(Wired { input, profile, wiring, detected: Some(detected), notes, glitch_filter })
    }

    /// Why no bus was found. Traffic that means nothing may still have the shape of a bus.
    fn not_found(&self, plan: &Plan, given: Given, input: Input) -> Error {
        let lack = match &plan.lack {
            // Without a module, nobody knows which lines there should be.
            _ if given.profile.is_none() && plan.is_blank() => {
                "found no bus of an ST7920, a T6963C or an LC7981".to_owned()
            }
            lack => lack.as_ref().map(ToString::to_string).unwrap_or_default(),
        };
        let profiles = given.profiles();
        let suggest = |capture: Capture| {
            Ok(plan.is_blank().then(|| capture.suggest(&given.request(&profiles[0]))).flatten())
        };
        let (suggestion, notes) = match input.read(true, suggest) {
            Ok(read) => read,
            Err(error) => return error,
        };
        let mut lines = vec![lack];
        if plan.has_free_channels() {
            lines.push("The traffic makes too little sense to find the lines by. A capture that includes the module's start-up works best.".into());
        }
        lines.extend(notes.iter().map(|note| format!("note: {note}")));
        lines.extend(suggestion.map(|Suggestion { interface, map }| {
            format!("The signals have the shape of the {interface} bus. Start from this, and add any select or strap:\n  --map {map}")
        }));
        self.refusal(lines.join("\n"))
    }

    /// The options that the traffic points to, where the user's own map gave no transfer.
    pub(super) fn other_map(&self, profile: &Profile) -> Option<String> {
        let given = Given {
            map: &[],
            ..self.given(Opening { profile: Some(profile), ..Opening::default() })
        };
        let capture = self.source.reopen(self.glitch_filter).filter(|_| !self.map.is_empty())?;
        let plan = Plan::new(capture.channels(), given).ok().filter(Plan::has_free_channels)?;
        let rate = capture.sample_rate();
        let (levels, _) = capture.peek(&plan.peeked, OPENING).ok()?;
        Some(plan.detect(levels, rate)?.ok()?.detected.options)
    }
}

impl Wired {
    pub(crate) fn capture(&self) -> &Capture {
        &self.input.capture
    }

    /// Plays the lines into `sink`. Gives the time at which they end, and the notes for the user.
    pub(crate) fn play(
        self,
        show_progress: bool,
        sink: &mut dyn FnMut(&[Change]),
    ) -> Result<(Time, Vec<String>), Error> {
        let (summary, mut notes) =
            self.input.read(show_progress, |capture| capture.stream(&self.wiring, sink))?;
        notes.extend(self.notes);
        notes.extend_from_slice(self.wiring.notes());
        notes.extend(self.glitch_filter.map(|width| {
            let pulses = lcdproof_record::counted(summary.glitches as usize, "pulse");
            format!("The glitch filter removed {pulses} shorter than {width}.")
        }));
        Ok((summary.end, notes))
    }
}
