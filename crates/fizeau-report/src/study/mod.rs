//! A study's table, as rows, as CSV and as a page.

mod atlas;
mod figures;
mod row;

use fizeau_formats::csv_cell;
use serde_json::{Map, Value, json};

use crate::escape;
use figures::{COLUMNS, FIGURES};
pub use row::Row;

/// The runs of a study that have ended.
pub struct StudyTable {
    /// The varied keys.
    pub keys: Vec<String>,
    /// In the study's order.
    pub rows: Vec<Row>,
}

impl StudyTable {
    /// Whether a varied key may not be called so.
    pub fn is_column(key: &str) -> bool {
        COLUMNS.contains(&key)
    }

    /// Each row by the names of its columns.
    pub fn records(&self) -> Vec<Map<String, Value>> {
        let record = |row: &Row| {
            let varied = self.keys.iter().cloned().zip(row.values.iter().cloned());
            varied.chain(COLUMNS.map(|column| (column.to_owned(), row.cells[column].clone()))).collect()
        };
        self.rows.iter().map(record).collect()
    }

    /// The column and the label of the usual figures, and of those that the runs were asked for.
    pub fn main_figures(&self) -> Vec<(&'static str, &'static str)> {
        let usual = ["pupil_count", "reach", "alpha", "area"];
        let is_asked = |column: &str| {
            let asks = |row: &Row| {
                !row.cells[column].is_null() && (column == "mtf_floor" || row.extras["sought"] == column)
            };
            !usual.contains(&column) && self.rows.iter().any(asks)
        };
        let usual = usual.iter().flat_map(|column| FIGURES.iter().find(|figure| figure.column == *column));
        usual
            .chain(FIGURES.iter().filter(|figure| is_asked(figure.column)))
            .map(|figure| (figure.column, figure.label))
            .collect()
    }

    /// How many runs ended with a layout that is not valid, and the verdict of the first.
    pub fn misses(&self) -> Option<(usize, &str)> {
        let missed = self.rows.iter().filter(|row| row.cells["valid"] == false);
        let verdicts: Vec<_> = missed.filter_map(|row| row.extras["verdict"].as_str()).collect();
        Some((verdicts.len(), verdicts.first()?))
    }

    /// The first warning of a setting that a run did not use.
    pub fn unused_setting(&self) -> Option<&str> {
        self.rows.iter().find_map(|row| row.extras["unused"].as_str())
    }

    /// With a header. What a run lacks is an empty cell.
    pub fn to_csv(&self) -> String {
        let cell = |value: &Value| match value {
            Value::Null => String::new(),
            Value::Number(_) | Value::Bool(_) => value.to_string(),
            Value::String(text) => csv_cell(text),
            _ => csv_cell(&value.to_string()),
        };
        let header = self.keys.iter().map(String::as_str).chain(COLUMNS).map(csv_cell).collect::<Vec<_>>();
        let rows = self.records().into_iter().map(|record| record.values().map(cell).collect::<Vec<_>>());
        std::iter::once(header).chain(rows).map(|cells| cells.join(",") + "\n").collect()
    }

    /// One page that needs nothing but the runs' pictures, which lie beside their results.
    pub fn to_html(&self, title: &str) -> String {
        let figures = FIGURES.map(|figure| json!({ "key": figure.column, "label": figure.label, "isMaximized": figure.is_maximized() }));
        let data = json!({ "keys": self.keys, "figures": figures, "runs": self.rows.iter().map(Row::to_json).collect::<Value>() });
        format!(
            include_str!("page.html"),
            title = escape(title),
            style = include_str!("../page.css"),
            // No tag can be closed from within the data.
            data = data.to_string().replace('<', "\\u003c"),
            script = [include_str!("chart.js"), include_str!("page.js")].concat(),
        )
    }
}
