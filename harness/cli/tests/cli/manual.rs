//! The README and the pages under docs/, held to the binary.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{env, fs, iter};

use crate::usage::{assert_understood, commands};
use crate::{Ran, Scratch, lcdproof, root};

struct Page {
    path: PathBuf,
    prose: String,
    /// Each fenced block's language and lines.
    blocks: Vec<(String, String)>,
}

/// A command, the comment after it, and the output that the page shows for it.
struct Example {
    command: String,
    comment: String,
    shown: Option<String>,
}

impl Example {
    fn new(line: &str, shown: Option<&str>) -> Self {
        let (command, comment) = line.split_once(" # ").unwrap_or((line, ""));
        let command = command.trim().replace("cargo run --release --", "lcdproof");
        Self { command, comment: comment.into(), shown: shown.map(Into::into) }
    }

    fn is_left_out(&self) -> bool {
        self.comment.starts_with("needs ") || self.comment.starts_with("slow")
    }

    fn exit_code(&self) -> i32 {
        self.comment.strip_prefix("exits ").map_or(0, |rest| rest[..1].parse().unwrap())
    }
}

impl Page {
    fn read(path: PathBuf) -> Self {
        let (mut prose, mut blocks) = (String::new(), Vec::new());
        for (index, part) in fs::read_to_string(&path).unwrap().split("```").enumerate() {
            if index % 2 == 0 {
                prose += part;
            } else {
                let (language, lines) = part.split_once('\n').unwrap();
                blocks.push((language.into(), lines.replace("\\\n", "")));
            }
        }
        Self { path, prose, blocks }
    }

    fn all() -> Vec<Self> {
        let files = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
        let pages = files.filter(|file| file.extension().is_some_and(|end| end == "md"));
        pages.chain([root().join("README.md")]).map(Self::read).collect()
    }

    fn examples(&self) -> Vec<Example> {
        let of_block = |(language, lines): &(String, String)| match language.as_str() {
            "sh" => lines.lines().map(|line| Example::new(line, None)).collect(),
            "console" => (format!("\n{lines}").split("\n$ ").skip(1))
                .map(|session| session.split_once('\n').unwrap_or((session, "")))
                .map(|(line, shown)| Example::new(line, Some(shown)))
                .collect(),
            "text" | "yaml" | "json" | "toml" | "c" | "rust" | "rust,should_panic" => Vec::new(),
            other => panic!("{:?}: a block of `{other}` could hide commands", self.path),
        };
        self.blocks.iter().flat_map(of_block).collect()
    }

    fn links(&self) -> impl Iterator<Item = &str> {
        let targets = self.prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        targets.filter(|target| !target.contains("://"))
    }

    /// The names that GitHub gives to the headings.
    fn anchors(&self) -> impl Iterator<Item = String> {
        self.prose.lines().filter(|line| line.starts_with('#')).map(|heading| {
            let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
            words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
        })
    }
}

/// A command that ends in `&`. It is stopped at the end of its page.
struct Background(Child);

impl Background {
    fn start(shell: &mut Command) -> Self {
        let mut started = Self(shell.stdout(Stdio::piped()).spawn().unwrap());
        let first_line = BufReader::new(started.0.stdout.as_mut().unwrap()).lines().next();
        assert!(first_line.is_some(), "{shell:?}");
        started
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn shell(line: &str, folder: &Path) -> Command {
    let binaries = Path::new(env!("CARGO_BIN_EXE_lcdproof")).parent().unwrap().to_owned();
    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths(iter::once(binaries).chain(env::split_paths(&path))).unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", line]).current_dir(folder).env("PATH", path).env_remove("CLICOLOR_FORCE");
    shell.env_remove("COLUMNS");
    shell
}

fn run_examples(page: &Page) -> usize {
    let scratch = Scratch::new();
    for folder in ["examples", "fixtures"] {
        symlink(root().join(folder), scratch.path(folder)).unwrap();
    }
    let mut examples = page.examples();
    examples.retain(|example| !example.is_left_out());
    let mut background = Vec::new();
    for example @ Example { command, shown, .. } in &examples {
        let place = format!("{}: {command}", page.path.display());
        assert!(
            ["lcdproof ", "cp ", "printf "].iter().any(|program| command.starts_with(program)),
            "{place}\nMark it `# needs ...` or `# slow`."
        );
        if let Some(command) = command.strip_suffix('&') {
            let command = format!("exec {command}");
            background.push(Background::start(&mut shell(&command, scratch.0.path())));
            continue;
        }
        let ran = Ran::of(&mut shell(command, scratch.0.path()));
        assert_eq!(ran.code, example.exit_code(), "{place}\n{}{}", ran.stdout, ran.stderr);
        let is_as_shown = shown.as_ref().is_none_or(|it| it.trim_end() == ran.stdout.trim_end());
        assert!(is_as_shown, "{place}\nIt now prints:\n{}", ran.stdout);
    }
    examples.len()
}

#[test]
fn every_command_runs_as_shown_or_is_marked() {
    let pages = Page::all().into_iter().filter(|page| !page.path.ends_with("performance.md"));
    assert!(pages.map(|page| run_examples(&page)).sum::<usize>() > 20);
}

#[test]
fn the_readme_shows_what_the_suite_prints() {
    let readme = Page::read(root().join("README.md"));
    let (_, shown) = readme.blocks.iter().find(|(language, _)| language == "text").unwrap();
    let printed = lcdproof(["run"]).exits(0).stdout;
    assert!(*shown == printed, "It now prints:\n{printed}");
}

#[test]
fn commands_that_are_not_run_use_real_options() {
    for page in Page::all() {
        let left_out = page.examples().into_iter().filter(Example::is_left_out);
        let in_sentences = page.prose.split('`').skip(1).step_by(2).map(String::from);
        for line in left_out.map(|example| example.command).chain(in_sentences) {
            let command = line.rsplit(" | ").next().unwrap();
            if command.starts_with("lcdproof ") && !command.ends_with("COMMAND") {
                assert_understood(command);
            }
        }
    }
}

#[test]
fn every_link_resolves() {
    for page in Page::all() {
        for link in page.links() {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target =
                if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            let resolves = target.exists()
                && (anchor.is_empty() || Page::read(target).anchors().any(|it| it == anchor));
            assert!(resolves, "{}: {link}", page.path.display());
        }
    }
}

#[test]
fn the_readme_lists_every_page_and_the_reference_every_command() {
    let readme = Page::read(root().join("README.md"));
    for page in Page::all().iter().filter(|page| page.path != readme.path) {
        assert!(readme.links().any(|link| page.path.ends_with(link)), "{:?}", page.path);
    }
    let reference = Page::read(root().join("docs/cli.md")).prose;
    for name in commands().iter().filter_map(|words| words.last()) {
        assert!(reference.contains(&format!("`{name}`")), "{name}");
    }
}
