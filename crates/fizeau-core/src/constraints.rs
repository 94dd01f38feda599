//! The limits on a layout, as a design states them. `requirements/` says what each one means.

use serde::{Deserialize, Serialize};

use crate::{Layout, Point, Zone};

/// A disk that no pupil may enter.
///
/// ```
/// # use fizeau_core::*;
/// assert_eq!(KeepOut { x: 0.0, y: 0.0, radius: 2.0 }.clearance(Point::new(3.0, 4.0)), 3.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[repr(C)]
pub struct KeepOut {
    /// The centre's abscissa.
    pub x: f64,
    /// The centre's ordinate.
    pub y: f64,
    /// The radius.
    pub radius: f64,
}

impl KeepOut {
    /// The distance from `point` to the zone, negative inside it.
    pub fn clearance(&self, point: Point) -> f64 {
        point.distance(Point::new(self.x, self.y)) - self.radius
    }
}

/// The mirror that a mask is for.
///
/// ```
/// # use fizeau_core::*;
/// let mut limits = Constraints::default();
/// limits.telescope = Some(Telescope::new(Zone::disk(Point::default(), 4.0)?));
/// assert_eq!(limits.room_at(Point::new(3.0, 0.0)), 1.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Telescope {
    /// Every pupil lies within it.
    pub outline: Zone,
    /// The shadows of the secondary mirror and its spider.
    pub keep_out: Vec<Zone>,
    /// If there are any, each pupil lies wholly on one.
    pub segments: Vec<Zone>,
    /// Where its dimensions come from.
    pub source: Option<String>,
    /// Its name, if it is one of the presets.
    #[doc(hidden)]
    pub preset: Option<&'static str>,
}

impl Telescope {
    /// One mirror, with nothing in the way.
    pub fn new(outline: Zone) -> Self {
        Self { outline, keep_out: Vec::new(), segments: Vec::new(), source: None, preset: None }
    }
}

// ANCHOR: settings
crate::settings! {
    /// The limits on a layout. By default pupils may not overlap, and nothing else is asked.
    ///
    /// ```
    /// # use fizeau_core::*;
    /// let mut limits = Constraints::default();
    /// (limits.min_gap, limits.envelope_radius) = (0.1, Some(7.0));
    /// assert_eq!((limits.gap(), limits.room_at(Point::new(3.0, 4.0))), (Some(0.1), 2.0));
    /// ```
    #[derive(Clone, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Constraints in "constraints" {
        /// The least radius of a pupil.
        min_radius: f64 = 0.0 => LengthOrZero;
        /// The greatest radius of a pupil.
        max_radius: Option<f64> = None => Length;
        /// The least distance from edge to edge.
        min_gap: f64 = 0.0 => LengthOrZero.contradicting("allow_overlap", "overlapping pupils have no gap");
        /// Lets pupils overlap, as the paper's unconstrained problem does.
        allow_overlap: bool = false => Switch;
        /// Every pupil lies within this distance of the origin.
        envelope_radius: Option<f64> = None => Length;
        /// The zones that no pupil may enter.
        keep_out & keep_out_shapes: Vec<KeepOut> = Vec::new() => Zones;
        /// The least MTF anywhere in the objective; 0 asks only for coverage.
        min_mtf: f64 = 0.0 => Share.contradicting("allow_overlap", "overlapping pupils have no MTF");
        /// The layout must stay valid wherever each centre lands within this distance of its place.
        misplacement: f64 = 0.0 => LengthOrZero;
        /// The objective must stay covered without any this many pupils.
        spares: usize = 0 => Whole(0, 8);
        /// The least distance between any two baselines, the one of length 0 among them.
        min_separation: f64 = 0.0 => LengthOrZero;
        /// The telescope that the pupils lie on: `vlt`, `keck`, `jwst`, `subaru` or a file.
        telescope: Option<Telescope> = None => Telescope;
        /// The pupils that stand already. They are never moved, resized or dropped, and come first.
        fixed: Option<Layout> = None => Layout.at("pupils", "fixed");
        /// The places on which all other pupils must stand.
        sites: Option<Layout> = None => Sites.at("pupils", "sites");
    }
    {
        /// The strips and polygons of the key `keep_out`.
        keep_out_shapes: Vec<Zone>;
    }
}
// ANCHOR_END: settings

/// A constraint that a layout breaks.
///
/// ```
/// # use fizeau_core::*;
/// let miss = Violation::new("max_radius", vec![0], 0.5, "pupil 1 is too large".into());
/// assert_eq!((miss.constraint.as_str(), miss.amount), ("max_radius", 0.5));
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    /// The constraint's key in a design file.
    pub constraint: String,
    /// The pupils that break it most, as indices from 0.
    pub pupils: Vec<usize>,
    /// By how much they miss.
    pub amount: f64,
    /// The same in words, with the pupils numbered from 1.
    pub message: String,
}

impl Violation {
    /// A miss of `constraint` by `amount`.
    pub fn new(constraint: &str, pupils: Vec<usize>, amount: f64, message: String) -> Self {
        Self { constraint: constraint.to_owned(), pupils, amount, message }
    }
}
