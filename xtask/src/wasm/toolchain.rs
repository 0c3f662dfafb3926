//! Finding or getting a compiler for wasm32.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail};

use super::TARGET;
use crate::process::{Run, command};
use crate::{debian, paths};

const SETTING: &str = "SPI_WASM_TOOLCHAIN";

pub enum Toolchain {
    /// The user's own compiler has the target.
    Installed,
    /// Debian's compiler, unpacked in this folder, builds the standard library from source.
    Debian(PathBuf),
}

impl Toolchain {
    pub fn obtain() -> Result<Toolchain> {
        let only_debian = match env::var(SETTING).unwrap_or_default().as_str() {
            "" => false,
            "debian" => true,
            other => bail!("{SETTING} is `{other}`; it can only be `debian`, or unset"),
        };
        if !only_debian && is_target_installed() {
            return Ok(Toolchain::Installed);
        }
        let folder = paths::cache()?.join("wasm-toolchain");
        if folder.is_dir() {
            return Ok(Toolchain::Debian(folder));
        }
        if !only_debian {
            match command("rustup").args(["target", "add", TARGET]).run() {
                Ok(()) => return Ok(Toolchain::Installed),
                Err(error) => eprintln!("{error:#}; trying Debian's packages"),
            }
        }
        unpack_debian_compiler(&folder).with_context(|| {
            format!("cannot get a compiler for wasm; try `rustup target add {TARGET}`")
        })?;
        Ok(Toolchain::Debian(folder))
    }

    pub fn has_prebuilt_library(&self) -> bool {
        matches!(self, Toolchain::Installed)
    }

    /// Makes a `cargo build` use this toolchain.
    pub fn configure(&self, cargo: &mut Command) -> Result<()> {
        let Toolchain::Debian(folder) = self else {
            return Ok(());
        };
        let libraries = folder.join("usr/lib");
        let native_libraries = libraries.join(format!("{}-linux-gnu", env::consts::ARCH));
        // Debian's compiler comes without a linker, but rustup's has one.
        let own_libraries = command("rustc").args(["--print", "target-libdir"]).read()?;
        let linker = Path::new(&own_libraries).with_file_name("bin/rust-lld");
        cargo
            .env("RUSTC", folder.join("usr/bin/rustc"))
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker)
            .env(
                "LD_LIBRARY_PATH",
                env::join_paths([native_libraries, libraries])?,
            );
        Ok(())
    }
}

/// Gives the user's compiler the source of its standard library.
pub fn obtain_library_source() -> Result<()> {
    let sysroot = command("rustc").args(["--print", "sysroot"]).read()?;
    if Path::new(&sysroot).join("lib/rustlib/src/rust").is_dir() {
        return Ok(());
    }
    command("rustup")
        .args(["component", "add", "rust-src"])
        .run()
}

fn is_target_installed() -> bool {
    command("rustc")
        .args(["--print", "target-libdir", "--target", TARGET])
        .read()
        .is_ok_and(|folder| Path::new(&folder).is_dir())
}

/// Unpacks and does not install, because `rustc-web` would displace Debian's `rustup` and `rustc`.
fn unpack_debian_compiler(folder: &Path) -> Result<()> {
    eprintln!("Unpacking Debian's Rust into {}", folder.display());
    debian::refresh_lists()?;
    let library = dependency_named("libstd-rust-web-dev", "libstd-rust-web-")?;
    let llvm = dependency_named(&library, "libllvm")?;
    let mut packages = debian::dependencies(&llvm)?;
    packages.retain(|package| !debian::is_installed(package));
    packages.extend(["rustc-web", "libstd-rust-web-dev", "rust-web-src"].map(str::to_owned));
    packages.extend([library, llvm]);

    // The folder appears only when complete, so an interrupted download is simply done again.
    let cache = paths::cache()?;
    fs::create_dir_all(&cache)?;
    let partial = tempfile::tempdir_in(&cache)?;
    debian::unpack(&packages, partial.path())?;
    match fs::rename(&partial, folder) {
        Err(_) if folder.is_dir() => Ok(()),
        renamed => Ok(renamed?),
    }
}

/// Some names hold a version, so they are read from the packages that depend on them.
fn dependency_named(package: &str, prefix: &str) -> Result<String> {
    debian::dependencies(package)?
        .into_iter()
        .find(|name| name.starts_with(prefix))
        .with_context(|| format!("Debian's `{package}` does not depend on any `{prefix}…`"))
}
