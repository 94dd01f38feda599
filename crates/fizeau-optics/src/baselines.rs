//! The extent of a layout, and how often its baselines repeat.

use fizeau_core::{Layout, Point, Pupil, differences};
use rustc_hash::FxHashMap;

/// The greatest distance between two centres.
pub fn longest_baseline(layout: &Layout) -> f64 {
    baselines(layout).map(Point::length).fold(0.0, f64::max)
}

fn baselines(layout: &Layout) -> impl Iterator<Item = Point> {
    differences::baselines(layout.pupils()).map(|disk| disk.centre)
}

/// The pairs for each distinct baseline. Those within a hundredth of the largest diameter are one.
pub(crate) fn repeats(layout: &Layout) -> Vec<u64> {
    let near = 0.02 * layout.largest_radius();
    let cell = |point: Point| [point.x, point.y].map(|value| (value / near).floor() as i64);
    let mut cells: FxHashMap<[i64; 2], Vec<(Point, usize)>> = FxHashMap::default();
    let mut counts = Vec::new();
    for baseline in baselines(layout) {
        let known = [baseline, baseline * -1.0].into_iter().find_map(|point| {
            let [column, row] = cell(point);
            let around = (0..9).filter_map(|k| {
                cells.get(&[column.saturating_add(k / 3 - 1), row.saturating_add(k % 3 - 1)])
            });
            around.flatten().find(|(other, _)| other.distance(point) <= near).map(|&(_, index)| index)
        });
        match known {
            Some(index) => counts[index] += 1,
            None => {
                cells.entry(cell(baseline)).or_default().push((baseline, counts.len()));
                counts.push(1);
            }
        }
    }
    counts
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
