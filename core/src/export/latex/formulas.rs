//! The report's formulas in math mode.

use super::symbols;
use crate::report::check::{Token, TokenKind};

/// What binds less tightly than `::`.
const LOOSER_THAN_CONS: [&str; 11] = [
    "if", "then", "else", "||", "&&", "==", "!=", "<", "<=", ">", ">=",
];

/// One side of an inequality, with `cons(a, l)` for `a :: l` and `[a; b]` for `[a, b]`.
pub(super) fn side(tokens: &[Token]) -> String {
    items(&mut tokens.iter()).concat()
}

/// The items between commas, up to a closing bracket or the end.
fn items(tokens: &mut std::slice::Iter<Token>) -> Vec<String> {
    let mut items = vec![Item::default()];
    while let (Some(Token { kind, text }), Some(item)) = (tokens.next(), items.last_mut()) {
        item.tail += &match (kind, text.trim()) {
            (TokenKind::Thread, name) => symbols::extended_thread(name),
            (TokenKind::Constructor, name) => symbols::constructor(name),
            (TokenKind::Label, name) => symbols::label(name),
            (TokenKind::Mask, _) => r"\mathtt{0}".to_owned(),
            (TokenKind::Number, digits) => digits.to_owned(),
            (TokenKind::Function | TokenKind::Variable | TokenKind::Emitted, name) => {
                symbols::name(name)
            }
            (TokenKind::Punctuation, ")" | "]") => break,
            (TokenKind::Punctuation, "(") => format!("({})", self::items(tokens).join(", ")),
            (TokenKind::Punctuation, "[") => format!("[{}]", self::items(tokens).join("; ")),
            (TokenKind::Punctuation, ",") => {
                items.push(Item::default());
                continue;
            }
            (TokenKind::Punctuation, "::") => {
                item.heads.push(std::mem::take(&mut item.tail));
                continue;
            }
            (TokenKind::Punctuation, symbol) => {
                item.is_looser_than_cons |= LOOSER_THAN_CONS.contains(&symbol);
                match symbol.starts_with(char::is_alphabetic) {
                    true => format!(" {} ", symbols::keyword(symbol)),
                    false => format!(" {} ", symbols::operator(symbol)),
                }
            }
        };
    }
    items.into_iter().map(Item::written).collect()
}

/// `head :: head :: tail`.
#[derive(Default)]
struct Item {
    heads: Vec<String>,
    tail: String,
    /// Then the pieces are not the arguments of `cons`, and `::` stays.
    is_looser_than_cons: bool,
}

impl Item {
    fn written(self) -> String {
        let join = |tail, head| match self.is_looser_than_cons {
            true => format!("{head} {} {tail}", symbols::operator("::")),
            false => format!("{}({head}, {tail})", symbols::constructor("cons")),
        };
        self.heads.into_iter().rfold(self.tail, join)
    }
}

/// A bound or a measure in source syntax, such as `max(x, 2 * y1)`. `labels` are its read labels.
pub(super) fn arithmetic(text: &str, labels: &[String]) -> String {
    let is_punctuation = |character: char| " ,()+*−".contains(character);
    let pieces = text.split_inclusive(is_punctuation).map(|piece| {
        let (word, punctuation) = piece.split_at(piece.trim_end_matches(is_punctuation).len());
        let word = match word {
            "max" if punctuation == "(" => r"\max".to_owned(),
            _ if word.bytes().all(|digit| digit.is_ascii_digit()) => word.to_owned(),
            _ if labels.iter().any(|label| label == word) => symbols::label(word),
            _ => symbols::name(word),
        };
        word + &punctuation.replace('*', r"\cdot").replace('−', "-")
    });
    pieces.collect()
}

/// From its coefficients, degree 0 first.
pub(super) fn polynomial_in_d(coefficients: &[String]) -> String {
    let terms = coefficients
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, it)| *it != "0");
    let terms = terms.map(|(degree, coefficient)| {
        let factor = if coefficient == "1" { "" } else { coefficient };
        match degree {
            0 => coefficient.clone(),
            1 => format!("{factor}d"),
            _ => format!("{factor}d^{{{degree}}}"),
        }
    });
    terms
        .reduce(|sum, term| format!("{sum} + {term}"))
        .unwrap_or_else(|| "0".to_owned())
}
