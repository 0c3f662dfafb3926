//! The choices of a seed. Stored scripts depend on every detail, which is why it is no library's.

/// SplitMix64, started afresh in each instant. Seed 0 always takes the first alternative.
#[derive(Clone, Default)]
pub(crate) struct Random {
    state: Option<u64>,
}

const INCREMENT: u64 = 0x9E37_79B9_7F4A_7C15;

impl Random {
    pub(crate) fn new(seed: u64, instant: u64) -> Self {
        Self {
            state: (seed != 0).then(|| scramble(scramble(seed) ^ instant)),
        }
    }

    /// One of `count` alternatives.
    #[inline]
    pub(crate) fn below(&mut self, count: usize) -> usize {
        match &mut self.state {
            Some(state) if count > 1 => {
                *state = state.wrapping_add(INCREMENT);
                (((scramble(*state) >> 32) * count as u64) >> 32) as usize
            }
            _ => 0,
        }
    }

    #[inline]
    pub(super) fn shuffles(&self) -> bool {
        self.state.is_some()
    }

    #[inline]
    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        for position in 0..items.len() {
            items.swap(position, position + self.below(items.len() - position));
        }
    }
}

/// Spreads every bit of `word` over the result.
#[inline]
pub(super) fn scramble(word: u64) -> u64 {
    let word = (word ^ (word >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    word ^ (word >> 31)
}
