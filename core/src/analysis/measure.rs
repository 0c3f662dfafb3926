//! Index 0: what decreases at each call within a class of =F.

use serde::{Deserialize, Serialize};

use super::sites::Site;
use crate::program::Status;
use crate::sizes::{Assignment, Inequality, Polynomial, Term};

/// The measures of one class share their order and their length.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Measure {
    pub order: Status,
    pub components: Vec<Component>,
}

/// A constant, plus the sizes of some parameters, minus those of others, stopping at 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Component {
    pub constant: u32,
    pub add: Vec<usize>,
    pub subtract: Vec<usize>,
}

impl Component {
    pub(crate) fn parameter(position: usize) -> Self {
        Self {
            add: vec![position],
            ..Self::default()
        }
    }

    pub(crate) fn constant(constant: u32) -> Self {
        Self {
            constant,
            ..Self::default()
        }
    }

    /// Whether it is a parameter or a constant, as a written `@status` requires.
    pub(crate) fn is_plain(&self) -> bool {
        self.subtract.is_empty() && self.add.len() + usize::from(self.constant > 0) <= 1
    }

    /// Its value at a site of its thread, before anything is subtracted.
    pub(crate) fn added(&self, site: &Site) -> Polynomial {
        let start = Polynomial::constant(self.constant);
        self.add
            .iter()
            .fold(start, |sum, &position| sum.plus(&site.parameter(position)))
    }

    /// A bound on its value after a call of its thread, before anything is subtracted.
    pub(crate) fn added_after(&self, call: &Site) -> Term {
        let sizes = self
            .add
            .iter()
            .map(|&position| call.sizes[position].clone());
        Term::Sum(sizes.chain([Term::number(self.constant.into())]).collect())
    }

    /// Inequalities that make `self`, before the call, at least or more than `next` after it.
    pub(crate) fn compare(&self, next: &Self, call: &Site, strictly: bool) -> Vec<Inequality> {
        let sum = |sizes: &mut dyn Iterator<Item = Polynomial>| {
            sizes.fold(Polynomial::zero(), |sum, size| sum.plus(&size))
        };
        let arguments = call.action.values();
        let subtracted = sum(&mut self
            .subtract
            .iter()
            .map(|&position| call.parameter(position)));
        // Subtracting less than the truth from `next` is safe.
        let exact = |&position: &usize| call.context.scope.exact_size(&arguments[position]);
        let next_subtracted = sum(&mut next.subtract.iter().filter_map(exact));
        let margin = subtracted.plus(&Polynomial::constant(u8::from(strictly)));
        let mut needed = vec![Inequality {
            left: self.added(call).plus(&next_subtracted).into(),
            right: Term::Sum(vec![next.added_after(call), margin.clone().into()]),
        }];
        if strictly && !(self.subtract.is_empty() && next.subtract.is_empty()) {
            // Below 0 a difference stops decreasing.
            needed.push(Inequality {
                left: self.added(call).into(),
                right: margin.into(),
            });
        }
        needed
    }

    /// The inequalities of [`Self::compare`], if they all hold.
    pub(crate) fn prove(
        &self,
        next: &Self,
        call: &Site,
        strictly: bool,
        known: &Assignment,
    ) -> Option<Vec<Inequality>> {
        let needed = self.compare(next, call, strictly);
        needed
            .iter()
            .all(|inequality| inequality.holds(known))
            .then_some(needed)
    }
}

impl Measure {
    /// True inequalities by which the call takes this measure to a smaller `next`.
    pub(crate) fn decrease(
        &self,
        next: &Self,
        call: &Site,
        known: &Assignment,
    ) -> Option<Vec<Inequality>> {
        if self.order != next.order || self.components.len() != next.components.len() {
            return None;
        }
        let prove = |before: &Component, after: &Component, strictly| {
            before.prove(after, call, strictly, known)
        };
        match self.order {
            Status::Lex => lexicographic(&self.components, &next.components, prove),
            Status::Mset => multiset(&self.components, &next.components, prove),
        }
    }
}

fn lexicographic(
    before: &[Component],
    after: &[Component],
    prove: impl Fn(&Component, &Component, bool) -> Option<Vec<Inequality>>,
) -> Option<Vec<Inequality>> {
    let mut proof = Vec::new();
    for (before, after) in before.iter().zip(after) {
        if let Some(strict) = prove(before, after, true) {
            return Some([proof, strict].concat());
        }
        proof.extend(prove(before, after, false)?);
    }
    None
}

/// Pairs off components that do not grow, until each that is left is below some unpaired one.
fn multiset(
    before: &[Component],
    after: &[Component],
    prove: impl Fn(&Component, &Component, bool) -> Option<Vec<Inequality>>,
) -> Option<Vec<Inequality>> {
    let (mut before, mut after): (Vec<_>, Vec<_>) =
        (before.iter().collect(), after.iter().collect());
    let mut proof = Vec::new();
    while !before.is_empty() {
        let below = |small: &&Component| before.iter().find_map(|large| prove(large, small, true));
        let strict: Vec<_> = after.iter().map(below).collect();
        let Some(stuck) = strict.iter().position(Option::is_none) else {
            proof.extend(strict.into_iter().flatten().flatten());
            return Some(proof);
        };
        let small = after.remove(stuck);
        let mut partners = before.iter().enumerate();
        let (partner, weak) =
            partners.find_map(|(index, large)| Some((index, prove(large, small, false)?)))?;
        before.remove(partner);
        proof.extend(weak);
    }
    None
}
