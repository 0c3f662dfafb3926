//! The page and its files, served and exported.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::support::{Database, Server, UNKNOWN_ID, fixture, refuse, spi, succeed};

/// Serves the real `index.html`, so that the page and the server cannot drift apart.
fn serve_real_index(database: &Database) -> Server {
    let site = database.folder().join("site");
    fs::create_dir(&site).unwrap();
    let index = Path::new(env!("CARGO_MANIFEST_DIR")).join("../frontend/index.html");
    fs::copy(index, site.join("index.html")).unwrap();
    Server::start_with(database, &["--site", site.to_str().unwrap()])
}

#[test]
fn every_page_finds_its_files_and_only_embeds_may_be_framed() {
    let database = Database::sqlite();
    let server = serve_real_index(&database);
    let share = server.save("");
    let (collection, _) = server.create_collection(&json!({"title": "t", "items": []}));
    for (path, status, base) in [
        ("/".to_owned(), 200, "./"),
        ("/index.html".to_owned(), 200, "./"),
        (format!("/s/{share}"), 200, "../"),
        (format!("/embed/{share}"), 200, "../"),
        ("/embed/".to_owned(), 200, "../"),
        (format!("/c/{collection}"), 200, "../"),
        (format!("/s/{UNKNOWN_ID}"), 404, "../"),
        ("/c/mistyped".to_owned(), 404, "../"),
    ] {
        let page = server.get(&path).expect(status);
        assert_eq!(page.header("content-type"), "text/html; charset=utf-8");
        assert!(
            page.text().contains(&format!(r#"<base href="{base}">"#)),
            "{path}"
        );
        assert!(
            page.text()
                .contains(r#"name="share-service" content="present""#)
        );
        let policy = page.header("content-security-policy");
        assert!(policy.starts_with("default-src 'none'; script-src 'self' 'wasm-unsafe-eval';"));
        assert_eq!(
            policy.contains("frame-ancestors 'none'"),
            !path.starts_with("/embed/")
        );
    }
}

#[test]
fn the_preview_shows_the_title_and_notes_as_text() {
    let database = Database::sqlite();
    let server = serve_real_index(&database);
    let text = r#"</title><b class="x">A & B"#;
    let share = server.post(
        "/api/shares",
        &json!({"source": "", "title": text, "notes": text}),
    );
    let collection = json!({"title": text, "description": text, "items": []});
    let collection = server.post("/api/collections", &collection);

    let escaped = "&lt;/title&gt;&lt;b class=&quot;x&quot;&gt;A &amp; B";
    for saved in [share, collection] {
        let page = server.get(&saved.field("url"));
        for expected in [
            format!("<title>{escaped} · Sπ Playground</title>"),
            format!(r#"<meta property="og:title" content="{escaped}">"#),
            format!(r#"<meta property="og:description" content="{escaped}">"#),
        ] {
            assert!(page.text().contains(&expected), "{}", page.text());
        }
        assert!(!page.text().contains("<b "));
    }
}

#[test]
fn a_file_comes_in_the_best_coding_that_the_client_takes() {
    let database = Database::sqlite();
    let server = Server::start(&database);
    for (accepted, coding, content) in [
        ("gzip, deflate, br", "br", "brotli\n"),
        ("gzip", "gzip", "gzip\n"),
        ("br;q=0, GZIP;q=0.5", "gzip", "gzip\n"),
        ("identity", "", "plain\n"),
    ] {
        let file = server.request(
            "GET",
            "/assets/page-1234.wasm",
            &[("accept-encoding", accepted)],
        );
        assert_eq!(
            (file.header("content-encoding"), file.text()),
            (coding, content)
        );
        assert_eq!(file.header("content-type"), "application/wasm");
        assert_eq!(file.header("vary"), "accept-encoding");
        assert_eq!(
            file.header("cache-control"),
            "public, max-age=31536000, immutable"
        );
    }
}

#[test]
fn a_file_with_no_hash_in_its_name_is_revalidated() {
    let database = Database::sqlite();
    let server = Server::start(&database);
    let path = "/examples/two%20words.txt";
    let file = server.get(path).expect(200);
    assert_eq!(file.header("cache-control"), "no-cache");
    assert_eq!(file.header("content-type"), "text/plain; charset=utf-8");
    server
        .request("GET", path, &[("if-none-match", file.header("etag"))])
        .expect(304);
    server
        .request("GET", path, &[("if-none-match", "\"old\"")])
        .expect(200);
}

#[test]
fn nothing_outside_the_site_is_served() {
    let database = Database::sqlite();
    let server = Server::start(&database);
    let outside = fixture("format-1.jsonl")
        .display()
        .to_string()
        .replace('/', "%2f");
    for path in [
        "../format-1.jsonl",
        "%2e%2e%2fformat-1.jsonl",
        &outside,
        "assets",
        "%00",
    ] {
        server
            .get(&format!("/{path}"))
            .expect_error(404, "not-found");
    }
}

#[test]
fn the_site_is_exported_as_plain_files_but_not_over_another_site() {
    let folder = tempfile::tempdir().unwrap();
    let target = folder.path().join("course/spi");
    let mut export = spi();
    export
        .arg("export-site")
        .arg(&target)
        .env("SPI_SITE", fixture("site"));
    succeed(&mut export);
    succeed(&mut export);
    for file in [
        "index.html",
        "assets/page-1234.wasm",
        "examples/two words.txt",
    ] {
        assert_eq!(
            fs::read(target.join(file)).unwrap(),
            fs::read(fixture("site").join(file)).unwrap()
        );
    }
    assert_eq!(fs::read_dir(target.join("assets")).unwrap().count(), 1);

    fs::write(target.join("index.html"), "My home page").unwrap();
    refuse(&mut export, "another site");
    assert_eq!(
        fs::read_to_string(target.join("index.html")).unwrap(),
        "My home page"
    );
}
