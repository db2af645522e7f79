//! The debugger's breakpoints and watchpoints, compiled so that the VM can look for them itself.
//!
//! The VM only pauses where one may have been met. The debugger then makes sure, on a copy.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::code::Code;
use super::op::{Op, Operand, Source};
use super::{Arithmetic, Dialect, Effect, Emitter, Place, Registers, Vm};
use crate::io::{Io, StopList};
use crate::number::Packed;
use crate::view::Location;

/// The code of an expression.
pub(crate) struct Expression<D: Dialect>(Code<D>);

/// What an expression came to.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Reading {
    Number(u64),
    /// A string, or a whole array.
    Bytes(Vec<u8>),
    /// A numeric variable that has not been made.
    Missing,
}

pub(crate) enum Watched<D: Dialect> {
    /// A variable or an element.
    Value(Expression<D>),
    /// Any element of the array whose element this is.
    Array(Expression<D>),
    /// A name that the program does not have.
    Absent,
    /// One that exists, but that only the debugger can read.
    Opaque,
}

/// What is watched of an array.
pub(super) enum Element<N> {
    Any,
    At(Vec<N>),
}

pub(crate) struct Stops<D: Dialect> {
    list: Arc<StopList>,
    /// A breakpoint with no entry always pauses.
    conditions: BTreeMap<Location, Expression<D>>,
    watched: Vec<Watched<D>>,
    /// Any write may be to something watched, as when a subprogram's parameter stands for it.
    has_aliases: bool,
}

impl<D: Dialect> Default for Stops<D> {
    fn default() -> Self {
        Self::new(Arc::default(), BTreeMap::new(), Vec::new())
    }
}

impl<D: Dialect> Expression<D> {
    /// `None` unless `compile` succeeds.
    pub(crate) fn new(compile: impl FnOnce(&mut Emitter<D>) -> bool) -> Option<Self> {
        let mut out = Emitter::scratch();
        let is_sound =
            compile(&mut out) && !out.code.ops.iter().any(|op| matches!(op, Op::Raise(_)));
        is_sound.then_some(Self(out.code))
    }

    /// A numeric variable or element, without what follows to check it or spell it for printing.
    pub(crate) fn bare(mut self) -> Self {
        if let [
            ..,
            Op::Push(Source::Variable(_)) | Op::LoadItem(..) | Op::LoadElement(..),
            Op::Native(_),
        ] = self.0.ops[..]
        {
            self.0.ops.pop();
        }
        self
    }

    pub(super) fn ops(&self) -> &[Op<D>] {
        &self.0.ops
    }

    fn array(&self) -> Option<D::Array> {
        match self.0.ops.last()? {
            &(Op::LoadItem(array, _) | Op::LoadElement(array, _)) => Some(array),
            _ => None,
        }
    }

    fn subscripts(&self) -> Option<Vec<D::Number>> {
        use Source::Constant;
        match self.0.ops[..] {
            [Op::LoadItem(_, Constant(at))] => Some(vec![at]),
            [
                Op::Push(Constant(row)),
                Op::Push(Constant(column)),
                Op::LoadElement(_, 2),
            ] => Some(vec![row, column]),
            _ => None,
        }
    }

    fn variable(&self) -> Option<D::Variable> {
        match self.0.ops[..] {
            [Op::Push(Source::Variable(variable))] => Some(variable),
            _ => None,
        }
    }
}

impl<D: Registers> Watched<D> {
    fn is_variable(&self, variable: D::Variable, dialect: &D) -> bool {
        let is_same = |own| dialect.register(own) == dialect.register(variable);
        matches!(self, Self::Value(own) if own.variable().is_some_and(is_same))
    }

    fn is_in_array(&self, written: D::Array) -> bool {
        matches!(self, Self::Value(own) | Self::Array(own) if own.array() == Some(written))
    }

    fn is_numeric(&self) -> bool {
        match self {
            Self::Value(own) | Self::Array(own) => {
                own.array().is_some() || own.variable().is_some()
            }
            Self::Absent => true,
            Self::Opaque => false,
        }
    }
}

impl<D: Dialect> Stops<D> {
    pub(crate) fn new(
        list: Arc<StopList>,
        conditions: BTreeMap<Location, Expression<D>>,
        watched: Vec<Watched<D>>,
    ) -> Self {
        Self {
            list,
            conditions,
            watched,
            has_aliases: false,
        }
    }

    pub(super) fn list(&self) -> &Arc<StopList> {
        &self.list
    }

    pub(super) fn addresses(&self) -> &[u16] {
        &self.list.addresses
    }

    pub(super) fn traps(&self, op: &Op<D>) -> bool {
        let has_breakpoint = |at| self.list.breakpoints.contains_key(&at);
        matches!(op, Op::Statement { place, .. } if place.location().is_some_and(has_breakpoint))
    }

    pub(super) fn condition(&self, place: Place) -> Option<&Expression<D>> {
        self.conditions.get(&place.location()?)
    }
}

impl<D: Registers> Stops<D> {
    pub(super) fn fit_to(&mut self, code: &Code<D>, dialect: &D) {
        let mut written = code.ops.iter().filter_map(Op::written);
        let is_opaque = |watched: &Watched<D>| matches!(watched, Watched::Opaque);
        let may_be_alias = |it| dialect.register(it).is_none_or(|it| it.may_be_alias);
        self.has_aliases = self.watched.iter().any(is_opaque)
            || !self.watched.is_empty() && written.any(may_be_alias);
    }

    /// Whether nothing watched can change unless the VM sees it. A string may share a number's bytes.
    pub(super) fn sees_every_change(&self) -> bool {
        self.watched.iter().all(Watched::is_numeric)
    }

    /// Whether this may change something watched, which only the stack code would notice.
    pub(super) fn diverts(&self, op: &Op<D>, dialect: &D) -> bool {
        let mut watched = self.watched.iter();
        if let Some(written) = op.written() {
            return self.has_aliases || watched.any(|own| own.is_variable(written, dialect));
        }
        match *op {
            Op::StoreItem { array, .. } | Op::StoreElement(array, _) => {
                self.has_aliases || watched.any(|own| own.is_in_array(array))
            }
            Op::Return | Op::EndFunction => self.list.max_depth.is_some(),
            _ => false,
        }
    }

    /// `None` if a store to `array` may change something else that is watched.
    pub(super) fn watched_elements(&self, array: D::Array) -> Option<Vec<Element<D::Number>>> {
        let element = |watched: &Watched<D>| match watched {
            Watched::Value(value) => value.subscripts().map(Element::At),
            _ => Some(Element::Any),
        };
        let watched = self.watched.iter().filter(|own| own.is_in_array(array));
        (!self.has_aliases).then(|| watched.map(element).collect())?
    }

    /// Whether the stack code, in doing this, may bring about what the debugger waits for.
    pub(super) fn suspects(&self, op: &Op<D>, dialect: &D) -> bool {
        let has_addresses = !self.list.addresses.is_empty();
        self.list.looks_at_every_step()
            && match *op {
                Op::Native(native) => match D::effect(native) {
                    Effect::Note | Effect::Unary | Effect::Binary => false,
                    Effect::Apart | Effect::Reads => {
                        has_addresses || self.has_aliases || !self.sees_every_change()
                    }
                    Effect::Writes => true,
                },
                // A counter may be an element, and an element may be passed by reference.
                Op::For { .. } | Op::Next(_) | Op::Unbind(_) => true,
                Op::StoreItem { .. } | Op::StoreElement(..) => true,
                Op::Statement { .. } => false,
                _ => has_addresses || self.diverts(op, dialect),
            }
    }
}

impl<D: Registers> Vm<D> {
    /// Whether the breakpoint at `place` may be due.
    pub(super) fn may_break(&mut self, stops: &Stops<D>, place: Place, dialect: &mut D) -> bool {
        match stops
            .condition(place)
            .and_then(|condition| self.read(condition, dialect))
        {
            Some(Reading::Number(bits)) => dialect.is_true(D::Number::from_own_bits(bits)),
            _ => true,
        }
    }

    /// What the watched variables hold; `None` if only the debugger can tell whether they change.
    pub(super) fn read_watched(
        &mut self,
        stops: &Stops<D>,
        dialect: &mut D,
    ) -> Option<Vec<Reading>> {
        let read = |watched: &Watched<D>| match watched {
            _ if stops.has_aliases => None,
            Watched::Value(value) if !watched.is_numeric() => self.read(value, dialect),
            Watched::Value(value) => Some(self.read(value, dialect).unwrap_or(Reading::Missing)),
            Watched::Array(element) => {
                let contents = dialect.contents(element.array()?);
                Some(contents.map_or(Reading::Missing, Reading::Bytes))
            }
            Watched::Absent => Some(Reading::Missing),
            Watched::Opaque => None,
        };
        let readings = stops.watched.iter().map(read);
        stops
            .list
            .addresses
            .is_empty()
            .then(|| readings.collect())?
    }

    /// Works an expression out, if that changes nothing.
    fn read(&mut self, Expression(code): &Expression<D>, dialect: &mut D) -> Option<Reading> {
        let (numbers, texts) = (self.numbers.len(), self.texts.len());
        let finished = code
            .ops
            .iter()
            .try_for_each(|op| self.look_through(op, code, dialect));
        let reading = finished.map(|()| match self.texts.len() > texts {
            true => Reading::Bytes(self.pop_text()),
            false => Reading::Number(self.pop().bits()),
        });
        self.numbers.truncate(numbers);
        self.texts.truncate(texts);
        reading
    }

    fn look_through(&mut self, op: &Op<D>, code: &Code<D>, dialect: &mut D) -> Option<()> {
        let mut calculate = |operation, left, right| {
            let [left, right] = self.look_at([left, right], dialect)?;
            Some(D::calculate(operation, left, right)?.0)
        };
        let value = match *op {
            Op::Add(sum) => calculate(Arithmetic::Add, sum.left, sum.right)?,
            Op::Subtract(sum) => calculate(Arithmetic::Subtract, sum.left, sum.right)?,
            Op::Multiply(sum) => calculate(Arithmetic::Multiply, sum.left, sum.right)?,
            Op::Divide(sum) => calculate(Arithmetic::Divide, sum.left, sum.right)?,
            Op::Push(source) => self.look_at([source], dialect)?[0],
            Op::Compare(relation, left, right) => {
                let [left, right] = self.look_at([left, right], dialect)?;
                let holds = relation.holds(dialect.compare(left, right).ok()?);
                dialect.truth(holds)
            }
            Op::LoadItem(array, subscript) => {
                let subscripts = self.look_at([subscript], dialect)?;
                dialect.extent(array)?;
                dialect.load_element(array, &subscripts).ok()?
            }
            Op::LoadElement(array, count) => {
                dialect.extent(array)?;
                dialect
                    .load_element(array, &self.pop_many(count.into()))
                    .ok()?
            }
            Op::PushText(index) => {
                self.push_text(code.tables.texts.get(index as usize)?.clone());
                return Some(());
            }
            Op::Native(native) => return self.look_through_native(native, dialect),
            _ => return None,
        };
        self.push(value);
        Some(())
    }

    fn look_through_native(&mut self, native: D::Native, dialect: &mut D) -> Option<()> {
        let [left, right] = match D::effect(native) {
            Effect::Unary => [self.pop(); 2],
            Effect::Binary => self.look_at([Source::Stack; 2], dialect)?,
            _ if dialect.only_looks(native) => {
                return dialect
                    .execute(native, self, &mut Io::new(false))
                    .ok()
                    .map(drop);
            }
            _ => return None,
        };
        self.push(dialect.apply(native, left, right)?.0);
        Some(())
    }

    fn look_at<const N: usize>(
        &mut self,
        sources: [Operand<D>; N],
        dialect: &D,
    ) -> Option<[D::Number; N]> {
        let mut values = [D::Number::default(); N];
        for (value, source) in values.iter_mut().zip(sources).rev() {
            *value = match source {
                Source::Stack => self.pop(),
                Source::Variable(variable) => dialect.look(variable)?,
                Source::Constant(constant) => constant,
            };
        }
        Some(values)
    }
}
