//! What a test can ask of a session.

use std::{io::ErrorKind, path::Path};

use lcdproof_glass::{Difference, Frame, Glass, PictureError, Rom};
use lcdproof_record::{RuleResult, TraceFindings, Verdict};
use lcdproof_regress::find_rule;

use crate::{Error, Layout, Part, Session, evidence, setup::is_switched_on};

const UPDATE: &str = "LCDPROOF_UPDATE";
const COMMON_PRACTICE_ADVICE: &str = "\nCommon practice covers every broken rule: widely used \
    drivers do the same, and work on most modules. To accept that, call \
    `Setup::allow_common_practice`, or allow \"common-practice\" in C or in a project file.";

/// What the test has asked so far.
#[derive(Default)]
pub(crate) struct Asked {
    anything: bool,
    /// The ids of the rules that it expects to be broken.
    broken: Vec<String>,
}

impl Session {
    /// Every rule's result and the likely causes of a wrong picture, as if the driver had
    /// finished now.
    pub fn findings(&mut self) -> TraceFindings {
        self.asked.anything = true;
        self.diagnosed()
    }

    /// The result of the rule with this id or name.
    pub fn rule(&mut self, name: &str) -> Result<RuleResult, Error> {
        let rule = find_rule(self.profile.controller, name).map_err(Error::Usage)?;
        self.asked.anything = true;
        Ok(self.judged().rule(rule.name).expect("the findings have every rule").clone())
    }

    /// The glass's width and height in dots.
    pub fn size(&self) -> (usize, usize) {
        (self.profile.width, self.profile.height)
    }

    /// What the emulated module shows now.
    pub fn glass(&mut self) -> Glass {
        self.asked.anything = true;
        self.settle();
        self.emulator.glass()
    }

    /// A frame whose dots are on where the glass shows RAM that the driver has not written.
    pub fn unwritten(&mut self) -> Frame {
        self.asked.anything = true;
        let (width, height) = self.size();
        self.checked().unwritten().mask().unwrap_or_else(|| Frame::new(width, height))
    }

    /// Expects some transfers, and no broken rule but those that are allowed or expected.
    pub fn expect_clean(&mut self) -> Result<(), Error> {
        self.evidence()?;
        let findings = self.diagnosed();
        let is_unexpected = |rule: &&RuleResult| {
            matches!(rule.verdict, Verdict::Fail | Verdict::Inconclusive)
                && !self.asked.broken.contains(&rule.id)
        };
        let broken: Vec<&str> =
            findings.rules.iter().filter(is_unexpected).map(|rule| rule.id.as_str()).collect();
        // A test that expects a broken rule sends wrong bytes on purpose.
        let garbling =
            findings.causes.iter().find(|cause| cause.fails && self.asked.broken.is_empty());
        if let (Some(cause), []) = (garbling, &broken[..]) {
            return Err(self.failure(
                &format!("the module did not get what the driver meant ({})", cause.id),
                None,
            ));
        }
        if broken.is_empty() {
            return Ok(());
        }
        let advice = if findings.advice.is_some() { COMMON_PRACTICE_ADVICE } else { "" };
        Err(self.failure(&format!("the driver broke {}{advice}", broken.join(", ")), None))
    }

    /// Expects that a rule was exercised and never broken.
    pub fn expect_holds(&mut self, rule: &str) -> Result<(), Error> {
        match self.result_of(rule)? {
            result if result.verdict == Verdict::Pass => Ok(()),
            result if result.checked == 0 => {
                Err(self.failure(&format!("nothing exercised {}", result.id), None))
            }
            result => Err(self.failure(&format!("the driver broke {}", result.id), None)),
        }
    }

    /// Expects that a rule was broken, which then no longer fails the test.
    pub fn expect_breaks(&mut self, rule: &str) -> Result<(), Error> {
        let result = self.result_of(rule)?;
        if result.violations == 0 {
            return Err(self.failure(&format!("the driver did not break {}", result.id), None));
        }
        self.asked.broken.push(result.id);
        Ok(())
    }

    /// Expects these rows of text from the top, and no other. Trailing spaces do not count.
    pub fn expect_text(&mut self, rows: &[&str]) -> Result<(), Error> {
        self.evidence()?;
        let (expected, glass) = (trimmed(rows), self.glass());
        let shown = trimmed(&glass.text);
        if shown == expected {
            return Ok(());
        }
        let hint = self.hint(|ideal| trimmed(&ideal.text) == expected);
        Err(self.failure(&format!("the text is {shown:?}, not {expected:?}{hint}"), None))
    }

    /// Expects this frame, dot for dot.
    pub fn expect_frame(&mut self, expected: &Frame) -> Result<(), Error> {
        self.compare_frame(expected, "the frame is not as expected")
    }

    /// Expects the frame that a driver's buffer holds, dot for dot.
    pub fn expect_buffer(&mut self, buffer: &[u8], layout: Layout) -> Result<(), Error> {
        let (width, height) = self.size();
        let expected = layout.read(buffer, width, height)?;
        self.compare_frame(&expected, "the frame is not that of the buffer")
    }

    /// Expects the frame in a PBM or PNG file. In update mode it writes the file instead, unless
    /// the driver has broken a rule.
    pub fn expect_picture(&mut self, path: &Path) -> Result<(), Error> {
        if self.is_updating()? {
            self.expect_clean()?;
            let frame = self.glass().frame;
            let is_current = Frame::read(path).is_ok_and(|stored| stored == frame);
            return if is_current { Ok(()) } else { self.save_frame(path) };
        }
        let file = path.display();
        match Frame::read(path) {
            Ok(expected) => self.compare_frame(
                &expected,
                &format!("the frame is not that of {file} ({UPDATE}=1 would replace it)"),
            ),
            Err(PictureError::Io(error)) if error.kind() == ErrorKind::NotFound => {
                Err(self.failure(&format!("there is no {file}; {UPDATE}=1 would write it"), None))
            }
            Err(source) => Err(Error::Picture { path: path.to_owned(), source }),
        }
    }

    /// Writes what the module shows now, as PBM or PNG by the file's extension.
    pub fn save_frame(&mut self, path: &Path) -> Result<(), Error> {
        self.settle();
        let frame = self.emulator.glass().frame;
        match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "pbm" => evidence::write(path, Ok(frame.to_pbm())),
            Some(extension) if extension == "png" => evidence::write(path, Ok(frame.to_png())),
            _ => Err(Error::Usage(format!("{}: a frame is a .pbm or a .png", path.display()))),
        }
    }

    /// Writes the whole trace as a VCD. One that outgrew the trace limit is refused, since a part
    /// could pass a check that the whole would fail.
    pub fn save_trace(&mut self, path: &Path) -> Result<(), Error> {
        self.settle();
        match self.tape.gap_from() {
            None => evidence::write(path, self.tape.beginning(self.now())),
            Some(at) => Err(Error::Usage(format!(
                "{}: the trace outgrew its limit of {} changes at {at}; raise the trace limit",
                path.display(),
                self.setup.trace_limit
            ))),
        }
    }

    /// The end of a test: as [`Session::expect_clean`], and the test must have asked something.
    pub fn conclude(&mut self) -> Result<(), Error> {
        let has_asked = self.asked.anything;
        self.expect_clean()?;
        if has_asked {
            if !self.setup.quiet {
                self.print_cautions();
            }
            return Ok(());
        }
        Err(Error::Failed(
            "the test never looked at the module: assert on its text, its frame or its rules"
                .into(),
        ))
    }

    /// Prints what a test that passes would otherwise never show: the warnings that it does not
    /// expect, and where a real module may differ from its frame.
    fn print_cautions(&mut self) {
        let checked = self.checked();
        let rules = checked.findings_allowing(&self.allowances).rules;
        let warnings = rules
            .iter()
            .filter(|rule| {
                rule.verdict == Verdict::Warning && !self.asked.broken.contains(&rule.id)
            })
            .filter_map(|rule| Some(format!("warning {}: {}", rule.id, rule.examples.first()?)));
        let notes = checked.picture_notes().into_iter().map(|note| format!("note: {note}"));
        warnings.chain(notes).for_each(|line| eprintln!("lcdproof: {line}"));
    }

    /// Fails unless there was something to find: a blank glass proves nothing.
    fn evidence(&mut self) -> Result<(), Error> {
        self.asked.anything = true;
        if let Some(text) = &self.stuck {
            return Err(Error::Stuck(text.clone()));
        }
        self.checked().require_transfers().map_err(|cause| self.failure(&cause.to_string(), None))
    }

    fn result_of(&mut self, name: &str) -> Result<RuleResult, Error> {
        let result = self.rule(name)?;
        self.evidence().map(|()| result)
    }

    fn compare_frame(&mut self, expected: &Frame, complaint: &str) -> Result<(), Error> {
        self.evidence()?;
        let frame = self.glass().frame;
        let size = |frame: &Frame| format!("{}x{}", frame.width(), frame.height());
        let how = match Difference::between(expected, &frame) {
            None => return Ok(()),
            Some(_) if size(expected) != size(&frame) => {
                format!("the picture is {}, and the glass {}", size(expected), size(&frame))
            }
            Some(difference) => difference.to_string(),
        };
        let hint = self.hint(|ideal| ideal.frame == *expected);
        Err(self.failure(&format!("{complaint}: {how}{hint}"), Some(expected)))
    }

    /// Tells wrong timing and RAM that was never cleared from wrong drawing.
    fn hint(&mut self, is_expected: impl FnOnce(&Glass) -> bool) -> &'static str {
        let checked = self.checked();
        let broke_a_rule = checked.findings().verdict() == Verdict::Fail;
        match is_expected(&checked.glass(&Rom::default())) {
            false => "",
            true if broke_a_rule && self.setup.part == Part::WorstLegal => {
                "\nThe driver sent the right bytes. The worst legal part loses those that break a rule, allowed or not. The typical part is quicker, as most real modules are."
            }
            true if self.setup.part != Part::WorstLegal => {
                "\nThe driver sent the right bytes, but sooner than even the typical part can take them."
            }
            true => {
                "\nThe driver sent the right bytes, but counts on RAM or registers that wake with junk."
            }
        }
    }

    /// A stray variable must not make a CI job agree with whatever it draws.
    fn is_updating(&self) -> Result<bool, Error> {
        if is_switched_on(UPDATE) && is_switched_on("CI") {
            return Err(Error::Usage(format!("{UPDATE} is refused while CI is set")));
        }
        Ok(self.setup.update_frames || is_switched_on(UPDATE))
    }

    fn failure(&mut self, complaint: &str, expected: Option<&Frame>) -> Error {
        Error::Failed(self.explain(complaint, expected))
    }
}

fn trimmed(rows: &[impl AsRef<str>]) -> Vec<&str> {
    let mut rows: Vec<&str> = rows.iter().map(|row| row.as_ref().trim_end_matches(' ')).collect();
    while rows.pop_if(|row| row.is_empty()).is_some() {}
    rows
}
