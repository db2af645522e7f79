//! CALL and the floating-point XOPs.

use super::{development, error, put_code, row, run_for};
use crate::testing::Console;
use crate::{Prompt, Stop};

/// Runs a listing with code at 9000.
fn run(code: &str, listing: &str) -> (String, Console) {
    let mut console = development();
    console.start(listing);
    put_code(&mut console, 0x9000, code);
    (run_for(&mut console, 2000), console)
}

#[test]
fn values_and_addresses_arrive_in_r4_to_r7() {
    let listing = "10 DIM S(2)::$S(0)=\"HAT\"::N=0
                   20 CALL \"MIX\",09000H,-50,8.9,(N),($S(0;2))::PRINT N;$S(0)";
    let (printed, _) = run(
        "A R5,R4; MOV R4,@2(R6); LI R4,'I '; MOVB R4,*R7; B *R11",
        listing,
    );
    assert_eq!(printed, " -42HIT\n");
}

#[test]
fn a_routine_may_bring_its_own_workspace_and_use_the_cru() {
    let code = "BLWP @>9006; B *R11; DATA >9100; DATA >900A; LI R12,>200; LDCR @8(R13),0; RTWP";
    let (_, console) = run(code, "10 CALL \"LAMPS\",09000H,01234H");
    assert_eq!((console.error(), row(&console, "lamps")), (None, 0x1234));
}

#[test]
fn the_xops_do_basics_arithmetic() {
    let code = "XOP *R4,0; XOP *R5,4; XOP *R6,2; XOP R0,9; XOP *R7,1; B *R11";
    let listing = "10 A=1.5::B=2.25::C=.125::D=0::CALL \"FMA\",09000H,(A),(B),(C),(D)::PRINT D";
    assert_eq!(run(code, listing).0, " -3.5\n");
    let float = "XOP *R4,0; XOP R0,10; XOP *R4,1; B *R11";
    let (_, console) = run(float, "10 A=100::CALL \"FLT\",09000H,(A)");
    assert_eq!(
        console.machine.variables()[0].bytes,
        [0x42, 0x64, 0, 0, 0, 0]
    );
}

#[test]
fn an_xops_error_is_basics_and_can_be_trapped() {
    let listing = "10 A=1.5::Z=0::ERROR 30\n20 CALL \"DIV\",09000H,(A),(Z)\n30 PRINT SYS(1);SYS(2)";
    assert_eq!(run("XOP *R4,0; XOP *R5,5; B *R11", listing).0, " 28 20\n");
}

#[test]
fn the_tms9995s_own_instructions_do_nothing() {
    let listing = "10 N=0::CALL \"X\",09000H,(N)::PRINT N";
    assert_eq!(
        run("LI R0,3; MPYS R0; MOV R0,@2(R4); B *R11", listing).0,
        " 3\n"
    );
}

#[test]
fn idle_lasts_until_the_clock_ticks() {
    let listing = "10 TIME 0::CALL \"NAP\",09000H::PRINT TIC(0)";
    assert_eq!(run("IDLE; IDLE; IDLE; B *R11", listing).0, " 3\n");
}

#[test]
fn a_bad_call_is_an_error() {
    for (line, message) in [
        ("CALL 09000H", "***EXPECTING STRING VARIABLE***"),
        ("CALL \"X\",09000H,1,2,3,4,5", "***ILLEGAL DELIMITER***"),
        ("CALL \"X\",09000H,40000", "***FIX ERROR***"),
        ("CALL \"ROM\",02000H", "***PARAMETER ERROR***"),
    ] {
        assert_eq!(error(&mut development(), line), message);
    }
}

#[test]
fn reset_ends_runaway_code_and_brings_back_the_program() {
    let listing = "10  CALL \"WIPE\",09000H\n";
    for code in ["LI R4,>C000; CLR *R4+; CI R4,>D000; JL $-6; JMP $", "IDLE"] {
        let (_, mut console) = run(code, listing);
        assert_eq!(console.wait(), Stop::Running);
        console.machine.reset();
        assert_eq!(console.wait(), Stop::WantsKey(Prompt::Command));
        assert_eq!(console.machine.listing_text(), listing);
    }
}
