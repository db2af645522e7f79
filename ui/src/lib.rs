//! Ferric's terminal interface: the display, the panels and the palette.

mod action;
mod chord;
mod colour;
mod panels;
mod picture;
mod sheet;
mod theme;

pub use colour::ColourDepth;
pub use picture::Glyphs;
pub use theme::Shade;
