//! The POWER BASIC family: the language that the Cortex and the TM990 share.

pub(crate) mod error;
pub(crate) mod list;
pub(crate) mod model;
pub(crate) mod name;
pub(crate) mod store;
pub(crate) mod token;
pub(crate) mod tokenise;
