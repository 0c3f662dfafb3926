//! The archive that is handed out: the one binary, and nothing else.

use std::env::consts::{ARCH, OS};
use std::fs;

use anyhow::{Context, Result};

use crate::process::{Run, command};
use crate::{binary, paths};

pub fn run() -> Result<()> {
    let spi = binary::build_complete_release()?;
    let (folder, name) = spi
        .parent()
        .zip(spi.file_name())
        .context("the binary has no folder")?;
    let archives = paths::target().join("dist");
    fs::create_dir_all(&archives)?;
    let version = env!("CARGO_PKG_VERSION");
    let archive = archives.join(format!("spi-{version}-{ARCH}-{OS}.tar.gz"));
    command("tar")
        .arg("-czf")
        .arg(&archive)
        .arg("-C")
        .args([folder.as_os_str(), name])
        .run()?;
    println!("Packed {}", archive.display());
    Ok(())
}
