//! The page, at each address that opens it. It loads the share itself; the server adds a preview.

use axum::http::header::CACHE_CONTROL;
use axum::http::{HeaderName, StatusCode};
use axum::response::{Html, IntoResponse, Response};
use html_escape::encode_quoted_attribute as escape;

use super::PathId;
use super::collections::Collection;
use super::shares::Share;
use crate::server::error::{ApiError, ErrorCode};
use crate::server::guard::{EMBED_POLICY, PAGE_POLICY};
use crate::server::site::{INDEX, NO_PAGE};
use crate::server::{App, AppState};

/// What `frontend/index.html` holds for us to replace.
const BASE: &str = r#"<base href="./">"#;
const TITLE: &str = "<title>Sπ Playground</title>";
const NO_SERVICE: &str = r#"<meta name="share-service" content="absent">"#;

const LONGEST_DESCRIPTION: usize = 200;

struct Preview {
    title: String,
    description: Option<String>,
}

type PathIdOrError = Result<PathId, ApiError>;

pub async fn home_page(app: AppState) -> Result<Response, ApiError> {
    Ok(respond(StatusCode::OK, PAGE_POLICY, index(&app)?))
}

/// The compact view of a self-contained link, whose program is in the fragment.
pub async fn empty_embed_page(app: AppState) -> Result<Response, ApiError> {
    Ok(respond(StatusCode::OK, EMBED_POLICY, nested_index(&app)?))
}

/// Open the playground on a share
#[utoipa::path(get, path = "/s/{id}", tag = "pages", params(("id" = String, Path)), responses(
    (status = "default", description = "The page, with the status of the share", content_type = "text/html"),
))]
pub async fn share_page(app: AppState, id: PathIdOrError) -> Result<Response, ApiError> {
    linked_page(&app, PAGE_POLICY, preview_share(&app, id).await)
}

/// Open the compact view, which other sites may frame
#[utoipa::path(get, path = "/embed/{id}", tag = "pages", params(("id" = String, Path)), responses(
    (status = "default", description = "The page, with the status of the share", content_type = "text/html"),
))]
pub async fn embed_page(app: AppState, id: PathIdOrError) -> Result<Response, ApiError> {
    linked_page(&app, EMBED_POLICY, preview_share(&app, id).await)
}

/// Open the playground on a collection
#[utoipa::path(get, path = "/c/{id}", tag = "pages", params(("id" = String, Path)), responses(
    (status = "default", description = "The page, with the status of the collection", content_type = "text/html"),
))]
pub async fn collection_page(app: AppState, id: PathIdOrError) -> Result<Response, ApiError> {
    linked_page(&app, PAGE_POLICY, preview_collection(&app, id).await)
}

async fn preview_share(app: &App, id: PathIdOrError) -> Result<Preview, ApiError> {
    let share = Share::load(app, id?.0).await?;
    let title = share.title.filter(|title| !title.trim().is_empty());
    Ok(Preview {
        title: title.unwrap_or_else(|| "A shared program".to_owned()),
        description: share.notes,
    })
}

async fn preview_collection(app: &App, id: PathIdOrError) -> Result<Preview, ApiError> {
    let content = Collection::load(app, id?.0).await?.content;
    Ok(Preview {
        title: content.title,
        description: content.description,
    })
}

/// If the link is dead, the page itself explains that.
fn linked_page(
    app: &App,
    policy: (HeaderName, &'static str),
    preview: Result<Preview, ApiError>,
) -> Result<Response, ApiError> {
    let html = nested_index(app)?;
    Ok(match preview {
        Ok(preview) => {
            let html = html.replacen(TITLE, &preview.to_html(), 1);
            respond(StatusCode::OK, policy, html)
        }
        Err(error) => respond(error.status(), policy, html),
    })
}

/// The page, one folder below the root.
fn nested_index(app: &App) -> Result<String, ApiError> {
    Ok(index(app)?.replacen(BASE, r#"<base href="../">"#, 1))
}

fn index(app: &App) -> Result<String, ApiError> {
    let html = app.site.read(INDEX);
    let html = html.ok_or_else(|| ApiError::new(ErrorCode::Unavailable, NO_PAGE))?;
    let service = r#"<meta name="share-service" content="present">"#;
    Ok(String::from_utf8_lossy(&html).replacen(NO_SERVICE, service, 1))
}

fn respond(status: StatusCode, policy: (HeaderName, &'static str), html: String) -> Response {
    (status, [policy, (CACHE_CONTROL, "no-cache")], Html(html)).into_response()
}

impl Preview {
    fn to_html(&self) -> String {
        let title = escape(&self.title);
        let mut html = format!(
            r#"<title>{title} · Sπ Playground</title>
    <meta property="og:site_name" content="Sπ Playground">
    <meta property="og:title" content="{title}">"#
        );
        if let Some(description) = &self.description {
            let start: String = description.chars().take(LONGEST_DESCRIPTION).collect();
            let start = escape(&start);
            html += &format!("\n    <meta property=\"og:description\" content=\"{start}\">");
        }
        html
    }
}
