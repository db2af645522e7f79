//! The PolyMorphic POLY 88 with BASIC A00, and the System 88 with disk BASIC.

mod commands;
mod compile;
mod cost;
mod error;
mod files;
mod font;
mod format;
mod front_panel;
mod hardware;
mod keyboard;
mod literal;
mod memory;
mod processor;
mod program;
mod quirk;
mod random;
mod run;
mod running;
mod scanner;
mod screen;
mod spec;
mod tape;
#[cfg(test)]
mod tests;
mod tokens;
mod variables;
mod views;

use std::ops::Range;

use ferric_tapes::{PolyContent, Record};
use serde::{Deserialize, Serialize};

use crate::basic::{Dialect, Kind, Vm};
use crate::chips::z80::{self, Z80};
use crate::host::Key;
use crate::io::Io;
use crate::system::{System, Yield};
use crate::view::{Cpu, Display, Frame, Line, Picture, Pin, PortGroup, Region, Variable};
use compile::Query;
use error::Error;
use run::Basic;
pub(crate) use spec::{POLY_88, SYSTEM_88};

/// Which BASIC the machine runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Model {
    Cassette,
    Disk,
}

#[derive(Clone, Serialize, Deserialize)]
struct Poly88 {
    basic: Basic,
    vm: Vm<Basic>,
    cpu: Z80,
    activity: Activity,
    /// Machine code or the front panel, which hold up `activity` until they are done.
    excursion: Option<processor::Excursion>,
    /// What the host has been asked to do for a file.
    awaited: Option<files::Purpose>,
    /// Where CON goes on.
    stopped: Option<running::Stopped>,
}

#[derive(Clone, Serialize, Deserialize)]
enum Activity {
    Prompting,
    /// A program or a direct line.
    Running,
    /// The address of the next line to list, and the number of the last.
    Listing {
        address: u16,
        last: u16,
    },
    Tape(tape::Transfer),
    /// The System 88's own prompt, with what CON does there.
    Exec(commands::Return),
}

/// A line of text as the machine's character codes.
fn machine_text(text: &str) -> Result<Vec<u8>, String> {
    let code = |character| {
        screen::from_char(character)
            .ok_or_else(|| format!("the machine has no character {character:?}"))
    };
    text.chars().map(code).collect()
}

impl Poly88 {
    fn new(model: Model, io: &mut Io) -> Self {
        let mut poly = Self {
            basic: Basic::new(model),
            vm: Vm::default(),
            cpu: Z80::new(z80::Model::Intel8080),
            activity: Activity::Prompting,
            excursion: None,
            awaited: None,
            stopped: None,
        };
        poly.cold_start(io);
        poly
    }

    /// Runs what the debugger asks aside, and returns the kind of the value that it leaves.
    fn query(&mut self, query: Query, text: &str, io: &mut Io) -> Result<Kind, String> {
        let model = self.basic.model;
        let tokens = tokens::tokenise(&machine_text(text)?, model)?;
        let compile = |_: &mut Basic, out: &mut _| compile::query(query, &tokens, model, out);
        let (kind, exit) = self.vm.query(&mut self.basic, io, compile);
        exit.end_of_query(String::from)?;
        Ok(kind)
    }
}

impl System for Poly88 {
    fn run(&mut self, io: &mut Io) -> Yield {
        loop {
            if let Some(reason) = self.turn(io) {
                return reason;
            }
        }
    }

    fn reset(&mut self, io: &mut Io) {
        self.basic.hardware.reset(io);
        self.warm_start(io);
    }

    fn key_code(&self, key: Key) -> Option<u8> {
        match key {
            Key::Char(character) => screen::from_char(character),
            _ => key.ascii(),
        }
    }

    fn typed_line(&self) -> Option<String> {
        let line = self.basic.hardware.keyboard.line.as_deref();
        line.filter(|_| self.excursion.is_none())
            .map(screen::to_text)
    }

    fn replace_typed_line(&mut self, text: &str, io: &mut Io) {
        self.basic
            .hardware
            .replace_line(text.chars().filter_map(screen::from_char), io);
    }

    fn clear_program(&mut self, io: &mut Io) {
        self.basic.hardware.reset(io);
        self.cold_start(io);
    }

    fn enter_line(&mut self, text: &str, _: &mut Io) -> Result<(), String> {
        let text = machine_text(text)?;
        let (number, digits) = tokens::leading_number(&text)?.ok_or(Error::Syntax)?;
        self.store_line(number, &text[digits..])
            .map_err(|error| match error {
                Error::Syntax => "a Greek letter or a symbol stands outside quotes".into(),
                Error::Length => "the line is too long to store".into(),
                _ => error.into(),
            })
    }

    fn syntax_faults(&mut self) -> Vec<(u16, String)> {
        self.compile();
        let lines = self.basic.findings.unreadable.iter();
        lines.map(|&line| (line, Error::Syntax.into())).collect()
    }

    fn start_program(&mut self, io: &mut Io) {
        self.basic.hardware.keyboard.line = None;
        self.run_from(None, io);
    }

    fn load_record(&mut self, record: &Record, _: &mut Io) -> Result<(), String> {
        match record {
            Record::Poly(file) if file.content == PolyContent::Basic => self
                .load_image(&file.data)
                .or(Err("the program does not fit in memory".into())),
            _ => Err("this file holds machine code or data, not a BASIC program".into()),
        }
    }

    fn load_survivors(&mut self, record: &Record, _: &mut Io) {
        if let Record::Poly(file) = record {
            self.load_image(&program::whole_lines(&file.data)).ok();
        }
    }

    fn save_record(&self, name: &str) -> Result<Record, String> {
        let file = self.program_file(
            name.as_bytes(),
            self.default_mode().unwrap_or_default(),
            false,
        );
        file.map(Record::Poly).or(Err(
            "a POLY 88 file's name has one to eight ASCII characters".into(),
        ))
    }

    fn listing(&self) -> Vec<Line> {
        views::listing(&self.basic.hardware)
    }

    fn listing_revision(&self) -> u64 {
        self.basic.hardware.program.revision()
    }

    fn display(&self) -> Display {
        Display::Grid(views::grid(&self.basic.hardware.memory))
    }

    fn screenshot(&self) -> Option<Picture> {
        Some(views::picture(&self.basic.hardware.memory))
    }

    fn frames(&self) -> Vec<Frame> {
        self.vm.frames(&self.basic)
    }

    fn variables(&self) -> Vec<Variable> {
        views::variables(&self.basic)
    }

    fn elements(&self, array: &str, range: Range<usize>) -> Vec<Variable> {
        views::elements(&self.basic, array, range)
    }

    fn variable(&self, name: &str, subscripts: &[usize]) -> Option<Variable> {
        views::variable(&self.basic, name, subscripts)
    }

    fn evaluate(&mut self, expression: &str, io: &mut Io) -> Result<String, String> {
        Ok(match self.query(Query::Value, expression, io)? {
            Kind::Number => self.basic.number_text(self.vm.pop()),
            Kind::Text => views::quoted(&self.vm.pop_text()),
        })
    }

    fn test(&mut self, condition: &str, io: &mut Io) -> Result<bool, String> {
        self.query(Query::Condition, condition, io)?;
        Ok(!self.vm.pop().is_zero())
    }

    fn assign(&mut self, assignment: &str, io: &mut Io) -> Result<(), String> {
        self.query(Query::Assignment, assignment, io).map(drop)
    }

    fn peek(&self, address: u16) -> u8 {
        self.basic.hardware.memory.read(address)
    }

    fn poke(&mut self, address: u16, value: u8, io: &mut Io) {
        self.basic.hardware.write(address, value, io);
    }

    fn regions(&self) -> Vec<Region> {
        views::regions(&self.basic.hardware)
    }

    fn cpu(&self) -> Cpu {
        self.cpu.view(|address| self.peek(address))
    }

    fn ports(&self) -> Vec<PortGroup> {
        views::ports(&self.basic.hardware)
    }

    fn set_pin(&mut self, pin: Pin, level: bool, _: &mut Io) {
        self.basic.hardware.set_switch(pin, level);
    }
}
