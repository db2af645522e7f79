//! Takes that start late, end early or have holes, in every format; and what must not be joined.

use std::ops::{ControlFlow, Range};

use ferric_tapes::{Cause, Condition, Found, PolyContent, PolyMode, Record};

use crate::audio::{Audio, RATE, Wear, open};
use crate::samples;

fn part(audio: &Audio, seconds: Range<f64>) -> Audio {
    let end = ((seconds.end * RATE) as usize).min(audio.0.len());
    Audio(audio.0[(seconds.start * RATE) as usize..end].to_vec())
}

/// One after the other, with some blank tape between.
fn played(takes: &[&Audio]) -> Audio {
    let blank = vec![0.0; 2 * RATE as usize];
    let samples = takes.iter().flat_map(|take| take.0.iter().chain(&blank));
    Audio(samples.copied().collect()).worn(Wear::new(30.0, 0.0, 0.2), 1)
}

fn sound(found: Vec<Found>) -> Vec<Record> {
    let sound = found.into_iter().filter(|f| f.condition.is_loadable());
    sound.map(|found| found.record).collect()
}

fn program(numbers: &[u32], word: &str) -> Record {
    let line = |number| format!("{number} PRINT \"{word} {number}\"").into_bytes();
    Record::Tm990(numbers.iter().map(line).collect())
}

/// Each lasts from 14 to 20 seconds.
fn every_format() -> [Record; 6] {
    let lines = samples::lines(380, 6).map(|line| [&line[..], b"\r\n"].concat());
    [
        samples::cortex("A", 300, 1),
        samples::poly(PolyMode::Byte, 200, 2),
        samples::poly(PolyMode::Polyphase, 2200, 3),
        samples::ti(768, 4),
        samples::tm990(190, 5),
        Record::CortexText(lines.flatten().collect()),
    ]
}

#[test]
fn a_late_take_and_an_early_one_make_a_whole_in_either_order() {
    for record in every_format() {
        let (audio, format) = (Audio::of_record(&record), record.format());
        let (late, early) = (part(&audio, 6.6..99.0), part(&audio, 0.0..11.0));
        for take in [&late, &early] {
            assert_eq!(sound(played(&[take]).records()), [], "{format:?}");
        }
        let both = played(&[&late, &early]).records();
        assert!(
            sound(both) == [record.clone(), record.clone()],
            "{format:?}"
        );
        let across_files = open(played(&[&early]).wav()).with_take(open(played(&[&late]).wav()));
        let found = across_files.records().unwrap();
        assert_ne!(found[0].condition, Condition::Good, "{format:?}");
        assert!(sound(found) == [record], "{format:?}");
    }
}

#[test]
fn long_dropouts_in_two_takes_are_mended_and_reported() {
    for record in every_format() {
        let (audio, format) = (Audio::of_record(&record), record.format());
        let [first, second] = [6.0..8.5, 10.0..12.5].map(|hole| audio.clone().with_dropout(hole));
        let both = open(played(&[&first]).wav()).with_take(open(played(&[&second]).wav()));
        let survey = both.survey(|_| ControlFlow::Continue(())).unwrap();
        assert!(sound(survey.records) == [record], "{format:?}");
        let is_the_hole = |span: &Range<f64>| span.start < 8.6 && span.end > 5.9;
        assert!(!survey.faults.is_empty(), "{format:?}");
        for fault in survey.faults {
            assert!(
                fault.is_mended && is_the_hole(&fault.span),
                "{format:?} {fault:?}"
            );
            assert_eq!(fault.cause, Cause::Dropout, "{format:?}");
        }
    }
}

#[test]
fn a_ti_file_goes_on_after_a_long_dropout_with_its_bytes_in_place() {
    let record = samples::ti(768, 1);
    let found = played(&[&Audio::of_record(&record).with_dropout(7.0..10.0)]).records();
    let (Record::Ti(sent), Record::Ti(heard)) = (&record, &found[0].record) else {
        panic!("{found:?}");
    };
    let Condition::Damaged(damage) = &found[0].condition else {
        panic!("{found:?}");
    };
    let is_doubtful = |at: &usize| damage.doubtful.iter().any(|range| range.contains(at));
    let (doubtful, sure): (Vec<_>, Vec<_>) = (0..sent.len()).partition(is_doubtful);
    assert!(sure.iter().all(|&at| heard[at] == sent[at]));
    assert!((150..260).contains(&doubtful.len()), "{damage:?}");
}

#[test]
fn a_ti_program_whose_count_is_lost_says_its_own_length() {
    // The line table is at 3F08 to 3F0B, and the program ends at 3FFF: 256 bytes with its header.
    let header = [0x00, 0x03, 0x3F, 0x0B, 0x3F, 0x08, 0x3F, 0xFF];
    let program = Record::Ti([&header[..], &crate::audio::random_bytes(248, 1)].concat());
    let hit =
        |record: &Record| played(&[&Audio::of_record(record).with_dropout(4.95..4.99)]).records();
    let found = hit(&program);
    assert_eq!(found[0].condition, Condition::Repaired);
    assert_eq!(sound(found), [program]);
    let other = samples::ti(256, 1);
    let found = hit(&other);
    assert_eq!(found[0].record, other);
    assert!(!found[0].condition.is_loadable());
}

#[test]
fn a_ti_file_is_not_cut_to_a_count_that_is_too_small() {
    let blocks = crate::audio::random_bytes(5 * 64, 1);
    let mut bytes = vec![4, 4];
    for block in blocks.chunks(64) {
        let sum = block.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte));
        bytes.extend([&[0; 8][..], &[0xFF], block, &[sum]].concat().repeat(2));
    }
    let found = Audio::of_bytes(ferric_tapes::Signal::Ti, &bytes).records();
    assert_eq!(found[0].record, Record::Ti(blocks));
    assert_eq!(sound(found), []);
}

#[test]
fn a_late_ti_take_is_paired_off_whichever_copy_it_begins_with() {
    let record = samples::ti(512, 1);
    let audio = Audio::of_record(&record);
    for start in [5.7, 6.13] {
        let takes = [&part(&audio, start..99.0), &part(&audio, 0.0..9.0)];
        assert_eq!(sound(played(&takes).records()).len(), 2, "{start}");
    }
}

#[test]
fn a_polyphase_block_is_counted_back_from_its_end_after_a_slip() {
    let record = samples::poly(PolyMode::Polyphase, 256, 1);
    let mut audio = Audio::of_record(&record).with_dropout(1.6..1.63);
    // Three cells go missing in the dropout.
    let at = (1.61 * RATE) as usize;
    audio.0.drain(at..at + 55);
    let found = audio.records();
    let (Record::Poly(sent), Record::Poly(heard)) = (&record, &found[0].record) else {
        panic!("{found:?}");
    };
    assert_eq!(heard.data[..100], sent.data[..100]);
    assert_eq!(heard.data[125..], sent.data[125..]);
    assert_eq!(sound(found), []);
}

#[test]
fn a_tm990_program_without_a_middle_line_is_not_good() {
    let audio = Audio::of_record(&program(&[10, 20, 30], "WORD"));
    let found = played(&[&audio.with_dropout(4.2..5.2)]).records();
    assert_eq!(found.len(), 1);
    assert_eq!(sound(found), []);
}

#[test]
fn a_ti_data_file_begins_after_the_blank_tape_that_a_console_winds_past() {
    let data = |byte| vec![byte; 64];
    let records = [Record::TiDataStart(data(1)), Record::TiData(data(2))];
    let found = Audio::of_records(&records).records();
    assert!((11.7..12.7).contains(&found[0].position), "{found:?}");
    let again = [
        found[0].for_recording(None),
        found[1].for_recording(found.first()),
    ];
    assert_eq!(again, records);
}

#[test]
fn a_tm990_program_without_its_first_line_is_not_good() {
    for numbers in [[10, 20, 30], [100, 110, 120]] {
        let audio = Audio::of_record(&program(&numbers, "WORD"));
        let sync_hit = audio.clone().with_dropout(2.35..2.7);
        for audio in [sync_hit, part(&audio, 3.4..99.0)] {
            let found = played(&[&audio]).records();
            assert_eq!(found.len(), 1);
            assert_eq!(sound(found), [], "{numbers:?}");
        }
    }
    let record = program(&[10, 20], "WORD");
    assert_eq!(
        sound(part(&Audio::of_record(&record), 1.5..99.0).records()),
        [record]
    );
}

#[test]
fn a_tm990_save_is_not_joined_to_one_that_was_cut_off() {
    let old = Audio::of_record(&program(&[10, 20, 30], "OLD"));
    for first in [10, 500] {
        let new = program(&[first], "NEW");
        for cut in [1.5, 2.5, 3.0, 4.0, 4.7, 4.86, 6.0] {
            let audio = Audio([part(&old, 0.0..cut).0, Audio::of_record(&new).0].concat());
            assert_eq!(sound(audio.records()), std::slice::from_ref(&new), "{cut}");
        }
    }
}

#[test]
fn a_later_save_is_not_given_the_text_of_an_earlier_one() {
    let version = |rate: &str| {
        let lines = ["10 PRINT \"THE SAME IN BOTH\"", rate];
        Record::Tm990(lines.map(|line| line.as_bytes().to_vec()).into())
    };
    let (old, new) = (version("20 R=15"), Audio::of_record(&version("20 R=20")));
    for start in [4.55, 4.65, 4.7, 4.75] {
        let new = new.clone().with_dropout(start..start + 0.12);
        let sound = sound(played(&[&Audio::of_record(&old), &new]).records());
        assert_eq!(sound.iter().filter(|&record| *record == old).count(), 1);
    }
}

/// The image of a POLY 88 file, from each block's type, address and data.
fn poly_image(blocks: &[(u8, u16, &[u8])]) -> Vec<u8> {
    let sealed = |bytes: &[u8]| {
        let sum = bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_sub(byte));
        [bytes, &[sum]].concat()
    };
    let block = |(&(kind, address, data), number): (&(u8, u16, &[u8]), u8)| {
        let [low, high] = address.to_le_bytes();
        let header = [
            &b"SAMPLE  "[..],
            &[number, 0, data.len() as u8, low, high, kind],
        ]
        .concat();
        [vec![0xE6; 16], vec![1], sealed(&header), sealed(data)].concat()
    };
    blocks.iter().zip(0..).flat_map(block).collect()
}

#[test]
fn comments_and_a_second_closing_block_are_no_damage() {
    let twice_closed = poly_image(&[(5, 0, b"TEXT"), (3, 0, b"T"), (2, 0, b"T")]);
    let commented = poly_image(&[(1, 0, b"HELLO"), (4, 0, b"TEXT"), (2, 0, b"T")]);
    for image in [twice_closed, commented] {
        let found = open(image).records().unwrap();
        let found: Vec<_> = found
            .iter()
            .map(|f| (f.record.size(), &f.condition))
            .collect();
        assert_eq!(found, [(4, &Condition::Good)]);
    }
}

#[test]
fn the_segments_of_a_program_stay_one_file() {
    let mut image = poly_image(&[(0, 0x2000, b"AB"), (0, 0x3000, b"C"), (3, 0x2001, b"C")]);
    let records = sound(open(image.clone()).records().unwrap());
    let Record::Poly(last) = &records[1] else {
        panic!("{records:?}");
    };
    let (load, entry) = (0x3000, 0x2001);
    assert_eq!(last.content, PolyContent::MachineCode { load, entry });
    let exported = ferric_tapes::export(&records).unwrap();
    assert_eq!(
        exported
            .array_windows()
            .filter(|pair| **pair == [0xE6, 1])
            .count(),
        3
    );
    assert_eq!(sound(open(exported).records().unwrap()), records);
    // Half a program is no program.
    let place = image.iter().position(|&byte| byte == b'C').unwrap();
    image[place] = b'X';
    assert_eq!(sound(open(image).records().unwrap()), []);
}
