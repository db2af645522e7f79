//! One module per chip.
pub(crate) mod ram;
