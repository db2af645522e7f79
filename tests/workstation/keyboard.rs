//! Typing, pasting, and the keys that the workstation keeps.

use crate::session::{ESCAPE, F1, Home, SMALL, UP, WIDE};

#[test]
fn caps_lock_spares_what_is_in_quotes() {
    let home = Home::new();
    let mut session = home.start(WIDE, &[]);
    session
        .enter("10 print \"Hello\";a")
        .expect("10 PRINT \"Hello\";A");
    session
        .command("caps")
        .expect("no caps")
        .press("quiet")
        .expect("quiet");
}

#[test]
fn up_brings_back_earlier_lines() {
    let home = Home::new();
    let mut session = home.start(SMALL, &[]);
    session
        .enter("N=6")
        .expect("N 6")
        .enter("N=N*7")
        .expect("N •42")
        .press(UP)
        .press("\r")
        .expect("N •294");
}

#[test]
fn a_paste_from_a_web_page_is_typed_clean() {
    let home = Home::new();
    let mut session = home.start(WIDE, &[]);
    session
        .paste("My program\r\n\r\n  10 print “Sum”;9–2\r\n20\u{a0}end\r\n")
        .enter("RUN")
        .expect("Sum 7");
}

#[test]
fn a_long_paste_loses_nothing_and_tells_of_every_bad_line() {
    let home = Home::new();
    let mut session = home.start(WIDE, &[]);
    let line = |number| {
        if number % 100 == 0 {
            format!("{number} PRINT \"A\"+(((\n")
        } else {
            format!("{number} A=A+1\n")
        }
    };
    session.paste(&(1..=250).map(line).collect::<String>());
    session
        .expect("248 lines")
        .expect("2 refused. line 100:")
        .expect("line 200:");
}

#[test]
fn a_key_reaches_a_running_program_and_escape_stops_it() {
    let home = Home::new();
    let mut session = home.start(SMALL, &[]);
    session
        .enter("10 K=KEY(0): IF K THEN PRINT \"GOT\";K\n20 GOTO 10\nRUN")
        .expect("running");
    session
        .press("z")
        .expect("GOT 90")
        .command("key Ctrl-P")
        .expect("GOT 16");
    session
        .command("turbo")
        .expect("turbo")
        .command("key ESCAPE")
        .expect("ready");
    session
        .enter("RUN")
        .expect("running")
        .command("reset")
        .expect("ready")
        .expect("2 lines");
}

#[test]
fn help_searches_the_machine_s_keywords() {
    let home = Home::new();
    let mut session = home.start(SMALL, &[]);
    session
        .press(F1)
        .expect("TO BEGIN")
        .press("\t")
        .expect("export FILE");
    session
        .press("sqr")
        .expect("SQR(x)")
        .press(ESCAPE)
        .expect_gone("SQR(x)")
        .expect("Listing");
    session.command("help abs").expect("ABS(x)");
}

#[test]
fn settings_bind_keys_and_a_bad_file_names_its_line() {
    const SETTINGS: &str = if cfg!(target_os = "macos") {
        "Library/Application Support/ferric/settings.toml"
    } else {
        ".config/ferric/settings.toml"
    };
    let home = Home::new();
    home.write(SETTINGS, "turbo = true\n[keys]\nCtrl-G = 'print 6*7'\n");
    home.start(WIDE, &[])
        .expect("turbo")
        .press("\x07")
        .expect("6*7 = 42");
    home.write(SETTINGS, "turbo = true\ncaps = 3\n");
    home.start(WIDE, &[])
        .expect("settings.toml line 2")
        .expect("The defaults are in use");
}
