//! The Powertran Cortex.

mod board;
mod screen;
