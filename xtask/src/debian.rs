//! Debian's packages.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::process::{Run, command, find_on_path};

/// Fetches the lists of packages where we may; elsewhere the lists already there must do.
pub fn refresh_lists() -> Result<()> {
    ensure!(
        find_on_path("apt-get").is_some(),
        "this machine has no `apt-get`"
    );
    if is_root() {
        command("apt-get").args(["update", "-qq"]).run()?;
    }
    Ok(())
}

/// The packages that `package` needs directly.
pub fn dependencies(package: &str) -> Result<Vec<String>> {
    let listing = command("apt-cache")
        .args(["depends", package])
        .env("LC_ALL", "C")
        .read()?;
    Ok(listing
        .lines()
        .filter_map(|line| line.trim().strip_prefix("Depends: "))
        .filter(|name| !name.starts_with('<'))
        .map(str::to_owned)
        .collect())
}

pub fn is_installed(package: &str) -> bool {
    command("dpkg-query")
        .args(["--show", "--showformat=${db:Status-Status}", package])
        .output()
        .is_ok_and(|output| output.stdout.starts_with(b"installed"))
}

/// Puts the files of `packages` under `folder`, with no change to the system.
pub fn unpack(packages: &[String], folder: &Path) -> Result<()> {
    let downloads = tempfile::tempdir().context("cannot make a folder for downloads")?;
    Command::new("apt-get")
        .args(["download", "-qq", "-o", "APT::Sandbox::User=root"])
        .args(packages)
        .current_dir(&downloads)
        .run()?;
    for archive in fs::read_dir(&downloads)? {
        command("dpkg")
            .arg("--extract")
            .args([&archive?.path(), folder])
            .run()?;
    }
    Ok(())
}

fn is_root() -> bool {
    command("id").arg("-u").read().is_ok_and(|id| id == "0")
}
