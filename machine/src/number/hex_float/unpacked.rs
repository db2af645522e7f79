//! A float taken apart, and the four operations on it, with the original's rounding.
//!
//! The functions chain dozens of operations, and stay in this form between them.

use std::cmp::Ordering;

use super::{
    BIAS, EXPONENT_MAX, FRACTION_BITS, FRACTION_MASK, FRACTION_MIN, HexFloat, NumberError,
};

pub(super) type Worked = Result<Float, NumberError>;

#[derive(Clone, Copy)]
pub(super) struct Float {
    pub negative: bool,
    pub exponent: i32,
    pub fraction: u64,
}

impl Float {
    const ZERO: Self = Self::from_bits(0);

    /// From the six bytes of a float.
    #[inline(always)]
    pub const fn from_bits(bits: u64) -> Self {
        let packed = HexFloat(bits);
        Self {
            negative: packed.sign_bit(),
            exponent: packed.exponent(),
            fraction: packed.mantissa(),
        }
    }

    #[inline(always)]
    pub const fn of(value: HexFloat) -> Self {
        match value.as_int() {
            None => Self::from_bits(value.0),
            Some(whole) => Self::from_int(whole),
        }
    }

    #[inline(always)]
    pub const fn from_int(whole: i16) -> Self {
        let magnitude = whole.unsigned_abs() as u64;
        let digits = match magnitude {
            0 => return Self::ZERO,
            0x1..=0xF => 1,
            0x10..=0xFF => 2,
            0x100..=0xFFF => 3,
            _ => 4,
        };
        Self {
            negative: whole < 0,
            exponent: BIAS + digits as i32,
            fraction: magnitude << (FRACTION_BITS - 4 * digits),
        }
    }

    #[inline(always)]
    pub const fn pack(self) -> HexFloat {
        HexFloat::pack(self.negative, self.exponent, self.fraction)
    }

    #[inline(always)]
    pub const fn negated(self) -> Self {
        Self {
            negative: !self.negative,
            ..self
        }
    }

    /// Takes a fraction that may have grown by one hex digit.
    #[inline(always)]
    pub fn carried(mut self) -> Worked {
        if self.fraction > FRACTION_MASK {
            self.fraction >>= 4;
            self.exponent += 1;
        }
        if self.exponent > EXPONENT_MAX {
            return Err(NumberError::Overflow);
        }
        Ok(self)
    }

    /// Takes a fraction that may have leading zero digits. Too small a value is zero.
    #[inline(always)]
    pub fn shifted_up(mut self) -> Self {
        if self.fraction == 0 {
            return Self::ZERO;
        }
        while self.fraction < FRACTION_MIN {
            self.fraction <<= 4;
            self.exponent -= 1;
        }
        if self.exponent < 0 { Self::ZERO } else { self }
    }

    #[inline(always)]
    fn signed_fraction(self) -> i64 {
        let magnitude = self.fraction as i64;
        if self.negative { -magnitude } else { magnitude }
    }

    /// Aligns with no guard digit, rounding towards minus infinity, and adds the signed fractions.
    #[inline(always)]
    fn raw_sum(self, other: Self) -> (i32, i64) {
        let onto = |large: Self, small: Self| {
            let bits = 4 * (large.exponent - small.exponent) as u32;
            let aligned = if bits < FRACTION_BITS {
                small.signed_fraction() >> bits
            } else {
                0
            };
            (large.exponent, large.signed_fraction() + aligned)
        };
        if self.exponent >= other.exponent {
            onto(self, other)
        } else {
            onto(other, self)
        }
    }

    #[inline(always)]
    pub fn add(self, other: Self) -> Worked {
        let (exponent, fraction) = self.raw_sum(other);
        let sum = Self {
            negative: fraction < 0,
            exponent,
            fraction: fraction.unsigned_abs(),
        };
        match sum.fraction {
            FRACTION_MIN..=FRACTION_MASK => Ok(sum),
            ..FRACTION_MIN => Ok(sum.shifted_up()),
            _ => sum.carried(),
        }
    }

    #[inline(always)]
    pub fn sub(self, other: Self) -> Worked {
        self.add(other.negated())
    }

    #[inline(always)]
    pub fn compare(self, other: Self) -> Ordering {
        self.raw_sum(other.negated()).1.cmp(&0)
    }

    /// The exact product, rounded half up.
    #[inline(always)]
    pub fn mul(self, other: Self) -> Worked {
        let exponent = self.exponent + other.exponent - BIAS;
        if self.fraction < FRACTION_MIN
            || other.fraction < FRACTION_MIN
            || !(0..=EXPONENT_MAX).contains(&exponent)
        {
            return zero_product(self.pack(), other.pack()).map(|()| Self::ZERO);
        }
        // The top 64 of the product's 80 bits.
        let product =
            ((u128::from(self.fraction << 24) * u128::from(other.fraction << 24)) >> 64) as u64;
        let (exponent, doubled) = match product >> 60 {
            0 if exponent == 0 => return Ok(Self::ZERO),
            0 => (exponent - 1, product >> 19),
            _ => (exponent, product >> 23),
        };
        let rounded = Self {
            negative: self.negative != other.negative,
            exponent,
            fraction: (doubled + 1) >> 1,
        };
        if rounded.fraction <= FRACTION_MASK {
            return Ok(rounded);
        }
        std::hint::cold_path();
        rounded.carried()
    }

    #[inline(always)]
    pub fn div(self, other: Self) -> Worked {
        let (dividend, divisor) = (self.fraction, other.fraction);
        let exponent = self.exponent - other.exponent + BIAS;
        if dividend < FRACTION_MIN
            || divisor < FRACTION_MIN
            || !(0..=EXPONENT_MAX).contains(&exponent)
        {
            return zero_quotient(self.pack(), other.pack()).map(|()| Self::ZERO);
        }
        let large = dividend >> 32 >= divisor >> 32;
        let divisor = divisor << (4 * u32::from(large));
        let exponent = exponent + i32::from(large);
        let (quotient, remainder) = divide_fractions(dividend, divisor);
        let round_up = u64::from(2 * (remainder >> 32) >= divisor >> 32);
        let (exponent, fraction) = if quotient >= FRACTION_MIN {
            (exponent, quotient + round_up)
        } else {
            ((exponent - 1).max(0), quotient << 4 | round_up << 3)
        };
        Self {
            negative: self.negative != other.negative,
            exponent,
            fraction,
        }
        .carried()
    }
}

/// A product that the usual path cannot make is zero, or else an error.
#[cold]
fn zero_product(left: HexFloat, right: HexFloat) -> Result<(), NumberError> {
    if left.checked()?.is_zero() | right.checked()?.is_zero() {
        Ok(())
    } else {
        Err(NumberError::Overflow)
    }
}

/// And so is such a quotient.
#[cold]
fn zero_quotient(dividend: HexFloat, divisor: HexFloat) -> Result<(), NumberError> {
    if divisor.checked()?.is_zero() {
        Err(NumberError::DivisionByZero)
    } else if dividend.checked()?.is_zero() {
        Ok(())
    } else {
        Err(NumberError::Overflow)
    }
}

/// Quotient and remainder of `dividend * 2^40 / divisor`, for a dividend below the divisor.
/// A host division gives the quotient to within one, far faster than 128-bit division.
#[inline(always)]
fn divide_fractions(dividend: u64, divisor: u64) -> (u64, u64) {
    /// A sum with this has a whole number in the low bits of its bytes.
    const ROUNDER: f64 = (1u64 << 52) as f64;
    const SCALE: f64 = (1u64 << FRACTION_BITS) as f64;
    let ratio = dividend as i64 as f64 * SCALE / divisor as i64 as f64;
    let estimate = (ratio + ROUNDER).to_bits() - ROUNDER.to_bits();
    let remainder = (dividend << FRACTION_BITS).wrapping_sub(estimate.wrapping_mul(divisor));
    let excess = u64::from((remainder as i64) < 0);
    (
        estimate - excess,
        remainder.wrapping_add(divisor & excess.wrapping_neg()),
    )
}
