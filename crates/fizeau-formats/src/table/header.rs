//! What the columns' names mean.

use fizeau_core::{Error, Result};

use crate::excerpt;
use crate::units::{LENGTH_UNITS, Unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    X,
    Y,
    Height,
    Radius,
    Diameter,
    /// A radius or a diameter.
    Size,
    Label,
    Unit,
    Unknown,
}

#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub role: Role,
    /// The unit as written, known or not.
    pub unit: Option<String>,
    /// A letter such as `n`, which yields to a full name.
    is_weak: bool,
}

const FILLERS: &[&str] = &[
    "pos",
    "position",
    "centre",
    "center",
    "coord",
    "coordinate",
    "offset",
    "pupil",
    "hole",
    "dish",
    "ant",
    "antenna",
    "mirror",
    "aperture",
    "station",
    "segment",
    "of",
];
const LABELS: &[&str] =
    &["", "name", "id", "index", "idx", "i", "no", "nr", "num", "number", "label", "pad", "mount"];

impl Column {
    pub fn named(name: &str) -> Self {
        let lower = name.to_lowercase();
        let (stem, mut unit) = match lower.split_once(['[', '(']) {
            Some((stem, rest)) => {
                (stem, Some(rest.trim_end_matches([']', ')']).trim().trim_start_matches("in ").to_owned()))
            }
            None => (lower.as_str(), None),
        };
        let mut words: Vec<&str> =
            stem.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        if unit.is_none() && words.len() > 1 && words.last().is_some_and(|word| Unit::named(word).is_some()) {
            unit = words.pop().map(str::to_owned);
            words.pop_if(|word| *word == "in");
        }
        words.retain(|word| !FILLERS.contains(word));
        let word = words.concat();
        let role = match word.as_str() {
            "x" | "xc" | "cx" | "x0" | "xpos" | "posx" | "east" | "easting" | "e" => Role::X,
            "y" | "yc" | "cy" | "y0" | "ypos" | "posy" | "north" | "northing" | "n" => Role::Y,
            "z" | "up" | "u" | "height" | "el" | "elevation" | "alt" | "altitude" => Role::Height,
            "radius" | "radii" | "rad" | "r" => Role::Radius,
            "diameter" | "diam" | "dia" | "d" | "ø" => Role::Diameter,
            "size" | "width" => Role::Size,
            "unit" | "units" => Role::Unit,
            word if LABELS.contains(&word) => Role::Label,
            _ => Role::Unknown,
        };
        Self { name: excerpt(name), role, unit, is_weak: ["e", "n", "u", "r", "d"].contains(&word.as_str()) }
    }

    pub fn stated_unit(&self) -> Result<Option<Unit>> {
        let known = |name: &String| {
            Unit::named(name).ok_or_else(|| {
                Error::input(format!(
                    "the column `{}` is not in {LENGTH_UNITS}; convert it, or pass --columns and --unit",
                    self.name
                ))
            })
        };
        self.unit.as_ref().map(known).transpose()
    }
}

pub struct Header(pub Vec<Column>);

impl Header {
    pub fn of<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Self {
        Self(names.into_iter().map(|name| Column::named(name.as_ref())).collect())
    }

    pub fn has(&self, role: Role) -> bool {
        self.0.iter().any(|column| column.role == role)
    }

    pub fn has_position(&self) -> bool {
        self.has(Role::X) && self.has(Role::Y)
    }

    /// Whether no unknown word stands among the known, as it would in a sentence.
    pub fn is_plain(&self) -> bool {
        let mut tail = self.0.iter().skip_while(|column| column.role != Role::Unknown);
        tail.all(|column| matches!(column.role, Role::Unknown | Role::Label | Role::Height))
    }

    pub fn find(&self, role: Role) -> Result<Option<usize>> {
        let all = || self.0.iter().enumerate().filter(|(_, column)| column.role == role);
        let has_strong = all().any(|(_, column)| !column.is_weak);
        let mut found = all().filter(|(_, column)| column.is_weak != has_strong);
        match (found.next(), found.next()) {
            (Some((_, first)), Some((_, second))) => Err(Error::input(format!(
                "the columns `{}` and `{}` mean the same; name the one to use with --columns, and the other `-`",
                first.name, second.name
            ))),
            (first, _) => Ok(first.map(|(index, _)| index)),
        }
    }
}
