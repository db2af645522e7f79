//! Ferric's terminal interface: the display, the panels and the palette.
//!
//! A [`Workstation`] takes terminal events and the passing of time, and draws frames. It writes
//! no file and owns no terminal: it asks its caller for those things with an [`Errand`].

mod action;
mod bars;
mod bits;
mod chord;
mod colour;
mod display;
mod errand;
mod keymap;
mod layout;
mod overlay;
mod panels;
mod picture;
mod preferences;
mod sheet;
mod theme;
mod workstation;

pub use bits::switch_named;
pub use colour::ColourDepth;
pub use errand::{DeckErrand, Errand};
pub use keymap::Keymap;
pub use picture::Glyphs;
pub use preferences::Preferences;
pub use theme::Shade;
pub use workstation::Workstation;
