//! The rules of judging and mending, on blocks whose every bit has chosen odds.

use super::block::Block;
use super::check::Check;
use super::reading::{Noise, Reading};
use super::take::{Kind, Part, Take};
use super::{Rivals, resolve_all};
use crate::record::{Condition, Record};
use crate::signal::Heard;

fn heard(check: Check, data: &str) -> Vec<Heard> {
    let bytes = check.seal(data.as_bytes());
    bytes.into_iter().map(Heard::certain).collect()
}

/// Gives one bit, counted from the high one, this size; a negative size turns it over.
fn weaken(bytes: &mut [Heard], byte: usize, bit: usize, size: i8) {
    let soft = &mut bytes[byte].soft[bit];
    *soft = soft.signum() * size;
}

fn block(bytes: Vec<Heard>) -> Block {
    Block::new(Reading::whole(bytes), Check::LineSum)
}

/// A line in which each `_` of `mask` stands for a byte that was not heard.
fn line(text: &str, mask: &str) -> Block {
    let mut bytes = heard(Check::LineSum, text);
    for (byte, _) in bytes.iter_mut().zip(mask.chars()).filter(|m| m.1 == '_') {
        *byte = Heard::erased(0.0);
    }
    block(bytes)
}

fn whole(text: &str) -> Part {
    Part::Block(line(text, ""))
}

fn lost() -> Part {
    Part::Block(Block::missing(4, Check::LineSum, 0.0..0.0))
}

fn take(parts: impl Into<Vec<Part>>) -> Take {
    Take::new(Kind::Tm990, parts.into(), 0.0..10.0)
}

/// The lines of one take as the others mend it; none if it stays damaged.
fn mended(takes: &[Take], index: usize) -> Option<Vec<String>> {
    let found = resolve_all(takes, &[]).0.swap_remove(index);
    let Record::Tm990(lines) = found.record else {
        panic!("another format");
    };
    let text = |line| String::from_utf8(line).unwrap();
    let is_repaired = found.condition == Condition::Repaired;
    assert!(is_repaired || !found.condition.is_loadable());
    is_repaired.then(|| lines.into_iter().map(text).collect())
}

const FIRST: &str = "10 PRINT \"THE QUICK BROWN FOX\"";
const OLD: &str = "20 LET RATE=15";
const NEW: &str = "20 LET RATE=20";
const LAST: &str = "30 PRINT \"JUMPS OVER A DOG\"";

#[test]
fn a_sum_is_not_believed_if_two_weak_bits_could_cancel_in_it() {
    // The low bits of A and B differ, so turning both over leaves the sum as it is.
    let mut bytes = heard(Check::ZeroSum, "ABCD");
    weaken(&mut bytes, 0, 7, 4);
    assert!(Check::ZeroSum.vouches_for(&bytes));
    let mut harmless = bytes.clone();
    weaken(&mut harmless, 1, 3, 4);
    assert!(Check::ZeroSum.vouches_for(&harmless));
    weaken(&mut bytes, 1, 7, 4);
    assert!(!Check::ZeroSum.vouches_for(&bytes));
}

#[test]
fn a_wrong_cell_counts_as_one_error_though_it_spoils_two_bits() {
    // Turning 01 into 10 adds one, which the low bit of the second byte takes away again.
    let is_believed = |check: Check| {
        let mut bytes = heard(check, "AA");
        for (byte, bit) in [(0, 6), (0, 7), (1, 7)] {
            weaken(&mut bytes, byte, bit, 8);
        }
        check.vouches_for(&bytes)
    };
    assert!(!is_believed(Check::Sum));
    // Where each bit has a cell of its own, it would take three errors.
    assert!(is_believed(Check::ZeroSum));
}

#[test]
fn silence_is_no_block_of_zeros() {
    assert!(!Check::Sum.vouches_for(&[Heard::erased(0.0); 65]));
    assert!(Check::Sum.vouches_for(&[Heard::certain(0); 65]));
    let one_lost = [Heard::certain(0), Heard::erased(0.0), Heard::certain(0)];
    assert!(!Check::ZeroSum.vouches_for(&one_lost));
}

#[test]
fn a_repair_agrees_with_every_clear_byte_even_if_the_sums_are_equal() {
    let mut bytes = heard(Check::LineSum, "20 LET RATE=24");
    bytes[4] = Heard::erased(0.0);
    // Clear, though not beyond all doubt.
    let own = block(bytes.into_iter().map(|byte| byte.capped(60)).collect());
    assert!(own.merged(&line(OLD, ""), Noise::Separate).is_none());
    let same = line("20 LET RATE=24", "");
    assert!(own.merged(&same, Noise::Separate).unwrap().0.is_sound());
}

#[test]
fn a_repair_agrees_with_a_checksum_that_was_only_just_clear() {
    let mut bytes = heard(Check::LineSum, "20 LET RATE=14");
    bytes[13] = Heard::erased(0.0);
    bytes[17] = bytes[17].capped(26);
    let other = line(OLD, "");
    assert!(block(bytes).merged(&other, Noise::Separate).is_none());
}

#[test]
fn weak_errors_are_outvoted_but_two_channels_are_no_surer_than_one() {
    let mut noisy = [heard(Check::LineSum, OLD), heard(Check::LineSum, OLD)];
    weaken(&mut noisy[0], 3, 5, -8);
    weaken(&mut noisy[1], 8, 2, -8);
    let [first, second] = noisy.map(block);
    assert!(!first.is_sound() && !second.is_sound());
    assert!(first.merged(&second, Noise::Shared).unwrap().0.is_sound());

    // Two bits that would cancel, each a little in doubt.
    let mut bytes = heard(Check::LineSum, "AB");
    weaken(&mut bytes, 0, 7, 8);
    weaken(&mut bytes, 1, 7, 8);
    let own = block(bytes);
    assert!(own.merged(&own, Noise::Separate).unwrap().0.is_sound());
    assert!(!own.merged(&own, Noise::Shared).unwrap().0.is_sound());
}

#[test]
fn two_sound_copies_that_differ_are_both_in_doubt() {
    assert!(!line(OLD, "").with_second_copy(line(NEW, "")).is_sound());
    assert!(line(OLD, "").with_second_copy(line(NEW, "__")).is_sound());
}

#[test]
fn a_lost_line_is_not_filled_from_an_earlier_save() {
    let damaged = take([whole(FIRST), lost(), whole(LAST)]);
    let sound = take([FIRST, OLD, LAST].map(whole));
    assert_eq!(mended(&[sound.clone(), damaged.clone()], 1), None);
    // Nor when the tape has been played again.
    let twice = [sound.clone(), damaged.clone(), sound.clone()];
    assert_eq!(mended(&twice, 1), None);
    assert_eq!(mended(&[damaged, sound], 0).unwrap(), [FIRST, OLD, LAST]);
}

#[test]
fn an_earlier_save_mends_a_line_whose_checksum_it_shares() {
    let damaged = take([whole(FIRST), Part::Block(line(OLD, "   __"))]);
    let takes = [take([FIRST, OLD].map(whole)), damaged];
    assert_eq!(mended(&takes, 1).unwrap(), [FIRST, OLD]);
}

#[test]
fn two_versions_that_both_fit_mend_nothing() {
    let damaged = take([whole(FIRST), lost()]);
    let [old, new] = [OLD, NEW].map(|text| take([FIRST, text].map(whole)));
    assert_eq!(mended(&[damaged, old, new], 0), None);
}

#[test]
fn takes_with_nothing_in_common_are_not_joined() {
    let takes = [take([whole(FIRST), lost()]), take([lost(), whole(LAST)])];
    assert_eq!(mended(&takes, 0), None);
}

#[test]
fn a_gap_is_filled_only_with_as_many_lines_as_there_was_time_for() {
    let with_gap = |lines| {
        let flaw = Part::open_end(0.0).flaws()[0].clone();
        take([whole(FIRST), Part::Gap(lines, flaw), whole(LAST)])
    };
    let other = take([FIRST, OLD, LAST].map(whole));
    assert!(mended(&[with_gap(1..=2), other.clone()], 0).is_some());
    assert_eq!(mended(&[with_gap(2..=3), other], 0), None);
}

#[test]
fn a_third_take_bridges_two_that_do_not_meet() {
    let end = || Part::open_end(0.0);
    let takes = [
        take([whole(FIRST), end()]),
        take([end(), whole(OLD), whole(LAST)]),
        take([whole(FIRST), whole(OLD), end()]),
    ];
    assert_eq!(mended(&takes, 0).unwrap(), [FIRST, OLD, LAST]);
}

#[test]
fn text_gives_way_to_a_damaged_record_in_the_same_audio() {
    let text = Reading::whole(heard(Check::Nothing, &FIRST.repeat(9)));
    let text = Part::Block(Block::new(text, Check::Nothing));
    let mut rivals = Rivals::default();
    rivals.add(Take::new(Kind::MostekText, vec![text], 1.0..9.0), 0);
    rivals.add(take([whole(OLD), lost()]), 0);
    let kinds: Vec<Kind> = rivals.settle(|_| false).iter().map(|t| t.kind).collect();
    assert_eq!(kinds, [Kind::Tm990]);
}

#[test]
fn one_channel_holds_one_record_at_a_time() {
    let winners = |second_channel| {
        let mut rivals = Rivals::default();
        rivals.add(take([whole(FIRST), whole(OLD)]), 0);
        rivals.add(take([whole(FIRST), whole(NEW)]), second_channel);
        rivals.settle(|_| false).len()
    };
    assert_eq!((winners(0), winners(1)), (1, 2));
}

#[test]
fn a_length_is_not_guessed_from_an_overlap_that_repeats() {
    let text = |text: &str| heard(Check::Nothing, text);
    let joined = |early: &str, late: &str| {
        let early = Reading::broken(text(early), 1, 0.0, Vec::new());
        let late = Reading::broken(Vec::new(), 1, 0.0, text(late));
        let (both, _) = early.combined(&late, Noise::Separate).unwrap();
        both.exact().map(crate::signal::values)
    };
    assert_eq!(
        joined("10 REM ABCD", "ABCD END").unwrap(),
        b"10 REM ABCD END"
    );
    assert_eq!(joined("10 REM ******", "****** END"), None);
}

#[test]
fn a_wrong_byte_beside_a_dropout_does_not_stop_a_repair() {
    let mut bytes = heard(Check::LineSum, OLD);
    bytes[5] = Heard::erased(0.0);
    weaken(&mut bytes, 6, 4, -100);
    assert!(
        block(bytes)
            .merged(&line(OLD, ""), Noise::Separate)
            .is_some()
    );
}

#[test]
fn lines_lost_in_a_gap_are_not_filled_from_an_earlier_save() {
    let damaged = take([whole(FIRST), Part::open_end(0.0)]);
    assert_eq!(mended(&[take([FIRST, OLD].map(whole)), damaged], 1), None);
}

#[test]
fn a_block_that_comes_twice_does_not_line_takes_up() {
    let late = take([Part::open_end(0.0), whole(OLD), whole(OLD), whole(LAST)]);
    let other = take([FIRST, OLD, "", LAST].map(|text| match text {
        "" => lost(),
        text => whole(text),
    }));
    assert_eq!(mended(&[late, other], 0).unwrap(), [FIRST, OLD, OLD, LAST]);
}

#[test]
fn the_records_of_a_ti_data_file_do_not_mend_each_other() {
    let record = |parts: [Part; 2]| Take::new(Kind::Ti, parts.into(), 0.0..1.0);
    let takes = [
        record([whole(FIRST), lost()]),
        record([FIRST, OLD].map(whole)),
    ];
    assert!(!resolve_all(&takes, &[]).0[0].condition.is_loadable());
}
