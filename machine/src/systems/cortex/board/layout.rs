//! The fixed addresses that the system shares with programs.

/// The word that SYS(n) returns.
pub(crate) const fn sys(number: u16) -> u16 {
    0x0014 + 2 * number
}

pub(crate) const UNITS: u16 = sys(5);
pub(crate) const GRAPH_MODE: u16 = sys(9);
pub(crate) const DEVICE_TABLE: u16 = 0x0084;
pub(crate) const SWAP_TABLE: u16 = 0x00A4;
pub(crate) const HARDWARE_FLAGS: u16 = 0x00B4;
/// 256 characters of six bytes, which end where the user's memory starts.
pub(crate) const CHARACTER_SET: u16 = USER_RAM - 256 * 6;
pub(crate) const USER_RAM: u16 = 0x60EE;

pub(crate) const LEVEL_1_HOOK: u16 = 0xED3A;
pub(crate) const OVERFLOW_HOOK: u16 = 0xED94;
pub(crate) const OPCODE_0_HOOK: u16 = 0xED96;
pub(crate) const ILLEGAL_OPCODE_HOOK: u16 = 0xED98;
pub(crate) const OUTPUT_HOOK: u16 = 0xED9A;
pub(crate) const LEVEL_4_HOOK: u16 = 0xEDAE;
pub(crate) const BREAKPOINT_0_HOOK: u16 = 0xEF1A;

pub(crate) const CURSOR_X: u16 = 0xEE36;
pub(crate) const CURSOR_Y: u16 = 0xEE37;
pub(crate) const COLOURS: u16 = 0xEE95;

/// Below this, all is plain memory.
pub(crate) const IO_START: u16 = 0xF100;
/// Even addresses are the data port, odd ones the control port.
pub(crate) const VDP: std::ops::Range<u16> = 0xF120..0xF140;

/// BASIC's line buffer. Its variables grow downwards from here.
pub(crate) const LINE_BUFFER: u16 = 0xEB04;
pub(crate) const SEED: u16 = 0xECF6;
/// The words that point to the parts of a BASIC program, in the order of those parts.
pub(crate) const PROGRAM_POINTERS: [u16; 7] =
    [0xED04, 0xEFBA, 0xEFBC, 0xEFBE, 0xEFC0, 0xEFC2, 0xECFA];

/// A word each for the hours, minutes and seconds.
pub(crate) const TIME_OF_DAY: u16 = 0xED16;
/// Two words, the high one first.
pub(crate) const TICKS: u16 = 0xED1C;
