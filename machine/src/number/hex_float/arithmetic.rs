//! The four operations and comparison, with the original's rounding.

use std::cmp::Ordering;

use super::{
    BIAS, EXPONENT_MAX, FRACTION_BITS, FRACTION_MASK, FRACTION_MIN, HexFloat, NumberError, Outcome,
    SIGN, WHOLE_EXPONENT,
};

/// How close two values must be for `==`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tolerance {
    /// 16^-6, about 5.96E-8: what both interpreters do.
    Rom,
    /// 16^-5, about 9.5E-7: what the Cortex manual promises.
    Manual,
    /// 1E-7: what the TM990 manual promises.
    TenMillionth,
}

impl Tolerance {
    const fn limit(self) -> HexFloat {
        HexFloat(match self {
            Self::Rom => 0x3B10_0000_0000,
            Self::Manual => 0x3C10_0000_0000,
            Self::TenMillionth => 0x3B1A_D7F2_9ABD,
        })
    }
}

/// A float's exponent and its fraction with the sign applied.
#[derive(Clone, Copy)]
struct Signed {
    exponent: i32,
    fraction: i64,
}

impl Signed {
    #[inline(always)]
    fn of(value: HexFloat) -> Self {
        let float = value.to_float();
        let magnitude = float.mantissa() as i64;
        Self {
            exponent: float.exponent(),
            fraction: if float.sign_bit() {
                -magnitude
            } else {
                magnitude
            },
        }
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self {
            fraction: -self.fraction,
            ..self
        }
    }

    /// Aligns with no guard digit, rounding towards minus infinity, and adds.
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let (large, small) = if self.exponent >= other.exponent {
            (self, other)
        } else {
            (other, self)
        };
        let bits = 4 * (large.exponent - small.exponent) as u32;
        let aligned = if bits < FRACTION_BITS {
            small.fraction >> bits
        } else {
            0
        };
        Self {
            fraction: large.fraction + aligned,
            ..large
        }
    }

    #[inline(always)]
    fn pack(self) -> Outcome {
        let (negative, magnitude) = (self.fraction < 0, self.fraction.unsigned_abs());
        if magnitude >= FRACTION_MIN {
            HexFloat::carried(negative, self.exponent, magnitude)
        } else {
            Ok(HexFloat::shifted_up(negative, self.exponent, magnitude))
        }
    }
}

impl HexFloat {
    #[inline(always)]
    fn both_ints(self, other: Self) -> Option<(i64, i64)> {
        let int = |value: Self| i64::from((value.0 >> 16) as i16);
        ((self.0 | other.0) >> 32 == 0).then(|| (int(self), int(other)))
    }

    #[inline(always)]
    pub(crate) fn add(self, other: Self) -> Outcome {
        match self.both_ints(other) {
            Some((a, b)) => Ok(Self::from_i64(a + b)),
            None => Signed::of(self).plus(Signed::of(other)).pack(),
        }
    }

    #[inline(always)]
    pub(crate) fn sub(self, other: Self) -> Outcome {
        match self.both_ints(other) {
            Some((a, b)) => Ok(Self::from_i64(a - b)),
            None => Signed::of(self).plus(Signed::of(other).negated()).pack(),
        }
    }

    #[inline(always)]
    pub(crate) fn mul(self, other: Self) -> Outcome {
        match self.both_ints(other) {
            Some((a, b)) => Ok(Self::from_i64(a * b)),
            None => self.to_float().float_product(other.to_float()),
        }
    }

    #[inline(always)]
    pub(crate) fn div(self, other: Self) -> Outcome {
        if let Some((a, b)) = self.both_ints(other)
            && b != 0
            && a as i32 % b as i32 == 0
        {
            return Ok(Self::from_i64(i64::from(a as i32 / b as i32)));
        }
        self.to_float().float_quotient(other.to_float())
    }

    /// The exact product, rounded half up.
    #[inline(always)]
    fn float_product(self, other: Self) -> Outcome {
        let exponent = self.exponent() + other.exponent() - BIAS;
        if self.mantissa().min(other.mantissa()) < FRACTION_MIN
            || !(1..=EXPONENT_MAX).contains(&exponent)
        {
            return self.unusual_product(other, exponent);
        }
        self.rounded_product(other, exponent)
    }

    #[inline(always)]
    fn rounded_product(self, other: Self, exponent: i32) -> Outcome {
        // The top 64 of the product's 80 bits.
        let product =
            ((u128::from(self.mantissa() << 24) * u128::from(other.mantissa() << 24)) >> 64) as u64;
        let short = product >> 60 == 0;
        let fraction = ((product >> if short { 19 } else { 23 }) + 1) >> 1;
        let exponent = exponent - i32::from(short);
        if exponent < 0 {
            return Ok(Self::ZERO);
        }
        Self::carried((self.0 ^ other.0) & SIGN != 0, exponent, fraction)
    }

    #[cold]
    fn unusual_product(self, other: Self, exponent: i32) -> Outcome {
        if self.checked()?.is_zero() | other.checked()?.is_zero() {
            Ok(Self::ZERO)
        } else if exponent == 0 {
            self.rounded_product(other, exponent)
        } else {
            Err(NumberError::Overflow)
        }
    }

    #[inline(always)]
    fn float_quotient(self, other: Self) -> Outcome {
        let (dividend, divisor) = (self.mantissa(), other.mantissa());
        let exponent = self.exponent() - other.exponent() + BIAS;
        if dividend.min(divisor) < FRACTION_MIN || !(0..=EXPONENT_MAX).contains(&exponent) {
            return self.unusual_quotient(other);
        }
        let large = dividend >> 32 >= divisor >> 32;
        let divisor = divisor << (4 * u32::from(large));
        let exponent = exponent + i32::from(large);
        let (quotient, remainder) = divide_fractions(dividend, divisor);
        let round_up = u64::from(2 * (remainder >> 32) >= divisor >> 32);
        let negative = (self.0 ^ other.0) & SIGN != 0;
        if quotient >= FRACTION_MIN {
            Self::carried(negative, exponent, quotient + round_up)
        } else {
            Self::carried(
                negative,
                (exponent - 1).max(0),
                quotient << 4 | round_up << 3,
            )
        }
    }

    #[cold]
    fn unusual_quotient(self, other: Self) -> Outcome {
        if other.checked()?.is_zero() {
            Err(NumberError::DivisionByZero)
        } else if self.checked()?.is_zero() {
            Ok(Self::ZERO)
        } else {
            Err(NumberError::Overflow)
        }
    }

    /// The sign of `self - other`. Subtraction has no guard digit, so near neighbours can be equal.
    #[inline(always)]
    pub(crate) fn compare(self, other: Self) -> Ordering {
        match self.both_ints(other) {
            Some((a, b)) => a.cmp(&b),
            None => Signed::of(self)
                .plus(Signed::of(other).negated())
                .fraction
                .cmp(&0),
        }
    }

    /// The `==` operator.
    pub(crate) fn nearly_equals(self, other: Self, tolerance: Tolerance) -> bool {
        self.sub(other)
            .is_ok_and(|difference| difference.abs().to_float().0 < tolerance.limit().0)
    }

    #[inline(always)]
    pub(crate) fn negate(self) -> Self {
        self.as_int().map_or(Self(self.0 ^ SIGN), |value| {
            Self::from_i64(-i64::from(value))
        })
    }

    /// Negation as on the Cortex, where the integer -32768 stays as it is.
    #[inline(always)]
    pub(crate) fn negate_wrapping(self) -> Self {
        self.as_int().map_or(Self(self.0 ^ SIGN), |value| {
            Self::from_int(value.wrapping_neg())
        })
    }

    #[inline(always)]
    pub(crate) fn abs(self) -> Self {
        if self.is_negative() {
            self.negate()
        } else {
            self
        }
    }

    #[inline]
    pub(crate) fn signum(self) -> Self {
        if self.is_negative() {
            Self::from_int(-1)
        } else {
            Self::from_bool(!self.is_zero())
        }
    }

    /// Cuts towards zero. A float stays a float.
    #[inline(always)]
    pub(crate) fn trunc(self) -> Self {
        let places = WHOLE_EXPONENT - self.exponent();
        if self.as_int().is_some() || places <= 0 {
            self
        } else if self.exponent() <= BIAS {
            Self::ZERO
        } else {
            Self(self.0 >> (4 * places) << (4 * places))
        }
    }

    /// What [`Self::trunc`] cuts off, with its sign.
    #[inline]
    pub(crate) fn fraction(self) -> Self {
        if self.as_int().is_some() {
            return Self::ZERO;
        }
        let rest = self.mantissa() ^ self.trunc().mantissa();
        Self::shifted_up(self.sign_bit(), self.exponent(), rest & FRACTION_MASK)
    }
}

/// Quotient and remainder of `dividend * 2^40 / divisor`, for a dividend below the divisor.
/// A host division gives the quotient to within one, far faster than 128-bit division.
#[inline(always)]
fn divide_fractions(dividend: u64, divisor: u64) -> (u64, u64) {
    const SCALE: f64 = (1u64 << FRACTION_BITS) as f64;
    let estimate = (dividend as i64 as f64 * SCALE / divisor as i64 as f64) as i64 as u64;
    let remainder = (dividend << FRACTION_BITS).wrapping_sub(estimate.wrapping_mul(divisor));
    if (remainder as i64) < 0 {
        (estimate - 1, remainder.wrapping_add(divisor))
    } else {
        (estimate, remainder)
    }
}
