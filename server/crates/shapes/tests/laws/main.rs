//! The laws of the domains, as seeded property tests. Each operation is held to what it does to single values.

mod arbitrary;
mod scalars;
mod shapes;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
