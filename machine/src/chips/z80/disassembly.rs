//! One instruction as text: Zilog's mnemonics for the Z80, Intel's for the 8080.

use super::{INDEX_PREFIXES, Model, Z80, is_idle_prefix, with_core};

/// The instruction at `address`, and its length in bytes.
pub(crate) fn disassemble(model: Model, address: u16, read: impl Fn(u16) -> u8) -> (String, u16) {
    let bytes = [0, 1, 2, 3, 4].map(|offset| read(address.wrapping_add(offset)));
    match model {
        Model::Z80 => zilog(bytes, address),
        Model::Intel8080 => intel(bytes),
    }
}

/// An instruction's bytes at address zero, and how many of them the decoder has looked at.
struct Probe {
    bytes: [u8; 5],
    length: u16,
}

impl iz80::Machine for Probe {
    fn peek(&mut self, address: u16) -> u8 {
        self.length = self.length.max(address + 1);
        self.bytes.get(usize::from(address)).copied().unwrap_or(0)
    }
    fn poke(&mut self, _: u16, _: u8) {}
    fn port_in(&mut self, _: u16) -> u8 {
        0
    }
    fn port_out(&mut self, _: u16, _: u8) {}
}

fn zilog(bytes: [u8; 5], address: u16) -> (String, u16) {
    if is_idle_prefix(Model::Z80, [bytes[0], bytes[1]]) {
        return ("NOP".into(), 1);
    }
    let mut probe = Probe { bytes, length: 0 };
    let text = with_core(&Z80::new(Model::Z80), |core| {
        core.disasm_instruction(&mut probe)
    });
    let mut text = text
        .to_uppercase()
        .replace(", ", ",")
        .replace("JP HL", "JP (HL)");
    if INDEX_PREFIXES.contains(&bytes[0]) && bytes[1] != 0xED && !text.starts_with("EX DE") {
        text = text.replace(
            "HL",
            if bytes[0] == INDEX_PREFIXES[0] {
                "IX"
            } else {
                "IY"
            },
        );
    }
    if text.starts_with("JR") || text.starts_with("DJNZ") {
        let distance = bytes[usize::from(probe.length) - 1] as i8;
        let target = address
            .wrapping_add(probe.length)
            .wrapping_add_signed(distance.into());
        text.truncate(text.rfind([' ', ',']).map_or(0, |separator| separator + 1));
        text += &format!("{target:04X}H");
    }
    (text, probe.length)
}

fn intel([opcode, low, high, ..]: [u8; 5]) -> (String, u16) {
    const REGISTERS: [&str; 8] = ["B", "C", "D", "E", "H", "L", "M", "A"];
    const CONDITIONS: [&str; 8] = ["NZ", "Z", "NC", "C", "PO", "PE", "P", "M"];
    let (row, column) = (usize::from(opcode >> 3 & 7), usize::from(opcode & 7));
    let (register, condition, odd) = (REGISTERS[row], CONDITIONS[row], row % 2 == 1);
    let pair = ["B", "D", "H", if opcode < 0xC0 { "SP" } else { "PSW" }][row / 2];
    let named = |names: [&str; 8]| names[row].to_string();
    // `#` stands for a byte and `@` for a word.
    let pattern = match (opcode >> 6, column) {
        (0, 0) => "NOP".into(),
        (0, 1) if odd => format!("DAD {pair}"),
        (0, 1) => format!("LXI {pair},@"),
        (0, 2) => named([
            "STAX B", "LDAX B", "STAX D", "LDAX D", "SHLD @", "LHLD @", "STA @", "LDA @",
        ]),
        (0, 3) => format!("{} {pair}", if odd { "DCX" } else { "INX" }),
        (0, 4) => format!("INR {register}"),
        (0, 5) => format!("DCR {register}"),
        (0, 6) => format!("MVI {register},#"),
        (0, _) => named(["RLC", "RRC", "RAL", "RAR", "DAA", "CMA", "STC", "CMC"]),
        (1, 6) if row == column => "HLT".into(),
        (1, _) => format!("MOV {register},{}", REGISTERS[column]),
        (2, _) => {
            named([
                "ADD ", "ADC ", "SUB ", "SBB ", "ANA ", "XRA ", "ORA ", "CMP ",
            ]) + REGISTERS[column]
        }
        (_, 0) => format!("R{condition}"),
        (_, 1) => named([
            "POP B", "RET", "POP D", "RET", "POP H", "PCHL", "POP PSW", "SPHL",
        ]),
        (_, 2) => format!("J{condition} @"),
        (_, 3) => named([
            "JMP @", "JMP @", "OUT #", "IN #", "XTHL", "XCHG", "DI", "EI",
        ]),
        (_, 4) => format!("C{condition} @"),
        (_, 5) if odd => "CALL @".into(),
        (_, 5) => format!("PUSH {pair}"),
        (_, 6) => named([
            "ADI #", "ACI #", "SUI #", "SBI #", "ANI #", "XRI #", "ORI #", "CPI #",
        ]),
        _ => format!("RST {row}"),
    };
    if let Some(start) = pattern.strip_suffix('@') {
        (format!("{start}{high:02X}{low:02X}H"), 3)
    } else if let Some(start) = pattern.strip_suffix('#') {
        (format!("{start}{low:02X}H"), 2)
    } else {
        (pattern, 1)
    }
}
