//! The kinds of file that hold a recording, and those that do not.

use std::io::Cursor;

use ferric_tapes::{Error, Recording, Signal};
use hound::{SampleFormat, WavSpec, WavWriter};

use crate::audio::{Audio, RATE, open, random_bytes};

/// Each channel is the audio times one of `gains`.
fn wav(audio: &Audio, rate: u32, bits: u16, format: SampleFormat, gains: &[f64]) -> Vec<u8> {
    let spec = WavSpec {
        channels: gains.len() as u16,
        sample_rate: rate,
        bits_per_sample: bits,
        sample_format: format,
    };
    let mut file = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut file, spec).unwrap();
    let step = RATE / f64::from(rate);
    for frame in 0..(audio.0.len() as f64 / step) as usize {
        for sample in gains
            .iter()
            .map(|gain| gain * audio.0[(frame as f64 * step) as usize])
        {
            match format {
                SampleFormat::Float => writer.write_sample(sample as f32),
                SampleFormat::Int => {
                    writer.write_sample((sample * f64::from(1u32 << (bits - 1))) as i32)
                }
            }
            .unwrap();
        }
    }
    writer.finalize().unwrap();
    file.into_inner()
}

fn refusal(file: Vec<u8>) -> Error {
    Recording::from_reader(Cursor::new(file))
        .err()
        .expect("an error")
}

#[test]
fn every_width_rate_and_arrangement_of_channels_is_read() {
    use SampleFormat::{Float, Int};
    let bytes = random_bytes(40, 1);
    let audio = Audio::of_bytes(Signal::KansasCity, &bytes);
    let shapes: [(_, _, _, &[f64]); 6] = [
        (8_000, 8, Int, &[1.0]),
        (22_050, 16, Int, &[0.0, 1.0]),
        (48_000, 16, Int, &[1.0, -1.0]),
        (96_000, 24, Int, &[0.001, 0.0]),
        (192_000, 32, Int, &[1.0]),
        (44_100, 32, Float, &[1.0, 1.0]),
    ];
    for (rate, bits, format, gains) in shapes {
        let decoded = open(wav(&audio, rate, bits, format, gains)).decode(Signal::KansasCity);
        assert_eq!(
            decoded.unwrap().bytes,
            bytes,
            "{rate} Hz, {bits} bits, {gains:?}"
        );
    }
}

#[test]
fn lengths_need_not_have_been_filled_in() {
    for filler in [0x00, 0xFF] {
        let mut file = Audio::of_bytes(Signal::KansasCity, b"UNFINISHED").wav();
        file[4..8].fill(filler);
        file[40..44].fill(filler);
        assert_eq!(
            open(file).decode(Signal::KansasCity).unwrap().bytes,
            b"UNFINISHED"
        );
    }
}

#[test]
fn what_is_not_audio_is_named() {
    let files: [(&[u8], _); 3] = [
        (b"10 PRINT 1\n", "listing"),
        (b"\x89PNG\r\n\x1a\n", "picture"),
        (b"PK\x03\x04", "ZIP"),
    ];
    for (file, kind) in files {
        let message = refusal(file.to_vec()).to_string();
        assert!(message.contains(kind), "{message}");
    }
}

#[test]
fn more_than_four_hours_is_refused_unheard() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("long.wav");
    let mut header = wav(&Audio::default(), 8_000, 8, SampleFormat::Int, &[1.0]);
    let length: u32 = 8_000 * (4 * 3600 + 1);
    header[40..44].copy_from_slice(&length.to_le_bytes());
    std::fs::write(&path, header).unwrap();
    let file = std::fs::File::options().write(true).open(&path).unwrap();
    file.set_len(44 + u64::from(length)).unwrap();
    assert!(matches!(Recording::open(&path), Err(Error::TooLong)));
}
