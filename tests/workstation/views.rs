//! The layout at each size, and the commands that change it.

use crate::session::{ESCAPE, Home, SMALL, WIDE};
use ferric_machine::Model;

#[test]
fn every_machine_has_its_panels_and_runs_a_demo_at_both_sizes() {
    for model in Model::all() {
        let home = Home::new();
        let mut session = home.start(WIDE, &["--machine", model.name()]);
        for title in [
            model.title(),
            "Listing",
            "Variables",
            model.ports_title(),
            "Tape",
            "Stack",
        ] {
            session.expect(title);
        }
        session.resize(SMALL).expect_gone("Stack").expect("ready");
        session.enter("print 1111*3").expect("3333");
        session
            .command(&format!("demo {}", model.demos()[0].name))
            .expect("F6 pause")
            .quit();
    }
}

#[test]
fn a_window_that_is_too_small_says_so_and_recovers() {
    let home = Home::new();
    let mut session = home.start(WIDE, &[]);
    session
        .resize((40, 10))
        .expect("too small")
        .resize(SMALL)
        .expect("CORTEX BASIC");
}

#[test]
fn any_panel_is_shown_and_zoomed() {
    let home = Home::new();
    let mut session = home.start(WIDE, &["--turbo"]);
    session
        .command("demo sprites")
        .expect("BALLOON RACE")
        .command("panel video")
        .expect("12 sprites");
    session
        .command("panel prom")
        .expect("No EPROM")
        .command("panel printer")
        .expect("Nothing has been printed");
    session
        .command("zoom memory")
        .expect_gone("Listing")
        .press(ESCAPE)
        .expect("Listing");
    session
        .command("zoom")
        .expect_gone("Listing")
        .expect("BALLOON RACE");
}

#[test]
fn glyphs_and_theme_change_the_look() {
    let home = Home::new().with("COLORTERM", "truecolor");
    let mut session = home.start(WIDE, &["--glyphs", "half"]);
    session
        .enter("GRAPH: PLOT 0,0 TO 255,191: WAIT 30000")
        .expect("▀");
    let is_braille = |letter| ('⠁'..='⣿').contains(&letter);
    session
        .command("glyphs braille")
        .until("braille", |screen| {
            screen.contents().chars().any(is_braille)
        });
    let is_light = |screen: &vt100::Screen| {
        matches!(
            screen.cell(49, 0).unwrap().bgcolor(),
            vt100::Color::Rgb(200.., ..)
        )
    };
    session
        .until("a dark ground", |screen| !is_light(screen))
        .command("theme")
        .until("a light ground", is_light);
}

#[test]
fn a_terminal_s_console_scrolls_back() {
    let home = Home::new();
    let mut session = home.start(SMALL, &["--machine", "tm990", "--turbo"]);
    session
        .enter("10 FOR I=1 TO 40\n20 PRINT \"ROW\";I;\"!\"\n30 NEXT I\nRUN")
        .expect("ROW 40")
        .expect("ready");
    assert!(!session.shows("ROW 5"));
    session
        .press("\x1b[5~")
        .expect("lines back")
        .expect("ROW 5")
        .press("A")
        .expect("ROW 40");
}

#[test]
fn printing_shows_in_the_printer_panel() {
    let home = Home::new();
    let mut session = home.start(WIDE, &[]);
    session
        .enter("UNIT 4: PRINT \"PAPER\";6*7")
        .expect("is printing")
        .click("Printer ─", 0)
        .expect("∘ PAPER 42");
}
