//! Layouts for other tools. Every number reads back to the same bits.

mod antennas;
mod csv;
mod dxf;
mod fits;
mod hdu;
mod images;
mod svg;

pub use antennas::AntennaList;
pub use csv::to_csv;
pub use dxf::to_dxf;
pub use fits::to_fits;
pub use images::images_to_fits;
pub use svg::to_svg;
