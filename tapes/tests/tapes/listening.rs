//! Sound that comes in from outside, as the deck records it.

use std::io::{self, Cursor, Read, Write};
use std::time::Duration;

use ferric_tapes::{Capture, Deck, Format, Motor, Outcome, Recording, SoundInput};

use crate::audio::{Audio, RATE};
use crate::samples::cortex;

/// With the sound on the right, and enough silence after it for a record to be over.
fn stereo(audio: &Audio, gain: f64) -> Vec<u8> {
    let silence = std::iter::repeat_n(&0.0, 10 * RATE as usize);
    let frame = |sample: &f64| [0, (sample * gain * 32767.0) as i16].map(i16::to_le_bytes);
    audio
        .0
        .iter()
        .chain(silence)
        .flat_map(frame)
        .flatten()
        .collect()
}

fn input(samples: impl Read + Send + 'static) -> SoundInput {
    SoundInput::new(samples, RATE as u32, 2)
}

#[test]
fn a_record_is_loaded_while_the_input_goes_on_and_the_file_keeps_it() {
    let folder = tempfile::tempdir().unwrap();
    let (path, record) = (folder.path().join("heard.wav"), cortex("A", 20, 1));
    let sound = stereo(&Audio::of_record(&record), 1.0);
    let (samples, mut recorder) = io::pipe().unwrap();
    let mut deck = Deck::default();
    deck.listen(input(samples), &path).unwrap();
    deck.load(Format::Cortex, Some("A".into())).unwrap();
    // A recorder's writes need not end with a frame.
    for piece in sound.chunks(1001) {
        recorder.write_all(piece).unwrap();
    }
    let Outcome::Loaded { found, .. } = deck.wait().unwrap().unwrap() else {
        panic!("nothing was loaded");
    };
    assert_eq!(found.unwrap().record, record);
    assert_eq!(deck.motor(), Motor::Listening);
    assert_eq!(deck.level().unwrap().first_clipped, None);

    // The recorder is still there, and says nothing more.
    deck.stop();
    while deck.is_busy() {
        deck.tick(Duration::ZERO);
        std::thread::sleep(Duration::from_millis(1));
    }
    assert!(deck.take_fault().is_none());
    let kept = Recording::open(&path).unwrap().records().unwrap();
    assert_eq!(kept[0].record, record);
    assert_eq!(hound::WavReader::open(path).unwrap().spec().channels, 2);
}

#[test]
fn clipping_is_noticed_and_then_remembered() {
    let sound = stereo(&Audio::of_records(&[cortex("A", 20, 1)]), 4.0);
    let (capture, mut sound) = Capture::start(input(Cursor::new(sound)), None).unwrap();
    io::copy(&mut sound, &mut io::sink()).unwrap();
    let level = capture.level();
    assert!(
        (0.4..0.7).contains(&level.first_clipped.unwrap()),
        "{level:?}"
    );
    assert!(!level.is_clipping && level.peak < -90.0, "{level:?}");
}

#[test]
fn an_input_that_gives_nothing_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("heard.wav");
    let (_capture, sound) = Capture::start(input(io::empty()), Some(&path)).unwrap();
    assert_eq!(
        Recording::from_reader(sound).unwrap().records().unwrap(),
        []
    );
    assert!(!path.exists());
}
