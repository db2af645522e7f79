//! Plain text in Kansas City bytes: with even parity from the Cortex, and without for the Mostek.

use super::block::Block;
use super::check::{Check, is_even};
use super::reading::Reading;
use super::take::{Kind, Part, Take};
use super::{BYTE_SECONDS, SETTLING_BYTES, line_number, may_be_first_line};
use crate::signal::{Frames, Heard, Piece, Signal};

const LEADER_SECONDS: f64 = 2.5;
const TRAILER_SECONDS: f64 = 1.0;
const PARITY_BIT: u8 = 0x80;
/// The percentage of the bytes that must be text.
const TEXT_PERCENT: usize = 85;
/// Bell, backspace, escape, and the padding that follows a line.
const USUAL_CONTROLS: [u8; 5] = [0x00, 0x07, 0x08, 0x1B, 0x7F];
/// Other signals can pass for a few characters, or for one over and over. So text that is not
/// faultless and between idle tones must have this many, of this many kinds, mostly clear.
const FEWEST_CHARACTERS: usize = 12;
const FEWEST_KINDS: usize = 8;

pub(super) fn with_parity(text: &[u8]) -> Vec<u8> {
    let even = |byte: u8| {
        if is_even(byte) {
            byte
        } else {
            byte ^ PARITY_BIT
        }
    };
    text.iter().copied().map(even).collect()
}

pub(super) fn without_parity(text: &[u8]) -> Vec<u8> {
    text.iter().map(|byte| byte & !PARITY_BIT).collect()
}

pub(super) fn pieces(bytes: Vec<u8>) -> Vec<Piece> {
    let bytes = Piece::Bytes(Signal::KansasCity, bytes);
    vec![
        Piece::Mark(LEADER_SECONDS),
        bytes,
        Piece::Mark(TRAILER_SECONDS),
    ]
}

fn is_line_end(character: &u8) -> bool {
    matches!(character, b'\r' | b'\n')
}

/// These bytes as one record, if they are text.
pub(super) fn find(frames: &Frames) -> Option<Take> {
    let heard = &frames.bytes;
    let present = heard.iter().filter(|byte| !byte.is_erased());
    let present: Vec<u8> = present.map(Heard::value).collect();
    let (kind, check) = kind_of(&present)?;
    let text = without_parity(&present);
    if !is_convincing(frames, &text) {
        return None;
    }
    let (first, last) = (heard.first()?.time, heard.last()?.time);
    let (is_late, is_cut_short) = missing_ends(frames, &text);
    let mut bytes = heard.clone();
    let reading = if is_late {
        let settling = bytes.iter_mut().take(SETTLING_BYTES);
        settling.for_each(|byte| *byte = byte.guessed());
        bytes.extend(is_cut_short.then(|| Heard::erased(last)));
        Reading::broken(Vec::new(), 1, first, bytes)
    } else if is_cut_short {
        Reading::broken(bytes, 1, last, Vec::new())
    } else {
        Reading::whole(bytes)
    };
    let parts = vec![Part::Block(Block::new(reading, check))];
    Some(Take {
        is_checked: check == Check::Parity && frames.has_leader && frames.has_trailer,
        ..Take::new(kind, parts, first.into()..f64::from(last) + BYTE_SECONDS)
    })
}

fn kind_of(bytes: &[u8]) -> Option<(Kind, Check)> {
    let is_text = |c: u8| c == b' ' || c.is_ascii_graphic() || c.is_ascii_whitespace();
    let is_usual = |c: u8| is_text(c) || USUAL_CONTROLS.contains(&c);
    let count = |is_wanted: &dyn Fn(u8) -> bool| bytes.iter().filter(|&&b| is_wanted(b)).count();
    let seven_bit = count(&|byte| is_even(byte) && is_usual(byte & !PARITY_BIT));
    let eight_bit = count(&is_usual);
    let is_mostly_text = seven_bit.max(eight_bit) * 100 >= bytes.len() * TEXT_PERCENT;
    let kind = if seven_bit >= eight_bit {
        (Kind::CortexText, Check::Parity)
    } else {
        (Kind::MostekText, Check::Nothing)
    };
    (is_mostly_text && count(&|byte| is_text(byte & !PARITY_BIT)) > 0).then_some(kind)
}

fn is_convincing(frames: &Frames, text: &[u8]) -> bool {
    let clear = frames
        .bytes
        .iter()
        .filter(|byte| !byte.is_doubtful())
        .count();
    let mut kinds: Vec<u8> = text.iter().copied().filter(u8::is_ascii_graphic).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let is_varied = clear >= FEWEST_CHARACTERS && kinds.len() >= FEWEST_KINDS;
    let is_framed = frames.has_leader && frames.has_trailer;
    let has_line = text.iter().any(is_line_end);
    if clear == frames.bytes.len() {
        is_framed || is_varied || has_line && kinds.len() > 2
    } else {
        is_varied && (has_line || is_framed) && 2 * clear > text.len()
    }
}

/// Whether a listing plainly lacks its start, and its end. Some senders leave out the idle tones,
/// so their absence alone proves nothing.
fn missing_ends(frames: &Frames, text: &[u8]) -> (bool, bool) {
    let is_shown = |character: &&u8| character.is_ascii_graphic();
    let first_shown = |line: &[u8]| line.iter().find(is_shown).copied();
    let starts: Vec<u8> = text.split(is_line_end).filter_map(first_shown).collect();
    let numbered = starts.iter().filter(|first| first.is_ascii_digit()).count();
    let is_listing = 2 * numbered >= starts.len();
    let last_line = text.rsplit(is_line_end).next().unwrap_or_default();
    let mut lines = text
        .split(is_line_end)
        .filter(|line| first_shown(line).is_some());
    let may_be_first = match [lines.next(), lines.next()].map(|line| line.and_then(line_number)) {
        [None, _] => false,
        // A sender that gives a trailer gives a leader too, unless that was trimmed off.
        [Some(first), Some(second)] if frames.has_trailer => {
            may_be_first_line(first, second.saturating_sub(first))
        }
        _ => true,
    };
    (
        is_listing && !frames.has_leader && !may_be_first,
        is_listing && !frames.has_trailer && first_shown(last_line).is_some(),
    )
}
