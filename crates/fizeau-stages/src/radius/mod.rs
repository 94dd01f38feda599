//! The radius optimizers.

mod exhaustive;
mod grid_search;
mod minimize;
mod program;
mod resize;

use std::f64::consts::PI;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use exhaustive::Exhaustive;
pub use minimize::{MinimizeArea, MinimizeRadii};
pub use resize::Resize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(inline)]
pub enum Cost {
    Radii,
    Area,
}

impl Cost {
    pub fn of(self, radii: impl IntoIterator<Item = f64>) -> f64 {
        let each = |radius: f64| if self == Self::Area { PI * radius * radius } else { radius };
        radii.into_iter().map(each).sum()
    }
}
