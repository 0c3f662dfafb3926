//! The arithmetic of a certificate as SMT-LIB, for a second opinion.

use std::fmt::Write;

use crate::sizes::{Assignment, Inequality, MaxPolynomial, Polynomial, Symbol, Term, Variable};

const PREAMBLE: &str = "\
; Each query asks for sizes that break one obligation, so `unsat` means that it holds.
(set-logic QF_NIA)
(define-fun larger ((a Int) (b Int)) Int (ite (>= a b) a b))
(define-fun smaller ((a Int) (b Int)) Int (ite (<= a b) a b))
";

pub(crate) struct Script<'a> {
    assignment: &'a Assignment,
    text: String,
}

impl<'a> Script<'a> {
    pub(crate) fn new(assignment: &'a Assignment, describe: impl Fn(Symbol) -> String) -> Self {
        let mut script = Self {
            assignment,
            text: PREAMBLE.to_owned(),
        };
        for (&symbol, interpretation) in assignment {
            script.comment(&describe(symbol));
            let parameters = list(
                interpretation
                    .variables()
                    .into_iter()
                    .map(|name| format!("({} Int)", variable(name))),
            );
            script.line(format!(
                "(define-fun {} ({parameters}) Int {})",
                name(symbol),
                bound(interpretation)
            ));
        }
        script
    }

    /// One query. With no inequality, or one that uses an unproved bound, it is `sat`.
    pub(crate) fn obligation(&mut self, description: &str, inequalities: &[Inequality]) {
        self.comment(description);
        self.line("(push 1)".to_owned());
        let sides = inequalities
            .iter()
            .flat_map(|inequality| [&inequality.left, &inequality.right]);
        for size in sides
            .flat_map(Term::variables)
            .collect::<std::collections::BTreeSet<_>>()
        {
            self.line(format!(
                "(declare-const {0} Int) (assert (>= {0} 0))",
                variable(size)
            ));
        }
        let claims = inequalities.iter().map(|Inequality { left, right }| {
            Some(format!("(>= {} {})", self.term(left)?, self.term(right)?))
        });
        match claims
            .collect::<Option<Vec<_>>>()
            .filter(|claims| !claims.is_empty())
        {
            Some(claims) => self.line(format!("(assert (not {}))", fold("and", "true", claims))),
            None => self.comment("no proof of this was found"),
        }
        self.line("(check-sat)\n(pop 1)".to_owned());
    }

    pub(crate) fn finish(self) -> String {
        self.text
    }

    fn comment(&mut self, text: &str) {
        self.line(format!("\n; {}", text.replace(char::is_control, " ")));
    }

    fn line(&mut self, line: String) {
        _ = writeln!(self.text, "{line}");
    }

    /// `None` with a symbol that has no interpretation.
    fn term(&self, term: &Term) -> Option<String> {
        let all = |parts: &[Term]| {
            parts
                .iter()
                .map(|part| self.term(part))
                .collect::<Option<Vec<_>>>()
        };
        Some(match term {
            Term::Polynomial(size) => polynomial(size),
            Term::Sum(parts) => fold("+", "0", all(parts)?),
            Term::Product(parts) => fold("*", "1", all(parts)?),
            Term::Max(parts) => {
                nest("larger", all(parts)?.into_iter()).unwrap_or_else(|| "0".to_owned())
            }
            Term::Min(parts) => nest("smaller", parts.iter().filter_map(|part| self.term(part)))?,
            Term::Apply(symbol, arguments) => {
                let used = self.assignment.get(symbol)?.variables().into_iter();
                let used = used.map(|position| self.term(arguments.get(position.0 as usize)?));
                match used.collect::<Option<Vec<_>>>()? {
                    used if used.is_empty() => name(*symbol),
                    used => format!("({} {})", name(*symbol), used.join(" ")),
                }
            }
        })
    }
}

fn name(symbol: Symbol) -> String {
    match symbol {
        Symbol::Size(function) => format!("size{}", function.0),
        Symbol::Steps(function) => format!("steps{}", function.0),
        Symbol::Claimed(quantity, function) => format!("claim{}_{}", function.0, quantity as u8),
        Symbol::Other(number) => format!("q{number}"),
    }
}

fn variable(Variable(number): Variable) -> String {
    format!("x{number}")
}

fn bound(bound: &MaxPolynomial) -> String {
    nest("larger", bound.branches().iter().map(polynomial)).unwrap_or_default()
}

fn polynomial(polynomial: &Polynomial) -> String {
    let monomials = polynomial.monomials().map(|(monomial, coefficient)| {
        let powers = monomial.powers().iter();
        let factors =
            powers.flat_map(|&(size, exponent)| (0..exponent).map(move |_| variable(size)));
        let coefficient = Some(coefficient.to_string()).filter(|coefficient| coefficient != "1");
        fold("*", "1", coefficient.into_iter().chain(factors).collect())
    });
    fold("+", "0", monomials.collect())
}

fn fold(operator: &str, unit: &str, mut parts: Vec<String>) -> String {
    match parts.len() {
        0 => unit.to_owned(),
        1 => parts.remove(0),
        _ => format!("({operator} {})", parts.join(" ")),
    }
}

fn nest(function: &str, parts: impl Iterator<Item = String>) -> Option<String> {
    parts.reduce(|left, right| format!("({function} {left} {right})"))
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(" ")
}
