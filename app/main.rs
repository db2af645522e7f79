//! The `ferric` command.

mod cli;
mod folders;
mod headless;
mod host;
mod manual;
mod open;
mod screenshot;
mod status;
mod tape;
mod workstation;

use std::process::ExitCode;

use clap::Parser;

use cli::{Cli, Command};

fn main() -> ExitCode {
    dispatch(Cli::parse()).unwrap_or_else(|error| status::report(&error).into())
}

fn dispatch(cli: Cli) -> anyhow::Result<ExitCode> {
    match cli.command {
        Some(Command::Run { file, options }) => headless::run(&file, &options).map(Into::into),
        Some(Command::Console { no_echo, options }) => {
            let echo = if no_echo {
                headless::Echo::Hidden
            } else {
                headless::Echo::Shown
            };
            headless::console(echo, &options).map(Into::into)
        }
        Some(Command::Tape(command)) => tape::run(command).map(Into::into),
        Some(Command::Completions { shell }) => manual::completions(shell),
        Some(Command::Man) => manual::man_page(),
        None => workstation::run(&cli.workstation),
    }
}
