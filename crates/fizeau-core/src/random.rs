//! The seeded generator. Its stream is part of what makes a result repeatable.

use std::f64::consts::TAU;

use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use crate::Point;

/// Random numbers that depend on the seed alone (xoshiro256++).
///
/// ```
/// # use fizeau_core::*;
/// let mut random = Random::new(0);
/// assert_eq!((random.seed(), random.bits()), (0, 0x53175d61490b23df));
/// assert!((0.0..1.0).contains(&random.uniform()) && (2.0..3.0).contains(&random.between(2.0, 3.0)));
/// assert!(random.below(6) < 6 && random.in_disk(2.0).length() < 2.0);
/// ```
#[derive(Clone, Debug)]
pub struct Random {
    seed: u64,
    generator: Xoshiro256PlusPlus,
}

impl Random {
    /// The generator for `seed`.
    pub fn new(seed: u64) -> Self {
        Self { seed, generator: Xoshiro256PlusPlus::seed_from_u64(seed) }
    }

    /// The seed that this generator started from.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The generator for task `index`, whatever this one has drawn and wherever the task runs.
    ///
    /// ```
    /// # use fizeau_core::*;
    /// let mut random = Random::new(7);
    /// let before = random.branch(3).bits();
    /// random.bits();
    /// assert!(random.branch(3).bits() == before && random.branch(4).bits() != before);
    /// ```
    #[must_use]
    pub fn branch(&self, index: u64) -> Self {
        let mix = |value: u64| SplitMix64::seed_from_u64(value).next_u64();
        Self::new(mix(mix(self.seed).wrapping_add(index)))
    }

    /// 64 random bits.
    pub fn bits(&mut self) -> u64 {
        self.generator.next_u64()
    }

    /// Uniform from 0 up to 1.
    pub fn uniform(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Uniform from `low` up to `high`.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.uniform()
    }

    /// A whole number from 0 up to `count`, which is left out.
    pub fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.bits()) * count as u128) >> 64) as usize
    }

    /// Uniform in the disk of `radius` about the origin.
    pub fn in_disk(&mut self, radius: f64) -> Point {
        Point::polar(radius * self.uniform().sqrt(), TAU * self.uniform())
    }
}
