//! The loop that runs register code.

use std::cmp::Ordering;
use std::hint::cold_path;

use super::plan::{Action, Cost, Index, Instruction, Slot, Store};
use super::slots::{Slots, compare, count};
use super::{Plan, Registers};
use crate::basic::loops::NO_SITE;
use crate::basic::op::Address;
use crate::basic::{Arithmetic, Direction, LoopScope, Place, Vm};
use crate::io::Io;
use crate::number::Packed;

const MOST_AT_ONCE: u64 = 1 << 62;

/// Why the loop stopped.
enum Halt {
    /// The budget does not cover the statement that this instruction would begin.
    Spent(Index),
    /// It could not be done, and has changed nothing, though its statement has begun.
    Declined(Index),
    /// A RETURN has gone where there is no register code.
    At(Address),
}

/// What is left of the budget.
#[derive(Clone, Copy)]
struct Progress {
    cycles: i64,
    steps: i64,
    /// The instruction that last began a statement.
    statement: Index,
}

/// A copy of the innermost loop, to spare NEXT the search for it.
struct Innermost<N> {
    /// `NO_SITE` until it is copied, and once the loops have changed.
    site: u16,
    step: N,
    limit: N,
    direction: Direction,
}

impl<D: Registers> Vm<D> {
    /// Runs from `entry` for as long as it can, and returns where the stack code must go on.
    /// Neither of the limits in `io` may have been reached.
    #[inline]
    pub(in crate::basic) fn run_registers(
        &mut self,
        plan: &Plan<D>,
        entry: Index,
        dialect: &mut D,
        io: &mut Io,
    ) -> Address {
        self.cache.set_up(plan);
        let (cycles, steps) = io.room();
        let allowed = Progress {
            cycles: cycles.min(MOST_AT_ONCE).cast_signed(),
            steps: steps.min(MOST_AT_ONCE).cast_signed(),
            statement: Index::MAX,
        };
        let (mut left, mut next) = (allowed, entry);
        let last_step = io.steps() + allowed.steps.cast_unsigned();
        let address = loop {
            let index = match self.execute(plan, next, &mut left, last_step, dialect, io) {
                Halt::At(address) => break address,
                Halt::Spent(index) => break plan.handovers[usize::from(index)].statement,
                Halt::Declined(index) => index,
            };
            let handover = &plan.handovers[usize::from(index)];
            if handover.needs.is_empty() || !self.cache.load(&handover.needs, plan, dialect) {
                let value =
                    |&slot: &Slot| D::Number::from_own_bits(self.cache.slots[usize::from(slot)]);
                self.numbers.extend(handover.pending.iter().map(value));
                break handover.address;
            }
            let again = plan.code[usize::from(index)];
            left.cycles += i64::from(again.cost);
            left.steps += i64::from(again.begins_statement);
            next = index;
        };
        let spent = |allowed: i64, left: i64| (allowed - left).cast_unsigned();
        io.spend(
            spent(allowed.cycles, left.cycles),
            spent(allowed.steps, left.steps),
        );
        if let Some(&place) = plan.places.get(usize::from(left.statement)) {
            io.set_place(place);
        }
        address
    }

    #[inline(never)]
    fn execute(
        &mut self,
        plan: &Plan<D>,
        entry: Index,
        left: &mut Progress,
        last_step: u64,
        dialect: &mut D,
        io: &mut Io,
    ) -> Halt {
        let mut registers = std::mem::take(&mut self.cache.slots);
        let mut slots = Slots::<D>::new(&mut registers);
        let mut innermost = Innermost {
            site: NO_SITE,
            step: D::Number::default(),
            limit: D::Number::default(),
            direction: Direction::Up,
        };
        let from = |index: Index| plan.code[usize::from(index)..].iter();
        let mut ahead = from(entry);
        let (mut cycles, mut steps) = (left.cycles, left.steps);
        let halt = loop {
            let op = ahead.next().expect("the code ends by leaving");
            if op.begins_statement {
                (cycles, steps) = (cycles - i64::from(op.cost), steps - 1);
                if cycles < 0 || steps < 0 {
                    cold_path();
                    (cycles, steps) = (cycles + i64::from(op.cost), steps + 1);
                    break Halt::Spent(op.index);
                }
                left.statement = op.index;
            }
            let mut charge = |cost: u32| cycles -= i64::from(cost);
            macro_rules! done {
                ($attempt:expr) => {
                    match $attempt {
                        Some(result) => result,
                        None => {
                            cold_path();
                            break Halt::Declined(op.index);
                        }
                    }
                };
            }
            macro_rules! jump_if {
                ($test:expr) => {
                    if done!(slots.compare(op, dialect, $test)) {
                        ahead = from(op.d);
                    }
                };
            }
            match op.action {
                Action::Leave => break Halt::Declined(op.index),
                Action::Nothing => {}
                Action::Move(store) => done!(slots.set(op.d, done!(slots.get(op.a)), store)),
                Action::Pop => slots.set_raw(op.d, self.pop()),
                Action::Add(store) => charge(done!(slots.calculate(Arithmetic::Add, op, store))),
                Action::Subtract(store) => {
                    charge(done!(slots.calculate(Arithmetic::Subtract, op, store)))
                }
                Action::Multiply(store) => {
                    charge(done!(slots.calculate(Arithmetic::Multiply, op, store)))
                }
                Action::Divide(store) => {
                    charge(done!(slots.calculate(Arithmetic::Divide, op, store)))
                }
                Action::Compare(relation) => {
                    let holds = done!(slots.compare(op, dialect, |order| relation.holds(order)));
                    slots.set_raw(op.d, dialect.truth(holds));
                }
                Action::FreeArithmetic(operation) => done!(slots.calculate_aside(operation, op)),
                Action::Apply(paying) => {
                    let native = done!(plan.natives[usize::from(op.index)]);
                    let (a, b) = (slots.raw(op.a), slots.raw(op.b));
                    let (value, cost) = done!(dialect.apply(native, a, b));
                    slots.set_raw(op.d, value);
                    charge(if paying == Cost::Charged { cost } else { 0 });
                }
                Action::Note => {
                    let place: Place = plan
                        .places
                        .get(usize::from(left.statement))
                        .copied()
                        .unwrap_or(io.place());
                    let steps = last_step - steps.cast_unsigned();
                    dialect.note(done!(plan.natives[usize::from(op.index)]), place, steps);
                }
                Action::LoadItem(index) => {
                    let (array, a) = (done!(slots.array(index, plan)), done!(slots.get(op.a)));
                    slots.set_raw(op.d, done!(dialect.item(array, a)));
                }
                Action::StoreItem(index) => {
                    let (array, a) = (done!(slots.array(index, plan)), done!(slots.get(op.a)));
                    done!(dialect.set_item(array, a, done!(slots.get(op.d)), io));
                }
                Action::LoadElement(index) => {
                    let (array, _) = done!(slots.array(index, plan));
                    let subscripts = [slots.raw(op.a), slots.raw(op.b)];
                    slots.set_raw(op.d, done!(load_element(dialect, array, subscripts)));
                }
                Action::StoreElement(index) => {
                    let (array, _) = done!(slots.array(index, plan));
                    let subscripts = [slots.raw(op.a), slots.raw(op.b)];
                    done!(store_element(
                        dialect,
                        array,
                        subscripts,
                        slots.raw(op.d),
                        io
                    ));
                }
                Action::Jump => ahead = from(op.d),
                Action::JumpWhen(truth) => {
                    if dialect.is_true(slots.raw(op.a)) == truth {
                        ahead = from(op.d);
                    }
                }
                Action::JumpIfLess => jump_if!(Ordering::is_lt),
                Action::JumpIfLessOrEqual => jump_if!(Ordering::is_le),
                Action::JumpIfEqual => jump_if!(Ordering::is_eq),
                Action::JumpIfNotEqual => jump_if!(Ordering::is_ne),
                Action::JumpIfGreaterOrEqual => jump_if!(Ordering::is_ge),
                Action::JumpIfGreater => jump_if!(Ordering::is_gt),
                Action::JumpIfSame => {
                    if slots.raw(op.a).bits() == slots.raw(op.b).bits() {
                        ahead = from(op.d);
                    }
                }
                Action::Gosub => {
                    if dialect.rules().loop_scope == LoopScope::Subroutine {
                        innermost.site = NO_SITE;
                    }
                    let back = plan.returns[usize::from(op.b)];
                    done!(self.enter_subroutine(back, dialect.rules()).ok());
                    ahead = from(op.d);
                }
                Action::Return => {
                    if dialect.rules().loop_scope == LoopScope::Subroutine {
                        innermost.site = NO_SITE;
                    }
                    let back = done!(self.leave_subroutine(dialect.rules()).ok()).address;
                    let Some(entry) = plan.route(back).entry else {
                        break Halt::At(back);
                    };
                    ahead = from(entry);
                }
                Action::For(store) => {
                    innermost.site = NO_SITE;
                    if !done!(self.start_loop(op, store, &mut slots, plan, dialect, io)) {
                        ahead = from(op.d);
                    }
                }
                Action::Next(store) => {
                    if innermost.site != op.b {
                        innermost = done!(self.innermost().filter(|open| open.site == op.b));
                    }
                    let (counter, limit) = (slots.raw(op.a), innermost.limit);
                    let (value, cost) = done!(count::<D>(counter, innermost.step));
                    let is_past = if innermost.direction == Direction::Up {
                        done!(compare(value, limit, dialect, Ordering::is_gt))
                    } else {
                        done!(compare(value, limit, dialect, Ordering::is_lt))
                            && innermost.direction == Direction::Down
                    };
                    done!(slots.set_counter(op.a, value, store));
                    charge(cost);
                    if is_past {
                        cold_path();
                        self.loops.pop();
                        innermost.site = NO_SITE;
                    } else {
                        ahead = from(op.d);
                    }
                }
            }
        };
        (left.cycles, left.steps) = (cycles, steps);
        self.cache.slots = registers;
        halt
    }

    #[inline(always)]
    fn innermost(&self) -> Option<Innermost<D::Number>> {
        let open = self.loops.get(self.loop_floor..)?.last()?;
        Some(Innermost {
            site: open.site,
            step: open.step,
            limit: open.limit,
            direction: open.direction,
        })
    }

    /// Tells whether the loop has any passes.
    #[inline(never)]
    fn start_loop(
        &mut self,
        op: &Instruction,
        store: Store,
        slots: &mut Slots<D>,
        plan: &Plan<D>,
        dialect: &mut D,
        io: &mut Io,
    ) -> Option<bool> {
        let site = &plan.loops[usize::from(op.b)];
        let (start, limit, step) = (
            slots.get(site.start)?,
            slots.raw(site.limit),
            slots.raw(site.step),
        );
        slots.get(op.a)?;
        let planned = dialect.plan_loop(site.counter, limit, step, io).ok()?;
        if !D::is_counter_named(planned.counter, site.counter) {
            return None;
        }
        slots.set_counter(op.a, start, store)?;
        // If this fails, the stack code does the same again, and fails too.
        let next = self.open_loop(site.counter, planned, start, site.body, site.exit, dialect);
        Some(next.ok()? == site.body.address)
    }
}

#[inline(never)]
fn load_element<D: Registers>(
    dialect: &mut D,
    array: D::Array,
    subscripts: [D::Number; 2],
) -> Option<D::Number> {
    dialect.load_element(array, &subscripts).ok()
}

#[inline(never)]
fn store_element<D: Registers>(
    dialect: &mut D,
    array: D::Array,
    subscripts: [D::Number; 2],
    value: D::Number,
    io: &mut Io,
) -> Option<()> {
    dialect.store_element(array, &subscripts, value, io).ok()
}
