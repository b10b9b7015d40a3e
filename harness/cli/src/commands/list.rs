//! `lcdproof list`.

use std::path::PathBuf;

use lcdproof_chips::{COMMON_PRACTICE, CONTROLLERS, Controller, Fault, FaultClass, Profile};
use lcdproof_record::{FORMAT, Nanoseconds};
use lcdproof_spec::Suite;
use serde_json::{Value, json};

use super::{profiles, suite};
use crate::{
    exit::{Error, Exit},
    output::Output,
};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Modules,
    Cases,
    Rules,
    #[value(alias = COMMON_PRACTICE)]
    Allowances,
    Faults,
}

/// List the modules, cases, rules, common-practice allowances or faults
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lcdproof list modules
  lcdproof list allowances
  lcdproof list faults --module wg240128a")]
pub(crate) struct Args {
    kind: Kind,
    /// For cases: spec files, or folders of them [default: the built-in suite]
    #[arg(value_name = "SPEC|DIR")]
    specs: Vec<PathBuf>,
    /// Only what applies to this module; may be repeated
    #[arg(long, value_name = "ID|FILE")]
    module: Vec<String>,
}

pub(crate) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let profiles = profiles(&args.module)?;
    let (name, columns, entries): (_, &[&str], _) = match args.kind {
        Kind::Modules => (
            "modules",
            &["id", "controller", "glass", "interfaces", "supplies"],
            modules(&profiles),
        ),
        Kind::Cases => {
            ("cases", &["id", "level", "needs", "title"], cases(&*suite(&args.specs)?, &profiles))
        }
        Kind::Rules => ("rules", &["id", "severity", "summary"], rules(&profiles)),
        Kind::Allowances => {
            allowances(&profiles, output);
            return Ok(Exit::Pass);
        }
        Kind::Faults => ("faults", &["id", "class", "summary"], faults(&profiles)),
    };
    let rows =
        entries.iter().map(|entry| columns.iter().map(|column| cell(&entry[column])).collect());
    output.table(columns, rows, columns.len());
    if matches!(args.kind, Kind::Modules) && args.module.is_empty() {
        output.text("\nFor any other panel, give its controller and size, such as st7920-122x32.");
    }
    output.json(&json!({ "format": FORMAT, name: entries }));
    Ok(Exit::Pass)
}

fn cell(value: &Value) -> String {
    match value {
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join(", "),
        other => other.as_str().unwrap_or_default().to_owned(),
    }
}

fn modules(profiles: &[Profile]) -> Vec<Value> {
    let entry = |profile: &Profile| {
        json!({
            "id": profile.id,
            "name": profile.name,
            "controller": profile.controller.name,
            "glass": format!("{}x{}", profile.width, profile.height),
            "width": profile.width,
            "height": profile.height,
            "interfaces": profile.interfaces,
            "supplies": profile.supplies.iter().map(|supply| supply.voltage).collect::<Vec<_>>(),
            "pins": profile.connector.names().collect::<Vec<_>>(),
        })
    };
    profiles.iter().map(entry).collect()
}

fn cases(suite: &Suite, profiles: &[Profile]) -> Vec<Value> {
    let cases =
        suite.cases.iter().filter(|case| profiles.iter().any(|profile| case.is_meant_for(profile)));
    let entry = |case: &lcdproof_spec::Case| {
        let clauses: Vec<&str> = case.clauses.iter().map(|clause| clause.id.as_str()).collect();
        json!({ "id": case.id, "title": case.title, "level": case.level, "needs": case.needs, "clauses": clauses, "file": case.file() })
    };
    cases.map(entry).collect()
}

fn controllers(profiles: &[Profile]) -> impl Iterator<Item = &'static Controller> {
    CONTROLLERS
        .into_iter()
        .filter(|&controller| profiles.iter().any(|profile| profile.controller == controller))
}

/// An entry is too long for a row of a table, so each gets a paragraph.
fn allowances(profiles: &[Profile], output: &mut Output) {
    output.text(format_args!("--allow {COMMON_PRACTICE} accepts the following."));
    let mut entries = Vec::new();
    for controller in controllers(profiles) {
        if controller.common_practice.is_empty() {
            output.text(format_args!("\n{}: nothing", controller.name));
        }
        for practice in controller.common_practice {
            let id = format!("{}.{}", controller.name, practice.rule);
            let floor =
                practice.floor.map(|floor| format!(", down to {floor}")).unwrap_or_default();
            output.text(format_args!("\n{id}{floor}\n  {}", practice.summary));
            output.text(format_args!("  Risk: {}\n  Evidence:", practice.risk));
            practice.evidence.iter().for_each(|source| output.text(format_args!("  - {source}")));
            entries.push(json!({
                "id": id,
                "set": COMMON_PRACTICE,
                "floor_ns": practice.floor.map(Nanoseconds),
                "summary": practice.summary,
                "risk": practice.risk,
                "evidence": practice.evidence,
            }));
        }
    }
    output.json(&json!({ "format": FORMAT, "allowances": entries }));
}

fn rules(profiles: &[Profile]) -> Vec<Value> {
    let entries = controllers(profiles).flat_map(|controller| {
        controller.rules.iter().map(|rule| {
            json!({ "id": controller.rule_id(rule), "severity": if rule.advisory { "warning" } else { "required" }, "summary": rule.summary })
        })
    });
    entries.collect()
}

fn faults(profiles: &[Profile]) -> Vec<Value> {
    let mut faults: Vec<(Fault, Vec<&str>)> = Vec::new();
    for profile in profiles {
        for fault in Fault::catalogue(profile) {
            match faults.iter_mut().find(|(known, _)| known.id == fault.id) {
                Some((_, modules)) => modules.push(&profile.id),
                None => faults.push((fault, vec![&profile.id])),
            }
        }
    }
    faults.sort_by_key(|(fault, _)| fault.class);
    let entry = |(fault, modules): (Fault, _)| json!({ "id": fault.id, "class": fault.class, "legal": fault.class == FaultClass::Legal, "summary": fault.summary, "modules": modules });
    faults.into_iter().map(entry).collect()
}
