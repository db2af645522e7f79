//! A printing terminal with scrollback, the console of the machines that had no screen.

use std::collections::VecDeque;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::view::{Cursor, Display, Scrollback};

const COLUMNS: usize = 80;
const KEPT_LINES: usize = 1000;
const TAB_WIDTH: usize = 8;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Terminal {
    finished: VecDeque<Arc<str>>,
    line: Vec<char>,
    column: usize,
}

impl Terminal {
    /// Prints a character. Carriage return, line feed, backspace and tab move the cursor as on a
    /// teleprinter, so a new line needs both CR and LF; other control characters do nothing.
    pub(crate) fn put(&mut self, character: char) {
        match character {
            '\r' => self.column = 0,
            '\n' => self.feed(),
            '\x08' => self.column = self.column.saturating_sub(1),
            '\t' => self.column = ((self.column / TAB_WIDTH + 1) * TAB_WIDTH).min(COLUMNS),
            _ if character.is_control() => {}
            _ => self.strike(character),
        }
    }

    pub(crate) fn display(&self) -> Display {
        let mut lines: Vec<_> = self.finished.iter().cloned().collect();
        lines.push(self.current_line());
        let cursor = Cursor {
            column: self.column.min(COLUMNS - 1),
            row: lines.len() - 1,
        };
        Display::Terminal(Scrollback {
            columns: COLUMNS,
            lines,
            cursor,
        })
    }

    fn strike(&mut self, character: char) {
        if self.column >= COLUMNS {
            self.feed();
            self.column = 0;
        }
        if self.line.len() <= self.column {
            self.line.resize(self.column + 1, ' ');
        }
        self.line[self.column] = character;
        self.column += 1;
    }

    fn feed(&mut self) {
        if self.finished.len() >= KEPT_LINES {
            self.finished.pop_front();
        }
        self.finished.push_back(self.current_line());
        self.line.clear();
    }

    fn current_line(&self) -> Arc<str> {
        self.line.iter().collect::<String>().trim_end().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines_after(text: &str) -> Vec<String> {
        let mut terminal = Terminal::default();
        text.chars().for_each(|character| terminal.put(character));
        let Display::Terminal(view) = terminal.display() else {
            panic!("not a terminal")
        };
        view.lines.iter().map(ToString::to_string).collect()
    }

    #[test]
    fn overstrikes_and_ignores_escapes() {
        assert_eq!(lines_after("ABC\rX\x1b\r\nD\x08E"), ["XBC", "E"]);
    }

    #[test]
    fn a_full_line_makes_no_blank_one() {
        let full = "*".repeat(COLUMNS);
        assert_eq!(
            lines_after(&format!("{full}\r\n{full}+")),
            [&full, &full, "+"]
        );
    }
}
