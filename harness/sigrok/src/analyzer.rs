//! Finds an analyzer and sets it up.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use lcdproof_bus::{SampleRate, Time};
use lcdproof_trace::{Capture, Channel, OpenOptions};

use crate::{AnalyzerError, PROGRAM, Recording, process::ask};

/// Which analyzer to use, and how.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Settings {
    pub program: PathBuf,
    /// As for sigrok-cli's `--driver`: `fx2lafw`, or `fx2lafw:conn=1.4`.
    pub driver: String,
    pub sample_rate: SampleRate,
    /// The channels to record, each as `D0` or, to rename it, `D0=RS`. Empty means all.
    pub channels: Vec<String>,
    /// More device options, as for sigrok-cli's `--config`: `voltage_threshold=2.5-2.5`.
    pub config: Vec<String>,
    /// As for sigrok-cli's `--triggers`, with the channels' new names: `E=r`.
    pub trigger: Option<String>,
    /// How long sigrok-cli may be silent before it counts as hung.
    pub patience: Duration,
}

impl Settings {
    pub fn new(driver: impl Into<String>, sample_rate: SampleRate) -> Self {
        Self {
            program: PROGRAM.into(),
            driver: driver.into(),
            sample_rate,
            channels: Vec::new(),
            config: Vec::new(),
            trigger: None,
            // An FX2 board takes some seconds to load its firmware and come back.
            patience: Duration::from_secs(10),
        }
    }
}

/// A device that sigrok-cli found.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Device {
    /// The value for [`Settings::driver`].
    pub driver: String,
    pub description: String,
    pub channels: Vec<String>,
}

impl Device {
    /// Reads `fx2lafw:conn=1.4 - Saleae Logic with 8 channels: D0 D1 ...`.
    fn parse(line: &str) -> Option<Self> {
        let (driver, rest) = line.split_once(" - ")?;
        let (description, rest) = rest.rsplit_once(" with ")?;
        let channels = rest.split_once(':')?.1.split_whitespace().map(str::to_owned).collect();
        Some(Self { driver: driver.into(), description: description.into(), channels })
    }
}

/// Lists the devices of one driver, or of all the drivers that need no address.
pub fn scan(
    program: &Path,
    driver: Option<&str>,
    patience: Duration,
) -> Result<Vec<Device>, AnalyzerError> {
    let driver = driver.map(|driver| format!("--driver={driver}"));
    let arguments: Vec<_> = driver.into_iter().chain(["--scan".into()]).collect();
    Ok(ask(program, &arguments, patience)?.lines().filter_map(Device::parse).collect())
}

/// How long to record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Length {
    For(Time),
    /// Needs an analyzer that streams, not one that only fills its own memory.
    UntilStopped,
}

/// An analyzer that is present, and takes the settings.
#[derive(Debug, Clone)]
pub struct Analyzer {
    pub(crate) settings: Settings,
    pub(crate) channels: Vec<Channel>,
    device: Device,
    /// The value for sigrok-cli's `--channels`.
    selection: String,
    /// How long a trial took from starting sigrok-cli to the first samples.
    pub(crate) start_up: Option<Duration>,
    /// How much of a capture lies before its trigger.
    pub(crate) pre_trigger_percent: u32,
}

impl Analyzer {
    pub fn connect(settings: Settings) -> Result<Self, AnalyzerError> {
        let mut found = scan(&settings.program, Some(&settings.driver), settings.patience)?;
        if found.len() > 1 {
            let found = found.into_iter().map(|device| device.driver).collect();
            return Err(AnalyzerError::SeveralDevices { found });
        }
        let device = found
            .pop()
            .ok_or_else(|| AnalyzerError::NoDevice { driver: settings.driver.clone() })?;
        let (selection, channels) = select(&device, &settings.channels)?;
        let analyzer =
            Self { settings, channels, device, selection, start_up: None, pre_trigger_percent: 0 };
        analyzer.prove_rate()?;
        Ok(analyzer)
    }

    pub fn device(&self) -> &Device {
        &self.device
    }

    /// The channels that a capture will have, so that they can be wired before it starts.
    pub fn channels(&self) -> &[Channel] {
        &self.channels
    }

    /// The same analyzer with this trigger, as in [`Settings::trigger`].
    pub fn triggered_by(&self, trigger: &str) -> Self {
        let settings = Settings { trigger: Some(trigger.to_owned()), ..self.settings.clone() };
        Self { settings, ..self.clone() }
    }

    /// Starts to record into the `.sr` file `keep`, and returns once the analyzer is sampling.
    ///
    /// With no trigger that is when the first samples arrive, which from a buffered analyzer is
    /// after its capture. With a trigger it is when the driver reports that it waits for one.
    /// A driver that reports nothing gets ample time: see [`Self::try_out`].
    pub fn arm(&self, length: Length, keep: &Path) -> Result<Recording, AnalyzerError> {
        Recording::start(self, length, keep, None)
    }

    /// As [`Self::arm`], and also gives the samples as they come, from the first one on.
    ///
    /// The capture simply ends if the analyzer fails: only [`Recording::finish`] tells.
    pub fn arm_streaming(
        &self,
        length: Length,
        keep: &Path,
        options: &OpenOptions,
    ) -> Result<(Recording, Capture), AnalyzerError> {
        Recording::start_streaming(self, length, keep, options)
    }

    /// Some drivers round a rate without a word, which would falsify every interval.
    fn prove_rate(&self) -> Result<(), AnalyzerError> {
        let asked = self.settings.sample_rate;
        match self.option("samplerate")?.parse() {
            Ok(offered) if offered == asked => Ok(()),
            Ok(offered) => Err(AnalyzerError::WrongRate { asked, offered }),
            Err(_) => {
                Err(AnalyzerError::Failed { said: "it does not tell its sample rate".into() })
            }
        }
    }

    /// The value of a device option, once the settings have been made.
    pub(crate) fn option(&self, key: &str) -> Result<String, AnalyzerError> {
        let mut arguments = self.arguments();
        arguments.push(format!("--get={key}"));
        let answer = ask(&self.settings.program, &arguments, self.settings.patience)?;
        Ok(answer.trim().trim_start_matches("uint64 ").to_owned())
    }

    /// The arguments that choose and configure the device.
    pub(crate) fn arguments(&self) -> Vec<String> {
        let Settings { driver, sample_rate, config, .. } = &self.settings;
        // Options such as a channel mode decide which rates there are, so they go first.
        let config = config.iter().cloned().chain([format!("samplerate={}", sample_rate.hz())]);
        [format!("--driver={driver}"), format!("--channels={}", self.selection)]
            .into_iter()
            .chain(config.map(|option| format!("--config={option}")))
            .collect()
    }
}

/// A channel keeps its bit in a sample, whichever others are switched off.
fn select(device: &Device, wanted: &[String]) -> Result<(String, Vec<Channel>), AnalyzerError> {
    // sigrok calls analog channels A0, A1 and so on, and lists them after the logic ones.
    let is_analog = |name: &str| name.strip_prefix('A').is_some_and(|n| n.parse::<u8>().is_ok());
    let logic_count = device.channels.iter().rposition(|name| !is_analog(name));
    let logic = &device.channels[..logic_count.map_or(device.channels.len(), |last| last + 1)];
    let mut wanted: Vec<_> = wanted.iter().flat_map(|entry| entry.split(',')).collect();
    if wanted.is_empty() {
        wanted = logic.iter().map(String::as_str).collect();
    }
    let choose = |entry: &&str| {
        let (own, name) = entry.split_once('=').unwrap_or((entry, entry));
        let bit = logic.iter().position(|channel| channel.eq_ignore_ascii_case(own.trim()));
        let bit = bit.ok_or_else(|| AnalyzerError::NoSuchChannel {
            name: own.to_owned(),
            available: logic.to_vec(),
        })?;
        Ok((format!("{}={}", logic[bit], name.trim()), Channel::new(name.trim(), bit)))
    };
    let (selection, channels): (Vec<_>, _) =
        wanted.iter().map(choose).collect::<Result<_, AnalyzerError>>()?;
    Ok((selection.join(","), channels))
}

#[cfg(test)]
mod tests {
    use super::*;

    const FOUND: &str = "fx2lafw:conn=1.4 - Logic [S/N: a - b] with 4 channels: D0 D1 D2 A0";

    #[test]
    fn analog_channels_are_left_out() {
        let device = Device::parse(FOUND).unwrap();
        assert_eq!(device.driver, "fx2lafw:conn=1.4");
        assert_eq!(select(&device, &[]).unwrap().0, "D0=D0,D1=D1,D2=D2");
        assert!(select(&device, &["A0".into()]).is_err());
    }

    #[test]
    fn a_renamed_channel_keeps_its_bit() {
        let (selection, channels) =
            select(&Device::parse(FOUND).unwrap(), &["d2=E".into()]).unwrap();
        assert_eq!((selection.as_str(), channels), ("D2=E", vec![Channel::new("E", 2)]));
    }
}
