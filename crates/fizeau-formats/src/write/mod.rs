//! Layouts for other tools. Every number reads back to the same bits.

mod dxf;
mod fits;
mod hdu;
mod images;

use fizeau_core::{Layout, Pupil};

pub use dxf::to_dxf;
pub use fits::to_fits;
pub use images::images_to_fits;

fn table(header: &str, layout: &Layout, row: impl Fn(usize, &Pupil) -> String) -> String {
    let rows = layout.pupils().iter().zip(1..).map(|(pupil, number)| row(number, pupil) + "\n");
    std::iter::once(format!("{header}\n")).chain(rows).collect()
}

/// A table with the header `x,y,radius`.
pub fn to_csv(layout: &Layout) -> String {
    table("x,y,radius", layout, |_, pupil| format!("{:?},{:?},{:?}", pupil.x, pupil.y, pupil.radius))
}

/// An antenna list for CASA, in a local tangent plane.
pub fn to_casa(layout: &Layout) -> String {
    let header = "# observatory=Fizeau\n# coordsys=LOC (local tangent plane)\n# x y z diam pad";
    table(header, layout, |number, pupil| {
        format!("{:?} {:?} 0.0 {:?} P{number}", pupil.x, pupil.y, 2.0 * pupil.radius)
    })
}
