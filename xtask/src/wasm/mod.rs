//! Compiling the page and its worker to wasm.

mod toolchain;

use std::path::PathBuf;

use anyhow::Result;

use self::toolchain::Toolchain;
use crate::paths;
use crate::process::{Run, cargo};
use crate::site::Profile;

const TARGET: &str = "wasm32-unknown-unknown";

/// Leptos compiles faster and smaller with its view types erased. The stack is a native thread's.
const FLAGS: &str = "--cfg erase_components -C link-arg=-zstack-size=8388608";

pub struct Module {
    pub name: &'static str,
    package: &'static str,
    /// The level at which `wasm-opt` works on a release.
    pub optimisation: &'static str,
}

pub const MODULES: [Module; 2] = [
    Module {
        name: "page",
        package: "spi-frontend",
        optimisation: "-Oz",
    },
    Module {
        name: "worker",
        package: "spi-worker",
        optimisation: "-O2",
    },
];

/// Compiles every module, and returns the folder that holds them.
pub fn compile(profile: Profile) -> Result<PathBuf> {
    // In one build folder, two compilers would rebuild each other's work.
    let folder = paths::target().join("wasm");
    let mut build = cargo();
    build
        .args(["build", "--target", TARGET, "--profile", profile.name()])
        .arg("--target-dir")
        .arg(&folder)
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .env("RUSTFLAGS", FLAGS);
    for module in &MODULES {
        build.args(["--package", module.package, "--example", module.name]);
    }
    Toolchain::obtain()?.configure(&mut build)?;
    build.run()?;
    Ok(folder.join(TARGET).join(profile.name()).join("examples"))
}
