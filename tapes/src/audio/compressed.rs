//! Reads FLAC, MP3 and Ogg Vorbis through rodio's decoders.

use std::time::Duration;

use rodio::{Decoder, Source as _};

use super::wav::tame;
use super::{Frames, Input, Shape};
use crate::error::{Error, Result};

struct Compressed {
    decoder: Decoder<Input>,
    channels: usize,
}

pub(super) fn open(input: Input) -> Result<(Box<dyn Frames>, Shape)> {
    let length = input.length();
    let mut builder = Decoder::builder().with_data(input);
    if let Some(length) = length {
        builder = builder.with_byte_len(length).with_seekable(true);
    }
    let decoder = builder.build().map_err(|error| {
        Error::BadAudio(format!(
            "it begins like FLAC, MP3 or Ogg Vorbis, but: {error}"
        ))
    })?;
    let channels = decoder.channels().get().into();
    let seconds = decoder.total_duration().map(|length| length.as_secs_f64());
    let shape = Shape {
        rate: decoder.sample_rate().get(),
        channels,
        seconds,
    };
    Ok((Box::new(Compressed { decoder, channels }), shape))
}

impl Frames for Compressed {
    fn read(&mut self, frames: usize, out: &mut Vec<f32>) -> Result<()> {
        out.extend(self.decoder.by_ref().take(frames * self.channels).map(tame));
        out.truncate(out.len() - out.len() % self.channels);
        Ok(())
    }

    fn seek(&mut self, seconds: f64) -> bool {
        Duration::try_from_secs_f64(seconds).is_ok_and(|to| self.decoder.try_seek(to).is_ok())
    }
}
