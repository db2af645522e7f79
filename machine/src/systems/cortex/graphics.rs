//! The statements that drive the screen, and PRINT's `@`.

use serde::{Deserialize, Serialize};

use super::board::{Board, layout};
use super::screen::{Pen, cursor_codes};
use super::statements::Op;
use crate::basic::Vm;
use crate::host::Channel;
use crate::io::Io;
use crate::number::hex_float::HexFloat;
use crate::systems::power::basic::Basic;
use crate::systems::power::compile::{Compiled, Compiler};
use crate::systems::power::error::Error;
use crate::systems::power::run::pop_array;
use crate::systems::power::token::{Keyword, Symbol};

/// Each takes its statement's numbers, in the order written.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Graphic {
    Text,
    Graph,
    Colour {
        foreground: bool,
        background: bool,
    },
    Plot(Pen),
    PlotTo(Pen),
    Shape,
    Sput,
    /// Takes a cell and a variable's address.
    SgetWithVariable,
    SgetWithNumber,
    DefineChar,
    ResetChars,
    MoveSprite,
    Sprite,
    Mag,
    Swap,
    Locate,
    /// Takes the letters of `@"C5D"`.
    MoveCursor,
}

pub(super) fn compile(keyword: Keyword, compiler: &mut Compiler<'_, Board>) -> Compiled {
    let (graphic, numbers) = match keyword {
        Keyword::Plot => return plot(Pen::Set, compiler),
        Keyword::Unplot => return plot(Pen::Erase, compiler),
        Keyword::Text => (Graphic::Text, 0),
        Keyword::Graph => (Graphic::Graph, 0),
        Keyword::Swap => (Graphic::Swap, 0),
        Keyword::Shape => (Graphic::Shape, 5),
        Keyword::Sput => (Graphic::Sput, 2),
        Keyword::Mag => (Graphic::Mag, 2),
        Keyword::Char if compiler.has_expression() => (Graphic::DefineChar, 4),
        Keyword::Char => (Graphic::ResetChars, 0),
        Keyword::Colour => (colour(compiler)?, 0),
        Keyword::Sget => (sget(compiler)?, 0),
        Keyword::Sprite => {
            compiler.numbers(3, 3)?;
            if compiler.take(Symbol::Comma) {
                (Graphic::Sprite, 2)
            } else {
                (Graphic::MoveSprite, 0)
            }
        }
        _ => return Err(Error::System),
    };
    compiler.numbers(numbers, numbers)?;
    compiler.op(Op::Graphic(graphic));
    Ok(())
}

fn plot(pen: Pen, compiler: &mut Compiler<'_, Board>) -> Compiled {
    if !compiler.sees(Symbol::To) {
        compiler.numbers(2, 2)?;
        compiler.op(Op::Graphic(Graphic::Plot(pen)));
    }
    while compiler.take(Symbol::To) {
        compiler.numbers(2, 2)?;
        compiler.op(Op::Graphic(Graphic::PlotTo(pen)));
    }
    Ok(())
}

fn colour(compiler: &mut Compiler<'_, Board>) -> Compiled<Graphic> {
    Ok(Graphic::Colour {
        foreground: compiler.optional_number()?,
        background: compiler.number_after(Symbol::Comma)?,
    })
}

fn sget(compiler: &mut Compiler<'_, Board>) -> Compiled<Graphic> {
    compiler.number()?;
    compiler.expect(Symbol::Comma)?;
    if compiler.has_lone_variable() {
        compiler.address().map(|()| Graphic::SgetWithVariable)
    } else {
        compiler.number().map(|()| Graphic::SgetWithNumber)
    }
}

/// Compiles what follows `@`.
pub(super) fn compile_cursor(compiler: &mut Compiler<'_, Board>) -> Compiled {
    let graphic = if compiler.has_text() {
        compiler.text()?;
        Graphic::MoveCursor
    } else {
        compiler.require(Symbol::Open, Error::InvalidScreenCommand)?;
        compiler.numbers(2, 2)?;
        compiler.expect(Symbol::Close)?;
        Graphic::Locate
    };
    compiler.op(Op::Graphic(graphic));
    Ok(())
}

pub(super) fn execute(
    basic: &mut Basic<Board>,
    graphic: Graphic,
    vm: &mut Vm<Basic<Board>>,
    io: &mut Io,
) -> Result<(), Error> {
    let mut screen = basic.board.screen(io);
    match graphic {
        Graphic::Text => screen.text(),
        Graphic::Graph => screen.graph(),
        Graphic::Swap => screen.swap()?,
        Graphic::ResetChars => screen.reset_chars(),
        Graphic::Colour {
            foreground,
            background,
        } => {
            let mut take = |given: bool| given.then(|| vm.pop().to_int()).transpose();
            let (background, foreground) = (take(background)?, take(foreground)?);
            let current = i16::from(screen.ram.byte(layout::COLOURS) >> 4);
            screen.colour(foreground.or(background.map(|_| current)), background);
        }
        Graphic::Plot(pen) => pop_array(vm).map(|[x, y]| screen.plot(pen, x, y))?,
        Graphic::PlotTo(pen) => pop_array(vm).map(|[x, y]| screen.plot_to(pen, x, y))?,
        Graphic::Mag => pop_array(vm).map(|[magnified, large]| screen.mag(magnified, large))?,
        Graphic::Shape => {
            let [number, rows @ ..] = pop_array::<_, 5>(vm)?;
            screen.shape(number, rows)?;
        }
        Graphic::DefineChar => {
            let [code, dots @ ..] = pop_array::<_, 4>(vm)?;
            screen.define_char(code, dots)?;
        }
        Graphic::Sput => {
            let [cell, value] = pop_array(vm)?;
            screen.sput(cell, value)?;
        }
        Graphic::MoveSprite => {
            let [number, x, y] = pop_array(vm)?;
            screen.sprite(number, x, y, None)?;
        }
        Graphic::Sprite => {
            let [number, x, y, shape, colour] = pop_array(vm)?;
            screen.sprite(number, x, y, Some((shape, colour)))?;
        }
        Graphic::Locate => {
            let [column, row] = pop_array(vm)?;
            screen.locate(column, row)?;
        }
        Graphic::SgetWithNumber if screen.is_graph() => {
            let [cell, shape] = pop_array(vm)?;
            screen.sget_shape(cell, shape)?;
        }
        Graphic::SgetWithNumber => return Err(Error::ExpectingVariable),
        Graphic::SgetWithVariable => {
            let [cell, address] = pop_array(vm)?;
            sget_with_variable(basic, cell, address.cast_unsigned() & !1, io)?;
        }
        Graphic::MoveCursor => {
            basic
                .board
                .print(&cursor_codes(&vm.pop_text())?, Channel::Program, io)
        }
    }
    Ok(())
}

/// The variable names a shape in GRAPH mode, and receives a character in TEXT mode.
fn sget_with_variable(
    basic: &mut Basic<Board>,
    cell: i16,
    address: u16,
    io: &mut Io,
) -> Result<(), Error> {
    let value = basic.number_at(address);
    let mut screen = basic.board.screen(io);
    if screen.is_graph() {
        return screen.sget_shape(cell, value.to_int()?);
    }
    let code = screen.sget_char(cell)?;
    basic.set_number_at(address, HexFloat::from_int(code));
    Ok(())
}
