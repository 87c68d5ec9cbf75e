//! The loop of both searches: evaluate the plasma, judge its residuals, and then end or take a step.
//!
//! Twin of `crates/kernels/shaders/matter/search_loop.wgsl`.

use std::iter::zip;

use arrayvec::ArrayVec;

use super::coulomb_limit::{coulomb_validity, keep_coulomb};
use super::electrons::{Electrons, Summary};
use super::evaluation::Points;
use super::extrapolation::{Earlier, extrapolated, is_within_reach};
use super::hot_pairs::is_in_fade;
use super::ion_models::ions_at;
use super::plasma::Plasma;
use super::search::{Root, Search, SearchState, Settings};
use crate::Status;
use crate::physics::gas::method::Method;
use crate::physics::numerics::block::{BUNDLES, Block};
use crate::physics::numerics::real::{MAX_LANES, Mask, Real, outlined};
use crate::physics::numerics::statuses::Statuses;
use crate::physics::numerics::tuning::SEARCH_STEPS;

/// Where the electrons of one bundle are evaluated.
struct Evaluations<R: Real> {
    /// The t of the last evaluation. It is that of the iterate, unless the electrons there are extrapolated.
    t: R,
    /// The lanes in which that evaluation is still to be made.
    is_due: R::Mask,
    earlier: Earlier<R>,
}

impl<R: Real> Evaluations<R> {
    /// Decides which lanes need an evaluation at their new iterate. `last` are the electrons of the last one.
    #[inline(always)]
    fn plan<S: Search<R>>(&mut self, settings: Settings, state: &SearchState<R>, last: &Electrons<R>) {
        self.is_due = !state.choice.is_done;
        if S::IS_DENSITY_GIVEN {
            let tolerance = settings.tolerance_in_t::<R>();
            let mut is_near = is_within_reach(&self.earlier, self.t, state.iterate.t, tolerance);
            if is_near.any() {
                is_near = is_near & !is_in_fade(state.matter.electrons, state.iterate.t);
            }
            self.is_due = self.is_due & !is_near;
            self.earlier.replace_in(self.is_due, Earlier::of(last));
        }
        self.t = R::select(self.is_due, state.iterate.t, self.t);
    }
}

/// The electrons that one bundle asks for.
#[derive(Clone, Copy)]
pub struct Request<R: Real> {
    /// The bundle's index in its block.
    pub index: usize,
    /// The density of the net electrons.
    pub density: R,
    pub t: R,
    /// The other lanes have not moved, and would give the same again.
    pub is_due: R::Mask,
}

/// Searches each bundle of a block. A bundle leaves the loop as soon as all its lanes are done, and is then put among
/// `roots` with its index.
#[inline(always)]
pub fn solve<R: Real, S: Search<R>>(
    method: &impl Method<R>,
    settings: Settings,
    searches: &mut [(S, SearchState<R>)],
    statuses: &mut [Statuses<R>],
    roots: &mut Block<(usize, Root<R>)>,
) {
    let mut open_bundles: Block<usize> = (0..searches.len()).collect();
    let mut summaries = Block::new();
    let mut evaluations = Block::new();
    for (_, state) in &*searches {
        evaluations.push(Evaluations { t: state.iterate.t, is_due: R::Mask::every(true), earlier: Earlier::none() });
    }
    for round in 1..=SEARCH_STEPS {
        let mut requests = Block::new();
        for &index in &open_bundles {
            let Evaluations { t, is_due, .. } = evaluations[index];
            if is_due.any() {
                requests.push(Request { index, density: searches[index].1.matter.electrons, t, is_due });
            }
        }
        solve_for_electrons(method, &requests, &mut summaries);
        outlined!(
            R,
            for index in std::mem::take(&mut open_bundles) {
                let (search, state) = &mut searches[index];
                let summary = &summaries[index];
                let evaluations = &mut evaluations[index];

                // The electrons are those of the last evaluation, or follow from the last two.
                let mut electrons = Electrons::at(evaluations.t, summary);
                if S::IS_DENSITY_GIVEN && round > 2 && R::of(0.0).below((state.iterate.t - electrons.t).abs()).any() {
                    electrons = extrapolated(&evaluations.earlier, &electrons, state.iterate.t);
                }

                // Make the plasma, in the Coulomb model of each lane's stage. Dense ions have a loop of their own, and
                // to say so keeps these ions in registers.
                assert!(!settings.parts.has_dense_ions());
                let matter = state.matter;
                let per_ion = ions_at(settings.parts.ions, &matter, electrons.t);
                let mut plasma = Plasma::of(&matter, &electrons, settings.parts, per_ion);
                let validity = coulomb_validity(&plasma, S::IS_DENSITY_GIVEN);
                if settings.has_guess && round == 1 {
                    state.choice.take_model_of_guess(&validity);
                }
                if settings.parts.has_coulomb() {
                    keep_coulomb(&mut plasma, state.choice.has_correction());
                }

                // Judge it.
                let now = search.assess(settings, state, &plasma, validity);
                let termination = search.termination(settings, state, &now);
                let runs_again =
                    state.choice.next_stage(settings.parts.has_coulomb(), &termination, &mut state.iterate);

                // Take a step, or end.
                if (!state.choice.is_done).any() && round < SEARCH_STEPS {
                    search.advance(settings, state, &plasma, &now, runs_again);
                    evaluations.plan::<S>(settings, state, &Electrons::at(evaluations.t, summary));
                    open_bundles.push(index);
                } else {
                    statuses[index].flag(summary.has_failed() | !state.choice.is_done, Status::NoSolution);
                    roots.push((index, search.finish(settings, state, &plasma, &now, &mut statuses[index])));
                }
            }
        );
        if open_bundles.is_empty() {
            break;
        }
    }
}

/// Solves for the electrons of these bundles, and puts each at its index among `summaries`. In the first round that is
/// empty, and all lanes are due. Later, if those that are due fit in fewer bundles, they are packed.
#[inline(always)]
pub fn solve_for_electrons<R: Real>(
    method: &impl Method<R>,
    requests: &[Request<R>],
    summaries: &mut Block<Summary<R>>,
) {
    outlined!(R, {
        let mut points = Points::empty();
        let mut evaluated = Block::new();
        let mut due_lanes = 0;
        for request in requests {
            due_lanes += R::count(request.is_due);
        }
        let packed_bundles = due_lanes.div_ceil(R::LANES);
        if packed_bundles == requests.len() {
            for request in requests {
                points.push(method, request.density, request.t);
            }
            points.evaluate_electrons(method, &mut evaluated);
            for (&Request { index, .. }, &summary) in zip(requests, &evaluated) {
                if index < summaries.len() { summaries[index] = summary } else { summaries.push(summary) }
            }
            return;
        }

        let mut densities = Lanes::<R>::new();
        let mut temperatures = Lanes::<R>::new();
        pack(
            requests,
            &mut densities,
            #[inline(always)]
            |request| request.density,
        );
        pack(
            requests,
            &mut temperatures,
            #[inline(always)]
            |request| request.t,
        );
        for start in (0..due_lanes).step_by(R::LANES) {
            points.push(method, R::load(&densities[start..]), R::load(&temperatures[start..]));
        }
        points.evaluate_electrons(method, &mut evaluated);

        // Each result goes back to the lane that it came from.
        let packed = &mut densities;
        macro_rules! unpack {
            ($($field:ident),+) => {$(
                for (position, summary) in evaluated.iter().enumerate() {
                    summary.$field.store(&mut packed[position * R::LANES..]);
                }
                let mut start = 0;
                for &Request { index, is_due, .. } in requests {
                    let field = &mut summaries[index].$field;
                    *field = field.with_packed(is_due, &packed[start..]);
                    start += R::count(is_due);
                }
            )+};
        }
        unpack!(psi, exponent, density, p, u, s, cv, dp_dt, dpsi_dlnrho, ds_drho, failure);
    });
}

/// Room for the lanes of a block.
type Lanes<R> = ArrayVec<<R as Real>::Lane, { BUNDLES * MAX_LANES }>;

/// Puts one value of each lane that is due side by side. Copies of the first fill up the last bundle.
#[inline(always)]
fn pack<R: Real>(requests: &[Request<R>], lanes: &mut Lanes<R>, value: impl Fn(&Request<R>) -> R) {
    lanes.extend(std::iter::repeat_n(R::Lane::default(), requests.len() * R::LANES));
    let mut count = 0;
    for request in requests {
        value(request).store_packed(request.is_due, &mut lanes[count..]);
        count += R::count(request.is_due);
    }
    R::splat(lanes[0]).store(&mut lanes[count..]);
}
