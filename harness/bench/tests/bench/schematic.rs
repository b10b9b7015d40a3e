//! The schematic and the guide, held to the firmware, the profiles and the shipped bench files.

use std::fs;

use lcdproof_bridge_protocol::Signals;
use lcdproof_bus::Line;
use lcdproof_chips::Profile;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
/// The pins of GP0 to GP19 on a Pico's header, from its datasheet.
const PICO_PINS: [u8; 20] =
    [1, 2, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17, 19, 20, 21, 22, 24, 25];

fn read(path: &str) -> String {
    fs::read_to_string(format!("{ROOT}/{path}")).unwrap()
}

fn backlight_section(guide: &str) -> &str {
    guide.split("### Backlight").nth(1).unwrap().split("\n## ").next().unwrap()
}

/// The drawing's text, as a reader sees it.
struct Schematic(Vec<Label>);

struct Label {
    y: i32,
    class: String,
    text: String,
}

impl Schematic {
    fn read() -> Self {
        let label = |line: &str| {
            let attribute =
                |name: &str| line.split(&format!(" {name}=\"")).nth(1)?.split('"').next();
            Some(Label {
                y: attribute("y")?.parse().unwrap(),
                class: attribute("class").unwrap_or_default().to_owned(),
                text: line.strip_suffix("</text>")?.split_once('>')?.1.to_owned(),
            })
        };
        Self(read("docs/images/bench.svg").lines().filter_map(label).collect())
    }

    fn of_class<'a>(&'a self, class: &'a str) -> impl Iterator<Item = &'a Label> {
        self.0.iter().filter(move |label| label.class == class)
    }

    /// The label of this class on the wire of GP`pin`, or just above it.
    fn on_wire<'a>(&'a self, pin: u32, class: &'a str) -> Option<&'a str> {
        let y = self.of_class("pico").find(|label| label.text == format!("GP{pin}")).unwrap().y;
        let label = self.of_class(class).find(|label| (y - 10..=y).contains(&label.y));
        label.map(|label| label.text.as_str())
    }
}

/// Checks an entry such as `4 RS` against a connector, and gives that pin's line.
#[track_caller]
fn connector_pin(profile: &Profile, entry: &str) -> Option<Line> {
    let (number, name) = entry.split_once(' ').unwrap();
    let index = number.parse::<usize>().unwrap() - 1;
    assert_eq!(profile.connector.names().nth(index), Some(name), "{}: {entry}", profile.id);
    profile.connector.signals().nth(index).unwrap()
}

#[test]
fn the_picos_pins_are_the_firmwares() {
    let schematic = Schematic::read();
    let pins = |signals: Signals| (0..32).filter(move |pin| signals.0 >> pin & 1 == 1);
    for (pin, header) in (0..).zip(PICO_PINS) {
        assert_eq!(schematic.on_wire(pin, "pico-pin"), Some(header.to_string().as_str()));
    }
    for (group, net, first) in [(Signals::DATA, "DB", 0), (Signals::CONTROLS, "C", 1)] {
        for (channel, pin) in pins(group).enumerate() {
            let wire =
                ["a-pin", "a", "b", "b-pin", "net"].map(|it| schematic.on_wire(pin, it).unwrap());
            // A 74LVC8T245 has A1 to A8 on pins 3 to 10, and B1 to B8 on pins 21 to 14.
            let (a, b, number) = (3 + channel, 21 - channel, channel + 1);
            assert_eq!(
                wire.join(" "),
                format!("{a} A{number} B{number} {b} {net}{}", channel + first)
            );
        }
    }
    let input = |pin| ["a-pin", "a"].map(|class| schematic.on_wire(pin, class));
    assert_eq!(input(Signals::OUTWARD.0.ilog2()), [Some("2"), Some("DIR")]);
    assert_eq!(input(Signals::DATA_OFF.0.ilog2()), [Some("22"), Some("/OE")]);
    assert_eq!(input(Signals::SAMPLE.0.ilog2()), [None, None]);
    // The firmware has the control shifter's /OE on the first pin after its signals.
    assert_eq!(input(Signals::COUNT.into()), [Some("22"), Some("/OE")]);
}

#[test]
fn each_modules_pins_are_those_of_its_profile_and_its_bench_file() {
    let schematic = Schematic::read();
    for profile in lcdproof_modules::built_in() {
        let (id, bus) = (profile.id.as_str(), profile.controller.parallel_bus);
        for class in [id.to_owned(), format!("{id} contrast")] {
            schematic.of_class(&class).for_each(|label| _ = connector_pin(profile, &label.text));
        }
        // The standard wiring has each line on the pin of its own number.
        for (pin, line) in (0..).zip(Line::ALL) {
            let drawn = schematic.on_wire(pin, id).and_then(|entry| connector_pin(profile, entry));
            assert_eq!(drawn, profile.lines().contains(line).then_some(line), "{id}: GP{pin}");
        }

        let file = read(&format!("fixtures/benches/{id}.yaml"));
        let value = |key| file.lines().find_map(|line| line.strip_prefix(key)).unwrap();
        for entry in value("wiring:").trim_matches([' ', '{', '}']).split(", ") {
            let (name, pin) = entry.split_once(": GP").unwrap();
            assert_eq!(
                bus.line_named(name),
                Some(Line::ALL[pin.parse::<usize>().unwrap()]),
                "{id}"
            );
        }
        let pin = value("loop-back: GP").split(' ').next().unwrap().parse().unwrap();
        assert_eq!(schematic.on_wire(pin, &format!("{id} loop")), Some("LOOP"), "{id}");
        assert!(!file.contains("tolerance"), "{id}");
    }
}

#[test]
fn each_switch_joins_a_control_channel_to_the_data_line_of_its_number() {
    let schematic = Schematic::read();
    let ends: Vec<&str> = schematic.of_class("net switch").map(|it| it.text.as_str()).collect();
    let expected: Vec<String> =
        (0..8).flat_map(|bit| [format!("C{}", bit + 1), format!("DB{bit}")]).collect();
    assert_eq!(ends, expected);
}

#[test]
fn the_parts_list_has_the_series_resistors_that_are_drawn() {
    let (schematic, guide) = (Schematic::read(), read("docs/bench.md"));
    for (pin, line) in (0..).zip(Line::ALL) {
        let is_strap = matches!(line, Line::Mode | Line::Reverse);
        assert_eq!(
            schematic.on_wire(pin, "series"),
            Some(if is_strap { "470 Ω" } else { "100 Ω" })
        );
    }
    for value in ["100 Ω", "470 Ω"] {
        let count = schematic.of_class("series").filter(|label| label.text == value).count();
        assert!(guide.contains(&format!("| {count} | {value} |")), "{count} of {value}");
    }
}

#[test]
fn the_guides_backlight_pins_are_the_profiles() {
    let guide = read("docs/bench.md");
    let section = backlight_section(&guide);
    let mut checked = 0;
    for profile in lcdproof_modules::built_in() {
        let row = section.lines().find(|row| row.starts_with(&format!("| `{}`", profile.id)));
        let cells = row.unwrap().split('|').map(str::trim).skip(2).take(2);
        for entry in cells.filter(|cell| cell.starts_with(|c: char| c.is_ascii_digit())) {
            assert_eq!(connector_pin(profile, entry), None);
            checked += 1;
        }
    }
    assert_eq!(checked, 6);
}

#[test]
fn the_guides_backlight_resistors_are_those_that_are_drawn() {
    let (schematic, guide) = (Schematic::read(), read("docs/bench.md"));
    let drawn: Vec<&str> = schematic.of_class("backlight").map(|it| it.text.as_str()).collect();
    let listed = backlight_section(&guide).lines().filter_map(|row| {
        let cells: Vec<&str> = row.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect();
        let resistor = cells.get(4).filter(|cell| cell.ends_with('Ω'))?;
        Some(format!("{}: {resistor}", cells[1]))
    });
    assert_eq!(drawn, listed.collect::<Vec<_>>());
    // These are the modules whose datasheets give their LEDs less than 5 V.
    assert_eq!(drawn, ["gdm16032b: 6.8 Ω", "wg240128a: 4.7 Ω"]);
}
