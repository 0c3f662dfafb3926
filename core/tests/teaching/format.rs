//! Exercise files and shared exercises. The fixtures must open in every release.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use spi_core::report::exercise::{Exercise, Test};
use spi_core::report::share::Share;

use crate::{VERSION_1, doubling, never};

const SHARED: &str = include_str!("fixtures/version-1.json");

#[test]
fn a_file_of_version_1_opens_and_is_written_back_the_same() {
    let exercise = doubling();
    assert_eq!(exercise.title, "Twice <b>&</b> café");
    assert_eq!(
        exercise.task,
        "Answer each `ask` with twice its number.\n\n# Do so in the same instant."
    );
    assert_eq!(
        (
            exercise.instants,
            exercise.hints.len(),
            exercise.tests.len()
        ),
        (4, 1, 2)
    );
    assert_eq!(exercise.to_markdown(), VERSION_1);
}

#[test]
fn a_share_of_version_1_marks() {
    let exercise = Share::from_json(SHARED).unwrap().exercise.unwrap();
    let fault = |source: &str| exercise.assess(source, &never).unwrap().first_fault();
    assert_eq!(
        fault(&exercise.start).unwrap(),
        "Interprets `twice`: write a `@size` before `twice`"
    );
    assert!(
        fault(&format!("@size(x -> x) {}", exercise.start))
            .unwrap()
            .starts_with("Certified as written")
    );
    assert_eq!(
        fault(&format!("@size(x -> 2 * x) {}", exercise.start)),
        None
    );
}

#[test]
fn a_newer_format_is_refused_by_its_number() {
    let refusal = "the exercise is in format 2, and this release reads up to format 1";
    assert_eq!(
        Exercise::from_markdown("---\nexercise: 2\nanything").unwrap_err(),
        refusal
    );
    let newer = SHARED
        .replace("    \"version\": 1", "    \"version\": 2")
        .replace("as-written", "quickly");
    assert_eq!(
        Share::from_json(&newer)
            .unwrap()
            .exercise
            .unwrap()
            .assess("", &never)
            .unwrap_err(),
        refusal
    );
}

#[test]
fn a_mistake_in_a_file_is_named_and_placed() {
    for (old, new, message) in [
        ("---\nexercise: 1", "# Title", "starts with the two lines"),
        (
            "instants: 4",
            "instants: many",
            "line 3: `instants` takes a number",
        ),
        ("certify: yes", "certify: maybe", "line 4: `certify` takes"),
        ("watch:", "see:", "line 5: `see` is none of the settings"),
        ("# Twice", "Twice", "a title such as"),
        ("## Hint", "## Clue", "line 14: expected `## Hint`"),
        (
            "## Start\n\n```spi",
            "## Start\n\n```",
            "line 18: a block of `spi` code must follow",
        ),
        ("ask(7)\n```", "ask(7)", "never closed"),
    ] {
        let refusal = Exercise::from_markdown(&VERSION_1.replace(old, new)).unwrap_err();
        assert!(refusal.contains(message), "{refusal}");
    }
}

fn awkward_lines() -> impl Strategy<Value = String> {
    let lines = [
        "## Test",
        "```",
        "````spi",
        "\\",
        "\\#",
        "---",
        "é 𝛑",
        "main = 0",
        "input 0 = emit",
        "@size(",
        "x: sig[",
        "const",
    ];
    prop::collection::vec(prop::sample::select(lines.to_vec()), 1..6)
        .prop_map(|lines| lines.join("\n"))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), cases: 64, ..ProptestConfig::default() })]

    #[test]
    fn any_text_survives_a_file_and_is_refused_calmly(prose in awkward_lines(), code in awkward_lines()) {
        let (mut exercise, code) = (doubling(), code + "\n");
        (exercise.task, exercise.hints, exercise.start) = (prose.clone(), vec![prose], code.clone());
        exercise.tests.push(Test::new(&code));
        prop_assert_eq!(Exercise::from_markdown(&exercise.to_markdown()), Ok(exercise.clone()));
        prop_assert!(exercise.complete(&never).is_err());
        prop_assert!(Exercise::draft(&code, &never).watch.is_empty());
    }
}
