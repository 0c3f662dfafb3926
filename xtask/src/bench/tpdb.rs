//! Certifies each problem of a folder from the Termination Problem Database, and compares the
//! verdicts with the folder's `answers.tsv`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use super::Spi;

const TOOLS: [(&str, &str); 3] = [
    ("aprove", "AProVE"),
    ("tct", "TcT"),
    ("ceta", "Machine-checked"),
];

#[derive(clap::Args)]
pub struct Arguments {
    /// Holds the `.spi` files and `answers.tsv`
    folder: PathBuf,
    /// Seconds for each problem
    #[arg(long, default_value_t = 5)]
    timeout: u32,
    /// Print a row for each problem too
    #[arg(long)]
    each: bool,
}

/// A row of `answers.tsv`, by column.
struct Answer(BTreeMap<String, String>);

struct Run {
    /// The highest degree of any function's steps, if the file is certified.
    degree: Option<u64>,
    timed_out: bool,
    time: Duration,
}

pub fn run(arguments: Arguments, spi: &Spi) -> Result<()> {
    let answers = read_answers(&arguments.folder.join("answers.tsv"))?;
    let binary = spi.command_line()?;
    if arguments.each {
        println!(
            "| Problem | Known | Lower | Upper | Our degree | Time |\n|---|---|--:|--:|--:|--:|"
        );
    }
    let mut results = Vec::new();
    for answer in answers {
        let file = arguments.folder.join(answer.get("file"));
        let run = check(&binary, &file, arguments.timeout)
            .with_context(|| format!("cannot check {}", file.display()))?;
        if arguments.each {
            let known = ["file", "known", "lower", "upper"].map(|column| answer.get(column));
            let degree = run.degree.map_or("-".to_owned(), |it| it.to_string());
            println!(
                "| {} | {degree} | {} ms |",
                known.join(" | "),
                run.time.as_millis()
            );
        }
        results.push((answer, run));
    }
    if arguments.each {
        println!();
    }
    print_summary(&results);

    let unsound = results
        .iter()
        .filter(|(answer, run)| answer.is_contradicted_by(run));
    let unsound: Vec<_> = unsound.map(|(answer, _)| answer.get("file")).collect();
    ensure!(
        unsound.is_empty(),
        "unsound answers for {}",
        unsound.join(", ")
    );
    Ok(())
}

fn read_answers(path: &Path) -> Result<Vec<Answer>> {
    let text =
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    let columns: Vec<_> = lines.next().unwrap_or_default().split('\t').collect();
    for needed in ["file", "known", "lower"] {
        ensure!(
            columns.contains(&needed),
            "{} has no column `{needed}`",
            path.display()
        );
    }
    let answer = |line: &str| {
        let cells = columns.iter().zip(line.split('\t'));
        Answer(
            cells
                .map(|(&column, cell)| (column.into(), cell.into()))
                .collect(),
        )
    };
    let answers: Vec<_> = lines.map(answer).collect();
    ensure!(!answers.is_empty(), "{} lists no problem", path.display());
    Ok(answers)
}

fn check(binary: &Path, file: &Path, timeout: u32) -> Result<Run> {
    let mut command = Command::new(binary);
    command
        .arg("check")
        .arg(file)
        .args(["--json", "--timeout", &timeout.to_string()]);
    let start = Instant::now();
    let output = command.output()?;
    let time = start.elapsed();
    let report: Value = serde_json::from_slice(&output.stdout).with_context(|| {
        format!(
            "{}: {}",
            output.status,
            String::from_utf8_lossy(&output.stderr)
        )
    })?;
    let items = |field: &str| report[field].as_array().into_iter().flatten();
    let degrees = items("functions").filter_map(|function| function["steps_degree"].as_u64());
    let degree = match report["verdict"].as_str() {
        Some("certified") => Some(degrees.max().unwrap_or(0)),
        Some("not-certified") => None,
        _ => bail!("it is invalid: {}", report["diagnostics"][0]["message"]),
    };
    let timed_out = items("diagnostics").any(|diagnostic| diagnostic["code"] == "timeout");
    Ok(Run {
        degree,
        timed_out,
        time,
    })
}

fn print_summary(results: &[(Answer, Run)]) {
    let count = |keep: &dyn Fn(&Answer, &Run) -> bool| {
        results
            .iter()
            .filter(|(answer, run)| keep(answer, run))
            .count()
    };
    let tools = TOOLS.map(|(_, name)| name).join(" | ");
    println!("| Known | Problems | Certified | {tools} |\n|---|--:|--:|--:|--:|--:|");
    for known in ["poly", "open", "nonpoly", "all"] {
        let has = |answer: &Answer| known == "all" || answer.get("known") == known;
        let problems = count(&|answer, _| has(answer));
        let certified = count(&|answer, run| has(answer) && run.degree.is_some());
        let tools =
            TOOLS.map(|(tool, _)| count(&|it, _| has(it) && it.get(tool) == "1").to_string());
        println!(
            "| {known} | {problems} | {certified} | {} |",
            tools.join(" | ")
        );
    }
    let is_tight =
        |answer: &Answer, run: &Run| run.degree.is_some() && run.degree <= answer.degree("upper");
    let mut times: Vec<_> = results
        .iter()
        .map(|(_, run)| run.time.as_millis())
        .collect();
    times.sort_unstable();
    println!("\n| Measure | Value |\n|---|--:|");
    println!(
        "| Unsound answers | {} |",
        count(&Answer::is_contradicted_by)
    );
    println!(
        "| Certified within the best known degree | {} |",
        count(&is_tight)
    );
    println!("| Time-outs | {} |", count(&|_, run| run.timed_out));
    println!("| Median time | {} ms |", times[times.len() / 2]);
    println!("| Longest time | {} ms |", times[times.len() - 1]);
}

impl Answer {
    fn get(&self, column: &str) -> &str {
        self.0.get(column).map_or("", String::as_str)
    }

    fn degree(&self, column: &str) -> Option<u64> {
        self.get(column).parse().ok()
    }

    fn is_contradicted_by(&self, run: &Run) -> bool {
        run.degree.is_some()
            && (self.get("known") == "nonpoly" || run.degree < self.degree("lower"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_certified_nonpoly_problem_or_too_low_a_degree_is_unsound() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "file\tknown\tlower\na\tnonpoly\t-\nb\tpoly\t2\n").unwrap();
        let answers = read_answers(file.path()).unwrap();
        let unsound = |position: usize, degree| {
            let run = Run {
                degree,
                timed_out: false,
                time: Duration::ZERO,
            };
            answers[position].is_contradicted_by(&run)
        };
        assert!(unsound(0, Some(5)) && unsound(1, Some(1)));
        assert!(!unsound(0, None) && !unsound(1, None) && !unsound(1, Some(2)));
    }
}
