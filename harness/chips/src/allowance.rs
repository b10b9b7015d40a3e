//! The broken rules that a user accepts.

use lcdproof_bus::Time;

use crate::{
    Controller, Practice,
    rule::{Measure, Rule},
};

/// One rule whose failure is accepted, either outright or down to a floor.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AllowedRule {
    rule: &'static Rule,
    floor: Option<Time>,
    reason: Option<String>,
}

/// A floor was given for a rule that has no time to it.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not about a time, so it takes no floor")]
pub struct NoFloor(&'static str);

impl AllowedRule {
    /// Accepts the rule however badly it is broken.
    pub fn outright(rule: &'static Rule) -> Self {
        Self { rule, floor: None, reason: None }
    }

    /// Accepts a time that misses the rule's limit, as long as it does not go past `floor`.
    ///
    /// For a rule that asks for a read before each transfer, the time is the wait that the host
    /// leaves in place of the read.
    pub fn down_to(rule: &'static Rule, floor: Time) -> Result<Self, NoFloor> {
        if rule.measure == Measure::Protocol && !rule.needs_reads {
            return Err(NoFloor(rule.name));
        }
        Ok(Self { rule, floor: Some(floor), reason: None })
    }

    /// The same, with the user's reason if there is one.
    #[must_use]
    pub fn because(self, reason: Option<String>) -> Self {
        Self { reason, ..self }
    }

    /// The rule that is allowed.
    pub fn rule(&self) -> &'static Rule {
        self.rule
    }

    /// `None` if the rule is allowed outright.
    pub fn floor(&self) -> Option<Time> {
        self.floor
    }

    /// Why the rule is allowed.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }
}

/// All that a user accepts: single rules, and perhaps the controller's common practice.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Allowances {
    rules: Vec<AllowedRule>,
    common_practice: bool,
}

impl Allowances {
    /// Adds a rule. If it is there with another floor, the new one takes its place. If it is there
    /// with the same floor, the first reason stays.
    pub fn add(&mut self, new: AllowedRule) {
        match self.rules.iter_mut().find(|old| old.rule == new.rule) {
            Some(old) if old.floor == new.floor && old.reason.is_some() => {}
            Some(old) => *old = new,
            None => self.rules.push(new),
        }
    }

    /// Adds the controller's [common practice](Controller::common_practice). A rule that is also
    /// added by itself keeps its own floor, whether that is higher or lower.
    pub fn add_common_practice(&mut self) {
        self.common_practice = true;
    }

    /// The rules that were added one by one.
    pub fn rules(&self) -> &[AllowedRule] {
        &self.rules
    }

    /// How far `rule` is allowed on this controller, if at all.
    pub fn of(&self, controller: &Controller, rule: &'static Rule) -> Option<AllowedRule> {
        let from_practice = |practice: &Practice| AllowedRule {
            rule,
            floor: practice.floor,
            reason: Some(format!("Common practice. {} Risk: {}", practice.summary, practice.risk)),
        };
        let practice = controller.common_practice.iter().find(|entry| entry.rule == rule.name);
        let own = self.rules.iter().find(|allowed| allowed.rule == rule).cloned();
        own.or_else(|| practice.filter(|_| self.common_practice).map(from_practice))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{CONTROLLERS, rule::EXEC_TIME};

    #[test]
    fn each_practice_names_a_rule_with_its_evidence_and_risk() {
        for controller in CONTROLLERS {
            for practice in controller.common_practice {
                let rule = controller.rule(practice.rule).expect(practice.rule);
                let takes_floor = AllowedRule::down_to(rule, Time::ZERO).is_ok();
                assert_eq!(practice.floor.is_some(), takes_floor, "{}", rule.name);
                assert!(practice.evidence.iter().any(|source| source.contains("https://")));
                assert!(!practice.risk.is_empty());
            }
        }
    }

    #[test]
    fn a_rules_own_floor_overrides_common_practice_and_an_earlier_one() {
        let st7920 = Controller::named("st7920").unwrap();
        let floor = |allowances: &Allowances| allowances.of(st7920, &EXEC_TIME).map(|it| it.floor);
        let mut allowances = Allowances::default();
        assert_eq!(floor(&allowances), None);
        allowances.add(AllowedRule::outright(&EXEC_TIME).because(Some("fast chips".into())));
        allowances.add(AllowedRule::down_to(&EXEC_TIME, Time::us(40)).unwrap());
        allowances.add_common_practice();
        assert_eq!(floor(&allowances), Some(Some(Time::us(40))));
    }
}
