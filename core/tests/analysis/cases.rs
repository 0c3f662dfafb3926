//! The programs with known answers.

use spi_core::report::check::{self, Options, Verdict};

use crate::support::{assert_within_bounds, case, cases, check, check_as_written, codes};

#[test]
fn certified_cases_are_certified_and_stay_within_their_bounds() {
    for (name, source) in cases("certified") {
        let report = check(&source);
        assert_eq!(
            report.verdict,
            Verdict::Certified,
            "{name}: {:?}",
            report.diagnostics
        );
        assert!(assert_within_bounds(&source, &report) >= 100, "{name}");
    }
}

#[test]
fn infeasible_and_invalid_cases_get_their_codes() {
    for (folder, verdict) in [
        ("infeasible", Verdict::NotCertified),
        ("invalid", Verdict::Invalid),
    ] {
        for (name, source) in cases(folder) {
            let expected = source
                .lines()
                .find_map(|line| line.strip_prefix("// expect: "))
                .unwrap();
            let report = check(&source);
            assert_eq!(report.verdict, verdict, "{name}");
            assert!(
                codes(&report)
                    .iter()
                    .any(|code| expected.split(' ').any(|it| it == code)),
                "{name}: {:?}",
                codes(&report)
            );
            assert_eq!(report.bounds, None, "{name}");
            assert_eq!(
                check_as_written(&source).verdict,
                verdict,
                "{name}, as written"
            );
        }
    }
}

#[test]
fn open_cases_are_never_called_infeasible() {
    for (name, source) in cases("open") {
        let report = check(&source);
        assert_ne!(report.verdict, Verdict::Invalid, "{name}");
        assert_eq!(report.evidence, None, "{name}");
        assert!(
            !serde_json::to_string(&report)
                .unwrap()
                .contains("infeasible"),
            "{name}"
        );
    }
}

#[test]
fn bounds_have_the_true_degree() {
    let expected = [
        ("alternate", 0, 1),
        ("client-server", 1, 1),
        ("nested-loops", 1, 2),
        ("pairs", 1, 2),
        ("paper-server", 1, 1),
        ("pipeline", 0, 1),
        ("rotate", 1, 1),
        ("sorter", 1, 2),
        ("tree-sum", 0, 1),
    ];
    for (name, size, steps) in expected {
        let bounds = check(&case(&format!("certified/{name}"))).bounds.unwrap();
        assert_eq!(
            (bounds.size.len() - 1, bounds.steps.len() - 1),
            (size, steps),
            "{name}"
        );
    }
}

#[test]
fn a_search_that_is_stopped_says_so_and_blames_nothing_else() {
    let report = check::check(&case("certified/sorter"), &Options::default(), &|| true);
    assert_eq!(report.verdict, Verdict::NotCertified);
    assert_eq!(codes(&report), ["timeout"]);
}
