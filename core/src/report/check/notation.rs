//! Calls and emissions as the paper writes them.

use std::collections::BTreeMap;

use super::data::{Token, TokenKind};
use crate::analysis::inequalities::{Constraint, Index, Table};
use crate::analysis::sites::{Action, Site};
use crate::program::{
    Constructor, Expr, ExprKind, LocalId, Name, Operator, Pattern, PatternKind, Program, ReadId,
    Signal, ThreadId,
};
use crate::sizes::{Origin, Variable};

/// The precedence of a place where nothing needs brackets.
const LOOSEST: u8 = 0;
const CONS: u8 = Operator::CONS_PRECEDENCE;

pub(super) fn label(read: ReadId) -> String {
    format!("y{}", read.0 + 1)
}

pub(super) fn text(tokens: &[Token]) -> String {
    let plus = |token: &Token| {
        if token.kind == TokenKind::Thread {
            "+"
        } else {
            ""
        }
    };
    tokens
        .iter()
        .flat_map(|token| [token.text.as_str(), plus(token)])
        .collect()
}

/// `A+(s, 0) ≥2 B+(s, y1)`.
pub(super) fn relate(left: &[Token], index: Index, right: &[Token]) -> String {
    let relation = if index == Index::Termination {
        '>'
    } else {
        '≥'
    };
    format!("{} {relation}{} {}", text(left), index as u8, text(right))
}

pub(super) fn sides(table: &Table, constraint: &Constraint) -> (Vec<Token>, Vec<Token>) {
    let site = &table.system.sites[constraint.site];
    let mut writer = Writer::new(table, site);
    let left = writer.caller(table.shown(constraint, site.thread));
    match site.action {
        Action::Call(call) | Action::Continue(call) => {
            writer.applied(
                call.thread,
                Some(&call.arguments),
                table.shown(constraint, call.thread),
                "",
            );
        }
        Action::Emit(emit) => writer.expr(&emit.value, LOOSEST),
        Action::Stop | Action::Choose(_) => {}
    }
    (left, writer.tokens)
}

/// The two sides of the site's rewriting rule.
pub(super) fn rule_sides(table: &Table, site: &Site) -> (Vec<Token>, Vec<Token>) {
    let mut writer = Writer::new(table, site);
    let left = writer.caller(std::iter::repeat(true));
    if let Action::Emit(emit) = site.action {
        writer.push(TokenKind::Punctuation, "emit ");
        writer.signal(&emit.signal, TokenKind::Emitted);
        writer.list("(", [&emit.value], ")", |writer, value| {
            writer.expr(value, LOOSEST)
        });
    } else if let Some(call) = site.call() {
        // The labels of a new cycle are new variables.
        let fresh = if table.annotations.thread(call.thread).reset {
            "'"
        } else {
            ""
        };
        if !fresh.is_empty() {
            writer.list(
                "λ(",
                table.graph.reads(call.thread),
                "). ",
                |writer, &read| {
                    writer.push(TokenKind::Label, label(read) + fresh);
                },
            );
        }
        writer.applied(
            call.thread,
            Some(&call.arguments),
            std::iter::repeat(true),
            fresh,
        );
    }
    (left, writer.tokens)
}

/// Writes in the names of one site, with each matched variable replaced by its pattern.
pub(super) struct Writer<'w> {
    table: &'w Table<'w, 'w>,
    program: &'w Program,
    site: &'w Site<'w>,
    patterns: BTreeMap<LocalId, &'w Pattern>,
    /// The variables that a formula of this site may show side by side, by name.
    in_view: BTreeMap<&'w str, Vec<LocalId>>,
    tokens: Vec<Token>,
}

impl<'w> Writer<'w> {
    pub(super) fn new(table: &'w Table<'w, 'w>, site: &'w Site<'w>) -> Self {
        let program = table.system.program;
        let mut in_view: Vec<_> = (0..program.thread(site.thread).arity)
            .map(LocalId::from)
            .collect();
        let mut patterns = BTreeMap::new();
        for &(local, pattern) in &site.context.matched {
            if !matches!(pattern.kind, PatternKind::Wildcard) {
                patterns.entry(local).or_insert(pattern);
                in_view.extend(pattern.binders());
            }
        }
        let mut by_name: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for local in in_view {
            by_name
                .entry(
                    program.thread(site.thread).locals[local.index()]
                        .name
                        .as_str(),
                )
                .or_default()
                .push(local);
        }
        Self {
            table,
            program,
            site,
            patterns,
            in_view: by_name,
            tokens: Vec::new(),
        }
    }

    /// The name of a size variable.
    pub(super) fn variable(&self, variable: Variable) -> String {
        match Origin::of(variable) {
            Origin::Local(local) => self.local_name(local),
            Origin::Read(read) => label(read),
            Origin::Fresh(number) => format!("_{}", number + 1),
        }
    }

    /// A prime sets a variable apart from one that it shadows, and from a label.
    pub(super) fn local_name(&self, local: LocalId) -> String {
        let name =
            |local: LocalId| &self.program.thread(self.site.thread).locals[local.index()].name;
        let namesakes = self.in_view.get(name(local).as_str()).into_iter().flatten();
        let shadowed = namesakes.filter(|&&other| other < local).count();
        let is_label = name(local)
            .strip_prefix('y')
            .and_then(|number| number.parse::<usize>().ok());
        let is_label =
            is_label.is_some_and(|number| (1..=self.table.system.reads.len()).contains(&number));
        format!(
            "{}{}",
            name(local),
            "'".repeat(shadowed + usize::from(is_label))
        )
    }

    fn caller(&mut self, shown: impl Iterator<Item = bool>) -> Vec<Token> {
        self.applied(self.site.thread, None, shown, "");
        std::mem::take(&mut self.tokens)
    }

    /// With no arguments, the site's own parameters and what it has received.
    fn applied(
        &mut self,
        thread: ThreadId,
        arguments: Option<&[Expr]>,
        shown: impl Iterator<Item = bool>,
        prime: &str,
    ) {
        let (definition, reads) = (self.program.thread(thread), self.table.graph.reads(thread));
        self.push(TokenKind::Thread, &definition.name);
        self.list(
            "(",
            shown.take(definition.arity + reads.len()).enumerate(),
            ")",
            |writer, (position, shown)| {
                let read = position
                    .checked_sub(definition.arity)
                    .map(|index| reads[index]);
                let received = writer
                    .site
                    .context
                    .received
                    .iter()
                    .find(|(label, _)| Some(*label) == read);
                match (read, arguments, received) {
                    _ if !shown => writer.push(TokenKind::Mask, "0"),
                    (Some(_), None, Some(&(_, Some(binding)))) => writer.local(binding, LOOSEST),
                    (Some(read), ..) => writer.push(TokenKind::Label, label(read) + prime),
                    (None, Some(arguments), _) => writer.expr(&arguments[position], LOOSEST),
                    (None, None, _) => writer.local(position.into(), LOOSEST),
                }
            },
        );
    }

    fn local(&mut self, local: LocalId, context: u8) {
        let received = self
            .site
            .context
            .received
            .iter()
            .find(|(_, binding)| *binding == Some(local));
        match (self.patterns.get(&local), received) {
            (Some(pattern), _) => self.pattern(pattern, context),
            (None, Some(&(read, _))) => self.push(TokenKind::Label, label(read)),
            (None, None) => self.push(TokenKind::Variable, self.local_name(local)),
        }
    }

    fn pattern(&mut self, pattern: &Pattern, context: u8) {
        match &pattern.kind {
            PatternKind::Wildcard => self.push(TokenKind::Variable, "_"),
            PatternKind::Bind(local) => self.local(*local, context),
            PatternKind::Number(number) => self.push(TokenKind::Number, number.to_string()),
            PatternKind::Construct(constructor, parts) => {
                self.construct(*constructor, parts, context, Self::pattern)
            }
        }
    }

    fn expr(&mut self, expr: &Expr, context: u8) {
        let plain = |writer: &mut Self, part: &Expr| writer.expr(part, LOOSEST);
        match &expr.kind {
            ExprKind::Number(number) => self.push(TokenKind::Number, number.to_string()),
            ExprKind::Local(local) => self.local(*local, context),
            ExprKind::Signal(signal) => self.signal(signal, TokenKind::Variable),
            ExprKind::Collect(read) => self.push(TokenKind::Label, label(read.label)),
            ExprKind::Construct(constructor, parts) => {
                self.construct(*constructor, parts, context, Self::expr)
            }
            ExprKind::List(items) => self.list("[", items, "]", plain),
            ExprKind::Call(function, arguments) => {
                self.push(TokenKind::Function, &self.program.function(*function).name);
                self.list("(", arguments, ")", plain);
            }
            ExprKind::Not(operand) => {
                self.push(TokenKind::Function, "not");
                self.list("(", [&**operand], ")", plain);
            }
            ExprKind::Binary(operator, left, right) => {
                self.bracketed(context > operator.precedence(), |writer| {
                    writer.expr(left, operator.precedence());
                    writer.push(TokenKind::Punctuation, format!(" {} ", operator.symbol()));
                    writer.expr(right, operator.precedence() + 1);
                })
            }
            ExprKind::If(condition, then, otherwise) => {
                self.bracketed(context > LOOSEST, |writer| {
                    for (keyword, part) in
                        [("if ", condition), (" then ", then), (" else ", otherwise)]
                    {
                        writer.push(TokenKind::Punctuation, keyword);
                        writer.expr(part, LOOSEST);
                    }
                })
            }
        }
    }

    fn construct<Part>(
        &mut self,
        constructor: Constructor,
        parts: &[Part],
        context: u8,
        write: fn(&mut Self, &Part, u8),
    ) {
        let name = match (constructor, parts) {
            (Constructor::Cons, [head, tail]) => {
                return self.bracketed(context > CONS, |writer| {
                    write(writer, head, CONS + 1);
                    writer.push(TokenKind::Punctuation, " :: ");
                    write(writer, tail, CONS);
                });
            }
            (Constructor::Tuple | Constructor::Cons, _) => "",
            (Constructor::Unit, _) => "()",
            (Constructor::Nil, _) => "[]",
            (Constructor::Succ, _) => "succ",
            (Constructor::Bool(true), _) => "true",
            (Constructor::Bool(false), _) => "false",
            (Constructor::Declared(id), _) => &self.program.types.constructor(id).name,
        };
        self.push(TokenKind::Constructor, name);
        if !parts.is_empty() {
            self.list("(", parts, ")", |writer, part| write(writer, part, LOOSEST));
        }
    }

    fn signal(&mut self, signal: &Signal, kind: TokenKind) {
        match signal.name {
            Name::Local(local) => self.local(local, LOOSEST),
            Name::Free(free) => self.push(kind, &self.program.signals[free.index()].name),
        }
        if let Some(name) = self
            .tokens
            .last_mut()
            .filter(|_| kind == TokenKind::Emitted)
        {
            name.kind = kind;
        }
        for index in &signal.indices {
            self.list("[", [index], "]", |writer, index| {
                writer.expr(index, LOOSEST)
            });
        }
    }

    fn bracketed(&mut self, needed: bool, write: impl Fn(&mut Self)) {
        let (open, close) = if needed { ("(", ")") } else { ("", "") };
        self.list(open, [()], close, |writer, ()| write(writer));
    }

    fn list<Item>(
        &mut self,
        open: &str,
        items: impl IntoIterator<Item = Item>,
        close: &str,
        write: impl Fn(&mut Self, Item),
    ) {
        self.push(TokenKind::Punctuation, open);
        for (index, item) in items.into_iter().enumerate() {
            self.push(TokenKind::Punctuation, if index == 0 { "" } else { ", " });
            write(self, item);
        }
        self.push(TokenKind::Punctuation, close);
    }

    fn push(&mut self, kind: TokenKind, text: impl AsRef<str>) {
        if !text.as_ref().is_empty() {
            self.tokens.push(Token {
                kind,
                text: text.as_ref().to_owned(),
            });
        }
    }
}

/// `a`, `a and b`, `a, b and c`, each in back-quotes.
pub(super) fn quoted(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const MOST: usize = 6;
    let mut names: Vec<_> = names
        .into_iter()
        .map(|name| format!("`{}`", name.as_ref()))
        .collect();
    if names.len() > MOST {
        let more = names.split_off(MOST - 1).len();
        names.push(format!("{more} more"));
    }
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
