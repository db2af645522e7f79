//! What the demodulators hand on: bytes and bits, each with its time and how sure it is.

/// One byte off the tape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Heard {
    pub value: u8,
    /// The margin of its weakest bit in percent; zero if there was no signal.
    pub trust: u8,
    /// Seconds from the start of the tape.
    pub time: f32,
}

impl Heard {
    pub(crate) const CERTAIN: u8 = 100;
    /// Below this, a byte is the first suspect when a checksum fails.
    pub(crate) const FAIR: u8 = 25;

    pub(crate) fn certain(value: u8) -> Self {
        Self {
            value,
            trust: Self::CERTAIN,
            time: 0.0,
        }
    }

    pub(crate) fn erased(time: f32) -> Self {
        Self {
            value: 0,
            trust: 0,
            time,
        }
    }

    /// A byte whose weakest bit had this margin, where 1 is that of a perfect signal.
    pub(crate) fn with_margin(value: u8, margin: f32, time: f32) -> Self {
        let trust = ((margin * f32::from(Self::CERTAIN)) as u8).clamp(1, Self::CERTAIN);
        Self { value, trust, time }
    }

    pub(crate) fn is_erased(&self) -> bool {
        self.trust == 0
    }

    pub(crate) fn is_doubtful(&self) -> bool {
        self.trust < Self::FAIR
    }
}

pub(crate) fn values(bytes: &[Heard]) -> Vec<u8> {
    bytes.iter().map(|byte| byte.value).collect()
}

/// A run of bits with no byte boundaries.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bits {
    /// Positive for a 1; [`Bits::FULL`] in size when the signal is perfect.
    soft: Vec<i8>,
    /// The time of every [`Bits::TIMED_EVERY`]th bit.
    times: Vec<f32>,
    end: f32,
}

impl Bits {
    pub(crate) const FULL: i8 = 64;
    const TIMED_EVERY: usize = 64;

    /// Faultless bits, the high one of each byte first.
    pub(crate) fn from_bytes(bytes: &[u8]) -> Self {
        let mut bits = Self::default();
        for is_one in bytes
            .iter()
            .flat_map(|byte| (0..8).map(move |bit| byte << bit >= 0x80))
        {
            bits.push(if is_one { Self::FULL } else { -Self::FULL }, 0.0);
        }
        bits
    }

    pub(crate) fn push(&mut self, soft: i8, time: f32) {
        if self.soft.len().is_multiple_of(Self::TIMED_EVERY) {
            self.times.push(time);
        }
        self.soft.push(soft);
        self.end = time;
    }

    pub(crate) fn truncate(&mut self, length: usize) {
        self.end = self.time(length.saturating_sub(1));
        self.soft.truncate(length);
        self.times.truncate(length.div_ceil(Self::TIMED_EVERY));
    }

    pub(crate) fn soft(&self) -> &[i8] {
        &self.soft
    }

    pub(crate) fn len(&self) -> usize {
        self.soft.len()
    }

    pub(crate) fn time(&self, at: usize) -> f32 {
        let (mark, offset) = (at / Self::TIMED_EVERY, at % Self::TIMED_EVERY);
        let Some(&from) = self.times.get(mark) else {
            return self.end;
        };
        let (to, steps) = match self.times.get(mark + 1) {
            Some(&next) => (next, Self::TIMED_EVERY),
            None => (self.end, (self.len() - 1) % Self::TIMED_EVERY),
        };
        from + (to - from) * offset.min(steps) as f32 / steps.max(1) as f32
    }

    /// Bits a second.
    pub(crate) fn rate(&self) -> f64 {
        self.len().saturating_sub(1) as f64 / f64::from(self.end - self.time(0)).max(f64::EPSILON)
    }

    /// The eight bits from `at`, the high one first.
    pub(crate) fn value(&self, at: usize) -> Option<u8> {
        Some(
            self.soft
                .get(at..at + 8)?
                .iter()
                .fold(0, |byte, &soft| byte << 1 | u8::from(soft > 0)),
        )
    }

    pub(crate) fn byte(&self, at: usize) -> Option<Heard> {
        let (value, time) = (self.value(at)?, self.time(at));
        let sizes = self.soft[at..at + 8]
            .iter()
            .map(|&soft| f32::from(soft).abs() / f32::from(Self::FULL));
        let is_present = sizes.clone().sum::<f32>() / 8.0 > 0.4;
        let byte = Heard::with_margin(value, sizes.fold(1.0, f32::min), time);
        Some(if is_present {
            byte
        } else {
            Heard { trust: 0, ..byte }
        })
    }

    /// The bytes from `at` on. After a gap in the signal the clock may have slipped, so all that
    /// follows one is doubtful.
    pub(crate) fn bytes(&self, at: usize) -> impl Iterator<Item = Heard> {
        let bytes = (at..).step_by(8).map_while(|at| self.byte(at));
        bytes.scan(Heard::CERTAIN, |ceiling, byte| {
            if byte.is_erased() {
                *ceiling = Heard::FAIR - 1;
            }
            Some(Heard {
                trust: byte.trust.min(*ceiling),
                ..byte
            })
        })
    }
}
