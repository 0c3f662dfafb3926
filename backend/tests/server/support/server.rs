//! A running `spi serve`.

use std::io::{BufRead, BufReader, Read};
use std::ops::Deref;
use std::process::{Child, Command, Stdio};
use std::thread::{self, JoinHandle};

use rustix::process::{Pid, Signal, kill_process};

use super::{Client, Database, fixture, spi};

pub struct Server {
    process: Child,
    log: Option<JoinHandle<String>>,
    client: Client,
}

impl Server {
    pub fn start(database: &Database) -> Server {
        Server::start_with(database, &[])
    }

    pub fn start_with(database: &Database, options: &[&str]) -> Server {
        let mut serve = Server::command();
        Server::spawn(serve.args(["--database", &database.url()]).args(options))
    }

    /// Serves a stand-in site, so that these tests need no wasm.
    pub fn command() -> Command {
        let mut serve = spi();
        serve
            .args(["serve", "--port", "0"])
            .env("SPI_SITE", fixture("site"));
        serve
    }

    pub fn spawn(serve: &mut Command) -> Server {
        let mut process = serve
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stderr = process.stderr.take().unwrap();
        let log = thread::spawn(move || {
            let mut log = String::new();
            stderr.read_to_string(&mut log).unwrap();
            log
        });
        let mut greeting = String::new();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        stdout.read_line(&mut greeting).unwrap();
        let Some((_, address)) = greeting.trim_end_matches(['/', '\n']).split_once("http://")
        else {
            process.wait().unwrap();
            panic!("the server did not start: {}", log.join().unwrap());
        };
        Server {
            client: Client::new(address.parse().unwrap()),
            log: Some(log),
            process,
        }
    }

    pub fn pid(&self) -> Pid {
        Pid::from_child(&self.process)
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(self.pid(), signal).unwrap();
    }

    /// Stops it as a service manager would, and returns its log.
    pub fn stop(mut self) -> String {
        self.signal(Signal::TERM);
        let status = self.process.wait().unwrap();
        let log = self.log.take().unwrap().join().unwrap();
        assert!(status.success(), "{status}: {log}");
        log
    }
}

impl Deref for Server {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
