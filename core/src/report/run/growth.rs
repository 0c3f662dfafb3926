//! Measured size and steps, against time and against the size of what a program is given.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::player::load;
use super::{Failure, Instant, Run, Script, Settings};
use crate::diagnostic::Diagnostic;
use crate::program::{Expr, ExprKind, Program};

/// The values that a constant takes, or the factors by which the inputs are scaled.
const SCALES: [u64; 16] = [1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64];
/// The steps that each of the two series may take, besides the instant that passes them.
const ALLOWANCE: u64 = 20_000_000;
const MOST_INSTANTS: u64 = 10_000;
const MOST_CONSTANTS_TRIED: usize = 4;
const LONGEST_SCALED_LIST: usize = 4_096;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct GrowthSettings {
    /// The length of each run.
    pub instants: u64,
    /// `None` picks the first of the constants, then the inputs, that makes d grow.
    pub varied: Option<Varied>,
}

impl Default for GrowthSettings {
    fn default() -> Self {
        Self {
            instants: 32,
            varied: None,
        }
    }
}

/// A way to give a program more.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Varied {
    Constant(String),
    /// In the program's `input`s, numbers are multiplied and the items of lists repeated.
    Inputs,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Growth {
    /// The program as it stands. Shorter than asked for if the run fails or is very long.
    pub by_instant: Vec<Instant>,
    /// The least d for that run: the larger of its first size and its largest input's size.
    pub d: u64,
    pub failure: Option<Failure>,
    /// What could be varied.
    pub variables: Vec<Varied>,
    /// `None` if nothing makes d grow.
    pub varied: Option<Varied>,
    /// In the order of d. Values for which the program fails, or that are too costly, are left out.
    pub by_size: Vec<GrowthPoint>,
}

/// One run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GrowthPoint {
    /// The value of the constant, or the factor of the inputs.
    pub scale: u64,
    pub d: u64,
    /// The largest of any instant.
    pub size: u64,
    pub steps: u64,
}

/// Runs under the script's seed, budget and inputs.
pub fn measure_growth(
    source: &str,
    script: &Script,
    settings: &GrowthSettings,
) -> Result<Growth, Vec<Diagnostic>> {
    let (program, _warnings) = load(source, &[])?;
    let instants = settings.instants.clamp(1, MOST_INSTANTS);
    let run_settings = Settings {
        choices: Vec::new(),
        ..Settings::for_page(script)
    };
    let mut meter = Meter {
        source,
        program,
        settings: run_settings,
        instants,
        allowance: ALLOWANCE,
    };
    let (by_instant, failure) = meter.run(&Rc::clone(&meter.program))?;

    let constants = meter
        .program
        .constants
        .iter()
        .map(|(name, _)| Varied::Constant(name.clone()));
    let inputs = (!meter.program.inputs.is_empty()).then_some(Varied::Inputs);
    let variables: Vec<Varied> = constants.clone().chain(inputs.clone()).collect();
    let candidates: Vec<Varied> = match &settings.varied {
        Some(varied) => variables
            .iter()
            .filter(|&it| it == varied)
            .cloned()
            .collect(),
        None => constants.take(MOST_CONSTANTS_TRIED).chain(inputs).collect(),
    };
    let mut series = candidates
        .into_iter()
        .map(|varied| (meter.series(&varied), Some(varied)));
    let grows =
        |points: &[GrowthPoint]| points.first().map(|it| it.d) != points.last().map(|it| it.d);
    let (by_size, varied) = series
        .find(|(points, _)| settings.varied.is_some() || grows(points))
        .unwrap_or_default();
    Ok(Growth {
        d: least_d(&by_instant),
        by_instant,
        failure,
        variables,
        varied,
        by_size,
    })
}

struct Meter<'a> {
    source: &'a str,
    program: Rc<Program>,
    settings: Settings,
    instants: u64,
    allowance: u64,
}

impl Meter<'_> {
    fn run(
        &mut self,
        program: &Rc<Program>,
    ) -> Result<(Vec<Instant>, Option<Failure>), Vec<Diagnostic>> {
        let mut run = Run::of_program(program, self.settings.pace(), self.source, &self.settings)?;
        let (mut instants, mut failure) = (Vec::new(), None);
        while (instants.len() as u64) < self.instants
            && failure.is_none()
            && run.player.work() < self.allowance
        {
            match run.next_instant() {
                Ok(instant) => instants.push(instant),
                Err(reason) => failure = Some(*reason),
            }
        }
        self.allowance = self.allowance.saturating_sub(run.player.work());
        Ok((instants, failure))
    }

    fn series(&mut self, varied: &Varied) -> Vec<GrowthPoint> {
        self.allowance = ALLOWANCE;
        let mut points = Vec::new();
        for scale in SCALES {
            let program = self.scaled(varied, scale);
            match program.map(|program| self.run(&program)) {
                Some(Ok((instants, None))) if instants.len() as u64 == self.instants => points
                    .push(GrowthPoint {
                        scale,
                        d: least_d(&instants),
                        size: instants.iter().map(|it| it.size).max().unwrap_or(0),
                        steps: instants.iter().map(|it| it.steps).max().unwrap_or(0),
                    }),
                Some(Ok((_, Some(failure)))) if failure.is_runaway => break,
                _ if self.allowance == 0 => break,
                _ => {}
            }
        }
        points.sort_by_key(|point| point.d);
        points
    }

    fn scaled(&mut self, varied: &Varied, scale: u64) -> Option<Rc<Program>> {
        // Checking a program costs about as much as a few steps for each of its bytes.
        self.allowance = self.allowance.saturating_sub(16 * self.source.len() as u64);
        match varied {
            Varied::Constant(name) => Some(load(self.source, &[(name.clone(), scale)]).ok()?.0),
            Varied::Inputs => {
                let mut program = Program::clone(&self.program);
                let emissions = program
                    .inputs
                    .iter_mut()
                    .flat_map(|input| &mut input.emissions);
                emissions.for_each(|emission| scale_up(&mut emission.value, scale, true));
                Some(Rc::new(program))
            }
        }
    }
}

fn least_d(instants: &[Instant]) -> u64 {
    let inputs = instants.iter().map(|instant| instant.input_size);
    inputs
        .chain(instants.first().map(|first| first.size))
        .max()
        .unwrap_or(0)
}

/// Only the outermost lists grow, so that a value grows by a polynomial of low degree.
fn scale_up(expr: &mut Expr, factor: u64, grows_lists: bool) {
    match &mut expr.kind {
        ExprKind::Number(number) => *number = number.saturating_mul(factor),
        ExprKind::Construct(_, items) | ExprKind::Call(_, items) => {
            items
                .iter_mut()
                .for_each(|item| scale_up(item, factor, grows_lists));
        }
        ExprKind::List(items) => {
            items
                .iter_mut()
                .for_each(|item| scale_up(item, factor, false));
            if grows_lists {
                let length = (items.len() * factor as usize)
                    .min(LONGEST_SCALED_LIST)
                    .max(items.len());
                *items = items.iter().cycle().take(length).cloned().collect();
            }
        }
        ExprKind::Binary(_, left, _) => scale_up(left, factor, grows_lists),
        _ => {}
    }
}
