//! Building `spi`.

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;

use anyhow::Result;

use crate::process::{Run, cargo};
use crate::site::Profile;
use crate::{paths, site};

/// Builds the release with an up-to-date page inside, and returns its path.
pub fn build_complete_release() -> Result<PathBuf> {
    site::build(Profile::Release)?;
    build("release")
}

/// Builds a debug binary and the site that it reads, and returns its path.
pub fn build_complete_debug() -> Result<PathBuf> {
    site::build(Profile::Quick)?;
    build("dev")
}

/// Builds under a Cargo profile, leaving the page as it is, and returns the binary's path.
pub fn build(profile: &str) -> Result<PathBuf> {
    cargo()
        .args(["build", "--package", "spi", "--profile", profile])
        .run()?;
    let folder = if profile == "dev" { "debug" } else { profile };
    let folder = paths::target().join(folder);
    Ok(folder.join(format!("spi{EXE_SUFFIX}")))
}
