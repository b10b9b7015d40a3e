//! JUnit XML, in which only what was proved is a pass.

use std::{
    collections::HashSet,
    io::{self, Write},
};

use lcdproof_record::Verdict;
use quick_xml::{
    Writer,
    events::{BytesDecl, BytesText, Event},
};
use serde::{Deserialize, Serialize};

use crate::{subject::Head, words::grouped};

/// A record does not time its cases, but some readers expect the attribute.
const NO_TIME: (&str, &str) = ("time", "0.000");

#[derive(Serialize, Deserialize)]
pub(crate) struct Test {
    pub(crate) suite: String,
    pub(crate) name: String,
    pub(crate) verdict: Verdict,
    /// One line.
    pub(crate) message: String,
    pub(crate) detail: String,
}

impl Test {
    pub(crate) fn new(suite: &str, name: &str, verdict: Verdict, message: impl ToString) -> Self {
        let (suite, name) = (suite.to_owned(), name.to_owned());
        Self { suite, name, verdict, message: message.to_string(), detail: String::new() }
    }

    fn write(&self, xml: &mut Writer<impl Write>) -> io::Result<()> {
        let (name, suite) = (xml_text(&self.name), xml_text(&self.suite));
        let case = xml.create_element("testcase");
        let case = case.with_attributes([("name", &*name), ("classname", &*suite), NO_TIME]);
        match self.verdict {
            Verdict::Pass if self.message.is_empty() => case.write_empty()?,
            _ => case.write_inner_content(|xml| self.write_outcome(xml))?,
        };
        Ok(())
    }

    fn write_outcome(&self, xml: &mut Writer<impl Write>) -> io::Result<()> {
        let verdict = self.verdict.to_string();
        let message = xml_text(&format!("{verdict}: {}", self.message));
        // Some servers show only the element's text, and some only its message.
        let detail = if self.detail.is_empty() { message.clone() } else { xml_text(&self.detail) };
        let attributes = [("message", &*message), ("type", &*verdict)];
        let (element, attributes, text) = match Outcome::of(self.verdict) {
            Outcome::Pass => ("system-out", &[][..], xml_text(&self.message)),
            Outcome::Failure => ("failure", &attributes[..], detail),
            Outcome::Error => ("error", &attributes[..], detail),
            Outcome::Skipped => ("skipped", &attributes[..1], detail),
        };
        let element = xml.create_element(element).with_attributes(attributes.iter().copied());
        element.write_text_content(BytesText::new(&text)).map(drop)
    }
}

/// A verdict, as far as JUnit can say it.
enum Outcome {
    Pass,
    Failure,
    Error,
    Skipped,
}

impl Outcome {
    fn of(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Pass => Self::Pass,
            Verdict::Fail => Self::Failure,
            Verdict::Inconclusive | Verdict::Error => Self::Error,
            _ => Self::Skipped,
        }
    }
}

/// The counts that a suite, or the whole file, opens with.
#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    tests: usize,
    skipped: usize,
    failures: usize,
    errors: usize,
}

impl Totals {
    fn of<'a>(tests: impl IntoIterator<Item = &'a Test>) -> Self {
        let mut totals = Self::default();
        totals.add(tests);
        totals
    }

    pub(crate) fn add<'a>(&mut self, tests: impl IntoIterator<Item = &'a Test>) {
        for test in tests {
            self.tests += 1;
            match Outcome::of(test.verdict) {
                Outcome::Pass => {}
                Outcome::Failure => self.failures += 1,
                Outcome::Error => self.errors += 1,
                Outcome::Skipped => self.skipped += 1,
            }
        }
    }

    fn texts(self) -> [String; 4] {
        [self.tests, self.skipped, self.failures, self.errors].map(|count| count.to_string())
    }
}

/// XML 1.0 cannot hold these characters, even escaped.
fn xml_text(text: &str) -> String {
    let is_barred = |c: char| c.is_control() && c != '\n' || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    text.replace('\t', " ").replace(is_barred, "\u{FFFD}")
}

/// The tests, and the [`closing_test`] if they need one.
pub(crate) fn whole(head: &Head, mut tests: Vec<Test>) -> Vec<Test> {
    tests.extend(closing_test(head, Totals::of(&tests)));
    tests
}

/// One more test, where the others alone would read as a pass that the record is not.
fn closing_test(head: &Head, others: Totals) -> Option<Test> {
    if let Some(reason) = &head.unfinished {
        return Some(Test::new("lcdproof", "finished", Verdict::Error, reason));
    }
    // A server calls a run green if every test in it was skipped.
    let is_green = others.failures + others.errors == 0;
    (is_green && !matches!(head.verdict, Verdict::Pass | Verdict::Observed)).then(|| {
        let verdict = if head.verdict == Verdict::Fail { Verdict::Fail } else { Verdict::Error };
        let message = format!("the verdict is {} ({})", head.verdict, head.summary);
        Test::new("lcdproof", "verdict", verdict, message)
    })
}

/// GitLab keeps one test of each class and name, so a namesake could hide a failure.
fn number_namesakes(tests: &mut [Test]) {
    let mut taken = HashSet::new();
    for test in tests {
        let (name, mut count) = (test.name.clone(), 1);
        while !taken.insert((xml_text(&test.suite), xml_text(&test.name))) {
            count += 1;
            test.name = format!("{name} ({count})");
        }
    }
}

pub(crate) fn write(head: &Head, tests: Vec<Test>) -> Vec<u8> {
    let mut xml = Vec::new();
    write_parts(&mut xml, head, Totals::of(&tests), [Ok(tests)].into_iter())
        .expect("memory takes any write");
    xml
}

/// Writes tests that come in parts, of which no two share a suite. `totals` counts them all.
pub(crate) fn write_parts(
    out: impl Write,
    head: &Head,
    mut totals: Totals,
    parts: impl Iterator<Item = io::Result<Vec<Test>>>,
) -> io::Result<()> {
    let closing = Vec::from_iter(closing_test(head, totals));
    totals.add(&closing);
    let [tests, skipped, failures, errors] = totals.texts();
    let target = head.target.map(|target| format!(" ({target})")).unwrap_or_default();
    let (name, properties) =
        (xml_text(&format!("lcdproof: {}{target}", head.title)), properties(head));

    let mut xml = Writer::new_with_indent(out, b' ', 4);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites")
        .with_attributes([("name", &*name), ("tests", &tests), ("skipped", &skipped)])
        .with_attributes([("failures", &*failures), ("errors", &errors)])
        .write_inner_content(|xml| {
            for part in parts.chain([Ok(closing)]) {
                let mut part = part?;
                number_namesakes(&mut part);
                for suite in grouped(&part, |test| &test.suite) {
                    write_suite(xml, &suite, &properties)?;
                }
            }
            Ok(())
        })?;
    xml.write_indent()
}

fn properties(head: &Head) -> Vec<(String, String)> {
    let mut properties = vec![("verdict".to_owned(), head.verdict.to_string())];
    properties.extend(head.target.map(|target| ("target".to_owned(), target.to_string())));
    properties.extend(head.cautions.iter().map(|text| ("caution".to_owned(), xml_text(text))));
    properties.extend(
        head.facts.iter().map(|(name, value)| (xml_text(&name.to_lowercase()), xml_text(value))),
    );
    properties
}

fn write_suite(
    xml: &mut Writer<impl Write>,
    suite: &[&Test],
    properties: &[(String, String)],
) -> io::Result<()> {
    let [tests, skipped, failures, errors] = Totals::of(suite.iter().copied()).texts();
    xml.create_element("testsuite")
        .with_attributes([("name", &*xml_text(&suite[0].suite)), ("tests", &tests)])
        .with_attributes([
            ("skipped", &*skipped),
            ("errors", &errors),
            ("failures", &failures),
            NO_TIME,
        ])
        .write_inner_content(|xml| {
            xml.create_element("properties").write_inner_content(|xml| {
                properties.iter().try_for_each(|(name, value)| {
                    let attributes = [("name", name.as_str()), ("value", value)];
                    xml.create_element("property")
                        .with_attributes(attributes)
                        .write_empty()
                        .map(drop)
                })
            })?;
            suite.iter().try_for_each(|test| test.write(xml))
        })
        .map(drop)
}
