//! The chip as the Video panel sees it.

use super::{HEIGHT, Mode, Tms9918, status};
use crate::view::{Flag, Register, Sprite, Video};

const REGISTER_NAMES: [&str; 9] = ["R0", "R1", "R2", "R3", "R4", "R5", "R6", "R7", "ST"];
/// A sprite whose position is above this is sliding in from the top.
const LOWEST_POSITION: u8 = HEIGHT as u8 + 32;

impl Mode {
    pub fn name(self) -> &'static str {
        match self {
            Self::Graphics1 => "GRAPHICS I",
            Self::Graphics2 => "GRAPH",
            Self::Multicolour => "MULTICOLOUR",
            Self::Text => "TEXT",
        }
    }
}

impl Tms9918 {
    /// The sprite flags are those of the picture as it is now, whether or not a program has read them.
    pub fn view(&self) -> Video {
        let scan = self.scan_sprites();
        let values = self.registers.into_iter().chain([self.status]);
        let flags = [
            ("frame", self.status & status::FRAME != 0),
            ("coincidence", scan.coincidence),
            ("fifth sprite", scan.fifth.is_some()),
            ("16x16", self.sprite_size() == 16),
            ("magnified", self.sprites_magnified()),
        ];
        let has_sprites = self.mode() != Mode::Text;
        let sprites = self.sprites().filter(|_| has_sprites).map(|sprite| Sprite {
            number: sprite.number,
            x: sprite.left() as i16,
            y: if sprite.y > LOWEST_POSITION {
                sprite.y.cast_signed().into()
            } else {
                sprite.y.into()
            },
            shape: sprite.shape,
            colour: sprite.colour,
            rows: (0..self.sprite_size())
                .map(|row| self.sprite_row(sprite.shape, row))
                .collect(),
        });
        let shapes = (0..=u8::MAX).map(|number| (number, self.shape(number)));
        Video {
            mode: self.mode().name(),
            registers: REGISTER_NAMES
                .into_iter()
                .zip(values)
                .map(|(name, value)| Register {
                    name,
                    value: value.into(),
                    digits: 2,
                })
                .collect(),
            flags: flags.map(|(name, set)| Flag { name, set }).into(),
            fifth_sprite: scan.fifth,
            sprites: sprites.collect(),
            shapes: shapes
                .filter(|(_, rows)| has_sprites && *rows != [0; 8])
                .collect(),
        }
    }
}
