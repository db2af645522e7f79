//! Checkpoints and the inputs between them, from which any earlier step can be rebuilt.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::host::Reply;
use crate::io::StopList;
use crate::machine_state::{Input, MachineState};

/// The work between checkpoints, in ordinary steps. Little enough that one step back is quick.
const CHECKPOINT_WORK: u64 = 25_000;
/// So many steps of register code take about as long as one ordinary step.
const QUICK_STEPS_PER_STEP: u64 = 20;
/// Older checkpoints are thinned until this much work lies between them.
const WIDEST_GAP: u64 = 500_000;
const UNTHINNED: usize = 32;
const MAX_CHECKPOINTS: usize = 400;
const MAX_LOG_BYTES: usize = 48 << 20;

/// A state, with how many of the recorded inputs it has had.
#[derive(Clone)]
pub(crate) struct Playhead {
    pub state: MachineState,
    inputs_seen: usize,
    /// What it would cost to replay all that led here.
    pub work: u64,
}

/// What the VM can say of the watched variables after a slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variables {
    Unchanged,
    Unknown,
}

pub(crate) struct History {
    /// Never empty.
    checkpoints: VecDeque<Playhead>,
    /// Each with the step at which it arrived.
    inputs: VecDeque<(u64, Input)>,
    inputs_dropped: usize,
    log_bytes: usize,
    log_bytes_since_checkpoint: usize,
    /// The last step that has happened.
    present: u64,
    /// The step at which a tape or a file was last written.
    last_write: Option<u64>,
}

impl History {
    pub fn starting_at(state: MachineState) -> (Self, Playhead) {
        let head = Playhead {
            state,
            inputs_seen: 0,
            work: 0,
        };
        let history = Self {
            checkpoints: [head.clone()].into(),
            inputs: VecDeque::new(),
            inputs_dropped: 0,
            log_bytes: 0,
            log_bytes_since_checkpoint: 0,
            present: head.state.steps(),
            last_write: None,
        };
        (history, head)
    }

    pub fn is_past(&self, head: &Playhead) -> bool {
        head.state.steps() < self.present
    }

    pub fn present(&self) -> u64 {
        self.present
    }

    /// How many inputs there have been, idle time apart.
    pub fn inputs_recorded(&self) -> usize {
        self.inputs_dropped + self.inputs.len()
    }

    pub fn earliest(&self) -> u64 {
        self.checkpoints[0].state.steps()
    }

    pub fn earliest_cycle(&self) -> u64 {
        self.checkpoints[0].state.io.now()
    }

    pub fn note_write(&mut self) {
        self.last_write = Some(self.present);
    }

    /// Whether the last write to a tape or a file lies after one step and not after another.
    pub fn wrote_between(&self, earlier: u64, later: u64) -> bool {
        self.last_write
            .is_some_and(|step| earlier < step && step <= later)
    }

    /// Applies a new input. What had followed this step is forgotten.
    pub fn record(&mut self, head: &mut Playhead, input: Input) {
        let step = head.state.steps();
        self.forget_after(head);
        head.state.apply(&input);
        let checkpointed = self.newest().inputs_seen == head.inputs_seen;
        match (self.inputs.back_mut(), &input) {
            (Some((at, Input::Idle(total))), Input::Idle(more)) if *at == step && !checkpointed => {
                *total = total.wrapping_add(*more);
            }
            _ => {
                self.log_bytes += weight(&input);
                self.log_bytes_since_checkpoint += weight(&input);
                self.inputs.push_back((step, input));
                head.inputs_seen += 1;
            }
        }
    }

    /// Runs `head` on towards the limits, and gives it the recorded inputs that it meets.
    pub fn advance(&self, head: &mut Playhead, last_cycle: u64, last_step: u64) {
        self.advance_watching(head, last_cycle, last_step, None);
    }

    /// The same, but it stops wherever one of `stops` may have been met.
    pub fn advance_watching(
        &self,
        head: &mut Playhead,
        last_cycle: u64,
        last_step: u64,
        stops: Option<&Arc<StopList>>,
    ) -> Variables {
        let horizon = match self.next_input(head) {
            Some(&(step, _)) => step,
            None if self.is_past(head) => self.present,
            None => u64::MAX,
        };
        let (state, inputs_seen) = (&mut head.state, head.inputs_seen);
        let start = state.steps();
        state.io.look_for(stops.cloned());
        state.advance(last_cycle, last_step.min(horizon));
        let is_unchanged = state.io.is_watched_unchanged();
        state.io.look_for(None);
        let quick = state.io.take_quick_steps();
        head.work += (state.steps() - start).saturating_sub(quick) + quick / QUICK_STEPS_PER_STEP;
        head.work += u64::from(quick % QUICK_STEPS_PER_STEP != 0);
        self.catch_up(head);
        if is_unchanged && head.inputs_seen == inputs_seen {
            Variables::Unchanged
        } else {
            Variables::Unknown
        }
    }

    /// Notes that `head` has run into new time.
    pub fn extend(&mut self, head: &Playhead) {
        self.present = head.state.steps();
        let gap = head.work.saturating_sub(self.newest().work);
        if gap >= CHECKPOINT_WORK || self.log_bytes_since_checkpoint > MAX_LOG_BYTES / 8 {
            self.checkpoints.push_back(head.clone());
            self.log_bytes_since_checkpoint = 0;
            self.trim();
        }
    }

    /// The latest checkpoint before `step`.
    pub fn checkpoint_before(&self, step: u64) -> Option<Playhead> {
        let later = self
            .checkpoints
            .partition_point(|head| head.state.steps() < step);
        Some(self.checkpoint(later.checked_sub(1)?))
    }

    /// The latest checkpoint that is past neither limit, or else the earliest.
    pub fn checkpoint_within(&self, last_cycle: u64, last_step: u64) -> Playhead {
        let is_within =
            |head: &Playhead| head.state.io.now() <= last_cycle && head.state.steps() <= last_step;
        self.checkpoint(
            self.checkpoints
                .partition_point(is_within)
                .saturating_sub(1),
        )
    }

    fn checkpoint(&self, index: usize) -> Playhead {
        let mut head = self.checkpoints[index].clone();
        self.catch_up(&mut head);
        head.state.take_events();
        head
    }

    fn newest(&self) -> &Playhead {
        &self.checkpoints[self.checkpoints.len() - 1]
    }

    fn next_input(&self, head: &Playhead) -> Option<&(u64, Input)> {
        self.inputs
            .get(head.inputs_seen.checked_sub(self.inputs_dropped)?)
    }

    fn catch_up(&self, head: &mut Playhead) {
        while let Some((_, input)) = self
            .next_input(head)
            .filter(|(step, _)| *step <= head.state.steps())
        {
            head.state.apply(input);
            head.inputs_seen += 1;
        }
    }

    fn forget_after(&mut self, head: &Playhead) {
        self.present = head.state.steps();
        while self.checkpoints.len() > 1 && self.newest().state.steps() > self.present {
            self.checkpoints.pop_back();
        }
        let forgotten = self.inputs.drain(head.inputs_seen - self.inputs_dropped..);
        self.log_bytes -= forgotten.map(|(_, input)| weight(&input)).sum::<usize>();
    }

    fn trim(&mut self) {
        if self.checkpoints.len() > MAX_CHECKPOINTS {
            let work = |index: usize| self.checkpoints[index].work;
            let spare = (1..MAX_CHECKPOINTS - UNTHINNED)
                .find(|&index| work(index + 1).abs_diff(work(index - 1)) <= WIDEST_GAP);
            self.checkpoints.remove(spare.unwrap_or(0));
        }
        self.drop_unreachable_inputs();
        while self.log_bytes > MAX_LOG_BYTES && self.checkpoints.len() > 1 {
            self.checkpoints.pop_front();
            self.drop_unreachable_inputs();
        }
    }

    fn drop_unreachable_inputs(&mut self) {
        let count = self.checkpoints[0].inputs_seen - self.inputs_dropped;
        self.log_bytes -= self
            .inputs
            .drain(..count)
            .map(|(_, input)| weight(&input))
            .sum::<usize>();
        self.inputs_dropped += count;
    }
}

/// Roughly the memory that an input takes.
fn weight(input: &Input) -> usize {
    let payload = match input {
        Input::Serial(bytes) | Input::Poke(_, bytes) | Input::Reply(Reply::Data(bytes)) => {
            bytes.len()
        }
        Input::Reply(Reply::Tape { passed, found }) => passed
            .iter()
            .chain(found)
            .map(|found| found.record.size())
            .sum(),
        _ => 0,
    };
    size_of::<(u64, Input)>() + payload
}
