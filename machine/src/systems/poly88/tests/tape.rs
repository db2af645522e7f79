use ferric_tapes::{Cause, Condition, Damage, Found, PolyMode, Record};

use super::{answers, check, poly};
use crate::{Key, Reply};

#[test]
fn save_records_the_originals_tokens() {
    let mut console = poly();
    assert_eq!(
        answers(&mut console, "20 GOTO 13\nSAVE;PONG,P"),
        "Working...\n000\n001"
    );
    let [Record::Poly(file)] = console.tape.as_slice() else {
        panic!("no file")
    };
    assert_eq!(
        (file.name.as_str(), file.mode, file.auto_run),
        ("PONG", PolyMode::Polyphase, true)
    );
    assert_eq!(
        file.data,
        [
            0x0A, 0x14, 0x00, 0x20, 0x88, 0x20, 0x97, 0x0D, 0x00, 0x0D, 0x01
        ]
    );
}

#[test]
fn load_and_verify_show_each_block() {
    let (saved, found) = (
        "Working...\n000\n001\nWorking...\n",
        "A       000\nA       ",
    );
    check(&[
        (
            "10 !1\nSAVE,A\n20 !2\nLOAD, A, B\nLIST",
            &format!("{saved}{found}\n10 !1"),
        ),
        ("10 !1\nSAVE;A\nSCR\nLOAD,A", &format!("{saved}{found}\n 1")),
        ("10 !1\nSAVE;A\nVERIFY,A", &format!("{saved}{found}")),
        (
            "10 !1\nSAVE,A\n10 !2\nVERIFY,A",
            &format!("{saved}A       Verify error"),
        ),
        ("10 !1\nLOAD,B\nLIST", "Working...\nTape error\n10 !1"),
        (
            "SAVE,ABCDEFGHI\nSAVE A\nSAVE,A,Q",
            "Length error\nSyntax error\nSyntax error",
        ),
    ]);
}

#[test]
fn a_damaged_program_stays_in_memory_but_does_not_run() {
    let mut console = poly();
    console.enter("10 !1\nSAVE;A\nSCR");
    let damage = Damage {
        at: 0.0,
        cause: Cause::Noise,
        in_header: false,
        doubtful: vec![0..4, 5..6],
    };
    let found = Found {
        condition: Condition::Damaged(damage),
        ..Found::good(console.tape[0].clone())
    };
    "LOAD,A\r"
        .chars()
        .for_each(|key| console.machine.press(Key::from(key)));
    console.machine.run(console.patience);
    console.machine.reply(Reply::Tape {
        passed: Vec::new(),
        found: Some(found),
    });
    assert_eq!(
        answers(&mut console, "LIST"),
        "Working...\nA       Checksum error\n10 !1"
    );
}
