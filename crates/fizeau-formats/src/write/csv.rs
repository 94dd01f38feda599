//! The plain table.

use fizeau_core::Layout;

/// A table with the header `x,y,radius`, and `z` if the pupils have heights.
pub fn to_csv(layout: &Layout) -> String {
    let mut text = format!("x,y,radius{}\n", if layout.heights().is_empty() { "" } else { ",z" });
    for (index, pupil) in layout.pupils().iter().enumerate() {
        text += &format!("{:?},{:?},{:?}", pupil.x, pupil.y, pupil.radius);
        text.extend(layout.heights().get(index).map(|z| format!(",{z:?}")));
        text.push('\n');
    }
    text
}
