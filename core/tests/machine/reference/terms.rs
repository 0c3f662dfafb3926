//! The terms of the paper's section 2, with substitution, and their spelling as source.

use std::fmt::{self, Display};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Number(u64),
    Signal(String),
    List(Vec<u64>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Expr {
    Value(Value),
    Variable(String),
    Add(Box<Expr>, Box<Expr>),
    /// The first item of a list, or 0.
    First(Box<Expr>),
    Collect(Box<Expr>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Call(pub usize, pub Vec<Expr>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Process {
    Stop,
    Call(Call),
    Emit(Expr, Expr),
    Present(Expr, String, Box<Process>, Option<Call>),
    Pause(Call),
    IfEqual(Expr, Expr, Box<Process>, Box<Process>),
    /// On `head :: tail`, and otherwise.
    Match(Expr, [String; 2], Box<Process>, Box<Process>),
    New(String, Box<Process>),
    Parallel(Box<Process>, Box<Process>),
}

impl Expr {
    fn substitute(&self, name: &str, value: &Value) -> Self {
        let inside = |expr: &Self| Box::new(expr.substitute(name, value));
        match self {
            Self::Variable(variable) if variable == name => Self::Value(value.clone()),
            Self::Variable(_) | Self::Value(_) => self.clone(),
            Self::Add(left, right) => Self::Add(inside(left), inside(right)),
            Self::First(list) => Self::First(inside(list)),
            Self::Collect(signal) => Self::Collect(inside(signal)),
        }
    }
}

impl Process {
    /// Every binder has a name of its own, so nothing is captured.
    pub fn substitute(&self, name: &str, value: &Value) -> Self {
        let expr = |expr: &Expr| expr.substitute(name, value);
        let call =
            |Call(thread, arguments): &Call| Call(*thread, arguments.iter().map(expr).collect());
        let inside = |process: &Self| Box::new(process.substitute(name, value));
        match self {
            Self::Stop => Self::Stop,
            Self::Call(called) => Self::Call(call(called)),
            Self::Emit(signal, carried) => Self::Emit(expr(signal), expr(carried)),
            Self::Present(signal, bound, body, next) => Self::Present(
                expr(signal),
                bound.clone(),
                inside(body),
                next.as_ref().map(call),
            ),
            Self::Pause(next) => Self::Pause(call(next)),
            Self::IfEqual(left, right, then, otherwise) => {
                Self::IfEqual(expr(left), expr(right), inside(then), inside(otherwise))
            }
            Self::Match(list, bound, then, otherwise) => {
                Self::Match(expr(list), bound.clone(), inside(then), inside(otherwise))
            }
            Self::New(bound, body) => Self::New(bound.clone(), inside(body)),
            Self::Parallel(left, right) => Self::Parallel(inside(left), inside(right)),
        }
    }
}

impl Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => write!(out, "{number}"),
            Self::Signal(name) => write!(out, "{name}"),
            Self::List(items) => write!(out, "{items:?}"),
        }
    }
}

impl Display for Expr {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Value(value) => write!(out, "{value}"),
            Self::Variable(name) => write!(out, "{name}"),
            Self::Add(left, right) => write!(out, "({left} + {right})"),
            Self::First(list) => write!(out, "first({list})"),
            Self::Collect(signal) => write!(out, "!{signal}"),
        }
    }
}

impl Display for Call {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let arguments: Vec<String> = self.1.iter().map(Expr::to_string).collect();
        write!(out, "T{}({})", self.0, arguments.join(", "))
    }
}

impl Display for Process {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Stop => write!(out, "0"),
            Self::Call(call) => write!(out, "{call}"),
            Self::Emit(signal, value) => write!(out, "emit {signal}({value})"),
            Self::Present(signal, bound, body, next) => {
                let next = next.as_ref().map_or("0".to_owned(), Call::to_string);
                write!(out, "present {signal}({bound}) {{ {body} }} else {next}")
            }
            Self::Pause(next) => write!(out, "pause.{next}"),
            Self::IfEqual(left, right, then, otherwise) => write!(
                out,
                "if {left} == {right} {{ {then} }} else {{ {otherwise} }}"
            ),
            Self::Match(list, [head, tail], then, otherwise) => write!(
                out,
                "match {list} {{ {head} :: {tail} -> {then}, _ -> {otherwise} }}"
            ),
            Self::New(bound, body) => write!(out, "new {bound}: sig(nat) {{ {body} }}"),
            Self::Parallel(left, right) => write!(out, "({left} | {right})"),
        }
    }
}
