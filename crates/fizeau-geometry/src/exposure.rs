//! The area that the differences leave uncovered, and its gradient.
//!
//! Both are read off the exposed arcs: the area by Green's theorem, and the gradient from
//! how each arc moves.

use std::f64::consts::TAU;

use crate::vector::{Vector, larger, vector};
use crate::{Disk, largest_radius};

const MOST_CELLS_ACROSS: f64 = 2048.0;

#[derive(Clone, Copy, Default)]
struct Circle {
    centre: Vector,
    radius: f64,
    /// The two disks, the lower index first.
    pair: [u32; 2],
}

/// The part of a circle from `ends[0]` anticlockwise to `ends[1]`, which are unit vectors.
#[derive(Clone, Copy)]
struct Arc {
    turns: [f64; 2],
    ends: [Vector; 2],
}

/// Rises with the angle of a direction, from 0 to 4, and needs no arctangent.
#[inline]
fn turn(direction: Vector) -> f64 {
    let share = direction.x / (direction.x.abs() + direction.y.abs());
    if direction.y >= 0.0 { 1.0 - share } else { 3.0 + share }
}

/// The covered arcs of one circle.
#[derive(Default)]
struct Cover {
    arcs: Vec<Arc>,
    is_whole: bool,
}

impl Cover {
    fn clear(&mut self) {
        self.arcs.clear();
        self.is_whole = false;
    }

    /// Covers the directions whose cosine with the unit vector `axis` exceeds `cosine`.
    #[inline]
    fn add(&mut self, axis: Vector, cosine: f64) {
        if cosine.abs() >= 1.0 {
            self.is_whole |= cosine < 0.0;
            return;
        }
        let (middle, side) = (axis * cosine, axis.left() * ((1.0 - cosine) * (1.0 + cosine)).sqrt());
        let ends = [middle - side, middle + side];
        self.arcs.push(Arc { turns: ends.map(turn), ends });
    }

    /// The exposed arcs' total angle, and the sum of their chords as unit vectors.
    #[inline]
    fn exposed(&mut self) -> (f64, Vector) {
        let (mut angle, mut chord) = (0.0, Vector::default());
        if self.is_whole {
            return (angle, chord);
        }
        let (mut from, mut last) = ((0.0, vector(1.0, 0.0)), (4.0, vector(1.0, 0.0)));
        for arc in self.arcs.iter().filter(|arc| arc.turns[0] > arc.turns[1]) {
            if arc.turns[1] > from.0 {
                from = (arc.turns[1], arc.ends[1]);
            }
            if arc.turns[0] < last.0 {
                last = (arc.turns[0], arc.ends[0]);
            }
        }
        let mut expose = |from: (f64, Vector), to: (f64, Vector)| {
            let between = from.1.cross(to.1).atan2(from.1.dot(to.1));
            let span = to.0 - from.0;
            angle += if span > 3.0 || (span > 1.0 && between < 0.0) { between + TAU } else { between };
            chord = chord + to.1 - from.1;
        };
        self.arcs.retain(|arc| arc.turns[0] < last.0 && arc.turns[1] > from.0);
        self.arcs.sort_unstable_by_key(|arc| arc.turns[0].to_bits());
        for arc in &self.arcs {
            if arc.turns[0] > from.0 {
                expose(from, (arc.turns[0], arc.ends[0]));
            }
            if arc.turns[1] > from.0 {
                from = (arc.turns[1], arc.ends[1]);
            }
        }
        if from.0 < last.0 {
            expose(from, last);
        }
        (angle, chord)
    }
}

/// Measures uncovered area, keeping its buffers from call to call.
#[derive(Default)]
pub struct Exposure {
    loose: Vec<(u32, Circle)>,
    /// In order of cell, row by row.
    circles: Vec<Circle>,
    cell_starts: Vec<u32>,
    cover: Cover,
}

impl Exposure {
    /// The area within `radius` of the origin that no difference covers, and its derivative
    /// by `radius`. The derivatives by each disk's numbers are added to `gradient`.
    ///
    /// `weight(i, j)`, with `i < j`, is 1 for every pair in general. A symmetric layout may
    /// give one pair of each orbit the orbit's size, and the others 0.
    pub fn uncovered(
        &mut self,
        disks: &[Disk],
        radius: f64,
        weight: impl Fn(usize, usize) -> f64,
        gradient: &mut [Disk],
    ) -> (f64, f64) {
        let largest = 2.0 * largest_radius(disks);
        if largest >= radius {
            return (0.0, 0.0);
        }
        let grid = Grid::new(radius + 2.0 * largest, 2.0 * largest);
        self.file(disks, radius, &grid);
        let mut area = 0.0;
        for index in 0..self.circles.len() {
            let circle = self.circles[index];
            let [i, j] = circle.pair.map(|index| index as usize);
            // Of a difference and its mirror image, the one that is `i - j` stands for both.
            let is_listed = circle.centre == vector(disks[i].x - disks[j].x, disks[i].y - disks[j].y);
            let weight = if i == j { 1.0 } else { 2.0 * weight(i, j) };
            if !is_listed || weight == 0.0 {
                continue;
            }
            self.cover_circle(index, radius, &grid);
            let (angle, chord) = self.cover.exposed();
            let (length, chord) = (weight * circle.radius * angle, chord * (weight * circle.radius));
            area -= 0.5 * (circle.radius * length + circle.centre.cross(chord));
            for (k, sign) in [(i, 1.0), (j, -1.0)] {
                gradient[k].x -= sign * chord.y;
                gradient[k].y += sign * chord.x;
                gradient[k].radius -= length;
            }
        }
        self.cover.clear();
        for circle in self
            .circles
            .iter()
            .filter(|circle| circle.centre.dot(circle.centre) > (radius - circle.radius).powi(2))
        {
            let distance = circle.centre.length();
            let cosine = (radius * radius + distance * distance - circle.radius * circle.radius)
                / (2.0 * radius * distance);
            self.cover.add(circle.centre * distance.recip(), cosine);
        }
        let rim = radius * self.cover.exposed().0;
        (area + 0.5 * radius * rim, rim)
    }

    /// Sorts the differences that touch the objective into the grid's cells.
    fn file(&mut self, disks: &[Disk], radius: f64, grid: &Grid) {
        self.loose.clear();
        let mut add = |circle: Circle| self.loose.push((grid.cell(circle.centre) as u32, circle));
        let largest =
            (0..disks.len()).max_by(|&a, &b| disks[a].radius.total_cmp(&disks[b].radius)).unwrap_or(0);
        add(Circle {
            centre: Vector::default(),
            radius: 2.0 * disks[largest].radius,
            pair: [largest as u32; 2],
        });
        for (j, b) in disks.iter().enumerate() {
            for (i, a) in disks[..j].iter().enumerate() {
                let (centre, size) = (vector(a.x - b.x, a.y - b.y), a.radius + b.radius);
                if size > 0.0 && (1e-24..(radius + size).powi(2)).contains(&centre.dot(centre)) {
                    add(Circle { centre, radius: size, pair: [i as u32, j as u32] });
                    add(Circle { centre: -centre, radius: size, pair: [i as u32, j as u32] });
                }
            }
        }
        self.cell_starts.clear();
        self.cell_starts.resize(grid.across * grid.across + 2, 0);
        for &(cell, _) in &self.loose {
            self.cell_starts[cell as usize + 2] += 1;
        }
        for cell in 2..self.cell_starts.len() {
            self.cell_starts[cell] += self.cell_starts[cell - 1];
        }
        self.circles.resize(self.loose.len(), Circle::default());
        for &(cell, circle) in &self.loose {
            let next = &mut self.cell_starts[cell as usize + 1];
            self.circles[*next as usize] = circle;
            *next += 1;
        }
    }

    #[inline]
    fn cover_circle(&mut self, index: usize, rim: f64, grid: &Grid) {
        let own = self.circles[index];
        self.cover.clear();
        if own.centre.dot(own.centre) > (rim - own.radius).powi(2) {
            let distance = own.centre.length();
            let cosine =
                (rim * rim - distance * distance - own.radius * own.radius) / (2.0 * own.radius * distance);
            self.cover.add(own.centre * distance.recip(), cosine);
        }
        let (cell, per_diameter) = (grid.cell(own.centre), 0.5 / own.radius);
        for middle in [cell - grid.across, cell, cell + grid.across] {
            for other in
                &self.circles[self.cell_starts[middle - 1] as usize..self.cell_starts[middle + 2] as usize]
            {
                let offset = other.centre - own.centre;
                let square = offset.dot(offset);
                if square >= (own.radius + other.radius).powi(2) {
                    continue;
                }
                if square == 0.0 {
                    // Of copies, one is exposed.
                    self.cover.is_whole |= (other.radius, own.pair) > (own.radius, other.pair);
                    continue;
                }
                let per_distance = square.sqrt().recip();
                let cosine = (square + (own.radius - other.radius) * (own.radius + other.radius))
                    * per_distance
                    * per_diameter;
                self.cover.add(offset * per_distance, cosine);
            }
        }
    }
}

/// Square cells, with an empty border.
struct Grid {
    across: usize,
    per_side: f64,
    shift: f64,
}

impl Grid {
    fn new(extent: f64, least_side: f64) -> Self {
        let per_side = larger(least_side, 2.0 * extent / MOST_CELLS_ACROSS).recip();
        let shift = extent * per_side + 1.0;
        Self { across: (2.0 * shift) as usize + 2, per_side, shift }
    }

    #[inline]
    fn cell(&self, point: Vector) -> usize {
        let index = |value: f64| (value * self.per_side + self.shift) as u32 as usize;
        index(point.y) * self.across + index(point.x)
    }
}
