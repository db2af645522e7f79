//! A second TMS9995, written from the data book's tables for plainness. It shares no code with the
//! core: it decodes by ranges, adds with a ripple of single bits and shifts a place at a time.

use super::World;
use crate::chips::tms9995::Stop;

/// Status bits by the data book's numbers, in which 0 is the highest.
const HIGH: u16 = 0;
const GREATER: u16 = 1;
const EQUAL: u16 = 2;
const CARRY: u16 = 3;
const OVERFLOW: u16 = 4;
const PARITY: u16 = 5;
const XOP: u16 = 6;
const TRAP_ENABLED: u16 = 10;

pub struct Reference {
    pub wp: u16,
    pub pc: u16,
    pub st: u16,
    pub world: World,
    /// 8 or 16.
    width: u32,
    stop: Option<Stop>,
}

impl Reference {
    pub fn new([wp, pc, st]: [u16; 3], world: World) -> Self {
        Self {
            wp,
            pc,
            st,
            world,
            width: 16,
            stop: None,
        }
    }

    pub fn step(&mut self) -> Option<Stop> {
        let opcode = self.next_word();
        self.execute(opcode);
        self.stop
    }

    fn bit(&self, number: u16) -> bool {
        self.st & 0x8000 >> number != 0
    }

    fn set(&mut self, number: u16, on: bool) {
        if self.bit(number) != on {
            self.st ^= 0x8000 >> number;
        }
    }

    fn set_overflow(&mut self, on: bool) {
        self.set(OVERFLOW, on);
        if on && self.bit(TRAP_ENABLED) {
            self.stop = Some(Stop::Overflow);
        }
    }

    fn next_word(&mut self) -> u16 {
        self.pc = self.pc.wrapping_add(2);
        self.world.word(self.pc.wrapping_sub(2))
    }

    fn at(&self, register: u16) -> u16 {
        self.wp.wrapping_add(2 * register)
    }

    fn r(&self, register: u16) -> u16 {
        self.world.word(self.at(register))
    }

    fn set_r(&mut self, register: u16, value: u16) {
        self.world.set_word(self.at(register), value);
    }

    fn get(&self, address: u16) -> u16 {
        if self.width == 8 {
            self.world.byte(address).into()
        } else {
            self.world.word(address)
        }
    }

    fn put(&mut self, address: u16, value: u16) {
        if self.width == 8 {
            self.world.set_byte(address, value as u8);
        } else {
            self.world.set_word(address, value);
        }
    }

    fn general(&mut self, field: u16) -> u16 {
        match (field / 16 % 4, field % 16) {
            (0, register) => self.at(register),
            (1, register) => self.r(register),
            (2, 0) => self.next_word(),
            (2, register) => self.next_word().wrapping_add(self.r(register)),
            (_, register) => {
                let address = self.r(register);
                self.set_r(register, address.wrapping_add(self.width as u16 / 8));
                address
            }
        }
    }

    fn signed(&self, value: u16) -> i64 {
        let value = i64::from(value);
        if value >> (self.width - 1) == 1 {
            value - (1 << self.width)
        } else {
            value
        }
    }

    fn compare(&mut self, left: u16, right: u16) -> u16 {
        self.set(HIGH, left > right);
        self.set(GREATER, self.signed(left) > self.signed(right));
        self.set(EQUAL, left == right);
        if self.width == 8 {
            self.set(
                PARITY,
                (0..8).fold(false, |odd, bit| odd ^ (left >> bit & 1 == 1)),
            );
        }
        left
    }

    fn adder(&mut self, left: u16, right: u16, mut carry: u16) -> u16 {
        let (mut sum, mut into_sign) = (0, 0);
        for bit in 0..self.width {
            let total = (left >> bit & 1) + (right >> bit & 1) + carry;
            (sum, into_sign, carry) = (sum | (total % 2) << bit, carry, total / 2);
        }
        self.set(CARRY, carry == 1);
        self.set_overflow(carry != into_sign);
        self.compare(sum, 0)
    }

    fn switch(&mut self, vector: u16) {
        let old = [self.wp, self.pc, self.st];
        self.wp = self.world.word(vector) / 2 * 2;
        self.pc = self.world.word(vector.wrapping_add(2)) / 2 * 2;
        (13..)
            .zip(old)
            .for_each(|(register, value)| self.set_r(register, value));
    }

    fn cru(&self, offset: i32) -> u16 {
        (i32::from(self.r(12) / 2) + offset).rem_euclid(0x8000) as u16
    }

    fn execute(&mut self, opcode: u16) {
        let register = opcode % 16;
        match opcode {
            0x4000.. => self.dual(opcode),
            0x3000..0x3800 => self.cru_field(opcode),
            0x2000.. => self.with_register(opcode),
            0x1D00..0x1F00 => self
                .world
                .cru_writes
                .push((self.cru((opcode as i8).into()), opcode < 0x1E00)),
            0x1F00.. => self.set(EQUAL, self.world.cru_input(self.cru((opcode as i8).into()))),
            0x1000.. => self.jump(opcode),
            0x0800..0x0C00 => self.shift(opcode),
            0x0400..0x0780 => self.single(opcode),
            0x0180..0x0200 => self.signed_arithmetic(opcode),
            0x0200..0x02A0 if opcode & 0x10 == 0 => self.immediate(opcode),
            0x0080..0x0090 => self.st = self.r(register),
            0x0090..0x00A0 => self.wp = self.r(register) / 2 * 2,
            0x02A0..0x02B0 => self.set_r(register, self.wp),
            0x02C0..0x02D0 => self.set_r(register, self.st),
            0x02E0 => self.wp = self.next_word() / 2 * 2,
            0x0300 => self.st = self.st / 16 * 16 + self.next_word() % 16,
            0x0340 => self.stop = Some(Stop::Idle),
            0x0360 => self.st = self.st / 16 * 16,
            0x0380 => {
                (self.wp, self.pc, self.st) = (self.r(13) / 2 * 2, self.r(14) / 2 * 2, self.r(15))
            }
            0x03A0 | 0x03C0 | 0x03E0 => {}
            _ => self.stop = Some(Stop::Illegal(opcode)),
        }
    }

    fn dual(&mut self, opcode: u16) {
        self.width = if opcode & 0x1000 == 0 { 16 } else { 8 };
        let from = self.general(opcode);
        let source = self.get(from);
        let to = self.general(opcode / 64);
        let target = self.get(to);
        let result = match opcode >> 13 {
            2 => self.compare(target & !source, 0),
            3 => self.adder(target, !source, 1),
            4 => {
                self.compare(source, target);
                target
            }
            5 => self.adder(target, source, 0),
            6 => self.compare(source, 0),
            _ => self.compare(target | source, 0),
        };
        self.put(to, result);
    }

    fn with_register(&mut self, opcode: u16) {
        let (address, register) = (self.general(opcode), opcode / 64 % 16);
        let (source, value) = (self.get(address), self.r(register));
        match opcode & 0xFC00 {
            0x2000 => self.set(EQUAL, value & source == source),
            0x2400 => self.set(EQUAL, !value & source == source),
            0x2800 => {
                self.compare(value ^ source, 0);
                self.set_r(register, value ^ source);
            }
            0x2C00 => {
                self.switch(0x40 + 4 * register);
                self.set_r(11, address);
                self.set(XOP, true);
                (7..=11).for_each(|bit| self.set(bit, false));
            }
            0x3800 => self.set_long(register, i64::from(source) * i64::from(value)),
            _ => {
                let (dividend, divisor) = (
                    i64::from(value) * 65536 + i64::from(self.r(register + 1)),
                    i64::from(source),
                );
                let fits = divisor != 0 && dividend / divisor < 65536;
                self.set_overflow(!fits);
                if fits {
                    self.set_long(register, dividend / divisor * 65536 + dividend % divisor);
                }
            }
        }
    }

    fn set_long(&mut self, register: u16, value: i64) {
        self.set_r(register, value.div_euclid(65536) as u16);
        self.set_r(register + 1, value.rem_euclid(65536) as u16);
    }

    fn signed_arithmetic(&mut self, opcode: u16) {
        let address = self.general(opcode);
        let (source, high) = (self.signed(self.get(address)), self.signed(self.r(0)));
        let dividend = high * 65536 + i64::from(self.r(1));
        let result = if opcode >= 0x01C0 {
            self.set_long(0, source * high);
            source * high
        } else if source != 0 && (-32768..32768).contains(&(dividend / source)) {
            self.set_overflow(false);
            self.set_r(0, (dividend / source) as u16);
            self.set_r(1, (dividend % source) as u16);
            dividend / source
        } else {
            return self.set_overflow(true);
        };
        self.set(HIGH, result != 0);
        self.set(GREATER, result > 0);
        self.set(EQUAL, result == 0);
    }

    fn single(&mut self, opcode: u16) {
        let address = self.general(opcode);
        let value = self.get(address);
        let result = match opcode & 0xFFC0 {
            0x0400 => return self.switch(address),
            0x0440 => return self.pc = address / 2 * 2,
            0x0480 => return self.execute(value),
            0x0680 => {
                self.set_r(11, self.pc);
                return self.pc = address / 2 * 2;
            }
            0x04C0 => 0,
            0x0500 => self.adder(0, !value, 1),
            0x0540 => self.compare(0xFFFF - value, 0),
            0x0580 => self.adder(value, 1, 0),
            0x05C0 => self.adder(value, 2, 0),
            0x0600 => self.adder(value, 0xFFFF, 0),
            0x0640 => self.adder(value, 0xFFFE, 0),
            0x06C0 => value % 256 * 256 + value / 256,
            0x0700 => 0xFFFF,
            _ => {
                self.compare(value, 0);
                self.set(CARRY, false);
                self.set_overflow(self.signed(value).abs() > 32767);
                self.signed(value).unsigned_abs() as u16
            }
        };
        self.put(address, result);
    }

    fn immediate(&mut self, opcode: u16) {
        let (value, immediate) = (self.r(opcode % 16), self.next_word());
        let result = match opcode & 0xFFF0 {
            0x0200 => self.compare(immediate, 0),
            0x0220 => self.adder(value, immediate, 0),
            0x0240 => self.compare(value & immediate, 0),
            0x0260 => self.compare(value | immediate, 0),
            _ => self.compare(value, immediate),
        };
        self.set_r(opcode % 16, result);
    }

    fn shift(&mut self, opcode: u16) {
        let counts = [opcode / 16 % 16, self.r(0) % 16];
        let count = counts.into_iter().find(|&count| count != 0).unwrap_or(16);
        let (kind, mut value, mut sign_changed) = (opcode >> 8, self.r(opcode % 16), false);
        for _ in 0..count {
            let (top, bottom) = (value & 0x8000, value % 2);
            self.set(CARRY, if kind == 0x0A { top != 0 } else { bottom != 0 });
            value = match kind {
                0x08 => value / 2 + top,
                0x09 => value / 2,
                0x0A => value.wrapping_mul(2),
                _ => value / 2 + bottom * 0x8000,
            };
            sign_changed |= value & 0x8000 != top;
        }
        if kind == 0x0A {
            self.set_overflow(sign_changed);
        }
        self.compare(value, 0);
        self.set_r(opcode % 16, value);
    }

    fn jump(&mut self, opcode: u16) {
        let [high, greater, equal, carry, overflow, parity] =
            [HIGH, GREATER, EQUAL, CARRY, OVERFLOW, PARITY].map(|bit| self.bit(bit));
        let conditions = [
            true,
            !greater && !equal,
            !high || equal,
            equal,
            high || equal,
            greater,
            !equal,
            !carry,
            carry,
            !overflow,
            !high && !equal,
            high && !equal,
            parity,
        ];
        if conditions[usize::from(opcode >> 8) - 0x10] {
            self.pc = (i32::from(self.pc) + 2 * i32::from(opcode as i8)) as u16;
        }
    }

    fn cru_field(&mut self, opcode: u16) {
        let count = match opcode / 64 % 16 {
            0 => 16,
            count => i32::from(count),
        };
        self.width = if count <= 8 { 8 } else { 16 };
        let address = self.general(opcode);
        if opcode < 0x3400 {
            let value = self.compare(self.get(address), 0);
            (0..count).for_each(|bit| {
                self.world
                    .cru_writes
                    .push((self.cru(bit), value >> bit & 1 == 1))
            });
        } else {
            let value = (0..count)
                .filter(|&bit| self.world.cru_input(self.cru(bit)))
                .map(|bit| 1 << bit)
                .sum();
            self.compare(value, 0);
            self.put(address, value);
        }
    }
}
