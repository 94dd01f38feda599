//! Earth-centred positions, seen from above.

const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;

/// Whether a position is as far from the origin as the ground is from the Earth's centre.
pub fn is_on_the_ground([x, y, z]: [f64; 3]) -> bool {
    // A flat map's coordinates can be as large, but their height is small.
    (6.35e6..6.39e6).contains(&libm::hypot(libm::hypot(x, y), z)) && z.abs() > 9e3
}

/// East, north and up, in the plane tangent to the WGS84 ellipsoid at the positions' mean.
pub fn to_local(positions: &mut [[f64; 3]]) {
    let count = positions.len() as f64;
    let mean = [0, 1, 2].map(|axis| positions.iter().map(|position| position[axis]).sum::<f64>() / count);
    let (sin_lon, cos_lon) = libm::sincos(libm::atan2(mean[1], mean[0]));
    let (sin_lat, cos_lat) = libm::sincos(geodetic_latitude(mean));
    for position in positions {
        let [x, y, z] = [0, 1, 2].map(|axis| position[axis] - mean[axis]);
        let outward = cos_lon * x + sin_lon * y;
        *position =
            [cos_lon * y - sin_lon * x, cos_lat * z - sin_lat * outward, cos_lat * outward + sin_lat * z];
    }
}

fn geodetic_latitude([x, y, z]: [f64; 3]) -> f64 {
    let eccentricity_squared = FLATTENING * (2.0 - FLATTENING);
    let from_axis = libm::hypot(x, y);
    // Each round gains more than two digits.
    (0..8).fold(libm::atan2(z, from_axis), |latitude, _| {
        let normal = EQUATORIAL_RADIUS / (1.0 - eccentricity_squared * libm::sin(latitude).powi(2)).sqrt();
        libm::atan2(z + eccentricity_squared * normal * libm::sin(latitude), from_axis)
    })
}
