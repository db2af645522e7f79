//! Breakpoints and watchpoints.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::{Arc, OnceLock};

use super::probe::{Difference, Reading};
use super::{Pause, Probe, Variables};
use crate::io::StopList;
use crate::machine_state::MachineState;
use crate::view::{Location, printable};

/// A statement before which the program pauses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breakpoint {
    /// It follows its line through edits and renumbering.
    pub at: Location,
    /// In the machine's own BASIC.
    pub condition: Option<String>,
}

/// A write to something watched.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What changed, such as `A(2)` or `mem F000`.
    pub target: String,
    /// The value before, as it is shown.
    pub old: String,
    /// The value after.
    pub new: String,
    /// The statement that wrote it; `None` for a line typed directly.
    pub by: Option<Location>,
}

impl Change {
    pub(super) fn new(Difference { target, old, new }: Difference, by: Option<Location>) -> Self {
        Self {
            target,
            old,
            new,
            by,
        }
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} → {}", self.target, self.old, self.new)?;
        match self.by {
            Some(location) => write!(f, ", written by {location}"),
            None => write!(f, ", written by a direct line"),
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Stops {
    breakpoints: BTreeMap<Location, Option<String>>,
    watchpoints: Vec<(Probe, Reading)>,
    /// Of instructions.
    addresses: BTreeSet<u16>,
    /// Kept until a stop changes, so that the VM need not compare it at every slice.
    list: OnceLock<Arc<StopList>>,
}

impl Stops {
    /// What the VM must look out for.
    pub fn list(&self) -> &Arc<StopList> {
        self.list.get_or_init(|| Arc::new(self.make_list()))
    }

    fn make_list(&self) -> StopList {
        let mut list = StopList {
            breakpoints: self.breakpoints.clone(),
            instructions: !self.addresses.is_empty(),
            ..StopList::default()
        };
        self.watchpoints().for_each(|probe| probe.add_to(&mut list));
        list
    }

    pub fn breakpoints(&self) -> Vec<Breakpoint> {
        let view = |(&at, condition): (_, &Option<String>)| Breakpoint {
            at,
            condition: condition.as_deref().map(printable),
        };
        self.breakpoints.iter().map(view).collect()
    }

    pub fn set_breakpoint(&mut self, at: Location, condition: Option<String>) {
        self.breakpoints.insert(at, condition);
        self.list.take();
    }

    pub fn code_breakpoints(&self) -> Vec<u16> {
        self.addresses.iter().copied().collect()
    }

    pub fn set_code_breakpoint(&mut self, address: u16) {
        self.addresses.insert(address);
        self.list.take();
    }

    pub fn clear_code_breakpoint(&mut self, address: u16) -> bool {
        self.list.take();
        self.addresses.remove(&address)
    }

    pub fn breaks_at(&self, at: Location) -> bool {
        self.breakpoints.contains_key(&at)
    }

    pub fn breaks_in_code(&self, state: &MachineState) -> bool {
        let is_listed = |address| self.addresses.contains(&address);
        !self.addresses.is_empty() && state.upcoming_instruction().is_some_and(is_listed)
    }

    pub fn clear_breakpoint(&mut self, at: Location) -> bool {
        self.list.take();
        self.breakpoints.remove(&at).is_some()
    }

    pub fn renumber(&mut self, changes: &[(u16, u16)]) {
        let changes: BTreeMap<_, _> = changes.iter().copied().collect();
        let moved = |(at, condition): (Location, _)| {
            let line = changes.get(&at.line).copied().unwrap_or(at.line);
            (Location { line, ..at }, condition)
        };
        self.breakpoints = std::mem::take(&mut self.breakpoints)
            .into_iter()
            .map(moved)
            .collect();
        self.list.take();
    }

    pub fn watchpoints(&self) -> impl Iterator<Item = &Probe> {
        self.watchpoints.iter().map(|(probe, _)| probe)
    }

    pub fn watch(&mut self, probe: Probe, state: &MachineState) {
        self.unwatch(&probe);
        let reading = probe.read(state);
        self.watchpoints.push((probe, reading));
        self.list.take();
    }

    pub fn unwatch(&mut self, probe: &Probe) -> bool {
        let before = self.watchpoints.len();
        self.watchpoints.retain(|(watched, _)| watched != probe);
        self.list.take();
        self.watchpoints.len() < before
    }

    /// Takes what the watchpoints hold as it is, with no write to report.
    pub fn reread_watchpoints(&mut self, state: &MachineState) {
        self.read_watchpoints(state, Variables::Unknown, None);
    }

    /// Reads the watchpoints, and tells of the first that changed since they were last read.
    pub fn read_watchpoints(
        &mut self,
        state: &MachineState,
        variables: Variables,
        by: Option<Location>,
    ) -> Option<Change> {
        let mut first = None;
        for (probe, old) in &mut self.watchpoints {
            if probe.is_variable() && variables == Variables::Unchanged {
                continue;
            }
            let new = probe.read(state);
            first = first.or_else(|| Some(Change::new(probe.difference(old, &new)?, by)));
            *old = new;
        }
        first
    }

    /// The breakpoint before which `state` stands, if its condition holds or cannot be tested.
    pub fn breakpoint_hit(&self, state: &MachineState) -> Option<Pause> {
        if self.breaks_in_code(state) {
            return Some(Pause::Breakpoint);
        }
        let (at, _) = state.upcoming()?;
        let Some(condition) = self.breakpoints.get(&at)? else {
            return Some(Pause::Breakpoint);
        };
        match state
            .system
            .duplicate()
            .test(condition, &mut state.io.clone())
        {
            Ok(holds) => holds.then_some(Pause::Breakpoint),
            Err(reason) => Some(Pause::BadCondition(printable(&reason))),
        }
    }
}
