//! How loud the recording was from moment to moment, to explain a fault afterwards.

use std::ops::Range;

use super::Heard;
use super::window::{RATE, median};
use crate::record::Cause;

const SLICE: usize = RATE / 200;
const CLIPPING_LEVEL: f32 = 0.985;
/// A fault is put down to what happened within this many seconds of it.
const NEAR_SECONDS: f64 = 0.06;
const DROPOUT_DECIBELS: f32 = 8.0;
const NOISE_BURST_DECIBELS: f32 = 3.0;
const QUIET_DECIBELS: f32 = 50.0;

pub(crate) struct Levels {
    start_seconds: f64,
    slices: Vec<Slice>,
    energy: f32,
    count: usize,
}

#[derive(Clone, Copy)]
struct Slice {
    decibels_down: u8,
    is_clipped: bool,
}

impl Levels {
    pub(super) fn new(start_seconds: f64) -> Self {
        Self {
            start_seconds,
            slices: Vec::new(),
            energy: 0.0,
            count: 0,
        }
    }

    /// Takes the same stretch as the file has it and as the listeners hear it.
    pub(super) fn add(&mut self, raw: &[f32], mut filtered: &[f32]) {
        let is_clipped = raw
            .iter()
            .fold(false, |any, sample| any | (sample.abs() >= CLIPPING_LEVEL));
        while !filtered.is_empty() {
            let (now, later) = filtered.split_at(filtered.len().min(SLICE - self.count));
            self.energy += now.iter().map(|sample| sample * sample).sum::<f32>();
            self.count += now.len();
            if self.count == SLICE {
                let decibels_down = (-10.0 * (self.energy / SLICE as f32).log10()) as u8;
                self.slices.push(Slice {
                    decibels_down,
                    is_clipped,
                });
                (self.energy, self.count) = (0.0, 0);
            }
            filtered = later;
        }
    }

    fn during(&self, span: Range<f64>) -> &[Slice] {
        let index = |time: f64| {
            (((time - self.start_seconds) * (RATE / SLICE) as f64) as usize).min(self.slices.len())
        };
        self.slices
            .get(index(span.start)..index(span.end))
            .unwrap_or_default()
    }

    /// The likely cause of a fault at `time`, in these bytes of a record that lasts for `span`.
    pub(crate) fn diagnose(&self, time: f64, span: &Range<f64>, bytes: &[Heard]) -> Cause {
        let down = |slice: &Slice| f32::from(slice.decibels_down);
        let mut whole: Vec<f32> = self.during(span.clone()).iter().map(down).collect();
        let Some(usual) = median(&mut whole) else {
            return Cause::Unknown;
        };
        let near = self.during(time - NEAR_SECONDS..time + NEAR_SECONDS);
        let doubts = bytes.iter().filter(|byte| byte.is_doubtful()).count();
        if usual >= QUIET_DECIBELS {
            Cause::TooQuiet
        } else if near
            .iter()
            .any(|slice| down(slice) >= usual + DROPOUT_DECIBELS)
        {
            Cause::Dropout
        } else if near.iter().any(|slice| slice.is_clipped) {
            Cause::Clipping
        } else if doubts > 0
            || near
                .iter()
                .any(|slice| down(slice) <= usual - NOISE_BURST_DECIBELS)
        {
            Cause::Noise
        } else {
            Cause::Unknown
        }
    }
}
