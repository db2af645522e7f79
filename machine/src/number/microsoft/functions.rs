//! The transcendental functions, with Microsoft's polynomials and a rounding after every step.

use super::single::{exponent, floor, power_of_two, round, sum};
use super::{Fault, Single};
use std::f64::consts::{FRAC_PI_2, LN_2, LOG2_E, TAU};

const LOG_OF_TWO: f64 = round(LN_2);
const DOUBLINGS_OF_E: f64 = round(LOG2_E);
const RIGHT_ANGLE: f64 = round(FRAC_PI_2);
const TURNS_PER_RADIAN: f64 = round(1.0 / TAU);

// Highest coefficient first.
const LOG_NUMERATOR: [f64; 4] = rounded([4.8114748, 6.10585213, -8.86266041, -2.05466676]);
const LOG_DENOMINATOR: [f64; 4] = rounded([1.0, 6.42784214, 4.54517078, 0.353553414]);
const POWER_OF_TWO: [f64; 7] = rounded([
    0.000207455771,
    0.00127100572,
    0.00965065137,
    0.055496566,
    0.240227133,
    LN_2,
    1.0,
]);
const SINE: [f64; 5] = rounded([39.7109184, -76.5749893, 81.6022339, -41.3416786, TAU]);
const ARCTANGENT: [f64; 9] = rounded([
    0.00286622578,
    -0.0161657371,
    0.0429096147,
    -0.0752896369,
    0.106562644,
    -0.142089009,
    0.199935496,
    -0.333331466,
    1.0,
]);

const fn rounded<const N: usize>(mut coefficients: [f64; N]) -> [f64; N] {
    let mut index = 0;
    while index < N {
        coefficients[index] = round(coefficients[index]);
        index += 1;
    }
    coefficients
}

#[inline(always)]
fn polynomial<const N: usize>(coefficients: &[f64; N], x: f64) -> f64 {
    coefficients[1..]
        .iter()
        .fold(coefficients[0], |total, &next| sum(round(total * x), next))
}

#[inline(always)]
fn odd_polynomial<const N: usize>(coefficients: &[f64; N], x: f64) -> f64 {
    round(polynomial(coefficients, round(x * x)) * x)
}

impl Single {
    pub(crate) fn log(self) -> Result<Self, Fault> {
        let x = self.host();
        if x <= 0.0 {
            return Err(Fault::Domain);
        }
        let doublings = exponent(x);
        let mantissa = x * power_of_two(-doublings);
        let ratio =
            round(polynomial(&LOG_NUMERATOR, mantissa) / polynomial(&LOG_DENOMINATOR, mantissa));
        Ok(Self::from_host(round(
            sum(ratio, doublings.into()) * LOG_OF_TWO,
        )))
    }

    pub(crate) fn exp(self) -> Result<Self, Fault> {
        const MOST_DOUBLINGS: f64 = 128.0;
        let doublings = round(self.host() * DOUBLINGS_OF_E);
        if doublings.abs() >= MOST_DOUBLINGS {
            return if doublings < 0.0 {
                Ok(Self::ZERO)
            } else {
                Err(Fault::Overflow { negative: false })
            };
        }
        if doublings.abs() < power_of_two(-25) {
            return Ok(Self::ONE);
        }
        let whole = floor(doublings);
        Self::ranged(polynomial(&POWER_OF_TWO, sum(doublings, -whole)) * power_of_two(whole as i32))
    }

    /// By logarithms even for a whole exponent, so that 20^2 is a little under 400.
    pub(crate) fn power(self, exponent: Self) -> Result<Self, Fault> {
        if exponent.is_zero() {
            return Ok(Self::ONE);
        }
        if self.is_zero() {
            return if exponent.is_negative() {
                Err(Fault::DivisionByZero { negative: false })
            } else {
                Ok(self)
            };
        }
        if self.is_negative() && exponent.floor() != exponent {
            return Err(Fault::Domain);
        }
        let negative = self.is_negative() && exponent.host() % 2.0 != 0.0;
        let logarithm = Self::from_host(round(self.abs().log()?.host() * exponent.host()));
        let magnitude = logarithm.exp().map_err(|_| Fault::Overflow { negative })?;
        Ok(if negative {
            magnitude.negated()
        } else {
            magnitude
        })
    }

    pub(crate) fn sqrt(self) -> Result<Self, Fault> {
        self.power(Self::nearest(0.5))
    }

    pub(crate) fn sin(self) -> Self {
        let angle = self.host().abs();
        if angle < power_of_two(-10) {
            return self;
        }
        let turns = round(angle * TURNS_PER_RADIAN);
        let mut part = turns - floor(turns);
        if part >= 0.25 {
            // Exact: no step needs a bit below the last one of `part`.
            part = (part - 0.75).abs() - 0.25;
        }
        let sine = odd_polynomial(&SINE, part);
        Self::from_host(if self.is_negative() { -sine } else { sine })
    }

    pub(crate) fn cos(self) -> Self {
        Self::from_host(sum(self.host(), RIGHT_ANGLE)).sin()
    }

    pub(crate) fn tan(self) -> Result<Self, Fault> {
        self.sin()
            .over(self.cos())
            .map_err(|fault| Fault::Overflow {
                negative: fault.is_negative(),
            })
    }

    pub(crate) fn atan(self) -> Self {
        let x = self.host().abs();
        let angle = if x < 1.0 {
            odd_polynomial(&ARCTANGENT, x)
        } else {
            sum(RIGHT_ANGLE, -odd_polynomial(&ARCTANGENT, round(1.0 / x)))
        };
        Self::from_host(angle.copysign(self.host()))
    }
}
