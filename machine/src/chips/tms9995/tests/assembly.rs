use crate::chips::tms9995::{Arithmetic, AssemblyError, Macro, assemble, disassemble};

const MACROS: &[Macro] = &[("MSG", 0x0F80)];
const ORIGIN: u16 = 0x6000;

fn assembled(line: &str, arithmetic: Arithmetic) -> Result<Vec<u16>, AssemblyError> {
    assemble(line.as_bytes(), ORIGIN, MACROS, arithmetic)
}

/// The text of the first instruction, and how many words it has.
fn read(words: &[u16]) -> (String, usize) {
    let read = disassemble(ORIGIN, MACROS, |at| words[usize::from(at - ORIGIN) / 2]);
    (read.text, usize::from(read.next - ORIGIN) / 2)
}

#[test]
fn every_opcode_assembles_from_its_disassembly() {
    for opcode in 0..=u16::MAX {
        let mut words = [opcode, opcode.rotate_left(5) ^ 0x5A5A, !opcode];
        let (text, length) = read(&words);
        words[0] &= match opcode {
            0x0200..0x02E0 => !0x10,
            0x02E0..0x0320 | 0x0340..0x0400 => !0x1F,
            _ => !0,
        };
        let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(
            assembled(&line, Arithmetic::Sums).as_deref(),
            Ok(&words[..length]),
            "{line}"
        );
    }
}

#[test]
fn each_format_has_its_text() {
    for (words, text) in [
        (&[0xC0A1, 4][..], "MOV  @>0004(R1),R2"),
        (&[0xD833, 0xF120], "MOVB *R3+,@>F120"),
        (&[0x3881], "MPY  R1,R2"),
        (&[0x3211], "LDCR *R1,8"),
        (&[0x0AC1], "SLA  R1,12"),
        (&[0x020A, 10], "LI   R10,>000A"),
        (&[0x02E0, 0xF000], "LWPI >F000"),
        (&[0x0094], "LWP  R4"),
        (&[0x16FE], "JNE  >5FFE"),
        (&[0x1FFD], "TB   -3"),
        (&[0x0FA0, 0x6200], "MSG  @>6200"),
        (&[0x045B], "RT   "),
        (&[0x0320], "DATA >0320"),
    ] {
        assert_eq!(read(words), (text.into(), words.len()));
    }
}

#[test]
fn numbers_have_four_forms_and_sums_are_optional() {
    let value = |operand, arithmetic| assembled(&format!("LI 1,{operand}"), arithmetic).unwrap()[1];
    let operands = ["300", ">1FE NOTE", "%101", "'AB'", "'A'", "-1", ">10+3-1"];
    assert_eq!(
        operands.map(|text| value(text, Arithmetic::Sums)),
        [300, 0x1FE, 5, 0x4142, 0x41, 0xFFFF, 18]
    );
    assert_eq!(
        ["-1", ">10+3-1"].map(|text| value(text, Arithmetic::None)),
        [0, 16]
    );
    assert_eq!(assembled("JMP $-2", Arithmetic::None), Ok(vec![0x10FE]));
}

#[test]
fn faults_are_told_apart() {
    use AssemblyError::{Displacement, Register, Syntax};
    let lines = [
        "",
        "FOO",
        "MOV R1",
        "CLR R16",
        "SLA R1,16",
        "JMP $+258",
        "JMP $-256",
    ];
    assert_eq!(
        lines.map(|line| assembled(line, Arithmetic::Sums).unwrap_err()),
        [
            Syntax,
            Syntax,
            Syntax,
            Register,
            Register,
            Displacement,
            Displacement
        ]
    );
}
