//! The prompt: entering, listing, renumbering, stopping and going on.

use super::{answer, assert_answers, cortex};
use crate::Key;

#[test]
fn list_indents_loops_and_reprints_from_tokens() {
    let mut console = cortex();
    console.enter("10 FORI=1TO2.50\n20 ?SIN(I):A(1)=0FFH!NOTE\n30 NEXTI");
    assert_eq!(
        console.enter("LIST"),
        "\n 10  FOR I=1 TO 2.5\n 20   ? SIN[I]: A[1]=0FFH  !NOTE\n 30  NEXT I\n\n"
    );
}

#[test]
fn lines_are_numbered_renumbered_and_purged() {
    let mut console = cortex();
    console.enter("NUMBER 5,2\nGOSUB 9\nREM\nRETURN\n\nPURGE 6 TO 8\nRENUM 100 STEP 5");
    assert_eq!(
        console
            .machine
            .listing_text()
            .split_whitespace()
            .collect::<Vec<_>>(),
        ["100", "GOSUB", "105", "105", "RETURN"]
    );
}

#[test]
fn size_counts_the_real_bytes() {
    assert!(answer("SIZE").starts_with("PRGM:10 Bytes\nVARS:0 Bytes\nFREE:34308 Bytes"));
    assert!(answer("A=1\nSIZE").contains("VARS:8 Bytes"));
}

#[test]
fn cont_goes_on_after_a_stop() {
    assert_answers(&[(
        "10 A=1\n20 STOP\n30 PRINT A\nRUN\nA=2\nCONT",
        "Stop at 20\n\n\n 2\n\nStop at 30",
    )]);
}

#[test]
fn a_faulty_line_comes_back_for_editing() {
    let mut console = cortex();
    assert!(
        console
            .enter("10 PRINT A.B")
            .contains("** Illegal character **")
    );
    console.enter("+");
    assert!(console.machine.listing_text().contains("A+B"));
}

#[test]
fn the_edit_key_fetches_a_line() {
    let mut console = cortex();
    console.enter("10 PRINT 12\n10\x05\x08\x16+");
    assert!(console.machine.listing_text().contains("PRINT 1+2"));
}

#[test]
fn escape_stops_a_program_unless_it_is_forbidden() {
    for (first, ending) in [("REM", "Stop at 20"), ("NOESC", "")] {
        let mut console = cortex();
        console.patience = std::time::Duration::from_secs(1);
        console.run(&format!("10 {first}\n20 GOTO 20"));
        console.machine.press(Key::Escape);
        assert_eq!(console.enter("").trim(), ending);
    }
}
