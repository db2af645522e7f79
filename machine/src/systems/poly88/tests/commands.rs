use super::{answers, check, poly, screen};
use crate::{Key, Stop};

#[test]
fn lines_are_stored_as_typed() {
    check(&[
        (
            "20  !  2\n10GOTO 020\n30 !3\n15 REM\n30\n15\n5 REM\nLIST",
            "5 REM\n10GOTO 20\n20  !  2",
        ),
        (
            "1 REM\n2 REM\n3 REM\nLIST 2,2\nLIST 3\nLIST 1,4",
            "2 REM\n3 REM\nLine number error",
        ),
        (
            "1 ON A GOTO 2,7\n2 GOTO 1\nREN 100,5\nLIST",
            "100 ON A GOTO 105,7\n105 GOTO 100",
        ),
        ("A=1\n10 REM\n!A", " 0"),
    ]);
}

#[test]
fn editing_keys_take_back_what_was_typed() {
    check(&[
        ("!19\x7f2", " 12"),
        ("!1+WORD\x172", " 3"),
        ("JUNK\x18!4", " 4"),
        ("!5\x19", ""),
        ("!6\x1b", "Length error"),
        (
            &format!("REM{}\nREM{}", "-".repeat(76), "-".repeat(77)),
            "Length error",
        ),
        ("flip\nprint \"a\"", "A"),
    ]);
}

#[test]
fn con_goes_on_until_the_program_changes() {
    let stopped = "10 A=1\\STOP\\!A\nRUN\n";
    assert_eq!(
        poly().enter(&format!("{stopped}!1/0\nA=2\nCON")),
        ">\nStop in line 10\n>>Divide by zero error\n>>>> 2\n>"
    );
    check(&[
        (
            &format!("{stopped}20 REM\nCON"),
            "Stop in line 10\nCan't continue",
        ),
        (
            &format!("{stopped}CLEAR\nCON"),
            "Stop in line 10\nCan't continue",
        ),
        ("10 STOP\nRUN\nCON", "Can't continue"),
        (
            "10 INPUT \"N\",A\\!A\nRUN\n\x19\nCON\n3",
            "N\nInterrupted in line 10\nN 3",
        ),
        (
            "10 !2*FNA(4)\n20 DEF FNA(X)\n30 STOP\\RETURN X\n40 FNEND\nRUN\nX=5\n!(\nCON",
            "Stop in line 30\nSyntax error\n 10",
        ),
    ]);
}

#[test]
fn control_y_stops_an_endless_loop() {
    let mut console = poly();
    console.start("10 A=A+1\\GOTO 10");
    assert_eq!(console.wait(), Stop::Running);
    console.machine.press(Key::Control(0x19));
    assert_eq!(answers(&mut console, "!A>9"), "Interrupted in line 10\n 1");
}

#[test]
fn a_program_can_type_commands() {
    check(&[(
        "10 DIM A$(20)\\A$=\"20 !7\"+CHR$(13)+\"RUN 20\"+CHR$(13)\n15 FOR I=1 TO LEN(A$)\\OUT 0,ASC(A$(I))\\NEXT\nRUN",
        " 7",
    )]);
}

#[test]
fn a_recalled_line_replaces_the_one_on_the_screen() {
    let mut console = poly();
    console.machine.press('X'.into());
    console.wait();
    console.machine.replace_typed_line("PRINT 1");
    assert_eq!(
        screen(&console)[..2],
        ["Poly 88 BASIC version A00. 22040 bytes free.", ">PRINT 1"]
    );
}
