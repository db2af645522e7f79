//! The memory map.

use std::ops::Range;

use crate::view::Region;

/// The interrupt and XOP vectors. They can be written, which stands for burning new ROMs.
pub const VECTORS: Range<u16> = 0x0000..0x0080;
/// The interpreter is native code, so its ROMs read as zeros.
pub const ROM: Range<u16> = VECTORS.end..0x4000;
/// The processor's PC while BASIC runs: machine code that gets here has returned.
pub const INTERPRETER: u16 = 0x0100;
pub const RAM: u16 = ROM.end;
/// The lowest address that BASIC takes at power-on.
pub const BASIC_RAM: u16 = 0xC000;
/// Evaluation BASIC's other partition, which ends at [`BASIC_RAM`].
pub const SECOND_PARTITION: u16 = 0xA000;
/// A program starts this far above its lowest address.
pub const PROGRAM_OFFSET: u16 = 8;
/// The variables end here, and the interpreter's own memory begins.
pub const TOP: u16 = 0xFC0E;
pub const SYSTEM_WORDS: u16 = 0xFC10;
pub const SEED: u16 = 0xFC30;
pub const ACCUMULATOR: u16 = 0xFC32;
pub const WORKSPACE: u16 = 0xFC40;

pub fn is_writable(address: u16) -> bool {
    !ROM.contains(&address)
}

/// All but the memory that BASIC lays out, which begins at `basic`.
pub fn regions(basic: u16) -> impl Iterator<Item = Region> {
    let below = [
        ("vectors", VECTORS),
        ("ROM", ROM),
        ("spare RAM", RAM..basic),
    ];
    Region::of_parts(below).chain([Region {
        name: "interpreter",
        addresses: TOP..=u16::MAX,
    }])
}
