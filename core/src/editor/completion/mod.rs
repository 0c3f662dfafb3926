//! The names and keywords that can stand at a point of a text.

mod context;

use rustc_hash::FxHashSet;

use super::describe;
use crate::diagnostic::Span;
use crate::program::Type;
use crate::report::editor::{Completion, CompletionKind, Completions};
use crate::syntax::parse;
use crate::syntax::token::{DECLARATION_KEYWORDS, Kind, Tokens};
use crate::types::references::Target;
use crate::types::{self, Draft};
use context::{Context, Wanted};

pub(crate) fn completions(source: &str, offset: u32) -> Completions {
    let offset = source.floor_char_boundary(offset as usize);
    let parsed = parse(source);
    let (position, span) = word_at(&parsed.tokens, Span::from(offset..offset));
    if is_in_comment(&parsed.tokens, offset) {
        return Completions {
            span,
            items: Vec::new(),
        };
    }
    let context = Context::before(&parsed.tokens, position);
    let mut offers = Offers {
        draft: types::check(&parsed, &[]),
        tokens: &parsed.tokens,
        items: Vec::new(),
    };
    offers.add(context.wanted, &context.variables);
    // A declaration is expected at the margin, where one that is complete could also go on.
    if source[..span.start as usize].ends_with(['\n', '\r']) && context.is_outside_brackets {
        offers.add(Wanted::Declaration, &[]);
    }
    let mut seen = FxHashSet::default();
    offers.items.retain(|item| seen.insert(item.label.clone()));
    Completions {
        span,
        items: offers.items,
    }
}

/// The index and span of the word being typed at `cursor`, or of the token that one would be.
fn word_at(tokens: &Tokens, cursor: Span) -> (usize, Span) {
    let started = tokens
        .spans
        .partition_point(|span| span.start < cursor.start);
    let last = (0..started)
        .rev()
        .find(|&index| tokens.kind(index) != Kind::End);
    match last {
        Some(last)
            if tokens.span(last).end >= cursor.start
                && (tokens.kind(last).is_name() || tokens.kind(last).is_keyword()) =>
        {
            (last, tokens.span(last))
        }
        _ => (last.map_or(0, |last| last + 1), cursor),
    }
}

fn is_in_comment(tokens: &Tokens, offset: usize) -> bool {
    tokens
        .comments
        .iter()
        .map(|comment| comment.range())
        .any(|comment| {
            let is_closed = tokens.source[comment.clone()].ends_with("*/");
            comment.start < offset && (offset < comment.end || offset == comment.end && !is_closed)
        })
}

struct Offers<'a> {
    draft: Draft,
    tokens: &'a Tokens<'a>,
    items: Vec<Completion>,
}

impl Offers<'_> {
    fn add(&mut self, wanted: Wanted, variables: &[usize]) {
        use CompletionKind::{Constant, Constructor, Function, Keyword, Region, Signal, Thread};
        match wanted {
            Wanted::Nothing => {}
            Wanted::Declaration => self.words(Keyword, &DECLARATION_KEYWORDS),
            Wanted::Keywords(words) => self.words(Keyword, words),
            Wanted::Process(keywords) => {
                self.globals(Thread);
                self.words(Keyword, keywords);
            }
            Wanted::Signal => {
                self.variables(variables, true);
                self.globals(Signal);
            }
            Wanted::Variable => self.variables(variables, false),
            Wanted::Expression => {
                self.variables(variables, false);
                [Signal, Function, Constructor, Constant]
                    .into_iter()
                    .for_each(|kind| self.globals(kind));
                self.words(Constructor, &["true", "false", "succ"]);
                self.words(Function, &["not"]);
                self.words(Keyword, &["if"]);
                for function in super::library() {
                    self.push(
                        Function,
                        function.name,
                        format!("fun {}", function.signature),
                    );
                }
            }
            Wanted::Pattern => {
                self.globals(Constructor);
                self.words(Constructor, &["true", "false", "succ"]);
            }
            Wanted::Type => {
                self.globals(CompletionKind::Type);
                self.words(
                    CompletionKind::Type,
                    &["nat", "bool", "unit", "list", "sig"],
                );
            }
            Wanted::Region => self.globals(Region),
        }
    }

    fn push(&mut self, kind: CompletionKind, label: String, detail: String) {
        self.items.push(Completion {
            label,
            kind,
            detail,
        });
    }

    fn words(&mut self, kind: CompletionKind, words: &[&str]) {
        words
            .iter()
            .for_each(|&word| self.push(kind, word.to_owned(), String::new()));
    }

    /// `binders` are tokens, since the code around them may not parse yet.
    fn variables(&mut self, binders: &[usize], only_signals: bool) {
        let program = &self.draft.program;
        let targets: rustc_hash::FxHashMap<_, _> = self
            .draft
            .references
            .iter()
            .map(|reference| (reference.span, reference.target))
            .collect();
        for &binder in binders.iter().rev() {
            let label = self.tokens.text(binder);
            let detail = match targets.get(&self.tokens.span(binder)) {
                Some(&target @ Target::Local(owner, local)) => {
                    // A variable that nothing uses yet has the type `unit`.
                    match program.types.get(owner.locals(program)[local.index()].ty) {
                        Type::Unit => String::new(),
                        Type::Signal(..) => describe::code(program, target, &label),
                        _ if only_signals => continue,
                        _ => describe::code(program, target, &label),
                    }
                }
                Some(_) => continue,
                None => String::new(),
            };
            let is_constructor = || {
                program
                    .types
                    .constructors
                    .iter()
                    .any(|constructor| constructor.name == label)
            };
            if !matches!(&*label, "_" | "true" | "false" | "nil")
                && (!detail.is_empty() || !is_constructor())
            {
                let kind = CompletionKind::Variable;
                self.items.push(Completion {
                    label,
                    kind,
                    detail,
                });
            }
        }
    }

    fn globals(&mut self, kind: CompletionKind) {
        let program = &self.draft.program;
        for reference in &self.draft.references {
            if kind_of(reference.target) == kind
                && reference.target.definition(program) == Some(reference.span)
            {
                let label = self.tokens.text(
                    self.tokens
                        .spans
                        .partition_point(|span| span.end <= reference.span.start),
                );
                let detail = describe::code(program, reference.target, &label);
                self.items.push(Completion {
                    label,
                    kind,
                    detail,
                });
            }
        }
    }
}

fn kind_of(target: Target) -> CompletionKind {
    match target {
        Target::Local(..) => CompletionKind::Variable,
        Target::Signal(_) => CompletionKind::Signal,
        Target::Function(_) | Target::Not => CompletionKind::Function,
        Target::Constructor(_) => CompletionKind::Constructor,
        Target::Thread(_) => CompletionKind::Thread,
        Target::Constant(..) => CompletionKind::Constant,
        Target::DataType(_) => CompletionKind::Type,
        Target::Region(_) => CompletionKind::Region,
    }
}
