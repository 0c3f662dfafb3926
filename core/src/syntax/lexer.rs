//! From text to tokens, forgiving what pasting does to a program.

use unicode_ident::is_xid_continue;

use super::token::{KEYWORDS, Kind, SYMBOLS, Tokens, plain_spelling};
use super::{limits, outline};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::program::Operator;
use crate::report::source::{MAX_SOURCE_BYTES, ends_line, too_long};

/// The tokens of a program. There are none if it is too long or too deeply nested to parse.
pub(crate) fn lex(source: &str) -> (Tokens<'_>, Vec<Diagnostic>) {
    Lexer::run(source, false)
}

/// The tokens of a value, where a name may be that of a fresh signal, such as `r#2`.
pub(super) fn lex_value(source: &str) -> (Tokens<'_>, Vec<Diagnostic>) {
    Lexer::run(source, true)
}

/// Zero-width characters, direction marks and the soft hyphen. They count for nothing anywhere.
pub(super) fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}'
    )
}

pub(super) fn is_apostrophe(character: char) -> bool {
    matches!(character, '\'' | '’' | '‘' | '′' | 'ʼ')
}

/// Ends files saved by some DOS and Windows tools.
const END_OF_FILE_MARK: char = '\u{1A}';

struct Lexer<'source> {
    tokens: Tokens<'source>,
    errors: Vec<Diagnostic>,
    offset: usize,
    allows_fresh_names: bool,
}

impl<'source> Lexer<'source> {
    fn run(source: &'source str, allows_fresh_names: bool) -> (Tokens<'source>, Vec<Diagnostic>) {
        if source.len() > MAX_SOURCE_BYTES {
            return (Tokens::default(), vec![too_long()]);
        }
        let mut lexer = Self {
            tokens: Tokens {
                source,
                ..Tokens::default()
            },
            errors: Vec::new(),
            offset: 0,
            allows_fresh_names,
        };
        while let Some(first) = lexer.rest().chars().next() {
            lexer.read_from(first);
        }
        match outline::mark_declarations(lexer.tokens) {
            Ok(tokens) => (tokens, lexer.errors),
            Err(too_deep) => (Tokens::default(), vec![*too_deep]),
        }
    }

    fn read_from(&mut self, first: char) {
        let start = self.offset;
        if first.is_whitespace() || is_invisible(first) || first == END_OF_FILE_MARK {
            self.offset += first.len_utf8();
        } else if self.eat("//") {
            self.offset += self.rest().find(ends_line).unwrap_or(self.rest().len());
            self.tokens.comments.push(self.span_from(start));
        } else if self.eat("/*") {
            self.block_comment(start);
        } else {
            let kind = if first.is_ascii_digit() {
                self.number()
            } else if first == '_' || first.is_alphabetic() && !is_apostrophe(first) {
                self.word(first)
            } else {
                self.symbol(first)
            };
            self.tokens.push(kind, self.span_from(start));
        }
    }

    fn block_comment(&mut self, start: usize) {
        match self.rest().find("*/") {
            Some(length) => self.offset += length + "*/".len(),
            None => {
                let opening = self.span_from(start);
                let error = Diagnostic::error(Code::Syntax, opening, "this comment never ends");
                self.errors.push(error.with_hint("close it with `*/`"));
                self.offset = self.tokens.source.len();
            }
        }
        self.tokens.comments.push(self.span_from(start));
    }

    fn number(&mut self) -> Kind {
        let start = self.offset;
        let digits = self.take_while(|character| character.is_ascii_digit());
        if digits.parse::<u64>().is_err() && self.errors.len() < limits::MAX_DIAGNOSTICS {
            let hint = format!("numbers go up to {}", u64::MAX);
            let span = self.span_from(start);
            self.errors
                .push(limits::exceeded(span, "this number is too large", &hint));
        }
        Kind::Number
    }

    fn word(&mut self, first: char) -> Kind {
        let allows_fresh_names = self.allows_fresh_names;
        let word = self.take_while(|character| {
            character.is_alphanumeric()
                || is_apostrophe(character)
                // Accents and `_` go on a name, but `·` is how a product is typeset.
                || is_xid_continue(character) && character != '·'
                || character == '#' && allows_fresh_names
        });
        match KEYWORDS.iter().find(|(keyword, _)| *keyword == word) {
            Some(&(_, kind)) => kind,
            None if first.is_uppercase() => Kind::UpperName,
            None => Kind::LowerName,
        }
    }

    fn symbol(&mut self, first: char) -> Kind {
        // A typeset `≠` may come out of a PDF as `=` and a combining slash, in either order.
        if self.eat("=\u{338}") || self.eat("\u{338}=") {
            return Kind::Operator(Operator::NotEqual);
        }
        if let Some(&(_, kind)) = SYMBOLS.iter().find(|(spelling, _)| self.eat(spelling)) {
            return kind;
        }
        self.offset += first.len_utf8();
        match first {
            '→' | '⟶' => Kind::Arrow,
            '≤' | '⩽' => Kind::Operator(Operator::LessOrEqual),
            '≥' | '⩾' => Kind::Operator(Operator::GreaterOrEqual),
            '≠' => Kind::Operator(Operator::NotEqual),
            '∧' => Kind::Operator(Operator::And),
            '∨' => Kind::Operator(Operator::Or),
            '∷' => Kind::Cons,
            _ => Kind::Unknown,
        }
    }

    fn rest(&self) -> &'source str {
        &self.tokens.source[self.offset..]
    }

    fn span_from(&self, start: usize) -> Span {
        Span::from(start..self.offset)
    }

    /// The visible characters from here on, each with the offset that follows it.
    fn visible(&self) -> impl Iterator<Item = (char, usize)> + use<'source> {
        let start = self.offset;
        self.rest()
            .char_indices()
            .filter(|&(_, character)| !is_invisible(character))
            .map(move |(offset, character)| (character, start + offset + character.len_utf8()))
    }

    fn eat(&mut self, spelling: &str) -> bool {
        let mut visible = self.visible();
        let mut end = self.offset;
        for wanted in spelling.chars() {
            match visible.next() {
                Some((character, next)) if typed_as(character) == wanted => end = next,
                _ => return false,
            }
        }
        self.offset = end;
        true
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> String {
        let start = self.offset;
        let taken = self
            .visible()
            .take_while(|&(character, _)| belongs(character));
        self.offset = taken.last().map_or(start, |(_, end)| end);
        plain_spelling(&self.tokens.source[start..self.offset])
    }
}

/// The key that gives a typeset character.
fn typed_as(character: char) -> char {
    match character {
        '−' | '–' | '‐' | '‑' => '-',
        '∗' | '×' => '*',
        '∣' => '|',
        _ => character,
    }
}
