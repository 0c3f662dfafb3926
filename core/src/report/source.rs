//! Source text as people save it.

use crate::diagnostic::{Code, Diagnostic, Span};

/// The most bytes that a program may have, as UTF-8.
pub const MAX_SOURCE_BYTES: usize = 4 << 20;

/// No encoding of an acceptable program is longer, so a reader may stop one byte past this.
pub const MAX_FILE_BYTES: usize = 4 * MAX_SOURCE_BYTES + 4;

/// Reads the bytes of a file, whatever editor saved it, as text with `\n` line ends.
///
/// UTF-16 and UTF-32 are told by their byte-order mark or their zero bytes. In any other file,
/// bytes that are not UTF-8 are read as Windows-1252, which includes Latin-1.
pub fn decode(bytes: &[u8]) -> Result<String, Box<Diagnostic>> {
    let refuse = |mut diagnostic: Diagnostic| {
        (diagnostic.line, diagnostic.column) = (1, 1);
        Box::new(diagnostic)
    };
    if bytes.len() > MAX_FILE_BYTES {
        return Err(refuse(too_long()));
    }
    let text = match bytes {
        [_, _, 0, 0, ..] => decode_utf32(bytes, u32::from_le_bytes),
        [0, 0, _, _, ..] => decode_utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [_, 0, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, _, ..] => decode_utf16(bytes, u16::from_be_bytes),
        _ => Some(decode_utf8_or_windows_1252(bytes)),
    };
    let Some(text) = text.filter(|text| !text.contains('\0')) else {
        let diagnostic = Diagnostic::error(Code::Syntax, Span::default(), "this file is not text")
            .with_hint("save the program as plain text, in UTF-8");
        return Err(refuse(diagnostic));
    };
    let text = text
        .trim_start_matches(BYTE_ORDER_MARK)
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    if text.len() > MAX_SOURCE_BYTES {
        return Err(refuse(too_long()));
    }
    Ok(text)
}

pub(crate) fn too_long() -> Diagnostic {
    let message = format!("the program is longer than {} MiB", MAX_SOURCE_BYTES >> 20);
    Diagnostic::error(Code::Limit, Span::default(), message)
        .with_hint("`for` and families of signals describe large systems in a few lines")
}

/// Sets the line and column of each diagnostic from its span.
pub(crate) fn locate(source: &str, diagnostics: &mut [Diagnostic]) {
    let mut in_order: Vec<_> = diagnostics.iter_mut().collect();
    in_order.sort_by_key(|diagnostic| diagnostic.span.start);
    let mut characters = source.char_indices().peekable();
    let (mut line, mut column) = (1, 1);
    for diagnostic in in_order {
        let start = diagnostic.span.start as usize;
        while let Some((offset, character)) = characters.next_if(|&(offset, _)| offset < start) {
            match character {
                BYTE_ORDER_MARK if offset == 0 => {}
                '\r' if source[offset..].starts_with("\r\n") => {}
                _ if ends_line(character) => (line, column) = (line + 1, 1),
                _ => column += 1,
            }
        }
        (diagnostic.line, diagnostic.column) = (line, column);
    }
}

pub(crate) fn ends_line(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The bytes 0x80 to 0x9F. The others stand for the code point of the same number.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

fn decode_utf8_or_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| match byte {
            0x80..=0x9F => WINDOWS_1252[usize::from(byte - 0x80)],
            _ => char::from(byte),
        }));
    }
    text
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    char::decode_utf16(units.iter().copied().map(unit))
        .map(Result::ok)
        .collect()
}

fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    units
        .iter()
        .copied()
        .map(unit)
        .map(char::from_u32)
        .collect()
}
