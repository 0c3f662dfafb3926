//! The rules of the paper's section 3, word for word: every reduction, in every order.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::terms::{Call, Expr, Process, Value};

pub const PARAMETERS: [&str; 4] = ["s", "c", "n", "l"];
const MOST_STATES: usize = 300;
const MOST_ORDERS: usize = 48;

/// A program up to structural equivalence: every `new` is at the top, under a name of its own.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    threads: Vec<Process>,
    emitted: BTreeMap<String, BTreeSet<Value>>,
    names_made: u32,
    steps: u64,
}

pub struct Outcome {
    /// Those on names that are free after the instant.
    pub emitted: BTreeMap<String, BTreeSet<Value>>,
    pub next: Vec<Call>,
    pub steps: u64,
}

type Lists = BTreeMap<String, Vec<u64>>;

/// `None` if there are too many to list.
pub fn outcomes(
    bodies: &[Process],
    start: &[Call],
    free: &BTreeSet<String>,
) -> Option<Vec<Outcome>> {
    let mut first = State::default();
    start
        .iter()
        .for_each(|call| first.add(Process::Call(call.clone())));
    let (mut pending, mut seen, mut outcomes) = (vec![first], HashSet::new(), Vec::new());
    while let Some(state) = pending.pop() {
        let successors: Vec<State> = (0..state.threads.len())
            .flat_map(|thread| state.reductions(thread, bodies))
            .collect();
        if successors.is_empty() {
            outcomes.extend(
                state
                    .representations()?
                    .iter()
                    .map(|lists| state.end(lists, free)),
            );
        }
        pending.extend(
            successors
                .into_iter()
                .filter(|successor| seen.insert(successor.clone())),
        );
        if seen.len() > MOST_STATES {
            return None;
        }
    }
    Some(outcomes)
}

impl State {
    fn add(&mut self, process: Process) {
        match process {
            Process::Stop => {}
            Process::Parallel(left, right) => {
                self.add(*left);
                self.add(*right);
            }
            Process::New(bound, body) => {
                self.names_made += 1;
                self.add(
                    body.substitute(&bound, &Value::Signal(format!("fresh#{}", self.names_made))),
                );
            }
            thread => self.threads.push(thread),
        }
        self.threads.sort();
    }

    fn reductions(&self, thread: usize, bodies: &[Process]) -> Vec<State> {
        let mut rest = self.clone();
        let moving = rest.threads.remove(thread);
        rest.steps += 1;
        let mut value = |expr: &Expr| evaluate(expr, &Lists::new(), &mut rest.steps);
        let results = match moving {
            Process::Call(Call(called, arguments)) => {
                let pairs = PARAMETERS.iter().zip(arguments.iter().map(value));
                vec![pairs.fold(bodies[called].clone(), |body, (name, value)| {
                    body.substitute(name, &value)
                })]
            }
            Process::Emit(signal, carried) => {
                let (signal, carried) = (value(&signal).to_string(), value(&carried));
                rest.emitted.entry(signal).or_default().insert(carried);
                vec![Process::Stop]
            }
            Process::Present(signal, bound, body, _) => {
                let values = self
                    .emitted
                    .get(&value(&signal).to_string())
                    .into_iter()
                    .flatten();
                values.map(|value| body.substitute(&bound, value)).collect()
            }
            Process::IfEqual(left, right, then, otherwise) => {
                let are_equal = value(&left) == value(&right);
                rest.steps += 1;
                vec![if are_equal { *then } else { *otherwise }]
            }
            Process::Match(list, [head, tail], then, otherwise) => match value(&list) {
                Value::List(items) if !items.is_empty() => {
                    vec![
                        then.substitute(&head, &Value::Number(items[0]))
                            .substitute(&tail, &Value::List(items[1..].to_vec())),
                    ]
                }
                _ => vec![*otherwise],
            },
            _ => Vec::new(),
        };
        let successor = |result| {
            let mut successor = rest.clone();
            successor.add(result);
            successor
        };
        results.into_iter().map(successor).collect()
    }

    /// Every V that represents the emissions of numbers, the only ones that get collected.
    fn representations(&self) -> Option<Vec<Lists>> {
        let mut all = vec![Lists::new()];
        for (signal, values) in &self.emitted {
            let numbers: Vec<u64> = values
                .iter()
                .filter_map(|value| value.to_string().parse().ok())
                .collect();
            if all.len() * (1..=numbers.len()).product::<usize>() > MOST_ORDERS {
                return None;
            }
            let orders = permutations(&numbers);
            let extended = |lists: &Lists, order: &Vec<u64>| {
                lists
                    .clone()
                    .into_iter()
                    .chain([(signal.clone(), order.clone())])
                    .collect()
            };
            all = all
                .iter()
                .flat_map(|lists| orders.iter().map(|order| extended(lists, order)))
                .collect();
        }
        Some(all)
    }

    fn end(&self, lists: &Lists, free: &BTreeSet<String>) -> Outcome {
        let mut free = free.clone();
        for _ in 0..self.emitted.len() {
            let visible = self
                .emitted
                .iter()
                .filter(|(signal, _)| free.contains(*signal))
                .flat_map(|(_, values)| values);
            let names: Vec<String> = visible
                .filter(|value| matches!(value, Value::Signal(_)))
                .map(Value::to_string)
                .collect();
            free.extend(names);
        }
        let mut steps = self.steps;
        let continuations = self.threads.iter().filter_map(|thread| match thread {
            Process::Pause(call) | Process::Present(.., Some(call)) => Some(call),
            _ => None,
        });
        let next = continuations.map(|Call(thread, arguments)| {
            Call(
                *thread,
                arguments
                    .iter()
                    .map(|argument| Expr::Value(evaluate(argument, lists, &mut steps)))
                    .collect(),
            )
        });
        let next = next.collect();
        let emitted = self
            .emitted
            .clone()
            .into_iter()
            .filter(|(signal, _)| free.contains(signal))
            .collect();
        Outcome {
            emitted,
            next,
            steps,
        }
    }
}

fn evaluate(expr: &Expr, lists: &Lists, steps: &mut u64) -> Value {
    *steps += u64::from(matches!(expr, Expr::Add(..) | Expr::First(_)));
    let mut value = |expr: &Expr| evaluate(expr, lists, steps);
    match expr {
        Expr::Value(value) => value.clone(),
        Expr::Variable(name) => panic!("`{name}` is unbound"),
        Expr::Add(left, right) => match (value(left), value(right)) {
            (Value::Number(left), Value::Number(right)) => Value::Number(left + right),
            _ => panic!("`{expr}` is ill typed"),
        },
        Expr::First(list) => match value(list) {
            Value::List(items) => Value::Number(items.first().copied().unwrap_or(0)),
            _ => panic!("`{expr}` is ill typed"),
        },
        Expr::Collect(signal) => Value::List(
            lists
                .get(&value(signal).to_string())
                .cloned()
                .unwrap_or_default(),
        ),
    }
}

pub fn permutations<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let Some((first, others)) = items.split_first() else {
        return vec![Vec::new()];
    };
    let insertions = |order: Vec<T>| {
        (0..=order.len())
            .map(move |at| [&order[..at], std::slice::from_ref(first), &order[at..]].concat())
    };
    permutations(others)
        .into_iter()
        .flat_map(insertions)
        .collect()
}
