//! Crashes, full disks and databases that go away.

use std::sync::Mutex;
use std::thread;

use rustix::process::{Resource, Rlimit, Signal, getrlimit, prlimit};
use serde_json::json;

use crate::support::{Client, Database, Server, succeed, wait_until};

on_both_databases!(
    every_acknowledged_share_survives_sigkill,
    service_resumes_when_the_database_comes_back,
);

const KILLS: usize = 20;
const SAVERS: usize = 8;

type Acknowledged = Mutex<Vec<(String, String)>>;

fn every_acknowledged_share_survives_sigkill(database: &Database) {
    let acknowledged = &Acknowledged::default();
    let count = || acknowledged.lock().unwrap().len();
    for kill in 0..KILLS {
        let server = Server::start_with(database, &["--saves-per-minute", "1000000"]);
        let client: &Client = &server;
        let goal = count() + 5 + 3 * kill;
        thread::scope(|scope| {
            for saver in 0..SAVERS {
                scope.spawn(move || save_until_cut_off(client, kill, saver, acknowledged));
            }
            wait_until("saves are under way", || count() >= goal);
            server.signal(Signal::KILL);
        });
    }

    let server = Server::start(database);
    for (id, source) in acknowledged.lock().unwrap().iter() {
        assert_eq!(&server.source(id), source);
    }
    // Importing checks every share against its id, including those that were never acknowledged.
    let backup = database.folder().join("backup");
    succeed(database.store("export").arg(&backup));
    succeed(Database::sqlite().store("import").arg(&backup));
}

fn save_until_cut_off(client: &Client, kill: usize, saver: usize, acknowledged: &Acknowledged) {
    for number in 0..2000 {
        // From a fraction of a database page to several.
        let source = format!("{kill} {saver} {number}\n").repeat(1 + number * 577 % 2000);
        let body = json!({ "source": source }).to_string();
        let Ok(reply) = client.try_post_share(body.as_bytes()) else {
            return;
        };
        let id = reply.expect(201).field("id");
        acknowledged.lock().unwrap().push((id, source));
    }
}

fn service_resumes_when_the_database_comes_back(database: &Database) {
    let server = Server::start(database);
    let before = server.save("before");
    server.get("/healthz").expect(200);

    database.go_away();
    let refusal = server.post_source("during");
    assert!(
        refusal
            .expect_error(503, "unavailable")
            .contains("database")
    );
    assert_eq!(refusal.header("retry-after"), "5");
    wait_until("the server is unhealthy", || {
        server.get("/healthz").status() == 503
    });
    server.get("/").expect(200);

    database.come_back();
    wait_until("the server is healthy", || {
        server.get("/healthz").status() == 200
    });
    assert_eq!(server.source(&before), "before");
    assert_eq!(server.source(&server.save("during")), "during");
}

/// A limit on the size of files fails writes as a full disk does, and needs no right to mount one.
#[test]
fn service_resumes_when_a_full_disk_has_room_again() {
    let database = Database::sqlite();
    let server = Server::start(&database);
    let unlimited = getrlimit(Resource::Fsize);
    let limit_files = |current| {
        let limit = Rlimit {
            current,
            ..unlimited
        };
        prlimit(Some(server.pid()), Resource::Fsize, limit).unwrap();
    };
    let source = |number: usize| format!("{number} ").repeat(20_000);

    limit_files(Some(500_000));
    let replies: Vec<_> = (0..30)
        .map(|number| server.post_source(&source(number)))
        .collect();
    assert_eq!(replies[0].status(), 201);
    replies[29].expect_error(507, "storage-full");
    assert_eq!(server.source(&replies[0].field("id")), source(0));

    limit_files(unlimited.current);
    let after = server.save("after");
    assert!(server.stop().contains("disk is full"));
    let server = Server::start(&database);
    assert_eq!(server.source(&after), "after");
    for (number, reply) in replies
        .iter()
        .enumerate()
        .filter(|(_, reply)| reply.status() == 201)
    {
        assert_eq!(server.source(&reply.field("id")), source(number));
    }
}

/// A trigger has PostgreSQL raise the error that it gives for a full disk.
#[test]
fn postgres_reporting_a_full_disk_is_a_507() {
    let database = Database::postgres();
    let server = Server::start(&database);
    let fill =
        "CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
        CREATE TRIGGER fill BEFORE INSERT ON shares EXECUTE FUNCTION fill()";
    succeed(database.psql().args(["--command", fill]));
    server.post_source("late").expect_error(507, "storage-full");
    succeed(
        database
            .psql()
            .args(["--command", "DROP TRIGGER fill ON shares"]),
    );
    assert_eq!(server.source(&server.save("late")), "late");
}

#[test]
fn two_instances_on_one_postgres_serve_each_other_s_links() {
    let database = Database::postgres();
    // Started together, they also race to create the tables.
    let [left, right] = thread::scope(|scope| {
        [(); 2]
            .map(|()| scope.spawn(|| Server::start(&database)))
            .map(|start| start.join().unwrap())
    });
    assert_eq!(right.source(&left.save("from the left")), "from the left");
    assert_eq!(left.source(&right.save("from the right")), "from the right");
    assert_eq!(left.save("from both"), right.save("from both"));

    let id = left.save("outlives its server");
    drop(left);
    assert_eq!(right.source(&id), "outlives its server");
}
