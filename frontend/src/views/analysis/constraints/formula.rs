//! Inequalities and rules, typeset as in the paper.

use leptos::prelude::*;
use spi_core::report::check::{Constraint, Rule, Token, TokenKind};

use crate::app::App;
use crate::views::analysis::parts::{element, text};

/// Under one ↓.
const MOST_REGIONS: usize = 3;

pub(super) fn inequality(app: App, constraint: &Constraint) -> AnyView {
    let side = |tokens: &[Token]| {
        let mut parts = typeset(tokens);
        let is_call = tokens
            .first()
            .is_some_and(|it| it.kind == TokenKind::Thread);
        if constraint.index == 2 && is_call {
            parts.push(region_mask(app, &constraint.regions));
        }
        parts
    };
    related(
        side(&constraint.left),
        relation(constraint.index),
        side(&constraint.right),
    )
}

pub(super) fn rule(rule: &Rule) -> AnyView {
    let arrow = text(
        "span",
        "relation",
        if rule.next_instant { "↦" } else { "→" },
    );
    related(typeset(&rule.left), arrow, typeset(&rule.right))
}

/// `≥₂`.
pub(super) fn relation(index: u8) -> AnyView {
    let sign = if index == 0 { ">" } else { "≥" };
    element(
        "span",
        "relation",
        vec![sign.into_any(), text("sub", "", &index.to_string())],
    )
}

/// `A⁺`.
pub(super) fn extended_thread(name: &str) -> AnyView {
    element(
        "span",
        "token-thread",
        vec![text("var", "", name), text("sup", "", "+")],
    )
}

fn related(left: Vec<AnyView>, relation: AnyView, mut right: Vec<AnyView>) -> AnyView {
    right.insert(0, relation);
    let sides = vec![
        element("span", "side", left),
        " ".into_any(),
        element("span", "side", right),
    ];
    element("span", "formula", sides)
}

fn region_mask(app: App, regions: &[String]) -> AnyView {
    let mut parts = vec!["↓".into_any()];
    for (position, name) in regions.iter().take(MOST_REGIONS).enumerate() {
        parts.extend((position > 0).then(|| ", ".into_any()));
        parts.push(text("var", &app.region_class(name), name));
    }
    match regions.len() {
        0 => parts.push("⊤".into_any()),
        count if count > MOST_REGIONS => parts.push(", …".into_any()),
        _ => {}
    }
    element("sub", "mask", parts)
}

fn typeset(tokens: &[Token]) -> Vec<AnyView> {
    let token = |Token {
                     kind, text: word, ..
                 }: &Token| match kind {
        TokenKind::Thread => extended_thread(word),
        TokenKind::Function => text("var", "token-function", word),
        TokenKind::Constructor => text("span", "constructor", word),
        TokenKind::Variable => text("var", "", word),
        TokenKind::Label => read_label(word),
        TokenKind::Mask => text("span", "hidden-argument", word),
        TokenKind::Emitted => text("var", "emitted", word),
        // The bar over the signal says as much.
        _ if word == "emit " => text("span", "visually-hidden", word),
        _ => word.replace(" * ", " · ").replace(" - ", " − ").into_any(),
    };
    tokens.iter().map(token).collect()
}

/// `y1'` as y₁′.
fn read_label(label: &str) -> AnyView {
    let number = label.trim_matches(|character: char| !character.is_ascii_digit());
    let prime = if label.ends_with('\'') { "′" } else { "" };
    element(
        "span",
        "read",
        vec![
            text("var", "", "y"),
            text("sub", "", number),
            prime.into_any(),
        ],
    )
}
