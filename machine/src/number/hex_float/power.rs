//! The `^` operator: exact for whole exponents, or always through LOG as in the original.

use super::{BIAS, EXPONENT_MAX, FRACTION_BITS, HexFloat, NumberError, Outcome};

/// A positive value `fraction / 2^64 * 2^exponent` with the fraction's top bit set: enough spare
/// bits that a chain of products needs rounding only once.
#[derive(Clone, Copy)]
struct Wide {
    fraction: u64,
    exponent: i64,
}

impl Wide {
    const ONE: Self = Self {
        fraction: 1 << 63,
        exponent: 1,
    };
    /// Far outside the machine's range, and far inside an `i64`.
    const EXPONENT_LIMIT: i64 = 1 << 20;

    fn of(float: HexFloat) -> Self {
        let fraction = float.mantissa() << (u64::BITS - FRACTION_BITS);
        Self::new(
            u128::from(fraction) << 64,
            i64::from(4 * (float.exponent() - BIAS)),
        )
    }

    fn new(fraction: u128, exponent: i64) -> Self {
        let blank_bits = fraction.leading_zeros();
        Self {
            fraction: (fraction << blank_bits >> 64) as u64,
            exponent: (exponent - i64::from(blank_bits))
                .clamp(-Self::EXPONENT_LIMIT, Self::EXPONENT_LIMIT),
        }
    }

    fn times(self, other: Self) -> Self {
        Self::new(
            u128::from(self.fraction) * u128::from(other.fraction),
            self.exponent + other.exponent,
        )
    }

    fn reciprocal(self) -> Self {
        Self::new((1 << 127) / u128::from(self.fraction), 65 - self.exponent)
    }

    fn raised(mut self, mut count: u64) -> Self {
        let mut result = Self::ONE;
        while count != 0 {
            if count & 1 != 0 {
                result = result.times(self);
            }
            self = self.times(self);
            count >>= 1;
        }
        result
    }

    fn rounded(self, negative: bool) -> Outcome {
        let digits = (self.exponent + 3).div_euclid(4);
        let blank_bits = (4 * digits - self.exponent) as u32;
        let fraction = ((self.fraction >> (u64::BITS - FRACTION_BITS - 1 + blank_bits)) + 1) >> 1;
        let exponent = digits as i32 + BIAS;
        if !(0..=EXPONENT_MAX).contains(&exponent) {
            return Err(NumberError::Overflow);
        }
        HexFloat::carried(negative, exponent, fraction)
    }
}

impl HexFloat {
    /// `self ^ exponent`, exact for whole exponents, with zero and negative bases allowed.
    #[inline]
    pub(crate) fn power(self, exponent: Self) -> Outcome {
        if exponent == Self::from_int(2) {
            self.mul(self)
        } else {
            self.general_power(exponent)
        }
    }

    fn general_power(self, exponent: Self) -> Outcome {
        let (base, exponent) = (self.checked()?, exponent.checked()?);
        if base.is_zero() {
            return if exponent.is_negative() {
                Err(NumberError::DivisionByZero)
            } else {
                Ok(Self::from_bool(exponent.is_zero()))
            };
        }
        if !exponent.fraction().is_zero() {
            return base.power_by_log(exponent);
        }
        // Every float past 2^64 is even, and takes any base but 1 out of range.
        let float = exponent.to_float();
        let count = if float.exponent() > BIAS + 16 {
            u64::MAX - 1
        } else {
            float.whole_part()
        };
        let magnitude = Wide::of(base.to_float()).raised(count);
        let magnitude = if exponent.is_negative() {
            magnitude.reciprocal()
        } else {
            magnitude
        };
        let result = magnitude.rounded(base.is_negative() && count & 1 != 0)?;
        Ok(match (base.both_whole(exponent), result.to_int()) {
            (true, Ok(value)) => Self::from_int(value),
            _ => result,
        })
    }

    /// Whether a power of these two is an integer, as their product would be.
    fn both_whole(self, exponent: Self) -> bool {
        self.as_int().is_some() && exponent.as_int().is_some_and(|count| count >= 0)
    }

    /// `EXP(exponent * LOG(self))`, with no special cases.
    pub(crate) fn power_by_log(self, exponent: Self) -> Outcome {
        exponent.mul(self.log()?)?.exp()
    }
}
