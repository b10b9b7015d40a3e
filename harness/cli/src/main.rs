//! The `lcdproof` command.

mod commands;
mod exit;
mod files;
mod interrupt;
mod output;
mod pictures;
mod regression;
mod trace_input;
mod trace_output;

use std::{env, process::ExitCode};

use clap::{CommandFactory, Parser, Subcommand};
use lcdproof_record::FORMAT;
use serde_json::json;

use commands::{
    analyzers, bridge, check, convert, coverage, decode, inspect, list, mutate, qualify, report,
    run,
};
use exit::{Error, Exit};
use output::Output;

const EXAMPLES: &str = "Examples:
  lcdproof run
  lcdproof check capture.sr --module yjd12864c-1 --frame glass.png
  lcdproof help check";

/// Proves that a graphic LCD module does what its datasheet says, and that a driver asks of it
/// only what the datasheet allows.
#[derive(Parser)]
#[command(name = "lcdproof", version, after_help = format!("{EXAMPLES}\n\n{}", exit::HELP))]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print only JSON on standard output
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Check(Box<check::Args>),
    Decode(decode::Args),
    Inspect(inspect::Args),
    Convert(convert::Args),
    Analyzers(analyzers::Args),
    List(list::Args),
    Coverage(coverage::Args),
    Mutate(mutate::Args),
    Qualify(Box<qualify::Args>),
    Report(report::Args),
    Bridge(bridge::Args),
    /// Print the JSON Schema of a spec, for an editor
    #[command(after_help = "Example:\n  lcdproof schema > schema.json")]
    Schema,
    /// Print a script that completes lcdproof's commands and options in a shell
    #[command(after_help = "Examples:
  lcdproof completions bash > ~/.local/share/bash-completion/completions/lcdproof
  lcdproof completions fish > ~/.config/fish/completions/lcdproof.fish")]
    Completions {
        shell: clap_complete::Shell,
    },
}

fn dispatch(command: Command, output: &mut Output) -> Result<Exit, Error> {
    match command {
        Command::Run(args) => run::execute(&args, output),
        Command::Check(args) => check::execute(&args, output),
        Command::Decode(args) => decode::execute(&args, output),
        Command::Inspect(args) => inspect::execute(&args, output),
        Command::Convert(args) => convert::execute(&args, output),
        Command::Analyzers(args) => analyzers::execute(&args, output),
        Command::List(args) => list::execute(&args, output),
        Command::Coverage(args) => coverage::execute(&args, output),
        Command::Mutate(args) => mutate::execute(&args, output),
        Command::Qualify(args) => qualify::execute(&args, output),
        Command::Report(args) => report::execute(&args, output),
        Command::Bridge(args) => bridge::execute(&args, output),
        Command::Schema => {
            output.document(&lcdproof_spec::schema());
            Ok(Exit::Pass)
        }
        Command::Completions { shell } => {
            // The generator panics if it cannot write, so it is kept from standard output.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lcdproof", &mut script);
            let script = String::from_utf8_lossy(&script);
            if output.is_json() {
                output.json(&json!({ "format": FORMAT, "script": script }));
            } else {
                output.raw(format_args!("{script}"));
            }
            Ok(Exit::Pass)
        }
    }
}

/// Whether a command line that could not be parsed asks for JSON.
fn mentions_json() -> bool {
    env::args_os().skip(1).take_while(|word| word != "--").any(|word| word == "--json")
}

fn main() -> ExitCode {
    let exit = match Cli::try_parse() {
        Ok(cli) => {
            let mut output = Output::new(cli.json);
            let result = dispatch(cli.command, &mut output);
            output.finish(result)
        }
        Err(usage) if usage.use_stderr() && mentions_json() => {
            let message = usage.to_string();
            let message = message.strip_prefix("error: ").unwrap_or(&message).trim_end();
            Output::new(true).finish(Err(Error::input(message)))
        }
        Err(usage) => usage.exit(),
    };
    ExitCode::from(exit as u8)
}
