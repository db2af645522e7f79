//! The built binary, with no terminal.

mod commands;
mod devices;
mod sandbox;
mod tapes;
