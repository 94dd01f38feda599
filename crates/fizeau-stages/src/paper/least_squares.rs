//! The least-norm step that brings each difference disk towards its witness points.
//!
//! The normal equations are a weighted graph Laplacian, singular for each connected group
//! of pupils. Conjugate gradients from zero stay in its range, so they give the least-norm
//! step without ever forming the matrix.

use fizeau_core::{Layout, Monitor, Point, Witnesses};
use nalgebra::{MatrixXx2, RowVector2};

/// Between two looks for a cancellation.
const CELLS_PER_CHECK: usize = 1 << 16;

/// The step of each pupil that minimizes `Σ |c_i - c_j - p|²` over the witness points;
/// `None` if it is cancelled. The first `fixed` pupils stay.
pub fn barycentric_step(
    layout: &Layout,
    witnesses: &Witnesses,
    fixed: usize,
    monitor: &dyn Monitor,
) -> Option<Vec<Point>> {
    let mut residual = MatrixXx2::<f64>::zeros(layout.count());
    let mut links = Vec::new();
    // The central disk cannot move.
    for cell in witnesses.cells().filter(|cell| cell[0].first != cell[0].second) {
        if links.len() % CELLS_PER_CHECK == 0 && monitor.is_cancelled() {
            return None;
        }
        let (i, j) = cell[0].pair();
        let pull = cell.iter().fold(Point::default(), |sum, witness| sum + witness.offset(layout));
        for (row, sign) in [(i, 1.0), (j, -1.0)] {
            let mut row = residual.row_mut(row);
            row += RowVector2::new(pull.x, pull.y) * sign;
        }
        links.push((i, j, cell.len() as f64));
    }

    residual.rows_mut(0, fixed).fill(0.0);
    let mut step = MatrixXx2::<f64>::zeros(layout.count());
    let mut direction = residual.clone();
    let mut image = residual.clone();
    let mut square = residual.norm_squared();
    let enough = 1e-20 * square;
    for _ in 0..4 * layout.count() + 10 {
        if monitor.is_cancelled() {
            return None;
        }
        image.fill(0.0);
        for &(i, j, weight) in &links {
            for axis in 0..2 {
                let flow = weight * (direction[(i, axis)] - direction[(j, axis)]);
                image[(i, axis)] += flow;
                image[(j, axis)] -= flow;
            }
        }
        image.rows_mut(0, fixed).fill(0.0);
        let curvature = direction.dot(&image);
        // Only rounding is left once the direction is in the null space.
        if square <= enough || curvature <= 1e-12 * direction.norm_squared() {
            break;
        }
        step += &direction * (square / curvature);
        residual -= &image * (square / curvature);
        let previous = std::mem::replace(&mut square, residual.norm_squared());
        direction = &residual + direction * (square / previous);
    }
    Some(step.row_iter().map(|row| Point::new(row[0], row[1])).collect())
}

#[cfg(test)]
mod tests {
    use fizeau_core::{CoverageOracle, Pupil, Random, Silent};
    use nalgebra::DMatrix;

    use super::*;
    use crate::Apollonius;

    #[test]
    fn the_step_is_that_of_the_pseudoinverse() {
        for seed in 0..20 {
            let mut random = Random::new(seed);
            let mut pupils: Vec<_> = (0..7).map(|_| Pupil::at(random.in_disk(3.0), 0.3)).collect();
            pupils.push(Pupil::new(100.0, 0.0, 0.3));
            let layout = Layout::new(pupils).unwrap();
            let witnesses = Apollonius::default().witnesses(&layout, 4.0).unwrap();
            let points: Vec<_> = witnesses.iter().collect();
            let system = DMatrix::from_fn(points.len(), 8, |row, k| {
                f64::from(points[row].pair().0 == k) - f64::from(points[row].pair().1 == k)
            });
            let offsets = DMatrix::from_fn(points.len(), 2, |row, axis| {
                <[f64; 2]>::from(points[row].offset(&layout))[axis]
            });
            let mut normal = (system.transpose() * &system).symmetric_eigen();
            normal.eigenvalues.apply(|value| *value = if *value > 1e-9 { value.recip() } else { 0.0 });
            let expected = normal.recompose() * system.transpose() * offsets;
            for (k, step) in
                barycentric_step(&layout, &witnesses, 0, &Silent).unwrap().into_iter().enumerate()
            {
                assert!(step.distance(Point::new(expected[(k, 0)], expected[(k, 1)])) < 1e-7, "seed {seed}");
            }
        }
    }
}
