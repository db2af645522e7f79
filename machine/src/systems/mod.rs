//! One folder per machine.
mod poly88;
