use std::process::ExitCode;

use clap::Parser;
use lcdproof_bridge_build::{BuildError, Route, build, lint, ship};

/// Builds the bridge's firmware, as an ELF and a UF2 file
#[derive(Parser)]
#[command(bin_name = "cargo firmware")]
struct Arguments {
    /// Run clippy on the firmware instead
    #[arg(long)]
    clippy: bool,
    /// Also replace the image that lcdproof ships, as every change to the firmware must
    #[arg(long, conflicts_with = "clippy")]
    ship: bool,
    /// The toolchain to use [default: the first that works]
    #[arg(long)]
    route: Option<Route>,
}

fn run(arguments: Arguments) -> Result<(), BuildError> {
    let route = arguments.route.map_or_else(Route::choose, Ok)?;
    if arguments.clippy {
        return lint(route);
    }
    let built = build(route)?;
    let image = if arguments.ship { ship(&built)? } else { built };
    eprintln!("{}\n{}", image.elf.display(), image.uf2.display());
    Ok(())
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
