//! Reading what a client wants to save, within the limits on size, time and rate.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::{FromRequest, Request};
use axum::http::header::CONTENT_TYPE;
use bytesize::ByteSize;
use http_body_util::BodyExt;
use serde::de::DeserializeOwned;

use super::App;
use super::client::Client;
use super::error::{ApiError, ErrorCode};

/// A client that is cut off while it sends sees a broken connection and not our answer, so this
/// much more than the limit is read and thrown away.
const MOST_DISCARDED: u64 = 64 << 20;

pub struct Submitted<T>(pub T);

impl<T: DeserializeOwned> FromRequest<Arc<App>> for Submitted<T> {
    type Rejection = ApiError;

    async fn from_request(request: Request, app: &Arc<App>) -> Result<Self, ApiError> {
        let (head, body) = request.into_parts();
        let reading = read_at_most(body, app.settings.max_share_size);
        let bytes = tokio::time::timeout(app.settings.timeout(), reading).await;
        let bytes = bytes.map_err(|_| {
            ApiError::new(ErrorCode::Timeout, "The request took too long to arrive.")
        })??;

        // A form on another site cannot send this type, so it cannot save in a visitor's name.
        let media_type = head.headers.get(CONTENT_TYPE);
        let media_type = media_type.and_then(|value| value.to_str().ok()?.split(';').next());
        if !media_type.is_some_and(|name| name.trim().eq_ignore_ascii_case("application/json")) {
            let message = "Send JSON, with the header `Content-Type: application/json`.";
            return Err(ApiError::new(ErrorCode::NotJson, message));
        }

        let client = head.extensions.get::<Client>();
        let client = *client.expect("every connection's requests are given their client");
        app.save_limiter.admit(client, bytes.len())?;
        parse(&bytes).map(Submitted)
    }
}

/// Refuses a field that is longer than `limit` characters.
pub fn check_length(field: &str, text: Option<&str>, limit: usize) -> Result<(), ApiError> {
    let length = text.map_or(0, |text| text.chars().count());
    if length <= limit {
        return Ok(());
    }
    let message = format!("The {field} has {length} characters; the limit is {limit}.");
    Err(ApiError::new(ErrorCode::TooLarge, message))
}

async fn read_at_most(mut body: Body, limit: ByteSize) -> Result<Vec<u8>, ApiError> {
    let mut bytes = Vec::new();
    let mut received = 0;
    while received <= limit.as_u64().saturating_add(MOST_DISCARDED)
        && let Some(frame) = body.frame().await
    {
        let broken = |_| ApiError::new(ErrorCode::Malformed, "The request was cut short.");
        let data = frame.map_err(broken)?.into_data().unwrap_or_default();
        received += data.len() as u64;
        if received <= limit.as_u64() {
            bytes.extend_from_slice(&data);
        }
    }
    if received > limit.as_u64() {
        let message = format!("This is too large to save: the limit is {limit}.");
        return Err(ApiError::new(ErrorCode::TooLarge, message));
    }
    Ok(bytes)
}

fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, ApiError> {
    let mut json = serde_json::Deserializer::from_slice(bytes);
    let malformed =
        |error| ApiError::new(ErrorCode::Malformed, format!("This is not JSON: {error}."));
    let value = serde_path_to_error::deserialize(&mut json).map_err(|error| {
        if error.inner().is_data() {
            ApiError::new(
                ErrorCode::Invalid,
                format!("This cannot be saved: {error}."),
            )
        } else {
            malformed(error.into_inner())
        }
    })?;
    json.end().map_err(malformed)?;
    Ok(value)
}
