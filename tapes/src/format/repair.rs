//! Turns takes into records, mending a bad block from its copies and from other takes.

use std::ops::Range;

use super::take::{Block, Check, Kind, Take};
use super::{cortex, ti, tm990};
use crate::record::{Cause, Condition, Damage, Found, PolyFile, Record};
use crate::signal::{Heard, values};

/// A damaged take is compared with this many on either side of it.
const REACH: usize = 200;
const MOST_HELPERS: usize = 6;
/// Takes of one file disagree in no more than two of their trusted bytes and one in this many.
const BYTES_PER_DISAGREEMENT: usize = 50;

/// A block's best reading.
struct Reading {
    /// Without the checksum.
    data: Vec<Heard>,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Good,
    Repaired,
    Bad,
}

/// Every take as a record, each helped by the others.
pub(crate) fn resolve_all(takes: &[Take]) -> Vec<Found> {
    let resolve_one = |(index, take): (usize, &Take)| {
        let alone = resolve(take, &[]);
        if alone.condition.is_loadable() {
            return alone;
        }
        let nearby =
            (1..=REACH).flat_map(|distance| [index + distance, index.wrapping_sub(distance)]);
        let others = nearby
            .filter_map(|at| takes.get(at))
            .filter(|other| is_same_file(take, other));
        resolve(take, &others.take(MOST_HELPERS).collect::<Vec<_>>())
    };
    takes.iter().enumerate().map(resolve_one).collect()
}

pub(crate) fn resolve(take: &Take, helpers: &[&Take]) -> Found {
    let whole = helpers
        .iter()
        .find(|other| take.is_cut_short && !other.is_cut_short);
    let tail = whole
        .and_then(|other| other.blocks.get(take.blocks.len()..))
        .unwrap_or_default();
    let blocks: Vec<&Block> = take.blocks.iter().chain(tail).collect();
    let read = |(index, block): (usize, &&Block)| {
        let others: Vec<_> = helpers
            .iter()
            .filter_map(|other| other.blocks.get(index))
            .collect();
        read_block(block, &others)
    };
    let readings: Vec<Reading> = blocks.iter().enumerate().map(read).collect();
    let worst = readings
        .iter()
        .map(|reading| reading.state)
        .max()
        .unwrap_or(State::Good);
    let kind = whole.map_or(&take.kind, |other| &other.kind);
    let condition = match worst {
        _ if worst == State::Bad || (take.is_cut_short && whole.is_none()) => {
            Condition::Damaged(damage(take, &blocks, &readings))
        }
        _ if worst == State::Repaired || take.is_cut_short => Condition::Repaired,
        _ if take.kind == Kind::MostekText => Condition::Unchecked,
        _ => Condition::Good,
    };
    let record = build(
        kind,
        readings
            .iter()
            .map(|reading| values(&reading.data))
            .collect(),
    );
    Found {
        record,
        condition,
        position: take.span.start,
        duration: take.span.end - take.span.start,
    }
}

fn build(kind: &Kind, blocks: Vec<Vec<u8>>) -> Record {
    match kind {
        Kind::Cortex => cortex::build(&blocks),
        Kind::CortexText => Record::CortexText(blocks.concat()),
        Kind::MostekText => Record::MostekText(blocks.concat()),
        Kind::Tm990 => tm990::build(blocks),
        Kind::Poly(file) => Record::Poly(PolyFile {
            data: blocks.concat(),
            ..file.clone()
        }),
        Kind::Ti => ti::build(blocks.concat()),
    }
}

/// Whether two takes can be of one file, and not of two versions of it.
fn is_same_file(take: &Take, other: &Take) -> bool {
    let is_same_kind = match (&take.kind, &other.kind) {
        (Kind::Poly(a), Kind::Poly(b)) => a.name == b.name,
        (a, b) => a == b,
    };
    let is_same_length =
        take.is_cut_short || other.is_cut_short || take.blocks.len() == other.blocks.len();
    if !is_same_kind || !is_same_length {
        return false;
    }
    let (mut compared, mut differing) = (0, 0);
    for (a, b) in take.blocks.iter().zip(&other.blocks) {
        if let (Some(a), Some(b)) = (a.good_copy(), b.good_copy())
            && values(a) != values(b)
        {
            return false;
        }
        let pairs = a
            .copies
            .iter()
            .zip(&b.copies)
            .flat_map(|(a, b)| a.iter().zip(b));
        for (a, b) in pairs.filter(|(a, b)| !a.is_doubtful() && !b.is_doubtful()) {
            compared += 1;
            differing += usize::from(a.value != b.value);
        }
    }
    // With no checksum, only exact agreement shows that it is the same text.
    let is_checked = take
        .blocks
        .iter()
        .all(|block| block.check != Check::Unbroken);
    let allowed = if is_checked {
        2 + compared / BYTES_PER_DISAGREEMENT
    } else {
        0
    };
    compared > 4 * differing && differing <= allowed
}

fn read_block(block: &Block, others: &[&Block]) -> Reading {
    let reading = |bytes: &[Heard], length: usize, state| {
        let data = bytes
            .iter()
            .take(length.saturating_sub(block.check.trailer_length()));
        Reading {
            data: data.copied().collect(),
            state,
        }
    };
    if let Some(copy) = block.good_copy() {
        let is_first = block
            .copies
            .first()
            .is_some_and(|first| values(first) == values(copy));
        return reading(
            copy,
            copy.len(),
            if is_first {
                State::Good
            } else {
                State::Repaired
            },
        );
    }
    let all = || std::iter::once(block).chain(others.iter().copied());
    let own = vote(block.copies.iter(), block.length);
    let candidates = all().filter_map(|model| {
        let voted = vote(all().flat_map(|block| &block.copies), model.length);
        model
            .good_copy()
            .map(<[Heard]>::to_vec)
            .or(model.accepts(&voted).then_some(voted))
    });
    let mut candidates = block
        .accepts(&own)
        .then(|| own.clone())
        .into_iter()
        .chain(candidates);
    if let Some(mended) = candidates.find(|mended| keeps_checksum(block, &own, mended)) {
        return reading(&mended, mended.len(), State::Repaired);
    }
    let mut guess = own;
    if guess.iter().all(Heard::is_erased) {
        // A missing block keeps its place, so that offsets after it stay true.
        guess.resize(block.length, Heard::erased(0.0));
    }
    reading(&guess, block.length, State::Bad)
}

/// A checksum that was heard clearly says which version of a file this take is.
fn keeps_checksum(block: &Block, own: &[Heard], mended: &[Heard]) -> bool {
    let trailer = own
        .iter()
        .enumerate()
        .skip(block.length.saturating_sub(block.check.trailer_length()));
    let mut clear = trailer.filter(|(_, byte)| !byte.is_doubtful());
    own.len() != mended.len() || clear.all(|(at, byte)| mended[at].value == byte.value)
}

/// At each place, the value with the most trust behind it.
fn vote<'a>(copies: impl Iterator<Item = &'a Vec<Heard>> + Clone, length: usize) -> Vec<Heard> {
    let elect = |at: usize| {
        let voters = copies.clone().filter_map(move |copy| copy.get(at));
        let backing = |value: u8| -> i32 {
            let side = |byte: &Heard| if byte.value == value { 1 } else { -1 };
            voters
                .clone()
                .map(|byte| side(byte) * i32::from(byte.trust))
                .sum()
        };
        let winner = voters
            .clone()
            .min_by_key(|byte| (-backing(byte.value), byte.is_erased()))?;
        let lead = backing(winner.value).clamp(1, Heard::CERTAIN.into()) as u8;
        Some(Heard {
            trust: if winner.is_erased() { 0 } else { lead },
            ..*winner
        })
    };
    (0..length).map_while(elect).collect()
}

fn damage(take: &Take, blocks: &[&Block], readings: &[Reading]) -> Damage {
    let first_bad = readings
        .iter()
        .position(|reading| reading.state == State::Bad);
    let (at, cause) = match first_bad.map(|index| (index, blocks[index])) {
        Some((index, block)) if !take.is_cut_short || index + 1 < blocks.len() => {
            (block.fault_time().unwrap_or(take.span.start), block.cause)
        }
        _ => (take.span.end, Cause::CutShort),
    };
    let has_header = take.kind == Kind::Cortex;
    let payload = &readings[usize::from(has_header).min(readings.len())..];
    let flags: Vec<bool> = if take.kind == Kind::Tm990 {
        payload
            .iter()
            .map(|line| line.state == State::Bad)
            .collect()
    } else {
        let is_last = |index: usize| take.is_cut_short && index + 1 == payload.len();
        payload
            .iter()
            .enumerate()
            .flat_map(|(index, block)| suspects(block, is_last(index)))
            .collect()
    };
    Damage {
        at,
        cause,
        in_header: has_header && first_bad == Some(0),
        doubtful: runs(&flags),
    }
}

/// In a bad block the bytes that were hard to hear are suspect; if there are none, all are.
fn suspects(reading: &Reading, is_cut_short: bool) -> impl Iterator<Item = bool> {
    let is_explained = is_cut_short || reading.data.iter().any(Heard::is_doubtful);
    let is_bad = reading.state == State::Bad;
    reading
        .data
        .iter()
        .map(move |byte| is_bad && (byte.is_doubtful() || !is_explained))
}

fn runs(flags: &[bool]) -> Vec<Range<usize>> {
    let mut end = 0;
    let place = |run: &[bool]| {
        end += run.len();
        run[0].then_some(end - run.len()..end)
    };
    flags.chunk_by(|a, b| a == b).filter_map(place).collect()
}
