//! Running a machine forwards and backwards under the debugger's eye.

use std::sync::Arc;
use std::time::Duration;

use super::{Control, Machine, Stop};
use crate::debug::{Goal, Heat, MarkKind, Pause, Playhead, Variables};
use crate::io::{Event, StopList};
use crate::system::Yield;

/// The most steps in one call, so that the caller keeps its frame rate whatever the budget.
const STEPS_PER_CALL: u64 = 20_000;
const SLICES_PER_CALL: u64 = 2_000;
/// The most steps that a copy is run for, to see what the program is about to do.
const STEPS_AHEAD: u64 = 200_000;
/// Calls of `run` that a machine may take to reach its prompt.
const SETTLING_CALLS: usize = 1000;

impl Machine {
    /// Runs for at most about `budget` of emulated time. It never blocks, and it does a bounded
    /// amount of work, so it may return [`Stop::Running`] early: see [`Machine::elapsed`].
    pub fn run(&mut self, budget: Duration) -> Stop {
        match &mut self.control {
            Control::Held(_) => Stop::Paused,
            Control::Backwards(search) => match search.proceed(&self.history) {
                Some((head, pause)) => {
                    self.arrive(head, pause);
                    Stop::Paused
                }
                None => Stop::Running,
            },
            &mut Control::Forwards(goal) => {
                let last_cycle = self.state().io.now().saturating_add(self.cycles_in(budget));
                self.run_forwards(last_cycle, goal);
                self.stop()
            }
        }
    }

    /// Like [`Machine::run`], but it also returns when a program polls an empty keyboard.
    pub fn run_until_poll(&mut self, budget: Duration) -> Stop {
        self.head.state.io.pause_on_poll(true);
        let stop = self.run(budget);
        self.head.state.io.pause_on_poll(false);
        match stop {
            Stop::Running if self.head.state.io.take_polled() => Stop::Polled,
            stop => stop,
        }
    }

    /// Whether the program would look at the keyboard within the next second, as a game does. It
    /// is tried on a copy.
    pub fn is_reading_keys(&self) -> bool {
        let mut copy = self.state().clone();
        let last_cycle = copy
            .io
            .now()
            .saturating_add(self.cycles_in(Duration::from_secs(1)));
        let last_step = copy.steps() + STEPS_AHEAD;
        copy.io.clear_keys();
        copy.io.pause_on_poll(true);
        while copy.blocked().is_none()
            && !copy.io.was_polled()
            && copy.io.now() < last_cycle
            && copy.steps() < last_step
        {
            copy.advance(last_cycle, last_step);
            copy.take_events();
        }
        copy.io.was_polled()
    }

    /// Runs until the machine waits, as it soon does after power-on or a reset.
    pub(super) fn settle(&mut self) {
        for _ in 0..SETTLING_CALLS {
            self.run_freely(u64::MAX);
        }
    }

    fn run_freely(&mut self, last_cycle: u64) {
        if self.state().blocked().is_none() {
            self.advance(last_cycle, self.state().steps() + STEPS_PER_CALL, None);
        }
    }

    fn run_forwards(&mut self, last_cycle: u64, goal: Option<Goal>) {
        let mut list = Arc::clone(self.stops.list());
        let is_stepping = goal.is_some_and(|goal| !goal.add_to(Arc::make_mut(&mut list)));
        if list.is_empty() && !is_stepping && self.heat.is_none() {
            return self.run_freely(last_cycle);
        }
        let list = Some(list).filter(|list| !list.is_empty() && !is_stepping);
        let last_step = self.state().steps() + STEPS_PER_CALL;
        for _ in 0..SLICES_PER_CALL {
            let state = self.state();
            if state.blocked().is_some() || state.steps() >= last_step {
                return;
            }
            let (before, first_step, writer) = (state.io.now(), state.steps(), state.writer());
            let sample = self.heat.as_ref().map_or(u64::MAX, Heat::cycles_to_sample);
            let variables = self.advance(
                last_cycle.min(before.saturating_add(sample)),
                if is_stepping {
                    first_step + 1
                } else {
                    last_step
                },
                list.as_ref(),
            );

            // In the past, a recorded input may have changed the condition since.
            let is_passed = self.head.state.io.take_false_condition() && !self.is_in_past();
            let state = &self.head.state;
            // A run that has just ended has left its place.
            let by = (state.io.place().location()).or(writer.filter(|_| state.blocked().is_some()));
            if let Some(heat) = &mut self.heat {
                heat.pass(state.io.now().wrapping_sub(before), by.map(|at| at.line));
            }
            let changed = self.stops.read_watchpoints(state, variables, by);
            let pause = changed
                .map(Pause::Changed)
                .or_else(|| (!is_passed).then(|| self.stops.breakpoint_hit(state))?)
                .or_else(|| {
                    goal.filter(|goal| goal.is_met(state))
                        .map(|_| Pause::Stepped)
                });
            match pause {
                // Holding a machine at its prompt would only swallow the user's keys.
                Some(pause) if state.at_command_prompt() => {
                    return self.notice(pause.to_string());
                }
                Some(pause) => {
                    if pause != Pause::Stepped {
                        self.mark(MarkKind::Stop);
                    }
                    return self.control = Control::Held(pause);
                }
                None if state.io.now() >= last_cycle || state.io.was_polled() => return,
                None => {}
            }
        }
    }

    /// Takes one slice. A replayed one sends nothing out a second time.
    fn advance(
        &mut self,
        last_cycle: u64,
        last_step: u64,
        stops: Option<&Arc<StopList>>,
    ) -> Variables {
        let replaying = self.is_in_past();
        let variables = self
            .history
            .advance_watching(&mut self.head, last_cycle, last_step, stops);
        let events = self.head.state.take_events();
        if !replaying {
            self.history.extend(&self.head);
            self.deliver(events);
        }
        variables
    }

    pub(super) fn deliver(&mut self, events: Vec<Event>) {
        for event in events {
            match event {
                Event::Output(output) => {
                    self.note_output(&output);
                    self.outputs.push(output);
                }
                Event::PortWrite(write) => self
                    .analyser
                    .record_write(write, self.duration_of(write.cycle)),
                Event::Quirk(difference) if self.quirks_told.insert(difference) => {
                    self.notice(format!("{difference} (--quirks does as the original did)"));
                }
                Event::Quirk(_) => {}
                Event::Renumbered(changes) => self.stops.renumber(&changes),
            }
        }
    }

    fn stop(&mut self) -> Stop {
        if matches!(self.control, Control::Held(_)) {
            return Stop::Paused;
        }
        if self.state().at_command_prompt() && !matches!(self.control, Control::Forwards(None)) {
            self.control = Control::Forwards(None);
        }
        match self.head.state.blocked() {
            None | Some(Yield::Paused) => Stop::Running,
            Some(&Yield::Key(prompt)) => Stop::WantsKey(prompt),
            Some(Yield::Host(_)) if self.request_given => Stop::AwaitingReply,
            Some(Yield::Host(request)) => {
                self.request_given = true;
                Stop::Request(request.clone())
            }
        }
    }

    /// The steps taken so far, and the ordinary steps that would have cost the host as much.
    #[cfg(test)]
    pub(crate) fn steps_and_work(&self) -> (u64, u64) {
        (self.state().steps(), self.head.work)
    }

    /// Ends a search.
    pub(super) fn arrive(&mut self, head: Option<Playhead>, pause: Pause) {
        if let Some(head) = head {
            if self
                .history
                .wrote_between(head.state.steps(), self.state().steps())
            {
                self.notice("What was written to tape or file stays written, and is not written again on the way forward.");
            }
            self.note_departure();
            self.head = head;
            self.epoch += 1;
            self.stops.reread_watchpoints(&self.head.state);
        }
        if self.state().blocked().is_some() {
            if pause != Pause::Stepped {
                self.notice(pause.to_string());
            }
            self.control = Control::Forwards(None);
        } else {
            self.control = Control::Held(pause);
        }
    }
}
