//! The playground's page.

fn main() {
    leptos::mount::mount_to_body(|| "Sπ Playground");
}
