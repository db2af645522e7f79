//! Draws pixels as block characters, in the colours that the terminal has.

mod glyphs;
pub(crate) mod lettering;
mod mosaic;

pub use glyphs::Glyphs;
pub(crate) use mosaic::Bitmap;

use crate::colour::{ColourDepth, Rgb, distance, nearest_ansi};
use mosaic::{COLOURS, Mosaic, Tile};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};

/// A machine's palette as the terminal will show it.
pub(crate) struct Inks {
    depth: ColourDepth,
    rgb: [Rgb; COLOURS],
    shown: [Color; COLOURS],
    /// The colour that is left blank on a terminal with no colours.
    ground: Rgb,
}

impl Inks {
    pub fn new(palette: &[Rgb], ground: u8, depth: ColourDepth) -> Self {
        let rgb: [Rgb; COLOURS] =
            std::array::from_fn(|at| palette.get(at).copied().unwrap_or_default());
        Self {
            depth,
            rgb,
            shown: rgb.map(|colour| depth.nearest(colour)),
            ground: rgb[usize::from(ground) % COLOURS],
        }
    }

    /// The style for `ink` on `paper`. Two colours that differ stay different.
    pub fn style(&self, ink: u8, paper: u8) -> Style {
        let (ink, paper) = (usize::from(ink) % COLOURS, usize::from(paper) % COLOURS);
        let merged = self.shown[ink] == self.shown[paper] && self.rgb[ink] != self.rgb[paper];
        let foreground = if merged && self.depth == ColourDepth::Ansi {
            nearest_ansi(self.rgb[ink], self.shown[paper])
        } else {
            self.shown[ink]
        };
        Style::new().fg(foreground).bg(self.shown[paper])
    }

    fn contrast(&self, colour: u8) -> u32 {
        distance(self.rgb[usize::from(colour) % COLOURS], self.ground)
    }

    /// Makes the ink the colour that stands out more from the ground. That matters where ink and
    /// paper do not look alike: in braille, and with no colour.
    fn upright(&self, tile: Tile, all_dots: u8) -> Tile {
        let Tile { mask, ink, paper } = tile;
        if mask == 0 {
            let solid = self.depth == ColourDepth::None && self.contrast(paper) > 0;
            Tile {
                mask: if solid { all_dots } else { 0 },
                ink: paper,
                paper,
            }
        } else if self.contrast(ink) < self.contrast(paper) {
            Tile {
                mask: !mask & all_dots,
                ink: paper,
                paper: ink,
            }
        } else {
            tile
        }
    }
}

/// Stretches `bitmap` over `area`.
pub(crate) fn paint(buffer: &mut Buffer, area: Rect, bitmap: Bitmap, inks: &Inks, glyphs: Glyphs) {
    let size = bitmap.width * bitmap.height;
    if area.is_empty() || size == 0 || bitmap.pixels.len() < size {
        return;
    }
    let (across, down) = glyphs.dots();
    let all_dots = u8::MAX >> (8 - across * down);
    let cells = (usize::from(area.width), usize::from(area.height));
    let mosaic = Mosaic::new(bitmap, cells, (across, down));
    for at in area.intersection(buffer.area).positions() {
        let tile = mosaic.tile(usize::from(at.x - area.x), usize::from(at.y - area.y));
        let tile = inks.upright(tile, all_dots);
        buffer[at]
            .set_char(glyphs.glyph(tile.mask))
            .set_style(inks.style(tile.ink, tile.paper));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn painted(pixels: &[u8], palette: &[Rgb], depth: ColourDepth) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 3, 1));
        let bitmap = Bitmap {
            width: 6,
            height: 2,
            pixels,
            palette,
        };
        let (area, inks) = (buffer.area, Inks::new(palette, 0, depth));
        paint(&mut buffer, area, bitmap, &inks, Glyphs::Quadrant);
        buffer
    }

    const PIXELS: [u8; 12] = [0, 0, 1, 1, 1, 1, 0, 0, 1, 1, 1, 0];

    #[test]
    fn without_colour_the_ground_is_blank_and_the_rest_is_ink() {
        let buffer = painted(&PIXELS, &[[200; 3], [0; 3]], ColourDepth::None);
        assert_eq!(buffer, Buffer::with_lines([" █▛"]));
    }

    #[test]
    fn two_greens_stay_apart_in_sixteen_colours() {
        let buffer = painted(&PIXELS, &[[33, 200, 66], [33, 176, 59]], ColourDepth::Ansi);
        assert_ne!(buffer[(2, 0)].fg, buffer[(2, 0)].bg);
    }
}
