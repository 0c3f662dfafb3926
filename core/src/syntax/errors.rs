//! What the parser expected and what it found, in words.

use chumsky::DefaultExpected;
use chumsky::error::{Error, LabelError};
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;
use smallvec::SmallVec;

use super::advice;
use super::limits::MAX_DIAGNOSTICS;
use super::token::{Kind, Tokens};
use crate::diagnostic::{Code, Diagnostic};

/// The parser's error. It is made at every alternative that fails, so it holds no text.
#[derive(Clone, Debug)]
pub(super) struct Unexpected {
    /// The index of the token.
    pub at: usize,
    expected: SmallVec<[Expected; 16]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phrase {
    Declaration,
    Process,
    Continuation,
    Expression,
    Pattern,
    Signal,
    Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expected {
    Token(Kind),
    Phrase(Phrase),
}

pub(super) fn explain(tokens: &Tokens, mut errors: Vec<Unexpected>) -> Vec<Diagnostic> {
    errors.sort_by_key(|error| error.at);
    errors.dedup_by_key(|error| error.at);
    let explain = |error: &Unexpected| {
        let message = error.message(tokens);
        let plain = Diagnostic::error(Code::Syntax, tokens.span(error.at), message);
        advice::add(plain, tokens, error)
    };
    errors.iter().take(MAX_DIAGNOSTICS).map(explain).collect()
}

impl Unexpected {
    pub(super) fn at(at: usize) -> Self {
        let expected = SmallVec::new();
        Self { at, expected }
    }

    pub(super) fn instead_of(phrase: Phrase, at: usize) -> Self {
        let expected = SmallVec::from_slice(&[Expected::Phrase(phrase)]);
        Self { at, expected }
    }

    pub(super) fn expects(&self, kind: Kind) -> bool {
        self.expected.contains(&Expected::Token(kind))
    }

    pub(super) fn expects_a(&self, phrase: Phrase) -> bool {
        self.expected.contains(&Expected::Phrase(phrase))
    }

    fn message(&self, tokens: &Tokens) -> String {
        let found = match tokens.kind(self.at) {
            Kind::End if self.expects_a(Phrase::Declaration) => "but nothing follows".to_owned(),
            Kind::End => "but the declaration ends here".to_owned(),
            Kind::Unknown => {
                return format!("{} is not part of the language", character(tokens, self.at));
            }
            _ => format!("found `{}`", tokens.text(self.at)),
        };
        // What could merely have made the last phrase longer is noise.
        let is_needed = |expected: &&Expected| {
            use Kind::{At, Bar, Colon, Cons, If, OpenBracket, OpenParen};
            !matches!(
                expected,
                Expected::Token(At | Bar | Colon | Cons | If | OpenBracket | OpenParen)
            )
        };
        let mut wanted: Vec<_> = self.expected.iter().filter(is_needed).collect();
        if wanted.is_empty() {
            wanted.extend(&self.expected);
        }
        let wanted: Vec<_> = wanted
            .into_iter()
            .map(|expected| expected.describe())
            .collect();
        match wanted.split_last() {
            Some((only, [])) => format!("expected {only}, {found}"),
            Some((last, others)) => format!("expected {} or {last}, {found}", others.join(", ")),
            None => format!("expected something else, {found}"),
        }
    }
}

fn character(tokens: &Tokens, at: usize) -> String {
    match tokens.text(at).chars().next().unwrap_or_default() {
        plain if plain.is_ascii_graphic() => format!("`{plain}`"),
        control if control.is_control() => format!("the character U+{:04X}", u32::from(control)),
        other => format!("`{other}` (U+{:04X})", u32::from(other)),
    }
}

impl Expected {
    fn describe(self) -> String {
        let words = match self {
            Self::Phrase(Phrase::Declaration) => "a declaration",
            Self::Phrase(Phrase::Process) => "a process",
            Self::Phrase(Phrase::Continuation) => "a thread call or `0`",
            Self::Phrase(Phrase::Expression) => "an expression",
            Self::Phrase(Phrase::Pattern) => "a pattern",
            Self::Phrase(Phrase::Signal) => "a signal",
            Self::Phrase(Phrase::Type) => "a type",
            Self::Token(Kind::LowerName) => "a lower-case name",
            Self::Token(Kind::UpperName) => "a capitalised name",
            Self::Token(Kind::Number) => "a number",
            Self::Token(Kind::End) => "the end of the declaration",
            Self::Token(kind) => return format!("`{}`", kind.spelling().unwrap_or_default()),
        };
        words.to_owned()
    }
}

impl<'a> Error<'a, &'a [Kind]> for Unexpected {
    fn merge(mut self, other: Self) -> Self {
        for expected in other.expected {
            if !self.expected.contains(&expected) {
                self.expected.push(expected);
            }
        }
        self
    }
}

impl<'a> LabelError<'a, &'a [Kind], DefaultExpected<'a, Kind>> for Unexpected {
    fn expected_found<All: IntoIterator<Item = DefaultExpected<'a, Kind>>>(
        expected: All,
        _found: Option<MaybeRef<'a, Kind>>,
        span: SimpleSpan,
    ) -> Self {
        let tokens = expected.into_iter().filter_map(|expected| match expected {
            DefaultExpected::Token(kind) => Some(Expected::Token(*kind)),
            _ => None,
        });
        Self {
            at: span.start,
            expected: tokens.collect(),
        }
    }
}

impl<'a> LabelError<'a, &'a [Kind], Phrase> for Unexpected {
    fn expected_found<All: IntoIterator<Item = Phrase>>(
        expected: All,
        _found: Option<MaybeRef<'a, Kind>>,
        span: SimpleSpan,
    ) -> Self {
        Self {
            at: span.start,
            expected: expected.into_iter().map(Expected::Phrase).collect(),
        }
    }

    fn label_with(&mut self, phrase: Phrase) {
        *self = Self::instead_of(phrase, self.at);
    }
}
