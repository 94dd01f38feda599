//! The geometric constraints, each as a miss and its slope.

use fizeau_core::{Constraints, Point, Pupil};

/// A direction for two points that coincide.
fn unit(offset: Point, length: f64, tie: usize) -> Point {
    if length > 0.0 { offset * length.recip() } else { Point::polar(1.0, tie as f64) }
}

/// Calls `visit(key, miss, slope)` for each limit on a place that is missed by more than `-within`.
pub fn near_limits(
    limits: &Constraints,
    pupils: &[Pupil],
    within: f64,
    mut visit: impl FnMut(&'static str, f64, &[(usize, Pupil)]),
) {
    for (i, pupil) in pupils.iter().enumerate() {
        if let Some(envelope) = limits.envelope_radius {
            let distance = pupil.centre().length();
            if distance + pupil.radius - envelope > -within {
                let outward = pupil.centre() * distance.max(1e-300).recip();
                visit("envelope_radius", distance + pupil.radius - envelope, &[(i, Pupil::at(outward, 1.0))]);
            }
        }
        for zone in &limits.keep_out {
            let offset = Point::new(zone.x, zone.y) - pupil.centre();
            let distance = offset.length();
            if pupil.radius + zone.radius - distance > -within {
                visit(
                    "keep_out",
                    pupil.radius + zone.radius - distance,
                    &[(i, Pupil::at(unit(offset, distance, i), 1.0))],
                );
            }
        }
        let Some(gap) = limits.gap() else { continue };
        for (j, other) in pupils[..i].iter().enumerate() {
            let (offset, wanted) = (other.centre() - pupil.centre(), pupil.radius + other.radius + gap);
            if offset.x * offset.x + offset.y * offset.y < (wanted + within).max(0.0).powi(2) {
                let distance = offset.length();
                let towards = unit(offset, distance, i + 7 * j);
                visit(
                    "min_gap",
                    wanted - distance,
                    &[(i, Pupil::at(towards, 1.0)), (j, Pupil::at(towards * -1.0, 1.0))],
                );
            }
        }
    }
}
