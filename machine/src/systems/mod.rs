//! One folder per machine.
mod poly88;
pub(crate) mod power;
