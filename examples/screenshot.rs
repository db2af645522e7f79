//! Draws the README's picture: `cargo run --release --example screenshot > docs/screenshot.svg`.
//!
//! It works the real interface by its keys, and prints the frame's cells as SVG.

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ferric_machine::{Machine, Model, Quirks};
use ferric_tapes::{Access, Deck};
use ferric_ui::{ColourDepth, Glyphs, Preferences, Workstation};
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};

const WINDOW: Rect = Rect::new(0, 0, 160, 50);
const CELL: (u16, u16) = (8, 16);
const PAPER: &str = "#16130f";
const INK: &str = "#d8d0c0";
/// In the order of their masks, whose bits are in reading order.
const QUADRANTS: &str = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";

fn main() -> anyhow::Result<()> {
    let folder = tempfile::tempdir()?;
    let tape = folder.path().join("demos.wav");
    let mut machine = Machine::new(Model::default(), Quirks::Mended);
    for demo in Model::default().demos().iter().rev() {
        machine.load_listing(demo.listing.as_bytes())?;
        ferric_tapes::append(&tape, &machine.save_record(&demo.name.to_uppercase())?)?;
    }
    let mut deck = Deck::default();
    deck.insert(&tape, Access::Record)?;
    while deck.is_busy() {
        deck.tick(Duration::ZERO);
    }

    let mut preferences = Preferences::detect(|_| None);
    (preferences.glyphs, preferences.depth) = (Glyphs::Quadrant, ColourDepth::Full);
    let mut station = Workstation::new(machine, preferences);
    let mut buffer = Buffer::empty(WINDOW);
    for (text, seconds) in [("run", 14), ("pause", 1), ("toggle", 1), ("continue", 1)] {
        command(&mut station, text);
        for _ in 0..seconds * 50 {
            station.advance(Duration::from_millis(20));
        }
        buffer.reset();
        station.draw(&mut buffer, &deck);
    }
    print_svg(&buffer);
    Ok(())
}

fn command(station: &mut Workstation, text: &str) {
    let palette = KeyEvent::new(KeyCode::Char('p'), KeyModifiers::CONTROL);
    let keys = text.chars().map(KeyCode::Char).chain([KeyCode::Enter]);
    for key in [palette].into_iter().chain(keys.map(KeyEvent::from)) {
        station.handle(Event::Key(key));
    }
}

/// The ink and the paper.
fn colours(cell: &Cell) -> (String, String) {
    let name = |colour, usual: &str| match colour {
        Color::Rgb(red, green, blue) => format!("#{red:02x}{green:02x}{blue:02x}"),
        _ => usual.to_owned(),
    };
    let (ink, paper) = (name(cell.fg, INK), name(cell.bg, PAPER));
    if cell.modifier.contains(Modifier::REVERSED) {
        (paper, ink)
    } else {
        (ink, paper)
    }
}

fn print_svg(buffer: &Buffer) {
    let (width, height) = (WINDOW.width * CELL.0, WINDOW.height * CELL.1);
    println!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">"#);
    println!(
        r#"<g font-family="DejaVu Sans Mono,Menlo,monospace" font-size="13.3" shape-rendering="crispEdges">"#
    );
    print_box((0, 0), (width, height), PAPER);
    for (y, row) in (0..)
        .step_by(CELL.1.into())
        .zip(buffer.content.chunks(WINDOW.width.into()))
    {
        let mut x = 0;
        for run in row.chunk_by(|a, b| colours(a) == colours(b)) {
            print_run(run, x, y);
            x += run.len() as u16 * CELL.0;
        }
    }
    println!("</g></svg>");
}

/// Cells of one pair of colours. Block characters are drawn as boxes, as terminals draw them.
fn print_run(run: &[Cell], left: u16, y: u16) {
    let (ink, paper) = colours(&run[0]);
    if paper != PAPER {
        print_box((left, y), (run.len() as u16 * CELL.0, CELL.1), &paper);
    }
    let (mut text, mut places) = (String::new(), Vec::new());
    let dot = (CELL.0 / 2, CELL.1 / 2);
    for (x, cell) in (left..).step_by(CELL.0.into()).zip(run) {
        if let Some(mask) = QUADRANTS
            .chars()
            .position(|block| cell.symbol().starts_with(block))
        {
            for bit in (0..4).filter(|bit| mask >> bit & 1 == 1) {
                print_box((x + bit % 2 * dot.0, y + bit / 2 * dot.1), dot, &ink);
            }
        } else {
            text += &cell.symbol().replace('&', "&amp;").replace('<', "&lt;");
            places.push(x.to_string());
        }
    }
    if !text.is_empty() {
        let (places, baseline) = (places.join(" "), y + CELL.1 * 3 / 4);
        println!(r#"<text x="{places}" y="{baseline}" fill="{ink}">{text}</text>"#);
    }
}

fn print_box((x, y): (u16, u16), (width, height): (u16, u16), colour: &str) {
    println!(r#"<path d="M{x} {y}h{width}v{height}H{x}z" fill="{colour}"/>"#);
}
