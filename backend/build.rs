//! Chooses the site that a release embeds, and builds it for `cargo install`.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rustc-check-cfg=cfg(embedded_site)");
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("PROFILE").as_deref() != Ok("release") {
        return;
    }
    println!("cargo::rerun-if-env-changed=SPI_EMBEDDED_SITE");
    let site = match env::var_os("SPI_EMBEDDED_SITE") {
        Some(site) => use_prepared_site(site.into()),
        None => build_site(),
    };
    println!("cargo::rustc-cfg=embedded_site");
    println!("cargo::rustc-env=SPI_SITE_FOLDER={}", site.display());
}

fn use_prepared_site(site: PathBuf) -> PathBuf {
    fs::create_dir_all(&site).expect("cannot create the folder of SPI_EMBEDDED_SITE");
    println!("cargo::rerun-if-changed={}", site.display());
    if !site.join("index.html").exists() {
        println!("cargo::warning=this `spi` has no page; `cargo xtask build` makes a complete one");
    }
    site
}

fn build_site() -> PathBuf {
    let output = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    let site = output.join("site");
    // The outer Cargo holds the lock of its build folder, and its flags are for the native target.
    let status = Command::new(env::var_os("CARGO").expect("Cargo sets CARGO"))
        .args(["xtask", "site", "--release"])
        .current_dir("..")
        .env("CARGO_TARGET_DIR", output.join("target"))
        .env("SPI_EMBEDDED_SITE", &site)
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .status();
    assert!(
        status.is_ok_and(|status| status.success()),
        "cannot build the page, which needs Node.js and npm; the cause is above"
    );
    site
}
