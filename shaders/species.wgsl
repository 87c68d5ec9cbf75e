// `eval` and `gas`: one species from psi, mu or rho, with its cold and empty limits. Twin of src/physics/species.rs.

const UNITY = Scaled(ONE, ZERO);

struct SpeciesInputs {
    // psi, mu or rho.
    given: real,
    t: real,
    // Only in a job with exponents: the binary exponent of rho, or |mu| − 1.
    supplement: real,
}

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

// Checks what mu and rho have in common, and returns t.
fn checked_t(given: real, t: real, forbidden: bool) -> real {
    flag(!(is_finite(given) & is_finite(t)) | is_negative(t) | forbidden, INVALID_INPUT);
    flag(is_subnormal(given) | is_subnormal(t), OUT_OF_DOMAIN);
    return abs(t);
}

fn from_psi(inputs: SpeciesInputs) -> Cell {
    let forbidden = BOSE & (is_positive(inputs.given) | (PAIRS & (inputs.given * inputs.t < -2.0 - 4.0 * EPSILON)));
    flag(!(is_finite(inputs.given) & is_finite(inputs.t) & is_positive(inputs.t)) | forbidden, INVALID_INPUT);
    flag((inputs.given < PSI_MIN) | (inputs.given > PSI_MAX) | (inputs.t < T_MIN) | (inputs.t > T_MAX), OUT_OF_DOMAIN);
    let psi = good_or(inputs.given, -ONE);
    let t = good_or(inputs.t, ONE);

    let mu = fma(psi, t, ONE);
    let flipped = PAIRS && mu < 0.0;
    var major = select(psi, -psi - 2.0 / t, flipped);
    if BOSE {
        major = min(major, ZERO);
    }
    let at = potential(major, abs(mu) / t, t);
    let odd = Scaled(select(ONE, ZERO, at.paired && mu == 0.0), ZERO);
    return Cell(at, gas_at(at), t, flipped, false, select(mu, -mu, flipped), major * t, odd, UNITY, Scaled());
}

fn from_mu(inputs: SpeciesInputs) -> Cell {
    let flipped = PAIRS && is_negative(inputs.given);
    var mu = select(inputs.given, -inputs.given, flipped);
    var kinetic = select(mu - MASS, inputs.supplement, HAS_EXPONENTS);
    var t = checked_t(inputs.given, inputs.t, BOSE && is_positive(kinetic));
    flag((t > T_MAX) | (abs(mu) > MU_MAX), OUT_OF_DOMAIN);
    mu = good_or(mu, ONE);
    kinetic = good_or(kinetic, ZERO);
    t = good_or(t, ONE);

    let warm = max(max(t, kinetic * (1.0 / PSI_COLD)), T_FLOOR);
    let at = potential(max(kinetic, warm * PSI_FLOOR) / warm, clamp(mu, ZERO, warm * 1e10) / warm, warm);
    let size = scaled(abs(mu));
    let divisor = split(max(at.nu * warm, SMALLEST_NORMAL));
    let linear = at.paired && mu < warm * (2.0 * NU_FLOOR);
    let odd = choose(linear, Scaled(size.mantissa / divisor.mantissa, size.exponent - divisor.exponent), UNITY);
    return Cell(at, gas_at(at), t, flipped, t < T_FLOOR && kinetic <= 0.0, mu, kinetic, odd, UNITY, Scaled());
}

fn from_rho(inputs: SpeciesInputs) -> Cell {
    let flipped = is_negative(inputs.given);
    var t = checked_t(inputs.given, inputs.t, flipped && !PAIRS);
    var rho = scaled(abs(inputs.given));
    let none = rho.mantissa == 0.0;
    rho.exponent = select(rho.exponent + select(ZERO, inputs.supplement, HAS_EXPONENTS), 2.0 * PSI_FLOOR, none);
    flag((t > T_MAX) | (rho.exponent > RHO_MAX_LOG2), OUT_OF_DOMAIN);
    rho = choose(status == GOOD, rho, UNITY);
    t = good_or(t, ONE);

    let momentum = rough_exp2(max(rho.exponent * (1.0 / 3.0), -EXPONENT_RANGE));
    let fermi_energy = select(momentum * (momentum / (momentum + MASS)), ZERO, BOSE || none);
    let warm = max(max(t, fermi_energy * (1.0 / PSI_COLD)), T_FLOOR);
    let wanted = choose(none, UNITY, rho);
    let paired = paired_at_density(wanted, warm) && !none;
    let psi = select(psi_of_density(wanted, warm, paired), -MASS / warm, none);
    var at = potential_of_psi(psi, warm, paired || none);
    if none {
        at = potential(psi, ZERO, warm);
    }
    let gas = gas_at(at);

    let sought = scale(rho.mantissa, min(rho.exponent - gas.exponent, EXPONENT_RANGE));
    let empty = (t < T_FLOOR && (BOSE || none)) || (none && !PAIRS);
    let condensed = BOSE && psi >= 0.0 && gas.net < sought;
    // Near mu = 0 the solver has mu/t to within rounding only; the net density is linear there, which gives the rest.
    let linear = at.paired && at.nu < 0.5 && !(BOSE && at.nu * warm >= 0.5 * MASS);
    let allowed = select(sought, gas.major, linear) * DENSITY_TOLERANCE;
    flag(!((is_finite(gas.net) && abs(gas.net - sought) <= allowed) || condensed || empty || none), NO_SOLUTION);
    let ratio = Scaled(rho.mantissa / max(gas.net, SMALLEST_NORMAL), rho.exponent - gas.exponent);
    let odd = choose(linear || none, ratio, UNITY);
    let kinetic = select(psi * warm, ZERO, empty && !(none && PAIRS));
    let mu = select(kinetic + MASS, scale(at.nu * odd.mantissa * warm, odd.exponent), linear || (none && PAIRS));

    let thermal = select(scale(gas.net, gas.exponent - rho.exponent), ZERO, empty);
    let excess = Scaled(select(ZERO, rho.mantissa - thermal, BOSE && (condensed || empty)), rho.exponent);
    return Cell(at, gas, t, flipped, empty, mu, kinetic, odd, rho, excess);
}

// Stores the fields that were asked for.
fn report(cell: Cell, given: real) {
    let gas = cell.gas;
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
    let major = plus(Scaled(gas.major, thermal), cell.condensate);
    let minor = choose(cell.empty, Scaled(ZERO, thermal), gas.minor);
    // With no particles and no antiparticles to fix it, mu has fallen without bound, unless t is 0.
    let vacuum = !PAIRS && cell.rho.mantissa == 0.0;
    let kinetic = select(cell.kinetic, -cell.kinetic - 2.0 * MASS, cell.flipped);
    let unbounded = GIVEN != GIVEN_PSI && (vacuum || (t <= 0.0 && kinetic != 0.0));
    var psi = select(ZERO, kinetic / select(ONE, t, t > 0.0), t > 0.0);
    psi = select(psi, cell.at.psi, GIVEN == GIVEN_RHO && !cell.flipped && t >= cell.at.t);
    psi = select(psi, given, GIVEN == GIVEN_PSI);
    let variable = over(choose(cell.flipped, gas.minor_variable, gas.major_variable), ZERO);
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
    put_scaled(SLOT_E, plus(Scaled(gas.u, thermal), times(net, MASS)));
    put_scaled(SLOT_RHO_PLUS, choose(cell.flipped, minor, major));
    put_scaled(SLOT_RHO_MINUS, choose(cell.flipped, major, minor));
    put_scaled(SLOT_CONDENSATE, times(cell.condensate, direction));
    let drho_dmu = unscaled(SLOT_DRHO_DMU, Scaled(1.0 / (gas.stiffness * warm.mantissa), thermal - warm.exponent));
    put_or_infinity(SLOT_DRHO_DMU, drho_dmu, gas.stiffness == 0.0 && !vacuum, true);
    let drho_dt = gas.drho_dt * cell.odd.mantissa * chill.mantissa * direction;
    put_scaled(SLOT_DRHO_DT, Scaled(drho_dt / warm.mantissa, odd + chill.exponent - warm.exponent));
    put_scaled(SLOT_DS_DT, Scaled(gas.ds_dt / warm.mantissa, thermal - warm.exponent));
    put_scaled(SLOT_CV, Scaled(gas.cv * chill.mantissa, thermal + chill.exponent));
}

fn evaluate(columns: vec4<real>) {
    let inputs = SpeciesInputs(columns.x, columns.y, columns.z);
    if GIVEN == GIVEN_PSI {
        report(from_psi(inputs), inputs.given);
    } else if GIVEN == GIVEN_MU {
        report(from_mu(inputs), inputs.given);
    } else {
        report(from_rho(inputs), inputs.given);
    }
}
