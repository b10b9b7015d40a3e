//! From the command line to a trace that has been through the checker.

mod live;
mod source;

use std::path::Path;

use lcdproof_bus::{Change, Interface, Time, Voltage};
use lcdproof_check::{Checked, Checker, Decoded, NoTransfers, Options};
use lcdproof_chips::{Profile, Start};
use lcdproof_trace::{Capture, Channel, Suggestion, Wiring, WiringError, WiringRequest};

pub(crate) use live::bench_error;
pub(crate) use source::SourceArgs;

use crate::{exit::Error, files::Guard, pictures::Recorder};
use source::Input;

/// A capture, and how its channels are wired to a module.
#[derive(clap::Args)]
pub(crate) struct WiredArgs {
    /// A built-in module's id, or a profile
    #[arg(long, value_name = "ID|FILE")]
    pub(crate) module: String,
    /// 8bit, 4bit or serial [default: from the channels present]
    #[arg(long)]
    interface: Option<Interface>,
    /// Which channel each line is on, such as E=D3,RS=D4
    #[arg(long, value_name = "LINE=CHANNEL", value_delimiter = ',')]
    map: Vec<String>,
    /// Lines that are wired to a rail, such as RW=0
    #[arg(long, value_name = "LINE=0|1", value_delimiter = ',')]
    tie: Vec<String>,
    /// Remove every pulse that is shorter than this, such as 50ns [default: off]
    #[arg(long, value_name = "TIME")]
    glitch_filter: Option<Time>,
    #[command(flatten)]
    source: SourceArgs,
}

/// A capture whose channels have their lines, ready to be played.
pub(crate) struct Wired {
    input: Input,
    pub(crate) wiring: Wiring,
    glitch_filter: Option<Time>,
}

impl WiredArgs {
    pub(crate) fn guard(&self, out: Option<&Path>) -> Guard {
        self.source.guard(out)
    }

    fn request<'a>(&'a self, profile: &'a Profile) -> WiringRequest<'a> {
        WiringRequest {
            bus: profile.controller.parallel_bus,
            interfaces: &profile.interfaces,
            lines: profile.lines(),
            interface: self.interface,
            map: &self.map,
            tie: &self.tie,
        }
    }

    fn refusal(&self, cause: &dyn std::error::Error, suggestion: Option<Suggestion>) -> Error {
        let hint = suggestion.map(|Suggestion { interface, map }| {
            let order =
                if interface == Interface::Serial { "" } else { ", if the data bits are in order" };
            format!(
                "\nThe channels behave like the {interface} bus. Try this{order}:\n  --map {map}"
            )
        });
        Error::input(format!("{}: {cause}{}", self.source.name(), hint.unwrap_or_default()))
    }

    /// A live capture is kept in the folder `out`, unless the user names its file.
    pub(crate) fn open(&self, profile: &Profile, out: Option<&Path>) -> Result<Wired, Error> {
        let request = self.request(profile);
        // Only a capture can suggest the missing lines. Any other mistake is not worth taking one.
        let vet = |channels: &[Channel]| match Wiring::resolve(channels, &request) {
            Ok(_) | Err(WiringError::Missing { .. }) => Ok(()),
            Err(error) => Err(self.refusal(&error, None)),
        };
        let input = self.source.open(self.glitch_filter, out, &vet)?;
        input.capture.require_times()?;
        match Wiring::resolve(input.capture.channels(), &request) {
            Ok(wiring) => Ok(Wired { input, wiring, glitch_filter: self.glitch_filter }),
            Err(error @ WiringError::Missing { .. }) => {
                let (suggestion, _) = input.read(true, |capture| Ok(capture.suggest(&request)))?;
                Err(self.refusal(&error, suggestion))
            }
            Err(error) => Err(self.refusal(&error, None)),
        }
    }
}

impl Wired {
    pub(crate) fn capture(&self) -> &Capture {
        &self.input.capture
    }

    /// Plays the lines into `sink`. Gives the time at which they end, and the notes for the user.
    pub(crate) fn play(
        self,
        show_progress: bool,
        sink: &mut dyn FnMut(&[Change]),
    ) -> Result<(Time, Vec<String>), Error> {
        let (summary, mut notes) =
            self.input.read(show_progress, |capture| capture.stream(&self.wiring, sink))?;
        notes.extend_from_slice(self.wiring.notes());
        notes.extend(self.glitch_filter.map(|width| {
            let pulses = lcdproof_record::counted(summary.glitches as usize, "pulse");
            format!("The glitch filter removed {pulses} shorter than {width}.")
        }));
        Ok((summary.end, notes))
    }
}

#[derive(clap::Args)]
pub(crate) struct TraceArgs {
    /// The supply voltage whose limits apply [default: the module's first]
    #[arg(long, value_name = "VOLTS")]
    supply: Option<Voltage>,
    /// The module had just been powered when the trace began
    #[arg(long)]
    from_power_on: bool,
    #[command(flatten)]
    wired: WiredArgs,
}

/// What a command wants of the reading, besides the bytes.
#[derive(Default)]
pub(crate) struct Reading<'a> {
    /// The folder for results, which also takes a live capture.
    pub(crate) out: Option<&'a Path>,
    /// The command prints to the terminal as it reads, where a progress bar would be in the way.
    pub(crate) fills_terminal: bool,
    /// Takes pictures of the glass as the trace is played.
    pub(crate) recorder: Option<&'a mut Recorder>,
}

/// A trace that has been read to its end.
pub(crate) struct Read {
    pub(crate) checked: Checked,
    /// What the file's reader and the wiring had to assume.
    pub(crate) notes: Vec<String>,
}

impl TraceArgs {
    pub(crate) fn name(&self) -> String {
        self.wired.source.name()
    }

    pub(crate) fn guard(&self, out: Option<&Path>) -> Guard {
        self.wired.guard(out)
    }

    pub(crate) fn module(&self) -> &str {
        &self.wired.module
    }

    /// Plays the trace through the checker, which tells `sink` of each byte.
    pub(crate) fn read(
        &self,
        profile: &Profile,
        mut reading: Reading,
        sink: &mut dyn FnMut(Decoded),
    ) -> Result<Read, Error> {
        let supply = lcdproof_modules::supply(profile, self.supply)?;
        let wired = self.wired.open(profile, reading.out)?;
        let wiring = &wired.wiring;
        let options = Options {
            sample_rate: wired.capture().sample_rate(),
            start: if self.from_power_on { Start::PowerOn } else { Start::Unknown },
            ..Options::capture(wiring.interface(), wiring.probed() | wiring.tied())
        };
        let mut checker = Checker::new(profile, supply, options);
        let (end, notes) =
            wired.play(!reading.fills_terminal, &mut |changes| match &mut reading.recorder {
                Some(recorder) => recorder.decode(&mut checker, changes, sink),
                None => checker.decode(changes, sink),
            })?;
        let checked = checker.finish_decoding(end, sink);
        checked.require_transfers().map_err(|cause| {
            let is_miswired = matches!(cause, NoTransfers::NoStrobe { .. } | NoTransfers::HalfByte);
            let again = is_miswired.then(|| self.wired.source.reopen()).flatten();
            self.wired.refusal(
                &cause,
                again.and_then(|capture| capture.suggest(&self.wired.request(profile))),
            )
        })?;
        Ok(Read { checked, notes })
    }
}
