//! The web server: the page, its shares and its collections. It never runs a user's program.

pub mod logs;
pub mod site;

mod body;
mod client;
mod connections;
mod error;
mod guard;
mod routes;
mod settings;

use std::sync::Arc;

pub use self::connections::{serve, stop_signal};
pub use self::settings::Settings;

use self::client::SaveLimiter;
use self::routes::Health;
use self::site::Site;
use crate::store::Store;

/// What every request shares.
pub struct App {
    settings: Settings,
    store: Store,
    site: Site,
    save_limiter: SaveLimiter,
    health: Health,
}

type AppState = axum::extract::State<Arc<App>>;

impl App {
    pub fn new(settings: Settings, store: Store, site: Site) -> App {
        App {
            save_limiter: SaveLimiter::new(settings.saves_per_minute),
            health: Health::default(),
            settings,
            store,
            site,
        }
    }
}
