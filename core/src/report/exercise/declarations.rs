//! A program as a list of declarations, to compare them and to swap its inputs for a test's.

use std::ops::Range;

use crate::diagnostic::Span;
use crate::syntax::lex;
use crate::syntax::token::{Kind, Tokens};

pub(super) struct Declarations<'source> {
    source: &'source str,
    list: Vec<Declaration>,
}

struct Declaration {
    keyword: Kind,
    /// What it defines, or `main`.
    name: String,
    span: Span,
    has_size: bool,
    /// Its tokens, less all that only annotates.
    words: Vec<String>,
}

impl<'source> Declarations<'source> {
    pub(super) fn of(source: &'source str) -> Self {
        let (tokens, _errors) = lex(source);
        let (mut list, mut start) = (Vec::new(), 0);
        for (end, _) in (tokens.kinds.iter().enumerate()).filter(|(_, kind)| **kind == Kind::End) {
            list.push(Declaration::read(&tokens, start..end));
            start = end + 1;
        }
        Self { source, list }
    }

    /// The words of all that defines `name`. Layout, comments and annotations make no difference.
    pub(super) fn definition(&self, name: &str) -> Vec<&str> {
        let words = self
            .defining(name)
            .flat_map(|declaration| &declaration.words);
        words.map(String::as_str).collect()
    }

    pub(super) fn has_size(&self, name: &str) -> bool {
        self.defining(name).any(|declaration| declaration.has_size)
    }

    /// The `const` and `input` declarations, one a line.
    pub(super) fn inputs(&self) -> String {
        let inputs = self
            .list
            .iter()
            .filter(|declaration| declaration.is_input());
        inputs
            .map(|input| format!("{}\n", self.text(input)))
            .collect()
    }

    pub(super) fn are_all_inputs(&self) -> bool {
        self.list.iter().all(Declaration::is_input)
    }

    /// The program with `given` in place of all its inputs, and of its constants of those names.
    /// The rest keeps its lines, so that diagnostics fit the student's file.
    pub(super) fn with_inputs(&self, given: &Declarations) -> String {
        let mut pending: Vec<_> = given.list.iter().collect();
        let (mut program, mut copied) = (String::new(), 0);
        for own in self
            .list
            .iter()
            .filter(|declaration| declaration.is_input())
        {
            let replacement = match pending
                .iter()
                .position(|it| it.keyword == Kind::Const && it.name == own.name)
            {
                Some(index) => given.text(pending.remove(index)),
                None if own.keyword == Kind::Const => continue,
                None => "",
            };
            program.push_str(&self.source[copied..own.span.start as usize]);
            program.push_str(replacement);
            program.extend(self.text(own).matches('\n'));
            copied = own.span.end as usize;
        }
        program.push_str(&self.source[copied..]);
        program.truncate(program.trim_end().len());
        program.extend(pending.into_iter().flat_map(|it| ["\n", given.text(it)]));
        program + "\n"
    }

    fn defining(&self, name: &str) -> impl Iterator<Item = &Declaration> {
        let can_define = |it: &&Declaration| {
            matches!(
                it.keyword,
                Kind::Thread | Kind::Fun | Kind::Type | Kind::Main
            )
        };
        self.list
            .iter()
            .filter(can_define)
            .filter(move |it| it.name == name)
    }

    fn text(&self, declaration: &Declaration) -> &'source str {
        &self.source[declaration.span.range()]
    }
}

impl Declaration {
    fn read(tokens: &Tokens, range: Range<usize>) -> Self {
        let head =
            (range.clone().find(|&index| tokens.kind(index).is_keyword())).unwrap_or(range.start);
        let keyword = tokens.kind(head);
        let is_size = |index| tokens.kind(index) == Kind::At && tokens.text(index + 1) == "size";
        Self {
            keyword,
            name: tokens.text(if keyword == Kind::Main {
                head
            } else {
                head + 1
            }),
            span: tokens.span_of(range.clone()),
            has_size: (range.start..head).any(is_size),
            words: plain_words(tokens, head..range.end),
        }
    }

    fn is_input(&self) -> bool {
        matches!(self.keyword, Kind::Input | Kind::Const)
    }
}

/// Leaves out written types, regions, and trailing commas.
fn plain_words(
    tokens: &Tokens,
    Range {
        start: mut index,
        end,
    }: Range<usize>,
) -> Vec<String> {
    let mut words = Vec::new();
    while index < end {
        let word = tokens.text(index);
        index = match tokens.kind(index) {
            Kind::Colon => end_of_type(tokens, index + 1),
            Kind::Comma if tokens.kind(index + 1).closes() => index + 1,
            _ => {
                let has_region = word == "sig" && tokens.kind(index + 1) == Kind::OpenBracket;
                words.push(word);
                // `sig`, `[`, the region and `]`.
                index + if has_region { 4 } else { 1 }
            }
        };
    }
    words
}

fn end_of_type(tokens: &Tokens, mut index: usize) -> usize {
    let mut depth = 0;
    loop {
        match tokens.kind(index) {
            Kind::End | Kind::OpenBrace => return index,
            Kind::Comma | Kind::CloseParen if depth == 0 => return index,
            Kind::OpenParen => depth += 1,
            Kind::CloseParen => depth -= 1,
            _ => {}
        }
        index += 1;
    }
}
