// The kernel of `eval` and `gas`: one species from psi, mu or rho, with its limits at t = 0 and at no density.
//
// Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//
// Twin of crates/core/src/physics/species.rs.

const UNITY = Scaled(ONE, ZERO);

struct SpeciesInputs {
    // psi, mu or rho.
    given: real,
    t: real,
    // Only in a job with exponents, whose third column is one of these: the binary exponent of a given rho, or a given |mu|
    // less the rest energy.
    rho_exponent: real,
    kinetic_mu: real,
    // The particle's true rest energy. It is below MASS where that stands in for a lighter one.
    // Shader only: Rust reads it apart, by `BlockInputs::rest_energy`.
    rest_energy: real,
}

// Checks what mu and rho have in common, and returns t.
fn checked_t(given: real, t: real, forbidden: bool) -> real {
    flag(!(is_finite(given) & is_finite(t)) | is_negative(t) | forbidden, INVALID_INPUT);
    flag(is_subnormal(given) | is_subnormal(t), OUT_OF_DOMAIN);
    return abs(t);
}

// The cell of a given psi and t.
fn from_psi(inputs: SpeciesInputs) -> Cell {
    let forbidden = BOSE & (is_positive(inputs.given) | (PAIRS & (inputs.given * inputs.t < -2.0 - 4.0 * EPSILON)));
    flag(!(is_finite(inputs.given) & is_finite(inputs.t) & is_positive(inputs.t)) | forbidden, INVALID_INPUT);
    flag((inputs.given < PSI_MIN) | (inputs.given > PSI_MAX) | (inputs.t < T_MIN) | (inputs.t > T_MAX), OUT_OF_DOMAIN);
    let psi = good_or(inputs.given, -ONE);
    let t = good_or(inputs.t, ONE);

    let mu = fma(psi, t, ONE);
    let is_conjugate = PAIRS && mu < 0.0;
    var majority = select(psi, -psi - 2.0 / t, is_conjugate);
    if BOSE {
        majority = min(majority, ZERO);
    }
    let at = potential_of(majority, abs(mu) / t, t);
    let odd_scale = Scaled(select(ONE, ZERO, at.has_pairs && mu == 0.0), ZERO);
    return Cell(at, gas_at(at), t, is_conjugate, false, select(mu, -mu, is_conjugate), majority * t, odd_scale, UNITY, Scaled());
}

// The cell of a given mu and t. A cold one is evaluated at a higher t, where it is still cold to every digit.
fn from_mu(inputs: SpeciesInputs) -> Cell {
    let is_conjugate = PAIRS && is_negative(inputs.given);
    var mu = select(inputs.given, -inputs.given, is_conjugate);
    var kinetic_mu = select(mu - MASS, inputs.kinetic_mu, HAS_EXPONENTS);
    var t = checked_t(inputs.given, inputs.t, BOSE && is_positive(kinetic_mu));
    flag((t > T_MAX) | (abs(mu) > MU_MAX), OUT_OF_DOMAIN);
    mu = good_or(mu, ONE);
    kinetic_mu = good_or(kinetic_mu, ZERO);
    t = good_or(t, ONE);

    let evaluated_t = max(max(t, kinetic_mu * (1.0 / PSI_COLD)), T_FLOOR);
    let at = potential_of(max(kinetic_mu, evaluated_t * PSI_FLOOR) / evaluated_t, clamp(mu, ZERO, evaluated_t * 1e10) / evaluated_t, evaluated_t);
    let size = scaled_of(abs(mu));
    let evaluated = split(max(at.mu_over_t * evaluated_t, SMALLEST_NORMAL));
    let linear = at.has_pairs && mu < evaluated_t * (2.0 * MU_OVER_T_FLOOR);
    let odd_scale = choose(linear, Scaled(size.mantissa / evaluated.mantissa, size.exponent - evaluated.exponent), UNITY);
    return Cell(at, gas_at(at), t, is_conjugate, t < T_FLOOR && kinetic_mu <= 0.0, mu, kinetic_mu, odd_scale, UNITY, Scaled());
}

// A checked cell of given density.
struct GivenDensity {
    // What is solved for, which is all of `total` unless the cell is `is_saturated`.
    rho: Scaled,
    total: Scaled,
    t: real,
    is_conjugate: bool,
    // Boson pairs that are lighter than MASS condense at a lower density.
    is_saturated: bool,
}

fn given_density_checked(inputs: SpeciesInputs) -> GivenDensity {
    let is_conjugate = is_negative(inputs.given);
    let t = checked_t(inputs.given, inputs.t, is_conjugate && !PAIRS);
    var rho = scaled_of_density(abs(inputs.given));
    if HAS_EXPONENTS && rho.mantissa > 0.0 {
        rho.exponent += inputs.rho_exponent;
    }
    flag((t > T_MAX) | (rho.exponent > RHO_MAX_LOG2), OUT_OF_DOMAIN);
    let total = choose(status == GOOD, rho, UNITY);
    var given = GivenDensity(total, total, good_or(t, ONE), is_conjugate, false);
    if BOSE && PAIRS && HAS_EXPONENTS {
        // Such a gas is so hot that the first term of its series is all.
        let critical = scaled_of_density(rounded(inputs.rest_energy * given.t) * given.t * (2.0 * PI * PI / 3.0));
        let is_below = scale(critical.mantissa, min(critical.exponent - total.exponent, 2.0)) < total.mantissa;
        given.is_saturated = inputs.rest_energy < MASS && is_below;
        given.rho = choose(given.is_saturated, critical, total);
    }
    return given;
}

// Where to evaluate the gas: a cold one at a higher t, and the vacuum at a very low density.
fn given_density_point(given: GivenDensity) -> AtDensity {
    let is_empty = given.rho.mantissa == 0.0;
    let momentum = rough_exp2(max(given.rho.exponent * (1.0 / 3.0), -EXPONENT_RANGE));
    let fermi_energy = select(momentum * (momentum / (momentum + MASS)), ZERO, BOSE || is_empty);
    let evaluated_t = max(max(given.t, fermi_energy * (1.0 / PSI_COLD)), T_FLOOR);
    let rho = choose(is_empty && !PAIRS, Scaled(ONE, 0.5 * PSI_FLOOR), given.rho);
    return AtDensity(rho, evaluated_t, has_pairs_at_density(rho, evaluated_t));
}

fn from_rho(inputs: SpeciesInputs) -> Cell {
    let given = given_density_checked(inputs);
    let rho = given.rho;
    let solution = solve_at_density(given_density_point(given));
    let gas = solution.gas;
    var at = solution.at;
    let is_empty = rho.mantissa == 0.0;
    let empty = (given.t < T_FLOOR && (BOSE || is_empty)) || (is_empty && !PAIRS);
    let condensed = BOSE && at.psi >= 0.0 && gas.net < solution.moved.given_rho;
    let linear = is_linear(at);
    flag(solution.moved.failed && !(empty || is_empty), NO_SOLUTION);

    at.psi = select(select(at.psi, -inputs.rest_energy / at.t, is_empty), ZERO, given.is_saturated);
    // Somewhat further out, ∂rho/∂t still goes nearly as rho, so the same factor moves it.
    let nearly_linear = !BOSE && at.has_pairs && at.mu_over_t < 2.0;
    let odd_scale = choose(linear || nearly_linear || is_empty, odd_factor(rho, solution), UNITY);
    let small_mu = scale(at.mu_over_t * odd_scale.mantissa * at.t, odd_scale.exponent);
    let kinetic_mu = select(at.psi * at.t, ZERO, empty && !(is_empty && PAIRS));
    var mu = select(kinetic_mu + select(inputs.rest_energy, MASS, PAIRS), abs(small_mu), linear || (is_empty && PAIRS));
    mu = select(mu, inputs.rest_energy, given.is_saturated);

    let total = given.total;
    let thermal = select(over(choose(given.is_saturated, rho, Scaled(gas.net, gas.exponent)), total.exponent), ZERO, empty);
    let has_excess = BOSE && (condensed || empty || given.is_saturated);
    let excess = Scaled(select(ZERO, total.mantissa - thermal, has_excess), total.exponent);
    return Cell(at, gas, given.t, given.is_conjugate, empty, mu, kinetic_mu, odd_scale, total, excess);
}

fn evaluate(columns: vec4<real>, fifth: real) {
    evaluate_species(SpeciesInputs(columns.x, columns.y, columns.z, columns.z, select(MASS, columns.w, HAS_EXPONENTS)));
}

// Shader only: the C++ header enters here, with the inputs by name.
fn evaluate_species(inputs: SpeciesInputs) {
    if GIVEN == GIVEN_PSI {
        report(from_psi(inputs), inputs.given, inputs.rest_energy);
    } else if GIVEN == GIVEN_MU {
        report(from_mu(inputs), inputs.given, inputs.rest_energy);
    } else {
        report(from_rho(inputs), inputs.given, inputs.rest_energy);
    }
}
