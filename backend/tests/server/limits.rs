//! The limits on size, rate, storage and time.

use std::io::Read;
use std::thread;

use serde_json::json;

use crate::support::{Database, Reply, Server, succeed};

on_both_databases!(a_full_store_refuses_what_is_new_until_there_is_room);

fn a_full_store_refuses_what_is_new_until_there_is_room(database: &Database) {
    let limit = ["--max-storage", "2500B"];
    let server = Server::start_with(database, &limit);
    let [a, b, c] = ["a", "b", "c"].map(|letter| letter.repeat(1000));
    let (first, second) = (server.save(&a), server.save(&b));
    server.post_source(&c).expect_error(507, "storage-full");
    let collection = json!({"title": "t", "description": c, "items": []});
    server
        .post("/api/collections", &collection)
        .expect_error(507, "storage-full");
    assert_eq!(server.save(&b), second);
    assert_eq!(server.source(&first), a);
    server.stop();

    let server = Server::start_with(database, &limit);
    server.post_source(&c).expect_error(507, "storage-full");
    succeed(database.store("remove").arg(first));
    assert_eq!(server.source(&server.save(&c)), c);
}

#[test]
fn the_limits_on_size_are_exact() {
    let database = Database::sqlite();
    let server = Server::start(&database);
    let longest = (1 << 20) - r#"{"source":""}"#.len();
    server.save(&"x".repeat(longest));
    for length in [longest + 1, 20 << 20] {
        let message = server
            .post_source(&"x".repeat(length))
            .expect_error(413, "too-large");
        assert!(message.contains("1.0 MiB"), "{message}");
    }

    let titled = |length| json!({"source": "", "title": "π".repeat(length)});
    server.post("/api/shares", &titled(200)).expect(201);
    server
        .post("/api/shares", &titled(201))
        .expect_error(413, "too-large");
}

#[test]
fn a_class_of_200_behind_one_address_is_not_throttled() {
    let database = Database::sqlite();
    let server = &Server::start(&database);
    thread::scope(|scope| {
        for student in 0..200 {
            scope.spawn(move || {
                for attempt in 0..5 {
                    let id = server.save(&format!("student {student}, attempt {attempt}"));
                    server.get(&format!("/s/{id}")).expect(200);
                }
            });
        }
    });
}

/// The allowance comes back with time, so a slow machine may need several tries to use it up.
fn first_refusal(mut save: impl FnMut(u8) -> Reply) -> Reply {
    let refusal = (1..=20).map(&mut save).find(|reply| reply.status() != 201);
    refusal.expect("the saves were never throttled")
}

fn save_forwarded(server: &Server, hops: &str) -> Reply {
    let forwarded = [("x-forwarded-for", hops)];
    server.send("POST", "/api/shares", &forwarded, &json!({"source": ""}))
}

#[test]
fn too_many_saves_are_refused_whatever_address_the_client_claims() {
    let database = Database::sqlite();
    let server = Server::start_with(&database, &["--saves-per-minute", "2"]);
    let id = server.save("early");
    let refusal = first_refusal(|host| save_forwarded(&server, &format!("192.0.2.{host}")));
    assert!(
        refusal
            .expect_error(429, "rate-limited")
            .contains("2 a minute")
    );
    assert!((1..=31).contains(&refusal.header("retry-after").parse::<u32>().unwrap()));
    assert_eq!(server.source(&id), "early");
}

#[test]
fn behind_a_trusted_proxy_each_client_has_its_own_allowance() {
    let database = Database::sqlite();
    let options = [
        "--saves-per-minute=1",
        "--trusted-proxy=127.0.0.1,203.0.113.0/24",
    ];
    let server = Server::start_with(&database, &options);
    for hops in [
        "192.0.2.1",
        "192.0.2.2:4711",
        "192.0.2.3, 203.0.113.9",
        "2001:db8:1::1",
    ] {
        save_forwarded(&server, hops).expect(201);
    }
    // The client wrote the first entry, and our proxies the others.
    first_refusal(|host| {
        save_forwarded(
            &server,
            &format!("198.51.100.{host}, 192.0.2.1, 203.0.113.9"),
        )
    })
    .expect_error(429, "rate-limited");
    first_refusal(|host| save_forwarded(&server, &format!("2001:db8:2::{host}")))
        .expect_error(429, "rate-limited");
}

#[test]
fn a_large_save_counts_as_several() {
    let database = Database::sqlite();
    let server = Server::start_with(&database, &["--saves-per-minute", "25"]);
    let large = "x".repeat(1_000_000);
    first_refusal(|_| server.post_source(&large)).expect_error(429, "rate-limited");
}

#[test]
fn a_stalled_client_is_let_go() {
    let database = Database::sqlite();
    let server = Server::start_with(&database, &["--timeout", "2"]);
    let mut in_headers = server.connect("GET / HTTP/1.1\r\n");
    let mut in_body = server.connect("POST /api/shares HTTP/1.1\r\ncontent-length: 9\r\n\r\n{");

    assert_eq!(in_headers.read(&mut [0]).unwrap(), 0);
    let mut answer = String::new();
    in_body.read_to_string(&mut answer).unwrap();
    assert!(
        answer.starts_with("HTTP/1.1 408") && answer.contains(r#""timeout""#),
        "{answer}"
    );
}
