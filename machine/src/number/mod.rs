//! One module per number format.
pub(crate) mod hex_float;
pub(crate) mod bcd;
