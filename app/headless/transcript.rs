//! Sorts what a machine prints onto standard output and standard error.

use std::io::{self, Write};

use ferric_machine::Channel;

use super::Mode;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Echo {
    Shown,
    Hidden,
}

pub(super) struct Transcript {
    mode: Mode,
    pending: String,
    ending: String,
    line_is_open: bool,
}

impl Transcript {
    pub fn new(mode: Mode) -> Self {
        Self {
            mode,
            pending: String::new(),
            ending: String::new(),
            line_is_open: false,
        }
    }

    pub fn put(&mut self, channel: Channel, character: char) {
        match (self.mode, channel) {
            (Mode::Run, Channel::System) | (Mode::Console(Echo::Hidden), Channel::Echo) => {}
            (Mode::Run, Channel::Ending) => self.ending.push(character),
            _ => {
                self.pending.push(character);
                self.line_is_open = character != '\n';
            }
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        if self.pending.is_empty() {
            return Ok(());
        }
        let mut stdout = io::stdout().lock();
        stdout.write_all(std::mem::take(&mut self.pending).as_bytes())?;
        stdout.flush()
    }

    /// Ends the last line, and prints the message that ended the run.
    pub fn finish(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.line_is_open) {
            self.pending.push('\n');
        }
        self.flush()?;
        let ending = std::mem::take(&mut self.ending);
        match ending.trim_start_matches('\n').trim_end() {
            "" => Ok(()),
            message => writeln!(io::stderr(), "{message}"),
        }
    }
}
