//! Splits the values into cases until, in each, one row of patterns is the first to fit.
//!
//! A last row that fits everything is added: the values that reach it are the missing ones.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::program::{Constructor, Pattern, PatternKind, Type, Types};

pub(super) struct Coverage {
    /// Values that no row fits.
    pub missing: Option<Vec<Pattern>>,
    /// Never the first row.
    pub unreachable: Vec<usize>,
}

/// `None` if it takes more than `work_left`. There is at least one row.
pub(super) fn cover(
    types: &Types,
    patterns: &[&[Pattern]],
    work_left: &mut usize,
) -> Option<Coverage> {
    let rows = patterns
        .iter()
        .copied()
        .chain([&[][..]])
        .enumerate()
        .map(|(number, patterns)| Row {
            number,
            tests: tests_of(patterns, 0).collect(),
            is_wanted: true,
        });
    let mut search = Search {
        types,
        work_left,
        is_reached: vec![false; patterns.len() + 1],
        decisions: Vec::new(),
        next_position: patterns[0].len(),
    };
    let mut missing = None;
    let mut pending = vec![Branch {
        rows: rows.collect(),
        decision: None,
    }];
    while let Some(mut branch) = pending.pop() {
        while branch
            .rows
            .pop_if(|row| !row.is_wanted || search.is_reached[row.number])
            .is_some()
        {}
        let Some(first) = branch.rows.first() else {
            continue;
        };
        if let Some(&(position, pattern)) = first.tests.last() {
            pending.extend(search.split(branch, position, pattern)?.into_iter().rev());
        } else {
            search.is_reached[first.number] = true;
            if first.number == patterns.len() {
                missing = Some(search.example(branch.decision, patterns[0].len()));
            }
        }
    }
    let unreachable = (1..patterns.len())
        .filter(|&row| !search.is_reached[row])
        .collect();
    Some(Coverage {
        missing,
        unreachable,
    })
}

/// A place in the matched values.
type Position = usize;

#[derive(Clone)]
struct Row<'a> {
    number: usize,
    /// What the row still requires, the leftmost last.
    tests: Vec<(Position, &'a Pattern)>,
    /// False where another branch would reach the row whenever this one does.
    is_wanted: bool,
}

struct Branch<'a> {
    rows: Vec<Row<'a>>,
    decision: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Case {
    Number(u128),
    Constructor(Constructor),
}

struct Decision {
    position: Position,
    case: Case,
    parts: std::ops::Range<Position>,
    previous: Option<usize>,
}

enum Test<'a> {
    Is(Case, &'a [Pattern]),
    /// `succ(…succ(x))`.
    AtLeast(u128),
}

struct Search<'a> {
    types: &'a Types,
    work_left: &'a mut usize,
    is_reached: Vec<bool>,
    decisions: Vec<Decision>,
    next_position: Position,
}

impl<'a> Search<'a> {
    fn split(
        &mut self,
        branch: Branch<'a>,
        position: Position,
        sample: &Pattern,
    ) -> Option<Vec<Branch<'a>>> {
        let mut rows = Vec::new();
        for mut row in branch.rows {
            self.spend(1 + row.tests.len())?;
            let found = row
                .tests
                .iter()
                .rposition(|&(tested, _)| tested == position);
            let test = found.map(|index| test_of(row.tests.remove(index).1));
            rows.push((row, test));
        }
        let (cases, untested) =
            self.cases(rows.iter().filter_map(|(_, test)| test.as_ref()), sample);
        let first_part = self.next_position;
        let mut branches = BTreeMap::new();
        for (case, arity) in cases {
            self.next_position = self.next_position.max(first_part + arity);
            let decision = Some(self.decisions.len());
            let parts = first_part..first_part + arity;
            self.decisions.push(Decision {
                position,
                case,
                parts,
                previous: branch.decision,
            });
            branches.insert(
                case,
                Branch {
                    rows: Vec::new(),
                    decision,
                },
            );
        }
        for (mut row, test) in rows {
            let fitting = match test {
                Some(Test::Is(case, parts)) => {
                    row.tests.extend(tests_of(parts, first_part));
                    branches.range_mut(case..=case)
                }
                Some(Test::AtLeast(least)) => branches.range_mut(Case::Number(least)..),
                None => branches.range_mut(..),
            };
            for (&case, branch) in fitting {
                self.spend(1 + row.tests.len())?;
                let is_redundant =
                    test.is_none() && untested.is_some_and(|untested| untested != case);
                branch.rows.push(Row {
                    is_wanted: row.is_wanted && !is_redundant,
                    ..row.clone()
                });
            }
        }
        Some(branches.into_values().collect())
    }

    /// The cases to tell apart, with their arities, and the one that passes no test, if any.
    fn cases<'t>(
        &self,
        tests: impl Iterator<Item = &'t Test<'t>>,
        sample: &Pattern,
    ) -> (BTreeMap<Case, usize>, Option<Case>) {
        let mut cases = BTreeMap::new();
        let mut thresholds = BTreeSet::new();
        for test in tests {
            match *test {
                Test::Is(case, parts) => _ = cases.insert(case, parts.len()),
                Test::AtLeast(least) => _ = thresholds.insert(least),
            }
        }
        let is_untested = |case: &Case| !cases.contains_key(case);
        let number_from = |least: u128| (least..).map(Case::Number).find(is_untested);
        let first_of = |all: &mut dyn Iterator<Item = (Constructor, usize)>| {
            all.map(|(constructor, arity)| (Case::Constructor(constructor), arity))
                .find(|(case, _)| is_untested(case))
        };
        let untested = match self.types.get(sample.ty) {
            Type::Nat => number_from(0)
                .filter(|&case| {
                    thresholds
                        .first()
                        .is_none_or(|&least| case < Case::Number(least))
                })
                .map(|case| (case, 0)),
            Type::Bool => first_of(
                &mut [false, true]
                    .map(|value| (Constructor::Bool(value), 0))
                    .into_iter(),
            ),
            Type::List(_) => {
                first_of(&mut [(Constructor::Nil, 0), (Constructor::Cons, 2)].into_iter())
            }
            Type::Data(id) => first_of(&mut self.types.data_type(*id).constructors.iter().map(
                |&id| {
                    (
                        Constructor::Declared(id),
                        self.types.constructor(id).fields.len(),
                    )
                },
            )),
            _ => None,
        };
        let above_thresholds: Vec<_> = thresholds
            .iter()
            .filter_map(|&least| number_from(least))
            .collect();
        cases.extend(
            above_thresholds
                .into_iter()
                .map(|case| (case, 0))
                .chain(untested),
        );
        (cases, untested.map(|(case, _)| case))
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        *self.work_left = self.work_left.checked_sub(work)?;
        Some(())
    }

    fn example(&self, last: Option<usize>, width: usize) -> Vec<Pattern> {
        let decision = |index: Option<usize>| index.map(|index| &self.decisions[index]);
        let decided = std::iter::successors(decision(last), |later| decision(later.previous));
        let decided = decided
            .map(|decision| (decision.position, decision))
            .collect();
        (0..width)
            .map(|position| example_at(position, &decided))
            .collect()
    }
}

/// Fit for printing only: it has no types or spans.
fn example_at(position: Position, decided: &FxHashMap<Position, &Decision>) -> Pattern {
    let kind = decided
        .get(&position)
        .map_or(PatternKind::Wildcard, |decision| match decision.case {
            Case::Number(number) => PatternKind::Number(number.try_into().unwrap_or(u64::MAX)),
            Case::Constructor(constructor) => PatternKind::Construct(
                constructor,
                decision
                    .parts
                    .clone()
                    .map(|part| example_at(part, decided))
                    .collect(),
            ),
        });
    Pattern {
        kind,
        ty: 0.into(),
        span: Default::default(),
    }
}

fn tests_of(patterns: &[Pattern], first: Position) -> impl Iterator<Item = (Position, &Pattern)> {
    let placed = patterns
        .iter()
        .enumerate()
        .rev()
        .map(move |(offset, pattern)| (first + offset, pattern));
    placed.filter(|(_, pattern)| {
        !matches!(pattern.kind, PatternKind::Wildcard | PatternKind::Bind(_))
    })
}

fn test_of(mut pattern: &Pattern) -> Test<'_> {
    let mut successors = 0;
    loop {
        match &pattern.kind {
            PatternKind::Construct(Constructor::Succ, parts) => {
                (pattern, successors) = (&parts[0], successors + 1)
            }
            PatternKind::Construct(constructor, parts) => {
                return Test::Is(Case::Constructor(*constructor), parts);
            }
            PatternKind::Number(number) => {
                return Test::Is(Case::Number(u128::from(*number) + successors), &[]);
            }
            PatternKind::Wildcard | PatternKind::Bind(_) => return Test::AtLeast(successors),
        }
    }
}
