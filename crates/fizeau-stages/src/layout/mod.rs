//! The initial layouts.

mod atlas;
mod hex_grid;
mod prime_grid;
mod ring;
mod scatter;
mod three_pupils;

use fizeau_core::{Answer, Layout, Needs, Problem, Result};

pub use atlas::Atlas;
pub use hex_grid::{HexGrid, hex_grid};
pub use prime_grid::PrimeGrid;
pub use ring::Ring;
pub use scatter::Scatter;
pub use three_pupils::ThreePupils;

use crate::bounds::fewest_pupils;

/// A construction's layout, with its distance from the fewest pupils possible.
fn with_count_bound(layout: Layout, objective: f64) -> Answer<Layout> {
    let bound = fewest_pupils(objective / (2.0 * layout.largest_radius()));
    let count = layout.count();
    let ratio = count as f64 / bound;
    Answer::converged(layout)
        .with_figure("lower_bound", bound)
        .with_figure("ratio", ratio)
        .with_note(format!("{count} pupils, {ratio:.2} times the lower bound of {bound}"))
}

/// The size and extent of a seeded start.
struct Start {
    count: usize,
    radius: f64,
    /// The greatest distance of a centre from the origin.
    spread: f64,
}

impl Start {
    /// `spread` is the stage's argument, if given.
    fn new(problem: &Problem, spread: Option<f64>) -> Result<Self> {
        let count = problem.count()?;
        let limits = &problem.constraints;
        let radius = match (problem.pupil_radius, problem.objective_radius) {
            // About the size at which a good layout of this many pupils covers.
            (None, Some(objective)) => (0.7 * objective / count as f64)
                .clamp(limits.min_radius, limits.max_radius.unwrap_or(f64::MAX)),
            _ => problem.radius()?,
        };
        let objective = problem.objective_radius.unwrap_or(1.4 * radius * count as f64);
        let room = limits.envelope_radius.map_or(f64::INFINITY, |envelope| (envelope - radius).max(0.0));
        Ok(Self { count, radius, spread: spread.unwrap_or((0.5 * objective).min(room)) })
    }

    fn needs(problem: &Problem) -> Result<Needs> {
        problem.count()?;
        Ok(if problem.pupil_radius.is_some() { Needs::NOTHING } else { Needs::OBJECTIVE })
    }
}
