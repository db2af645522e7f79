//! Shares the window among the display, the panels and the two bars.

use crate::panels::{Panel, Slot};
use ratatui::layout::Direction::{self, Horizontal, Vertical};
use ratatui::layout::{Constraint, Layout, Rect, Size};

/// The smallest window that the workstation draws in.
pub(crate) const SMALLEST: Size = Size::new(80, 24);
const BAR_ROWS: u16 = 2;
const BORDERS: u16 = 2;
/// The width at which a panel has room for all its columns.
const FULL_PANEL_WIDTH: u16 = 44;
/// The least height of the row of panels under the display.
const SHELF_ROWS: u16 = 10;
/// The rows of a terminal's console in the wide layout, at the least.
const CONSOLE_ROWS: u16 = 24;
const NARROWEST_COLUMN: u16 = 16;

// The slots in each part of the window, with their shares of it.
const RIGHT: [(Slot, u16); 3] = [(Slot::Code, 5), (Slot::Data, 3), (Slot::Hardware, 4)];
const SHELF: [(Slot, u16); 2] = [(Slot::Media, 5), (Slot::Stack, 3)];
const SIDE: [(Slot, u16); 4] = [
    (Slot::Code, 6),
    (Slot::Data, 4),
    (Slot::Hardware, 4),
    (Slot::Media, 3),
];
const STRIP: [(Slot, u16); 2] = [(Slot::Code, 3), (Slot::Data, 2)];

/// What a machine's display needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A 4:3 picture that grows with the window, and needs at least this much just now.
    Picture(Size),
    /// A screen of characters.
    Grid(Size),
    /// A terminal of so many columns, and any height.
    Console(u16),
}

/// What has the keys, or fills the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Focus {
    Machine,
    Panel(Panel),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Needs {
    pub shape: Shape,
    pub focus: Focus,
    pub zoomed: bool,
    pub paused: bool,
}

/// Where the status and the hints go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bars {
    /// One row each, along the bottom.
    Bottom(Rect),
    /// At the foot of the column beside the display.
    Side(Rect),
    Hidden,
}

#[derive(Debug)]
pub(crate) struct Plan {
    pub display: Rect,
    /// Whether there is room for borders, or only for a rule over each panel.
    pub boxed: bool,
    pub panels: Vec<(Slot, Rect)>,
    pub bars: Bars,
}

impl Plan {
    fn new(display: Rect, boxed: bool, panels: Vec<(Slot, Rect)>) -> Self {
        Self {
            display,
            boxed,
            panels,
            bars: Bars::Hidden,
        }
    }
}

/// The columns of a 4:3 picture of so many rows, a cell being twice as tall as it is wide.
pub(crate) fn picture_columns(rows: u16) -> u16 {
    rows.saturating_mul(8) / 3
}

pub(crate) fn picture_rows(columns: u16) -> u16 {
    columns.saturating_mul(3) / 8
}

/// Nothing, if the window is too small. `side_rows` says how many rows the status and the hints
/// take in a column of a given width.
pub(crate) fn plan(window: Rect, needs: &Needs, side_rows: impl Fn(u16) -> u16) -> Option<Plan> {
    if window.width < SMALLEST.width || window.height < SMALLEST.height {
        return None;
    }
    let (body, bars) = cut_bottom(window, BAR_ROWS);
    let arrangement = match needs.shape {
        _ if needs.zoomed => zoomed(window, body, needs),
        Shape::Picture(size) | Shape::Grid(size) if body.height < size.height => {
            let (display, column) = beside(window, size.width, needs.focus);
            let rows = side_rows(column.width - 1).min(column.height - SHELF_ROWS);
            let (column, notes) = cut_bottom(column, rows);
            return Some(Plan {
                bars: Bars::Side(notes),
                ..ruled(display, Vertical, column, &SIDE, needs.focus)
            });
        }
        shape => wide(body, shape).unwrap_or_else(|| narrow(body, needs)),
    };
    let covered = arrangement.display.intersects(bars);
    Some(Plan {
        bars: if covered {
            Bars::Hidden
        } else {
            Bars::Bottom(bars)
        },
        ..arrangement
    })
}

fn zoomed(window: Rect, body: Rect, needs: &Needs) -> Plan {
    match (needs.focus, needs.shape) {
        (Focus::Panel(panel), _) => Plan::new(Rect::ZERO, true, vec![(panel.slot(), body)]),
        (_, Shape::Picture(size) | Shape::Grid(size)) if body.height < size.height => {
            Plan::new(window, false, Vec::new())
        }
        _ => Plan::new(body, false, Vec::new()),
    }
}

/// The display and every slot, each in a box; or nothing, if they do not fit.
fn wide(body: Rect, shape: Shape) -> Option<Plan> {
    let room = Size::new(
        body.width - FULL_PANEL_WIDTH - BORDERS,
        body.height - SHELF_ROWS - BORDERS,
    );
    let inside = match shape {
        Shape::Picture(least) => {
            let widest = room.width.min(body.width / 5 * 3);
            let rows = room.height.min(picture_rows(widest)).max(least.height);
            Size::new(picture_columns(rows), rows)
        }
        Shape::Grid(size) => {
            let half = body.width / 2 - BORDERS;
            Size::new(half.max(size.width + BORDERS), size.height + BORDERS)
        }
        Shape::Console(columns) => Size::new(columns + BORDERS, room.height.max(CONSOLE_ROWS)),
    };
    if inside.width > room.width || inside.height > room.height {
        return None;
    }
    let first = |length| [Constraint::Length(length + BORDERS), Constraint::Fill(1)];
    let [left, right] = Layout::horizontal(first(inside.width)).areas(body);
    let [display, shelf] = Layout::vertical(first(inside.height)).areas(left);
    let along = if shelf.height >= 2 * SHELF_ROWS {
        Vertical
    } else {
        Horizontal
    };
    let panels = [share(Vertical, right, &RIGHT), share(along, shelf, &SHELF)];
    Some(Plan::new(display, true, panels.concat()))
}

/// The display with a column beside it or a strip under it, whichever there is room for.
fn narrow(body: Rect, needs: &Needs) -> Plan {
    let under = |rows| {
        let (display, strip) = cut_bottom(body, rows);
        ruled(display, Horizontal, strip, &STRIP, needs.focus)
    };
    let columns = match needs.shape {
        Shape::Console(columns) if body.width < columns + FULL_PANEL_WIDTH / 2 => {
            let wanted = needs.paused || needs.focus != Focus::Machine;
            return under(if wanted { SHELF_ROWS } else { 0 });
        }
        Shape::Grid(size) if body.width < size.width + FULL_PANEL_WIDTH => {
            if size.height < CONSOLE_ROWS {
                return under(body.height - size.height);
            }
            size.width
        }
        Shape::Console(columns) => columns,
        Shape::Grid(size) => size.width + BORDERS,
        Shape::Picture(size) => {
            let spare = body.width - FULL_PANEL_WIDTH;
            picture_columns(body.height).min(spare).max(size.width)
        }
    };
    let (display, column) = beside(body, columns, needs.focus);
    ruled(display, Vertical, column, &SIDE, needs.focus)
}

/// A display of so many columns, and the column beside it. While a panel has the keys, the
/// column is wide enough to work in, even if it has to cover part of the display.
fn beside(body: Rect, columns: u16, focus: Focus) -> (Rect, Rect) {
    let display = Rect {
        width: columns.min(body.width - NARROWEST_COLUMN),
        ..body
    };
    let least = if focus == Focus::Machine {
        0
    } else {
        FULL_PANEL_WIDTH
    };
    let width = (body.width - display.width).max(least);
    (
        display,
        Rect {
            x: body.right() - width,
            width,
            ..body
        },
    )
}

/// Panels under plain rules. The one with the keys has all of `area`.
fn ruled(display: Rect, along: Direction, area: Rect, slots: &[(Slot, u16)], focus: Focus) -> Plan {
    let panels = match focus {
        _ if area.is_empty() => Vec::new(),
        Focus::Panel(panel) => vec![(panel.slot(), area)],
        Focus::Machine => share(along, area, slots),
    };
    Plan::new(display, false, panels)
}

fn share(along: Direction, area: Rect, slots: &[(Slot, u16)]) -> Vec<(Slot, Rect)> {
    let shares = slots.iter().map(|&(_, share)| Constraint::Fill(share));
    let parts = Layout::new(along, shares).split(area);
    slots
        .iter()
        .map(|&(slot, _)| slot)
        .zip(parts.iter().copied())
        .collect()
}

fn cut_bottom(area: Rect, rows: u16) -> (Rect, Rect) {
    let [above, below] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(area);
    (above, below)
}

#[cfg(test)]
mod tests {
    use super::*;

    const GRAPH: Shape = Shape::Picture(Size::new(64, 24));
    const SHAPES: [Shape; 5] = [
        GRAPH,
        Shape::Picture(Size::new(40, 24)),
        Shape::Grid(Size::new(32, 24)),
        Shape::Grid(Size::new(64, 16)),
        Shape::Console(80),
    ];

    fn planned(width: u16, height: u16, shape: Shape) -> Option<Plan> {
        let needs = Needs {
            shape,
            focus: Focus::Machine,
            zoomed: false,
            paused: true,
        };
        plan(Rect::new(0, 0, width, height), &needs, |_| 6)
    }

    #[test]
    fn at_160_by_50_everything_is_in_view() {
        for shape in SHAPES {
            let plan = planned(160, 50, shape).unwrap();
            assert!(plan.boxed && plan.panels.len() == 5, "{shape:?}");
        }
    }

    #[test]
    fn at_80_by_24_the_picture_has_every_row() {
        let plan = planned(80, 24, GRAPH).unwrap();
        assert_eq!(plan.display, Rect::new(0, 0, 64, 24));
        assert_eq!(plan.bars, Bars::Side(Rect::new(64, 18, 16, 6)));
        assert!(planned(79, 24, GRAPH).is_none() && planned(80, 23, GRAPH).is_none());
    }

    #[test]
    fn at_any_size_the_display_fits_and_nothing_overlaps() {
        let sizes = (80..220)
            .step_by(7)
            .flat_map(|width| (24..64).step_by(3).map(move |height| (width, height)));
        for ((width, height), shape) in sizes.flat_map(|size| SHAPES.map(|shape| (size, shape))) {
            let plan = planned(width, height, shape).unwrap();
            let least = match shape {
                Shape::Picture(size) | Shape::Grid(size) => size,
                Shape::Console(columns) => Size::new(columns, 12),
            };
            assert!(plan.display.width >= least.width && plan.display.height >= least.height);
            let mut areas: Vec<Rect> = plan.panels.iter().map(|(_, area)| *area).collect();
            areas.push(plan.display);
            let window = Rect::new(0, 0, width, height);
            for (index, area) in areas.iter().enumerate() {
                assert_eq!(area.union(window), window);
                assert!(!areas[..index].iter().any(|other| other.intersects(*area)));
            }
        }
    }
}
