//! The summaries and shapes that checks leave for one another.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rascal_light_model::Program;

use crate::check::Texts;
use crate::engine::Caches;
use crate::verify::Decisions;

/// Past either of these, the arenas that have lain unused for longest are dropped.
const MOST_ARENAS: usize = 12;
const LARGEST_FOOTPRINT: usize = 60_000;

/// An arena of shapes, with the summaries that are made of them. One thread has it at a time.
pub struct Arena {
    pub id: u64,
    pub caches: Caches,
    pub texts: Texts,
}

impl Arena {
    pub fn new(program: &Program) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self { id: NEXT.fetch_add(1, Ordering::Relaxed), caches: Caches::new(program), texts: Texts::default() }
    }
}

struct Shelved {
    basis: u64,
    /// The texts use the names that one root sees.
    declarations: u64,
    arena: Arena,
}

/// The arenas that no thread is using, the latest last. Any module with the same [basis](Program::basis) can take one.
#[derive(Default)]
pub struct Shelf {
    arenas: Mutex<Vec<Shelved>>,
    pub(crate) decisions: Decisions,
}

impl Shelf {
    pub fn take(&self, program: &Program, basis: u64) -> Option<Arena> {
        let mut shelved = self.lock();
        let latest = shelved.iter().rposition(|it| it.basis == basis)?;
        let Shelved { declarations, mut arena, .. } = shelved.remove(latest);
        drop(shelved);
        if declarations != program.declarations_fingerprint() {
            arena.texts = Texts::default();
        }
        Some(arena)
    }

    pub fn put(&self, program: &Program, basis: u64, arena: Arena) {
        if arena.caches.footprint() > LARGEST_FOOTPRINT {
            return;
        }
        let (mut shelved, mut dropped) = (self.lock(), Vec::new());
        shelved.push(Shelved { basis, declarations: program.declarations_fingerprint(), arena });
        let footprint = |all: &[Shelved]| all.iter().map(|it| it.arena.caches.footprint()).sum::<usize>();
        while shelved.len() > MOST_ARENAS || footprint(&shelved) > LARGEST_FOOTPRINT {
            dropped.push(shelved.remove(0));
        }
        // Freeing them takes time, for which no other thread should wait.
        drop(shelved);
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Shelved>> {
        self.arenas.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
