//! Explicit bounds for a certified program: the paper's Lemmas 2 to 4, carried out.
//!
//! Bounds are polynomials in d and in s, the size of the arguments that one thread starts with.
//! Regions are bounded in order of rank, each from the threads whose parameters depend only on
//! lower ones. Everything returns `None` where a polynomial is too large to write down.

mod estimate;
mod loops;
mod parameters;
mod tally;

use std::collections::{BTreeMap, BTreeSet};

use super::inequalities::{TOP_RANK, Table};
use super::sites::{Action, Site};
use crate::program::{InstanceId, RegionId, Setup, ThreadId};
use crate::sizes::{Assignment, Monomial, Polynomial, Term, Variable};
use loops::Loop;
use tally::Tally;

pub(crate) const D: Variable = Variable(0);
const S: Variable = Variable(1);

/// Polynomials in d alone.
pub(crate) struct Bounds {
    pub size: Polynomial,
    pub steps: Polynomial,
    pub regions: BTreeMap<RegionId, RegionBounds>,
    /// The threads that `main` reaches, over all their uses.
    pub threads: BTreeMap<ThreadId, ThreadBounds>,
}

#[derive(Clone)]
pub(crate) struct RegionBounds {
    /// Of one value.
    pub value: Polynomial,
    /// Of the list of all the values of one instant.
    pub list: Polynomial,
    /// Whether any thread emits there.
    pub emitted: bool,
}

/// For one running thread.
#[derive(Clone, Default)]
pub(crate) struct ThreadBounds {
    pub parameters: Vec<Polynomial>,
    /// Of its class, in one instant.
    pub calls: Polynomial,
    /// From a call to the end of the instant.
    pub steps: Polynomial,
}

/// One call written in `main`.
struct Start {
    instance: InstanceId,
    thread: ThreadId,
    /// Under a `for`, or shared by several calls.
    repeated: bool,
}

/// What is bounded so far of the threads of one start.
struct Run {
    start: Start,
    /// `None` for a masked parameter until its component is done.
    parameters: BTreeMap<ThreadId, Vec<Option<Polynomial>>>,
    /// The calls that enter each component of the call graph from outside.
    entries: BTreeMap<usize, Vec<usize>>,
    /// By class.
    loops: BTreeMap<usize, Loop>,
}

struct Derivation<'t, 's, 'a> {
    table: &'t Table<'s, 'a>,
    assignment: &'t Assignment,
    /// The ranks done so far.
    regions: BTreeMap<RegionId, RegionBounds>,
}

/// The work at one rank.
#[derive(Default)]
struct Level {
    /// Runs and components whose W has this as its least rank.
    components: BTreeSet<(usize, usize)>,
    /// Its regions, with the sites of each run that emit there.
    regions: BTreeMap<RegionId, BTreeMap<usize, Vec<usize>>>,
}

/// Only for a table whose conditions all hold under the assignment.
pub(crate) fn derive(table: &Table, assignment: &Assignment, main: &Setup) -> Option<Bounds> {
    let mut derivation = Derivation {
        table,
        assignment,
        regions: BTreeMap::new(),
    };
    let mut starts = BTreeMap::new();
    collect_starts(main, false, &mut starts);
    let starts = starts
        .into_iter()
        .map(|((instance, thread), repeated)| Start {
            instance,
            thread,
            repeated,
        });
    let mut runs: Vec<Run> = starts
        .map(|start| derivation.begin(start))
        .collect::<Option<_>>()?;
    for (rank, level) in derivation.levels(&runs) {
        // Callers come in later components than their callees.
        for &(run, component) in level.components.iter().rev() {
            derivation.bound_masked_parameters(&mut runs[run], component, rank)?;
            derivation.bound_loops(&mut runs[run], component)?;
        }
        let regions = level.regions.iter();
        let regions =
            regions.map(|(&region, sites)| Some((region, derivation.region(&runs, sites)?)));
        let regions: Vec<_> = regions.collect::<Option<_>>()?;
        derivation.regions.extend(regions);
    }
    derivation.conclude(&runs)
}

impl Derivation<'_, '_, '_> {
    fn levels(&self, runs: &[Run]) -> BTreeMap<u64, Level> {
        let Table {
            system,
            annotations,
            graph,
            ..
        } = self.table;
        let rank = |region: RegionId| u64::from(annotations.rank(region));
        let mut levels: BTreeMap<u64, Level> = BTreeMap::new();
        for region in (0..annotations.ranks.len()).map(RegionId::from) {
            levels
                .entry(rank(region))
                .or_default()
                .regions
                .entry(region)
                .or_default();
        }
        for (index, run) in runs.iter().enumerate() {
            let instance = run.start.instance;
            for &thread in run.parameters.keys() {
                let least = graph
                    .emits(instance, thread)
                    .iter()
                    .copied()
                    .map(rank)
                    .min();
                let level = levels.entry(least.unwrap_or(TOP_RANK)).or_default();
                level
                    .components
                    .insert((index, graph.loops.component_of(thread)));
                for (id, site) in system.sites_of(thread) {
                    let Action::Emit(emit) = site.action else {
                        continue;
                    };
                    let region = system.region(instance, thread, emit.signal.name);
                    let emitters = levels
                        .entry(rank(region))
                        .or_default()
                        .regions
                        .entry(region);
                    emitters.or_default().entry(index).or_default().push(id);
                }
            }
        }
        levels
    }

    /// The environment may emit values of size d, and a list of size d, in any region.
    fn region(&self, runs: &[Run], emitters: &BTreeMap<usize, Vec<usize>>) -> Option<RegionBounds> {
        let mut value = self.stretched(D);
        let mut list = Tally::default();
        for (&run, sites) in emitters {
            let run = &runs[run];
            let mut emitted = Polynomial::zero();
            for site in sites.iter().map(|&id| &self.table.system.sites[id]) {
                value = value.join(&in_d(&self.estimator(run, site).term(&site.sizes[0])?));
                emitted =
                    emitted.plus(&self.total(run, site, &site.sizes[0].clone().plus_one())?);
            }
            list.add(&emitted, run.start.repeated);
        }
        Some(RegionBounds {
            value,
            list: list.total().plus(&self.stretched(D)),
            emitted: !emitters.is_empty(),
        })
    }

    /// The most that a true size can come to under the constructors' weights.
    fn stretched(&self, size: Variable) -> Polynomial {
        Polynomial::monomial(
            Monomial::power(size, 1),
            self.table.system.type_bounds.largest_stretch().into(),
        )
    }

    fn conclude(self, runs: &[Run]) -> Option<Bounds> {
        let system = self.table.system;
        let (mut size, mut steps) = (Tally::default(), Tally::default());
        let mut threads: BTreeMap<ThreadId, ThreadBounds> = BTreeMap::new();
        for run in runs {
            let class_steps = self.steps_by_class(run)?;
            // The first arguments add up to s, which their types may bound.
            let first = self.first_arguments(run.start.thread);
            let by_type = first.iter().fold(Polynomial::zero(), Polynomial::plus);
            let mut largest = if by_type.degree() == 0 {
                by_type
            } else {
                Polynomial::variable(S)
            };
            let mut longest = class_steps[&system.class_of(run.start.thread)].clone();
            for (&thread, parameters) in &run.parameters {
                for (_, site) in system.sites_of(thread) {
                    let Action::Continue(call) = site.action else {
                        continue;
                    };
                    let mut arguments = run.parameters[&call.thread].iter();
                    largest =
                        largest.join(&arguments.try_fold(Polynomial::zero(), |sum, bound| {
                            Some(sum.plus(bound.as_ref()?))
                        })?);
                    longest = longest.join(&class_steps[&system.class_of(call.thread)]);
                }
                let class = system.class_of(thread);
                threads.entry(thread).or_default().widen(
                    parameters,
                    &run.loops[&class].calls,
                    &class_steps[&class],
                );
            }
            size.add(&largest.plus_one(), run.start.repeated);
            steps.add(&longest, run.start.repeated);
        }
        // Each value of the input is an emission, and only a free signal lets one in.
        let input = if system.program.signals.is_empty() {
            Polynomial::zero()
        } else {
            Polynomial::variable(D)
        };
        Some(Bounds {
            size: size.total(),
            steps: steps.total().plus(&input),
            regions: self.regions,
            threads,
        })
    }

    /// From the call that enters each class to the end of the instant.
    fn steps_by_class(&self, run: &Run) -> Option<BTreeMap<usize, Polynomial>> {
        let system = self.table.system;
        let mut steps: BTreeMap<usize, Polynomial> = BTreeMap::new();
        for (&class, class_loop) in &run.loops {
            let (mut inside, mut after) = (class_loop.calls.clone(), Polynomial::zero());
            for (_, site) in system
                .classes
                .threads(class)
                .flat_map(|thread| system.sites_of(thread))
            {
                inside = inside.plus(&self.total(run, site, &site_steps(site))?);
                if let Some(next) = site
                    .calls_now()
                    .and_then(|callee| steps.get(&system.class_of(callee)))
                {
                    after = after.join(next);
                }
            }
            steps.insert(class, inside.plus(&after));
        }
        Some(steps)
    }
}

impl ThreadBounds {
    fn widen(&mut self, parameters: &[Option<Polynomial>], calls: &Polynomial, steps: &Polynomial) {
        let widen = |bound: &mut Polynomial, other| *bound = in_d(other).join(bound);
        self.parameters.resize(parameters.len(), Polynomial::zero());
        for (bound, parameter) in self.parameters.iter_mut().zip(parameters.iter().flatten()) {
            widen(bound, parameter);
        }
        widen(&mut self.calls, calls);
        widen(&mut self.steps, steps);
    }
}

/// The steps of one visit. A call is counted when its body starts.
fn site_steps(site: &Site) -> Term {
    let (own, evaluated): (u64, Vec<_>) = match site.action {
        Action::Emit(emit) => (1, emit.signal.indices.iter().chain([&emit.value]).collect()),
        Action::Call(call) | Action::Continue(call) => (0, call.arguments.iter().collect()),
        Action::Choose(expressions) => (1, expressions.iter().collect()),
        Action::Stop => (0, Vec::new()),
    };
    let steps = evaluated
        .into_iter()
        .map(|expr| estimate::steps(&site.context.scope, expr));
    Term::Sum(steps.chain([Term::number(own)]).collect())
}

/// With s at its largest.
fn in_d(bound: &Polynomial) -> Polynomial {
    let mut merged = Polynomial::zero();
    for (monomial, coefficient) in bound.monomials() {
        merged.add_monomial(Monomial::power(D, monomial.degree()), coefficient.clone());
    }
    merged
}

fn collect_starts(
    setup: &Setup,
    repeated: bool,
    starts: &mut BTreeMap<(InstanceId, ThreadId), bool>,
) {
    match setup {
        Setup::Parallel(parts) => parts
            .iter()
            .for_each(|part| collect_starts(part, repeated, starts)),
        Setup::Call(call, instance) => {
            starts
                .entry((*instance, call.thread))
                .and_modify(|repeated| *repeated = true)
                .or_insert(repeated);
        }
        Setup::New(_, body) => collect_starts(body, repeated, starts),
        Setup::For(_, body) => collect_starts(body, true, starts),
    }
}
