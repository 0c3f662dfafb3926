//! The client of the sharing service. Every error is a sentence for the user.

use gloo::net::http::{Method, RequestBuilder};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use spi_core::report::share::Share;
use web_sys::AbortSignal;

use crate::browser::site_root;

const TIMEOUT_MILLISECONDS: u32 = 30_000;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Collection {
    /// Counts the edits. Absent until the collection is stored.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<u64>,
    pub title: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub description: String,
    pub items: Vec<Item>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Item {
    pub share: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub title: String,
}

#[derive(Deserialize)]
pub struct CreatedCollection {
    pub id: String,
    pub secret: String,
    pub version: u64,
}

#[derive(Clone, Deserialize)]
pub struct ServiceError {
    #[serde(default)]
    code: String,
    pub message: String,
}

impl ServiceError {
    pub fn new(message: impl ToString) -> Self {
        Self {
            code: String::new(),
            message: message.to_string(),
        }
    }

    pub fn is_stale_version(&self) -> bool {
        self.code == "stale-version"
    }
}

/// Gives the share's id.
pub async fn save_share(share: &Share) -> Result<String, ServiceError> {
    #[derive(Deserialize)]
    struct Saved {
        id: String,
    }

    let answer = send(request(Method::POST, "shares"), Some(share.to_json())).await?;
    Ok(parse::<Saved>(&answer)?.id)
}

pub async fn load_share(id: &str) -> Result<Share, ServiceError> {
    let answer = send(request(Method::GET, &format!("shares/{id}")), None).await?;
    Share::from_json(&answer).map_err(ServiceError::new)
}

pub async fn load_collection(id: &str) -> Result<Collection, ServiceError> {
    parse(&send(request(Method::GET, &format!("collections/{id}")), None).await?)
}

pub async fn create_collection(collection: &Collection) -> Result<CreatedCollection, ServiceError> {
    let body = serde_json::to_string(collection).map_err(ServiceError::new)?;
    parse(&send(request(Method::POST, "collections"), Some(body)).await?)
}

pub async fn update_collection(
    id: &str,
    secret: &str,
    collection: &Collection,
) -> Result<Collection, ServiceError> {
    let body = serde_json::to_string(collection).map_err(ServiceError::new)?;
    let request = request(Method::PUT, &format!("collections/{id}"))
        .header("Authorization", &format!("Bearer {secret}"));
    parse(&send(request, Some(body)).await?)
}

fn request(method: Method, path: &str) -> RequestBuilder {
    RequestBuilder::new(&format!("{}api/{path}", site_root()))
        .method(method)
        .abort_signal(Some(&AbortSignal::timeout_with_u32(TIMEOUT_MILLISECONDS)))
}

async fn send(request: RequestBuilder, body: Option<String>) -> Result<String, ServiceError> {
    #[derive(Deserialize)]
    struct Refusal {
        error: ServiceError,
    }

    let unreachable = |_| ServiceError::new("The server cannot be reached.");
    let request = match body {
        Some(body) => request
            .header("Content-Type", "application/json")
            .body(body),
        None => request.build(),
    };
    let response = request
        .map_err(ServiceError::new)?
        .send()
        .await
        .map_err(unreachable)?;
    let text = response.text().await.map_err(unreachable)?;
    if response.ok() {
        return Ok(text);
    }
    // A proxy's refusal is not in the service's form.
    Err(parse::<Refusal>(&text).map_or_else(
        |_| ServiceError::new(format!("The server answered {}.", response.status())),
        |refusal| refusal.error,
    ))
}

fn parse<T: DeserializeOwned>(json: &str) -> Result<T, ServiceError> {
    serde_json::from_str(json).map_err(|_| ServiceError::new("The server's answer is unreadable."))
}
