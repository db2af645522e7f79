//! What differs between the members of the POWER BASIC family, as data.

use super::token::{Function, Keyword, Symbol};
use crate::number::hex_float::Digits;

/// One POWER BASIC.
#[derive(Debug)]
pub(crate) struct Model {
    /// Matched from the left, in this order, with no need for a space after them.
    pub statements: &'static [(&'static str, Keyword)],
    pub functions: &'static [(&'static str, Function)],
    /// These act as soon as they are read; the rest of the line is ignored.
    pub commands: &'static [(&'static str, Command)],
    /// Symbols of the family that this member does not have.
    pub missing_symbols: &'static [Symbol],
    /// The characters that stand for PRINT or an extended command at the start of a statement.
    pub shorthands: &'static [(&'static str, Keyword)],
    /// How LIST shows the break between statements.
    pub separator: &'static str,
    pub hex_literals: bool,
    pub digits: Digits,
    pub escapes: Escapes,
    /// The width of PRINT's comma zones.
    pub zone: u8,
    /// Bytes in a variable or an array element.
    pub cell: u16,
}

/// A word that acts at once instead of being stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Run,
    Size,
    Continue,
    Monitor,
    /// The TM990's form: from the line number that was typed before it.
    List,
    Program,
}

/// What `<hh>` in a string becomes when it is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Escapes {
    None,
    SevenBit,
    EightBit,
}

/// The spelling of `wanted` in one of a model's tables.
pub(super) fn spelling<T: PartialEq>(table: &[(&'static str, T)], wanted: &T) -> Option<&'static str> {
    table.iter().find(|(_, entry)| entry == wanted).map(|(text, _)| *text)
}
