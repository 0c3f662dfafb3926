//! Measures runs, and plots them beside the certified bounds.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use spi_core::report::Diagnostic;
use spi_core::report::run::{Growth, GrowthSettings, Script, Varied, measure_growth};

use super::plot::{Plot, Series};
use crate::{Job, Memory};

const QUANTITIES: [&str; 2] = ["Size", "Steps"];

#[derive(Serialize, Deserialize)]
pub struct Measure {
    pub source: Arc<str>,
    pub script: Script,
    pub settings: GrowthSettings,
    /// The coefficients of the bounds on size and on steps.
    pub bounds: Option<[Vec<String>; 2]>,
}

/// Each pair of plots is of size, then of steps.
#[derive(Clone, Serialize, Deserialize)]
pub struct Measured {
    pub by_instant: Option<[Plot; 2]>,
    /// Of the run that `by_instant` shows.
    pub d: u64,
    pub failure: Option<String>,
    pub by_size: Option<[Plot; 2]>,
    pub variables: Vec<Varied>,
    pub varied: Option<Varied>,
}

impl Job for Measure {
    type Output = Result<Measured, String>;

    fn run(mut self, _: &mut Memory) -> Self::Output {
        let mut growth = self.growth()?;
        if growth.varied.is_none() && self.settings.varied.take().is_some() {
            // What the user chose to vary is no longer in the program.
            growth = self.growth()?;
        }
        let instants = growth
            .by_instant
            .iter()
            .map(|it| (it.instant, [it.size, it.steps]));
        let runs = growth.by_size.iter().map(|it| (it.d, [it.size, it.steps]));
        let sizes_differ = growth.by_size.iter().any(|it| it.d != growth.by_size[0].d);
        Ok(Measured {
            by_instant: self.plots("instant", instants.collect(), &|_| growth.d as f64),
            by_size: self
                .plots("d", runs.collect(), &|d| d)
                .filter(|_| sizes_differ),
            d: growth.d,
            failure: growth.failure.map(|failure| failure.diagnostic.message),
            variables: growth.variables,
            varied: growth.varied,
        })
    }
}

impl Measure {
    fn growth(&self) -> Result<Growth, String> {
        measure_growth(&self.source, &self.script, &self.settings).map_err(first_error)
    }

    /// `d_at` gives d at a place on the horizontal axis.
    fn plots(
        &self,
        axis: &str,
        rows: Vec<(u64, [u64; 2])>,
        d_at: &dyn Fn(f64) -> f64,
    ) -> Option<[Plot; 2]> {
        let plot = |quantity: usize| {
            let coefficients = self.bounds.as_ref().map(|bounds| &bounds[quantity]);
            let bound = coefficients.map(|it| move |x| evaluate(it, d_at(x)));
            Plot::of(&Series {
                title: QUANTITIES[quantity],
                axis,
                points: rows
                    .iter()
                    .map(|&(x, values)| (x, values[quantity]))
                    .collect(),
                bound: bound.as_ref().map(|bound| bound as _),
            })
        };
        (!rows.is_empty()).then(|| std::array::from_fn(plot))
    }
}

pub(super) fn first_error(diagnostics: Vec<Diagnostic>) -> String {
    let error = diagnostics.into_iter().find(Diagnostic::is_error);
    error.map(|error| error.message).unwrap_or_default()
}

/// Only for drawing, so rounding does no harm.
fn evaluate(coefficients: &[String], d: f64) -> f64 {
    let value = |decimal: &String| {
        let digits = decimal.bytes().map(|digit| f64::from(digit - b'0'));
        digits.fold(0.0, |value, digit| value * 10.0 + digit)
    };
    let terms = coefficients.iter().rev().map(value);
    terms.fold(0.0, |sum, coefficient| sum * d + coefficient)
}
