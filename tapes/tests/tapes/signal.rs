//! What the demodulators hear, and what they do not.

use std::f64::consts::TAU;

use fastrand::Rng;
use ferric_tapes::{PolyMode, Record, Signal};

use crate::audio::{Audio, RATE, Wear, gaussian, random_bytes};
use crate::samples;

/// Start-stop frames in any two tones, from a modulator that shares nothing with the crate's.
fn two_tones(mark: f64, space: f64, stop_bits: usize, bytes: &[u8]) -> Audio {
    let frame = |&byte: &u8| {
        (0..9 + stop_bits).map(move |bit| (u16::from(byte) << 1 | 0xFE00) >> bit & 1 == 1)
    };
    let bits = [true; 600]
        .into_iter()
        .chain(bytes.iter().flat_map(frame))
        .chain([true; 300]);
    let pitches = bits.flat_map(|bit| [if bit { mark } else { space }; 147]);
    let sine = |phase: &mut f64, hz: f64| {
        *phase += TAU * hz / RATE;
        Some(0.5 * phase.sin())
    };
    Audio(pitches.scan(0.0, sine).collect())
}

#[test]
fn kansas_city_is_read_through_noise_speed_and_wow() {
    let wears = [
        Wear::new(-4.0, 0.0, 0.0),
        Wear::new(-2.0, 15.0, 0.0),
        Wear::new(-2.0, -15.0, 0.0),
        Wear::new(10.0, 25.0, 0.0),
        Wear::new(10.0, -25.0, 0.0),
        Wear::new(10.0, 0.0, 9.0),
        Wear::new(0.0, 8.0, 4.0),
        Wear {
            is_inverted: true,
            hum: 3.0,
            ..Wear::new(6.0, 0.0, 0.0)
        },
    ];
    for (seed, wear) in (0..).zip(wears) {
        let bytes = random_bytes(300, seed);
        let audio = two_tones(2400.0, 1200.0, 2, &bytes).worn(wear, seed);
        assert_eq!(audio.decoded(Signal::KansasCity), bytes, "{wear:?}");
    }
}

#[test]
fn text_with_one_stop_bit_keeps_its_framing() {
    let text = "A LINE OF TEXT IS BRIM FULL OF BITS THAT LOOK LIKE START BITS. ".repeat(12);
    for skipped in 0..6 {
        let text = &text.as_bytes()[skipped..];
        assert_eq!(
            two_tones(2400.0, 1200.0, 1, text).decoded(Signal::KansasCity),
            text
        );
    }
}

#[test]
fn other_tones_are_learnt_whichever_is_the_mark() {
    for (mark, space) in [
        (1200.0, 2400.0),
        (2225.0, 2025.0),
        (1070.0, 1270.0),
        (1300.0, 2100.0),
        (4800.0, 2400.0),
    ] {
        let bytes = random_bytes(200, 3);
        let audio = two_tones(mark, space, 2, &bytes).worn(Wear::new(15.0, 3.0, 0.0), 3);
        assert_eq!(
            audio.decoded(Signal::KansasCity),
            bytes,
            "{mark} and {space} Hz"
        );
    }
}

#[test]
fn seven_bits_with_even_parity_are_text() {
    let text = b"10 PRINT \"SEVEN EVEN TWO\"\r\n20 GOTO 10\r\n";
    let framed = text.map(|byte| byte | (byte.count_ones() as u8 & 1) << 7);
    let found = two_tones(2400.0, 1200.0, 2, &framed).records();
    assert_eq!(
        found[0].record,
        ferric_tapes::Record::CortexText(text.to_vec())
    );
}

#[test]
fn leader_silence_hiss_and_music_hold_nothing() {
    let length = 20 * RATE as usize;
    let mut rng = Rng::with_seed(1);
    let hiss = (0..length).map(|_| 0.2 * gaussian(&mut rng)).collect();
    let notes = random_bytes(200, 2);
    let music = |at: usize| {
        let hz = 220.0 * 2f64.powf(f64::from(notes[at / 6000] % 40) / 12.0);
        let partial = |number: f64| (TAU * hz * number * at as f64 / RATE).sin() / number;
        0.2 * [1.0, 1.5, 2.0, 3.0].map(partial).iter().sum::<f64>()
    };
    let sounds = [
        two_tones(2400.0, 1200.0, 2, &[]),
        Audio(vec![0.0; length]),
        Audio(hiss),
        Audio((0..length).map(music).collect()),
    ];
    for (index, sound) in sounds.iter().enumerate() {
        assert_eq!(sound.records(), [], "sound {index}");
        for signal in [
            Signal::KansasCity,
            Signal::Polyphase,
            Signal::Ti,
            Signal::Tm990,
        ] {
            assert_eq!(sound.decoded(signal), [], "sound {index} as {signal:?}");
        }
    }
}

#[test]
fn self_clocking_signals_are_read_through_noise_and_speed_in_either_polarity() {
    let records = [
        samples::poly(PolyMode::Polyphase, 600, 1),
        samples::ti(600, 2),
        samples::tm990(300, 3),
    ];
    for record in records {
        let audio = Audio::of_record(&record);
        for (wear, is_inverted) in [
            (Wear::new(6.0, 0.0, 0.0), true),
            (Wear::new(10.0, 25.0, 0.0), false),
            (Wear::new(10.0, -25.0, 1.0), true),
        ] {
            let found = audio
                .worn(
                    Wear {
                        is_inverted,
                        ..wear
                    },
                    4,
                )
                .records();
            let loadable = found
                .into_iter()
                .filter(|found| found.condition.is_loadable());
            let heard: Vec<_> = loadable.map(|found| found.record).collect();
            assert_eq!(heard, std::slice::from_ref(&record), "{wear:?}");
        }
    }
}

fn is_read(record: &Record, wear: Wear, seed: u64) -> bool {
    Audio::of_record(record).worn(wear, seed).reads_as(record)
}

#[test]
fn wow_may_change_the_speed_in_the_pause_between_tm990_lines() {
    for seed in [110, 113, 117] {
        let record = samples::tm990(200, seed);
        assert!(is_read(&record, Wear::new(10.0, 0.0, 9.0), seed), "{seed}");
    }
}

#[test]
fn a_wrong_bit_beside_a_ti_mark_does_not_move_the_block() {
    for seed in [110, 126, 178] {
        let record = samples::ti(2000, seed);
        assert!(is_read(&record, Wear::new(-4.0, 0.0, 0.0), seed), "{seed}");
    }
}
