//! What each numbered start of a search does, for each goal.

use fizeau_core::{CoverageOracle, Error, Layout, Monitor, Point, Problem, Pupil, Random, Result};

use super::explorer::{Explorer, orbits_of};
use super::{Goal, Search};
use crate::bounds::fewest_pupils;
use crate::layout::hex_grid;
use crate::search::local::{Aim, Candidate, Model, Shape, likely_reach, tighten};
use crate::search::polish::{MOST_PUPILS, polish};
use crate::search::prune::prune;
use crate::{Budget, Starts, Trial, shortfall};

/// Linear programs in a start's exact phase.
const ITERATIONS: u32 = 40;

pub struct Attempts<'a> {
    search: &'a Search,
    problem: &'a Problem,
    model: Model<'a>,
    /// The layout that came in, if it is of the kind that is sought.
    given: Option<&'a Layout>,
    /// In the model's units, largest first. For the fewest pupils, as many as are likely.
    radii: Vec<f64>,
    oracle: &'a dyn CoverageOracle,
    random: Random,
}

impl<'a> Attempts<'a> {
    pub fn new(
        search: &'a Search,
        problem: &'a Problem,
        layout: Option<&'a Layout>,
        oracle: &'a dyn CoverageOracle,
        random: Random,
    ) -> Result<Self> {
        let same_count =
            layout.filter(|layout| problem.pupil_count.is_none_or(|count| count == layout.count()));
        let count = || same_count.map_or_else(|| problem.count(), |layout| Ok(layout.count()));
        let size = || {
            layout
                .map(Layout::largest_radius)
                .filter(|&radius| radius > 0.0 && problem.pupil_radius.is_none())
                .map_or_else(|| problem.radius(), Ok)
        };
        let (mut radii, given) = match search.goal {
            Goal::Area => (vec![1.0; count()?], same_count),
            Goal::Reach => match same_count.filter(|layout| layout.largest_radius() > 0.0) {
                Some(layout) => (layout.radii().collect(), same_count),
                None => (vec![size()?; count()?], None),
            },
            Goal::Count => {
                let (radius, objective) = (size()?, problem.objective()?);
                let likely = (1..=MOST_PUPILS).find(|&count| 2.0 * radius * likely_reach(count) >= objective);
                (
                    vec![radius; likely.unwrap_or(MOST_PUPILS + 1)],
                    layout.filter(|layout| layout.radii().all(|other| other == radius)),
                )
            }
        };
        if radii.len() > MOST_PUPILS {
            return Err(Error::input(format!(
                "that is past its limit of {MOST_PUPILS} pupils; use `hex-grid`"
            )));
        }
        radii.sort_by(|a, b| b.total_cmp(a));
        let like: Vec<_> = radii.iter().map(|&radius| Pupil::new(0.0, 0.0, radius)).collect();
        let model = Model::new(
            problem,
            if search.goal == Goal::Area { Aim::Area } else { Aim::Reach },
            search.equal_radii,
            &like,
        );
        radii = match search.goal {
            Goal::Area => vec![0.5; radii.len()],
            _ => model.enter(&like, 1.0).seeds.iter().map(|seed| seed.radius).collect(),
        };
        if let Some(fold) =
            search.symmetry.filter(|&fold| search.goal != Goal::Count && orbits_of(&radii, fold).is_none())
        {
            return Err(Error::input(format!(
                "{} pupils of these sizes cannot have {fold}-fold symmetry; they must come in sets of {fold}, with at most one more",
                radii.len()
            )));
        }
        let hub = search
            .symmetry
            .and_then(|fold| orbits_of(&radii, fold)?.1)
            .filter(|_| search.goal != Goal::Count);
        let least = |radius: f64| if search.goal == Goal::Area { model.limits.min_radius } else { radius };
        if hub.is_some_and(|radius| {
            model.limits.keep_out.iter().any(|zone| zone.clearance(Point::default()) < least(radius))
        }) {
            return Err(Error::input(
                "this symmetry puts a pupil at the origin, in a keep-out zone; use one pupil fewer",
            ));
        }
        Ok(Self {
            search,
            problem,
            model,
            given: given.filter(|_| search.symmetry.is_none_or(|fold| fold == 1)),
            radii,
            oracle,
            random,
        })
    }

    /// The objective in the model's units, or a guess at it for `count` pupils.
    fn objective(&self, count: usize) -> f64 {
        let given = self.problem.objective_radius.filter(|_| self.search.goal == Goal::Area);
        given.map_or(0.9 * likely_reach(count), |radius| self.model.scaled(radius))
    }

    fn trial(&self, start: u64, candidate: Candidate) -> Result<Trial> {
        let Candidate { layout, mut objective, mut score, binding, .. } = candidate;
        if self.search.goal == Goal::Count {
            let reach = std::mem::replace(&mut objective, self.problem.objective()?);
            let miss =
                shortfall(self.problem, &layout, Some(self.oracle.coverage(&layout, objective)?.alpha))?;
            // Of layouts with as many pupils, the one that reaches further has more to spare.
            score = [miss, layout.count() as f64 + objective / (objective + reach)];
        }
        Ok(Trial { start, score, layout, objective: Some(objective), detail: binding.into() })
    }

    /// `rival` is the reach or cost to beat. A shape far short of it is not worth the exact phase.
    fn finish(
        &self,
        explorer: &mut Explorer,
        shape: Shape,
        rival: Option<f64>,
        monitor: &dyn Monitor,
    ) -> Result<Option<Candidate>> {
        if rival.is_some() && monitor.is_cancelled() {
            return Ok(None);
        }
        let shape = explorer.harden(shape);
        if explorer.aim() == Aim::Reach
            && rival.is_some_and(|reach| shape.objective < 0.999 * self.model.scaled(reach))
        {
            return Ok(None);
        }
        tighten(&self.model, shape, ITERATIONS, self.oracle, monitor).map(Some)
    }

    /// Whether this start should go on from the best so far, and not begin anew.
    fn builds_on(&self, start: u64, best: &Trial) -> Option<Shape> {
        let is_free = self.search.symmetry.is_none_or(|fold| fold == 1);
        (is_free && start % 5 == 4)
            .then(|| self.model.enter(best.layout.pupils(), best.objective.unwrap_or(0.0)))
    }

    fn for_fixed_count(
        &self,
        start: u64,
        best: Option<&Trial>,
        mut explorer: Explorer,
        monitor: &dyn Monitor,
    ) -> Result<Option<Candidate>> {
        if let Some(layout) = self.given.filter(|_| start == 0) {
            return polish(&self.model, layout, ITERATIONS, self.oracle, monitor).map(Some);
        }
        let count = self.radii.len();
        let shape = match best.and_then(|best| self.builds_on(start, best)) {
            Some(shape) => explorer.improve(&shape, count),
            None => {
                explorer.explore(explorer.opening(start, &self.radii), &self.radii, self.objective(count))
            }
        };
        self.finish(
            &mut explorer,
            shape,
            best.filter(|best| best.score[0] == 0.0).and_then(|best| best.objective),
            monitor,
        )
    }

    /// A sure covering, where the constraints allow it.
    fn construction(&self, monitor: &dyn Monitor) -> Result<Candidate> {
        let mut problem = self.problem.clone();
        problem.pupil_radius = problem.pupil_radius.or(self.given.map(Layout::largest_radius));
        let layouts = problem
            .radius()
            .ok()
            .map(|_| hex_grid(&problem))
            .transpose()?
            .into_iter()
            .chain(self.given.cloned());
        let judged = layouts.map(|layout| {
            let candidate = Candidate::judge(
                &self.model,
                prune(&problem, &layout, self.oracle, monitor)?,
                0.0,
                self.oracle,
            )?;
            Ok((self.trial(0, candidate.clone())?.score, candidate))
        });
        let best =
            judged.collect::<Result<Vec<_>>>()?.into_iter().reduce(|a, b| if b.0 < a.0 { b } else { a });
        best.map_or_else(
            || Err(Error::input("it needs a pupil size; set `radius` under [pupils]")),
            |(_, candidate)| Ok(candidate),
        )
    }

    fn for_fewest(
        &self,
        start: u64,
        best: Option<&Trial>,
        mut explorer: Explorer,
        monitor: &dyn Monitor,
    ) -> Result<Option<Candidate>> {
        let fold = self.search.symmetry.unwrap_or(1);
        if start == 0 && fold == 1 {
            return self.construction(monitor).map(Some);
        }
        let wanted = self.problem.objective()?;
        let target = self.model.scaled(wanted);
        let best = best.filter(|best| best.score[0] == 0.0);
        let has_room_for_hub = self.model.limits.room_at(Point::default()) >= 0.5;
        // The counts take turns about the likely one, since reach does not rise evenly with them.
        let count = match best {
            Some(best) => best
                .layout
                .count()
                .min(self.radii.len() + 2)
                .saturating_sub([1, 1, 2, 0, 1, 3][start as usize / 2 % 6]),
            None => (self.radii.len() + [2, 1, 3, 2, 0][start as usize / 2 % 5]).saturating_sub(2),
        };
        let count = (count.max(fewest_pupils(target) as usize)..)
            .find(|count| count % fold <= usize::from(has_room_for_hub))
            .unwrap_or(count);
        let mut shape = match best.and_then(|best| self.builds_on(start, best)) {
            Some(shape) => explorer.improve(&shape, count),
            None => explorer.explore(
                explorer.opening(start, &vec![0.5; count]),
                &vec![0.5; count],
                self.objective(count),
            ),
        };
        // Pupils are added while that helps, and while they are still fewer than the best's.
        let most = best.map_or(3 * self.radii.len() + 3, |best| best.layout.count() - 1).min(MOST_PUPILS);
        let mut hard = explorer.harden(shape.clone());
        // No number of pupils reaches further than the envelope is wide.
        let mut setbacks =
            if self.model.limits.envelope_radius.is_some_and(|envelope| target > 2.0 * envelope) {
                3
            } else {
                0
            };
        while hard.objective < target * 1.001
            && shape.count() + fold <= most
            && setbacks < 3
            && !monitor.is_cancelled()
        {
            shape = explorer.improve(&shape, shape.count() + fold);
            let next = explorer.harden(shape.clone());
            setbacks += u32::from(next.objective < 1.002 * hard.objective);
            if next.objective > hard.objective {
                hard = next;
            }
        }
        self.finish(&mut explorer, hard, best.map(|_| wanted), monitor)
    }
}

impl Starts for Attempts<'_> {
    fn budget(&self) -> Budget {
        self.search.budget()
    }

    fn attempt(&self, start: u64, best: Option<&Trial>, monitor: &dyn Monitor) -> Result<Trial> {
        let explorer = Explorer::new(&self.model, monitor, self.random.branch(start), self.search.symmetry);
        let found = match self.search.goal {
            Goal::Count => self.for_fewest(start, best, explorer, monitor)?,
            _ => self.for_fixed_count(start, best, explorer, monitor)?,
        };
        match (found, best) {
            (Some(candidate), _) => self.trial(start, candidate),
            (None, best) => {
                best.cloned().ok_or_else(|| Error::failure("a start gave up with nothing to beat"))
            }
        }
    }

    fn describe(&self, trial: &Trial) -> String {
        let validity = if trial.score[0] > 0.0 { " (not valid)" } else { "" };
        match self.search.goal {
            Goal::Reach => format!("reach {:.6}{validity}", -trial.score[1]),
            Goal::Count => format!("{} pupils{validity}", trial.layout.count()),
            Goal::Area => format!("area {:.6}{validity}", trial.score[1]),
        }
    }
}
