//! Hashes that stand for what they hash.

use std::hash::{Hash, Hasher};

use rustc_stable_hash::StableSipHasher128;

/// A strong hash that is the same in every run, on every machine and with every release of Rust.
///
/// Spans take no part in it, so that moving text changes no digest.
pub struct Digest(StableSipHasher128);

pub fn digest(value: impl Hash) -> u64 {
    let mut digest = Digest::default();
    value.hash(&mut digest);
    digest.finish()
}

impl Default for Digest {
    fn default() -> Self {
        Self(StableSipHasher128::new())
    }
}

macro_rules! forward {
    ($($method:ident($ty:ty)),+) => {
        $(
            #[inline]
            fn $method(&mut self, value: $ty) {
                self.0.$method(value);
            }
        )+
    };
}

impl Hasher for Digest {
    forward!(write(&[u8]), write_u8(u8), write_u16(u16), write_u32(u32), write_u64(u64), write_u128(u128));
    forward!(write_usize(usize), write_isize(isize));

    fn write_i128(&mut self, _span: i128) {}

    fn finish(&self) -> u64 {
        Hasher::finish(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Span;

    #[test]
    fn a_digest_is_fixed_and_leaves_out_places() {
        assert_eq!(digest(("List", 2_usize, Span::new(1, 2))), 4_973_069_838_236_272_872);
        assert_eq!(digest(("List", 2_usize)), 4_973_069_838_236_272_872);
    }
}
