//! Drafting an exercise from a program, and refusing one that is unfair.

use spi_core::report::exercise::{Certify, Exercise, Test};

use crate::{doubling, never};

#[test]
fn a_draft_watches_the_outputs_and_varies_the_inputs() {
    let draft = Exercise::draft(&doubling().solution, &never);
    assert_eq!(
        (draft.watch, draft.certify),
        (vec!["answer".to_owned()], Certify::Yes)
    );
    let inputs = [
        "const N = 21\ninput 1 = emit ask(N)\n",
        "const N = 22\ninput 2 = emit ask(N)\n",
    ];
    assert_eq!(draft.tests, inputs.map(Test::new));
}

#[test]
fn a_draft_keeps_indices_and_drops_a_variant_that_does_not_run() {
    let source = "thread A(n) = emit out(n) | pause.A(n + 1) signal s[2], out main = A(0) input 0 = emit s[1]([3])";
    let draft = Exercise::draft(source, &never);
    assert_eq!(
        (draft.tests[1].inputs.as_str(), draft.certify),
        ("input 1 = emit s[1]([4])\n", Certify::No)
    );
    assert_eq!(
        Exercise::draft(&source.replace("s[1]", "s[0 + 1]"), &never)
            .tests
            .len(),
        1
    );
}

#[test]
fn a_completed_exercise_marks_without_its_solution() {
    let mut exercise = doubling().complete(&never).unwrap();
    assert_eq!(
        exercise.tests[1].trace.as_deref(),
        Some("0: answer(8)\n3: answer(14)\n")
    );
    let solution = std::mem::take(&mut exercise.solution);
    assert!(exercise.assess(&solution, &never).unwrap().passed);
    assert_eq!(exercise.clone().complete(&never), Ok(exercise));
}

#[test]
fn an_unfair_exercise_is_refused_with_the_reason() {
    type Change = fn(&mut Exercise);
    let changes: [(Change, &str); 14] = [
        (|it| it.title.clear(), "needs a title"),
        (|it| it.start = it.solution.clone(), "already passes"),
        (
            |it| it.solution = "thread".into(),
            "the solution cannot run",
        ),
        (
            |it| it.solution = it.start.clone(),
            "the solution does not pass. Test 1: in instant 1",
        ),
        (|it| it.solution.clear(), "test 2: it has no trace"),
        (|it| it.tests.clear(), "from 1 to 32 tests"),
        (|it| it.instants = u32::MAX, "from 1 to 1000 instants"),
        (
            |it| it.tests = vec![Test::default()],
            "a program that does nothing would pass",
        ),
        (
            |it| it.tests[1].inputs += "thread A() = 0",
            "test 2: it may hold only",
        ),
        (
            |it| it.tests[1].inputs += "input 0 = emit ask(9)",
            "depends on the seed",
        ),
        (
            |it| it.tests[0].trace = Some("9: answer(1)".into()),
            "past the last instant",
        ),
        (
            |it| it.tests[0].trace = Some("1: ask(1)".into()),
            "not on a watched signal",
        ),
        (|it| it.watch.push("anser".into()), "`anser` is watched"),
        (|it| it.keep.push("Sevre".into()), "`Sevre` is to be kept"),
    ];
    for (change, reason) in changes {
        let mut exercise = doubling();
        change(&mut exercise);
        let refusal = exercise.complete(&never).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
}
