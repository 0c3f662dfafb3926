//! What was inferred, as text that can be written into the source.

use std::collections::{BTreeMap, BTreeSet};

use super::data::Hint;
use super::findings::Findings;
use super::graphs::new_in_main;
use super::summaries::status_name;
use crate::analysis::measure::Component;
use crate::diagnostic::{Edit, Span};
use crate::program::{Expr, ProcessKind, RegionId, ThreadId, Type, TypeId};
use crate::sizes::{MaxPolynomial, Symbol};
use crate::syntax::token::Kind;

const SIZE: &str = "@size(";

/// The source with all the hints written in, and then with ever fewer.
pub(super) fn drafts<'d>(source: &'d str, hints: &'d [Hint]) -> impl Iterator<Item = String> + 'd {
    let choices: [fn(&Edit) -> bool; 3] = [
        |_| true,
        |edit| !edit.text.starts_with(SIZE),
        |edit| edit.text.starts_with('@') && !edit.text.starts_with(SIZE),
    ];
    choices.into_iter().map(move |chosen| {
        let mut edits: Vec<_> = hints
            .iter()
            .flat_map(|hint| &hint.edits)
            .filter(|edit| chosen(edit))
            .collect();
        edits.sort_by_key(|edit| edit.span);
        let (mut text, mut copied) = (String::new(), 0);
        for edit in edits {
            text.extend([
                source
                    .get(copied..edit.span.start as usize)
                    .unwrap_or_default(),
                &edit.text,
            ]);
            copied = edit.span.end as usize;
        }
        text + source.get(copied..).unwrap_or_default()
    })
}

impl Findings<'_> {
    pub(super) fn hints(&self) -> Vec<Hint> {
        let threads = self.program.thread_ids().map(|thread| {
            (
                self.program.thread(thread).span,
                self.thread_attributes(thread),
            )
        });
        let functions = self.program.function_ids().filter_map(|id| {
            let function = Some(self.program.function(id))
                .filter(|function| function.size.is_none() && !function.from_library)?;
            let size = self
                .judgement
                .assignment
                .get(&Symbol::Size(id))
                .filter(|size| is_worth_writing(size))?;
            Some((
                function.span,
                vec![format!("{SIZE}{})", self.function_bound(id, size))],
            ))
        });
        let attributes = threads
            .chain(functions)
            .filter(|(_, attributes)| !attributes.is_empty());
        let mut hints: Vec<Hint> = self.region_hint().into_iter().collect();
        hints.extend(attributes.map(|(declaration, attributes)| {
            let span = declaration.before();
            let ends = (1..attributes.len()).map(|_| ' ').chain(['\n']);
            let edits = attributes.iter().zip(ends).map(|(attribute, end)| Edit {
                span,
                text: format!("{attribute}{end}"),
            });
            Hint {
                span,
                text: attributes.join(" "),
                edits: edits.collect(),
            }
        }));
        hints.sort_by_key(|hint| hint.span);
        hints
    }

    fn thread_attributes(&self, id: ThreadId) -> Vec<String> {
        let (thread, proof) = (self.program.thread(id), self.claim.threads[id.index()]);
        let mut attributes = Vec::new();
        if proof.reset && thread.reset.is_none() {
            attributes.push("@reset".to_owned());
        }
        if thread.status.is_none()
            && !proof.measure.components.is_empty()
            && self.has_plain_measures(id)
        {
            attributes.push(format!("@status({})", status_name(proof.measure.order)));
        }
        if !proof.reset && thread.keep.is_none() && thread.arity > 0 {
            let kept: Vec<_> = proof
                .keep
                .iter()
                .map(|&position| self.system.parameter_name(id, position))
                .collect();
            attributes.push(format!("@keep({})", kept.join(", ")));
        }
        let is_single = proof.cycle_interpretation.is_none();
        if thread.size.is_none()
            && is_single
            && is_worth_writing(&proof.interpretation)
            && self.judgement.is_certified()
        {
            attributes.push(format!(
                "{SIZE}{})",
                self.size_annotation(id, &proof.interpretation)
            ));
        }
        attributes
    }

    fn has_plain_measures(&self, thread: ThreadId) -> bool {
        let mut class = self.system.classes.threads(self.system.class_of(thread));
        class.all(|thread| {
            self.table
                .annotations
                .thread(thread)
                .measure
                .components
                .iter()
                .all(Component::is_plain)
        })
    }

    /// One hint for all the types of signals, since they need their regions declared.
    fn region_hint(&self) -> Option<Hint> {
        let binders = Some(self.untyped_binders())
            .filter(|_| !self.as_written && self.judgement.is_certified())?;
        let mut used = BTreeSet::new();
        binders
            .values()
            .for_each(|&ty| self.collect_regions(ty, &mut used));
        let is_new = |region: RegionId| !self.program.region(region).written;
        let is_named = |region: RegionId| used.contains(&region) || !is_new(region);
        let written = &self.program.regions.written_order;
        let order = self
            .flows
            .iter()
            .filter(|flow| !flow.bounded)
            .map(|flow| (flow.from, flow.to));
        let order: Vec<_> = order
            .filter(|&(low, high)| {
                is_named(low) && is_named(high) && !written.contains(&(low, high))
            })
            .collect();
        let ordered: BTreeSet<_> = order.iter().flat_map(|&(low, high)| [low, high]).collect();
        let name = |region| self.program.region(region).name.as_str();
        let alone = used
            .difference(&ordered)
            .filter(|&&region| is_new(region))
            .map(|&region| format!("region {}", name(region)));
        let declarations: Vec<_> = order
            .iter()
            .map(|&(low, high)| format!("region {} < {}", name(low), name(high)))
            .chain(alone)
            .collect();

        let (tokens, _) = crate::syntax::lex(self.source);
        let span = Some(tokens.span(0).before()).filter(|_| !declarations.is_empty())?;
        let mut edits = vec![Edit {
            span,
            text: declarations.join("\n") + "\n\n",
        }];
        edits.extend(binders.into_iter().map(|((name, last_index), ty)| {
            let from = |index: Span| {
                tokens
                    .spans
                    .partition_point(|token| token.start < index.end)
            };
            let bracket = last_index.and_then(|index| {
                (from(index)..tokens.kinds.len())
                    .find(|&token| tokens.kind(token) == Kind::CloseBracket)
            });
            let span = bracket.map_or(name, |token| tokens.span(token)).after();
            Edit {
                span,
                text: format!(": {}", self.program.show_whole_type(ty)),
            }
        }));
        let text = match declarations.as_slice() {
            [only] => only.clone(),
            _ => format!(
                "{} regions",
                used.iter().filter(|&&region| is_new(region)).count()
            ),
        };
        Some(Hint { span, text, edits })
    }

    /// The names that hold signals and have one located type in every use, with their last index.
    fn untyped_binders(&self) -> BTreeMap<(Span, Option<Span>), TypeId> {
        let program = self.program;
        let last = |dimensions: &[Expr]| dimensions.last().map(|dimension| dimension.span);
        let free = program.signals.iter().filter(|signal| !signal.annotated);
        let mut typed: Vec<_> = free
            .map(|signal| ((signal.span, last(&signal.dimensions)), signal.ty))
            .collect();
        for main in program.main.iter() {
            let binders = new_in_main(&main.body)
                .into_iter()
                .map(|(local, dimensions)| (&main.locals[local.index()], dimensions));
            typed.extend(
                binders
                    .filter(|(local, _)| !local.annotated)
                    .map(|(local, dimensions)| ((local.span, last(dimensions)), local.ty)),
            );
        }
        for (&id, types) in program
            .regions
            .instances
            .iter()
            .flat_map(|instance| &instance.locals)
        {
            let thread = program.thread(id);
            let mut binders: Vec<usize> = (0..thread.arity).collect();
            thread.body.walk(&mut |process| {
                if let ProcessKind::New(locals, _) = &process.kind {
                    binders.extend(locals.iter().map(|local| local.index()));
                }
            });
            let untyped = binders
                .into_iter()
                .filter(|&local| !thread.locals[local].annotated);
            typed.extend(untyped.map(|local| ((thread.locals[local].span, None), types[local])));
        }
        let mut agreed: BTreeMap<_, Option<TypeId>> = BTreeMap::new();
        for (place, ty) in typed {
            agreed
                .entry(place)
                .and_modify(|known| *known = known.filter(|&known| known == ty))
                .or_insert(Some(ty));
        }
        let holds_signal = |&ty: &TypeId| {
            let mut regions = BTreeSet::new();
            self.collect_regions(ty, &mut regions);
            !regions.is_empty()
        };
        agreed
            .into_iter()
            .filter_map(|(place, ty)| Some((place, ty.filter(holds_signal)?)))
            .collect()
    }

    fn collect_regions(&self, ty: TypeId, regions: &mut BTreeSet<RegionId>) {
        let ty = self.program.types.get(ty);
        if let Type::Signal(Some(region), _) = ty {
            regions.insert(*region);
        }
        ty.parts()
            .iter()
            .for_each(|&part| self.collect_regions(part, regions));
    }
}

/// A bound of 0 says only what the types do, and the syntax has no numbers past a machine word.
fn is_worth_writing(bound: &MaxPolynomial) -> bool {
    let mut monomials = bound
        .branches()
        .iter()
        .flat_map(|branch| branch.monomials())
        .peekable();
    monomials.peek().is_some() && monomials.all(|(_, coefficient)| coefficient.bits() <= 64)
}
