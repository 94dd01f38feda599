//! `min_mtf` for the optimizer: a smooth penalty, and the MTF's dips with their slopes.
//!
//! The overlaps' total is compared with the level times the glass. Both are areas, of
//! about 1 in the model's units.

use std::f64::consts::{PI, TAU};

use fizeau_core::{Layout, Point, Pupil, Result};
use fizeau_optics::{Mtf, Overlap};

use super::model::Slope;

/// Samples in a unit of length.
const DENSITY: f64 = 5.0;
/// Makes a sample about as stiff as a hole.
const WEIGHT: f64 = 6.0;

/// The squared deficit of the MTF, summed over samples that scale with the objective.
#[derive(Default)]
pub struct Dimness {
    /// Steps from the origin to the rim.
    steps: i64,
    /// The rows of the upper half of the unit disk, and then its rim.
    samples: Vec<Point>,
    row_middles: Vec<(usize, i64)>,
    rim_start: usize,
    deficits: Vec<f64>,
    touches: Vec<(usize, [usize; 2], Point, Overlap)>,
}

impl Dimness {
    /// Lays the samples out for an objective of about `radius`.
    pub fn fit(&mut self, radius: f64) {
        self.steps = (DENSITY * radius).clamp(8.0, 400.0) as i64;
        self.samples.clear();
        self.row_middles.clear();
        for row in 0..self.steps {
            let half = (self.steps * self.steps - row * row - 1).isqrt();
            self.row_middles.push((self.samples.len() + half as usize, half));
            self.samples.extend(
                (-half..=half)
                    .map(|column| Point::new(column as f64, row as f64) * (self.steps as f64).recip()),
            );
        }
        self.rim_start = self.samples.len();
        self.samples
            .extend((0..4 * self.steps).map(|k| Point::polar(1.0, PI * k as f64 / (4 * self.steps) as f64)));
    }

    /// The penalty and its derivative by `radius`. Those by the disks are added to `slopes`.
    pub fn of(&mut self, disks: &[Pupil], radius: f64, level: f64, slopes: &mut [Pupil]) -> (f64, f64) {
        let wanted = level * PI * disks.iter().map(|disk| disk.radius * disk.radius).sum::<f64>();
        self.deficits.clear();
        self.deficits.resize(self.samples.len(), wanted);
        self.touches.clear();
        for i in 0..disks.len() {
            for j in 0..disks.len() {
                self.shine(disks, [i, j], radius.max(1e-3));
            }
        }
        let mut by_radius = 0.0;
        for &(sample, [i, j], outward, overlap) in &self.touches {
            let factor = 2.0 * WEIGHT * self.deficits[sample].max(0.0);
            let push = outward * (factor * overlap.chord);
            by_radius += push.x * self.samples[sample].x + push.y * self.samples[sample].y;
            for (index, sign, arc) in [(i, 1.0, overlap.arcs[0]), (j, -1.0, overlap.arcs[1])] {
                slopes[index].x -= sign * push.x;
                slopes[index].y -= sign * push.y;
                slopes[index].radius -= factor * arc;
            }
        }
        let deficits = || self.deficits.iter().map(|deficit| deficit.max(0.0));
        let total: f64 = deficits().sum();
        for (slope, disk) in slopes.iter_mut().zip(disks) {
            slope.radius += 2.0 * WEIGHT * total * level * TAU * disk.radius;
        }
        (WEIGHT * deficits().map(|deficit| deficit * deficit).sum::<f64>(), by_radius)
    }

    fn shine(&mut self, disks: &[Pupil], pair: [usize; 2], radius: f64) {
        let [a, b] = pair.map(|index| disks[index]);
        let (centre, size) = (Point::new(a.x - b.x, a.y - b.y), a.radius + b.radius);
        let mut touch = |sample: usize| {
            let offset = self.samples[sample] * radius - centre;
            if offset.x * offset.x + offset.y * offset.y < size * size {
                let distance = offset.length();
                let overlap = Overlap::of(a.radius, b.radius, distance);
                self.deficits[sample] -= overlap.area;
                self.touches.push((sample, pair, offset * distance.max(1e-300).recip(), overlap));
            }
        };
        let step = |length: f64| (length * self.steps as f64 / radius).floor() as i64;
        for row in step(centre.y - size).max(0)..=step(centre.y + size).min(self.steps - 1) {
            let (middle, half) = self.row_middles[row as usize];
            (step(centre.x - size).max(-half)..=step(centre.x + size).min(half))
                .for_each(|column| touch((middle as i64 + column) as usize));
        }
        if (centre.length() - radius).abs() < size && centre.y > -size {
            (self.rim_start..self.samples.len()).for_each(touch);
        }
    }
}

/// For each local minimum of the MTF within `within` of `level`, the deficit and its slope.
pub fn dips(layout: &Layout, radius: f64, level: f64, within: f64) -> Result<Vec<(f64, Slope)>> {
    let (mtf, glass) = (Mtf::new(layout, radius)?, layout.area());
    let step = (0.1f64).max(radius / 400.0).min(radius / 8.0);
    let inside = |point: Point| point * (radius / point.length()).min(1.0);
    let last = (radius / step) as usize + 2;
    let (across, place) = (2 * last + 1, |index: usize, middle: usize| (index as f64 - middle as f64) * step);
    let sample = |index: usize| Point::new(place(index % across, last), place(index / across, 1));
    let value =
        |point: Point| if point.length() > radius + step { f64::INFINITY } else { mtf.at(inside(point)) };
    let values: Vec<f64> = (0..across * (last + 2)).map(|index| value(sample(index))).collect();
    let mut points = vec![mtf.floor(radius).point];
    for index in (across + 1..values.len() - across - 1).filter(|&index| values[index] > 0.0) {
        let is_lowest =
            (0..9).all(|k| values[index + (k / 3) * across + k % 3 - across - 1] >= values[index]);
        if is_lowest && (values[index] - level) * glass < within + 0.1 {
            points.push(lowest_near(inside(sample(index)), step, |point| mtf.at(point), inside));
        }
    }
    Ok(points.into_iter().map(|point| deficit(layout, point, radius, level)).collect())
}

fn lowest_near(
    mut point: Point,
    mut stride: f64,
    value: impl Fn(Point) -> f64,
    inside: impl Fn(Point) -> Point,
) -> Point {
    let mut lowest = value(point);
    for round in 0..400 {
        let around =
            (0..6).map(|k| inside(point + Point::polar(stride, f64::from(k) * TAU / 6.0 + f64::from(round))));
        match around.map(|next| (value(next), next)).find(|&(next, _)| next < lowest) {
            Some(lower) => (lowest, point, stride) = (lower.0, lower.1, 1.3 * stride),
            None if stride < 1e-7 => break,
            None => stride *= 0.4,
        }
    }
    point
}

/// At a minimum, how the point itself moves makes no difference, unless the rim moves it.
fn deficit(layout: &Layout, point: Point, radius: f64, level: f64) -> (f64, Slope) {
    let pupils = layout.pupils();
    let mut slopes: Vec<Pupil> =
        pupils.iter().map(|pupil| Pupil::new(0.0, 0.0, level * TAU * pupil.radius)).collect();
    let (mut deficit, mut by_point) = (level * layout.area(), Point::default());
    for (i, j) in (0..pupils.len()).flat_map(|i| (0..pupils.len()).map(move |j| (i, j))) {
        let offset = point - (pupils[i].centre() - pupils[j].centre());
        let overlap = Overlap::of(pupils[i].radius, pupils[j].radius, offset.length());
        let push = offset * (overlap.chord / offset.length().max(1e-300));
        (deficit, by_point) = (deficit - overlap.area, by_point + push);
        slopes[i] = Pupil::at(slopes[i].centre() - push, slopes[i].radius - overlap.arcs[0]);
        slopes[j] = Pupil::at(slopes[j].centre() + push, slopes[j].radius - overlap.arcs[1]);
    }
    let objective = (by_point.x * point.x + by_point.y * point.y) / radius;
    (deficit, Slope { pupils: slopes.into_iter().enumerate().collect(), objective })
}
