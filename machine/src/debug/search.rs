//! Looks back through history for the last moment at which something happened.
//!
//! It replays one stretch between checkpoints at a time, newest first, and in bounded pieces, so
//! that a long search never holds up the interface. A stretch is skimmed at full speed, and only the
//! few steps before what that finds are taken one by one.

use std::sync::Arc;

use super::journey::STEPS_PER_PIECE;
use super::probe::Reading;
use super::{Change, History, Pause, Playhead, Probe, Stops, Variables};
use crate::io::{Event, StopList};
use crate::machine_state::MachineState;
use crate::view::Location;

const SLICES_PER_PIECE: usize = 5_000;
/// How many steps are first taken one by one. It grows while they hold no statement.
const FIRST_WINDOW: u64 = 256;

pub(crate) enum Target {
    Statement,
    /// An instruction of machine code, or a statement.
    Instruction,
    /// A breakpoint or a watchpoint.
    Stop(Stops),
    Write(Probe, Reading),
    /// The statement in which this step lies.
    Step(u64),
}

/// A step of history, and why the search would end there.
type Hit = (u64, Pause);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    Skimming,
    /// One step at a time, over so many.
    Stepping(u64),
}

/// A replay of the steps from `start` up to `end`.
struct Scan {
    start: u64,
    end: u64,
    pace: Pace,
    /// The scout as it was at `start`, once it has got there.
    base: Option<Playhead>,
    statement: Option<(u64, Location)>,
    hit: Option<Hit>,
}

enum Phase {
    Scanning(Box<Scan>),
    /// Replaying up to the hit.
    Seeking(Hit),
}

pub(crate) struct Search {
    target: Target,
    stop_list: Option<Arc<StopList>>,
    scout: Playhead,
    phase: Phase,
}

/// The end of a search: where to go, unless it is to stay where it is, and why.
pub(crate) type Outcome = (Option<Playhead>, Pause);

impl Target {
    pub fn write_to(probe: Probe) -> Self {
        Self::Write(probe, Reading::default())
    }

    fn stop_list(&self) -> Option<Arc<StopList>> {
        match self {
            Self::Statement | Self::Instruction | Self::Step(_) => None,
            Self::Stop(stops) => Some(Arc::clone(stops.list())),
            Self::Write(probe, _) => {
                let mut list = StopList::default();
                probe.add_to(&mut list);
                Some(Arc::new(list))
            }
        }
    }

    /// Whether it stops before the step that `state` is about to take.
    fn stops_before(&self, state: &MachineState) -> Option<Pause> {
        match self {
            Self::Instruction if state.upcoming_instruction().is_some() && !state.is_in_rom() => {
                Some(Pause::Stepped)
            }
            Self::Statement | Self::Instruction | Self::Step(_) => {
                state.upcoming().map(|_| Pause::Stepped)
            }
            Self::Stop(stops) => stops.breakpoint_hit(state),
            Self::Write(..) => None,
        }
    }

    /// What the step that `state` has just taken wrote.
    fn observe(
        &mut self,
        state: &MachineState,
        variables: Variables,
        events: &[Event],
        by: Option<Location>,
    ) -> Option<Change> {
        match self {
            Self::Statement | Self::Instruction | Self::Step(_) => None,
            Self::Stop(stops) => stops.read_watchpoints(state, variables, by),
            Self::Write(probe, _) if probe.is_variable() && variables == Variables::Unchanged => {
                None
            }
            Self::Write(probe, reading) => {
                let old = std::mem::replace(reading, probe.read(state));
                let difference = match probe.written_in(events) {
                    true => probe.rewritten(&old, reading),
                    false => probe.difference(&old, reading),
                };
                Some(Change::new(difference?, by))
            }
        }
    }
}

impl Scan {
    /// With the checkpoint from which to reach its start.
    fn before(end: u64, pace: Pace, history: &History) -> Option<(Playhead, Phase)> {
        let start = match pace {
            Pace::Skimming => end.checked_sub(1)?,
            Pace::Stepping(window) => end.saturating_sub(window).max(history.earliest()),
        };
        let scout = history
            .checkpoint_before(start + 1)
            .filter(|_| start < end)?;
        let scan = Self {
            start: if pace == Pace::Skimming {
                scout.state.steps()
            } else {
                start
            },
            end,
            pace,
            base: None,
            statement: None,
            hit: None,
        };
        Some((scout, Phase::Scanning(Box::new(scan))))
    }
}

impl Search {
    /// `None` if history holds nothing before `origin`.
    pub fn new(target: Target, origin: u64, history: &History) -> Option<Self> {
        let (end, pace) = match target {
            Target::Step(step) => (step, Pace::Stepping(FIRST_WINDOW)),
            Target::Statement | Target::Instruction => (origin, Pace::Stepping(FIRST_WINDOW)),
            Target::Stop(_) | Target::Write(..) => (origin, Pace::Skimming),
        };
        let (scout, phase) = Scan::before(end, pace, history)?;
        Some(Self {
            stop_list: target.stop_list(),
            target,
            scout,
            phase,
        })
    }

    /// Does one piece of the work.
    pub fn proceed(&mut self, history: &History) -> Option<Outcome> {
        match &mut self.phase {
            Phase::Seeking((step, pause)) => {
                let has_arrived = replay_towards(*step, &mut self.scout, history);
                has_arrived.then(|| (Some(self.scout.clone()), pause.clone()))
            }
            Phase::Scanning(scan) => {
                if scan.base.is_none() {
                    if !replay_towards(scan.start, &mut self.scout, history) {
                        return None;
                    }
                    self.target
                        .observe(&self.scout.state, Variables::Unknown, &[], None);
                    scan.base = Some(self.scout.clone());
                }
                self.scan(history)
            }
        }
    }

    fn scan(&mut self, history: &History) -> Option<Outcome> {
        let Phase::Scanning(scan) = &mut self.phase else {
            return None;
        };
        let piece_end = self.scout.state.steps() + STEPS_PER_PIECE;
        for _ in 0..SLICES_PER_PIECE {
            let state = &self.scout.state;
            let step = state.steps();
            if step >= scan.end || state.blocked().is_some() {
                return self.finish_scan(history);
            } else if step >= piece_end {
                break;
            }
            if let Some((at, _)) = state.upcoming() {
                scan.statement = Some((step, at));
            }
            if let Some(pause) = self.target.stops_before(state) {
                scan.hit = Some((step, pause));
            }
            let by = state.writer();
            let last_step = match scan.pace {
                Pace::Skimming => scan.end.min(piece_end),
                Pace::Stepping(_) => step + 1,
            };
            let stops = self.stop_list.as_ref();
            let variables = history.advance_watching(&mut self.scout, u64::MAX, last_step, stops);
            let events = self.scout.state.take_events();
            let state = &self.scout.state;
            let by = state
                .io
                .place()
                .location()
                .or(by.filter(|_| last_step == step + 1));
            if let Some(change) = self.target.observe(state, variables, &events, by) {
                // A statement that waited for input began some steps ago.
                let began = scan.statement.filter(|&(_, at)| Some(at) == by);
                let step = match scan.pace {
                    Pace::Skimming => state.steps(),
                    Pace::Stepping(_) => began.map_or(step, |(began, _)| began),
                };
                scan.hit = Some((step, Pause::Changed(change)));
            }
        }
        None
    }

    fn finish_scan(&mut self, history: &History) -> Option<Outcome> {
        let Phase::Scanning(scan) = &mut self.phase else {
            return None;
        };
        let (end, pace) = match (scan.hit.take(), scan.pace) {
            (Some((step, Pause::Changed(_))), Pace::Skimming) => {
                (step.min(scan.end), Pace::Stepping(FIRST_WINDOW))
            }
            (Some(hit), _) => {
                self.scout = scan.base.take()?;
                self.phase = Phase::Seeking(hit);
                return None;
            }
            (None, _) if self.stop_list.is_some() => (scan.start, Pace::Skimming),
            (None, _) => (scan.start, Pace::Stepping(16 * (scan.end - scan.start))),
        };
        if let Some(next) = Scan::before(end, pace, history) {
            (self.scout, self.phase) = next;
            return None;
        }
        Some(match &self.target {
            Target::Write(probe, _) => (None, Pause::NeverWritten(probe.to_string())),
            Target::Stop(_) => return seek_first_statement(history),
            Target::Statement | Target::Step(_) | Target::Instruction => {
                (None, Pause::StartOfHistory)
            }
        })
    }
}

/// Replays one piece, and tells whether that has reached `step`.
pub(super) fn replay_towards(step: u64, scout: &mut Playhead, history: &History) -> bool {
    let piece_end = (scout.state.steps() + STEPS_PER_PIECE).min(step);
    while scout.state.steps() < piece_end && scout.state.blocked().is_none() {
        history.advance(scout, u64::MAX, piece_end);
        scout.state.take_events();
    }
    scout.state.steps() >= step || scout.state.blocked().is_some()
}

fn seek_first_statement(history: &History) -> Option<Outcome> {
    let mut scout = history.checkpoint_before(history.earliest() + 1)?;
    for _ in 0..SLICES_PER_PIECE {
        let state = &scout.state;
        if state.upcoming().is_some() || state.blocked().is_some() || !history.is_past(&scout) {
            break;
        }
        let next = state.steps() + 1;
        history.advance(&mut scout, u64::MAX, next);
        scout.state.take_events();
    }
    Some((Some(scout), Pause::StartOfHistory))
}
