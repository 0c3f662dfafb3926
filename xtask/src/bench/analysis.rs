//! The time that `spi check` takes, and its bounds against measured growth.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::{Spi, median};
use crate::paths::root;
use crate::process::{Run, cargo, command};

const RUNS: usize = 7;
const THREADS: [usize; 3] = [50, 500, 5_000];

/// Writes a certifiable system with about this many thread definitions.
type Shape = fn(usize) -> String;

const SHAPES: [(&str, Shape); 4] = [
    ("servers, each with its function and client", servers),
    ("a pipeline, each stage in a region of its own", pipeline),
    ("a state machine", state_machine),
    ("one loop within an instant", mutual_recursion),
];

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_arguments: Arguments, spi: &Spi) -> Result<()> {
    let binary = spi.command_line()?;
    let mut cases = Vec::new();
    for (folder, status) in [
        ("certified", 0),
        ("infeasible", 1),
        ("open", 1),
        ("invalid", 2),
    ] {
        for entry in fs::read_dir(root().join("core/tests/cases").join(folder))? {
            let path = entry?.path();
            if path.extension().is_some_and(|extension| extension == "spi") {
                let name = format!(
                    "{folder}/{}",
                    path.file_stem().unwrap_or_default().display()
                );
                let [time] = milliseconds(&binary, &[path], status)?;
                cases.push((time, name));
            }
        }
    }
    cases.sort_by(|left, right| right.0.total_cmp(&left.0));
    println!("| The slowest of {} cases | ms |\n|---|---|", cases.len());
    cases
        .iter()
        .take(3)
        .for_each(|(time, name)| println!("| {name} | {time:.1} |"));

    println!(
        "\n| System | 50 threads, ms | 500 | 5,000 | 500 ÷ 50 | 5,000 ÷ 500 |\n|---|---|---|---|---|---|"
    );
    let folder = tempfile::tempdir()?;
    let paths = THREADS.map(|threads| folder.path().join(format!("{threads}.spi")));
    for (name, shape) in SHAPES {
        for (path, threads) in paths.iter().zip(THREADS) {
            fs::write(path, shape(threads))?;
        }
        let [small, medium, large] = milliseconds(&binary, &paths, 0)?;
        println!(
            "| {name} | {small:.0} | {medium:.0} | {large:.0} | {:.1} | {:.1} |",
            medium / small,
            large / medium
        );
    }

    println!();
    cargo()
        .args([
            "run",
            "--quiet",
            "--package",
            "spi-core",
            "--example",
            "growth",
        ])
        .arg(root().join("static/examples"))
        .run()
}

/// The median time of each. They take turns, so that a change of load weighs on all alike.
fn milliseconds<const N: usize>(
    binary: &Path,
    programs: &[PathBuf; N],
    status: i32,
) -> Result<[f64; N]> {
    let mut samples = [[0.0; RUNS]; N];
    for run in 0..RUNS {
        for (times, program) in samples.iter_mut().zip(programs) {
            times[run] = time_one_check(binary, program, status)?;
        }
    }
    Ok(samples.map(|times| median(times.into())))
}

/// The milliseconds of the whole process, which must exit with `status`.
fn time_one_check(binary: &Path, program: &Path, status: i32) -> Result<f64> {
    let start = Instant::now();
    let exit = command(binary)
        .args(["check", "--json"])
        .arg(program)
        .stdout(Stdio::null())
        .status()?;
    ensure!(
        exit.code() == Some(status),
        "{}: {exit}, where {status} is right",
        program.display()
    );
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

fn each(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn servers(threads: usize) -> String {
    let definitions = each(threads / 4, "", |n| {
        format!(
            "type request{n} = req{n}(sig(nat), nat)
             fun work{n}(0) = {n}
             fun work{n}(succ(x)) = 2 + work{n}(x)
             thread Server{n}(s) = pause.Handle{n}(s, !s)
             thread Handle{n}(s, l) = match l {{ req{n}(r, x) :: rest -> emit r(work{n}(x)) | Handle{n}(s, rest), [] -> Server{n}(s) }}
             thread Client{n}(s, x) = new r {{ emit s(req{n}(r, x)) | pause.Wait{n}(s, x, r) }}
             thread Wait{n}(s, x, r) = present r(y) {{ emit out(y) | pause.Client{n}(s, x) }} else Client{n}(s, x)\n"
        )
    });
    let main = each(threads / 4, " | ", |n| {
        format!("new s {{ Server{n}(s) | Client{n}(s, 3) }}")
    });
    format!("{definitions}signal out\nmain = {main}")
}

fn pipeline(threads: usize) -> String {
    let definitions = each(threads, "", |n| {
        format!(
            "thread Stage{n}(i, o) = present i(x) {{ emit o(x + {n}) | pause.Stage{n}(i, o) }} else Stage{n}(i, o)\n"
        )
    });
    let signals = each(threads + 1, ", ", |n| format!("link{n}"));
    let main = each(threads, " | ", |n| {
        format!("Stage{n}(link{n}, link{})", n + 1)
    });
    format!("{definitions}signal {signals}\nmain = {main}")
}

fn state_machine(threads: usize) -> String {
    let definitions = each(threads, "", |n| {
        let (next, previous) = ((n + 1) % threads, (n + threads - 1) % threads);
        format!(
            "thread State{n}(k) = present go(x) {{ emit out(x + k + {n}) | pause.State{next}(k) }} else State{previous}(k)\n"
        )
    });
    format!("{definitions}signal go, out\nmain = State0(1)")
}

fn mutual_recursion(threads: usize) -> String {
    let definitions = each(threads, "", |n| {
        let next = (n + 1) % threads;
        format!(
            "thread Step{n}(l, k) = match l {{ [] -> Start(k), x :: rest -> emit out(x + k) | Step{next}(rest, k) }}\n"
        )
    });
    format!(
        "{definitions}thread Start(k) = pause.Step0(!items, k)\nsignal items, out\nmain = Start(1)"
    )
}
