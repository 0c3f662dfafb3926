//! Share documents and self-contained links. The fixtures must open in every release.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use spi_core::report::run::{Choice, Position};
use spi_core::report::share::{Share, ShareError, View};

const DOCUMENT: &str = include_str!("fixtures/version-1.json");
const FRAGMENT: &str = include_str!("fixtures/version-1.fragment").trim_ascii_end();

fn pack(content: &[u8]) -> String {
    let packed = compress_to_vec_zlib(content, 1);
    format!("spi={}", URL_SAFE_NO_PAD.encode(packed))
}

#[test]
fn a_document_of_version_1_opens() {
    let share = Share::from_json(DOCUMENT).unwrap();
    assert!(share.source.contains("Café ≥ 𝛑\nsignal ask, answer"));
    assert_eq!(share.title, "Echo <b>&</b>");
    assert_eq!(share.notes, "Two inputs,\none choice.");
    assert_eq!(share.view, View::Constraints);
    assert_eq!((share.script.scheduler, share.script.seed), (1, 7));
    assert_eq!(share.script.inputs[1].value, "21");
    assert!(matches!(
        share.script.choices[..],
        [Choice::Thread { value: Some(1), .. }]
    ));
    assert_eq!(share.script.position, Position::start_of(3));
}

#[test]
fn a_link_of_version_1_opens_even_at_the_end_of_a_sentence() {
    let expected = Share::from_json(DOCUMENT);
    assert_eq!(Share::from_fragment(FRAGMENT), expected);
    assert_eq!(Share::from_fragment(&format!("{FRAGMENT}).")), expected);
}

#[test]
fn only_the_source_is_needed() {
    let share = Share::from_json(r#"{"source": "main = 0", "view": "unheard-of", "more": 1}"#);
    assert_eq!(share, Ok(Share::new("", "main = 0")));
}

#[test]
fn a_document_always_names_its_format_and_its_scheduler() {
    let json: serde_json::Value = serde_json::from_str(&Share::default().to_json()).unwrap();
    assert_eq!(json["version"], 1);
    assert_eq!(json["script"]["scheduler"], 1);
}

#[test]
fn a_newer_format_is_named_whatever_its_shape() {
    let share = Share::from_json(r#"{"source": ["a", "b"], "version": 2}"#);
    assert_eq!(share, Err(ShareError::NewerVersion(2)));
}

#[test]
fn a_link_cut_anywhere_is_damaged() {
    for length in 0..FRAGMENT.len() {
        assert_eq!(
            Share::from_fragment(&FRAGMENT[..length]),
            Err(ShareError::Damaged)
        );
    }
}

#[test]
fn a_small_link_cannot_unpack_without_limit() {
    let fragment = pack(&vec![b' '; 9 << 20]);
    assert!(fragment.len() < 200_000);
    assert_eq!(Share::from_fragment(&fragment), Err(ShareError::TooLarge));
}

#[test]
fn no_link_is_made_that_could_not_be_opened() {
    let share = Share::new("", " ".repeat(9 << 20));
    assert_eq!(share.to_fragment(), Err(ShareError::TooLarge));
}

#[test]
fn deep_nesting_is_refused() {
    let json = format!(r#"{{"source": "", "script": {}}}"#, "[".repeat(100_000));
    let share = Share::from_fragment(&pack(json.as_bytes()));
    assert!(matches!(share, Err(ShareError::Malformed(_))));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_link_gives_back_its_document(title: String, source: Vec<char>, seed: u64) {
        let mut share = Share::new(title, String::from_iter(source));
        share.script.seed = seed;
        prop_assert_eq!(Share::from_fragment(&share.to_fragment().unwrap()), Ok(share));
    }

    #[test]
    fn an_altered_link_never_opens_as_another_program(
        place in 0..FRAGMENT.len(),
        character in "[A-Za-z0-9_%é-]",
    ) {
        let mut altered = FRAGMENT.to_owned();
        altered.replace_range(place..=place, &character);
        let share = Share::from_fragment(&altered);
        prop_assert!(share.is_err() || share == Share::from_json(DOCUMENT));
    }
}
