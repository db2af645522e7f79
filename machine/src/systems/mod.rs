//! One folder per machine.
