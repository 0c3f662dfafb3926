//! The QR code of a link.

use std::fmt::Write;

use qrcodegen::{QrCode, QrCodeEcc};
use serde::{Deserialize, Serialize};

use crate::{Job, Memory};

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
