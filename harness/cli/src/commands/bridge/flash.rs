//! `lcdproof bridge flash`.

use std::path::{Path, PathBuf};

use lcdproof_bench::{FlashTarget, Flashed, flash, flash_built_in};
use lcdproof_record::FORMAT;
use serde_json::json;

use crate::{
    exit::{Error, Exit},
    output::Output,
};

/// Where `cargo firmware` puts a build of the user's own, less its extension.
const OWN_BUILD: &str = "target/firmware/lcdproof-bridge";

/// Put the firmware on a Raspberry Pi Pico
#[derive(clap::Args)]
#[command(
    after_help = "The firmware is built into lcdproof. Hold BOOTSEL while you plug the board in.

Examples:
  lcdproof bridge flash
  lcdproof bridge flash --drive /media/RPI-RP2
  lcdproof bridge flash --probe    # needs an lcdproof built with `--features probe`"
)]
pub(super) struct Args {
    /// Your own build: a UF2 file for a board in boot mode, or an ELF file for a debug probe
    /// [default: the built-in firmware]
    image: Option<PathBuf>,
    /// Where the board's RPI-RP2 drive is mounted [default: search]
    #[arg(long, value_name = "DIR")]
    drive: Option<PathBuf>,
    /// Write and verify through a debug probe: the only one, or this one
    #[arg(long, value_name = "VID:PID:SERIAL", require_equals = true, conflicts_with = "drive")]
    probe: Option<Option<String>>,
}

pub(super) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let target = match (&args.drive, &args.probe) {
        (_, Some(probe)) => FlashTarget::Probe(probe.as_deref()),
        (Some(drive), _) => FlashTarget::Drive(drive),
        _ => FlashTarget::Any,
    };
    let (image, flashed) = match &args.image {
        Some(image) => (image.to_string_lossy(), flash(image, target)),
        None => ("built-in".into(), flash_built_in(target)),
    };
    let flashed = flashed.map_err(|error| Error {
        exit: if error.is_usage() { Exit::BadInput } else { Exit::BenchError },
        message: error.to_string(),
    })?;
    let verified = matches!(flashed, Flashed::VerifiedThrough(_));
    output.text(match flashed {
        Flashed::VerifiedThrough(probe) => format!("Written and verified through {probe}."),
        Flashed::CopiedTo(drive) => format!(
            "Copied to {}. The board restarts; `lcdproof bridge doctor` shows whether it answers.",
            drive.display()
        ),
    });
    let own_build = Path::new(OWN_BUILD).with_extension(if verified { "elf" } else { "uf2" });
    if args.image.is_none() && own_build.exists() {
        output.text(format_args!(
            "note: That was the built-in firmware. To flash your own build, name {}.",
            own_build.display()
        ));
    }
    output.json(&json!({ "format": FORMAT, "image": image, "verified": verified }));
    Ok(Exit::Pass)
}
