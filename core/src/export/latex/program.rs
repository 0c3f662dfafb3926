//! A program as the paper would write it.

use super::Document;
use super::symbols::{self, constructor, keyword, name};
use crate::program::{
    Call, Constructor, DataType, Emit, Expr, ExprKind, Input, Local, LocalId, Name, Operator,
    Pattern, PatternKind, Process, ProcessKind, Program, ReadId, Setup, Signal, Type, TypeId,
};

/// Types are shared, and so may be exponential when written out.
const DEEPEST_TYPE: usize = 8;

pub(super) fn write(document: &mut Document, program: &Program) {
    let writer = |locals| Writer { program, locals };
    document.section("Program");

    let types = program
        .types
        .data_types
        .iter()
        .map(|it| writer(&[]).data_type(it));
    let order = program.regions.written_order.iter().map(|&(low, high)| {
        format!(
            r"{} <_{{\mathcal{{R}}}} {}",
            name(&program.region(low).name),
            name(&program.region(high).name)
        )
    });
    document.group("Types and regions", types.chain(order));

    let functions = program
        .functions
        .iter()
        .filter(|function| !function.from_library);
    let equations = functions.flat_map(|function| {
        function.equations.iter().map(|equation| {
            let writer = writer(&equation.locals);
            let patterns = joined(&equation.patterns, ", ", |it| writer.pattern(it));
            format!(
                "{}({patterns}) = {}",
                name(&function.name),
                writer.expr(&equation.body)
            )
        })
    });
    document.group("Functions", equations);

    let threads = program.threads.iter().map(|thread| {
        let parameters = joined(&thread.locals[..thread.arity], ", ", |it| name(&it.name));
        format!(
            "{}({parameters}) = {}",
            name(&thread.name),
            writer(&thread.locals).process(&thread.body)
        )
    });
    document.group("Threads", threads);

    let main = program
        .main
        .iter()
        .map(|main| writer(&main.locals).setup(&main.body));
    document.group("Initial program", main);
    document.group(
        "Inputs",
        program.inputs.iter().map(|it| writer(&[]).input(it)),
    );
}

fn joined<Item>(items: &[Item], separator: &str, write: impl Fn(&Item) -> String) -> String {
    items.iter().map(write).collect::<Vec<_>>().join(separator)
}

fn bracketed(text: String, is_needed: bool) -> String {
    if is_needed { format!("({text})") } else { text }
}

fn label(read: ReadId) -> String {
    symbols::label(&format!("y{}", read.0 + 1))
}

fn precedence(expr: &Expr) -> u8 {
    match &expr.kind {
        ExprKind::If(..) => 0,
        ExprKind::Binary(operator, ..) => operator.precedence(),
        _ => u8::MAX,
    }
}

fn binds(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Bind(_) => true,
        PatternKind::Construct(_, parts) => parts.iter().any(binds),
        PatternKind::Wildcard | PatternKind::Number(_) => false,
    }
}

#[derive(Clone, Copy)]
struct Writer<'a> {
    program: &'a Program,
    locals: &'a [Local],
}

impl Writer<'_> {
    fn data_type(self, data_type: &DataType) -> String {
        let cases = joined(&data_type.constructors, r" \mid ", |&id| {
            let fields = &self.program.types.constructor(id).fields;
            self.constructed(
                Constructor::Declared(id),
                joined(fields, ", ", |&ty| self.ty(ty, 0)),
            )
        });
        format!("{} ::= {cases}", name(&data_type.name))
    }

    fn ty(self, ty: TypeId, depth: usize) -> String {
        let shape = self.program.types.get(ty);
        let head = match *shape {
            _ if depth > DEEPEST_TYPE => return r"\ldots".to_owned(),
            Type::Unit => "1".to_owned(),
            Type::List(_) => name("list"),
            Type::Tuple(_) => String::new(),
            Type::Signal(Some(region), _) => format!(
                "{}_{{{}}}",
                name("Sig"),
                name(&self.program.region(region).name)
            ),
            Type::Signal(None, _) => name("Sig"),
            Type::Bool | Type::Nat | Type::Data(_) | Type::Variable(_) => {
                name(&self.program.show_whole_type(ty))
            }
        };
        let parts = joined(shape.parts(), ", ", |&part| self.ty(part, depth + 1));
        head + &bracketed(parts, !shape.parts().is_empty())
    }

    fn input(self, input: &Input) -> String {
        let instant = input
            .instant
            .map_or(r"\ast".to_owned(), |instant| instant.to_string());
        format!(
            r"\textit{{Env}}_{{{instant}}} = {}",
            joined(&input.emissions, r" \mid ", |it| self.emission(it))
        )
    }

    fn setup(self, setup: &Setup) -> String {
        let inner = |body: &Setup| {
            bracketed(
                self.setup(body),
                matches!(body, Setup::Parallel(parts) if parts.len() > 1),
            )
        };
        match setup {
            Setup::Parallel(parts) if parts.is_empty() => "0".to_owned(),
            Setup::Parallel(parts) => joined(parts, r" \mid ", |part| {
                bracketed(inner(part), matches!(part, Setup::New(..) | Setup::For(..)))
            }),
            Setup::Call(call, _) => self.call(call),
            Setup::New(binders, body) => {
                let names = joined(binders, ", ", |(local, sizes)| {
                    self.local(*local) + &self.indices(sizes)
                });
                format!(r"\nu {names}\;{}", inner(body))
            }
            Setup::For(ranges, body) => {
                let products = joined(ranges, " ", |(local, first, end)| {
                    format!(
                        r"\prod_{{{} \leq {} < {}}}",
                        self.expr(first),
                        self.local(*local),
                        self.expr(end)
                    )
                });
                format!("{products} {}", inner(body))
            }
        }
    }

    fn process(self, process: &Process) -> String {
        let next =
            |call: &Option<Call>| call.as_ref().map_or("0".to_owned(), |call| self.call(call));
        match &process.kind {
            ProcessKind::Stop => "0".to_owned(),
            ProcessKind::Call(call) => self.call(call),
            ProcessKind::Emit(emit) => self.emission(emit),
            ProcessKind::Parallel(parts) => joined(parts, r" \mid ", |part| self.atom(part)),
            ProcessKind::Present {
                read,
                binding,
                body,
                otherwise,
            } => {
                let binding =
                    binding.map_or(String::new(), |local| format!("({})", self.local(local)));
                let (signal, label) = (self.signal(&read.signal), label(read.label));
                format!(
                    r"{{{signal}}}^{{{label}}}{binding}.{},\;{}",
                    self.atom(body),
                    next(otherwise)
                )
            }
            ProcessKind::Pause(call) => format!(r"\textsf{{pause}}.{}", next(call)),
            ProcessKind::If(condition, then, otherwise) => {
                let test = match &condition.kind {
                    ExprKind::Binary(Operator::Equal, ..) => self.expr(condition),
                    _ => format!(
                        "{} = {}",
                        self.operand(condition, u8::MAX),
                        constructor("true")
                    ),
                };
                self.branch(&test, then) + &self.atom(otherwise)
            }
            ProcessKind::Match(matched, arms) => self.matching(*matched, arms),
            ProcessKind::New(locals, body) => {
                format!(
                    r"\nu {}\;{}",
                    joined(locals, ", ", |&it| self.local(it)),
                    self.atom(body)
                )
            }
        }
    }

    /// A match is exhaustive, so its last arm needs a test only to bind variables.
    fn matching(self, matched: Name, arms: &[(Pattern, Process)]) -> String {
        let (tested, last) = match arms {
            [tested @ .., (pattern, last)] if !binds(pattern) => (tested, self.atom(last)),
            _ => (arms, "0".to_owned()),
        };
        let matched = name(self.program.printer(self.locals).name(matched));
        let branch = |(pattern, arm): &(Pattern, Process)| {
            self.branch(&format!(r"{matched} \unrhd {}", self.pattern(pattern)), arm)
        };
        joined(tested, "", branch) + &last
    }

    /// All but its last process.
    fn branch(self, test: &str, then: &Process) -> String {
        format!(r"[{test}]\;{},\;\allowbreak ", self.atom(then))
    }

    fn atom(self, process: &Process) -> String {
        use ProcessKind::{Call, Emit, Pause, Stop};
        bracketed(
            self.process(process),
            !matches!(process.kind, Stop | Call(_) | Emit(_) | Pause(_)),
        )
    }

    fn call(self, call: &Call) -> String {
        format!(
            "{}({})",
            name(&self.program.thread(call.thread).name),
            self.exprs(&call.arguments, ", ")
        )
    }

    fn emission(self, emit: &Emit) -> String {
        format!(
            r"\overline{{{}}}\,{}",
            self.signal(&emit.signal),
            self.operand(&emit.value, u8::MAX)
        )
    }

    fn signal(self, signal: &Signal) -> String {
        name(self.program.printer(self.locals).name(signal.name)) + &self.indices(&signal.indices)
    }

    fn indices(self, indices: &[Expr]) -> String {
        joined(indices, "", |index| format!("[{}]", self.expr(index)))
    }

    fn local(self, local: LocalId) -> String {
        name(&self.locals[local.index()].name)
    }

    fn expr(self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Number(number) => number.to_string(),
            ExprKind::Local(local) => self.local(*local),
            ExprKind::Signal(signal) => self.signal(signal),
            ExprKind::Collect(read) => format!(
                "{{!}}^{{{}}}{}",
                label(read.label),
                self.signal(&read.signal)
            ),
            ExprKind::Construct(constructor, parts) => {
                self.constructed(*constructor, self.exprs(parts, ", "))
            }
            ExprKind::List(items) if items.is_empty() => constructor("nil"),
            ExprKind::List(items) => format!("[{}]", self.exprs(items, "; ")),
            ExprKind::Call(function, arguments) => {
                format!(
                    "{}({})",
                    name(&self.program.function(*function).name),
                    self.exprs(arguments, ", ")
                )
            }
            ExprKind::Not(operand) => format!("{}({})", name("not"), self.expr(operand)),
            ExprKind::Binary(operator, left, right) => {
                let (level, symbol) = (operator.precedence(), symbols::operator(operator.symbol()));
                format!(
                    "{} {symbol} {}",
                    self.operand(left, level),
                    self.operand(right, level + 1)
                )
            }
            ExprKind::If(condition, then, otherwise) => {
                let parts = [("if", condition), ("then", then), ("else", otherwise)];
                joined(&parts, " ", |(word, part)| {
                    format!("{} {}", keyword(word), self.expr(part))
                })
            }
        }
    }

    fn operand(self, expr: &Expr, loosest: u8) -> String {
        bracketed(self.expr(expr), precedence(expr) < loosest)
    }

    fn exprs(self, exprs: &[Expr], separator: &str) -> String {
        joined(exprs, separator, |expr| self.expr(expr))
    }

    fn pattern(self, pattern: &Pattern) -> String {
        match &pattern.kind {
            PatternKind::Wildcard => name("_"),
            PatternKind::Bind(local) => self.local(*local),
            PatternKind::Number(number) => number.to_string(),
            PatternKind::Construct(head, parts) => {
                self.constructed(*head, joined(parts, ", ", |it| self.pattern(it)))
            }
        }
    }

    fn constructed(self, head: Constructor, arguments: String) -> String {
        let head = match head {
            Constructor::Tuple => String::new(),
            Constructor::Unit => constructor("()"),
            Constructor::Bool(value) => constructor(&value.to_string()),
            Constructor::Succ => constructor("succ"),
            Constructor::Nil => constructor("nil"),
            Constructor::Cons => constructor("cons"),
            Constructor::Declared(id) => constructor(&self.program.types.constructor(id).name),
        };
        let has_arguments = !arguments.is_empty();
        head + &bracketed(arguments, has_arguments)
    }
}
