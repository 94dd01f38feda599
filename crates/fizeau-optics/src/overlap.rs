//! The area that two disks share.

use std::f64::consts::PI;

/// The overlap of two disks, with its derivatives.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overlap {
    /// The shared area.
    pub area: f64,
    /// The common chord, which is how fast the area falls with the distance.
    pub chord: f64,
    /// The length of each circle within the other, which is how fast the area grows with its radius.
    pub arcs: [f64; 2],
}

impl Overlap {
    /// For radii `a` and `b`, with the centres `distance` apart.
    #[inline]
    pub fn of(a: f64, b: f64, distance: f64) -> Self {
        if distance >= a + b {
            return Self::default();
        }
        if distance <= (a - b).abs() {
            let share = |own: f64, other: f64| {
                if own == other { PI * own } else { f64::from(own < other) * 2.0 * PI * own }
            };
            return Self { area: PI * a.min(b).powi(2), chord: 0.0, arcs: [share(a, b), share(b, a)] };
        }
        let chord = chord(a, b, distance);
        let along = 0.5 * (distance + (a - b) * (a + b) / distance);
        let first = libm::atan2(0.5 * chord, along);
        let second = if a == b { first } else { libm::atan2(0.5 * chord, distance - along) };
        let area = (a * a * first + b * b * second - 0.5 * chord * distance).max(0.0);
        Self { area, chord, arcs: [2.0 * a * first, 2.0 * b * second] }
    }
}

/// Heron's formula in factors, which keeps its digits where the circles nearly touch.
#[inline]
pub(crate) fn chord(a: f64, b: f64, distance: f64) -> f64 {
    let (sum, difference) = (a + b, (a - b).abs());
    if distance >= sum || distance < difference {
        return 0.0;
    }
    let narrowing =
        if difference == 0.0 { 1.0 } else { (1.0 - difference / distance) * (1.0 + difference / distance) };
    ((sum - distance) * (sum + distance) * narrowing).sqrt()
}
