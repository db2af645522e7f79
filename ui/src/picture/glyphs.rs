//! The sets of block characters that pictures are drawn with.

use std::fmt;
use std::str::FromStr;

/// A set of block characters, named for how it divides one terminal cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Glyphs {
    /// 1 by 2.
    Half,
    /// 2 by 2, which nearly every font has.
    Quadrant,
    /// 2 by 3, from Unicode 13.
    Sextant,
    /// 2 by 4, from Unicode 16.
    Octant,
    /// 2 by 4 dots.
    Braille,
}

const QUADRANTS: [char; 16] = [
    ' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█',
];
const FIRST_SEXTANT: u32 = 0x1FB00;
const FIRST_OCTANT: u32 = 0x1CD00;
const FIRST_BRAILLE: u32 = 0x2800;

/// The octant patterns that Unicode had already, and so left out of the octant block.
#[rustfmt::skip]
const OLDER_OCTANTS: [(u8, char); 26] = [
    (0x00, ' '), (0x01, '\u{1CEA8}'), (0x02, '\u{1CEAB}'), (0x03, '\u{1FB82}'), (0x05, '▘'),
    (0x0A, '▝'), (0x0F, '▀'), (0x14, '\u{1FBE6}'), (0x28, '\u{1FBE7}'), (0x3F, '\u{1FB85}'),
    (0x40, '\u{1CEA3}'), (0x50, '▖'), (0x55, '▌'), (0x5A, '▞'), (0x5F, '▛'), (0x80, '\u{1CEA0}'),
    (0xA0, '▗'), (0xA5, '▚'), (0xAA, '▐'), (0xAF, '▜'), (0xC0, '▂'), (0xF0, '▄'), (0xF5, '▙'),
    (0xFA, '▟'), (0xFC, '▆'), (0xFF, '█'),
];

impl Glyphs {
    pub(crate) const ALL: [Self; 5] = [
        Self::Half,
        Self::Quadrant,
        Self::Sextant,
        Self::Octant,
        Self::Braille,
    ];

    /// The finest set that the terminal is known to draw whatever its font, else quadrants.
    /// `variable` looks up the environment.
    pub(crate) fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let term = variable("TERM").unwrap_or_default();
        let program = variable("TERM_PROGRAM").unwrap_or_default();
        let vte = variable("VTE_VERSION").and_then(|version| version.parse().ok());
        let vte: u32 = vte.unwrap_or(0);
        if term == "linux" {
            Self::Half
        } else if term.starts_with("tmux") || term.starts_with("screen") {
            // The other variables may be left over from a terminal that is no longer attached.
            Self::Quadrant
        } else if program == "ghostty" || term == "xterm-ghostty" || vte >= 7800 {
            Self::Octant
        } else if term == "xterm-kitty"
            || term.starts_with("foot")
            || program == "WezTerm"
            || vte >= 6000
        {
            Self::Sextant
        } else {
            Self::Quadrant
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Half => "half",
            Self::Quadrant => "quadrant",
            Self::Sextant => "sextant",
            Self::Octant => "octant",
            Self::Braille => "braille",
        }
    }

    /// How many dots a cell has, across and down.
    pub(crate) fn dots(self) -> (usize, usize) {
        match self {
            Self::Half => (1, 2),
            Self::Quadrant => (2, 2),
            Self::Sextant => (2, 3),
            Self::Octant | Self::Braille => (2, 4),
        }
    }

    /// The character that inks the dots in `mask`, whose bits are in reading order.
    pub(crate) fn glyph(self, mask: u8) -> char {
        match self {
            Self::Half => [' ', '▀', '▄', '█'][usize::from(mask & 3)],
            Self::Quadrant => QUADRANTS[usize::from(mask & 15)],
            Self::Sextant => sextant(mask & 63),
            Self::Octant => octant(mask),
            Self::Braille => braille(mask),
        }
    }

    /// The closest character to two by three blocks. No block is dropped.
    pub(crate) fn blocks(self, mask: u8) -> char {
        match self {
            // A terminal that has octants has sextants too.
            Self::Sextant | Self::Octant => sextant(mask & 63),
            Self::Braille => braille(mask & 63),
            Self::Half | Self::Quadrant => {
                Self::Quadrant.glyph((mask | mask >> 2) & 0b0011 | mask >> 2 & 0b1100)
            }
        }
    }
}

fn sextant(mask: u8) -> char {
    const LEFT: u8 = 0b01_01_01;
    const RIGHT: u8 = 0b10_10_10;
    match mask {
        0 => ' ',
        LEFT => '▌',
        RIGHT => '▐',
        63 => '█',
        _ => nth(
            FIRST_SEXTANT,
            mask - 1 - u8::from(mask > LEFT) - u8::from(mask > RIGHT),
        ),
    }
}

fn octant(mask: u8) -> char {
    match OLDER_OCTANTS.binary_search_by_key(&mask, |&(older, _)| older) {
        Ok(found) => OLDER_OCTANTS[found].1,
        Err(skipped) => nth(FIRST_OCTANT, mask - skipped as u8),
    }
}

fn braille(mask: u8) -> char {
    const DOT_BITS: [u8; 8] = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
    let set = (0..8).filter(|dot| mask >> dot & 1 == 1);
    match set.map(|dot| DOT_BITS[dot]).sum() {
        0 => ' ',
        pattern => nth(FIRST_BRAILLE, pattern),
    }
}

fn nth(first: u32, offset: u8) -> char {
    char::from_u32(first + u32::from(offset)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

impl fmt::Display for Glyphs {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Glyphs {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let named = |set: &Self| set.name().eq_ignore_ascii_case(name);
        Self::ALL.into_iter().find(named).ok_or_else(|| {
            format!(
                "no glyph set is called \"{name}\": try half, quadrant, sextant, octant or braille"
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn every_pattern_has_a_character_of_its_own() {
        for set in Glyphs::ALL {
            let (across, down) = set.dots();
            let patterns = 1usize << (across * down);
            let glyphs: BTreeSet<_> = (0..patterns).map(|mask| set.glyph(mask as u8)).collect();
            assert_eq!(glyphs.len(), patterns, "{set}");
        }
    }

    #[test]
    fn the_blocks_begin_and_end_where_unicode_has_them() {
        assert_eq!(sextant(0b000001), '\u{1FB00}');
        assert_eq!(sextant(0b111110), '\u{1FB3B}');
        assert_eq!(octant(0b0000_0100), '\u{1CD00}');
        assert_eq!(octant(0b1111_1110), '\u{1CDE5}');
        assert_eq!(braille(0b0101_0101), '⡇');
    }

    #[test]
    fn an_unknown_or_multiplexed_terminal_gets_quadrants() {
        let with = |term: &'static str| {
            Glyphs::detect(move |name| match name {
                "TERM" => Some(term.to_owned()),
                "VTE_VERSION" => Some("7800".to_owned()),
                _ => None,
            })
        };
        assert_eq!(Glyphs::detect(|_| None), Glyphs::Quadrant);
        assert_eq!(with("tmux-256color"), Glyphs::Quadrant);
        assert_eq!(with("xterm-256color"), Glyphs::Octant);
    }
}
