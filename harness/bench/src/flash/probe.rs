//! Flashing over SWD, with probe-rs.

use std::{error::Error, path::Path};

use probe_rs::flashing::{DownloadOptions, ElfLoader, ElfOptions, download_file_with_options};
use probe_rs::probe::{DebugProbeSelector, list::Lister};
use probe_rs::{Permissions, Session};

use super::FlashError;

const CHIP: &str = "RP2040";

/// Returns the probe's name.
pub(super) fn flash(elf: &Path, selector: Option<&str>) -> Result<String, FlashError> {
    let selector = selector.map(str::parse::<DebugProbeSelector>).transpose().map_err(failed)?;
    let info = match &Lister::new().list(selector.as_ref())[..] {
        [] => return Err(FlashError::NoProbe),
        [info] => info.clone(),
        probes => return Err(FlashError::SeveralProbes(probes.len())),
    };
    let probe = info.open().map_err(failed)?;
    let mut session = probe.attach(CHIP, Permissions::default()).map_err(failed)?;
    download(&mut session, elf, DownloadOptions::default())?;
    session.core(0).and_then(|mut core| core.reset()).map_err(failed)?;
    Ok(info.identifier)
}

fn download(
    session: &mut Session,
    elf: &Path,
    mut options: DownloadOptions,
) -> Result<(), FlashError> {
    options.verify = true;
    download_file_with_options(session, elf, ElfLoader(ElfOptions::default()), options)
        .map_err(failed)
}

/// probe-rs puts what went wrong in an error's sources.
fn failed(error: impl Error) -> FlashError {
    let chain = std::iter::successors(Some(&error as &dyn Error), |&error| error.source());
    let causes: Vec<_> =
        chain.map(|cause| cause.to_string().trim_end_matches('.').to_owned()).collect();
    FlashError::Probe(causes.join(": "))
}

#[cfg(test)]
mod tests {
    use probe_rs::integration::FakeProbe;

    use super::*;

    fn dry_run(elf: &Path) -> Result<(), FlashError> {
        let probe = FakeProbe::with_mocked_core().into_probe();
        let mut session = probe.attach(CHIP, Permissions::default()).unwrap();
        let mut options = DownloadOptions::default();
        options.dry_run = true;
        download(&mut session, elf, options)
    }

    #[test]
    fn the_real_loader_takes_the_image_and_refuses_one_for_another_chip() {
        let image = lcdproof_bridge_build::shipped();
        dry_run(&image.elf).unwrap();

        // The same image, linked where an STM32 has its flash.
        let mut elf = std::fs::read(&image.elf).unwrap();
        let segments = usize::from(u16::from_le_bytes([elf[44], elf[45]]));
        (0..segments).for_each(|index| elf[52 + 32 * index + 15] = 0x08);
        let moved = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&moved, elf).unwrap();
        let error = dry_run(moved.path()).unwrap_err().to_string();
        assert!(error.contains("0x08000"), "{error}");
    }
}
