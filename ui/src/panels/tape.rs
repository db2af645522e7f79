//! The `Tape` panel.

use crate::sheet::Sheet;

pub(super) fn draw(sheet: &mut Sheet) {
    sheet.remark("There is no cassette in the deck.");
}
