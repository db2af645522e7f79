//! Ferric's machines: their BASIC engine, their chips and the debugger.

mod basic;
mod chips;
mod host;
mod io;
mod model;
mod number;
mod system;
mod systems;
mod terminal;
pub mod view;

pub use host::{Channel, Ending, Key, MediaName, Output, Prompt, Reply, Request};
pub use model::{Demo, Keyword, Model, SpecialKey, UnknownModel};
