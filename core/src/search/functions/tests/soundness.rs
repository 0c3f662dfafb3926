//! Whatever is certified stays within its bounds when it is run.

use super::generate::Generator;
use super::*;
use crate::machine::Random;

/// Most searches that succeed ask far less often than this.
const PATIENCE: u64 = 3_000;
const COARSE: Plan = Plan {
    detail: Detail::Coarse,
    ..PLAIN
};

const SLIPS: [(&str, &str); 18] = [
    (" < ", " <= "),
    (" < ", " != "),
    (" > ", " >= "),
    (" >= ", " > "),
    (" <= ", " < "),
    (" == ", " != "),
    (" - ", " + "),
    (" + ", " * "),
    (" + 1", ""),
    (" - 1", ""),
    (" / ", " % "),
    (" % ", " - "),
    (" || ", " && "),
    ("0", "1"),
    ("1", "2"),
    ("true", "false"),
    ("rest)", "x :: rest)"),
    ("second(", "first("),
];

/// Each plan alone, since a later one is otherwise used only where the earlier ones fail.
fn plans(seed: u64) -> Vec<Plan> {
    match seed as usize % (PLANS.len() + 2) {
        0 => PLANS.to_vec(),
        1 => vec![COARSE],
        other => vec![PLANS[other - 2]],
    }
}

/// The share of the functions in the valid programs that is certified, in percent.
fn assert_sound(what: &str, sources: impl Iterator<Item = (String, Vec<Plan>)>) -> usize {
    let (mut valid, mut certified) = (0, 0);
    for (seed, (source, plans)) in (0..).zip(sources) {
        let Some(program) = compile(&source, &[]).program else {
            continue;
        };
        let analysed = Analysed::with(
            program,
            &plans,
            if is_long() { 10 * PATIENCE } else { PATIENCE },
        );
        assert_eq!(
            breach(&analysed.program, &analysed.checked, seed),
            None,
            "in\n{source}"
        );
        let own = analysed
            .program
            .functions
            .iter()
            .zip(&analysed.checked.verdicts);
        for (_, verdict) in own.filter(|(function, _)| !function.from_library) {
            valid += 1;
            certified += usize::from(verdict.is_ok());
        }
    }
    println!("{certified} of {valid} {what} were certified");
    100 * certified / valid
}

#[test]
fn generated_functions_stay_within_their_bounds() {
    let seeds = 0..if is_long() { 4_000 } else { 100 };
    let share = assert_sound(
        "generated functions",
        seeds.map(|seed| (Generator::program(seed), plans(seed))),
    );
    assert!(share >= 50, "only {share}% were certified");
}

/// A paragraph of the file, after those that it calls.
fn excerpt(paragraphs: &[&str], last: usize) -> (String, String) {
    let code = |paragraph: &str| -> String {
        let lines = paragraph.lines().filter(|line| !line.starts_with("//"));
        lines.map(|line| format!("{line}\n")).collect()
    };
    let (own, mut needed) = (code(paragraphs[last]), String::new());
    for earlier in paragraphs[..last].iter().rev().map(|it| code(it)) {
        let names = earlier
            .lines()
            .filter_map(|line| line.strip_prefix("fun ")?.split_inclusive('(').next());
        if earlier.starts_with("type")
            || names
                .into_iter()
                .any(|name| own.contains(name) || needed.contains(name))
        {
            needed = earlier + &needed;
        }
    }
    (needed, own)
}

#[test]
fn mutants_stay_within_their_bounds() {
    let paragraphs: Vec<_> = [NUMBERS, LISTS]
        .iter()
        .flat_map(|it| it.split("\n\n"))
        .collect();
    let mut mutants = Vec::new();
    for last in 0..paragraphs.len() {
        let (needed, own) = excerpt(&paragraphs, last);
        let source = needed + &own;
        for (right, wrong) in SLIPS {
            for (at, _) in source.match_indices(right) {
                mutants.push([&source[..at], wrong, &source[at + right.len()..]].concat());
            }
        }
    }
    if !is_long() {
        let mut random = Random::new(1, 0);
        mutants.retain(|_| random.below(3) == 0);
    }
    let share = assert_sound(
        "functions in mutants",
        mutants.into_iter().map(|source| (source, PLANS.to_vec())),
    );
    assert!(share >= 30, "only {share}% were certified");
}
