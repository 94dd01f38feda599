//! The tallies of the conditions on what is seen.

use fizeau_core::Point;
use fizeau_core::differences::Difference;
use fizeau_core::requirements::{Iterate, Tally};
use fizeau_optics::Overlap;

use super::sheet::Sheet;

/// Far more disks than a cell can need, and far fewer than overflow.
const PLENTY: i32 = 1 << 20;

fn largest_radius(at: &Iterate) -> f64 {
    at.pupils.iter().map(|pupil| pupil.radius).fold(0.0, f64::max)
}

/// The area that lies in too few disks, counted once for each disk that it lacks.
pub struct Lacking {
    sheet: Sheet,
    /// For each cell, the disks that it has beyond those that it needs.
    surplus: Vec<i32>,
    margin: f64,
}

impl Lacking {
    /// Every pupil counts as smaller by `margin`.
    pub fn new(at: &Iterate, margin: f64, needed: usize) -> Self {
        let central = 2.0 * (largest_radius(at) - margin).max(0.0);
        let sheet = Sheet::new(at.objective, central);
        let mut surplus = sheet.cells(|is_wanted| if is_wanted { -(needed as i32) } else { PLENTY });
        sheet.under(Point::default(), central, |cells, _| surplus[cells].fill(PLENTY));
        Self { sheet, surplus, margin }
    }
}

impl Tally for Lacking {
    fn change(&mut self, baseline: &Difference, is_added: bool) -> f64 {
        let (step, bar, mut changed) = (if is_added { 1 } else { -1 }, i32::from(!is_added), 0);
        self.sheet.under(baseline.centre, baseline.radius - 2.0 * self.margin, |cells, _| {
            for surplus in &mut self.surplus[cells] {
                changed += i32::from(*surplus < bar);
                *surplus += step;
            }
        });
        -f64::from(step * changed) * self.sheet.cell_weight
    }
}

/// The squared share by which the MTF is under a level, summed over the area. Two pupils count as of their mean size.
pub struct Shortage {
    sheet: Sheet,
    /// For each cell, the overlap that it lacks, as a share of what it needs.
    lack: Vec<f64>,
    per_area: f64,
    misplacement: f64,
}

impl Shortage {
    pub fn new(at: &Iterate, level: f64) -> Self {
        let glass: f64 = at.pupils.iter().map(|pupil| std::f64::consts::PI * pupil.radius.powi(2)).sum();
        let sheet = Sheet::new(at.objective, 2.0 * largest_radius(at));
        let lack = sheet.cells(|is_wanted| if is_wanted { 1.0 } else { -1.0 });
        let mut tally =
            Self { sheet, lack, per_area: (level * glass).recip(), misplacement: at.limits.misplacement };
        (0..at.pupils.len()).for_each(|index| _ = tally.change(&Difference::of(at.pupils, [index; 2]), true));
        tally
    }
}

impl Tally for Shortage {
    fn change(&mut self, baseline: &Difference, is_added: bool) -> f64 {
        let (overlap, slip) = (Overlap::quick_areas(0.5 * baseline.radius), baseline.slip(self.misplacement));
        let (scale, mut change) = (if is_added { self.per_area } else { -self.per_area }, 0.0);
        self.sheet.under(baseline.centre, baseline.radius - slip, |cells, centre| {
            for cell in cells {
                let before = self.lack[cell].max(0.0);
                self.lack[cell] -= scale * overlap(self.sheet.point(cell).distance(centre) + slip);
                change += self.lack[cell].max(0.0).powi(2) - before * before;
            }
        });
        change * self.sheet.cell_weight
    }
}
