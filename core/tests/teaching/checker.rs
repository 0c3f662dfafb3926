//! What passes an exercise, and what a failure says.

use spi_core::report::check::Verdict;
use spi_core::report::exercise::{Assessment, Certify, Exercise, Test};

use crate::{doubling, never};

fn with_server(thread: &str) -> String {
    format!("{thread}\nsignal ask, answer\nmain = Serve()\n")
}

fn assess(source: &str) -> Assessment {
    doubling().assess(source, &never).unwrap()
}

fn fault(source: &str) -> String {
    assess(source).first_fault().unwrap()
}

fn solved_by(solution: &str, watch: &str) -> Exercise {
    let mut exercise = Exercise::default();
    (exercise.solution, exercise.watch, exercise.tests) =
        (solution.into(), vec![watch.into()], vec![Test::default()]);
    exercise
}

#[test]
fn any_program_with_the_right_behaviour_passes() {
    let source = "thread Twice(i, o) = present i(n) { emit debug | emit o(n + n) | pause.Twice(i, o) } else Twice(i, o)
        signal debug, answer, ask main = Twice(ask, answer) // no final newline";
    let assessment = assess(source);
    assert_eq!(assessment.first_fault(), None);
    assert_eq!(
        (
            assessment.passed,
            assessment.tests_passed,
            assessment.verdict
        ),
        (true, 2, Verdict::Certified)
    );
}

#[test]
fn a_failure_shows_the_first_instant_that_differs() {
    let assessment = assess(&doubling().start);
    assert_eq!(
        assessment.first_fault().unwrap(),
        "Test 1: in instant 1, expected `answer(42)` and found `answer(21)`"
    );
    let difference = assessment.criteria[1].difference.as_ref().unwrap();
    assert_eq!(
        (difference.test, difference.seed, difference.instant),
        (1, 0, 0)
    );
    assert_eq!(
        (&difference.expected, &difference.found),
        (&vec!["answer(8)".into()], &Some(vec!["answer(4)".into()]))
    );
}

#[test]
fn a_program_that_does_nothing_fails() {
    assert_eq!(
        fault(""),
        "Valid program: there is no `main`, so nothing runs"
    );
    assert!(
        fault("main = 0").starts_with("Test 1: the program does not start on this test's inputs")
    );
    assert!(fault("signal ask, answer main = 0").ends_with("and found nothing"));
}

#[test]
fn the_inputs_and_constants_of_the_answer_count_for_nothing() {
    let forged = "signal ask, answer main = 0 input 1 = emit answer(42) input * = emit answer(8)";
    assert_eq!(assess(forged).tests_passed, 0);
    assert_eq!(
        assess(&doubling().start.replace("N = 21", "N = 42")).tests_passed,
        0
    );
    assert!(
        assess(
            &doubling()
                .solution
                .replace("N = 21", "N = 5")
                .replace("input 1", "input *")
        )
        .passed
    );
}

#[test]
fn replaying_the_visible_trace_fails() {
    let assessment = assess(&with_server(
        "thread Serve() = pause.Say() thread Say() = emit answer(42)",
    ));
    assert_eq!((assessment.passed, assessment.tests_passed), (false, 1));
}

#[test]
fn a_program_that_is_right_only_by_luck_fails() {
    let source = with_server(
        "thread Serve() = present ask(x) { new s { emit s(2 * x) | emit s(0) | Pick(s) } } else Serve()
         thread Pick(s) = present s(y) { emit answer(y) | pause.Serve() } else 0",
    );
    assert!(
        assess(&source).criteria[0]
            .difference
            .as_ref()
            .unwrap()
            .seed
            > 0
    );
    assert!(fault(&source).contains("with seed"));
}

#[test]
fn the_verdict_counts_where_it_is_asked_for() {
    let counting = "thread Serve() = Count(0)
        thread Count(n) = present ask(x) { emit answer(2 * x) | pause.Count(n + 1) } else Count(n)";
    let mut exercise = doubling();
    let assessment = assess(&with_server(counting));
    assert_eq!(
        (
            assessment.passed,
            assessment.tests_passed,
            assessment.verdict
        ),
        (false, 2, Verdict::NotCertified)
    );
    exercise.certify = Certify::No;
    assert!(
        exercise
            .assess(&with_server(counting), &never)
            .unwrap()
            .passed
    );
    exercise.certify = Certify::AsWritten;
    let fault = exercise
        .assess(&exercise.solution, &never)
        .unwrap()
        .first_fault()
        .unwrap();
    assert!(fault.starts_with("Certified as written: "), "{fault}");
}

#[test]
fn a_fault_is_placed_on_the_line_of_the_answer() {
    let source = format!(
        "input 0 =\n  emit ask(1)\nconst N =\n  3\n{}",
        with_server("thread Serve() = Serve()")
    );
    let assessment = assess(&source);
    assert!(
        assessment
            .criteria
            .iter()
            .all(|it| it.fault.as_ref().unwrap().ends_with("(line 5)")),
        "{assessment:?}"
    );
    assert_eq!(
        assessment.criteria[0].difference.as_ref().unwrap().found,
        None
    );
    assert!(fault("\nthread A( = 0").ends_with("(line 2)"));
}

#[test]
fn a_flood_of_values_is_abridged() {
    let source = with_server(
        "thread Serve() = Flood(500)
         thread Flood(n) = match n { 0 -> 0, succ(m) -> emit answer(m) | Flood(m) }",
    );
    assert!(fault(&source).len() < 400);
}

#[test]
fn what_is_left_when_time_runs_out_fails() {
    let exercise = doubling().complete(&never).unwrap();
    assert_eq!(
        exercise
            .assess(&exercise.solution, &|| true)
            .unwrap()
            .first_fault()
            .unwrap(),
        "Test 1: time ran out"
    );
}

#[test]
fn a_kept_definition_may_gain_annotations_and_nothing_else() {
    let start = "type box = box(sig(nat))
        fun id(x) = x
        thread Say(s, n) = new t { emit s(id(n)) }
        signal out main = Say(out, 1)";
    let mut exercise = solved_by(start, "out");
    exercise.start = start.into();
    exercise.keep = ["box", "id", "Say", "main"].map(String::from).into();
    let annotated = "region r type box = box(sig[r](nat))
        @size(x -> x) fun id(x) = x // a comment
        @status(lex) thread Say(s: sig[r](nat), n: nat,) =
          new t: sig((nat, list(nat))) { emit s(id(n)) }
        signal out main = Say(out, 1)";
    assert_eq!(
        exercise.assess(annotated, &never).unwrap().first_fault(),
        None
    );
    for (old, new, name) in [
        ("id(n)", "n", "Say"),
        ("fun id", "fun id(7) = 7 fun id", "id"),
        ("out, 1", "out, 0 + 1", "main"),
    ] {
        let fault = exercise
            .assess(&start.replace(old, new), &never)
            .unwrap()
            .first_fault()
            .unwrap();
        assert!(
            fault.ends_with(&format!(
                "`{name}` must stay as it was given, annotations aside"
            )),
            "{fault}"
        );
    }
}

#[test]
fn fresh_signals_match_whatever_their_names() {
    let exercise = solved_by(
        "thread A() = new r { emit out((r, 1)) } signal out main = A()",
        "out",
    );
    for (source, passes) in [
        (
            "thread A(s) = emit out((s, 1)) signal out main = new é' { A(é') }",
            true,
        ),
        (
            "thread A(s) = emit out((s, 1)) signal out main = new c[2][2] { A(c[1][0]) }",
            true,
        ),
        (
            "thread A(s) = emit out((s, 1)) signal out, r main = A(r)",
            false,
        ),
        (
            "thread A() = new r { emit out((r, 2)) } signal out main = A()",
            false,
        ),
    ] {
        assert_eq!(
            exercise.assess(source, &never).unwrap().passed,
            passes,
            "{source}"
        );
    }
}

#[test]
fn a_written_trace_may_be_spaced_and_ordered_freely() {
    let mut exercise = solved_by(
        "thread A() = emit s[0]([1, 2]) | emit s[1]([]) signal s[2] main = A()",
        "s",
    );
    exercise.tests[0].trace = Some(" 0 : s[1]( [] )\n\n0:s[0]([1,2])".into());
    assert!(exercise.assess(&exercise.solution, &never).unwrap().passed);
}

#[test]
fn a_test_gives_the_program_that_it_runs() {
    let exercise = doubling();
    let program = exercise.tests[1].program(&exercise.start);
    assert!(program.ends_with("const N = 4\nsignal ask, answer\nmain = Serve()\ninput 0 = emit ask(N)\ninput 3 = emit ask(7)\n"), "{program}");
    assert_eq!(exercise.tests[1].program(&program), program);
}
