//! Reading and writing layouts.
//!
//! This crate is a part of Fizeau's implementation. The stable interface is the `fizeau`
//! crate.

mod earth;
mod files;
mod json;
mod reader;
mod table;
mod units;
mod write;

pub use files::{MEBIBYTE, decode, read_text, write_atomically};
pub use json::{RESULT_FORMAT, parse_json};
pub use reader::{Decimal, Frame, LayoutReader, Reading};
pub use units::{parse_angle, parse_length};
pub use write::{images_to_fits, to_casa, to_csv, to_dxf, to_fits};

/// The start of a user's text, fit to stand in a message.
pub fn excerpt(text: &str) -> String {
    let start = text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c });
    start.chain(text.chars().nth(60).map(|_| '…')).collect()
}
