//! A problem and a best answer on their way across the ABI, in both directions.
#![allow(unsafe_code)]

use fizeau_core::{Answer, Layout, Observing, Pupil, Result, Score, Telescope};

use crate::abi::{Best, Problem, Zone, slice};

impl Problem {
    /// Shows `borrower` a table that points into `problem`.
    pub fn lend<T>(problem: &fizeau_core::Problem, borrower: impl FnOnce(&Self) -> T) -> T {
        let limits = &problem.constraints;
        let lend = |zone: &fizeau_core::Zone| Zone {
            corners: zone.corners().as_ptr(),
            corner_count: zone.corners().len(),
            radius: zone.radius(),
        };
        let of_telescope = |part: fn(&Telescope) -> &[fizeau_core::Zone]| {
            limits.telescope.iter().flat_map(part).map(lend).collect::<Vec<_>>()
        };
        let shapes: Vec<_> = limits.keep_out_shapes.iter().map(lend).collect();
        let (shadows, segments) =
            (of_telescope(|whole| &whole.keep_out), of_telescope(|whole| &whole.segments));
        let outline = limits.telescope.as_ref().map(|whole| lend(&whole.outline));
        let (fixed, sites) = (limits.fixed_pupils(), limits.sites.as_ref().map_or(&[][..], Layout::pupils));
        // The host has refused an observation that is not complete.
        let views = problem.observing().unwrap_or_default().views;
        borrower(&Self {
            size: size_of::<Self>(),
            objective_radius: problem.objective_radius.unwrap_or(0.0),
            pupil_radius: problem.pupil_radius.unwrap_or(0.0),
            pupil_count: problem.pupil_count.unwrap_or(0),
            tolerance: problem.tolerance,
            min_radius: limits.min_radius,
            max_radius: limits.max_radius.unwrap_or(f64::INFINITY),
            min_gap: limits.min_gap,
            envelope_radius: limits.envelope_radius.unwrap_or(f64::INFINITY),
            min_mtf: limits.min_mtf,
            keep_out: limits.keep_out.as_ptr(),
            keep_out_count: limits.keep_out.len(),
            allow_overlap: limits.allow_overlap.into(),
            misplacement: limits.misplacement,
            spares: limits.spares,
            min_separation: limits.min_separation,
            shapes: shapes.as_ptr(),
            shape_count: shapes.len(),
            outline: outline.as_ref().map_or(std::ptr::null(), std::ptr::from_ref),
            shadows: shadows.as_ptr(),
            shadow_count: shadows.len(),
            segments: segments.as_ptr(),
            segment_count: segments.len(),
            fixed: fixed.as_ptr(),
            fixed_count: fixed.len(),
            sites: sites.as_ptr(),
            site_count: sites.len(),
            inner_radius: problem.inner_radius,
            views: views.as_ptr(),
            view_count: views.len(),
        })
    }

    /// # Safety
    ///
    /// Whatever it points to must still be there.
    pub(crate) unsafe fn to_owned(self) -> Result<fizeau_core::Problem> {
        let if_set = |value: f64| (value != 0.0 && value.is_finite()).then_some(value);
        let mut problem = fizeau_core::Problem::default();
        problem.objective_radius = if_set(self.objective_radius);
        problem.pupil_radius = if_set(self.pupil_radius);
        problem.pupil_count = (self.pupil_count > 0).then_some(self.pupil_count);
        problem.tolerance = self.tolerance;
        let limits = &mut problem.constraints;
        limits.min_radius = self.min_radius;
        limits.max_radius = if_set(self.max_radius);
        limits.min_gap = self.min_gap;
        limits.envelope_radius = if_set(self.envelope_radius);
        limits.min_mtf = self.min_mtf;
        // SAFETY: as the caller promises.
        limits.keep_out = unsafe { slice(self.keep_out, self.keep_out_count) }.to_vec();
        limits.allow_overlap = self.allow_overlap != 0;
        limits.misplacement = self.misplacement;
        limits.spares = self.spares;
        limits.min_separation = self.min_separation;
        // SAFETY: as the caller promises.
        let zones = |start: *const Zone, count| unsafe {
            let zone = |zone: &Zone| {
                fizeau_core::Zone::from_parts(slice(zone.corners, zone.corner_count).to_vec(), zone.radius)
            };
            slice(start, count).iter().map(zone).collect::<Vec<_>>()
        };
        limits.keep_out_shapes = zones(self.shapes, self.shape_count);
        limits.telescope = zones(self.outline, 1).pop().map(Telescope::new);
        if let Some(telescope) = &mut limits.telescope {
            (telescope.keep_out, telescope.segments) =
                (zones(self.shadows, self.shadow_count), zones(self.segments, self.segment_count));
        }
        // SAFETY: as the caller promises.
        let (fixed, sites) =
            unsafe { (slice(self.fixed, self.fixed_count), slice(self.sites, self.site_count)) };
        let layout =
            |pupils: &[Pupil]| (!pupils.is_empty()).then(|| Layout::new(pupils.to_vec())).transpose();
        (limits.fixed, limits.sites) = (layout(fixed)?, layout(sites)?);
        // SAFETY: as the caller promises.
        let views = unsafe { slice(self.views, self.view_count) };
        problem.observation.lent = (!Observing::new(views, 0.0).is_snapshot()).then(|| views.into());
        problem.inner_radius = self.inner_radius;
        Ok(problem)
    }
}

impl Best {
    /// It borrows the pupils.
    pub fn lend(best: &Answer<Layout>) -> Self {
        let Score { shortfall, cost } = best.score.unwrap_or(Score::WORST);
        let (pupils, objective_radius) = (best.value.pupils(), best.objective_radius.unwrap_or(0.0));
        Self {
            size: size_of::<Self>(),
            pupils: pupils.as_ptr(),
            pupil_count: pupils.len(),
            objective_radius,
            shortfall,
            cost,
        }
    }

    /// # Safety
    ///
    /// The pupils must still be there.
    pub(crate) unsafe fn to_owned(self) -> Result<Answer<Layout>> {
        // SAFETY: as the caller promises.
        let mut best =
            Answer::converged(Layout::new(unsafe { slice(self.pupils, self.pupil_count) }.to_vec())?);
        best.objective_radius = (self.objective_radius > 0.0).then_some(self.objective_radius);
        Ok(best.with_score(Score { shortfall: self.shortfall, cost: self.cost }))
    }
}
