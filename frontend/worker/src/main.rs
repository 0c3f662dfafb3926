//! The workers' wasm. `script/worker/main.ts` feeds it the page's messages.

use std::cell::RefCell;

use spi_worker::{Jobs, Memory};
use wasm_bindgen::prelude::*;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

thread_local! {
    static JOBS: RefCell<Jobs> = const { RefCell::new(Jobs::FIRST) };
    static MEMORY: RefCell<Memory> = RefCell::default();
}

fn main() {
    // A panic would otherwise reach the page as a bare "unreachable".
    std::panic::set_hook(Box::new(|panic| {
        wasm_bindgen::throw_str(&panic.to_string())
    }));
}

#[wasm_bindgen(js_name = hasJob)]
pub fn has_job(name: &str) -> bool {
    JOBS.with_borrow(|jobs| jobs.has(name))
}

/// The build splits off the code that only this reaches. In the library, the page would link it too.
#[wasm_split(jobs, fallible)]
fn fetch_all_jobs() -> Result<Jobs, SplitLoaderError> {
    Ok(Jobs::ALL)
}

#[wasm_bindgen(js_name = loadAllJobs)]
pub async fn load_all_jobs() -> Result<(), JsError> {
    let all = fetch_all_jobs().await;
    JOBS.set(all.map_err(|_| JsError::new("a part of the page could not be loaded"))?);
    Ok(())
}

#[wasm_bindgen]
pub fn answer(name: &str, request: &[u8]) -> Result<Vec<u8>, JsError> {
    JOBS.with_borrow(|jobs| MEMORY.with_borrow_mut(|memory| jobs.answer(name, request, memory)))
        .map_err(|message| JsError::new(&message))
}
