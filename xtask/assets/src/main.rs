//! The steps of the site's build that need heavy, optimised libraries. They stand apart so that
//! `xtask` itself compiles quickly.

use std::io::Write;
use std::path::Path;
use std::{env, fs};

use anyhow::{Result, anyhow, bail};
use brotli::enc::BrotliEncoderParams;
use flate2::Compression;
use flate2::write::GzEncoder;
use walkdir::WalkDir;
use wasm_bindgen_cli_support::Bindgen;
use wasm_split_cli_support::{Options, transform};

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    match arguments.as_slice() {
        [step, module, folder] if step == "bind" => bind(module.as_ref(), folder.as_ref()),
        [step, folder] if step == "compress" => compress(folder.as_ref()),
        _ => bail!("usage: assets bind MODULE FOLDER | assets compress FOLDER"),
    }
}

/// Writes `NAME.js` and `NAME_bg.wasm`, and in the folder `NAME` the parts that they load later.
fn bind(module: &Path, folder: &Path) -> Result<()> {
    let name = module.file_stem().unwrap_or_default().to_string_lossy();
    let parts = folder.join(&*name);
    if parts.exists() {
        fs::remove_dir_all(&parts)?;
    }
    fs::create_dir_all(&parts)?;

    let whole = fs::read(module)?;
    let first_part = folder.join(format!("{name}.wasm"));
    let (loader, bindings) = (format!("./{name}/load-parts.js"), format!("../{name}.js"));
    let mut options = Options::new(&whole);
    options.output_dir = folder;
    options.main_out_path = &first_part;
    options.link_name = &loader;
    options.main_module = &bindings;
    let split = transform(options).map_err(|error| anyhow!("{error:#}"))?;
    for part in split.split_modules {
        fs::rename(&part, parts.join(part.strip_prefix(folder)?))?;
    }

    Bindgen::new()
        .input_path(&first_part)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false)
        // The later parts link to these.
        .keep_lld_exports(true)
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
