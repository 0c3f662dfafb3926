//! Saving and reading shares.

use std::thread;

use serde_json::json;

use crate::support::{Database, Server, UNKNOWN_ID};

on_both_databases!(
    a_share_is_read_back_after_a_restart,
    the_id_depends_on_the_content_alone,
    any_text_is_kept_exactly,
    concurrent_clients_each_get_their_own_answer,
);

fn a_share_is_read_back_after_a_restart(database: &Database) {
    let share = json!({
        "version": 1,
        "source": "main = 0",
        "title": "Nothing",
        "notes": "It does nothing.",
        "view": "run",
        "script": {"seed": u64::MAX, "choices": [2, null, 1]},
    });
    let server = Server::start(database);
    let saved = server.post("/api/shares", &share).expect(201);
    let id = saved.field("id");
    assert_eq!(saved.json(), json!({"id": id, "url": format!("/s/{id}")}));
    server.stop();

    let server = Server::start(database);
    for id in [id.clone(), id.to_uppercase()] {
        assert_eq!(server.get(&format!("/api/shares/{id}")).json(), share);
    }
    let unknown = server.get(&format!("/api/shares/{UNKNOWN_ID}"));
    unknown.expect_error(404, "not-found");
    assert_eq!(unknown.header("cache-control"), "no-store");
}

fn the_id_depends_on_the_content_alone(database: &Database) {
    let server = Server::start(database);
    let id_of = |body: &str| {
        server
            .try_post_share(body.as_bytes())
            .unwrap()
            .expect(201)
            .field("id")
    };
    let id = id_of(r#"{"source":"π","script":{"a":1,"b":2}}"#);
    for same in [
        r#"{ "script": {"b": 2, "a": 1}, "source": "\u03c0" }"#,
        r#"{"version":1,"source":"π","title":null,"view":null,"script":{"a":1,"b":2}}"#,
    ] {
        assert_eq!(id_of(same), id, "{same}");
    }
    for different in [
        r#"{"source":"π ","script":{"a":1,"b":2}}"#,
        r#"{"source":"π","script":{"a":1,"b":3}}"#,
        r#"{"source":"π","title":"t","script":{"a":1,"b":2}}"#,
    ] {
        assert_ne!(id_of(different), id, "{different}");
    }
}

fn any_text_is_kept_exactly(database: &Database) {
    let server = Server::start(database);
    let long = "ν".repeat(400_000);
    for source in [
        "",
        "a\0b\r\n\u{feff}😀",
        "'); DROP TABLE shares; --",
        "<html>",
        &long,
    ] {
        let id = server.save(source);
        assert_eq!(server.source(&id), source);
        let raw = server.get(&format!("/s/{id}/raw")).expect(200);
        assert_eq!(raw.text(), source);
        assert_eq!(raw.header("content-type"), "text/plain; charset=utf-8");
        assert_eq!(raw.header("x-content-type-options"), "nosniff");
    }
}

/// The store serves waiting requests in batches, where they could get mixed up.
fn concurrent_clients_each_get_their_own_answer(database: &Database) {
    let server = &Server::start(database);
    thread::scope(|scope| {
        for client in 0..40 {
            scope.spawn(move || {
                for round in 0..5 {
                    for source in [format!("{client} {round}"), format!("everyone {round}")] {
                        assert_eq!(server.source(&server.save(&source)), source);
                    }
                    server.get(&format!("/s/{UNKNOWN_ID}/raw")).expect(404);
                }
            });
        }
    });
}

#[test]
fn a_bad_share_is_refused_with_its_cause() {
    let database = Database::sqlite();
    let server = Server::start(&database);
    let deep = format!(r#"{{"source":"","script":{}"#, "[".repeat(100_000));
    let cases: [(&[u8], u16, &str, &str); 9] = [
        (b"", 400, "malformed", "line 1"),
        (b"{\"source\":", 400, "malformed", "column 10"),
        (b"{\"source\":\"\"} x", 400, "malformed", "trailing"),
        (b"{\"source\":\"\xff\"}", 400, "malformed", "unicode"),
        (deep.as_bytes(), 400, "malformed", "recursion limit"),
        (b"[]", 422, "invalid", "sequence"),
        (b"{\"title\":\"t\"}", 422, "invalid", "`source`"),
        (b"{\"source\":\"\",\"title\":7}", 422, "invalid", "title"),
        (
            b"{\"source\":\"\",\"version\":2}",
            422,
            "invalid",
            "version 2",
        ),
    ];
    for (body, status, code, cause) in cases {
        let message = server
            .try_post_share(body)
            .unwrap()
            .expect_error(status, code);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn every_other_mistake_gets_a_json_error() {
    let database = Database::sqlite();
    let server = Server::start(&database);
    for path in [
        "/api/shares/short",
        "/api/shares/%00%ff",
        "/api/shares/",
        "/api/x",
        "/s/x/raw",
    ] {
        server.get(path).expect_error(404, "not-found");
    }
    let path = format!("/api/shares/{}", server.save(""));
    for method in ["PUT", "DELETE"] {
        let refused = server.request(method, &path, &[]);
        refused.expect_error(405, "method-not-allowed");
        assert_eq!(refused.header("allow"), "GET,HEAD");
    }
    let form = [("content-type", "text/plain")];
    server
        .request("POST", "/api/shares", &form)
        .expect_error(415, "not-json");
}

#[test]
fn links_are_absolute_under_a_public_url() {
    let database = Database::sqlite();
    let server = Server::start_with(&database, &["--public-url", "https://example.org/spi/"]);
    let saved = server.post_source("");
    let url = format!("https://example.org/spi/s/{}", saved.field("id"));
    assert_eq!(saved.field("url"), url);
    assert_eq!(saved.header("location"), url);
}
