//! Random well-typed programs. Most choices keep to the conditions, and a few break them.

use fastrand::Rng;

const PRELUDE: &str = "\
type request = req(sig(nat), nat)
fun twice(0) = 0
fun twice(succ(n)) = succ(succ(twice(n)))
fun count([]) = 0
fun count(_ :: rest) = 1 + count(rest)
fun join([], ys) = ys
fun join(x :: xs, ys) = x :: join(xs, ys)
const N = 3
signal n0: sig(nat), n1: sig(nat), n2: sig(nat), n3: sig(nat), flag: sig(bool), ask: sig(request)
input * = emit n0(N) | emit n0(1) | emit flag(true)
input 2 = emit n1(N + N) | emit ask(req(n3, N))
";
const LEVELS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Nat,
    List,
    Bool,
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    /// The parameter that it is known to be smaller than.
    below: Option<usize>,
}

#[derive(Clone, Default)]
struct Scope {
    variables: Vec<Variable>,
    /// The lowest of the signals `n0`… on which it is safe to emit.
    level: usize,
    has_read: bool,
}

struct Generator {
    random: Rng,
    signatures: Vec<Vec<Type>>,
    thread: usize,
    names: usize,
}

pub fn program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let signature = |random: &mut Rng| {
        (0..random.u8(..4))
            .map(|_| {
                random
                    .choice([Type::Nat, Type::Nat, Type::List, Type::List, Type::Bool])
                    .unwrap()
            })
            .collect()
    };
    let mut signatures: Vec<Vec<Type>> = (0..random.u8(1..5))
        .map(|_| signature(&mut random))
        .collect();
    if random.bool() {
        signatures[0].clear();
    }
    let mut generator = Generator {
        random,
        signatures,
        thread: 0,
        names: 0,
    };
    let threads: String = (0..generator.signatures.len())
        .map(|thread| generator.thread(thread))
        .collect();
    format!("{PRELUDE}{threads}main = {}\n", generator.main())
}

impl Generator {
    fn thread(&mut self, thread: usize) -> String {
        self.thread = thread;
        let parameters = self.signatures[thread].iter().enumerate();
        let variables: Vec<_> = parameters
            .map(|(position, &ty)| Variable {
                name: format!("p{position}"),
                ty,
                below: None,
            })
            .collect();
        let spelling = |ty| ["nat", "list(nat)", "bool"][ty as usize];
        let parameters: Vec<_> = variables
            .iter()
            .map(|it| format!("{}: {}", it.name, spelling(it.ty)))
            .collect();
        let scope = Scope {
            variables,
            level: thread.min(LEVELS - 1),
            has_read: false,
        };
        format!(
            "thread T{thread}({}) = {}\n",
            parameters.join(", "),
            self.process(&scope, 3)
        )
    }

    fn main(&mut self) -> String {
        let calls = (0..self.random.u8(1..4)).map(|_| {
            let thread = self.random.usize(..self.signatures.len());
            let argument = |&ty| ["N", "[1, N, 0, 2]", "true"][ty as usize];
            let call = format!(
                "T{thread}({})",
                self.signatures[thread]
                    .iter()
                    .map(argument)
                    .collect::<Vec<_>>()
                    .join(", ")
            );
            if self.random.bool() {
                format!("for k in 0..N {{ {} }}", call.replacen('N', "k", 1))
            } else {
                call
            }
        });
        calls.collect::<Vec<_>>().join(" | ")
    }

    fn is_reckless(&mut self) -> bool {
        self.random.u8(..25) == 0
    }

    fn process(&mut self, scope: &Scope, depth: u8) -> String {
        match if depth == 0 { 0 } else { self.random.u8(..10) } {
            0 => self.ending(scope),
            1 | 2 => format!(
                "{} | {}",
                self.emission(scope),
                self.process(scope, depth - 1)
            ),
            3 | 4 => self.present(scope, depth - 1),
            5 => format!(
                "if {} {{ {} }} else {{ {} }}",
                self.expr(scope, Type::Bool, 2),
                self.process(scope, depth - 1),
                self.process(scope, depth - 1)
            ),
            6 => format!(
                "{} | {}",
                self.emission(scope),
                self.case_split(scope, depth)
            ),
            _ => self.case_split(scope, depth),
        }
    }

    fn emission(&mut self, scope: &Scope) -> String {
        let lowest = if self.is_reckless() { 0 } else { scope.level };
        match self.random.u8(..6) {
            0 => format!("emit flag({})", self.expr(scope, Type::Bool, 2)),
            1 if lowest == 0 => format!(
                "new r {{ emit ask(req(r, {})) }}",
                self.expr(scope, Type::Nat, 1)
            ),
            _ => format!(
                "emit n{}({})",
                self.random.usize(lowest..LEVELS),
                self.expr(scope, Type::Nat, 2)
            ),
        }
    }

    fn present(&mut self, scope: &Scope, depth: u8) -> String {
        let mut heard = Scope {
            has_read: true,
            ..scope.clone()
        };
        let otherwise = self.continuation(scope);
        let signal = match self.random.u8(..5) {
            0 => format!("flag({})", self.bind(&mut heard, Type::Bool, None)),
            1 => {
                heard.level = LEVELS - 1;
                let value = self.bind(&mut heard, Type::Nat, None);
                let (reply, rest) = (self.expr(&heard, Type::Nat, 1), self.process(&heard, depth));
                return format!(
                    "present ask(q) {{ match q {{ req(r, {value}) -> emit r({reply}) | {rest} }} }} else {otherwise}"
                );
            }
            _ => {
                let level = self.random.usize(..=scope.level.min(LEVELS - 2));
                heard.level = scope.level.max(level + 1);
                format!("n{level}({})", self.bind(&mut heard, Type::Nat, None))
            }
        };
        format!(
            "present {signal} {{ {} }} else {otherwise}",
            self.process(&heard, depth)
        )
    }

    fn case_split(&mut self, scope: &Scope, depth: u8) -> String {
        let candidates: Vec<_> = scope
            .variables
            .iter()
            .enumerate()
            .filter(|(_, it)| it.ty != Type::Bool)
            .collect();
        let Some((position, Variable { name, ty, below })) = self.random.choice(candidates) else {
            return self.ending(scope);
        };
        let below = below.or(name.starts_with('p').then_some(position));
        let (mut inner, empty) = (scope.clone(), self.process(scope, depth - 1));
        let (test, between) = match (ty, self.random.u8(..3)) {
            (Type::List, _) => {
                let (head, tail) = (
                    self.bind(&mut inner, Type::Nat, None),
                    self.bind(&mut inner, Type::List, below),
                );
                (
                    format!("match {name} {{ [] ->"),
                    format!(", {head} :: {tail} ->"),
                )
            }
            (_, 0) => {
                let smaller = self.random.choice(["- 1", "/ 2"]).unwrap();
                inner.variables.push(Variable {
                    name: format!("({name} {smaller})"),
                    ty: Type::Nat,
                    below,
                });
                (format!("if {name} == 0 {{"), "} else {".to_owned())
            }
            _ => (
                format!("match {name} {{ 0 ->"),
                format!(", succ({}) ->", self.bind(&mut inner, Type::Nat, below)),
            ),
        };
        // Only a name can be matched.
        let rest = if test.starts_with("if") {
            format!("{} | {}", self.emission(&inner), self.ending(&inner))
        } else {
            self.process(&inner, depth - 1)
        };
        format!("{test} {empty} {between} {rest} }}")
    }

    fn ending(&mut self, scope: &Scope) -> String {
        let smaller: Vec<_> = scope
            .variables
            .iter()
            .filter(|it| it.below.is_some())
            .collect();
        let may_loop = !scope.has_read || self.is_reckless();
        if let Some(smaller) = self
            .random
            .choice(smaller)
            .filter(|_| may_loop && self.random.u8(..5) > 0)
        {
            let arguments = self.signatures[self.thread]
                .clone()
                .into_iter()
                .enumerate()
                .map(|(position, ty)| match smaller.below {
                    Some(below) if below == position => smaller.name.clone(),
                    Some(below) if below < position && self.random.u8(..3) == 0 => {
                        self.expr(scope, ty, 1)
                    }
                    _ => format!("p{position}"),
                });
            let arguments = arguments.collect::<Vec<_>>().join(", ");
            return format!(
                "{}T{}({arguments})",
                if self.random.u8(..5) == 0 {
                    "pause."
                } else {
                    ""
                },
                self.thread
            );
        }
        let lowest = if self.is_reckless() {
            0
        } else {
            self.thread + 1
        };
        match self.random.u8(..4) {
            0 if lowest < self.signatures.len() => {
                let callee = self.random.usize(lowest..self.signatures.len());
                let arguments = self.signatures[callee]
                    .clone()
                    .into_iter()
                    .map(|ty| self.expr(scope, ty, 1));
                format!("T{callee}({})", arguments.collect::<Vec<_>>().join(", "))
            }
            _ => format!("pause.{}", self.continuation(scope)),
        }
    }

    /// A call of a later thread may pass anything; one that goes back passes little.
    fn continuation(&mut self, scope: &Scope) -> String {
        let callee = match self.random.u8(..8) {
            0 => return "0".to_owned(),
            1..=3 => 0,
            _ => (self.thread + 1) % self.signatures.len(),
        };
        let arguments = self.signatures[callee].clone().into_iter().map(|ty| {
            let is_free = callee > self.thread || self.is_reckless();
            let own = scope
                .variables
                .iter()
                .filter(|it| it.ty == ty && (it.below.is_some() || it.name.starts_with('p')));
            let own = self
                .random
                .choice(own.collect::<Vec<_>>())
                .filter(|_| self.thread == 0);
            match (ty, own) {
                (Type::List, _) if is_free && self.random.bool() => {
                    format!("!n{}", self.random.usize(..callee.clamp(1, LEVELS)))
                }
                _ if is_free => self.expr(scope, ty, 2),
                (_, Some(own)) => own.name.clone(),
                (Type::Nat, _) => format!("{} % 7", self.expr(scope, ty, 1)),
                (Type::List, _) => "[2, 0, 1]".to_owned(),
                (Type::Bool, _) => "!flag == []".to_owned(),
            }
        });
        format!("T{callee}({})", arguments.collect::<Vec<_>>().join(", "))
    }

    fn expr(&mut self, scope: &Scope, ty: Type, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1).filter(|_| self.random.u8(..4) > 0) else {
            let variables: Vec<_> = scope.variables.iter().filter(|it| it.ty == ty).collect();
            let literal = self.random.choice(
                [
                    ["0", "1", "3"],
                    ["[]", "[1]", "[2, 0]"],
                    ["true", "false", "true"],
                ][ty as usize],
            );
            let variable = self
                .random
                .choice(variables)
                .filter(|_| self.random.u8(..6) > 0);
            return variable.map_or(literal.unwrap().to_owned(), |it| it.name.clone());
        };
        let shapes: &[&str] = match ty {
            Type::Nat => &[
                "(# + #)",
                "(# + #)",
                "(# * #)",
                "(# - #)",
                "(# / #)",
                "(# % #)",
                "twice(#)",
                "count(@)",
                "(if ? then # else #)",
            ],
            Type::List => &["(# :: @)", "join(@, @)", "[#, #]", "(if ? then @ else @)"],
            Type::Bool => &[
                "(# < #)", "(# >= #)", "(# == #)", "(# != #)", "(@ == @)", "not(?)", "(? && ?)",
                "(? || ?)",
            ],
        };
        let filled = self
            .random
            .choice(shapes)
            .unwrap()
            .chars()
            .map(|character| match character {
                '#' => self.expr(scope, Type::Nat, depth),
                '@' => self.expr(scope, Type::List, depth),
                '?' => self.expr(scope, Type::Bool, depth),
                other => other.to_string(),
            });
        filled.collect()
    }

    fn bind(&mut self, scope: &mut Scope, ty: Type, below: Option<usize>) -> String {
        self.names += 1;
        let name = format!("v{}", self.names);
        scope.variables.push(Variable {
            name: name.clone(),
            ty,
            below,
        });
        name
    }
}
