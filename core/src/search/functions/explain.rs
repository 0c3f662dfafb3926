//! Tells a student why a function was not certified, and what to change.

use std::collections::BTreeSet;

use super::attempt::{Failure, Paths};
use super::evidence::{MAX_STEPS, Sign, Witness};
use super::{Prover, differences};
use crate::analysis::functions::{Groups, Path, PathCall};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::program::{ExprKind, FunctionId, Program};
use crate::search::budget::Budget;
use crate::sizes::{Assignment, MaxPolynomial, Quantity, Variable};

const WORK_FOR_AN_EXPLANATION: u64 = 30_000;
const MAX_MARKED_CALLS: usize = 4;

/// One diagnostic for each member of a group that relies on a function with no proof.
pub(super) fn uncertified_callee(
    program: &Program,
    groups: &Groups,
    place: usize,
    callee: FunctionId,
) -> Vec<Diagnostic> {
    let members = groups.members[place].iter();
    members
        .map(|&member| relies_on(program, member, callee))
        .collect()
}

fn relies_on(program: &Program, caller: FunctionId, callee: FunctionId) -> Diagnostic {
    let (function, name) = (program.function(caller), &program.function(callee).name);
    let mut first_call = None;
    for equation in &function.equations {
        equation.body.walk(&mut |expr| {
            if matches!(expr.kind, ExprKind::Call(id, _) if id == callee) {
                first_call.get_or_insert(expr.span);
            }
        });
    }
    let message = format!(
        "`{}` is not certified, because it relies on `{name}`, which is not",
        function.name
    );
    Diagnostic::error(
        Code::Function,
        first_call.unwrap_or(function.name_span),
        message,
    )
}

impl Prover<'_> {
    pub(super) fn explain(
        &mut self,
        place: usize,
        failure: &Failure,
        witness: &mut Witness,
    ) -> Vec<Diagnostic> {
        let (program, members) = (self.context.program, &self.context.groups.members[place]);
        let mut candidates = members.iter().copied();
        let (culprit, diagnostic) = match failure {
            Failure::Annotation(id, found) => {
                let refuted = self.false_size(*id, witness);
                (*id, self.with_better_size(refuted, *id, found))
            }
            Failure::NoBound(quantity) => candidates
                .find_map(|id| Some((id, self.false_size(id, witness)?)))
                .unwrap_or_else(|| self.no_bound(place, *quantity, witness)),
            Failure::TooLarge => (members[0], too_large(program, members[0])),
        };
        let others = members.iter().filter(|&&member| member != culprit);
        let others = others.map(|&member| relies_on(program, member, culprit));
        [diagnostic].into_iter().chain(others).collect()
    }

    fn false_size(&self, id: FunctionId, witness: &mut Witness) -> Option<Diagnostic> {
        let function = self.context.program.function(id);
        let example = witness.counterexample(id, &self.written_size(id)?)?;
        let message = format!(
            "the `@size` of `{}` is false: `{}` is `{}`, of size {}, but the bound allows only {}",
            function.name, example.call, example.result, example.size, example.allowed
        );
        let diagnostic = Diagnostic::error(Code::Function, function.size.as_ref()?.span, message);
        Some(diagnostic.with_hint("raise the bound, or remove the `@size` to have one looked for"))
    }

    fn with_better_size(
        &self,
        refuted: Option<Diagnostic>,
        id: FunctionId,
        found: &MaxPolynomial,
    ) -> Diagnostic {
        let function = self.context.program.function(id);
        let (names, span) = match &function.size {
            Some(annotation) => (annotation.variables.as_slice(), annotation.span),
            None => (&[][..], function.name_span),
        };
        let bound = found.show(&|Variable(position)| names[position as usize].clone());
        let text = format!("@size({} -> {bound})", names.join(", "));
        let unproved = || {
            let message = format!("the `@size` of `{}` could not be proved", function.name);
            Diagnostic::error(Code::Function, span, message)
                .with_note("no values were found that break it, so it may be true")
        };
        (refuted.unwrap_or_else(unproved))
            .with_hint(format!(
                "`{text}` can be proved: write that, or remove the `@size`"
            ))
            .with_fix(format!("Write `{text}`"), vec![Edit { span, text }])
    }

    fn no_bound(
        &mut self,
        place: usize,
        quantity: Quantity,
        witness: &mut Witness,
    ) -> (FunctionId, Diagnostic) {
        let (program, members) = (self.context.program, &self.context.groups.members[place]);
        let budget = Budget::new(WORK_FOR_AN_EXPLANATION, self.interrupt);
        let readings = self.readings(place, super::PLAIN, None);
        let plain = self.prepare(readings, Default::default(), 0);
        let paths = plain.map(|attempt| attempt.paths).unwrap_or_default();
        self.templates_of_maxima = false;
        let Some((id, position)) = self.hardest_equation(quantity, &paths, &budget) else {
            return (members[0], too_large(program, members[0]));
        };
        let own = paths[&id].iter().filter(|path| path.equation == position);
        let Some(path) = own.max_by_key(|path| {
            (
                path.calls.iter().any(|call| call.repeats),
                recursive_calls(path).count(),
            )
        }) else {
            return (id, too_large(program, id));
        };
        let function = program.function(id);
        let name = &function.name;
        let mut calls = recursive_calls(path);
        let span = function.equations[position].span;
        let counts_up = !differences::candidates(&paths).is_empty();
        let is_stuck =
            |call: &PathCall| call.function == id && !counts_up && !may_shrink(path, call);

        let sign = witness.sign(id);
        let mut diagnostic = if let Some(call) = calls.find(|call| call.repeats) {
            Diagnostic::error(
                Code::Function,
                span,
                format!("`{name}` calls itself with the same arguments"),
            )
            .with_label(call.span, "a run that gets here never returns")
            .with_note("no bound exists, unless no arguments lead to this call")
            .with_hint(
                "make some argument smaller in this call, and add an equation for when it runs out",
            )
        } else {
            let is_endless =
                matches!(sign, Some(Sign::Endless(_))) && recursive_calls(path).count() == 1;
            let stuck = is_endless || recursive_calls(path).any(is_stuck);
            let (message, hint) = wording(name, quantity, stuck, recursive_calls(path).count());
            let mut diagnostic = Diagnostic::error(Code::Function, span, message).with_hint(hint);
            for call in recursive_calls(path).take(MAX_MARKED_CALLS) {
                let label = if is_stuck(call) {
                    "no argument is sure to get smaller here"
                } else {
                    "a recursive call"
                };
                diagnostic = diagnostic.with_label(call.span, label);
            }
            diagnostic
        };
        let is_certain = path.calls.iter().any(|call| call.repeats);
        match sign {
            Some(sign) if is_certain => diagnostic.notes.push(show(&sign)),
            Some(sign) => diagnostic.notes.push(format!(
                "{}: a sign, though no proof, that no bound exists",
                show(&sign)
            )),
            None if is_certain => {}
            None => diagnostic
                .notes
                .push("a bound may exist all the same: the search is not complete".to_owned()),
        }
        (id, diagnostic)
    }

    /// The first recursive equation that has no bound even without the others, or else the last.
    fn hardest_equation(
        &mut self,
        quantity: Quantity,
        paths: &Paths,
        budget: &Budget,
    ) -> Option<(FunctionId, usize)> {
        let all = || {
            paths
                .iter()
                .flat_map(|(&id, paths)| paths.iter().map(move |path| (id, path)))
        };
        if let Some((id, path)) = all().find(|(_, path)| path.calls.iter().any(|call| call.repeats))
        {
            return Some((id, path.equation));
        }
        let recursive = all().filter(|(_, path)| recursive_calls(path).next().is_some());
        let mut equations: BTreeSet<_> = recursive.map(|(id, path)| (id, path.equation)).collect();
        let last = equations.pop_last()?;
        if quantity != Quantity::Size && !equations.is_empty() {
            self.claim(Quantity::Size, paths, Assignment::new(), budget);
        }
        let hardest = equations
            .into_iter()
            .take_while(|_| budget.spend(1).is_some())
            .find(|&equation| {
                let mut alone = paths.clone();
                for (&id, paths) in &mut alone {
                    paths.retain(|path| {
                        (id, path.equation) == equation || recursive_calls(path).next().is_none()
                    });
                }
                self.solve(quantity, &self.problem(quantity, &alone), budget)
                    .is_none()
            });
        self.drop_claims(paths);
        hardest.or(Some(last))
    }
}

fn recursive_calls(path: &Path) -> impl Iterator<Item = &PathCall> {
    path.calls.iter().filter(|call| call.recursive)
}

fn may_shrink(path: &Path, call: &PathCall) -> bool {
    (call.measures.iter().zip(&path.measures)).any(|(after, before)| {
        let is_computed = !after
            .variables()
            .is_subset(&path.measures.iter().flat_map(|it| it.variables()).collect());
        is_computed || before.dominates(&after.clone().plus_one())
    })
}

/// The message and the hint.
fn wording(name: &str, quantity: Quantity, is_stuck: bool, calls: usize) -> (String, &'static str) {
    const SHRINK: &str = "in each recursive call, make some argument smaller, or move a counter towards a limit that is tested with `<`";
    let missing = |what: &str| format!("no polynomial bound was found for {what}");
    match quantity {
        _ if is_stuck => (format!("`{name}` was not shown to return"), SHRINK),
        Quantity::Size => (
            missing(&format!("the size of the result of `{name}`")),
            "a result that is doubled or multiplied in each round grows exponentially; add to it instead, or keep it small with `%`",
        ),
        Quantity::Arguments => (
            missing(&format!(
                "the arguments that `{name}` passes in its recursive calls"
            )),
            "an argument that is doubled or multiplied in each round grows exponentially; add to it instead, or keep it small with `%`",
        ),
        Quantity::Steps if calls > 1 => (
            missing(&format!("the steps of `{name}`")),
            "recursive calls on overlapping parts multiply the work; make one call and pass its result to a helper, or carry the results along as arguments",
        ),
        Quantity::Steps => (missing(&format!("the steps of `{name}`")), SHRINK),
    }
}

fn too_large(program: &Program, id: FunctionId) -> Diagnostic {
    let function = program.function(id);
    let message = format!(
        "`{}` has too many cases, or too large a bound, to analyse",
        function.name
    );
    Diagnostic::error(Code::Function, function.name_span, message)
        .with_note("a bound may exist all the same")
        .with_hint("split it into smaller functions, and give those a simple `@size`")
}

fn show(sign: &Sign) -> String {
    let series = |points: &[(u64, u64)]| {
        let (sizes, figures): (Vec<_>, Vec<_>) = points
            .iter()
            .map(|(size, figure)| (size.to_string(), figure.to_string()))
            .unzip();
        (sizes.join(", "), figures.join(", "))
    };
    match sign {
        Sign::Endless(call) => format!("`{call}` had not returned after {MAX_STEPS} steps"),
        Sign::Overflow(call) => format!("`{call}` already overflows"),
        Sign::Size(points) => {
            let (sizes, figures) = series(points);
            format!("on arguments of size {sizes}, its results have size {figures}")
        }
        Sign::Steps(points) => {
            let (sizes, figures) = series(points);
            format!("on arguments of size {sizes}, it takes {figures} steps")
        }
    }
}
