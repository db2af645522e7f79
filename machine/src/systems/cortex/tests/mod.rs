//! Cortex BASIC, as programs beside their output.

mod commands;
mod devices;
mod graphics;
mod language;
mod quirks;
mod strings;

use crate::testing::Console;

fn cortex() -> Console {
    Console::new("cortex")
}

/// What a direct line or two print, without the blank lines and padding around it.
fn answer(lines: &str) -> String {
    cortex().enter(lines).trim().into()
}

#[track_caller]
fn assert_answers(cases: &[(&str, &str)]) {
    for (lines, expected) in cases {
        assert_eq!(answer(lines), *expected, "{lines}");
    }
}

#[track_caller]
fn assert_prints(listing: &str, expected: &str) {
    let mut console = cortex();
    assert_eq!(console.run(listing), expected);
    assert_eq!(console.error(), None);
}

#[test]
fn runs_at_the_speed_of_a_board_with_one_wait_state() {
    let seconds = [0.27, 1.81, 3.72, 5.19, 5.47, 7.64, 12.12, 4.26];
    crate::testing::rugg_feldman::assert_times("cortex", &[("THEN 20", "THEN GOTO 20")], &seconds);
}
