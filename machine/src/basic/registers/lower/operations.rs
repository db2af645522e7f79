//! The instructions for each stack operation. A method gives `None` if the stack code must do it.

use super::Lowering;
use crate::basic::op::{Address, Formula, LoopExit, Op, Source};
use crate::basic::registers::plan::{Action, Cost, LoopStart, Slot, Store};
use crate::basic::vm::Resume;
use crate::basic::{Anchor, Effect, NextMatch, Place, Registers};

impl<D: Registers> Lowering<'_, D> {
    pub(super) fn lower(&mut self, op: &Op<D>) -> Option<()> {
        match *op {
            Op::Statement { place, cost } => self.statement(op, place, cost)?,
            Op::Push(source @ Source::Variable(_)) => {
                let from = self.operand(source)?;
                self.emit_value(Action::Move(Store::Plain), [from, 0], &[from])?;
            }
            Op::Push(source) => {
                let constant = self.operand(source)?;
                self.pending.push(constant);
            }
            Op::Store(variable, source) => {
                let ((to, store), from) = (self.variable(variable)?, self.operand(source)?);
                self.emit(Action::Move(store), [from, 0, to], &[from, to]);
            }
            Op::Add(formula) => self.formula(Action::Add, formula)?,
            Op::Subtract(formula) => self.formula(Action::Subtract, formula)?,
            Op::Multiply(formula) => self.formula(Action::Multiply, formula)?,
            Op::Divide(formula) => self.formula(Action::Divide, formula)?,
            Op::Compare(relation, left, right) => {
                let pair = self.operands(left, right)?;
                self.emit_value(Action::Compare(relation), pair, &pair)?;
            }
            Op::LoadItem(array, subscript) => {
                let at = self.operand(subscript)?;
                self.load_element(array, &[at])?;
            }
            Op::LoadElement(array, 2) => {
                let subscripts = self.operands(Source::Stack, Source::Stack)?;
                self.load_element(array, &subscripts)?;
            }
            Op::StoreItem { .. } | Op::StoreElement(..) => {
                let (array, subscripts, value) = self.store_operands(op)?;
                self.store_element(array, &subscripts, value)?;
            }
            Op::Native(native) => self.function(native)?,
            _ => self.transfer(op)?,
        }
        Some(())
    }

    fn statement(&mut self, op: &Op<D>, place: Place, cost: u32) -> Option<()> {
        (self.place, self.is_sure_of_place) = (place, true);
        if self.stops.traps(op) {
            self.condition(self.stops.condition(place)?.ops())?;
        }
        self.unpaid = Some((self.address, cost));
        Some(())
    }

    pub(super) fn load_element(&mut self, array: D::Array, subscripts: &[Slot]) -> Option<()> {
        let (index, exists) = self.array(array)?;
        match *subscripts {
            [at] => self.emit_value(Action::LoadItem(index), [at, 0], &[at, exists]),
            [row, column] => self.emit_value(Action::LoadElement(index), [row, column], &[exists]),
            _ => None,
        }
    }

    /// The array, subscripts and value of a store to an element.
    pub(super) fn store_operands(&mut self, op: &Op<D>) -> Option<(D::Array, Vec<Slot>, Slot)> {
        match *op {
            Op::StoreItem {
                array,
                subscript,
                value,
            } => {
                let [at, value] = self.operands(subscript, value)?;
                Some((array, vec![at], value))
            }
            Op::StoreElement(array, 2) => {
                let value = self.take()?;
                let subscripts = self.operands(Source::Stack, Source::Stack)?;
                Some((array, subscripts.into(), value))
            }
            _ => None,
        }
    }

    pub(super) fn store_element(
        &mut self,
        array: D::Array,
        subscripts: &[Slot],
        value: Slot,
    ) -> Option<()> {
        let (index, exists) = self.array(array)?;
        match *subscripts {
            [at] => self.emit(
                Action::StoreItem(index),
                [at, 0, value],
                &[at, value, exists],
            ),
            [row, column] => {
                self.emit(Action::StoreElement(index), [row, column, value], &[exists])
            }
            _ => return None,
        }
        Some(())
    }

    fn formula(
        &mut self,
        action: fn(Store) -> Action,
        formula: Formula<D::Variable, D::Number>,
    ) -> Option<()> {
        let [a, b] = self.operands(formula.left, formula.right)?;
        let Some(variable) = formula.into else {
            return self.emit_value(action(Store::Plain), [a, b], &[a, b]);
        };
        let (to, store) = self.variable(variable)?;
        self.emit(action(store), [a, b, to], &[a, b, to]);
        Some(())
    }

    fn function(&mut self, native: D::Native) -> Option<()> {
        match D::effect(native) {
            Effect::Note => {
                self.emit(Action::Note, [0; 3], &[]);
            }
            Effect::Unary => {
                let operand = self.take()?;
                self.emit_value(Action::Apply(Cost::Charged), [operand; 2], &[])?;
            }
            Effect::Binary => {
                let operands = self.operands(Source::Stack, Source::Stack)?;
                self.emit_value(Action::Apply(Cost::Charged), operands, &[])?;
            }
            Effect::Apart | Effect::Reads | Effect::Writes => return None,
        }
        *self.plan.natives.last_mut()? = Some(native);
        Some(())
    }

    fn transfer(&mut self, op: &Op<D>) -> Option<()> {
        let after = Resume {
            address: self.address + 1,
            anchor: Anchor::After(self.place),
        };
        match *op {
            Op::JumpWhen { truth, target } => {
                let condition = self.take()?;
                self.require_clear()?;
                self.emit_jump(Action::JumpWhen(truth), [condition, 0], &[], target);
            }
            Op::JumpIf {
                relation,
                left,
                right,
                target,
            } => {
                let pair = self.operands(left, right)?;
                self.require_clear()?;
                self.emit_jump(Action::jump_if(relation), pair, &pair, target);
            }
            Op::Jump(target) => {
                self.require_clear()?;
                self.emit_jump(Action::Jump, [0; 2], &[], target);
            }
            Op::Gosub(target) if self.is_sure_of_place => {
                self.require_clear()?;
                let index = self.plan.returns.len().try_into().ok()?;
                self.plan.returns.push(after);
                self.emit_jump(Action::Gosub, [0, index], &[], target);
            }
            Op::Return => {
                self.require_clear()?;
                self.emit(Action::Return, [0; 3], &[]);
            }
            Op::For { counter, exit } => self.for_loop(counter, exit, after)?,
            Op::Next(name) => self.next(name)?,
            _ => return None,
        }
        Some(())
    }

    /// A jump can carry no operand in a register.
    fn require_clear(&self) -> Option<()> {
        (self.taken == self.pending.len()).then_some(())
    }

    fn for_loop(&mut self, counter: D::Variable, exit: LoopExit, body: Resume) -> Option<()> {
        self.fors.push((counter, self.address));
        let (slot, store) = self.variable(counter).filter(|_| self.is_sure_of_place)?;
        let (step, limit, start) = (self.take()?, self.take()?, self.take()?);
        self.require_clear()?;
        let index = self.plan.loops.len().try_into().ok()?;
        self.plan.loops.push(LoopStart {
            counter,
            start,
            limit,
            step,
            body,
            exit,
        });
        let skipped = match exit {
            LoopExit::After(address) => address,
            LoopExit::Missing | LoopExit::Crossed => body.address,
        };
        self.emit_jump(Action::For(store), [slot, index], &[slot], skipped);
        Some(())
    }

    /// Guesses which FOR it belongs to. The instruction checks the guess.
    fn next(&mut self, name: Option<D::Variable>) -> Option<()> {
        self.require_clear()?;
        let own_exit = LoopExit::After(self.address + 1);
        let is_paired = |&&(_, start): &&(D::Variable, Address)| matches!(self.ops[start as usize], Op::For { exit, .. } if exit == own_exit);
        let mut earlier = self.fors.iter().rev();
        let &(counter, start) = match name {
            Some(name) if self.dialect.rules().next_match != NextMatch::Paired => {
                earlier.find(|&&(counter, _)| counter == name)?
            }
            _ => earlier.find(is_paired)?,
        };
        let is_watched = self.stops.diverts(&self.ops[start as usize], self.dialect);
        let (slot, store) = self.variable(counter).filter(|_| !is_watched)?;
        let body = (start + 1)
            .try_into()
            .ok()
            .filter(|&body| body != u16::MAX)?;
        self.emit_jump(Action::Next(store), [slot, body], &[slot], start + 1);
        Some(())
    }
}
