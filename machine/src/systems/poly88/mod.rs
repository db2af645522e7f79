//! The PolyMorphic POLY 88 with BASIC A00, and the System 88 with disk BASIC.

mod error;
mod font;
mod format;
mod literal;
mod memory;
mod random;
mod screen;
mod tokens;

use serde::{Deserialize, Serialize};

/// Which BASIC the machine runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Model {
    Cassette,
    Disk,
}
