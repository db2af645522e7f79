//! Radix-100 numbers from and to their decimal spelling.

use std::fmt;

use super::{LEAST, LIMIT, Outcome, Parts, Radix100, UNITS_EXPONENT};

/// Digits after these cannot change a literal's rounding.
const DIGITS_READ: u64 = 10_000_000_000_000_000;
/// Any written exponent beyond this overflows or underflows, whatever digits come before it.
const EXPONENT_CAP: i32 = 10_000;
const PLAIN_DIGITS: i32 = 10;
const SCIENTIFIC_DIGITS: i32 = 6;
const MOST_WHOLE_DIGITS: i32 = 128;

impl Radix100 {
    /// The length of the unsigned number that `text` starts with, or 0.
    pub(crate) fn spelling_length(text: &[u8]) -> usize {
        let digits = |from: usize| {
            text.iter()
                .skip(from)
                .take_while(|b| b.is_ascii_digit())
                .count()
        };
        let whole = digits(0);
        let point = usize::from(text.get(whole) == Some(&b'.'));
        let fraction = digits(whole + point);
        if whole + fraction == 0 {
            return 0;
        }
        let end = whole + point + fraction;
        if !matches!(text.get(end), Some(b'E' | b'e')) {
            return end;
        }
        let after_sign = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-')));
        match digits(after_sign) {
            0 => end,
            count => after_sign + count,
        }
    }

    /// Reads a signed number with nothing but spaces round it.
    pub(crate) fn parse(text: &[u8]) -> Option<Outcome> {
        let (negative, text) = split_sign(text.trim_ascii());
        if text.is_empty() || Self::spelling_length(text) != text.len() {
            return None;
        }
        let mut halves = text.split(|b| b.eq_ignore_ascii_case(&b'E'));
        let (digits, power) = read_digits(halves.next()?);
        let (shrinks, written) = split_sign(halves.next().unwrap_or_default());
        let written = written.iter().fold(0, |sum, digit| {
            EXPONENT_CAP.min(sum * 10 + i32::from(digit - b'0'))
        });
        let power = power + if shrinks { -written } else { written };
        Some(Self::from_decimal(digits, power, negative))
    }

    fn from_decimal(mut digits: u64, mut power: i32, negative: bool) -> Outcome {
        if digits == 0 {
            return Ok(Self::ZERO);
        }
        while digits < LEAST || power % 2 != 0 {
            digits *= 10;
            power -= 1;
        }
        let mut place = 1;
        while digits / place >= LIMIT {
            place *= 100;
            power += 2;
        }
        let magnitude = (digits + place / 2) / place;
        Self::pack(magnitude, power / 2 + UNITS_EXPONENT, negative).map(Self::plain_if_whole)
    }
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

/// The leading digits of a decimal fraction, and the power of ten that they count.
fn read_digits(text: &[u8]) -> (u64, i32) {
    let (mut digits, mut power, mut after_point) = (0, 0, false);
    for &byte in text {
        if byte == b'.' {
            after_point = true;
        } else if digits < DIGITS_READ {
            digits = digits * 10 + u64::from(byte - b'0');
            power -= i32::from(after_point);
        } else {
            power += i32::from(!after_point);
        }
    }
    (digits, power)
}

/// Significant digits without trailing zeros; `point` of them stand before the decimal point.
struct Rounded {
    digits: String,
    point: i32,
}

impl Rounded {
    /// Rounding never carries a number out of range: the largest is cut short instead.
    fn within_range(self, significant: i32) -> Self {
        if self.point <= MOST_WHOLE_DIGITS {
            return self;
        }
        Self {
            digits: "9".repeat(significant as usize),
            point: MOST_WHOLE_DIGITS,
        }
    }

    fn new(Parts { mantissa, exponent }: Parts, significant: i32) -> Self {
        let magnitude = mantissa.unsigned_abs();
        let dropped = magnitude.ilog10() as i32 + 1 - significant;
        let place = 10u64.pow(dropped as u32);
        let mut digits = ((magnitude + place / 2) / place).to_string();
        let point = digits.len() as i32 + dropped + 2 * (exponent - UNITS_EXPONENT);
        digits.truncate(digits.trim_end_matches('0').len());
        Self { digits, point }.within_range(significant)
    }

    fn plain(&self) -> String {
        let Self { digits, point } = self;
        let width = point.unsigned_abs() as usize;
        if *point <= 0 {
            return format!(".{}{digits}", "0".repeat(width));
        }
        let (whole, fraction) = digits.split_at(width.min(digits.len()));
        format!("{whole:0<width$}.{fraction}")
    }

    fn scientific(&self) -> String {
        let (first, rest) = self.digits.split_at(1);
        match self.point - 1 {
            ..-99 => format!("{first}.{rest}E-**"),
            100.. => format!("{first}.{rest}E+**"),
            power => format!("{first}.{rest}E{power:+03}"),
        }
    }
}

/// The text that STR$ gives.
impl fmt::Display for Radix100 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_whole() && self.round().abs() < 10i64.pow(PLAIN_DIGITS as u32) {
            return write!(f, "{}", self.round());
        }
        let parts = self.parts();
        let long = Rounded::new(parts, PLAIN_DIGITS);
        let short = Rounded::new(parts, SCIENTIFIC_DIGITS);
        let text = match long.point {
            1..=PLAIN_DIGITS => long.plain(),
            ..=0 if short.digits.len() as i32 - short.point <= PLAIN_DIGITS => {
                Rounded::new(parts, PLAIN_DIGITS + long.point).plain()
            }
            _ => short.scientific(),
        };
        write!(f, "{}{text}", if self.is_negative() { "-" } else { "" })
    }
}
