//! The checker: decides whether a program answers an exercise, and says where it first goes wrong.

use serde::{Deserialize, Serialize};

use super::declarations::Declarations;
use super::trace::{self, Emissions, Observer, SEEDS};
use super::{Certify, Exercise, Test};
use crate::diagnostic::{Code, Diagnostic};
use crate::report::check::{Options, Verdict, check};
use crate::types::compile;

const MOST_EMISSIONS_SHOWN: usize = 12;
const MOST_CHARACTERS_SHOWN: usize = 120;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assessment {
    pub passed: bool,
    pub verdict: Verdict,
    pub tests_passed: u32,
    /// All that the exercise asks, in order. For a program that cannot run, only that.
    pub criteria: Vec<Criterion>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Criterion {
    /// Such as `Test 2`. Backquotes mark code, here and in `fault`.
    pub name: String,
    /// Why it is not met.
    pub fault: Option<String>,
    pub difference: Option<Difference>,
}

/// The first instant in which a run is not as expected.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// An index into the exercise's tests.
    pub test: usize,
    pub seed: u64,
    pub instant: u64,
    /// Emissions, as `out(7)`. Of many, those that differ are kept.
    pub expected: Vec<String>,
    /// `None` where the instant fails.
    pub found: Option<Vec<String>>,
}

impl Exercise {
    /// Marks a program. The error is a fault of the exercise itself. Once `stop` returns true,
    /// what is left counts as failed.
    pub fn assess(&self, source: &str, stop: &dyn Fn() -> bool) -> Result<Assessment, String> {
        let expected = self.expected_traces(stop)?;
        if let Some(fault) = obstacle_to_running(source) {
            return Ok(Assessment::of_unusable(fault));
        }
        let answer = Declarations::of(source);
        let programs: Vec<_> = self
            .tests
            .iter()
            .map(|test| test.applied_to(&answer))
            .collect();
        let runs = programs.iter().zip(&expected).enumerate();
        let runs: Vec<_> = runs
            .map(|(test, (program, trace))| self.run_test(test, program, trace, stop))
            .collect();
        let tests_passed = runs.iter().filter(|run| run.fault.is_none()).count() as u32;

        let mut criteria = self.textual_criteria(&answer);
        criteria.extend(runs);
        let (verdict, fault) = self.certify(&programs, stop);
        match self.certify {
            Certify::Yes => criteria.push(Criterion::new("Certified", fault)),
            Certify::AsWritten => criteria.push(Criterion::new("Certified as written", fault)),
            Certify::No => {}
        }
        let passed = criteria.iter().all(|criterion| criterion.fault.is_none());
        Ok(Assessment {
            passed,
            verdict,
            tests_passed,
            criteria,
        })
    }

    /// The trace of each test, be it written or the solution's.
    pub(super) fn expected_traces(
        &self,
        stop: &dyn Fn() -> bool,
    ) -> Result<Vec<Vec<Emissions>>, String> {
        self.check_limits()?;
        let start = Declarations::of(&self.start);
        if let Some(name) = self
            .keep
            .iter()
            .find(|name| start.definition(name).is_empty())
        {
            return Err(format!(
                "`{name}` is to be kept, but the starting program does not define it"
            ));
        }
        let traces = self.tests.iter().zip(1..).map(|(test, number)| {
            self.expected_trace(test, stop)
                .map_err(|fault| format!("test {number}: {fault}"))
        });
        let traces: Vec<_> = traces.collect::<Result<_, _>>()?;
        if self.keep.is_empty() && traces.iter().flatten().all(Emissions::is_empty) {
            return Err("no test expects anything on a watched signal, so a program that does nothing would pass".into());
        }
        Ok(traces)
    }

    fn expected_trace(
        &self,
        test: &Test,
        stop: &dyn Fn() -> bool,
    ) -> Result<Vec<Emissions>, String> {
        if !Declarations::of(&test.inputs).are_all_inputs() {
            return Err("it may hold only `input` and `const` declarations".into());
        }
        match &test.trace {
            Some(text) => trace::parse(text, self),
            None if self.solution.trim().is_empty() => {
                Err("it has no trace, and there is no solution to take one from".into())
            }
            None => {
                let program = test.applied_to(&Declarations::of(&self.solution));
                let trace = Observer::start(self, &program, 0, stop)
                    .and_then(|mut run| (0..self.instants).map(|_| run.next_instant()).collect());
                trace.map_err(|fault| format!("the solution does not run on it: {}", fault.message))
            }
        }
    }

    fn textual_criteria(&self, answer: &Declarations) -> Vec<Criterion> {
        let start = Declarations::of(&self.start);
        let mut criteria = Vec::new();
        if !self.keep.is_empty() {
            let changed = self
                .keep
                .iter()
                .find(|name| answer.definition(name) != start.definition(name));
            let fault = changed
                .map(|name| format!("`{name}` must stay as it was given, annotations aside"));
            criteria.push(Criterion::new(
                format!("Keeps `{}`", self.keep.join("`, `")),
                fault,
            ));
        }
        criteria.extend(self.sized.iter().map(|name| {
            let fault =
                (!answer.has_size(name)).then(|| format!("write a `@size` before `{name}`"));
            Criterion::new(format!("Interprets `{name}`"), fault)
        }));
        criteria
    }

    /// Reports the earliest difference under any seed.
    fn run_test(
        &self,
        test: usize,
        program: &str,
        expected: &[Emissions],
        stop: &dyn Fn() -> bool,
    ) -> Criterion {
        let mut criterion = Criterion::new(format!("Test {}", test + 1), None);
        let mut agreed = expected;
        for seed in 0..SEEDS {
            let mut run = match Observer::start(self, program, seed, stop) {
                Ok(run) => run,
                Err(error) => {
                    return Criterion::new(
                        criterion.name,
                        Some(format!(
                            "the program does not start on this test's inputs: {}",
                            error.message
                        )),
                    );
                }
            };
            for (instant, expected) in agreed.iter().enumerate() {
                let found = run.next_instant();
                if found.as_ref() == Ok(expected) {
                    continue;
                }
                let difference =
                    Difference::new(test, seed, instant as u64, expected, found.as_ref().ok());
                criterion.fault = Some(match found {
                    Ok(_) => difference.describe(),
                    Err(error) if error.code == Code::Timeout => {
                        return Criterion::new(criterion.name, Some(error.message));
                    }
                    Err(error) => located(&error),
                });
                criterion.difference = Some(difference);
                agreed = &agreed[..instant];
                break;
            }
        }
        criterion
    }

    /// Inputs bear on regions, so the verdict is the worst under those of any test.
    fn certify(&self, programs: &[String], stop: &dyn Fn() -> bool) -> (Verdict, Option<String>) {
        let options = Options {
            as_written: self.certify == Certify::AsWritten,
            ..Options::default()
        };
        let mut reports = programs
            .iter()
            .map(|program| check(program, &options, stop));
        match reports.find(|report| report.verdict != Verdict::Certified) {
            None => (Verdict::Certified, None),
            Some(report) => {
                let error = report
                    .diagnostics
                    .iter()
                    .find(|diagnostic| diagnostic.is_error());
                (
                    report.verdict,
                    Some(error.map_or_else(|| "no proof was found".into(), located)),
                )
            }
        }
    }
}

impl Test {
    /// A program as this test runs it.
    pub fn program(&self, source: &str) -> String {
        self.applied_to(&Declarations::of(source))
    }

    fn applied_to(&self, program: &Declarations) -> String {
        program.with_inputs(&Declarations::of(&self.inputs))
    }
}

impl Assessment {
    /// The marks of a file that holds no program to run, for this reason.
    pub fn of_unusable(fault: String) -> Self {
        let criteria = vec![Criterion::new("Valid program", Some(fault))];
        Self {
            passed: false,
            verdict: Verdict::Invalid,
            tests_passed: 0,
            criteria,
        }
    }

    /// The first criterion that is not met, and why, in a line.
    pub fn first_fault(&self) -> Option<String> {
        self.criteria.iter().find_map(|criterion| {
            Some(format!("{}: {}", criterion.name, criterion.fault.as_ref()?))
        })
    }
}

impl Criterion {
    fn new(name: impl Into<String>, fault: Option<String>) -> Self {
        Self {
            name: name.into(),
            fault,
            difference: None,
        }
    }
}

impl Difference {
    fn new(
        test: usize,
        seed: u64,
        instant: u64,
        expected: &Emissions,
        found: Option<&Emissions>,
    ) -> Self {
        Self {
            test,
            seed,
            instant,
            expected: abridged(expected, found.unwrap_or(expected)),
            found: found.map(|found| abridged(found, expected)),
        }
    }

    fn describe(&self) -> String {
        let list = |emissions: &[String]| match emissions {
            [] => "nothing".to_owned(),
            _ => format!("`{}`", emissions.join(" | ")),
        };
        let (expected, found) = (
            list(&self.expected),
            list(self.found.as_deref().unwrap_or_default()),
        );
        let seed = if self.seed == 0 {
            String::new()
        } else {
            format!(" with seed {}", self.seed)
        };
        format!(
            "in instant {}{seed}, expected {expected} and found {found}",
            self.instant
        )
    }
}

fn abridged(emissions: &Emissions, others: &Emissions) -> Vec<String> {
    let is_long = emissions.len() > MOST_EMISSIONS_SHOWN;
    let shown = emissions
        .iter()
        .filter(|emission| !is_long || !others.contains(*emission));
    let shown = shown.take(MOST_EMISSIONS_SHOWN).map(|emission| {
        match emission.char_indices().nth(MOST_CHARACTERS_SHOWN) {
            Some((end, _)) => format!("{}…", &emission[..end]),
            None => emission.clone(),
        }
    });
    shown.chain(is_long.then(|| "…".to_owned())).collect()
}

pub(super) fn obstacle_to_running(source: &str) -> Option<String> {
    let compiled = compile(source, &[]);
    match compiled.program {
        Some(program) => program
            .main
            .is_none()
            .then(|| "there is no `main`, so nothing runs".into()),
        None => compiled.diagnostics.first().map(located),
    }
}

fn located(diagnostic: &Diagnostic) -> String {
    match diagnostic.code {
        Code::Timeout => diagnostic.message.clone(),
        _ => format!("{} (line {})", diagnostic.message, diagnostic.line),
    }
}
