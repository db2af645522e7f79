//! The clock, the serial ports and the pins.

use super::{development, error, evaluation, row, run_for, set};

#[test]
fn the_clock_ticks_25_times_a_second_once_time_starts_it() {
    for mut console in [development(), evaluation()] {
        assert_eq!(
            console.run("10 FOR I=1 TO 500::NEXT I::PRINT TIC(0)"),
            " 0\n"
        );
        let start = console.machine.elapsed();
        let printed =
            console.run("10 TIME 23,59,58::T=TIC(0)\n20 IF TIC(T)<75 THEN GOTO 20\n30 TIME");
        assert_eq!(printed, " 00:00:01");
        let seconds = (console.machine.elapsed() - start).as_secs_f64();
        assert!((3.0..3.1).contains(&seconds), "{seconds}");
    }
}

#[test]
fn a_low_mask_and_the_audio_cassette_stop_the_clock() {
    let mut console = development();
    let listing = "10 TIME 1,0,0::IMASK 2::GOSUB 30::IMASK 3::GOSUB 30::SAVE 1::TIME::STOP
                   30 FOR I=1 TO 1000::NEXT I::TIME::RETURN";
    assert_eq!(console.run(listing), " 01:00:00 01:00:01 00:00:00");
}

#[test]
fn unit_chooses_the_ports() {
    let mut console = development();
    let printed = console.run("10 UNIT 2::PRINT \"B\"::UNIT 3::PRINT \"AB\"::UNIT 1::PRINT \"A\"");
    assert_eq!(
        (printed.as_str(), console.serial.as_slice()),
        ("AB\nA\n", &b"B\n\rAB\n\r"[..])
    );
    console.enter("UNIT 2");
    assert!(console.notices[0].contains("UNIT 1"));
}

#[test]
fn baud_sets_the_pace_of_printing() {
    let mut console = development();
    console.start("10 BAUD 0,6\n20 PRINT \"*\";::GOTO 20");
    let count = run_for(&mut console, 3000).len();
    assert!((29..=31).contains(&count), "{count}");
    assert_eq!(
        error(&mut development(), "BAUD 1,7"),
        "***INVALID BAUD RATE***"
    );
}

#[test]
fn a_program_can_drive_port_b_through_the_cru() {
    let mut console = development();
    console.start(
        "10 BASE 0180H
         20 IF CRB(21)=0 THEN GOTO 20
         30 C=CRF(8)::CRB(18)=0::CRB(16)=1::CRF(8)=C+1::GOTO 20",
    );
    console.machine.receive_serial(b"HAL");
    run_for(&mut console, 500);
    assert_eq!(console.serial, b"IBM");
}

#[test]
fn pins_lamps_and_switches_meet_the_panel() {
    let mut console = evaluation();
    set(&mut console, "9901 inputs", 9);
    set(&mut console, "switches", 2);
    let printed =
        console.run("10 BASE 288::CRF(4)=5::PRINT CRF(0);::BASE 516::CRB(-1)=1::PRINT CRB(0)");
    assert_eq!(printed, " 517 1\n");
    assert_eq!(
        (row(&console, "9901 pins"), row(&console, "lamps")),
        (517, 2)
    );
}

#[test]
fn the_rom_cannot_be_written() {
    let listing = "10 MWD(03FFEH)=7::MWD(04000H)=7::PRINT MWD(03FFEH);MWD(04000H)";
    assert_eq!(development().run(listing), " 0 7\n");
}
