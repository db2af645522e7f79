//! Bytes to records and back.
//!
//! Each machine's module finds its blocks in what was heard, and gathers them into a [`Take`]. The
//! rest is the same for all: `check` judges a block, `rivals` keeps one take for each stretch of
//! audio, `repair` and `merge` mend one take from others, and `verdict` makes the records.

mod block;
mod check;
mod cortex;
pub(crate) mod image;
mod merge;
mod parser;
mod poly;
pub(crate) mod raw;
mod reading;
mod repair;
mod rivals;
mod take;
#[cfg(test)]
mod tests;
mod text;
mod ti;
mod tm990;
mod verdict;

pub(crate) use parser::Parser;
pub(crate) use repair::resolve_all;
pub(crate) use rivals::{Rivals, overlap};
pub(crate) use take::Take;
pub(crate) use verdict::records;

use crate::error::{Error, Result};
use crate::record::{PolyFile, Record};
use crate::signal::{Heard, Piece};

const NAME_LENGTH: usize = 8;
const GAP_SECONDS: f64 = 0.5;
/// Where a playing begins in the middle of the data, this many bytes may be framed wrongly.
const SETTLING_BYTES: usize = 6;
/// A program may well begin at a multiple of this, whatever the step between its lines.
const ROUND_NUMBER: u32 = 100;
/// A Kansas City byte with two stop bits.
const BYTE_SECONDS: f64 = 11.0 / 300.0;

/// The recording that the machine's SAVE makes of a record, with a gap on either side.
pub(crate) fn pieces(record: &Record) -> Result<Vec<Piece>> {
    Ok(spaced(match record {
        Record::Cortex(file) => cortex::pieces(file)?,
        Record::CortexText(text) => text::pieces(text::with_parity(text)),
        Record::MostekText(text) => text::pieces(text.clone()),
        Record::Tm990(lines) => tm990::pieces(lines)?,
        Record::Poly(file) => poly::pieces(&[file])?,
        Record::Ti(data) | Record::TiData(data) => ti::pieces(data)?,
        Record::Disk(file) => ti::pieces(&file.ti_program().ok_or(Error::Unrecordable(
            "of a disk's files, only a TI program has a form on tape",
        ))?)?,
        Record::TiDataStart(data) => {
            [vec![Piece::Silence(ti::OPEN_SECONDS)], ti::pieces(data)?].concat()
        }
    }))
}

/// As [`pieces`], for the records of one of [`files`].
pub(crate) fn file_pieces(file: &[Record]) -> Result<Vec<Piece>> {
    match file {
        [record] => pieces(record),
        _ => Ok(spaced(poly::pieces(&segments(file))?)),
    }
}

/// The records, with the segments of each POLY 88 file together.
pub(crate) fn files(records: &[Record]) -> impl Iterator<Item = &[Record]> {
    records.chunk_by(Record::is_continued_by)
}

fn segments(file: &[Record]) -> Vec<&PolyFile> {
    let mut segments = Vec::new();
    for record in file {
        if let Record::Poly(segment) = record {
            segments.push(segment);
        }
    }
    segments
}

fn spaced(pieces: Vec<Piece>) -> Vec<Piece> {
    let gap = || [Piece::Silence(GAP_SECONDS)];
    gap().into_iter().chain(pieces).chain(gap()).collect()
}

/// Whether a program with this step between its lines is likely to begin at `number`.
fn may_be_first_line(number: u32, step: u32) -> bool {
    number <= step || number.is_multiple_of(ROUND_NUMBER)
}

fn line_number(line: &[u8]) -> Option<u32> {
    let shown = line
        .iter()
        .skip_while(|character| !character.is_ascii_graphic());
    let digits = shown.take_while(|character| character.is_ascii_digit());
    let digits: String = digits.copied().map(char::from).collect();
    digits.parse().ok()
}

/// Each character of a name stands for one byte.
fn padded_name(name: &str, padding: u8) -> Result<Vec<u8>> {
    let bytes: Option<Vec<u8>> = name.chars().map(|c| u8::try_from(c).ok()).collect();
    let bytes = bytes.filter(|bytes| bytes.len() <= NAME_LENGTH);
    let mut bytes = bytes.ok_or(Error::Unrecordable(
        "a name is eight ASCII characters at most",
    ))?;
    bytes.resize(NAME_LENGTH, padding);
    Ok(bytes)
}

/// A character that was not heard is a question mark.
fn name_from(bytes: &[Heard], padding: u8) -> String {
    let character = |byte: &Heard| match byte.is_erased() {
        true => '?',
        false => char::from(byte.value()),
    };
    let name: String = bytes.iter().map(character).collect();
    if bytes.iter().all(Heard::is_erased) {
        return String::new();
    }
    name.trim_end_matches(char::from(padding)).to_owned()
}
