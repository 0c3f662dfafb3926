//! Measures and shortens monospaced text.

use crate::report::run::Cell;

/// Sizes in pixels. The page's style sheet has the same.
pub(super) const TITLE_SIZE: i32 = 15;
pub(super) const DETAIL_SIZE: i32 = 12;
pub(super) const TITLE_LINE: i32 = 22;
pub(super) const DETAIL_LINE: i32 = 17;

/// From here on, scripts are mostly ideographic and take two columns.
const FIRST_WIDE_CHARACTER: char = '\u{2E80}';

/// A column of a monospaced font is three fifths of its size.
pub(super) fn width(text: &str, font_size: i32) -> i32 {
    let columns = text
        .chars()
        .map(|character| 1 + i32::from(character >= FIRST_WIDE_CHARACTER));
    (columns.sum::<i32>() * font_size * 3 + 4) / 5
}

pub(super) fn shortened(text: &str, most_characters: usize) -> String {
    if text.chars().nth(most_characters).is_none() {
        return text.to_owned();
    }
    let kept = text.chars().take(most_characters - 1);
    kept.chain(['…']).collect()
}

/// `a, b, c, +2`.
pub(super) fn first_few(names: &[String], most: usize) -> String {
    match names.split_at_checked(most) {
        Some((first, rest)) if rest.len() > 1 => format!("{}, +{}", first.join(", "), rest.len()),
        _ => names.join(", "),
    }
}

/// What a signal holds in an instant: a value, or a set of several.
pub(super) fn values(cell: &Cell) -> String {
    match &cell.values[..] {
        [only] if cell.count == 1 => only.clone(),
        some if some.len() < cell.count as usize => format!("{{{}, ...}}", some.join(", ")),
        all => format!("{{{}}}", all.join(", ")),
    }
}
