//! The processor as the CPU panel sees it.

use super::status::*;
use super::{Cpu, Macro, Model, disassemble};
use crate::view::{self, Flag, Instruction, Register};

const INSTRUCTIONS_SHOWN: usize = 48;
#[rustfmt::skip]
const REGISTER_NAMES: [&str; 19] = [
    "WP", "PC", "ST", "R0", "R1", "R2", "R3", "R4", "R5", "R6", "R7", "R8", "R9", "R10", "R11", "R12", "R13", "R14",
    "R15",
];
const FLAGS: [(&str, u16); 7] = [
    ("L>", LOGICAL_GREATER),
    ("A>", ARITHMETIC_GREATER),
    ("EQ", EQUAL),
    ("C", CARRY),
    ("OV", OVERFLOW),
    ("OP", ODD_PARITY),
    ("X", IN_XOP),
];

impl Cpu {
    /// `word_at` must read memory with no side effect.
    pub fn view(&self, model: Model, macros: &[Macro], word_at: impl Fn(u16) -> u16) -> view::Cpu {
        let workspace = (0..16).map(|number| word_at(self.register_address(number)));
        let values = [self.wp, self.pc, self.st].into_iter().chain(workspace);
        let mut next = self.pc & !1;
        let instruction = || {
            let (address, mut bytes) = (next, Vec::new());
            let read = disassemble(address, macros, |at| {
                bytes.extend(word_at(at).to_be_bytes());
                word_at(at)
            });
            next = read.next;
            Instruction {
                address,
                bytes,
                text: read.text.trim_end().into(),
            }
        };
        view::Cpu {
            name: if model == Model::Tms9900 {
                "TMS9900"
            } else {
                "TMS9995"
            },
            registers: REGISTER_NAMES
                .into_iter()
                .zip(values)
                .map(|(name, value)| Register {
                    name,
                    value,
                    digits: 4,
                })
                .collect(),
            flags: FLAGS
                .map(|(name, bit)| Flag {
                    name,
                    set: self.has(bit),
                })
                .into(),
            disassembly: std::iter::repeat_with(instruction)
                .take(INSTRUCTIONS_SHOWN)
                .collect(),
        }
    }
}
