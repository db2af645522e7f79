//! Cells to bits. In Polyphase they are the same thing.

use crate::signal::Bits;

/// A TI bit lies between two cells' edges. A 1 has another edge half way, so those two agree.
pub(crate) fn ti_bits(cells: &Bits) -> Bits {
    let mut bits = Bits::default();
    for (at, pair) in cells.soft().windows(2).enumerate() {
        let size = pair[0].abs().min(pair[1].abs());
        bits.push(
            if (pair[0] > 0) == (pair[1] > 0) {
                size
            } else {
                -size
            },
            cells.time(at),
        );
    }
    bits
}

/// The directions of the cells in each of the TM990's bits, in one polarity.
const TM990_ONE: &[i64] = &[1, 1];
const TM990_ZERO: &[i64] = &[1, -1, 1, -1];

/// The TM990's bits differ in length, so this finds the series that best matches all the cells.
pub(crate) fn tm990_bits(cells: &Bits) -> Bits {
    let (upright, inverted) = (tm990_path(cells.soft(), 1), tm990_path(cells.soft(), -1));
    let (polarity, (_, lengths)) = if upright.0 >= inverted.0 {
        (1, upright)
    } else {
        (-1, inverted)
    };
    let (mut bits, mut at) = (Bits::default(), 0);
    while let Some(&length) = lengths.get(at) {
        let length = usize::from(length);
        let shape = [(TM990_ONE, 1), (TM990_ZERO, -1)]
            .into_iter()
            .find(|(shape, _)| shape.len() == length);
        if let Some((shape, sign)) = shape {
            let size = polarity * agreement(&cells.soft()[at..], shape) / length as i64;
            bits.push((sign * size.max(1)) as i8, cells.time(at));
        }
        at += length;
    }
    bits
}

fn agreement(cells: &[i8], shape: &[i64]) -> i64 {
    cells
        .iter()
        .zip(shape)
        .map(|(&cell, direction)| i64::from(cell) * direction)
        .sum()
}

/// The best total agreement, and for each cell the length of the bit that best begins there; a
/// length of one skips the cell.
fn tm990_path(cells: &[i8], polarity: i64) -> (i64, Vec<u8>) {
    let mut lengths = vec![1; cells.len()];
    // The best totals from each of the next four cells on.
    let mut ahead = [0; 4];
    for at in (0..cells.len()).rev() {
        let mut best = ahead[0] - i64::from(Bits::FULL);
        for shape in [TM990_ONE, TM990_ZERO] {
            let total = ahead[shape.len() - 1] + polarity * agreement(&cells[at..], shape);
            if total > best && at + shape.len() <= cells.len() {
                (best, lengths[at]) = (total, shape.len() as u8);
            }
        }
        ahead = [best, ahead[0], ahead[1], ahead[2]];
    }
    (ahead[0], lengths)
}
