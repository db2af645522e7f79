//! Keeps a copy of any program that has not been saved, to offer back after a quit or a crash.
//!
//! Each workstation has a file of its own and holds a lock beside it, so two that run at once
//! neither overwrite nor offer each other's work.

use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

const VERSION: u32 = 1;
const EXTENSION: &str = "json";
/// The file that names the newest copy of which the user has been told.
const OFFERED: &str = "offered";
/// Older copies than this many are thrown away.
const KEPT: usize = 20;

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Unsaved {
    version: u32,
    pub machine: String,
    pub listing: String,
}

pub(super) struct Recovery {
    folder: PathBuf,
    own: Option<Claim>,
}

/// A copy's path, and the lock that shows that it is in use.
struct Claim {
    path: PathBuf,
    _lock: File,
}

impl Claim {
    fn take(path: PathBuf) -> io::Result<Self> {
        let lock = File::create(path.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { path, _lock: lock })
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        fs::remove_file(self.path.with_extension("lock")).ok();
    }
}

impl Recovery {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, own: None }
    }

    /// Replaces this workstation's copy, in one step.
    pub fn keep(&mut self, machine: &str, listing: &str) -> io::Result<()> {
        let claim = match self.own.take() {
            Some(claim) => claim,
            None => self.begin()?,
        };
        let claim = self.own.insert(claim);
        let unsaved = Unsaved {
            version: VERSION,
            machine: machine.to_owned(),
            listing: listing.to_owned(),
        };
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        file.write_all(&serde_json::to_vec(&unsaved)?)?;
        file.persist(&claim.path)?;
        Ok(())
    }

    fn begin(&self) -> io::Result<Claim> {
        fs::create_dir_all(&self.folder)?;
        for old in self.abandoned().skip(KEPT - 1) {
            fs::remove_file(&old.path)?;
        }
        let now = SystemTime::now()
            .duration_since(UNIX_EPOCH)
            .unwrap_or_default();
        let name = format!("{:020}-{}.{EXTENSION}", now.as_nanos(), std::process::id());
        Claim::take(self.folder.join(name))
    }

    /// The program is safe elsewhere: drops this workstation's copy.
    pub fn discard(&mut self) {
        if let Some(claim) = self.own.take() {
            fs::remove_file(&claim.path).ok();
        }
    }

    /// The program is about to be replaced: leaves its copy to be recovered.
    pub fn set_aside(&mut self) {
        self.own = None;
    }

    /// The programs that can be recovered, newest first.
    pub fn waiting(&self) -> Vec<Unsaved> {
        self.abandoned()
            .filter_map(|claim| read(&claim.path))
            .collect()
    }

    /// Whether a copy has been left since the last time that this was asked.
    pub fn has_news(&self) -> io::Result<bool> {
        fs::create_dir_all(&self.folder)?;
        let Some(newest) = self.abandoned().next() else {
            return Ok(false);
        };
        let (name, record) = (
            newest
                .path
                .file_name()
                .unwrap_or_default()
                .as_encoded_bytes(),
            self.folder.join(OFFERED),
        );
        let is_news = fs::read(&record).unwrap_or_default().as_slice() < name;
        if is_news {
            fs::write(record, name)?;
        }
        Ok(is_news)
    }

    /// Makes one of [`Self::waiting`] this workstation's own copy.
    pub fn adopt(&mut self, wanted: &Unsaved) {
        let found = self
            .abandoned()
            .find(|claim| read(&claim.path).as_ref() == Some(wanted));
        self.own = found;
        // Under a new name it is news again, if it is left unsaved again.
        if let Ok(renamed) = self.begin()
            && self
                .own
                .as_ref()
                .is_some_and(|old| fs::rename(&old.path, &renamed.path).is_ok())
        {
            self.own = Some(renamed);
        }
    }

    fn abandoned(&self) -> impl Iterator<Item = Claim> + use<> {
        let entries = self.folder.read_dir().into_iter().flatten().flatten();
        let paths = entries.map(|entry| entry.path());
        let mut paths: Vec<_> = paths
            .filter(|path| path.extension().is_some_and(|end| end == EXTENSION))
            .collect();
        paths.sort();
        paths
            .into_iter()
            .rev()
            .filter_map(|path| Claim::take(path).ok())
    }
}

fn read(path: &Path) -> Option<Unsaved> {
    let unsaved: Unsaved = serde_json::from_slice(&fs::read(path).ok()?).ok()?;
    (unsaved.version == VERSION).then_some(unsaved)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listings(recovery: &Recovery) -> Vec<String> {
        recovery
            .waiting()
            .into_iter()
            .map(|unsaved| unsaved.listing)
            .collect()
    }

    #[test]
    fn a_copy_is_offered_only_once_its_workstation_has_gone() {
        let folder = tempfile::tempdir().unwrap();
        let [mut first, mut second] =
            [(); 2].map(|()| Recovery::new(folder.path().join("unsaved")));
        first.keep("cortex", "10 A=1").unwrap();
        first.keep("cortex", "10 A=2").unwrap();
        assert!(second.waiting().is_empty());
        drop(first);
        assert_eq!(listings(&second), ["10 A=2"]);
        second.adopt(&second.waiting()[0]);
        second.discard();
        assert!(second.waiting().is_empty());
    }

    #[test]
    fn only_the_newest_copies_are_kept() {
        let folder = tempfile::tempdir().unwrap();
        let mut recovery = Recovery::new(folder.path().to_owned());
        for number in 0..KEPT + 3 {
            recovery.keep("cortex", &number.to_string()).unwrap();
            recovery.set_aside();
        }
        let expected: Vec<_> = (3..KEPT + 3)
            .rev()
            .map(|number| number.to_string())
            .collect();
        assert_eq!(listings(&recovery), expected);
    }

    #[test]
    fn a_version_1_copy_is_read_and_a_damaged_one_passed_over() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(
            folder.path().join("1.json"),
            include_str!("../../tests/data/unsaved-v1.json"),
        )
        .unwrap();
        fs::write(folder.path().join("2.json"), "{\"version\":").unwrap();
        assert_eq!(
            listings(&Recovery::new(folder.path().to_owned())),
            ["10 PRINT 1\n"]
        );
    }
}
