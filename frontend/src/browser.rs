//! What the page asks of the browser, mostly through `script/browser`.

use gloo::net::http::Request;
use leptos::prelude::window;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "script/browser/site.ts")]
extern "C" {
    /// The address of the site's root, ending in a slash.
    #[wasm_bindgen(js_name = siteRoot)]
    pub fn site_root() -> String;

    #[wasm_bindgen(js_name = hasShareService)]
    pub fn has_share_service() -> bool;
}

#[wasm_bindgen(raw_module = "script/browser/files.ts")]
extern "C" {
    /// Saves text as a file.
    pub fn download(name: &str, media_type: &str, text: &str);

    #[wasm_bindgen(js_name = copyText, catch)]
    pub async fn copy_text(text: &str) -> Result<(), JsValue>;
}

#[wasm_bindgen(raw_module = "script/browser/theme.ts")]
extern "C" {
    #[wasm_bindgen(js_name = switchTheme)]
    pub fn switch_theme();
}

#[wasm_bindgen(raw_module = "script/browser/failure.ts")]
extern "C" {
    #[wasm_bindgen(js_name = showFailure)]
    pub fn show_failure(cause: &str);
}

#[wasm_bindgen(raw_module = "script/browser/offline.ts")]
extern "C" {
    #[wasm_bindgen(js_name = workOffline)]
    pub fn work_offline(on_update: &JsValue);
}

/// A file of the site, by its path from the root.
pub async fn fetch_text(path: &str) -> Result<String, String> {
    let failed = |cause: String| format!("Could not load {path}: {cause}.");
    let response = Request::get(&(site_root() + path)).send().await;
    let response = response.map_err(|_| failed("the server cannot be reached".into()))?;
    if !response.ok() {
        return Err(failed(format!("the server answered {}", response.status())));
    }
    let text = response.text().await;
    text.map_err(|error| failed(error.to_string()))
}

/// A title as the name of a file, before its extension.
pub fn file_stem(title: &str) -> String {
    let words = title.split(|character: char| !character.is_alphanumeric() && character != '_');
    let words: Vec<_> = words.filter(|word| !word.is_empty()).take(12).collect();
    if words.is_empty() {
        return "program".into();
    }
    words.join("-")
}

/// Keeps a value for this tab alone, through reloads, where the browser allows it.
pub fn keep_in_tab(key: &str, value: &str) {
    if let Ok(Some(storage)) = window().session_storage() {
        _ = storage
            .set_item(key, value)
            .or_else(|_| storage.remove_item(key));
    }
}

pub fn kept_in_tab(key: &str) -> Option<String> {
    window().session_storage().ok()??.get_item(key).ok()?
}
