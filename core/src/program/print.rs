//! Parts of a program in source syntax, each on one line.

use super::{
    Constructor, Expr, ExprKind, Local, LocalId, Name, Operator, Pattern, PatternKind, Program,
    Signal, Type, TypeId,
};

/// Past this many bytes, the rest of a type is shown as `…`.
const LONGEST_SHOWN_TYPE: usize = 200;

impl Program {
    /// With its regions, and cut short if it is long.
    pub(crate) fn show_type(&self, ty: TypeId) -> String {
        TypePrinter::new(self, LONGEST_SHOWN_TYPE).show(ty)
    }

    /// Never cut short, so that it can be written into a program.
    pub(crate) fn show_whole_type(&self, ty: TypeId) -> String {
        TypePrinter::new(self, usize::MAX).show(ty)
    }

    /// As `(list(a), nat) -> a`.
    pub(crate) fn show_signature(&self, parameters: &[TypeId], result: TypeId) -> String {
        let mut printer = TypePrinter::new(self, LONGEST_SHOWN_TYPE);
        let parameters = commas(parameters, |&ty| printer.show(ty));
        format!("({parameters}) -> {}", printer.show(result))
    }

    /// For the code of the equation, thread or `main` that has these locals.
    pub(crate) fn printer<'a>(&'a self, locals: &'a [Local]) -> Printer<'a> {
        Printer {
            program: self,
            locals,
        }
    }
}

struct TypePrinter<'a> {
    program: &'a Program,
    longest: usize,
    /// In order of appearance, which gives them their letters.
    variables: Vec<u32>,
    text: String,
}

impl<'a> TypePrinter<'a> {
    fn new(program: &'a Program, longest: usize) -> Self {
        Self {
            program,
            longest,
            variables: Vec::new(),
            text: String::new(),
        }
    }

    fn show(&mut self, ty: TypeId) -> String {
        self.write(ty);
        std::mem::take(&mut self.text)
    }

    fn write(&mut self, ty: TypeId) {
        let program = self.program;
        let ty = program.types.get(ty);
        match *ty {
            Type::Unit => self.text += "unit",
            Type::Bool => self.text += "bool",
            Type::Nat => self.text += "nat",
            Type::Data(id) => self.text += &program.types.data_type(id).name,
            Type::UNKNOWN => self.text += "_",
            Type::Variable(variable) => self.write_variable(variable),
            Type::List(_) => self.text += "list",
            Type::Signal(None, _) => self.text += "sig",
            Type::Signal(Some(region), _) => {
                self.text += &format!("sig[{}]", program.region(region).name)
            }
            Type::Tuple(_) => {}
        }
        for (position, &part) in ty.parts().iter().enumerate() {
            self.text += if position == 0 { "(" } else { ", " };
            if self.text.len() > self.longest {
                self.text += "…";
                break;
            }
            self.write(part);
        }
        if !ty.parts().is_empty() {
            self.text += ")";
        }
    }

    fn write_variable(&mut self, variable: u32) {
        let known = self.variables.iter().position(|&other| other == variable);
        let position = known.unwrap_or_else(|| {
            self.variables.push(variable);
            self.variables.len() - 1
        });
        match ('a'..='z').nth(position) {
            Some(letter) => self.text.push(letter),
            None => self.text += &format!("t{position}"),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    program: &'a Program,
    locals: &'a [Local],
}

impl<'a> Printer<'a> {
    pub(crate) fn name(self, name: Name) -> &'a str {
        match name {
            Name::Local(local) => self.local(local),
            Name::Free(signal) => &self.program.signals[signal.index()].name,
        }
    }

    pub(crate) fn signal(self, signal: &Signal) -> String {
        let indices = signal
            .indices
            .iter()
            .map(|index| format!("[{}]", self.expr(index)));
        std::iter::once(self.name(signal.name).to_owned())
            .chain(indices)
            .collect()
    }

    pub(crate) fn expr(self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Number(number) => number.to_string(),
            ExprKind::Local(local) => self.local(*local).to_owned(),
            ExprKind::Signal(signal) => self.signal(signal),
            ExprKind::Collect(read) => format!("!{}", self.signal(&read.signal)),
            ExprKind::Construct(Constructor::Cons, parts) => self.infix(
                &parts[0],
                "::",
                &parts[1],
                [Operator::CONS_PRECEDENCE + 1, Operator::CONS_PRECEDENCE],
            ),
            ExprKind::Construct(constructor, parts) => {
                self.constructed(*constructor, self.exprs(parts))
            }
            ExprKind::List(items) => format!("[{}]", self.exprs(items)),
            ExprKind::Call(function, arguments) => {
                format!(
                    "{}({})",
                    self.program.function(*function).name,
                    self.exprs(arguments)
                )
            }
            ExprKind::Not(operand) => format!("not({})", self.expr(operand)),
            ExprKind::Binary(operator, left, right) => {
                let level = operator.precedence();
                self.infix(left, operator.symbol(), right, [level, level + 1])
            }
            ExprKind::If(condition, then, otherwise) => {
                let [condition, then, otherwise] =
                    [condition, then, otherwise].map(|part| self.expr(part));
                format!("if {condition} then {then} else {otherwise}")
            }
        }
    }

    pub(crate) fn pattern(self, pattern: &Pattern) -> String {
        match &pattern.kind {
            PatternKind::Wildcard => "_".to_owned(),
            PatternKind::Bind(local) => self.local(*local).to_owned(),
            PatternKind::Number(number) => number.to_string(),
            PatternKind::Construct(Constructor::Cons, parts) => {
                let (head, tail) = (self.pattern(&parts[0]), self.pattern(&parts[1]));
                match parts[0].kind {
                    PatternKind::Construct(Constructor::Cons, _) => format!("({head}) :: {tail}"),
                    _ => format!("{head} :: {tail}"),
                }
            }
            PatternKind::Construct(constructor, parts) => {
                self.constructed(*constructor, self.patterns(parts))
            }
        }
    }

    pub(crate) fn patterns(self, patterns: &[Pattern]) -> String {
        commas(patterns, |pattern| self.pattern(pattern))
    }

    fn local(self, local: LocalId) -> &'a str {
        &self.locals[local.index()].name
    }

    fn exprs(self, exprs: &[Expr]) -> String {
        commas(exprs, |expr| self.expr(expr))
    }

    /// An operand that binds less tightly than its side's `loosest` gets brackets.
    fn infix(self, left: &Expr, symbol: &str, right: &Expr, loosest: [u8; 2]) -> String {
        let operand = |expr: &Expr, loosest| {
            let level = match &expr.kind {
                ExprKind::If(..) => 0,
                ExprKind::Binary(operator, ..) => operator.precedence(),
                ExprKind::Construct(Constructor::Cons, _) => Operator::CONS_PRECEDENCE,
                _ => u8::MAX,
            };
            let text = self.expr(expr);
            if level < loosest {
                format!("({text})")
            } else {
                text
            }
        };
        format!(
            "{} {symbol} {}",
            operand(left, loosest[0]),
            operand(right, loosest[1])
        )
    }

    fn constructed(self, constructor: Constructor, arguments: String) -> String {
        let name = match constructor {
            Constructor::Unit => "()",
            Constructor::Bool(true) => "true",
            Constructor::Bool(false) => "false",
            Constructor::Succ => "succ",
            Constructor::Nil => "[]",
            Constructor::Cons => "cons",
            Constructor::Tuple => "",
            Constructor::Declared(id) => &self.program.types.constructor(id).name,
        };
        if arguments.is_empty() {
            name.to_owned()
        } else {
            format!("{name}({arguments})")
        }
    }
}

fn commas<Item>(items: &[Item], show: impl FnMut(&Item) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}
