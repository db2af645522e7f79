use super::{answers, check_on};
use crate::testing::Console;

fn system() -> Console {
    let mut console = Console::new("system88");
    console
        .files
        .insert("OLD".into(), b"1,2\r\nTWO\n3\r".into());
    console
}

#[test]
fn records_are_read_in_any_order() {
    let open = "10 FILE:4,OPEN,\"OLD\",INPUT\n";
    check_on(
        system,
        &[
            (
                &format!("{open}20 INPUT:4,A,B,C$,D,E$\\PRINT A,B,C$,D,LEN(E$),INP(4)\nRUN"),
                " 1 2TWO 3 0 -1",
            ),
            (
                &format!("{open}20 FILE:4,POS,2\\INPUT:4,A\\FILE:4,REW\\PRINT A,INP(4)\nRUN"),
                " 3 49",
            ),
        ],
    );
}

#[test]
fn each_mode_writes_its_own_way() {
    for (statements, expected) in [
        (
            "OUT\\PRINT:7,1,TAB(4),\"A\",\\PRINT:7\\OUT 7,65,\"B\"+67",
            " 1  A\rABC",
        ),
        ("INOUT\\INPUT:7,A$,B$\\PRINT:7,B$,\"!\"", "1,2\r\nTWO!\r3\r"),
        ("INOUT\\FILE:7,POS,3\\PRINT:7,4", "1,2\r\nTWO\n3\r 4\r"),
        ("INOUT\\A=INP(7)\\OUT 7,59", "1;2\r\nTWO\n3\r"),
    ] {
        // Even without CLOSE, a file is written once the machine waits.
        let mut console = system();
        console.run(&format!("10 FILE:7,OPEN,\"OLD\",{statements}"));
        assert_eq!(
            (console.error(), console.files["OLD"].as_slice()),
            (None, expected.as_bytes())
        );
    }
}

#[test]
fn misuse_is_named() {
    for (statements, message) in [
        ("FILE:3,CLOSE", "Channel error"),
        ("PRINT:4,1", "Channel error"),
        ("FILE:4,OPEN,OUT\\FILE:4,OPEN,OUT", "Channel error"),
        ("FILE:4,OPEN,\"NEW\",INPUT", "File not found error"),
        ("FILE:4,OPEN,\"A/B\",OUT", "File name error"),
        ("FILE:4,OPEN,\"OLD\",INPUT\\PRINT:4,1", "File mode error"),
        ("FILE:4,OPEN,OUT\\A=INP(4)", "File mode error"),
        (
            "FILE:4,OPEN,\"OLD\",INPUT\\FILE:4,POS,3\\INPUT:4,A",
            "End of file error",
        ),
        (
            "FILE:4,OPEN,OUT\n20 PRINT:4,TAB(255)\\GOTO 20",
            "Disk error",
        ),
        ("!1", "Syntax error"),
    ] {
        let mut console = system();
        console.run(&format!("10 {statements}"));
        assert_eq!(console.error(), Some(message), "{statements}");
    }
}

#[test]
fn machine_code_can_stand_in_for_a_file() {
    let mut console = system();
    // To close: MVI A,'.'; JMP 0C24. At E05, to find the end: STC; RET.
    console
        .machine
        .poke(0x0E00, &[0x3E, b'.', 0xC3, 0x24, 0x0C, 0x37, 0xC9]);
    let program = "10 FILE:5,DEF,C20,C24,E00\\INPUT:5,A\\PRINT:5,A*2,\\FILE:5,CLOSE\n\
                   20 FILE:5,DEF,E05,0,0\\PRINT INP(5)\nRUN\n21";
    assert_eq!(answers(&mut console, program), " 42. -1");
}

#[test]
fn exec_can_be_left_but_bye_is_final() {
    check_on(
        system,
        &[
            (
                "10 FILE:4,OPEN,\"OLD\",INPUT\\EXEC\\PRINT INP(4)\nRUN\nCON",
                "$ 49",
            ),
            ("10 REM\nEXEC\nCON\nLIST", "$>10 REM"),
            (
                "10 REM\nBYE\nCON\nBASIC\nLIST",
                "$Nothing to continue. Type BASIC to start afresh.\n$System 88 disk BASIC. 22040 bytes free.",
            ),
        ],
    );
}
