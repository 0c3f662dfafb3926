//! The two call graphs, the read labels, and the regions with their flows.

use std::collections::{BTreeMap, BTreeSet};

use super::data::{Edge, Flow, ReadLabel, RegionSummary};
use super::findings::Findings;
use super::notation::label;
use crate::analysis::inequalities::Index;
use crate::analysis::sites::{Action, Site, SiteId};
use crate::diagnostic::Span;
use crate::program::{Expr, LocalId, ProcessKind, RegionId, Setup, ThreadId};
use crate::search::threads::flows;

const SINK: &str = "O";

impl Findings<'_> {
    pub(super) fn call_graph(&self) -> Vec<Edge> {
        let loops = &self.table.graph.loops;
        let rereading = self
            .judgement
            .repeated_reads
            .iter()
            .map(|&site| self.system.sites[site].thread);
        let rereading: BTreeSet<_> = rereading.map(|thread| loops.component_of(thread)).collect();
        let ends = self
            .system
            .sites
            .iter()
            .enumerate()
            .filter(|(_, site)| !matches!(site.action, Action::Choose(_)));
        self.edges(
            ends.map(|(id, site)| (id, loops.target(site))),
            |_, site| {
                loops.is_on_loop(site) && rereading.contains(&loops.component_of(site.thread))
            },
        )
    }

    pub(super) fn instant_graph(&self) -> Vec<Edge> {
        let decided = self.table.constraints.iter().zip(&self.judgement.decisions);
        let endless = decided.filter(|(constraint, decision)| {
            constraint.index == Index::Termination && !decision.holds
        });
        let endless: BTreeSet<SiteId> = endless.map(|(constraint, _)| constraint.site).collect();
        let calls = self
            .system
            .sites
            .iter()
            .enumerate()
            .filter_map(|(id, site)| Some((id, Some(site.calls_now()?))));
        self.edges(calls, |id, _| endless.contains(&id))
    }

    fn edges(
        &self,
        ends: impl Iterator<Item = (SiteId, Option<ThreadId>)>,
        offends: impl Fn(SiteId, &Site) -> bool,
    ) -> Vec<Edge> {
        let mut grouped: BTreeMap<_, Vec<SiteId>> = BTreeMap::new();
        for (id, target) in ends {
            grouped
                .entry((self.system.sites[id].thread, target.is_none(), target))
                .or_default()
                .push(id);
        }
        let edges = grouped.into_iter().map(|((from, sink, to), ids)| {
            let sites = || ids.iter().map(|&id| &self.system.sites[id]);
            let labels: BTreeSet<_> = sites()
                .flat_map(|site| site.labels.iter().copied())
                .collect();
            let resets: BTreeSet<_> = sites().filter_map(Site::callee).filter(|_| sink).collect();
            Edge {
                from: self.thread_name(from).to_owned(),
                to: to.map_or(SINK, |to| self.thread_name(to)).to_owned(),
                labels: labels.into_iter().map(label).collect(),
                sink,
                resets: resets
                    .into_iter()
                    .map(|reset| self.thread_name(reset).to_owned())
                    .collect(),
                offending: ids.iter().any(|&id| offends(id, &self.system.sites[id])),
                spans: sites().map(|site| site.span).collect(),
            }
        });
        edges.collect()
    }

    pub(super) fn labels(&self) -> Vec<ReadLabel> {
        let mut regions = vec![BTreeSet::new(); self.system.reads.len()];
        for instance in self.system.instances() {
            let sites = self
                .system
                .threads_in(instance)
                .flat_map(|thread| self.system.sites_of(thread));
            for &read in sites.flat_map(|(_, site)| &site.labels) {
                regions[read.index()].insert(self.system.read_region(instance, read));
            }
        }
        let labels = self
            .system
            .reads
            .iter()
            .zip(regions)
            .map(|(site, regions)| ReadLabel {
                name: label(site.read.label),
                thread: self.thread_name(site.thread).to_owned(),
                text: format!(
                    "{}{}",
                    if site.collects { "!" } else { "present " },
                    self.read_signal(site.read.label)
                ),
                regions: self.region_names(regions),
                span: site.read.span,
            });
        labels.collect()
    }

    pub(super) fn regions(&self) -> Vec<RegionSummary> {
        let mut summaries: Vec<RegionSummary> = Vec::new();
        let mut places: BTreeMap<&str, usize> = BTreeMap::new();
        for (id, region) in self.program.regions.all.iter().enumerate() {
            let name = self.region_name(id.into());
            places.entry(name).or_insert_with(|| {
                summaries.push(RegionSummary {
                    name: name.to_owned(),
                    span: region.span,
                    written: region.written,
                    rank: self.table.annotations.rank(id.into()),
                    above: Vec::new(),
                    signals: Vec::new(),
                    signal_spans: Vec::new(),
                });
                summaries.len() - 1
            });
        }
        for &(low, high) in &self.program.regions.written_order {
            summaries[places[self.region_name(high)]]
                .above
                .push(self.region_name(low).to_owned());
        }
        let mut seen = BTreeSet::new();
        for (region, signal, span) in self.declared_signals() {
            let place = places[self.region_name(region)];
            if seen.insert((place, signal)) {
                summaries[place].signals.push(signal.to_owned());
                summaries[place].signal_spans.push(span);
            }
        }
        summaries
    }

    fn declared_signals(&self) -> Vec<(RegionId, &str, Span)> {
        let program = self.program;
        let mut typed: Vec<_> = program
            .signals
            .iter()
            .map(|signal| (signal.ty, signal.name.as_str(), signal.span))
            .collect();
        if let Some(main) = &program.main {
            let locals = new_in_main(&main.body)
                .into_iter()
                .map(|(local, _)| &main.locals[local.index()]);
            typed.extend(locals.map(|local| (local.ty, local.name.as_str(), local.span)));
        }
        for (thread, types) in program
            .regions
            .instances
            .iter()
            .flat_map(|instance| &instance.locals)
        {
            let thread = program.thread(*thread);
            thread.body.walk(&mut |process| {
                if let ProcessKind::New(locals, _) = &process.kind {
                    typed.extend(locals.iter().map(|local| {
                        let binder = &thread.locals[local.index()];
                        (types[local.index()], binder.name.as_str(), binder.span)
                    }));
                }
            });
        }
        typed
            .into_iter()
            .filter_map(|(ty, name, span)| Some((program.region_of(ty)?, name, span)))
            .collect()
    }

    pub(super) fn flow_summaries(&self) -> Vec<Flow> {
        let circles = flows::circles(self.program, &self.flows);
        let mut summaries: BTreeMap<(&str, &str), Flow> = BTreeMap::new();
        for flow in &self.flows {
            let (from, to) = (self.region_name(flow.from), self.region_name(flow.to));
            if summaries
                .get(&(from, to))
                .is_some_and(|known| flow.bounded || !known.bounded)
            {
                continue;
            }
            let rank = |region| self.table.annotations.rank(region);
            let mut description = self.describe_flow(flow);
            if flow.bounded {
                description += ", but its size does not";
            }
            summaries.insert(
                (from, to),
                Flow {
                    from: from.to_owned(),
                    to: to.to_owned(),
                    bounded: flow.bounded,
                    offending: !flow.bounded && rank(flow.from) >= rank(flow.to),
                    circular: !flow.bounded
                        && (from == to
                            || circles.of[flow.from.index()] == circles.of[flow.to.index()]),
                    description,
                    spans: vec![
                        self.system.reads[flow.label.index()].read.span,
                        self.system.sites[flow.site].span,
                    ],
                },
            );
        }
        summaries.into_values().collect()
    }

    /// "what `B` emits on `s` depends on what `A` read from `s` an instant earlier".
    pub(super) fn describe_flow(&self, flow: &flows::Flow) -> String {
        let (site, read) = (
            &self.system.sites[flow.site],
            self.system.reads[flow.label.index()],
        );
        let effect = match (site.action, site.callee()) {
            (Action::Emit(emit), _) => format!(
                "what `{}` emits on `{}`",
                self.thread_name(site.thread),
                self.signal_name(site.thread, &emit.signal)
            ),
            (_, Some(callee)) => match self.emission_of(flow, callee) {
                Some(signal) => format!("what `{}` emits on `{signal}`", self.thread_name(callee)),
                None => format!(
                    "what `{}` goes on to emit in the region `{}`",
                    self.thread_name(callee),
                    self.region_name(flow.to)
                ),
            },
            (_, None) => format!(
                "what is emitted in the region `{}`",
                self.region_name(flow.to)
            ),
        };
        let (reader, signal) = (self.thread_name(read.thread), self.read_signal(flow.label));
        match site.action {
            Action::Continue(_) => format!(
                "{effect} depends on what `{reader}` read from `{signal}` an instant earlier"
            ),
            Action::Emit(_) => format!("{effect} depends on what it reads from `{signal}`"),
            _ => format!("{effect} depends on what `{reader}` reads from `{signal}`"),
        }
    }

    fn emission_of(&self, flow: &flows::Flow, thread: ThreadId) -> Option<&str> {
        self.system
            .sites_of(thread)
            .find_map(|(_, site)| match site.action {
                Action::Emit(emit)
                    if self.system.region(flow.instance, thread, emit.signal.name) == flow.to =>
                {
                    Some(self.signal_name(thread, &emit.signal))
                }
                _ => None,
            })
    }
}

/// The binders of `new` in `main`, with their dimensions.
pub(super) fn new_in_main(setup: &Setup) -> Vec<&(LocalId, Vec<Expr>)> {
    match setup {
        Setup::Parallel(parts) => parts.iter().flat_map(new_in_main).collect(),
        Setup::Call(..) => Vec::new(),
        Setup::New(binders, body) => binders.iter().chain(new_in_main(body)).collect(),
        Setup::For(_, body) => new_in_main(body),
    }
}
