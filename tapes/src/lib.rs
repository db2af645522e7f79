//! Cassette audio for Ferric: files, modulation, records and the deck.

mod record;

pub use record::{
    Cause, Condition, CortexContent, CortexFile, Damage, Format, Found, PolyContent, PolyFile,
    PolyMode, Record,
};
