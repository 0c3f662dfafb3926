//! The jobs of links.

use std::fmt::Write;

use qrcodegen::{QrCode, QrCodeEcc};
use serde::{Deserialize, Serialize};
use spi_core::report::share::Share;

use crate::{Handler, Job, Memory};

pub(crate) const HANDLERS: &[Handler] = &[
    Handler::of::<Pack>(),
    Handler::of::<Unpack>(),
    Handler::of::<DrawQrCode>(),
];

/// Gives the fragment of a document's self-contained link.
#[derive(Serialize, Deserialize)]
pub struct Pack(pub Share);

impl Job for Pack {
    type Output = Result<String, String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        self.0.to_fragment().map_err(|error| error.to_string())
    }
}

/// Gives the document in a fragment.
#[derive(Serialize, Deserialize)]
pub struct Unpack(pub String);

impl Job for Unpack {
    type Output = Result<Share, String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        Share::from_fragment(&self.0).map_err(|error| error.to_string())
    }
}

/// Gives the QR code of a text as SVG, or nothing if the text is too long for one.
#[derive(Serialize, Deserialize)]
pub struct DrawQrCode(pub String);

impl Job for DrawQrCode {
    type Output = Option<String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        /// The blank border that scanners need, in modules.
        const MARGIN: i32 = 4;

        let code = QrCode::encode_text(&self.0, QrCodeEcc::Low).ok()?;
        let mut path = String::new();
        for y in 0..code.size() {
            for x in (0..code.size()).filter(|&x| code.get_module(x, y)) {
                write!(path, "M{} {}h1v1h-1z", x + MARGIN, y + MARGIN).ok()?;
            }
        }
        let side = code.size() + 2 * MARGIN;
        Some(format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {side} {side}'>\
             <rect width='{side}' height='{side}' fill='white'/><path d='{path}'/></svg>"
        ))
    }
}
