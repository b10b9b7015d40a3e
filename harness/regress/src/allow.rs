//! An allowance as a user writes it: `RULE`, `RULE=TIME` or `common-practice`.

use lcdproof_bus::Time;
use lcdproof_chips::{Allowances, AllowedRule, COMMON_PRACTICE, Controller, NoFloor, rule::Rule};
use lcdproof_yaml::unknown;

/// What is wrong with an allowance.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AllowanceError {
    /// The text says which rule was probably meant.
    #[error("{0}")]
    UnknownRule(String),
    /// What follows `=` is no time.
    #[error("the floor of `{rule}`: {cause}")]
    BadFloor {
        /// The name before `=`.
        rule: String,
        /// Why the rest cannot be read.
        cause: String,
    },
    /// The rule is not about a time.
    #[error(transparent)]
    NoFloor(#[from] NoFloor),
    /// A floor was given for the whole set.
    #[error(
        "`{COMMON_PRACTICE}` has its own floors; to change one, allow that rule as well, as in \
         `exec-time=40us`"
    )]
    FloorOnSet,
}

/// Adds the allowance that `text` names to `allowances`.
///
/// `text` is a rule (`exec-time`), a rule and its floor (`exec-time=16us`), or `common-practice`.
pub fn add_allowance(
    allowances: &mut Allowances,
    controller: &Controller,
    text: &str,
    reason: Option<String>,
) -> Result<(), AllowanceError> {
    match split_floor(text)? {
        (name, None) if is_common_practice(name) => allowances.add_common_practice(),
        (name, Some(_)) if is_common_practice(name) => return Err(AllowanceError::FloorOnSet),
        (name, floor) => {
            let rule = controller.rule(name).ok_or_else(|| {
                AllowanceError::UnknownRule(unknown_rule(controller, name, &[COMMON_PRACTICE]))
            })?;
            allowances.add(allowed_rule(rule, floor)?.because(reason));
        }
    }
    Ok(())
}

/// Whether `name` is that of the set, in any letter case.
pub fn is_common_practice(name: &str) -> bool {
    name.trim().eq_ignore_ascii_case(COMMON_PRACTICE)
}

/// The controller's rule with this id or name, or else what was probably meant.
pub fn find_rule(controller: &Controller, name: &str) -> Result<&'static Rule, String> {
    controller.rule(name).ok_or_else(|| unknown_rule(controller, name, &[]))
}

pub(crate) fn split_floor(text: &str) -> Result<(&str, Option<Time>), AllowanceError> {
    let Some((name, floor)) = text.split_once('=') else { return Ok((text.trim(), None)) };
    match floor.parse::<Time>() {
        Ok(floor) => Ok((name.trim(), Some(floor))),
        Err(error) => {
            Err(AllowanceError::BadFloor { rule: name.trim().into(), cause: error.to_string() })
        }
    }
}

pub(crate) fn allowed_rule(
    rule: &'static Rule,
    floor: Option<Time>,
) -> Result<AllowedRule, NoFloor> {
    match floor {
        Some(floor) => AllowedRule::down_to(rule, floor),
        None => Ok(AllowedRule::outright(rule)),
    }
}

/// `others` are names that would also do here.
fn unknown_rule(controller: &Controller, name: &str, others: &[&str]) -> String {
    if let Some((before, after)) = name.rsplit_once('.') {
        if controller.rule(before).is_some() {
            return format!(
                "`{name}` cannot be allowed by itself; allow the whole rule `{before}`"
            );
        }
        if let Some(other) = Controller::named(before).filter(|it| it.rule(after).is_some()) {
            let (other, own) = (other.name, controller.name);
            return format!("`{name}` is a rule of the {other}, and this module has the {own}");
        }
    }
    let spell = |rule: &&Rule| {
        if name.contains('.') { controller.rule_id(rule) } else { rule.name.to_owned() }
    };
    let known: Vec<String> = controller.rules.iter().map(spell).collect();
    unknown("rule", name, known.iter().map(String::as_str).chain(others.iter().copied()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use lcdproof_chips::rule::EXEC_TIME;
    use rstest::rstest;

    fn floor_of_exec_time(text: &str) -> Result<Option<Time>, String> {
        let (st7920, mut allowances) =
            (Controller::named("st7920").unwrap(), Allowances::default());
        add_allowance(&mut allowances, st7920, text, None).map_err(|error| error.to_string())?;
        Ok(allowances.of(st7920, &EXEC_TIME).unwrap().floor())
    }

    #[rstest]
    #[case("exec-time", None)]
    #[case("exec-time=16us", Some(16))]
    #[case(" ST7920.Exec-Time = 16 µs ", Some(16))]
    #[case("Common-Practice", Some(15))]
    fn an_allowance_is_read_as_typed(#[case] text: &str, #[case] floor_us: Option<i64>) {
        assert_eq!(floor_of_exec_time(text), Ok(floor_us.map(Time::us)));
    }

    #[rstest]
    #[case("exec-time=16", "a duration with a unit")]
    #[case("exec-time=", "the floor of `exec-time`")]
    #[case("exec-time=-1us", "the floor of `exec-time`")]
    #[case("dummy-read=1us", "takes no floor")]
    #[case("common-practice=1us", "has its own floors")]
    #[case("exec-time.rs-change=45us", "allow the whole rule `exec-time`")]
    #[case("t6963c.status-check", "of the t6963c, and this module has the st7920")]
    #[case("common-practise", "did you mean `common-practice`?")]
    fn a_bad_one_names_the_cause(#[case] text: &str, #[case] cause: &str) {
        let message = floor_of_exec_time(text).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}
