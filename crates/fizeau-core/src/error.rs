//! The one error type.

use std::fmt;

/// A result whose error is Fizeau's.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Bad input, or a stage that failed. Not converging is an [`Outcome`](crate::Outcome).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    is_input: bool,
    message: String,
}

impl Error {
    /// The user's input is at fault. Say what is wrong and how to mend it.
    pub fn input(message: impl fmt::Display) -> Self {
        Self { is_input: true, message: message.to_string() }
    }

    /// A stage or a plugin could not do its work.
    pub fn failure(message: impl fmt::Display) -> Self {
        Self { is_input: false, message: message.to_string() }
    }

    /// Puts the name of a file, key or stage before the message.
    #[must_use]
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// Whether the user's input is at fault.
    pub fn is_input(&self) -> bool {
        self.is_input
    }

    /// The failure that stands for a caught panic.
    #[doc(hidden)]
    pub fn from_panic(payload: &(dyn std::any::Any + Send)) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Self::failure(format!("it panicked: {}", text.unwrap_or("no message")))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
