//! Microsoft's binary format, as BASIC-80 computes in it: 24-bit singles and 56-bit doubles.

mod decimal;
mod double;
mod functions;
mod random;
mod single;
#[cfg(test)]
mod tests;

pub(crate) use decimal::{Precision, Value, read};
pub(crate) use double::Double;
pub(crate) use random::Random;
pub(crate) use single::Single;

/// Why an operation has no ordinary result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The result is too large; the largest number of this sign stands in for it.
    Overflow { negative: bool },
    /// The largest number with the dividend's sign stands in for the quotient.
    DivisionByZero { negative: bool },
    /// The function is not defined there.
    Domain,
}

impl Fault {
    pub(crate) fn is_negative(self) -> bool {
        matches!(
            self,
            Self::Overflow { negative: true } | Self::DivisionByZero { negative: true }
        )
    }
}

/// The stored exponent byte of 0.1 binary times 2^0. A stored 0 is the number zero.
const EXPONENT_BIAS: i32 = 128;
