//! Reads and durable saves on SQLite, from wrk over loopback.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Stdio};

use anyhow::{Context, Result, bail, ensure};
use data_encoding::BASE32_NOPAD;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::Spi;
use crate::process::{Run, command};
use crate::{paths, tools};

const FEW_SHARES: u32 = 1000;
const ROUNDS: usize = 5;

#[derive(clap::Args)]
pub struct Arguments {
    /// The size of the large database
    #[arg(long, default_value_t = 1_000_000)]
    shares: u32,
    /// The length of each load in each round
    #[arg(long, default_value_t = 3)]
    seconds: u32,
}

pub fn run(arguments: Arguments, spi: &Spi) -> Result<()> {
    let wrk = tools::WRK.obtain()?;
    let spi = spi.command_line()?;
    // The usual temporary folder may be in memory, where a durable save costs nothing.
    let folder = tempfile::tempdir_in(paths::target())?;
    let many = arguments.shares;
    let small = Server::start(&spi, &folder.path().join("small"), FEW_SHARES)?;
    let large = Server::start(&spi, &folder.path().join("large"), many)?;
    let health_path = folder.path().join("health");
    fs::write(&health_path, "/healthz\n")?;

    let measure = |server: &Server, kind: &str, argument: &Path| {
        let report = command(&wrk)
            .args(["--threads=1", "--connections=200", "--timeout=15s"])
            .arg(format!("--duration={}s", arguments.seconds))
            .args([
                "--script=xtask/src/bench/server/load.lua",
                &server.url,
                kind,
            ])
            .arg(argument)
            .read()?;
        Sample::parse(&report)
    };
    // The loads take turns, so that a change in the machine's mood touches them alike.
    let mut rounds: [Vec<Sample>; 4] = Default::default();
    for _ in 0..ROUNDS {
        rounds[0].push(measure(&small, "read", &health_path)?);
        rounds[1].push(measure(&small, "read", &small.share_paths)?);
        rounds[2].push(measure(&large, "read", &large.share_paths)?);
    }
    for round in 0..ROUNDS {
        rounds[3].push(measure(&large, "save", Path::new(&round.to_string()))?);
    }
    report(many, rounds.map(Sample::median))
}

fn report(many: u32, [health, small, large, saves]: [Sample; 4]) -> Result<()> {
    let loads = [
        ("`/healthz`".to_owned(), health),
        (format!("Random reads of {FEW_SHARES} shares"), small),
        (format!("Random reads of {many} shares"), large),
        ("Durable saves".to_owned(), saves),
    ];
    println!("| 200 connections | Requests a second | Of `/healthz` | 99% within | Errors |");
    println!("|---|---:|---:|---:|---:|");
    for (
        name,
        Sample {
            rate,
            slow_milliseconds,
            errors,
        },
    ) in &loads
    {
        let share = rate / health.rate;
        println!("| {name} | {rate:.0} | {share:.2} | {slow_milliseconds:.0} ms | {errors} |");
    }
    let slowdown = small.rate / large.rate;
    println!("\nReads take {slowdown:.2} times as long with {many} shares as with {FEW_SHARES}.");
    ensure!(
        loads.iter().all(|(_, load)| load.errors == 0),
        "some requests failed"
    );
    Ok(())
}

#[derive(Clone, Copy)]
struct Sample {
    rate: f64,
    slow_milliseconds: f64,
    errors: u64,
}

impl Sample {
    fn parse(report: &str) -> Result<Sample> {
        let figures: Vec<_> = report
            .lines()
            .last()
            .unwrap_or_default()
            .split(' ')
            .collect();
        let [rate, slow_milliseconds, errors] = figures[..] else {
            bail!("wrk said: {report}");
        };
        Ok(Sample {
            rate: rate.parse()?,
            slow_milliseconds: slow_milliseconds.parse()?,
            errors: errors.parse()?,
        })
    }

    /// The round of median rate, with the errors of all rounds.
    fn median(mut rounds: Vec<Sample>) -> Sample {
        rounds.sort_by(|left, right| left.rate.total_cmp(&right.rate));
        let errors = rounds.iter().map(|round| round.errors).sum();
        Sample {
            errors,
            ..rounds[rounds.len() / 2]
        }
    }
}

struct Server {
    process: Child,
    url: String,
    /// A file with the path of every share.
    share_paths: PathBuf,
}

impl Server {
    fn start(spi: &Path, folder: &Path, shares: u32) -> Result<Server> {
        eprintln!("Storing {shares} shares");
        fs::create_dir(folder)?;
        let [backup, share_paths, database] =
            ["backup", "paths", "db"].map(|name| folder.join(name));
        write_shares(shares, &backup, &share_paths)?;
        command(spi)
            .args(["store", "import", "--database"])
            .args([&database, &backup])
            .run()?;
        fs::remove_file(backup)?;

        let mut process = command(spi)
            .args([
                "serve",
                "--port=0",
                "--log-level=error",
                "--saves-per-minute=100000000",
            ])
            .arg("--database")
            .arg(database)
            .stdout(Stdio::piped())
            .spawn()?;
        let stdout = process.stdout.take().context("the server has no output")?;
        let mut server = Server {
            process,
            url: String::new(),
            share_paths,
        };
        let greeting = BufReader::new(stdout).lines().next();
        let greeting = greeting.context("the server did not start")??;
        server.url.extend(greeting.split(' ').next_back());
        Ok(server)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// Writes a back-up of shares that are the size of a short example.
fn write_shares(count: u32, backup: &Path, share_paths: &Path) -> Result<()> {
    let mut backup = BufWriter::new(File::create(backup)?);
    let mut share_paths = BufWriter::new(File::create(share_paths)?);
    let padding = "x".repeat(500);
    let document = |number| format!(r#"{{"source":"{number} {padding}","version":1}}"#);
    let id = |text: String| BASE32_NOPAD.encode(&Sha256::digest(text))[..20].to_ascii_lowercase();
    // In the order of an export, which is the quickest to import.
    let shares: BTreeMap<_, _> = (0..count)
        .map(|number| (id(document(number)), number))
        .collect();

    writeln!(backup, "{}", json!({"spi_store": {"version": 1}}))?;
    for (id, number) in shares {
        let document = document(number).replace('"', "\\\"");
        writeln!(
            backup,
            r#"{{"share":{{"id":"{id}","document":"{document}"}}}}"#
        )?;
        writeln!(share_paths, "/api/shares/{id}")?;
    }
    writeln!(backup, "{}", json!({"end": {"records": count}}))?;
    backup.flush()?;
    Ok(share_paths.flush()?)
}
