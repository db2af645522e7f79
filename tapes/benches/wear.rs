//! How much wear each signal bears, and how fast it is read: `cargo bench -p ferric-tapes`.
//!
//! A word after `--` picks the signals whose names hold it.

#[path = "../tests/tapes/audio.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod audio;
#[path = "../tests/tapes/samples.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod samples;

use std::time::Instant;

use audio::{Audio, RATE, Wear, random_bytes};
use ferric_tapes::{PolyMode, Record, Signal};

const SIZE: usize = 2000;
const SEEDS: std::ops::Range<u64> = 100..120;
const SPEEDS_AND_WOW: [Wear; 6] = [
    Wear::new(-2.0, 15.0, 0.0),
    Wear::new(-2.0, -15.0, 0.0),
    Wear::new(0.0, 8.0, 4.0),
    Wear::new(10.0, 25.0, 0.0),
    Wear::new(10.0, -25.0, 0.0),
    Wear::new(10.0, 0.0, 9.0),
];

#[derive(Clone, Copy)]
enum Payload {
    /// Kansas City with no checksum to help: every byte must be right, and none added.
    Bytes,
    Record(fn(u64) -> Record),
}

impl Payload {
    fn audio(self, seed: u64) -> Audio {
        match self {
            Self::Bytes => Audio::of_bytes(Signal::KansasCity, &random_bytes(SIZE, seed)),
            Self::Record(record) => Audio::of_records(&[record(seed)]),
        }
    }

    fn survives(self, wear: Wear, seed: u64) -> bool {
        let audio = self.audio(seed).worn(wear, seed);
        match self {
            Self::Bytes => audio.decoded(Signal::KansasCity) == random_bytes(SIZE, seed),
            Self::Record(record) => audio.reads_as(&record(seed)),
        }
    }

    fn report(self, wear: Wear) -> usize {
        let read = SEEDS.filter(|&seed| self.survives(wear, seed)).count();
        let Wear {
            snr, speed, wow, ..
        } = wear;
        let snr = snr.unwrap_or(f64::INFINITY);
        println!(
            "  {snr:5} dB, speed {speed:+3}%, wow {wow}%: {read} of {}",
            SEEDS.count()
        );
        read
    }
}

fn main() {
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let signals = [
        ("Kansas City", Payload::Bytes, -4.0),
        (
            "Polyphase",
            Payload::Record(|seed| samples::poly(PolyMode::Polyphase, SIZE, seed)),
            3.0,
        ),
        ("TI", Payload::Record(|seed| samples::ti(SIZE, seed)), -3.0),
        (
            "TM990",
            Payload::Record(|seed| samples::tm990(SIZE, seed)),
            1.0,
        ),
    ];
    for (name, payload, mut snr) in signals {
        if wanted.as_ref().is_some_and(|word| !name.contains(word)) {
            continue;
        }
        let audio = payload.audio(0).worn(Wear::new(20.0, 0.0, 0.0), 0);
        let (recording, start) = (audio::open(audio.wav()), Instant::now());
        recording.records().expect("our own recording");
        let speed = audio.0.len() as f64 / RATE / start.elapsed().as_secs_f64();
        println!("{name}: read at {speed:.0} times real time");
        while payload.report(Wear::new(snr, 0.0, 0.0)) > SEEDS.count() / 2 {
            snr -= if matches!(payload, Payload::Bytes) {
                0.5
            } else {
                1.0
            };
        }
        let skipped = if matches!(payload, Payload::Bytes) {
            0
        } else {
            3
        };
        for &wear in &SPEEDS_AND_WOW[skipped..] {
            payload.report(wear);
        }
    }
}
