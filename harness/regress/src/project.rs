//! The project file: the rules that a project allows, each with its reason.

use lcdproof_bus::Time;
use lcdproof_chips::{
    Allowances, AllowedRule, COMMON_PRACTICE, CONTROLLERS, Controller, rule::Rule,
};
use lcdproof_yaml::{Document, Path, Problems, Source};
use serde::Deserialize;

use crate::allow::{AllowanceError, allowed_rule, find_rule, is_common_practice, split_floor};

/// A rule whose failure is accepted outright, and why.
pub type Allowance = (&'static Rule, Option<String>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ProjectFile {
    #[serde(default)]
    allow: Option<Vec<Entry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an entry such as `rule: common-practice`")]
struct Entry {
    rule: String,
    floor: Option<Time>,
    reason: Option<String>,
}

/// What one entry allows.
enum Allowed {
    CommonPractice,
    Rule(&'static Controller, AllowedRule),
}

impl Entry {
    /// On failure it gives the key that is wrong, and the cause.
    fn read(&self) -> Result<Allowed, (&'static str, String)> {
        let (name, inline) =
            split_floor(&self.rule).map_err(|error| ("rule", error.to_string()))?;
        if inline.is_some() && self.floor.is_some() {
            return Err(("floor", "the floor is also given in `rule`; keep one of the two".into()));
        }
        let floor = inline.or(self.floor);
        let floor_key = if inline.is_some() { "rule" } else { "floor" };
        if is_common_practice(name) {
            return match floor {
                None => Ok(Allowed::CommonPractice),
                Some(_) => Err((floor_key, AllowanceError::FloorOnSet.to_string())),
            };
        }
        let (controller, rule) = full_rule(name).map_err(|message| ("rule", message))?;
        let allowed = allowed_rule(rule, floor).map_err(|error| (floor_key, error.to_string()))?;
        Ok(Allowed::Rule(controller, allowed.because(self.reason())))
    }

    /// On one line. `None` if it is missing or blank.
    fn reason(&self) -> Option<String> {
        let words: Vec<&str> = self.reason.as_ref()?.split_whitespace().collect();
        (!words.is_empty()).then(|| words.join(" "))
    }
}

/// What a project file allows on `controller`. The rules of other controllers are checked and left
/// out, so that one file serves a project with several modules.
pub fn project_allowances(
    source: &Source,
    controller: &Controller,
) -> Result<Allowances, Problems> {
    let mut document = Document::parse(source)?;
    let allowances = document.read().map(|file: ProjectFile| {
        let mut seen: Vec<String> = Vec::new();
        let mut allowances = Allowances::default();
        for (index, entry) in file.allow.into_iter().flatten().enumerate() {
            let path = Path::root().key("allow").index(index);
            // The set carries its own reasons.
            if entry.reason().is_none() && !is_common_practice(&entry.rule) {
                let place = if entry.reason.is_some() { path.key("reason") } else { path.clone() };
                document.report(&place, "say why the rule is allowed, in `reason`");
            }
            match entry.read() {
                Err((key, message)) => document.report(&path.key(key), message),
                Ok(Allowed::CommonPractice) => allowances.add_common_practice(),
                Ok(Allowed::Rule(owner, allowed)) => {
                    let id = owner.rule_id(allowed.rule());
                    if seen.contains(&id) {
                        document.report(&path.key("rule"), format!("`{id}` is given twice"));
                    }
                    seen.push(id);
                    if owner == controller {
                        allowances.add(allowed);
                    }
                }
            }
        }
        allowances
    });
    document.finish(allowances)
}

/// The rules that a project file allows outright. An [`Allowance`] cannot hold a floor, so rules
/// with one and common practice are left out: [`project_allowances`] gives them too.
pub fn allowed_in_project(
    source: &Source,
    controller: &Controller,
) -> Result<Vec<Allowance>, Problems> {
    let allowances = project_allowances(source, controller)?;
    let outright = allowances.rules().iter().filter(|allowed| allowed.floor().is_none());
    Ok(outright.map(|allowed| (allowed.rule(), allowed.reason().map(String::from))).collect())
}

/// A bare name is refused: it would allow the rule on controllers that nobody had thought about.
fn full_rule(id: &str) -> Result<(&'static Controller, &'static Rule), String> {
    if let Some(controller) = id.split_once('.').and_then(|(name, _)| Controller::named(name)) {
        return Ok((controller, find_rule(controller, id)?));
    }
    let name = id.rsplit('.').next().unwrap_or(id);
    let candidates: Vec<String> = CONTROLLERS
        .iter()
        .filter_map(|controller| Some(format!("`{}`", controller.rule_id(controller.rule(name)?))))
        .collect();
    Err(if candidates.is_empty() {
        format!("unknown rule `{id}`; give an id like `st7920.exec-time`, or `{COMMON_PRACTICE}`")
    } else {
        format!("give the rule's whole id: {}", candidates.join(" or "))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    fn read(text: &str) -> Result<Vec<(&'static str, String)>, String> {
        let st7920 = Controller::named("st7920").unwrap();
        allowed_in_project(&Source::new("p.yaml", text), st7920)
            .map(|all| all.into_iter().map(|(rule, why)| (rule.name, why.unwrap())).collect())
            .map_err(|problems| problems.to_string())
    }

    #[test]
    fn only_the_controllers_own_rules_are_allowed() {
        let text = "format: 1\r\nAllow:\r\n- {Rule: ST7920.Exec-Time, reason: Fast chips}\r\n- {rule: lc7981.data-setup, reason: Other}";
        assert_eq!(read(text).unwrap(), [("exec-time", "Fast chips".into())]);
        assert_eq!(read("format: 1\nallow:\n").unwrap(), []);
    }

    #[rstest]
    #[case("{rule: st7920.exec-time, floor: 40us, reason: x}", 40)]
    #[case("{rule: st7920.exec-time=40us, reason: x}", 40)]
    #[case("rule: common-practice", 15)]
    #[case(
        "{rule: st7920.exec-time, floor: 40us, reason: x}\n- {rule: common-practice, reason: y}",
        40
    )]
    fn a_floor_is_never_taken_for_an_outright_allowance(#[case] entries: &str, #[case] us: i64) {
        let text = format!("format: 1\nallow:\n- {entries}");
        let st7920 = Controller::named("st7920").unwrap();
        let allowances = project_allowances(&Source::new("p.yaml", &text), st7920).unwrap();
        let allowed = allowances.of(st7920, st7920.rule("exec-time").unwrap()).unwrap();
        assert_eq!(allowed.floor(), Some(Time::us(us)));
        assert_eq!(read(&text).unwrap(), []);
    }

    #[rstest]
    #[case("format: 1\nallow:\n- {rule: st7920.exec-time, floor: 16, reason: x}", "with a unit")]
    #[case("format: 1\nallow:\n- {rule: st7920.dummy-read, floor: 1us, reason: x}", "no floor")]
    #[case("format: 1\nallow:\n- {rule: st7920.e-cycle=1us, floor: 2us, reason: x}", "keep one")]
    #[case("format: 1\nallow:\n- {rule: common-practice, floor: 1us}", "its own floors")]
    #[case("format: 1\nallow:\n- common-practice", "`rule: common-practice`")]
    #[case("format: 2\nallow: []", "reads format 1, not 2")]
    #[case("allow: []", "missing key `format`")]
    #[case("format: 1\nallow:\n- rule: st7920.exec-time", "reason")]
    #[case("format: 1\nallow:\n- {rule: st7920.exec-time, reason: ' '}", "say why")]
    #[case("format: 1\nallow:\n- {rule: exec-time, reason: x}", "or `lc7981.exec-time`")]
    #[case("format: 1\nallow:\n- {rule: t6963c.status-chek, reason: x}", "p.yaml:3:")]
    #[case("format: 1\nalow: []", "did you mean `allow`")]
    #[case(
        "format: 1\nallow:\n- {rule: st7920.e-cycle, reason: x}\n- {rule: st7920.e-cycle, reason: y}",
        "given twice"
    )]
    fn bad_files_name_the_cause(#[case] text: &str, #[case] cause: &str) {
        let message = read(text).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}
