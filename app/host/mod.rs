//! The devices outside a machine: the tape deck, the media folder, the disk and the serial line.

mod media;
mod serial;
mod tape;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use ferric_machine::{Machine, Output, Reply, Request};
use ferric_tapes::{Deck, Outcome};

use crate::cli::DeviceOptions;
use crate::{folders, open};
use media::Media;
use serial::Serial;
pub use tape::{Cassette, is_protection};

const MAX_DISK_BYTES: usize = 4 << 20;

pub struct Host {
    pub deck: Deck,
    media: Media,
    disk: Option<Vec<u8>>,
    serial: Option<Serial>,
    trace: Option<PathBuf>,
    problems: Vec<String>,
}

impl Host {
    pub fn open(options: &DeviceOptions, cassette: &Cassette) -> Result<Self> {
        let (mut deck, mut problems) = (Deck::default(), Vec::new());
        match (cassette.insert(&mut deck), cassette) {
            (Err(error), Cassette::Default) => problems.push(format!("{error:#}")),
            (outcome, _) => outcome?,
        }
        let disk = options.disk.as_deref().map(|path| {
            let image = open::read_at_most(path, MAX_DISK_BYTES)?;
            ensure!(
                image.len() <= MAX_DISK_BYTES,
                "{}: a disk image may be at most 4 MB long",
                path.display()
            );
            Ok(image)
        });
        let serial = options.serial.as_deref().map(|path| {
            Serial::open(path).with_context(|| format!("cannot open {}", path.display()))
        });
        Ok(Self {
            deck,
            media: Media::new(options.media.clone().or_else(folders::default_media)),
            disk: disk.transpose()?,
            serial: serial.transpose()?,
            trace: options.trace_ports.clone(),
            problems,
        })
    }

    /// Serves a request, waiting for the tape if need be.
    pub fn serve(&mut self, request: Request) -> Reply {
        self.begin(request).unwrap_or_else(|| {
            let outcome = self.deck.wait();
            outcome.map_or(Reply::Failed, |outcome| self.conclude(outcome))
        })
    }

    /// Serves a request, or sets the deck going on it: then `take_reply` gives the answer.
    pub fn begin(&mut self, request: Request) -> Option<Reply> {
        self.try_to_begin(request).unwrap_or_else(|error| {
            self.problems.push(format!("{error:#}"));
            Some(if is_protection(&error) || media::is_denial(&error) {
                Reply::Protected
            } else {
                Reply::Failed
            })
        })
    }

    pub fn take_reply(&mut self) -> Option<Reply> {
        let outcome = self.deck.take_outcome()?;
        Some(self.conclude(outcome))
    }

    fn conclude(&mut self, outcome: Result<Outcome, ferric_tapes::Error>) -> Reply {
        let failure = |error| {
            (
                Reply::Failed,
                Some(format!("the tape was not recorded: {error}")),
            )
        };
        let (reply, remark) = outcome.map_or_else(failure, tape::conclude);
        self.problems.extend(remark);
        self.problems.extend(
            self.deck
                .take_fault()
                .map(|fault| format!("the tape cannot be read to its end: {fault}")),
        );
        reply
    }

    pub fn try_to_begin(&mut self, request: Request) -> Result<Option<Reply>> {
        Ok(Some(match request {
            Request::ReadFile(name) => self.media.read(&name)?.map_or(Reply::NotFound, Reply::Data),
            Request::WriteFile(name, bytes) => {
                self.media.write(&name, &bytes).map(|()| Reply::Done)?
            }
            Request::DeleteFile(name) => self
                .media
                .delete(&name)?
                .map_or(Reply::NotFound, |()| Reply::Done),
            Request::ReadDisk => self.disk.clone().map_or(Reply::NotFound, Reply::Data),
            request => return tape::begin(&mut self.deck, request),
        }))
    }

    /// Passes the machine's output to the printer's file and the serial line, and gives it what
    /// the serial line has brought. Returns all the output, for the caller to show.
    pub fn exchange(&mut self, machine: &mut Machine) -> Vec<Output> {
        let outputs = machine.take_output();
        let mut printed = String::new();
        for output in &outputs {
            match (output, &mut self.serial) {
                (&Output::Printer(character), _) => printed.push(character),
                (&Output::Serial(byte), Some(serial)) => serial.send(byte),
                _ => {}
            }
        }
        if let Err(error) = self.media.print(&printed) {
            self.problems.push(format!("{error:#}"));
        }
        if let Some(Err(error)) = self.serial.as_mut().map(|serial| serial.exchange(machine)) {
            self.problems
                .push(format!("the serial line is closed: {error}"));
            self.serial = None;
        }
        outputs
    }

    /// Whether `exchange` should be called now and then even while the machine is idle.
    pub fn has_serial_line(&self) -> bool {
        self.serial.is_some()
    }

    /// What has gone wrong with a device since the last call, for the user to read.
    pub fn take_problems(&mut self) -> Vec<String> {
        std::mem::take(&mut self.problems)
    }

    /// Writes what is due at the end of a session.
    pub fn finish(&mut self, machine: &Machine) -> Result<()> {
        if let Some(path) = &self.trace {
            std::fs::write(path, machine.value_change_dump())
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        self.serial
            .as_mut()
            .map_or(Ok(()), Serial::drain)
            .context("serial output was not delivered")
    }
}
