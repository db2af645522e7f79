//! The cassette, the CRU, the clock and the keyboard.

use super::{assert_prints, cortex};
use crate::Key;
use crate::view::Pin;

#[test]
fn a_saved_program_loads_and_can_run_itself() {
    let mut console = cortex();
    let dialogue = console.enter("10 PRINT \"BACK\"\nSAVE \"ONE\"\nY\nY");
    assert!(dialogue.ends_with("Auto-Run ? (Y/N) \nCassette ready ? (Y/N) \n*Ready\n"));
    let loaded = console.enter("NEW\nLOAD \"ONE\"\nY");
    assert!(loaded.contains("Found \"ONE\"\nBACK\n"), "{loaded}");
}

#[test]
fn a_missing_name_leaves_the_program() {
    let mut console = cortex();
    console.enter("10 STOP\nLOAD \"NONE\"\nY");
    assert!(console.notices.concat().contains("NONE"));
    assert_eq!(console.machine.listing().len(), 1);
}

#[test]
fn switches_can_be_flipped_under_a_running_program() {
    let mut console = cortex();
    console.patience = std::time::Duration::from_secs(1);
    console.run("10 BASE 0200H\n20 IF CRB(3)=0 THEN GOTO 20\n30 PRINT CRF(0);CRF(3)");
    console.machine.set_pin(
        Pin {
            address: 0x206,
            bit: 0,
        },
        true,
    );
    assert!(console.enter("").starts_with(" 8 0\n"));
}

#[test]
fn the_clock_keeps_emulated_time() {
    assert_prints(
        "10 TIME 23,59,58: T=TIC(0)\n20 WAIT 350\n30 PRINT INT(TIC(T)/10);: TIME",
        " 35 00:00:01",
    );
}

#[test]
fn key_does_not_wait() {
    let mut console = cortex();
    console.run("10 K=KEY(0): IF K=0 THEN GOTO 10\n20 PRINT K");
    console.machine.press(Key::Left);
    assert!(console.enter("").starts_with(" 8\n"));
}
