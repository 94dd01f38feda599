//! A stage's name and parameters, and how it is made from them.

use std::sync::Arc;

use fizeau_core::{
    Component, CoverageOracle, Error, InitialLayout, Kind, PositionOptimizer, RadiusOptimizer, Result, Stage,
};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::Value;

type Build = dyn Fn(&Value) -> Result<Component> + Send + Sync;

/// A named stage or oracle, ready to be exported from a plugin or added to a registry.
///
/// The type's fields are its parameters. Its doc comments and serde defaults are what
/// `fizeau stages` shows.
#[derive(Clone)]
pub struct Definition {
    name: String,
    kind: Kind,
    schema: Value,
    is_thread_safe: bool,
    build: Arc<Build>,
}

macro_rules! constructor {
    ($(#[$doc:meta] $function:ident: $kind:ident,)*) => {$(
        #[$doc]
        pub fn $function<T: $kind + DeserializeOwned + JsonSchema + 'static>(name: &str) -> Self {
            Self::new(name, Kind::$kind, schemars::schema_for!(T).into(), |parameters| {
                Ok(Component::$kind(Box::new(T::deserialize(parameters).map_err(Error::input)?)))
            })
        }
    )*};
}

impl Definition {
    constructor! {
        /// Defines an [`InitialLayout`].
        initial_layout: InitialLayout,
        /// Defines a [`RadiusOptimizer`].
        radius_optimizer: RadiusOptimizer,
        /// Defines a [`PositionOptimizer`].
        position_optimizer: PositionOptimizer,
        /// Defines a general [`Stage`].
        stage: Stage,
        /// Defines a [`CoverageOracle`].
        coverage_oracle: CoverageOracle,
    }

    #[doc(hidden)]
    pub fn new(
        name: &str,
        kind: Kind,
        schema: Value,
        build: impl Fn(&Value) -> Result<Component> + Send + Sync + 'static,
    ) -> Self {
        Self { name: name.to_owned(), kind, schema, is_thread_safe: true, build: Arc::new(build) }
    }

    /// Has the host call it from one thread at a time, as a library with global state needs.
    #[must_use]
    pub fn single_threaded(self) -> Self {
        Self { is_thread_safe: false, ..self }
    }

    /// Its name in a pipeline.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The trait that it implements.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The JSON Schema of its parameters.
    pub fn schema(&self) -> &Value {
        &self.schema
    }

    /// Whether it may run on several threads at once.
    pub fn is_thread_safe(&self) -> bool {
        self.is_thread_safe
    }

    #[doc(hidden)]
    pub fn build(&self, parameters: &Value) -> Result<Component> {
        (self.build)(parameters)
    }
}
