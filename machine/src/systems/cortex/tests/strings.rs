//! Strings, and the memory that they and numbers lie in.

use super::{answer, assert_answers};

fn after(statement: &str) -> String {
    answer(&format!("DIM $A(4): $A(0)=\"FERRIC\": {statement}: ?$A(0)"))
}

#[test]
fn strings_are_edited_in_place() {
    let cases = [
        ("$A(0)=$A(0)+\" OXIDE\"", "FERRIC OXIDE"),
        ("$A(0;4)=\"N\"", "FERN"),
        ("$A(0)=\"TAPES\",4", "TAPE"),
        ("$A(0;2)=\"AB\";2", "FABRIC"),
        ("$A(0;3)=/\"--\"", "FE--RRIC"),
        ("$A(0;2)=/3", "FIC"),
        ("$A(0)=1.5", "1.5"),
        ("$A(0)=#\"000\",7", "007"),
        ("$A(0)=%72%73%0", "HI"),
    ];
    for (statement, expected) in cases {
        assert_eq!(after(statement), expected, "{statement}");
    }
}

#[test]
fn strings_are_measured_compared_and_read_as_numbers() {
    assert_answers(&[
        ("?LEN(\"TAPE\");ASC(\"A\")", "4 65"),
        ("?MCH(\"TAPE\",\"TAXI\");POS(\"PE\",\"TAPE\")", "2 3"),
        ("IF \"AB\"<\"B\" THEN ?1", "1"),
        ("IF \"ABC\"=\"ABD\",2 THEN ?1", "1"),
        ("N=\"12X\",E: ?N;$E", "12X"),
        ("?\"<41><3C>\"", "A<"),
    ]);
}

#[test]
fn variables_lie_in_memory_as_on_the_machine() {
    assert_answers(&[
        ("A=1.5: B=2: ?#,ADR(A);\" \";#,ADR(B)", "EAFE EAF8"),
        ("A=1.5: ?#,MWD(ADR(A))", "4118"),
        ("A=5: MEM(ADR(A)+3)=9: ?A", "9"),
        ("A=0: BIT(A,31)=1: ?A;BIT(A,30)", "1 0"),
        ("$A=\"X\": $B=\"OVERFLOW\": ?$A", "OW"),
    ]);
}

#[test]
fn a_poke_into_the_program_changes_what_runs() {
    let digit = "MWD(0ED04H)+1";
    let printed = answer(&format!("10 PRINT 1\nMEM({digit})=MEM({digit})+1\nRUN"));
    assert_eq!(printed, "2\n\nStop at 10");
}
