//! Sends sound to the speaker, through rodio or through the system's own player.

use ferric_tapes::Sound;
use std::f32::consts::TAU;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

const BELL_HZ: f32 = 1000.0;
const BELL_SAMPLES: u32 = Sound::RATE / 6;
const BELL_LEVEL: f32 = 0.25;

type Samples = Box<dyn Iterator<Item = f32> + Send>;

#[derive(Default)]
pub(super) struct Speaker {
    bell: Option<JoinHandle<()>>,
    /// Set when the tape could not be played.
    has_failed: Arc<AtomicBool>,
}

impl Speaker {
    pub fn play(&self, sound: Sound) {
        let has_failed = self.has_failed.clone();
        let play =
            move || has_failed.store(device::play(Box::new(sound)).is_none(), Ordering::Relaxed);
        if thread::Builder::new().spawn(play).is_err() {
            self.has_failed.store(true, Ordering::Relaxed);
        }
    }

    /// A bell that is still sounding is not rung again.
    pub fn ring(&mut self) {
        if self.bell.as_ref().is_none_or(JoinHandle::is_finished) {
            let sample = |index: u32| {
                let fading = 1.0 - index as f32 / BELL_SAMPLES as f32;
                BELL_LEVEL * fading * (TAU * BELL_HZ * index as f32 / Sound::RATE as f32).sin()
            };
            let ring = move || _ = device::play(Box::new((0..BELL_SAMPLES).map(sample)));
            self.bell = thread::Builder::new().spawn(ring).ok();
        }
    }

    /// Whether a tape has found no sound device since the last call.
    pub fn take_failure(&self) -> bool {
        self.has_failed.swap(false, Ordering::Relaxed)
    }
}

#[cfg(any(feature = "alsa", not(target_os = "linux")))]
mod device {
    use super::{Samples, Sound};
    use rodio::buffer::SamplesBuffer;
    use rodio::{ChannelCount, DeviceSinkBuilder, Player, SampleRate};
    use std::time::Duration;

    const CHUNK: usize = Sound::RATE as usize / 10;
    const CHUNKS_AHEAD: usize = 3;
    const REST: Duration = Duration::from_millis(20);

    /// Blocks until the sound is over.
    pub fn play(mut samples: Samples) -> Option<()> {
        let builder = DeviceSinkBuilder::from_default_device().ok()?;
        let mut sink = builder
            .with_error_callback(drop)
            .open_sink_or_fallback()
            .ok()?;
        sink.log_on_drop(false);
        let (player, rate) = (
            Player::connect_new(sink.mixer()),
            SampleRate::new(Sound::RATE)?,
        );
        loop {
            let chunk: Vec<f32> = samples.by_ref().take(CHUNK).collect();
            if chunk.is_empty() {
                player.sleep_until_end();
                return Some(());
            }
            player.append(SamplesBuffer::new(ChannelCount::MIN, rate, chunk));
            while player.len() > CHUNKS_AHEAD {
                std::thread::sleep(REST);
            }
        }
    }
}

#[cfg(not(any(feature = "alsa", not(target_os = "linux"))))]
mod device {
    use super::Samples;
    use std::io::{BufWriter, Write};
    use std::process::{Command, Stdio};

    /// Each takes mono 16-bit samples at 44.1 kHz on its standard input.
    const PLAYERS: [&str; 3] = [
        "pw-play --raw --format=s16 --rate=44100 --channels=1 -",
        "paplay --raw --format=s16le --rate=44100 --channels=1",
        "aplay -q -t raw -f S16_LE -r 44100 -c 1",
    ];

    /// Blocks until the sound is over. A player that fails hands on to the next.
    pub fn play(mut samples: Samples) -> Option<()> {
        PLAYERS.iter().find_map(|player| pipe(player, &mut samples))
    }

    fn pipe(player: &str, samples: &mut Samples) -> Option<()> {
        let mut words = player.split(' ');
        let mut command = Command::new(words.next()?);
        command
            .args(words)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let mut child = command.spawn().ok()?;
        let mut input = BufWriter::new(child.stdin.take()?);
        let bytes = |sample: f32| ((sample * f32::from(i16::MAX)) as i16).to_le_bytes();
        let sent = samples.try_for_each(|sample| input.write_all(&bytes(sample)));
        drop(input);
        child
            .wait()
            .ok()
            .filter(|status| status.success())
            .and(sent.ok())
    }
}
