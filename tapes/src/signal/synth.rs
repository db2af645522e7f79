//! Bytes to samples, in each of the four modulations.

use std::f32::consts::{FRAC_PI_2, PI};
use std::iter;

use super::Signal;
use crate::audio::PLAIN_RATE;

const AMPLITUDE: f32 = 0.7;
/// Half a cycle of 2400 Hz: the shortest swing of all but the TI's signal.
const HALF_CYCLE: f64 = 1.0 / 4800.0;
const TI_HALF_BIT: f64 = 725.3e-6 / 2.0;
/// A square wave's edges are rounded over this time, and its tops sag with this time constant,
/// as they do through the machines' output networks.
const EDGE_SECONDS: f32 = 90e-6;
const SAG_SECONDS: f32 = 1.5e-3;

/// A stretch of a recording that is to be made.
#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Silence(f64),
    /// The Kansas City idle tone, for so many seconds.
    Mark(f64),
    Bytes(Signal, Vec<u8>),
}

type Levels = Box<dyn Iterator<Item = bool> + Send>;

pub(crate) fn duration(pieces: &[Piece]) -> f64 {
    pieces.iter().map(Piece::seconds).sum()
}

pub(crate) fn samples(pieces: Vec<Piece>) -> impl Iterator<Item = f32> + Send {
    pieces.into_iter().flat_map(Piece::samples)
}

impl Piece {
    pub(crate) fn seconds(&self) -> f64 {
        self.clone().levels().count() as f64 * self.step()
    }

    /// How long each of [`Self::levels`] lasts.
    fn step(&self) -> f64 {
        match self {
            Self::Bytes(Signal::Ti, _) => TI_HALF_BIT,
            _ => HALF_CYCLE,
        }
    }

    /// The signal as a square wave.
    fn levels(self) -> Levels {
        match self {
            Self::Silence(seconds) | Self::Mark(seconds) => {
                Box::new(cycles(true, (seconds / HALF_CYCLE / 2.0) as usize))
            }
            Self::Bytes(Signal::KansasCity, bytes) => {
                let frame = |byte| iter::once(false).chain(low_first(byte)).chain([true, true]);
                let bits = bytes.into_iter().flat_map(frame);
                Box::new(bits.flat_map(|bit| cycles(bit, if bit { 8 } else { 4 })))
            }
            Self::Bytes(Signal::Tm990, bytes) => Box::new(
                bytes
                    .into_iter()
                    .flat_map(high_first)
                    .flat_map(|bit| cycles(bit, 2)),
            ),
            Self::Bytes(Signal::Polyphase, bytes) => Box::new(
                bytes
                    .into_iter()
                    .flat_map(low_first)
                    .flat_map(|bit| [!bit, bit]),
            ),
            Self::Bytes(Signal::Ti, bytes) => {
                // One more bit gives the last its closing edge.
                let bits = bytes.into_iter().flat_map(high_first).chain([false]);
                Box::new(
                    bits.flat_map(|bit| [true, bit])
                        .scan(false, |level, flips| {
                            *level ^= flips;
                            Some(*level)
                        }),
                )
            }
        }
    }

    fn samples(self) -> impl Iterator<Item = f32> + Send {
        let shape: fn(f32, f32) -> f32 = match self {
            Self::Silence(_) => |_, _| 0.0,
            Self::Mark(_) | Self::Bytes(Signal::KansasCity, _) => {
                |at, length| (PI * at / length).sin()
            }
            Self::Bytes(..) => rounded_square,
        };
        let (step, rate) = (self.step(), f64::from(PLAIN_RATE));
        let mut steps_done = 0;
        swings(self.levels()).flat_map(move |(is_high, steps)| {
            let (start, length) = (steps_done as f64 * step, steps as f64 * step);
            steps_done += steps;
            let first_after = |time: f64| (time * rate).ceil() as u64;
            let height = if is_high { AMPLITUDE } else { -AMPLITUDE };
            (first_after(start)..first_after(steps_done as f64 * step)).map(move |index| {
                height * shape((index as f64 / rate - start) as f32, length as f32)
            })
        })
    }
}

fn rounded_square(at: f32, length: f32) -> f32 {
    let from_edge = at.min(length - at);
    (FRAC_PI_2 * (from_edge / EDGE_SECONDS).min(1.0)).sin() * (-at / SAG_SECONDS).exp()
}

/// Runs of one level, with their lengths.
fn swings(levels: Levels) -> impl Iterator<Item = (bool, u64)> + Send {
    let mut levels = levels.peekable();
    iter::from_fn(move || {
        let level = levels.next()?;
        Some((
            level,
            1 + iter::from_fn(|| levels.next_if_eq(&level)).count() as u64,
        ))
    })
}

/// Whole cycles of 2400 Hz, or else of 1200 Hz.
fn cycles(is_fast: bool, count: usize) -> impl Iterator<Item = bool> + Send {
    let half = if is_fast { 1 } else { 2 };
    (0..count * 2 * half).map(move |step| (step / half).is_multiple_of(2))
}

fn low_first(byte: u8) -> impl Iterator<Item = bool> {
    (0..8).map(move |bit| byte >> bit & 1 == 1)
}

fn high_first(byte: u8) -> impl Iterator<Item = bool> {
    low_first(byte.reverse_bits())
}
