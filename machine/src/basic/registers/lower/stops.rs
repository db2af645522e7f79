//! The instructions that look for the debugger's stops without leaving register code.

use super::{Lowering, MAX_CONDITION};
use crate::basic::Registers;
use crate::basic::op::{Op, Source};
use crate::basic::registers::plan::{Action, Index, Slot};
use crate::basic::stops::Element;

/// With more than this watched in one array, every store to it is left to the stack code.
const MAX_WATCHED_ELEMENTS: usize = 8;

impl<D: Registers> Lowering<'_, D> {
    /// A trap, behind the code of its condition, which steps over it when that is false.
    pub(super) fn condition(&mut self, ops: &[Op<D>]) -> Option<()> {
        let first = self.plan.code.len();
        let is_lowered = self.test(ops).is_some();
        (self.pending, self.taken) = (Vec::new(), 0);
        if !is_lowered
            || self.plan.code[first..]
                .iter()
                .any(|it| it.action == Action::Pop)
        {
            self.plan.truncate(first);
            return None;
        }
        for instruction in &mut self.plan.code[first..] {
            instruction.action = instruction.action.free_of_cost();
        }
        // One that declines leaves the whole condition to the trap.
        self.plan.handovers[first..]
            .iter_mut()
            .for_each(|it| it.pending.clear());
        self.leave();
        Some(())
    }

    fn test(&mut self, ops: &[Op<D>]) -> Option<()> {
        let (last, earlier) = ops.split_last()?;
        let is_value = |op: &Op<D>| { *op }.target().is_none() && op.written().is_none();
        (ops.len() <= MAX_CONDITION && ops.iter().all(is_value)).then_some(())?;
        earlier.iter().try_for_each(|op| self.lower(op))?;
        let (action, [a, b]) = match *last {
            Op::Compare(relation, left, right) => (
                Action::jump_if(relation.negated()),
                self.operands(left, right)?,
            ),
            _ => {
                self.lower(last)?;
                (Action::JumpWhen(false), [self.take()?; 2])
            }
        };
        let past_trap = self.plan.code.len() as Index + 2;
        self.emit(action, [a, b, past_trap], &[a, b]);
        Some(())
    }

    /// A store to a watched array, between two readings of what is watched. If they differ, the
    /// stack code stores the same value again, and notices the change.
    pub(super) fn watched_store(&mut self, op: &Op<D>) -> Option<()> {
        let (array, subscripts, value) = self.store_operands(op)?;
        let (operands, taken) = (self.pending.clone(), std::mem::take(&mut self.taken));
        let first = self.plan.code.len();
        let lowered = self.store_and_compare(array, &subscripts, value);
        for handover in &mut self.plan.handovers[first..] {
            handover.pending.clone_from(&operands);
        }
        self.pending = operands;
        lowered.map(|()| self.pending.truncate(self.pending.len() - taken))
    }

    fn store_and_compare(&mut self, array: D::Array, stored: &[Slot], value: Slot) -> Option<()> {
        let elements = self.stops.watched_elements(array)?;
        (elements.len() <= MAX_WATCHED_ELEMENTS).then_some(())?;
        let mut readings = Vec::new();
        for element in elements {
            let subscripts = match element {
                Element::Any => stored.to_vec(),
                Element::At(subscripts) => {
                    let slot = |at| self.operand(Source::Constant(at));
                    subscripts.into_iter().map(slot).collect::<Option<_>>()?
                }
            };
            self.load_element(array, &subscripts)?;
            readings.push((subscripts, *self.pending.last()?));
        }
        self.store_element(array, stored, value)?;
        for (subscripts, old) in readings {
            self.load_element(array, &subscripts)?;
            let (new, past_leaving) = (self.pending.pop()?, self.plan.code.len() as Index + 2);
            self.emit(Action::JumpIfSame, [old, new, past_leaving], &[]);
            self.emit(Action::Leave, [0; 3], &[]);
        }
        Some(())
    }
}
