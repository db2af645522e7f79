//! The four operations on radix-100 numbers, rounded as the machine rounds them.

use super::{
    DIGITS, Fault, HUNDREDS, LEAST, LIMIT, Outcome, Parts, Radix100, TAG_BITS, missing_digits,
};

/// The scale of the two guard digits that a sum keeps before it is rounded.
const GUARD: i64 = 10_000;
/// Shifts a mantissa to the top of a 64-bit word.
const HEADROOM: u32 = 17;
/// The low bits of a product that fall off when two shifted mantissas are multiplied.
const DROPPED_BITS: u32 = 64 - 2 * HEADROOM;
/// The bits below the units in a product's estimated mantissa.
const FRACTION_BITS: u32 = 9;
/// The estimate is low by less than this many of its last bit.
const ESTIMATE_ERROR: u64 = 3;

const fn reciprocal(divisor: u64) -> u64 {
    ((1 << (64 + DROPPED_BITS + FRACTION_BITS)) / divisor as u128) as u64
}

#[inline(always)]
fn high_word(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

/// Whether a plain integer, with its tag, is within seven radix digits.
#[inline(always)]
fn fits(tagged: i64) -> bool {
    const BOUND: u64 = (LIMIT << TAG_BITS) - 1;
    (tagged as u64).wrapping_add(BOUND) <= 2 * BOUND
}

impl Radix100 {
    #[inline(always)]
    pub(crate) fn plus(self, other: Self) -> Outcome {
        let sum = self.0 + other.0;
        if self.both_plain(other) && fits(sum) {
            Ok(Self(sum))
        } else {
            self.add_floats(other)
        }
    }

    #[inline(always)]
    pub(crate) fn minus(self, other: Self) -> Outcome {
        let difference = self.0 - other.0;
        if self.both_plain(other) && fits(difference) {
            Ok(Self(difference))
        } else {
            self.add_floats(-other)
        }
    }

    #[inline(always)]
    pub(crate) fn times(self, other: Self) -> Outcome {
        if self.both_plain(other)
            && let Some(product) = self.0.checked_mul(other.mantissa())
            && fits(product)
        {
            return Ok(Self(product));
        }
        self.multiply_floats(other)
    }

    #[inline]
    pub(crate) fn over(self, other: Self) -> Outcome {
        if other.is_zero() {
            let negative = self.is_negative();
            return Err(Fault::TooBig { negative });
        }
        if self.is_zero() {
            return Ok(self);
        }
        if self.both_plain(other) && self.mantissa() % other.mantissa() == 0 {
            return Ok(Self::whole(self.mantissa() / other.mantissa()));
        }
        quotient(self.parts(), other.parts())
    }

    fn add_floats(self, other: Self) -> Outcome {
        self.add_inline(other)
    }

    fn multiply_floats(self, other: Self) -> Outcome {
        self.multiply_inline(other)
    }

    #[inline(always)]
    pub(super) fn add_inline(self, other: Self) -> Outcome {
        if self.is_zero() || other.is_zero() {
            return Ok(Self(self.0 | other.0));
        }
        let (a, b) = (self.parts(), other.parts());
        if a.exponent >= b.exponent {
            sum(a, b)
        } else {
            sum(b, a)
        }
    }

    #[inline(always)]
    pub(super) fn multiply_inline(self, other: Self) -> Outcome {
        if self.is_zero() || other.is_zero() {
            return Ok(Self::ZERO);
        }
        product(self.parts(), other.parts())
    }
}

#[inline(always)]
fn sum(large: Parts, small: Parts) -> Outcome {
    let lined_up = match (large.exponent - small.exponent) as usize {
        gap @ 0..=2 => small.mantissa * HUNDREDS[2 - gap] as i64,
        gap @ 3..=DIGITS => small.mantissa / HUNDREDS[gap - 2] as i64,
        _ => 0,
    };
    let total = large.mantissa * GUARD + lined_up;
    let size = total.unsigned_abs();
    let rounded = |place: u64| (size + place / 2) / place;
    let (magnitude, shift) = if size >= LIMIT * HUNDREDS[2] {
        (rounded(HUNDREDS[3]), 1)
    } else if size >= LIMIT * HUNDREDS[1] {
        (rounded(HUNDREDS[2]), 0)
    } else if size >= LIMIT {
        (rounded(HUNDREDS[1]), -1)
    } else if size == 0 {
        return Ok(Radix100::ZERO);
    } else {
        let missing = missing_digits(size);
        (size * HUNDREDS[missing & 7], -2 - missing as i32)
    };
    Radix100::pack(magnitude, large.exponent + shift, total < 0)
}

/// Multiplies by a reciprocal, and divides exactly only when that leaves the rounding in doubt.
#[inline(always)]
fn product(a: Parts, b: Parts) -> Outcome {
    const CARRY: u64 = ((LIMIT as u128 * LEAST as u128) >> DROPPED_BITS) as u64;
    const ONE: u64 = 1 << FRACTION_BITS;
    let (x, y) = (a.mantissa.unsigned_abs(), b.mantissa.unsigned_abs());
    let top = high_word(x << HEADROOM, y << HEADROOM);
    // A product just short of the boundary rounds up to it on either side.
    let carries = top >= CARRY;
    let scale = if carries {
        const { reciprocal(LIMIT) }
    } else {
        const { reciprocal(LEAST) }
    };
    let estimate = high_word(top, scale) + ONE / 2;
    let magnitude = if estimate % ONE < ONE - ESTIMATE_ERROR {
        estimate / ONE
    } else {
        exact_product(x, y, if carries { LIMIT } else { LEAST })
    };
    let exponent = a.exponent + b.exponent + i32::from(carries);
    Radix100::pack(magnitude, exponent, (a.mantissa ^ b.mantissa) < 0)
}

#[cold]
fn exact_product(x: u64, y: u64, place: u64) -> u64 {
    ((u128::from(x) * u128::from(y) + u128::from(place / 2)) / u128::from(place)) as u64
}

/// A binary float finds the quotient to within one; the exact remainder settles the rounding.
#[inline]
fn quotient(a: Parts, b: Parts) -> Outcome {
    let (x, y) = (a.mantissa.abs(), b.mantissa.abs());
    let borrows = x < y;
    let scale = if borrows { LIMIT } else { LEAST } as i64;
    let guess = (x as f64 * scale as f64 / y as f64) as i64;
    let remainder = x.wrapping_mul(scale).wrapping_sub(guess.wrapping_mul(y));
    let magnitude = (guess + i64::from(2 * remainder >= y)) as u64;
    let exponent = a.exponent - b.exponent - i32::from(borrows);
    Radix100::pack(magnitude, exponent, (a.mantissa ^ b.mantissa) < 0)
}
