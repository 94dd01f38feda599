//! A result's figures in words, for the terminal and the report alike.

use fizeau_optics::Optics;
use fizeau_pipeline::{Evaluation, figure, figure_at_most};

type Rows = Vec<(&'static str, String)>;

fn metres(length: f64) -> String {
    format!("{} m", figure(length))
}

fn covered_metres(length: f64) -> String {
    format!("{} m", figure_at_most(length))
}

/// The geometric figures, each with the bound on it.
pub fn layout_figures(result: &Evaluation) -> Rows {
    let (smallest, largest) =
        (result.pupils.radii().fold(f64::MAX, f64::min), result.pupils.largest_radius());
    let radii = if smallest == largest {
        metres(largest)
    } else {
        format!("{} to {}", figure(smallest), metres(largest))
    };
    let bounds = &result.bounds;
    let fewest =
        bounds.fewest_pupils.map(|count| format!(" (at least {count} are needed)")).unwrap_or_default();
    let least = bounds
        .least_area
        .map(|area| format!(" (at least {} m² are needed)", figure(area)))
        .unwrap_or_default();
    let rows = [
        ("pupils", Some(format!("{} of radius {radii}{fewest}", result.pupil_count))),
        ("area", Some(format!("{} m²{least}", figure(result.area)))),
        ("least gap", result.min_gap.map(metres)),
        (
            "reach",
            Some(format!(
                "{}{} (at most {} with these sizes)",
                if result.reach_is_lower_bound { "at least " } else { "" },
                covered_metres(result.reach),
                metres(bounds.greatest_reach)
            )),
        ),
        ("objective", result.objective_radius.map(covered_metres)),
        ("α*", result.alpha.map(metres)),
    ];
    rows.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

/// The optical figures.
pub fn optical_figures(optics: &Optics) -> Rows {
    let per_cent = |share: f64| format!("{:.1}%", 100.0 * share);
    let angle = |radians: f64| {
        format!("{} µrad ({} mas)", figure(1e6 * radians), figure(radians.to_degrees() * 3.6e6))
    };
    let ([narrow, wide], point) = (optics.psf_width, optics.mtf_floor_point);
    let rows = [
        (
            "MTF floor",
            Some(format!(
                "{} within {}, lowest at ({}, {})",
                figure(optics.mtf_floor),
                covered_metres(optics.mtf_floor_radius),
                figure(point.x),
                figure(point.y)
            )),
        ),
        (
            "reach at MTF",
            Some(format!("{} at an MTF of {}", covered_metres(optics.reach_at_mtf), optics.mtf_level)),
        ),
        (
            "fill factor",
            Some(format!(
                "{} by reach, {} by envelope",
                per_cent(optics.fill_factor_by_reach),
                per_cent(optics.fill_factor_by_envelope)
            )),
        ),
        (
            "envelope",
            Some(format!(
                "{} across; longest baseline {}",
                metres(optics.envelope_diameter),
                metres(optics.longest_baseline)
            )),
        ),
        (
            "redundancy",
            Some(format!(
                "{:.2} pairs for each of {} baselines, at most {}",
                optics.redundancy, optics.distinct_baselines, optics.greatest_redundancy
            )),
        ),
        (
            "PSF width",
            Some(match optics.wavelength {
                Some(wavelength) => format!(
                    "{} to {} µrad",
                    figure(1e6 * narrow * wavelength),
                    figure(1e6 * wide * wavelength)
                ),
                None => format!("{} to {} λ/m", figure(narrow), figure(wide)),
            }),
        ),
        (
            "highest sidelobe",
            Some(format!(
                "{} of the peak, within {} λ/m",
                per_cent(optics.highest_sidelobe),
                figure(optics.psf_field)
            )),
        ),
        ("resolution", optics.angular_resolution.map(angle)),
        ("on the ground", optics.ground_resolution.map(metres)),
    ];
    rows.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

/// A header, and a row for each stage.
pub fn stage_table(result: &Evaluation) -> Vec<[String; 6]> {
    let rows = result.stages.iter().map(|stage| {
        let alpha = stage.alpha.map(figure).unwrap_or_default();
        [
            stage.name.clone(),
            stage.outcome.to_string(),
            stage.pupil_count.to_string(),
            alpha,
            figure(stage.area),
            format!("{:.3}", stage.seconds),
        ]
    });
    [["stage", "outcome", "pupils", "α* (m)", "area (m²)", "time (s)"].map(String::from)]
        .into_iter()
        .chain(rows)
        .collect()
}
