//! A drawing for cutting a mask.

use fizeau_core::Layout;

/// An AutoCAD R12 drawing in millimetres, with a circle for each pupil that has a size.
/// `scale` is the mask's size over the layout's.
pub fn to_dxf(layout: &Layout, scale: f64) -> String {
    let mut text = String::new();
    let mut groups = |groups: &[(u32, &str)]| {
        text.extend(groups.iter().map(|(code, value)| format!("{code:>3}\n{value}\n")))
    };
    // R12 has no units; readers that know `$INSUNITS` take 4 as millimetres.
    groups(&[
        (0, "SECTION"),
        (2, "HEADER"),
        (9, "$ACADVER"),
        (1, "AC1009"),
        (9, "$INSUNITS"),
        (70, "4"),
        (0, "ENDSEC"),
    ]);
    groups(&[(0, "SECTION"), (2, "ENTITIES")]);
    for pupil in layout.pupils().iter().filter(|pupil| pupil.radius > 0.0) {
        let [x, y, radius] =
            [pupil.x, pupil.y, pupil.radius].map(|length| format!("{:?}", 1e3 * scale * length));
        groups(&[(0, "CIRCLE"), (8, "PUPILS"), (10, &x), (20, &y), (30, "0.0"), (40, &radius)]);
    }
    groups(&[(0, "ENDSEC"), (0, "EOF")]);
    text
}
