//! The one list of built-ins, and how each is made from its parameters.
use fizeau_core::{Component, Error, Kind, Result};
use serde_json::Value;

use crate::{layout, oracle, position, radius, search};

/// A built-in stage or oracle.
#[derive(Clone, Copy)]
pub struct Builtin {
    /// Its name in a pipeline.
    pub name: &'static str,
    /// The trait that it implements.
    pub kind: Kind,
    /// The JSON Schema of its parameters.
    pub schema: fn() -> Value,
}

impl Builtin {
    /// Makes it from an object of parameters.
    pub fn build(&self, parameters: &Value) -> Result<Component> {
        let tagged = serde_json::json!({ self.name: parameters });
        let configured: Box<dyn Configured> = serde_json::from_value(tagged).map_err(Error::input)?;
        Ok(configured.into_component())
    }
}

#[typetag::deserialize]
trait Configured {
    fn into_component(self: Box<Self>) -> Component;
}

macro_rules! catalogue {
    ($($name:tt: $kind:ident = $parameters:ty,)*) => {
        $(
            #[typetag::deserialize(name = $name)]
            impl Configured for $parameters {
                fn into_component(self: Box<Self>) -> Component {
                    Component::$kind(self)
                }
            }
        )*

        /// Every built-in.
        pub fn builtins() -> Vec<Builtin> {
            vec![$(Builtin {
                name: $name,
                kind: Kind::$kind,
                schema: || schemars::schema_for!($parameters).into(),
            }),*]
        }
    };
}

catalogue! {
    "prime-grid": InitialLayout = layout::PrimeGrid,
    "three-pupils": InitialLayout = layout::ThreePupils,
    "random": InitialLayout = layout::Scatter,
    "ring": InitialLayout = layout::Ring,
    "hex-grid": InitialLayout = layout::HexGrid,
    "atlas": InitialLayout = layout::Atlas,
    "resize": RadiusOptimizer = radius::Resize,
    "minimize-radii": RadiusOptimizer = radius::MinimizeRadii,
    "minimize-area": RadiusOptimizer = radius::MinimizeArea,
    "exhaustive": RadiusOptimizer = radius::Exhaustive,
    "move": PositionOptimizer = position::Move,
    "maximize-objective": Stage = search::MaximizeObjective,
    "prune": Stage = search::Prune,
    "polish": Stage = search::Polish,
    "search": Stage = search::Search,
    "apollonius": CoverageOracle = oracle::Apollonius,
    "interval": CoverageOracle = oracle::Interval,
}
