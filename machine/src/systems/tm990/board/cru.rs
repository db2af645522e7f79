//! The CRU bus: which chip answers each bit.

use super::serial::Port;
use super::{CLOCK_LEVEL, Hardware};
use crate::io::Io;
use crate::systems::power::board::Bits;
use crate::view::Pin;

/// R12 values.
pub(super) const INTERFACE: u16 = 0x0100;
pub(super) const PORTS: [(Port, u16); 2] = [(Port::A, 0x0080), (Port::B, 0x0180)];

const ADDRESSABLE_BITS: u16 = 0x0FFF;
const BITS_PER_CHIP: u16 = 32;
/// The TMS9901's bit for P0.
pub(super) const FIRST_PIN: u16 = 16;

enum Chip {
    Interface,
    Serial(Port),
}

/// The chip that answers a bit, and its own number for that bit.
fn decode(bit: u16) -> Option<(Chip, u16)> {
    let base = (bit & ADDRESSABLE_BITS) / BITS_PER_CHIP * BITS_PER_CHIP * 2;
    let serial = PORTS
        .iter()
        .find(|port| port.1 == base)
        .map(|port| Chip::Serial(port.0));
    serial
        .or((base == INTERFACE).then_some(Chip::Interface))
        .map(|chip| (chip, bit % BITS_PER_CHIP))
}

/// The numbers of the bits that CRB or CRF touches, lowest first.
pub(super) fn numbers(base: u16, bits: Bits) -> impl Iterator<Item = u16> {
    let (offset, count) = match bits {
        Bits::One { offset } => (offset, 1),
        Bits::Field { count } => (0, count.wrapping_sub(1) % 16 + 1),
    };
    (0..count).map(move |place| (base / 2 + place).wrapping_add_signed(offset))
}

impl Hardware {
    pub fn cru_bit(&mut self, bit: u16, io: &mut Io) -> bool {
        self.catch_up(io);
        match decode(bit) {
            Some((Chip::Interface, bit)) => self.interface.read(bit),
            Some((Chip::Serial(port), bit)) => self.serial.read(port, bit, io),
            None => false,
        }
    }

    pub fn set_cru_bit(&mut self, bit: u16, value: bool, io: &mut Io) {
        self.catch_up(io);
        io.port_written((bit & ADDRESSABLE_BITS) * 2, value.into());
        match decode(bit) {
            Some((Chip::Interface, bit)) => {
                self.interface.write(bit, value);
                if bit < FIRST_PIN {
                    io.wake_at(0);
                }
            }
            Some((Chip::Serial(port), bit)) => self.serial.write(port, bit, value, io),
            None => {}
        }
    }

    /// The user raises an interrupt, takes one back, or sets an input pin.
    pub fn set_pin(&mut self, pin: Pin, level: bool) {
        match decode(pin.address / 2) {
            Some((Chip::Interface, bit @ FIRST_PIN..)) => {
                let mask = 1 << (bit - FIRST_PIN);
                self.interface.inputs =
                    self.interface.inputs & !mask | if level { mask } else { 0 };
            }
            Some((Chip::Interface, bit @ 1..)) if bit != CLOCK_LEVEL.into() => {
                self.interface.request(bit as u8, level)
            }
            _ => {}
        }
    }
}
