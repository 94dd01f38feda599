//! The figures of merit, as a result holds them.

use std::f64::consts::PI;

use fizeau_core::settings::Settings;
use fizeau_core::{Error, Layout, Point, Problem, Result};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::redundancy::repeats;
use crate::{Mtf, Psf, enclosing_disk, longest_baseline, strehl};

const RINGS: usize = 100;
/// A floor that designers often ask for.
const USUAL_LEVEL: f64 = 0.03;

fizeau_core::settings! {
    /// The light and the range, which turn baselines into resolutions.
    ///
    /// ```
    /// # use fizeau_optics::*;
    /// let mut sight = Sight::default();
    /// (sight.wavelength, sight.distance) = (None, Some(36e6));
    /// assert!(sight.validate().is_err() && Sight::default().validate().is_ok());
    /// ```
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Sight in "objective" {
        /// The wavelength, which adds the optical figures.
        wavelength: Option<f64> = None => Length;
        /// The distance to the scene.
        distance: Option<f64> = None => Length;
        /// The root mean square path error of each pupil, which adds the Strehl ratio.
        piston: Option<f64> = None => LengthOrZero;
        /// Baselines within this of each other count as one; by default a twentieth of the largest diameter.
        baseline_tolerance: Option<f64> = None => Length;
    }
}

impl Sight {
    /// The objective that resolves an `angle`, or a length on the `ground`, if either is given.
    #[doc(hidden)]
    pub fn objective(&self, angle: Option<f64>, ground: Option<f64>) -> Result<Option<f64>> {
        let needed = |value: Option<f64>, key: &str| {
            value.ok_or_else(|| {
                Error::input(format!(
                    "a resolution needs a {key}; set `{key}` under [objective], or pass --{key}"
                ))
            })
        };
        if let Some(angle) = angle.filter(|&angle| angle > 0.1) {
            return Err(Error::input(format!(
                "the angular resolution is {angle} radians; give its unit, as in 5mas"
            )));
        }
        let from_ground =
            ground.map(|length| needed(self.distance, "distance").map(|distance| length / distance));
        from_ground
            .transpose()?
            .or(angle)
            .map(|angle| Ok(needed(self.wavelength, "wavelength")? / angle))
            .transpose()
    }

    /// Refuses a length that is not positive, and a distance or a piston without a wavelength.
    pub fn validate(&self) -> Result<()> {
        self.check_ranges()?;
        for (key, value) in [("distance", self.distance), ("piston", self.piston)] {
            if value.is_some() && self.wavelength.is_none() {
                return Err(Error::input(format!(
                    "a {key} needs a wavelength; set `wavelength`, or pass --wavelength"
                )));
            }
        }
        Ok(())
    }
}

/// The MTF round one circle of baselines, from samples.
///
/// ```
/// # use {fizeau_core::*, fizeau_optics::*};
/// # let layout = Layout::new(vec![Pupil::new(0.0, 0.0, 1.0)])?;
/// # let optics = Optics::of(&layout, &Problem::default(), 2.0, Sight::default())?;
/// let origin: Ring = optics.mtf_profile[0];
/// assert!(origin.baseline == 0.0 && (origin.mean - 1.0).abs() < 1e-9);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ring {
    /// The length of the baselines.
    pub baseline: f64,
    /// The least MTF.
    pub least: f64,
    /// The mean MTF.
    pub mean: f64,
    /// The greatest MTF.
    pub greatest: f64,
}

/// The optical figures of a layout. Lengths are metres and angles radians.
///
/// ```
/// # use {fizeau_core::*, fizeau_optics::*};
/// # let layout = Layout::new(vec![Pupil::new(0.0, 0.0, 1.0)])?;
/// # let optics = Optics::of(&layout, &Problem::default(), 2.0, Sight::default())?;
/// // A result's `optics`, for one pupil of radius 1.
/// assert_eq!((optics.envelope_diameter, optics.fill_factor_by_reach), (2.0, 1.0));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Optics {
    /// The MTF is nowhere lower within `mtf_floor_radius`.
    pub mtf_floor: f64,
    /// The baseline where it is lowest.
    pub mtf_floor_point: Point,
    /// The objective's radius, or the reach where there is no objective.
    pub mtf_floor_radius: f64,
    /// `min_mtf` where that is set, and otherwise 0.03.
    pub mtf_level: f64,
    /// The MTF is at least `mtf_level` within this radius.
    pub reach_at_mtf: f64,
    /// The glass, over that of one pupil whose diameter is the reach.
    pub fill_factor_by_reach: f64,
    /// The glass, over the area of the smallest circle round the pupils.
    pub fill_factor_by_envelope: f64,
    /// That circle's diameter.
    pub envelope_diameter: f64,
    /// The greatest distance between two centres.
    pub longest_baseline: f64,
    /// The number of baselines that differ by more than the `baseline_tolerance`.
    pub distinct_baselines: u64,
    /// The pairs of pupils for each distinct baseline; 1 where none repeats.
    pub redundancy: f64,
    /// The most pairs that share a baseline.
    pub greatest_redundancy: u64,
    /// The PSF's least and greatest full width at half maximum, over the wavelength.
    pub psf_width: [f64; 2],
    /// The PSF's highest peak but the central one, whose height is 1.
    pub highest_sidelobe: f64,
    /// The angle from the axis within which sidelobes were sought, over the wavelength.
    pub psf_field: f64,
    /// The wavelength, where given.
    pub wavelength: Option<f64>,
    /// The wavelength over the reach: the finest period that is seen in every direction.
    pub angular_resolution: Option<f64>,
    /// That angle times the distance.
    pub ground_resolution: Option<f64>,
    /// The expected peak with the `piston`, where one is given, over that of pupils in phase.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub strehl: Option<f64>,
    /// The MTF from the origin to a quarter beyond the objective or the reach.
    pub mtf_profile: Vec<Ring>,
}

impl Optics {
    /// The figures of `layout`, whose reach is `reach`.
    #[doc(hidden)]
    pub fn of(layout: &Layout, problem: &Problem, reach: f64, sight: Sight) -> Result<Self> {
        if layout.largest_radius() == 0.0 {
            return Err(Error::input("every pupil has radius 0, so no light gets in; give them a size"));
        }
        let radius = problem.objective_radius.unwrap_or(reach);
        let range = 1.25 * radius.max(reach);
        let observing = problem.observing()?;
        let mtf = Mtf::new(observing.disks(layout), range)?;
        let floor = mtf.floor(radius);
        let level = Some(problem.constraints.min_mtf).filter(|&level| level > 0.0).unwrap_or(USUAL_LEVEL);
        let (psf, repeats) = (Psf::new(layout, &observing.views), repeats(layout, sight.baseline_tolerance));
        let envelope = enclosing_disk(layout).radius;
        let angular_resolution = sight.wavelength.map(|wavelength| wavelength / reach);
        Ok(Self {
            mtf_floor: floor.bound,
            mtf_floor_point: floor.point,
            mtf_floor_radius: radius,
            mtf_level: level,
            reach_at_mtf: mtf.reach(level, reach),
            fill_factor_by_reach: layout.area() / (0.25 * PI * reach * reach),
            fill_factor_by_envelope: layout.area() / (PI * envelope * envelope),
            envelope_diameter: 2.0 * envelope,
            longest_baseline: longest_baseline(layout),
            distinct_baselines: repeats.len() as u64,
            redundancy: repeats.iter().sum::<u64>().max(1) as f64 / repeats.len().max(1) as f64,
            greatest_redundancy: repeats.iter().copied().max().unwrap_or(1),
            psf_width: psf.widths(),
            highest_sidelobe: psf.highest_sidelobe(),
            psf_field: psf.field(),
            wavelength: sight.wavelength,
            angular_resolution,
            ground_resolution: angular_resolution
                .zip(sight.distance)
                .map(|(angle, distance)| angle * distance),
            strehl: strehl(layout, sight),
            mtf_profile: (0..=RINGS)
                .into_par_iter()
                .map(|k| ring(&mtf, range * k as f64 / RINGS as f64))
                .collect(),
        })
    }
}

fn ring(mtf: &Mtf, baseline: f64) -> Ring {
    let samples = (10.0 * PI * baseline / mtf.diameter).clamp(180.0, 2000.0).ceil();
    let values = (0..samples as u32).map(|k| mtf.at(Point::polar(baseline, PI * f64::from(k) / samples)));
    values.fold(Ring { baseline, least: f64::MAX, mean: 0.0, greatest: 0.0 }, |ring, value| Ring {
        baseline,
        least: ring.least.min(value),
        mean: ring.mean + value / samples,
        greatest: ring.greatest.max(value),
    })
}
