//! Files that other people's analyzers and simulators wrote, and what is known to be in them.

use rstest::rstest;
use serde_json::{Value, json};

use crate::{Ran, lcdproof, root};

fn public(name: &str) -> String {
    root().join("../shared/public").join(name).display().to_string()
}

fn as_st7920(command: &str, path: &str, more: &[&str]) -> Ran {
    lcdproof([command, path, "--module", "yjd12864c-1", "--json"].iter().chain(more))
}

#[rstest]
#[case("hd44780/hd44780-reset-init-hello.sr", json!(50_000_000), 8, &[("e", 136)])]
#[case("sigrok/rtc_ds1307_200khz.sr", json!(200_000), 2, &[])]
#[case("sigrok/no-samplerate.sr", Value::Null, 2, &[])]
#[case("sigrok/smoothieware_snippet.sr", json!(12_000_000), 8, &[])]
#[case("sigrok/cmd13_r1_2.sr", json!(125_000_000), 2, &[])]
#[case("sigrok/adxl345_axis.sr", json!(2_000_000), 4, &[])]
#[case("vcd/sigrok__libsigrok.vcd", json!(8_000_000), 7, &[])]
#[case("vcd/migen__fractional_time_stamp.vcd", Value::Null, 4, &[("sys_clk", 6)])]
#[case("saleae/cap1_digital.csv", json!(50_000_000), 2, &[("Channel 0", 925), ("Channel 1", 926)])]
#[case("saleae/cap1_digital_iso.csv", json!(50_000_000), 2, &[("Channel 0", 925), ("Channel 1", 926)])]
#[case("saleae/cap1_bin", json!(50_000_000), 2, &[("Channel 0", 925), ("Channel 1", 926)])]
#[case("dsview/hdd_mfm_RQDX3.dsl", json!(100_000_000), 3, &[("0", 174_172)])]
#[ignore = "needs ../shared"]
fn shared_captures_have_their_rates_and_edges(
    #[case] file: &str,
    #[case] rate: Value,
    #[case] count: usize,
    #[case] edges: &[(&str, u64)],
) {
    let found = lcdproof(["inspect", &public(file), "--json"]).exits(0).json();
    let channels = found["channels"].as_array().unwrap();
    assert_eq!((&found["sample_rate_hz"], channels.len()), (&rate, count));
    for (name, edges) in edges {
        assert_eq!(
            channels.iter().find(|channel| channel["name"] == *name).unwrap()["edges"],
            *edges
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_captures_have_their_lengths() {
    let inspect = |file| lcdproof(["inspect", &public(file), "--json"]).exits(0).json();
    assert_eq!(inspect("dsview/hdd_mfm_RQDX3.dsl")["length_ns"].as_f64(), Some(2_000_896.0 * 10.0));
    let clock = inspect("sigrok/1mhz_clock_9channels.sr");
    let cycles = clock["channels"][0]["edges"].as_f64().unwrap() / 2.0;
    let megahertz = cycles * 1e3 / clock["length_ns"].as_f64().unwrap();
    assert!((megahertz - 1.0).abs() < 0.001, "{megahertz}");
}

#[test]
#[ignore = "needs ../shared"]
fn shared_dumps_and_sessions_with_logic_in_them_all_open() {
    let without_logic = ["read-pio-registers.sr", "icarus__pull_67_event_example.vcd"];
    let files = ["vcd", "sigrok"].map(|folder| std::fs::read_dir(public(folder)).unwrap());
    let paths = files.into_iter().flatten().map(|entry| entry.unwrap().path());
    let captures: Vec<_> = paths.filter(|path| path.extension().unwrap() != "wellen").collect();
    assert!(captures.len() > 20);
    for path in captures {
        let ran = lcdproof(["inspect", path.to_str().unwrap()]);
        let is_refused = without_logic.iter().any(|name| path.ends_with(name));
        if is_refused {
            ran.refuses("only analog")
        } else {
            ran.exits(0)
        };
    }
}

#[rstest]
#[case("sigrok/no-samplerate.sr", "--sample-rate")]
#[case("saleae/cap1.sal", "Export Raw Data")]
#[case("saleae/small_spi_data_table.csv", "Export Raw Data")]
#[case("saleae/bsd_license_can_standard_500k.logicdata", "Export Data")]
#[ignore = "needs ../shared"]
fn shared_files_that_cannot_be_checked_say_what_to_do(#[case] file: &str, #[case] advice: &str) {
    as_st7920("check", &public(file), &[]).refuses(advice);
}

#[rstest]
#[case("reset-init-hello", "Hello LCDcounter 0x000")]
#[case("blink", "hello, world!")]
#[case("cursor", "hello, world!")]
#[case("power", "hello, world!")]
#[ignore = "needs ../shared"]
fn shared_hd44780_captures_spell_their_text(#[case] name: &str, #[case] text: &str) {
    let decoded =
        as_st7920("decode", &public(&format!("hd44780/hd44780-{name}.sr")), &[]).exits(0).json();
    let writes =
        decoded["transfers"].as_array().unwrap().iter().filter(|byte| byte["access"] == "write");
    let spelled: String =
        writes.map(|byte| char::from(byte["byte"].as_u64().unwrap() as u8)).collect();
    assert_eq!(spelled, text);
}

#[rstest]
#[case("reset-init-hello", "Hello LCD", 0)]
#[case("blink", "hello, world!", 0)]
#[case("cursor", "hello, world!", 0)]
#[case::too_coarse_and_switched_off_at_the_end("power", "hello, world!", 3)]
#[ignore = "needs ../shared"]
fn shared_hd44780_captures_show_their_text(
    #[case] name: &str,
    #[case] text: &str,
    #[case] code: i32,
) {
    let checked =
        as_st7920("check", &public(&format!("hd44780/hd44780-{name}.sr")), &[]).exits(code);
    assert_eq!(checked.json()["text"][0], text);
}

#[rstest]
#[ignore = "needs ../shared"]
fn shared_capture_of_another_controller_never_passes(
    #[values(&[][..], &["--tie", "CS=1"], &["--map", "CS=DC"], &["--map", "SCLK=MOSI,SID=SCLK", "--tie", "CS=1"])]
    wiring: &[&str],
) {
    let ran = as_st7920("check", &public("sigrok/st7735_snippet.sr"), wiring);
    assert!(matches!(ran.code, 1 | 2), "{ran:?}");
}

#[test]
#[ignore = "needs ../shared"]
fn shared_captures_of_other_buses_never_pass_with_no_options() {
    let files =
        ["sigrok", "vcd", "dsview"].map(|folder| std::fs::read_dir(public(folder)).unwrap());
    for path in files.into_iter().flatten().map(|entry| entry.unwrap().path()) {
        let ran = lcdproof(["check", path.to_str().unwrap()]);
        // An I2C or SPI bus is told from ours, and may then fail as one with the wrong driver.
        let is_refused =
            ran.code == 2 || ran.code == 1 && ran.stdout.contains("--interface serial");
        assert!(is_refused, "{}: {}", path.display(), ran.stdout);
    }
}

#[rstest]
#[ignore = "needs ../shared"]
fn shared_hd44780_captures_are_accused_of_no_wiring_mistake(
    #[values("reset-init-hello", "blink", "cursor", "power", "font", "customcharacter")] name: &str,
) {
    let record =
        lcdproof(["check", &public(&format!("hd44780/hd44780-{name}.sr")), "--json"]).json();
    assert_eq!(
        (&record["module"], &record["interface"]),
        (&json!("st7920-128x64"), &json!("4bit"))
    );
    assert_eq!(crate::causes::accusations(&record), [""; 0], "{}", record["causes"]);
}
