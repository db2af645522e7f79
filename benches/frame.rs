//! What a frame of the workstation costs, with the display and every panel in view.

use divan::Bencher;
use ferric_machine::{Machine, Model, Quirks};
use ferric_ui::{ColourDepth, Glyphs, Preferences, Workstation};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use std::time::Duration;

const WINDOW: Rect = Rect::new(0, 0, 160, 50);
const SETS: [Glyphs; 3] = [Glyphs::Half, Glyphs::Quadrant, Glyphs::Octant];
/// Long enough for any demo to have drawn its picture.
const WARM_UP: Duration = Duration::from_secs(20);

fn main() {
    divan::main();
}

fn compose(bencher: Bencher, demo: &str, glyphs: Glyphs) {
    let model = Model::default();
    let demo = model
        .demos()
        .iter()
        .find(|found| found.name == demo)
        .expect("the demo exists");
    let mut machine = Machine::new(model, Quirks::Mended);
    machine
        .load_listing(demo.listing.as_bytes())
        .expect("the demo loads");
    machine.start_program();
    while machine.elapsed() < WARM_UP {
        machine.run(WARM_UP);
    }
    let mut preferences = Preferences::detect(|_| None);
    (preferences.glyphs, preferences.depth) = (glyphs, ColourDepth::Full);
    let deck = ferric_tapes::Deck::default();
    let mut station = Workstation::new(machine, preferences);
    let mut buffer = Buffer::empty(WINDOW);
    bencher.bench_local(|| {
        buffer.reset();
        station.draw(&mut buffer, &deck)
    });
}

/// Sprites over broad areas of colour.
#[divan::bench(args = SETS)]
fn sprites(bencher: Bencher, glyphs: Glyphs) {
    compose(bencher, "sprites", glyphs);
}

/// Thin lines in most cells, which is the renderer's hardest case.
#[divan::bench(args = SETS)]
fn lines(bencher: Bencher, glyphs: Glyphs) {
    compose(bencher, "lines", glyphs);
}
