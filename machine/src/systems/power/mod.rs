//! The POWER BASIC family: the language that the Cortex and the TM990 share.
//!
//! A member is a [`model::Model`], which is data, and a [`board::Board`]. Its system drives an
//! [`interpreter::Interpreter`].

pub(crate) mod basic;
pub(crate) mod board;
pub(crate) mod compile;
pub(crate) mod cru;
pub(crate) mod error;
mod explain;
pub(crate) mod float_xops;
pub(crate) mod format;
mod input;
pub(crate) mod inspect;
pub(crate) mod interpreter;
pub(crate) mod list;
pub(crate) mod model;
mod name;
mod native;
mod position;
mod print;
pub(crate) mod quirk;
pub(crate) mod renumber;
pub(crate) mod run;
pub(crate) mod store;
mod strings;
pub(crate) mod token;
pub(crate) mod tokenise;
pub(crate) mod views;
