//! Divides a stored line into statements. The compiler, the listing and RESUME number them alike.

use super::tokens::code_bytes;
use super::{Cursor, Keyword};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub span: Range<usize>,
    /// It comes straight after THEN or ELSE, so to RESUME it is a part of the IF.
    pub in_clause: bool,
}

/// An IF runs to its THEN, or to the line number after that. ELSE is a statement by itself.
/// Empty statements are left out, but every line has at least one.
pub fn statements(stored: &[u8]) -> Vec<Statement> {
    let mut found = Vec::new();
    let (mut start, mut in_clause) = (0, false);
    let mut cut = |end: usize, next: usize, clause_follows: bool| {
        let text = Cursor::new(&stored[start..end]).rest();
        if !text.is_empty() {
            let first = end - text.len();
            found.push(Statement {
                span: first..first + text.trim_ascii_end().len(),
                in_clause,
            });
        }
        (start, in_clause) = (next, clause_follows);
    };
    for (at, byte) in code_bytes(stored) {
        match (byte, Keyword::from_token(byte)) {
            (b':', _) => cut(at, at + 1, false),
            (b'\'', _) => cut(at, stored.len(), false),
            (_, Some(Keyword::Then)) if !Cursor::new(&stored[at + 1..]).at_digit() => {
                cut(at + 1, at + 1, true)
            }
            (_, Some(Keyword::Else)) => {
                cut(at, at, false);
                cut(at + 1, at + 1, true);
            }
            _ => {}
        }
    }
    cut(stored.len(), stored.len(), false);
    if found.is_empty() {
        found.push(Statement {
            span: 0..0,
            in_clause: false,
        });
    }
    found
}

/// For an error in statement `failed`: the statement that RESUME repeats, and the last one that
/// RESUME NEXT passes over. The original knows only where the IF began, and looks for a colon.
pub fn resume_points(stored: &[u8], failed: usize) -> (usize, usize) {
    let all = statements(stored);
    let is = |index: usize, keyword| {
        all.get(index)
            .is_some_and(|found| Cursor::new(&stored[found.span.clone()]).at(keyword))
    };
    let in_clause = |index: usize| all.get(index).is_some_and(|found| found.in_clause);
    let mut first = failed;
    while first > 0 && in_clause(first) {
        first -= 1;
        let mut unmatched = usize::from(is(first, Keyword::Else));
        while unmatched > 0 && first > 0 {
            first -= 1;
            unmatched = unmatched + usize::from(is(first, Keyword::Else))
                - usize::from(is(first, Keyword::If));
        }
    }
    (
        first,
        (first..)
            .find(|&index| !in_clause(index + 1))
            .unwrap_or(first),
    )
}
