//! The media folder: a machine's files, its EPROM images and what it prints.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ferric_machine::MediaName;
use tempfile::NamedTempFile;

use crate::open::read_at_most;

const MAX_FILE_BYTES: usize = 4 << 20;
const PRINTER_FILE: &str = "printer.txt";

enum Printer {
    Unused,
    Open(File),
    /// The user has been told.
    Failed,
}

pub struct Media {
    folder: Option<PathBuf>,
    printer: Printer,
}

impl Media {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self {
            folder,
            printer: Printer::Unused,
        }
    }

    /// `None` if there is no such file.
    pub fn read(&self, name: &MediaName) -> Result<Option<Vec<u8>>> {
        let Some(path) = self.existing(name)? else {
            return Ok(None);
        };
        let bytes = read_at_most(&path, MAX_FILE_BYTES)?;
        ensure!(
            bytes.len() <= MAX_FILE_BYTES,
            "{} is longer than 4 MB",
            path.display()
        );
        Ok(Some(bytes))
    }

    /// Replaces the file in one step, so that a failure leaves the old one whole.
    pub fn write(&self, name: &MediaName, bytes: &[u8]) -> Result<()> {
        let path = self.path(name)?;
        let replace = || -> Result<()> {
            refuse_read_only(&path)?;
            let folder = path.parent().unwrap_or(Path::new("."));
            fs::create_dir_all(folder)?;
            let mut file = NamedTempFile::new_in(folder)?;
            file.write_all(bytes)?;
            file.as_file().sync_data()?;
            file.persist(&path)?;
            Ok(())
        };
        replace().with_context(|| format!("cannot write {}", path.display()))
    }

    /// `None` if there is no such file.
    pub fn delete(&self, name: &MediaName) -> Result<Option<()>> {
        let remove = |path: PathBuf| {
            refuse_read_only(&path)
                .and_then(|()| fs::remove_file(&path))
                .with_context(|| format!("cannot delete {}", path.display()))
        };
        self.existing(name)?.map(remove).transpose()
    }

    /// Adds to the printer's file. Only the first failure is an error.
    pub fn print(&mut self, text: &str) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        let mut file = match std::mem::replace(&mut self.printer, Printer::Failed) {
            Printer::Failed => return Ok(()),
            Printer::Open(file) => file,
            Printer::Unused => self.open_printer_file()?,
        };
        file.write_all(text.as_bytes())
            .context("cannot write the printer's file")?;
        self.printer = Printer::Open(file);
        Ok(())
    }

    fn open_printer_file(&self) -> Result<File> {
        let folder = self.folder()?;
        let path = folder.join(PRINTER_FILE);
        fs::create_dir_all(folder)
            .and_then(|()| File::options().create(true).append(true).open(&path))
            .with_context(|| format!("cannot write {}", path.display()))
    }

    fn folder(&self) -> Result<&Path> {
        self.folder
            .as_deref()
            .context("there is no home folder; give one for media with --media")
    }

    fn path(&self, name: &MediaName) -> Result<PathBuf> {
        Ok(self.folder()?.join(name.components().collect::<PathBuf>()))
    }

    fn existing(&self, name: &MediaName) -> Result<Option<PathBuf>> {
        let path = self.path(name)?;
        match fs::metadata(&path) {
            Ok(found) => Ok(found.is_file().then_some(path)),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(None)
            }
            Err(error) => Err(error).with_context(|| format!("cannot read {}", path.display())),
        }
    }
}

/// Whether the file system refused a change.
pub fn is_denial(error: &anyhow::Error) -> bool {
    let kind = error
        .downcast_ref::<std::io::Error>()
        .map(std::io::Error::kind);
    matches!(
        kind,
        Some(ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem)
    )
}

/// Replacing or deleting a file needs no right to write it, so its owner's wish is checked here.
fn refuse_read_only(path: &Path) -> std::io::Result<()> {
    match path.metadata() {
        Ok(file) if file.permissions().readonly() => Err(ErrorKind::PermissionDenied.into()),
        _ => Ok(()),
    }
}
