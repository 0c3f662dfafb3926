//! Links: opening them, making them, and telling when the editor no longer matches one.

mod collection;
mod dialog;
mod embed;
mod link_field;
mod route;
mod service;

use std::sync::Arc;

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_core::report::share::Share;
use spi_worker::share::Unpack;

pub use collection::{CollectionPanel, Collections};
pub use dialog::ShareButton;
pub use embed::Embed;
pub use route::Route;
use route::Target;

use crate::app::{App, use_app};
use crate::controls::{Button, Look, Notice, Tone};
use crate::drafts;

/// The service's limit.
pub const MOST_TITLE_CHARACTERS: u32 = 200;

#[derive(Clone, Copy)]
struct Links {
    app: App,
    /// The link that the open document came from, or was last given.
    current: RwSignal<Option<Link>>,
    /// Why the address could not be opened.
    failure: RwSignal<Option<String>>,
    /// Counts the links followed, so that a slow one cannot replace a later one.
    turn: StoredValue<u32>,
}

#[derive(Clone)]
struct Link {
    target: Target,
    source: Arc<str>,
    opening: u32,
}

/// Opens whatever the address names.
pub fn start(app: App) {
    let links = Links {
        app,
        current: RwSignal::default(),
        failure: RwSignal::default(),
        turn: StoredValue::default(),
    };
    provide_context(links);
    let collections = Collections::new(links);
    provide_context(collections);

    let follow = move |target| match target {
        Target::Home => {}
        Target::Collection { id, item, secret } => collections.open(id, item, secret),
        target => links.follow(target),
    };
    let route = Route::current();
    if route.target == Target::Home && !route.is_embed {
        drafts::resume(app);
    }
    follow(route.target);
    window_event_listener(ev::hashchange, move |_| follow(Route::current().target));

    // The address bar never names a link that the editor does not show. A reload then brings back
    // the user's work, and the link itself still opens what its author saw.
    Effect::new(move || {
        let has_left = links.current.with(|link| {
            let is_left = |link: &Link| link.opening != app.openings.get() || links.has_moved_on();
            link.as_ref().is_some_and(is_left)
        });
        let names_a_share = || Route::current().target.embed_address().is_some();
        if has_left && names_a_share() {
            Target::Home.show_in_address_bar();
            links.failure.set(None);
        }
    });
}

/// Whether the address bar names no link.
pub fn is_at_home() -> bool {
    Route::current().target == Target::Home
}

impl Links {
    fn follow(self, target: Target) {
        let fetch = self.fetch(target.clone());
        self.open_when_ready(target, fetch);
    }

    async fn fetch(self, target: Target) -> Result<Share, String> {
        match target {
            Target::Stored(id) => service::load_share(&id).await.map_err(|it| it.message),
            Target::SelfContained(fragment) => {
                let unpacked = self.app.quick_worker.call(&Unpack(fragment)).await;
                unpacked.map_err(|error| error.to_string())?
            }
            Target::Home | Target::Collection { .. } => {
                Err("That is not the link of a program in this playground.".into())
            }
        }
    }

    fn open_when_ready(
        self,
        target: Target,
        document: impl Future<Output = Result<Share, String>> + 'static,
    ) {
        let turn = self.turn.get_value() + 1;
        self.turn.set_value(turn);
        spawn_local(async move {
            let document = document.await;
            if self.turn.get_value() != turn {
                return;
            }
            match document {
                Ok(document) => {
                    if self.app.open(document) {
                        if is_at_home() {
                            target.show_in_address_bar();
                        }
                        self.failure.set(None);
                        self.remember(target, self.app.source.get_untracked());
                    }
                }
                Err(cause) => self.fail(&cause).await,
            }
        });
    }

    /// A draft is never shown in place of a link, since it could be taken for it.
    async fn fail(self, cause: &str) {
        let mut message = format!("This link could not be opened. {cause}");
        if self.app.openings.get_untracked() == 0 && !Route::current().is_embed {
            self.app.open(drafts::first_example().await);
            self.remember(Target::Home, self.app.source.get_untracked());
            message.push_str(" The editor shows the first example instead.");
        }
        self.failure.set(Some(message));
    }

    fn remember(self, target: Target, source: Arc<str>) {
        let opening = self.app.openings.get_untracked();
        self.current.set(Some(Link {
            target,
            source,
            opening,
        }));
    }

    /// The link of the open document, edited or not.
    fn target(self) -> Option<Target> {
        let link = self.current.get()?;
        let is_open = link.opening == self.app.openings.get() && link.target != Target::Home;
        is_open.then_some(link.target)
    }

    fn has_moved_on(self) -> bool {
        let source = self.app.source.get();
        (self.current).with(|link| link.as_ref().is_some_and(|link| link.source != source))
    }
}

#[component]
pub fn LinkNotice() -> AnyView {
    let links = expect_context::<Links>();
    let go_back = move || match untrack(|| links.target()) {
        Some(target) => links.follow(target),
        None => links.current.set(None),
    };
    view! {
        <Show when=move || links.target().is_some() && links.has_moved_on()>
            <Notice tone=Tone::Info text="The program has moved on from its link, which still shows the earlier version.">
                <Button label="Back to the link" look=Look::Small on_press=go_back />
            </Notice>
        </Show>
    }
    .into_any()
}

#[component]
pub fn LinkFailure() -> AnyView {
    let failure = expect_context::<Links>().failure;
    let notice = move |text| {
        view! {
            <Notice tone=Tone::Bad text>
                <Button label="Try again" look=Look::Small on_press=|| _ = location().reload() />
                <Button label="Dismiss" icon="x" look=Look::IconOnly on_press=move || failure.set(None) />
            </Notice>
        }
    };
    (move || failure.get().map(notice)).into_any()
}

/// The author's notes, as plain text.
#[component]
pub fn Notes() -> AnyView {
    let notes = use_app().notes;
    view! {
        <details class="notes" open hidden=move || notes.read().is_empty()>
            <summary class="section-title">"Notes"</summary>
            <p tabindex="0">{notes}</p>
        </details>
    }
    .into_any()
}
