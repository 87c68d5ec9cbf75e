// The kernel of `eos`: checks a cell of stellar matter, finds its state, and hands that on to be stored.
//
// Given the density and the temperature, that is one evaluation. Any other pair of inputs takes a search.
//
// Twin of crates/core/src/physics/stellar.rs.

struct StellarInputs {
    density_or_pressure: real,
    // The temperature, energy, enthalpy, pressure or entropy.
    given: real,
    abar_or_sumy: real,
    zbar_or_ye: real,
}

fn stellar_inputs_mixture(inputs: StellarInputs) -> Mixture {
    let inverse = 1.0 / inputs.abar_or_sumy;
    let sumy = select(inverse, inputs.abar_or_sumy, HAS_SUMY);
    let ye = select(inputs.zbar_or_ye, inputs.zbar_or_ye * sumy, HAS_ZBAR);
    return Mixture(select(inputs.abar_or_sumy, inverse, HAS_SUMY), sumy, ye);
}

// A temperature in kelvin, held between the floor and the ceiling.
fn clamp_temperature(temperature: real) -> real {
    let raised = select(temperature, max(temperature, FLOOR), HAS_FLOOR);
    return select(raised, min(raised, CEILING), HAS_CEILING);
}

// Flags a cell that describes no state or lies outside the domain. Returns its inputs, with a temperature between the
// floor and the ceiling, or harmless inputs if it is bad.
fn checked(inputs: StellarInputs) -> StellarInputs {
    let mixture = stellar_inputs_mixture(inputs);
    let first = inputs.density_or_pressure;
    let finite = is_finite(first) & is_finite(inputs.given) & is_finite(inputs.abar_or_sumy) & is_finite(inputs.zbar_or_ye);
    var positive = is_positive(first) & is_positive(inputs.abar_or_sumy);
    var inside = select(within(first, DENSITY_MIN, DENSITY_MAX), !is_subnormal(first), AT_PRESSURE)
        & within(mixture.abar, ABAR_MIN, ABAR_MAX);
    if DENSE_IONS {
        inside &= within(mixture.abar * mixture.ye, DENSE_ZBAR_MIN, DENSE_ZBAR_MAX);
    }
    var given = inputs.given;
    if GIVEN == GIVEN_TEMPERATURE {
        given = clamp_temperature(given);
        positive &= !is_negative(given);
        is_at_zero_kelvin = !is_positive(given) & (mixture.abar * mixture.ye >= ZERO_KELVIN_ZBAR_MIN);
        inside &= within(given, TEMPERATURE_MIN, TEMPERATURE_MAX) | is_at_zero_kelvin;
    }
    flag(!(finite & positive & !is_negative(inputs.zbar_or_ye) & (mixture.ye <= YE_MAX)), INVALID_INPUT);
    flag(!inside, OUT_OF_DOMAIN);
    return StellarInputs(
        good_or(first, ONE), good_or(given, 1e6), good_or(inputs.abar_or_sumy, ONE), good_or(inputs.zbar_or_ye, ONE),
    );
}

// The user's guess as a t. It is 0 if it is outside the domain, or too far beyond the floor or the ceiling to pick a root.
fn usable_guess(kelvin: real) -> real {
    let least = select(TEMPERATURE_MIN, max(FLOOR * (1.0 / NEAR_GUESS), TEMPERATURE_MIN), HAS_FLOOR);
    let most = select(TEMPERATURE_MAX, min(CEILING * NEAR_GUESS, TEMPERATURE_MAX), HAS_CEILING);
    if HAS_GUESS && is_finite(kelvin) && within(kelvin, least, most) {
        return rounded(kelvin * (1.0 / KELVIN));
    }
    return ZERO;
}

// Runs the search in the loop for the job's ions.
fn solve_for_ions(goal: Goal, start: SearchState) -> Root {
    if DENSE_IONS {
        return solve_dense(goal, start);
    }
    return solve(goal, start);
}

fn search_at_density(inputs: StellarInputs, mixture: Mixture, users_guess: real) -> Root {
    let matter = matter_of(inputs.density_or_pressure, mixture);
    let sought = target_of(matter, inputs.given);
    let guess = usable_guess(users_guess);
    var start = Iterate(range_clamp(TEMPERATURES, guess), inputs.density_or_pressure);
    var choice = root_choice_start(guess);
    if !HAS_GUESS || guess <= 0.0 {
        start.t = range_clamp(TEMPERATURES, guess_temperature(matter, sought));
        // A guess may pick the second root, so with one that must be found.
        if COULOMB && GIVEN == GIVEN_ENERGY {
            choice.second_root = second_root_of(matter, sought);
        }
    }
    return solve_for_ions(Goal(mixture, ZERO, inputs.given), SearchState(start, matter, choice));
}

fn search_at_pressure(inputs: StellarInputs, mixture: Mixture) -> Root {
    let pressure = rounded(min(inputs.density_or_pressure * (1.0 / PRESSURE), 1e20));
    var start: Iterate;
    if GIVEN == GIVEN_ENTROPY {
        start = guess_adiabatic(mixture, pressure, inputs.given * (1.0 / SPECIFIC_ENTROPY));
        start.t = range_clamp(TEMPERATURES, start.t);
    } else {
        var t = rounded(inputs.given * (1.0 / KELVIN));
        if is_at_zero_kelvin {
            t = stand_in_t_at_pressure(pressure);
        }
        start = Iterate(t, guess_isothermal(mixture, pressure, t));
    }
    start.density = range_clamp(DENSITIES, start.density);
    let state = SearchState(start, matter_of(start.density, mixture), root_choice_start(ZERO));
    return solve_for_ions(Goal(mixture, pressure, inputs.given), state);
}

fn evaluate(columns: vec4<real>, fifth: real) {
    if HAS_YE_ALONE {
        evaluate_stellar(StellarInputs(columns.x, columns.y, ONE, columns.z), columns.w);
    } else {
        evaluate_stellar(StellarInputs(columns.x, columns.y, columns.z, columns.w), fifth);
    }
}

// Shader only: the C++ header enters here, with the inputs by name.
fn evaluate_stellar(cell: StellarInputs, users_guess: real) {
    let inputs = checked(cell);
    let mixture = stellar_inputs_mixture(inputs);
    var root: Root;
    var evaluation: Evaluation;
    if GIVEN == GIVEN_TEMPERATURE && !AT_PRESSURE {
        let matter = matter_of(inputs.density_or_pressure, mixture);
        var t = rounded(inputs.given * (1.0 / KELVIN));
        if is_at_zero_kelvin {
            t = stand_in_t_at_density(matter.electrons);
        }
        evaluation = evaluate_electrons(matter.electrons, t);
        flag(evaluation.summary.failure, NO_SOLUTION);
        let plasma = plasma_of(matter, electrons_at(t, evaluation.summary), ions_at(matter, t));
        root = Root(with_valid_ions(plasma), inputs.density_or_pressure);
    } else if AT_PRESSURE {
        root = search_at_pressure(inputs, mixture);
    } else {
        root = search_at_density(inputs, mixture, users_guess);
    }
    var temperature = clamp_temperature(root.plasma.electrons.t * KELVIN);
    if GIVEN == GIVEN_TEMPERATURE {
        temperature = inputs.given;
        flag(HAS_FLOOR && cell.given < FLOOR, FLOORED);
        flag(HAS_CEILING && cell.given > CEILING, CAPPED);
    } else {
        temperature = select(temperature, FLOOR, HAS_FLOOR && status == FLOORED);
        temperature = select(temperature, CEILING, HAS_CEILING && status == CAPPED);
    }
    let has_no_matter = is_unstable(root.plasma);
    if is_at_zero_kelvin {
        root.plasma = at_zero_kelvin(root.plasma);
    }
    report(root.plasma, root.density, temperature);
    if has_no_matter && has_results() {
        status = UNSTABLE;
    }
    let zbar = select(mixture.abar * mixture.ye, inputs.zbar_or_ye, HAS_ZBAR);
    report_further(root.plasma, root.density, mixture, rounded(zbar));
    report_parts(root.plasma, rounded(mixture.sumy));
    var detail: Detail;
    if WANTS_ELECTRON_DETAIL {
        // A search keeps no detail. But its electrons mostly give that, with no further evaluation.
        let electrons = root.plasma.electrons;
        let density = root.plasma.matter.electrons;
        if evaluation.has_detail && (WANTS_DRHO_DT || !DOUBLE) {
            detail = evaluation.detail;
        } else if has_detail(electrons, density) {
            detail = detail_from(electrons, density);
        } else {
            detail = evaluate_with_details(density, electrons.t);
        }
        report_electrons(root.plasma, detail, rounded(mixture.ye));
    }
    if HAS_COMPOSITION_DERIVATIVES {
        report_by_composition(root.plasma, detail.per_electron, rounded(mixture.sumy), rounded(zbar));
    }
}
