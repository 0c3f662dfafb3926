//! Small well-typed programs in which threads race. Within an instant a thread calls only later
//! ones, so that every instant ends.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::rules::PARAMETERS;
use super::terms::{Call, Expr, Process, Value};

const THREADS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Signal,
    /// A signal of signals.
    Carrier,
    Number,
    List,
}

const SIGNATURE: [Type; 4] = [Type::Signal, Type::Carrier, Type::Number, Type::List];

pub struct Program {
    pub bodies: Vec<Process>,
    pub start: Vec<Call>,
}

impl Program {
    pub const FREE: [&str; 2] = ["out", "door"];

    pub fn generate(seed: u8, round: u8) -> Self {
        let mut bytes = [seed; 32];
        bytes[0] = round;
        let random = TestRng::from_seed(RngAlgorithm::ChaCha, &bytes);
        let mut generator = Generator {
            random,
            scope: Vec::new(),
            variables: 0,
            thread: 0,
        };
        let bodies = (0..THREADS).map(|thread| generator.body(thread)).collect();
        let start = (0..2).map(|number| {
            let signal = Value::Signal(["out", "own#0"][generator.below(3).min(1)].to_owned());
            let values = [
                signal,
                Value::Signal("door".to_owned()),
                Value::Number(number),
                Value::List(vec![2]),
            ];
            Call(generator.below(THREADS), values.map(Expr::Value).to_vec())
        });
        Self {
            bodies,
            start: start.collect(),
        }
    }

    pub fn source(&self) -> String {
        let mut source =
            "fun first([]) = 0\nfun first(x :: _) = x\nsignal out: sig(nat), door: sig(sig(nat))\n"
                .to_owned();
        for (thread, body) in self.bodies.iter().enumerate() {
            source += &format!(
                "thread T{thread}(s: sig(nat), c: sig(sig(nat)), n: nat, l: list(nat)) = {body}\n"
            );
        }
        // Under `for` the name gets a number, like every other restricted one.
        let calls = format!("{} | {}", self.start[0], self.start[1]).replace("#0", "");
        source + &format!("main = for i in 0..1 {{ new own: sig(nat) {{ {calls} }} }}\n")
    }
}

struct Generator {
    random: TestRng,
    scope: Vec<(String, Type)>,
    variables: usize,
    thread: usize,
}

impl Generator {
    fn below(&mut self, count: usize) -> usize {
        self.random.next_u32() as usize % count
    }

    fn body(&mut self, thread: usize) -> Process {
        self.thread = thread;
        self.scope = PARAMETERS
            .iter()
            .map(|&name| name.to_owned())
            .zip(SIGNATURE)
            .collect();
        let emission = Process::Emit(self.variable(Type::Signal), self.expr(Type::Number, false));
        let mut parts = [Box::new(emission), self.process(3)];
        parts.rotate_left(self.below(2));
        let [left, right] = parts;
        Process::Parallel(left, right)
    }

    fn process(&mut self, depth: usize) -> Box<Process> {
        let outer = self.scope.len();
        let form = if depth == 0 {
            self.below(5)
        } else {
            3 + self.below(11)
        };
        let process = match form {
            0 => Process::Emit(
                Expr::Value(Value::Signal("out".to_owned())),
                self.variable(Type::Number),
            ),
            1 => Process::Emit(self.variable(Type::Signal), self.expr(Type::Number, false)),
            2 => Process::Emit(self.variable(Type::Carrier), self.variable(Type::Signal)),
            3 if self.thread + 1 < THREADS => {
                let later = self.thread + 1 + self.below(THREADS - self.thread - 1);
                Process::Call(self.call(later, false))
            }
            3 | 4 => Process::Pause(self.continuation()),
            5..=7 => {
                let (read, bound) = if form == 7 {
                    (Type::Carrier, Type::Signal)
                } else {
                    (Type::Signal, Type::Number)
                };
                let (signal, next) = (
                    self.variable(read),
                    (self.below(3) > 0).then(|| self.continuation()),
                );
                Process::Present(signal, self.bind(bound), self.process(depth - 1), next)
            }
            8 => {
                let ty = [Type::Signal, Type::Number][self.below(2)];
                let otherwise = if self.below(2) == 0 {
                    Box::new(Process::Stop)
                } else {
                    self.process(depth - 1)
                };
                Process::IfEqual(
                    self.expr(ty, false),
                    self.expr(ty, false),
                    self.process(depth - 1),
                    otherwise,
                )
            }
            9 => {
                let (list, otherwise) = (self.variable(Type::List), self.process(depth - 1));
                Process::Match(
                    list,
                    [self.bind(Type::Number), self.bind(Type::List)],
                    self.process(depth - 1),
                    otherwise,
                )
            }
            10 => Process::New(self.bind(Type::Signal), self.process(depth - 1)),
            _ => Process::Parallel(self.process(depth - 1), self.process(depth - 1)),
        };
        self.scope.truncate(outer);
        Box::new(process)
    }

    fn continuation(&mut self) -> Call {
        let thread = self.below(THREADS);
        self.call(thread, true)
    }

    fn call(&mut self, thread: usize, may_collect: bool) -> Call {
        Call(
            thread,
            SIGNATURE.map(|ty| self.expr(ty, may_collect)).to_vec(),
        )
    }

    fn expr(&mut self, ty: Type, may_collect: bool) -> Expr {
        match (ty, self.below(6)) {
            (Type::Number, 0) => Expr::Value(Value::Number(self.below(3) as u64)),
            (Type::Number, 1) => Expr::Add(
                Box::new(self.variable(ty)),
                Box::new(self.expr(ty, may_collect)),
            ),
            (Type::Number, 2) => Expr::First(Box::new(self.expr(Type::List, may_collect))),
            (Type::List, 0..=2) if may_collect => {
                Expr::Collect(Box::new(self.variable(Type::Signal)))
            }
            _ => self.variable(ty),
        }
    }

    /// The innermost ones are the likeliest.
    fn variable(&mut self, ty: Type) -> Expr {
        let names: Vec<String> = self
            .scope
            .iter()
            .filter(|it| it.1 == ty)
            .map(|it| it.0.clone())
            .collect();
        Expr::Variable(names[self.below(names.len()).max(self.below(names.len()))].clone())
    }

    fn bind(&mut self, ty: Type) -> String {
        self.variables += 1;
        self.scope.push((format!("v{}", self.variables), ty));
        format!("v{}", self.variables)
    }
}
