//! The steps of the site's build that need heavy, optimised libraries. They stand apart so that
//! `xtask` itself compiles quickly.

use std::io::Write;
use std::path::Path;
use std::{env, fs};

use anyhow::{Result, bail};
use brotli::enc::BrotliEncoderParams;
use flate2::Compression;
use flate2::write::GzEncoder;
use walkdir::WalkDir;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    match arguments.as_slice() {
        [step, module, folder] if step == "bind" => bind(module.as_ref(), folder.as_ref()),
        [step, folder] if step == "compress" => compress(folder.as_ref()),
        _ => bail!("usage: assets bind MODULE FOLDER | assets compress FOLDER"),
    }
}

fn bind(module: &Path, folder: &Path) -> Result<()> {
    Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false)
        .generate(folder)
}

/// Writes `FILE.br` and `FILE.gz` beside each file that they make smaller.
fn compress(folder: &Path) -> Result<()> {
    let entries: Vec<_> = WalkDir::new(folder).into_iter().collect::<Result<_, _>>()?;
    for file in entries.iter().filter(|entry| entry.file_type().is_file()) {
        let plain = fs::read(file.path())?;

        let mut brotli = Vec::new();
        let best = BrotliEncoderParams::default();
        brotli::BrotliCompress(&mut plain.as_slice(), &mut brotli, &best)?;
        let mut gzip = GzEncoder::new(Vec::new(), Compression::best());
        gzip.write_all(&plain)?;

        for (extension, packed) in [("br", brotli), ("gz", gzip.finish()?)] {
            if packed.len() < plain.len() {
                fs::write(file.path().with_added_extension(extension), packed)?;
            }
        }
    }
    Ok(())
}
