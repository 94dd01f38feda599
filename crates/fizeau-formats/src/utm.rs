//! The UTM grid: where on Earth a layout on it stands.

use fizeau_core::{Layout, Point, Site, UtmZone};

use crate::earth::{EQUATORIAL_RADIUS, FLATTENING};

/// No local frame has its origin this far from its array.
pub const REMOTE: f64 = 1e5;

/// The mean of the centres, if they lie together as far from the origin as a map's coordinates do.
pub fn remote_centre(layout: &Layout) -> Option<Point> {
    let mean = layout.mean_centre();
    (mean.length() > REMOTE.max(2.0 * extent(layout))).then_some(mean)
}

/// How far the centres lie from their mean, at most.
pub fn extent(layout: &Layout) -> f64 {
    let mean = layout.mean_centre();
    layout.centres().map(|centre| centre.distance(mean)).fold(0.0, f64::max)
}

/// Completes a site that has a zone with the place of `layout` and the grid's north there, if that is on the grid.
pub fn locate_on_grid(site: &mut Site, layout: &Layout) {
    let is_on_grid = |centre: &Point| (0.0..1e6).contains(&centre.x) && (0.0..=1e7).contains(&centre.y);
    if let (Ok(Some(zone)), Some(centre)) = (site.zone(), remote_centre(layout).filter(is_on_grid)) {
        let [longitude, latitude] = degrees(zone, centre);
        (site.longitude, site.latitude) =
            (site.longitude.or(Some(longitude)), site.latitude.or(Some(latitude)));
        // The grid's convergence. Within a zone, the ellipsoid changes it by under 1e-6 radians.
        let slope = libm::tan((longitude - zone.meridian).to_radians()) * libm::sin(latitude.to_radians());
        site.y_azimuth.get_or_insert(libm::atan(slope).to_degrees());
    }
}

/// A warning, if `layout` lies on a map and nothing says where north is.
pub fn unknown_north(site: &Site, layout: &Layout) -> Option<String> {
    (site.y_azimuth.is_none() && remote_centre(layout).is_some()).then(|| {
        "the positions seem to be on a map, whose north is taken for true north; pass --utm-zone, or for another grid --y-azimuth".into()
    })
}

/// Krüger's series to the second order, which is right to a few centimetres.
fn degrees(zone: UtmZone, point: Point) -> [f64; 2] {
    let n = FLATTENING / (2.0 - FLATTENING);
    let scale = 0.9996 * EQUATORIAL_RADIUS / (1.0 + n) * (1.0 + n * n / 4.0);
    let (north, east) = ((point.y - if zone.is_south { 1e7 } else { 0.0 }) / scale, (point.x - 5e5) / scale);
    let (mut along, mut across) = (north, east);
    for (order, weight) in [(2.0, n / 2.0 - 2.0 * n * n / 3.0), (4.0, n * n / 48.0)] {
        along -= weight * libm::sin(order * north) * libm::cosh(order * east);
        across -= weight * libm::cos(order * north) * libm::sinh(order * east);
    }
    let conformal = libm::asin(libm::sin(along) / libm::cosh(across));
    let latitude = conformal
        + (2.0 * n - 2.0 * n * n / 3.0) * libm::sin(2.0 * conformal)
        + 7.0 * n * n / 3.0 * libm::sin(4.0 * conformal);
    [zone.meridian + libm::atan2(libm::sinh(across), libm::cos(along)).to_degrees(), latitude.to_degrees()]
}
