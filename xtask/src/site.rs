//! Building the static site: wasm, its bindings, then the bundle.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::process::{Run, cargo, npm};
use crate::{paths, wasm};

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Quick,
    Release,
}

impl Profile {
    /// The name in `Cargo.toml`.
    pub fn name(self) -> &'static str {
        match self {
            Profile::Quick => "quick",
            Profile::Release => "wasm-release",
        }
    }

    /// Where `spi` looks for the site: a debug build when it runs, a release when it is built.
    fn site_folder(self) -> PathBuf {
        match self {
            Profile::Quick => paths::root().join("target/site"),
            Profile::Release => std::env::var_os("SPI_EMBEDDED_SITE")
                .map_or_else(|| paths::root().join("target/site-release"), PathBuf::from),
        }
    }
}

pub fn build(profile: Profile) -> Result<()> {
    install_node_packages()?;
    let compiled = wasm::compile(profile)?;
    let bindings = compiled.join("bindings");
    for module in wasm::MODULES {
        bind(module, &compiled, &bindings, profile)?;
    }

    let site = profile.site_folder();
    if site.exists() {
        fs::remove_dir_all(&site)?;
    }
    npm()
        .args(["run", "--silent", "bundle", "--"])
        .args([&bindings, &site])
        .args((profile == Profile::Release).then_some("--release"))
        .run()?;
    if profile == Profile::Release {
        asset_tool().arg("compress").arg(&site).run()?;
    }
    Ok(())
}

pub fn install_node_packages() -> Result<()> {
    let root = paths::root();
    let installed = root.join("node_modules/.package-lock.json");
    if paths::is_up_to_date(&installed, &root.join("package-lock.json")) {
        return Ok(());
    }
    npm()
        .args(["ci", "--include=dev", "--no-audit", "--no-fund"])
        .run()
}

fn bind(module: &str, compiled: &Path, bindings: &Path, profile: Profile) -> Result<()> {
    let input = compiled.join(format!("{module}.wasm"));
    let finished = bindings.with_file_name(format!("{module}.bound"));
    if paths::is_up_to_date(&finished, &input) {
        return Ok(());
    }
    asset_tool().arg("bind").args([&input, bindings]).run()?;
    if profile == Profile::Release {
        optimise(&bindings.join(format!("{module}_bg.wasm")))?;
        for entry in fs::read_dir(bindings.join(module))? {
            let file = entry?.path();
            if file
                .extension()
                .is_some_and(|extension| extension == "wasm")
            {
                optimise(&file)?;
            }
        }
    }
    Ok(fs::write(finished, module)?)
}

fn optimise(file: &Path) -> Result<()> {
    npm()
        .args(["exec", "--no", "--", "wasm-opt"])
        .args(SMALLEST_COMPRESSED)
        .args(WASM_FEATURES)
        .args([file, Path::new("--output"), file])
        .run()
}

/// Inlining and merging shrink the file, but leave less for compression to find.
const SMALLEST_COMPRESSED: [&str; 4] = [
    "-Oz",
    "--skip-pass=inlining-optimizing",
    "--skip-pass=merge-similar-functions",
    "--reorder-functions-by-name",
];

/// What rustc uses by default. A stripped module no longer says so itself.
const WASM_FEATURES: [&str; 6] = [
    "--enable-bulk-memory",
    "--enable-multivalue",
    "--enable-mutable-globals",
    "--enable-nontrapping-float-to-int",
    "--enable-reference-types",
    "--enable-sign-ext",
];

fn asset_tool() -> Command {
    let mut tool = cargo();
    tool.args(["run", "--quiet", "--profile", Profile::Quick.name()])
        .args(["--package", "xtask-assets", "--example", "assets", "--"]);
    tool
}
