//! The extent of a layout.

use fizeau_core::{Layout, Point, Pupil, differences};

/// The greatest distance between two centres.
pub fn longest_baseline(layout: &Layout) -> f64 {
    differences::baselines(layout.pupils()).map(|disk| disk.centre.length()).fold(0.0, f64::max)
}

/// The least distance between two centres, if there are two.
pub fn shortest_baseline(layout: &Layout) -> Option<f64> {
    layout.with_radii(&vec![0.0; layout.count()]).ok()?.min_gap()
}

/// The smallest disk that holds every pupil.
pub fn enclosing_disk(layout: &Layout) -> Pupil {
    let radius_at = |x: f64, y: f64| {
        layout
            .pupils()
            .iter()
            .map(|pupil| pupil.centre().distance(Point::new(x, y)) + pupil.radius)
            .fold(0.0, f64::max)
    };
    let span = |coordinate: fn(Point) -> f64| {
        layout
            .centres()
            .map(coordinate)
            .fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)])
    };
    let (across, up) = (span(|centre| centre.x), span(|centre| centre.y));
    let best_y = |x: f64| lowest(up, |y| radius_at(x, y));
    let x = lowest(across, |x| radius_at(x, best_y(x)));
    Pupil::new(x, best_y(x), radius_at(x, best_y(x)))
}

/// Golden-section search on a convex function.
fn lowest([mut low, mut high]: [f64; 2], function: impl Fn(f64) -> f64) -> f64 {
    let golden = 0.5 * (5f64.sqrt() - 1.0);
    for _ in 0..56 {
        let (left, right) = (high - golden * (high - low), low + golden * (high - low));
        if function(left) < function(right) { high = right } else { low = left }
    }
    0.5 * (low + high)
}
