//! Whether this instance can serve shares.

use std::time::{Duration, Instant};

use axum::http::header::CACHE_CONTROL;
use axum::response::IntoResponse;
use tokio::sync::RwLock;

use crate::server::AppState;
use crate::server::error::ApiError;
use crate::store::{Store, StoreError};

const FRESH_FOR: Duration = Duration::from_secs(1);

/// The last look at the database, kept briefly so that probes put no load on it.
#[derive(Default)]
pub struct Health(RwLock<Option<Look>>);

struct Look {
    finished: Instant,
    outcome: Result<(), StoreError>,
}

impl Health {
    async fn check(&self, store: &Store) -> Result<(), StoreError> {
        if let Some(outcome) = fresh_outcome(self.0.read().await.as_ref()) {
            return outcome;
        }
        let mut last = self.0.write().await;
        if let Some(outcome) = fresh_outcome(last.as_ref()) {
            return outcome;
        }
        let outcome = store.check_health().await;
        let finished = Instant::now();
        last.insert(Look { finished, outcome }).outcome.clone()
    }
}

fn fresh_outcome(look: Option<&Look>) -> Option<Result<(), StoreError>> {
    let look = look.filter(|look| look.finished.elapsed() < FRESH_FOR)?;
    Some(look.outcome.clone())
}

/// Check the server and its database
#[utoipa::path(get, path = "/healthz", tag = "operating", responses(
    (status = 200, description = "Healthy", body = String, content_type = "text/plain"),
    (status = 503, description = "The database is away", body = ApiError),
))]
pub async fn check_health(app: AppState) -> Result<impl IntoResponse, ApiError> {
    app.health.check(&app.store).await?;
    Ok(([(CACHE_CONTROL, "no-store")], "ok\n"))
}
