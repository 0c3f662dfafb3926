//! Stored states of a run, from which any position is a short replay away.

use std::collections::BTreeMap;

use super::player::Player;
use super::{Phase, Position};

const MOST_BYTES: usize = 64 << 20;
/// What a checkpoint takes besides the values and threads in it.
const OVERHEAD_BYTES: usize = 16 << 10;
/// The steps between two checkpoints, until they have to be thinned.
const FIRST_SPACING: u64 = 100_000;
/// Within an instant they are this much rarer, since they keep its dead values too.
const SPACING_WITHIN_AN_INSTANT: u64 = 64;

pub(super) struct Checkpoints {
    /// Before the first instant.
    start: Player,
    /// One at the end of an instant has forgotten its signals, so it serves only for what follows.
    stored: BTreeMap<Position, Player>,
    /// Just before where the user last went back to.
    recent: Option<Player>,
    bytes: usize,
    spacing: u64,
}

impl Checkpoints {
    pub(super) fn new(start: Player) -> Self {
        Self {
            start,
            stored: BTreeMap::new(),
            recent: None,
            bytes: 0,
            spacing: FIRST_SPACING,
        }
    }

    /// The last one strictly before `target`.
    pub(super) fn before(&self, target: Position) -> &Player {
        let stored = self
            .stored
            .range(..target)
            .next_back()
            .map_or(&self.start, |(_, player)| player);
        self.recent
            .as_ref()
            .filter(|recent| recent.is_before(target) && recent.position > stored.position)
            .unwrap_or(stored)
    }

    pub(super) fn keep_recent(&mut self, player: &Player) {
        self.recent = (bytes_of(player) <= MOST_BYTES / 2).then(|| player.clone());
    }

    /// Stores `player` if it is far enough past the last one.
    #[inline]
    pub(super) fn offer(&mut self, player: &Player, last_work: u64) -> bool {
        let phase = player.phase();
        let spacing = if phase == Phase::Ended {
            self.spacing
        } else {
            self.spacing * SPACING_WITHIN_AN_INSTANT
        };
        let work = player.work().saturating_sub(last_work);
        work >= spacing
            && phase != Phase::Failed
            && work >= player.machine.footprint() as u64
            && self.store(player)
    }

    pub(super) fn last_work(&self) -> u64 {
        self.stored
            .values()
            .next_back()
            .unwrap_or(&self.start)
            .work()
    }

    fn store(&mut self, player: &Player) -> bool {
        let mut position = player.position.unwrap_or_default();
        let mut copy = player.clone();
        if copy.phase() == Phase::Ended {
            copy.machine.shrink();
            position = Position::end_of(position.instant);
        }
        if bytes_of(&copy) <= MOST_BYTES / 2 {
            self.stored.insert(position, copy);
            self.count_bytes();
        }
        while self.bytes > MOST_BYTES {
            let mut keeps = true;
            self.stored.retain(|_, _| {
                keeps = !keeps;
                keeps
            });
            self.spacing *= 2;
            self.count_bytes();
        }
        true
    }

    pub(super) fn forget_from(&mut self, position: Position) {
        self.stored.split_off(&position);
        self.recent.take_if(|recent| !recent.is_before(position));
        self.count_bytes();
    }

    fn count_bytes(&mut self) {
        self.bytes = self.stored.values().map(bytes_of).sum();
    }
}

fn bytes_of(player: &Player) -> usize {
    player.machine.footprint() + OVERHEAD_BYTES
}
