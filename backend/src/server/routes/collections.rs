//! Collections: a titled, ordered list of shares at a stable address.

use axum::Json;
use axum::http::header::{AUTHORIZATION, CACHE_CONTROL, LOCATION};
use axum::http::{HeaderMap, StatusCode};
use axum::response::IntoResponse;
use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::ToSchema;

use super::{FORMAT_VERSION, LONGEST_TITLE, PathId, parse_stored};
use crate::server::body::{Submitted, check_length};
use crate::server::error::{ApiError, ErrorCode};
use crate::server::{App, AppState};
use crate::store::{self, Id, Secret};

const MOST_ITEMS: usize = 200;

#[derive(Serialize, Deserialize, ToSchema)]
pub struct CollectionContent {
    #[schema(min_length = 1, max_length = 200)]
    pub title: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    #[schema(max_items = 200)]
    items: Vec<CollectionItem>,
}

#[derive(Serialize, Deserialize, ToSchema)]
struct CollectionItem {
    /// The id of a share on this server.
    #[schema(value_type = String)]
    share: Id,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(max_length = 200)]
    title: Option<String>,
}

#[derive(Serialize, Deserialize, ToSchema)]
pub struct Collection {
    /// Counts the edits, from 1. An edit sends the version that it started from.
    version: i64,
    #[serde(flatten)]
    pub content: CollectionContent,
}

#[derive(Serialize, ToSchema)]
struct CreatedCollection {
    #[schema(value_type = String)]
    id: Id,
    url: String,
    /// The right to edit. It is shown only this once.
    #[schema(value_type = String)]
    secret: Secret,
    version: i64,
}

impl Collection {
    pub async fn load(app: &App, id: Id) -> Result<Collection, ApiError> {
        let stored = app.store.collection(id).await?;
        Ok(Collection {
            version: stored.version,
            content: parse_stored(&stored.document)?,
        })
    }
}

impl CollectionContent {
    async fn to_document(&self, app: &App) -> Result<String, ApiError> {
        if self.title.trim().is_empty() {
            let message = "A collection needs a title.";
            return Err(ApiError::new(ErrorCode::Invalid, message));
        }
        check_length("title", Some(&self.title), LONGEST_TITLE)?;
        if self.items.len() > MOST_ITEMS {
            let count = self.items.len();
            let message = format!("The collection has {count} items; the limit is {MOST_ITEMS}.");
            return Err(ApiError::new(ErrorCode::TooLarge, message));
        }
        for (number, item) in (1..).zip(&self.items) {
            let field = format!("title of item {number}");
            check_length(&field, item.title.as_deref(), LONGEST_TITLE)?;
        }
        let shares: Vec<Id> = self.items.iter().map(|item| item.share).collect();
        if let Some(unknown) = app.store.first_unknown_share(&shares).await? {
            let message = format!("There is no share {unknown} on this server.");
            return Err(ApiError::new(ErrorCode::Invalid, message));
        }
        let mut document = json!(self);
        document["format"] = FORMAT_VERSION.into();
        Ok(document.to_string())
    }
}

/// Create a collection
#[utoipa::path(post, path = "/api/collections", tag = "collections", request_body = CollectionContent, responses(
    (status = 201, description = "Created", body = CreatedCollection),
    (status = 422, description = "No title, or an unknown share", body = ApiError),
    (status = "default", description = "Another error, as for saving a share", body = ApiError),
))]
pub async fn create_collection(
    app: AppState,
    Submitted(content): Submitted<CollectionContent>,
) -> Result<impl IntoResponse, ApiError> {
    let document = content.to_document(&app).await?;
    let (id, secret) = app.store.create_collection(document).await?;
    tracing::info!(%id, "created a collection");
    let url = app.settings.link(format_args!("c/{id}"));
    let headers = [(LOCATION, url.clone()), (CACHE_CONTROL, "no-store".into())];
    let version = 1;
    let created = CreatedCollection {
        id,
        url,
        secret,
        version,
    };
    Ok((StatusCode::CREATED, headers, Json(created)))
}

/// Read a collection
#[utoipa::path(get, path = "/api/collections/{id}", tag = "collections", params(("id" = String, Path)), responses(
    (status = 200, description = "The collection", body = Collection),
    (status = "default", description = "Unknown (404), taken down (410) or another error", body = ApiError),
))]
pub async fn read_collection(
    app: AppState,
    PathId(id): PathId,
) -> Result<impl IntoResponse, ApiError> {
    let collection = Collection::load(&app, id).await?;
    Ok(([(CACHE_CONTROL, "no-cache")], Json(collection)))
}

/// Edit a collection
#[utoipa::path(put, path = "/api/collections/{id}", tag = "collections", params(("id" = String, Path)),
    security(("secret" = [])), request_body = Collection, responses(
    (status = 200, description = "The collection, at its new version", body = Collection),
    (status = 401, description = "No secret", body = ApiError),
    (status = 403, description = "The wrong secret", body = ApiError),
    (status = 409, description = "The edit started from an older version", body = ApiError),
    (status = "default", description = "Another error, as for creating one", body = ApiError),
))]
pub async fn update_collection(
    app: AppState,
    PathId(id): PathId,
    headers: HeaderMap,
    Submitted(Collection { version, content }): Submitted<Collection>,
) -> Result<Json<Collection>, ApiError> {
    let secret = bearer_secret(&headers).ok_or_else(|| {
        let message = "Editing needs the collection's secret, as `Authorization: Bearer SECRET`.";
        ApiError::new(ErrorCode::SecretNeeded, message)
    })?;
    let document = content.to_document(&app).await?;
    let edited = store::Collection { version, document };
    let version = app.store.update_collection(id, &secret, edited).await?;
    tracing::info!(%id, version, "edited a collection");
    Ok(Json(Collection { version, content }))
}

fn bearer_secret(headers: &HeaderMap) -> Option<Secret> {
    let (scheme, secret) = headers.get(AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    let is_bearer = scheme.eq_ignore_ascii_case("bearer");
    is_bearer.then(|| Secret(secret.trim().to_owned()))
}
