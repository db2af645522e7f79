//! Cortex BASIC as a member of the POWER BASIC family: its words, messages, faults and speed.

use super::board::layout;
use crate::number::hex_float::{Digits, Tolerance};
use crate::systems::power::error::Error;
use crate::systems::power::model::{Command, Costs, Escapes, Messages, Model};
use crate::systems::power::quirk::Quirk;
use crate::systems::power::token::{Function, Keyword};

pub(super) const MODEL: Model = Model {
    statements: STATEMENTS,
    functions: FUNCTIONS,
    commands: &[
        ("RUN", Command::Run),
        ("SIZ", Command::Size),
        ("CON", Command::Continue),
        ("MON", Command::Monitor),
    ],
    missing_symbols: &[],
    shorthands: &[
        (";", Keyword::PrintSemicolon),
        ("?", Keyword::PrintQuery),
        ("*", Keyword::Extension),
    ],
    separator: ":",
    hex_literals: true,
    digits: Digits::Eleven,
    escapes: Escapes::EightBit,
    zone: 8,
    cell: 6,
    max_loops: 10,
    max_gosubs: 20,
    dims_strings: true,
    edits_strings: true,
    checks_input: true,
    no_formats: None,
    negation_wraps: true,
    tolerance: Tolerance::Manual,
    // The screen driver has two more: COL, and one cursor for text and graphics.
    quirks: &[
        Quirk::Power,
        Quirk::Tolerance,
        Quirk::Seed,
        Quirk::Key,
        Quirk::TrapReturn,
        Quirk::InputCount,
        Quirk::DirectJump,
    ],
    remembers_errors: false,
    system_words: layout::sys(0),
    seed: layout::SEED,
    messages: Messages {
        newline: b"\r\n",
        error: |error| starred(wording(error)),
        stop: "Stop ",
        at: "at ",
        counts_colons: true,
    },
    // Fitted to the Rugg/Feldman times estimated for a board with one wait state.
    costs: Costs {
        statement: 200,
        operand: 500,
        operator: 520,
        store: 450,
        subscript: 540,
        test: 620,
        jump: 220,
        for_loop: 1260,
        next: 610,
        float_sum: 1400,
        float_product: 3000,
        function: 600,
        series: 28_800,
        conversion: 15_000,
        character: 40,
    },
};

#[rustfmt::skip]
const STATEMENTS: &[(&str, Keyword)] = {
    use Keyword::*;
    &[
        ("BASE", Base), ("BAUD", Baud), ("BIT", Bit), ("BOOT", Boot), ("CALL", Call),
        ("CHAR", Char), ("COLOUR", Colour), ("CRB", Crb), ("CRF", Crf), ("DATA", Data),
        ("DEF", Def), ("DIM", Dim), ("ELSE", Else), ("END", End), ("ENTER", Enter),
        ("ERROR", Error), ("ESCAPE", Escape), ("FOR", For), ("GOSUB", Gosub), ("GOTO", Goto),
        ("GRAPH", Graph), ("IF", If), ("INPUT", Input), ("LET", Let), ("LIST", List),
        ("LOAD", Load), ("MAG", Mag), ("MEM", Mem), ("MOTOR", Motor), ("MWD", Mwd), ("NEW", New),
        ("NEXT", Next), ("NOESC", Noesc), ("NUMBER", Number), ("ON", On), ("PLOT", Plot),
        ("POP", Pop), ("PRINT", Print), ("PURGE", Purge), ("RANDOM", Random), ("READ", Read),
        ("REM", Rem), ("RENUM", Renum), ("RESTOR", Restor), ("RETURN", Return), ("SAVE", Save),
        ("SGET", Sget), ("SHAPE", Shape), ("SPRITE", Sprite), ("SPUT", Sput), ("STOP", Stop),
        ("SWAP", Swap), ("TEXT", Text), ("TIME", Time), ("TOF", Tof), ("TON", Ton),
        ("UNIT", Unit), ("UNPLOT", Unplot), ("WAIT", Wait),
    ]
};

#[rustfmt::skip]
const FUNCTIONS: &[(&str, Function)] = {
    use Function::*;
    &[
        ("ABS", Abs), ("ADR", Adr), ("ASC", Asc), ("ATN", Atn), ("BIT", Bit), ("COL", Col),
        ("COS", Cos), ("CRB", Crb), ("CRF", Crf), ("EXP", Exp), ("FRA", Fra), ("INT", Int),
        ("KEY", Key), ("LEN", Len), ("LOG", Log), ("MCH", Mch), ("MEM", Mem), ("MOD", Mod),
        ("MWD", Mwd), ("POS", Pos), ("SGN", Sgn), ("SIN", Sin), ("SQR", Sqr), ("SYS", Sys),
        ("TIC", Tic),
    ]
};

/// An error's words as the screen shows them.
pub(super) fn starred(words: &str) -> String {
    format!("** {words} ** ")
}

fn wording(error: Error) -> &'static str {
    match error {
        Error::Syntax => "Syntax Error",
        Error::UnmatchedDelimiter => "Unmatched delimiter",
        Error::InvalidLineNumber => "Invalid line number",
        Error::IllegalVariableName => "Illegal variable name",
        Error::TooManyVariables => "Too many variables",
        Error::IllegalCharacter => "Illegal character",
        Error::ExpectingOperator => "Expecting operator",
        Error::IllegalFunctionName => "Illegal function name",
        Error::IllegalFunctionArgument => "Illegal function argument",
        Error::OutOfMemory => "Out of memory",
        Error::StackOverflow => "Stack overflow",
        Error::StackUnderflow => "Stack underflow",
        Error::NoSuchLine => "No such line number",
        Error::ExpectingString => "Expecting string variable",
        Error::InvalidScreenCommand => "Invalid screen command",
        Error::ExpectingArray => "Expecting dimensioned variable",
        Error::SubscriptOutOfRange => "Subscript out of range",
        Error::TooFewSubscripts => "Too few subscripts",
        Error::TooManySubscripts => "Too many subscripts",
        Error::ExpectingSimpleVariable => "Expecting simple variable",
        Error::DigitsOutOfRange => "Digits out of range",
        Error::ExpectingVariable => "Expecting variable",
        Error::OutOfData => "Read out of Data",
        Error::DataTypeDiffers => "Read & Data types differ",
        Error::NegativeRoot => "Square root of negative number",
        Error::NonPositiveLog => "Log of non-positive number",
        Error::TooComplex => "Expression too complex",
        Error::DivisionByZero => "Division by zero",
        Error::Overflow => "Floating point overflow",
        Error::Range => "Range error",
        Error::MissingNext => "Missing NEXT",
        Error::MissingFor => "Missing FOR",
        Error::InvalidExponent => "EXP has invalid argument",
        Error::CorruptedNumber => "Corrupted number",
        Error::Parameter => "Parameter error",
        Error::MissingAssignment => "Missing assignment operator",
        Error::IllegalDelimiter => "Illegal delimiter",
        Error::UndefinedFunction => "Undefined function",
        Error::Undimensioned => "Undimensioned variable",
        Error::UndefinedVariable => "Undefined variable",
        Error::NoExpansion => "Expansion eprom not found",
        Error::InterruptWithoutTrap => "Interrupt without trap",
        Error::InvalidBaudRate => "Invalid baud rate",
        Error::IllegalOpcode => "Illegal opcode",
        Error::EpromVerify => "Eprom verify error",
        Error::InvalidDevice => "Invalid device number",
        Error::NoHardware => "Required hardware not found",
        Error::IllegalInMode => "Illegal in current mode",
        Error::InvalidAddress => "Invalid address",
        _ => "SYSTEM ERROR",
    }
}
