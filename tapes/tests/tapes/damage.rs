//! Bad records: how they are reported, and mended.

use ferric_tapes::{Cause, Condition, Damage, Found, PolyMode, Record};

use crate::audio::{Audio, RATE, Wear};
use crate::samples;

fn damage(found: &Found) -> &Damage {
    match &found.condition {
        Condition::Damaged(damage) => damage,
        other => panic!("the record is {other}"),
    }
}

/// A tenth of a second, this far through a record.
fn spot(found: &Found, share: f64) -> std::ops::Range<f64> {
    let start = found.position + found.duration * share;
    start..start + 0.1
}

#[test]
fn a_dropout_is_placed_and_named_and_spares_the_next_record() {
    let audio = Audio::of_records(&[samples::cortex("A", 300, 1), samples::cortex("B", 50, 2)]);
    let hole = spot(&audio.records()[0], 0.6);
    let found = audio.with_dropout(hole.clone()).records();
    let damage = damage(&found[0]);
    assert_eq!(damage.cause, Cause::Dropout);
    assert!((damage.at - hole.start).abs() < 0.2, "{damage:?}");
    assert!(
        damage
            .doubtful
            .iter()
            .map(ExactSizeIterator::len)
            .sum::<usize>()
            < 15
    );
    assert_eq!(found[1].condition, Condition::Good);
}

fn data(record: &Record) -> &[u8] {
    match record {
        Record::Cortex(file) => &file.data,
        other => panic!("the record is {}", other.label()),
    }
}

#[test]
fn wrong_bytes_in_a_dip_below_the_hiss_are_in_doubt() {
    let sent = samples::cortex("A", 60, 1);
    let clean = Audio::of_record(&sent);
    let whole = &clean.records()[0];
    let mut wrong_bytes = 0;
    for seed in 0..80 {
        let mut audio = Audio(clean.0.clone());
        let start = whole.end() - 2.0 + seed as f64 * 0.0131;
        let seconds = 0.005 + (seed % 11) as f64 * 0.004;
        let dip = &mut audio.0[(start * RATE) as usize..][..(seconds * RATE) as usize];
        dip.iter_mut().for_each(|sample| *sample *= 0.01);
        let found = &audio.worn(Wear::new(30.0, 0.0, 0.0), seed).records()[0];
        let pairs = data(&found.record).iter().zip(data(&sent)).enumerate();
        for (at, _) in pairs.filter(|(_, (heard, sent))| heard != sent) {
            let is_in_doubt = damage(found).doubtful.iter().any(|it| it.contains(&at));
            assert!(is_in_doubt, "seed {seed}, byte {at}");
            wrong_bytes += 1;
        }
    }
    assert!(wrong_bytes > 5, "the dips spoilt only {wrong_bytes} bytes");
}

#[test]
fn a_recording_that_stops_early_is_cut_short() {
    let mut audio = Audio::of_records(&[samples::cortex("A", 300, 1)]);
    audio
        .0
        .truncate((spot(&audio.records()[0], 0.7).start * RATE) as usize);
    assert_eq!(damage(&audio.records()[0]).cause, Cause::CutShort);
}

#[test]
fn two_bad_takes_make_a_repaired_one() {
    let record = samples::cortex("TWICE", 300, 1);
    let audio = Audio::of_records(&[record.clone(), record.clone()]);
    let clean = audio.records();
    let audio = audio
        .with_dropout(spot(&clean[0], 0.5))
        .with_dropout(spot(&clean[1], 0.8));
    let found = audio
        .records()
        .into_iter()
        .map(|found| (found.record, found.condition));
    assert_eq!(
        found.collect::<Vec<_>>(),
        vec![(record, Condition::Repaired); 2]
    );
}

#[test]
fn another_version_of_the_same_name_mends_nothing() {
    let audio = Audio::of_records(&[samples::cortex("A", 300, 1), samples::cortex("A", 300, 2)]);
    let hole = spot(&audio.records()[0], 0.5);
    assert!(
        !audio.with_dropout(hole).records()[0]
            .condition
            .is_loadable()
    );
}

#[test]
fn a_ti_record_is_mended_from_its_second_copy() {
    let record = samples::ti(1000, 1);
    let audio = Audio::of_record(&record);
    let whole = &audio.records()[0];
    let holes = [0.5, 0.6, 0.7, 0.8].map(|share| spot(whole, share));
    let found = &holes.into_iter().fold(audio, Audio::with_dropout).records()[0];
    assert_eq!(
        (&found.record, &found.condition),
        (&record, &Condition::Repaired)
    );
}

#[test]
fn a_poly_file_without_its_first_block_is_not_good() {
    let mut audio = Audio::of_records(&[samples::poly(PolyMode::Polyphase, 1000, 1)]);
    audio
        .0
        .drain(..(spot(&audio.records()[0], 0.3).start * RATE) as usize);
    assert!(!audio.records()[0].condition.is_loadable());
}
