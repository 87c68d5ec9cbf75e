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

// A checked cell of given density.
struct GivenDensity {
    rho: Scaled,
    t: real,
    flipped: bool,
}

fn checked_density(inputs: SpeciesInputs) -> GivenDensity {
    let flipped = is_negative(inputs.given);
    let t = checked_t(inputs.given, inputs.t, flipped && !PAIRS);
    var rho = scaled_density(abs(inputs.given));
    if HAS_EXPONENTS && rho.mantissa > 0.0 {
        rho.exponent += inputs.supplement;
    }
    flag((t > T_MAX) | (rho.exponent > RHO_MAX_LOG2), OUT_OF_DOMAIN);
    return GivenDensity(choose(status == GOOD, rho, UNITY), good_or(t, ONE), flipped);
}

// Where to evaluate the gas: a cold one at a higher t, and the vacuum at a very low density.
fn point_for(given: GivenDensity) -> AtDensity {
    let none = given.rho.mantissa == 0.0;
    let momentum = rough_exp2(max(given.rho.exponent * (1.0 / 3.0), -EXPONENT_RANGE));
    let fermi_energy = select(momentum * (momentum / (momentum + MASS)), ZERO, BOSE || none);
    let warm = max(max(given.t, fermi_energy * (1.0 / PSI_COLD)), T_FLOOR);
    let rho = choose(none && !PAIRS, Scaled(ONE, 0.5 * PSI_FLOOR), given.rho);
    return AtDensity(rho, warm, paired_at_density(rho, warm));
}

fn from_rho(inputs: SpeciesInputs) -> Cell {
    let given = checked_density(inputs);
    let rho = given.rho;
    let solution = solution_at(point_for(given));
    let gas = solution.gas;
    var at = solution.at;
    let none = rho.mantissa == 0.0;
    let empty = (given.t < T_FLOOR && (BOSE || none)) || (none && !PAIRS);
    let condensed = BOSE && at.psi >= 0.0 && gas.net < solution.sought;
    let linear = is_linear(at);
    flag(solution.failed && !(empty || none), NO_SOLUTION);

    at.psi = select(at.psi, -MASS / at.t, none);
    // Somewhat further out, ∂rho/∂t still goes nearly as rho, so the same factor moves it.
    let nearly_linear = !BOSE && at.paired && at.nu < 2.0;
    let odd = choose(linear || nearly_linear || none, odd_factor(rho, solution), UNITY);
    let small_mu = scale(at.nu * odd.mantissa * at.t, odd.exponent);
    let kinetic = select(at.psi * at.t, ZERO, empty && !(none && PAIRS));
    let mu = select(kinetic + MASS, abs(small_mu), linear || (none && PAIRS));

    let thermal = select(scale(gas.net, gas.exponent - rho.exponent), ZERO, empty);
    let excess = Scaled(select(ZERO, rho.mantissa - thermal, BOSE && (condensed || empty)), rho.exponent);
    return Cell(at, gas, given.t, given.flipped, empty, mu, kinetic, odd, rho, excess);
}

// The cell's mu over that at which the gas was evaluated: the ratio of the net densities, and its bend over the move.
fn odd_factor(rho: Scaled, solution: Solution) -> Scaled {
    let gas = solution.gas;
    let net = select(gas.net, SMALLEST_NORMAL, abs(gas.net) < SMALLEST_NORMAL);
    var bend = ZERO;
    if !BOSE && abs(solution.psi_step) < solution.at.nu && solution.psi_step != 0.0 {
        bend = solution.psi_step / solution.at.nu - solution.psi_step / (net * gas.stiffness);
    }
    return Scaled(rho.mantissa / net * (1.0 + bend), rho.exponent - gas.exponent);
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
    // With no particles and no antiparticles to fix it, mu has fallen without bound, unless t is 0.
    let vacuum = !PAIRS && cell.rho.mantissa == 0.0;
    let kinetic = select(cell.kinetic, -cell.kinetic - 2.0 * MASS, cell.flipped);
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
    put_scaled(SLOT_E, plus(Scaled(gas.u, thermal), times(net, MASS)));
    if SLOT_RHO_PLUS >= 0 || SLOT_RHO_MINUS >= 0 {
        let minor = choose(PAIRS && !cell.empty, minor_density(cell.at), Scaled(ZERO, thermal));
        let major = choose(GIVEN == GIVEN_RHO, plus(net, minor), Scaled(gas.major, thermal));
        put_scaled(SLOT_RHO_PLUS, choose(cell.flipped, minor, major));
        put_scaled(SLOT_RHO_MINUS, choose(cell.flipped, major, minor));
    }
    put_scaled(SLOT_CONDENSATE, times(cell.condensate, direction));
    let drho_dmu = unscaled(SLOT_DRHO_DMU, Scaled(1.0 / (gas.stiffness * warm.mantissa), thermal - warm.exponent));
    put_or_infinity(SLOT_DRHO_DMU, drho_dmu, gas.stiffness == 0.0 && !vacuum, true);
    let drho_dt = gas.drho_dt * cell.odd.mantissa * chill.mantissa * direction;
    put_scaled(SLOT_DRHO_DT, Scaled(drho_dt / warm.mantissa, odd + chill.exponent - warm.exponent));
    put_scaled(SLOT_DS_DT, Scaled(gas.ds_dt / warm.mantissa, thermal - warm.exponent));
    put_scaled(SLOT_CV, Scaled(gas.cv * chill.mantissa, thermal + chill.exponent));
}

fn evaluate(columns: vec4<real>, fifth: real) {
    let inputs = SpeciesInputs(columns.x, columns.y, columns.z);
    if GIVEN == GIVEN_PSI {
        report(from_psi(inputs), inputs.given);
    } else if GIVEN == GIVEN_MU {
        report(from_mu(inputs), inputs.given);
    } else {
        report(from_rho(inputs), inputs.given);
    }
}
