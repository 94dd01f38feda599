//! A drawing to scale, for a cutter that takes SVG.

use fizeau_core::Layout;

/// A circle for each pupil that has a size. A unit is a millimetre, and `scale` is the mask's size over the layout's.
pub fn to_svg(layout: &Layout, scale: f64) -> String {
    // In SVG y grows downwards.
    let circles: Vec<_> = (layout.pupils().iter().filter(|pupil| pupil.radius > 0.0))
        .map(|pupil| [pupil.x, 0.0 - pupil.y, pupil.radius].map(|length| 1e3 * scale * length))
        .collect();
    let furthest = |axis: usize, sign: f64| {
        circles.iter().map(|circle| sign * circle[axis] + 1.5 * circle[2]).reduce(f64::max).unwrap_or(1.0)
    };
    let [left, top] = [0, 1].map(|axis| -furthest(axis, -1.0));
    let [width, height] = [furthest(0, 1.0) - left, furthest(1, 1.0) - top];
    let body: String = circles
        .iter()
        .map(|[x, y, radius]| format!("<circle cx='{x:?}' cy='{y:?}' r='{radius:?}'/>\n"))
        .collect();
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}mm' height='{height}mm' viewBox='{left} {top} {width} {height}'>\n\
         <g id='PUPILS' fill='none' stroke='black' stroke-width='{}'>\n{body}</g>\n</svg>\n",
        1e-3 * width.max(height)
    )
}
