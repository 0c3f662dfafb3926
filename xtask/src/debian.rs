//! Debian's packages.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::process::{Run, command, find_on_path};

/// Fetches the lists of packages where we may; elsewhere the lists already there must do.
pub fn refresh_lists() -> Result<()> {
    require_apt()?;
    if is_root() {
        warn_if_stale(command("apt-get").args(["update", "-qq"]).run());
    }
    Ok(())
}

/// Installs as root, or else through `sudo`, which may ask for a password.
pub fn install(packages: &[&str]) -> Result<()> {
    require_apt()?;
    let apt_get = || {
        let mut apt_get = command(if is_root() { "env" } else { "sudo" });
        apt_get.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]);
        apt_get
    };
    warn_if_stale(apt_get().arg("update").run());
    apt_get()
        .args(["install", "--yes", "--no-install-recommends"])
        .args(packages)
        .run()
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

fn require_apt() -> Result<()> {
    let has_apt = find_on_path("apt-get").is_some();
    ensure!(has_apt, "this machine has no `apt-get`");
    Ok(())
}

/// One broken source fails the update, though the lists that we need are usually fine.
fn warn_if_stale(update: Result<()>) {
    if let Err(error) = update {
        eprintln!("warning: {error:#}; going on with the lists at hand");
    }
}
