//! A file or a pipe, whose first bytes can be looked at before it is read.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::Path;

const HEAD_LENGTH: u64 = 512;

pub(crate) struct Input {
    head: Vec<u8>,
    body: Body,
}

enum Body {
    File { file: File, length: u64 },
    Pipe(Box<dyn Read + Send + Sync>),
}

impl Input {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        if file.metadata()?.is_file() {
            Self::file(file)
        } else {
            Self::pipe(file)
        }
    }

    pub(crate) fn file(mut file: File) -> io::Result<Self> {
        let length = file.metadata()?.len();
        let head = read_head(&mut file)?;
        file.rewind()?;
        Ok(Self {
            head,
            body: Body::File { file, length },
        })
    }

    pub(crate) fn pipe(mut reader: impl Read + Send + Sync + 'static) -> io::Result<Self> {
        let head = read_head(&mut reader)?;
        let body = Body::Pipe(Box::new(Cursor::new(head.clone()).chain(reader)));
        Ok(Self { head, body })
    }

    pub(crate) fn head(&self) -> &[u8] {
        &self.head
    }

    /// The size in bytes when it was opened; a pipe has none.
    pub(crate) fn length(&self) -> Option<u64> {
        match self.body {
            Body::File { length, .. } => Some(length),
            Body::Pipe(_) => None,
        }
    }
}

fn read_head(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    reader.take(HEAD_LENGTH).read_to_end(&mut head)?;
    Ok(head)
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.body {
            Body::File { file, .. } => file.read(buffer),
            Body::Pipe(pipe) => pipe.read(buffer),
        }
    }
}

impl Seek for Input {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        match &mut self.body {
            Body::File { file, .. } => file.seek(to),
            Body::Pipe(_) => Err(io::ErrorKind::NotSeekable.into()),
        }
    }
}
