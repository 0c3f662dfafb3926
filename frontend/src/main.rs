//! The playground's page. It shows what the workers compute, and computes nothing itself.

mod app;
mod browser;
mod controls;
mod drafts;
mod editor;
mod frame;
mod later;
mod sharing;
mod teach;
mod views;
mod worker;

use leptos::prelude::*;

use app::App;
use sharing::Route;

fn main() {
    std::panic::set_hook(Box::new(|panic| browser::show_failure(&panic.to_string())));
    mount_to_body(|| {
        let is_embed = Route::current().is_embed;
        let app = App::start(is_embed);
        provide_context(app);
        views::run::start(app);
        if is_embed {
            sharing::start(app);
            return sharing::Embed().into_any();
        }
        drafts::start(app);
        sharing::start(app);
        views::analysis::start(app);
        teach::start(app);
        frame::Frame().into_any()
    });
}
