//! The point spread function, as the sum of the pupils' Airy amplitudes.
//!
//! A direction is an angle divided by the wavelength, in 1/m.

use std::f64::consts::{PI, TAU};

use fizeau_core::{Layout, Point, Pupil};
use rayon::prelude::*;

use crate::enclosing_disk;

/// Samples from the middle to the edge of the field that is searched for sidelobes.
const MOST_SAMPLES: f64 = 256.0;
const PEAKS_CLIMBED: usize = 40;

/// The image of a point, with a peak of 1.
pub struct Psf {
    /// About the middle of the layout, in order of size.
    pupils: Vec<Pupil>,
    area: f64,
    /// The width of the layout.
    span: f64,
}

impl Psf {
    /// The layout must have some glass.
    pub fn new(layout: &Layout) -> Self {
        let whole = enclosing_disk(layout);
        let mut pupils: Vec<_> = layout
            .pupils()
            .iter()
            .map(|pupil| Pupil::at(pupil.centre() - whole.centre(), pupil.radius))
            .collect();
        pupils.sort_by(|a, b| b.radius.total_cmp(&a.radius));
        Self { pupils, area: layout.area(), span: 2.0 * whole.radius }
    }

    /// The intensity in `direction`.
    pub fn at(&self, direction: Point) -> f64 {
        self.intensity(direction, |_, pupil| {
            Point::polar(1.0, TAU * (pupil.x * direction.x + pupil.y * direction.y))
        })
    }

    fn intensity(&self, direction: Point, phase: impl Fn(usize, &Pupil) -> Point) -> f64 {
        let (mut sum, mut radius, mut amplitude) = (Point::default(), f64::NAN, 0.0);
        for (index, pupil) in self.pupils.iter().enumerate() {
            if pupil.radius != radius {
                radius = pupil.radius;
                let argument = TAU * radius * direction.length();
                amplitude = PI
                    * radius
                    * radius
                    * if argument < 1e-8 { 1.0 } else { 2.0 * libm::j1(argument) / argument };
            }
            sum = sum + phase(index, pupil) * amplitude;
        }
        (sum.length() / self.area).powi(2)
    }

    /// Rows of `2·half + 1` samples, `step` apart, from the lowest y up.
    pub fn image(&self, half: usize, step: f64) -> Vec<f64> {
        let place = |index: usize| (index as f64 - half as f64) * step;
        let phases = |index: usize, coordinate: fn(&Pupil) -> f64| -> Vec<Point> {
            self.pupils
                .iter()
                .map(|pupil| Point::polar(1.0, TAU * coordinate(pupil) * place(index)))
                .collect()
        };
        let columns: Vec<_> = (0..=2 * half).map(|column| phases(column, |pupil| pupil.x)).collect();
        let rows = (0..=half).into_par_iter().flat_map_iter(|row| {
            let up = phases(row, |pupil| pupil.y);
            columns.iter().enumerate().map(move |(column, across)| {
                self.intensity(Point::new(place(column), place(row)), |k, _| {
                    Point::new(
                        across[k].x * up[k].x - across[k].y * up[k].y,
                        across[k].x * up[k].y + across[k].y * up[k].x,
                    )
                })
            })
        });
        let mut image: Vec<f64> = rows.collect();
        // The image is the same after a half turn.
        let mirrored: Vec<f64> = image[..half * (2 * half + 1)].iter().rev().copied().collect();
        image.extend(mirrored);
        image
    }

    /// The least and greatest full width at half maximum, over 180 directions.
    pub fn widths(&self) -> [f64; 2] {
        let width = |degrees: u32| {
            let is_bright =
                |distance: f64| self.at(Point::polar(distance, f64::from(degrees).to_radians())) > 0.5;
            let (mut low, mut high) = (0.0, 0.25 / self.span);
            while is_bright(high) {
                (low, high) = (high, (1.02 * high).max(high + 0.1 / self.span));
            }
            for _ in 0..40 {
                let middle = 0.5 * (low + high);
                if is_bright(middle) { low = middle } else { high = middle }
            }
            low + high
        };
        let widths: Vec<f64> = (0..180).into_par_iter().map(width).collect();
        widths.into_iter().fold([f64::MAX, 0.0], |[least, most], width| [least.min(width), most.max(width)])
    }

    /// How far from the axis sidelobes are sought: past the first ring of the largest
    /// pupil, unless that takes too many samples.
    pub fn field(&self) -> f64 {
        self.pupils[0].radius.recip().min(MOST_SAMPLES * self.step())
    }

    fn step(&self) -> f64 {
        0.25 / self.span
    }

    /// The highest peak in the field, other than the central one.
    pub fn highest_sidelobe(&self) -> f64 {
        let (step, field) = (self.step(), self.field());
        let half = (field / step).ceil() as usize + 1;
        let (side, image) = (2 * half + 1, self.image(half, step));
        let mut peaks = Vec::new();
        for (row, column) in (1..=half).flat_map(|row| (1..side - 1).map(move |column| (row, column))) {
            let value = image[row * side + column];
            let point = Point::new(column as f64 - half as f64, row as f64 - half as f64) * step;
            if point.length() <= field
                && (0..9).all(|k| image[(row + k / 3 - 1) * side + column + k % 3 - 1] <= value)
            {
                peaks.push((value, point));
            }
        }
        peaks.sort_by(|a, b| b.0.total_cmp(&a.0));
        // A sample on the central lobe's ridge can look like a peak, but climbs to the middle.
        let summits = peaks.into_iter().take(20 * PEAKS_CLIMBED).map(|(_, point)| self.climb(point));
        summits
            .filter(|&point| !self.is_on_central_lobe(point))
            .take(PEAKS_CLIMBED)
            .map(|point| self.at(point))
            .fold(0.0, f64::max)
    }

    fn climb(&self, mut point: Point) -> Point {
        let (mut stride, mut value) = (0.5 * self.step(), self.at(point));
        for _ in 0..60 {
            let around = (0..6).map(|k| point + Point::polar(stride, f64::from(k) * TAU / 6.0));
            match around.map(|next| (self.at(next), next)).find(|&(next, _)| next > value) {
                Some(higher) => (value, point) = higher,
                None if stride < 1e-4 * self.step() => break,
                None => stride *= 0.5,
            }
        }
        point
    }

    /// Whether the way from `point` to the middle never dips far below where it starts.
    fn is_on_central_lobe(&self, point: Point) -> bool {
        let (samples, height) = ((2.0 * point.length() / self.step()).ceil(), self.at(point));
        (1..samples as u32).all(|k| self.at(point * (f64::from(k) / samples)) >= 0.999 * height)
    }
}
