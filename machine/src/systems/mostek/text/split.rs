//! Puts blanks around the keywords that a listing runs together, as in `FORI=1TO9`.

use super::Keyword;
use super::keyword::KEYWORDS;
use super::statements::statements;
use super::tokens::{
    code_bytes, crunch, is_name_byte, literal_length, run_length, verbatim_length,
};
use std::collections::BTreeSet;

/// The keywords whose statements also read as assignments when run together.
const DISGUISED: [&[u8]; 4] = [b"FOR", b"IF", b"LET", b"DEFFN"];
/// How many of a line's keywords are tried as parts of names instead.
const MOST_DOUBTS: usize = 16;

type Names = BTreeSet<Vec<u8>>;

/// Splits the lines, which have no numbers, that make sense no other way.
pub fn separate_keywords(lines: &mut [Vec<u8>], mut makes_sense: impl FnMut(&[u8]) -> bool) {
    let sound: Vec<bool> = lines.iter().map(|line| makes_sense(line)).collect();
    if !sound.contains(&false) {
        return;
    }
    let words: Vec<_> = lines.iter().map(|line| words(&crunch(line))).collect();
    let sound_words = || {
        words
            .iter()
            .zip(&sound)
            .filter(|(_, sound)| **sound)
            .flat_map(|(words, _)| words)
    };
    let read: Names = sound_words()
        .filter(|word| !word.opens_statement)
        .map(|word| word.name.clone())
        .collect();
    // `FORI=ATOB` would set a variable that nothing reads.
    let is_disguise = |word: &Word| {
        word.opens_statement
            && DISGUISED.iter().any(|start| word.name.starts_with(start))
            && !read.contains(&word.name)
    };
    let plain = |index: &usize| sound[*index] && !words[*index].iter().any(is_disguise);
    let names: Names = (0..lines.len())
        .filter(plain)
        .flat_map(|index| &words[index])
        .map(|word| word.name.clone())
        .collect();
    let mut attempt = |line: &[u8]| {
        let doubts = [None].into_iter().chain((0..MOST_DOUBTS).map(Some));
        doubts
            .map(|doubted| spaced(line, &names, doubted))
            .find(|split| makes_sense(split))
    };
    let mut run_together = false;
    for of_sound_lines in [false, true] {
        for index in
            (0..lines.len()).filter(|index| sound[*index] == of_sound_lines && !plain(index))
        {
            if (run_together || !of_sound_lines)
                && let Some(split) = attempt(&lines[index])
            {
                (lines[index], run_together) = (split, true);
            }
        }
    }
}

struct Word {
    name: Vec<u8>,
    opens_statement: bool,
}

fn words(stored: &[u8]) -> Vec<Word> {
    let statements = statements(stored);
    let starts = code_bytes(stored).filter(|&(at, byte)| {
        byte.is_ascii_uppercase() && (at == 0 || !is_name_byte(stored[at - 1]))
    });
    let word = |(at, _)| Word {
        name: stored[at..][..run_length(&stored[at..], is_name_byte)].to_vec(),
        opens_statement: statements
            .iter()
            .any(|statement| statement.span.start == at),
    };
    starts.map(word).collect()
}

/// `line` with every keyword set apart, except inside known `names` and the `doubted` one.
fn spaced(line: &[u8], names: &Names, doubted: Option<usize>) -> Vec<u8> {
    let upper = line.to_ascii_uppercase();
    let mut out: Vec<u8> = Vec::new();
    let (mut at, mut seen, mut in_name) = (0, 0, false);
    while at < line.len() {
        let rest = &upper[at..];
        let mut keyword = KEYWORDS
            .iter()
            .filter(|(_, word)| rest.starts_with(word.as_bytes()))
            .max_by_key(|(_, word)| word.len());
        let word = &rest[..run_length(rest, is_name_byte)];
        let known = (1..=word.len())
            .rev()
            .find(|&length| !in_name && names.contains(&word[..length]));
        let known = known.filter(|&length| keyword.is_none_or(|(_, word)| length > word.len()));
        if keyword.is_some() && known.is_none() {
            keyword = keyword.filter(|_| doubted != Some(seen));
            seen += 1;
        }
        let length = match (known, keyword) {
            (None, Some(&(keyword, word))) => {
                if out.last().is_some_and(|&last| is_name_byte(last)) {
                    out.push(b' ');
                }
                out.extend(word.bytes());
                at += word.len();
                let joins = matches!(keyword, Keyword::Fn | Keyword::Usr);
                if !joins && line.get(at).is_some_and(|&next| is_name_byte(next)) {
                    out.push(b' ');
                }
                in_name = false;
                verbatim_length(Some(keyword), &line[at..])
            }
            _ => {
                in_name = rest[0].is_ascii_uppercase() || in_name && is_name_byte(rest[0]);
                known.unwrap_or_else(|| if in_name { 1 } else { literal_length(rest) })
            }
        };
        out.extend(&line[at..at + length]);
        at += length;
    }
    out
}
