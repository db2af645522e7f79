//! One module per number format.
pub(crate) mod bcd;
pub(crate) mod hex_float;
pub(crate) mod microsoft;
pub(crate) mod radix100;
