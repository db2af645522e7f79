//! The EPROM that PROgram burns and `LOAD address` runs.
//!
//! The layout is our own. Seven big-endian words come before the program's memory image: a mark,
//! the version, the image's three table offsets, its length, and the sum of its bytes.

use crate::systems::power::store::Image;

/// The EPROM's file in the media folder.
pub(super) const FILE: &str = "tm990-eprom.bin";
/// Where the socket is in memory.
pub(super) const SOCKET: u16 = 0x5000;
pub(super) const SIZE: usize = 0x4000;

const MARK: u16 = u16::from_be_bytes(*b"PB");
const VERSION: u16 = 1;
const HEADER_WORDS: usize = 7;
pub(super) const ERASED: u8 = 0xFF;

fn sum(bytes: &[u8]) -> u16 {
    bytes
        .iter()
        .fold(0, |sum, &byte| sum.wrapping_add(byte.into()))
}

/// What an EPROM holding `old` would hold with the program burnt in, or `None` if it would not
/// verify: burning can only clear bits.
pub(super) fn burn(old: &[u8], image: &Image) -> Option<Vec<u8>> {
    let Image {
        bytes,
        lines_offset,
        names_offset,
        addresses_size,
    } = image;
    let header = [
        MARK,
        VERSION,
        *lines_offset,
        *names_offset,
        *addresses_size,
        bytes.len() as u16,
        sum(bytes),
    ];
    let mut new = [header.map(u16::to_be_bytes).as_flattened(), bytes].concat();
    if new.len() > SIZE || new.iter().zip(old).any(|(new, old)| new & old != *new) {
        return None;
    }
    new.extend(old.get(new.len()..).unwrap_or_default());
    new.resize(SIZE, ERASED);
    Some(new)
}

/// The program that `memory` starts with, if it is whole.
pub(super) fn read(memory: &[u8]) -> Option<Image> {
    let (header, rest) = memory.split_at_checked(2 * HEADER_WORDS)?;
    let words: [u16; HEADER_WORDS] =
        std::array::from_fn(|at| u16::from_be_bytes([header[2 * at], header[2 * at + 1]]));
    let [
        MARK,
        VERSION,
        lines_offset,
        names_offset,
        addresses_size,
        length,
        total,
    ] = words
    else {
        return None;
    };
    let bytes = rest
        .get(..length.into())
        .filter(|bytes| sum(bytes) == total)?
        .to_vec();
    Some(Image {
        bytes,
        lines_offset,
        names_offset,
        addresses_size,
    })
}
