//! The loop of both searches. Twin of `shaders/matter/search_loop.wgsl`.

use arrayvec::ArrayVec;

use super::electrons::{Electrons, Summary};
use super::ingredients::net_electrons_at;
use super::plasma::Plasma;
use super::search::{Course, Found, Goal, Search};
use crate::StatusCode;
use crate::physics::gas::at_density::Solutions;
use crate::physics::gas::method::Method;
use crate::physics::gas::pairs::Wants;
use crate::physics::numerics::block::{BUNDLES, Block};
use crate::physics::numerics::real::{MAX_LANES, Real, outlined};
use crate::physics::numerics::statuses::Statuses;
use crate::physics::numerics::tuning::SEARCH_STEPS;

/// Searches each bundle of a block. One leaves as soon as it is done, and is put among `found` with its index.
#[inline(always)]
pub fn solve<R: Real, S: Search<R>>(
    method: &impl Method<R>,
    goal: Goal,
    searches: &mut [(S, Course<R>)],
    statuses: &mut [Statuses<R>],
    found: &mut Block<(usize, Found<R>)>,
) {
    let (mut open, mut summaries): (Block<usize>, _) = ((0..searches.len()).collect(), Block::new());
    for evaluation in 1..=SEARCH_STEPS {
        let mut courses = Block::new();
        for &index in &open {
            courses.push((index, &searches[index].1));
        }
        evaluate(method, &courses, &mut summaries);
        drop(courses);
        outlined!(
            R,
            for index in std::mem::take(&mut open) {
                let (search, course) = &mut searches[index];
                let summary = &summaries[index];
                let matter = course.matter;
                let electrons = Electrons::at(course.at.t, summary);
                let mut plasma = Plasma::new(&matter, &electrons, goal.parts);
                let holding = plasma.holding(S::IS_DENSITY_GIVEN);
                if goal.has_guess && evaluation == 1 {
                    course.progress.take_side_of_guess(&holding);
                }
                if goal.parts.has_coulomb {
                    plasma.keep_coulomb(course.progress.corrected);
                }
                let standing = search.standing(goal, course, &plasma, holding);
                let again = course.progress.end(goal, &search.ending(goal, course, &standing), &mut course.at);
                if course.progress.goes_on() && evaluation < SEARCH_STEPS {
                    search.advance(goal, course, &plasma, &standing, again);
                    open.push(index);
                } else {
                    statuses[index].flag(summary.has_failed() | !course.progress.done, StatusCode::NoSolution);
                    found.push((index, search.finish(goal, course, &plasma, &standing, &mut statuses[index])));
                }
            }
        );
        if open.is_empty() {
            break;
        }
    }
}

/// Solves for the electrons of these bundles, each with its index among `summaries`. The first time, that is empty.
///
/// Lanes that are done have not moved, and would give the same again. So if the others fit in fewer bundles, they are packed.
#[inline(always)]
fn evaluate<R: Real>(method: &impl Method<R>, courses: &[(usize, &Course<R>)], summaries: &mut Block<Summary<R>>) {
    outlined!(R, {
        let mut points = Block::new();
        let mut solutions = Solutions::empty();
        let mut lanes = 0;
        for (_, course) in courses {
            lanes += R::count(!course.progress.done);
        }
        let bundles = lanes.div_ceil(R::LANES);
        if summaries.is_empty() || bundles == courses.len() {
            for (_, course) in courses {
                points.push(course.matter.electrons_at(method.species(), course.at.t));
            }
            solutions.solve(method, &points, Wants::default());
            for (place, &(index, _)) in courses.iter().enumerate() {
                let summary = Summary::of(solutions.bundle(place));
                if index < summaries.len() { summaries[index] = summary } else { summaries.push(summary) }
            }
            return;
        }

        let [mut first, mut second] = [Lanes::<R>::new(), Lanes::<R>::new()];
        pack(
            courses,
            &mut first,
            #[inline(always)]
            |course| course.matter.electrons,
        );
        pack(
            courses,
            &mut second,
            #[inline(always)]
            |course| course.at.t,
        );
        for start in (0..lanes).step_by(R::LANES) {
            points.push(net_electrons_at(method.species(), R::load(&first[start..]), R::load(&second[start..])));
        }
        solutions.solve(method, &points, Wants::default());
        macro_rules! spread {
            ($($field:ident),+) => {$(
                for place in 0..bundles {
                    Summary::of(solutions.bundle(place)).$field.store(&mut first[place * R::LANES..]);
                }
                let mut start = 0;
                for &(index, course) in courses {
                    let field = &mut summaries[index].$field;
                    let is_open = !course.progress.done;
                    *field = field.with_packed(is_open, &first[start..]);
                    start += R::count(is_open);
                }
            )+};
        }
        spread!(psi, exponent, density, p, u, s, cv, dp_dt, stiffness, drift, failure);
    });
}

/// Room for the lanes of a block.
type Lanes<R> = ArrayVec<<R as Real>::Lane, { BUNDLES * MAX_LANES }>;

/// Puts a value of the lanes that are not done side by side. Copies of the first fill up a further bundle.
#[inline(always)]
fn pack<R: Real>(courses: &[(usize, &Course<R>)], lanes: &mut Lanes<R>, value: impl Fn(&Course<R>) -> R) {
    lanes.extend(std::iter::repeat_n(R::Lane::default(), courses.len() * R::LANES));
    let mut count = 0;
    for (_, course) in courses {
        value(course).store_packed(!course.progress.done, &mut lanes[count..]);
        count += R::count(!course.progress.done);
    }
    R::splat(lanes[0]).store(&mut lanes[count..]);
}
