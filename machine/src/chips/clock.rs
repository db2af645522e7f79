//! A battery clock that counts from seconds to months and has no year, as on the MDX-BCLK board.
//!
//! Its registers are numbered as the MM58167's, in BCD. Not emulated: fractions of a second below
//! hundredths, the day of the week, the alarm and interrupts.

use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

const MICROSECONDS: u64 = 1_000_000;
const LEAP_DAY: (u8, u8) = (29, 2);
const HUNDREDTHS_REGISTER: u8 = 1;
/// The registers of the fields of [`Time`].
const REGISTERS: [u8; 5] = [2, 3, 4, 6, 7];

/// Second, minute, hour, day and month.
pub(crate) type Time = [u8; 5];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Clock {
    time: Time,
    microseconds: u32,
}

impl Default for Clock {
    fn default() -> Self {
        Self {
            time: [0, 0, 0, 1, 1],
            microseconds: 0,
        }
    }
}

/// With no year to go by, 29 February can be set but is never counted to.
fn ranges([.., day, month]: Time) -> [RangeInclusive<u8>; 5] {
    let days = match month {
        _ if (day, month) == LEAP_DAY => day,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    [0..=59, 0..=59, 0..=23, 1..=days, 1..=12]
}

impl Clock {
    pub(crate) fn time(&self) -> Time {
        self.time
    }

    /// Returns false, and changes nothing, if there is no such time.
    pub(crate) fn set(&mut self, time: Time) -> bool {
        let valid = ranges(time)
            .iter()
            .zip(&time)
            .all(|(range, field)| range.contains(field));
        if valid {
            self.time = time;
        }
        valid
    }

    pub(crate) fn elapse(&mut self, microseconds: u64) {
        let total = u64::from(self.microseconds) + microseconds;
        self.microseconds = (total % MICROSECONDS) as u32;
        for _ in 0..total / MICROSECONDS {
            for (range, field) in ranges(self.time).iter().zip(&mut self.time) {
                if *field < *range.end() {
                    *field += 1;
                    break;
                }
                *field = *range.start();
            }
        }
    }

    pub(crate) fn read(&self, register: u8) -> u8 {
        let value = match REGISTERS.iter().position(|&known| known == register) {
            Some(field) => self.time[field],
            None if register == HUNDREDTHS_REGISTER => (self.microseconds / 10_000) as u8,
            None => 0,
        };
        (value / 10) << 4 | (value % 10)
    }

    pub(crate) fn write(&mut self, register: u8, bcd: u8) {
        if let Some(field) = REGISTERS.iter().position(|&known| known == register) {
            let mut time = self.time;
            time[field] = (bcd >> 4) * 10 + (bcd & 0xF);
            self.set(time);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_second_of_a_month_carries() {
        for (day, month, next) in [(28, 2, 3), (29, 2, 3), (30, 11, 12), (31, 12, 1)] {
            let mut clock = Clock::default();
            assert!(clock.set([59, 59, 23, day, month]));
            clock.elapse(MICROSECONDS);
            assert_eq!(clock.time(), [0, 0, 0, 1, next]);
        }
        assert!(!Clock::default().set([0, 0, 0, 31, 4]));
    }
}
