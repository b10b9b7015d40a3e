//! Finds the module and the channel map where the user has not given them.

use lcdproof_bus::{Interface, Line, Lines, SampleRate, Time};
use lcdproof_chips::{CONTROLLERS, Controller, Profile, diagnosis::GlassHints};
use lcdproof_diagnose::{Candidate, Detection, Doubt, Sample, detect};
use lcdproof_record::Detected;
use lcdproof_trace::{
    Capture, Channel, ChannelLevels, Labels, PartialWiring, Wiring, WiringError, WiringRequest,
};

/// How many changes detection looks at. They hold a whole frame, which shows the size of the glass.
pub(super) const OPENING: usize = 200_000;

/// What the user has said of the bus.
#[derive(Clone, Copy)]
pub(super) struct Given<'a> {
    pub(super) profile: Option<&'a Profile>,
    pub(super) interface: Option<Interface>,
    pub(super) map: &'a [String],
    pub(super) tie: &'a [String],
    /// The size of the picture that the glass is expected to show.
    pub(super) glass: Option<(usize, usize)>,
}

impl<'a> Given<'a> {
    pub(super) fn request<'p>(&self, profile: &'p Profile) -> WiringRequest<'p>
    where
        'a: 'p,
    {
        let panels = &profile.controller.panels;
        WiringRequest {
            bus: profile.controller.parallel_bus,
            interfaces: &profile.interfaces,
            lines: profile.lines()
                | if self.profile.is_some() { Lines::NONE } else { panels.optional_lines },
            interface: self.interface,
            map: self.map,
            tie: self.tie,
        }
    }

    pub(super) fn profiles(&self) -> Vec<Profile> {
        possible_modules(self.profile)
    }
}

/// The module that was named, or else each controller's commonest one.
pub(crate) fn possible_modules(named: Option<&Profile>) -> Vec<Profile> {
    let commonest = |controller: &'static Controller| {
        let glass = (controller.diagnostics.guess_glass)(&[], GlassHints { chips: 1, mode: None });
        lcdproof_modules::generic(controller, glass.width, glass.height)
            .expect("a controller drives its commonest glass")
    };
    named.map_or_else(|| CONTROLLERS.map(commonest).into(), |profile| vec![profile.clone()])
}

/// The buses that a capture may hold, going by the options and by its channels' names.
pub(super) struct Plan<'a> {
    given: Given<'a>,
    channels: Vec<Channel>,
    /// The indices of the channels to look at. A candidate counts channels by their place here.
    pub(super) peeked: Vec<usize>,
    free: Vec<usize>,
    candidates: Vec<Candidate>,
    /// Why the names alone are not enough, if they are not.
    pub(super) lack: Option<WiringError>,
}

/// A capture's module and wiring, and what the user should know of how they were found.
pub(super) struct Found {
    pub(super) profile: Profile,
    pub(super) wiring: Wiring,
    pub(super) detected: Detected,
    pub(super) notes: Vec<String>,
}

/// Of the ways in which the channels fail to fit several modules, the one that says the most.
fn most_telling(errors: Vec<WiringError>) -> Option<WiringError> {
    let rank = |error: &WiringError| match error {
        WiringError::UnknownLine { .. } | WiringError::NoSuchInterface { .. } => 2,
        WiringError::Missing { .. } => 1,
        _ => 0,
    };
    errors.into_iter().min_by_key(rank)
}

impl<'a> Plan<'a> {
    /// Fails for a mistake in the options, which no traffic could put right.
    pub(super) fn new(channels: &[Channel], given: Given<'a>) -> Result<Self, WiringError> {
        let (mut settled, mut open, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        for profile in given.profiles() {
            let request = given.request(&profile);
            let candidate = |interface, known, wanted| Candidate {
                controller: profile.controller,
                interface,
                known,
                wanted,
            };
            match Wiring::resolve(channels, &request) {
                Ok(wiring) => settled.push(candidate(
                    wiring.interface(),
                    wiring.channel_indices(channels),
                    Lines::NONE,
                )),
                Err(error) => errors.push(error),
            }
            let interfaces = profile
                .interfaces
                .iter()
                .filter(|&&it| given.interface.is_none_or(|only| only == it));
            for &interface in interfaces {
                let partial = PartialWiring::on(interface, channels, &request);
                open.extend(
                    partial.ok().map(|it| (candidate(interface, it.probes, it.open), it.missing)),
                );
            }
        }
        let named: Vec<usize> =
            open.iter().flat_map(|(it, _)| &it.known).map(|&(_, channel)| channel).collect();
        let (candidates, lack) = if settled.is_empty() {
            let open = open.into_iter().filter(|(_, missing)| !missing.is_empty());
            (open.map(|(candidate, _)| candidate).collect(), most_telling(errors))
        } else {
            (settled, None)
        };
        match lack {
            Some(error) if !matches!(error, WiringError::Missing { .. }) => Err(error),
            lack => Ok(Self::over(channels, given, candidates, &named, lack)),
        }
    }

    /// Numbers the channels as detection sees them: first those that have a line, then the free ones.
    fn over(
        channels: &[Channel],
        given: Given<'a>,
        mut candidates: Vec<Candidate>,
        named: &[usize],
        lack: Option<WiringError>,
    ) -> Self {
        let mut peeked: Vec<usize> =
            candidates.iter().flat_map(|it| &it.known).map(|&(_, channel)| channel).collect();
        // A simulator's thousands of signals are too many to search.
        let searches = lack.is_some() && channels.len() <= Capture::PEEKED_CHANNELS;
        let is_free = |&index: &usize| {
            let is_taken = |other: usize| channels[other].is_same_wire(&channels[index]);
            searches && !named.iter().copied().chain(0..index).any(is_taken)
        };
        let free: Vec<usize> = (0..channels.len()).filter(is_free).collect();
        peeked.extend(&free);
        peeked.sort_unstable();
        peeked.dedup();
        let place = |channel: usize| peeked.partition_point(|&other| other < channel);
        candidates
            .iter_mut()
            .flat_map(|it| &mut it.known)
            .for_each(|(_, channel)| *channel = place(*channel));
        let free = free.into_iter().map(place).collect();
        Self { given, channels: channels.to_vec(), peeked, free, candidates, lack }
    }

    /// Whether there are channels among which to look for lines.
    pub(super) fn has_free_channels(&self) -> bool {
        !self.free.is_empty()
    }

    /// Whether no channel has a line yet.
    pub(super) fn is_blank(&self) -> bool {
        self.has_free_channels() && self.free.len() == self.peeked.len()
    }

    /// `None` if the traffic makes no sense to any controller.
    pub(super) fn detect(
        &self,
        opening: Vec<ChannelLevels>,
        rate: Option<SampleRate>,
    ) -> Option<Result<Found, WiringError>> {
        let sample = |ChannelLevels { at, high, undefined }| Sample { at, high, undefined };
        let samples: Vec<Sample> = opening.into_iter().map(sample).collect();
        let period = rate.map_or(Time::ZERO, SampleRate::period);
        detect(&samples, period, &self.free, &self.candidates)
            .map(|detection| self.found(&detection))
    }

    fn found(&self, detection: &Detection) -> Result<Found, WiringError> {
        let candidate = &self.candidates[detection.candidate];
        let profile = self.given.profile.cloned().unwrap_or_else(|| self.generic_module(detection));
        let (mut map, mut tie) = (self.given.map.to_vec(), self.given.tie.to_vec());
        let mut options = Vec::new();
        if self.given.profile.is_none() {
            options.push(format!("--module {}", profile.id));
        }
        if self.given.interface.is_none() {
            options.push(format!("--interface {}", candidate.interface));
        }
        if !detection.found.is_empty() {
            map.push(self.map_option(candidate, &detection.found));
            options.push(format!("--map {}", for_a_shell(&map[map.len() - 1])));
        }
        let strap = profile.bus(candidate.interface).line_name(Line::Mode);
        let is_tied =
            PartialWiring::on(candidate.interface, &self.channels, &self.given.request(&profile))
                .is_ok_and(|wiring| !wiring.open.contains(Line::Mode));
        if detection.glass.assumes_mode_high && self.given.profile.is_none() && !is_tied {
            tie.push(format!("{strap}=1"));
            options.push(format!("--tie {strap}=1"));
        }
        if detection.never_reads {
            tie.push("RD=1".into());
            options.push("--tie RD=1".into());
        }
        let given = Given {
            profile: Some(&profile),
            interface: Some(candidate.interface),
            map: &map,
            tie: &tie,
            glass: None,
        };
        let wiring = Wiring::resolve(&self.channels, &given.request(&profile))?;
        let doubts = detection.doubts.iter().map(|doubt| self.doubt(candidate, doubt)).collect();
        let detected = Detected { options: options.join(" "), doubts };
        Ok(Found { notes: self.notes(detection, &profile), profile, wiring, detected })
    }

    /// The generic module with the expected picture's size, or the traffic's, or the nearest to it.
    fn generic_module(&self, detection: &Detection) -> Profile {
        let (candidate, guess) = (&self.candidates[detection.candidate], detection.glass);
        let controller = candidate.controller;
        let lines: Lines =
            candidate.known.iter().chain(&detection.found).map(|&(line, _)| line).collect();
        let fitting = |(width, height)| {
            let profile = lcdproof_modules::generic(controller, width, height).ok()?;
            let has_the_lines = (lines & !profile.lines()).is_empty();
            (has_the_lines && profile.interfaces.contains(&candidate.interface)).then_some(profile)
        };
        let nearest = || {
            let glass = controller.panels.nearest(guess.width, guess.height, None)?;
            lcdproof_modules::generic(controller, glass.width, glass.height).ok()
        };
        let sizes = self.given.glass.into_iter().chain([(guess.width, guess.height)]);
        sizes
            .filter_map(fitting)
            .next()
            .or_else(nearest)
            .expect("every controller drives some glass")
    }

    fn map_option(&self, candidate: &Candidate, found: &[(Line, usize)]) -> String {
        let mut probes: Vec<(Line, usize)> =
            found.iter().map(|&(line, place)| (line, self.peeked[place])).collect();
        probes.sort_by_key(|&(_, channel)| channel);
        Wiring::map_option(candidate.controller.bus(candidate.interface), &self.channels, &probes)
    }

    fn labels(&self, places: &[usize]) -> String {
        let labels = Labels::of(&self.channels);
        places
            .iter()
            .map(|&place| labels.label(&self.channels[self.peeked[place]]))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn doubt(&self, chosen: &Candidate, doubt: &Doubt) -> String {
        let bus = chosen.controller.bus(chosen.interface);
        match doubt {
            Doubt::Rival { candidate, found } => {
                let rival = &self.candidates[*candidate];
                let map = (!found.is_empty()).then(|| {
                    format!(" with --map {}", for_a_shell(&self.map_option(rival, found)))
                });
                format!(
                    "The traffic fits the {} on {}{} about as well. Capture the start-up too, or say which is right with --module and --map.",
                    rival.controller.name.to_uppercase(),
                    rival.interface,
                    map.unwrap_or_default()
                )
            }
            Doubt::OutOfOrder(a, b) => format!(
                "The data lines are in order but for {} and {}. Either those two wires are swapped, and the module gets wrong bytes, or only their probes are. Give --map as the probes sit on the module's pins.",
                bus.line_name(*a),
                bus.line_name(*b)
            ),
            Doubt::InvertedReset(place) => format!(
                "{} pulses high before the first transfers, and then stays low. If it is RST, it is inverted, and the module is held in reset. Give --map with RST or without it.",
                self.labels(&[*place])
            ),
            Doubt::OnlySyncBytes => "The bytes make no sense, and the bus was found only by what looks like sync bytes. Give --module and --map if it is right.".into(),
            Doubt::LateReset(place) => format!(
                "{} rises only after the first transfers, and is taken for RST. It may be another line. Give --map with RST or without it.",
                self.labels(&[*place])
            ),
        }
    }

    fn notes(&self, detection: &Detection, profile: &Profile) -> Vec<String> {
        let mut notes = Vec::new();
        if self.given.profile.is_none() {
            let size = format!("{}x{}", profile.width, profile.height);
            notes.push(format!("The glass is taken to be {size}, and the limits are the chip's own. If the module is another, give --module."));
        }
        if detection.found.is_empty() {
            return notes;
        }
        notes.push("The channels were told apart by their traffic, so a swapped wire looks just like a swapped probe. Compare the map with where the probes sit: if a line differs, its wire is on the wrong pin.".into());
        if !detection.still.is_empty() {
            let still = self.labels(&detection.still);
            notes.push(format!("Left out the channels that never move: {still}. If one is on a strap or a select, add it to --map, since its level may be the fault."));
        }
        if !detection.unexplained.is_empty() {
            let moving = self.labels(&detection.unexplained);
            notes.push(format!("Left out the channels that move and fit no line: {moving}. If one is on the module, add it to --map."));
        }
        notes
    }
}

/// `text` as one word of a shell's command line.
fn for_a_shell(text: &str) -> String {
    if text.chars().all(|c| c.is_ascii_alphanumeric() || "=,._-/:".contains(c)) {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
