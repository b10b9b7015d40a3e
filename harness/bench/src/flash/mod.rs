//! Puts the firmware on a board, through its boot ROM's drive or through a debug probe.

mod drive;
#[cfg(feature = "probe")]
mod probe;

use std::path::{Path, PathBuf};
use std::{fs::File, io, io::Read};

/// The firmware of this version, which `cargo firmware --ship` keeps up to date.
const BUILT_IN_UF2: &[u8] = include_bytes!("../../firmware/lcdproof-bridge.uf2");
#[cfg(feature = "probe")]
const BUILT_IN_ELF: &[u8] = include_bytes!("../../firmware/lcdproof-bridge.elf");

#[derive(Debug, thiserror::Error)]
pub enum FlashError {
    #[error("{}: {cause}; with no file, lcdproof flashes its own image", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("{}: {cause}", path.display())]
    NotAnImage { path: PathBuf, cause: &'static str },
    #[error(
        "no board is in boot mode: hold BOOTSEL while you plug it in, and mount its RPI-RP2 drive \
         or name the folder with --drive"
    )]
    NoDrive,
    #[error("{} is not the drive of an RP2040 in boot mode", .0.display())]
    NotTheDrive(PathBuf),
    #[error("{0} boards are in boot mode: name one with --drive")]
    SeveralDrives(usize),
    #[error("cannot write to {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error(
        "this lcdproof cannot use a debug probe or an ELF file, since it was built without \
         `--features probe`; a board in boot mode needs neither"
    )]
    NoProbeSupport,
    #[error("no debug probe found; `lcdproof bridge doctor` may tell why")]
    NoProbe,
    #[error("{0} debug probes are plugged in: name one with --probe=VID:PID:SERIAL")]
    SeveralProbes(usize),
    #[error("the debug probe failed: {0}")]
    Probe(String),
}

impl FlashError {
    /// Whether the user's input is at fault, rather than the bench.
    pub fn is_usage(&self) -> bool {
        use FlashError::*;
        matches!(self, Unreadable { .. } | NotAnImage { .. } | NotTheDrive(_) | NoProbeSupport)
    }
}

/// The way to the board.
#[derive(Debug, Clone, Copy)]
pub enum FlashTarget<'a> {
    /// Whichever suits the image.
    Any,
    Drive(&'a Path),
    /// The only probe, or the one with this `VID:PID:SERIAL`.
    Probe(Option<&'a str>),
}

/// How the firmware got there.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Flashed {
    /// The boot ROM offers no way to read it back.
    CopiedTo(PathBuf),
    VerifiedThrough(String),
}

/// Flashes the firmware that is built into lcdproof. [`FlashTarget::Any`] is a board in boot mode.
pub fn flash_built_in(target: FlashTarget) -> Result<Flashed, FlashError> {
    match target {
        FlashTarget::Any => drive::copy(BUILT_IN_UF2, None).map(Flashed::CopiedTo),
        FlashTarget::Drive(at) => drive::copy(BUILT_IN_UF2, Some(at)).map(Flashed::CopiedTo),
        #[cfg(feature = "probe")]
        FlashTarget::Probe(which) => {
            // probe-rs takes a path.
            let unwritable = |cause| FlashError::Write { path: std::env::temp_dir(), cause };
            let elf = tempfile::NamedTempFile::new().map_err(unwritable)?;
            std::fs::write(&elf, BUILT_IN_ELF).map_err(unwritable)?;
            probe::flash(elf.path(), which).map(Flashed::VerifiedThrough)
        }
        #[cfg(not(feature = "probe"))]
        FlashTarget::Probe(_) => Err(FlashError::NoProbeSupport),
    }
}

/// Copies a UF2 file to a board in boot mode, or writes and verifies an ELF file through a probe.
pub fn flash(image: &Path, target: FlashTarget) -> Result<Flashed, FlashError> {
    /// Twice the largest flash that an RP2040 can have, since UF2 is half padding.
    const MAX_SIZE: u64 = 32 << 20;
    let mut bytes = Vec::new();
    File::open(image)
        .and_then(|file| file.take(MAX_SIZE).read_to_end(&mut bytes))
        .map_err(|cause| FlashError::Unreadable { path: image.into(), cause })?;
    let refuse = |cause| FlashError::NotAnImage { path: image.into(), cause };
    let is_elf = bytes.starts_with(b"\x7FELF");
    if !is_elf {
        drive::check_uf2(&bytes).map_err(refuse)?;
    }
    match (target, is_elf) {
        (FlashTarget::Any, false) => drive::copy(&bytes, None).map(Flashed::CopiedTo),
        (FlashTarget::Drive(at), false) => drive::copy(&bytes, Some(at)).map(Flashed::CopiedTo),
        (FlashTarget::Drive(_), true) => Err(refuse("a drive takes the UF2 file, not the ELF")),
        (FlashTarget::Probe(_), false) => Err(refuse("a probe takes the ELF file, not the UF2")),
        #[cfg(feature = "probe")]
        (FlashTarget::Any, true) => probe::flash(image, None).map(Flashed::VerifiedThrough),
        #[cfg(feature = "probe")]
        (FlashTarget::Probe(which), true) => {
            probe::flash(image, which).map(Flashed::VerifiedThrough)
        }
        #[cfg(not(feature = "probe"))]
        (_, true) => Err(FlashError::NoProbeSupport),
    }
}
