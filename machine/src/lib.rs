//! Ferric's machines: their BASIC engine, their chips and the debugger.

mod basic;
mod chips;
mod debug;
mod error;
mod host;
mod instant;
mod io;
mod listing;
mod machine;
mod model;
mod number;
mod system;
mod systems;
mod terminal;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
pub mod view;

pub use debug::{Breakpoint, Change, Edge, Motion, Pause};
pub use error::Error;
pub use host::{Channel, Ending, Key, MediaName, Output, Prompt, Reply, Request};
pub use listing::{ListingError, ListingFault};
pub use machine::{Machine, Quirks, Stop, Survivor};
pub use model::{Demo, Keyword, Model, SpecialKey, UnknownModel};
