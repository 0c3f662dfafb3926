//! Any file gets an answer, and formatting keeps its meaning and is idempotent.

#![no_main]

use spi_core::report::editor::{completions, diagnostics, format, hover};
use spi_core::report::source::decode;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = decode(bytes) else {
        return;
    };
    let codes = |text: &str| -> Vec<_> {
        diagnostics(text)
            .iter()
            .map(|problem| problem.code)
            .collect()
    };
    let before = codes(&source);
    if let Ok(formatted) = format(&source) {
        assert_eq!(codes(&formatted), before);
        assert_eq!(format(&formatted), Ok(formatted));
    }
    let cursor = bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>() % (source.len() as u32 + 1);
    hover(&source, cursor);
    completions(&source, cursor);
});
