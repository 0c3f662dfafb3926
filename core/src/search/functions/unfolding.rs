//! Chooses the calls to unfold.
//!
//! Every cycle of calls passes through a *loop head*. The other functions are *helpers*: unfolding
//! them ends, and shows how a test in one function decides a recursive call in another.

use std::cmp::Reverse;
use std::collections::{BTreeSet, VecDeque};

use super::Plan;
use crate::analysis::functions::Groups;
use crate::analysis::functions::proof::Reading;
use crate::program::{Expr, ExprKind, FunctionId, PatternKind, Program};

const MAX_UNFOLDED: usize = 32;

pub(super) struct Unfolding<'a> {
    program: &'a Program,
    groups: &'a Groups,
    helpers: BTreeSet<FunctionId>,
}

impl<'a> Unfolding<'a> {
    pub(super) fn new(program: &'a Program, groups: &'a Groups) -> Self {
        let mut unfolding = Self {
            program,
            groups,
            helpers: BTreeSet::new(),
        };
        let dispatchers = dispatchers(program, groups);
        for members in &groups.members {
            let mut members = members.clone();
            members.sort_by_key(|&id| Reverse((dispatchers.contains(&id), id)));
            for member in members {
                if !unfolding.may_return_to(member) {
                    unfolding.helpers.insert(member);
                }
            }
        }
        unfolding
    }

    pub(super) fn is_loop_head(&self, function: FunctionId) -> bool {
        !self.helpers.contains(&function)
    }

    pub(super) fn reading(&self, function: FunctionId, plan: Plan) -> Reading {
        let mut reading = Reading {
            detail: plan.detail,
            ..Reading::default()
        };
        let is_own = |id| self.groups.place(id) == self.groups.place(function);
        let reached = self.reached(function);
        let feeders = self.feeders(
            reached
                .iter()
                .copied()
                .filter(|&id| is_own(id))
                .chain([function]),
        );
        for &id in &reached {
            let is_head = self.is_loop_head(id);
            let times = match is_own(id) {
                true => plan.rounds - u8::from(is_head),
                false if feeders.contains(&id) => plan.into_callees.max(u8::from(!is_head)),
                false => u8::from(!is_head),
            };
            if times > 0 {
                reading
                    .unfold
                    .insert(self.program.function(id).name.clone(), times);
            }
            if is_head && times > 0 {
                self.unfold_helpers(&mut reading, id, times);
            }
        }
        reading
    }

    pub(super) fn unfold_helpers(&self, reading: &mut Reading, function: FunctionId, times: u8) {
        for id in self.reached(function) {
            if !self.is_loop_head(id) {
                reading
                    .unfold
                    .entry(self.program.function(id).name.clone())
                    .or_insert(times);
            }
        }
    }

    /// The functions that compute the arguments of the members' recursive calls.
    fn feeders(&self, members: impl Iterator<Item = FunctionId>) -> BTreeSet<FunctionId> {
        let mut direct = BTreeSet::new();
        for member in members {
            for_each_recursive_call(self.program, self.groups, member, &mut |_, arguments| {
                for argument in arguments {
                    argument.walk(&mut |part| {
                        if let ExprKind::Call(id, _) = part.kind {
                            direct.insert(id);
                        }
                    });
                }
            });
        }
        let indirect = direct.iter().filter(|&&id| !self.is_loop_head(id));
        let indirect: BTreeSet<_> = indirect.flat_map(|&id| self.reached(id)).collect();
        &direct | &indirect
    }

    /// The nearest functions that it calls, directly or through helpers.
    fn reached(&self, function: FunctionId) -> BTreeSet<FunctionId> {
        let mut reached = BTreeSet::new();
        let mut queue = VecDeque::from([function]);
        while let Some(caller) = queue.pop_front() {
            for callee in self.groups.callees(caller) {
                if reached.len() == MAX_UNFOLDED {
                    return reached;
                }
                if reached.insert(callee) && !self.is_loop_head(callee) {
                    queue.push_back(callee);
                }
            }
        }
        reached
    }

    /// Whether it calls itself through helpers alone, or through too many to tell.
    fn may_return_to(&self, function: FunctionId) -> bool {
        let mut seen = BTreeSet::new();
        let mut stack = vec![function];
        while let Some(caller) = stack.pop() {
            for callee in self.groups.callees(caller) {
                if callee == function || seen.len() == MAX_UNFOLDED {
                    return true;
                }
                let is_own = self.groups.place(callee) == self.groups.place(function);
                if is_own && !self.is_loop_head(callee) && seen.insert(callee) {
                    stack.push(callee);
                }
            }
        }
        false
    }
}

/// The functions that their own group hands a computed value, and that match on it.
fn dispatchers(program: &Program, groups: &Groups) -> BTreeSet<FunctionId> {
    let mut dispatchers = BTreeSet::new();
    for caller in program.function_ids() {
        for_each_recursive_call(program, groups, caller, &mut |callee, arguments| {
            let patterns = &program.function(callee).equations[0].patterns;
            let is_dispatch = arguments.iter().zip(patterns).any(|(argument, pattern)| {
                matches!(argument.kind, ExprKind::Call(..) | ExprKind::Binary(..))
                    && matches!(pattern.kind, PatternKind::Construct(..))
            });
            dispatchers.extend(is_dispatch.then_some(callee));
        });
    }
    dispatchers
}

fn for_each_recursive_call(
    program: &Program,
    groups: &Groups,
    caller: FunctionId,
    visit: &mut impl FnMut(FunctionId, &[Expr]),
) {
    for equation in &program.function(caller).equations {
        equation.body.walk(&mut |expr| {
            if let ExprKind::Call(callee, arguments) = &expr.kind
                && groups.place(*callee) == groups.place(caller)
            {
                visit(*callee, arguments);
            }
        });
    }
}
