//! A clock that keeps in step with the cells, and measures the edge in the middle of each.

use crate::signal::window::{RATE, Window};

/// Cells are read and judged this many at a time.
pub(super) const BLOCK: usize = 64;
pub(super) const SILENCE: f32 = 1e-16;
/// How far one cell's timing error moves the clock's phase, and its rate.
const PHASE_GAIN: f32 = 0.03;
const RATE_GAIN: f32 = 0.0012;
/// How far the rate may wander from the one that it was found at.
const RATE_RANGE: f32 = 1.25;
const LEVEL_GAIN: f32 = 0.06;

#[derive(Clone, Copy)]
pub(super) struct Clock {
    /// The next cell's early look begins this far into this sample.
    sample: usize,
    fraction: f32,
    /// Samples in a cell: now, on average of late, and at first.
    period: f32,
    mean_period: f32,
    first_period: f32,
    level: f32,
}

/// For each cell, the mean after its middle less the mean before.
pub(super) struct Block(pub [f32; BLOCK]);

impl Clock {
    /// `phase` is the share of a cell by which the first begins after the sample `from`.
    pub(super) fn new(cells_a_second: f32, from: usize, phase: f32) -> Self {
        let period = RATE as f32 / cells_a_second;
        Self {
            sample: from + (phase * period) as usize,
            fraction: (phase * period).fract(),
            period,
            mean_period: period,
            first_period: period,
            level: 0.0,
        }
    }

    pub(super) fn next_sample(&self) -> usize {
        self.sample
    }

    /// The same beat, from the first cell that begins after an earlier sample.
    pub(super) fn wound_back_to(self, sample: usize) -> Self {
        let ahead = ((self.sample - sample) as f32 + self.fraction) % self.mean_period;
        Self {
            sample: sample + ahead as usize,
            fraction: ahead.fract(),
            period: self.mean_period,
            ..self
        }
    }

    /// Undoes what noise has done to the rate since `earlier`.
    pub(super) fn keep_pace_of(&mut self, earlier: &Self) {
        (self.period, self.mean_period) = (earlier.mean_period, earlier.mean_period);
    }

    pub(super) fn read(&mut self, window: &Window) -> Block {
        let longest = self.first_period * RATE_RANGE;
        let reach = (longest * (1.0 + PHASE_GAIN * 2.0) * (BLOCK + 2) as f32) as usize + 2;
        let samples = window.get(self.sample..window.end().min(self.sample + reach));
        let mut sum = 0.0;
        let sums: Vec<(f32, f32)> = samples
            .iter()
            .map(|&sample| {
                sum += sample;
                (sum - sample, sample)
            })
            .collect();
        let integral = |to: f32| {
            let whole = to as u32;
            sums.get(whole as usize).map_or(0.0, |&(before, sample)| {
                before + sample * (to - whole as f32)
            })
        };
        let (mut at, mut periods) = (self.fraction, 0.0);
        let cells = std::array::from_fn(|_| {
            // Three looks at the cell, a quarter of a cell apart.
            let marks: [f32; 7] =
                std::array::from_fn(|quarter| integral(at + quarter as f32 * 0.25 * self.period));
            let [early, cell, late] =
                [0, 1, 2].map(|from| marks[from] - 2.0 * marks[from + 2] + marks[from + 4]);
            self.level += LEVEL_GAIN * (cell.abs() - self.level);
            let error = (cell.signum() * (late - early) / (self.level + SILENCE)).clamp(-2.0, 2.0);
            self.period = (self.period * (1.0 + RATE_GAIN * error))
                .clamp(self.first_period / RATE_RANGE, longest);
            at += self.period * (1.0 + PHASE_GAIN * error);
            periods += self.period;
            cell / self.period
        });
        self.mean_period = f32::midpoint(self.mean_period, periods / BLOCK as f32);
        self.sample += at as usize;
        self.fraction = at.fract();
        Block(cells)
    }
}

impl Block {
    pub(super) fn level(&self) -> f32 {
        self.0.iter().map(|cell| cell.abs()).sum::<f32>() / BLOCK as f32
    }

    /// 1 when all cells are the same size; about 0.64 for noise.
    pub(super) fn steadiness(&self) -> f32 {
        let power = self.0.iter().map(|cell| cell * cell).sum::<f32>() / BLOCK as f32;
        self.level().powi(2) / (power + SILENCE)
    }

    /// How often the direction changes.
    pub(super) fn turns(&self) -> usize {
        self.0
            .windows(2)
            .filter(|pair| (pair[0] > 0.0) != (pair[1] > 0.0))
            .count()
    }
}
