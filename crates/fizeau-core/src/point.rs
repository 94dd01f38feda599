//! Points and vectors in the plane.

use serde::{Deserialize, Serialize};

/// A point in the plane, in metres.
///
/// ```
/// # use fizeau_core::*;
/// assert_eq!(Point::new(3.0, 4.0).length(), 5.0);
/// assert_eq!(Point::polar(2.0, 0.0).distance(Point::new(-1.0, 4.0)), 5.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
#[repr(C)]
pub struct Point {
    /// To the right, or east.
    pub x: f64,
    /// Up, or north.
    pub y: f64,
}

impl Point {
    /// The point `(x, y)`.
    #[inline]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The point at `distance` from the origin, `angle` radians anticlockwise from the x axis.
    pub fn polar(distance: f64, angle: f64) -> Self {
        let (sin, cos) = libm::sincos(angle);
        Self::new(distance * cos, distance * sin)
    }

    /// The distance from the origin.
    #[inline]
    pub fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// The scalar product.
    #[doc(hidden)]
    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// The unit vector along this one. A zero vector gets a direction by `tie`, so that
    /// points which coincide are pushed apart.
    #[doc(hidden)]
    #[inline]
    pub fn direction(self, tie: usize) -> Self {
        let length = self.length();
        if length > 0.0 { self * length.recip() } else { Self::polar(1.0, tie as f64) }
    }

    /// The distance from `other`.
    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }
}

impl std::ops::Add for Point {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl std::ops::Sub for Point {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl std::ops::Mul<f64> for Point {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}
