//! The board as the CRU panel sees it.

use std::ops::Range;

use super::cru::{FIRST_PIN, INTERFACE, PORTS};
use super::serial::Port;
use super::{CLOCK_LEVEL, Hardware};
use crate::chips::tms9901::BIT_NAMES;
use crate::chips::tms9902::{INPUT_NAMES, OUTPUT_NAMES};
use crate::view::{Bit, BitRole, Pin, PortGroup};

const LEVELS: Range<u16> = 1..FIRST_PIN;
const PINS: Range<u16> = FIRST_PIN..32;

/// The named bits among `numbers` of the chip at the R12 value `base`.
fn bits(
    base: u16,
    names: &[&'static str; 32],
    numbers: Range<u16>,
    role: BitRole,
    level: impl Fn(u16) -> bool,
) -> Vec<Bit> {
    let bit = |number: u16| Bit {
        pin: Pin {
            address: base + 2 * number,
            bit: 0,
        },
        name: names[usize::from(number)],
        role,
        level: level(number),
    };
    numbers
        .map(bit)
        .filter(|bit| !bit.name.is_empty())
        .collect()
}

impl Hardware {
    /// Every chip on the CRU. `base` is BASIC's BASE.
    pub fn ports(&self, base: u16) -> Vec<PortGroup> {
        let chip = &self.interface;
        let group = |name: &str, numbers: Range<u16>, role, word: u16, note: String| PortGroup {
            name: name.into(),
            bits: bits(INTERFACE, &BIT_NAMES, numbers, role, |bit| {
                word >> (bit % 16) & 1 != 0
            }),
            note,
        };
        let pins = INTERFACE + 2 * FIRST_PIN;
        let mut requests = group(
            "interrupts",
            LEVELS,
            BitRole::Button,
            chip.requests(),
            format!("IMASK {}", self.mask()),
        );
        requests.bits[usize::from(CLOCK_LEVEL) - 1].role = BitRole::Input;
        let mut groups = vec![
            requests,
            group(
                "9901 mask",
                LEVELS,
                BitRole::Output,
                chip.enabled(),
                format!("{INTERFACE:04X}  BASE {base:04X}"),
            ),
            group(
                "9901 pins",
                PINS,
                BitRole::Output,
                chip.pins(),
                format!("{pins:04X}"),
            ),
            group(
                "switches",
                PINS,
                BitRole::Switch,
                chip.inputs,
                format!("{pins:04X}"),
            ),
        ];
        groups.extend(
            PORTS
                .into_iter()
                .zip(["A", "B"])
                .flat_map(|((port, base), name)| self.port(port, base, name)),
        );
        groups
    }

    fn port(&self, port: Port, base: u16, name: &str) -> [PortGroup; 2] {
        let chip = self.serial.chip(port);
        let selected = if self.serial.is_selected(port) {
            ", printing"
        } else {
            ""
        };
        [
            PortGroup {
                name: format!("port {name} out"),
                bits: bits(base, &OUTPUT_NAMES, 0..32, BitRole::Output, |bit| {
                    chip.output(bit)
                }),
                note: format!("{base:04X}  {} baud{selected}", chip.baud()),
            },
            PortGroup {
                name: format!("port {name} in"),
                bits: bits(base, &INPUT_NAMES, 0..32, BitRole::Input, |bit| {
                    chip.read(bit)
                }),
                note: format!("{base:04X}"),
            },
        ]
    }
}
