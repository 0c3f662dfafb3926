//! Any link is refused, or opens on a share that can be linked to again.

#![no_main]

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use spi_core::report::share::Share;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The input stands for each layer in turn, since mutation would never get past the checksum.
    let layers = [
        String::from_utf8_lossy(bytes).into_owned(),
        URL_SAFE_NO_PAD.encode(bytes),
        URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(bytes, 0)),
    ];
    for encoded in layers {
        if let Ok(share) = Share::from_fragment(&format!("spi={encoded}")) {
            let again = share
                .to_fragment()
                .and_then(|link| Share::from_fragment(&link));
            assert_eq!(again, Ok(share));
        }
    }
});
