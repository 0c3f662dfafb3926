//! The self-contained link: `#spi=`, then the document as JSON, in zlib, in URL-safe Base64.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::{Share, ShareError};

const PREFIX: &str = "spi=";
const COMPRESSION_LEVEL: u8 = 9;

/// Browsers refuse addresses not much longer than this.
const MAX_FRAGMENT_BYTES: usize = 1_000_000;

/// A short fragment can unpack to a thousand times its size.
const MAX_DOCUMENT_BYTES: usize = 8 << 20;

/// Whether the part of an address after `#` claims to hold a share.
pub fn is_fragment(fragment: &str) -> bool {
    fragment.starts_with(PREFIX)
}

impl Share {
    /// The part of a self-contained link after `#`. Whatever this gives, `from_fragment` reads.
    pub fn to_fragment(&self) -> Result<String, ShareError> {
        let json = self.to_json();
        if json.len() >= MAX_DOCUMENT_BYTES {
            return Err(ShareError::TooLarge);
        }
        let packed = compress_to_vec_zlib(json.as_bytes(), COMPRESSION_LEVEL);
        let fragment = format!("{PREFIX}{}", URL_SAFE_NO_PAD.encode(packed));
        if fragment.len() > MAX_FRAGMENT_BYTES {
            return Err(ShareError::TooLarge);
        }
        Ok(fragment)
    }

    pub fn from_fragment(fragment: &str) -> Result<Self, ShareError> {
        if fragment.len() > MAX_FRAGMENT_BYTES {
            return Err(ShareError::TooLarge);
        }
        let encoded = fragment.strip_prefix(PREFIX).ok_or(ShareError::Damaged)?;
        // A link copied from prose often brings the punctuation after it.
        let encoded = encoded.trim_end_matches(['.', ',', ';', ':', '!', '?', ')', ']']);
        let packed = URL_SAFE_NO_PAD
            .decode(encoded)
            .map_err(|_| ShareError::Damaged)?;
        let json =
            decompress_to_vec_zlib_with_limit(&packed, MAX_DOCUMENT_BYTES).map_err(|error| {
                match error.status {
                    TINFLStatus::HasMoreOutput => ShareError::TooLarge,
                    _ => ShareError::Damaged,
                }
            })?;
        Self::from_json(str::from_utf8(&json).map_err(|_| ShareError::Damaged)?)
    }
}
