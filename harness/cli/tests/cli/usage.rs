//! Help, completions, colour, closed pipes and mistyped command lines.

use std::io;

use rstest::rstest;

use crate::{Ran, Scratch, command, lcdproof, root};

const SHORT_RUN: [&str; 3] = ["run", "--filter", "horizontal-wrap"];

fn help(words: &[String]) -> String {
    Ran::of(command().args(words).arg("--help")).exits(0).stdout
}

/// Every command and subcommand that the help lists, after lcdproof itself.
pub(crate) fn commands() -> Vec<Vec<String>> {
    fn below(words: Vec<String>) -> Vec<Vec<String>> {
        let help = help(&words);
        let list = help.lines().skip_while(|&line| line != "Commands:").skip(1);
        let names = list
            .take_while(|line| !line.is_empty())
            .filter_map(|line| line[2..].split(' ').next())
            .filter(|&name| !name.is_empty() && name != "help");
        let inner = names.flat_map(|name| below([&words[..], &[name.into()]].concat()));
        [words.clone()].into_iter().chain(inner).collect()
    }
    below(Vec::new())
}

/// Checks a command line's options without running it: they are parsed before a final `--help`.
#[track_caller]
pub(crate) fn assert_understood(line: &str) {
    let words = line.split_whitespace().skip(1).take_while(|word| !["#", "&", ">"].contains(word));
    let mut words: Vec<&str> = words.collect();
    if words[0] != "help" {
        words.push("--help");
    }
    let ran = lcdproof(words);
    assert_eq!(ran.code, 0, "{line}\n{}", ran.stderr);
}

#[test]
#[should_panic(expected = "--modul")]
fn an_example_with_a_wrong_option_is_caught() {
    assert_understood("lcdproof run --modul wg240128a");
}

#[test]
fn every_command_has_examples_with_real_options() {
    let commands = commands();
    assert!(commands.iter().any(|words| words == &["bridge", "flash"]));
    for words in commands {
        let help = help(&words);
        let examples = help.lines().skip_while(|line| !line.starts_with("Example"));
        let examples: Vec<_> = examples.filter(|line| line.starts_with("  lcdproof ")).collect();
        assert!(examples.iter().any(|line| line.contains(&words.join(" "))), "{help}");
        examples.into_iter().for_each(assert_understood);
    }
}

#[rstest]
fn completions_know_the_options(
    #[values("bash", "elvish", "fish", "powershell", "zsh")] shell: &str,
) {
    let script = lcdproof(["completions", shell]).exits(0).stdout;
    assert!(script.contains("expect-frame") && script.contains("udev-rules"));
    assert_eq!(lcdproof(["completions", shell, "--json"]).json()["script"], script);
}

#[rstest]
#[case("--json", "subcommand")]
#[case("run --modul x --json", "--modul")]
#[case("--json check", "required")]
#[case("run --json --interface 9bit", "9bit")]
fn a_usage_error_is_json_if_that_was_asked_for(#[case] line: &str, #[case] cause: &str) {
    let document = lcdproof(line.split(' ')).refuses(cause).json();
    assert!(document["error"].as_str().unwrap().contains(cause) && document["verdict"].is_null());
    let plain = lcdproof(line.split(' ').filter(|&word| word != "--json")).exits(2);
    assert_eq!(plain.stdout, "");
}

#[rstest]
fn a_pipe_gets_colour_only_by_force(
    #[values(&SHORT_RUN[..], &["--help"], &["run", "--modul"], &["run", "none.yaml"])]
    words: &[&str],
) {
    let is_coloured = |ran: Ran| (ran.stdout + &ran.stderr).contains('\x1B');
    assert!(!is_coloured(lcdproof(words)));
    let mut forced = command();
    assert!(is_coloured(Ran::of(
        forced.args(words).env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1")
    )));
}

#[cfg(unix)]
#[rstest]
#[case("", true)]
#[case("1", false)]
fn a_terminal_gets_colour_unless_it_is_refused(#[case] no_color: &str, #[case] coloured: bool) {
    use serialport::SerialPort;
    use std::io::BufRead;

    let (mut screen, port) = serialport::TTYPort::pair().unwrap();
    screen.set_timeout(std::time::Duration::from_secs(60)).unwrap();
    let terminal = std::fs::File::options().write(true).open(port.name().unwrap()).unwrap();
    let mut run = command();
    run.args(SHORT_RUN).env_clear().env("TERM", "xterm").env("NO_COLOR", no_color);
    Ran::of(run.stdout(terminal)).exits(0);
    let mut lines = io::BufReader::new(screen).lines().map(Result::unwrap);
    let verdict = lines.find(|line| line.contains("emulated target")).unwrap();
    assert_eq!(verdict.contains('\x1B'), coloured);
}

#[rstest]
#[case("--help", 0)]
#[case("--version", 0)]
#[case("run --modul", 2)]
#[case("run --filter horizontal-wrap --fault st7920-y-steps-on-wrap", 1)]
#[case("check t.gz --module wg240128a", 1)]
#[case("decode t.gz --module wg240128a", 0)]
#[case("inspect t.gz", 0)]
#[case("convert t.gz --module wg240128a --to t.vcd", 0)]
#[case("analyzers", 4)]
#[case("list cases", 0)]
#[case("coverage", 0)]
#[case("mutate --module cfag240128d --fault carry", 0)]
#[case("qualify --module wg240128a --serial 1 --fault db3-stuck-low --out lot", 1)]
#[case("report run.json --out again", 0)]
#[case("bridge doctor --udev-rules", 0)]
#[case("bridge flash none.uf2", 2)]
#[case("bridge burst --bench none.yaml", 2)]
#[case("schema", 0)]
#[case("completions bash", 0)]
fn a_closed_pipe_leaves_the_exit_code_alone(#[case] line: &str, #[case] code: i32) {
    let scratch = Scratch::new();
    let copy = |from, to| std::fs::copy(root().join(from), scratch.path(to)).unwrap();
    copy("fixtures/traces/u8g2-t6963c-240x128.vcd.gz", "t.gz");
    copy("harness/cli/tests/format-1/run.json", "run.json");
    for json in [None, Some("--json")] {
        let (_, closed) = io::pipe().unwrap();
        let mut run = command();
        // With no sigrok-cli to be found, `analyzers` touches no device.
        run.args(line.split(' ')).args(json).current_dir(scratch.0.path()).env("PATH", "");
        Ran::of(run.stdout(closed.try_clone().unwrap()).stderr(closed)).exits(code);
    }
}
