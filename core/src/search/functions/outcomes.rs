//! Finds what a recursive function's result tells of its arguments, as that `le(x, y)` is `true`
//! only if `x ≤ y`.
//!
//! It starts from no outcome at all, and weakens a fixed set of linear forms until they describe
//! every way to return.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use num_traits::ToPrimitive;

use super::differences::form;
use super::{Prover, RELATIONAL};
use crate::analysis::functions::proof::{LinearForm, Outcome, Summary};
use crate::analysis::functions::{Facts, Return, conditions, constructor_name};
use crate::program::{Constructor, FunctionId, Program};
use crate::search::budget::Budget;
use crate::sizes::Work;

const WORK_FOR_A_SUMMARY: u64 = 100_000;
const WORK_FOR_A_ROUND: u64 = 100_000;
const WORK_FOR_PRUNING: u64 = 20_000;
const MAX_ROUNDS: usize = 16;
const MAX_ARITY: usize = 8;
const MAX_WEAKENINGS: u8 = 2;
const MAX_FACTS: usize = 8;
const MAX_OUTCOMES: usize = 5;

impl Prover<'_> {
    /// Looks for the outcomes of all that the group relies on, and perhaps of the group itself.
    pub(super) fn summarise(&mut self, place: usize, itself: bool) {
        let groups = self.context.groups;
        let callees = |place| {
            groups
                .outer_callees(place)
                .map(|callee| groups.place(callee))
        };
        let mut stack: Vec<_> = callees(place).chain(itself.then_some(place)).collect();
        let mut places = BTreeSet::new();
        while let Some(place) = stack.pop() {
            if !std::mem::replace(&mut self.summarised[place], true) {
                places.insert(place);
                stack.extend(callees(place));
            }
        }
        for place in places {
            let members = groups.members[place].iter().copied();
            let heads: Vec<_> = members
                .filter(|&id| self.unfolding.is_loop_head(id) && self.arity(id) <= MAX_ARITY)
                .collect();
            match self.fixed_point(&heads, &Budget::new(WORK_FOR_A_SUMMARY, self.interrupt)) {
                Some(summaries) => self.summaries.extend(summaries),
                None => heads
                    .iter()
                    .for_each(|head| _ = self.context.outcomes.remove(head)),
            }
        }
    }

    fn fixed_point(
        &mut self,
        heads: &[FunctionId],
        budget: &Budget,
    ) -> Option<Vec<(FunctionId, Summary)>> {
        let program = self.context.program;
        let mut members = Vec::new();
        for &head in heads {
            self.context.outcomes.insert(head, Vec::new());
            let table = Table {
                forms: forms(self.arity(head)),
                classes: BTreeMap::new(),
            };
            members.push((head, self.unfolding.reading(head, RELATIONAL), table));
        }
        for _ in 0..MAX_ROUNDS {
            let mut is_stable = true;
            for (head, reading, table) in &mut members {
                let work = Work::new(WORK_FOR_A_ROUND);
                let returns = self.context.returns(*head, reading, &work)?;
                budget.spend((WORK_FOR_A_ROUND - work.remaining()) / 4)?;
                budget.spend((table.forms.len() * (returns.len() + 8) / 8) as u64)?;
                table.absorb(&returns)?;
                if conditions::for_outcomes(program, &self.context.outcomes[head], &returns)
                    .is_none()
                {
                    is_stable = false;
                    self.context
                        .outcomes
                        .insert(*head, table.outcomes(program)?);
                }
            }
            if is_stable {
                let summaries = members.into_iter().map(|(head, reading, _)| {
                    let outcomes = self.context.outcomes[&head].clone();
                    (head, Summary { reading, outcomes })
                });
                return Some(summaries.collect());
            }
        }
        None
    }
}

/// Over the arguments and the result.
fn forms(arity: usize) -> Vec<LinearForm> {
    let (count, result) = (arity + 1, arity);
    let arguments: Vec<_> = (0..arity).collect();
    let mut forms = BTreeSet::from([
        form(count, &arguments, &[result]),
        form(count, &[result], &arguments),
    ]);
    for first in 0..count {
        forms.extend([form(count, &[first], &[]), form(count, &[], &[first])]);
        for second in (0..count).filter(|&second| second != first) {
            forms.insert(form(count, &[first], &[second]));
            for third in (second..count).filter(|&third| third != first) {
                if first == result || third == result || (second < third && arity <= 3) {
                    forms.insert(form(count, &[first], &[second, third]));
                    forms.insert(form(count, &[second, third], &[first]));
                }
            }
        }
    }
    forms.into_iter().collect()
}

struct Table {
    forms: Vec<LinearForm>,
    classes: BTreeMap<Kind, Class>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// A result of size 0, with its constructor if that has a name, and how the first two sizes
    /// compare if they are sure to differ.
    Constant(Option<Constructor>, Option<Ordering>),
    Compound,
}

#[derive(Clone, PartialEq)]
struct Class {
    constructors: BTreeSet<Constructor>,
    /// For each form, its least value so far. `None` once it has no least value.
    floors: Vec<Option<i64>>,
    weakenings: Vec<u8>,
}

impl Table {
    /// `None` if a number is too large.
    fn absorb(&mut self, returns: &[Return]) -> Option<()> {
        let before = self.classes.clone();
        for way in returns {
            let columns = columns(way)?;
            let floors: Vec<_> = self
                .forms
                .iter()
                .map(|form| floor(form, &columns))
                .collect();
            let constructors = match &way.constructors {
                Some(constructors) => constructors.iter().copied().map(Some).collect(),
                None => vec![None],
            };
            for constructor in constructors {
                let kind = match way.sizes.last()?.is_zero() {
                    true => Kind::Constant(constructor, strict_order(way)),
                    false => Kind::Compound,
                };
                let class = Class {
                    constructors: constructor.into_iter().collect(),
                    floors: floors.clone(),
                    weakenings: vec![0; floors.len()],
                };
                self.classes
                    .entry(kind)
                    .and_modify(|old| old.merge(&class))
                    .or_insert(class);
            }
        }
        for (kind, old) in before {
            let class = self.classes.get_mut(&kind)?;
            for ((floor, count), old) in class
                .floors
                .iter_mut()
                .zip(&mut class.weakenings)
                .zip(old.floors)
            {
                *count += u8::from(*floor != old);
                *floor = floor.filter(|_| *count < MAX_WEAKENINGS);
            }
        }
        Some(())
    }

    /// A class for each constant, or two where it means that two sizes differ one way or the other.
    fn constants(&self) -> Vec<Class> {
        let mut merged = BTreeMap::<_, Class>::new();
        for (kind, class) in &self.classes {
            if let Kind::Constant(constructor, order) = *kind {
                let is_sure = !self
                    .classes
                    .contains_key(&Kind::Constant(constructor, None));
                let entry = merged.entry((constructor, order.filter(|_| is_sure)));
                entry
                    .and_modify(|old| old.merge(class))
                    .or_insert_with(|| class.clone());
            }
        }
        merged.into_values().collect()
    }

    /// Each outcome multiplies the paths of every caller, so only a test keeps its constants apart.
    fn outcomes(&self, program: &Program) -> Option<Vec<Outcome>> {
        let compound = self.classes.get(&Kind::Compound);
        let mut classes: Vec<Class> = Vec::new();
        for class in &self.constants() {
            let is_full = classes.len() == MAX_OUTCOMES || compound.is_some();
            let alike = classes
                .iter()
                .position(|other| other.floors == class.floors);
            match alike.or(classes.len().checked_sub(1).filter(|_| is_full)) {
                Some(place) => classes[place].merge(class),
                None => classes.push(class.clone()),
            }
        }
        let outcome = |class: &Class| {
            let names =
                (class.constructors.iter()).map(|&it| constructor_name(program, it).to_owned());
            Some(Outcome {
                constructors: Some(names.collect()).filter(|_| !class.constructors.is_empty()),
                facts: essential_facts(&self.forms, &class.floors)?,
            })
        };
        classes.iter().chain(compound).map(outcome).collect()
    }
}

impl Class {
    fn merge(&mut self, other: &Self) {
        self.constructors.extend(&other.constructors);
        // `None` is below every number, as it should be.
        (self.floors.iter_mut().zip(&other.floors))
            .for_each(|(own, other)| *own = (*own).min(*other));
    }
}

fn strict_order(way: &Return) -> Option<Ordering> {
    let [first, second, _] = way.sizes.as_slice() else {
        return None;
    };
    let orders = [
        (first, second, Ordering::Greater),
        (second, first, Ordering::Less),
    ];
    let mut orders = orders.into_iter();
    Some(
        orders
            .find(|(larger, smaller, _)| larger.dominates(&(*smaller).clone().plus_one()))?
            .2,
    )
}

/// The constant of each size, then for each parameter its factor in each size.
fn columns(way: &Return) -> Option<Vec<Vec<i64>>> {
    let mut columns = vec![vec![0; way.sizes.len()]];
    for (position, size) in way.sizes.iter().enumerate() {
        columns[0][position] = size.constant_part().to_u32()?.into();
        for (parameter, factor) in size.linear_part() {
            let column = 1 + parameter.0 as usize;
            columns.resize(columns.len().max(column + 1), vec![0; way.sizes.len()]);
            columns[column][position] = factor.to_u32()?.into();
        }
    }
    Some(columns)
}

fn floor(form: &LinearForm, columns: &[Vec<i64>]) -> Option<i64> {
    let mut sums =
        (columns.iter()).map(|column| column.iter().zip(&form.factors).map(|(a, b)| a * b).sum());
    let constant = sums.next();
    constant.filter(|_| sums.all(|factor| factor >= 0))
}

/// The facts that the others follow from: equations first, then the strongest inequalities.
fn essential_facts(forms: &[LinearForm], floors: &[Option<i64>]) -> Option<Vec<LinearForm>> {
    let bounded = forms.iter().zip(floors);
    let all: BTreeSet<_> = bounded
        .filter_map(|(form, floor)| {
            Some(LinearForm {
                constant: -(*floor)?,
                ..form.clone()
            })
        })
        .collect();
    let mut ordered: Vec<_> = all.iter().collect();
    ordered.sort_by_cached_key(|&fact| {
        let opposite = LinearForm {
            constant: -fact.constant,
            factors: fact.factors.iter().map(|it| -it).collect(),
        };
        let length: i64 = fact.factors.iter().map(|factor| factor.abs()).sum();
        match all.contains(&opposite) {
            true => (false, length, 0, opposite.min(fact.clone())),
            false => (true, fact.factors.iter().sum(), length, fact.clone()),
        }
    });
    let work = Work::new(WORK_FOR_PRUNING);
    let mut start = Facts::default();
    let sizes: Vec<_> = forms[0].factors.iter().map(|_| start.unknown()).collect();
    let mut cases = vec![start];
    let mut essential = Vec::new();
    for fact in ordered {
        let (added, taken) = fact.sides(&sizes);
        let follows = |case: &Facts| case.resolve(&added).dominates(&case.resolve(&taken));
        if essential.len() < MAX_FACTS && !cases.iter().all(follows) {
            let mut narrowed = Vec::new();
            for case in &cases {
                narrowed.extend(case.clone().at_least(&added, &taken, &work)?.0);
            }
            // A fact that stays unsolved would only slow its users down.
            if narrowed.iter().all(|case| case.unsolved().is_empty()) {
                cases = narrowed;
                essential.push(fact.clone());
            }
        }
    }
    Some(essential)
}
