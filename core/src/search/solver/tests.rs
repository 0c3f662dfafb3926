use super::*;
use crate::search::budget::Interrupt;
use crate::sizes::{Polynomial, Term, Variable};

const NAMES: &str = "xyz";

/// Reads a sum such as `x + y + 3`.
fn linear(text: &str) -> Term {
    let summand = |word: &str| match NAMES.find(word) {
        Some(index) => Polynomial::variable(Variable(index as u32)),
        None => Polynomial::constant(word.parse::<u64>().unwrap()),
    };
    let sum = (text.split(" + ")).fold(Polynomial::zero(), |sum, word| sum.plus(&summand(word)));
    sum.into()
}

fn apply(symbol: u32, arguments: &str) -> Term {
    let arguments = arguments.split(", ").map(linear);
    Term::Apply(Symbol::Other(symbol), arguments.collect())
}

fn problem(arities: &[u32], sides: Vec<(Term, Term)>) -> Problem {
    let unknown = |(symbol, &arity)| Unknown {
        symbol: Symbol::Other(symbol),
        positions: (0..arity).collect(),
    };
    Problem {
        unknowns: (0..).zip(arities).map(unknown).collect(),
        inequalities: (sides.into_iter())
            .map(|(left, right)| Inequality { left, right })
            .collect(),
    }
}

fn solved(arities: &[u32], sides: Vec<(Term, Term)>) -> Option<Vec<String>> {
    let problem = problem(arities, sides);
    let interrupt = Interrupt::new(&|| false);
    let budget = Budget::new(2_000_000, &interrupt);
    let solution = solve(&problem, &Assignment::new(), &budget)?;
    assert!(problem.inequalities.iter().all(|it| it.holds(&solution)));
    let name = |Variable(index)| NAMES[index as usize..][..1].to_owned();
    Some(solution.values().map(|value| value.show(&name)).collect())
}

fn multiplication() -> Vec<(Term, Term)> {
    vec![
        (apply(0, "x + 1, y, z"), apply(0, "x, y, z + y")),
        (apply(0, "0, y, z"), linear("z")),
    ]
}

#[test]
fn an_accumulator_gets_a_product() {
    assert_eq!(solved(&[3], multiplication()).unwrap(), ["x * y + z"]);
}

#[test]
fn a_sum_of_squares_is_cubic() {
    let square = Term::Product(vec![linear("x"), linear("x")]);
    let step = (apply(0, "x + 1"), Term::Sum(vec![apply(0, "x"), square]));
    assert_eq!(solved(&[1], vec![step]).unwrap(), ["x * x * x"]);
}

#[test]
fn large_constants_are_exact() {
    let sides = vec![
        (apply(0, "x + 1, y"), apply(0, "x, y + 86400")),
        (apply(0, "0, y"), linear("y + 1000")),
    ];
    assert_eq!(solved(&[2], sides).unwrap(), ["86400 * x + y + 1000"]);
}

#[test]
fn an_unknown_may_be_applied_to_itself() {
    let inner = Term::Sum(vec![apply(0, "x, z"), linear("1000")]);
    let nested = Term::Apply(Symbol::Other(0), vec![linear("y"), inner]);
    let sides = vec![
        (apply(0, "x + y + 1, z"), nested),
        (apply(0, "0, z"), linear("z")),
    ];
    assert_eq!(solved(&[2], sides).unwrap(), ["1000 * x + y"]);
}

#[test]
fn a_cycle_that_copies_and_counts_needs_a_maximum() {
    let sides = vec![
        (apply(0, "x"), apply(1, "x, x, 0")),
        (apply(1, "x, y + 1, z"), apply(1, "x, y, z + 1")),
        (apply(1, "x, 0, z"), apply(0, "x")),
        (apply(1, "x, 0, z"), apply(0, "z")),
        (apply(0, "x"), linear("x")),
    ];
    assert_eq!(solved(&[1, 3], sides).unwrap(), ["x", "max(x, y + z)"]);
}

#[test]
fn the_part_of_a_minimum_that_works_is_chosen() {
    let least = Term::Min(vec![linear("x"), linear("y")]);
    let call = Term::Apply(Symbol::Other(0), vec![linear("y + 1"), least]);
    let sides = vec![(apply(0, "x, y + 1"), call.plus_one())];
    assert_eq!(solved(&[2], sides).unwrap(), ["y"]);
}

#[test]
fn doubling_has_no_solution() {
    let twice = Term::Sum(vec![apply(0, "x"), apply(0, "x")]);
    let sides = vec![(apply(0, "x + 1"), twice.plus_one())];
    assert_eq!(solved(&[1], sides), None);
}

#[test]
fn a_false_inequality_without_unknowns_has_no_solution() {
    assert_eq!(solved(&[1], vec![(linear("x"), linear("x + 1"))]), None);
}

#[test]
fn only_the_allowed_positions_are_used() {
    let mut problem = problem(&[3], multiplication());
    problem.unknowns[0].positions = vec![0, 2];
    let interrupt = Interrupt::new(&|| false);
    let budget = Budget::new(2_000_000, &interrupt);
    assert_eq!(solve(&problem, &Assignment::new(), &budget), None);
}

#[test]
fn an_interrupt_or_an_empty_budget_stops_the_search() {
    let problem = problem(&[3], multiplication());
    for (work, interrupted) in [(20, false), (2_000_000, true)] {
        let requested = move || interrupted;
        let interrupt = Interrupt::new(&requested);
        let budget = Budget::new(work, &interrupt);
        assert_eq!(solve(&problem, &Assignment::new(), &budget), None);
    }
}
