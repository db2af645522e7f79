//! The TMS9995's flag register and decrementer.
//!
//! Not emulated: counting events on the INT4 pin. In that mode the decrementer stands still.

use serde::{Deserialize, Serialize};

const FLAG_BITS: std::ops::Range<u16> = 0x1EE0 / 2..0x1F00 / 2;
const MID_BIT: u16 = 0x1FDA / 2;

const COUNT_EVENTS: u16 = 1 << 0;
const DECREMENTER_ON: u16 = 1 << 1;
const LEVEL_3_LATCH: u16 = 1 << 3;
const CYCLES_PER_COUNT: u64 = 4;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct OnChip {
    flags: u16,
    /// Set by a MID, so that a level 2 handler can tell it from an overflow.
    pub mid: bool,
    starting_count: u16,
    /// The cycle at which the decrementer last held its starting count.
    loaded_at: u64,
    now: u64,
}

impl OnChip {
    pub const DECREMENTER: u16 = 0xFFFA;

    /// The state after system software has started a regular tick of this many counts.
    pub fn ticking(starting_count: u16) -> Self {
        Self {
            flags: DECREMENTER_ON,
            starting_count,
            ..Self::default()
        }
    }

    pub fn has_cru_bit(bit: u16) -> bool {
        FLAG_BITS.contains(&bit) || bit == MID_BIT
    }

    pub fn flags(&self) -> u16 {
        self.flags
    }

    pub fn cru_read(&self, bit: u16) -> bool {
        if bit == MID_BIT {
            self.mid
        } else {
            self.flags >> (bit % 16) & 1 != 0
        }
    }

    pub fn cru_write(&mut self, bit: u16, value: bool) {
        if bit == MID_BIT {
            self.mid = value;
            return;
        }
        if self.period().is_none() {
            self.loaded_at = self.now;
        }
        self.flags = self.flags & !(1 << (bit % 16)) | u16::from(value) << (bit % 16);
    }

    /// Cycles from one interrupt to the next, while the decrementer runs.
    fn period(&self) -> Option<u64> {
        let running = self.flags & (COUNT_EVENTS | DECREMENTER_ON) == DECREMENTER_ON
            && self.starting_count != 0;
        running.then(|| u64::from(self.starting_count) * CYCLES_PER_COUNT)
    }

    pub fn advance_to(&mut self, cycle: u64) {
        self.now = cycle;
        let elapsed = cycle.saturating_sub(self.loaded_at);
        if let Some(period) = self.period().filter(|&period| elapsed >= period) {
            self.loaded_at = cycle - elapsed % period;
            self.flags |= LEVEL_3_LATCH;
        }
    }

    /// The cycle at which the decrementer next reaches zero.
    pub fn next_expiry(&self) -> Option<u64> {
        self.period().map(|period| self.loaded_at + period)
    }

    pub fn count(&self) -> u16 {
        let counted = self
            .period()
            .map_or(0, |period| self.now.saturating_sub(self.loaded_at) % period);
        self.starting_count - (counted / CYCLES_PER_COUNT) as u16
    }

    pub fn load(&mut self, starting_count: u16) {
        self.starting_count = starting_count;
        self.loaded_at = self.now;
    }

    /// Whether the decrementer has reached zero since its interrupt was last taken.
    pub fn interrupting(&self) -> bool {
        self.flags & LEVEL_3_LATCH != 0
    }

    pub fn acknowledge(&mut self) {
        self.flags &= !LEVEL_3_LATCH;
    }
}
