//! TOML values that know their place.

use fizeau_core::{Error, Result, check_length};
use fizeau_formats::{parse_angle, parse_length};
use serde_json::Value;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::Pipeline;
use crate::dsl::MOST_NESTING;
use crate::place::Place;

/// A key and its value.
#[derive(Clone)]
pub struct Item<'a> {
    pub key: &'a str,
    pub key_place: Place,
    pub place: Place,
    value: &'a DeValue<'a>,
}

pub fn items<'a>(table: &'a DeTable<'a>, file: &Place) -> Vec<Item<'a>> {
    let item = |(key, value): (&'a Spanned<_>, &'a Spanned<DeValue<'a>>)| Item {
        key: std::borrow::Cow::as_ref(key.get_ref()),
        key_place: file.at(key.span().start),
        place: file.at(value.span().start),
        value: value.get_ref(),
    };
    table.iter().map(item).collect()
}

impl<'a> Item<'a> {
    fn wrong(&self, wanted: &str) -> Error {
        self.place.error(format!("`{}` cannot be this {}; give {wanted}", self.key, self.value.type_str()))
    }

    pub fn table(&self) -> Result<Vec<Item<'a>>> {
        let table =
            self.value.as_table().ok_or_else(|| self.wrong(&format!("a table, such as [{}]", self.key)))?;
        Ok(items(table, &self.place))
    }

    pub fn list(&self) -> Result<Vec<Item<'a>>> {
        let list = self.value.as_array().ok_or_else(|| self.wrong("a list"))?;
        let item = |value: &'a Spanned<DeValue<'a>>| Item {
            place: self.place.at(value.span().start),
            value: value.get_ref(),
            ..self.clone()
        };
        Ok(list.iter().map(item).collect())
    }

    pub fn text(&self) -> Result<&'a str> {
        self.value.as_str().ok_or_else(|| self.wrong("text in quotes"))
    }

    pub fn boolean(&self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.wrong("true or false"))
    }

    fn integer(&self) -> Option<i64> {
        self.value
            .as_integer()
            .and_then(|integer| i64::from_str_radix(integer.as_str(), integer.radix()).ok())
    }

    pub fn whole(&self) -> Result<u64> {
        let whole = self.integer().and_then(|integer| u64::try_from(integer).ok());
        whole.ok_or_else(|| self.wrong("a whole number from 0, below 2⁶³"))
    }

    pub fn number(&self) -> Result<f64> {
        let digits = self.value.as_float().map(|float| float.as_str());
        let digits = digits.or(self
            .value
            .as_integer()
            .filter(|integer| integer.radix() == 10)
            .map(|integer| integer.as_str()));
        let number = digits
            .and_then(|digits| digits.parse::<f64>().ok())
            .or(self.integer().map(|integer| integer as f64));
        match number.ok_or_else(|| self.wrong("a number"))? {
            number if number.is_finite() => Ok(number),
            number => Err(self.place.error(format!("`{}` is {number}; give a finite number", self.key))),
        }
    }

    fn quantity(&self, parse: fn(&str) -> Result<f64>) -> Result<f64> {
        self.value
            .as_str()
            .map_or_else(|| self.number(), |text| parse(text).map_err(|error| self.place.locate(error)))
    }

    /// A coordinate, in metres.
    pub fn signed_length(&self) -> Result<f64> {
        self.quantity(parse_length)
    }

    fn positive(&self, value: f64) -> Result<f64> {
        check_length(&format!("`{}`", self.key), value)
            .map(|()| value)
            .map_err(|error| self.place.locate(error))
    }

    pub fn length(&self) -> Result<f64> {
        self.positive(self.signed_length()?)
    }

    pub fn length_or_zero(&self) -> Result<f64> {
        if self.signed_length()? == 0.0 { Ok(0.0) } else { self.length() }
    }

    pub fn angle(&self) -> Result<f64> {
        self.positive(self.quantity(parse_angle)?)
    }

    pub fn json(&self, depth: usize) -> Result<Value> {
        Ok(match self.value {
            _ if depth > MOST_NESTING => {
                return Err(self
                    .place
                    .error(format!("the nesting is past the limit of {MOST_NESTING} levels; flatten it")));
            }
            DeValue::String(text) => text.as_ref().into(),
            DeValue::Boolean(truth) => (*truth).into(),
            DeValue::Array(_) => {
                self.list()?.iter().map(|item| item.json(depth + 1)).collect::<Result<_>>()?
            }
            DeValue::Table(_) => self
                .table()?
                .iter()
                .map(|item| Ok((item.key, item.json(depth + 1)?)))
                .collect::<Result<_>>()?,
            _ => {
                self.integer().map_or_else(|| self.number().map(Value::from), |integer| Ok(integer.into()))?
            }
        })
    }

    /// A string in the pipeline language, whose errors point into the file.
    pub fn pipeline(&self) -> Result<Pipeline> {
        let text = self.text()?;
        let offsets = raw_offsets(self.place.rest(), text);
        Pipeline::parse_within(text, &|offset| self.place.at(self.place.offset() + offsets[offset]))
    }
}

/// For each byte of a string's value and for its end, the offset in the string as written.
fn raw_offsets(raw: &str, value: &str) -> Vec<usize> {
    let has_escapes = raw.starts_with('"');
    let is_multiline = raw.starts_with("\"\"\"") || raw.starts_with("'''");
    let rest = |at: usize| raw.get(at..).unwrap_or_default();
    let mut at = if is_multiline { 3 + usize::from(rest(3).starts_with('\n')) } else { 1 };
    let mut offsets = Vec::with_capacity(value.len() + 1);
    for c in value.chars() {
        while let Some(after) =
            rest(at).strip_prefix('\\').filter(|after| has_escapes && after.starts_with([' ', '\t', '\n']))
        {
            at = raw.len() - after.trim_start_matches([' ', '\t', '\n']).len();
        }
        offsets.extend(std::iter::repeat_n(at, c.len_utf8()));
        at += match rest(at).as_bytes() {
            [b'\\', b'U', ..] if has_escapes => 10,
            [b'\\', b'u', ..] if has_escapes => 6,
            [b'\\', b'x', ..] if has_escapes => 4,
            [b'\\', ..] if has_escapes => 2,
            _ => c.len_utf8(),
        };
    }
    offsets.push(at);
    offsets
}
