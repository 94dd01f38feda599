//! Reading and writing layouts.
//!
//! This crate is a part of Fizeau's implementation. The stable interface is the `fizeau`
//! crate.

mod alignment;
mod arrays;
mod earth;
mod files;
mod json;
mod kinds;
mod reader;
mod table;
mod units;
mod utm;
mod vectors;
mod workbook;
mod write;

pub use alignment::{Part, check_alignment, levelled};
pub use files::{MEBIBYTE, decode, read_text, write_atomically};
pub use json::{RESULT_FORMAT, parse_json};
pub use reader::{Decimal, Frame, LayoutReader, Reading, is_about_ignored_heights};
pub use units::{parse_angle, parse_length};
pub use utm::{locate_on_grid, unknown_north};
pub use write::{AntennaList, Drawing, csv_cell, images_to_fits, open_area, to_csv, to_fits, to_named_csv};

/// The start of a user's text, fit to stand in a message.
pub fn excerpt(text: &str) -> String {
    let start = text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c });
    start.chain(text.chars().nth(60).map(|_| '…')).collect()
}
