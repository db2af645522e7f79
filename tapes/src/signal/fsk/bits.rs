//! What a bit would be if it began at each tick.

use std::f32::consts::{PI, TAU};

use super::SILENCE;
use super::mixer::{BIT, Sums, Tick};
use super::tones::Tones;
use crate::signal::window::RATE;

/// Hiss has less than the first share of its energy in either tone; a signal more than the second.
const PURITY_RAMP: (f32, f32) = (0.08, 0.22);
/// Votes stop growing here, so that noise on a clear bit does not sway the framing.
const CLEAR_CONTRAST: f32 = 0.5;
/// The bit lengths that are looked for, in ticks at 300 baud: less than an octave.
const BIT_LENGTHS: std::ops::Range<f32> = 11.8..22.5;

/// One bit's worth of audio.
#[derive(Clone, Copy)]
pub(super) struct Bit {
    pub sums: Sums,
    /// The size of each tone, with the recording's tilt between them taken out.
    pub mark: f32,
    pub space: f32,
    /// The share of the energy that is in the louder tone.
    pub purity: f32,
    /// From 1 for a perfect mark to -1 for a perfect space.
    pub contrast: f32,
}

impl Bit {
    /// From 1 for a clear mark to -1 for a clear space; 0 with no signal.
    pub(super) fn vote(&self) -> f32 {
        let presence = (self.purity - PURITY_RAMP.0) * (1.0 / (PURITY_RAMP.1 - PURITY_RAMP.0));
        (self.contrast * (1.0 / CLEAR_CONTRAST)).clamp(-1.0, 1.0) * presence.clamp(0.0, 1.0)
    }
}

/// `tilt` is how much louder a mark is than a space.
pub(super) fn measure(ticks: &[Tick], tones: Tones, tilt: f32) -> Vec<Bit> {
    // Each pass doubles the stretch that is summed.
    let mut sums: Vec<Sums> = ticks.iter().map(|tick| tick.sums).collect();
    for reach in (0..BIT.ilog2()).map(|pass| 1 << pass) {
        let length = sums.len().saturating_sub(reach);
        for at in 0..length {
            sums[at] = sums[at] + sums[at + reach];
        }
        sums.truncate(length);
    }
    // Tones that are close together are each heard in the other's filter.
    let apart = PI * (tones.mark - tones.space).abs() / tones.baud;
    let leak = (apart.sin() / apart).abs();
    let (stretch, purity_scale) = ((1.0 + leak) / (1.0 - leak), 2.0 * tones.baud / RATE as f32);
    let bit = |sums: Sums| {
        let (mark_power, space_power) = (sums.mark.norm_sqr(), sums.space.norm_sqr());
        let (mark, space) = (mark_power.sqrt(), space_power.sqrt() * tilt);
        let purity = purity_scale * mark_power.max(space_power) / (sums.energy + SILENCE);
        Bit {
            sums,
            mark,
            space,
            purity,
            contrast: stretch * (mark - space) / (mark + space + SILENCE),
        }
    };
    sums.into_iter().map(bit).collect()
}

/// The baud rate at which the changes of tone fall a whole number of bits apart.
pub(super) fn baud_rate(bits: &[Bit], measured_at: f32) -> Option<f32> {
    const STEPS: usize = 120;
    let (mut changes, mut side, mut crossing) = (Vec::new(), 0.0, 0);
    for (at, bit) in bits.iter().enumerate() {
        let vote = bit.vote();
        if vote * side > 0.0 {
            crossing = at;
        } else if vote.abs() > 0.5 {
            changes.push(crossing as f32);
            side = vote.signum();
        }
    }
    // Two changes the same way are delayed alike, whichever tone is the louder.
    let spans = changes.windows(3).map(|three| three[2] - three[0]);
    let spans: Vec<f32> = spans
        .filter(|&span| span < 12.0 * BIT_LENGTHS.end)
        .collect();
    let ratio = BIT_LENGTHS.end / BIT_LENGTHS.start;
    let lengths = (0..STEPS).map(|step| BIT_LENGTHS.start * ratio.powf(step as f32 / STEPS as f32));
    let agreement = |length: f32| {
        spans
            .iter()
            .map(|span| (TAU * span / length).cos())
            .sum::<f32>()
    };
    let (best, length) = lengths
        .map(|length| (agreement(length), length))
        .max_by(|a, b| a.0.total_cmp(&b.0))?;
    (best > 0.5 * spans.len() as f32).then(|| measured_at * BIT as f32 / length)
}
