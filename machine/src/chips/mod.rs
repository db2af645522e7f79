//! One module per chip.
