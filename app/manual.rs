//! Shell completions and the man page, both made from the command line's definition.

use std::io::{Write, stdout};
use std::process::ExitCode;

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::cli::Cli;

pub fn completions(shell: Shell) -> Result<ExitCode> {
    // The generator panics if its writer fails, as a closed pipe would make it.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "ferric", &mut script);
    stdout().write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}

pub fn man_page() -> Result<ExitCode> {
    clap_mangen::Man::new(Cli::command()).render(&mut stdout())?;
    Ok(ExitCode::SUCCESS)
}
