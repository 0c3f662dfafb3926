//! Every check that CI runs.

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::process::{Run, cargo, npm};
use crate::{binary, site, tools};

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Stage {
    /// rustfmt, clippy, ESLint and tsc
    Lint,
    /// Cargo's tests, with PostgreSQL, Z3, Graphviz and LaTeX
    Rust,
    /// Playwright's tests of the real binary in Chromium
    Browser,
}

/// Runs the stages, or all of them if none is given. A failure does not hide the later ones.
pub fn run(stages: &[Stage]) -> Result<()> {
    let stages = match stages {
        [] => Stage::value_variants(),
        chosen => chosen,
    };
    let mut failures = Vec::new();
    for stage in stages {
        eprintln!("\n== {stage:?} ==");
        let outcomes = match stage {
            Stage::Lint => lint(),
            Stage::Rust => test_rust(),
            Stage::Browser => vec![test_in_browser()],
        };
        let errors = outcomes.into_iter().filter_map(Result::err);
        failures.extend(errors.map(|error| format!("\n  {error:#}")));
    }
    ensure!(
        failures.is_empty(),
        "not every check passed:{}",
        failures.concat()
    );
    eprintln!("\nEvery check passed.");
    Ok(())
}

fn lint() -> Vec<Result<()>> {
    let clippy = ["clippy", "--workspace", "--all-targets", "--locked"];
    vec![
        tools::obtain_rust_linters(),
        cargo().args(["fmt", "--all", "--check"]).run(),
        cargo().args(clippy).args(["--", "-D", "warnings"]).run(),
        site::install_node_packages(),
        npm().args(["run", "--silent", "lint"]).run(),
        npm().args(["run", "--silent", "typecheck"]).run(),
    ]
}

/// Where a tool cannot be installed, the tests that do without it still run.
fn test_rust() -> Vec<Result<()>> {
    let needed = [tools::POSTGRES, tools::Z3, tools::GRAPHVIZ, tools::LATEX];
    let mut outcomes: Vec<_> = needed.iter().map(|tool| tool.obtain().map(drop)).collect();
    // The page is tested in the browser; building Leptos natively would add only minutes.
    let packages = [
        "--workspace",
        "--exclude",
        "spi-frontend",
        "--exclude",
        "xtask-assets",
    ];
    let mut tests = cargo();
    tests
        .args(["test", "--locked", "--no-fail-fast"])
        .args(packages);
    outcomes.push(tests.run());
    outcomes
}

fn test_in_browser() -> Result<()> {
    npm()
        .args(["run", "--silent", "e2e"])
        .env("CHROMIUM", tools::CHROMIUM.obtain()?)
        .env("SPI_BINARY", binary::build_complete_debug()?)
        .run()
}
