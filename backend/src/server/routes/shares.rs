//! Shares: immutable documents, addressed by their content.

use std::collections::BTreeMap;

use axum::Json;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, LOCATION};
use axum::http::{HeaderName, StatusCode};
use axum::response::IntoResponse;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{FORMAT_VERSION, LONGEST_TITLE, PathId, parse_stored};
use crate::server::body::{Submitted, check_length};
use crate::server::error::{ApiError, ErrorCode};
use crate::server::{App, AppState};
use crate::store::Id;

/// A share never changes, but a take-down should reach every cache soon.
const BRIEFLY_CACHED: (HeaderName, &str) = (CACHE_CONTROL, "public, max-age=300");

/// A program, and what its author saw. Further fields (`script`, `view`, `exercise`) belong to the
/// page, and are kept as they come.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Share {
    /// The version of the format. A stored share always has one.
    #[schema(minimum = 1, maximum = 1)]
    version: Option<u32>,
    source: String,
    #[schema(max_length = 200)]
    pub title: Option<String>,
    pub notes: Option<String>,
    #[serde(flatten)]
    #[schema(inline)]
    rest: BTreeMap<String, Value>,
}

#[derive(Serialize, ToSchema)]
struct SavedShare {
    #[schema(value_type = String)]
    id: Id,
    /// Absolute if the server was given `--public-url`, and otherwise a path.
    url: String,
}

impl Share {
    pub async fn load(app: &App, id: Id) -> Result<Share, ApiError> {
        parse_stored(&app.store.share(id).await?)
    }

    /// The one spelling of this content. Ids are its hash, so it must never change.
    fn into_document(mut self) -> Result<String, ApiError> {
        let version = *self.version.get_or_insert(FORMAT_VERSION);
        if version != FORMAT_VERSION {
            let message = format!(
                "This share has format version {version}; this server knows {FORMAT_VERSION}."
            );
            return Err(ApiError::new(ErrorCode::Invalid, message));
        }
        check_length("title", self.title.as_deref(), LONGEST_TITLE)?;
        let mut document = json!(self);
        if let Value::Object(fields) = &mut document {
            fields.retain(|_, value| !value.is_null());
        }
        document.sort_all_objects();
        Ok(document.to_string())
    }
}

/// Save a share
///
/// The same content always gets the same id. The answer comes once the share is on disk.
#[utoipa::path(post, path = "/api/shares", tag = "shares", request_body = Share, responses(
    (status = 201, description = "Saved", body = SavedShare),
    (status = 410, description = "This content was taken down", body = ApiError),
    (status = 413, description = "Too large", body = ApiError),
    (status = 429, description = "Too many saves", body = ApiError),
    (status = 507, description = "The storage is full", body = ApiError),
    (status = "default", description = "Another error", body = ApiError),
))]
pub async fn create_share(
    app: AppState,
    Submitted(share): Submitted<Share>,
) -> Result<impl IntoResponse, ApiError> {
    let id = app.store.save_share(share.into_document()?).await?;
    tracing::info!(%id, "saved a share");
    let url = app.settings.link(format_args!("s/{id}"));
    let location = [(LOCATION, url.clone())];
    Ok((StatusCode::CREATED, location, Json(SavedShare { id, url })))
}

/// Read a share
#[utoipa::path(get, path = "/api/shares/{id}", tag = "shares", params(("id" = String, Path)), responses(
    (status = 200, description = "The share", body = Share),
    (status = "default", description = "Unknown (404), taken down (410) or another error", body = ApiError),
))]
pub async fn read_share(app: AppState, PathId(id): PathId) -> Result<impl IntoResponse, ApiError> {
    let document = app.store.share(id).await?;
    let headers = [(CONTENT_TYPE, "application/json"), BRIEFLY_CACHED];
    Ok((headers, document.to_string()))
}

/// Read a share's source as plain text
#[utoipa::path(get, path = "/s/{id}/raw", tag = "shares", params(("id" = String, Path)), responses(
    (status = 200, description = "The source", body = String, content_type = "text/plain"),
    (status = "default", description = "Unknown (404), taken down (410) or another error", body = ApiError),
))]
pub async fn read_source(app: AppState, PathId(id): PathId) -> Result<impl IntoResponse, ApiError> {
    Ok(([BRIEFLY_CACHED], Share::load(&app, id).await?.source))
}
