//! The built binary in a pseudo-terminal, used as a person would use it.
#![cfg(unix)]

mod debugger;
mod files;
mod keyboard;
mod session;
mod terminal;
mod views;
