//! Expressions, control flow, PRINT and INPUT.

use super::{assert_answers, assert_prints, cortex};

#[test]
fn numbers_print_with_eleven_digits_cut() {
    assert_answers(&[
        ("?2/3", "0.66666666666"),
        ("?1-.9", "0.099999999991"),
        ("?1E20", "9.9999999999E19"),
        ("?32767+1;200*200;7/2", "32768 40000 3.5"),
        ("?0FFFFH;12345H;1 2 3", "-1 9029 123"),
        ("?INT(-2.7);FRA(-2.5);MOD(-9,7)", "-2 -0.5 5"),
        ("?RND;RND", "0.21132496511 0.92589898314"),
    ]);
}

#[test]
fn operators_bind_in_the_machines_order() {
    assert_answers(&[
        ("?2+3*4;(2+3)*4;2^3^2", "14 20 64"),
        ("?SQR 4+5", "7"),
        ("?1=2<3;NOT 1=2;1 OR 0 AND 0", "1 1 1"),
        ("?12 LAND 10;12 LOR 10;12 LXOR 10;LNOT 0", "8 14 6 -1"),
    ]);
}

#[test]
fn errors_name_their_line_and_count_colons() {
    let cases = [
        ("10 A=1: A=A/0", "** Division by zero ** at 10.1"),
        ("10 PRINT Q", "** Undefined variable ** at 10"),
        (
            "10 DIM A(2)\n20 A(3)=1",
            "** Subscript out of range ** at 20",
        ),
        ("10 DIM A(2,2)\n20 A(1)=1", "** Too few subscripts ** at 20"),
        ("10 A(1)=1", "** Undimensioned variable ** at 10"),
        ("10 DIM A(9000)", "** Out of memory ** at 10"),
        ("10 NEXT I", "** Missing FOR ** at 10"),
        ("10 FOR I=2 TO 1: NEXT I", "** Missing NEXT ** at 10"),
        ("10 GOTO 99", "** No such line number ** at 10"),
        ("10 READ A", "** Read out of Data ** at 10"),
        (
            "10 READ A\n20 DATA \"X\"",
            "** Read & Data types differ ** at 10",
        ),
        ("10 A=SQR(-1)", "** Square root of negative number ** at 10"),
        ("10 A=1E70*1E70", "** Floating point overflow ** at 10"),
        ("10 A=40000 LAND 1", "** Range error ** at 10"),
        ("10 A=FNQ(1)", "** Undefined function ** at 10"),
        ("10 LIST", "** Illegal in current mode ** at 10"),
    ];
    for (listing, message) in cases {
        let mut console = cortex();
        console.run(listing);
        assert_eq!(console.error(), Some(message), "{listing}");
    }
}

#[test]
fn loops_test_before_the_first_pass() {
    assert_prints(
        "10 FOR I=5 TO 1\n20 PRINT \"NEVER\"\n30 NEXT I\n\
         40 FOR J=1 TO 0 STEP -.5: PRINT J;: NEXT J\n50 PRINT I;J",
        " 1 0.5 0 5 -0.5\n",
    );
}

#[test]
fn else_follows_the_last_if_that_ran() {
    assert_prints(
        "10 FOR X=1 TO 3\n20 IF X=1 THEN PRINT \"ONE\";\n30 ELSE IF X=2 THEN PRINT \"TWO\";\n\
         40 ELSE PRINT \"MANY\";\n50 NEXT X",
        "ONETWOMANY",
    );
}

#[test]
fn subroutines_can_be_chosen_and_abandoned() {
    assert_prints(
        "10 FOR I=0 TO 3\n20 ON I THEN GOSUB 100,200\n30 NEXT I\n40 END\n\
         100 PRINT \"A\";: RETURN\n200 GOSUB 300\n210 PRINT \"SKIPPED\"\n\
         300 PRINT \"B\";: POP: RETURN",
        "AB",
    );
}

#[test]
fn data_items_are_expressions() {
    assert_prints(
        "10 READ A,B,$C\n20 RESTOR 50: READ D\n30 PRINT A;B;$C;D\n40 DATA 4,A*A,\"HI\"\n50 DATA 9",
        " 4 16HI 9\n",
    );
}

#[test]
fn functions_keep_their_parameters_apart() {
    assert_prints(
        "10 DEF FNH(X,Y)=X*X+Y*Y+K\n20 DEF FNT=FNH(1,2)*2\n30 X=100: K=1\n40 PRINT FNH(3,4);FNT;X",
        " 26 12 100\n",
    );
}

#[test]
fn a_program_can_write_its_own_lines() {
    assert_prints(
        "10 ENTER \"40 PRINT 6*7\"\n20 ENTER \"N=3\"\n30 PRINT N\n40 PRINT \"OLD\"",
        " 3\n 42\n",
    );
}

#[test]
fn a_trap_gets_the_error_and_its_line() {
    assert_prints(
        "10 ERROR 100\n20 A=LOG(0)\n100 PRINT SYS(1);SYS(2)",
        " 26 20\n",
    );
}

#[test]
fn print_has_zones_of_eight() {
    assert_prints(
        "10 PRINT 1,\"ABCDEFGH\",-2\n20 PRINT \"A\";TAB(4);\"B\";TAB(1);\"C\"",
        " 1      ABCDEFGH         -2\nA   BC\n",
    );
}

#[test]
fn print_formats_hex_and_decimal() {
    assert_prints(
        "10 PRINT #171;\" \";#,171;\" \";#;171\n\
         20 PRINT #\"SS0.00\"-3.146;\"|\";#\"99,999\"4321;\"|\";#\"99\"100",
        " 0ABH 00AB AB\n -3.15| 4,321|**\n",
    );
}

#[test]
fn input_asks_again_and_takes_hex() {
    let mut console = cortex();
    assert_eq!(console.run("10 INPUT \"N\",N,$A\n20 PRINT N;$A"), "N? ");
    assert_eq!(console.enter("4X").trim_start(), "?? ");
    assert!(console.enter("10H\nOK").contains(" 16OK"));
}

#[test]
fn input_can_call_for_help() {
    let mut console = cortex();
    console.run("10 INPUT ?100,N\n20 STOP\n100 PRINT \"HELP\";SYS(0)");
    assert!(console.enter("OOPS").contains("HELP -1"));
}

#[test]
fn the_trace_counts_statements() {
    assert_prints(
        "10 TON\n20 A=1: TOF\n30 A=2",
        " Statement No. 20   \n Statement No. 20.1   \n",
    );
}
