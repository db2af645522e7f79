//! The items of a DATA statement, or of an answer to INPUT.

use super::tokens::{is_blank, quoted_length, run_length};
use crate::number::microsoft::{Fault, Precision, Value, read};

fn trimmed(item: &[u8]) -> &[u8] {
    let item = &item[run_length(item, is_blank)..];
    &item[..item
        .iter()
        .rposition(|&byte| !is_blank(byte))
        .map_or(0, |last| last + 1)]
}

/// Splits at commas. Only a quote that begins an item hides them.
pub fn split_items(mut text: &[u8]) -> Vec<&[u8]> {
    let mut items = Vec::new();
    loop {
        text = &text[run_length(text, is_blank)..];
        let hidden = if text.starts_with(b"\"") {
            quoted_length(text)
        } else {
            0
        };
        let (item, rest) = text.split_at(hidden + run_length(&text[hidden..], |byte| byte != b','));
        items.push(item);
        let [_, after @ ..] = rest else { return items };
        text = after;
    }
}

/// `None` if something follows the closing quote.
pub fn as_text(item: &[u8]) -> Option<&[u8]> {
    if !item.starts_with(b"\"") {
        return Some(trimmed(item));
    }
    let (quoted, rest) = item.split_at(quoted_length(item));
    trimmed(rest)
        .is_empty()
        .then(|| quoted[1..].strip_suffix(b"\"").unwrap_or(&quoted[1..]))
}

/// `None` if it is not a number. Nothing at all is zero.
pub fn as_number(item: &[u8], precision: Precision) -> Option<Result<Value, Fault>> {
    let item = trimmed(item).to_ascii_uppercase();
    let reading = read(&item, precision);
    (reading.length == item.len()).then_some(reading.value)
}
