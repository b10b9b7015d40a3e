//! Guesses which channel is which line, from the shape of the signals alone.
//!
//! It knows no controller, so it serves for traffic that means nothing to any of them. Its map is a
//! hint for the user, and never the ground for a verdict.
//!
//! A strobe makes one pulse for each transfer, so it has the most edges. The other lines are told
//! apart by their levels at its latching edges. Behaviour cannot show the order of the data bits:
//! they are taken to be on neighbouring channels, lowest first.

use std::cmp::Reverse;

use lcdproof_bus::{Bus, Interface, Line, Time};

use super::{Wiring, WiringRequest};
use crate::{Channel, source::State};

/// Fewer pulses than this show no pattern.
const LEAST_PULSES: usize = 4;

/// A wiring that would explain how the channels behave.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Suggestion {
    pub interface: Interface,
    /// The value for `--map`.
    pub map: String,
}

type Probes = Vec<(Line, usize)>;

pub(crate) fn suggest(
    channels: &[Channel],
    states: &[State],
    request: &WiringRequest,
) -> Option<Suggestion> {
    let scene = Scene::new(states, channels.len());
    let allowed = |interface: &Interface| {
        request.interfaces.contains(interface)
            && request.interface.is_none_or(|only| only == *interface)
    };
    let order = [Interface::Serial, Interface::EightBit, Interface::FourBit];
    let (interface, mut probes) = order.into_iter().filter(allowed).find_map(|interface| {
        let probes = match interface {
            Interface::Serial => scene.serial(),
            _ => scene.parallel(request, interface),
        };
        Some((interface, probes?))
    })?;
    if request.lines.contains(Line::Reset) {
        probes.extend(scene.reset(&probes).map(|channel| (Line::Reset, channel)));
    }
    let bus = if interface == Interface::Serial { Bus::Serial } else { request.bus };
    Some(Suggestion { interface, map: Wiring::map_option(bus, channels, &probes) })
}

struct Scene<'a> {
    states: &'a [State],
    /// For each channel, the states at which it changes from one logic level to the other.
    edges: Vec<Vec<usize>>,
}

/// The levels of all channels at each of a strobe's latching edges.
struct Latched(Vec<u64>);

impl Latched {
    fn highs(&self, channel: usize) -> usize {
        self.0.iter().filter(|&&levels| is_high(levels, channel)).count()
    }

    fn flips(&self, channel: usize) -> usize {
        self.0.windows(2).filter(|pair| is_high(pair[0] ^ pair[1], channel)).count()
    }

    /// Whether the channel has this level at all latches, but for a few around power-up.
    fn stays(&self, channel: usize, high: bool) -> bool {
        let highs = self.highs(channel);
        (if high { self.0.len() - highs } else { highs }) <= (self.0.len() / 20).min(2)
    }

    fn varies(&self, channel: usize) -> bool {
        !self.stays(channel, false) && !self.stays(channel, true)
    }
}

fn is_high(levels: u64, channel: usize) -> bool {
    levels >> channel & 1 == 1
}

impl<'a> Scene<'a> {
    fn new(states: &'a [State], channels: usize) -> Self {
        let flips = |index: usize| {
            let (before, after) = (states[index - 1], states[index]);
            (before.high ^ after.high) & !(before.undefined | after.undefined)
        };
        let edges = |channel| (1..states.len()).filter(|&i| is_high(flips(i), channel)).collect();
        Self { states, edges: (0..channels).map(edges).collect() }
    }

    fn unused<'p>(&self, probes: &'p Probes) -> impl Iterator<Item = usize> + Clone + 'p {
        (0..self.edges.len()).filter(|&channel| probes.iter().all(|probe| probe.1 != channel))
    }

    fn latched(&self, strobe: usize, rising: bool) -> Latched {
        let edges =
            self.edges[strobe].iter().filter(|&&i| is_high(self.states[i].high, strobe) == rising);
        Latched(edges.map(|&index| self.states[index - 1].high).collect())
    }

    /// The median length of the channel's pulses at one level, if it has enough of them.
    fn pulse_width(&self, channel: usize, high: bool) -> Option<Time> {
        let pulses =
            self.edges[channel].windows(2).map(|pair| (self.states[pair[0]], self.states[pair[1]]));
        let mut widths: Vec<_> = pulses
            .filter(|(start, _)| is_high(start.high, channel) == high)
            .map(|(start, end)| end.at - start.at)
            .collect();
        widths.sort_unstable();
        widths.get(widths.len() / 2).copied().filter(|_| widths.len() >= LEAST_PULSES)
    }

    /// Of the busiest channels, the one with the shortest pulses: a select may be as busy.
    fn strobe_among(
        &self,
        channels: impl Iterator<Item = usize> + Clone,
        high: bool,
    ) -> Option<usize> {
        let most = channels.clone().map(|channel| self.edges[channel].len()).max()?;
        let busiest = channels.filter(|&channel| self.edges[channel].len() * 10 >= most * 9);
        busiest
            .filter_map(|c| Some((self.pulse_width(c, high)?, c)))
            .min()
            .map(|(_, channel)| channel)
    }

    fn serial(&self) -> Option<Probes> {
        let clock = self.strobe_among(0..self.edges.len(), true)?;
        let latched = self.latched(clock, true);
        let mut probes = vec![(Line::SCLK, clock)];
        let carriers: Vec<_> = self.unused(&probes).filter(|&c| latched.varies(c)).collect();
        // A parallel bus has at least four data lines and a register select.
        let data =
            carriers.iter().max_by_key(|&&c| latched.flips(c)).filter(|_| carriers.len() < 4)?;
        probes.push((Line::SID, *data));
        let selects =
            self.unused(&probes).filter(|&c| latched.stays(c, true) && self.edges[c].len() > 4);
        probes.extend(selects.max_by_key(|&c| self.edges[c].len()).map(|c| (Line::SERIAL_CS, c)));
        Some(probes)
    }

    fn parallel(&self, request: &WiringRequest, interface: Interface) -> Option<Probes> {
        let active_high = request.bus == Bus::M6800;
        let mut probes = self.strobes(request, active_high)?;
        let latched = self.latched(probes[0].1, !active_high);
        let lines: Vec<_> = interface.data_lines().iter().collect();
        let first = self.data_bus(&probes, &latched, lines.len())?;
        probes.extend(lines.into_iter().zip(first..));
        let mut controls: Vec<_> = self.unused(&probes).filter(|&c| latched.varies(c)).collect();
        controls.sort_by_key(|&channel| Reverse(latched.flips(channel)));
        match controls[..] {
            // A driver that reads mostly polls the status, which turns R/W around more than RS.
            [direction, select, ..] if request.bus == Bus::M6800 => {
                probes.extend([(Line::Rs, select), (Line::Rw, direction)]);
            }
            _ => probes.push((Line::Rs, *controls.first()?)),
        }
        if request.lines.contains(Line::Select) {
            let selects = self
                .unused(&probes)
                .filter(|&c| latched.stays(c, false) && self.edges[c].len() > 2);
            probes.extend(selects.max_by_key(|&c| self.edges[c].len()).map(|c| (Line::Select, c)));
        }
        Some(probes)
    }

    /// The write strobe, and then the /RD or E2 that takes turns with it, if there is one.
    fn strobes(&self, request: &WiringRequest, high: bool) -> Option<Probes> {
        let mut all = 0..self.edges.len();
        let partner_line = if high { Line::E2 } else { Line::RD };
        let takes_turns = |a: usize, b: usize| {
            let widths = self.pulse_width(a, high).zip(self.pulse_width(b, high));
            let idles = |strobe, other| self.latched(strobe, !high).stays(other, !high);
            widths.is_some_and(|(a, b)| a.max(b) <= a.min(b) * 4) && idles(a, b) && idles(b, a)
        };
        if high && !request.lines.contains(Line::E2) {
            return Some(vec![(Line::E, self.strobe_among(all, high)?)]);
        }
        // A select that frames the pulses of two strobes is busier than either.
        let busiest = self.strobe_among(all.clone(), high)?;
        let next = self.strobe_among(all.clone().filter(|&c| c != busiest), high);
        let pair_of = |a: usize| Some((a, all.clone().find(|&b| takes_turns(a, b))?));
        let Some((a, b)) = pair_of(busiest).or_else(|| pair_of(next?)) else {
            return all.find(|&channel| channel == busiest).map(|strobe| vec![(Line::E, strobe)]);
        };
        // Status reads give the same few bytes again and again; writes do not.
        let variety = |strobe| {
            let mut seen = self.latched(strobe, !high).0;
            seen.sort_unstable();
            seen.dedup();
            seen.len()
        };
        let a_first = if high { a < b } else { variety(a) >= variety(b) };
        let (first, second) = if a_first { (a, b) } else { (b, a) };
        Some(vec![(Line::E, first), (partner_line, second)])
    }

    /// The first of the `width` neighbouring channels that look most like data.
    fn data_bus(&self, strobes: &Probes, latched: &Latched, width: usize) -> Option<usize> {
        let free: Vec<_> = self.unused(strobes).collect();
        let varying = |channels: &[usize]| channels.iter().filter(|&&c| latched.varies(c)).count();
        let windows =
            free.windows(width).filter(|window| window[width - 1] - window[0] == width - 1);
        // A few data lines may never change, and RS must be left over.
        let plausible =
            windows.filter(|w| varying(w) * 4 >= width * 3 && varying(w) < varying(&free));
        let merit = |window: &&[usize]| {
            (varying(window), window.iter().map(|&channel| latched.flips(channel)).sum::<usize>())
        };
        plausible.max_by_key(merit).map(|window| window[0])
    }

    /// A channel that rises once or twice, and then stays high.
    fn reset(&self, probes: &Probes) -> Option<usize> {
        let last = self.states.last()?.high;
        let first_pulses = *self.edges[probes[0].1].get(LEAST_PULSES)?;
        let is_reset = |&channel: &usize| {
            let edges = &self.edges[channel];
            (2..=4).contains(&edges.len())
                && edges[edges.len() - 1] < first_pulses
                && is_high(last, channel)
        };
        self.unused(probes).find(is_reset)
    }
}
