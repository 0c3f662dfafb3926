//! Every failure as the client sees it.

use std::time::Duration;

use axum::Json;
use axum::http::header::{CACHE_CONTROL, RETRY_AFTER, WWW_AUTHENTICATE};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::store::StoreError;

const DATABASE_RETRY: Duration = Duration::from_secs(5);

/// The body of every error.
#[derive(Serialize, ToSchema)]
pub struct ApiError {
    error: ErrorDetail,
    #[serde(skip)]
    retry_after: Option<Duration>,
}

#[derive(Serialize, ToSchema)]
struct ErrorDetail {
    code: ErrorCode,
    /// A sentence for the user.
    message: String,
}

#[derive(Clone, Copy, Serialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ErrorCode {
    Malformed,
    SecretNeeded,
    WrongSecret,
    NotFound,
    MethodNotAllowed,
    Timeout,
    StaleVersion,
    Removed,
    TooLarge,
    NotJson,
    Invalid,
    RateLimited,
    Unavailable,
    StorageFull,
}

impl ApiError {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> ApiError {
        let message = message.into();
        ApiError {
            error: ErrorDetail { code, message },
            retry_after: None,
        }
    }

    pub fn retry_after(self, wait: Duration) -> ApiError {
        let retry_after = Some(wait);
        ApiError {
            retry_after,
            ..self
        }
    }

    pub fn status(&self) -> StatusCode {
        match self.error.code {
            ErrorCode::Malformed => StatusCode::BAD_REQUEST,
            ErrorCode::SecretNeeded => StatusCode::UNAUTHORIZED,
            ErrorCode::WrongSecret => StatusCode::FORBIDDEN,
            ErrorCode::NotFound => StatusCode::NOT_FOUND,
            ErrorCode::MethodNotAllowed => StatusCode::METHOD_NOT_ALLOWED,
            ErrorCode::Timeout => StatusCode::REQUEST_TIMEOUT,
            ErrorCode::StaleVersion => StatusCode::CONFLICT,
            ErrorCode::Removed => StatusCode::GONE,
            ErrorCode::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            ErrorCode::NotJson => StatusCode::UNSUPPORTED_MEDIA_TYPE,
            ErrorCode::Invalid => StatusCode::UNPROCESSABLE_ENTITY,
            ErrorCode::RateLimited => StatusCode::TOO_MANY_REQUESTS,
            ErrorCode::Unavailable => StatusCode::SERVICE_UNAVAILABLE,
            ErrorCode::StorageFull => StatusCode::INSUFFICIENT_STORAGE,
        }
    }
}

/// The cause of a fault on our side goes to the log, and not to the client.
impl From<StoreError> for ApiError {
    fn from(error: StoreError) -> ApiError {
        match error {
            StoreError::NotFound => ApiError::new(
                ErrorCode::NotFound,
                "Nothing is stored at this link. Check that it was copied whole.",
            ),
            StoreError::TakenDown => ApiError::new(
                ErrorCode::Removed,
                "This was taken down by the server's operator.",
            ),
            StoreError::WrongSecret => ApiError::new(
                ErrorCode::WrongSecret,
                "This is not the collection's secret. Check that the edit link was copied whole.",
            ),
            StoreError::StaleVersion { current } => ApiError::new(
                ErrorCode::StaleVersion,
                format!(
                    "The collection was changed elsewhere, and is now at version {current}. \
                     Load it again and redo the edit."
                ),
            ),
            StoreError::QuotaReached | StoreError::DiskFull { .. } => {
                tracing::error!(cause = %error, "cannot save");
                let message = "The server's storage is full, so this was not saved.";
                ApiError::new(ErrorCode::StorageFull, message)
            }
            StoreError::Unavailable { .. } => {
                tracing::error!(cause = %error, "cannot use the database");
                let message = "The server cannot reach its database. Try again in a moment.";
                ApiError::new(ErrorCode::Unavailable, message).retry_after(DATABASE_RETRY)
            }
        }
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let status = self.status();
        let mut response = (status, [(CACHE_CONTROL, "no-store")], Json(&self)).into_response();
        let headers = response.headers_mut();
        if let Some(wait) = self.retry_after {
            headers.insert(RETRY_AFTER, wait.as_secs().into());
        }
        if status == StatusCode::UNAUTHORIZED {
            headers.insert(WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        response
    }
}
