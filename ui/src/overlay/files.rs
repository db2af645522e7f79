//! The file picker: what a half-typed path could go on to be.

use super::palette::Choice;
use std::path::{Path, PathBuf, is_separator};

/// A folder with more entries than this is listed only in part.
const MAX_ENTRIES: usize = 10_000;

/// The path that the user means by `typed`, in which `~` is the home folder.
pub(crate) fn expand(typed: &str) -> PathBuf {
    match (Path::new(typed).strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(typed),
    }
}

/// The path as typed, then the files and folders whose names begin like its last part.
pub(crate) fn choices(typed: &str) -> Vec<Choice> {
    let (folder, start) = typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1));
    let place = expand(if folder.is_empty() { "." } else { folder });
    let wanted = |name: &str| {
        name.to_lowercase().starts_with(&start.to_lowercase())
            && (start.starts_with('.') || !name.starts_with('.'))
    };
    let entries = place.read_dir().into_iter().flatten().flatten();
    let names = entries
        .take(MAX_ENTRIES)
        .filter_map(|entry| entry.file_name().into_string().ok());
    let mut names: Vec<_> = names.filter(|name| wanted(name) && name != start).collect();
    names.sort_by_cached_key(|name| (place.join(name).is_dir(), name.to_lowercase()));
    if start.is_empty() {
        names.push("..".to_owned());
    } else {
        names.insert(0, start.to_owned());
    }
    let choice = |name: String| match place.join(&name).metadata() {
        Ok(found) if found.is_dir() => Choice::unfinished(format!("{folder}{name}/"), "folder"),
        Ok(found) => Choice::new(format!("{folder}{name}"), size(found.len())),
        Err(_) => Choice::new(format!("{folder}{name}"), "no such file yet"),
    };
    names.into_iter().map(choice).collect()
}

fn size(bytes: u64) -> String {
    match bytes {
        0..1_000 => format!("{bytes} bytes"),
        1_000..1_000_000 => format!("{} kB", bytes / 1_000),
        _ => format!("{} MB", bytes / 1_000_000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_was_typed_comes_first_then_files_then_folders() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("gallery")).unwrap();
        for name in ["Games.wav", ".gag", "other.bas"] {
            std::fs::write(folder.path().join(name), "abc").unwrap();
        }
        let root = format!("{}/", folder.path().display());
        let expected = [
            Choice::new(format!("{root}ga"), "no such file yet"),
            Choice::new(format!("{root}Games.wav"), "3 bytes"),
            Choice::unfinished(format!("{root}gallery/"), "folder"),
        ];
        assert_eq!(choices(&format!("{root}ga")), expected);
    }
}
