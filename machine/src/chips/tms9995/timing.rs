//! Clock cycles of each instruction on each model, before its operands' addressing.
//!
//! The TMS9995's figures are for on-chip memory: each word that crosses its 8-bit bus costs one cycle more.

use super::Model;
use super::instruction::Operation;

/// Cycles on the TMS9900, then on the TMS9995.
#[derive(Clone, Copy)]
pub(super) struct Cycles(u8, u8);

impl Cycles {
    #[inline(always)]
    pub const fn on(self, model: Model) -> u64 {
        match model {
            Model::Tms9900 => self.0 as u64,
            Model::Tms9995 => self.1 as u64,
        }
    }
}

pub(super) const INDIRECT: Cycles = Cycles(4, 1);
pub(super) const INCREMENT_BYTE: Cycles = Cycles(6, 3);
pub(super) const INCREMENT_WORD: Cycles = Cycles(8, 3);
pub(super) const SYMBOLIC: Cycles = Cycles(8, 1);
pub(super) const INDEXED: Cycles = Cycles(8, 3);
pub(super) const JUMP_TAKEN: Cycles = Cycles(2, 0);
pub(super) const ABS_NEGATES: Cycles = Cycles(2, 0);
pub(super) const SHIFT_PER_BIT: Cycles = Cycles(2, 1);
pub(super) const SHIFT_COUNT_IN_R0: Cycles = Cycles(8, 2);
pub(super) const LDCR_PER_BIT: Cycles = Cycles(2, 2);
pub(super) const STCR_PER_BIT: Cycles = Cycles(0, 1);
pub(super) const STCR_WORD: Cycles = Cycles(16, 8);
/// On the TMS9900 this depends on the quotient; here it is the middle of its range.
pub(super) const DIVISION: Cycles = Cycles(92, 22);
pub(super) const INTERRUPT: Cycles = Cycles(22, 14);

#[inline(always)]
pub(super) const fn base(operation: Operation) -> Cycles {
    use Operation::*;
    match operation {
        Szc | Szcb | S | Sb | C | Cb | A | Ab | Soc | Socb | Coc | Czc | Xor => Cycles(14, 4),
        Ai | Andi | Ori | Ci => Cycles(14, 4),
        Mov | Movb => Cycles(14, 3),
        Clr | Seto | Inv | Inc | Inct | Dec | Dect => Cycles(10, 3),
        Neg | Abs | Li => Cycles(12, 3),
        Jmp | Jlt | Jle | Jeq | Jhe | Jgt | Jne | Jnc | Joc | Jno | Jl | Jh | Jop => Cycles(8, 3),
        B | Stwp | Stst => Cycles(8, 3),
        Bl | Sra | Srl | Sla | Src => Cycles(12, 5),
        Sbo | Sbz | Tb => Cycles(12, 8),
        Idle | Rset | Ckon | Ckof | Lrex => Cycles(12, 7),
        Blwp => Cycles(26, 11),
        Rtwp => Cycles(14, 6),
        Xop => Cycles(36, 15),
        X => Cycles(4, 2),
        Swpb => Cycles(10, 13),
        Mpy => Cycles(52, 23),
        Div => Cycles(16, 6),
        Ldcr => Cycles(20, 9),
        Stcr => Cycles(42, 19),
        Lwpi => Cycles(10, 4),
        Limi => Cycles(16, 5),
        Mpys => Cycles(0, 25),
        Divs => Cycles(0, 11),
        Lst => Cycles(0, 5),
        Lwp => Cycles(0, 4),
        Illegal => Cycles(6, 3),
    }
}

/// The extra cycle for a word outside the TMS9995's own RAM.
#[inline(always)]
pub(super) fn word_access(model: Model, address: u16) -> u64 {
    u64::from(matches!(model, Model::Tms9995) && address >> 8 != 0xF0)
}
