//! The site's other files, compressed ahead of time and cacheable.

use std::hash::{DefaultHasher, Hash, Hasher};

use axum::body::Bytes;
use axum::http::header::{
    ACCEPT_ENCODING, CACHE_CONTROL, CONTENT_ENCODING, CONTENT_TYPE, ETAG, IF_NONE_MATCH, VARY,
};
use axum::http::{HeaderMap, HeaderName, Method, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use percent_encoding::percent_decode_str;

use crate::server::AppState;
use crate::server::error::{ApiError, ErrorCode};
use crate::server::guard::PAGE_POLICY;
use crate::server::site::{CODINGS, Site};

/// The name of each file in this folder holds a hash of its content.
const HASHED_FOLDER: &str = "assets/";

pub async fn read_file(
    app: AppState,
    method: Method,
    uri: Uri,
    request: HeaderMap,
) -> Result<Response, ApiError> {
    let path = percent_decode_str(uri.path().trim_start_matches('/')).decode_utf8_lossy();
    let (coding, content) = smallest_accepted(&app.site, &path, &request)
        .filter(|_| method == Method::GET || method == Method::HEAD)
        .ok_or_else(|| ApiError::new(ErrorCode::NotFound, "There is nothing at this address."))?;

    let (caching, tag) = match path.starts_with(HASHED_FOLDER) {
        true => (
            "public, max-age=31536000, immutable",
            tag_of(&(&path, coding)),
        ),
        false => ("no-cache", tag_of(&content)),
    };
    let is_unchanged = list(&request, IF_NONE_MATCH).any(|old| old.trim_start_matches("W/") == tag);
    let headers = [
        PAGE_POLICY,
        (CACHE_CONTROL, caching),
        (VARY, "accept-encoding"),
        (ETAG, &tag),
    ];
    if is_unchanged {
        return Ok((StatusCode::NOT_MODIFIED, headers).into_response());
    }
    let coding = coding.map(|coding| [(CONTENT_ENCODING, coding)]);
    let media_type = [(CONTENT_TYPE, media_type(&path))];
    Ok((headers, coding, media_type, content).into_response())
}

fn smallest_accepted(
    site: &Site,
    path: &str,
    request: &HeaderMap,
) -> Option<(Option<&'static str>, Bytes)> {
    CODINGS
        .into_iter()
        .filter(|(coding, _)| accepts(request, coding))
        .find_map(|(coding, suffix)| Some((Some(coding), site.read(&format!("{path}{suffix}"))?)))
        .or_else(|| Some((None, site.read(path)?)))
}

fn accepts(request: &HeaderMap, coding: &str) -> bool {
    list(request, ACCEPT_ENCODING).any(|entry| {
        let (name, weight) = entry.split_once(';').unwrap_or((entry, ""));
        let is_refused = weight.trim().trim_start_matches("q=").parse() == Ok(0.0);
        name.trim().eq_ignore_ascii_case(coding) && !is_refused
    })
}

fn list(request: &HeaderMap, name: HeaderName) -> impl Iterator<Item = &str> {
    let lines = request.get_all(name).into_iter();
    lines.flat_map(|line| line.to_str().unwrap_or_default().split(',').map(str::trim))
}

fn tag_of(content: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    format!("\"{:016x}\"", hasher.finish())
}

/// Programs, whose extension nobody knows, are plain text.
fn media_type(path: &str) -> String {
    match mime_guess::from_path(path).first_or_text_plain() {
        text if text.type_() == "text" => format!("{text}; charset=utf-8"),
        other => other.to_string(),
    }
}
