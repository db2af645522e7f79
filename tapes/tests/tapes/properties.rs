//! Seeded properties: round trips, truncation, and arbitrary bytes.

use std::io::Cursor;
use std::sync::LazyLock;

use ferric_tapes::{Content, Found, PolyMode, Record, Recording, Signal};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::audio::{Audio, open};
use crate::samples;

/// `FERRIC_FUZZ=N` runs N times as many cases, from a fresh seed.
pub fn config(cases: u32) -> ProptestConfig {
    let factor = std::env::var("FERRIC_FUZZ")
        .ok()
        .and_then(|text| text.parse::<u32>().ok());
    ProptestConfig {
        cases: cases * factor.unwrap_or(1),
        rng_seed: factor.map_or(RngSeed::Fixed(5), |_| RngSeed::Random),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn every_kind(size: usize, seed: u64) -> Vec<Record> {
    let text = || {
        samples::lines(size, seed)
            .flat_map(|line| [line, b"\r\n".to_vec()])
            .flatten()
            .collect()
    };
    vec![
        samples::cortex("SAMPLE", size, seed),
        samples::poly(PolyMode::Byte, size, seed),
        samples::poly(PolyMode::Polyphase, size, seed),
        samples::ti(size, seed),
        samples::tm990(size, seed),
        Record::CortexText(text()),
        Record::MostekText(text()),
    ]
}

/// Of the kinds that an image gives back exactly, whatever they hold.
fn image(record: &Record) -> Option<Vec<u8>> {
    let is_exact = match record {
        Record::Poly(file) => file.mode == PolyMode::Byte,
        other => matches!(other, Record::Cortex(_) | Record::Tm990(_)),
    };
    is_exact.then(|| ferric_tapes::export(std::slice::from_ref(record)).unwrap())
}

/// Records, each with a WAV file or an image that holds it.
static FILES: LazyLock<Vec<(Record, Vec<u8>)>> = LazyLock::new(|| {
    let files = |record: Record| {
        let wav = Audio::of_record(&record).wav();
        [Some(wav), image(&record)]
            .into_iter()
            .flatten()
            .map(move |file| (record.clone(), file))
    };
    every_kind(70, 1).into_iter().flat_map(files).collect()
});

/// What is vouched for by its checksums. An unreadable file holds nothing.
fn vouched_for(file: Vec<u8>) -> Vec<Record> {
    let found = Recording::from_reader(Cursor::new(file)).and_then(Recording::records);
    let is_checked =
        |found: &Found| found.condition.is_loadable() && found.record.content() != Content::Text;
    found
        .into_iter()
        .flatten()
        .filter(is_checked)
        .map(|found| found.record)
        .collect()
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn bytes_come_back_in_every_signal(
        signal in select(&[Signal::KansasCity, Signal::Polyphase, Signal::Ti, Signal::Tm990][..]),
        bytes in vec(any::<u8>(), 1..200),
    ) {
        prop_assert_eq!(Audio::of_bytes(signal, &bytes).decoded(signal), bytes);
    }

    #[test]
    fn records_come_back_from_audio_and_images(kind: Index, size in 1..600usize, seed: u64) {
        let record = kind.get(&every_kind(size, seed)).clone();
        let wav = Audio::of_record(&record).wav();
        for file in [Some(wav), image(&record)].into_iter().flatten() {
            let found = open(file).records().unwrap();
            prop_assert_eq!(found.len(), 1);
            prop_assert!(found[0].condition.is_loadable());
            prop_assert_eq!(&found[0].record, &record);
        }
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn a_file_cut_at_any_byte_gives_the_record_or_nothing_good(which: Index, cut: Index) {
        let (record, file) = which.get(&FILES);
        for heard in vouched_for(file[..cut.index(file.len())].to_vec()) {
            prop_assert_eq!(&heard, record);
        }
    }

    #[test]
    fn a_spoilt_header_gives_the_record_or_nothing_good(
        which: Index,
        changes in vec((0..44usize, any::<u8>()), 1..4),
    ) {
        let wavs: Vec<_> = FILES.iter().filter(|(_, file)| file.starts_with(b"RIFF")).collect();
        let (record, mut file) = (*which.get(&wavs)).clone();
        for (at, byte) in changes {
            file[at] = byte;
        }
        for heard in vouched_for(file) {
            prop_assert_eq!(&heard, &record);
        }
    }

    #[test]
    fn harmed_audio_gives_the_record_or_nothing_good(which: Index, harm in 0..3, seed: u64) {
        let wavs: Vec<_> = FILES.iter().filter(|(_, file)| file.starts_with(b"RIFF")).collect();
        let (record, mut file) = (*which.get(&wavs)).clone();
        let mut rng = fastrand::Rng::with_seed(seed);
        for _ in 0..3 {
            // Whole samples, after the header.
            let start = 2 * rng.usize(22..file.len() / 2);
            let place = start..file.len().min(start + (128 << rng.u32(..8)));
            match harm {
                0 => file[place].fill(0),
                1 => rng.fill(&mut file[place]),
                _ => drop(file.drain(place)),
            }
        }
        for heard in vouched_for(file) {
            prop_assert_eq!(&heard, &record);
        }
    }

    #[test]
    fn arbitrary_bytes_hold_no_record(
        start in select(vec![vec![], Audio::default().wav(), b"fLaC".to_vec(), b"OggS".to_vec(), b"ID3".to_vec()]),
        bytes in vec(any::<u8>(), 0..5000),
    ) {
        prop_assert_eq!(vouched_for([start, bytes].concat()), []);
    }
}
