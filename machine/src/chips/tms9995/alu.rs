//! Results and their status bits. A byte is worked on in the high half of a word.

use super::status::{ARITHMETIC_GREATER, CARRY, EQUAL, LOGICAL_GREATER, ODD_PARITY, OVERFLOW};
use super::{Cpu, instruction::Operation};

const SIGN: u16 = 0x8000;

impl Cpu {
    #[inline(always)]
    pub(super) fn set_flag(&mut self, flag: u16, on: bool) {
        self.st = self.st & !flag | if on { flag } else { 0 };
    }

    #[inline(always)]
    pub(super) fn has(&self, flags: u16) -> bool {
        self.st & flags != 0
    }

    #[inline(always)]
    pub(super) fn compare(&mut self, left: u16, right: u16) {
        self.set_flag(LOGICAL_GREATER, left > right);
        self.set_flag(ARITHMETIC_GREATER, left as i16 > right as i16);
        self.set_flag(EQUAL, left == right);
    }

    /// Compares a result with zero, and passes it on.
    #[inline(always)]
    pub(super) fn tested(&mut self, result: u16) -> u16 {
        self.compare(result, 0);
        result
    }

    #[inline(always)]
    pub(super) fn set_parity(&mut self, byte: u16) {
        self.set_flag(ODD_PARITY, byte.count_ones() & 1 == 1);
    }

    #[inline(always)]
    pub(super) fn add(&mut self, left: u16, right: u16) -> u16 {
        let (sum, carry) = left.overflowing_add(right);
        self.set_flag(CARRY, carry);
        self.set_flag(OVERFLOW, (left ^ sum) & (right ^ sum) & SIGN != 0);
        self.tested(sum)
    }

    /// Carry means that nothing was borrowed.
    #[inline(always)]
    pub(super) fn subtract(&mut self, left: u16, right: u16) -> u16 {
        let (difference, borrow) = left.overflowing_sub(right);
        self.set_flag(CARRY, !borrow);
        self.set_flag(OVERFLOW, (left ^ right) & (left ^ difference) & SIGN != 0);
        self.tested(difference)
    }

    /// The status describes the operand, not the result.
    #[inline(always)]
    pub(super) fn absolute(&mut self, value: u16) -> u16 {
        self.set_flag(CARRY, false);
        self.set_flag(OVERFLOW, value == SIGN);
        (self.tested(value) as i16).unsigned_abs()
    }

    /// Shifts by 1 to 16 places. Carry is the last bit out.
    #[inline(always)]
    pub(super) fn shift(&mut self, operation: Operation, value: u16, count: u32) -> u16 {
        let signed = i32::from(value as i16);
        let (result, last_out) = match operation {
            Operation::Sla => {
                let wide = signed << count;
                self.set_flag(OVERFLOW, wide != i32::from(wide as i16));
                (wide as u16, wide >> 16)
            }
            Operation::Sra => ((signed >> count) as u16, signed >> (count - 1)),
            Operation::Srl => (value.unbounded_shr(count), signed >> (count - 1)),
            _ => (value.rotate_right(count), signed >> (count - 1)),
        };
        self.set_flag(CARRY, last_out & 1 != 0);
        self.tested(result)
    }
}
