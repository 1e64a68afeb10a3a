//! What a run draws at random.

/// A fixed sequence of pseudo-random numbers, so that a run can be repeated.
pub(crate) struct Chance(pub fastrand::Rng);

impl Default for Chance {
    fn default() -> Self {
        Self::seeded(0)
    }
}

impl Chance {
    pub fn seeded(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn position(&mut self, length: usize) -> Option<usize> {
        (length > 0).then(|| self.0.u64(..length as u64) as usize)
    }
}
