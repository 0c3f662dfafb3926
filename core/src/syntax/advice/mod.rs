//! Hints and fixes for the slips that people make, and for the notation of the paper.

mod site;

use super::errors::{Phrase, Unexpected};
use super::token::{DECLARATION_KEYWORDS, Kind, Tokens};
use crate::diagnostic::{Diagnostic, Span};
use crate::program::Operator;
use crate::types::closest;
use site::Site;

const PRESENT: &str = "the paper's `s(x).P,K` is written `present s(x) { P } else K`";
const MATCH: &str = "the paper's `[x ⊵ p] P, Q` is written `match x { p -> P, _ -> Q }`";
const COMPARE: &str = "the paper's `[s = t] P, Q` is written `if s == t { P } else { Q }`";
const NEW: &str = "the paper's `ν s P` is written `new s { P }`";

pub(super) fn add(diagnostic: Diagnostic, tokens: &Tokens, error: &Unexpected) -> Diagnostic {
    let site = Site {
        tokens,
        error,
        found: tokens.kind(error.at),
        text: tokens.text(error.at),
        span: tokens.span(error.at),
    };
    let advisers = [
        Site::foreign_character,
        Site::missing_keyword,
        Site::reserved_word,
        Site::instead_of_process,
        Site::wrong_case,
        Site::wrong_token,
        Site::missing_token,
    ];
    let mut diagnostic = match advisers.iter().find_map(|advise| advise(&site)) {
        Some(advice) => advice.add_to(diagnostic),
        None => diagnostic,
    };
    if let Some(opening) = site.unclosed_bracket() {
        let message = format!("this `{}` is still open", tokens.text(opening));
        diagnostic = diagnostic.with_label(tokens.span(opening), message);
    }
    diagnostic
}

struct Advice {
    hint: String,
    edit: Option<(Span, String)>,
}

impl Advice {
    fn hint(hint: impl Into<String>) -> Option<Self> {
        let hint = hint.into();
        Some(Self { hint, edit: None })
    }

    fn edit(hint: impl Into<String>, span: Span, text: impl Into<String>) -> Option<Self> {
        Some(Self {
            hint: hint.into(),
            edit: Some((span, text.into())),
        })
    }

    fn add_to(self, diagnostic: Diagnostic) -> Diagnostic {
        let diagnostic = diagnostic.with_hint(self.hint);
        let Some((span, text)) = self.edit else {
            return diagnostic;
        };
        let title = match (span.range().is_empty(), text.trim()) {
            (_, "") => "Remove it".to_owned(),
            (true, text) => format!("Insert `{text}`"),
            (false, text) => format!("Change to `{text}`"),
        };
        diagnostic.with_edit(title, span, text)
    }
}

impl Site<'_> {
    fn foreign_character(&self) -> Option<Advice> {
        match self.text.as_str() {
            ";" if self.error.expects(Kind::CloseBracket) => {
                Advice::edit("a list is written with commas: `[a, b]`", self.span, ",")
            }
            ";" if self.error.expects(Kind::Bar)
                && !self.after(1).closes()
                && self.after(1) != Kind::End =>
            {
                Advice::edit(
                    "there is no sequence: `P | Q` runs both in this instant",
                    self.span,
                    " |",
                )
            }
            ";" => Advice::edit("nothing ends in a semicolon", self.span, ""),
            "⊵" | "▷" | "⊳" => Advice::hint(MATCH),
            "#" => Advice::edit("a comment starts with `//`", self.span, "//"),
            "&" => Advice::edit("\"and\" is written `&&`", self.span, "&&"),
            "⇒" | "↦" => Advice::edit("the arrow is written `->`", self.span, "->"),
            "\"" | "'" | "“" | "”" => Advice::hint(
                "there are no strings: declare constants, as in `type colour = red | green`",
            ),
            _ => None,
        }
    }

    fn missing_keyword(&self) -> Option<Advice> {
        let may_start = self.error.expects_a(Phrase::Declaration)
            || self.error.expects(Kind::End) && self.tokens.starts_line(self.error.at);
        if !may_start || !self.found.is_name() {
            return None;
        }
        if self.after_arguments() == Some(Kind::Equals) {
            let (hint, keyword) = match self.found {
                Kind::UpperName => ("a thread's definition starts with `thread`", "thread "),
                _ => ("each equation of a function starts with `fun`", "fun "),
            };
            return Advice::edit(hint, self.span.before(), keyword);
        }
        match closest(&self.text, DECLARATION_KEYWORDS) {
            Some(keyword) => Advice::edit(format!("did you mean `{keyword}`?"), self.span, keyword),
            None if self.error.expects(Kind::Bar) && self.found == Kind::UpperName => None,
            None => Advice::hint(format!(
                "a declaration starts with one of `{}`",
                DECLARATION_KEYWORDS.join("`, `")
            )),
        }
    }

    fn reserved_word(&self) -> Option<Advice> {
        let wants_name = self.error.expects(Kind::LowerName)
            || [Phrase::Signal, Phrase::Pattern, Phrase::Expression]
                .iter()
                .any(|&phrase| self.error.expects_a(phrase));
        if !self.found.is_keyword() || !wants_name {
            return None;
        }
        match self.found {
            Kind::Match if self.after(1) == Kind::LowerName => {
                Advice::hint("`match` is a process; a function chooses by having several equations")
            }
            Kind::Emit | Kind::Present | Kind::New if self.after(1) == Kind::LowerName => {
                Advice::hint(format!(
                    "`{}` is a process, so only a thread can do it",
                    self.text
                ))
            }
            _ => Advice::hint(format!(
                "`{}` is a reserved word, so it cannot be a name",
                self.text
            )),
        }
    }

    fn instead_of_process(&self) -> Option<Advice> {
        if self.error.expects_a(Phrase::Continuation) && self.found != Kind::LowerName {
            return Advice::hint(
                "what happens in the next instant needs a name: put it in a thread, and call that here",
            );
        }
        if !self.error.expects_a(Phrase::Process) {
            return None;
        }
        match self.found {
            _ if self.starts_arm() && self.before(1) == Kind::Bar => {
                let bar = self.tokens.span(self.error.at - 1);
                Advice::edit("the arms of a `match` are separated by commas", bar, ",")
            }
            Kind::OpenBracket if self.after(2) == Kind::Equals => Advice::hint(COMPARE),
            Kind::OpenBracket => Advice::hint(MATCH),
            Kind::LowerName if self.text.starts_with('ν') || self.text == "nu" => {
                Advice::hint(NEW)
            }
            Kind::LowerName
                if self.after_arguments() == Some(Kind::Dot) || self.after(1) == Kind::Dot =>
            {
                Advice::hint(PRESENT)
            }
            Kind::LowerName => {
                match closest(&self.text, ["emit", "present", "pause", "match", "new"]) {
                    Some(keyword) => {
                        Advice::edit(format!("did you mean `{keyword}`?"), self.span, keyword)
                    }
                    None => Advice::hint(
                        "an emission is written `emit s(v)`, and a thread's name has a capital",
                    ),
                }
            }
            Kind::CloseBrace | Kind::Comma | Kind::End if self.before(1) != Kind::Bar => {
                Advice::edit(
                    "the process that does nothing is `0`",
                    self.after_previous(),
                    " 0",
                )
            }
            Kind::OpenBrace => Advice::hint("processes are grouped with `(` and `)`"),
            _ => None,
        }
    }

    fn wrong_case(&self) -> Option<Advice> {
        let mut letters = self.text.chars();
        let first = letters.next()?;
        let wants = |kind, phrases: &[Phrase]| {
            self.error.expects(kind) || phrases.iter().any(|&phrase| self.error.expects_a(phrase))
        };
        let (hint, first) = match self.found {
            Kind::LowerName if wants(Kind::UpperName, &[Phrase::Continuation]) => (
                "threads and constants start with a capital",
                first.to_uppercase().to_string(),
            ),
            Kind::UpperName if self.text.starts_with("Sig_") => {
                return Advice::hint("the paper's `Sig_ρ(t)` is written `sig[ρ](t)`");
            }
            Kind::UpperName if self.error.expects_a(Phrase::Pattern) => {
                return Advice::hint(
                    "constructors start in lower case; compare with a constant by `if`",
                );
            }
            Kind::UpperName if wants(Kind::LowerName, &[Phrase::Signal, Phrase::Type]) => (
                "only threads and constants start with a capital",
                first.to_lowercase().to_string(),
            ),
            _ => return None,
        };
        match first + letters.as_str() {
            same if same == self.text => Advice::hint(hint),
            changed => Advice::edit(hint, self.span, changed),
        }
    }

    fn wrong_token(&self) -> Option<Advice> {
        use Operator::{Greater, Or, Subtract};
        let expects = |kind| self.error.expects(kind);
        let wants_expression = self.error.expects_a(Phrase::Expression);
        match self.found {
            Kind::Equals if self.after(1) == Kind::Operator(Greater) => {
                let span = self.span.to(self.tokens.span(self.error.at + 1));
                Advice::edit("the arrow is written `->`", span, "->")
            }
            Kind::Equals if expects(Kind::Then) || expects(Kind::OpenBrace) => {
                Advice::edit("equality is written `==`", self.span, "==")
            }
            Kind::Operator(Or) if expects(Kind::Bar) => Advice::edit(
                "processes run side by side with a single `|`",
                self.span,
                "|",
            ),
            Kind::Operator(Greater) if expects(Kind::Operator(Operator::Less)) => {
                Advice::hint("regions are listed from low to high: `region low < high`")
            }
            Kind::Operator(Subtract) if wants_expression => {
                Advice::hint("there are no negative numbers")
            }
            Kind::Dot if self.after(1) == Kind::Number && self.before(1) == Kind::Number => {
                Advice::hint("there are only whole numbers")
            }
            Kind::Dot if expects(Kind::OpenBrace) => Advice::hint(PRESENT),
            Kind::Dot if expects(Kind::Bar) => Advice::edit(
                "there is no sequence: `P | Q` runs both in this instant",
                self.span,
                " | ",
            ),
            Kind::Then if expects(Kind::OpenBrace) => {
                Advice::hint("between processes, a choice is written `if c { P } else { Q }`")
            }
            Kind::OpenBrace if expects(Kind::Then) => {
                Advice::hint("between values, a choice is written `if c then a else b`")
            }
            Kind::If if self.before(1) == Kind::Else => {
                Advice::hint("put it in braces: `else { if … }`")
            }
            Kind::OpenParen if self.before(1) == Kind::UpperName => Advice::hint(
                "a thread gives no value; functions and constructors start in lower case",
            ),
            Kind::OpenParen | Kind::OpenBracket
                if self.before(2) == Kind::Match || self.before(1) == Kind::Match =>
            {
                Advice::hint(
                    "`match` looks at one variable: pass the value to a thread, and match its parameter",
                )
            }
            Kind::Comma if expects(Kind::CloseParen) => {
                Advice::hint("a signal carries one value, which may be a tuple: `emit s((a, b))`")
            }
            Kind::CloseParen if self.error.expects_a(Phrase::Type) => {
                Advice::hint("the type of `()` is `unit`")
            }
            Kind::CloseParen if self.before(1) == Kind::OpenParen => {
                let span = self.tokens.span(self.error.at - 1).to(self.span);
                Advice::edit("with nothing in them, leave the brackets out", span, "")
            }
            _ => None,
        }
    }

    fn missing_token(&self) -> Option<Advice> {
        use Kind::{CloseBrace, CloseBracket, CloseParen, Comma, End, UpperName};
        let expects = |kind| self.error.expects(kind);
        let insert = |hint, text| Advice::edit(hint, self.after_previous(), text);
        let starts_process = self.found == UpperName
            || matches!(
                self.found,
                Kind::Emit
                    | Kind::Present
                    | Kind::Pause
                    | Kind::If
                    | Kind::Match
                    | Kind::New
                    | Kind::For
            );
        if expects(Kind::Else) {
            return match self.else_belongs_to() {
                Some(Kind::Present) => insert(
                    "`present` needs an `else`: the thread to call in the next instant if the signal stays absent, or `0`",
                    " else 0",
                ),
                Some(_) => insert("`if` always has an `else`", " else { 0 }"),
                None => Advice::hint("`if` always has an `else`"),
            };
        }
        if expects(Kind::Dot) {
            return match self.found {
                UpperName | Kind::Number => insert("write `pause.Next(…)`", "."),
                _ => insert(
                    "`pause` is followed by what to do in the next instant: `pause.Next(…)`",
                    ".0",
                ),
            };
        }
        if expects(Kind::OpenParen) && (self.before(1) == UpperName || self.before(2) == Kind::Fun)
        {
            return insert("the brackets are written even with nothing in them", "()");
        }
        if expects(Kind::Bar) && starts_process {
            return insert("processes are joined by `|`", " |");
        }
        if self.found == End || self.found.closes() {
            let closer = [CloseParen, CloseBracket, CloseBrace]
                .into_iter()
                .find(|&kind| expects(kind))?;
            return insert("a closing bracket is missing", closer.spelling()?);
        }
        if expects(Comma)
            && matches!(
                self.found,
                Kind::LowerName | Kind::Number | Kind::OpenBracket | Kind::OpenParen
            )
        {
            return insert("is a comma missing?", ",");
        }
        None
    }
}
