//! The routes, and the OpenAPI document that is derived from them.

mod collections;
mod files;
mod health;
mod pages;
mod shares;

use std::sync::Arc;

use axum::extract::{FromRequestParts, Path};
use axum::http::Method;
use axum::http::request::Parts;
use axum::routing::get;
use axum::{Json, Router, middleware};
use utoipa::OpenApi;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

pub use self::health::Health;

use super::error::{ApiError, ErrorCode};
use super::{App, guard};
use crate::store::{Id, StoreError};

/// The format of the shares and collections that this release writes.
const FORMAT_VERSION: u32 = 1;
const LONGEST_TITLE: usize = 200;

#[derive(OpenApi)]
#[openapi(info(
    title = "Sπ Playground",
    description = "Immutable shares of programs, and collections of them."
))]
struct Api;

pub fn router(app: Arc<App>) -> Router {
    let (router, mut document) = OpenApiRouter::with_openapi(Api::openapi())
        .routes(routes!(shares::create_share))
        .routes(routes!(shares::read_share))
        .routes(routes!(shares::read_source))
        .routes(routes!(collections::create_collection))
        .routes(routes!(
            collections::read_collection,
            collections::update_collection
        ))
        .routes(routes!(pages::share_page))
        .routes(routes!(pages::embed_page))
        .routes(routes!(pages::collection_page))
        .routes(routes!(health::check_health))
        .split_for_parts();
    document.info.license = None;
    let secret = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    let components = document.components.get_or_insert_default();
    components.add_security_scheme("secret", secret);

    router
        .route("/api/openapi.json", get(Json(document)))
        .route("/", get(pages::home_page))
        .route("/index.html", get(pages::home_page))
        .route("/embed/", get(pages::empty_embed_page))
        .method_not_allowed_fallback(refuse_method)
        .fallback(files::read_file)
        .layer(middleware::from_fn(guard::secure_and_log))
        .with_state(app)
}

async fn refuse_method(method: Method) -> ApiError {
    let message = format!("This address does not take {method}.");
    ApiError::new(ErrorCode::MethodNotAllowed, message)
}

/// The `{id}` of a route. Nothing is stored under one that is malformed.
struct PathId(Id);

impl<State: Send + Sync> FromRequestParts<State> for PathId {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &State) -> Result<PathId, ApiError> {
        let id = Path::from_request_parts(parts, state).await;
        Ok(PathId(id.map_err(|_| StoreError::NotFound)?.0))
    }
}

fn parse_stored<T: serde::de::DeserializeOwned>(document: &str) -> Result<T, ApiError> {
    let unreadable = |error| StoreError::unavailable(format!("a document is unreadable: {error}"));
    Ok(serde_json::from_str(document).map_err(unreadable)?)
}
