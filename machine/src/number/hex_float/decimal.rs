//! Turns a number into decimal digits, and those into the text that PRINT shows.

use std::fmt::Write;
use std::ops::RangeInclusive;

use super::literal::TEN_POWER_STEP;
use super::{HexFloat, WHOLE_EXPONENT};

/// Powers of ten that are printed without an exponent.
const PLAIN_POWERS: RangeInclusive<i32> = -6..=10;

/// How an interpreter reads and prints decimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Digits {
    /// The Cortex: eleven digits, cut, both ways.
    Eleven,
    /// Development BASIC: reads every digit and prints nine, rounded.
    Nine,
    /// The same, but the search for trailing zeros starts at the eighth digit.
    NineWithFault,
    /// Evaluation BASIC: four-byte values, printed to seven digits, rounded.
    Seven,
}

impl Digits {
    /// How many significant digits of a literal count.
    pub(super) const fn read(self) -> usize {
        match self {
            Self::Eleven => 11,
            _ => usize::MAX,
        }
    }
}

/// A magnitude as significant digits: `d.ddd` times ten to `power`. Zero has no digits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    /// ASCII digits.
    pub(crate) digits: Vec<u8>,
    pub(crate) power: i32,
}

impl Decimal {
    /// Keeps `count` digits, rounding half up.
    pub(crate) fn round(&mut self, count: usize) {
        let up = self.digits.get(count).is_some_and(|&digit| digit >= b'5');
        self.digits.truncate(count);
        if up {
            self.drop_trailing(b'9');
            match self.digits.last_mut() {
                Some(digit) => *digit += 1,
                None => {
                    self.digits.push(b'1');
                    self.power += 1;
                }
            }
        }
    }

    fn drop_trailing(&mut self, digit: u8) {
        while self.digits.pop_if(|last| *last == digit).is_some() {}
    }

    fn shorten(&mut self, style: Digits) {
        match style {
            Digits::Eleven => self.digits.truncate(11),
            Digits::Nine | Digits::NineWithFault => self.round(9),
            Digits::Seven => self.round(7),
        }
        if style == Digits::NineWithFault {
            if self.digits.get(7).is_some_and(|&eighth| eighth != b'0') {
                return self.digits.resize(9, b'0');
            }
            self.digits.truncate(8);
        }
        self.drop_trailing(b'0');
    }

    fn write(&self, text: &mut String) {
        let plain = PLAIN_POWERS.contains(&self.power);
        let mut digits = self
            .digits
            .iter()
            .map(|&digit| char::from(digit))
            .peekable();
        let (whole_digits, leading_zeros) = if plain {
            (self.power + 1, -self.power - 1)
        } else {
            (1, 0)
        };
        text.extend((0..whole_digits).map(|_| digits.next().unwrap_or('0')));
        if whole_digits <= 0 {
            text.push('0');
        }
        if digits.peek().is_some() {
            text.push('.');
            text.extend((0..leading_zeros).map(|_| '0').chain(digits));
        }
        if !plain {
            let sign = if self.power < 0 { "-" } else { "" };
            // Writing to a String cannot fail.
            let _ = write!(text, "E{sign}{:02}", self.power.abs());
        }
    }
}

impl HexFloat {
    /// The magnitude's digits, before any are cut or rounded: eleven to thirteen for a float.
    pub(crate) fn decimal(self) -> Decimal {
        let (whole, scale) = match self.as_int() {
            Some(value) => (u64::from(value.unsigned_abs()), 0),
            None => self.normalised().scaled_to_whole(),
        };
        if whole == 0 {
            return Decimal {
                digits: Vec::new(),
                power: 0,
            };
        }
        let digits = whole.to_string().into_bytes();
        Decimal {
            power: digits.len() as i32 - 1 - scale,
            digits,
        }
    }

    /// Multiplies by powers of ten until the fraction is a whole number; returns it and the power.
    fn scaled_to_whole(mut self) -> (u64, i32) {
        let mut scale = 0;
        while !self.is_zero() && self.exponent() != WHOLE_EXPONENT {
            let distance = WHOLE_EXPONENT - self.exponent();
            let step = match distance.abs() {
                near @ ..5 => near,
                far => (far + 1).min(TEN_POWER_STEP as i32),
            } * distance.signum();
            self = self.times_ten_to(step).unwrap_or_default();
            scale += step;
        }
        (self.mantissa(), scale)
    }

    /// The number as PRINT shows it, without the leading blank.
    pub(crate) fn to_text(self, style: Digits) -> String {
        let mut decimal = self.decimal();
        decimal.shorten(style);
        let mut text = String::from(if self.is_negative() { "-" } else { "" });
        decimal.write(&mut text);
        text
    }
}
