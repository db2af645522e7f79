//! One module per number format.
