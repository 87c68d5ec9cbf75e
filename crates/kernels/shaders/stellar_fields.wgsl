// Works out the fields of `eos` from a plasma, and stores them in cgs.
//
// The plasma is per volume and in the electron's units, with t = kT/mc². The constants in capitals are those units in
// cgs.
//
// Twin of crates/core/src/physics/stellar_fields.rs.

// A density times a unit. The product is formed with the exponents apart, so the density need not be within range.
fn in_unit(density: Scaled, unit: real) -> real {
    let parts = split(unit);
    return scale(density.mantissa * parts.mantissa, density.exponent + parts.exponent);
}

// The value of a field that vanishes at 0 K.
fn unless_zero_kelvin(value: real) -> real {
    return select(value, ZERO, is_at_zero_kelvin);
}

// A quantity per volume as one per baryon. This fixes the order of a product that could leave the range of f32.
fn specific(plasma: Plasma, per_volume: real) -> real {
    return rounded(rounded(per_volume) * plasma.matter.per_baryon);
}

// The ions' pressure in cgs, whether they count or not. In the electron's units, that of a thin gas underflows.
fn ion_pressure_in_cgs(plasma: Plasma) -> real {
    return rounded(rounded(plasma.matter.ions * PRESSURE) * plasma.electrons.t);
}

// Stores the fields that were asked for, in cgs.
fn report(plasma: Plasma, density: real, temperature: real) {
    let electrons = plasma.electrons;
    let p = plasma_pressure(plasma);
    let e = plasma_energy(plasma);
    if (!HAS_RADIATION || is_at_zero_kelvin) && is_pressure_too_small(plasma) && has_results() {
        status = OUT_OF_DOMAIN;
    }
    put(SLOT_DENSITY, density);
    put(SLOT_TEMPERATURE, temperature);
    put(SLOT_PRESSURE, p * PRESSURE);
    put(SLOT_ENERGY, specific(plasma, e) * SPECIFIC_ENERGY);
    put(SLOT_ENTROPY, unless_zero_kelvin(specific(plasma, plasma_entropy(plasma)) * SPECIFIC_ENTROPY));
    put(SLOT_ENTHALPY, specific(plasma, e + p) * SPECIFIC_ENERGY);
    put_or_infinity(SLOT_ETA, electrons.psi, is_at_zero_kelvin, true);
    put(SLOT_PRESSURE_ELECTRON, in_unit(electrons.scaled_pressure, PRESSURE));
    put(SLOT_PRESSURE_ION, unless_zero_kelvin(ion_pressure_in_cgs(plasma) * ion_weight()));
    put(SLOT_SOLID_FRACTION, plasma.per_ion.solid_fraction);
    put(SLOT_PRESSURE_RADIATION, unless_zero_kelvin(plasma.radiation_pressure * PRESSURE));
    let excess = beyond_ideal(plasma);
    put(SLOT_PRESSURE_COULOMB, rounded(ion_pressure_in_cgs(plasma) * excess.factor) * rounded(excess.per_ion.pressure));
    if SLOT_N_ELECTRON >= 0 || SLOT_N_POSITRON >= 0 {
        let positron_psi = mirrored(potential_of_psi(electrons.psi, electrons.t, true));
        let positrons = in_unit(dilute_density(positron_psi, electrons.t), NUMBER_DENSITY);
        put(SLOT_N_ELECTRON, plasma.matter.electrons * NUMBER_DENSITY + positrons);
        put(SLOT_N_POSITRON, positrons);
    }
    report_derivatives(plasma, density);
}

// Stores the main derivatives. The bulk modulus is the adiabatic one, and Grüneisen's parameter is Γ₃ − 1.
fn report_derivatives(plasma: Plasma, density: real) {
    let p = plasma_pressure(plasma);
    let dp_dt = plasma_dp_dt(plasma);
    let cv = plasma_cv(plasma);
    let dp_dlnrho = plasma_dp_dlnrho(plasma);
    let gruneisen = rounded(dp_dt / cv);
    let bulk_modulus = plasma.electrons.t * dp_dt * gruneisen + dp_dlnrho;
    let enthalpy_density = plasma.matter.baryons * (LIGHT * LIGHT / SPECIFIC_ENERGY) + plasma_energy(plasma) + p;
    put(SLOT_CV, unless_zero_kelvin(specific(plasma, cv) * SPECIFIC_ENTROPY));
    put(SLOT_DE_DT, unless_zero_kelvin(specific(plasma, cv) * SPECIFIC_ENTROPY));
    put(SLOT_GAMMA1, bulk_modulus / p);
    put(SLOT_GAMMA3, gruneisen + 1.0);
    put(SLOT_NABLA_AD, gruneisen * p / bulk_modulus);
    // Without ions the squares can be below the range of f32. With them, the factors keep the first within it.
    if HAS_IONS || DOUBLE {
        put(SLOT_SOUND_SPEED, sqrt(bulk_modulus * rounded(plasma.matter.per_baryon * (SPECIFIC_ENERGY * 1e-24))) * 1e12);
        put(SLOT_SOUND_SPEED_RELATIVISTIC, sqrt(bulk_modulus / enthalpy_density) * LIGHT);
    } else {
        let root = rounded(sqrt(bulk_modulus));
        put(SLOT_SOUND_SPEED, root * rounded(sqrt(plasma.matter.per_baryon * (SPECIFIC_ENERGY * 1e-24))) * 1e12);
        put(SLOT_SOUND_SPEED_RELATIVISTIC, root * rounded(LIGHT / sqrt(enthalpy_density)));
    }
    put(SLOT_DP_DT, unless_zero_kelvin(dp_dt * (PRESSURE / KELVIN)));
    put(SLOT_DE_DRHO, rounded(specific(plasma, plasma_de_dlnrho(plasma)) * SPECIFIC_ENERGY) / density);
}

// Stores the fields that few jobs ask for.
fn report_further(plasma: Plasma, density: real, mixture: Mixture, zbar: real) {
    let t = plasma.electrons.t;
    let p = plasma_pressure(plasma);
    let dp_dt = plasma_dp_dt(plasma);
    let cv = plasma_cv(plasma);
    let gruneisen = rounded(dp_dt / cv);
    let bulk_modulus = t * dp_dt * gruneisen + plasma_dp_dlnrho(plasma);
    let dp_dlnrho = dp_dlnrho_per_ion(plasma, zbar);
    let dp_drho = rounded(dp_dlnrho * mixture.sumy);
    put(SLOT_ABAR, mixture.abar);
    put(SLOT_ZBAR, zbar);
    put(SLOT_YE, mixture.ye);
    put_or_infinity(SLOT_COUPLING, plasma.matter.coupling / t, is_at_zero_kelvin, true);
    put(SLOT_CHI_RHO, rounded(dp_dlnrho / p) * plasma.matter.ions);
    put(SLOT_CHI_T, unless_zero_kelvin(rounded(t * dp_dt) / p));
    put(SLOT_GAMMA2, bulk_modulus / (bulk_modulus - gruneisen * p));
    put(SLOT_DP_DRHO, dp_drho * SPECIFIC_ENERGY);
    put(SLOT_CP, unless_zero_kelvin(rounded(specific(plasma, cv) * SPECIFIC_ENTROPY) * rounded(quotient_or_infinity(specific(plasma, bulk_modulus), dp_drho))));
    put(SLOT_DS_DRHO, unless_zero_kelvin(-rounded(specific(plasma, dp_dt) * SPECIFIC_ENTROPY) / density));
    put(SLOT_DS_DT, rounded(cv / t) * rounded(plasma.matter.per_baryon * (SPECIFIC_ENTROPY / KELVIN)));
    put(SLOT_DH_DRHO, rounded(dp_drho - specific(plasma, t * dp_dt)) * rounded(SPECIFIC_ENERGY / density));
    put(SLOT_DH_DT, unless_zero_kelvin(specific(plasma, cv + dp_dt) * SPECIFIC_ENTROPY));
    put(SLOT_DP_DE, gruneisen * density);
    put(SLOT_DP_DRHO_E, specific(plasma, bulk_modulus - gruneisen * p) * SPECIFIC_ENERGY);
}

// The energy and the entropy of all but the electrons, and the free energy.
fn report_parts(plasma: Plasma, sumy: real) {
    let t = plasma.electrons.t;
    let per_baryon = plasma.matter.per_baryon;
    let ion_kt = rounded(sumy * SPECIFIC_ENERGY * t);
    let ions = rounded(sumy * SPECIFIC_ENTROPY);
    let excess = beyond_ideal(plasma);
    put(SLOT_ENERGY_ION, unless_zero_kelvin(ion_kt * 1.5 * ion_weight()));
    put(SLOT_ENERGY_RADIATION, unless_zero_kelvin(rounded(plasma.radiation_pressure * (3.0 * SPECIFIC_ENERGY)) * per_baryon));
    put(SLOT_ENERGY_COULOMB, rounded(ion_kt * excess.factor) * rounded(excess.per_ion.energy));
    put(SLOT_ENTROPY_ION, unless_zero_kelvin(ion_entropy(plasma.matter, t) * ions * ion_weight()));
    put(SLOT_ENTROPY_RADIATION, unless_zero_kelvin(rounded(rounded(plasma.radiation_over_t) * (4.0 * SPECIFIC_ENTROPY)) * per_baryon));
    put(SLOT_ENTROPY_COULOMB, unless_zero_kelvin(rounded(ions * excess.factor) * rounded(excess.per_ion.entropy)));
    put(SLOT_FREE_ENERGY, specific(plasma, plasma_energy(plasma) - t * plasma_entropy(plasma)) * SPECIFIC_ENERGY);
}

// The fields of the electrons alone. They keep their exponents apart, since they may be too small to count in the sums.
fn report_electrons(plasma: Plasma, detail: Detail, ye: real) {
    let t = plasma.electrons.t;
    let per_baryon = scaled_product(split(plasma.matter.per_baryon), Scaled(ONE, detail.exponent));
    put(SLOT_ENERGY_ELECTRON, in_unit(times(per_baryon, detail.u), SPECIFIC_ENERGY));
    put(SLOT_ENTROPY_ELECTRON, unless_zero_kelvin(in_unit(times(per_baryon, detail.s), SPECIFIC_ENTROPY)));
    put(SLOT_CHEMICAL_POTENTIAL, detail.mu * REST_ENERGY);
    let by_density = scaled_product(scaled_of(ye), Scaled(detail.dpsi_drho, -detail.exponent));
    put_or_infinity(SLOT_DETA_DRHO, in_unit(by_density, 1.0 / MASS_DENSITY), is_at_zero_kelvin, true);
    put_or_infinity(SLOT_DETA_DT, -rounded(detail.per_electron.energy / t) / rounded(t * KELVIN), is_at_zero_kelvin, false);
    put(SLOT_DMU_DRHO, in_unit(times(by_density, t), REST_ENERGY / MASS_DENSITY));
    put(SLOT_DMU_DT, unless_zero_kelvin(detail.per_electron.entropy * -BOLTZMANN));
}

// The derivatives by abar and zbar. They are first worked out per ion. `electron` is known only with
// WANTS_ELECTRON_DETAIL.
fn report_by_composition(plasma: Plasma, electron: PerElectron, sumy: real, zbar: real) {
    let t = plasma.electrons.t;
    let dpsi_dlnrho = plasma.electrons.dpsi_dlnrho;
    let model = ions_by_composition(plasma, zbar);
    let share = ideal_share(plasma.per_ion);
    let p_by_abar = zbar * dpsi_dlnrho + model.per_ion.pressure + share;
    let p_by_zbar = model.per_charge.pressure + dpsi_dlnrho;
    put(SLOT_DP_DABAR, -rounded(ion_pressure_in_cgs(plasma) * sumy) * p_by_abar);
    put(SLOT_DP_DZBAR, ion_pressure_in_cgs(plasma) * p_by_zbar);
    if !WANTS_ELECTRON_DETAIL {
        return;
    }
    let e_by_abar = rounded(zbar * electron.energy + (model.per_ion.energy + 1.5 * share) * t);
    let e_by_zbar = rounded(model.per_charge.energy * t + electron.energy);
    put(SLOT_DE_DABAR, e_by_abar * (sumy * sumy * -SPECIFIC_ENERGY));
    put(SLOT_DE_DZBAR, e_by_zbar * (sumy * SPECIFIC_ENERGY));
    put(SLOT_DH_DABAR, rounded(p_by_abar * t + e_by_abar) * (sumy * sumy * -SPECIFIC_ENERGY));
    put(SLOT_DH_DZBAR, rounded(p_by_zbar * t + e_by_zbar) * (sumy * SPECIFIC_ENERGY));
    let ions = (ion_entropy(plasma.matter, t) - 2.5) * share + model.per_ion.entropy;
    put(SLOT_DS_DABAR, unless_zero_kelvin((zbar * electron.entropy + ions) * (sumy * sumy * -SPECIFIC_ENTROPY)));
    put(SLOT_DS_DZBAR, unless_zero_kelvin(rounded(electron.entropy + model.per_charge.entropy) * rounded(sumy * SPECIFIC_ENTROPY)));
}
