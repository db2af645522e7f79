//! Audio files, in and out, as a stream of mono samples.

mod append;
mod compressed;
mod downmix;
mod input;
mod resample;
pub(crate) mod sniff;
mod wav;

pub(crate) use append::{PLAIN_RATE, append, check_recordable};
pub(crate) use input::Input;
pub(crate) use resample::Resampler;

use crate::error::{Error, Result};
use downmix::Downmix;
use sniff::Container;

/// The longest recording that is read or written.
pub(crate) const LONGEST_SECONDS: f64 = 4.0 * 3600.0;

const RATES: std::ops::RangeInclusive<u32> = 4_000..=384_000;
const MOST_CHANNELS: usize = 32;
const CHUNK_FRAMES: usize = 4096;

/// What a file's header says of its samples.
#[derive(Clone, Copy)]
struct Shape {
    rate: u32,
    channels: usize,
    seconds: Option<f64>,
}

/// A decoder of one kind of file.
trait Frames: Send {
    /// Appends up to `frames` whole frames, interleaved; none at the end.
    fn read(&mut self, frames: usize, out: &mut Vec<f32>) -> Result<()>;

    /// Goes forward to a time from the start, if that can be done without decoding.
    fn seek(&mut self, seconds: f64) -> bool;
}

/// Any audio file, heard as one channel.
pub(crate) struct Source {
    frames: Box<dyn Frames>,
    shape: Shape,
    downmix: Downmix,
    interleaved: Vec<f32>,
    frames_read: u64,
}

impl Source {
    pub(crate) fn open(input: Input, container: Container) -> Result<Self> {
        let (frames, shape) = match container {
            Container::Wav => wav::open(input)?,
            Container::Compressed => compressed::open(input)?,
        };
        if !RATES.contains(&shape.rate) || !(1..=MOST_CHANNELS).contains(&shape.channels) {
            let (channels, rate) = (shape.channels, shape.rate);
            return Err(Error::BadAudio(format!(
                "it claims {channels} channels at {rate} Hz"
            )));
        }
        if shape
            .seconds
            .is_some_and(|seconds| seconds > LONGEST_SECONDS)
        {
            return Err(Error::TooLong);
        }
        let downmix = Downmix::new(shape.channels, shape.rate);
        Ok(Self {
            frames,
            shape,
            downmix,
            interleaved: Vec::new(),
            frames_read: 0,
        })
    }

    pub(crate) fn rate(&self) -> u32 {
        self.shape.rate
    }

    /// The length, if the file tells it.
    pub(crate) fn seconds(&self) -> Option<f64> {
        self.shape.seconds
    }

    /// Seconds from the start to the next sample.
    pub(crate) fn position(&self) -> f64 {
        self.frames_read as f64 / f64::from(self.shape.rate)
    }

    /// Replaces `out` with the next samples, and leaves it empty at the end.
    pub(crate) fn read(&mut self, out: &mut Vec<f32>) -> Result<()> {
        out.clear();
        if self.shape.channels == 1 {
            self.frames.read(CHUNK_FRAMES, out)?;
        } else {
            self.interleaved.clear();
            self.frames.read(CHUNK_FRAMES, &mut self.interleaved)?;
            self.downmix.mix(&self.interleaved, out);
        }
        self.frames_read += out.len() as u64;
        if self.position() > LONGEST_SECONDS {
            Err(Error::TooLong)
        } else {
            Ok(())
        }
    }

    /// Winds a source that has not been read yet to about `seconds`.
    pub(crate) fn start_at(&mut self, seconds: f64) -> Result<()> {
        if seconds > 0.0 && self.frames.seek(seconds) {
            self.frames_read = (seconds * f64::from(self.shape.rate)).ceil() as u64;
        }
        let mut skipped = Vec::new();
        while self.position() < seconds {
            self.read(&mut skipped)?;
            if skipped.is_empty() {
                break;
            }
        }
        Ok(())
    }
}
