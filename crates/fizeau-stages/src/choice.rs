//! A goal as a stage's parameter.

use std::borrow::Cow;
use std::marker::PhantomData;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::goals::{self, Goal, Unknown};

/// A stage that takes a goal. It offers each goal whose unknown it can solve for.
pub trait Seeker {
    fn solves_for(unknown: Unknown) -> bool;
}

/// One of the goals that the stage `S` offers.
pub struct Choice<S>(pub &'static dyn Goal, PhantomData<fn() -> S>);

impl<S: Seeker> Choice<S> {
    pub fn of(goal: &'static dyn Goal) -> Self {
        Self(goal, PhantomData)
    }

    fn offered() -> impl Iterator<Item = &'static dyn Goal> {
        goals::ALL.iter().copied().filter(|goal| S::solves_for(goal.unknown()))
    }
}

impl<S> Serialize for Choice<S> {
    fn serialize<W: Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
        writer.serialize_str(self.0.name())
    }
}

impl<'de, S: Seeker> Deserialize<'de> for Choice<S> {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        let name = String::deserialize(reader)?;
        let goal = Self::offered().find(|goal| goal.name() == name);
        goal.map(Self::of)
            .ok_or_else(|| serde::de::Error::custom(format!("`{name}` is not one of its goals")))
    }
}

impl<S: Seeker> JsonSchema for Choice<S> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Goal".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": "string", "enum": Self::offered().map(Goal::name).collect::<Vec<_>>() })
    }
}
