//! The programs that tests and benchmarks need.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::debian;
use crate::process::{Run, command, find_on_path};

pub struct Tool {
    /// The names that it goes by, or full paths.
    programs: &'static [&'static str],
    /// A variable that holds its path, if the user has one elsewhere.
    setting: Option<&'static str>,
    debian_package: &'static str,
}

pub const CHROMIUM: Tool = Tool {
    programs: &[
        "chromium",
        "chromium-browser",
        "google-chrome",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ],
    setting: Some("CHROMIUM"),
    debian_package: "chromium",
};
pub const GRAPHVIZ: Tool = Tool::on_path(&["dot"], "graphviz");
pub const LATEX: Tool = Tool::on_path(&["pdflatex"], "texlive-latex-base");
/// Debian keeps `initdb` off the PATH, where the tests know to look for it.
pub const POSTGRES: Tool = Tool::on_path(&["initdb", "pg_ctlcluster"], "postgresql");
pub const WRK: Tool = Tool::on_path(&["wrk"], "wrk");
pub const Z3: Tool = Tool::on_path(&["z3"], "z3");

impl Tool {
    const fn on_path(programs: &'static [&'static str], debian_package: &'static str) -> Tool {
        Tool {
            programs,
            setting: None,
            debian_package,
        }
    }

    /// Finds the tool, installing it first if need be.
    pub fn obtain(&self) -> Result<PathBuf> {
        if let Some(path) = self.find() {
            return Ok(path);
        }
        let (program, package) = (self.programs[0], self.debian_package);
        eprintln!("Installing Debian's `{package}`");
        let advice = || format!("`{program}` is missing: install {package} and put it on the PATH");
        debian::install(&[package]).with_context(advice)?;
        self.find().with_context(advice)
    }

    fn find(&self) -> Option<PathBuf> {
        if let Some(path) = self.setting.and_then(env::var_os) {
            return Some(path.into());
        }
        self.programs.iter().find_map(|name| match Path::new(name) {
            path if path.is_absolute() => path.is_file().then(|| path.to_owned()),
            _ => find_on_path(name),
        })
    }
}

/// Adds rustfmt and clippy to a toolchain that was installed without them.
pub fn obtain_rust_linters() -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        let probe = command("cargo").args([subcommand, "--version"]).output();
        if !probe.is_ok_and(|output| output.status.success()) {
            command("rustup")
                .args(["component", "add", component])
                .run()?;
        }
    }
    Ok(())
}
