//! The crate as its callers see it: files in, records out.

mod audio;
mod damage;
mod deck;
mod files;
mod properties;
mod samples;
mod signal;
