//! Writing what was inferred into the source.

use spi_core::report::check::{self, Options, Verdict};

use crate::suite::entries;
use crate::support::{case, cases, check, check_as_written};

fn annotate(source: &str) -> String {
    check::annotate(source, &Options::default(), &check(source), &|| false)
}

#[test]
fn an_annotated_program_is_certified_and_has_nothing_left_to_infer() {
    let suite = entries("feasible")
        .into_iter()
        .map(|entry| (entry.name, entry.source));
    for (name, source) in cases("certified").into_iter().chain(suite) {
        let annotated = annotate(&source);
        let report = check(&annotated);
        assert_eq!(report.verdict, Verdict::Certified, "{name}:\n{annotated}");
        assert_eq!(report.hints, [], "{name}:\n{annotated}");
    }
}

#[test]
fn annotations_make_the_papers_own_rules_enough() {
    for name in [
        "client-server",
        "life",
        "pairs",
        "pipeline",
        "sorter",
        "alternate",
    ] {
        let source = case(&format!("certified/{name}"));
        assert_eq!(
            check_as_written(&source).verdict,
            Verdict::NotCertified,
            "{name}"
        );
        assert_eq!(
            check_as_written(&annotate(&source)).verdict,
            Verdict::Certified,
            "{name}"
        );
    }
}

#[test]
fn a_thread_with_several_uses_gets_no_regions_of_its_own() {
    insta::assert_snapshot!(annotate(&case("certified/pipeline")));
}

#[test]
fn a_family_gets_its_type_after_its_last_index() {
    let annotated =
        annotate("signal grid[2][(3) /* ] */]\nthread A() = emit grid[0][0]\nmain = A()");
    assert!(
        annotated.contains("grid[2][(3) /* ] */]: sig[grid](unit)"),
        "{annotated}"
    );
}
