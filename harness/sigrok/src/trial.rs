//! Finds out by trial how an analyzer hands over its samples, and so how it must be armed.

use std::{path::Path, time::Instant};

use lcdproof_bus::Time;

use crate::{Analyzer, AnalyzerError, Length};

/// How much of a triggered capture lies before its trigger, unless the user has said.
const PRE_TRIGGER_PERCENT: u32 = 1;
const CAPTURE_RATIO: &str = "captureratio";

/// How an analyzer hands over its samples.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    /// As it takes them. The first ones show that it is sampling, and it can record for any time.
    Streamed,
    /// Once it has filled its own memory. Only a trigger can start its capture at the right moment.
    Buffered,
}

impl Analyzer {
    /// Makes one or two short captures into the file `scratch`. For a buffered analyzer it also
    /// learns what [`Analyzer::arm`] needs in order to wait for a trigger to be ready.
    pub fn try_out(&mut self, scratch: &Path) -> Result<Delivery, AnalyzerError> {
        // A device with both modes tells which one it is in.
        let is_set_to_buffer = self.option("continuous").is_ok_and(|value| value == "false");
        if !is_set_to_buffer
            && self.arm(Length::UntilStopped, scratch).and_then(|it| it.finish()).is_ok()
        {
            return Ok(Delivery::Streamed);
        }

        let started = Instant::now();
        let recording = self.arm(Length::For(Time::ms(1)), scratch)?;
        self.start_up = Some(started.elapsed());
        recording.finish()?;

        // Samples from before the trigger show the levels that its edge started from.
        if let Ok(percent) = self.option(CAPTURE_RATIO) {
            if self.settings.config.iter().any(|option| option.contains(CAPTURE_RATIO)) {
                self.pre_trigger_percent = percent.parse().unwrap_or(PRE_TRIGGER_PERCENT);
            } else {
                self.pre_trigger_percent = PRE_TRIGGER_PERCENT;
                self.settings.config.push(format!("{CAPTURE_RATIO}={PRE_TRIGGER_PERCENT}"));
            }
        }
        Ok(Delivery::Buffered)
    }
}
