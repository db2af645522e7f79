//! The instruction set as one table, which the core, the assembler and the disassembler all read.

/// How an instruction's operands sit in its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    TwoGeneral,
    GeneralAndRegister,
    GeneralAndCount,
    General,
    Jump,
    CruBit,
    Shift,
    RegisterAndImmediate,
    Register,
    Immediate,
    Bare,
}

impl Format {
    /// The bits of the first word that hold operands.
    pub const fn operand_bits(self) -> u16 {
        match self {
            Self::TwoGeneral => 0x0FFF,
            Self::GeneralAndRegister | Self::GeneralAndCount => 0x03FF,
            Self::Jump | Self::CruBit | Self::Shift => 0x00FF,
            Self::General => 0x003F,
            Self::RegisterAndImmediate | Self::Register => 0x000F,
            Self::Immediate | Self::Bare => 0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub mnemonic: &'static str,
    pub opcode: u16,
    pub format: Format,
}

/// A system's own instruction: a mnemonic for an illegal opcode whose low six bits are a general operand.
pub(crate) type Macro = (&'static str, u16);

impl From<Macro> for Instruction {
    fn from((mnemonic, opcode): Macro) -> Self {
        Self {
            mnemonic,
            opcode,
            format: Format::General,
        }
    }
}

/// Whole words that have names of their own.
pub(super) const ALIASES: [(&str, u16); 3] = [("RT", 0x045B), ("NOP", 0x1000), ("SPIN", 0x10FF)];

macro_rules! instruction_set {
    ($($format:ident: $($operation:ident $mnemonic:literal $opcode:literal),+;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Operation {
            $($($operation,)+)+
            Illegal,
        }

        const OPERATIONS: &[Operation] = &[$($(Operation::$operation,)+)+];

        /// In the order of [`Operation`].
        pub(super) const INSTRUCTIONS: &[Instruction] =
            &[$($(Instruction { mnemonic: $mnemonic, opcode: $opcode, format: Format::$format },)+)+];
    };
}

instruction_set! {
    TwoGeneral:
        Szc "SZC" 0x4000, Szcb "SZCB" 0x5000, S "S" 0x6000, Sb "SB" 0x7000, C "C" 0x8000, Cb "CB" 0x9000,
        A "A" 0xA000, Ab "AB" 0xB000, Mov "MOV" 0xC000, Movb "MOVB" 0xD000, Soc "SOC" 0xE000, Socb "SOCB" 0xF000;
    GeneralAndRegister:
        Coc "COC" 0x2000, Czc "CZC" 0x2400, Xor "XOR" 0x2800, Mpy "MPY" 0x3800, Div "DIV" 0x3C00;
    GeneralAndCount:
        Xop "XOP" 0x2C00, Ldcr "LDCR" 0x3000, Stcr "STCR" 0x3400;
    General:
        Divs "DIVS" 0x0180, Mpys "MPYS" 0x01C0, Blwp "BLWP" 0x0400, B "B" 0x0440, X "X" 0x0480, Clr "CLR" 0x04C0,
        Neg "NEG" 0x0500, Inv "INV" 0x0540, Inc "INC" 0x0580, Inct "INCT" 0x05C0, Dec "DEC" 0x0600,
        Dect "DECT" 0x0640, Bl "BL" 0x0680, Swpb "SWPB" 0x06C0, Seto "SETO" 0x0700, Abs "ABS" 0x0740;
    Jump:
        Jmp "JMP" 0x1000, Jlt "JLT" 0x1100, Jle "JLE" 0x1200, Jeq "JEQ" 0x1300, Jhe "JHE" 0x1400,
        Jgt "JGT" 0x1500, Jne "JNE" 0x1600, Jnc "JNC" 0x1700, Joc "JOC" 0x1800, Jno "JNO" 0x1900,
        Jl "JL" 0x1A00, Jh "JH" 0x1B00, Jop "JOP" 0x1C00;
    CruBit:
        Sbo "SBO" 0x1D00, Sbz "SBZ" 0x1E00, Tb "TB" 0x1F00;
    Shift:
        Sra "SRA" 0x0800, Srl "SRL" 0x0900, Sla "SLA" 0x0A00, Src "SRC" 0x0B00;
    RegisterAndImmediate:
        Li "LI" 0x0200, Ai "AI" 0x0220, Andi "ANDI" 0x0240, Ori "ORI" 0x0260, Ci "CI" 0x0280;
    Register:
        Lst "LST" 0x0080, Lwp "LWP" 0x0090, Stwp "STWP" 0x02A0, Stst "STST" 0x02C0;
    Immediate:
        Lwpi "LWPI" 0x02E0, Limi "LIMI" 0x0300;
    Bare:
        Idle "IDLE" 0x0340, Rset "RSET" 0x0360, Rtwp "RTWP" 0x0380, Ckon "CKON" 0x03A0, Ckof "CKOF" 0x03C0,
        Lrex "LREX" 0x03E0;
}

/// The opcodes below this came with the TMS9995.
pub(super) const FIRST_TMS9900_OPCODE: u16 = 0x0200;

/// The operation for each value of an opcode's top twelve bits.
type DecodeTable = [Operation; 0x1000];

/// In the group from 0200 to 03FF, the TMS9900 ignores bit 11 and the TMS9995 traps on it.
const fn decode_table(from_opcode: u16, ignore_spare_bit: bool) -> DecodeTable {
    let mut table = [Operation::Illegal; 0x1000];
    let mut index = 0;
    while index < INSTRUCTIONS.len() {
        let Instruction { opcode, format, .. } = INSTRUCTIONS[index];
        let spare_bit = if ignore_spare_bit && opcode >> 9 == 1 {
            0x10
        } else {
            0
        };
        let mut entry = opcode >> 4;
        while opcode >= from_opcode && entry <= (opcode | format.operand_bits() | spare_bit) >> 4 {
            table[entry as usize] = OPERATIONS[index];
            entry += 1;
        }
        index += 1;
    }
    table
}

pub(super) static TMS9995_OPERATIONS: DecodeTable = decode_table(0, false);
pub(super) static TMS9900_OPERATIONS: DecodeTable = decode_table(FIRST_TMS9900_OPCODE, true);
static READABLE_OPERATIONS: DecodeTable = decode_table(0, true);

/// The instruction that a word reads as, ignoring the bits that it does not use.
pub(super) fn identify(word: u16) -> Option<Instruction> {
    INSTRUCTIONS
        .get(READABLE_OPERATIONS[usize::from(word >> 4)] as usize)
        .copied()
}
