// What the two phases of dense ions say of a search's roots, at a point of the melting line.
//
// The given quantity steps there. If the target lies within a step up, neither phase has a root: an energy, an enthalpy or an
// entropy is then that of a mixture of the two, and a pressure is that of no state. Within a step down, both have one.
//
// Twin of crates/core/src/physics/matter/melting.rs.

// Whether a state of the other phase might have the same inputs as this one.
fn may_have_twin(goal: Goal, matter: Matter, t: real) -> bool {
    let t_at_line = melting_t(matter);
    let is_near = t < t_at_line * FARTHEST_TWIN;
    let zbar = matter_zbar(matter);
    let is_screened = electron_radius(matter) * zbar > ORDINARY_RADIUS || zbar > ORDINARY_ZBAR;
    var is_quantum = plasma_temperature(matter) > t_at_line * ORDINARY_ETA;
    if GIVEN == GIVEN_ENTROPY {
        is_quantum = is_quantum && target_of(matter, goal.given) < matter.ions * QUANTUM_ENTROPY;
    }
    if GIVEN == GIVEN_TEMPERATURE {
        return (is_screened || is_quantum) && is_near && t_at_line < t * FARTHEST_TWIN;
    }
    return (is_screened && is_near) || is_quantum;
}

// At a given temperature, even an ordinary step up of the pressure gives two densities. Whether this may be one of them.
fn is_within_pressure_step(plasma: Plasma) -> bool {
    let log_density_to_line = (plasma.electrons.t / melting_t(plasma.matter) - 1.0) * 3.0;
    return abs(log_density_to_line) * plasma_dp_dlnrho(plasma) < plasma.ion_kt * LARGEST_PRESSURE_STEP;
}

// The verdict of the melting line.
struct Melting {
    // Whether it is final. If not, the search must first go along the line to `next_density`.
    is_settled: bool,
    next_density: real,
    // The phases in which to seek a root.
    has_liquid: bool,
    has_crystal: bool,
    // Another phase has the inputs right here, to within rounding; and which.
    has_root_here: bool,
    is_root_solid: bool,
    // A mixture has them; and rounding leaves its solid fraction uncertain.
    is_mixture: bool,
    is_undetermined: bool,
    // That of the mixture, or of the phase that is searched first.
    solid_fraction: real,
}

// The solid fraction at which the residuals of the two phases cancel, by the lever rule. They are positive where they ask for
// more heat.
fn lever(of_liquid: real, of_crystal: real) -> real {
    let latent_heat = max(of_crystal - of_liquid, SMALLEST_NORMAL);
    return min(clamp(-of_liquid, ZERO, latent_heat) / latent_heat, ONE);
}

// From the residuals of the two phases at the one point of the line that a search can reach.
fn melting_between(liquid: Plasma, crystal: Plasma, of_liquid: Residual, of_crystal: Residual) -> Melting {
    var verdict: Melting;
    verdict.is_settled = true;
    verdict.has_liquid = of_liquid.value > 0.0;
    verdict.has_crystal = of_crystal.value <= 0.0 && is_bound(crystal.matter);
    let latent_heat = Residual(of_liquid.value, rounded(of_crystal.value) - rounded(of_liquid.value), of_liquid.rounding_error);
    let can_mix = !AT_PRESSURE && GIVEN != GIVEN_PRESSURE && latent_heat.slope >= 0.0;
    verdict.is_mixture = can_mix && !verdict.has_liquid && !verdict.has_crystal;
    verdict.is_undetermined = verdict.is_mixture && is_ill_conditioned(latent_heat);

    // Where no mixture joins the two, rounding must not lose a root at the end of a phase.
    let is_liquid_here = !verdict.has_liquid && -of_liquid.value <= error_bound(of_liquid) && is_sound(liquid);
    let is_crystal_here = !verdict.has_crystal && abs(of_crystal.value) <= error_bound(of_crystal) && is_sound(crystal);
    verdict.has_root_here = !can_mix && (is_liquid_here || is_crystal_here);
    verdict.is_root_solid = !is_liquid_here;
    let of_others = select(lever(rounded(of_liquid.value), rounded(of_crystal.value)), ZERO, verdict.has_liquid);
    verdict.solid_fraction = select(of_others, ONE, verdict.has_crystal);
    return verdict;
}

// With a given pressure and entropy, the point of the line that has this pressure must be sought.
fn melting_along_line(goal: Goal, iterate: Iterate, liquid: Plasma, crystal: Plasma) -> Melting {
    let hot = line_point_of(goal, liquid);
    let cold = line_point_of(goal, crystal);

    // Each phase is moved along the line to the given pressure, to first order. `doubt` is what that may miss.
    let liquid_step = newton_step(hot.pressure);
    let crystal_step = newton_step(cold.pressure);
    let of_liquid = hot.entropy.value - liquid_step * hot.entropy.slope;
    let of_crystal = cold.entropy.value - crystal_step * cold.entropy.slope;
    let longest = min(max(abs(liquid_step), abs(crystal_step)), 10.0);
    let doubt = longest * (2.0 * longest + 0.5) * (abs(cold.entropy.slope) + crystal.matter.ions);
    let is_close = longest < CLOSE_ON_LINE;
    let is_mixture = is_close && of_liquid <= 0.0 && of_crystal > 0.0;

    // Newton's step for the pressure of the mixture, whose solid fraction moves too; or for that of the liquid.
    let latent_heat = Residual(ZERO, cold.entropy.value - hot.entropy.value, hot.entropy.rounding_error);
    var fraction = ZERO;
    var freezing = ZERO;
    if is_mixture && latent_heat.slope > 0.0 {
        fraction = lever(hot.entropy.value, cold.entropy.value);
        freezing = rounded(hot.entropy.slope / latent_heat.slope);
    }
    let pressure_step = hot.pressure.value - cold.pressure.value;
    let slope = hot.pressure.slope + fraction * (cold.pressure.slope - hot.pressure.slope);
    let whole_slope = max(slope + freezing * pressure_step, 0.5 * slope);
    let pressure = Residual(hot.pressure.value - fraction * pressure_step, whole_slope, hot.pressure.rounding_error);
    let step = newton_step(pressure);
    let has_pressure = is_converged(pressure, BRACKET_TOLERANCE);

    // Both phases are searched if the line ends short of that pressure, if they are too unlike to compare, or if the floor
    // or the ceiling rules the mixture out.
    let thinnest = iterate.density / compression(liquid.matter) * (1.01 * LEAST_COMPRESSION);
    let is_at_end = has_root_above(DENSITIES, iterate.density, step) || (step < 0.0 && iterate.density < thinnest * 1.001);
    let are_unlike = !is_close && abs(step) < 0.1 * CLOSE_ON_LINE;
    let is_ruled_out = has_pressure && is_mixture && !range_holds(TEMPERATURES, iterate.t);
    let is_open = is_at_end || are_unlike || is_ruled_out;

    let is_clear = is_close && !is_mixture && (max(of_liquid, -of_crystal) > doubt || abs(step) < 1e-3);
    var verdict: Melting;
    verdict.is_settled = is_clear || has_pressure || is_open;
    verdict.next_density = range_clamp(DENSITIES, max(iterate.density * rounded(step_factor(step, 1.5)), thinnest));
    verdict.has_liquid = is_open || (!is_mixture && of_liquid > -doubt);
    verdict.has_crystal = is_open || (!is_mixture && of_crystal <= doubt);
    verdict.is_mixture = is_mixture && !is_open;
    verdict.is_undetermined = is_mixture && is_ill_conditioned(latent_heat);
    verdict.solid_fraction = select(fraction, ONE, verdict.is_settled && verdict.has_crystal);
    return verdict;
}

// `iterate` is a point of the line, and the other three are what was evaluated there.
fn melting_at(goal: Goal, iterate: Iterate, matter: Matter, electrons: Electrons, phases: Phases) -> Melting {
    let liquid = plasma_of(matter, electrons, phases.liquid);
    let crystal = plasma_of(matter, electrons, phases.crystal);
    if AT_PRESSURE && GIVEN == GIVEN_ENTROPY {
        return melting_along_line(goal, iterate, liquid, crystal);
    }
    return melting_between(liquid, crystal, residual_on_line(goal, liquid), residual_on_line(goal, crystal));
}

// The residual of one phase, which is positive if its root lies on the liquid's side.
fn residual_on_line(goal: Goal, plasma: Plasma) -> Residual {
    if AT_PRESSURE {
        let residual = residual_of_pressure(plasma, goal.pressure);
        return Residual(-residual.value, residual.slope, residual.rounding_error);
    }
    return residual_of(plasma, target_of(plasma.matter, goal.given));
}

// The residuals of one phase, as functions of ln density along the line.
struct LinePoint {
    pressure: Residual,
    entropy: Residual,
}

fn line_point_of(goal: Goal, plasma: Plasma) -> LinePoint {
    var pressure = residual_of_pressure(plasma, goal.pressure);
    var entropy = residual_of(plasma, target_of(plasma.matter, goal.given));
    pressure.value = rounded(pressure.value);
    entropy.value = rounded(entropy.value);
    // Along the line, t goes as the cube root of the density.
    pressure.slope = pressure.slope * (1.0 / 3.0) + max(plasma_dp_dlnrho(plasma), ZERO);
    entropy.slope = entropy.slope * (1.0 / 3.0) - plasma_dp_dt(plasma);
    return LinePoint(pressure, entropy);
}
