//! Reads decimal and hexadecimal literals.

use super::{Digits, HexFloat, NumberError, Outcome};

/// The largest power of ten applied in one step.
pub(super) const TEN_POWER_STEP: u32 = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LiteralKind {
    Decimal,
    Hex,
}

/// A number found at the start of some text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    pub(crate) value: HexFloat,
    pub(crate) kind: LiteralKind,
    /// The bytes taken, up to the literal's last character.
    pub(crate) length: usize,
}

/// A place in the text. Spaces are skipped only on the way to a character that is taken.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    fn next_place(self) -> usize {
        self.at
            + self.text[self.at..]
                .iter()
                .take_while(|&&byte| byte == b' ')
                .count()
    }

    fn take(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let place = self.next_place();
        let byte = self.text.get(place).copied().filter(|&byte| wanted(byte))?;
        self.at = place + 1;
        Some(byte)
    }

    fn digit(&mut self) -> Option<i16> {
        self.take(|byte| byte.is_ascii_digit())
            .map(|byte| i16::from(byte - b'0'))
    }

    /// Takes a sign if there is one, and tells whether it is a minus.
    fn minus(&mut self) -> bool {
        self.take(|byte| matches!(byte, b'+' | b'-')) == Some(b'-')
    }

    /// A digit, any hex digits and an H. The last four digits count.
    fn hex(&mut self) -> Option<i16> {
        let start = self.next_place();
        let rest = &self.text[start..];
        let count = rest
            .iter()
            .take_while(|byte| byte.is_ascii_hexdigit() && !byte.is_ascii_lowercase())
            .count();
        if !rest.first()?.is_ascii_digit() || rest.get(count) != Some(&b'H') {
            return None;
        }
        self.at = start + count + 1;
        let digits = rest[..count]
            .iter()
            .filter_map(|&byte| char::from(byte).to_digit(16));
        Some(digits.fold(0, |word, digit| word << 4 | digit as i16))
    }

    /// An E with its power of ten. An E with no digit after it is not part of the literal.
    fn exponent(&mut self) -> Option<i32> {
        let mut ahead = *self;
        ahead.take(|byte| byte == b'E')?;
        let negative = ahead.minus();
        let mut power = ahead.digit()?;
        while let Some(digit) = ahead.digit() {
            power = power.saturating_mul(10).saturating_add(digit);
        }
        *self = ahead;
        Some(i32::from(if negative { -power } else { power }))
    }
}

/// The digits of a decimal literal, gathered in the machine's arithmetic.
struct Gathered {
    value: HexFloat,
    significant: usize,
    limit: usize,
}

impl Gathered {
    /// Takes a run of digits and returns how many there were.
    fn run(&mut self, cursor: &mut Cursor) -> Result<i32, NumberError> {
        let mut count = 0i32;
        while let Some(digit) = cursor.digit() {
            self.significant += usize::from(digit != 0 || self.significant != 0);
            let digit = if self.significant > self.limit {
                0
            } else {
                digit
            };
            self.value = self
                .value
                .mul(HexFloat::from_int(10))?
                .add(HexFloat::from_int(digit))?;
            count = count.saturating_add(1);
        }
        Ok(count)
    }
}

impl HexFloat {
    /// Reads the literal, with or without a sign, that `text` starts with.
    pub(crate) fn read(text: &[u8], digits: Digits) -> Result<Option<Literal>, NumberError> {
        let mut cursor = Cursor { text, at: 0 };
        let negative = cursor.minus();
        if let Some(word) = cursor.hex() {
            let value = Self::from_int(if negative { word.wrapping_neg() } else { word });
            return Ok(Some(Literal {
                value,
                kind: LiteralKind::Hex,
                length: cursor.at,
            }));
        }
        let mut gathered = Gathered {
            value: Self::ZERO,
            significant: 0,
            limit: digits.read(),
        };
        let whole_digits = gathered.run(&mut cursor)?;
        let point = cursor.take(|byte| byte == b'.').is_some();
        let places = if point { gathered.run(&mut cursor)? } else { 0 };
        if whole_digits == 0 && places == 0 {
            return Ok(None);
        }
        let value = match cursor.exponent() {
            None if !point => gathered.value.signed_whole(negative),
            power => {
                let magnitude = gathered
                    .value
                    .to_float()
                    .times_ten_to(power.unwrap_or(0).saturating_sub(places))?;
                if negative {
                    magnitude.negate()
                } else {
                    magnitude
                }
            }
        };
        let value = if digits == Digits::Seven {
            value.narrow()?
        } else {
            value
        };
        Ok(Some(Literal {
            value,
            kind: LiteralKind::Decimal,
            length: cursor.at,
        }))
    }

    /// Gives plain digits their sign. -32768 is an integer although 32768 is not.
    fn signed_whole(self, negative: bool) -> Self {
        match negative {
            true if self == Self::from_i64(-i64::from(i16::MIN)) => Self::from_int(i16::MIN),
            true => self.negate(),
            false => self,
        }
    }

    /// Multiplies or divides a float by a power of ten, in the original's steps.
    pub(super) fn times_ten_to(mut self, power: i32) -> Outcome {
        let mut left = power.unsigned_abs();
        while left != 0 && !self.is_zero() {
            let step = left.min(TEN_POWER_STEP);
            let factor = Self::whole_float(10i64.pow(step));
            self = if power > 0 {
                self.mul(factor)?
            } else {
                self.div(factor)?
            };
            left -= step;
        }
        Ok(self)
    }
}
