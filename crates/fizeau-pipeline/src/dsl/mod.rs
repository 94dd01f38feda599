//! The pipeline language.

mod parser;

use std::fmt;

use fizeau_core::{Error, Result};
use serde_json::Value;

use crate::place::Place;

/// Of pipelines within stages, and of values within values.
pub(crate) const MOST_NESTING: usize = 16;

/// Stages in order, as in `prime-grid → move(iterations = 24) → minimize-area`.
///
/// Parsing checks the grammar. Names and arguments are checked when a run starts.
#[derive(Clone, Debug)]
pub struct Pipeline(pub(crate) Vec<Call>);

/// `name(arguments) { body }`
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub name: String,
    pub place: Place,
    pub arguments: Vec<Argument>,
    pub body: Option<Pipeline>,
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    /// `None` for the number of a `repeat` or `best-of`.
    pub key: Option<String>,
    pub key_place: Place,
    pub value: Value,
    pub value_place: Place,
}

impl Pipeline {
    /// Parses `text`, which errors call `name`.
    #[doc(hidden)]
    pub fn parse_named(name: &str, text: &str) -> Result<Self> {
        let start = Place::start_of(name, text);
        Self::parse_within(text, &|offset| start.at(offset))
    }

    /// `place` says where an offset in `text` lies in the user's file.
    pub(crate) fn parse_within(text: &str, place: &dyn Fn(usize) -> Place) -> Result<Self> {
        parser::parse(text, place)
    }
}

impl std::str::FromStr for Pipeline {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_named("pipeline", text)
    }
}

impl fmt::Display for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, call) in self.0.iter().enumerate() {
            write!(f, "{}{}", if index > 0 { " → " } else { "" }, call.name)?;
            let arguments = call.arguments.iter().map(|argument| match &argument.key {
                Some(key) => format!("{} = {}", spell(&key.as_str().into()), spell(&argument.value)),
                None => spell(&argument.value),
            });
            if !call.arguments.is_empty() {
                write!(f, "({})", arguments.collect::<Vec<_>>().join(", "))?;
            }
            if let Some(body) = &call.body {
                write!(f, " {{ {body} }}")?;
            }
        }
        Ok(())
    }
}

/// A value as the language writes it.
pub(crate) fn spell(value: &Value) -> String {
    match value {
        Value::String(word) if parser::is_word(word) && !["true", "false"].contains(&word.as_str()) => {
            word.clone()
        }
        Value::Array(items) => format!("[{}]", items.iter().map(spell).collect::<Vec<_>>().join(", ")),
        Value::Object(fields) => {
            let fields = fields
                .iter()
                .map(|(key, value)| format!("{} = {}", spell(&key.as_str().into()), spell(value)));
            format!("{{ {} }}", fields.collect::<Vec<_>>().join(", "))
        }
        other => other.to_string(),
    }
}
