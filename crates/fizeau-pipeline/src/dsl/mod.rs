//! The pipeline language.

mod parser;
mod syntax;

pub(crate) use parser::MOST_BYTES;
pub use syntax::Pipeline;
pub(crate) use syntax::{Argument, Call, MOST_LISTED, MOST_NESTING, spell};
