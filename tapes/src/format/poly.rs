//! The POLY 88's records: numbered blocks of up to 256 bytes and a closing one, in either mode.

use std::ops::Range;

use super::take::{Block, Check, Kind, Take};
use super::{NAME_LENGTH, name_from, padded_name};
use crate::error::{Error, Result};
use crate::record::{PolyContent, PolyFile, PolyMode};
use crate::signal::{Bits, Heard, Piece, Signal, values};

pub(super) const SYNC: u8 = 0xE6;
pub(super) const START: u8 = 0x01;
pub(super) const SYNC_BEFORE: usize = 64;
const SYNC_AFTER: usize = 3;
const HEADER_LENGTH: usize = 15;
const BLOCK_LENGTH: usize = 256;
const LONGEST_FILE: usize = 0x10000;
/// No more blocks than this are supposed to be missing in one place.
const MOST_MISSING: u16 = 16;
const IDLE_SECONDS: f64 = 0.5;
/// A file whose next block has not come after this long is over.
const PATIENCE_SECONDS: f64 = 60.0;

const BINARY: u8 = 0;
const COMMENT: u8 = 1;
const END: u8 = 2;
const END_AND_RUN: u8 = 3;
const DATA: u8 = 4;
const BASIC: u8 = 5;
const LAST_TYPE: u8 = 6;

/// The bytes as they go to tape, which is also the `.cas` image.
pub(super) fn image(file: &PolyFile) -> Result<Vec<u8>> {
    if file.data.is_empty() || file.data.len() > LONGEST_FILE {
        return Err(Error::Unrecordable(
            "a POLY 88 file holds from 1 to 65,536 bytes",
        ));
    }
    let name = padded_name(&file.name, b' ')?;
    // While the motor gets up to speed, the interface repeats the last byte it was given.
    let motor_wait = if file.mode == PolyMode::Byte { 13 } else { 143 };
    let mut out = Vec::new();
    let mut put = |number: usize, address: u16, block_type: u8, data: &[u8]| {
        out.extend(std::iter::repeat_n(
            if number == 0 { 0 } else { SYNC },
            motor_wait,
        ));
        out.extend([SYNC; SYNC_BEFORE].into_iter().chain([START]));
        let (number, length) = ((number as u16).to_le_bytes(), [data.len() as u8]);
        let header = [
            &name[..],
            &number,
            &length,
            &address.to_le_bytes(),
            &[block_type],
        ]
        .concat();
        out.extend(Check::ZeroSum.seal(&header));
        out.extend(Check::ZeroSum.seal(data));
        out.extend([SYNC; SYNC_AFTER]);
    };
    let (block_type, load, entry) = match file.content {
        PolyContent::Basic => (BASIC, 0, None),
        PolyContent::Data => (DATA, 0, None),
        PolyContent::MachineCode { load, entry } => (BINARY, load, Some(entry)),
    };
    let address = |number: usize| load.wrapping_add((number * BLOCK_LENGTH) as u16);
    for (number, data) in file.data.chunks(BLOCK_LENGTH).enumerate() {
        put(number, address(number), block_type, data);
    }
    let last = (file.data.len() - 1) / BLOCK_LENGTH;
    let end_type = if file.auto_run { END_AND_RUN } else { END };
    put(
        last + 1,
        entry.unwrap_or(address(last)),
        end_type,
        &[file.data[last * BLOCK_LENGTH]],
    );
    Ok(out)
}

pub(super) fn pieces(file: &PolyFile) -> Result<Vec<Piece>> {
    let (bytes, idle) = (image(file)?, Piece::Mark(IDLE_SECONDS));
    Ok(match file.mode {
        PolyMode::Byte => vec![idle.clone(), Piece::Bytes(Signal::KansasCity, bytes), idle],
        PolyMode::Polyphase => vec![Piece::Bytes(Signal::Polyphase, bytes)],
    })
}

/// One block with what its header says.
pub(super) struct Packet {
    name: String,
    number: u16,
    address: u16,
    block_type: u8,
    mode: PolyMode,
    block: Block,
    span: Range<f64>,
}

impl Packet {
    /// Reads from just after the start byte.
    fn read(mut bytes: impl Iterator<Item = Heard>, mode: PolyMode, start: f32) -> Option<Self> {
        let heard: Vec<Heard> = bytes.by_ref().take(HEADER_LENGTH).collect();
        let header: [u8; HEADER_LENGTH] = values(&heard).try_into().ok()?;
        let [
            ..,
            number_low,
            number_high,
            length,
            address_low,
            address_high,
            block_type,
            _,
        ] = header;
        if block_type > LAST_TYPE || !Check::ZeroSum.holds(&heard) {
            return None;
        }
        let length = usize::from(length.wrapping_sub(1)) + 1 + Check::ZeroSum.trailer_length();
        let data: Vec<Heard> = bytes.take(length).collect();
        Some(Self {
            name: name_from(&header[..NAME_LENGTH], b' '),
            number: u16::from_le_bytes([number_low, number_high]),
            address: u16::from_le_bytes([address_low, address_high]),
            block_type,
            mode,
            span: start.into()..data.last().or(heard.last())?.time.into(),
            block: Block::new(data, length, Check::ZeroSum),
        })
    }

    /// The bytes that the search for the next block can pass over.
    fn sure_length(&self) -> usize {
        HEADER_LENGTH + self.block.good_copy().map_or(0, <[Heard]>::len)
    }
}

/// Every block in a run of bytes, with the bytes that each covers.
pub(super) fn find_in_bytes(heard: &[Heard]) -> Vec<(Packet, Range<usize>)> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some([sync, start, rest @ ..]) = heard.get(at..) {
        at += 1;
        if (sync.value, start.value) != (SYNC, START) {
            continue;
        }
        let first = at
            - heard[..at]
                .iter()
                .rev()
                .take_while(|byte| byte.value == SYNC)
                .count();
        if let Some(packet) = Packet::read(rest.iter().copied(), PolyMode::Byte, heard[first].time)
        {
            let covered = first..at + 1 + HEADER_LENGTH + packet.block.copies[0].len();
            at += 1 + packet.sure_length();
            found.push((packet, covered));
        }
    }
    found
}

/// Every block in a run of Polyphase bits, at any bit and in either polarity.
pub(super) fn find_in_bits(bits: &Bits) -> Vec<Packet> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(first) = bits.value(at) {
        let flip = first.reverse_bits() ^ SYNC;
        let turn = |value: u8| value.reverse_bits() ^ flip;
        let is = |offset: usize, wanted: u8| bits.value(at + 8 * offset).map(turn) == Some(wanted);
        if matches!(flip, 0x00 | 0xFF) && is(1, SYNC) && is(2, START) {
            let bytes = bits.bytes(at + 3 * 8).map(|byte| Heard {
                value: turn(byte.value),
                ..byte
            });
            let start = bits.time(at.saturating_sub(8 * SYNC_BEFORE));
            if let Some(packet) = Packet::read(bytes, PolyMode::Polyphase, start) {
                at += 8 * packet.sure_length();
                found.push(packet);
            }
        }
        at += 1;
    }
    found
}

/// Gathers blocks into files. A file's blocks may come in separate runs of signal.
#[derive(Default)]
pub(super) struct Assembler {
    open: Option<Open>,
    /// The number of the last block heard, of whatever kind.
    last_number: Option<u16>,
}

struct Open {
    file: PolyFile,
    blocks: Vec<Block>,
    span: Range<f64>,
    next_number: u16,
    /// Where the last block went, and where the next should.
    addresses: Option<(u16, u16)>,
}

impl Assembler {
    pub(super) fn add(&mut self, packet: Packet, done: &mut Vec<Take>) {
        let is_new = |open: &mut Open| {
            let is_behind = packet.number == 0 || packet.number < open.next_number;
            let is_end = matches!(packet.block_type, END | END_AND_RUN);
            open.file.name != packet.name || is_behind && !is_end && !open.is_next_address(&packet)
        };
        done.extend(self.open.take_if(is_new).map(|open| open.close(true)));
        // Machine code that goes on at another address is a file of its own.
        let is_elsewhere = |open: &mut Open| {
            let is_in_turn = packet.number == open.next_number;
            packet.block_type == BINARY && is_in_turn && !open.is_next_address(&packet)
        };
        let previous = self
            .open
            .take_if(is_elsewhere)
            .map(|open| open.close(false));
        // Numbering may run on from a comment or another file; if it does not, blocks were lost.
        let last_number = self.last_number.replace(packet.number);
        let runs_on = last_number == Some(packet.number.wrapping_sub(1));
        let first_number = if runs_on && packet.block_type == BINARY {
            packet.number
        } else {
            0
        };
        done.extend(previous);
        if packet.block_type == COMMENT {
            self.open
                .iter_mut()
                .for_each(|open| open.next_number = packet.number.wrapping_add(1));
            return;
        }
        let mut open = self
            .open
            .take()
            .unwrap_or_else(|| Open::new(&packet, first_number));
        open.fill_gap(&packet);
        open.span.end = packet.span.end;
        if matches!(packet.block_type, BINARY | DATA | BASIC) {
            open.push(packet);
            self.open = Some(open);
        } else if !open.blocks.is_empty() {
            open.file.auto_run = packet.block_type == END_AND_RUN;
            if let PolyContent::MachineCode { entry, .. } = &mut open.file.content {
                *entry = packet.address;
            }
            done.push(open.close(false));
        }
    }

    /// Gives up on a file that has had no block for a long time before `now`.
    pub(super) fn expire(&mut self, now: f64) -> Option<Take> {
        self.open
            .take_if(|open| now - open.span.end > PATIENCE_SECONDS)
            .map(|open| open.close(true))
    }
}

impl Open {
    fn new(packet: &Packet, next_number: u16) -> Self {
        let content = match packet.block_type {
            BINARY => PolyContent::MachineCode {
                load: packet.address,
                entry: packet.address,
            },
            DATA => PolyContent::Data,
            _ => PolyContent::Basic,
        };
        let (name, mode) = (packet.name.clone(), packet.mode);
        let file = PolyFile {
            name,
            mode,
            auto_run: false,
            content,
            data: Vec::new(),
        };
        Self {
            file,
            blocks: Vec::new(),
            span: packet.span.clone(),
            next_number,
            addresses: None,
        }
    }

    fn is_next_address(&self, packet: &Packet) -> bool {
        self.addresses
            .is_some_and(|(_, next)| packet.address == next)
    }

    /// The monitor never checks the numbering, so a gap in it counts only if the addresses agree.
    fn fill_gap(&mut self, packet: &Packet) {
        let is_in_place = match packet.block_type {
            BASIC => packet.address == self.addresses.map_or(0, |(_, next)| next),
            BINARY | DATA => self.is_next_address(packet),
            _ => self
                .addresses
                .is_some_and(|(last, _)| packet.address == last),
        };
        if !is_in_place {
            let missing = packet
                .number
                .saturating_sub(self.next_number)
                .min(MOST_MISSING);
            let when = self.span.end.min(packet.span.start);
            let block = Block::missing(BLOCK_LENGTH + 1, Check::ZeroSum, when);
            self.blocks
                .extend(std::iter::repeat_n(block, missing.into()));
        }
    }

    fn push(&mut self, packet: Packet) {
        let length = packet.block.length - Check::ZeroSum.trailer_length();
        self.addresses = Some((packet.address, packet.address.wrapping_add(length as u16)));
        self.next_number = packet.number.wrapping_add(1);
        let mut block = packet.block;
        if let Some(&last) = block.copies[0].last() {
            block.copies[0].resize(block.length, Heard::erased(last.time));
        }
        self.blocks.push(block);
    }

    fn close(self, is_cut_short: bool) -> Take {
        Take {
            kind: Kind::Poly(self.file),
            blocks: self.blocks,
            span: self.span,
            is_cut_short,
        }
    }
}
