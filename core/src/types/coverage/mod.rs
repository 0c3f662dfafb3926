//! Checks that every `match` and function covers all values, and that each of its cases can apply.

mod search;

use super::{Problems, closest};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::program::{
    Function, Local, Name, Pattern, PatternKind, Process, ProcessKind, Program, Thread, Type,
};
use crate::syntax::limits::{self, MAX_COVERAGE_WORK, MAX_DIAGNOSTICS};
use search::Coverage;

pub(super) fn check(program: &Program, problems: &mut Problems) {
    let mut checker = Checker {
        program,
        problems,
        work_left: Some(MAX_COVERAGE_WORK),
    };
    program
        .functions
        .iter()
        .for_each(|function| checker.function(function));
    for thread in &program.threads {
        thread.body.walk(&mut |process| {
            if let ProcessKind::Match(name, arms) = &process.kind {
                checker.matching(thread, *name, arms, process.span);
            }
        });
    }
}

struct Checker<'a> {
    program: &'a Program,
    problems: &'a mut Problems,
    /// `None` once the limit has been reported.
    work_left: Option<usize>,
}

impl Checker<'_> {
    fn function(&mut self, function: &Function) {
        let rows: Vec<_> = function
            .equations
            .iter()
            .map(|equation| &equation.patterns[..])
            .collect();
        let Some(coverage) = self.cover(&rows, function.name_span) else {
            return;
        };
        if let Some(example) = coverage.missing {
            let call = format!(
                "{}({})",
                function.name,
                self.program.printer(&[]).patterns(&example)
            );
            let message = format!("no equation says what `{call}` is");
            let diagnostic = Diagnostic::error(Code::Exhaustive, function.name_span, message);
            self.problems
                .push(diagnostic.with_hint(format!("add `fun {call} = …`")));
        }
        for position in coverage.unreachable.into_iter().take(MAX_DIAGNOSTICS) {
            let (previous, span) = (
                function.equations[position - 1].span,
                function.equations[position].span,
            );
            let above = &function.equations[position - 1];
            let note = self.misspelt_constructor(&above.patterns, &above.locals);
            self.unreachable("equation", span, previous.after().to(span), note);
        }
    }

    fn matching(&mut self, thread: &Thread, name: Name, arms: &[(Pattern, Process)], span: Span) {
        let rows: Vec<_> = arms
            .iter()
            .map(|(pattern, _)| std::slice::from_ref(pattern))
            .collect();
        let Some(coverage) = self.cover(&rows, span) else {
            return;
        };
        let printer = self.program.printer(&thread.locals);
        if let (Some(example), Some((_, last))) = (coverage.missing, arms.last()) {
            let example = printer.patterns(&example);
            let message = format!(
                "this `match` has no arm for when `{}` is `{example}`",
                printer.name(name)
            );
            let diagnostic = Diagnostic::error(Code::Exhaustive, span, message)
                .with_hint(format!(
                    "add `{example} -> …`, or `_ -> 0` to do nothing in every other case"
                ))
                .with_edit("Add `_ -> 0`", last.span.after(), ", _ -> 0");
            self.problems.push(diagnostic);
        }
        for position in coverage.unreachable.into_iter().take(MAX_DIAGNOSTICS) {
            let ((above, previous), (pattern, arm)) = (&arms[position - 1], &arms[position]);
            let note = self.misspelt_constructor(std::slice::from_ref(above), &thread.locals);
            self.unreachable(
                "arm",
                pattern.span,
                previous.span.after().to(arm.span),
                note,
            );
        }
    }

    fn cover(&mut self, rows: &[&[Pattern]], span: Span) -> Option<Coverage> {
        let coverage = search::cover(&self.program.types, rows, self.work_left.as_mut()?);
        if coverage.is_none() {
            self.work_left = None;
            let message =
                "these patterns overlap in too many ways to check that they cover every value";
            let hint =
                "test fewer values at once, and leave the others to a second function or `match`";
            self.problems.push(limits::exceeded(span, message, hint));
        }
        coverage
    }

    /// A constructor that is misspelt in a pattern becomes a variable, which fits everything.
    fn misspelt_constructor(&self, patterns: &[Pattern], locals: &[Local]) -> Option<String> {
        let types = &self.program.types;
        patterns.iter().find_map(|pattern| match (&pattern.kind, types.get(pattern.ty)) {
            (PatternKind::Bind(local), Type::Data(id)) => {
                let name = &locals[local.index()].name;
                let constructors = types.data_type(*id).constructors.iter();
                let meant = closest(name, constructors.map(|&id| &*types.constructor(id).name))?;
                Some(format!("`{name}` above is a variable, so it fits everything: did you mean `{meant}`?"))
            }
            (PatternKind::Construct(_, parts), _) => self.misspelt_constructor(parts, locals),
            _ => None,
        })
    }

    fn unreachable(&mut self, noun: &str, span: Span, removed: Span, note: Option<String>) {
        let mut diagnostic = Diagnostic::warning(
            Code::Exhaustive,
            span,
            format!("this {noun} is never used"),
        )
        .with_hint(format!(
            "the first {noun} that fits is taken, and those above leave nothing for this one"
        ))
        .with_edit(format!("Remove the {noun}"), removed, "");
        diagnostic.notes.extend(note);
        self.problems.push(diagnostic);
    }
}
