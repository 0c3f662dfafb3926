//! `spi store`, and the stored data of earlier releases.

use std::fs::{self, File};

use serde_json::{Value, json};
use spi_core::report::share::Share;

use crate::support::{Database, Server, UNKNOWN_ID, fixture, refuse, succeed};

on_both_databases!(
    a_backup_of_the_first_release_is_imported,
    a_take_down_is_immediate_and_lasts,
    an_import_never_undoes_an_edit_or_a_take_down,
);

/// The secret of the collection in the fixtures.
const FIXTURE_SECRET: &str = "dmjmxadseiujqmffkxrc75r6uaopc3vv";

/// The fixtures hold the same data three ways. Never regenerate them: add those of a new format.
fn check_links_of_the_first_release(database: &Database) {
    let backup = fs::read_to_string(fixture("format-1.jsonl")).unwrap();
    assert_eq!(succeed(&mut database.store("export")), backup);

    let server = Server::start(database);
    let lines: Vec<Value> = backup.lines().map(|line| line.parse().unwrap()).collect();
    let shares: Vec<_> = lines.iter().filter_map(|line| line.get("share")).collect();
    assert_eq!(shares.len(), 3);
    for share in shares {
        let id = share["id"].as_str().unwrap();
        let reply = server.get(&format!("/api/shares/{id}"));
        let Some(document) = share["document"].as_str() else {
            reply.expect_error(410, "removed");
            continue;
        };
        assert_eq!(reply.text(), document);
        let opened = Share::from_json(document).expect("the page opens it");
        assert_eq!(opened.source, reply.field("source"));
        assert_eq!(server.post("/api/shares", &reply.json()).field("id"), id);
    }
    let id = lines[1]["collection"]["id"].as_str().unwrap();
    let collection = server.get(&format!("/api/collections/{id}")).json();
    assert_eq!(
        (&collection["title"], &collection["version"]),
        (&json!("Lecture 1"), &json!(2))
    );
    server
        .edit_collection(id, FIXTURE_SECRET, &collection)
        .expect(200);
}

#[test]
fn a_sqlite_file_of_the_first_release_opens() {
    let database = Database::sqlite();
    fs::copy(fixture("format-1.sqlite"), database.file()).unwrap();
    check_links_of_the_first_release(&database);
}

#[test]
fn a_postgres_database_of_the_first_release_opens() {
    let database = Database::postgres();
    succeed(
        database
            .psql()
            .arg("--file")
            .arg(fixture("format-1.postgres.sql")),
    );
    check_links_of_the_first_release(&database);
}

fn a_backup_of_the_first_release_is_imported(database: &Database) {
    succeed(database.store("import").arg(fixture("format-1.jsonl")));
    succeed(
        database
            .store("import")
            .stdin(File::open(fixture("format-1.jsonl")).unwrap()),
    );
    check_links_of_the_first_release(database);
}

#[test]
fn everything_moves_from_sqlite_to_postgres_and_back() {
    let databases = [Database::sqlite(), Database::postgres(), Database::sqlite()];
    let server = Server::start(&databases[0]);
    // More than one query of an export, and more than one transaction of an import.
    let source = |number: usize| format!("{number}\0π\n").repeat(400);
    let ids: Vec<_> = (0..300)
        .map(|number| server.save(&source(number)))
        .collect();

    let backup = databases[0].folder().join("backup.jsonl");
    for pair in databases.windows(2) {
        succeed(pair[0].store("export").arg(&backup));
        succeed(pair[1].store("import").arg(&backup));
    }
    let server = Server::start(&databases[2]);
    for (number, id) in ids.iter().enumerate() {
        assert_eq!(server.source(id), source(number));
    }
}

fn a_take_down_is_immediate_and_lasts(database: &Database) {
    let server = Server::start(database);
    let (bad, good) = (server.save("libel"), server.save("fine"));
    let content = json!({"version": 1, "title": "More libel", "items": [{"share": bad}]});
    let (collection, secret) = server.create_collection(&content);
    assert_eq!(server.source(&bad), "libel");

    for id in [&bad, &bad, &collection] {
        succeed(database.store("remove").arg(id));
    }
    for path in [
        format!("/api/shares/{bad}"),
        format!("/s/{bad}/raw"),
        format!("/s/{bad}"),
        format!("/embed/{bad}"),
        format!("/api/collections/{collection}"),
        format!("/c/{collection}"),
    ] {
        assert!(!server.get(&path).expect(410).text().contains("libel"));
    }
    server.post_source("libel").expect_error(410, "removed");
    server
        .edit_collection(&collection, &secret, &content)
        .expect_error(410, "removed");
    assert_eq!(server.source(&good), "fine");
    assert!(!succeed(&mut database.store("export")).contains("libel"));
    refuse(
        database.store("remove").arg(UNKNOWN_ID),
        "nothing is stored",
    );
}

fn an_import_never_undoes_an_edit_or_a_take_down(database: &Database) {
    let server = Server::start(database);
    let share = server.save("withdrawn");
    let (id, secret) = server.create_collection(&json!({"title": "Old", "items": []}));
    let [old, new] = ["old", "new"].map(|name| database.folder().join(name));
    succeed(database.store("export").arg(&old));
    succeed(database.store("remove").arg(&share));
    let edit = json!({"version": 1, "title": "New", "items": []});
    server.edit_collection(&id, &secret, &edit).expect(200);
    succeed(database.store("export").arg(&new));

    let copy = Database::sqlite();
    succeed(copy.store("import").arg(&old));
    succeed(copy.store("import").arg(&new));
    succeed(database.store("import").arg(&old));
    for merged in [&copy, database] {
        assert_eq!(
            succeed(&mut merged.store("export")),
            fs::read_to_string(&new).unwrap()
        );
    }
}

#[test]
fn a_damaged_backup_is_refused_with_its_place() {
    let database = Database::sqlite();
    let backup = fs::read_to_string(fixture("format-1.jsonl")).unwrap();
    let lines: Vec<_> = backup.split_inclusive('\n').collect();
    let cases = [
        (String::new(), "not written by `spi store export`"),
        (
            backup.replacen(r#""version":1"#, r#""version":2"#, 1),
            "newer spi",
        ),
        (backup.replace("source", "sauce"), "does not match its id"),
        (lines[..3].concat(), "cut short"),
        (lines[..3].concat() + &lines[3][..20], "line 4 is damaged"),
        (backup.replace(lines[2], ""), "3 of its 4 records"),
        (backup.repeat(2), "more after its end"),
    ];
    let file = database.folder().join("damaged");
    for (text, cause) in cases {
        fs::write(&file, text).unwrap();
        refuse(database.store("import").arg(&file), cause);
    }
}

#[test]
fn a_slip_in_exporting_destroys_nothing() {
    let database = Database::sqlite();
    let backup = database.folder().join("backup");
    fs::write(&backup, "last night's").unwrap();
    refuse(database.store("export").arg(&backup), "no such file");
    assert_eq!(fs::read_to_string(&backup).unwrap(), "last night's");

    succeed(database.store("import").arg(fixture("format-1.jsonl")));
    refuse(
        database.store("export").arg(database.file()),
        "the database itself",
    );
    check_links_of_the_first_release(&database);
}
