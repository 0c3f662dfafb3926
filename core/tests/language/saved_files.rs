//! Files as people save and paste them mean what the clean file means.

use spi_core::report::Code;
use spi_core::report::editor::{diagnostics, format};
use spi_core::report::source::decode;

use crate::{SERVER, assert_valid};

#[test]
fn every_encoding_decodes_to_the_same_text() {
    let clean = format!("// café\n{SERVER}");
    let marked = format!("\u{FEFF}{clean}");
    let mut files = vec![
        marked.clone().into_bytes(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean
            .chars()
            .map(|character| u8::try_from(character).unwrap())
            .collect(),
    ];
    for text in [&clean, &marked] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_le_bytes)
                .collect(),
        );
        files.push(
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_be_bytes)
                .collect(),
        );
    }
    for bytes in files {
        assert_eq!(decode(&bytes).unwrap(), clean);
    }
    assert_eq!(decode(b"x\x92\xA0").unwrap(), "x’\u{A0}");
}

#[test]
fn a_file_that_is_not_text_is_refused() {
    for bytes in [
        &b"PK\x03\x04\x14\x00\x00\x00"[..],
        b"\xFF\xFEa\x00b",
        b"\xFF\xFE\x00\xD8a\x00",
    ] {
        assert_eq!(decode(bytes).unwrap_err().code, Code::Syntax);
    }
}

#[test]
fn pasted_text_reads_as_the_clean_text() {
    let clean = "fun final'(é) = é <= 1 && é >= 20 - 2 * é || é != 3\n\nthread A(l) = match l { _ -> 0 | 0 }\n";
    let everywhere = |extra| {
        clean
            .chars()
            .flat_map(|character| [character, extra])
            .collect()
    };
    let replacements = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        (" ", "\t"),
        (" ", "\u{A0}"),
        (" ", "\u{202F}"),
        ("->", "→"),
        ("<=", "≤"),
        (">=", "≥"),
        ("!=", "≠"),
        ("!=", "=\u{338}"),
        (" - ", " − "),
        ("*", "∗"),
        ("'", "’"),
        ("'", "′"),
        ("fi", "ﬁ"),
        ("(é)", "(e\u{301})"),
    ];
    let mut variants: Vec<String> = replacements
        .iter()
        .map(|(from, to)| clean.replace(from, to))
        .collect();
    variants.extend([
        format!("\u{FEFF}{clean}"),
        clean.trim().to_owned(),
        everywhere('\u{200B}'),
        everywhere('\u{AD}'),
    ]);
    for variant in variants {
        assert_valid(&variant);
        assert_eq!(format(&variant), format(clean), "{variant:?}");
    }
}

#[test]
fn positions_count_characters_whatever_ends_the_lines() {
    for (source, position) in [
        ("\u{FEFF}fun f() = x", (1, 11)),
        ("// é\r\n\r\nfun é(𝑥) = /* → */ y", (3, 20)),
        ("// é\r\r\tfun f() = y", (3, 12)),
    ] {
        let problem = &diagnostics(source)[0];
        assert_eq!((problem.line, problem.column), position, "{source:?}");
    }
}
