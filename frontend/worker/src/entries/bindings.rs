//! What the modules' wasm files share. `script/worker/main.ts` feeds it the page's messages.

use std::cell::RefCell;

use spi_worker::Memory;
use wasm_bindgen::prelude::*;

thread_local! {
    static MEMORY: RefCell<Memory> = RefCell::default();
}

pub fn main() {
    // A panic would otherwise reach the page as a bare "unreachable".
    std::panic::set_hook(Box::new(|panic| {
        wasm_bindgen::throw_str(&panic.to_string())
    }));
}

#[wasm_bindgen]
pub fn answer(name: &str, request: &[u8]) -> Result<Vec<u8>, JsError> {
    MEMORY
        .with_borrow_mut(|memory| crate::JOBS.answer(name, request, memory))
        .map_err(|message| JsError::new(&message))
}
