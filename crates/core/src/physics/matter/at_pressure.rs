//! The search for the density, at a given pressure and temperature, or pressure and entropy.
//!
//! A cell is *isothermal* if its temperature is given, or if its entropy asks for one beyond the range. It then seeks the
//! density in a bracket. Any other cell takes two steps in turn: one in t = kT/mc² that matches the entropy and, once that is
//! close, one along the adiabat that matches the pressure.
//!
//! Twin of `crates/kernels/shaders/matter/at_pressure.wgsl`.

use super::bracket::{Bracket, Range, step_factor};
use super::coulomb::choose_coulomb;
use super::coulomb_limit::{CoulombValidity, keep_coulomb};
use super::density_guess::{DENSEST, THINNEST};
use super::electrons::Electrons;
use super::ingredients::{Matter, Mixture};
use super::ion_models::ions_moved;
use super::ions::Ions;
use super::plasma::Plasma;
use super::residual::{ROUNDING_UNITS, Residual, has_root_across_unit_coupling, model_exponent, target_of};
use super::root_choice::{Iterate, RootChoice, Termination};
use super::search::{Root, Search, SearchState, Settings};
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::shared_constants;
use crate::physics::numerics::statuses::Statuses;
use crate::{Field, Status};

shared_constants! {
    /// From these mean charges on, the pressure can fall as the density rises: the first where radiation has over a tenth
    /// of the pressure, and the second elsewhere. They were found by a scan of the domain.
    UNSTABLE_CHARGE_WITH_RADIATION = 120.0;
    UNSTABLE_CHARGE = 3000.0;
}

/// The densities that the search may take, in g/cm³.
pub const DENSITIES: Range = Range { least: THINNEST, most: DENSEST };

/// The two quantities to match.
#[derive(Clone, Copy)]
pub struct Targets<R> {
    /// In the electron's units.
    pub pressure: R,
    /// In erg/(g K). It is not read if the temperature is given.
    pub entropy: R,
}

/// The search in one bundle.
pub struct DensitySearch<R: Real> {
    mixture: Mixture<R>,
    targets: Targets<R>,
    densities: Bracket<R>,
    temperatures: Bracket<R>,
}

/// What one evaluation says of the root.
#[derive(Clone, Copy)]
pub struct DensityAssessment<R: Real> {
    /// The pressure's residual as a function of ln density: at fixed t if isothermal, and else at fixed entropy.
    pressure: Residual<R>,
    /// The entropy's residual as a function of ln t.
    entropy: Residual<R>,
    /// ∂p/∂ln t at fixed density. It is 0 if isothermal.
    dp_dlnt: R,
    /// Grüneisen's parameter, ∂ln t/∂ln density at fixed entropy. It is 0 if isothermal.
    gruneisen: R,
    is_isothermal: R::Mask,
    /// The entropy asks for a temperature below the range, or above it.
    is_too_cold: R::Mask,
    is_too_hot: R::Mask,
    validity: CoulombValidity<R>,
    has_converged: R::Mask,
    /// The pressure asks for a density beyond the range.
    is_outside_range: R::Mask,
    /// Radiation and pairs alone have more than the pressure, so no density at all would do.
    is_below_radiation: R::Mask,
}

/// A pressure with its two derivatives.
struct RisingPressure<R> {
    value: R,
    dp_dlnrho: R,
    dp_dt: R,
}

impl<R: Real> RisingPressure<R> {
    /// The pressure that the search matches. In the lanes of `is_limited` the Coulomb correction is too large to hold, and
    /// counts as the largest that would. So this pressure rises with the density everywhere, and has one root.
    #[inline(always)]
    fn of(plasma: &Plasma<R>, is_limited: R::Mask) -> Self {
        let mut own = Self { value: plasma.pressure(), dp_dlnrho: plasma.dp_dlnrho(), dp_dt: plasma.dp_dt() };
        if is_limited.any() {
            let mut ideal = *plasma;
            keep_coulomb(&mut ideal, R::Mask::every(false));
            // That correction cancels the ideal energy, and its pressure is a third of its energy.
            let energy = ideal.ideal_energy();
            let factor = R::of((1.0 + R::TUNING.coulomb_limit_tolerance) / -3.0);
            own.value = R::select(is_limited, energy.fma(factor, plasma.ideal_pressure()), own.value);
            own.dp_dlnrho =
                R::select(is_limited, (energy + ideal.de_dlnrho()).fma(factor, ideal.dp_dlnrho()), own.dp_dlnrho);
            own.dp_dt = R::select(is_limited, ideal.cv().fma(factor, ideal.dp_dt()), own.dp_dt);
        }
        own
    }
}

/// An estimate of k in ∂p/∂ln density ∝ density^k at fixed t: 1 for a classical gas, 2 for electrons among pairs, and
/// their polytropic exponent when degenerate.
#[inline(always)]
fn isothermal_exponent<R: Real>(plasma: &Plasma<R>) -> R {
    let Electrons { t, p, dpsi_dlnrho, .. } = *plasma.electrons;
    let least = R::of(R::TUNING.smallest_normal);
    let electron_slope = plasma.matter.electrons * dpsi_dlnrho * t;
    let electron_share = electron_slope / (electron_slope + plasma.ion_pressure + least);
    (electron_slope / p.max(least) - 1.0).abs() * electron_share + 1.0
}

/// Whether the pressure may have other densities at this temperature. For ions with a charge beyond any element's, the
/// Coulomb correction can outweigh the gas while radiation and pairs keep the sum positive.
#[inline(always)]
fn may_be_unstable<R: Real>(plasma: &Plasma<R>) -> R::Mask {
    let has_much_radiation = plasma.pressure().below(plasma.radiation_pressure * 10.0);
    let charge = R::select(has_much_radiation, R::of(UNSTABLE_CHARGE_WITH_RADIATION), R::of(UNSTABLE_CHARGE));
    (plasma.matter.ions * charge).below(plasma.matter.electrons)
}

/// The derivative of the entropy by −ln Γ at fixed pressure, where Γ ∝ density^(1/3)/t.
#[inline(always)]
fn entropy_by_coupling<R: Real>(now: &DensityAssessment<R>) -> R {
    now.entropy.slope / (now.dp_dlnt / now.pressure.slope).fma(R::of(1.0 / 3.0) - now.gruneisen, R::of(1.0))
}

impl<R: Real> DensitySearch<R> {
    /// Starts at `guess`. Bad cells are not searched.
    #[inline(always)]
    pub fn start(
        settings: Settings,
        mixture: Mixture<R>,
        targets: Targets<R>,
        guess: Iterate<R>,
        statuses: &Statuses<R>,
    ) -> (Self, SearchState<R>) {
        let densities = Bracket::open(DENSITIES);
        let temperatures = Bracket::open(settings.temperatures());
        let t = if settings.given == Field::Temperature { guess.t } else { settings.temperatures().clamp(guess.t) };
        let iterate = Iterate { t, density: DENSITIES.clamp(guess.density) };
        let matter = Matter::of(iterate.density, mixture, settings.parts.has_coupling());
        let state = SearchState { iterate, matter, choice: RootChoice::start(statuses.bad, R::of(0.0)) };
        (Self { mixture, targets, densities, temperatures }, state)
    }

    /// The next iterate of the lanes that are not isothermal.
    #[inline(always)]
    fn along_adiabat(
        &mut self,
        settings: Settings,
        Iterate { t, density }: Iterate<R>,
        plasma: &Plasma<R>,
        now: &DensityAssessment<R>,
    ) -> Iterate<R> {
        let DensityAssessment { pressure, entropy, dp_dlnt, gruneisen, .. } = *now;
        let range = settings.temperatures();
        let one = R::of(1.0);

        // First a step in t at fixed density, towards the entropy.
        let exponent = model_exponent(settings.given, plasma);
        let newton = entropy.newton_step();
        let heated_t = self.temperatures.advance(range, t, &entropy, exponent);
        // A step that a limit of t has cut far short is evaluated there. Compression would lift it off again, time after time.
        let is_at_limit = range.has_root_below(heated_t, entropy.value) | range.has_root_above(heated_t, entropy.value);
        let distance = (heated_t - t).abs();
        let is_cut_short = is_at_limit & R::of(0.0).below(distance) & distance.below(newton.abs() * 0.1 * t);
        let is_close = ((exponent + 1.0) * newton.abs()).below(one) | self.temperatures.has_collapsed();
        let is_compressed = is_close & !is_cut_short;

        // What that step does to the pressure, whose slope by ln t grows as t times that of the entropy.
        let entropy_slope_ratio = exponent.fma(newton, one).max(R::of(0.1)).min(R::of(10.0));
        let slope_growth = R::select(is_compressed, entropy_slope_ratio * (heated_t / t), one) - 1.0;
        let pressure_change = dp_dlnt * slope_growth / (exponent + 1.0);
        let slope = (dp_dlnt * gruneisen).fma(slope_growth, pressure.slope);

        // Then a step in the density along the adiabat, on which p ∝ density^gamma1.
        let gamma1 = (slope / (self.targets.pressure - pressure.value + pressure_change)).max(one).min(R::of(2.0));
        let remaining = Residual { value: pressure.value - pressure_change, slope, ..pressure };
        let compression = step_factor(remaining.newton_step(), gamma1);
        let next_density = R::select(is_compressed, DENSITIES.clamp(density * compression), density);
        let has_moved = R::of(0.0).below((next_density - density).abs());
        self.temperatures.reopen(range, has_moved);

        // And t ∝ density^gruneisen. With no radiation, that exponent falls to about t where pairs set in.
        let least = if settings.parts.has_radiation { 0.1 } else { 0.01 };
        let gruneisen = gruneisen.max(R::of(least)).min(one);
        let heating = step_factor(gruneisen * (next_density / density - 1.0), gruneisen.recip());
        Iterate { t: range.clamp(R::select(has_moved, heated_t * heating, heated_t)), density: next_density }
    }
}

impl<R: Real> Search<R> for DensitySearch<R> {
    type Assessment = DensityAssessment<R>;
    const IS_DENSITY_GIVEN: bool = false;

    #[inline(always)]
    fn assess(
        &self,
        settings: Settings,
        state: &SearchState<R>,
        plasma: &Plasma<R>,
        validity: CoulombValidity<R>,
    ) -> DensityAssessment<R> {
        let Iterate { t, density } = state.iterate;
        let zero = R::of(0.0);
        let no = R::Mask::every(false);
        let own = RisingPressure::of(plasma, state.choice.has_correction() & !validity.may_be_kept);
        let rounding_error = plasma.ideal_pressure().max(own.value) * (ROUNDING_UNITS * R::TUNING.epsilon);
        let mut now = DensityAssessment {
            pressure: Residual { value: self.targets.pressure - own.value, slope: own.dp_dlnrho, rounding_error },
            entropy: Residual { value: zero, slope: R::of(1.0), rounding_error: zero },
            dp_dlnt: zero,
            gruneisen: zero,
            is_isothermal: !no,
            is_too_cold: no,
            is_too_hot: no,
            validity,
            has_converged: no,
            is_outside_range: no,
            is_below_radiation: no,
        };
        let mut is_t_final = !no;
        if settings.given == Field::Entropy {
            let sought = target_of(settings.given, plasma.matter, self.targets.entropy);
            now.entropy = Residual::of(settings.given, plasma, sought);
            let has_entropy = now.entropy.is_converged(settings.tolerance_in_t::<R>());
            now.is_too_cold = settings.temperatures().has_root_below(t, now.entropy.value) & !has_entropy;
            now.is_too_hot = settings.temperatures().has_root_above(t, now.entropy.value) & !has_entropy;
            now.is_isothermal = now.is_too_cold | now.is_too_hot;
            is_t_final = now.is_isothermal | has_entropy | self.temperatures.has_collapsed();

            // Along an adiabat, t moves with the density, and the rounding of the entropy reaches the pressure.
            let over_cv = now.entropy.slope.recip();
            now.dp_dlnt = R::select(now.is_isothermal, zero, own.dp_dt * plasma.electrons.t);
            now.gruneisen = R::select(now.is_isothermal, zero, plasma.dp_dt() * over_cv);
            now.pressure.slope = now.dp_dlnt.fma(now.gruneisen, now.pressure.slope);
            now.pressure.rounding_error = now.dp_dlnt.fma(now.entropy.rounding_error * over_cv, rounding_error);
        }
        let pressure = now.pressure;
        let has_pressure = pressure.is_converged(settings.tolerance_in_density::<R>());
        let is_too_thin = DENSITIES.has_root_below(density, pressure.value);
        let is_too_dense = DENSITIES.has_root_above(density, pressure.value);
        now.has_converged = is_t_final & has_pressure;
        now.is_outside_range = is_t_final & !has_pressure & (is_too_thin | is_too_dense);

        // The gas's pressure is at most its slope or, with the Coulomb correction, less than three times that.
        let most_of_gas = pressure.slope * R::select(is_too_thin, R::of(1.0), R::of(3.0));
        let exceeds_gas = (most_of_gas + pressure.error_bound(settings.coarseness::<R>())).below(-pressure.value)
            & zero.at_most(pressure.slope);
        now.is_below_radiation = now.is_isothermal & !now.is_too_hot & exceeds_gas;
        now
    }

    #[inline(always)]
    fn termination(&self, _: Settings, _: &SearchState<R>, now: &DensityAssessment<R>) -> Termination<R> {
        let has_no_root = now.is_outside_range | now.is_below_radiation;
        let is_at_limit = now.is_too_cold | now.is_too_hot;
        Termination {
            has_ended: now.has_converged | has_no_root | self.densities.has_collapsed(),
            has_root: !(has_no_root | is_at_limit),
            is_at_limit,
            validity: now.validity,
        }
    }

    #[inline(always)]
    fn restart(&mut self, settings: Settings, lanes: R::Mask) {
        self.densities.reopen(DENSITIES, lanes);
        self.temperatures.reopen(settings.temperatures(), lanes);
    }

    #[inline(always)]
    fn stay(now: &mut DensityAssessment<R>, lanes: R::Mask) {
        now.has_converged = now.has_converged & !lanes;
    }

    #[inline(always)]
    fn advance(
        &mut self,
        settings: Settings,
        state: &mut SearchState<R>,
        plasma: &Plasma<R>,
        now: &DensityAssessment<R>,
        runs_again: R::Mask,
    ) {
        let iterate = state.iterate;
        let mut next = iterate;
        if (!now.is_isothermal).any() {
            next = self.along_adiabat(settings, iterate, plasma, now);
        }
        if now.is_isothermal.any() {
            let density =
                self.densities.advance(DENSITIES, iterate.density, &now.pressure, isothermal_exponent(plasma));
            next = Iterate::choose(now.is_isothermal, Iterate { density, ..iterate }, next);
        }
        // A bracket holds only while the other variable stays.
        self.densities.reopen(DENSITIES, runs_again | !now.is_isothermal);
        self.temperatures.reopen(settings.temperatures(), runs_again | now.is_isothermal);
        state.iterate = Iterate::choose(state.choice.is_done | runs_again, iterate, next);
        state.matter = Matter::of(state.iterate.density, self.mixture, settings.parts.has_coupling());
    }

    #[inline(always)]
    fn finish(
        &self,
        settings: Settings,
        SearchState { iterate, matter, choice }: &SearchState<R>,
        plasma: &Plasma<R>,
        now: &DensityAssessment<R>,
        statuses: &mut Statuses<R>,
    ) -> Root<R> {
        let DensityAssessment { pressure, is_too_cold, is_too_hot, is_outside_range, .. } = *now;
        // A cell keeps the first status that it gets.
        let has_no_limit = (is_too_hot & !settings.has_ceiling::<R>()) | (is_too_cold & !settings.has_floor::<R>());
        let is_too_dense = is_outside_range & R::of(0.0).below(pressure.value);
        statuses.flag(has_no_limit, Status::OutOfDomain);
        statuses.flag(now.is_below_radiation, Status::BelowRadiation);
        statuses
            .flag(pressure.is_ill_conditioned(settings.coarseness::<R>()) & !is_too_dense, Status::DensityUndetermined);
        statuses.flag(is_outside_range, Status::OutOfDomain);
        statuses.flag(choice.is_in_jump(&now.validity), Status::InJump);
        statuses.flag(is_too_cold, Status::Floored);
        statuses.flag(is_too_hot, Status::Capped);
        statuses.flag(choice.has_two_roots, Status::TwoStates);

        // The last steps: in ln t at fixed density, and then in ln density along the adiabat or the isotherm.
        let t_step = now.entropy.final_step(now.has_converged & !now.is_isothermal);
        let remaining = Residual { value: pressure.value - now.dp_dlnt * t_step, ..pressure };
        let density_step = remaining.final_step(now.has_converged);
        let heating = now.gruneisen.fma(density_step, t_step);
        let heated = plasma.electrons.heated(heating);
        let electrons = heated.compressed(matter.electrons, density_step);
        let density = iterate.density.fma(density_step, iterate.density);

        let final_matter = Matter::of(density, self.mixture, settings.has_coupling);
        let mut per_ion = ions_moved(plasma, &final_matter, [heating, density_step]);
        if settings.parts.has_coulomb() {
            let has_second_root = if settings.given == Field::Entropy {
                has_root_across_unit_coupling(settings.given, matter, electrons.t, entropy_by_coupling(now))
                    & choice.has_correction()
            } else {
                may_be_unstable(plasma)
            };
            statuses.flag(has_second_root, Status::TwoStates);
            per_ion = choose_coulomb(choice.has_correction(), &per_ion, &Ions::ideal());
        }
        Root { matter: final_matter, density, electrons, per_ion }
    }
}
