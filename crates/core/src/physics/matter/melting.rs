//! What the two phases of dense ions say of a search's roots, at a point of the melting line.
//!
//! The given quantity steps there. If the target lies within a step up, neither phase has a root: an energy, an enthalpy or an
//! entropy is then that of a mixture of the two, and a pressure is that of no state. Within a step down, both have one.
//!
//! Twin of `crates/kernels/shaders/matter/melting.wgsl`.

use super::at_pressure::DENSITIES;
use super::bracket::step_factor;
use super::crystal_guess::plasma_temperature;
use super::dense_ions::{Phases, melting_t};
use super::electrons::Electrons;
use super::ingredients::Matter;
use super::plasma::Plasma;
use super::residual::{Residual, target_of};
use super::root_choice::Iterate;
use super::search::{Goal, Settings};
use super::stability::{LEAST_COMPRESSION, compression, electron_radius, is_bound, is_sound};
use crate::Field;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// Melting is *ordinary* if η there, r_s Z and Z are below these three. The pressure, the energy and the entropy then all
    /// step up. These bounds and the next two are from a scan of the domain, which a test repeats.
    ORDINARY_ETA = 22.0;
    ORDINARY_RADIUS = 0.5;
    ORDINARY_ZBAR = 102.0;
    /// The pressure then steps by less than this, in n kT.
    LARGEST_PRESSURE_STEP = 1.0;
    /// Where screening makes a quantity step down, the liquid's root is within this factor of the melting temperature.
    /// At a given temperature, so is the crystal's.
    FARTHEST_TWIN = 8.0;
    /// A crystal whose η at melting is not ordinary has less entropy than this, for each ion with its electrons.
    QUANTUM_ENTROPY = 2.0;
    /// A point of the line is close to another if their ln density differs by less than this.
    CLOSE_ON_LINE = 0.1;
}

/// Whether a state of the other phase might have the same inputs as this one.
#[inline(always)]
pub fn may_have_twin<R: Real>(settings: Settings, goal: &Goal<R>, matter: &Matter<R>, t: R) -> R::Mask {
    let t_at_line = melting_t(matter);
    let is_near = t.below(t_at_line * FARTHEST_TWIN);
    let zbar = matter.zbar();
    let is_screened = R::of(ORDINARY_RADIUS).below(electron_radius(matter) * zbar) | R::of(ORDINARY_ZBAR).below(zbar);
    let mut is_quantum = (t_at_line * ORDINARY_ETA).below(plasma_temperature(matter));
    if settings.given == Field::Entropy {
        is_quantum = is_quantum & target_of(Field::Entropy, matter, goal.given).below(matter.ions * QUANTUM_ENTROPY);
    }
    if settings.given == Field::Temperature {
        (is_screened | is_quantum) & is_near & t_at_line.below(t * FARTHEST_TWIN)
    } else {
        (is_screened & is_near) | is_quantum
    }
}

/// At a given temperature, even an ordinary step up of the pressure gives two densities. Whether this may be one of them.
#[inline(always)]
pub fn is_within_pressure_step<R: Real>(plasma: &Plasma<R>) -> R::Mask {
    let log_density_to_line = (plasma.electrons.t / melting_t(plasma.matter) - 1.0) * 3.0;
    (log_density_to_line.abs() * plasma.dp_dlnrho()).below(plasma.ion_kt * LARGEST_PRESSURE_STEP)
}

/// The verdict of the melting line.
#[derive(Clone, Copy)]
pub struct Melting<R: Real> {
    /// Whether it is final. If not, the search must first go along the line to `next_density`.
    pub is_settled: R::Mask,
    pub next_density: R,
    /// The phases in which to seek a root.
    pub has_liquid: R::Mask,
    pub has_crystal: R::Mask,
    /// Another phase has the inputs right here, to within rounding; and which.
    pub has_root_here: R::Mask,
    pub is_root_solid: R::Mask,
    /// A mixture has them; and rounding leaves its solid fraction uncertain.
    pub is_mixture: R::Mask,
    pub is_undetermined: R::Mask,
    /// That of the mixture, or of the phase that is searched first.
    pub solid_fraction: R,
}

/// The solid fraction at which the residuals of the two phases cancel, by the lever rule. They are positive where they ask for
/// more heat.
#[inline(always)]
fn lever<R: Real>(of_liquid: R, of_crystal: R) -> R {
    let latent_heat = (of_crystal - of_liquid).max(R::of(R::TUNING.smallest_normal));
    (-of_liquid).max(R::of(0.0)).min(latent_heat) / latent_heat
}

impl<R: Real> Melting<R> {
    /// Stands in where no lane is on the line.
    #[inline(always)]
    pub fn none() -> Self {
        let no = R::Mask::every(false);
        Self {
            is_settled: no,
            next_density: R::of(0.0),
            has_liquid: no,
            has_crystal: no,
            has_root_here: no,
            is_root_solid: no,
            is_mixture: no,
            is_undetermined: no,
            solid_fraction: R::of(0.0),
        }
    }

    /// From the residuals of the two phases at the one point of the line that a search can reach.
    #[inline(always)]
    fn between(
        settings: Settings,
        [liquid, crystal]: [&Plasma<R>; 2],
        [of_liquid, of_crystal]: [Residual<R>; 2],
    ) -> Self {
        let zero = R::of(0.0);
        let has_liquid = zero.below(of_liquid.value);
        let has_crystal = of_crystal.value.at_most(zero) & is_bound(crystal.matter);
        let latent_heat = Residual { slope: of_crystal.value - of_liquid.value, ..of_liquid };
        let can_mix = R::Mask::every(!settings.at_pressure && settings.given != Field::Pressure)
            & zero.at_most(latent_heat.slope);
        let is_mixture = can_mix & !has_liquid & !has_crystal;

        // Where no mixture joins the two, rounding must not lose a root at the end of a phase.
        let coarseness = settings.coarseness::<R>();
        let is_liquid_here =
            !has_liquid & (-of_liquid.value).at_most(of_liquid.error_bound(coarseness)) & is_sound(liquid);
        let is_crystal_here =
            !has_crystal & of_crystal.value.abs().at_most(of_crystal.error_bound(coarseness)) & is_sound(crystal);
        let of_others = R::select(has_liquid, zero, lever(of_liquid.value, of_crystal.value));
        Self {
            is_settled: R::Mask::every(true),
            next_density: zero,
            has_liquid,
            has_crystal,
            has_root_here: !can_mix & (is_liquid_here | is_crystal_here),
            is_root_solid: !is_liquid_here,
            is_mixture,
            is_undetermined: is_mixture & latent_heat.is_ill_conditioned(coarseness),
            solid_fraction: R::select(has_crystal, R::of(1.0), of_others),
        }
    }

    /// With a given pressure and entropy, the point of the line that has this pressure must be sought.
    #[inline(always)]
    fn along_line(settings: Settings, goal: &Goal<R>, iterate: Iterate<R>, [liquid, crystal]: [&Plasma<R>; 2]) -> Self {
        let zero = R::of(0.0);
        let (hot, cold) = (LinePoint::of(goal, liquid), LinePoint::of(goal, crystal));

        // Each phase is moved along the line to the given pressure, to first order. `doubt` is what that may miss.
        let (liquid_step, crystal_step) = (hot.pressure.newton_step(), cold.pressure.newton_step());
        let of_liquid = (-liquid_step).fma(hot.entropy.slope, hot.entropy.value);
        let of_crystal = (-crystal_step).fma(cold.entropy.slope, cold.entropy.value);
        let longest = liquid_step.abs().max(crystal_step.abs()).min(R::of(10.0));
        let doubt = longest * longest.fma(R::of(2.0), R::of(0.5)) * (cold.entropy.slope.abs() + crystal.matter.ions);
        let is_close = longest.below(R::of(CLOSE_ON_LINE));
        let is_mixture = is_close & of_liquid.at_most(zero) & zero.below(of_crystal);

        // Newton's step for the pressure of the mixture, whose solid fraction moves too; or for that of the liquid.
        let latent_heat = Residual { slope: cold.entropy.value - hot.entropy.value, ..hot.entropy };
        let fraction = R::select(is_mixture, lever(hot.entropy.value, cold.entropy.value), zero);
        let freezing =
            R::select(is_mixture & zero.below(latent_heat.slope), hot.entropy.slope / latent_heat.slope, zero);
        let pressure_step = hot.pressure.value - cold.pressure.value;
        let slope = fraction.fma(cold.pressure.slope - hot.pressure.slope, hot.pressure.slope);
        let pressure = Residual {
            value: (-fraction).fma(pressure_step, hot.pressure.value),
            slope: freezing.fma(pressure_step, slope).max(slope * 0.5),
            ..hot.pressure
        };
        let step = pressure.newton_step();
        let has_pressure = pressure.is_converged(R::TUNING.bracket_tolerance);

        // Both phases are searched if the line ends short of that pressure, if they are too unlike to compare, or if the floor
        // or the ceiling rules the mixture out.
        let thinnest = iterate.density / compression(liquid.matter) * (1.01 * LEAST_COMPRESSION);
        let is_at_end = DENSITIES.has_root_above(iterate.density, step)
            | (step.below(zero) & iterate.density.below(thinnest * 1.001));
        let are_unlike = !is_close & step.abs().below(R::of(0.1 * CLOSE_ON_LINE));
        let is_ruled_out = has_pressure & is_mixture & !settings.temperatures().holds(iterate.t);
        let is_open = is_at_end | are_unlike | is_ruled_out;

        let is_clear =
            is_close & !is_mixture & (doubt.below(of_liquid.max(-of_crystal)) | step.abs().below(R::of(1e-3)));
        let is_settled = is_clear | has_pressure | is_open;
        let has_crystal = is_open | (!is_mixture & of_crystal.at_most(doubt));
        Self {
            is_settled,
            next_density: DENSITIES.clamp((iterate.density * step_factor(step, R::of(1.5))).max(thinnest)),
            has_liquid: is_open | (!is_mixture & (-doubt).below(of_liquid)),
            has_crystal,
            is_mixture: is_mixture & !is_open,
            is_undetermined: is_mixture & latent_heat.is_ill_conditioned(settings.coarseness::<R>()),
            solid_fraction: R::select(is_settled & has_crystal, R::of(1.0), fraction),
            ..Self::none()
        }
    }

    /// `iterate` is a point of the line, and the other three are what was evaluated there.
    #[inline(always)]
    pub fn at(
        settings: Settings,
        goal: &Goal<R>,
        iterate: Iterate<R>,
        (matter, electrons, phases): (&Matter<R>, &Electrons<R>, &Phases<R>),
    ) -> Self {
        let liquid = &Plasma::of(matter, electrons, settings.parts, phases.liquid);
        let crystal = &Plasma::of(matter, electrons, settings.parts, phases.crystal);
        if settings.at_pressure && settings.given == Field::Entropy {
            return Self::along_line(settings, goal, iterate, [liquid, crystal]);
        }
        let residuals = [residual_on_line(settings, goal, liquid), residual_on_line(settings, goal, crystal)];
        Self::between(settings, [liquid, crystal], residuals)
    }
}

/// The residual of one phase, which is positive if its root lies on the liquid's side.
#[inline(always)]
fn residual_on_line<R: Real>(settings: Settings, goal: &Goal<R>, plasma: &Plasma<R>) -> Residual<R> {
    if settings.at_pressure {
        let residual = Residual::of_pressure(plasma, goal.pressure);
        return Residual { value: -residual.value, ..residual };
    }
    Residual::of(settings.given, plasma, target_of(settings.given, plasma.matter, goal.given))
}

/// The residuals of one phase, as functions of ln density along the line.
struct LinePoint<R> {
    pressure: Residual<R>,
    entropy: Residual<R>,
}

impl<R: Real> LinePoint<R> {
    #[inline(always)]
    fn of(goal: &Goal<R>, plasma: &Plasma<R>) -> Self {
        let mut pressure = Residual::of_pressure(plasma, goal.pressure);
        let mut entropy = Residual::of(Field::Entropy, plasma, target_of(Field::Entropy, plasma.matter, goal.given));
        // Along the line, t goes as the cube root of the density.
        pressure.slope = pressure.slope.fma(R::of(1.0 / 3.0), plasma.dp_dlnrho().max(R::of(0.0)));
        entropy.slope = entropy.slope * (1.0 / 3.0) - plasma.dp_dt();
        Self { pressure, entropy }
    }
}
