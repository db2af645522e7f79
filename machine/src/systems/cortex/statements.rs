//! The statements that the family leaves to the Cortex: compiling them, and taking their values.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::board::Board;
use super::graphics::{self, Graphic};
use super::processor::MOST_PARAMETERS;
use crate::basic::{Flow, Vm};
use crate::io::Io;
use crate::number::hex_float::HexFloat;
use crate::systems::power::basic::{self, Basic, Outcome};
use crate::systems::power::compile::{Compiled, Compiler};
use crate::systems::power::error::Error;
use crate::systems::power::run::{pop_array, pop_int};
use crate::systems::power::token::{Keyword, Symbol, Token};

const LAST_LINE: i16 = i16::MAX;
const FIRST_NUMBERED_LINE: i16 = 100;
const FIRST_RENUMBERED_LINE: i16 = 10;
const LINE_STEP: i16 = 10;

/// Values that a statement leaves out are compiled as their defaults.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Op {
    Graphic(Graphic),
    Call { parameters: u8 },
    Boot,
    Unit,
    Baud,
    Motor,
    Wait,
    New { moves: bool },
    ListLine,
    ListRange,
    Purge,
    Number,
    Renumber,
    Save,
    Load,
}

/// A statement that the system carries out.
pub(super) enum Signal {
    Call {
        address: u16,
        parameters: Vec<i16>,
    },
    /// No statement: a program's own routine must serve an interrupt before the next one.
    Interrupt,
    Boot,
    Wait {
        ticks: i16,
    },
    New {
        address: Option<u16>,
    },
    List(RangeInclusive<u16>),
    Purge(RangeInclusive<u16>),
    Number {
        first: i16,
        step: i16,
    },
    Renumber {
        first: i16,
        step: i16,
    },
    Save {
        name: Vec<u8>,
    },
    Load {
        name: Vec<u8>,
    },
}

pub(super) fn compile(keyword: Keyword, compiler: &mut Compiler<'_, Board>) -> Compiled {
    let op = match keyword {
        Keyword::Unit => compiler.number().map(|()| Op::Unit)?,
        Keyword::Baud => compiler.numbers(2, 2).map(|_| Op::Baud)?,
        Keyword::Motor => compiler.number().map(|()| Op::Motor)?,
        // Output is over when its statement is, so WAIT alone has nothing to wait for.
        Keyword::Wait => number_or(0, compiler).map(|()| Op::Wait)?,
        Keyword::New => Op::New {
            moves: compiler.optional_number()?,
        },
        Keyword::List => list(compiler)?,
        Keyword::Purge => {
            compiler.number()?;
            compiler.expect(Symbol::To)?;
            compiler.number().map(|()| Op::Purge)?
        }
        Keyword::Number => {
            first_and_step(FIRST_NUMBERED_LINE, Symbol::Comma, compiler).map(|()| Op::Number)?
        }
        Keyword::Renum => {
            first_and_step(FIRST_RENUMBERED_LINE, Symbol::Step, compiler).map(|()| Op::Renumber)?
        }
        Keyword::Save => compiler.text().map(|()| Op::Save)?,
        Keyword::Load if compiler.has_text() => compiler.text().map(|()| Op::Load)?,
        Keyword::Load => {
            compiler.out.text(b"");
            Op::Load
        }
        Keyword::Extension => return Err(Error::NoExpansion),
        Keyword::Call => call(compiler)?,
        Keyword::Boot => Op::Boot,
        _ => return graphics::compile(keyword, compiler),
    };
    compiler.op(op);
    Ok(())
}

fn call(compiler: &mut Compiler<'_, Board>) -> Compiled<Op> {
    // The routine's name is only a reminder.
    if matches!(compiler.peek(), Some(Token::Text { .. })) {
        compiler.next();
        compiler.expect(Symbol::Comma)?;
    }
    let parameters = compiler.numbers(1, 1 + MOST_PARAMETERS)? - 1;
    if compiler.sees(Symbol::Comma) {
        return Err(Error::IllegalDelimiter);
    }
    Ok(Op::Call { parameters })
}

fn number_or(default: i16, compiler: &mut Compiler<'_, Board>) -> Compiled {
    if !compiler.optional_number()? {
        compiler.out.constant(HexFloat::from_int(default));
    }
    Ok(())
}

fn first_and_step(first: i16, separator: Symbol, compiler: &mut Compiler<'_, Board>) -> Compiled {
    number_or(first, compiler)?;
    if !compiler.number_after(separator)? {
        compiler.out.constant(HexFloat::from_int(LINE_STEP));
    }
    Ok(())
}

fn list(compiler: &mut Compiler<'_, Board>) -> Compiled<Op> {
    let has_first = compiler.has_expression();
    number_or(0, compiler)?;
    if !compiler.take(Symbol::To) && has_first {
        return Ok(Op::ListLine);
    }
    number_or(LAST_LINE, compiler).map(|()| Op::ListRange)
}

fn lines([first, last]: [i16; 2]) -> RangeInclusive<u16> {
    first.max(0).cast_unsigned()..=last.max(0).cast_unsigned()
}

pub(super) fn execute(
    basic: &mut Basic<Board>,
    op: Op,
    vm: &mut Vm<Basic<Board>>,
    io: &mut Io,
) -> Outcome<Board> {
    if matches!(
        op,
        Op::ListLine | Op::ListRange | Op::Number | Op::Renumber | Op::Save | Op::Load
    ) {
        basic.need_direct(io)?;
    }
    let done = |()| Flow::Continue;
    let signal = match op {
        Op::Graphic(graphic) => return graphics::execute(basic, graphic, vm, io).map(done),
        Op::Unit => return basic.board.unit(pop_int(vm)?).map(done),
        Op::Baud => {
            let rate = vm.pop().checked()?.to_f64() as i32;
            return basic.board.baud(pop_int(vm)?, rate).map(done);
        }
        Op::Motor => {
            basic.board.motor(pop_int(vm)? != 0);
            return Ok(Flow::Continue);
        }
        Op::Call { parameters } => {
            let mut parameters = (0..parameters)
                .map(|_| pop_int(vm))
                .collect::<Result<Vec<_>, _>>()?;
            parameters.reverse();
            Signal::Call {
                address: pop_int(vm)?.cast_unsigned(),
                parameters,
            }
        }
        Op::Boot => Signal::Boot,
        Op::Wait => Signal::Wait {
            ticks: pop_int(vm)?,
        },
        Op::New { moves } => Signal::New {
            address: moves.then(|| vm.pop().to_address()),
        },
        Op::ListLine => Signal::List(lines([pop_int(vm)?; 2])),
        Op::ListRange => Signal::List(lines(pop_array(vm)?)),
        Op::Purge => Signal::Purge(lines(pop_array(vm)?)),
        Op::Number => pop_array(vm).map(|[first, step]| Signal::Number { first, step })?,
        Op::Renumber => pop_array(vm).map(|[first, step]| Signal::Renumber { first, step })?,
        Op::Save => Signal::Save {
            name: vm.pop_text(),
        },
        Op::Load => Signal::Load {
            name: vm.pop_text(),
        },
    };
    Ok(Flow::Signal(basic::Signal::Machine(signal)))
}
