// Works out the fields of `eval` and `gas` from a gas, and stores them.
//
// Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//
// Twin of crates/core/src/physics/species_fields.rs.

// A checked cell: where its gas is evaluated, and how the results there map to the cell's own. Shader only: Rust passes
// the gas apart, and has `rho` and `condensate` as one `density` that may be absent.
struct Cell {
    at: Potential,
    gas: Gas,
    // The cell's t, which is below that of `at` in the cold limit.
    t: real,
    // Whether antiparticles are the majority species.
    is_conjugate: bool,
    // Whether there is no thermal gas at all.
    empty: bool,
    // |mu|, and |mu| less the mass.
    mu: real,
    kinetic_mu: real,
    // Scales what is odd in mu from the mu of `at` to the cell's.
    odd_scale: Scaled,
    // |rho| and the condensate in it, if the density was given.
    rho: Scaled,
    condensate: Scaled,
}

// Stores the fields that were asked for. `given` is the first input, and `rest_energy` the true rest energy.
fn report(cell: Cell, given: real, rest_energy: real) {
    var gas = cell.gas;
    gas.dpsi_drho = select(gas.dpsi_drho, ZERO, BOSE && cell.condensate.mantissa > 0.0);
    let t = cell.t;
    // What is linear in t in the cold limit is scaled down from the t of `at`.
    let evaluated_t = split(cell.at.t);
    let own = scaled_of(t);
    let ratio = Scaled(own.mantissa / evaluated_t.mantissa, own.exponent - evaluated_t.exponent);
    let cold_factor = choose(GIVEN != GIVEN_PSI && t < cell.at.t, ratio, UNITY);
    let charge_sign = select(ONE, -ONE, cell.is_conjugate);
    let thermal = select(gas.exponent, 4.0 * PSI_FLOOR, cell.empty);
    let odd_scale = thermal + cell.odd_scale.exponent;
    let net = choose(GIVEN == GIVEN_RHO, cell.rho, Scaled(gas.net * cell.odd_scale.mantissa, odd_scale));
    // With no particles and no antiparticles to fix it, mu has fallen without bound, unless t is 0.
    let vacuum = !PAIRS && cell.rho.mantissa == 0.0;
    let kinetic_mu = select(cell.kinetic_mu, -cell.kinetic_mu - 2.0 * rest_energy, cell.is_conjugate);
    let unbounded = GIVEN != GIVEN_PSI && (vacuum || (t <= 0.0 && kinetic_mu != 0.0));
    var psi = select(ZERO, kinetic_mu / select(ONE, t, t > 0.0), t > 0.0);
    psi = select(psi, cell.at.psi, GIVEN == GIVEN_RHO && !cell.is_conjugate && t >= cell.at.t);
    psi = select(psi, given, GIVEN == GIVEN_PSI);
    let variable = over(variable_at(select(cell.at.psi, mirrored(cell.at), cell.is_conjugate)), ZERO);
    let dense = unbounded && kinetic_mu > 0.0;
    let dilute = unbounded && !dense;

    put_or_infinity(SLOT_PSI, psi, unbounded, dense);
    put(SLOT_T, t);
    put_or_infinity(SLOT_MU, cell.mu * charge_sign, vacuum && t > 0.0, false);
    let f = variable / select(ONE, over(cold_factor, ZERO) * over(cold_factor, ZERO), kinetic_mu > 0.0);
    put_or_infinity(SLOT_F, select(f, ZERO, dilute), dense, true);
    put_or_infinity(SLOT_H, variable, dilute, true);
    put_scaled(SLOT_P, Scaled(gas.p, thermal));
    put_scaled(SLOT_U, Scaled(gas.u, thermal));
    put_scaled(SLOT_RHO, times(net, charge_sign));
    put_scaled(SLOT_S, Scaled(gas.s * cold_factor.mantissa, thermal + cold_factor.exponent));
    put_scaled(SLOT_E, plus(Scaled(gas.u, thermal), times(net, rest_energy)));
    if SLOT_RHO_PLUS >= 0 || SLOT_RHO_MINUS >= 0 || SLOT_SCALAR_DENSITY >= 0 {
        let minority = choose(PAIRS && !cell.empty, minority_density(cell.at), Scaled(ZERO, thermal));
        let majority = choose(GIVEN == GIVEN_RHO, plus(net, minority), Scaled(gas.majority, thermal));
        put_scaled(SLOT_RHO_PLUS, choose(cell.is_conjugate, minority, majority));
        put_scaled(SLOT_RHO_MINUS, choose(cell.is_conjugate, majority, minority));
        let moving = choose(BOSE, Scaled(gas.majority, thermal), majority);
        put_scaled(SLOT_SCALAR_DENSITY, plus(scalar_density(cell.at, moving, minority, rest_energy), cell.condensate));
    }
    put_scaled(SLOT_CONDENSATE, times(cell.condensate, charge_sign));
    let drho_dmu = unscaled(SLOT_DRHO_DMU, Scaled(1.0 / (gas.dpsi_drho * evaluated_t.mantissa), thermal - evaluated_t.exponent));
    put_or_infinity(SLOT_DRHO_DMU, drho_dmu, gas.dpsi_drho == 0.0 && !vacuum, true);
    let drho_dt = gas.drho_dt * cell.odd_scale.mantissa * cold_factor.mantissa * charge_sign;
    put_scaled(SLOT_DRHO_DT, Scaled(drho_dt / evaluated_t.mantissa, odd_scale + cold_factor.exponent - evaluated_t.exponent));
    put_scaled(SLOT_DS_DT, Scaled(gas.ds_dt / evaluated_t.mantissa, thermal - evaluated_t.exponent));
    put_scaled(SLOT_CV, Scaled(gas.cv * cold_factor.mantissa, thermal + cold_factor.exponent));
    put_scaled(SLOT_DP_DT, Scaled(gas.dp_dt * cold_factor.mantissa, thermal + cold_factor.exponent));
    if SLOT_DP_DRHO >= 0 || SLOT_DS_DRHO >= 0 {
        let slopes = by_density(cell, gas, cold_factor, vacuum);
        put_scaled(SLOT_DP_DRHO, times(slopes.pressure, charge_sign));
        let is_infinite = unbounded && cell.kinetic_mu <= 0.0 && !(PAIRS && cell.mu <= 0.0);
        put_or_infinity(SLOT_DS_DRHO, unscaled(SLOT_DS_DRHO, times(slopes.entropy, charge_sign)), is_infinite, !cell.is_conjugate);
    }
}

// The scalar density of both species, without a condensate. A light particle's is linear in its mass.
fn scalar_density(at: Potential, majority: Scaled, minority: Scaled, rest_energy: real) -> Scaled {
    var sum = times(majority, scalar_share(at.psi, at.t));
    if PAIRS {
        sum = plus(sum, times(minority, scalar_share(mirrored(at), at.t)));
    }
    return scaled_product(sum, scaled_of_density(rest_energy));
}

// ∂p/∂|rho| and ∂s/∂|rho| at fixed t.
struct ByDensity {
    pressure: Scaled,
    entropy: Scaled,
}

// They stay finite where the densities are too small to evaluate, so a classical gas has them in closed form.
fn by_density(cell: Cell, gas: Gas, cold_factor: Scaled, vacuum: bool) -> ByDensity {
    let at = cell.at;
    let t = cell.t;
    let odd_scale = choose(vacuum, UNITY, cell.odd_scale);
    let ds_drho = rounded(gas.drho_dt * gas.dpsi_drho);
    if !(cell.empty || (GIVEN != GIVEN_RHO && at.psi < CLASSICAL_PSI)) {
        let net = choose(GIVEN == GIVEN_RHO, cell.rho, scaled_product(odd_scale, Scaled(gas.net, gas.exponent)));
        let by_pressure = scaled_product(scaled_product(net, scaled_of(at.t)), Scaled(gas.dpsi_drho, -gas.exponent));
        return ByDensity(by_pressure, times(scaled_product(odd_scale, cold_factor), ds_drho));
    }
    // The net density over the total is tanh(mu/t).
    let mu_over_t = select(ZERO, abs(at.mu_over_t), at.has_pairs);
    let one_minus_ratio = complement(exponential_of(-2.0 * mu_over_t));
    let net_share = rounded(select(ONE, one_minus_ratio / (2.0 - one_minus_ratio), at.has_pairs));
    // The mean kinetic energy over t. Classical pairs have t below 1/80.
    let mean_energy_over_t = select(ds_drho + at.psi, 1.5 + 1.875 * t * (1.0 - t), at.has_pairs);
    let depth = select(ZERO, -cell.kinetic_mu / select(ONE, t, t > 0.0), t > 0.0);
    let entropy = net_share * (mean_energy_over_t + depth) - mu_over_t * (1.0 - net_share);
    return ByDensity(times(scaled_product(odd_scale, scaled_of(t)), net_share), times(odd_scale, entropy));
}
