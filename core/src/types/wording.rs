//! Pieces of messages.

use crate::diagnostic::Diagnostic;

/// Comparing is quadratic, and a program past these sizes was not typed by hand.
const LONGEST_COMPARED_NAME: usize = 64;
const MOST_CANDIDATES: usize = 5_000;

/// The candidate that `name` is most likely a slip for.
pub(crate) fn closest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if name.len() > LONGEST_COMPARED_NAME {
        return None;
    }
    let tolerance = name.chars().count() / 3;
    let lower_case = name.to_lowercase();
    let candidates: Vec<_> = candidates.into_iter().take(MOST_CANDIDATES + 1).collect();
    if candidates.len() > MOST_CANDIDATES {
        return None;
    }
    candidates
        .into_iter()
        .filter(|&candidate| {
            candidate != name && candidate.len().abs_diff(name.len()) <= tolerance + 1
        })
        .map(|candidate| {
            (
                strsim::osa_distance(&lower_case, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Offers `suggestion` in place of the text that the diagnostic marks.
pub(super) fn did_you_mean(diagnostic: Diagnostic, suggestion: Option<&str>) -> Diagnostic {
    let Some(suggestion) = suggestion else {
        return diagnostic;
    };
    let span = diagnostic.span;
    diagnostic
        .with_hint(format!("did you mean `{suggestion}`?"))
        .with_edit(format!("Change to `{suggestion}`"), span, suggestion)
}

/// As "no arguments", "1 argument" or "2 indices".
pub(super) fn count(number: usize, noun: &str) -> String {
    let plural = match noun {
        "index" => "indices".to_owned(),
        _ => format!("{noun}s"),
    };
    match number {
        0 => format!("no {plural}"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {plural}"),
    }
}
