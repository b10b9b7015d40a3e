//! From the command line to a trace that has been through the checker.

mod detection;
mod live;
mod source;
mod wired;

use lcdproof_bus::Voltage;
use lcdproof_check::{Checked, Checker, Decoded, NoTransfers, Options};
use lcdproof_chips::{Profile, Start};
use lcdproof_diagnose::Diagnosis;

pub(crate) use detection::possible_modules;
pub(crate) use live::bench_error;
pub(crate) use source::SourceArgs;
pub(crate) use wired::{Opening, Wired, WiredArgs};

use crate::{exit::Error, pictures::Recorder};

#[derive(clap::Args)]
pub(crate) struct TraceArgs {
    /// The supply voltage whose limits apply [default: the module's first]
    #[arg(long, value_name = "VOLTS")]
    supply: Option<Voltage>,
    /// The module had just been powered when the trace began
    #[arg(long)]
    from_power_on: bool,
    #[command(flatten)]
    pub(crate) wired: WiredArgs,
}

/// What a command wants of the reading, besides the bytes.
#[derive(Default)]
pub(crate) struct Reading<'a> {
    /// The command prints to the terminal as it reads, where a progress bar would be in the way.
    pub(crate) fills_terminal: bool,
    /// Takes pictures of the glass as the trace is played.
    pub(crate) recorder: Option<&'a mut Recorder>,
}

/// A trace that has been read to its end.
pub(crate) struct Read {
    pub(crate) checked: Checked,
    pub(crate) diagnosis: Diagnosis,
    /// What the file's reader and the wiring had to assume.
    pub(crate) notes: Vec<String>,
    /// Why the trace proves nothing, if it has no transfer in it.
    pub(crate) no_transfers: Option<Error>,
}

impl TraceArgs {
    /// Opens the capture, and finds the module and the wiring where they are not given.
    pub(crate) fn open(&self, opening: Opening) -> Result<Wired, Error> {
        if let Some(profile) = opening.profile {
            lcdproof_modules::supply(profile, self.supply)?;
        }
        self.wired.open(opening)
    }

    /// Plays the trace through the checker, which tells `sink` of each byte.
    pub(crate) fn read(
        &self,
        wired: Wired,
        mut reading: Reading,
        sink: &mut dyn FnMut(Decoded),
    ) -> Result<Read, Error> {
        let (profile, wiring) = (wired.profile.clone(), &wired.wiring);
        let supply = lcdproof_modules::supply(&profile, self.supply)?;
        let options = Options {
            sample_rate: wired.capture().sample_rate(),
            start: if self.from_power_on { Start::PowerOn } else { Start::Unknown },
            ..Options::capture(wiring.interface(), wiring.probed() | wiring.tied())
        };
        let mut diagnosis = Diagnosis::new(&profile, supply, &options);
        let mut checker = Checker::new(&profile, supply, options);
        let (end, notes) = wired.play(!reading.fills_terminal, &mut |changes| {
            diagnosis.feed(changes);
            match &mut reading.recorder {
                Some(recorder) => recorder.decode(&mut checker, changes, sink),
                None => checker.decode(changes, sink),
            }
        })?;
        let checked = checker.finish_decoding(end, sink);
        let no_transfers = checked
            .require_transfers()
            .err()
            .map(|cause| self.no_transfers(&profile, &cause, &notes));
        Ok(Read { checked, diagnosis, notes, no_transfers })
    }

    /// The notes come along, since a wrong threshold or unit shows only in them.
    fn no_transfers(&self, profile: &Profile, cause: &NoTransfers, notes: &[String]) -> Error {
        let mut lines = vec![cause.to_string()];
        lines.extend(notes.iter().map(|note| format!("note: {note}")));
        if matches!(cause, NoTransfers::NoStrobe { .. } | NoTransfers::HalfByte) {
            let options = self.wired.other_map(profile);
            lines.extend(
                options.map(|options| format!("The traffic would make sense with:\n  {options}")),
            );
        }
        self.wired.refusal(lines.join("\n"))
    }
}
