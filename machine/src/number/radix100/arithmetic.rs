//! The four operations on radix-100 numbers, rounded as the machine rounds them.

use std::cmp::Ordering;

use super::{
    DIGITS, Fault, HUNDREDS, LEAST, LIMIT, MAX_EXPONENT, MIN_EXPONENT, Outcome, Parts, Radix100,
    TAG_BITS, missing_digits, signed,
};

use crate::number::Packed;
use crate::number::powers::{PowerOfTen, high_word};

/// The scale of the two guard digits that a sum keeps before it is rounded.
const GUARD: i64 = 10_000;
/// An operand that is smaller by more radix digits than this adds nothing.
const LONGEST_GAP: i32 = DIGITS as i32;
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

/// Whether a plain integer, with its tag, is within seven radix digits.
#[inline(always)]
fn fits(tagged: i64) -> bool {
    const BOUND: u64 = (LIMIT << TAG_BITS) - 1;
    (tagged as u64).wrapping_add(BOUND) <= 2 * BOUND
}

impl Radix100 {
    #[inline(always)]
    pub(crate) fn plus(self, other: Self) -> Outcome {
        match self.quick_sum(other) {
            Some(sum) => Ok(sum),
            None => self.add_floats(other),
        }
    }

    #[inline(always)]
    pub(crate) fn minus(self, other: Self) -> Outcome {
        match self.quick_difference(other) {
            Some(difference) => Ok(difference),
            None => self.add_floats(-other),
        }
    }

    #[inline(always)]
    pub(crate) fn times(self, other: Self) -> Outcome {
        match self.quick_product(other) {
            Some(product) => Ok(product),
            None => self.multiply_floats(other),
        }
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

    #[inline(always)]
    fn add_floats(self, other: Self) -> Outcome {
        if self.is_zero() || other.is_zero() {
            return Ok(Self(self.0 | other.0));
        }
        self.parts().plus(other.parts()).packed()
    }

    #[inline(always)]
    fn multiply_floats(self, other: Self) -> Outcome {
        if self.is_zero() || other.is_zero() {
            return Ok(Self::ZERO);
        }
        product(self.parts(), other.parts()).packed()
    }
}

impl Packed for Radix100 {
    /// Its tag is past the largest exponent.
    const NO_NUMBER: u64 = u64::MAX;

    #[inline(always)]
    fn bits(self) -> u64 {
        self.0.cast_unsigned()
    }

    #[inline(always)]
    fn from_own_bits(bits: u64) -> Self {
        Self(bits.cast_signed())
    }

    #[inline(always)]
    fn quick_sum(self, other: Self) -> Option<Self> {
        let sum = self.0 + other.0;
        (self.both_plain(other) && fits(sum)).then_some(Self(sum))
    }

    #[inline(always)]
    fn quick_difference(self, other: Self) -> Option<Self> {
        let difference = self.0 - other.0;
        (self.both_plain(other) && fits(difference)).then_some(Self(difference))
    }

    #[inline(always)]
    fn quick_product(self, other: Self) -> Option<Self> {
        let product = self
            .both_plain(other)
            .then(|| self.0.checked_mul(other.mantissa()))??;
        fits(product).then_some(Self(product))
    }

    #[inline(always)]
    fn quick_order(self, other: Self) -> Option<Ordering> {
        self.both_plain(other).then(|| self.0.cmp(&other.0))
    }
}

impl Parts {
    /// So small that it is the smaller operand of every sum, and any product with it underflows.
    const ZERO: Self = Self {
        mantissa: 0,
        exponent: -1000,
    };

    /// A mantissa that may have been rounded up to `LIMIT`.
    #[inline(always)]
    fn carried(magnitude: u64, exponent: i32, negative: bool) -> Self {
        if magnitude == LIMIT {
            std::hint::cold_path();
            return Self {
                mantissa: signed(LEAST, negative),
                exponent: exponent + 1,
            };
        }
        Self {
            mantissa: signed(magnitude, negative),
            exponent,
        }
    }

    #[inline(always)]
    pub(super) fn packed(self) -> Outcome {
        if (MIN_EXPONENT..=MAX_EXPONENT).contains(&self.exponent) {
            Ok(Radix100::float(self.mantissa, self.exponent))
        } else {
            Radix100::pack_at_edge(0, self.exponent, self.mantissa < 0)
        }
    }

    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
        let gap = self.exponent - other.exponent;
        match gap {
            0 => level_sum(self.mantissa + other.mantissa, self.exponent),
            1.. => sum(self, other, gap),
            _ => sum(other, self, -gap),
        }
    }
}

#[inline(always)]
fn level_sum(total: i64, exponent: i32) -> Parts {
    let size = total.unsigned_abs();
    if (LEAST..LIMIT).contains(&size) {
        Parts {
            mantissa: total,
            exponent,
        }
    } else if size >= LIMIT {
        Parts {
            mantissa: signed((size + 50) / 100, total < 0),
            exponent: exponent + 1,
        }
    } else if size == 0 {
        Parts::ZERO
    } else {
        let missing = missing_digits(size);
        Parts {
            mantissa: total * HUNDREDS[missing & 7] as i64,
            exponent: exponent - missing as i32,
        }
    }
}

/// While the exponent stays, the guard digits only decide the rounding of the smaller operand.
#[inline(always)]
fn sum(large: Parts, small: Parts, gap: i32) -> Parts {
    let power = PowerOfTen::new(2 * gap);
    let size = small.mantissa.unsigned_abs() + power.half;
    let total = if (large.mantissa ^ small.mantissa) >= 0 {
        large.mantissa.unsigned_abs() + power.divide(size)
    } else {
        // The result's half goes up, so one taken away goes down, by the last guard digit.
        let last_guard = HUNDREDS[(gap.clamp(2, 9) - 2) as usize];
        large.mantissa.unsigned_abs() - power.divide(size - last_guard)
    };
    if (LEAST + 1..LIMIT).contains(&total) {
        Parts {
            mantissa: signed(total, large.mantissa < 0),
            exponent: large.exponent,
        }
    } else {
        guarded_sum(large, small, gap)
    }
}

fn guarded_sum(large: Parts, small: Parts, gap: i32) -> Parts {
    let lined_up = match gap {
        1 => small.mantissa * 100,
        2 => small.mantissa,
        3..=LONGEST_GAP => {
            let size = PowerOfTen::new(2 * (gap - 2)).divide(small.mantissa.unsigned_abs());
            signed(size, small.mantissa < 0)
        }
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
    } else {
        return level_sum(total, large.exponent - 2);
    };
    Parts::carried(magnitude, large.exponent + shift, total < 0)
}

/// A number that many others are multiplied by, with its mantissa made a binary fraction.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    parts: Parts,
    /// The mantissa's size times 2^64 over `LIMIT`, low by less than 3.
    fraction: u64,
}

impl Factor {
    #[inline(always)]
    pub(super) fn new(parts: Parts) -> Self {
        const SCALE: u64 = ((1 << (127 - HEADROOM)) / LIMIT as u128) as u64;
        Self {
            parts,
            fraction: 2 * high_word(parts.mantissa.unsigned_abs() << HEADROOM, SCALE),
        }
    }

    /// For a factor above 0.
    #[inline(always)]
    pub(super) fn times(self, other: Parts) -> Parts {
        const ONE: u64 = 1 << HEADROOM;
        const ERROR: u64 = 100 * 5;
        let size = other.mantissa.unsigned_abs();
        let estimate = high_word(size << HEADROOM, self.fraction);
        let carries = estimate >= LEAST * ONE;
        let estimate = if carries { estimate } else { 100 * estimate } + ONE / 2;
        let exponent = self.parts.exponent + other.exponent + i32::from(carries);
        if estimate % ONE >= ONE - ERROR || estimate >= LIMIT * ONE - ERROR {
            return self.times_exactly(other);
        }
        Parts {
            mantissa: signed(estimate / ONE, other.mantissa < 0),
            exponent,
        }
    }

    #[cold]
    fn times_exactly(self, other: Parts) -> Parts {
        product(self.parts, other)
    }
}

/// Multiplies by a reciprocal, and looks at the remainder only when that leaves the rounding in doubt.
#[inline(always)]
fn product(a: Parts, b: Parts) -> Parts {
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
        settled(estimate / ONE, x, y, if carries { LIMIT } else { LEAST })
    };
    let exponent = a.exponent + b.exponent + i32::from(carries);
    Parts::carried(magnitude, exponent, (a.mantissa ^ b.mantissa) < 0)
}

/// The rounded product, which is `guess` or one more. The low bits of the remainder tell which.
#[cold]
fn settled(guess: u64, x: u64, y: u64, place: u64) -> u64 {
    let remainder = x.wrapping_mul(y).wrapping_sub(guess.wrapping_mul(place)) as i64;
    guess + u64::from(2 * remainder >= place as i64)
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
