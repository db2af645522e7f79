//! Turns stack code into register code, following the stack at compile time.

mod operations;
mod stops;

use std::collections::HashMap;

use super::plan::{
    Action, FIRST_NAMED, Handover, Index, Instruction, Named, Route, Slot, Store, TEMPORARIES,
};
use super::{Access, Effect, Plan, Registers};
use crate::basic::Place;
use crate::basic::code::Code;
use crate::basic::op::{Address, Op, Operand, Source};
use crate::basic::stops::Stops;
use crate::number::Packed;

/// Leaves room in an `Index` for the instructions of one more operation.
const MAX_INSTRUCTIONS: usize = Index::MAX as usize - 4 * MAX_CONDITION;
/// In operations.
const MAX_CONDITION: usize = 100;
/// Going into register code, reading its variables and leaving again costs about as much as so many
/// instructions save.
const WORTHWHILE_RUN: u8 = 8;

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Variable(u32),
    Constant(u64),
}

struct Lowering<'a, D: Registers> {
    ops: &'a [Op<D>],
    dialect: &'a D,
    stops: &'a Stops<D>,
    plan: Plan<D>,
    slots: HashMap<Key, Slot>,
    /// For each address, its instruction, if nothing is pending there.
    starts: Vec<Option<Index>>,
    /// The instructions whose `d` is still to be found, each with its address.
    jumps: Vec<(usize, Address)>,
    /// The counter and the address of each FOR so far.
    fors: Vec<(D::Variable, Address)>,
    address: Address,
    place: Place,
    /// Nothing can have jumped into the statement, so it is the one that `Io::place` names.
    is_sure_of_place: bool,
    /// The address and cost of a statement that no instruction has paid for yet.
    unpaid: Option<(Address, u32)>,
    /// The operands that registers hold, above whatever is on the real stack.
    pending: Vec<Slot>,
    /// How many of `pending` the operation at hand has taken.
    taken: usize,
}

impl<D: Registers> Plan<D> {
    pub fn of(code: &Code<D>, dialect: &D, stops: &Stops<D>) -> Self {
        let mut lowering = Lowering {
            ops: &code.ops,
            dialect,
            stops,
            plan: Self::default(),
            slots: HashMap::new(),
            starts: Vec::new(),
            jumps: Vec::new(),
            fors: Vec::new(),
            address: 0,
            place: Place::DIRECT,
            is_sure_of_place: false,
            unpaid: None,
            pending: Vec::new(),
            taken: 0,
        };
        let fits = lowering.lower_all();
        let runs = if fits {
            longest_runs(&lowering.plan.code)
        } else {
            Vec::new()
        };
        let route = |(op, start): (_, Option<Index>)| {
            let start = start.filter(|_| fits);
            Route {
                entry: start,
                is_worth_entering: start.is_some_and(|at| runs[usize::from(at)] >= WORTHWHILE_RUN),
                access: access(op),
                is_suspect: stops.suspects(op, dialect),
                is_trapped: stops.traps(op),
            }
        };
        let starts = lowering
            .starts
            .iter()
            .copied()
            .chain(std::iter::repeat(None));
        Self {
            routes: code.ops.iter().zip(starts).map(route).collect(),
            watched: stops.addresses().to_vec(),
            ..lowering.plan
        }
    }
}

/// For each instruction, how many can follow it before one leaves, counted up to `WORTHWHILE_RUN`.
fn longest_runs(code: &[Instruction]) -> Vec<u8> {
    let mut runs = vec![0; code.len() + 1];
    for _ in 0..WORTHWHILE_RUN {
        for (index, instruction) in code.iter().enumerate().rev() {
            let (onward, target) = (runs[index + 1], usize::from(instruction.d));
            runs[index] = WORTHWHILE_RUN.min(match instruction.action {
                Action::Leave => 0,
                // Where it goes is not known, so it counts for most of a run.
                Action::Return => WORTHWHILE_RUN - 2,
                // A loop goes round far more often than it ends.
                Action::Jump | Action::Gosub | Action::Next(_) => 1 + runs[target],
                action if action.is_branch() => 1 + onward.max(runs[target]),
                _ => 1 + onward,
            });
        }
    }
    runs
}

fn access<D: Registers>(op: &Op<D>) -> Access {
    match op {
        &Op::Native(native) => match D::effect(native) {
            Effect::Note | Effect::Unary | Effect::Binary | Effect::Apart => Access::None,
            Effect::Reads => Access::Reads,
            Effect::Writes => Access::Writes,
        },
        Op::Statement { .. }
        | Op::Push(Source::Constant(_))
        | Op::PushText(_)
        | Op::Jump(_)
        | Op::JumpWhen { .. }
        | Op::Gosub(_)
        | Op::Return
        | Op::On { .. }
        | Op::Read(_)
        | Op::EndItem
        | Op::Define(_)
        | Op::Call(..)
        | Op::EndFunction => Access::None,
        Op::Push(_)
        | Op::Compare(..)
        | Op::JumpIf { .. }
        | Op::LoadItem(..)
        | Op::LoadElement(..) => Access::Reads,
        Op::Add(formula) | Op::Subtract(formula) | Op::Multiply(formula) | Op::Divide(formula)
            if formula.into.is_none() =>
        {
            Access::Reads
        }
        _ => Access::Writes,
    }
}

/// The addresses that are reached otherwise than from the operation before.
fn landings<D: Registers>(ops: &[Op<D>]) -> Vec<bool> {
    let mut landings = vec![false; ops.len() + 1];
    for (address, op) in ops.iter().enumerate() {
        let comes_back = matches!(op, Op::Gosub(_) | Op::For { .. } | Op::Jump(_));
        landings[address + 1] |= comes_back;
        if let Some(landing) = { *op }
            .target()
            .and_then(|&mut to| landings.get_mut(to as usize))
        {
            *landing = true;
        }
    }
    landings
}

/// The walk through the code.
impl<D: Registers> Lowering<'_, D> {
    /// Tells whether it all fitted.
    fn lower_all(&mut self) -> bool {
        let landings = landings(self.ops);
        for (address, op) in self.ops.iter().enumerate() {
            if self.plan.code.len() > MAX_INSTRUCTIONS {
                return false;
            }
            self.address = address as Address;
            if landings[address] || matches!(op, Op::Statement { .. }) {
                self.settle();
                self.is_sure_of_place = false;
            }
            let is_clear = self.pending.is_empty() && self.unpaid.is_none();
            self.starts
                .push(is_clear.then_some(self.plan.code.len() as Index));
            let lowered = match self.stops.diverts(op, self.dialect) {
                true => self.watched_store(op),
                false => self.lower(op),
            };
            if lowered.is_none() {
                self.leave();
            }
        }
        for &(instruction, target) in &self.jumps {
            match self.starts.get(target as usize) {
                Some(&Some(index)) => self.plan.code[instruction].d = index,
                _ => self.plan.code[instruction].action = Action::Leave,
            }
        }
        true
    }

    /// Leaves nothing pending or unpaid.
    fn settle(&mut self) {
        if !self.pending.is_empty() {
            self.leave();
        } else if self.unpaid.is_some() {
            self.emit(Action::Nothing, [0; 3], &[]);
        }
    }

    fn leave(&mut self) {
        self.taken = self.pending.len();
        self.emit(Action::Leave, [0; 3], &[]);
    }

    /// Adds an instruction, which uses up the operands taken.
    fn emit(&mut self, action: Action, [a, b, d]: [u16; 3], uses: &[Slot]) {
        let begun = self.unpaid.take();
        let (statement, cost) = begun.unwrap_or_default();
        let is_loadable = |slot: &Slot| *slot >= TEMPORARIES;
        self.plan.handovers.push(Handover {
            statement,
            address: self.address,
            pending: self.pending.clone(),
            needs: uses.iter().copied().filter(is_loadable).collect(),
        });
        self.plan.places.push(self.place);
        self.plan.natives.push(None);
        self.plan.code.push(Instruction {
            begins_statement: begun.is_some(),
            cost,
            index: self.plan.code.len() as Index,
            action,
            a,
            b,
            d,
        });
        self.pending
            .truncate(self.pending.len() - std::mem::take(&mut self.taken));
    }

    fn emit_jump(&mut self, action: Action, [a, b]: [u16; 2], uses: &[Slot], target: Address) {
        self.jumps.push((self.plan.code.len(), target));
        self.emit(action, [a, b, 0], uses);
    }

    /// Emits an instruction whose result is an operand of later ones.
    fn emit_value(&mut self, action: Action, [a, b]: [u16; 2], uses: &[Slot]) -> Option<()> {
        let result = self.temporary()?;
        self.emit(action, [a, b, result], uses);
        self.pending.push(result);
        Some(())
    }
}

/// Operands.
impl<D: Registers> Lowering<'_, D> {
    fn named(&mut self, key: Key, meaning: Named<D::Variable>) -> Option<Slot> {
        if let Some(&slot) = self.slots.get(&key) {
            return Some(slot);
        }
        let slot = FIRST_NAMED.checked_add(self.plan.named.len().try_into().ok()?)?;
        self.plan.named.push(meaning);
        self.slots.insert(key, slot);
        Some(slot)
    }

    fn variable(&mut self, variable: D::Variable) -> Option<(Slot, Store)> {
        let register = self.dialect.register(variable)?;
        let slot = self.named(Key::Variable(register.identity), Named::Variable(variable))?;
        let store = if register.converts {
            Store::Converted
        } else {
            Store::Plain
        };
        Some((slot, store))
    }

    /// An array's number, and the register that says whether it exists.
    fn array(&mut self, array: D::Array) -> Option<(u8, Slot)> {
        let arrays = &mut self.plan.arrays;
        let known = arrays.iter().position(|&other| other == array);
        let index = u8::try_from(known.unwrap_or(arrays.len())).ok()?;
        if known.is_none() {
            arrays.push(array);
        }
        Some((index, TEMPORARIES + Slot::from(index)))
    }

    fn temporary(&self) -> Option<Slot> {
        (0..TEMPORARIES).find(|slot| !self.pending.contains(slot))
    }

    /// The top operand that has not been taken yet.
    fn take(&mut self) -> Option<Slot> {
        if self.taken == self.pending.len() {
            let (slot, taken) = (self.temporary()?, std::mem::take(&mut self.taken));
            self.emit(Action::Pop, [0, 0, slot], &[]);
            self.pending.insert(0, slot);
            self.taken = taken;
        }
        self.taken += 1;
        Some(self.pending[self.pending.len() - self.taken])
    }

    fn operand(&mut self, source: Operand<D>) -> Option<Slot> {
        match source {
            Source::Stack => self.take(),
            Source::Variable(variable) => Some(self.variable(variable)?.0),
            Source::Constant(value) => {
                let bits = value.bits();
                self.named(Key::Constant(bits), Named::Constant(bits))
            }
        }
    }

    fn operands(&mut self, left: Operand<D>, right: Operand<D>) -> Option<[Slot; 2]> {
        let right = self.operand(right)?;
        Some([self.operand(left)?, right])
    }
}
