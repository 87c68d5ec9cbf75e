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

// The user's guess as a t, or 0 if it is outside the domain. Shader only: Rust has this in `search_at_density`.
fn usable_guess(kelvin: real) -> real {
    if HAS_GUESS && is_finite(kelvin) && within(kelvin, TEMPERATURE_MIN, TEMPERATURE_MAX) {
        return rounded(kelvin * (1.0 / KELVIN));
    }
    return ZERO;
}

// Shader only: Rust has `search_at_density` and `search_at_pressure`.
fn search(inputs: StellarInputs, mixture: Mixture, users_guess: real) -> Root {
    if !AT_PRESSURE {
        let matter = matter_of(inputs.density_or_pressure, mixture);
        let sought = target_of(matter, inputs.given);
        // A guess that is far below the floor or above the ceiling is no guess of those.
        let guess = usable_guess(users_guess);
        var start = Iterate(range_clamp(TEMPERATURES, guess), inputs.density_or_pressure);
        if !HAS_GUESS || guess <= 0.0 {
            start.t = range_clamp(TEMPERATURES, guess_temperature(matter, sought));
        }
        return solve(Goal(mixture, matter, sought, Targets()), start, guess);
    }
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
    let goal = Goal(mixture, matter_of(start.density, mixture), ZERO, Targets(pressure, inputs.given));
    return solve(goal, start, ZERO);
}

// What some fields read of the electrons beyond that which a plasma keeps, such as the parts that are odd in mu. Shader
// only: Rust passes the two members apart.
struct ElectronDetail {
    solution: Solution,
    per_electron: PerElectron,
}

// Shader only: it makes an ElectronDetail.
fn detail_of(solution: Solution) -> ElectronDetail {
    return ElectronDetail(solution, per_electron_of(electrons_of(solution), solution));
}

// From the temperature, `evaluated` is the solution that gave the plasma. A search keeps none, so it takes one more
// evaluation. The C++ header has its own form of this function. Shader only: Rust has this in `report_roots`.
fn electron_detail(plasma: Plasma, evaluated: Solution) -> ElectronDetail {
    if GIVEN == GIVEN_TEMPERATURE && !AT_PRESSURE {
        return detail_of(evaluated);
    }
    return detail_of(solve_at_density(electrons_at(plasma.matter, plasma.electrons.t)));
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
    var solution: Solution;
    if GIVEN == GIVEN_TEMPERATURE && !AT_PRESSURE {
        let matter = matter_of(inputs.density_or_pressure, mixture);
        var t = rounded(inputs.given * (1.0 / KELVIN));
        if is_at_zero_kelvin {
            t = stand_in_t_at_density(matter.electrons);
        }
        solution = solve_at_density(electrons_at(matter, t));
        flag(solution.failed, NO_SOLUTION);
        let plasma = plasma_of(matter, electrons_of(solution));
        root = Root(keep_coulomb(plasma, can_keep_coulomb(plasma)), inputs.density_or_pressure);
    } else {
        root = search(inputs, mixture, users_guess);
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
    if is_at_zero_kelvin {
        root.plasma = at_zero_kelvin(root.plasma);
    }
    report(root.plasma, root.density, temperature);
    let zbar = select(mixture.abar * mixture.ye, inputs.zbar_or_ye, HAS_ZBAR);
    report_further(root.plasma, root.density, mixture, rounded(zbar));
    report_parts(root.plasma, rounded(mixture.sumy));
    var detail: ElectronDetail;
    if WANTS_ELECTRON_DETAIL {
        detail = electron_detail(root.plasma, solution);
        report_electrons(root.plasma.matter, detail.solution, detail.per_electron, rounded(mixture.ye));
    }
    report_by_composition(root.plasma, detail.per_electron, rounded(mixture.sumy), rounded(zbar));
}
