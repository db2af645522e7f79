//! Places a picture's real characters, where the terminal has several columns to each of them.
//!
//! Words are closed up so that they can be read. Anything else, such as a wall of `#` in a game,
//! stays where it is in the picture.

use std::ops::Range;

/// A character and the terminal column that it goes in, counted from the picture's left edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Placed {
    /// Which of the row's characters.
    pub index: usize,
    pub column: usize,
}

/// Spreads one row over `columns`. `None` is a cell that is drawn from its pixels.
pub(crate) fn place(row: &[Option<char>], columns: usize) -> Vec<Placed> {
    let edge = |index: usize| index * columns / row.len();
    let middle = |index: usize| (edge(index) + edge(index + 1).saturating_sub(1)) / 2;
    let mut placed = Vec::new();
    for run in runs(row) {
        if !is_wording(&row[run.clone()]) {
            placed.extend(run.map(|index| Placed {
                index,
                column: middle(index),
            }));
            continue;
        }
        let slack = (edge(run.end) - edge(run.start)).saturating_sub(run.len());
        let (before, after) = (run.start, row.len() - run.end);
        let centred = before > 1 && before.abs_diff(after) <= 1;
        let first = edge(run.start) + if centred { slack / 2 } else { 0 };
        placed.extend(
            run.zip(first..)
                .map(|(index, column)| Placed { index, column }),
        );
    }
    placed
}

/// The stretches of characters with no more than single blanks inside them.
fn runs(row: &[Option<char>]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for index in (0..row.len()).filter(|&index| is_inked(&row[index])) {
        match runs.last_mut() {
            Some(run) if index <= run.end + 1 && row[index - 1].is_some() => run.end = index + 1,
            _ => runs.push(index..index + 1),
        }
    }
    runs
}

fn is_inked(cell: &Option<char>) -> bool {
    cell.is_some_and(|letter| letter != ' ')
}

fn is_wording(run: &[Option<char>]) -> bool {
    let is_number = run
        .iter()
        .filter(|cell| is_inked(cell))
        .flatten()
        .all(char::is_ascii_digit);
    let mut neighbours = run.windows(2).filter(|pair| pair.iter().all(is_inked));
    neighbours.any(|pair| {
        is_number
            || pair[0] != pair[1] && run.iter().flatten().any(|letter| letter.is_alphanumeric())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str, columns: usize) -> String {
        let row: Vec<_> = text.chars().map(Some).collect();
        let mut line = vec![' '; columns];
        for Placed { index, column } in place(&row, columns) {
            line[column] = row[index].unwrap_or(' ');
        }
        line.into_iter().collect()
    }

    #[test]
    fn words_close_up_from_where_they_start() {
        assert_eq!(shown("HI 12   00  ", 24), "HI 12           00      ");
    }

    #[test]
    fn a_centred_title_stays_centred() {
        assert_eq!(shown("  GAME  ", 16), "      GAME      ");
    }

    #[test]
    fn scenery_keeps_its_place() {
        assert_eq!(shown("### O X", 21), " #  #  #     O     X ");
    }
}
