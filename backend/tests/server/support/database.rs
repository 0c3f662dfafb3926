//! A database of a test's own: a SQLite file, or a whole PostgreSQL cluster.

use std::os::unix::fs::chown;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

use super::{spi, succeed};

/// PostgreSQL will not run as root.
const NOBODY: u32 = 65534;

pub struct Database {
    folder: TempDir,
    is_postgres: bool,
}

impl Database {
    pub fn sqlite() -> Database {
        Database {
            folder: tempfile::tempdir().unwrap(),
            is_postgres: false,
        }
    }

    pub fn postgres() -> Database {
        let database = Database {
            folder: tempfile::tempdir().unwrap(),
            is_postgres: true,
        };
        if is_root() {
            chown(database.folder(), Some(NOBODY), Some(NOBODY)).unwrap();
        }
        let options = [
            "--username=spi",
            "--auth=trust",
            "--encoding=UTF8",
            "--locale=C",
        ];
        succeed(database.tool("initdb").args(options).arg("--no-sync"));
        database.come_back();
        database
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// The SQLite file. Its name needs care in a URL.
    pub fn file(&self) -> PathBuf {
        self.folder().join("my shares π.db")
    }

    pub fn url(&self) -> String {
        match self.is_postgres {
            true => format!(
                "postgres://spi@localhost/postgres?host={}",
                self.folder().display()
            ),
            false => format!("sqlite://{}", self.file().display()),
        }
    }

    /// `spi store ACTION` on this database.
    pub fn store(&self, action: &str) -> Command {
        let mut command = spi();
        command.args(["store", action, "--database", &self.url()]);
        command
    }

    /// Runs SQL on PostgreSQL.
    pub fn psql(&self) -> Command {
        let mut psql = Command::new(postgres_program("psql"));
        psql.args(["--no-psqlrc", "--set=ON_ERROR_STOP=1", &self.url()]);
        psql
    }

    /// PostgreSQL stops as in a crash; SQLite's file is moved.
    pub fn go_away(&self) {
        match self.is_postgres {
            true => drop(succeed(&mut self.stop_postgres())),
            false => fs::rename(self.file(), self.folder().join("moved")).unwrap(),
        }
    }

    pub fn come_back(&self) {
        if !self.is_postgres {
            return fs::rename(self.folder().join("moved"), self.file()).unwrap();
        }
        // It listens only on a socket in its own folder, so tests never compete for a port.
        let options = format!(
            "-h '' -k '{}' -c shared_buffers=16MB",
            self.folder().display()
        );
        succeed(
            self.tool("pg_ctl")
                .args(["start", "--log=log", "-o", &options]),
        );
    }

    fn stop_postgres(&self) -> Command {
        let mut stop = self.tool("pg_ctl");
        stop.args(["stop", "--mode=immediate"]);
        stop
    }

    fn tool(&self, name: &str) -> Command {
        let mut tool = Command::new(postgres_program(name));
        tool.env_clear()
            .env("PGDATA", "data")
            .current_dir(self.folder());
        if is_root() {
            tool.uid(NOBODY).gid(NOBODY);
        }
        tool
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        if self.is_postgres {
            let _ = self.stop_postgres().output();
        }
    }
}

fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

fn postgres_program(name: &str) -> PathBuf {
    let path = env::var_os("PATH").unwrap_or_default();
    let debian = fs::read_dir("/usr/lib/postgresql").into_iter().flatten();
    env::split_paths(&path)
        .chain(debian.map(|version| version.unwrap().path().join("bin")))
        .map(|folder| folder.join(name))
        .find(|program| program.is_file())
        .expect("PostgreSQL is not installed; `cargo xtask test` installs it")
}
