//! Merges the sites that share a centre, keeping the largest.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::site::Site;
use crate::vector::{Vector, vector};

/// Adding this rounds a working coordinate to a multiple of 2⁻⁴³, about 1e-13.
pub(crate) const ROUNDER: f64 = 768.0;
/// Rounding scatters the copies of a lattice's difference by less than this.
const NOISE: Vector = vector(2e-15, 2e-15);

type Key = (u64, u64);

pub(crate) struct Distinct {
    pub sites: Vec<Site>,
    places: FxHashMap<Key, u32>,
}

impl Distinct {
    pub fn with_capacity(count: usize) -> Self {
        Self {
            sites: Vec::with_capacity(count),
            places: FxHashMap::with_capacity_and_hasher(count, Default::default()),
        }
    }

    #[inline(always)]
    pub fn add(&mut self, site: Site) {
        let place = match self.places.entry(key(site.centre)) {
            Entry::Occupied(place) => *place.get(),
            Entry::Vacant(place) if key(site.centre - NOISE) == key(site.centre + NOISE) => {
                place.insert(self.sites.len() as u32);
                return self.sites.push(site);
            }
            Entry::Vacant(_) => self.place_by_boundary(site),
        };
        let holder = &mut self.sites[place as usize];
        if site.radius > holder.radius {
            *holder = site;
        }
    }

    /// The place of a site whose copies may have been rounded the other way.
    #[cold]
    fn place_by_boundary(&mut self, site: Site) -> u32 {
        let (least, most) = (key(site.centre - NOISE), key(site.centre + NOISE));
        let keys = [least, most, (least.0, most.1), (most.0, least.1)];
        let is_copy =
            |place: &u32| (self.sites[*place as usize].centre - site.centre).taxicab() <= NOISE.taxicab();
        let place =
            keys.iter().filter_map(|key| self.places.get(key).copied()).find(is_copy).unwrap_or_else(|| {
                self.sites.push(site);
                self.sites.len() as u32 - 1
            });
        self.places.insert(key(site.centre), place);
        place
    }
}

#[inline(always)]
fn key(centre: Vector) -> Key {
    ((centre.x + ROUNDER).to_bits(), (centre.y + ROUNDER).to_bits())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copies_on_either_side_of_a_boundary_are_one_site() {
        let boundary = 0.25 + 0.5f64.powi(44);
        let site = |x: f64, radius: f64| Site { centre: vector(x, 0.5), radius, pair: [0, 1], view: 0 };
        let copies = [site(boundary - 2e-16, 1.0), site(boundary + 2e-16, 2.0)];
        assert_ne!(key(copies[0].centre), key(copies[1].centre));
        let mut distinct = Distinct::with_capacity(0);
        copies.into_iter().chain([site(0.26, 3.0)]).for_each(|site| distinct.add(site));
        assert_eq!(distinct.sites.iter().map(|site| site.radius).collect::<Vec<_>>(), [2.0, 3.0]);
    }
}
