//! The two tables of a bench file that go by line: the bridge's pins and the analyzer's channels.

use std::{collections::BTreeMap, convert::Infallible, fmt, num::ParseIntError, str::FromStr};

use lcdproof_bus::{Interface, Line, Lines};
use lcdproof_chips::Profile;
use lcdproof_yaml::{Path as Key, unknown};

use crate::Pinout;

/// The inputs that choose a mode, which a module may tie to a rail itself.
pub(crate) const STRAPS: Lines = Lines(Line::Mode.only().0 | Line::Reverse.only().0);
/// Lines that may be tied to a rail instead of wired to the bridge.
const TIEABLE: Lines = Lines(Line::Select.only().0 | Line::Reset.only().0 | STRAPS.0);

/// A pin or a channel, which YAML may have made a number of.
pub(super) struct Name(String);

impl FromStr for Name {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(Self(text.trim().to_owned()))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.0)
    }
}

lcdproof_bus::serde_as_text!(Name, "the name of a pin or a channel");

type Table = BTreeMap<String, Name>;
type Report<'a> = &'a mut dyn FnMut(&Key, String);

/// The entries whose keys are lines of the module, each only once.
fn entries<'a>(
    table: &'a Table,
    at: &Key,
    (profile, interface): (&Profile, Interface),
    report: Report,
) -> Vec<(Line, &'a str, Key)> {
    let bus = profile.bus(interface);
    let mut entries: Vec<(Line, &str, Key)> = Vec::new();
    for (name, Name(value)) in table {
        let key = at.key(name);
        // A bench that is wired for every interface names its lines as the connector does.
        let on_connector = || profile.line_named(Interface::EightBit, name);
        match profile.line_named(interface, name).or_else(on_connector) {
            Some(line) if entries.iter().any(|&(other, ..)| other == line) => {
                report(&key, format!("{} is given twice", bus.line_name(line)));
            }
            Some(line) => entries.push((line, value, key)),
            None => {
                let known = profile.lines().iter().map(|line| bus.line_name(line));
                report(&key, unknown("line", name, known));
            }
        }
    }
    entries.sort_by_key(|&(line, ..)| line);
    entries
}

pub(crate) fn names(lines: Lines, profile: &Profile, interface: Interface) -> String {
    let names: Vec<_> = lines.iter().map(|line| profile.bus(interface).line_name(line)).collect();
    names.join(", ")
}

pub(super) fn pinout(
    table: &Table,
    profile: &Profile,
    interface: Interface,
    report: Report,
) -> Pinout {
    let at = Key::root().key("wiring");
    let mut pins: Vec<_> = interface.data_lines().iter().map(|line| (line, line as u8)).collect();
    let mut named = interface.data_lines();
    for (line, value, key) in entries(table, &at, (profile, interface), report) {
        named = named | line;
        let name = profile.bus(interface).line_name(line);
        match (pin_number(value), Lines::DATA.contains(line)) {
            (Ok(pin), true) if pin == line as u8 => {}
            (_, true) => report(&key, format!("{name} must be on GP{}", line as u8)),
            (Ok(pin @ 8..16), _) if pins.iter().all(|&(_, taken)| taken != pin) => {
                pins.push((line, pin))
            }
            (Ok(pin @ 8..16), _) => report(&key, format!("GP{pin} is given to two lines")),
            _ => report(&key, format!("{name} must be on one of GP8 to GP15, not on `{value}`")),
        }
    }
    let missing = profile.wired_lines(interface) & !TIEABLE & !named;
    if !missing.is_empty() {
        report(&at, format!("missing the pin of {}", names(missing, profile, interface)));
    }
    Pinout::new(pins)
}

/// The control pin that closes the loop-back's switches, which no line may have.
pub(super) fn loop_back(Name(value): &Name, pinout: &Pinout, report: Report) -> Option<u8> {
    let problem = match pin_number(value) {
        Ok(pin @ 8..16) if pinout.pins_of(Lines::ALL).0 >> pin & 1 == 0 => return Some(pin),
        Ok(pin @ 8..16) => {
            format!("GP{pin} is given to a line, and the loop-back needs a free pin")
        }
        _ => format!("the loop-back must be on one of GP8 to GP15, not on `{value}`"),
    };
    report(&Key::root().key("loop-back"), problem);
    None
}

fn pin_number(name: &str) -> Result<u8, ParseIntError> {
    name.trim_start_matches(|c: char| "gpio _".contains(c.to_ascii_lowercase())).parse()
}

/// sigrok's `CHANNEL=NAME` for each probed line that the interface uses.
pub(super) fn channels(
    table: &Table,
    profile: &Profile,
    interface: Interface,
    report: Report,
) -> Vec<String> {
    let at = Key::root().key("analyzer").key("map");
    let wired = profile.wired_lines(interface);
    let entries = entries(table, &at, (profile, interface), report);
    let entries: Vec<_> = entries.into_iter().filter(|&(line, ..)| wired.contains(line)).collect();
    for (index, (_, channel, key)) in entries.iter().enumerate() {
        if entries[..index].iter().any(|(_, other, _)| other.eq_ignore_ascii_case(channel)) {
            report(key, format!("channel {channel} is given to two lines"));
        } else if channel.is_empty() || channel.contains([',', '=']) {
            report(key, format!("`{channel}` is not the name of one channel"));
        }
    }
    let probed: Lines = entries.iter().map(|&(line, ..)| line).collect();
    // An analyzer with few channels may leave out data lines, and still follow the strobes.
    let missing = wired & !(TIEABLE | Lines::DATA | probed);
    if !missing.is_empty() {
        let missing = names(missing, profile, interface);
        report(
            &at,
            format!("missing the channel of {missing}, without which no case can be followed"),
        );
    }
    let bus = profile.bus(interface);
    entries.iter().map(|(line, channel, _)| format!("{channel}={}", bus.line_name(*line))).collect()
}

/// Cases then treat a tied pin as they treat one that the module lacks.
pub(super) fn remove_tied_pins(profile: &mut Profile, pinout: &Pinout) {
    profile.connector.tie_off(TIEABLE & !pinout.lines());
}
