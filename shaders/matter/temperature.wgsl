// Energy, pressure or entropy → temperature, with no guess from the user. Twin of src/physics/matter/temperature.rs.

// The given quantity per volume, in the electron's units.
fn target_of(matter: Matter, value: real) -> real {
    var per_volume = value * (1.0 / SPECIFIC_ENTROPY) * matter.baryons;
    if GIVEN == GIVEN_PRESSURE {
        per_volume = value * (1.0 / PRESSURE);
    } else if GIVEN == GIVEN_ENERGY {
        per_volume = value * (1.0 / SPECIFIC_ENERGY) * matter.baryons;
    }
    return clamp(per_volume, -1e20, 1e20);
}

// How far the plasma is from the target, and how to close the gap.
struct Miss {
    // The target less the given quantity, once the electrons' density is put right.
    gap: real,
    // The quantity's derivative by ln t.
    slope: real,
    // What rounding can do to the quantity.
    noise: real,
    // The step in ln t.
    log_step: real,
    // The step in psi that puts the density right, and the relative error of the density.
    psi_step: real,
    density_error: real,
    // −∂mu/∂t at fixed density.
    drift: real,
}

fn miss_of(matter: Matter, plasma: Plasma, sought: real) -> Miss {
    let t = plasma.t;
    let gas = plasma.gas;
    let sums = sums_of(plasma);
    let slopes = slopes_of(matter, plasma);
    let lack = electrons_in(matter, plasma) - gas.net;
    let psi_step = lack * gas.stiffness;
    let drift = gas.drho_dt * gas.stiffness;
    // The value, its slope, and the size of its terms.
    var given = vec3(
        sums.s + scale(lack * drift, gas.exponent), slopes.y, abs(plasma.ideal.s) + 30.0 * matter.ions - plasma.coulomb.y,
    );
    if GIVEN == GIVEN_PRESSURE {
        given = vec3(sums.p + matter.electrons * psi_step * t, slopes.x * t, plasma.ideal.p);
    } else if GIVEN == GIVEN_ENERGY {
        given = vec3(sums.e + scale(lack * (plasma.psi + drift) * t, gas.exponent), slopes.y * t, plasma.ideal.e);
    }
    // The slope grows as a power of t: 0 for ions, 3 for radiation, and about cv/s for electrons.
    let growth = (scale(gas.cv * (gas.cv / gas.s), gas.exponent) + t * t * t * (36.0 * RADIATION)) / slopes.y;
    let power = select(growth + 1.0, max(growth, 1e-3), GIVEN == GIVEN_ENTROPY);
    let gap = sought - given.x;
    let log_step = ln_1p(clamp(power * gap / given.y, -0.99, 1e30)) / power;
    return Miss(gap, given.y, given.z * (8.0 * EPSILON), log_step, psi_step, abs(lack / gas.major), drift);
}

// Sets the plasma at the solution and returns its t. Newton's method moves t and psi together, inside a bracket.
//
// The Coulomb correction is on in a first search. A cell whose solution cannot hold it searches again without.
fn solve_temperature(matter: Matter, sought: real, plasma: ptr<function, Plasma>) -> real {
    var t = clamp(guess_temperature(matter, sought), SEARCH_MIN, SEARCH_MAX);
    var psi = ZERO;
    var bracket = vec2(0.5 * SEARCH_MIN, 2.0 * SEARCH_MAX);
    var afresh = true;
    var corrected = true;
    for (var count = 0; count < TEMPERATURE_STEPS; count++) {
        if afresh {
            psi = electrons_at(matter, t).psi;
        }
        // The net density is never negative, and `Potential` holds only for mu ≥ 0.
        psi = max(psi, -1.0 / t);
        *plasma = plasma_at(matter, potential_of_psi(psi, t, true));
        let holds = holds_coulomb(*plasma);
        plasma.coulomb = select(vec3(ZERO), plasma.coulomb, corrected);
        let miss = miss_of(matter, *plasma, sought);

        let settled = is_finite(miss.gap) && miss.density_error <= 0.4 * DENSITY_TOLERANCE;
        let found = abs(miss.gap) <= max(miss.noise, miss.slope * TEMPERATURE_TOLERANCE);
        let under = miss.gap < 0.0 && t <= SEARCH_MIN && !found;
        let beyond = miss.gap > 0.0 && t >= SEARCH_MAX && !found;
        let ended = settled && (found || under || beyond || bracket.y <= bracket.x * (1.0 + TEMPERATURE_TOLERANCE));
        let again = ended && corrected && !holds;
        if status != GOOD || (ended && !again) {
            flag(!corrected && holds && !under, NO_SOLUTION);
            flag(under && -miss.gap > miss.slope + 4.0 * miss.noise && GIVEN != GIVEN_ENTROPY, BELOW_COLD_LIMIT);
            flag(miss.slope * 2e-3 < miss.noise && !beyond, UNDETERMINED);
            flag(under || beyond, OUT_OF_DOMAIN);
            return select(t, t + t * miss.log_step, found);
        }

        // An error in the density leaves its square in the gap, which must not move the bracket.
        let doubt = (abs(sought) + miss.slope) * miss.density_error * miss.density_error * 4.0;
        let trusted = doubt < abs(miss.gap);
        bracket = select(bracket, vec2(t), vec2(trusted && miss.gap > 0.0, trusted && miss.gap < 0.0));
        bracket = select(bracket, vec2(0.5 * SEARCH_MIN, 2.0 * SEARCH_MAX), again);
        let log_step = select(ZERO, clamp(miss.log_step, -30.0, 30.0), trusted && !found);
        var next = clamp(t * exp_of(log_step), SEARCH_MIN, SEARCH_MAX);
        // Once both ends are known, a step may cross half of the bracket at most.
        let middle = sqrt(bracket.x * bracket.y);
        let wild = trusted && bracket.x >= SEARCH_MIN && bracket.y <= SEARCH_MAX && (next - middle) * (t - middle) < 0.0;
        if wild || !within(next, bracket.x, bracket.y) {
            next = clamp(middle, SEARCH_MIN, SEARCH_MAX);
        }
        let rise = (next - t) / next;
        psi = (psi + miss.psi_step) * (t / next) - miss.drift * rise;
        afresh = !(abs(rise) < 0.2 && miss.density_error < 0.1);
        t = next;
        corrected &= !again;
    }
    flag(true, NO_SOLUTION);
    return t;
}
