//! The exposures and channels that a design states, and the views that they make.

use std::sync::Arc;

use crate::settings::{MOST_VALUES, Settings};
use crate::{Error, Result, Site, View};

crate::settings! {
    /// When and at which frequencies the instrument looks. By default it takes one snapshot.
    ///
    /// ```
    /// # let mut problem = fizeau_core::Problem::default();
    /// problem.observation.turns = 4;
    /// (problem.observation.bandwidth, problem.observation.channels) = (0.2, 3);
    /// assert_eq!(problem.views()?.len(), 12);
    /// # Ok::<(), fizeau_core::Error>(())
    /// ```
    #[derive(Clone, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Observation in "observation" {
        /// The number of exposures, with the instrument turned evenly over a half turn.
        turns: usize = 1 => Whole(1, MOST_VALUES as u64).contradicting("hour_angles", "an instrument either turns or follows a source");
        /// The angle of each exposure, in degrees anticlockwise.
        angles: Option<Vec<f64>> = None => Series(360.0).contradicting("turns", "both give the exposures");
        /// The hour angle of each exposure of a source that the dishes follow, in hours.
        hour_angles: Option<Vec<f64>> = None => Series(24.0).contradicting("angles", "an instrument either turns or follows a source");
        /// That source's declination, in degrees.
        declination: Option<f64> = None => Number(-90.0, 90.0);
        /// Exposures in which the source is lower than this, in degrees, are dropped.
        min_elevation: f64 = 10.0 => Number(-90.0, 90.0);
        /// The width of the band, as a share of its central frequency.
        bandwidth: f64 = 0.0 => Number(0.0, 1.9);
        /// The number of frequencies, spread evenly from one edge of the band to the other.
        channels: usize = 1 => Whole(1, MOST_VALUES as u64);
    } {
        /// The views themselves, which is all that crosses the plugin border.
        #[doc(hidden)]
        lent: Option<Arc<[View]>>;
    }
}

fn needs(key: &str, other: &str, example: &str) -> Error {
    let flag = other.replace('_', "-");
    Error::input(format!("{key} needs {other}; set it under [observation], or pass --{flag}{example}"))
}

#[doc(hidden)]
impl Observation {
    /// Refuses what no further setting could mend.
    pub fn validate(&self) -> Result<()> {
        self.check_ranges()?;
        let exposures = self.angles.as_ref().or(self.hour_angles.as_ref()).map_or(self.turns, Vec::len);
        if exposures.saturating_mul(self.channels) > MOST_VALUES {
            return Err(Error::input(format!(
                "{exposures} exposures in {} channels are past the limit of {MOST_VALUES} views; use fewer of either",
                self.channels
            )));
        }
        Ok(())
    }

    /// The highest channel's factor.
    pub fn largest_scale(&self) -> f64 {
        let of_views = |views: &Arc<[View]>| views.iter().map(|view| view.scale).fold(0.0, f64::max);
        self.lent.as_ref().map_or(1.0 + 0.5 * self.bandwidth, of_views)
    }

    /// Each exposure in each channel, with the channels of an exposure together.
    pub fn views(&self, site: &Site) -> Result<Arc<[View]>> {
        if let Some(views) = &self.lent {
            return Ok(Arc::clone(views));
        }
        self.validate()?;
        match (self.bandwidth > 0.0, self.channels > 1) {
            (true, false) => return Err(needs("bandwidth", "channels", " with 2 or more")),
            (false, true) => return Err(needs("channels", "bandwidth", " 0.2, say")),
            _ => {}
        }
        let last = (self.channels - 1).max(1) as f64;
        let factor = move |channel: usize| 1.0 + self.bandwidth * (channel as f64 / last - 0.5);
        let in_channels =
            |view: View| (0..self.channels).map(move |channel| view.in_channel(factor(channel)));
        Ok(self.exposures(site)?.into_iter().flat_map(in_channels).collect())
    }

    fn exposures(&self, site: &Site) -> Result<Vec<View>> {
        if let Some(source) = self.source(site.latitude)? {
            let (kept, to_compass) = (self.kept_hours(site.latitude), site.to_compass());
            if kept.is_empty() {
                return Err(source.too_low(self.min_elevation));
            }
            return Ok(kept
                .into_iter()
                .map(|hours| View::tracking(source.latitude, source.declination, hours).after(&to_compass))
                .collect());
        }
        Ok(match &self.angles {
            Some(angles) => angles.iter().map(|&degrees| View::turned(degrees)).collect(),
            None => {
                (0..self.turns).map(|turn| View::turned(180.0 * turn as f64 / self.turns as f64)).collect()
            }
        })
    }

    fn source(&self, latitude: Option<f64>) -> Result<Option<Source>> {
        match (&self.hour_angles, self.declination, latitude) {
            (None, None, _) => Ok(None),
            (None, Some(_), _) => Err(needs("declination", "hour_angles", "=-2:2:25, say")),
            (Some(_), None, _) => Err(needs("hour_angles", "declination", "")),
            (Some(_), _, None) => {
                Err(needs("hour_angles", "latitude", ", since the layout's file gives none"))
            }
            (Some(_), Some(declination), Some(latitude)) => Ok(Some(Source { latitude, declination })),
        }
    }

    /// The hour angles at which the source is high enough.
    pub fn kept_hours(&self, latitude: Option<f64>) -> Vec<f64> {
        let Ok(Some(source)) = self.source(latitude) else { return Vec::new() };
        // A source that stands at the limit exactly must not be lost to rounding.
        let least = sine(self.min_elevation) - 1e-14;
        self.hour_angles.iter().flatten().copied().filter(|&hours| source.height(hours) >= least).collect()
    }

    /// Says how many exposures are dropped, if any are.
    pub fn note(&self, latitude: Option<f64>) -> Option<String> {
        let (all, kept) = (self.hour_angles.as_ref()?.len(), self.kept_hours(latitude).len());
        (kept < all).then(|| {
            format!(
                "{} of the {all} hour angles are dropped, since the source is then below {}°",
                all - kept,
                self.min_elevation
            )
        })
    }
}

fn sine(degrees: f64) -> f64 {
    libm::sin(degrees.to_radians())
}

/// A source as an array sees it, in degrees.
#[derive(Clone, Copy)]
struct Source {
    latitude: f64,
    declination: f64,
}

impl Source {
    /// The sine of its elevation.
    fn height(self, hours: f64) -> f64 {
        let swing = sine(90.0 - self.latitude) * sine(90.0 - self.declination);
        sine(self.latitude) * sine(self.declination) + swing * sine(90.0 - 15.0 * hours)
    }

    fn too_low(self, limit: f64) -> Error {
        let Self { latitude, declination } = self;
        let highest = 90.0 - (latitude - declination).abs();
        if highest < limit {
            return Error::input(format!(
                "from latitude {latitude:.2}°, a source at declination {declination}° is never up: it rises no higher than \
                 {highest:.1}°, and min_elevation is {limit}°; check the signs, or lower min_elevation"
            ));
        }
        let cosine = (sine(limit) - self.height(6.0)) / (self.height(0.0) - self.height(6.0));
        let hours = (100.0 * libm::acos(cosine.clamp(-1.0, 1.0)).to_degrees() / 15.0).floor() / 100.0;
        Error::input(format!(
            "the source is below min_elevation ({limit}°) at every hour angle given; it is up from -{hours} to {hours} hours, \
             so choose hour_angles there"
        ))
    }
}
