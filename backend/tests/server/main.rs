//! The real binary as a server, over HTTP, on real databases.
#![cfg(target_os = "linux")]

/// Runs each named `fn(&Database)` on SQLite and on PostgreSQL.
macro_rules! on_both_databases {
    ($($test:ident),+ $(,)?) => {
        mod on_sqlite {
            $(#[test] fn $test() { super::$test(&crate::support::Database::sqlite()) })+
        }
        mod on_postgres {
            $(#[test] fn $test() { super::$test(&crate::support::Database::postgres()) })+
        }
    };
}

mod backups;
mod collections;
mod durability;
mod limits;
mod operating;
mod pages;
mod shares;
mod support;
