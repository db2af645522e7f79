//! Saving a whole machine with its debugger, and opening it again.

use super::{Control, Machine};
use crate::debug::Pause;
use crate::state::core::Reopened;
use crate::state::file::{self, Opened, SavedDebugger};
use crate::view::printable;
use crate::{Error, Request};

/// Of watchpoints, and of pins, that a state may bring.
const MAX_WATCHED: usize = 256;
const MAX_EXPRESSION: usize = 1024;

impl Machine {
    /// The longest file that [`Machine::from_saved_state`] takes, in bytes.
    pub const MAX_SAVED_STATE: usize = file::MAX_BYTES;

    /// The whole machine with its pause, breakpoints, watchpoints and pins, but without its
    /// history, as the contents of a file.
    pub fn saved_state(&self) -> Result<Vec<u8>, Error> {
        self.require_no_transfer()?;
        let breakpoints = self.breakpoints().into_iter();
        let debugger = SavedDebugger {
            is_paused: !matches!(self.control, Control::Forwards(_)),
            breakpoints: breakpoints.map(|stop| (stop.at, stop.condition)).collect(),
            code_breakpoints: self.code_breakpoints(),
            watchpoints: self.watchpoints(),
            pins: self.pinned.clone(),
        };
        file::encode(self.model, self.state(), debugger)
    }

    /// Whether a file that starts with these bytes claims to be a saved state.
    pub fn is_saved_state(start: &[u8]) -> bool {
        file::is_saved_state(start)
    }

    /// Opens a saved state of any version so far. One that was saved while paused opens paused.
    pub fn from_saved_state(file: &[u8]) -> Result<Self, Error> {
        let Opened {
            model,
            state,
            debugger,
            reopened,
        } = file::decode(file)?;
        let mut machine = Self::from_state(model, state);
        if reopened == Reopened::AtPrompt {
            machine.settle();
        }
        machine.restore_debugger(debugger);
        Ok(machine)
    }

    fn restore_debugger(&mut self, saved: SavedDebugger) {
        let is_short = |text: &String| text.len() <= MAX_EXPRESSION;
        for address in saved.code_breakpoints {
            self.stops.set_code_breakpoint(address);
        }
        for (at, condition) in saved.breakpoints.into_iter().take(usize::from(u16::MAX)) {
            self.stops.set_breakpoint(at, condition.filter(is_short));
        }
        for target in saved
            .watchpoints
            .into_iter()
            .filter(is_short)
            .take(MAX_WATCHED)
        {
            if let Err(reason) = self.watch(&target) {
                self.notice(format!(
                    "{} is no longer watched: {reason}",
                    printable(&target)
                ));
            }
        }
        let pins = saved.pins.into_iter().filter(is_short).take(MAX_WATCHED);
        self.pinned = pins.map(|pin| printable(&pin)).collect();
        if saved.is_paused && self.state().blocked().is_none() {
            let upcoming = self.state().upcoming();
            let is_at_breakpoint = upcoming.is_some_and(|(at, _)| self.stops.breaks_at(at))
                || self.stops.breaks_in_code(self.state());
            self.control = Control::Held(match is_at_breakpoint {
                true => Pause::Breakpoint,
                false => Pause::Stepped,
            });
        }
    }

    /// Drops the pause, the breakpoints and the watchpoints, for a run that nobody watches.
    pub fn detach_debugger(&mut self) {
        self.stops = Default::default();
        self.control = Control::Forwards(None);
    }

    /// The expressions that the user keeps in view. A saved state keeps them too.
    pub fn pinned(&self) -> &[String] {
        &self.pinned
    }

    /// Replaces [`Machine::pinned`].
    pub fn set_pinned(&mut self, expressions: Vec<String>) {
        self.pinned = expressions;
    }

    /// The requests that write out what the program's open files still hold. Serve them, with no
    /// reply, before the machine is dropped. The machine itself does not change.
    pub fn flush_files(&self) -> Vec<Request> {
        self.system().write_back()
    }

    /// The whole state, for comparing.
    #[cfg(test)]
    pub(crate) fn state_bytes(&self) -> Vec<u8> {
        file::body(self.model, self.state(), SavedDebugger::default()).expect("a state")
    }
}
