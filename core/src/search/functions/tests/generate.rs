//! Random well-typed functions, most of which recurse on something smaller.

use crate::machine::Random;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Nat,
    List,
    Tree,
    Bool,
}
use Sort::*;

const SORTS: [Sort; 7] = [Nat, Nat, Nat, List, List, Tree, Bool];

struct Signature {
    parameters: Vec<Sort>,
    result: Sort,
}

pub(super) struct Generator {
    random: Random,
    signatures: Vec<Signature>,
    current: usize,
    variables: Vec<(String, Sort)>,
    /// What the present equation may pass first in a recursive call.
    smaller: Vec<String>,
}

impl Generator {
    pub(super) fn program(seed: u64) -> String {
        let mut generator = Self {
            random: Random::new(seed + 1, 0),
            signatures: Vec::new(),
            current: 0,
            variables: Vec::new(),
            smaller: Vec::new(),
        };
        for _ in 0..3 {
            let mut parameters = vec![generator.pick(&SORTS[..6])];
            (0..generator.random.below(3)).for_each(|_| parameters.push(generator.pick(&SORTS)));
            let result = generator.pick(&SORTS);
            generator.signatures.push(Signature { parameters, result });
        }
        let functions: String = (0..3).map(|index| generator.function(index)).collect();
        format!("type tree = leaf | bud | node(tree, nat, tree)\n{functions}")
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.random.below(options.len())].clone()
    }

    fn function(&mut self, index: usize) -> String {
        self.current = index;
        let parameters = self.signatures[index].parameters.clone();
        let mut equations = String::new();
        for is_last in [false, true] {
            self.variables.clear();
            self.smaller.clear();
            let mut patterns = vec![if is_last {
                self.bind(parameters[0])
            } else {
                self.pattern(parameters[0])
            }];
            patterns.extend(parameters[1..].iter().map(|&sort| self.bind(sort)));
            let result = self.signatures[index].result;
            let body = match is_last && self.random.below(3) == 0 {
                true => self.guarded(parameters[0], result),
                false => self.expr(result, 3),
            };
            equations += &format!("fun f{index}({}) = {body}\n", patterns.join(", "));
        }
        equations
    }

    fn bind(&mut self, sort: Sort) -> String {
        let name = format!("x{}", self.variables.len());
        self.variables.push((name.clone(), sort));
        name
    }

    fn part(&mut self, sort: Sort) -> String {
        let name = self.bind(sort);
        self.smaller.push(name.clone());
        name
    }

    fn pattern(&mut self, sort: Sort) -> String {
        match (sort, self.random.below(4)) {
            (Nat, 0) => self.random.below(3).to_string(),
            (Nat, 1) => format!("succ(succ({}))", self.part(Nat)),
            (Nat, _) => format!("succ({})", self.part(Nat)),
            (List, 0) => format!("{} :: _ :: {}", self.bind(Nat), self.part(List)),
            (List, _) => format!("{} :: {}", self.bind(Nat), self.part(List)),
            _ => format!(
                "node({}, {}, {})",
                self.part(Tree),
                self.bind(Nat),
                self.part(Tree)
            ),
        }
    }

    /// A recursion under a test, which may or may not make it end.
    fn guarded(&mut self, sort: Sort, result: Sort) -> String {
        let limit = self.expr(Nat, 1);
        let (test, next) = match sort {
            Nat => {
                let tests = [
                    ("x0 > 0", "x0 - 1"),
                    ("x0 >= 2", "x0 / 2"),
                    ("x0 < L", "x0 + 1"),
                    ("x0 > L", "x0 - L"),
                    ("x0 != 0", "L % x0"),
                    ("x0 * x0 <= L", "x0 + 2"),
                ];
                self.pick(&tests)
            }
            List => self.pick(&[("x0 != []", "tail(x0)"), ("length(x0) > L", "drop(1, x0)")]),
            _ => ("x0 == bud", "leaf"),
        };
        let otherwise = self.expr(result, 1);
        self.smaller.push(next.replace('L', &limit));
        let then = if self.random.below(2) == 0 {
            self.call(self.current, 2)
        } else {
            self.expr(result, 2)
        };
        format!(
            "if {} then {then} else {otherwise}",
            test.replace('L', &limit)
        )
    }

    fn call(&mut self, function: usize, depth: usize) -> String {
        let parameters = self.signatures[function].parameters.clone();
        let mut arguments: Vec<_> = parameters
            .iter()
            .map(|&sort| self.expr(sort, depth - 1))
            .collect();
        let is_alike = parameters[0] == self.signatures[self.current].parameters[0];
        if function >= self.current
            && is_alike
            && !self.smaller.is_empty()
            && self.random.below(12) > 0
        {
            arguments[0] = self.pick(&self.smaller.clone());
        }
        format!("f{function}({})", arguments.join(", "))
    }

    fn expr(&mut self, sort: Sort, depth: usize) -> String {
        if depth == 0 || self.random.below(6) == 0 {
            return self.leaf(sort);
        }
        let reach = self.current
            + usize::from(!self.smaller.is_empty()) * (1 + usize::from(self.random.below(8) == 0));
        let callable: Vec<_> = (0..reach.min(3))
            .filter(|&it| self.signatures[it].result == sort)
            .collect();
        if !callable.is_empty() && self.random.below(5) < 2 {
            let function = self.pick(&callable);
            return self.call(function, depth);
        }
        let forms: &[&str] = match sort {
            Nat => &[
                "succ(N)",
                "N + N",
                "N - N",
                "N * N",
                "N / N",
                "N % N",
                "N / 2",
                "N % 2",
                "length(L)",
                "max(N, N)",
                "if B then N else N",
            ],
            List => &[
                "N :: L",
                "[N, N]",
                "append(L, L)",
                "tail(L)",
                "take(N, L)",
                "if B then L else L",
            ],
            Tree => &["node(T, N, T)", "if B then T else T"],
            Bool => &[
                "N < N",
                "N <= N",
                "N > N",
                "N >= N",
                "N == N",
                "N != N",
                "L == L",
                "T != T",
                "not(B)",
                "B && B",
                "B || B",
                "is_empty(L)",
            ],
        };
        let fill = |letter| match letter {
            'N' => Ok(Nat),
            'L' => Ok(List),
            'T' => Ok(Tree),
            'B' => Ok(Bool),
            _ => Err(letter),
        };
        let parts = self.pick(forms).chars().map(fill);
        let text: String = parts
            .map(|part| part.map_or_else(String::from, |sort| self.expr(sort, depth - 1)))
            .collect();
        format!("({text})")
    }

    fn leaf(&mut self, sort: Sort) -> String {
        let variables = self.variables.iter().filter(|(_, own)| *own == sort);
        let names: Vec<_> = variables.map(|(name, _)| name.clone()).collect();
        if !names.is_empty() && self.random.below(4) > 0 {
            return self.pick(&names);
        }
        let constants: &[&str] = match sort {
            Nat => &["0", "1", "2", "3", "7"],
            List => &["[]", "[1]"],
            Tree => &["leaf", "bud"],
            Bool => &["true", "false"],
        };
        self.pick(constants).to_owned()
    }
}
