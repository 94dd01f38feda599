//! What a stage hands back.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// How a stage ended. Each outcome comes with the best layout so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// It finished its work.
    Converged,
    /// It used up its iterations, starts or time.
    OutOfBudget,
    /// It found no layout that covers within the constraints.
    Infeasible,
    /// It was cancelled.
    Interrupted,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Converged => "converged",
            Self::OutOfBudget => "out-of-budget",
            Self::Infeasible => "infeasible",
            Self::Interrupted => "interrupted",
        })
    }
}

/// How good one of a stage's [starts](crate::Needs::starts) is. The lesser score is the better.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Score {
    /// How far the layout is from valid, and 0 if it is valid. This is compared first.
    pub shortfall: f64,
    /// What the stage minimizes.
    pub cost: f64,
}

impl Score {
    /// The score of a start that found nothing worth keeping.
    pub const WORST: Self = Self { shortfall: f64::MAX, cost: f64::MAX };

    /// Whether there is no shortfall.
    pub fn is_valid(self) -> bool {
        self.shortfall == 0.0
    }
}

/// A stage's radii, centres or layout, with what it has to say about them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer<T> {
    /// The radii, centres or layout.
    pub value: T,
    /// How the stage ended.
    pub outcome: Outcome,
    /// The objective's radius from here on, where the stage changes it.
    pub objective_radius: Option<f64>,
    /// Numbers for the stage's entry in the result, such as `lower_bound`.
    pub figures: BTreeMap<String, f64>,
    /// Remarks for the user.
    pub notes: Vec<String>,
    /// How this start ranks among the others. Without a score the runner ranks it: a valid
    /// layout first, then the least α*, or the greatest reach where there is no objective.
    pub score: Option<Score>,
}

impl<T> Answer<T> {
    /// An answer with any outcome.
    pub fn new(value: T, outcome: Outcome) -> Self {
        Self {
            value,
            outcome,
            objective_radius: None,
            figures: BTreeMap::new(),
            notes: Vec::new(),
            score: None,
        }
    }

    /// The answer of a stage that finished its work.
    pub fn converged(value: T) -> Self {
        Self::new(value, Outcome::Converged)
    }

    /// Sets the objective's radius for the later stages and the verdict.
    #[must_use]
    pub fn with_objective(mut self, radius: f64) -> Self {
        self.objective_radius = Some(radius);
        self
    }

    /// Adds a named number.
    #[must_use]
    pub fn with_figure(mut self, name: &str, value: f64) -> Self {
        self.figures.insert(name.to_owned(), value);
        self
    }

    /// Adds a remark.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Sets the score of this start.
    #[must_use]
    pub fn with_score(mut self, score: Score) -> Self {
        self.score = Some(score);
        self
    }

    /// Converts the value, keeping the rest.
    pub fn try_map<U, E>(self, convert: impl FnOnce(T) -> Result<U, E>) -> Result<Answer<U>, E> {
        let Self { value, outcome, objective_radius, figures, notes, score } = self;
        Ok(Answer { value: convert(value)?, outcome, objective_radius, figures, notes, score })
    }
}
