//! The TM990's audio cassettes: one block for each line of the listing, then an end block.

use std::ops::Range;

use super::take::{Block, Check, Kind, Take};
use crate::error::{Error, Result};
use crate::record::Record;
use crate::signal::{Bits, Heard, Piece, Signal};

pub(super) const LEADER: u8 = 0x55;
pub(super) const SYNC: u8 = 0x96;
pub(super) const LEADER_BYTES: usize = 190;
const LINE: u8 = 0x17;
const END: u8 = 0x04;
const LINE_END: &[u8] = b"\r\n\0";
const CHECK: Check = Check::Sum(LINE);
const LONGEST_LINE: usize = 1024;
/// This many leader bytes in a row cannot be a line of BASIC that lost its end.
const NEXT_LEADER: usize = 24;
const GAP_SECONDS: f64 = 0.05;
/// A bit of the leader lasts three cycles of 2400 Hz on average.
const LEADER_SECONDS: f64 = LEADER_BYTES as f64 * 8.0 * 3.0 / 2400.0;
/// A program whose next block has not come after this long is over.
const PATIENCE_SECONDS: f64 = 20.0;

fn blocks(lines: &[Vec<u8>]) -> Result<Vec<Vec<u8>>> {
    if lines
        .iter()
        .any(|line| line.len() > LONGEST_LINE || line.contains(&0))
    {
        return Err(Error::Unrecordable(
            "a TM990 line holds 1,024 characters at most, and no NUL",
        ));
    }
    let block = |kind: u8, body: &[u8]| [&[LEADER; LEADER_BYTES][..], &[SYNC, kind], body].concat();
    let lines = lines
        .iter()
        .map(|line| block(LINE, &CHECK.seal(&[line, LINE_END].concat())));
    Ok(lines.chain([block(END, &[])]).collect())
}

pub(super) fn image(lines: &[Vec<u8>]) -> Result<Vec<u8>> {
    Ok(blocks(lines)?.concat())
}

pub(super) fn pieces(lines: &[Vec<u8>]) -> Result<Vec<Piece>> {
    let with_gap = |block| {
        [
            Piece::Bytes(Signal::Tm990, block),
            Piece::Silence(GAP_SECONDS),
        ]
    };
    Ok(blocks(lines)?.into_iter().flat_map(with_gap).collect())
}

pub(super) fn build(mut lines: Vec<Vec<u8>>) -> Record {
    for line in &mut lines {
        if line.ends_with(LINE_END) {
            line.truncate(line.len() - LINE_END.len());
        }
    }
    Record::Tm990(lines)
}

/// Where the bytes begin that follow the first leader and sync at or after `from`.
pub(super) fn after_sync(bits: &Bits, from: usize) -> Option<usize> {
    let pattern = [LEADER, LEADER, LEADER, SYNC];
    let is_at = |at: &usize| {
        (0..)
            .zip(pattern)
            .all(|(n, byte)| bits.value(at + 8 * n) == Some(byte))
    };
    (from..bits.len())
        .find(is_at)
        .map(|at| at + 8 * pattern.len())
}

/// A line's block, or `None` for the end block.
pub(super) struct Packet {
    line: Option<Block>,
    /// From the sync byte on.
    span: Range<f64>,
    /// How long the leader takes at this tape's speed.
    leader_seconds: f64,
}

pub(super) fn find(bits: &Bits) -> Vec<Packet> {
    const TIMED_BITS: usize = 32;
    let (mut found, mut from) = (Vec::new(), 0);
    while let Some(at) = after_sync(bits, from) {
        let line = match bits.value(at) {
            Some(LINE) => Some(read_line(bits, at + 8)),
            Some(END) => None,
            _ => {
                from = at;
                continue;
            }
        };
        let length = line.as_ref().map_or(0, |line| line.copies[0].len());
        let span = bits.time(at).into()..bits.time(at + 8 * (length + 1)).into();
        let timed = f64::from(bits.time(at) - bits.time(at - TIMED_BITS)) / TIMED_BITS as f64;
        let leader_seconds = (timed * (8 * LEADER_BYTES) as f64).max(LEADER_SECONDS * 0.75);
        found.push(Packet {
            line,
            span,
            leader_seconds,
        });
        from = at;
    }
    found
}

/// Up to the NUL and its checksum or, if that end was lost, up to the next leader.
fn read_line(bits: &Bits, at: usize) -> Block {
    let mut line: Vec<Heard> = Vec::new();
    for byte in bits.bytes(at).take(LONGEST_LINE + LINE_END.len() + 1) {
        let is_checksum = line
            .last()
            .is_some_and(|last| last.value == 0 && !last.is_erased());
        line.push(byte);
        if is_checksum {
            let length = line.len();
            let has_end = crate::signal::values(&line[..length - 1]).ends_with(LINE_END);
            return Block::new(line, length + usize::from(!has_end), CHECK);
        }
        let is_leader =
            |byte: &Heard| byte.value == !LEADER || byte.value == LEADER && byte.is_doubtful();
        if line
            .last_chunk::<NEXT_LEADER>()
            .is_some_and(|last| last.iter().all(is_leader))
        {
            line.truncate(line.len() - NEXT_LEADER);
            break;
        }
    }
    if line.is_empty() {
        line.push(Heard::erased(bits.time(at)));
    }
    let length = line.len() + CHECK.trailer_length();
    Block::new(line, length, CHECK)
}

/// Gathers lines into programs. Each line may come in a run of signal of its own.
#[derive(Default)]
pub(super) struct Assembler(Option<Take>);

impl Assembler {
    pub(super) fn add(&mut self, packet: Packet, done: &mut Vec<Take>) {
        done.extend(self.expire(packet.span.start));
        let start = (packet.span.start - packet.leader_seconds).max(0.0);
        let fresh = || Take {
            kind: Kind::Tm990,
            blocks: Vec::new(),
            span: start..start,
            is_cut_short: true,
        };
        let mut take = self.0.take().unwrap_or_else(fresh);
        // Lines have no numbers on tape, but each one that was lost leaves a leader's worth of time.
        let lost = ((start - take.span.end) / packet.leader_seconds).floor() as usize;
        let missing = Block::missing(CHECK.trailer_length(), CHECK, take.span.end);
        take.blocks.extend(std::iter::repeat_n(missing, lost));
        take.span.end = packet.span.end;
        match packet.line {
            Some(line) => {
                take.blocks.push(line);
                self.0 = Some(take);
            }
            None => done.push(Take {
                is_cut_short: false,
                ..take
            }),
        }
    }

    /// Gives up on a program that has had no block for a long time before `now`.
    pub(super) fn expire(&mut self, now: f64) -> Option<Take> {
        self.0
            .take_if(|take| now - take.span.end > PATIENCE_SECONDS)
    }
}
