//! The initial layouts that are not the paper's.

mod atlas;
mod hex_grid;
mod ring;
mod scatter;
mod seeded;

pub use atlas::{Atlas, pages_up_to};
pub use hex_grid::{HexGrid, hex_grid, widest_hex_grid};
pub use ring::Ring;
pub use scatter::Scatter;
