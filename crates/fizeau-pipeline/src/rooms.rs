//! How much room a result leaves within each requirement.

use fizeau_core::settings::{Form, Settings};
use fizeau_core::{Result, Silent, figure};
use fizeau_stages::requirements;

use crate::evaluation::Evaluation;

/// One requirement, in words.
#[derive(Clone, Debug)]
pub struct Room {
    /// Its key in a design file.
    pub key: String,
    /// Its setting.
    pub asked: String,
    /// By how much it is met; negative if it is not.
    pub left: String,
    /// Whether it is met.
    pub is_met: bool,
}

impl Evaluation {
    /// Each requirement that the verdict judged.
    #[doc(hidden)]
    pub fn rooms(&self) -> Result<Vec<Room>> {
        let mut problem = self.design()?.problem;
        problem.objective_radius = self.objective_radius;
        let (limits, mut rooms) = (&problem.constraints, Vec::new());
        for requirement in requirements::judged(&problem) {
            let (key, room) = (requirement.key(), requirement.room(&problem, &self.pupils, &Silent)?);
            // What another requirement misses only once the pupils are misplaced is laid to that setting.
            let laid = self.violations.iter().find(|violation| violation.constraint == key && room >= 0.0);
            let room = laid.map_or(room, |violation| -violation.amount);
            let (unit, size) = if requirement.is_optical() { ("", 1.0) } else { (" m", self.reach) };
            let is_met = laid.is_none()
                && (room >= 0.0 || requirement.judge(&problem, &self.pupils, &Silent)?.is_none());
            let left =
                if is_met && room < 1e-6 * size { "none".into() } else { format!("{}{unit}", figure(room)) };
            let form = limits.index_of(key).map(|index| limits.declared()[index].form);
            let metres = if matches!(form, Some(Form::Length | Form::LengthOrZero)) { " m" } else { "" };
            let value = limits.index_of(key).and_then(|index| limits.get(index));
            let asked = value.map_or(String::new(), |value| format!("{value}{metres}"));
            rooms.extend(room.is_finite().then(|| Room { key: key.into(), asked, left, is_met }));
        }
        Ok(rooms)
    }
}
