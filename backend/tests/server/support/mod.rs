//! Servers, databases and requests for the tests. Each cleans up after itself.

mod database;
mod http;
mod server;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

pub use self::database::Database;
pub use self::http::{Client, Reply};
pub use self::server::Server;

pub const UNKNOWN_ID: &str = "aaaaaaaaaaaaaaaaaaaa";

/// Only a hung test ever waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub fn spi() -> Command {
    let mut spi = Command::new(env!("CARGO_BIN_EXE_spi"));
    spi.env_clear();
    spi
}

pub fn fixture(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/server/fixtures");
    folder.join(name)
}

#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    assert!(
        status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&stderr)
    );
    String::from_utf8(stdout).unwrap()
}

/// Checks that the command refuses in good order, with `message`, and returns all that it said.
#[track_caller]
pub fn refuse(command: &mut Command, message: &str) -> String {
    let Output { status, stderr, .. } = command.output().unwrap();
    let said = String::from_utf8(stderr).unwrap();
    assert_eq!(status.code(), Some(2), "{said}");
    assert!(said.contains(message), "{said}");
    said
}

#[track_caller]
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}
