//! From a text file's bytes to plain characters.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::ListingFault;

pub(crate) const MAX_BYTES: usize = 1 << 20;
const END_OF_FILE: char = '\x1a';

/// Reads UTF-8, UTF-16 or Windows-1252, up to a closing Ctrl-Z.
pub(crate) fn decode(file: &[u8]) -> Result<String, ListingFault> {
    if file.len() > MAX_BYTES {
        return Err(ListingFault::of_file("a listing may be at most 1 MB long"));
    }
    let (text, ..) = guess(file).decode(file);
    let text = text
        .split(END_OF_FILE)
        .next()
        .unwrap_or_default()
        .trim_matches('\0');
    if text.contains('\0') {
        return Err(ListingFault::of_file("this is binary data, not a listing"));
    }
    Ok(text.to_owned())
}

/// The encoding of a file with no byte-order mark.
fn guess(file: &[u8]) -> &'static Encoding {
    let mostly_zero = |offset| {
        let zeros = file
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count();
        zeros > file.len() * 3 / 8
    };
    let before_end = file
        .split(|&byte| byte == END_OF_FILE as u8)
        .next()
        .unwrap_or_default();
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ if str::from_utf8(before_end).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// Undoes what word processors and web pages do to quotes, dashes and spaces.
pub(super) fn plain_punctuation(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '“' | '”' | '„' | '‟' | '″' => plain.push('"'),
            '‘' | '’' | '‚' | '′' => plain.push('\''),
            '\u{2010}'..='\u{2015}' | '−' => plain.push('-'),
            '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => plain.push(' '),
            '…' => plain.push_str("..."),
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\x0c' => {}
            _ => plain.push(character),
        }
    }
    plain
}
