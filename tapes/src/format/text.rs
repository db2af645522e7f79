//! Plain text in Kansas City bytes: with even parity from the Cortex, and without for the Mostek.

use super::take::{Block, Check, Kind, Take};
use crate::signal::{Heard, Piece, Signal};

const LEADER_SECONDS: f64 = 2.5;
const TRAILER_SECONDS: f64 = 1.0;
const BYTE_SECONDS: f64 = 11.0 / 300.0;
const PARITY_BIT: u8 = 0x80;
/// The percentage of the bytes that must be text.
const TEXT_PERCENT: usize = 85;
/// Bell, backspace, escape, and the padding that follows a line.
const USUAL_CONTROLS: [u8; 5] = [0x00, 0x07, 0x08, 0x1B, 0x7F];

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

fn is_even(byte: u8) -> bool {
    byte.count_ones().is_multiple_of(2)
}

pub(super) fn pieces(bytes: Vec<u8>) -> Vec<Piece> {
    let bytes = Piece::Bytes(Signal::KansasCity, bytes);
    vec![
        Piece::Mark(LEADER_SECONDS),
        bytes,
        Piece::Mark(TRAILER_SECONDS),
    ]
}

/// These bytes as one record, if they are text.
pub(super) fn find(heard: &[Heard]) -> Option<Take> {
    let clear = || {
        heard
            .iter()
            .filter(|byte| !byte.is_erased())
            .map(|byte| byte.value)
    };
    let is_text = |c: u8| c == b' ' || c.is_ascii_graphic() || c.is_ascii_whitespace();
    let is_usual = |c: u8| is_text(c) || USUAL_CONTROLS.contains(&c);
    let seven_bit = clear()
        .filter(|&byte| is_even(byte) && is_usual(byte & !PARITY_BIT))
        .count();
    let eight_bit = clear().filter(|&byte| is_usual(byte)).count();
    if seven_bit.max(eight_bit) * 100 < clear().count() * TEXT_PERCENT
        || !clear().any(|byte| is_text(byte & !PARITY_BIT))
    {
        return None;
    }
    let strip = |byte: &Heard| Heard {
        value: byte.value & !PARITY_BIT,
        trust: if is_even(byte.value) { byte.trust } else { 0 },
        ..*byte
    };
    let (kind, text) = if seven_bit >= eight_bit {
        (Kind::CortexText, heard.iter().map(strip).collect())
    } else {
        (Kind::MostekText, heard.to_vec())
    };
    let span = heard.first()?.time.into()..f64::from(heard.last()?.time) + BYTE_SECONDS;
    let blocks = vec![Block::new(text, heard.len(), Check::Unbroken)];
    Some(Take {
        kind,
        blocks,
        span,
        is_cut_short: false,
    })
}
