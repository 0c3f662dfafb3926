//! Prints a table of certified bounds against measured growth, for the programs of a folder.

use std::error::Error;
use std::{env, fs};

use spi_core::report::check::{Options, check};
use spi_core::report::run::{GrowthPoint, GrowthSettings, Script, measure_growth};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = env::args().nth(1).ok_or("give a folder of .spi files")?;
    let mut paths: Vec<_> = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "spi"));
    paths.sort();
    println!(
        "| Program | Size bound | Measured degree | Steps bound | Measured degree |\n|---|---|---|---|---|"
    );
    for path in paths {
        let source = fs::read_to_string(&path)?;
        let Some(bounds) = check(&source, &Options::default(), &|| false).bounds else {
            continue;
        };
        let growth = measure_growth(&source, &Script::default(), &GrowthSettings::default());
        let points = growth
            .map_err(|_| format!("{} does not run", path.display()))?
            .by_size;
        println!(
            "| {} | {} | {} | {} | {} |",
            path.file_stem().unwrap_or_default().display(),
            bounds.size_text,
            degree(&points, |point| point.size),
            bounds.steps_text,
            degree(&points, |point| point.steps),
        );
    }
    Ok(())
}

/// The slope on a log-log plot, between the middle run and the largest.
fn degree(points: &[GrowthPoint], measure: fn(&GrowthPoint) -> u64) -> String {
    let ratio = |large: u64, small: u64| (large.max(1) as f64 / small.max(1) as f64).ln();
    match points.get(points.len() / 2).zip(points.last()) {
        Some((middle, last)) if middle.d < last.d => format!(
            "{:.1}",
            ratio(measure(last), measure(middle)) / ratio(last.d, middle.d)
        ),
        _ => "–".to_owned(),
    }
}
