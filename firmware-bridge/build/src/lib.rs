//! Builds the bridge's firmware as an ELF and a UF2 file.

mod sources;
mod toolchain;
mod uf2;

use std::path::{Path, PathBuf};
use std::{fs, io};

pub use sources::sources_hash;
pub use toolchain::Route;
use toolchain::TARGET;

const NAME: &str = "lcdproof-bridge";

#[derive(Debug, thiserror::Error)]
pub enum BuildError {
    #[error(
        "no toolchain here builds for {TARGET}: run `rustup target add {TARGET}`, or on Debian \
         `apt-get install rustc-web cargo-web rust-web-src rust-web-clippy`"
    )]
    NoToolchain,
    #[error("cannot start cargo: {0}")]
    Start(io::Error),
    #[error("cargo failed")]
    Cargo,
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: io::Error },
}

/// Where the firmware has been put.
#[derive(Debug, Clone)]
pub struct Image {
    pub elf: PathBuf,
    pub uf2: PathBuf,
}

impl Image {
    fn in_folder(folder: &Path) -> Self {
        let named = |extension| folder.join(NAME).with_extension(extension);
        Self { elf: named("elf"), uf2: named("uf2") }
    }
}

/// Builds the firmware into `target/firmware`, unless it is up to date.
pub fn build(route: Route) -> Result<Image, BuildError> {
    cargo(route, "build", &[])?;
    let built = target_dir(route).join(TARGET).join("release").join(NAME);
    let elf = fs::read(&built).map_err(about(&built))?;
    let uf2 = uf2::from_elf(&elf).map_err(io::Error::other).map_err(about(&built))?;
    let image = Image::in_folder(&output_dir());
    replace(&image.elf, &elf)?;
    replace(&image.uf2, &uf2)?;
    Ok(image)
}

/// The image that is kept in the repository, and built into `lcdproof`.
pub fn shipped() -> Image {
    Image::in_folder(&workspace().join("harness").join("bench").join("firmware"))
}

/// Makes `image` the one that is [`shipped`].
pub fn ship(image: &Image) -> Result<Image, BuildError> {
    let shipped = shipped();
    for (from, to) in [(&image.elf, &shipped.elf), (&image.uf2, &shipped.uf2)] {
        replace(to, &fs::read(from).map_err(about(from))?)?;
    }
    Ok(shipped)
}

/// Runs clippy on the firmware, with warnings as errors.
pub fn lint(route: Route) -> Result<(), BuildError> {
    cargo(route, "clippy", &["--", "-D", "warnings"])
}

fn cargo(route: Route, subcommand: &str, trailing: &[&str]) -> Result<(), BuildError> {
    let status = route
        .cargo(subcommand)?
        .current_dir(workspace().join("firmware-bridge/rp2040"))
        .env("LCDPROOF_FIRMWARE_BUILD", sources_hash()?)
        .args(["--release", "--locked", "--target", TARGET, "--target-dir"])
        .arg(target_dir(route))
        .args(trailing)
        .status()
        .map_err(BuildError::Start)?;
    status.success().then_some(()).ok_or(BuildError::Cargo)
}

fn workspace() -> &'static Path {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR"));
    manifest.ancestors().nth(2).unwrap_or(manifest)
}

fn output_dir() -> PathBuf {
    workspace().join("target").join("firmware")
}

fn target_dir(route: Route) -> PathBuf {
    output_dir().join(format!("{route:?}").to_lowercase())
}

/// Writes in one move, since tests build and read the image side by side.
fn replace(path: &Path, content: &[u8]) -> Result<(), BuildError> {
    lcdproof_files::write(path, content).map_err(|error| about(path)(error.source))
}

fn about(path: &Path) -> impl Fn(io::Error) -> BuildError {
    move |cause| BuildError::File { path: path.to_owned(), cause }
}
