// Energy, pressure or entropy → temperature, with no guess from the user. Twin of src/physics/matter/temperature.rs.

// The given quantity per volume, in the electron's units.
fn target_of(matter: Matter, value: real) -> real {
    var per_volume = rounded(value * (1.0 / SPECIFIC_ENTROPY)) * matter.baryons;
    if GIVEN == GIVEN_PRESSURE {
        per_volume = value * (1.0 / PRESSURE);
    } else if GIVEN == GIVEN_ENERGY {
        per_volume = rounded(value * (1.0 / SPECIFIC_ENERGY)) * matter.baryons;
    }
    return clamp(per_volume, -1e20, 1e20);
}

// How far the plasma is from the target.
struct Miss {
    // The target less the given quantity.
    gap: real,
    // The quantity's derivative by ln t.
    slope: real,
    // What rounding can do to the quantity.
    noise: real,
}

fn miss_of(plasma: Plasma, sought: real) -> Miss {
    let t = plasma.electrons.t;
    let rounding = 8.0 * EPSILON;
    if GIVEN == GIVEN_PRESSURE {
        return Miss(sought - pressure_of(plasma), rounded(dp_dt_of(plasma) * t), ideal_pressure(plasma) * rounding);
    } else if GIVEN == GIVEN_ENERGY {
        return Miss(sought - energy_of(plasma), rounded(cv_of(plasma) * t), ideal_energy(plasma) * rounding);
    }
    let size = abs(ideal_entropy(plasma)) + 30.0 * plasma.matter.ions - plasma.coulomb.entropy;
    return Miss(sought - entropy_of(plasma), cv_of(plasma), size * rounding);
}

// The power of t by which the given quantity's slope grows, by a model: 0 for the ions' heat capacity, 3 for radiation's,
// and cv/s for the electrons'.
fn model_power(plasma: Plasma) -> real {
    let cv = plasma.electrons.cv;
    let electrons = cv * rounded(cv / max(plasma.electrons.s, SMALLEST_NORMAL));
    let growth = (electrons + 36.0 * radiation_over_t(plasma.electrons.t)) / cv_of(plasma);
    return select(growth + 1.0, growth, GIVEN == GIVEN_ENTROPY);
}

// The factor on t that closes a gap of `ratio` times the slope, if that grows as this power of t.
fn factor_of(ratio: real, power: real) -> real {
    if (abs(power) + 1.0) * abs(ratio) < 0.5 {
        // Padé's approximant of (1 + power ratio)^(1/power).
        return 1.0 + 2.0 * ratio / (2.0 + (power - 1.0) * ratio);
    }
    let positive = max(power, 1e-3);
    return exp_of(clamp(ln_1p(clamp(positive * ratio, -0.99, 1e30)) / positive, -30.0, 30.0));
}

// What a search remembers of its last evaluation.
struct Earlier {
    t: real,
    slope: real,
    model_power: real,
}

// The model's power at `now`, less its error between the two evaluations if they are close but distinct.
fn power_at(earlier: Earlier, now: Earlier) -> real {
    let distance = (now.t - earlier.t) / (now.t + earlier.t);
    if !within(abs(distance), 1e-4, 0.15) {
        return now.model_power;
    }
    let measured = (now.slope - earlier.slope) / (now.slope + earlier.slope) / distance;
    return select(now.model_power, measured + 0.5 * (now.model_power - earlier.model_power), abs(measured) < 12.0);
}

// Third-order steps in ln t, inside a bracket.
//
// The Coulomb correction is on in a first search. A cell whose solution cannot hold it searches again without.
struct Search {
    t: real,
    low: real,
    high: real,
    earlier: Earlier,
    corrected: bool,
}

// Where the search stands after one evaluation.
struct Standing {
    miss: Miss,
    // Whether the plasma could hold the Coulomb correction.
    holds: bool,
    found: bool,
    // The solution is below, or above, the range of the search.
    under: bool,
    beyond: bool,
}

fn standing_of(plasma: Plasma, sought: real, holds: bool) -> Standing {
    let t = plasma.electrons.t;
    let miss = miss_of(plasma, sought);
    let found = is_finite(miss.gap) && abs(miss.gap) <= max(miss.noise, miss.slope * TEMPERATURE_TOLERANCE);
    let under = miss.gap < 0.0 && t <= SEARCH_MIN && !found;
    return Standing(miss, holds, found, under, miss.gap > 0.0 && t >= SEARCH_MAX && !found);
}

// Narrows the bracket, and moves t.
fn advance(search: ptr<function, Search>, miss: Miss, model_power: real) {
    let t = search.t;
    let now = Earlier(t, miss.slope, model_power);
    let next = clamp(t * factor_of(rounded(miss.gap / miss.slope), power_at(search.earlier, now)), SEARCH_MIN, SEARCH_MAX);
    search.earlier = now;
    search.low = select(search.low, t, miss.gap > 0.0);
    search.high = select(search.high, t, miss.gap < 0.0);
    // Once both ends are known, a step may cross half of the bracket at most.
    let middle = sqrt(search.low * search.high);
    let is_closed = search.low >= SEARCH_MIN && search.high <= SEARCH_MAX;
    let crosses = select((next < middle), (next > middle), miss.gap > 0.0);
    let wild = !within(next, search.low, search.high) || (is_closed && crosses);
    search.t = select(next, clamp(middle, SEARCH_MIN, SEARCH_MAX), wild);
}

fn flag_search(search: Search, standing: Standing) {
    let miss = standing.miss;
    flag(!search.corrected && standing.holds && !standing.under, NO_SOLUTION);
    flag(standing.under && -miss.gap > miss.slope + 4.0 * miss.noise && GIVEN != GIVEN_ENTROPY, BELOW_COLD_LIMIT);
    flag(miss.slope * 2e-3 < miss.noise && !standing.beyond, UNDETERMINED);
    flag(standing.under || standing.beyond, OUT_OF_DOMAIN);
}

// The plasma at the temperature at which it has its target.
fn solve_temperature(matter: Matter, sought: real) -> Plasma {
    let guess = clamp(guess_temperature(matter, sought), SEARCH_MIN, SEARCH_MAX);
    var search = Search(guess, 0.5 * SEARCH_MIN, 2.0 * SEARCH_MAX, Earlier(), true);
    for (var count = 0; count < TEMPERATURE_STEPS; count++) {
        let solution = solution_at(electrons_at(matter, search.t));
        let whole = plasma_of(matter, electrons_of(solution));
        let plasma = keep_coulomb(whole, search.corrected);
        let standing = standing_of(plasma, sought, holds_coulomb(whole));
        let at_jump = search.high <= search.low * (1.0 + BRACKET_TOLERANCE);
        if status == GOOD && !(standing.found || standing.under || standing.beyond || at_jump) {
            advance(&search, standing.miss, model_power(plasma));
        } else if status == GOOD && search.corrected && !standing.holds {
            search = Search(search.t, 0.5 * SEARCH_MIN, 2.0 * SEARCH_MAX, Earlier(), false);
        } else {
            flag(solution.failed, NO_SOLUTION);
            flag_search(search, standing);
            // A larger step is all rounding, in a cell whose temperature is undetermined.
            let ratio = rounded(standing.miss.gap / standing.miss.slope);
            let log_step = select(ZERO, ratio, standing.found && abs(ratio) < 0.01);
            return keep_coulomb(plasma_of(matter, heated(plasma.electrons, solution.gas, log_step)), search.corrected);
        }
    }
    flag(true, NO_SOLUTION);
    return Plasma();
}
