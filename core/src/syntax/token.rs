//! Tokens, and the text that they stand for.

use std::ops::Range;

use icu_normalizer::ComposingNormalizerBorrowed;

use super::lexer::{is_apostrophe, is_invisible};
use crate::diagnostic::Span;
use crate::program::Operator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    LowerName,
    UpperName,
    Number,
    Type,
    Region,
    Const,
    Signal,
    Fun,
    Thread,
    Main,
    Input,
    Emit,
    Present,
    Pause,
    If,
    Then,
    Else,
    Match,
    New,
    For,
    In,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Colon,
    Cons,
    Dot,
    Range,
    Arrow,
    Equals,
    Bar,
    Bang,
    At,
    Operator(Operator),
    /// A character that means nothing in the language.
    Unknown,
    /// Has no text, and follows the last token of each declaration.
    End,
}

pub(crate) const KEYWORDS: [(&str, Kind); 18] = [
    ("type", Kind::Type),
    ("region", Kind::Region),
    ("const", Kind::Const),
    ("signal", Kind::Signal),
    ("fun", Kind::Fun),
    ("thread", Kind::Thread),
    ("main", Kind::Main),
    ("input", Kind::Input),
    ("emit", Kind::Emit),
    ("present", Kind::Present),
    ("pause", Kind::Pause),
    ("if", Kind::If),
    ("then", Kind::Then),
    ("else", Kind::Else),
    ("match", Kind::Match),
    ("new", Kind::New),
    ("for", Kind::For),
    ("in", Kind::In),
];

pub(crate) const DECLARATION_KEYWORDS: [&str; 8] = [
    "thread", "fun", "type", "signal", "const", "region", "main", "input",
];

/// A spelling comes before its prefixes.
pub(super) const SYMBOLS: [(&str, Kind); 29] = [
    ("(", Kind::OpenParen),
    (")", Kind::CloseParen),
    (",", Kind::Comma),
    ("[", Kind::OpenBracket),
    ("]", Kind::CloseBracket),
    ("{", Kind::OpenBrace),
    ("}", Kind::CloseBrace),
    ("::", Kind::Cons),
    ("..", Kind::Range),
    ("->", Kind::Arrow),
    ("||", Kind::Operator(Operator::Or)),
    ("&&", Kind::Operator(Operator::And)),
    ("==", Kind::Operator(Operator::Equal)),
    ("!=", Kind::Operator(Operator::NotEqual)),
    ("<=", Kind::Operator(Operator::LessOrEqual)),
    (">=", Kind::Operator(Operator::GreaterOrEqual)),
    ("<", Kind::Operator(Operator::Less)),
    (">", Kind::Operator(Operator::Greater)),
    ("+", Kind::Operator(Operator::Add)),
    ("-", Kind::Operator(Operator::Subtract)),
    ("*", Kind::Operator(Operator::Multiply)),
    ("/", Kind::Operator(Operator::Divide)),
    ("%", Kind::Operator(Operator::Remainder)),
    (":", Kind::Colon),
    (".", Kind::Dot),
    ("=", Kind::Equals),
    ("|", Kind::Bar),
    ("!", Kind::Bang),
    ("@", Kind::At),
];

impl Kind {
    /// The spelling of a keyword or a symbol.
    pub(crate) fn spelling(self) -> Option<&'static str> {
        let mut spellings = SYMBOLS.iter().chain(&KEYWORDS);
        spellings.find_map(|&(text, kind)| (kind == self).then_some(text))
    }

    pub(crate) fn is_keyword(self) -> bool {
        KEYWORDS.iter().any(|&(_, kind)| kind == self)
    }

    pub(crate) fn is_name(self) -> bool {
        matches!(self, Self::LowerName | Self::UpperName)
    }

    /// Of an infix operator; higher binds tighter.
    pub(crate) fn precedence(self) -> Option<u8> {
        match self {
            Self::Operator(operator) => Some(operator.precedence()),
            Self::Cons => Some(Operator::CONS_PRECEDENCE),
            _ => None,
        }
    }

    /// The bracket that closes this one, if it opens.
    pub(crate) fn closer(self) -> Option<Self> {
        match self {
            Self::OpenParen => Some(Self::CloseParen),
            Self::OpenBracket => Some(Self::CloseBracket),
            Self::OpenBrace => Some(Self::CloseBrace),
            _ => None,
        }
    }

    pub(crate) fn closes(self) -> bool {
        matches!(
            self,
            Self::CloseParen | Self::CloseBracket | Self::CloseBrace
        )
    }
}

#[derive(Default)]
pub(crate) struct Tokens<'source> {
    pub source: &'source str,
    pub kinds: Vec<Kind>,
    pub spans: Vec<Span>,
    pub comments: Vec<Span>,
}

impl Tokens<'_> {
    pub(super) fn push(&mut self, kind: Kind, span: Span) {
        self.kinds.push(kind);
        self.spans.push(span);
    }

    /// `End` outside the file.
    pub(crate) fn kind(&self, index: usize) -> Kind {
        self.kinds.get(index).copied().unwrap_or(Kind::End)
    }

    /// The kind of the token `distance` places before `index`.
    pub(crate) fn kind_before(&self, index: usize, distance: usize) -> Kind {
        self.kind(index.wrapping_sub(distance))
    }

    pub(crate) fn span(&self, index: usize) -> Span {
        let span = self.spans.get(index).or(self.spans.last());
        span.copied().unwrap_or_default()
    }

    pub(crate) fn span_of(&self, indices: Range<usize>) -> Span {
        let last = indices.end.saturating_sub(1).max(indices.start);
        self.span(indices.start).to(self.span(last))
    }

    /// The plain spelling of a token.
    pub(crate) fn text(&self, index: usize) -> String {
        match self.kind(index) {
            Kind::LowerName | Kind::UpperName | Kind::Number | Kind::Unknown => {
                plain_spelling(&self.source[self.span(index).range()])
            }
            kind => kind.spelling().unwrap_or_default().to_owned(),
        }
    }

    /// Whether a line ends between this token and the text before it.
    pub(crate) fn starts_line(&self, index: usize) -> bool {
        let Some(previous) = index.checked_sub(1) else {
            return true;
        };
        let gap = self.span(previous).end as usize..self.span(index).start as usize;
        let gap = self.source.get(gap).unwrap_or_default();
        gap.contains(crate::report::source::ends_line)
    }

    /// The tokens of the declaration that holds the token `index`, without its `End`.
    pub(crate) fn declaration_around(&self, index: usize) -> Range<usize> {
        let (before, after) = self.kinds.split_at(index.min(self.kinds.len()));
        let inside = |kind: &&Kind| **kind != Kind::End;
        before.len() - before.iter().rev().take_while(inside).count()
            ..before.len() + after.iter().take_while(inside).count()
    }
}

/// Undoes what word processors and PDF readers do to a word, so that names that look alike are equal.
pub(super) fn plain_spelling(word: &str) -> String {
    if word.is_ascii() {
        return word.to_owned();
    }
    let mut plain = String::new();
    for character in word.chars() {
        match character {
            'ﬀ' => plain.push_str("ff"),
            'ﬁ' => plain.push_str("fi"),
            'ﬂ' => plain.push_str("fl"),
            'ﬃ' => plain.push_str("ffi"),
            'ﬄ' => plain.push_str("ffl"),
            _ if is_apostrophe(character) => plain.push('\''),
            _ if is_invisible(character) => {}
            _ => plain.push(character),
        }
    }
    let composer = ComposingNormalizerBorrowed::new_nfc();
    composer.normalize_iter(plain.chars()).collect()
}
