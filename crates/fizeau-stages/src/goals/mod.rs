//! What a stage can seek: one file for each goal.

mod alpha;
mod area;
mod contrast;
mod count;
mod fill;
mod margin;
mod radii;
mod reach;
mod role;
mod separation;

pub use area::Area;
pub(crate) use margin::Margin;
pub use radii::Radii;
pub(crate) use reach::Reach;
pub use role::{Goal, Level, PowerSum, Unknown};

/// Every goal.
pub const ALL: &[&dyn Goal] = &[
    &Reach,
    &count::Count,
    &Area,
    &Radii,
    &alpha::Alpha,
    &Margin,
    &contrast::Contrast,
    &fill::Fill,
    &separation::Separation,
];

/// The goal called `name`.
pub fn named(name: &str) -> Option<&'static dyn Goal> {
    ALL.iter().copied().find(|goal| goal.name() == name)
}
