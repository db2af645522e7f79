//! Ferric's machines: their BASIC engine, their chips and the debugger.

mod chips;
mod number;
mod systems;
