//! One module per chip.
pub(crate) mod clock;
pub(crate) mod ctc;
pub(crate) mod eprom;
pub(crate) mod ram;
pub(crate) mod z80;
