// Pressure and temperature, or pressure and entropy → density. Twin of crates/core/src/physics/matter/at_pressure.rs.
//
// A cell is isothermal if its temperature is given, or if its entropy asks for one beyond the range. It then seeks the
// density in a bracket. Another cell mends its entropy by the temperature and, once that is close, its pressure along an
// adiabat.

const DENSITIES = Range(THINNEST, DENSEST);

// Where the search stands after one evaluation.
struct PressureStanding {
    // Of the pressure, by ln density: at fixed t if isothermal, and else at fixed entropy.
    squeeze: Miss,
    // Of the entropy, by ln t.
    heat: Miss,
    // ∂p/∂ln t at fixed density, and ∂ln t/∂ln density at fixed entropy. Both are 0 if isothermal.
    by_t: real,
    gruneisen: real,
    isothermal: bool,
    // The entropy asks for a temperature below the range, or above it.
    too_cold: bool,
    too_hot: bool,
    found: bool,
    // The density is beyond the range, and no density at all would do.
    outside: bool,
    below_radiation: bool,
}

// The pressure, and its derivatives by ln density and by t.
//
// Where the Coulomb correction is too large to hold, it counts as the largest that would. So the pressure rises with the
// density everywhere, and has one root.
fn rising_pressure(plasma: Plasma, capped: bool) -> vec3<real> {
    if !(COULOMB && capped) {
        return vec3(pressure_of(plasma), compression_of(plasma), dp_dt_of(plasma));
    }
    let plain = keep_coulomb(plasma, false);
    let energy = vec3(ideal_energy(plain), ideal_energy(plain) + binding_of(plain), cv_of(plain));
    return vec3(ideal_pressure(plain), compression_of(plain), dp_dt_of(plain)) - energy * ((1.0 + HOLDING_DOUBT) / 3.0);
}

// The power of the density by which the pressure's slope grows, by a model: 1 for a classical gas, 2 for electrons among
// pairs, and their own index when degenerate.
fn isothermal_power(plasma: Plasma) -> real {
    let electrons = rounded(plasma.matter.electrons * plasma.electrons.stiffness * plasma.electrons.t);
    let share = rounded(electrons / (electrons + plasma.ion + SMALLEST_NORMAL));
    return abs(electrons / max(plasma.electrons.p, SMALLEST_NORMAL) - 1.0) * share + 1.0;
}

// `targets` are the pressure in the electron's units, and the entropy in cgs.
fn pressure_standing(plasma: Plasma, density: real, targets: vec2<real>, capped: bool, at_jump: bool) -> PressureStanding {
    let t = plasma.electrons.t;
    let pressure = rising_pressure(plasma, capped);
    var now: PressureStanding;
    now.squeeze = Miss(targets.x - rounded(pressure.x), rounded(pressure.y), ideal_pressure(plasma) * (8.0 * EPSILON));
    now.heat = Miss(ZERO, ONE, ZERO);
    now.isothermal = true;
    var settled = true;
    if GIVEN == GIVEN_ENTROPY {
        now.heat = miss_of(plasma, target_of(plasma.matter, targets.y));
        now.too_cold = is_under(TEMPERATURES, t, now.heat.gap) && !is_closed(now.heat);
        now.too_hot = is_over(TEMPERATURES, t, now.heat.gap) && !is_closed(now.heat);
        now.isothermal = now.too_cold || now.too_hot;
        settled = now.isothermal || is_closed(now.heat) || at_jump;
        if !now.isothermal {
            now.by_t = rounded(pressure.z * t);
            now.gruneisen = rounded(dp_dt_of(plasma) / now.heat.slope);
            now.squeeze.slope += now.by_t * now.gruneisen;
            now.squeeze.noise += now.by_t * rounded(rounded(now.heat.noise) / now.heat.slope);
        }
    }
    let squeeze = now.squeeze;
    let under = is_under(DENSITIES, density, squeeze.gap);
    // With no radiation, the pressure of pairs keeps the rounding of their large psi.
    let closed = is_closed_within(squeeze, select(max(SEARCH_TOLERANCE, 100.0 * EPSILON), SEARCH_TOLERANCE, HAS_RADIATION));
    now.found = settled && closed;
    now.outside = settled && !closed && (under || is_over(DENSITIES, density, squeeze.gap));
    // The gas's pressure is at most its slope or, with the Coulomb correction, less than three times that.
    let gas = squeeze.slope * select(real(3.0), ONE, under);
    now.below_radiation = now.isothermal && !now.too_hot && squeeze.slope >= 0.0 && gas + doubt_of(squeeze) < -squeeze.gap;
    return now;
}

// The next t and density of a cell that is not isothermal.
fn along_adiabat(bracket: ptr<function, Bracket>, plasma: Plasma, now: PressureStanding, density: real, sought: real) -> Place {
    let t = plasma.electrons.t;
    let power = model_power(plasma);
    let ratio = ratio_of(now.heat);
    let warmed = advance(bracket, TEMPERATURES, t, now.heat, power);
    // A step that a limit of t has cut far short is evaluated there. Compression would lift it off again, time after time.
    let is_at_limit = is_under(TEMPERATURES, warmed, now.heat.gap) || is_over(TEMPERATURES, warmed, now.heat.gap);
    let is_cut_short = is_at_limit && warmed != t && abs(warmed - t) < 0.1 * abs(ratio) * t;
    if is_cut_short || ((power + 1.0) * abs(ratio) >= 1.0 && !is_at_jump(*bracket)) {
        return Place(warmed, density);
    }

    // The slope of the pressure grows as t times that of the entropy.
    let growth = rounded(clamp(power * ratio + 1.0, 0.1, 10.0) * (warmed / t) - 1.0);
    let rise = rounded(now.by_t * growth / (power + 1.0));
    let slope = now.by_t * now.gruneisen * growth + now.squeeze.slope;
    let index = clamp(slope / max(sought - now.squeeze.gap + rise, SMALLEST_NORMAL), ONE, 2.0);
    let squeezing = rounded(factor_of(ratio_of(Miss(now.squeeze.gap - rise, slope, ZERO)), index));
    let next = in_range(DENSITIES, density * squeezing);
    if next == density {
        return Place(warmed, density);
    }
    *bracket = open_bracket(TEMPERATURES);
    // With no radiation, it falls to about t where pairs set in.
    let gruneisen = clamp(now.gruneisen, select(real(0.01), real(0.1), HAS_RADIATION), ONE);
    return Place(in_range(TEMPERATURES, warmed * factor_of(gruneisen * (next / density - 1.0), 1.0 / gruneisen)), next);
}

fn ending_at_pressure(now: PressureStanding, at_jump: bool, holding: Holding) -> Ending {
    let has_no_root = now.outside || now.below_radiation;
    let is_at_limit = now.too_cold || now.too_hot;
    return Ending(now.found || has_no_root || at_jump, !(has_no_root || is_at_limit), is_at_limit, holding);
}

// Whether the pressure may have other densities at this temperature. For ions with a charge beyond any element's, the
// correction can outweigh the gas while radiation and pairs keep the sum positive. Then the pressure falls for a while as
// the density rises. The limits are from a scan of the domain.
fn may_be_unstable(plasma: Plasma) -> bool {
    let charge = select(real(3000.0), real(120.0), pressure_of(plasma) < 10.0 * plasma.radiation);
    return plasma.matter.electrons > plasma.matter.ions * charge;
}

// The derivative of the entropy by −ln Γ at fixed pressure.
fn entropy_by_coupling(now: PressureStanding) -> real {
    return rounded(now.heat.slope / (rounded(now.by_t / now.squeeze.slope) * (1.0 / 3.0 - now.gruneisen) + 1.0));
}

// Flags the cell, and makes the last steps in ln t and in ln density by a linear move.
fn finish_at_pressure(mixture: Mixture, found: Found, now: PressureStanding, progress: Progress, holding: Holding) -> Found {
    flag((now.too_hot && !HAS_CEILING) || (now.too_cold && !HAS_FLOOR), OUT_OF_DOMAIN);
    flag(now.below_radiation, BELOW_RADIATION);
    flag(is_vague(now.squeeze) && !(now.outside && now.squeeze.gap > 0.0), DENSITY_UNDETERMINED);
    flag(now.outside, OUT_OF_DOMAIN);
    flag(is_in_jump(progress, holding), IN_JUMP);
    flag(now.too_cold, FLOORED);
    flag(now.too_hot, CAPPED);
    flag(progress.has_two_roots, TWO_STATES);

    let plasma = found.plasma;
    let heating = last_step(now.heat, now.found && !now.isothermal);
    let squeezing = last_step(Miss(now.squeeze.gap - now.by_t * heating, now.squeeze.slope, ZERO), now.found);
    let warmed = heated(plasma.electrons, now.gruneisen * squeezing + heating);
    let electrons = compressed(warmed, plasma.matter.electrons, squeezing);
    let density = rounded(found.density + found.density * squeezing);
    if COULOMB && GIVEN == GIVEN_ENTROPY {
        flag(has_twin_across_unit_coupling(plasma.matter, electrons.t, entropy_by_coupling(now)) && progress.corrected, TWO_STATES);
    } else if COULOMB {
        flag(may_be_unstable(plasma), TWO_STATES);
    }
    return Found(keep_coulomb(plasma_of(matter_of(density, mixture), electrons), progress.corrected), density);
}
