//! Words of memory to assembly language, in the form that the assembler reads.

use super::instruction::{ALIASES, Format, Instruction, Macro, identify};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Disassembly {
    /// The mnemonic, padded to five columns, and the operands.
    pub text: String,
    /// The address of the next instruction.
    pub next: u16,
}

/// Reads the instruction at `address`. A word that is none is shown as DATA.
pub(crate) fn disassemble(
    address: u16,
    macros: &[Macro],
    word_at: impl FnMut(u16) -> u16,
) -> Disassembly {
    let mut reader = Reader {
        next: address,
        word_at,
    };
    let word = reader.word();
    let system_macro = || {
        macros
            .iter()
            .find(|&&(_, opcode)| opcode == word & !0x3F)
            .map(|&found| found.into())
    };
    let (mnemonic, operands) =
        if let Some(&(alias, _)) = ALIASES.iter().find(|&&(_, value)| value == word) {
            (alias, String::new())
        } else if let Some(Instruction {
            mnemonic, format, ..
        }) = identify(word).or_else(system_macro)
        {
            (mnemonic, reader.operands(format, word))
        } else {
            ("DATA", format!(">{word:04X}"))
        };
    Disassembly {
        text: format!("{mnemonic:<4} {operands}"),
        next: reader.next,
    }
}

struct Reader<F> {
    next: u16,
    word_at: F,
}

impl<F: FnMut(u16) -> u16> Reader<F> {
    fn word(&mut self) -> u16 {
        let word = (self.word_at)(self.next);
        self.next = self.next.wrapping_add(2);
        word
    }

    fn general(&mut self, bits: u16) -> String {
        match (bits >> 4 & 3, bits & 15) {
            (0, register) => format!("R{register}"),
            (1, register) => format!("*R{register}"),
            (2, 0) => format!("@>{:04X}", self.word()),
            (2, register) => format!("@>{:04X}(R{register})", self.word()),
            (_, register) => format!("*R{register}+"),
        }
    }

    fn operands(&mut self, format: Format, word: u16) -> String {
        let (low, middle) = (word & 15, word >> 6 & 15);
        match format {
            Format::TwoGeneral => format!("{},{}", self.general(word), self.general(word >> 6)),
            Format::GeneralAndRegister => format!("{},R{middle}", self.general(word)),
            Format::GeneralAndCount => format!("{},{middle}", self.general(word)),
            Format::General => self.general(word),
            Format::Jump => format!(
                ">{:04X}",
                self.next.wrapping_add_signed(i16::from(word as i8) * 2)
            ),
            Format::CruBit => (word as i8).to_string(),
            Format::Shift => format!("R{low},{}", word >> 4 & 15),
            Format::RegisterAndImmediate => format!("R{low},>{:04X}", self.word()),
            Format::Register => format!("R{low}"),
            Format::Immediate => format!(">{:04X}", self.word()),
            Format::Bare => String::new(),
        }
    }
}
