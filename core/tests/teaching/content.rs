//! Everything under `static/examples` and `static/lessons`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use spi_core::report::editor::{diagnostics, format};
use spi_core::report::exercise::Exercise;
use spi_core::report::run::{GrowthSettings, Script, measure_growth};

use crate::claims::Subject;
use crate::never;

fn content(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../static")
        .join(path)
        .canonicalize()
        .unwrap()
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn entries(folder: &Path, is_wanted: impl Fn(&str) -> bool) -> BTreeSet<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries
        .filter(|entry| is_wanted(&entry.file_name().to_string_lossy()))
        .map(|entry| entry.path())
        .collect()
}

fn lessons() -> BTreeSet<PathBuf> {
    entries(&content("lessons"), |name| !name.contains('.'))
}

fn programs(folder: &Path) -> BTreeSet<PathBuf> {
    entries(folder, |name| name.ends_with(".spi"))
}

fn exercises(lesson: &Path) -> impl Iterator<Item = (PathBuf, Exercise)> + use<> {
    entries(lesson, |name| name.starts_with("exercise"))
        .into_iter()
        .map(|path| {
            let exercise = Exercise::from_markdown(&read(&path))
                .unwrap_or_else(|fault| panic!("{}: {fault}", path.display()));
            (path, exercise)
        })
}

/// Each block of code, with the words after its opening fence.
fn blocks(markdown: &str) -> Vec<(String, String)> {
    let events = Vec::from_iter(pulldown_cmark::TextMergeStream::new(Parser::new(markdown)));
    let blocks = events.windows(2).filter_map(|pair| match pair {
        [
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))),
            Event::Text(code),
        ] => Some((info.to_string(), code.to_string())),
        _ => None,
    });
    blocks.collect()
}

/// What is wrong with a page: a false claim, or a program in its folder with no claim or no link.
fn faults_of(page: &Path) -> Vec<String> {
    let (folder, text) = (page.parent().unwrap(), read(page));
    let (mut faults, mut unclaimed) = (Vec::new(), programs(folder));
    for (info, claims) in blocks(&text) {
        let Some(name) = info.strip_prefix("claims ") else {
            continue;
        };
        let path = folder.join(name);
        if text.contains(&format!("]({name}")) {
            unclaimed.remove(&path);
        }
        let mut subject = Subject::new(read(&path));
        for claim in claims.lines() {
            faults.extend(
                subject
                    .confirm(claim)
                    .err()
                    .map(|fault| format!("{}: `{claim}`: {fault}", path.display())),
            );
        }
    }
    faults.extend(
        unclaimed
            .iter()
            .map(|path| format!("{} needs a link and claims", path.display())),
    );
    faults
}

#[track_caller]
fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults = Vec::from_iter(faults);
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn the_gallery_is_as_it_claims() {
    assert!(programs(&content("examples")).len() >= 25);
    assert_none(faults_of(&content("examples/gallery.md")));
}

#[test]
fn each_lesson_is_as_it_claims() {
    assert!(lessons().len() >= 12);
    assert_none(
        lessons()
            .iter()
            .flat_map(|lesson| faults_of(&lesson.join("lesson.md"))),
    );
}

#[test]
fn each_lesson_has_exercises_whose_start_fails_and_whose_solution_passes() {
    let mut faults = Vec::new();
    for lesson in lessons() {
        assert!(
            exercises(&lesson).next().is_some(),
            "{} has no exercise",
            lesson.display()
        );
        for (path, exercise) in exercises(&lesson) {
            let mut report = |fault: &str| faults.push(format!("{}: {fault}", path.display()));
            let assess = |source: &str| exercise.assess(source, &never).unwrap();
            if let Some(fault) = assess(&exercise.solution).first_fault() {
                report(&fault);
            }
            if assess(&exercise.start).passed {
                report("its start passes");
            }
            if exercise.hints.is_empty() || !diagnostics(&exercise.start).is_empty() {
                report("it needs a hint, and a start that is a valid program");
            }
        }
    }
    assert_none(faults);
}

#[test]
fn no_exercise_is_passed_by_replaying_the_start_of_its_first_trace() {
    for (path, exercise) in lessons().iter().flat_map(|lesson| exercises(lesson)) {
        let exercise = exercise.complete(&never).unwrap();
        let trace = exercise.tests[0].trace.as_deref().unwrap();
        let signals = exercise
            .start
            .lines()
            .filter(|line| line.starts_with("signal") || line.starts_with("region"));
        let mut replay = Vec::from_iter(signals).join("\n") + "\nmain = T0()\nthread T12() = 0\n";
        for instant in 0..12 {
            let line = trace
                .lines()
                .find_map(|line| line.strip_prefix(&format!("{instant}: ")));
            let emissions: String = line
                .iter()
                .flat_map(|line| line.split(" | "))
                .flat_map(|it| ["emit ", it, " | "])
                .collect();
            replay += &format!(
                "thread T{instant}() = {emissions}pause.T{}()\n",
                instant + 1
            );
        }
        assert_eq!(diagnostics(&replay), [], "{}", path.display());
        let tests_passed = exercise.assess(&replay, &never).unwrap().tests_passed;
        assert!(
            (tests_passed as usize) < exercise.tests.len(),
            "{}",
            path.display()
        );
    }
}

/// A lesson's programs are laid out more narrowly, to fit beside its text.
#[test]
fn every_example_is_formatted_and_free_of_warnings() {
    let faulty = programs(&content("examples")).into_iter().filter(|path| {
        let source = read(path);
        !diagnostics(&source).is_empty() || format(&source).unwrap() != source
    });
    assert_none(faulty.map(|path| path.display().to_string()));
}

#[test]
fn every_example_has_a_constant_that_scales_it() {
    let mut settings = GrowthSettings::default();
    settings.instants = 1;
    let unscaled = programs(&content("examples")).into_iter().filter(|path| {
        // Most inputs come a little later, but a large grid is slow to run.
        settings.instants = if read(path).contains("\ninput ") {
            3
        } else {
            1
        };
        let mut script = Script::default();
        script.step_budget = 20_000;
        let growth = measure_growth(&read(path), &script, &settings).unwrap();
        growth.varied.is_none() && growth.failure.is_none()
    });
    assert_none(unscaled.map(|path| path.display().to_string()));
}

#[test]
fn the_programs_of_the_reference_are_valid() {
    let blocks = blocks(&read(&content("lessons/reference.md")));
    assert!(!blocks.is_empty());
    for (_, code) in blocks {
        assert_eq!(diagnostics(&code), []);
    }
}
