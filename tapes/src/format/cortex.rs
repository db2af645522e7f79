//! The Cortex's records: sync bytes, STX, a 20-byte header, the data, ETX and a checksum.

use std::ops::Range;

use super::take::{Block, Check, Kind, Take};
use super::{name_from, padded_name};
use crate::error::{Error, Result};
use crate::record::{CortexContent, CortexFile, Record};
use crate::signal::{Heard, Piece, Signal, values};

const SYNC: u8 = 0x16;
const START: u8 = 0x02;
const END: u8 = 0x03;
const SYNC_WRITTEN: usize = 55;
const SYNC_NEEDED: usize = 6;
const AUTO_RUN: u16 = 0xA5A5;
const NO_AUTO_RUN: u16 = 0x5A5A;

const NAME: Range<usize> = 2..10;
const POINTERS: [usize; 3] = [10, 12, 14];
const DATA_LENGTH: usize = 16;
const HEADER_SUM: usize = 18;
const HEADER_LENGTH: usize = 20;

const LEADER_SECONDS: f64 = 1.0;
const TRAILER_SECONDS: f64 = 1.0;
const BYTE_SECONDS: f64 = 11.0 / 300.0;

/// The bytes from the header on, which is where a `.cas` image starts.
pub(super) fn image(file: &CortexFile) -> Result<Vec<u8>> {
    let length = u16::try_from(file.data.len())
        .map_err(|_| Error::Unrecordable("a Cortex file holds 65,535 bytes at most"))?;
    let pointers = match file.content {
        CortexContent::Basic {
            line_table,
            name_table,
            address_table_size,
        } => [line_table, name_table, address_table_size],
        CortexContent::MachineCode { load, entry } => [0, load, entry],
    };
    let mut header = if file.auto_run { AUTO_RUN } else { NO_AUTO_RUN }
        .to_be_bytes()
        .to_vec();
    header.extend(padded_name(&file.name, 0)?);
    header.extend(
        pointers
            .into_iter()
            .chain([length])
            .flat_map(u16::to_be_bytes),
    );
    Ok([
        Check::WordSum.seal(&header),
        Check::MarkedSum.seal(&file.data),
    ]
    .concat())
}

pub(super) fn pieces(file: &CortexFile) -> Result<Vec<Piece>> {
    let bytes = [&[SYNC; SYNC_WRITTEN][..], &[START], &image(file)?].concat();
    let bytes = Piece::Bytes(Signal::KansasCity, bytes);
    Ok(vec![
        Piece::Mark(LEADER_SECONDS),
        bytes,
        Piece::Mark(TRAILER_SECONDS),
    ])
}

fn word(header: &[u8], at: usize) -> u16 {
    let byte = |at: usize| header.get(at).copied().unwrap_or(0);
    u16::from_be_bytes([byte(at), byte(at + 1)])
}

fn has_flag(header: &[u8]) -> bool {
    matches!(word(header, 0), AUTO_RUN | NO_AUTO_RUN)
}

pub(super) fn build(blocks: &[Vec<u8>]) -> Record {
    let block = |index: usize| blocks.get(index).cloned().unwrap_or_default();
    let header = block(0);
    let content = match POINTERS.map(|at| word(&header, at)) {
        [0, load, entry] => CortexContent::MachineCode { load, entry },
        [line_table, name_table, address_table_size] => CortexContent::Basic {
            line_table,
            name_table,
            address_table_size,
        },
    };
    let name = name_from(header.get(NAME).unwrap_or_default(), 0);
    Record::Cortex(CortexFile {
        name,
        auto_run: word(&header, 0) == AUTO_RUN,
        content,
        data: block(1),
    })
}

/// The next header at or after `from`. If its checksum holds it needs no sync bytes, so that a
/// dropout in them costs nothing.
fn next_header(bytes: &[u8], heard: &[Heard], from: usize) -> Option<usize> {
    (from..bytes.len().saturating_sub(1)).find(|&at| {
        let is_synced = || match bytes[..at].split_last() {
            Some((&START, before)) => before.ends_with(&[SYNC; SYNC_NEEDED]),
            _ => false,
        };
        let is_sound = || {
            heard
                .get(at..at + HEADER_LENGTH)
                .is_some_and(|h| Check::WordSum.holds(h))
        };
        let is_obscured = || heard[at..].iter().take(2).any(Heard::is_doubtful);
        if has_flag(&bytes[at..]) {
            is_synced() || is_sound()
        } else {
            is_synced() && is_obscured()
        }
    })
}

/// Every record in a run of bytes, with the bytes that each covers.
pub(super) fn find(heard: &[Heard]) -> Vec<(Take, Range<usize>)> {
    let bytes = values(heard);
    let mut found: Vec<(Take, Range<usize>)> = Vec::new();
    let mut from = 0;
    while let Some(at) = next_header(&bytes, heard, from) {
        let (blocks, end) = blocks_at(&bytes, heard, at);
        let first = sync_start(&bytes, at).max(from);
        let span = heard[first].time.into()..f64::from(heard[end - 1].time) + BYTE_SECONDS;
        let is_short = |block: &Block| block.copies[0].len() < block.length;
        let is_cut_short =
            is_short(&blocks[0]) || blocks[0].good_copy().is_some() && is_short(&blocks[1]);
        found.push((
            Take {
                kind: Kind::Cortex,
                blocks: blocks.into(),
                span,
                is_cut_short,
            },
            first..end,
        ));
        from = end;
    }
    found
}

fn sync_start(bytes: &[u8], header: usize) -> usize {
    bytes[..header]
        .iter()
        .rposition(|byte| ![SYNC, START].contains(byte))
        .map_or(0, |at| at + 1)
}

/// The header and the data, and where they end.
fn blocks_at(bytes: &[u8], heard: &[Heard], at: usize) -> ([Block; 2], usize) {
    let body = (at + HEADER_LENGTH).min(bytes.len());
    let header = Block::new(heard[at..body].to_vec(), HEADER_LENGTH, Check::WordSum);
    let trailer = Check::MarkedSum.trailer_length();
    let mut length = usize::from(word(&bytes[at..], DATA_LENGTH)) + trailer;
    let is_marked = |length: usize| bytes.get(body + length - trailer) == Some(&END);
    let is_whole = is_marked(length)
        && heard
            .get(body..body + length)
            .is_some_and(|data| Check::MarkedSum.holds(data));
    let mut end = body + length;
    if !is_whole {
        let limit = next_header(bytes, heard, body)
            .map_or(bytes.len(), |next| sync_start(bytes, next).max(body));
        if header.good_copy().is_none() && !is_marked(length) {
            length = (limit - body).max(trailer);
        }
        end = limit.min(body + length);
    }
    let mut data = heard[body..end].to_vec();
    if data.len() == length && !is_marked(length) && !data[length - trailer].is_doubtful() {
        // The end mark is out of place, so a gap was filled with too many bytes or too few.
        let slipped = data.iter_mut().skip_while(|byte| !byte.is_erased());
        slipped.for_each(|byte| byte.trust = byte.trust.min(Heard::FAIR - 1));
    }
    ([header, Block::new(data, length, Check::MarkedSum)], end)
}

/// Whether a file begins as an image does: with a header, or with sync bytes and then one.
pub(super) fn begins_image(head: &[u8]) -> bool {
    let rest = &head[head
        .iter()
        .take_while(|byte| [SYNC, START].contains(byte))
        .count()..];
    has_flag(rest)
        && rest
            .iter()
            .take(HEADER_LENGTH)
            .any(|&byte| !(b'\t'..0x80).contains(&byte))
}

/// An image's records as they would come off tape.
pub(super) fn find_in_image(mut image: &[u8]) -> Vec<Take> {
    let mut bytes = Vec::new();
    while has_flag(image) {
        let length = HEADER_LENGTH
            + usize::from(word(image, DATA_LENGTH))
            + Check::MarkedSum.trailer_length();
        let (record, rest) = image.split_at(length.min(image.len()));
        bytes.extend([SYNC; SYNC_NEEDED].into_iter().chain([START]));
        let start = bytes.len();
        bytes.extend(record);
        // One converter writes zero for the high byte of the header's sum.
        if record.get(HEADER_SUM) == Some(&0) {
            bytes[start + HEADER_SUM] = Check::WordSum.trailer(&record[..HEADER_SUM])[0];
        }
        image = rest;
    }
    let heard: Vec<Heard> = bytes
        .iter()
        .chain(image)
        .copied()
        .map(Heard::certain)
        .collect();
    find(&heard).into_iter().map(|(take, _)| take).collect()
}
