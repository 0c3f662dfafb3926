//! Names and operators in math mode. Whatever a name holds, it comes out as text.

use std::iter;

use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};

/// Combining marks, and the commands that TeX's default fonts have for them.
const ACCENTS: [(char, &str); 14] = [
    ('\u{300}', "`"),
    ('\u{301}', "'"),
    ('\u{302}', "^"),
    ('\u{303}', "~"),
    ('\u{304}', "="),
    ('\u{306}', "u"),
    ('\u{307}', "."),
    ('\u{308}', "\""),
    ('\u{30A}', "r"),
    ('\u{30B}', "H"),
    ('\u{30C}', "v"),
    ('\u{323}', "d"),
    ('\u{327}', "c"),
    ('\u{331}', "b"),
];

/// Each letter, then its command.
const LATIN_LETTERS: &str = "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi";
const GREEK_LETTERS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa \
    λlambda μmu νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma \
    ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ℓell";
/// Greek letters that TeX writes with the Latin ones that they look like.
const LOOK_ALIKES: &str = "οo ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX";

/// A variable, signal, region, function or thread.
pub(super) fn name(name: &str) -> String {
    let (stem, primes) = name.split_at(name.trim_end_matches('\'').len());
    match stem.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => name.to_owned(),
        _ => format!(r"\textit{{{}}}{primes}", text(stem)),
    }
}

/// `A⁺`.
pub(super) fn extended_thread(thread: &str) -> String {
    format!("{{{}}}^{{+}}", name(thread))
}

/// The paper's `*` and `nil` for `()` and `[]`.
pub(super) fn constructor(name: &str) -> String {
    match name {
        "()" => r"{\ast}".to_owned(),
        "[]" => constructor("nil"),
        _ => format!(r"\textsf{{{}}}", text(name)),
    }
}

/// `y1'` as y₁′.
pub(super) fn label(label: &str) -> String {
    let number = label.trim_matches(|character: char| !character.is_ascii_digit());
    format!(
        "y_{{{number}}}{}",
        if label.ends_with('\'') { "'" } else { "" }
    )
}

pub(super) fn keyword(word: &str) -> String {
    format!(r"\mathrel{{\textsf{{{word}}}}}")
}

/// From its spelling in the source.
pub(super) fn operator(symbol: &str) -> &str {
    match symbol {
        "||" => r"\lor",
        "&&" => r"\land",
        "==" => "=",
        "!=" => r"\neq",
        "<=" => r"\leq",
        ">=" => r"\geq",
        "*" => r"\cdot",
        "%" => r"\bmod",
        "::" => r"\mathbin{::}",
        _ => symbol,
    }
}

fn text(name: &str) -> String {
    let spelt = |character: char| {
        letter(character)
            .unwrap_or_else(|| format!(r"\spichar{{{:04X}}}{{{character}}}", u32::from(character)))
    };
    let composer = ComposingNormalizerBorrowed::new_nfc();
    composer.normalize_iter(name.chars()).map(spelt).collect()
}

fn letter(character: char) -> Option<String> {
    let find = |table: &'static str| {
        table
            .split(' ')
            .find_map(|entry| entry.strip_prefix(character))
    };
    match character {
        '_' => Some(r"\_".to_owned()),
        '\'' => Some("$'$".to_owned()),
        _ if character.is_ascii_alphanumeric() => Some(character.to_string()),
        _ => (find(LATIN_LETTERS).map(|command| format!(r"{{\{command}}}")))
            .or_else(|| find(GREEK_LETTERS).map(|command| format!(r"$\{command}$")))
            .or_else(|| find(LOOK_ALIKES).map(str::to_owned))
            .or_else(|| accented(character)),
    }
}

/// An ASCII letter with one accent.
fn accented(character: char) -> Option<String> {
    let decomposer = DecomposingNormalizerBorrowed::new_nfd();
    let parts: Vec<char> = decomposer.normalize_iter(iter::once(character)).collect();
    let &[base, mark] = &parts[..] else {
        return None;
    };
    let (_, command) = ACCENTS.iter().find(|(accent, _)| *accent == mark)?;
    base.is_ascii_alphabetic()
        .then(|| format!(r"\{command}{{{base}}}"))
}
