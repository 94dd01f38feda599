//! The one error type.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A result whose error is Fizeau's.
///
/// ```
/// # use fizeau_core::*;
/// let objective: Result<f64> = Problem::default().objective();
/// assert!(objective.is_err_and(|error| error.is_input()));
/// ```
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Bad input, or a stage that failed. Not converging is an [`Outcome`](crate::Outcome).
///
/// ```
/// # use fizeau_core::*;
/// let error = Error::input("give a radius").at("pupil 2");
/// assert_eq!(error.to_string(), "pupil 2: give a radius");
/// assert!(error.is_input() && !Error::failure("the solver diverged").is_input());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    cause: Cause,
    message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Input,
    Failure,
    Cancelled,
}

impl Error {
    /// The user's input is at fault. Say what is wrong and how to mend it.
    pub fn input(message: impl fmt::Display) -> Self {
        Self { cause: Cause::Input, message: message.to_string() }
    }

    /// A stage or a plugin could not do its work.
    pub fn failure(message: impl fmt::Display) -> Self {
        Self { cause: Cause::Failure, message: message.to_string() }
    }

    /// Puts the name of a file, key or stage before the message.
    #[must_use]
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// Whether the user's input is at fault.
    pub fn is_input(&self) -> bool {
        self.cause == Cause::Input
    }

    /// Long work was given up part way, since the run was cancelled.
    #[doc(hidden)]
    pub fn cancelled() -> Self {
        Self { cause: Cause::Cancelled, message: "it was cancelled".into() }
    }

    /// A stage that works on a layout was given none.
    #[doc(hidden)]
    pub fn no_layout() -> Self {
        Self::input("it needs a layout to start from")
    }

    /// See [`Self::cancelled`].
    #[doc(hidden)]
    pub fn is_cancelled(&self) -> bool {
        self.cause == Cause::Cancelled
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// `None` for work that was [cancelled](Error::cancelled), so that its caller can hand back its best.
#[doc(hidden)]
pub fn unless_cancelled<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.is_cancelled() => Ok(None),
        other => other.map(Some),
    }
}

/// Turns a panic in `work` into a failure that keeps its message.
#[doc(hidden)]
pub fn without_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Err(Error::failure(format!("it panicked: {}", text.unwrap_or("no message"))))
    })
}
