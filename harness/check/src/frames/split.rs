//! Decides where one frame ends and the next begins.
//!
//! No bus marks the end of a frame. A host draws one as a pass over some of the RAM, so a frame
//! can end where the host pauses, where it starts a new pass, and where it changes how the RAM is
//! shown. Each of those is the last moment at which the old picture is whole.

use lcdproof_bus::Time;
use lcdproof_chips::{Effect, Profile};

/// The glass is scanned about 60 times a second. What lasts this long is seen.
const REFRESH_PERIOD: Time = Time::us(16_667);
/// No controller has more addresses than this.
const ADDRESSES: usize = 0x1_0000;

#[derive(Debug, Clone)]
pub(super) struct Splitter {
    /// The bytes that fill the glass with graphics.
    glass_bytes: usize,
    /// For each address of each chip, the number of the last pass that wrote it.
    written_in: Vec<u32>,
    pass: Pass,
    /// The first and the last change of the frame that is being drawn.
    frame: Option<(Time, Time)>,
}

/// Writes that reach no address twice.
#[derive(Debug, Clone, Copy, Default)]
struct Pass {
    number: u32,
    bytes: usize,
    lowest: usize,
    latest: usize,
}

impl Splitter {
    pub(super) fn new(profile: &Profile) -> Self {
        Self {
            glass_bytes: profile.width * profile.height / 8,
            written_in: vec![0; ADDRESSES * profile.enables().len()],
            pass: Pass { number: 1, ..Pass::default() },
            frame: None,
        }
    }

    /// The first and the last change of the frame that is being drawn.
    pub(super) fn frame(&self) -> Option<(Time, Time)> {
        self.frame
    }

    /// Takes a change that is about to be made. If it begins a new frame, gives the one that ends.
    pub(super) fn change(&mut self, chip: usize, at: Time, effect: Effect) -> Option<(Time, Time)> {
        let address = match effect {
            Effect::Ram(address) => Some(chip * ADDRESSES + address % ADDRESSES),
            Effect::Display => None,
        };
        let (from, to) = self.frame.unwrap_or((at, at));
        let has_paused = at - to >= REFRESH_PERIOD;
        let begins_pass = address.is_none_or(|address| self.goes_back(address));
        // Otherwise a host that sets one dot at a time would make a frame of each.
        let is_worth_seeing = at - from >= REFRESH_PERIOD || self.pass.bytes > self.glass_bytes / 8;
        let ends_frame = has_paused || begins_pass && is_worth_seeing;

        if has_paused || begins_pass {
            self.pass = Pass { number: self.pass.number.wrapping_add(1), ..Pass::default() };
        }
        if let Some(address) = address {
            self.write(address);
        }
        self.frame = Some(if ends_frame { (at, at) } else { (from, to.max(at)) });
        ends_frame.then_some((from, to))
    }

    /// Whether a write to `address` returns to the start of the picture.
    fn goes_back(&self, address: usize) -> bool {
        let Pass { number, lowest, latest, .. } = self.pass;
        // A capture may begin in the middle of a pass, which then has not written the start.
        let jumps_far_back = address < lowest && latest - address > self.glass_bytes / 4;
        self.written_in[address] == number || jumps_far_back
    }

    fn write(&mut self, address: usize) {
        let pass = &mut self.pass;
        pass.lowest = if pass.bytes == 0 { address } else { pass.lowest.min(address) };
        pass.latest = address;
        pass.bytes += 1;
        self.written_in[address] = pass.number;
    }
}
