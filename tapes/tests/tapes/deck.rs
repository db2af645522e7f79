//! The deck, as a running machine uses it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use ferric_tapes::{Access, Deck, Error, Format, Motor, Outcome, Record, Recording};
use tempfile::TempDir;

use crate::audio::{Audio, RATE};
use crate::samples::cortex;

fn blank() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tape.wav");
    (folder, path)
}

fn deck(path: &Path, access: Access) -> Deck {
    let mut deck = Deck::default();
    deck.insert(path, access).unwrap();
    deck
}

fn save(deck: &mut Deck, record: &Record) {
    deck.save(record).unwrap();
    assert_eq!(deck.wait().unwrap().unwrap(), Outcome::Saved);
}

fn load(deck: &mut Deck, name: &str) -> Option<Record> {
    deck.load(Format::Cortex, Some(name.to_owned())).unwrap();
    match deck.wait().unwrap().unwrap() {
        Outcome::Loaded { found, .. } => found.map(|found| found.record),
        other => panic!("{other:?}"),
    }
}

fn good_names(path: &Path) -> Vec<String> {
    let found = Recording::open(path).unwrap().records().unwrap();
    let good = found.iter().filter(|found| found.condition.is_loadable());
    good.map(|found| found.record.label()).collect()
}

#[test]
fn load_takes_the_newest_copy_unless_the_tape_was_wound() {
    let (_folder, path) = blank();
    let mut deck = deck(&path, Access::Record);
    let (old, new) = (cortex("A", 20, 1), cortex("A", 20, 2));
    for record in [&old, &new, &cortex("B", 20, 3)] {
        save(&mut deck, record);
    }
    assert_eq!(load(&mut deck, "A"), Some(new));
    deck.wind_to(0.0);
    assert_eq!(load(&mut deck, "A"), Some(old));
    assert_eq!(load(&mut deck, "C"), None);
}

#[test]
fn reading_changes_nothing_and_a_protected_tape_is_not_recorded_on() {
    let (_folder, path) = blank();
    save(&mut deck(&path, Access::Record), &cortex("A", 20, 1));
    let before = std::fs::read(&path).unwrap();
    assert!(load(&mut deck(&path, Access::Record), "A").is_some());
    let refusal = deck(&path, Access::Protected).save(&cortex("B", 20, 1));
    assert!(matches!(refusal, Err(Error::WriteProtected(_))));
    assert!(std::fs::read(&path).unwrap() == before);
}

#[test]
fn decks_that_share_a_tape_lose_nothing() {
    let (_folder, path) = blank();
    let names = ["A", "B", "C", "D"];
    std::thread::scope(|scope| {
        for name in names {
            let mut deck = deck(&path, Access::Record);
            scope.spawn(move || save(&mut deck, &cortex(name, 50, 1)));
        }
    });
    let mut heard = good_names(&path);
    heard.sort();
    assert_eq!(heard, names);
}

#[test]
fn a_save_that_was_killed_spoils_neither_earlier_nor_later_ones() {
    let (_folder, path) = blank();
    ferric_tapes::append(&path, &cortex("FIRST", 50, 1)).unwrap();
    let before = std::fs::read(&path).unwrap();
    ferric_tapes::append(&path, &cortex("KILLED", 500, 2)).unwrap();
    let after = std::fs::read(&path).unwrap();
    let half = &after[before.len()..before.len().midpoint(after.len()) | 1];
    std::fs::write(&path, [&before, half].concat()).unwrap();
    assert_eq!(good_names(&path), ["FIRST"]);
    ferric_tapes::append(&path, &cortex("THIRD", 50, 3)).unwrap();
    assert_eq!(good_names(&path), ["FIRST", "THIRD"]);
}

#[test]
fn a_load_in_real_time_is_heard_and_takes_as_long_as_the_record() {
    let (_folder, path) = blank();
    let mut deck = deck(&path, Access::Record);
    save(&mut deck, &cortex("A", 300, 1));
    load(&mut deck, "A");
    let duration = deck.records()[0].duration;
    deck.set_real_time(true);
    deck.load(Format::Cortex, Some("A".to_owned())).unwrap();
    let sound = loop {
        deck.tick(Duration::ZERO);
        if let Some(sound) = deck.take_sound() {
            break sound;
        }
    };
    assert!(sound.take(200_000).any(|sample| sample.abs() > 0.3));
    let mut seconds = 0.0;
    while deck.motor() == Motor::Loading {
        deck.tick(Duration::from_secs(1));
        seconds += 1.0;
    }
    assert!(
        (duration..duration + 5.0).contains(&seconds),
        "{seconds} s for {duration} s"
    );
    assert!(matches!(
        deck.take_outcome(),
        Some(Ok(Outcome::Loaded { found: Some(_), .. }))
    ));
}

#[test]
fn cortex_listings_play_from_the_first_to_the_last_or_as_chosen() {
    let (_folder, path) = blank();
    let mut deck = deck(&path, Access::Record);
    let listings = [b"10 A=1\r\n", b"20 B=2\r\n"].map(|text| Record::CortexText(text.to_vec()));
    for listing in &listings {
        save(&mut deck, listing);
    }
    let play = |deck: &mut Deck| -> Vec<Record> {
        let next = || {
            deck.load(Format::CortexText, None).unwrap();
            match deck.wait() {
                Some(Ok(Outcome::Loaded { found, .. })) => found.map(|found| found.record),
                other => panic!("{other:?}"),
            }
        };
        std::iter::from_fn(next).take(5).collect()
    };
    assert_eq!(play(&mut deck), listings);
    assert_eq!(play(&mut deck), listings);
    deck.wind_to(0.0);
    assert_eq!(play(&mut deck), listings[..1]);
    assert_eq!(play(&mut deck), listings[1..]);
}

/// A tape with two versions of A, of which the later has a hole.
fn with_damaged_newest(path: &Path) {
    let audio = Audio::of_records(&[cortex("A", 20, 1), cortex("A", 200, 2)]);
    let end = audio.0.len() as f64 / RATE;
    std::fs::write(path, audio.with_dropout(end - 5.0..end - 4.5).wav()).unwrap();
}

#[test]
fn a_damaged_newest_copy_is_not_passed_over() {
    let (_folder, path) = blank();
    with_damaged_newest(&path);
    let mut deck = deck(&path, Access::Record);
    deck.load(Format::Cortex, Some("A".to_owned())).unwrap();
    let Outcome::Loaded { found, .. } = deck.wait().unwrap().unwrap() else {
        panic!("nothing was loaded");
    };
    let found = found.unwrap();
    assert_eq!(
        (found.record.size(), found.condition.is_loadable()),
        (200, false)
    );
}

#[test]
fn the_sound_at_a_fault_can_be_seen() {
    let (_folder, path) = blank();
    with_damaged_newest(&path);
    let mut deck = deck(&path, Access::Protected);
    settle(&mut deck);
    let hole = deck.length() - 4.75;
    assert!(
        deck.faults()
            .iter()
            .any(|fault| (fault.span.start - hole).abs() < 0.5)
    );
    assert_eq!(deck.peak(hole - 0.2..hole + 0.2), 0.0);
    assert!(deck.loudness(hole - 2.0..hole - 1.0) > 0.4);
    deck.wind_to(hole - 0.25);
    settle(&mut deck);
    let (before, after) = deck.close_up().split_at(deck.close_up().len() / 2 + 20);
    assert!(before.iter().any(|sample| sample.abs() > 0.4));
    assert!(after.iter().all(|sample| sample.abs() < 0.01));
}

#[test]
fn another_take_mends_the_tape_in_the_deck() {
    let (folder, path) = blank();
    let (record, other) = (cortex("A", 200, 2), folder.path().join("other.wav"));
    let audio = Audio::of_record(&record);
    std::fs::write(&path, audio.clone().with_dropout(6.0..6.2).wav()).unwrap();
    std::fs::write(&other, audio.with_dropout(9.0..9.2).wav()).unwrap();
    let mut deck = deck(&path, Access::Protected);
    assert_ne!(load(&mut deck, "A").as_ref(), Some(&record));
    deck.add_take(&other).unwrap();
    assert_eq!(load(&mut deck, "A"), Some(record));
}

#[test]
fn what_another_deck_records_is_noticed() {
    let (_folder, path) = blank();
    let mut deck = deck(&path, Access::Record);
    ferric_tapes::append(&path, &cortex("A", 20, 1)).unwrap();
    deck.tick(Duration::from_secs(2));
    settle(&mut deck);
    assert_eq!(deck.records().len(), 1);
}

#[test]
fn a_save_that_waits_for_a_lock_can_be_given_up() {
    let (_folder, path) = blank();
    let other = std::fs::File::create(&path).unwrap();
    other.lock().unwrap();
    let mut deck = deck(&path, Access::Record);
    deck.save(&cortex("A", 20, 1)).unwrap();
    deck.stop();
    assert!(matches!(deck.take_outcome(), Some(Err(Error::Locked))));
    assert_eq!(other.metadata().unwrap().len(), 0);
    deck.save(&cortex("B", 20, 1)).unwrap();
    drop(other);
    assert_eq!(deck.wait().unwrap().unwrap(), Outcome::Saved);
    assert_eq!(good_names(&path), ["B"]);
}

fn settle(deck: &mut Deck) {
    while deck.is_busy() {
        deck.tick(Duration::ZERO);
        std::thread::sleep(Duration::from_millis(1));
    }
}
