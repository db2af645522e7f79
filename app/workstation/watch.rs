//! Notices when a file has changed, for `--watch`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

const INTERVAL: Duration = Duration::from_millis(150);

type Stamp = (SystemTime, u64);

pub(super) struct Watch {
    path: PathBuf,
    loaded: Option<Stamp>,
    seen: Option<Stamp>,
    looked: Instant,
}

impl Watch {
    pub fn new(path: PathBuf) -> Self {
        let now = stamp(&path);
        Self {
            path,
            loaded: now,
            seen: now,
            looked: Instant::now(),
        }
    }

    /// The path, once each time that the file has changed and then stayed the same for a moment:
    /// an editor may save in several steps.
    pub fn changed(&mut self, now: Instant) -> Option<PathBuf> {
        if now < self.looked + INTERVAL {
            return None;
        }
        self.looked = now;
        let before = std::mem::replace(&mut self.seen, stamp(&self.path));
        (self.seen.is_some() && self.seen == before && self.seen != self.loaded).then(|| {
            self.loaded = self.seen;
            self.path.clone()
        })
    }
}

fn stamp(path: &Path) -> Option<Stamp> {
    let found = path.metadata().ok()?;
    Some((found.modified().ok()?, found.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_told_once_after_it_has_settled() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut watch = Watch::new(file.path().to_owned());
        let start = Instant::now();
        let mut look = |turn| watch.changed(start + INTERVAL * turn).is_some();
        assert!(!look(1));
        std::fs::write(file.path(), "10 END").unwrap();
        assert_eq!([look(2), look(3), look(4)], [false, true, false]);
    }
}
