//! The pictures of `lcdproof check`: the glass at a given time, and the frames of the whole trace.

mod animation;
mod terminal;

use std::path::PathBuf;

use lcdproof_bus::{Change, Time, UnitError};
use lcdproof_check::{Checked, Checker, Decoded, Draw};
use lcdproof_chips::Allowances;
use lcdproof_files::Batch;
use lcdproof_glass::Rom;
use lcdproof_record::{CheckRecord, Nanoseconds, Pictures};

use crate::{exit::Error, output::Output};
use animation::Animation;

#[derive(clap::Args)]
pub(crate) struct PictureArgs {
    /// Show, write and compare the glass as it was at this time of the trace, such as 1.25s [default: the end]
    #[arg(long, value_name = "TIME", value_parser = trace_time, allow_hyphen_values = true)]
    frame_at: Option<Time>,
    /// Write all the frames as an animated .gif, with their real timing
    #[arg(long, value_name = "FILE", group = "drawn")]
    pub(crate) animation: Option<PathBuf>,
    /// Do not draw the glass in the terminal
    #[arg(long)]
    no_picture: bool,
}

/// A time on a trace's own clock, which is negative before the trigger.
fn trace_time(text: &str) -> Result<Time, UnitError> {
    match text.trim_start().strip_prefix('-') {
        Some(size) => Ok(Time::ZERO - size.parse()?),
        None => text.parse(),
    }
}

impl PictureArgs {
    /// `for_reports` asks for the frames also where there is no animation.
    pub(crate) fn recorder(
        &self,
        for_reports: bool,
        rom: &Rom,
        allowances: &Allowances,
    ) -> Result<Recorder, Error> {
        let animation = self.animation.as_deref().map(Animation::create).transpose()?;
        let draw = if animation.is_some() { Draw::All } else { Draw::Samples };
        Ok(Recorder {
            draw: (for_reports || animation.is_some()).then_some(draw),
            rom: rom.clone(),
            allowances: allowances.clone(),
            animation,
            start: None,
            frame_at: self.frame_at,
            moment: None,
        })
    }

    /// Prints the glass, its text, and where among the frames the violations fell.
    pub(crate) fn show(&self, record: &CheckRecord, output: &mut Output) {
        if !self.no_picture {
            terminal::show_glass(record, output);
        }
        terminal::show_text(record, output);
        terminal::show_frames(record, output);
    }
}

/// Takes the pictures that were asked for, while the trace is played.
pub(crate) struct Recorder {
    draw: Option<Draw>,
    rom: Rom,
    allowances: Allowances,
    animation: Option<Animation>,
    /// When the trace began.
    start: Option<Time>,
    frame_at: Option<Time>,
    /// The trace up to `frame_at`, once it has gone past that time.
    moment: Option<Checked>,
}

impl Recorder {
    /// Gives `changes` to the checker, as [`Checker::decode`] does.
    pub(crate) fn decode(
        &mut self,
        checker: &mut Checker,
        mut changes: &[Change],
        sink: &mut dyn FnMut(Decoded),
    ) {
        if let (None, Some(first)) = (self.start, changes.first()) {
            self.start = Some(first.at);
            if let Some(draw) = self.draw {
                checker.follow_frames(draw, &self.rom, &self.allowances);
            }
        }
        if let (None, Some(time)) = (&self.moment, self.frame_at)
            && changes.last().is_some_and(|last| last.at > time)
        {
            let (before, after) = changes.split_at(changes.partition_point(|it| it.at <= time));
            checker.decode(before, sink);
            self.moment = Some(checker.clone().finish(time));
            changes = after;
        }
        let Some(animation) = &mut self.animation else { return checker.decode(changes, sink) };
        // Small pieces keep few frames waiting, however many changes come at once.
        for piece in changes.chunks(1024) {
            checker.decode(piece, sink);
            checker.take_frames().iter().for_each(|frame| animation.add(frame));
        }
    }

    /// The part of the trace whose glass is to be shown: up to `--frame-at`, or `whole`.
    pub(crate) fn shown<'a>(&'a self, whole: &'a Checked) -> Result<&'a Checked, Error> {
        let (start, end) = (self.start.unwrap_or_default(), whole.end());
        match self.frame_at {
            Some(time) if time < start || time > end => Err(Error::input(format!(
                "--frame-at {time} is outside the trace, which runs from {start} to {end}"
            ))),
            _ => Ok(self.moment.as_ref().unwrap_or(whole)),
        }
    }

    /// What the record says about the pictures.
    pub(crate) fn pictures(&self, whole: &Checked) -> Result<Pictures, Error> {
        Ok(Pictures {
            frame_at_ns: self.frame_at.map(Nanoseconds),
            unwritten: self.shown(whole)?.unwritten().mask(),
            frames: whole.frames(),
        })
    }

    /// Ends the animation, if there is one, and adds its file to `results`.
    pub(crate) fn add_animation(self, results: &mut Batch, whole: &Checked) -> Result<(), Error> {
        let Some(mut animation) = self.animation else { return Ok(()) };
        whole.last_frames().iter().for_each(|frame| animation.add(frame));
        Ok(animation.finish(whole.end(), results)?)
    }
}
