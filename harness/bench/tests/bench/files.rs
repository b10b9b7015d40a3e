use lcdproof_bus::Line;
use rstest::rstest;

use crate::*;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures");
const HEAD: &str = "format: 1\nmodule: yjd12864c-1\ninterface: 8bit\n";

#[test]
fn every_module_has_a_bench_file_that_serves_each_interface_with_or_without_its_analyzer() {
    for profile in lcdproof_modules::built_in() {
        let text =
            std::fs::read_to_string(format!("{FIXTURES}/benches/{}.yaml", profile.id)).unwrap();
        let (head, analyzer) = text.split_at(text.find("# analyzer:").unwrap());
        for text in [text.clone(), head.to_owned() + &analyzer.replace("# ", "")] {
            for interface in &profile.interfaces {
                let text = text.replace("interface: 8bit", &format!("interface: {interface}"));
                let file = parse(&text).unwrap();
                assert_eq!((&file.profile, file.interface, file.port), (profile, *interface, None));
            }
        }
    }
}

#[test]
fn a_line_that_is_left_out_is_taken_as_tied() {
    let file =
        parse(&format!("{HEAD}wiring: {{ d/i: 8, rw: gpio9, EN: GP 10, DB3: GP3 }}")).unwrap();
    assert!(!file.profile.lines().contains(Line::Reset) && file.profile.lines().contains(Line::E));
}

#[test]
fn a_profile_is_found_beside_the_bench_file() {
    let text = Source::new("bench.yaml", &HEAD.replace("yjd12864c-1", "modules/lg256641.yaml"));
    assert_eq!(BenchFile::parse(&text, Path::new(FIXTURES)).unwrap().profile.id, "lg256641");
}

#[rstest]
#[case("supply: 3.3V", "bench.yaml:4:1: yjd12864c-1: it has limits for 5 V")]
#[case("prot: auto", "did you mean `port`")]
#[case("tolerance: 8", "a duration")]
#[case("shifters: { round-trip: 1us }", "at most 32 ns")]
#[case("shifters: { skew: 2ns, control-skew: 3ns }", "control-skew of at most 2 ns")]
#[case("loop-back: GP10", "GP10 is given to a line")]
#[case("loop-back: yes", "must be on one of GP8 to GP15")]
#[case("wiring: { RS: GP8, E: GP10 }", "missing the pin of RW")]
#[case("wiring: { RS: GP8, RW: GP8, E: GP10 }", "GP8 is given to two lines")]
#[case("wiring: { RS: GP16, RW: GP9, E: GP10 }", "RS must be on one of GP8 to GP15")]
#[case("wiring: { RS: 8, D/I: 11, RW: 9, E: 10 }", "RS is given twice")]
#[case("wiring: { RS: 8, RW: 9, E: 10, DB0: GP1 }", "DB0 must be on GP0")]
#[case("wiring: { RS: 8, RW: 9, E: 10, E2: 11 }", "unknown line")]
#[case(
    "analyzer: { driver: demo, sample-rate: 1MHz, map: { E: D0 } }",
    "missing the channel of RS, RW"
)]
#[case(
    "analyzer: { driver: demo, sample-rate: 1MHz, map: { E: D0, RS: d0 } }",
    "given to two lines"
)]
fn a_mistake_is_named(#[case] line: &str, #[case] message: &str) {
    let error = parse(&format!("{HEAD}{line}\n")).unwrap_err();
    assert!(error.contains(message), "{error}");
}

#[rstest]
#[case("yjd12864c-1", "yjd12864c", "bench.yaml:2:1: unknown module")]
#[case("yjd12864c-1\ninterface: 8bit", "lg256641\ninterface: serial", "has no serial interface")]
fn a_wrong_module_is_named(#[case] from: &str, #[case] to: &str, #[case] message: &str) {
    let error = parse(&HEAD.replace(from, to)).unwrap_err();
    assert!(error.contains(message), "{error}");
}
