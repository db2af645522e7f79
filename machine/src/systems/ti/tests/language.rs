use super::{assert_outcomes, console, outcome, typed};
use crate::Key;
use crate::testing::rugg_feldman;

#[test]
fn numbers_keep_thirteen_or_fourteen_digits() {
    assert_outcomes(&[
        ("PRINT 1/7*7;1/7*7=1;2^10;-3^2;1E12", "1. 0 1024 -9 1.E+12"),
        ("PRINT RND", ".5291877823"),
        ("PRINT SQR(-1)", "* BAD ARGUMENT IN 10"),
    ]);
}

#[test]
fn print_breaks_rows_at_28_and_resumes_its_column_after_a_warning() {
    let mut console = console();
    let long = "X".repeat(26);
    assert_eq!(
        console.run(&format!("10 PRINT \"{long}\";12;\"A\",\"B\":TAB(30);\"C\"")),
        format!("{long}\n 12 A         B\n C\n")
    );
    assert_eq!(
        console.run("10 PRINT \"AB\";1/0"),
        "AB\n* WARNING:\n  NUMBER TOO BIG IN 10\n   9.99999E+** \n"
    );
}

#[test]
fn strings_are_cut_silently_and_functions_check_their_ranges() {
    assert_outcomes(&[
        ("A$=\"X\"|FOR I=1 TO 9|A$=A$&A$|NEXT I|PRINT LEN(A$)", "255"),
        (
            "PRINT SEG$(\"WAFER\",4,9);POS(\"ABAB\",\"B\",3);CHR$(321);STR$(.5)",
            "ER 4 A.5",
        ),
        ("PRINT SEG$(\"A\",0,1)", "* BAD VALUE IN 10"),
        ("PRINT VAL(\"1X\")", "* BAD ARGUMENT IN 10"),
        ("A=\"X\"", "* STRING-NUMBER MISMATCH IN 10"),
    ]);
}

#[test]
fn the_check_before_a_run_stops_it_from_starting() {
    assert_outcomes(&[
        ("PRINT 1|A=1|A(1)=2", "* NAME CONFLICT IN 30"),
        ("PRINT 1|FOR I=1 TO 2", "* FOR-NEXT ERROR"),
        ("DIM A(2)|OPTION BASE 1", "* CAN'T DO THAT IN 20"),
        ("DIM A(5000)", "* MEMORY FULL IN 10"),
    ]);
}

#[test]
fn loops_subroutines_and_functions_have_their_limits() {
    assert_outcomes(&[
        (
            "FOR I=1 TO 2|GOSUB 40|NEXT I|FOR I=1 TO 1|NEXT I|RETURN",
            "* CAN'T DO THAT IN 30",
        ),
        (
            "FOR I=1 TO 2|GOSUB 40|NEXT I|FOR J=1 TO 2|GOSUB 90|PRINT J|NEXT J|RETURN\
             |FOR I=1 TO 1|NEXT I|RETURN",
            "1 2 * CAN'T DO THAT IN 30",
        ),
        ("FOR I=1 TO 2 STEP 0|NEXT I", "* BAD VALUE IN 10"),
        ("GOSUB 10", "* MEMORY FULL IN 10"),
        ("DEF F(X)=F(X)|PRINT F(1)", "* MEMORY FULL IN 20"),
        ("DEF F$(X)=STR$(X+Y)|X=1|Y=2|PRINT F$(5);X", "7 1"),
        (
            "DATA 1,\"A,B\",,X|READ A,B$,C$|PRINT A;B$;LEN(C$)|READ D",
            "1 A,B 0 * DATA ERROR IN 40",
        ),
    ]);
}

#[test]
fn input_asks_again_until_the_answer_fits() {
    let mut console = console();
    outcome(&mut console, "INPUT \"N? \":K,A$(K)|PRINT A$(2)");
    let warning = |words| format!("* WARNING: {words} IN 10 TRY AGAIN:");
    assert_eq!(typed(&mut console, "2"), warning("INPUT ERROR"));
    assert_eq!(typed(&mut console, "1E200,X"), warning("NUMBER TOO BIG"));
    assert_eq!(typed(&mut console, "2,\"P,\"\"Q\"\"\""), "P,\"Q\"");
}

#[test]
fn the_screen_is_memory_and_characters_wrap_round_it() {
    assert_outcomes(&[
        (
            "CALL VCHAR(24,32,65,2)|CALL GCHAR(1,1,A)|CALL HCHAR(24,32,322,3)|CALL PEEK(-5119,B)|PRINT A;B",
            "65 66",
        ),
        ("CALL HCHAR(25,1,65)", "* BAD VALUE IN 10"),
        (
            "CALL SOUND(1,2,3)|CALL COLOR(1,2,3)|CALL NOPE",
            "* WARNING: UNIMPLEMENTED CALL IN 10 * BAD NAME IN 30",
        ),
    ]);
}

#[test]
fn call_key_tells_new_keys_from_held_ones() {
    let mut console = console();
    console.start("10 FOR I=1 TO 4\n20 CALL KEY(0,K,S)\n30 PRINT K;S;\n40 NEXT I");
    [Key::Up, Key::Up, Key::Char('A')]
        .into_iter()
        .for_each(|key| console.machine.press(key));
    console.wait();
    assert_eq!(typed(&mut console, ""), "11 1 11 -1 65 1 -1 0");
}

#[test]
fn machine_code_returns_by_rt_or_rtwp_and_reserved_memory_is_not_basics() {
    let increment_then = |way_back| {
        format!(
            "CALL POKE(24576,5,160,97,0,{way_back})|CALL MCHL(24576)|CALL MCHL(24576)|CALL PEEK(24833,N)|PRINT N"
        )
    };
    assert_outcomes(&[
        (&increment_then("4,91"), "2"),
        (&increment_then("3,128"), "2"),
        ("CALL MCHL(24576)", "* BAD VALUE IN 10"),
        (
            "CALL POKE(-4086,235,0)|A$=\"X\"|A$=A$&A$&A$|IF LEN(A$)<200 THEN 30",
            "* MEMORY FULL IN 30",
        ),
    ]);
}

#[test]
fn clear_stops_runaway_machine_code() {
    let mut console = console();
    console.patience = std::time::Duration::from_millis(50);
    outcome(
        &mut console,
        "CALL POKE(24576,2,12,232,0,29,7,16,255)|CALL MCHL(24576)",
    );
    assert!(console.machine.ports()[0].bits[7].level);
    assert_eq!(typed(&mut console, "\x1b"), "* BREAKPOINT AT 20");
}

#[test]
fn authentic_speed_is_a_tenth_of_the_4as_times() {
    rugg_feldman::assert_times(
        "ti992",
        &[],
        &[0.35, 0.93, 2.41, 2.46, 2.62, 6.12, 8.38, 3.78],
    );
}

#[test]
fn a_quoted_number_is_refused_only_under_quirks() {
    let program = "READ A|PRINT A|DATA \"7\"";
    assert_outcomes(&[(program, "7")]);
    let mut original = crate::testing::Console::with_quirks("ti992");
    assert_eq!(outcome(&mut original, program), "* DATA ERROR IN 10");
    outcome(&mut original, "INPUT A");
    assert!(typed(&mut original, "\"7\"").contains("INPUT ERROR"));
}

#[test]
fn the_byte_after_the_screen_makes_the_text_white() {
    let brightness = |program| {
        let mut console = console();
        outcome(&mut console, program);
        console.machine.screenshot().unwrap().palette[1][0]
    };
    assert!(brightness("REM") < 64 && brightness("CALL POKE(-4352,4)") > 192);
}

#[test]
fn each_hint_fits_its_error() {
    for (machine, program, word) in [
        ("ti992", "GOTO 30|FOR I=1 TO 2|NEXT I", "No FOR"),
        ("ti992", "NEXT I", "no FOR before"),
        ("ti992", "GOTO 99", "no such line"),
        ("ti992", "A=(-8)^.5", "fractional power"),
        ("ti994a", "OPEN #1:\"PIO\"", "CS1 and CS2"),
        ("ti994a-xb", "CALL CHAR(150,\"\")", "ti994a"),
        ("ti994a-xb", "CALL A|SUB A|CALL A|SUBEND", "itself"),
    ] {
        let mut console = crate::testing::Console::new(machine);
        outcome(&mut console, program);
        let Some(crate::Ending::Failed { explanation, .. }) = console.ending else {
            panic!("{program} did not fail");
        };
        assert!(explanation.contains(word), "{program}: {explanation}");
    }
}
