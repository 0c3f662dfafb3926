//! Bounds each parameter of each thread, at every call in every run.
//!
//! Sizes are followed from call to call, which is tight. A parameter that keeps growing that way
//! gets the bound that the interpretation proves.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::{Derivation, Run, S, Start};
use crate::analysis::inequalities::Index;
use crate::program::ThreadId;
use crate::sizes::{Inequality, MaxPolynomial, Polynomial, Term};

/// How often a bound may rise before it is taken to rise for ever.
const PATIENCE: u32 = 6;

impl Derivation<'_, '_, '_> {
    /// Bounds the kept parameters. By index 1, the first call dominates them whatever is read.
    pub(super) fn begin(&self, start: Start) -> Option<Run> {
        let (system, loops) = (self.table.system, &self.table.graph.loops);
        let mut run = Run {
            start,
            parameters: BTreeMap::new(),
            entries: BTreeMap::new(),
            loops: BTreeMap::new(),
        };
        let mut pending = vec![run.start.thread];
        while let Some(thread) = pending.pop() {
            if run.parameters.contains_key(&thread) {
                continue;
            }
            pending.extend(
                system
                    .sites_of(thread)
                    .filter_map(|(_, site)| site.callee()),
            );
            let positions = 0..system.program.thread(thread).arity;
            let by_type = positions.map(|position| {
                system
                    .parameter_bound(thread, position)
                    .map(Polynomial::constant)
            });
            run.parameters.insert(thread, by_type.collect());
            for (id, site) in system
                .sites_of(thread)
                .filter(|(_, site)| !loops.is_on_loop(site))
            {
                if let Some(callee) = loops.target(site) {
                    run.entries
                        .entry(loops.component_of(callee))
                        .or_default()
                        .push(id);
                }
            }
        }
        let first = run.start.thread;
        let kept = |thread, position: usize| self.table.annotations.thread(thread).keep[position];
        let arguments = self.first_arguments(first);
        let masked = arguments.iter().enumerate().map(|(position, size)| {
            if kept(first, position) {
                size.clone()
            } else {
                Polynomial::zero()
            }
        });
        let reads = self
            .table
            .graph
            .reads(first)
            .iter()
            .map(|_| Polynomial::zero());
        let ceiling = match self.keeps_its_total(&run) {
            true => self.stretched(S),
            false => self.interpret(Index::CycleSize, first, masked.chain(reads))?,
        };
        self.spread(&mut run, vec![(first, arguments)], &ceiling, kept, |_| true);
        Some(run)
    }

    /// Bounds the other parameters in one component of the call graph. By index 2, the call that
    /// enters it dominates them, given the values read below `rank`, the least in its W.
    pub(super) fn bound_masked_parameters(
        &self,
        run: &mut Run,
        component: usize,
        rank: u64,
    ) -> Option<()> {
        let (system, loops) = (self.table.system, &self.table.graph.loops);
        let masked =
            |thread, position: usize| !self.table.annotations.thread(thread).keep[position];
        let inside = |thread| loops.component_of(thread) == component;
        let mut threads = loops.components.threads(component);
        if threads.all(|thread| run.parameters[&thread].iter().all(Option::is_some)) {
            return Some(());
        }
        let mut entries = Vec::new();
        if inside(run.start.thread) {
            entries.push((run.start.thread, self.first_arguments(run.start.thread)));
        }
        for site in run
            .entries
            .get(&component)
            .into_iter()
            .flatten()
            .map(|&id| &system.sites[id])
        {
            let (callee, estimator) = (site.callee()?, self.estimator(run, site));
            let known = run.parameters[&callee].iter().zip(&site.sizes);
            let arguments =
                known.map(|(known, size)| estimator.term(size).or_else(|| known.clone()));
            entries.push((callee, arguments.collect::<Option<_>>()?));
        }
        let mut ceiling = Polynomial::zero();
        for (thread, arguments) in &entries {
            let visible = self.table.reads_below(run.start.instance, *thread, rank);
            let reads = self.table.graph.reads(*thread).iter().map(|label| {
                match visible.binary_search(label) {
                    Ok(_) => self.read(run.start.instance, *label),
                    Err(_) => Some(Polynomial::zero()),
                }
            });
            let reads: Vec<_> = reads.collect::<Option<_>>()?;
            ceiling = ceiling.join(&self.interpret(
                Index::RegionSize,
                *thread,
                arguments.iter().cloned().chain(reads),
            )?);
        }
        self.spread(run, entries, &ceiling, masked, inside);
        Some(())
    }

    /// From the entries, and along the calls of threads that are `inside`, raises the bounds of the
    /// `chosen` parameters until every such call respects them. `ceiling` must bound them all.
    fn spread(
        &self,
        run: &mut Run,
        entries: Vec<(ThreadId, Vec<Polynomial>)>,
        ceiling: &Polynomial,
        chosen: impl Fn(ThreadId, usize) -> bool,
        inside: impl Fn(ThreadId) -> bool,
    ) {
        let system = self.table.system;
        let mut rises: BTreeMap<(ThreadId, usize), u32> = BTreeMap::new();
        let mut reached = BTreeSet::new();
        let mut calls: VecDeque<(ThreadId, Vec<Option<Polynomial>>)> = entries
            .into_iter()
            .map(|(thread, sizes)| (thread, sizes.into_iter().map(Some).collect()))
            .collect();
        while let Some((thread, sizes)) = calls.pop_front() {
            let mut changed = reached.insert(thread);
            let bounds = run.parameters.entry(thread).or_default();
            for position in system
                .unbounded_parameters(thread)
                .filter(|&position| chosen(thread, position))
            {
                let (bound, rises) = (
                    &mut bounds[position],
                    rises.entry((thread, position)).or_default(),
                );
                let respected = bound
                    .as_ref()
                    .zip(sizes[position].as_ref())
                    .is_some_and(|(bound, size)| bound.dominates(size));
                if respected || *rises > PATIENCE {
                    continue;
                }
                *rises = if sizes[position].is_some() {
                    *rises + 1
                } else {
                    PATIENCE + 1
                };
                *bound = match &sizes[position] {
                    Some(size) if *rises <= PATIENCE => {
                        Some(bound.take().unwrap_or_default().join(size))
                    }
                    _ => Some(ceiling.clone()),
                };
                changed = true;
            }
            for (_, site) in system.sites_of(thread).filter(|_| changed) {
                if let Some(callee) = site.callee().filter(|&callee| inside(callee)) {
                    let estimator = self.estimator(run, site);
                    let wanted = site.sizes.iter().enumerate();
                    let sizes = wanted.map(|(position, size)| {
                        chosen(callee, position).then(|| estimator.term(size))?
                    });
                    calls.push_back((callee, sizes.collect()));
                }
            }
        }
    }

    /// Whether no call adds to the sum of the kept parameters. An interpretation that also serves
    /// index 2 may hide that behind a higher degree.
    fn keeps_its_total(&self, run: &Run) -> bool {
        let system = self.table.system;
        let total = |thread: ThreadId, size: &dyn Fn(usize) -> Term| {
            let kept = system
                .unbounded_parameters(thread)
                .filter(|&position| self.table.annotations.thread(thread).keep[position]);
            Term::Sum(kept.map(size).collect())
        };
        let sites = run
            .parameters
            .keys()
            .flat_map(|&thread| system.sites_of(thread));
        sites
            .filter_map(|(_, site)| Some((site, site.callee()?)))
            .all(|(site, callee)| {
                let left = total(site.thread, &|position| site.parameter(position).into());
                let right = total(callee, &|position| site.sizes[position].clone());
                Inequality { left, right }.holds(self.assignment)
            })
    }

    pub(super) fn first_arguments(&self, thread: ThreadId) -> Vec<Polynomial> {
        let positions = 0..self.table.system.program.thread(thread).arity;
        let bounds = positions.map(|position| self.table.system.parameter_bound(thread, position));
        bounds
            .map(|bound| bound.map_or_else(|| self.stretched(S), Polynomial::constant))
            .collect()
    }

    fn interpret(
        &self,
        index: Index,
        thread: ThreadId,
        arguments: impl Iterator<Item = Polynomial>,
    ) -> Option<Polynomial> {
        let arguments: Vec<MaxPolynomial> = arguments.map(Into::into).collect();
        Some(
            self.assignment
                .get(&index.symbol(thread))?
                .apply(&arguments)?
                .join(),
        )
    }
}
