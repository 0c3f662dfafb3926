//! Starting, stopping, logging and describing itself.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;

use rustix::process::Signal;
use serde_json::Value;

use crate::support::{Database, Server, UNKNOWN_ID, refuse, spi, succeed, wait_until};

#[test]
fn by_default_it_listens_on_loopback_and_creates_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let server = Server::spawn(Server::command().current_dir(&folder));
    assert!(server.address.ip().is_loopback());
    assert_eq!(server.get("/healthz").expect(200).text(), "ok\n");
    assert!(folder.path().join("spi.db").is_file());
}

#[test]
fn a_sqlite_database_is_named_in_any_usual_way() {
    let folder = tempfile::tempdir().unwrap();
    let start = |url| {
        Server::spawn(
            Server::command()
                .current_dir(&folder)
                .args(["--database", url]),
        )
    };
    let id = start("data/a#1.db").save("kept");
    for url in ["sqlite:data/a%231.db", "sqlite://data/a%231.db?mode=rwc"] {
        assert_eq!(start(url).source(&id), "kept");
    }
    let in_memory = start("sqlite::memory:");
    assert_eq!(in_memory.source(&in_memory.save("brief")), "brief");
}

#[test]
fn a_failure_to_start_names_its_cause_and_no_password() {
    let database = Database::sqlite();
    let folder = database.folder().display();
    fs::write(database.file(), "This is a letter, and it is no database.").unwrap();
    for (url, cause) in [
        (database.url(), "not a database"),
        (format!("sqlite:{folder}"), "cannot write the database"),
        (
            "mysql://spi:hunter2@localhost/spi".to_owned(),
            "`mysql://` is not supported",
        ),
        (
            format!("postgres://spi:hunter2@localhost/spi?host={folder}"),
            "unavailable",
        ),
    ] {
        let said = refuse(Server::command().args(["--database", &url]), cause);
        assert!(!said.contains("hunter2"), "{said}");
    }

    let database = Database::sqlite();
    let server = Server::start(&database);
    let port = server.address.port().to_string();
    refuse(
        spi().args(["serve", "--port", &port, "--database", &database.url()]),
        "cannot listen",
    );
}

#[test]
fn a_database_from_a_newer_release_is_left_alone() {
    let database = Database::postgres();
    Server::start(&database).stop();
    let upgrade = "INSERT INTO _sqlx_migrations VALUES (9999, 'later', now(), true, '', 0)";
    succeed(database.psql().args(["--command", upgrade]));
    refuse(
        Server::command().args(["--database", &database.url()]),
        "a newer release",
    );
}

#[test]
fn a_save_under_way_is_finished_at_shutdown() {
    let database = Database::sqlite();
    let server = Server::start_with(&database, &["--timeout", "600"]);
    let body = r#"{"source":"last"}"#;
    let mut saving = server.connect(&format!(
        "POST /api/shares HTTP/1.1\r\ncontent-type: application/json\r\n\
         content-length: {}\r\nexpect: 100-continue\r\n\r\n",
        body.len()
    ));
    saving
        .read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()])
        .unwrap();
    // Browsers open connections ahead of need, and those must not hold the server up.
    let mut idle = server.connect("");
    server.get("/healthz").expect(200);

    server.signal(Signal::TERM);
    wait_until("it stops listening", || {
        TcpStream::connect(server.address).is_err()
    });
    assert_eq!(idle.read(&mut [0]).unwrap(), 0);
    saving.write_all(body.as_bytes()).unwrap();
    let mut answer = String::new();
    saving.read_to_string(&mut answer).unwrap();
    assert!(answer.starts_with("HTTP/1.1 201"), "{answer}");
    server.stop();
    assert!(succeed(&mut database.store("export")).contains("last"));
}

#[test]
fn the_log_is_one_json_object_a_line() {
    let database = Database::sqlite();
    let server = Server::start(&database);
    server.get(&format!("/api/shares/{UNKNOWN_ID}"));
    let log = server.stop();
    let lines: Vec<Value> = log.lines().map(|line| line.parse().unwrap()).collect();
    let messages: Vec<_> = lines.iter().map(|line| &line["message"]).collect();
    assert_eq!(messages, ["listening", "request", "stopping", "stopped"]);
    assert_eq!(lines[1]["route"], "/api/shares/{id}");
    assert_eq!(lines[1]["status"], 404);
    assert_eq!(lines[1]["client"], "127.0.0.1");
}

#[test]
fn the_openapi_document_and_the_manual_list_the_same_routes() {
    let database = Database::sqlite();
    let document = Server::start(&database).get("/api/openapi.json").json();
    let manual = include_str!("../../../docs/api.md");
    let mut operations = 0;
    for (path, methods) in document["paths"].as_object().unwrap() {
        for method in methods.as_object().unwrap().keys() {
            let route = format!("`{} {path}`", method.to_uppercase());
            assert!(manual.contains(&route), "docs/api.md lacks {route}");
            operations += 1;
        }
    }
    assert_eq!(operations, 10);
    for reference in document.to_string().split("#/components/schemas/").skip(1) {
        let name = reference.split('"').next().unwrap();
        assert!(
            document["components"]["schemas"][name].is_object(),
            "{name}"
        );
    }
    for code in document["components"]["schemas"]["ErrorCode"]["enum"]
        .as_array()
        .unwrap()
    {
        let code = format!("`{}`", code.as_str().unwrap());
        assert!(manual.contains(&code), "docs/api.md lacks {code}");
    }
}
