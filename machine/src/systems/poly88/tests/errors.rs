use super::{answers, check, poly};

/// Each faulty line with a `^` before the character that the arrow should be under.
#[test]
fn the_arrow_is_under_the_next_unread_item() {
    for (marked, message) in [
        ("10 Y=7/0^-1", "Divide by zero error"),
        ("10 IF Y=0 GOTO^ 10", "Syntax error"),
        ("10 ON 0 GOT^O 10", "Out of bounds error"),
        ("10 ON 2 GOTO 1^0", "Out of bounds error"),
        ("10 READ^ Y", "Read error"),
        ("10 GOSUB^ 10", "Memory full error"),
        ("10 GOTO 77^\\REM", "Line number error"),
        ("10 PLOT 200^,1,1", "Bad argument error"),
        ("10 FOR I=1 TO 2^\\REM", "Missing NEXT error"),
        ("10 FOR I=1 TO 2\\NEXT ^K", "FOR-NEXT error"),
        ("10 READ Y\\DATA ^\"A\"", "Read error"),
        ("10 FNEN^D", "Function Def error"),
    ] {
        let (line, column) = (marked.replace('^', ""), marked.find('^').unwrap());
        let expected = format!("{line}\n{:column$}↑\n{message}", "");
        assert_eq!(answers(&mut poly(), &format!("{line}\nRUN")), expected);
    }
}

#[test]
fn programs_fail_with_the_originals_words() {
    for (program, message) in [
        ("10 DEF FNA(X)=FNA(X)\n20 !FNA(1)", "Control stack error"),
        ("10 DEF FNA(X)\n20 FNEND\n30 !FNA(1)", "Control stack error"),
        ("10 DEF FNA(X)=1\n20 DEF FNA(Y)=2", "Double def error"),
        ("10 DEF FNA(X)=1\n20 !FNA(1,2)", "Arg mismatch error"),
        ("10 FOR I=1 TO 2\n20 GOTO 10\n30 NEXT", "Memory full error"),
        ("10 Y=SQRT(A$)", "Type error"),
        ("10 Y=1E40*1E40", "Overflow error"),
        (&format!("10 Y={}1", "(".repeat(60)), "Complexity error"),
        (
            "10 DIM A$(20000)\\A$=\"X\"\n20 A$=A$+A$\\GOTO 20",
            "Memory full error",
        ),
    ] {
        let mut console = poly();
        console.run(program);
        assert_eq!(console.error(), Some(message), "{program}");
    }
}

#[test]
fn a_direct_line_takes_one_plain_statement() {
    check(&[
        ("!1\\!2", " 1\nSyntax error"),
        (
            "GOTO 10\nINPUT A\n!FNA(1)",
            "Illegal direct error\nIllegal direct error\nIllegal direct error",
        ),
        ("print 1", "Syntax error"),
    ]);
}
