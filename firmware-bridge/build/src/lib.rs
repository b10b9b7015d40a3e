//! Builds the bridge's firmware as an ELF and a UF2 file.

mod toolchain;
mod uf2;

use std::path::{Path, PathBuf};
use std::{fs, io};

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

/// Builds the firmware into `target/firmware`, unless it is up to date.
pub fn build(route: Route) -> Result<Image, BuildError> {
    cargo(route, "build", &[])?;
    let built = target_dir(route).join(TARGET).join("release").join(NAME);
    let elf = fs::read(&built).map_err(about(&built))?;
    let uf2 = uf2::from_elf(&elf).map_err(io::Error::other).map_err(about(&built))?;
    let named = |extension| output_dir().join(NAME).with_extension(extension);
    let image = Image { elf: named("elf"), uf2: named("uf2") };
    replace(&image.elf, &elf)?;
    replace(&image.uf2, &uf2)?;
    Ok(image)
}

/// Runs clippy on the firmware, with warnings as errors.
pub fn lint(route: Route) -> Result<(), BuildError> {
    cargo(route, "clippy", &["--", "-D", "warnings"])
}

fn cargo(route: Route, subcommand: &str, trailing: &[&str]) -> Result<(), BuildError> {
    let status = route
        .cargo(subcommand)?
        .current_dir(workspace().join("firmware-bridge/rp2040"))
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
