//! The fixed addresses that the system shares with programs.

use crate::view::Region;

/// The word that SYS(n) returns.
pub(crate) const fn sys(number: u16) -> u16 {
    0x0014 + 2 * number
}

pub(crate) const END_OF_INTERRUPT_VECTORS: u16 = sys(0);
pub(crate) const UNITS: u16 = sys(5);
pub(crate) const NO_ESCAPE: u16 = sys(6);
pub(crate) const GRAPH_MODE: u16 = sys(9);
/// A branch here gives the monitor's prompt.
pub(crate) const MONITOR: u16 = 0x0080;
pub(crate) const DEVICE_TABLE: u16 = 0x0084;
pub(crate) const SWAP_TABLE: u16 = 0x00A4;
pub(crate) const HARDWARE_FLAGS: u16 = 0x00B4;

// The next four lie where the original had its code, at addresses of our own choosing.
pub(crate) const ENTRY_POINTS: u16 = 0x0100;
/// Four bytes for each unit's driver.
pub(crate) const DRIVER_BYTES: u16 = 0x0140;
pub(crate) const SYSTEM_WORKSPACES: u16 = 0x0200;
pub(crate) const PRINT_BUFFER: u16 = 0x0500;

/// The monitor steps through code below this without stopping.
pub(crate) const END_OF_SYSTEM: u16 = 0x6000;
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

pub(crate) const COUNTDOWN: u16 = 0xED38;
pub(crate) const CALL_WORKSPACE: u16 = 0xED46;
/// The monitor's sixteen addresses.
pub(crate) const BREAKPOINTS: u16 = 0xEF1E;
/// The WP, PC and ST of the program that the monitor runs.
pub(crate) const USER_CONTEXT: u16 = 0xEF7C;
pub(crate) const FLOAT_ACCUMULATOR: u16 = 0xF09C;

/// The whole map, lowest first, around the parts that BASIC moves.
pub(crate) fn regions(basic: impl Iterator<Item = Region>) -> Vec<Region> {
    let mut regions: Vec<_> = basic.collect();
    let program = regions
        .first()
        .map_or(LINE_BUFFER, |first| *first.addresses.start());
    let fixed = [
        ("interrupt vectors", 0..=END_OF_INTERRUPT_VECTORS - 1),
        ("SYS values", sys(0)..=0x003F),
        ("XOP vectors", 0x0040..=MONITOR - 1),
        ("monitor entry", MONITOR..=DEVICE_TABLE - 1),
        ("device table", DEVICE_TABLE..=SWAP_TABLE - 1),
        ("SWAP table", SWAP_TABLE..=HARDWARE_FLAGS - 1),
        ("system", HARDWARE_FLAGS..=CHARACTER_SET - 1),
        ("character set", CHARACTER_SET..=USER_RAM - 1),
        ("user memory", USER_RAM..=program.saturating_sub(1)),
        ("work area", LINE_BUFFER..=CALL_WORKSPACE - 1),
        ("CALL workspace", CALL_WORKSPACE..=CALL_WORKSPACE + 31),
        ("work area", CALL_WORKSPACE + 32..=0xEFFF),
        ("on-chip RAM", 0xF000..=0xF0FB),
        ("video chip", VDP.start..=VDP.end - 1),
        ("decrementer", 0xFFFA..=0xFFFB),
        ("NMI vector", 0xFFFC..=0xFFFF),
    ];
    let filled = fixed
        .into_iter()
        .filter(|(_, addresses)| !addresses.is_empty());
    regions.extend(filled.map(|(name, addresses)| Region { name, addresses }));
    regions.sort_by_key(|region| *region.addresses.start());
    regions
}
