//! Records at the end of a plain WAV file, in a way that cannot harm what is already there.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;

use super::sniff::{self, Container};
use super::wav::{Encoding, Header, SampleFormat};
use super::{Input, LONGEST_SECONDS};
use crate::error::{Error, Result};

/// The sample rate of every tape that is written, and of the deck's sound.
pub(crate) const PLAIN_RATE: u32 = 44_100;

const PLAIN: SampleFormat = SampleFormat {
    encoding: Encoding::Signed16,
    channels: 1,
    rate: PLAIN_RATE,
};
const SAMPLE_SIZE: u64 = 2;
const BLANK_LENGTH: u64 = 44;
const RIFF_LENGTH_OFFSET: u64 = 4;
const LENGTH_SIZE: u64 = 4;
const BUFFER_SIZE: usize = 1 << 16;

const NOT_PLAIN: Error =
    Error::WriteProtected("only a plain mono 16-bit 44.1 kHz WAV is recorded on");

/// Whether [`append`] would take this file. One that does not exist yet is a blank tape.
pub(crate) fn check_recordable(path: &Path) -> Result<()> {
    match open(path, OpenOptions::new().read(true).write(true)) {
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        file => data_start(&file?).map(drop),
    }
}

/// Adds `seconds` of samples to the file, and tells where on the tape they lie.
///
/// The file is locked meanwhile. The audio goes first and the header's lengths last, and a
/// failure takes back what was added.
pub(crate) fn append(
    path: &Path,
    seconds: f64,
    samples: impl Iterator<Item = f32>,
) -> Result<Range<f64>> {
    if seconds > LONGEST_SECONDS {
        return Err(Error::TapeFull);
    }
    let file = open(path, OpenOptions::new().read(true).write(true).create(true))?;
    lock(&file)?;
    let old_length = file.metadata()?.len();
    let start = data_start(&file)?;
    let time_at =
        |offset: u64| (offset.saturating_sub(start) / SAMPLE_SIZE) as f64 / f64::from(PLAIN_RATE);
    if time_at(old_length) + seconds > LONGEST_SECONDS {
        return Err(Error::TapeFull);
    }
    let new_length = write_samples(&file, old_length, samples).inspect_err(|_| {
        // If this fails too, the partial take stays, and reads as a record cut short.
        file.set_len(old_length).ok();
    })?;
    for offset in [RIFF_LENGTH_OFFSET, start - LENGTH_SIZE] {
        let following = u32::try_from(new_length - offset - LENGTH_SIZE).unwrap_or(u32::MAX);
        (&file).seek(SeekFrom::Start(offset))?;
        (&file).write_all(&following.to_le_bytes())?;
    }
    file.sync_data()?;
    Ok(time_at(old_length)..time_at(new_length))
}

fn open(path: &Path, options: &OpenOptions) -> Result<File> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return Err(Error::WriteProtected("it is not an ordinary file"));
    }
    let read_only = Error::WriteProtected("the file is read-only");
    if path
        .metadata()
        .is_ok_and(|metadata| metadata.permissions().readonly())
    {
        return Err(read_only);
    }
    options.open(path).map_err(|error| match error.kind() {
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem if path.exists() => {
            read_only
        }
        _ => error.into(),
    })
}

/// A file system without locks is still recorded on.
fn lock(file: &File) -> io::Result<()> {
    match file.lock() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(()),
        outcome => outcome,
    }
}

/// Where the samples begin, provided that the file is plain and that nothing follows them.
fn data_start(file: &File) -> Result<u64> {
    let mut input = Input::file(file.try_clone()?)?;
    if input.head().is_empty() {
        return Ok(BLANK_LENGTH);
    }
    if sniff::container(input.head()) != Some(Container::Wav) || !input.head().starts_with(b"RIFF")
    {
        return Err(NOT_PLAIN);
    }
    let header = Header::read(&mut input)?;
    if header.format != PLAIN {
        return Err(NOT_PLAIN);
    }
    if header.data_length.map(|length| header.data_start + length) != input.length() {
        return Err(Error::WriteProtected("the WAV has tags after its audio"));
    }
    Ok(header.data_start)
}

/// Returns the file's new length.
fn write_samples(
    file: &File,
    old_length: u64,
    samples: impl Iterator<Item = f32>,
) -> io::Result<u64> {
    let mut out = BufWriter::with_capacity(BUFFER_SIZE, file);
    out.seek(SeekFrom::Start(old_length))?;
    if old_length == 0 {
        out.write_all(&blank_header())?;
    } else if !old_length.is_multiple_of(SAMPLE_SIZE) {
        out.write_all(&[0])?;
    }
    for sample in samples {
        out.write_all(&((sample * f32::from(i16::MAX)) as i16).to_le_bytes())?;
    }
    let length = out.stream_position()?;
    out.flush()?;
    file.sync_data()?;
    Ok(length)
}

/// Its lengths say "unknown" until the first record is whole.
fn blank_header() -> Vec<u8> {
    let sample_format = hound::SampleFormat::Int;
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: PLAIN_RATE,
        bits_per_sample: 16,
        sample_format,
    };
    spec.into_header_for_infinite_file()
}
