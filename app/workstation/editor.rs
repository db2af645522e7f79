//! Hands a listing to the user's own text editor.

use crate::open::read_at_most;
use anyhow::{Context, Result, ensure};
use ferric_machine::Machine;
use std::process::Command;

const FALLBACK: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// Runs `$VISUAL` or `$EDITOR` on a copy of `text`, and gives what it leaves.
pub(super) fn edit(text: &[u8]) -> Result<Vec<u8>> {
    let folder = tempfile::tempdir().context("cannot make a folder for the editor")?;
    let path = &folder.path().join("program.bas");
    std::fs::write(path, text).context("cannot write a file for the editor")?;
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok());
    let editor = chosen.into_iter().find(|editor| !editor.trim().is_empty());
    let editor = editor.as_deref().unwrap_or(FALLBACK);
    let status = command(editor)
        .arg(path)
        .status()
        .with_context(|| format!("cannot start {editor}"))?;
    ensure!(
        status.success(),
        "the editor ({editor}) ended with {status}, so the program is unchanged"
    );
    read_at_most(path, Machine::MAX_LISTING)
}

/// By custom the variable holds a shell command, which may have arguments and quotes.
fn command(editor: &str) -> Command {
    let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    if cfg!(windows) {
        command.arg("/C").args(editor.split_whitespace());
    } else {
        command.args(["-c", &format!("{editor} \"$@\""), "sh"]);
    }
    command
}
