//! The count of ticks and the time of day, which live in memory where programs can reach them.

use std::ops::Range;

use super::layout::{TICKS, TIME_OF_DAY};
use super::{Board, CLOCK_HZ};
use crate::io::Io;

const TICKS_PER_SECOND: u64 = 100;
pub(crate) const CYCLES_PER_TICK: u64 = CLOCK_HZ / TICKS_PER_SECOND;
/// These words are right only after `Board::keep_time`.
pub(crate) const CLOCK_WORDS: Range<u16> = TIME_OF_DAY..TICKS + 4;

const HOURS: u16 = TIME_OF_DAY;
const MINUTES: u16 = TIME_OF_DAY + 2;
const SECONDS: u16 = TIME_OF_DAY + 4;

impl Board {
    /// Does what the tick's interrupt routine would have done since the last call.
    pub fn keep_time(&mut self, io: &Io) {
        let now = io.now() / CYCLES_PER_TICK;
        if now <= self.ticks_kept {
            return;
        }
        let before = std::mem::replace(&mut self.ticks_kept, now);
        let count = self.tick_count().wrapping_add((now - before) as u32);
        self.ram.load(TICKS, &count.to_be_bytes());

        let mut carry = now / TICKS_PER_SECOND - before / TICKS_PER_SECOND;
        for (address, limit) in [(SECONDS, 60), (MINUTES, 60), (HOURS, 24)] {
            if carry > 0 {
                // TIME checks nothing, so a part may be past its limit until it next moves.
                let total = u64::from(self.ram.word(address)).min(limit - 1) + carry;
                self.ram.set_word(address, (total % limit) as u16);
                carry = total / limit;
            }
        }
    }

    pub fn tick_count(&self) -> u32 {
        u32::from(self.ram.word(TICKS)) << 16 | u32::from(self.ram.word(TICKS + 2))
    }

    pub fn time_of_day(&self) -> [u16; 3] {
        [HOURS, MINUTES, SECONDS].map(|address| self.ram.word(address))
    }
}
