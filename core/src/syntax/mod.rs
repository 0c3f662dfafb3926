//! From text to a syntax tree. Parsing gives a tree *and* errors.

pub(crate) mod ast;
pub(crate) mod limits;
pub(crate) mod token;

mod advice;
mod errors;
mod grammar;
mod lexer;
mod outline;

pub(crate) use lexer::lex;

use chumsky::Parser;

use crate::diagnostic::Diagnostic;
use grammar::Grammar;
use token::Tokens;

pub(crate) struct Parsed<'source> {
    pub tokens: Tokens<'source>,
    /// Those that could be read, with `Error` nodes for the parts that could not.
    pub declarations: Vec<ast::Declaration>,
    pub errors: Vec<Diagnostic>,
}

pub(crate) fn parse(source: &str) -> Parsed<'_> {
    let (tokens, mut errors) = lex(source);
    let read = |recovers| {
        let grammar = Grammar::new(&tokens, recovers);
        grammar.file().parse(&tokens.kinds).into_output_errors()
    };
    // A recovered error is forgotten when what encloses it fails too, so the first error of each
    // declaration comes from a pass that does not recover inside declarations.
    let (mut declarations, mut unexpected) = read(false);
    if !unexpected.is_empty() {
        let (recovered, later) = read(true);
        declarations = recovered;
        unexpected.extend(later);
    }
    errors.extend(errors::explain(&tokens, unexpected));
    Parsed {
        declarations: declarations.unwrap_or_default(),
        tokens,
        errors,
    }
}

/// Reads a text that is a single expression.
pub(crate) fn parse_expression(source: &str) -> Result<ast::Expr, Box<Diagnostic>> {
    let (tokens, errors) = lexer::lex_value(source);
    let (expression, unexpected) = Grammar::new(&tokens, false)
        .lone_expression()
        .parse(&tokens.kinds)
        .into_output_errors();
    let mut errors = errors
        .into_iter()
        .chain(errors::explain(&tokens, unexpected));
    match errors.next() {
        Some(error) => Err(Box::new(error)),
        None => Ok(expression.expect("a parse without errors has an output")),
    }
}
