// Stores the fields of `eval` and `gas`. Twin of crates/core/src/physics/species_fields.rs.

// A cell, located: where the gas is evaluated, and how the results there map to the cell's own.
struct Cell {
    at: Potential,
    gas: Gas,
    // The cell's t, which is below that of `at` in the cold limit.
    t: real,
    // Whether antiparticles are the major species.
    flipped: bool,
    // Whether there is no thermal gas at all.
    empty: bool,
    // |mu|, and |mu| less the mass.
    mu: real,
    kinetic: real,
    // Scales what is odd in mu from the mu of `at` to the cell's.
    odd: Scaled,
    // |rho| and the condensate in it, if the density was given.
    rho: Scaled,
    condensate: Scaled,
}

// Stores the fields that were asked for. `given` is the first input, and `rest` the true rest energy.
fn report(cell: Cell, given: real, rest: real) {
    var gas = cell.gas;
    gas.stiffness = select(gas.stiffness, ZERO, BOSE && cell.condensate.mantissa > 0.0);
    let t = cell.t;
    // What is linear in t in the cold limit is scaled down from the t of `at`.
    let warm = split(cell.at.t);
    let own = scaled(t);
    let ratio = Scaled(own.mantissa / warm.mantissa, own.exponent - warm.exponent);
    let chill = choose(GIVEN != GIVEN_PSI && t < cell.at.t, ratio, UNITY);
    let direction = select(ONE, -ONE, cell.flipped);
    let thermal = select(gas.exponent, 4.0 * PSI_FLOOR, cell.empty);
    let odd = thermal + cell.odd.exponent;
    let net = choose(GIVEN == GIVEN_RHO, cell.rho, Scaled(gas.net * cell.odd.mantissa, odd));
    // With no particles and no antiparticles to fix it, mu has fallen without bound, unless t is 0.
    let vacuum = !PAIRS && cell.rho.mantissa == 0.0;
    let kinetic = select(cell.kinetic, -cell.kinetic - 2.0 * rest, cell.flipped);
    let unbounded = GIVEN != GIVEN_PSI && (vacuum || (t <= 0.0 && kinetic != 0.0));
    var psi = select(ZERO, kinetic / select(ONE, t, t > 0.0), t > 0.0);
    psi = select(psi, cell.at.psi, GIVEN == GIVEN_RHO && !cell.flipped && t >= cell.at.t);
    psi = select(psi, given, GIVEN == GIVEN_PSI);
    let variable = over(variable_at(select(cell.at.psi, mirrored(cell.at), cell.flipped)), ZERO);
    let dense = unbounded && kinetic > 0.0;
    let dilute = unbounded && !dense;

    put_or_infinity(SLOT_PSI, psi, unbounded, dense);
    put(SLOT_T, t);
    put_or_infinity(SLOT_MU, cell.mu * direction, vacuum && t > 0.0, false);
    let f = variable / select(ONE, over(chill, ZERO) * over(chill, ZERO), kinetic > 0.0);
    put_or_infinity(SLOT_F, select(f, ZERO, dilute), dense, true);
    put_or_infinity(SLOT_H, variable, dilute, true);
    put_scaled(SLOT_P, Scaled(gas.p, thermal));
    put_scaled(SLOT_U, Scaled(gas.u, thermal));
    put_scaled(SLOT_RHO, times(net, direction));
    put_scaled(SLOT_S, Scaled(gas.s * chill.mantissa, thermal + chill.exponent));
    put_scaled(SLOT_E, plus(Scaled(gas.u, thermal), times(net, rest)));
    if SLOT_RHO_PLUS >= 0 || SLOT_RHO_MINUS >= 0 || SLOT_SCALAR_DENSITY >= 0 {
        let minor = choose(PAIRS && !cell.empty, minor_density(cell.at), Scaled(ZERO, thermal));
        let major = choose(GIVEN == GIVEN_RHO, plus(net, minor), Scaled(gas.major, thermal));
        put_scaled(SLOT_RHO_PLUS, choose(cell.flipped, minor, major));
        put_scaled(SLOT_RHO_MINUS, choose(cell.flipped, major, minor));
        let moving = choose(BOSE, Scaled(gas.major, thermal), major);
        put_scaled(SLOT_SCALAR_DENSITY, plus(scalar_density(cell.at, moving, minor, rest), cell.condensate));
    }
    put_scaled(SLOT_CONDENSATE, times(cell.condensate, direction));
    let drho_dmu = unscaled(SLOT_DRHO_DMU, Scaled(1.0 / (gas.stiffness * warm.mantissa), thermal - warm.exponent));
    put_or_infinity(SLOT_DRHO_DMU, drho_dmu, gas.stiffness == 0.0 && !vacuum, true);
    let drho_dt = gas.drho_dt * cell.odd.mantissa * chill.mantissa * direction;
    put_scaled(SLOT_DRHO_DT, Scaled(drho_dt / warm.mantissa, odd + chill.exponent - warm.exponent));
    put_scaled(SLOT_DS_DT, Scaled(gas.ds_dt / warm.mantissa, thermal - warm.exponent));
    put_scaled(SLOT_CV, Scaled(gas.cv * chill.mantissa, thermal + chill.exponent));
    put_scaled(SLOT_DP_DT, Scaled(gas.dp_dt * chill.mantissa, thermal + chill.exponent));
    if SLOT_DP_DRHO >= 0 || SLOT_DS_DRHO >= 0 {
        let slopes = by_density(cell, gas, chill, vacuum);
        put_scaled(SLOT_DP_DRHO, times(slopes.pressure, direction));
        let is_infinite = unbounded && cell.kinetic <= 0.0 && !(PAIRS && cell.mu <= 0.0);
        put_or_infinity(SLOT_DS_DRHO, unscaled(SLOT_DS_DRHO, times(slopes.entropy, direction)), is_infinite, !cell.flipped);
    }
}

// Of the major and the minor species, less a condensate. A light particle's is linear in its mass.
fn scalar_density(at: Potential, major: Scaled, minor: Scaled, rest: real) -> Scaled {
    var sum = times(major, scalar_share(at.psi, at.t));
    if PAIRS {
        sum = plus(sum, times(minor, scalar_share(mirrored(at), at.t)));
    }
    return product_of(sum, scaled_density(rest));
}

// ∂p/∂|rho| and ∂s/∂|rho| at fixed t.
struct ByDensity {
    pressure: Scaled,
    entropy: Scaled,
}

// They stay finite where the densities are too small to evaluate, so a classical gas has them in closed form.
fn by_density(cell: Cell, gas: Gas, chill: Scaled, vacuum: bool) -> ByDensity {
    let at = cell.at;
    let t = cell.t;
    let odd = choose(vacuum, UNITY, cell.odd);
    let drift = rounded(gas.drho_dt * gas.stiffness);
    if !(cell.empty || (GIVEN != GIVEN_RHO && at.psi < CLASSICAL_PSI)) {
        let net = choose(GIVEN == GIVEN_RHO, cell.rho, product_of(odd, Scaled(gas.net, gas.exponent)));
        let by_pressure = product_of(product_of(net, scaled(at.t)), Scaled(gas.stiffness, -gas.exponent));
        return ByDensity(by_pressure, times(product_of(odd, chill), drift));
    }
    // The net density over the total is tanh nu.
    let nu = select(ZERO, abs(at.nu), at.paired);
    let lack = complement(exponential(-2.0 * nu));
    let share = rounded(select(ONE, lack / (2.0 - lack), at.paired));
    // The mean kinetic energy over t. Classical pairs have t below 1/80.
    let heat = select(drift + at.psi, 1.5 + 1.875 * t * (1.0 - t), at.paired);
    let depth = select(ZERO, -cell.kinetic / select(ONE, t, t > 0.0), t > 0.0);
    let entropy = share * (heat + depth) - nu * (1.0 - share);
    return ByDensity(times(product_of(odd, scaled(t)), share), times(odd, entropy));
}
