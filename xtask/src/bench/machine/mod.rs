//! The speed and memory of `spi run`, beside ReactiveML's where that is at hand.

mod measure;
mod peer;

use std::path::{Path, PathBuf};

use anyhow::Result;

use self::measure::{Cost, Invocation, measure_in_turns};
use self::peer::Peer;
use super::Spi;
use crate::paths;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder with life.rml, ring.rml and server.rml, which need `rmlc` on the PATH
    #[arg(long, value_name = "FOLDER", env = "SPI_PEER_PROGRAMS")]
    peer: Option<PathBuf>,
    /// How many times to run each job; the median counts
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
}

/// A program of `benchmarks/`, with the value of the constant that sets its size.
#[derive(Clone, Copy)]
struct Job {
    program: &'static str,
    constant: &'static str,
    size: u64,
    instants: u64,
}

const fn job(program: &'static str, constant: &'static str, size: u64, instants: u64) -> Job {
    Job {
        program,
        constant,
        size,
        instants,
    }
}

/// Each with its name and its number of threads.
const RACES: [(&str, Job, u64); 4] = [
    ("Life", job("life", "W", 100, 200), 10_000),
    ("Life, ten times", job("life", "W", 316, 20), 99_856),
    ("Ring", job("ring", "N", 10_000, 200), 10_000),
    ("Server", job("server", "N", 1_000, 1_000), 1_001),
];

/// Pairs of jobs of which the second has ten times the work.
#[rustfmt::skip]
const SCALINGS: [(&str, [Job; 2]); 5] = [
    ("Life, 10,000 to 99,856 threads", [job("life", "W", 100, 40), job("life", "W", 316, 40)]),
    ("Ring, 10,000 to 100,000 threads", [job("ring", "N", 10_000, 200), job("ring", "N", 100_000, 200)]),
    ("Server, 1,000 to 10,000 clients", [job("server", "N", 1_000, 1_000), job("server", "N", 10_000, 1_000)]),
    ("One signal, 10,000 to 100,000 values", [job("crowd", "N", 10_000, 100), job("crowd", "N", 100_000, 100)]),
    ("`client-server`, 100,000 to 1,000,000 instants", [job("client-server", "N", 3, 100_000), job("client-server", "N", 3, 1_000_000)]),
];

pub fn run(arguments: Arguments, spi: &Spi) -> Result<()> {
    let peer = Peer::find(arguments.peer)?;
    let binary = spi.command_line()?;
    print_races(&binary, peer.as_ref(), arguments.runs)?;
    println!();
    print_scalings(&binary, arguments.runs)
}

fn print_races(binary: &Path, peer: Option<&Peer>, runs: u32) -> Result<()> {
    let mut titles = vec![
        "Job",
        "ns per thread and instant",
        "With `--seed 1`",
        "Peak MiB",
    ];
    if peer.is_some() {
        titles.extend([
            "Peer's ns",
            "Peer's MiB",
            "Time ratio",
            "With `--seed 1`",
            "Memory ratio",
        ]);
    }
    print_header(&titles);
    for (name, job, threads) in RACES {
        let mut invocations = vec![job.invocation(binary, 0), job.invocation(binary, 1)];
        invocations.extend(
            peer.map(|peer| peer.build(job))
                .transpose()?
                .into_iter()
                .flatten(),
        );
        let costs = measure_in_turns(&invocations, runs)?;
        let (ours, seeded) = (costs[0], costs[1]);
        let unit = |cost: Cost| cost.seconds * 1e9 / (threads * job.instants) as f64;
        print!(
            "| {name} | {:.0} | {:.0} | {:.1} |",
            unit(ours),
            unit(seeded),
            ours.mebibytes
        );
        // The peer gets the best of its runtimes, for time and for memory apart.
        if let Some(best) = costs[2..].iter().copied().reduce(Cost::least) {
            let (time, seeded_time) = (ours.seconds / best.seconds, seeded.seconds / best.seconds);
            let memory = ours.mebibytes / best.mebibytes;
            print!(
                " {:.0} | {:.1} | {time:.2} | {seeded_time:.2} | {memory:.2} |",
                unit(best),
                best.mebibytes
            );
        }
        println!();
    }
    Ok(())
}

fn print_scalings(binary: &Path, runs: u32) -> Result<()> {
    print_header(&[
        "Ten times the work",
        "Milliseconds",
        "Time ratio",
        "Peak MiB",
    ]);
    for (name, jobs) in SCALINGS {
        let costs = measure_in_turns(&jobs.map(|job| job.invocation(binary, 0)), runs)?;
        let (small, large) = (costs[0], costs[1]);
        let times = format!("{:.0} to {:.0}", small.seconds * 1e3, large.seconds * 1e3);
        let ratio = large.seconds / small.seconds;
        println!(
            "| {name} | {times} | {ratio:.1} | {:.1} to {:.1} |",
            small.mebibytes, large.mebibytes
        );
    }
    Ok(())
}

fn print_header(titles: &[&str]) {
    println!(
        "| {} |\n|---|{}",
        titles.join(" | "),
        "--:|".repeat(titles.len() - 1)
    );
}

impl Job {
    fn invocation(self, binary: &Path, seed: u64) -> Invocation {
        let file = paths::root().join(format!("benchmarks/{}.spi", self.program));
        let flags = format!(
            "--last --set {}={} --instants {} --seed {seed}",
            self.constant, self.size, self.instants
        );
        let mut arguments = vec!["run".into(), file.into()];
        arguments.extend(flags.split(' ').map(Into::into));
        Invocation {
            program: binary.to_owned(),
            arguments,
        }
    }
}
