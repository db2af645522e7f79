//! Double precision: a 56-bit mantissa, three bits more than the host has, so in integer arithmetic.

use super::{EXPONENT_BIAS, Fault, Single};
use std::cmp::Ordering;

const MANTISSA_BITS: i32 = 56;
/// The place of the mantissa's leading one, where the sign is stored.
const SIGN: u64 = 1 << (MANTISSA_BITS - 1);
const GUARD_BITS: i32 = 8;
/// The bits that a single lacks.
const EXTRA_BITS: u32 = 32;

/// A double-precision number as stored: exponent byte, sign, 55 bits of mantissa.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Double(u64);

impl Double {
    pub(crate) const ZERO: Self = Self(0);

    pub(crate) fn from_bits(bits: u64) -> Self {
        if bits >> MANTISSA_BITS == 0 {
            Self::ZERO
        } else {
            Self(bits)
        }
    }

    pub(crate) fn to_bits(self) -> u64 {
        self.0
    }

    /// What stands in for the result after `fault`.
    pub(crate) fn infinity(fault: Fault) -> Self {
        Self(if fault.is_negative() { u64::MAX } else { !SIGN })
    }

    /// Rounds `magnitude * 2^scale`, ties away from zero. Underflow gives zero.
    pub(super) fn pack(negative: bool, magnitude: u128, scale: i32) -> Result<Self, Fault> {
        if magnitude == 0 {
            return Ok(Self::ZERO);
        }
        let leading = magnitude.leading_zeros();
        let with_half_bit = (magnitude << leading >> (127 - MANTISSA_BITS)) as u64;
        let mantissa = (with_half_bit + 1) >> 1;
        let carry = (mantissa >> MANTISSA_BITS) as i32;
        match scale + (u128::BITS - leading) as i32 + carry + EXPONENT_BIAS {
            ..=0 => Ok(Self::ZERO),
            256.. => Err(Fault::Overflow { negative }),
            stored => {
                let sign = if negative { SIGN } else { 0 };
                Ok(Self(
                    (stored as u64) << MANTISSA_BITS | sign | mantissa & (SIGN - 1),
                ))
            }
        }
    }

    fn mantissa(self) -> u128 {
        if self.is_zero() {
            0
        } else {
            (self.0 & (SIGN - 1) | SIGN).into()
        }
    }

    /// The power of two that the mantissa's last bit is worth.
    fn scale(self) -> i32 {
        (self.0 >> MANTISSA_BITS) as i32 - EXPONENT_BIAS - MANTISSA_BITS
    }

    pub(crate) fn is_zero(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn is_negative(self) -> bool {
        self.0 & SIGN != 0
    }

    pub(crate) fn negated(self) -> Self {
        Self::from_bits(self.0 ^ SIGN)
    }

    pub(crate) fn abs(self) -> Self {
        Self(self.0 & !SIGN)
    }

    pub(crate) fn plus(self, other: Self) -> Result<Self, Fault> {
        let (larger, smaller) = if self.abs().0 < other.abs().0 {
            (other, self)
        } else {
            (self, other)
        };
        let gap = larger.scale() - smaller.scale();
        if gap > MANTISSA_BITS {
            return Ok(larger);
        }
        let magnitude = if larger.is_negative() == smaller.is_negative() {
            (larger.mantissa() << GUARD_BITS) + (smaller.mantissa() << GUARD_BITS >> gap)
        } else {
            // The original subtracts without its guard byte.
            (larger.mantissa() - (smaller.mantissa() >> gap)) << GUARD_BITS
        };
        Self::pack(larger.is_negative(), magnitude, larger.scale() - GUARD_BITS)
    }

    pub(crate) fn minus(self, other: Self) -> Result<Self, Fault> {
        self.plus(other.negated())
    }

    pub(crate) fn times(self, other: Self) -> Result<Self, Fault> {
        let negative = self.is_negative() != other.is_negative();
        Self::pack(
            negative,
            self.mantissa() * other.mantissa(),
            self.scale() + other.scale(),
        )
    }

    pub(crate) fn over(self, divisor: Self) -> Result<Self, Fault> {
        const HEADROOM: i32 = 64;
        if divisor.is_zero() {
            return Err(Fault::DivisionByZero {
                negative: self.is_negative(),
            });
        }
        let negative = self.is_negative() != divisor.is_negative();
        let quotient = (self.mantissa() << HEADROOM) / divisor.mantissa();
        Self::pack(
            negative,
            quotient,
            self.scale() - divisor.scale() - HEADROOM,
        )
    }

    /// Multiplies by 2^`power`.
    pub(super) fn shifted(self, power: i32) -> Result<Self, Fault> {
        Self::pack(self.is_negative(), self.mantissa(), self.scale() + power)
    }

    pub(crate) fn truncated(self) -> Self {
        match -self.scale() {
            ..=0 => self,
            MANTISSA_BITS.. => Self::ZERO,
            fraction_bits => Self(self.0 >> fraction_bits << fraction_bits),
        }
    }

    pub(crate) fn floor(self) -> Self {
        let truncated = self.truncated();
        if self.is_negative() && truncated != self {
            truncated.minus(Single::ONE.into()).unwrap_or(truncated)
        } else {
            truncated
        }
    }

    /// The nearest whole number, ties away from zero, if it is below 2^56.
    pub(crate) fn whole(self) -> Option<i64> {
        let fraction_bits = u32::try_from(-self.scale()).ok()?;
        let halves = (self.mantissa() << 1)
            .checked_shr(fraction_bits)
            .unwrap_or(0);
        let magnitude = ((halves + 1) >> 1) as i64;
        Some(if self.is_negative() {
            -magnitude
        } else {
            magnitude
        })
    }

    pub(crate) fn single(self) -> Result<Single, Fault> {
        let rounded = ((self.mantissa() >> (EXTRA_BITS - 1)) + 1) >> 1;
        let packed = Self::pack(
            self.is_negative(),
            rounded,
            self.scale() + EXTRA_BITS as i32,
        )?;
        Ok(Single::from_bytes(
            ((packed.0 >> EXTRA_BITS) as u32).to_le_bytes(),
        ))
    }
}

impl From<Single> for Double {
    fn from(single: Single) -> Self {
        Self(u64::from(u32::from_le_bytes(single.to_bytes())) << EXTRA_BITS)
    }
}

impl Ord for Double {
    fn cmp(&self, other: &Self) -> Ordering {
        let key =
            |value: &Self| i128::from(value.abs().0) * if value.is_negative() { -1 } else { 1 };
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Double {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
