//! `min_mtf`: the MTF is nowhere lower within the objective.
//!
//! The verdict rests on the guaranteed floor. The search compares the overlaps' total with the
//! level times the glass, both of which are areas of about 1 in its units: at fixed samples for the
//! penalty, and at the MTF's local minima for the rows.

use std::f64::consts::{PI, TAU};

use fizeau_core::differences::{self, Difference, pull_back};
use fizeau_core::gradient::{Gradient, PupilSlope, Slope};
use fizeau_core::requirements::{Condition, Iterate, Nature, Penalty, Requirement, Rows, Stock};
use fizeau_core::{Constraints, Layout, Monitor, Point, Problem, Pupil, Result, Violation};
use fizeau_optics::{Mtf, Overlap};

use crate::background::abandonable;

/// Beyond this many pupils, the floor may take longer than a cancellation should wait.
const QUICK_PUPILS: usize = 60;
/// Samples in a unit of length.
const DENSITY: f64 = 5.0;
/// The fewest and the most steps between samples from the origin to the rim.
const STEPS: [f64; 2] = [8.0, 400.0];
/// Makes a sample about as stiff as a hole.
const WEIGHT: f64 = 6.0;

pub struct MinMtf;

/// A level from which the guaranteed floor, which is a little low, still reaches `level`.
fn aimed_level(level: f64, times: f64) -> f64 {
    level + times * (1e-6 * level + 1e-9)
}

/// Asks a question of the MTF within `range`.
fn ask<T: Send + 'static>(
    layout: &Layout,
    range: f64,
    monitor: &dyn Monitor,
    question: impl FnOnce(Mtf) -> T + Send + 'static,
) -> Result<T> {
    let layout = layout.clone();
    abandonable(layout.count() > QUICK_PUPILS, monitor, move || Mtf::new(&layout, range).map(question))
}

impl Requirement for MinMtf {
    fn is_set(&self, limits: &Constraints) -> bool {
        limits.min_mtf > 0.0
    }

    fn judge(&self, problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<Option<Violation>> {
        let (wanted, radius) = (problem.constraints.min_mtf, problem.objective()?);
        let floor = ask(layout, radius, monitor, move |mtf| mtf.floor(radius))?;
        let (bound, Point { x, y }) = (floor.bound, floor.point);
        Ok((bound < wanted).then(|| {
            let message =
                format!("the MTF falls to {bound:.6} at ({x:.4}, {y:.4}), below min_mtf = {wanted}");
            Violation::new(self.key(), Vec::new(), wanted - bound, message)
        }))
    }

    /// The MTF's integral is the area of glass, which must hold the level over the objective.
    fn greatest_reach(&self, limits: &Constraints, stock: Stock) -> f64 {
        let radius_of_glass = (stock.largest_radius * (stock.count as f64).sqrt()).min(limits.extent());
        radius_of_glass / limits.min_mtf.sqrt()
    }

    fn reach(&self, problem: &Problem, layout: &Layout, covered: f64, monitor: &dyn Monitor) -> Result<f64> {
        let level = aimed_level(problem.constraints.min_mtf, 2.0);
        ask(layout, covered, monitor, move |mtf| mtf.reach(level, covered))
    }

    fn is_optical(&self) -> bool {
        true
    }
}

impl Condition for MinMtf {
    fn key(&self) -> &'static str {
        "min_mtf"
    }

    fn nature(&self) -> Nature {
        Nature::Performance
    }

    fn rows(&self, at: &Iterate, within: f64, rows: Rows) -> Result<f64> {
        let (layout, radius, pushed) = (Layout::new(at.pupils.to_vec())?, at.objective, at.level_for(self));
        let (level, glass) = (pushed.unwrap_or(aimed_level(at.limits.min_mtf, 4.0)), layout.area());
        let ceiling = level + (within + 0.1) / glass;
        for point in ask(&layout, radius, at.monitor, move |mtf| dips(&mtf, radius, ceiling))? {
            // At a minimum, how the point itself moves makes no difference, unless the rim moves it.
            let by_glass = at.pupils.iter().map(|pupil| PupilSlope::by_radius(level * TAU * pupil.radius));
            let mut terms: Vec<_> = by_glass.enumerate().collect();
            let (mut deficit, mut by_point) = (level * glass, Point::default());
            for disk in differences::all(at.pupils).filter(|disk| disk.depth(point) < 0.0) {
                let (overlap, push) = overlap_at(at.pupils, &disk, point);
                (deficit, by_point) = (deficit - overlap.area, by_point + push);
                terms.extend(pull_back(disk.pair, push * -1.0, overlap.arcs.map(|arc| -arc)));
            }
            let level = pushed.map_or(0.0, |_| glass);
            rows(deficit, Slope { pupils: &terms, objective: by_point.dot(point) / radius, level });
        }
        Ok(f64::NEG_INFINITY)
    }

    fn penalty(&self) -> Option<Box<dyn Penalty>> {
        Some(Box::new(MtfDeficit::default()))
    }

    fn slowdown(&self, _: &Constraints, _: usize) -> f64 {
        5.0
    }
}

/// The overlap of a pair at the baseline `point`, and how fast it falls as the point moves.
#[inline]
fn overlap_at(pupils: &[Pupil], disk: &Difference, point: Point) -> (Overlap, Point) {
    let (offset, [a, b]) = (point - disk.centre, disk.pair.map(|index| pupils[index].radius.max(0.0)));
    let distance = offset.length();
    let overlap = Overlap::of(a, b, distance);
    (overlap, offset * (overlap.chord / distance.max(1e-300)))
}

/// The squared deficit of the MTF, summed over samples that scale with the objective.
#[derive(Default)]
struct MtfDeficit {
    /// Steps from the origin to the rim.
    steps: i64,
    /// The rows of the upper half of the unit disk, and then its rim.
    samples: Vec<Point>,
    row_middles: Vec<(usize, i64)>,
    rim_start: usize,
    deficits: Vec<f64>,
    touches: Vec<(usize, [usize; 2], Point, Overlap)>,
}

impl Penalty for MtfDeficit {
    fn fit(&mut self, radius: f64) {
        self.steps = (DENSITY * radius).clamp(STEPS[0], STEPS[1]) as i64;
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

    fn add(&mut self, at: &Iterate, gradient: &mut Gradient) -> Result<f64> {
        let pushed = at.level_for(&MinMtf);
        let level = pushed.unwrap_or(at.limits.min_mtf);
        let glass = PI * at.pupils.iter().map(|pupil| pupil.radius.max(0.0).powi(2)).sum::<f64>();
        self.deficits.clear();
        self.deficits.resize(self.samples.len(), level * glass);
        self.touches.clear();
        differences::all(at.pupils).for_each(|disk| self.shine(at.pupils, &disk, at.objective.max(1e-3)));
        for &(sample, pair, push, overlap) in &self.touches {
            let terms = pull_back(pair, push * -1.0, overlap.arcs.map(|arc| -arc));
            let slope = Slope { objective: push.dot(self.samples[sample]), ..Slope::of(&terms) };
            gradient.add(2.0 * WEIGHT * self.deficits[sample].max(0.0), slope);
        }
        let deficits = || self.deficits.iter().map(|deficit| deficit.max(0.0));
        let by_wanted = 2.0 * WEIGHT * deficits().sum::<f64>();
        for (slope, pupil) in gradient.pupils.iter_mut().zip(at.pupils) {
            slope.radius += by_wanted * level * TAU * pupil.radius.max(0.0);
        }
        gradient.level += pushed.map_or(0.0, |_| by_wanted * glass);
        Ok(WEIGHT * deficits().map(|deficit| deficit * deficit).sum::<f64>())
    }
}

impl MtfDeficit {
    /// Takes one pair's overlap off the deficit of each sample within its disk.
    fn shine(&mut self, pupils: &[Pupil], disk: &Difference, radius: f64) {
        let (centre, size) = (disk.centre, disk.radius);
        let mut touch = |sample: usize| {
            let point = self.samples[sample] * radius;
            if (point - centre).dot(point - centre) < size * size {
                let (overlap, push) = overlap_at(pupils, disk, point);
                self.deficits[sample] -= overlap.area;
                self.touches.push((sample, disk.pair, push, overlap));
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

/// The local minima of the MTF within `radius` that lie below `ceiling`, and its lowest point.
fn dips(mtf: &Mtf, radius: f64, ceiling: f64) -> Vec<Point> {
    let step = (0.1f64).max(radius / STEPS[1]).min(radius / STEPS[0]);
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
        if is_lowest && values[index] < ceiling {
            points.push(lowest_near(inside(sample(index)), step, |point| mtf.at(point), inside));
        }
    }
    points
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
