//! One playing of a file: its blocks as they were heard, before anything is mended.

use std::ops::Range;

use crate::record::{Cause, PolyFile};
use crate::signal::{Heard, values};

#[derive(Clone, Debug)]
pub(crate) struct Take {
    pub kind: Kind,
    pub blocks: Vec<Block>,
    /// Seconds from the start of the tape.
    pub span: Range<f64>,
    /// The signal stopped before the file did, so blocks may be missing from the end.
    pub is_cut_short: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    /// Two blocks: the header, then the data.
    Cortex,
    CortexText,
    MostekText,
    Tm990,
    /// What the blocks' headers say; the data is left empty.
    Poly(PolyFile),
    Ti,
}

/// Bytes that one checksum covers, with that checksum at their end.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    /// The TI records each block twice; the others once.
    pub copies: Vec<Vec<Heard>>,
    /// How many bytes a whole copy has.
    pub length: usize,
    pub check: Check,
    /// What the audio suggests, should the block turn out to be bad.
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Check {
    /// A word: the sum of the words before it.
    WordSum,
    /// An end mark, then a word: the sum of the bytes before the mark.
    MarkedSum,
    /// A byte: this seed plus the bytes before it.
    Sum(u8),
    /// A byte that brings the sum to zero.
    ZeroSum,
    /// No checksum: every byte must have been heard.
    Unbroken,
}

pub(super) fn byte_sum(bytes: &[u8]) -> u16 {
    bytes
        .iter()
        .fold(0, |sum, &byte| sum.wrapping_add(byte.into()))
}

impl Check {
    const END_MARK: u8 = 0x03;

    /// The bytes that follow `data` on tape.
    pub(super) fn trailer(self, data: &[u8]) -> Vec<u8> {
        let [high, low] = byte_sum(data).to_be_bytes();
        match self {
            Self::WordSum => {
                let words = data
                    .as_chunks()
                    .0
                    .iter()
                    .map(|word| u16::from_be_bytes(*word));
                words.fold(0, u16::wrapping_add).to_be_bytes().to_vec()
            }
            Self::MarkedSum => vec![Self::END_MARK, high, low],
            Self::Sum(seed) => vec![low.wrapping_add(seed)],
            Self::ZeroSum => vec![low.wrapping_neg()],
            Self::Unbroken => Vec::new(),
        }
    }

    pub(super) fn trailer_length(self) -> usize {
        self.trailer(&[]).len()
    }

    /// `data` with its trailer.
    pub(super) fn seal(self, data: &[u8]) -> Vec<u8> {
        [data, &self.trailer(data)].concat()
    }

    pub(super) fn holds(self, bytes: &[Heard]) -> bool {
        // Silence reads as zeros, and zeros sum to zero.
        let tolerated = if self == Self::Unbroken {
            0
        } else {
            bytes.len() / 4
        };
        let Some(length) = bytes.len().checked_sub(self.trailer_length()) else {
            return false;
        };
        let bytes_values = values(bytes);
        let (data, trailer) = bytes_values.split_at(length);
        erasures(bytes) <= tolerated && self.trailer(data) == trailer
    }
}

pub(super) fn erasures(bytes: &[Heard]) -> usize {
    bytes.iter().filter(|byte| byte.is_erased()).count()
}

impl Block {
    pub(super) fn new(copy: Vec<Heard>, length: usize, check: Check) -> Self {
        Self {
            copies: vec![copy],
            length,
            check,
            cause: Cause::Unknown,
        }
    }

    /// Stands for a block that the numbering or the timing says was there.
    pub(super) fn missing(length: usize, check: Check, time: f64) -> Self {
        Self::new(vec![Heard::erased(time as f32)], length, check)
    }

    pub(super) fn accepts(&self, copy: &[Heard]) -> bool {
        copy.len() == self.length && self.check.holds(copy)
    }

    /// The clearest copy whose checksum holds.
    pub(super) fn good_copy(&self) -> Option<&[Heard]> {
        let good = self.copies.iter().filter(|copy| self.accepts(copy));
        let doubts = |copy: &&Vec<Heard>| copy.iter().filter(|byte| byte.is_doubtful()).count();
        good.min_by_key(doubts).map(Vec::as_slice)
    }

    /// When the block first went wrong, as far as can be told.
    pub(crate) fn fault_time(&self) -> Option<f64> {
        let copy = self.copies.first()?;
        let erased = copy.iter().find(|byte| byte.is_erased());
        let last = || copy.last().filter(|_| copy.len() < self.length);
        let weakest = || {
            copy.iter()
                .min_by_key(|byte| byte.trust)
                .filter(|byte| byte.is_doubtful())
        };
        erased
            .or_else(last)
            .or_else(weakest)
            .or(copy.first())
            .map(|byte| byte.time.into())
    }
}
