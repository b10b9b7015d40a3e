//! Floors, common practice, and `exec-time` for each kind of transition.

use lcdproof_bus::{Interface::*, Line, Time};
use lcdproof_chips::{Allowances, AllowedRule, Busy, Controller, Part};
use lcdproof_record::{
    RuleResult, TraceFindings,
    Verdict::{self, *},
};
use rstest::rstest;

use crate::wave::Wave;

/// Clears an ST7920 and writes a word, with `pace` ns between bytes.
fn hurried(pace: i64, after_clear: i64) -> Wave {
    let mut wave = Wave::new("yjd12864c-1", EightBit);
    wave.shape.pace = pace;
    wave.command(&[0x30, 0x01]).wait(after_clear - pace).command(&[0x0C, 0x80]).write(b"Hey!");
    wave
}

/// The result of the rule with this whole id, allowed down to `floor` ns.
fn with_floor(wave: &Wave, id: &str, floor: i64) -> RuleResult {
    let controller = Controller::named(id.split('.').next().unwrap()).unwrap();
    let mut allowances = Allowances::default();
    allowances.add(AllowedRule::down_to(controller.rule(id).unwrap(), Time::ns(floor)).unwrap());
    wave.checked().findings_allowing(&allowances).rule(id).unwrap().clone()
}

fn with_common_practice(wave: &Wave) -> TraceFindings {
    let mut allowances = Allowances::default();
    allowances.add_common_practice();
    wave.checked().findings_allowing(&allowances)
}

fn transitions(rule: &RuleResult) -> Vec<(&str, Verdict, u64)> {
    rule.transitions.iter().map(|part| (part.short_name(), part.verdict, part.violations)).collect()
}

#[rstest]
#[case(72_000, Pass)]
#[case(71_999, Allowed)]
#[case(16_000, Allowed)]
#[case(15_999, Fail)]
fn a_floor_accepts_a_rule_down_to_its_value(#[case] pace: i64, #[case] verdict: Verdict) {
    assert_eq!(with_floor(&hurried(pace, 1_600_000), "st7920.exec-time", 16_000).verdict, verdict);
}

#[rstest]
fn clear_keeps_its_own_limit_under_any_floor(#[values(0, 16_000, 1_000_000)] floor: i64) {
    let rule = with_floor(&hurried(100_000, 1_599_999), "st7920.exec-time", floor);
    assert_eq!(rule.verdict, Fail);
    assert!(rule.reason.unwrap().contains("needs its 1.6 ms"));
}

#[test]
fn a_floor_does_not_accept_a_short_wait_after_what_may_be_clear() {
    let mut wave = Wave::new("yjd12864c-1", EightBit);
    wave.shape.pace = 20_000;
    wave.command(&[0x01, 0x80]);
    assert_eq!(with_floor(&wave, "st7920.exec-time", 16_000).verdict, Inconclusive);
}

#[rstest]
#[case(17_000, Allowed)]
#[case(16_000, Inconclusive)]
#[case(15_000, Inconclusive)]
#[case(14_000, Fail)]
fn a_floor_is_kept_or_broken_only_beyond_the_sampling_error(
    #[case] pace: i64,
    #[case] verdict: Verdict,
) {
    let mut wave = hurried(pace, 2_000_000);
    wave.sampled_every(100).options.skew = Time::ns(900);
    assert_eq!(with_floor(&wave, "st7920.exec-time", 16_000).verdict, verdict);
}

#[rstest]
#[case("st7920.data-hold", 10, Allowed)]
#[case("st7920.data-hold", 11, Fail)]
#[case("st7920.read-delay", 150, Allowed)]
#[case("st7920.read-delay", 149, Fail)]
fn a_floor_serves_for_a_minimum_and_for_a_maximum(
    #[case] id: &str,
    #[case] floor: i64,
    #[case] verdict: Verdict,
) {
    let mut wave = Wave::new("yjd12864c-1", EightBit);
    (wave.shape.data_hold, wave.shape.read_delay) = (10, 150);
    wave.command(&[0x80]).read(&[0x55]);
    assert_eq!(with_floor(&wave, id, floor).verdict, verdict);
}

#[rstest]
#[case(4_000, true, Allowed)]
#[case(3_999, true, Fail)]
#[case(4_000, false, Allowed)]
#[case(3_999, false, Inconclusive)]
fn a_wait_may_stand_in_for_the_t6963cs_status_read(
    #[case] pace: i64,
    #[case] rd_is_probed: bool,
    #[case] verdict: Verdict,
) {
    let mut wave = Wave::new("wg240128a", EightBit);
    wave.shape.pace = pace;
    wave.options.probed = wave.options.probed.with(Line::RD, rd_is_probed);
    wave.write(&[0, 0]).command(&[0x24, 0x98]);
    assert_eq!(with_common_practice(&wave).rule("status-check").unwrap().verdict, verdict);
}

#[test]
fn each_kind_of_transition_has_its_own_result() {
    let wave = hurried(20_000, 20_000);
    let expected = |usual| {
        [
            ("data-to-data", usual, 3),
            ("command-to-command", usual, 2),
            ("rs-change", usual, 1),
            ("after-clear", Fail, 1),
        ]
    };
    assert_eq!(wave.rule("exec-time").violations, 7);
    assert_eq!(transitions(&wave.rule("exec-time")), expected(Fail));
    let rule = with_floor(&wave, "st7920.exec-time", 16_000);
    assert_eq!(transitions(&rule), expected(Allowed));
    assert_eq!(
        rule.examples[0].detail,
        "the time since the last transfer is 20 us, must be at least 1.6 ms"
    );
}

#[test]
fn the_lc7981s_long_instructions_are_its_bit_operations() {
    let mut wave = Wave::new("cfag240128d", EightBit);
    wave.shape.pace = 10_000;
    wave.command(&[0x0F]).write(&[0, 1]);
    let rule = with_floor(&wave, "lc7981.exec-time", 2_000);
    assert_eq!(transitions(&rule).last(), Some(&("after-bit", Fail, 1)));
}

#[rstest]
#[case::sound(100_000, 1_600_000, Pass, false)]
#[case::covered(16_000, 1_600_000, Pass, true)]
#[case::too_quick(10_000, 1_600_000, Fail, false)]
#[case::no_wait_after_clear(16_000, 16_000, Fail, false)]
fn common_practice_is_offered_only_where_it_would_help(
    #[case] pace: i64,
    #[case] after_clear: i64,
    #[case] verdict: Verdict,
    #[case] is_offered: bool,
) {
    let wave = hurried(pace, after_clear);
    assert_eq!(wave.findings().advice.is_some(), is_offered);
    let findings = with_common_practice(&wave);
    assert_eq!((findings.verdict(), findings.advice), (verdict, None));
}

#[test]
fn common_practice_is_not_offered_while_another_rule_fails() {
    let mut wave = hurried(16_000, 1_600_000);
    wave.shape.data_hold = 10;
    assert_eq!(wave.write(b"ab").findings().advice, None);
}

#[rstest]
fn the_typical_part_takes_whatever_common_practice_accepts(
    #[values("st7920-128x64", "t6963c-240x128", "lc7981-160x80")] module: &str,
) {
    let profile = lcdproof_modules::find(module).unwrap();
    let part = Part::typical(&profile, &profile.supplies[0]);
    let floors = profile.controller.common_practice.iter().filter_map(|practice| practice.floor);
    let floor = floors.min().unwrap_or(Time::MAX);
    for (kind, &time) in part.busy.iter().enumerate() {
        let limit = profile.busy[kind].limit;
        if profile.takes_long(Busy(kind)) {
            assert_eq!(time, limit);
        } else {
            assert!(time <= floor.min(limit));
        }
    }
}

/// A driver that ends the strobe and moves C/D in one port write leaves no hold time.
#[test]
fn the_typical_t6963c_takes_a_write_with_no_hold_time_on_cd() {
    let mut wave = Wave::new("wg240128a", EightBit);
    wave.shape.address_hold = 0;
    wave.write(&[30, 0]).command(&[0x43, 0x98]).write(&[0xFF]).command(&[0xC0]);
    assert_eq!(wave.emulated(Part::typical).frame.count_on(), 8);
    assert_eq!(with_common_practice(&wave).rule("cd-hold").unwrap().verdict, Fail);
}
