//! Eight numbers at a time, on whichever vector instructions the processor has.
//!
//! Nothing is fused or reordered, so every processor gives the same bits.

use pulp::Simd;

pub(crate) const LANES: usize = 8;
pub(crate) type Lanes = [f64; LANES];

const LANE_NUMBERS: Lanes = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

/// How many machine vectors make up one [`Lanes`].
#[inline(always)]
pub(crate) const fn parts<S: Simd>() -> usize {
    LANES / S::F64_LANES
}

#[inline(always)]
pub(crate) fn load<S: Simd>(lanes: &Lanes, part: usize) -> S::f64s {
    S::as_simd_f64s(lanes).0[part]
}

#[inline(always)]
pub(crate) fn store<S: Simd>(lanes: &mut Lanes, part: usize, value: S::f64s) {
    S::as_mut_simd_f64s(lanes).0[part] = value;
}

#[inline(always)]
pub(crate) fn dot<S: Simd>(simd: S, a: [S::f64s; 2], b: [S::f64s; 2]) -> S::f64s {
    simd.add_f64s(simd.mul_f64s(a[0], b[0]), simd.mul_f64s(a[1], b[1]))
}

/// Finds the first place of the greatest value above a floor, in a run of vectors.
pub(crate) struct Greatest<S: Simd> {
    simd: S,
    floor: f64,
    values: S::f64s,
    places: S::f64s,
    next_places: S::f64s,
}

impl<S: Simd> Greatest<S> {
    #[inline(always)]
    pub fn above(simd: S, floor: f64) -> Self {
        let places = load::<S>(&LANE_NUMBERS, 0);
        Self { simd, floor, values: simd.splat_f64s(floor), places, next_places: places }
    }

    #[inline(always)]
    pub fn take(&mut self, values: S::f64s) {
        let simd = self.simd;
        let greater = simd.greater_than_f64s(values, self.values);
        self.values = simd.select_f64s(greater, values, self.values);
        self.places = simd.select_f64s(greater, self.next_places, self.places);
        self.next_places = simd.add_f64s(self.next_places, simd.splat_f64s(S::F64_LANES as f64));
    }

    #[inline(always)]
    pub fn finish(self) -> Option<(usize, f64)> {
        let simd = self.simd;
        let value = simd.reduce_max_f64s(self.values);
        if value <= self.floor {
            return None;
        }
        let ties = simd.equal_f64s(self.values, simd.splat_f64s(value));
        let places = simd.select_f64s(ties, self.places, simd.splat_f64s(f64::INFINITY));
        Some((simd.reduce_min_f64s(places) as u32 as usize, value))
    }
}
