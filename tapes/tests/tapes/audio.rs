//! Audio in memory, and what a bad cassette deck does to it.

use std::f64::consts::{PI, TAU};
use std::io::Cursor;
use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use ferric_tapes::{Found, Record, Recording, Signal};

pub const RATE: f64 = 44_100.0;
const WOW_HZ: f64 = 2.0;
const HUM_HZ: f64 = 50.0;

/// Mono samples at [`RATE`].
#[derive(Clone, Default)]
pub struct Audio(pub Vec<f64>);

/// The faults of a deck, applied in the order of the fields.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wear {
    /// Percent fast.
    pub speed: f64,
    /// The peak swing of the speed, in percent.
    pub wow: f64,
    pub is_inverted: bool,
    /// Signal power over that of white noise from 0 to 22,050 Hz, in decibels.
    pub snr: Option<f64>,
    /// Mains hum and a constant offset, each this many times the signal's peak.
    pub hum: f64,
}

impl Wear {
    pub const fn new(snr: f64, speed: f64, wow: f64) -> Self {
        Self {
            speed,
            wow,
            is_inverted: false,
            snr: Some(snr),
            hum: 0.0,
        }
    }
}

pub fn random_bytes(count: usize, seed: u64) -> Vec<u8> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(|_| rng.u8(..)).collect()
}

impl Audio {
    pub fn of_bytes(signal: Signal, bytes: &[u8]) -> Self {
        Self::written(|path| ferric_tapes::encode(path, signal, bytes).unwrap())
    }

    pub fn of_record(record: &Record) -> Self {
        Self::of_records(std::slice::from_ref(record))
    }

    pub fn of_records(records: &[Record]) -> Self {
        Self::written(|path| {
            for record in records {
                ferric_tapes::append(path, record).unwrap();
            }
        })
    }

    fn written(write: impl Fn(&Path)) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("tape.wav");
        write(&path);
        let samples = hound::WavReader::open(path).unwrap().into_samples::<i16>();
        Self(
            samples
                .map(|sample| f64::from(sample.unwrap()) / 32768.0)
                .collect(),
        )
    }

    pub fn worn(&self, wear: Wear, seed: u64) -> Self {
        let mut rng = Rng::with_seed(!seed);
        let mut samples = self.warped(wear, TAU * rng.f64());
        let peak = samples
            .iter()
            .fold(0.0, |peak, sample| sample.abs().max(peak));
        let noise = wear
            .snr
            .map_or(0.0, |snr| (power(&samples) / 10f64.powf(snr / 10.0)).sqrt());
        let polarity = if wear.is_inverted { -1.0 } else { 1.0 };
        for (at, sample) in samples.iter_mut().enumerate() {
            *sample = *sample * polarity + noise * gaussian(&mut rng);
            if wear.hum > 0.0 {
                *sample += wear.hum * peak * (1.0 + (TAU * HUM_HZ * at as f64 / RATE).sin());
            }
        }
        Self(samples)
    }

    fn warped(&self, wear: Wear, phase: f64) -> Vec<f64> {
        let (ratio, omega) = (1.0 + wear.speed / 100.0, TAU * WOW_HZ / RATE);
        let sample = |index: usize| {
            let swing =
                wear.wow / 100.0 / omega * (phase.cos() - (omega * index as f64 + phase).cos());
            let at = ((index as f64 + swing) * ratio).max(0.0);
            let near = |offset: usize| self.0.get(at as usize + offset).copied().unwrap_or(0.0);
            near(0) + (near(1) - near(0)) * at.fract()
        };
        (0..(self.0.len() as f64 / ratio) as usize)
            .map(sample)
            .collect()
    }

    pub fn with_dropout(mut self, seconds: Range<f64>) -> Self {
        self.0[(seconds.start * RATE) as usize..(seconds.end * RATE) as usize].fill(0.0);
        self
    }

    /// A 16-bit WAV file, turned down if it would clip.
    pub fn wav(&self) -> Vec<u8> {
        let peak = self
            .0
            .iter()
            .fold(1.0, |peak, sample| sample.abs().max(peak));
        let scaled = |sample: &f64| (sample / peak * 32767.0) as i16;
        wav(1, self.0.iter().map(scaled).collect())
    }

    pub fn decoded(&self, signal: Signal) -> Vec<u8> {
        open(self.wav()).decode(signal).unwrap().bytes
    }

    pub fn records(&self) -> Vec<Found> {
        open(self.wav()).records().unwrap()
    }

    /// Whether this record is heard, whole and fit to load, and no other.
    pub fn reads_as(&self, record: &Record) -> bool {
        let is_whole = |found: &Found| found.condition.is_loadable() && found.record == *record;
        matches!(&self.records()[..], [found] if is_whole(found))
    }
}

/// A WAV file of frames of so many channels.
pub fn wav(channels: u16, samples: Vec<i16>) -> Vec<u8> {
    let spec = hound::WavSpec {
        channels,
        sample_rate: RATE as u32,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut file = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    let mut buffer = writer.get_i16_writer(samples.len() as u32);
    for sample in samples {
        buffer.write_sample(sample);
    }
    buffer.flush().unwrap();
    writer.finalize().unwrap();
    file.into_inner()
}

pub fn open(file: Vec<u8>) -> Recording<'static> {
    Recording::from_reader(Cursor::new(file)).unwrap()
}

/// Of the signal alone: silence between records is left out.
fn power(samples: &[f64]) -> f64 {
    let mean_square = |block: &[f64]| {
        block.iter().map(|sample| sample * sample).sum::<f64>() / block.len() as f64
    };
    let mut blocks: Vec<f64> = samples
        .chunks(RATE as usize / 100)
        .map(mean_square)
        .collect();
    let loudest = blocks.iter().copied().fold(0.0, f64::max);
    blocks.retain(|&power| power >= loudest / 100.0);
    blocks.iter().sum::<f64>() / blocks.len() as f64
}

pub fn gaussian(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (2.0 * PI * rng.f64()).cos()
}
