//! The processor as the CPU panel shows it.

use super::{Model, Pair, Z80, disassemble};
use crate::view::{Cpu, Flag, Instruction, Register};

const SHOWN_INSTRUCTIONS: usize = 16;
const PAIRS: [(&str, Pair); 5] = [
    ("SP", Pair::SP),
    ("AF", Pair::AF),
    ("BC", Pair::BC),
    ("DE", Pair::DE),
    ("HL", Pair::HL),
];
const INDEX_REGISTERS: [(&str, Pair); 2] = [("IX", Pair::IX), ("IY", Pair::IY)];
const FLAGS: [(&str, u16); 5] = [
    ("S", 0x80),
    ("Z", 0x40),
    ("H", 0x10),
    ("P", 0x04),
    ("C", 0x01),
];

impl Z80 {
    pub(crate) fn view(&self, read: impl Fn(u16) -> u8) -> Cpu {
        let (name, extra): (_, &[_]) = match self.model {
            Model::Z80 => ("Z80", &INDEX_REGISTERS),
            Model::Intel8080 => ("8080", &[]),
        };
        let pairs = PAIRS
            .iter()
            .chain(extra)
            .map(|&(name, pair)| (name, self.pair(pair)));
        let registers = [("PC", self.pc())].into_iter().chain(pairs);
        let flags = FLAGS.map(|(name, bit)| Flag {
            name,
            set: self.pair(Pair::AF) & bit != 0,
        });
        let mut next = self.pc();
        let instruction = || {
            let address = next;
            let (text, length) = disassemble(self.model, address, &read);
            next = address.wrapping_add(length);
            let bytes = (0..length)
                .map(|offset| read(address.wrapping_add(offset)))
                .collect();
            Instruction {
                address,
                bytes,
                text,
            }
        };
        Cpu {
            name,
            registers: registers
                .map(|(name, value)| Register {
                    name,
                    value,
                    digits: 4,
                })
                .collect(),
            flags: flags.into(),
            disassembly: std::iter::repeat_with(instruction)
                .take(SHOWN_INSTRUCTIONS)
                .collect(),
        }
    }
}
