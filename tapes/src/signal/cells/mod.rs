//! The self-clocking signals: Polyphase, the TI's and the TM990's. In all three, time is cut into
//! equal cells, each with an edge in its middle; they differ in what the edges' directions mean.

mod clock;
mod codes;

use std::ops::RangeInclusive;

pub(crate) use codes::{ti_bits, tm990_bits};

use super::Bits;
use super::fsk::Claim;
use super::window::{RATE, Window, median, peak_offset};
use clock::{BLOCK, Clock};

const FFT_LENGTH: usize = 1024;
const BIN_HZ: f32 = RATE as f32 / FFT_LENGTH as f32;
const LEADER_BINS: RangeInclusive<usize> = 36..=290;
/// A leader repeats itself, so its spectrum has lines this much stronger than the median.
const LINE_STRENGTH: f32 = 25.0;
/// The frequencies, in cycles a cell, at which some leader has its strongest line.
const LEADER_LINES: [f32; 9] = [
    0.5,
    0.375,
    0.625,
    0.75,
    0.875,
    1.125,
    2.0 / 3.0,
    5.0 / 6.0,
    1.5,
];
const CELL_RATES: RangeInclusive<f32> = 900.0..=3300.0;
const FASTEST_TI_RATE: f32 = 2000.0;
/// A line is alone if all others have less than this share of its power.
const COMPANION_POWER: f32 = 0.1;
const SEARCH_STEP: usize = RATE / 8;
const TRIAL_PHASES: [f32; 3] = [0.0, 0.33, 0.67];
const TRIAL_BLOCKS: usize = 3;
/// More samples than a block can take.
const BLOCK_REACH: usize = RATE / 8;
/// The clock runs on through a dropout of this many samples.
const LONGEST_DROPOUT: usize = RATE * 8 / 10;
const STEADINESS_TO_LOCK: f32 = 0.86;
const STEADINESS_TO_HOLD: f32 = 0.8;

#[derive(Default)]
pub(super) struct Listener {
    run: Option<Run>,
    /// Where the search goes on, once there is no run.
    cursor: usize,
}

struct Run {
    clock: Clock,
    cells: Bits,
    /// The size of a cell in the last steady block, and the first cell of that block.
    level: f32,
    last_steady: usize,
}

impl Listener {
    /// Goes as far as the window allows, and returns the runs of cells that have ended. Kansas
    /// City can be read as cells too, so the search leaves out what `claim` holds.
    pub(super) fn listen(&mut self, window: &Window, claim: Option<Claim>) -> Vec<Bits> {
        let mut ended = Vec::new();
        let Claim { held, judged } = claim.unwrap_or(Claim {
            held: 0..0,
            judged: usize::MAX,
        });
        loop {
            match &mut self.run {
                Some(run) if run.clock.next_sample() + BLOCK_REACH <= window.end() => {
                    if run.extend(window) {
                        self.cursor = run.clock.next_sample();
                    } else if run.clock.next_sample() > self.cursor + LONGEST_DROPOUT {
                        ended.extend(self.run.take().map(Run::finish));
                    }
                }
                None if held.contains(&self.cursor) => self.cursor = held.end,
                None if self.cursor < judged
                    && self.cursor + TRIAL_BLOCKS * BLOCK_REACH <= window.end() =>
                {
                    self.run = search(window, self.cursor);
                    self.cursor += SEARCH_STEP;
                }
                _ => return ended,
            }
        }
    }

    pub(super) fn needed_from(&self) -> usize {
        self.run
            .as_ref()
            .map_or(self.cursor, |run| run.clock.next_sample().min(self.cursor))
    }

    pub(super) fn quiet_until(&self, window: &Window) -> f64 {
        self.run
            .as_ref()
            .map_or(window.seconds(self.cursor), |run| run.cells.time(0).into())
    }
}

impl Run {
    /// Adds a block, and tells whether it was steady.
    fn extend(&mut self, window: &Window) -> bool {
        let (start, before) = (self.clock.next_sample(), self.clock);
        let block = self.clock.read(window);
        let is_steady = block.steadiness() >= STEADINESS_TO_HOLD;
        if is_steady {
            (self.level, self.last_steady) = (block.level(), self.cells.len());
        } else {
            self.clock.keep_pace_of(&before);
        }
        let (from, to) = (
            window.seconds(start),
            window.seconds(self.clock.next_sample()),
        );
        let scale = f32::from(Bits::FULL) / self.level;
        for (index, cell) in block.0.into_iter().enumerate() {
            let time = from + (to - from) * index as f64 / BLOCK as f64;
            self.cells
                .push((cell * scale).clamp(-127.0, 127.0) as i8, time as f32);
        }
        is_steady
    }

    /// The cells up to where the signal stopped, and two more, as the last may be faint.
    fn finish(mut self) -> Bits {
        let tail = self.cells.soft()[self.last_steady..].iter().take(3 * BLOCK);
        let surplus = tail.scan(0, |sum, &soft| {
            *sum += i32::from(soft).abs().min(Bits::FULL.into()) - i32::from(Bits::FULL) * 2 / 5;
            Some(*sum)
        });
        let last = surplus
            .enumerate()
            .max_by_key(|&(_, sum)| sum)
            .map_or(0, |(at, _)| at);
        self.cells.truncate(self.last_steady + last + 3);
        self.cells
    }
}

/// Tries each cell rate that would put a leader's strongest line where this audio has it.
fn search(window: &Window, at: usize) -> Option<Run> {
    let line = strongest_line(window.get(at..at + FFT_LENGTH))?;
    let rates = LEADER_LINES
        .into_iter()
        .map(|cycles| (cycles, line.hz / cycles));
    // A lone tone fits many rates tolerably, but only the TI's leader is one.
    let is_possible = |&(cycles, rate): &(f32, f32)| {
        CELL_RATES.contains(&rate)
            && (!line.is_alone || cycles == LEADER_LINES[0] && rate < FASTEST_TI_RATE)
    };
    let rates = rates.filter(is_possible).map(|(_, rate)| rate);
    // A clock can settle a fraction of a cell out, so each rate is tried from several phases.
    let clocks = rates.flat_map(|rate| TRIAL_PHASES.map(|phase| Clock::new(rate, at, phase)));
    let trials = clocks.filter_map(|clock| trial(window, clock, at + FFT_LENGTH));
    let (merit, clock) = trials.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(Run {
        clock: clock.wound_back_to(at),
        cells: Bits::default(),
        level: merit,
        last_steady: 0,
    })
}

/// How well a clock reads a leader from `from` on, and the clock as it stands there. Every rate
/// is judged on the same audio, or a slow one could win merely by reaching the signal.
fn trial(window: &Window, mut clock: Clock, from: usize) -> Option<(f32, Clock)> {
    while clock.next_sample() < from {
        clock.read(window);
    }
    let (settled, mut merit) = (clock, 0.0);
    for _ in 1..TRIAL_BLOCKS {
        let block = clock.read(window);
        if block.steadiness() < STEADINESS_TO_LOCK || block.turns() < BLOCK / 4 {
            return None;
        }
        merit += block.level() * block.steadiness().powi(4) / (TRIAL_BLOCKS - 1) as f32;
    }
    Some((merit, settled))
}

struct Line {
    hz: f32,
    is_alone: bool,
}

fn strongest_line(samples: &[f32]) -> Option<Line> {
    let taper = |at: usize| (at * (FFT_LENGTH - at)) as f32 / (FFT_LENGTH * FFT_LENGTH) as f32;
    let mut tapered: [f32; FFT_LENGTH] = std::array::from_fn(|at| samples[at] * taper(at));
    let powers = microfft::real::rfft_1024(&mut tapered).map(|bin| bin.norm_sqr());
    let top = LEADER_BINS.max_by(|&a, &b| powers[a].total_cmp(&powers[b]))?;
    let floor = median(&mut powers[LEADER_BINS].to_vec())?;
    let size = |bin: usize| powers[bin].sqrt();
    let mut others = LEADER_BINS.filter(|bin| bin.abs_diff(top) > top / 12);
    (powers[top] > LINE_STRENGTH * floor + clock::SILENCE).then(|| Line {
        hz: (top as f32 + peak_offset(size(top - 1), size(top), size(top + 1))) * BIN_HZ,
        is_alone: others.all(|bin| powers[bin] < COMPANION_POWER * powers[top]),
    })
}
