//! Register code, and the tables that lead into it and out of it.

use crate::basic::op::{Address, LoopExit};
use crate::basic::vm::Resume;
use crate::basic::{Arithmetic, Dialect, Place, Relation};

/// An index into the registers, which are as many as it can count, so that it needs no check.
pub(super) type Slot = u16;
/// An index into the register code.
pub(super) type Index = u16;

pub(super) const SLOTS: usize = 1 << Slot::BITS;
/// The first registers hold pending operands. One for each array follows, then variables and
/// constants.
pub(super) const TEMPORARIES: Slot = 32;
pub(super) const FIRST_NAMED: Slot = TEMPORARIES + 256;

/// `a` and `b` are operands and `d` is the result, unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    /// Hands the run to the stack code.
    Leave,
    Nothing,
    Move(Store),
    /// From the VM's stack.
    Pop,
    Add(Store),
    Subtract(Store),
    Multiply(Store),
    Divide(Store),
    Compare(Relation),
    FreeArithmetic(Arithmetic),
    Apply(Cost),
    Note,
    /// Of `Plan::arrays`, with the subscript `a`.
    LoadItem(u8),
    /// `d` is the value.
    StoreItem(u8),
    /// With two subscripts.
    LoadElement(u8),
    StoreElement(u8),
    /// Each of these goes to `d`.
    Jump,
    JumpWhen(bool),
    JumpIfLess,
    JumpIfLessOrEqual,
    JumpIfEqual,
    JumpIfNotEqual,
    JumpIfGreaterOrEqual,
    JumpIfGreater,
    /// To the bit.
    JumpIfSame,
    /// `b` is of `Plan::returns`.
    Gosub,
    Return,
    /// `a` is the counter, `b` is of `Plan::loops`, and `d` is where a loop with no passes goes.
    For(Store),
    /// `a` is the counter, `b` the address of the loop's body, and `d` its index.
    Next(Store),
}

impl Action {
    pub fn jump_if(relation: Relation) -> Self {
        match relation {
            Relation::Less => Self::JumpIfLess,
            Relation::LessOrEqual => Self::JumpIfLessOrEqual,
            Relation::Equal => Self::JumpIfEqual,
            Relation::NotEqual => Self::JumpIfNotEqual,
            Relation::GreaterOrEqual => Self::JumpIfGreaterOrEqual,
            Relation::Greater => Self::JumpIfGreater,
        }
    }

    /// The same for the debugger, whose sums take no emulated time.
    pub fn free_of_cost(self) -> Self {
        match self {
            Self::Add(_) => Self::FreeArithmetic(Arithmetic::Add),
            Self::Subtract(_) => Self::FreeArithmetic(Arithmetic::Subtract),
            Self::Multiply(_) => Self::FreeArithmetic(Arithmetic::Multiply),
            Self::Divide(_) => Self::FreeArithmetic(Arithmetic::Divide),
            Self::Apply(_) => Self::Apply(Cost::Free),
            other => other,
        }
    }

    pub fn is_branch(self) -> bool {
        use Action::*;
        matches!(self, JumpWhen(_) | JumpIfSame)
            || matches!(self, JumpIfLess | JumpIfLessOrEqual | JumpIfEqual)
            || matches!(self, JumpIfNotEqual | JumpIfGreaterOrEqual | JumpIfGreater)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Store {
    Plain,
    Converted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cost {
    Charged,
    Free,
}

/// Sixteen bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub begins_statement: bool,
    /// Of the statement that it begins, in cycles.
    pub cost: u32,
    /// Its own, which the loop would otherwise have to count.
    pub index: Index,
    pub action: Action,
    pub a: u16,
    pub b: u16,
    pub d: u16,
}

/// How the stack code takes over in place of an instruction.
pub(super) struct Handover {
    /// The start of the statement that the instruction begins, if it begins one.
    pub statement: Address,
    pub address: Address,
    /// The registers whose values belong on the stack there.
    pub pending: Vec<Slot>,
    /// The registers of the variables and arrays that the instruction needs.
    pub needs: Vec<Slot>,
}

pub(super) struct LoopStart<V> {
    pub counter: V,
    pub start: Slot,
    pub limit: Slot,
    pub step: Slot,
    pub body: Resume,
    pub exit: LoopExit,
}

pub(super) enum Named<V> {
    Variable(V),
    Constant(u64),
}

/// What a stack operation may do to variables that registers hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::basic) enum Access {
    #[default]
    None,
    Reads,
    Writes,
}

/// What is known of one address of the stack code.
#[derive(Clone, Copy, Default)]
pub(in crate::basic) struct Route {
    /// Where the register code goes on from here.
    pub entry: Option<Index>,
    pub is_worth_entering: bool,
    pub access: Access,
    /// It may change something that the debugger watches.
    pub is_suspect: bool,
    /// It begins a statement that has a breakpoint.
    pub is_trapped: bool,
}

pub(in crate::basic) struct Plan<D: Dialect> {
    pub(super) routes: Vec<Route>,
    pub(super) code: Vec<Instruction>,
    /// For each instruction.
    pub(super) handovers: Vec<Handover>,
    pub(super) places: Vec<Place>,
    pub(super) natives: Vec<Option<D::Native>>,
    /// From `FIRST_NAMED` up.
    pub(super) named: Vec<Named<D::Variable>>,
    pub(super) arrays: Vec<D::Array>,
    pub(super) returns: Vec<Resume>,
    pub(super) loops: Vec<LoopStart<D::Variable>>,
    /// The debugger watches these addresses, so no register may stand for them.
    pub(super) watched: Vec<u16>,
}

impl<D: Dialect> Plan<D> {
    /// Keeps only so many instructions.
    pub(super) fn truncate(&mut self, length: usize) {
        self.code.truncate(length);
        self.handovers.truncate(length);
        self.places.truncate(length);
        self.natives.truncate(length);
    }

    #[inline(always)]
    pub fn route(&self, address: Address) -> Route {
        self.routes
            .get(address as usize)
            .copied()
            .unwrap_or_default()
    }
}

impl<D: Dialect> Default for Plan<D> {
    fn default() -> Self {
        Self {
            routes: Vec::new(),
            code: Vec::new(),
            handovers: Vec::new(),
            places: Vec::new(),
            named: Vec::new(),
            arrays: Vec::new(),
            natives: Vec::new(),
            returns: Vec::new(),
            loops: Vec::new(),
            watched: Vec::new(),
        }
    }
}

const _: () = assert!(size_of::<Instruction>() == 16);
