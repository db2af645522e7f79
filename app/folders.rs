//! Where the user's settings and data live.

use std::path::PathBuf;

use directories::ProjectDirs;

fn project() -> Option<ProjectDirs> {
    ProjectDirs::from("", "", "ferric")
}

/// `None` if the user has no home folder.
pub fn data() -> Option<PathBuf> {
    Some(project()?.data_dir().to_owned())
}

pub fn config() -> Option<PathBuf> {
    Some(project()?.config_dir().to_owned())
}

pub fn default_tape() -> Option<PathBuf> {
    Some(data()?.join("cassette.wav"))
}

pub fn default_media() -> Option<PathBuf> {
    Some(data()?.join("media"))
}
