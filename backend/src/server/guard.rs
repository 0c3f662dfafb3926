//! What is done to every response: the security headers, and a line in the log.

use std::time::Instant;

use axum::extract::{MatchedPath, Request};
use axum::http::header::{CONTENT_SECURITY_POLICY, REFERRER_POLICY, X_CONTENT_TYPE_OPTIONS};
use axum::http::{HeaderName, HeaderValue};
use axum::middleware::Next;
use axum::response::Response;

use super::client::Client;

/// CodeMirror writes its styles into the page, so those alone may be inline.
macro_rules! page_policy {
    () => {
        "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; \
         style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self'; \
         connect-src 'self'; worker-src 'self'; base-uri 'self'; form-action 'none'"
    };
}

/// For the page and its files: a worker obeys the policy that came with its script.
pub const PAGE_POLICY: (HeaderName, &str) = (
    CONTENT_SECURITY_POLICY,
    concat!(page_policy!(), "; frame-ancestors 'none'"),
);

/// No `frame-ancestors`, because even `*` would shut out slides opened from a file.
pub const EMBED_POLICY: (HeaderName, &str) = (CONTENT_SECURITY_POLICY, page_policy!());

const DATA_POLICY: &str = "default-src 'none'; frame-ancestors 'none'";

pub async fn secure_and_log(request: Request, next: Next) -> Response {
    let started = Instant::now();
    let method = request.method().clone();
    // The route and not the path: a mangled edit link would put its secret in the path.
    let route = request.extensions().get::<MatchedPath>().cloned();
    let client = request.extensions().get::<Client>().copied();

    let mut response = next.run(request).await;
    let headers = response.headers_mut();
    let policy = headers.entry(CONTENT_SECURITY_POLICY);
    policy.or_insert(HeaderValue::from_static(DATA_POLICY));
    headers.insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.insert(REFERRER_POLICY, HeaderValue::from_static("no-referrer"));

    tracing::info!(
        method = method.as_str(),
        route = route.as_ref().map_or("/*", MatchedPath::as_str),
        status = response.status().as_u16(),
        microseconds = started.elapsed().as_micros() as u64,
        client = client.map(|client| tracing::field::display(client.0)),
        "request"
    );
    response
}
