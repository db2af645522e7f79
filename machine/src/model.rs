//! The kinds of machine, and what is known of each without running it.

use std::fmt;
use std::str::FromStr;

use ferric_tapes::Record;

use crate::host::Key;
use crate::system::Spec;
use crate::systems::ALL;

/// A kind of machine.
#[derive(Clone, Copy)]
pub struct Model(pub(crate) &'static Spec);

/// A program that comes with a machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Demo {
    pub name: &'static str,
    pub summary: &'static str,
    pub listing: &'static str,
}

/// A key of the original keyboard, and the host's key that stands for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpecialKey {
    pub name: &'static str,
    pub key: Key,
    pub meaning: &'static str,
}

impl SpecialKey {
    pub(crate) const fn new(name: &'static str, key: Key, meaning: &'static str) -> Self {
        Self { name, key, meaning }
    }
}

/// An entry of a machine's keyword reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Keyword {
    pub name: &'static str,
    pub syntax: &'static str,
    pub summary: &'static str,
    /// The lines to type.
    pub example: &'static str,
}

/// A name that no machine has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no such machine; choose from {}", Model::all().map(Model::name).collect::<Vec<_>>().join(", "))]
#[non_exhaustive]
pub struct UnknownModel;

impl Model {
    pub fn all() -> impl Iterator<Item = Self> {
        ALL.iter().map(|&spec| Self(spec))
    }

    /// The first machine that loads this kind of record.
    pub fn for_record(record: &Record) -> Option<Self> {
        Self::all().find(|model| model.loads(record))
    }

    pub fn loads(self, record: &Record) -> bool {
        self.0.formats.contains(&record.format())
    }

    /// As `--machine` takes it.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    pub fn title(self) -> &'static str {
        self.0.title
    }

    /// `CRU` or `Ports`.
    pub fn ports_title(self) -> &'static str {
        self.0.ports_title
    }

    /// The words and signs that start a remark.
    pub fn remarks(self) -> &'static [&'static str] {
        self.0.remarks
    }

    pub fn demos(self) -> &'static [Demo] {
        self.0.demos
    }

    pub fn special_keys(self) -> &'static [SpecialKey] {
        self.0.keys
    }

    /// The key that stops a program.
    pub fn stop_key(self) -> Key {
        self.0.stop_key
    }

    pub fn keywords(self) -> impl Iterator<Item = Keyword> {
        self.0.reference.split("\n\n").filter_map(|entry| {
            let mut parts = entry.trim().splitn(4, '\n');
            Some(Keyword {
                name: parts.next()?,
                syntax: parts.next()?,
                summary: parts.next()?,
                example: parts.next()?,
            })
        })
    }
}

impl Default for Model {
    fn default() -> Self {
        Self(ALL[0])
    }
}

impl FromStr for Model {
    type Err = UnknownModel;

    fn from_str(name: &str) -> Result<Self, UnknownModel> {
        Self::all()
            .find(|model| model.name().eq_ignore_ascii_case(name))
            .ok_or(UnknownModel)
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Model {}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
