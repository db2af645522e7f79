//! Tells what a file is from its first bytes.

/// The kinds of audio file that are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Container {
    Wav,
    /// FLAC, MP3 or Ogg Vorbis.
    Compressed,
}

/// Offset, signature, and what it marks.
const OTHER_FILES: &[(usize, &[u8], &str)] = &[
    (0, b"\x89PNG", "a PNG picture"),
    (0, b"\xFF\xD8\xFF", "a JPEG picture"),
    (0, b"GIF8", "a GIF picture"),
    (0, b"%PDF", "a PDF document"),
    (0, b"PK\x03\x04", "a ZIP archive; unpack it first"),
    (0, b"\x1F\x8B", "a gzip archive; unpack it first"),
    (0, b"7z\xBC\xAF", "a 7-Zip archive; unpack it first"),
    (0, b"Rar!", "a RAR archive; unpack it first"),
    (0, b"\x7FELF", "an executable program"),
    (0, b"MZ", "an executable program"),
    (8, b"AIF", "AIFF audio; convert it to WAV"),
    (0, b".snd", "Sun audio; convert it to WAV"),
    (0, b"caff", "Core Audio; convert it to WAV"),
    (
        0,
        b"RIFX",
        "a big-endian WAV; convert it to an ordinary one",
    ),
    (4, b"ftyp", "MP4 audio or video; convert it to WAV"),
    (
        0,
        b"\x1A\x45\xDF\xA3",
        "Matroska or WebM; convert it to WAV",
    ),
    (28, b"OpusHead", "Opus audio; convert it to WAV"),
    (8, b"AVI ", "an AVI video"),
    (0, b"RIFF", "a RIFF file with no WAV header"),
    (0, b"ZXTape!", "a ZX Spectrum tape image"),
    (0, b"UEF File!", "an Acorn tape image"),
    (0, b"C64-TAPE-RAW", "a Commodore tape image"),
    (0, b"\x1F\xA6\xDE\xBA", "an MSX tape image"),
];

fn has(head: &[u8], offset: usize, signature: &[u8]) -> bool {
    head.get(offset..)
        .is_some_and(|rest| rest.starts_with(signature))
}

pub(crate) fn container(head: &[u8]) -> Option<Container> {
    if (has(head, 0, b"RIFF") || has(head, 0, b"RF64")) && has(head, 8, b"WAVE") {
        return Some(Container::Wav);
    }
    let is_ogg = has(head, 0, b"OggS") && !has(head, 28, b"OpusHead");
    let is_tagged = matches!(head, [b'I', b'D', b'3', 2..=4, ..]);
    let is_layer_3 = matches!(head, [0xFF, second, ..] if second & 0xE6 == 0xE2);
    (is_ogg || is_tagged || is_layer_3 || has(head, 0, b"fLaC")).then_some(Container::Compressed)
}

/// What a file seems to be, given that it is no recording.
pub(crate) fn describe(head: &[u8]) -> &'static str {
    let known = OTHER_FILES
        .iter()
        .find(|(offset, signature, _)| has(head, *offset, signature));
    let is_text = |byte: &u8| *byte >= b' ' || byte.is_ascii_whitespace();
    match (known, head.trim_ascii_start().first()) {
        (Some((_, _, what)), _) => what,
        _ if head.is_empty() => "an empty file",
        _ if !head.iter().all(is_text) => "binary data of an unknown kind",
        (_, Some(b'0'..=b'9')) => "a BASIC listing",
        (_, Some(b'<')) => "a web page",
        _ => "text",
    }
}
