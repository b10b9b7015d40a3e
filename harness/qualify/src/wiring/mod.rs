//! Finds a bad wire from what a unit answers, before it can fail fifty cases.
//!
//! A unit that answers as its datasheet demands is sound. Any other is held against a simulation
//! of each single fault. Real lines float and fight otherwise than the emulator's, so where no
//! simulation fits, only what needs no model of the chip is said, and it is said as a guess.

mod probe;
mod suspect;

use lcdproof_bus::{Line, Lines};
use lcdproof_chips::WireDefect;
use lcdproof_record::TargetKind;
use lcdproof_spec::Emulated;

use crate::{
    pattern::Pattern,
    tester::{Halt, Tester},
};
use probe::Probe;
use suspect::{Score, Suspect};

/// What the bus showed.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    Sound,
    /// The interface cannot read.
    Unseen,
    /// Wrong answers that no single wiring fault would give.
    Unexplained,
    Fault(String),
}

pub(crate) struct Wiring {
    pub(crate) finding: Finding,
    /// The faults that the bus could not have shown.
    hidden: Vec<Suspect>,
}

impl Wiring {
    pub(crate) fn examine(tester: &mut Tester) -> Result<Self, Halt> {
        let probe = if tester.can_read() { Probe::new(tester) } else { Probe::default() };
        let mut samples = Vec::new();
        for program in &probe.programs {
            samples.extend(tester.run(program.clone())?.samples);
        }
        let (hidden, suspects): (Vec<_>, Vec<_>) =
            Suspect::all(tester.rig, &probe).into_iter().partition(|it| it.is_hidden(&probe));
        let finding = match () {
            () if !tester.can_read() => Finding::Unseen,
            () if probe.is_sound(&samples) => Finding::Sound,
            () => {
                let suspects = suspects.into_iter().map(|it| it.on_all_units(tester.rig, &probe));
                let sound = Suspect::none(tester.rig, &probe).score(&probe, &samples, Lines::NONE);
                let (probe, samples) = (&probe, &samples);
                let evidence =
                    Evidence { tester, probe, suspects: suspects.collect(), samples, sound };
                evidence.sentence().map_or(Finding::Unexplained, Finding::Fault)
            }
        };
        Ok(Self { finding, hidden })
    }

    /// What the bus says nothing about, as sentences.
    pub(crate) fn blind_spots(&self, tester: &Tester) -> Vec<String> {
        if !tester.can_read() {
            return vec![
                "The serial bus cannot be read, so only the glass shows a bad wire.".into(),
                "DB0 to DB7 are not used on serial, and it works with CS (the RS pin) stuck high."
                    .into(),
            ];
        }
        let unused = Lines::DATA & !tester.rig.interface.data_lines();
        // The glass does not show a strap either, if nothing moves it.
        let fixed = tester.method.fixed_straps;
        let hidden =
            self.hidden.iter().filter(|suspect| !suspect.lines().intersects(unused | fixed));
        let hidden: Vec<&str> = hidden.map(|suspect| suspect.summary.as_str()).collect();
        let unused = (!unused.is_empty()).then(|| "DB0 to DB3 are not used on 4bit.".to_owned());
        let hidden = (!hidden.is_empty()).then(|| {
            format!(
                "The bus cannot show these, so they are left to the glass: {}.",
                hidden.join("; ")
            )
        });
        let bus = tester.rig.profile.bus(tester.rig.interface);
        let fixed = fixed.iter().map(|line| {
            format!("{} is tested only at the level that it rests at.", bus.line_name(line))
        });
        unused.into_iter().chain(fixed).chain(hidden).collect()
    }

    /// The hidden faults that would make just those patterns look wrong which did, as a sentence.
    pub(crate) fn explain_glass(
        &self,
        tester: &Tester,
        seen: &[(&Pattern, bool)],
    ) -> Option<String> {
        let fits = |suspect: &&Suspect| {
            let mut unit = Emulated::new(tester.rig, &suspect.part);
            // The patterns that were wrong come first, since they rule out the most.
            [false, true].into_iter().all(|wanted| {
                seen.iter().filter(|&&(_, is_right)| is_right == wanted).all(|(pattern, _)| {
                    pattern.is_shown_by(&unit.play_untraced(&pattern.program)) == Some(wanted)
                })
            })
        };
        let fitting: Vec<&Suspect> = self.hidden.iter().filter(fits).collect();
        let names = if tester.can_read() { "" } else { " Here RS is CS, RW is SID and E is SCLK." };
        let causes = one_of(&fitting, CONTROLLER);
        (!fitting.is_empty()).then(|| format!("The glass is wrong. {causes}{names}"))
    }
}

/// More data lines than this seem bad only where the unit gives the same few bytes over and over.
const FEW_MARKS: usize = 4;
const CONTROLLER: &str = "the controller is faulty";

fn one_of(suspects: &[&Suspect], otherwise: &str) -> String {
    let summaries = suspects.iter().map(|suspect| within_a_sentence(&suspect.summary));
    format!("One of these: {}; or {otherwise}.", summaries.collect::<Vec<_>>().join("; "))
}

/// `text` with its first word in lower case, unless that is a line's name.
fn within_a_sentence(text: &str) -> String {
    let (first, rest) = text.split_at(text.find(' ').unwrap_or(text.len()));
    let is_name = !first.contains(char::is_lowercase);
    if is_name { text.to_owned() } else { first.to_lowercase() + rest }
}

/// Wrong answers, and all that could have caused them.
struct Evidence<'a, 't> {
    tester: &'a Tester<'t>,
    probe: &'a Probe,
    suspects: Vec<Suspect>,
    samples: &'a [u8],
    /// How well sound wiring predicts them.
    sound: Score,
}

impl Evidence<'_, '_> {
    fn sentence(&self) -> Option<String> {
        let mut blamed = self.fitting();
        let silent = self.silent_chips(self.samples);
        if !silent.is_empty() {
            return Some(self.no_answer(&silent, blamed));
        }
        // A fault that predicts little fits any junk, also that from several bad or noisy lines.
        let marked = self.those(|it| self.marks(it) == Some(true)).len();
        let is_weak = |it: &&Suspect| {
            self.marks(it).is_none()
                && ((1..=FEW_MARKS).contains(&marked) || self.score(it).is_no_better_than_luck())
        };
        let guesses = if blamed.iter().all(is_weak) { self.guesses() } else { Vec::new() };
        if !guesses.is_empty() {
            let opening =
                if blamed.is_empty() { "No single fault fits every answer. " } else { "" };
            blamed.extend(guesses);
            let otherwise = "more than one wire is bad, or the controller is faulty";
            return Some(format!("{opening}{}", one_of(&blamed, otherwise)));
        }
        match blamed[..] {
            [] => None,
            [only] if self.marks(only) == Some(true) => Some(plainly(self.tester, only)),
            [only] => Some(format!("{}, or {CONTROLLER}.", only.summary)),
            _ => Some(one_of(&blamed, CONTROLLER)),
        }
    }

    fn those(&self, test: impl Fn(&Suspect) -> bool) -> Vec<&Suspect> {
        self.suspects.iter().filter(|suspect| test(suspect)).collect()
    }

    fn marks(&self, suspect: &Suspect) -> Option<bool> {
        suspect.marks(self.tester.rig, self.probe, self.samples)
    }

    fn score(&self, suspect: &Suspect) -> Score {
        suspect.score(self.probe, self.samples, Lines::NONE)
    }

    fn silent_chips(&self, samples: &[u8]) -> Vec<usize> {
        self.tester.chips().filter(|&chip| self.probe.is_silent(chip, samples)).collect()
    }

    /// The faults whose simulations gave these answers, less those that another explains far better.
    fn fitting(&self) -> Vec<&Suspect> {
        let mut fitting =
            self.those(|it| self.marks(it) != Some(false) && self.score(it).fits(self.sound));
        let is_alive = self.probe.shows_life(self.samples);
        let is_marked = |suspect: &Suspect| self.marks(suspect) == Some(true);
        // Without the mark of a data line or the walk's bytes, a good score may be luck with junk.
        let rivals = fitting.iter().filter(|it| is_alive || is_marked(it)).map(|it| self.score(it));
        let controller =
            (is_alive && self.probe.is_always_ready(self.samples)).then_some(self.sound);
        let rivals: Vec<Score> = rivals.chain(controller).collect();
        fitting.retain(|it| {
            is_marked(it) || !rivals.iter().any(|&rival| self.score(it).is_outdone_by(rival))
        });
        fitting
    }

    /// The data lines that bear a mark. One that is cut off may rest at either level, or read as anything.
    fn guesses(&self) -> Vec<&Suspect> {
        let marked = self.those(|it| self.marks(it) == Some(true));
        let stuck: Lines = marked.into_iter().filter_map(stuck_line).collect();
        self.those(|it| match (it.defect(), self.marks(it)) {
            (Some(WireDefect::Open(line)), Some(false)) => {
                let (score, sound) = (it.score(self.probe, self.samples, line.only()), self.sound);
                stuck.contains(line)
                    || score.fits(sound) && sound.is_far_off() && !score.is_outdone_by(sound)
            }
            (_, marks) => marks == Some(true),
        })
    }

    fn no_answer(&self, silent: &[usize], fitting: Vec<&Suspect>) -> String {
        let is_alike =
            |it: &Suspect| it.answers.iter().any(|answer| self.silent_chips(answer) == silent);
        let blamed = if fitting.is_empty() { self.those(is_alike) } else { fitting };
        let (who, otherwise) = match self.tester.enable_name(silent[0]) {
            Some(name) if silent.len() == 1 => (name, CONTROLLER),
            _ => ("the module".into(), "it has no power, or is not plugged in"),
        };
        let causes = if blamed.is_empty() { String::new() } else { one_of(&blamed, otherwise) };
        format!("No answer from {who}. {causes}").trim_end().to_owned()
    }
}

fn stuck_line(suspect: &Suspect) -> Option<Line> {
    if let Some(WireDefect::Stuck { line, .. }) = suspect.defect() { Some(line) } else { None }
}

fn plainly(tester: &Tester, suspect: &Suspect) -> String {
    let may_float = tester.abilities.kind == TargetKind::Real && stuck_line(suspect).is_some();
    let caveat = if may_float { ", or is not connected and rests there" } else { "" };
    format!("{}{caveat}.", suspect.summary)
}
