//! Adding a few words to a vector, which is most of what a run does.

/// In wasm a bulk copy is a call out of the compiled code, and costs more than a short loop.
#[inline(always)]
pub(super) fn append<Word: Copy>(vector: &mut Vec<Word>, words: &[Word]) {
    if cfg!(target_family = "wasm") {
        for &word in words {
            vector.push(word);
        }
    } else {
        vector.extend_from_slice(words);
    }
}
