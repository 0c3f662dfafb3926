//! Small random changes to a program's text, of the kinds that break feasibility.

use fastrand::Rng;

const KEYWORDS: &str = "type region const signal fun thread main input emit present pause if then else match new for in \
                        reset status keep size sig list nat unit lex succ";

pub fn mutate(source: &str, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let code: Vec<_> = source
        .lines()
        .filter(|line| !line.starts_with("//"))
        .collect();
    let mut words = words(&code.join("\n"));
    let is_name = |word: &str| {
        word.starts_with(char::is_alphanumeric) && !KEYWORDS.split_whitespace().any(|it| it == word)
    };
    let names: Vec<usize> = (0..words.len()).filter(|&at| is_name(&words[at])).collect();
    let is_use = |&at: &usize| {
        let before = words[..at].concat();
        let declaration = [
            "thread ", "fun ", "main ", "signal ", "type ", "const ", "input ", "region ", "@",
        ]
        .iter()
        .filter_map(|start| before.rfind(start))
        .max();
        declaration.is_some_and(|start| {
            before[start..].contains('=') && !before[start..].starts_with("type")
        })
    };
    let at = random
        .choice(names.iter().copied().filter(is_use).collect::<Vec<_>>())
        .unwrap();
    let is_thread = |word: &str| word.starts_with(char::is_uppercase);
    let nearby = names.iter().filter(|&&other| {
        other.abs_diff(at) < 40 && is_thread(&words[other]) == is_thread(&words[at])
    });
    let (word, other) = (
        words[at].clone(),
        words[*random.choice(nearby.collect::<Vec<_>>()).unwrap()].clone(),
    );
    words[at] = match (is_thread(&word), random.u8(..6)) {
        (true, 0..=2) if at >= 2 && words[at - 2] == "pause" => {
            words[at - 2].clear();
            words[at - 1].clear();
            word
        }
        (true, 0..=2) => format!("pause.{word}"),
        (false, 0) => format!("({word} + 1)"),
        (false, 1) => format!("({word} * {other})"),
        (false, 2) => format!("({other} :: {word})"),
        _ => other,
    };
    words.concat()
}

/// Each name or number whole, and each other character alone.
fn words(text: &str) -> Vec<String> {
    let is_word = |character: &char| character.is_alphanumeric() || *character == '_';
    let characters: Vec<char> = text.chars().collect();
    characters
        .chunk_by(|left, right| is_word(left) && is_word(right))
        .map(String::from_iter)
        .collect()
}
