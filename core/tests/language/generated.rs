//! Properties of programs drawn from the grammar, and of damaged ones.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use spi_core::report::editor::{completions, definition, diagnostics, format, hover};
use spi_core::report::source::decode;

use crate::{LIFE, SERVER};

/// The first alternative of each rule leads to an end.
#[rustfmt::skip]
const GRAMMAR: &[(&str, &[&str])] = &[
    ("FILE", &["DECL", "DECL FILE", "DECL DECL FILE"]),
    ("DECL", &[
        "const N = 1", "type t = leaf | node ( TYPE , TYPE , )", "region r < q", "signal BINDER , BINDER ,",
        "fun f ( PATTERN ) = EXPR", "@ size ( x , -> max ( x , 1 ) ) fun g ( x ) = EXPR",
        "thread A ( x , BINDER ) = PROC", "@ reset @ keep ( ) thread B ( ) = PROC", "main = PROC",
        "input * = emit SIGNAL ( EXPR ) | emit SIGNAL",
    ]),
    ("TYPE", &["nat", "t", "list ( TYPE )", "sig [ r ] ( TYPE )", "( TYPE , TYPE )"]),
    ("BINDER", &["NAME", "NAME : TYPE", "NAME [ EXPR ]"]),
    ("NAME", &["x", "s", "é'", "a_name_that_is_long_enough_to_break_lines"]),
    ("SIGNAL", &["NAME", "NAME [ EXPR ]"]),
    ("NEXT", &["0", "B ( )", "A ( EXPR , ! SIGNAL )"]),
    ("PROC", &[
        "0", "A ( EXPR , EXPR , )", "emit SIGNAL ( EXPR )", "PROC | PROC", "( PROC )", "pause . NEXT",
        "present SIGNAL ( NAME ) { PROC } else NEXT", "if EXPR { PROC } else { PROC }",
        "match NAME { PATTERN -> PROC , PATTERN -> PROC }", "new BINDER , BINDER , { PROC }",
        "for x in EXPR .. EXPR , s in 0 .. N { PROC }",
    ]),
    ("EXPR", &[
        "1", "N", "SIGNAL", "leaf", "( )", "[ ]", "f ( EXPR )", "length ( EXPR )", "( EXPR )", "( EXPR , EXPR )",
        "[ EXPR , 1 , 2 , 3 , 4 , NAME , NAME , EXPR , ]", "EXPR OP EXPR", "if EXPR then EXPR else EXPR",
    ]),
    ("OP", &["+", "-", "*", "/", "::", "==", "<", "&&", "||"]),
    ("PATTERN", &["_", "NAME", "0", "succ ( PATTERN )", "( PATTERN , PATTERN )", "[ PATTERN ]", "PATTERN :: PATTERN"]),
];

const GAPS: [&str; 7] = [
    "\n",
    "\n\n\n",
    " // c\n",
    "\n// c\n",
    " /* c */ ",
    "\n/* c\n c */",
    "\t",
];

/// The same cases on every run. `PROPTEST_CASES` asks for more.
pub fn seeded(cases: u32) -> ProptestConfig {
    let default = ProptestConfig::default();
    ProptestConfig {
        cases: cases.max(default.cases),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..default
    }
}

fn tokens() -> impl Strategy<Value = Vec<&'static str>> {
    prop::collection::vec(any::<u8>(), 0..120).prop_map(|choices| {
        let mut choices = choices.into_iter().map(usize::from);
        let (mut tokens, mut pending) = (Vec::new(), vec!["FILE"]);
        while let Some(symbol) = pending.pop() {
            match GRAMMAR.iter().find(|(rule, _)| *rule == symbol) {
                Some((_, forms)) => {
                    pending.extend(forms[choices.next().unwrap_or(0) % forms.len()].rsplit(' '))
                }
                None => tokens.push(symbol),
            }
        }
        tokens
    })
}

fn programs() -> impl Strategy<Value = String> {
    let gaps = prop::collection::vec((any::<Index>(), prop::sample::select(&GAPS)), 0..8);
    (tokens(), gaps).prop_map(|(mut tokens, gaps)| {
        for (place, gap) in gaps {
            tokens.insert(place.index(tokens.len() + 1), gap);
        }
        tokens.join(" ")
    })
}

/// A sample with some words replaced by others of its own, or dropped.
fn damaged_programs() -> impl Strategy<Value = String> {
    let sample = prop_oneof![Just(SERVER.to_owned()), Just(LIFE.to_owned()), programs()];
    (
        sample,
        prop::collection::vec(any::<(Index, Option<Index>)>(), 0..3),
    )
        .prop_map(|(sample, changes)| {
            let bytes = sample.as_bytes();
            let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii();
            let mut words: Vec<_> = bytes
                .chunk_by(|left, right| is_in_word(left) && is_in_word(right))
                .collect();
            for (place, replacement) in changes {
                *place.get_mut(&mut words) =
                    replacement.map_or(&[][..], |other| words[other.index(words.len())]);
            }
            String::from_utf8(words.concat()).unwrap()
        })
}

/// What is left of a text without spacing and commas.
fn letters(text: &str) -> String {
    text.replace(
        |character: char| character.is_whitespace() || character == ',',
        "",
    )
}

fn messages(source: &str) -> Vec<String> {
    diagnostics(source)
        .into_iter()
        .map(|problem| problem.message)
        .collect()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn formatting_keeps_meaning_and_comments_and_is_idempotent(source in programs()) {
        let formatted = format(&source).unwrap();
        prop_assert_eq!(letters(&formatted), letters(&source));
        prop_assert_eq!(messages(&formatted), messages(&source));
        prop_assert_eq!(format(&formatted).unwrap(), formatted);
    }

    #[test]
    fn every_answer_about_a_damaged_program_points_into_it(source in damaged_programs(), cursor: Index) {
        let offset = cursor.index(source.len() + 2) as u32;
        let mut spans = vec![completions(&source, offset).span];
        spans.extend(hover(&source, offset).map(|hover| hover.span));
        spans.extend(definition(&source, offset));
        for problem in diagnostics(&source) {
            spans.push(problem.span);
            spans.extend(problem.labels.iter().map(|label| label.span));
            spans.extend(problem.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span));
        }
        for span in spans {
            prop_assert!(source.get(span.range()).is_some(), "{span:?}");
        }
    }

    #[test]
    fn any_bytes_get_a_placed_answer(bytes: Vec<u8>) {
        let problems = decode(&bytes).map_or_else(|problem| vec![*problem], |text| diagnostics(&text));
        prop_assert!(problems.iter().all(|problem| problem.line > 0 && problem.column > 0));
    }
}
