//! Collections and their secret edit links.

use std::thread;

use serde_json::{Value, json};

use crate::support::{Database, Server, UNKNOWN_ID, succeed};

on_both_databases!(
    only_the_secret_edits_and_only_the_latest_version,
    of_simultaneous_edits_exactly_one_wins,
    the_secret_is_neither_stored_nor_logged,
    a_bad_collection_is_refused_with_its_cause,
);

fn empty(title: &str, version: u32) -> Value {
    json!({"version": version, "title": title, "items": []})
}

fn only_the_secret_edits_and_only_the_latest_version(database: &Database) {
    let server = Server::start(database);
    let first = json!({"share": server.save("first"), "title": "First"});
    let second = json!({"share": server.save("second")});
    let (id, secret) =
        server.create_collection(&json!({"title": "Week 1", "items": [first, second]}));
    let (_, other_secret) = server.create_collection(&empty("Other", 1));
    let path = format!("/api/collections/{id}");
    let original = json!({"version": 1, "title": "Week 1", "items": [first, second]});
    assert_eq!(server.get(&path).json(), original);

    let mut edited = json!({"version": 1, "title": "Week 2", "description": "Swapped", "items": [second, first]});
    server
        .send("PUT", &path, &[], &edited)
        .expect_error(401, "secret-needed");
    server
        .edit_collection(&id, &other_secret, &edited)
        .expect_error(403, "wrong-secret");
    server
        .edit_collection(UNKNOWN_ID, &secret, &edited)
        .expect_error(404, "not-found");
    assert_eq!(server.get(&path).json(), original);

    let accepted = server.edit_collection(&id, &secret, &edited).expect(200);
    edited["version"] = json!(2);
    assert_eq!(accepted.json(), edited);
    let stale = server.edit_collection(&id, &secret, &original);
    assert!(
        stale
            .expect_error(409, "stale-version")
            .contains("version 2")
    );
    assert_eq!(server.get(&path).json(), edited);
}

fn of_simultaneous_edits_exactly_one_wins(database: &Database) {
    let servers = [Server::start(database), Server::start(database)];
    let (id, secret) = &servers[0].create_collection(&empty("Start", 1));
    let replies = thread::scope(|scope| {
        let edits = [0, 1, 2, 3, 4, 5].map(|editor| {
            let (server, edit) = (&servers[editor % 2], empty(&format!("By {editor}"), 1));
            scope.spawn(move || server.edit_collection(id, secret, &edit))
        });
        edits.map(|edit| edit.join().unwrap())
    });
    let (winners, losers): (Vec<_>, Vec<_>) =
        replies.iter().partition(|reply| reply.status() == 200);
    assert_eq!(winners.len(), 1);
    for loser in losers {
        loser.expect_error(409, "stale-version");
    }
    assert_eq!(
        servers[1].get(&format!("/api/collections/{id}")).json(),
        winners[0].json()
    );
}

fn the_secret_is_neither_stored_nor_logged(database: &Database) {
    let server = Server::start_with(database, &["--log-level", "trace"]);
    let (id, secret) = server.create_collection(&empty("Private", 1));
    server
        .edit_collection(&id, &secret, &empty("Edited", 1))
        .expect(200);
    server.get(&format!("/c/{id}%23edit={secret}")).expect(404);
    server.get(&format!("/c/{id}?edit={secret}")).expect(200);
    server.get(&format!("/{secret}")).expect(404);

    for kept in [server.stop(), succeed(&mut database.store("export"))] {
        assert!(kept.contains(&id) && !kept.contains(&secret), "{kept}");
    }
}

fn a_bad_collection_is_refused_with_its_cause(database: &Database) {
    let server = Server::start(database);
    let item = json!({"share": server.save("")});
    let titled = json!({"share": item["share"], "title": "x".repeat(201)});
    let cases = [
        (" ", json!([]), 422, "invalid", "needs a title"),
        (
            "t",
            json!([item, {"share": UNKNOWN_ID}]),
            422,
            "invalid",
            UNKNOWN_ID,
        ),
        (
            "t",
            json!([item, {"share": "x"}]),
            422,
            "invalid",
            "items[1].share",
        ),
        (
            "t",
            json!([item, titled]),
            413,
            "too-large",
            "title of item 2",
        ),
        ("t", json!(vec![&item; 201]), 413, "too-large", "201 items"),
    ];
    for (title, items, status, code, cause) in cases {
        let reply = server.post("/api/collections", &json!({"title": title, "items": items}));
        let message = reply.expect_error(status, code);
        assert!(message.contains(cause), "{message}");
    }
    server.create_collection(&json!({"title": "Full", "items": vec![item; 200]}));
}
