//! The random draws: a piston for each pupil, and photons for each pixel.

use fizeau_core::{Error, Random, Result};
use rand_distr::{Distribution, Poisson, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

use crate::Image;

// Each has a stream of its own, so that adding photon noise leaves the pistons as they were.
const PISTON_STREAM: u64 = 0;
const PHOTON_STREAM: u64 = 1;

fn generator(seed: u64, stream: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(Random::new(seed).branch(stream).seed())
}

/// Independent Gaussian path errors with this root mean square.
pub fn pistons(count: usize, rms: f64, seed: u64) -> Vec<f64> {
    let draws = StandardNormal.sample_iter(generator(seed, PISTON_STREAM));
    draws.take(count).map(|draw: f64| rms * draw).collect()
}

/// Makes each pixel a Poisson count of photons, each of which adds the brightness `quantum`.
pub fn count_photons(image: &mut Image, quantum: f64, seed: u64) -> Result<()> {
    let mut generator = generator(seed, PHOTON_STREAM);
    for pixel in &mut image.pixels {
        // Rounding, or pixels too coarse for the instrument, can leave a dark pixel below 0.
        let expected = *pixel / quantum;
        let count = if expected > 0.0 {
            Poisson::new(expected).map_err(Error::failure)?.sample(&mut generator)
        } else {
            0.0
        };
        *pixel = count * quantum;
    }
    Ok(())
}
