//! The devices outside a machine: the tape deck, the media folder, the disk and the serial line.

mod media;
mod serial;

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use ferric_machine::{Machine, Output, Reply, Request};

use crate::cli::DeviceOptions;
use crate::{folders, open};
use media::Media;
use serial::Serial;

const MAX_DISK_BYTES: usize = 4 << 20;

pub struct Host {
    media: Media,
    disk: Option<Vec<u8>>,
    serial: Option<Serial>,
    trace: Option<PathBuf>,
    problems: Vec<String>,
}

impl Host {
    pub fn open(options: &DeviceOptions) -> Result<Self> {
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
            media: Media::new(options.media.clone().or_else(folders::default_media)),
            disk: disk.transpose()?,
            serial: serial.transpose()?,
            trace: options.trace_ports.clone(),
            problems: Vec::new(),
        })
    }

    /// Serves a request, waiting for the tape if need be.
    pub fn serve(&mut self, request: Request) -> Reply {
        self.try_to_serve(request).unwrap_or_else(|error| {
            self.problems.push(format!("{error:#}"));
            Reply::Failed
        })
    }

    fn try_to_serve(&mut self, request: Request) -> Result<Reply> {
        Ok(match request {
            Request::ReadFile(name) => self.media.read(&name)?.map_or(Reply::NotFound, Reply::Data),
            Request::WriteFile(name, bytes) => {
                self.media.write(&name, &bytes).map(|()| Reply::Done)?
            }
            Request::DeleteFile(name) => self
                .media
                .delete(&name)?
                .map_or(Reply::NotFound, |()| Reply::Done),
            Request::ReadDisk => self.disk.clone().map_or(Reply::NotFound, Reply::Data),
            _ => bail!("the machine asked for a device that is not there"),
        })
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
