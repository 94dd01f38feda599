//! Lists the distinct differences of many views. Unlike a snapshot's, they cannot be made in order
//! of abscissa, so they are dealt into strips, and each strip is then merged on its own.

use fizeau_core::differences::Disks;
use rayon::prelude::*;

use crate::distinct::Distinct;
use crate::frame::Frame;
use crate::halt::{Halt, Stop};
use crate::site::Site;
use crate::sweep::PAIRS_PER_STRIP;

/// The sites within `range` of the origin, apart from those that `central` hides.
pub(crate) fn gather(
    disks: Disks,
    central: Site,
    frame: &Frame,
    range: f64,
    stop: &Stop,
) -> Result<Vec<Site>, Halt> {
    let count = disks.workload().pow(2).div_ceil(PAIRS_PER_STRIP);
    let per_width =
        count as f64 / (range + central.radius).min(disks.extent() / frame.unit).max(f64::MIN_POSITIVE);
    let mut strips = vec![Vec::new(); count];
    strips[0].push(central);
    disks.baselines().enumerate().try_for_each(|(number, disk)| {
        let is_shown = |site: &Site| site.centre.dot(site.centre) > (central.radius - site.radius).powi(2);
        if let Some(site) = Site::near(&disk, frame, range).filter(is_shown) {
            // The shift keeps an edge off a lattice's columns, which it would split.
            strips[(((site.centre.x - 1.234_567e-8) * per_width) as usize).min(count - 1)].push(site);
        }
        if number.is_multiple_of(PAIRS_PER_STRIP) { stop.check() } else { Ok(()) }
    })?;
    let merged = |strip: Vec<Site>| {
        let mut distinct = Distinct::with_capacity(strip.len());
        strip.into_iter().for_each(|site| distinct.add(site));
        stop.check().map(|()| distinct.sites)
    };
    let strips: Result<Vec<_>, _> = if count == 1 {
        strips.into_iter().map(merged).collect()
    } else {
        strips.into_par_iter().map(merged).collect()
    };
    Ok(strips?.concat())
}
