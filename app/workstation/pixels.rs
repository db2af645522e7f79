//! The machine's picture in exact pixels, on terminals that have kitty or sixel graphics.

use anyhow::{Context, Result, ensure};
use ferric_machine::view::Picture;
use image::{Rgb, RgbImage};
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::widgets::StatefulWidget;
use ratatui_image::StatefulImage;
use ratatui_image::picker::cap_parser::QueryStdioOptions;
use ratatui_image::picker::{Picker, ProtocolType};
use ratatui_image::protocol::StatefulProtocol;

pub(super) struct Pixels {
    picker: Picker,
    shown: Option<Shown>,
}

/// The last picture, which is not encoded or sent again while it stays the same.
struct Shown {
    picture: Picture,
    area: Rect,
    image: StatefulProtocol,
}

impl Pixels {
    /// Asks the terminal what it can do.
    pub fn query() -> Result<Self> {
        let options = QueryStdioOptions {
            kitty_compression: true,
            ..QueryStdioOptions::default()
        };
        let picker = Picker::from_query_stdio_with_options(options)
            .context("cannot ask the terminal about graphics")?;
        ensure!(
            picker.protocol_type() != ProtocolType::Halfblocks,
            "This terminal has neither kitty nor sixel graphics."
        );
        Ok(Self {
            picker,
            shown: None,
        })
    }

    /// The terminal no longer has the last picture.
    pub fn forget(&mut self) {
        self.shown = None;
    }

    pub fn draw(&mut self, buffer: &mut Buffer, mut area: Rect, picture: Picture) {
        // A sixel image that reaches the last row scrolls the screen.
        if self.picker.protocol_type() != ProtocolType::Kitty
            && area.bottom() == buffer.area.bottom()
        {
            area.height -= 1;
        }
        let shown = match self.shown.take() {
            Some(shown) if shown.area == area && shown.picture == picture => shown,
            old => {
                let font = self.picker.font_size();
                let room = Size::new(
                    area.width.saturating_mul(font.width),
                    area.height.saturating_mul(font.height),
                );
                let enlarged = enlarge(&picture, room).into();
                // Keeping the protocol keeps the image's number, so kitty replaces the old one.
                let image = match old {
                    Some(old) => {
                        StatefulProtocol::new(enlarged, font, None, old.image.protocol_type_owned())
                    }
                    None => self.picker.new_resize_protocol(enlarged),
                };
                Shown {
                    picture,
                    area,
                    image,
                }
            }
        };
        StatefulImage::default().render(area, buffer, &mut self.shown.insert(shown).image);
    }
}

/// The picture and its cursor at the largest whole scale that fits, in the middle of its backdrop.
fn enlarge(picture: &Picture, room: Size) -> RgbImage {
    let (width, height) = (picture.width as u32, picture.height as u32);
    let room = (width.max(room.width.into()), height.max(room.height.into()));
    let scale = (room.0 / width.max(1)).min(room.1 / height.max(1));
    let (left, top) = ((room.0 - scale * width) / 2, (room.1 - scale * height) / 2);
    let colour = |index: u8| {
        Rgb(picture
            .palette
            .get(usize::from(index))
            .copied()
            .unwrap_or_default())
    };
    let text = &picture.text;
    let is_cursor = |x: usize, y: usize| {
        text.cursor.is_some_and(|cursor| {
            let column = x
                .checked_sub(text.margin)
                .map(|x| x * text.columns / (picture.width - 2 * text.margin));
            column == Some(cursor.column) && y * text.rows / picture.height == cursor.row
        })
    };
    let mut image = RgbImage::from_pixel(room.0, room.1, colour(picture.backdrop));
    for (at, &pixel) in picture.pixels.iter().enumerate() {
        let (x, y) = (at % picture.width, at / picture.width);
        let Rgb(ink) = colour(pixel);
        let ink = Rgb(if is_cursor(x, y) {
            ink.map(|channel| !channel)
        } else {
            ink
        });
        for down in 0..scale {
            for across in 0..scale {
                image.put_pixel(
                    left + scale * x as u32 + across,
                    top + scale * y as u32 + down,
                    ink,
                );
            }
        }
    }
    image
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pixel_becomes_a_square_of_one_size() {
        let mut picture = Picture::default();
        (picture.width, picture.height, picture.pixels) = (2, 1, vec![1, 2]);
        picture.palette = &[[0; 3], [1; 3], [2; 3]];
        let shades: Vec<_> = enlarge(&picture, Size::new(6, 2))
            .pixels()
            .map(|pixel| pixel[0])
            .collect();
        assert_eq!(shades, [0, 1, 1, 2, 2, 0, 0, 1, 1, 2, 2, 0]);
    }
}
