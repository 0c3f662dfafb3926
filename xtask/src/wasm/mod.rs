//! Compiling the page and its workers to wasm.

mod toolchain;

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use self::toolchain::Toolchain;
use crate::paths;
use crate::process::{Run, cargo};
use crate::site::Profile;

const TARGET: &str = "wasm32-unknown-unknown";

/// Leptos compiles faster and smaller with its view types erased. The stack is a native thread's.
/// The splitter reads the relocations.
const FLAGS: &str =
    "--cfg erase_components -C link-arg=-zstack-size=8388608 -C link-arg=--emit-relocs";
const SMALL_FLAGS: &str = "-Zunstable-options -Cpanic=immediate-abort -Zlocation-detail=none";

const PACKAGES: [&str; 2] = ["spi-frontend", "spi-worker"];
/// The packages' examples, each of which becomes a wasm file.
pub const MODULES: [&str; 2] = ["page", "worker"];

/// Compiles every module, and returns the folder that holds them.
pub fn compile(profile: Profile) -> Result<PathBuf> {
    let toolchain = Toolchain::obtain()?;
    let build = |library| command(&toolchain, profile, library)?.run();
    match (profile, &toolchain) {
        (Profile::Quick, _) => build(Library::Ordinary)?,
        (Profile::Release, Toolchain::Debian(_)) => build(Library::Small)?,
        // The options are unstable, and the user's compiler may be any later one.
        (Profile::Release, Toolchain::Installed) => toolchain::obtain_library_source()
            .and_then(|()| build(Library::Small))
            .or_else(|error| {
                eprintln!("warning: {error:#}; building a larger page instead");
                build(Library::Ordinary)
            })?,
    }
    Ok(folder().join(TARGET).join(profile.name()).join("examples"))
}

/// The standard library to link.
#[derive(Clone, Copy, PartialEq)]
enum Library {
    Ordinary,
    /// Built from source for size. A panic is then a bare trap, with no message.
    Small,
}

/// In one build folder, two compilers would rebuild each other's work.
fn folder() -> PathBuf {
    paths::target().join("wasm")
}

fn command(toolchain: &Toolchain, profile: Profile, library: Library) -> Result<Command> {
    let mut build = cargo();
    build
        .args(["build", "--target", TARGET, "--profile", profile.name()])
        .arg("--target-dir")
        .arg(folder())
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .env("RUSTFLAGS", FLAGS);
    build.args(PACKAGES.iter().flat_map(|package| ["--package", package]));
    build.args(MODULES.iter().flat_map(|module| ["--example", module]));
    toolchain.configure(&mut build)?;
    if library == Library::Small || !toolchain.has_prebuilt_library() {
        build
            .arg("-Zbuild-std=std,panic_abort")
            .env("RUSTC_BOOTSTRAP", "1");
    }
    if library == Library::Small {
        build
            .arg("-Zbuild-std-features=optimize_for_size")
            .env("RUSTFLAGS", format!("{FLAGS} {SMALL_FLAGS}"));
    } else {
        // Without unstable options, the machine is fast only if the whole core is.
        build.arg("--config=profile.wasm-release.package.spi-core.opt-level=3");
    }
    Ok(build)
}
