//! A set of spec files, read and checked.

use std::{
    collections::{HashMap, HashSet},
    path::{Path as FilePath, PathBuf},
    sync::{Arc, LazyLock},
};

use lcdproof_bus::{Interface, Voltage};
use lcdproof_chips::{CONTROLLERS, Controller, Profile, rule::Rule};
use lcdproof_record::{CitedClause, Need};
use lcdproof_yaml::{Document, Path, Problem, Problems, Source, unknown};

use crate::{
    Clause, Level,
    budget::{Budget, Cost},
    format::{CaseFile, GlassSize, Hardware, Nibble, SpecFile, Step},
    validate::Validator,
};

/// One case, ready to be compiled for a module.
#[derive(Debug, Clone)]
pub struct Case {
    pub id: String,
    pub title: Option<String>,
    pub controller: &'static Controller,
    pub level: Level,
    /// A clause that no file defines has only its id.
    pub clauses: Vec<CitedClause>,
    pub needs: Vec<Need>,
    pub(crate) modules: Option<Vec<String>>,
    pub(crate) hardware: Hardware,
    pub(crate) interfaces: Option<Vec<Interface>>,
    pub(crate) supply: Option<Voltage>,
    pub(crate) glass: GlassSize,
    pub(crate) ram: usize,
    pub(crate) columns: Option<usize>,
    pub(crate) breaks: Vec<&'static Rule>,
    pub(crate) steps: Vec<Step>,
    pub(crate) source: Arc<Source>,
    pub(crate) path: Path,
}

impl Case {
    pub fn file(&self) -> &str {
        self.source.name()
    }

    /// The whole of the file that it is in.
    pub fn file_text(&self) -> &str {
        self.source.text()
    }

    /// A case with no steps, for a program that no spec gave.
    pub(crate) fn stand_in(id: &str, controller: &'static Controller) -> Self {
        Self {
            id: id.to_owned(),
            title: None,
            controller,
            level: Level::Observed,
            clauses: Vec::new(),
            needs: Vec::new(),
            modules: None,
            hardware: Hardware::default(),
            interfaces: None,
            supply: None,
            glass: GlassSize::default(),
            ram: 0,
            columns: None,
            breaks: Vec::new(),
            steps: Vec::new(),
            source: Arc::new(Source::new(id, "")),
            path: Path::root(),
        }
    }

    pub fn is_meant_for(&self, profile: &Profile) -> bool {
        let is_listed =
            |ids: &Vec<String>| ids.iter().any(|id| id.trim().eq_ignore_ascii_case(&profile.id));
        profile.controller == self.controller
            && self.modules.as_ref().is_none_or(is_listed)
            && self.hardware.matches(profile)
    }

    /// Whether it is meant only for modules with some hardware, or with limits for some supply.
    pub fn selects_by_hardware(&self) -> bool {
        self.hardware != Hardware::default() || self.supply.is_some()
    }

    /// The ids of the only modules that it is for. Empty if it names none.
    pub fn modules(&self) -> &[String] {
        self.modules.as_deref().unwrap_or_default()
    }
}

#[derive(Debug, Clone, Default)]
pub struct Suite {
    pub cases: Vec<Case>,
    pub clauses: Vec<Clause>,
}

impl Suite {
    /// The conformance suite that is built in.
    pub fn built_in() -> &'static Self {
        static SUITE: LazyLock<Suite> = LazyLock::new(|| {
            let sources = lcdproof_suite::files()
                .into_iter()
                .map(|(name, bytes)| Source::decode(name, bytes));
            Suite::gather(sources)
                .unwrap_or_else(|problems| panic!("the built-in suite is wrong:\n{problems}"))
        });
        &SUITE
    }

    /// Reads files, and the YAML files anywhere in folders. Their cases may cite built-in clauses.
    pub fn read(paths: &[PathBuf]) -> Result<Self, Problems> {
        let (mut budget, mut seen) = (Budget::default(), HashSet::new());
        let files = paths.iter().flat_map(|path| spec_files(path, &mut budget));
        let files =
            files.filter(|file| file.as_ref().map_or(true, |file| seen.insert(file.clone())));
        Self::of_a_user(files.map(|file| Source::read(&file?)))
    }

    /// Reads one spec from its text.
    pub fn parse(source: Source) -> Result<Self, Problems> {
        Self::of_a_user([Ok(source)])
    }

    fn of_a_user(
        sources: impl IntoIterator<Item = Result<Source, Problem>>,
    ) -> Result<Self, Problems> {
        let mut suite = Self::gather(sources)?;
        if suite
            .cases
            .iter()
            .flat_map(|case| &case.clauses)
            .any(|clause| clause.statement.is_empty())
        {
            cite(&mut suite.cases, &Self::built_in().clauses);
        }
        Ok(suite)
    }

    fn gather(
        sources: impl IntoIterator<Item = Result<Source, Problem>>,
    ) -> Result<Self, Problems> {
        let (mut loader, mut problems) = (Loader::default(), Vec::new());
        for source in sources {
            let file = source.as_ref().map_or_else(|it| it.file.clone(), |it| it.name().to_owned());
            if let Err(Problems(more)) =
                source.map_err(Problems::from).and_then(|source| loader.add(&Arc::new(source)))
            {
                loader.budget.spend(Cost::Problems, more.len());
                problems.extend(more);
            }
            if let Some(complaint) = loader.budget.complaint() {
                problems.push(Problem::in_file(file, complaint));
                break;
            }
        }
        if !problems.is_empty() {
            return Err(Problems(problems));
        }
        let Loader { mut suite, mut budget, .. } = loader;
        charge_labels(&suite, &mut budget)?;
        cite(&mut suite.cases, &suite.clauses);
        Ok(suite)
    }
}

/// Each result has its own copy of its case's title and clauses.
fn charge_labels(suite: &Suite, budget: &mut Budget) -> Result<(), Problem> {
    const BUILT_IN_CLAUSE: usize = 200;
    let lengths = suite.clauses.iter().map(|it| (&it.id, it.statement.len() + it.source.len()));
    let lengths: HashMap<_, _> = lengths.collect();
    for case in &suite.cases {
        budget.spend(Cost::Labels, case.id.len() + case.title.as_ref().map_or(0, String::len));
        for CitedClause { id, .. } in &case.clauses {
            let length = lengths.get(id).map_or(BUILT_IN_CLAUSE, |&it| it.max(BUILT_IN_CLAUSE));
            budget.spend(Cost::Labels, id.len() + length);
        }
        if let Some(complaint) = budget.complaint() {
            return Err(Problem::in_file(case.file(), complaint));
        }
    }
    Ok(())
}

fn cite(cases: &mut [Case], clauses: &[Clause]) {
    let by_id: HashMap<&str, &Clause> =
        clauses.iter().map(|clause| (clause.id.as_str(), clause)).collect();
    for cited in cases
        .iter_mut()
        .flat_map(|case| &mut case.clauses)
        .filter(|cited| cited.statement.is_empty())
    {
        if let Some(clause) = by_id.get(cited.id.as_str()) {
            (cited.statement, cited.source) = (clause.statement.clone(), clause.source.clone());
        }
    }
}

fn spec_files(path: &FilePath, budget: &mut Budget) -> Vec<Result<PathBuf, Problem>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let is_yaml = |file: &FilePath| {
        file.extension().is_some_and(|extension| {
            ["yaml", "yml"].iter().any(|yaml| extension.eq_ignore_ascii_case(yaml))
        })
    };
    // Editors and macOS leave hidden files beside the real ones.
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = walkdir::WalkDir::new(path)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_shown)
        .take_while(|_| budget.spend(Cost::Entries, 1));
    let files = entries.map(|entry| {
        entry
            .map(walkdir::DirEntry::into_path)
            .map_err(|error| Problem::in_file(path.display(), error))
    });
    let files: Vec<_> = files
        .filter(|file| file.as_ref().map_or(true, |file| is_yaml(file) && !file.is_dir()))
        .collect();
    if let Some(complaint) = budget.complaint() {
        vec![Err(Problem::in_file(path.display(), complaint))]
    } else if files.is_empty() {
        vec![Err(Problem::in_file(path.display(), "the folder has no .yaml file"))]
    } else {
        files
    }
}

#[derive(Default)]
struct Loader {
    suite: Suite,
    budget: Budget,
    /// The file that each case's and clause's id was first seen in.
    ids: HashMap<(&'static str, String), String>,
}

impl Loader {
    fn add(&mut self, source: &Arc<Source>) -> Result<(), Problems> {
        let parsed = Document::parse(source);
        // How far a file that cannot be parsed had expanded is not known.
        let weight = parsed.as_ref().map_or(source.text().len() * 16, Document::weight);
        let is_affordable = self.budget.spend(Cost::Weight, weight);
        let mut document = parsed?;
        if !is_affordable {
            return Ok(());
        }
        let Some(file) = document.read::<SpecFile>() else { return document.finish(None) };
        let Some(controller) = Controller::named(&file.controller) else {
            let message = unknown(
                "controller",
                &file.controller,
                CONTROLLERS.map(|controller| controller.name),
            );
            document.report(&Path::root().key("controller"), message);
            return document.finish(None);
        };
        if file.cases.is_empty() && file.clauses.is_empty() && document.is_sound() {
            document.report(&Path::root(), "the file has no cases and no clauses");
        }
        for (index, clause) in file.clauses.into_iter().enumerate() {
            let path = Path::root().key("clauses").index(index);
            self.claim("clause", &clause.id, source, &path, &mut document);
            if clause.untestable.as_ref().is_some_and(|reason| reason.trim().is_empty()) {
                document.report(&path.key("untestable"), "give the reason");
            }
            self.suite.clauses.push(clause);
        }
        for (index, case) in file.cases.into_iter().enumerate() {
            if !self.budget.spend(Cost::Cases, 1) {
                break;
            }
            let path = Path::root().key("cases").index(index);
            self.claim("case", &case.id, source, &path, &mut document);
            let case = build_case(case, controller, source, path, &mut self.budget, &mut document);
            self.suite.cases.push(case);
        }
        document.finish(Some(()))
    }

    fn claim(
        &mut self,
        kind: &'static str,
        id: &str,
        source: &Source,
        path: &Path,
        document: &mut Document,
    ) {
        if id.trim().is_empty() {
            document.report(&path.key("id"), "the id is empty");
        } else if let Some(first) = self.ids.insert((kind, id.to_owned()), source.name().to_owned())
        {
            document.report(&path.key("id"), format!("{first} already has a {kind} `{id}`"));
        }
    }
}

fn build_case(
    mut case: CaseFile,
    controller: &'static Controller,
    source: &Arc<Source>,
    path: Path,
    budget: &mut Budget,
    document: &mut Document,
) -> Case {
    let folder = FilePath::new(source.name()).parent().unwrap_or(FilePath::new(""));
    Validator::check(document, controller, folder, budget, &mut case.steps, &path);
    for (index, interface) in case.interfaces.iter().flatten().enumerate() {
        if !controller.interfaces.contains(interface) {
            document.report(
                &path.key("interfaces").index(index),
                format!("the {} has no {interface} interface", controller.name),
            );
        }
    }
    for (key, is_empty) in
        [("interfaces", case.interfaces == Some(vec![])), ("modules", case.modules == Some(vec![]))]
    {
        if is_empty && !document.has_removed_from(&path.key(key)) {
            document.report(&path.key(key), "with an empty list the case would never run");
        }
    }
    for (index, name) in case.hardware.pins.iter().enumerate() {
        if controller.parallel_bus.line_named(name).is_none() {
            let at = path.key("hardware").key("pins").index(index);
            document.report(&at, format!("the {} has no pin called {name}", controller.name));
        }
    }
    let mut breaks = Vec::new();
    for (index, name) in case.breaks.iter().enumerate() {
        match controller.rule(name) {
            Some(rule) => breaks.push(rule),
            None => document.report(
                &path.key("breaks").index(index),
                unknown("rule", name, controller.rules.iter().map(|rule| rule.name)),
            ),
        }
    }
    Case {
        id: case.id,
        title: case.title,
        controller,
        level: case.level,
        clauses: case
            .clauses
            .into_iter()
            .map(|id| CitedClause { id, statement: String::new(), source: String::new() })
            .collect(),
        needs: [Need::Read, Need::Glass]
            .into_iter()
            .filter(|&need| needs(&case.steps, need))
            .collect(),
        modules: case.modules,
        hardware: case.hardware,
        interfaces: case.interfaces,
        supply: case.supply,
        glass: case.glass,
        columns: case.columns.map(|columns| columns.0.into()),
        ram: case.ram.unwrap_or_default().0 as usize,
        breaks,
        steps: case.steps,
        source: source.clone(),
        path,
    }
}

fn needs(steps: &[Step], need: Need) -> bool {
    steps.iter().any(|step| match step {
        Step::Read(_)
        | Step::Status(_)
        | Step::Sample(_)
        | Step::Nibble(Nibble::Read(_) | Nibble::Status(_)) => need == Need::Read,
        Step::Text(_) | Step::Frame(_) => need == Need::Glass,
        _ => step.body().is_some_and(|(_, body)| needs(body, need)),
    })
}
