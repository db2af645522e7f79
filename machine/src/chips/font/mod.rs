//! Ferric's own 6x8 character set, and the way back from a pattern to its character.
//!
//! `glyphs.txt` holds the drawings in bands: a line with the first code and the Unicode characters, then
//! eight rows of dots. Lower case is drawn as small capitals, and control codes as inverse capitals.

use std::collections::BTreeMap;
use std::sync::LazyLock;

/// Eight rows, top first, with the six dots of each in the high bits.
pub(crate) type Pattern = [u8; 8];

/// The bits of a row that hold dots.
pub(crate) const DOTS: u8 = 0xFC;

const FIRST_PRINTABLE: u8 = b' ';

struct Font {
    patterns: [Pattern; 256],
    characters: BTreeMap<Pattern, char>,
}

static FONT: LazyLock<Font> = LazyLock::new(|| {
    let mut font = Font {
        patterns: [[0; 8]; 256],
        characters: BTreeMap::from([([0; 8], ' ')]),
    };
    let lines: Vec<&str> = include_str!("glyphs.txt").lines().collect();
    for band in lines.chunks(9) {
        let (first, characters) = band[0].split_at(2);
        let first = usize::from_str_radix(first, 16).expect("a band opens with its first code");
        for (column, character) in characters.trim_start().chars().enumerate() {
            let pattern = std::array::from_fn(|row| parse_row(&band[row + 1][column * 7..][..6]));
            font.patterns[first + column] = pattern;
            font.characters.insert(pattern, character);
        }
    }
    for code in 0..FIRST_PRINTABLE {
        font.patterns[usize::from(code)] = inverse(font.patterns[usize::from(code + b'@')]);
    }
    font
});

fn parse_row(dots: &str) -> u8 {
    dots.bytes()
        .fold(0, |row, dot| row << 1 | u8::from(dot == b'#'))
        << 2
}

/// The standard pattern for a character code.
pub(crate) fn pattern(code: u8) -> Pattern {
    FONT.patterns[usize::from(code)]
}

/// The character that `pattern` is the standard drawing of.
pub(crate) fn character(pattern: &Pattern) -> Option<char> {
    FONT.characters.get(pattern).copied()
}

/// `pattern` with ink and paper exchanged.
pub(crate) fn inverse(pattern: Pattern) -> Pattern {
    pattern.map(|row| !row & DOTS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_printable_code_has_a_drawing_of_its_own() {
        for code in b' '..=b'~' {
            assert_eq!(character(&pattern(code)), Some(char::from(code)));
        }
        assert_eq!(character(&pattern(0x88)), Some('©'));
        assert_eq!(FONT.characters.len(), 0xA9 - 0x20);
    }
}
