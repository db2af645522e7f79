//! One line of assembly language, without labels, to its words.

use super::instruction::{ALIASES, Format, INSTRUCTIONS, Instruction, Macro};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AssemblyError {
    Syntax,
    /// A register number or a count above 15.
    Register,
    /// A jump out of reach.
    Displacement,
}

/// What `+` and `-` may do in an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    /// Any number may be negative, or a sum of terms.
    Sums,
    /// Only DATA takes a sign, and only a jump's `$` an offset.
    None,
}

type Parsed<T> = Result<T, AssemblyError>;

/// Assembles `line` for `address`. The mnemonic starts the line, and whatever follows the operands is a comment.
pub(crate) fn assemble(
    line: &[u8],
    address: u16,
    macros: &[Macro],
    arithmetic: Arithmetic,
) -> Parsed<Vec<u16>> {
    let end = line
        .iter()
        .position(|&byte| byte == b' ')
        .unwrap_or(line.len());
    let named = |mnemonic: &str| mnemonic.as_bytes() == &line[..end];
    let mut parser = Parser {
        rest: line.get(end + 1..).unwrap_or_default(),
        words: vec![0],
        address,
        arithmetic,
    };
    parser.words[0] = if named("DATA") {
        if parser.eat(b'-') {
            parser.negative()
        } else {
            parser.expression()
        }
    } else if let Some(&(_, word)) = ALIASES.iter().find(|(alias, _)| named(alias)) {
        word
    } else {
        let mut known = INSTRUCTIONS
            .iter()
            .copied()
            .chain(macros.iter().copied().map(Instruction::from));
        let instruction = known
            .find(|known| named(known.mnemonic))
            .ok_or(AssemblyError::Syntax)?;
        instruction.opcode | parser.operands(instruction.format)?
    };
    Ok(parser.words)
}

struct Parser<'a> {
    rest: &'a [u8],
    /// The instruction so far. Operands add their own words after the first.
    words: Vec<u16>,
    address: u16,
    arithmetic: Arithmetic,
}

impl Parser<'_> {
    fn eat(&mut self, byte: u8) -> bool {
        self.rest
            .strip_prefix(&[byte])
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn expect(&mut self, byte: u8) -> Parsed<()> {
        if self.eat(byte) {
            Ok(())
        } else {
            Err(AssemblyError::Syntax)
        }
    }

    /// The operand bits of the first word.
    fn operands(&mut self, format: Format) -> Parsed<u16> {
        Ok(match format {
            Format::TwoGeneral => self.general()? | self.second(Self::general)? << 6,
            Format::GeneralAndRegister | Format::GeneralAndCount => {
                self.general()? | self.second(Self::register)? << 6
            }
            Format::General => self.general()?,
            Format::Jump => self.displacement()?,
            Format::CruBit => self.expression() & 0xFF,
            Format::Shift => self.register()? | self.second(Self::register)? << 4,
            Format::RegisterAndImmediate => self.register()? | self.second(Self::immediate)?,
            Format::Register => self.register()?,
            Format::Immediate => self.immediate()?,
            Format::Bare => 0,
        })
    }

    fn second(&mut self, operand: fn(&mut Self) -> Parsed<u16>) -> Parsed<u16> {
        self.expect(b',')?;
        operand(self)
    }

    fn immediate(&mut self) -> Parsed<u16> {
        let value = self.expression();
        self.words.push(value);
        Ok(0)
    }

    fn register(&mut self) -> Parsed<u16> {
        self.eat(b'R');
        Some(self.number())
            .filter(|&number| number < 16)
            .ok_or(AssemblyError::Register)
    }

    fn general(&mut self) -> Parsed<u16> {
        if self.eat(b'*') {
            return Ok(self.register()? | if self.eat(b'+') { 0x30 } else { 0x10 });
        }
        if !self.eat(b'@') {
            return self.register();
        }
        self.immediate()?;
        if !self.eat(b'(') {
            return Ok(0x20);
        }
        let index = self.register()?;
        self.expect(b')')?;
        Ok(0x20 | index)
    }

    fn displacement(&mut self) -> Parsed<u16> {
        let target = if self.eat(b'$') {
            self.sum(self.address)
        } else {
            self.expression()
        };
        let words = target.wrapping_sub(self.address).wrapping_sub(2) as i16 >> 1;
        i8::try_from(words)
            .map(|words| u16::from(words as u8))
            .map_err(|_| AssemblyError::Displacement)
    }

    fn expression(&mut self) -> u16 {
        // The manual has a leading plus sign read as nothing at all.
        if self.arithmetic == Arithmetic::None || self.rest.starts_with(b"+") {
            return self.number();
        }
        let first = if self.eat(b'$') {
            self.address
        } else {
            self.number()
        };
        self.sum(first)
    }

    fn negative(&mut self) -> u16 {
        let first = self.number().wrapping_neg();
        if self.arithmetic == Arithmetic::Sums {
            self.sum(first)
        } else {
            first
        }
    }

    /// `total` with the terms that follow it.
    fn sum(&mut self, mut total: u16) -> u16 {
        loop {
            if self.eat(b'+') {
                total = total.wrapping_add(self.number());
            } else if self.eat(b'-') {
                total = total.wrapping_sub(self.number());
            } else {
                return total;
            }
        }
    }

    /// A constant, cut to sixteen bits. A missing one is 0.
    fn number(&mut self) -> u16 {
        if self.eat(b'\'') {
            let value = self.digits(256, |byte| (byte != b'\'').then_some(byte.into()));
            self.eat(b'\'');
            return value;
        }
        let radix = if self.eat(b'>') {
            16
        } else if self.eat(b'%') {
            2
        } else {
            10
        };
        self.digits(radix, |byte| char::from(byte).to_digit(radix.into()))
    }

    fn digits(&mut self, radix: u16, value_of: impl Fn(u8) -> Option<u32>) -> u16 {
        let mut value = 0_u16;
        while let Some(digit) = self.rest.first().and_then(|&byte| value_of(byte)) {
            value = value.wrapping_mul(radix).wrapping_add(digit as u16);
            self.rest = &self.rest[1..];
        }
        value
    }
}
