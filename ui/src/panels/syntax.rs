//! Colours a line of any BASIC, going by its machine's keywords.

use crate::theme::Theme;
use ferric_machine::Model;
use ratatui::style::Style;
use std::collections::BTreeSet;

/// Words that are parts of statements, and so may have no entry in a keyword reference.
const JOINING_WORDS: [&str; 8] = ["THEN", "ELSE", "TO", "STEP", "NEXT", "AND", "OR", "NOT"];

#[derive(Debug)]
pub(crate) struct Syntax {
    keywords: BTreeSet<&'static str>,
    remarks: &'static [&'static str],
}

impl Syntax {
    pub fn of(model: Model) -> Self {
        let names = model
            .keywords()
            .flat_map(|keyword| keyword.name.split(|letter| !in_word(letter)));
        Self {
            keywords: names.chain(JOINING_WORDS).collect(),
            remarks: model.remarks(),
        }
    }

    /// A style for each character of `text`.
    pub fn styles(&self, text: &str, theme: &Theme) -> Vec<Style> {
        let mut styles = Vec::with_capacity(text.len());
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let run = |belongs: fn(char) -> bool| {
                rest.find(|letter| !belongs(letter)).unwrap_or(rest.len())
            };
            let (length, style) = match first {
                _ if self.remarks.iter().any(|remark| rest.starts_with(remark)) => {
                    (rest.len(), theme.dim)
                }
                '"' | '\'' => (
                    rest[1..].find(first).map_or(rest.len(), |end| end + 2),
                    theme.string,
                ),
                '0'..='9' if rest[run(|letter| letter.is_ascii_hexdigit())..].starts_with('H') => {
                    (run(|letter| letter.is_ascii_hexdigit()) + 1, theme.number)
                }
                '0'..='9' => (
                    run(|letter| letter.is_ascii_digit() || letter == '.'),
                    theme.number,
                ),
                _ if in_word(first) => {
                    let length = run(in_word);
                    let known = self.keywords.contains(&rest[..length]);
                    let digits = rest[length..]
                        .bytes()
                        .take_while(u8::is_ascii_digit)
                        .count();
                    if known {
                        (length, theme.keyword)
                    } else {
                        (length + digits, theme.text)
                    }
                }
                _ => (first.len_utf8(), theme.text),
            };
            styles.extend(rest[..length].chars().map(|_| style));
            rest = &rest[length..];
        }
        styles
    }
}

fn in_word(letter: char) -> bool {
    letter.is_ascii_alphabetic() || letter == '$'
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ColourDepth, Shade};

    #[test]
    fn each_kind_of_token_has_its_style() {
        let syntax = Syntax {
            keywords: ["PRINT"].into(),
            remarks: &["REM"],
        };
        let theme = Theme::new(Shade::Dark, ColourDepth::Full);
        let letters = [
            (theme.keyword, 'k'),
            (theme.string, 's'),
            (theme.number, 'n'),
            (theme.dim, 'r'),
        ];
        let letter = |style| {
            letters
                .iter()
                .find(|(known, _)| *known == style)
                .map_or('.', |found| found.1)
        };
        let styles = syntax.styles("PRINT \"RÉM\";A1+2.5: REM \"", &theme);
        assert_eq!(
            styles.into_iter().map(letter).collect::<String>(),
            "kkkkk.sssss....nnn..rrrrr"
        );
    }
}
