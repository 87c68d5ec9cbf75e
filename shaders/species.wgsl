// `eval` and `gas`: one species from psi, mu or rho, with its cold and empty limits.
// Twin of crates/core/src/physics/species.rs.

const UNITY = Scaled(ONE, ZERO);

struct SpeciesInputs {
    // psi, mu or rho.
    given: real,
    t: real,
    // Only in a job with exponents: the binary exponent of rho, or |mu| less the rest energy.
    supplement: real,
    // The particle's true rest energy. It is below MASS where that stands in for a lighter one.
    rest: real,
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
    // What is solved for, which is all of `total` unless the cell is `saturated`.
    rho: Scaled,
    total: Scaled,
    t: real,
    flipped: bool,
    // Boson pairs that are lighter than MASS condense at a lower density.
    saturated: bool,
}

fn checked_density(inputs: SpeciesInputs) -> GivenDensity {
    let flipped = is_negative(inputs.given);
    let t = checked_t(inputs.given, inputs.t, flipped && !PAIRS);
    var rho = scaled_density(abs(inputs.given));
    if HAS_EXPONENTS && rho.mantissa > 0.0 {
        rho.exponent += inputs.supplement;
    }
    flag((t > T_MAX) | (rho.exponent > RHO_MAX_LOG2), OUT_OF_DOMAIN);
    let total = choose(status == GOOD, rho, UNITY);
    var given = GivenDensity(total, total, good_or(t, ONE), flipped, false);
    if BOSE && PAIRS && HAS_EXPONENTS {
        // Such a gas is so hot that the first term of its series is all.
        let critical = scaled_density(rounded(inputs.rest * given.t) * given.t * (2.0 * PI * PI / 3.0));
        let is_below = scale(critical.mantissa, min(critical.exponent - total.exponent, 2.0)) < total.mantissa;
        given.saturated = inputs.rest < MASS && is_below;
        given.rho = choose(given.saturated, critical, total);
    }
    return given;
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

    at.psi = select(select(at.psi, -inputs.rest / at.t, none), ZERO, given.saturated);
    // Somewhat further out, ∂rho/∂t still goes nearly as rho, so the same factor moves it.
    let nearly_linear = !BOSE && at.paired && at.nu < 2.0;
    let odd = choose(linear || nearly_linear || none, odd_factor(rho, solution), UNITY);
    let small_mu = scale(at.nu * odd.mantissa * at.t, odd.exponent);
    let kinetic = select(at.psi * at.t, ZERO, empty && !(none && PAIRS));
    var mu = select(kinetic + select(inputs.rest, MASS, PAIRS), abs(small_mu), linear || (none && PAIRS));
    mu = select(mu, inputs.rest, given.saturated);

    let total = given.total;
    let thermal = select(over(choose(given.saturated, rho, Scaled(gas.net, gas.exponent)), total.exponent), ZERO, empty);
    let has_excess = BOSE && (condensed || empty || given.saturated);
    let excess = Scaled(select(ZERO, total.mantissa - thermal, has_excess), total.exponent);
    return Cell(at, gas, given.t, given.flipped, empty, mu, kinetic, odd, total, excess);
}

fn evaluate(columns: vec4<real>, fifth: real) {
    let inputs = SpeciesInputs(columns.x, columns.y, columns.z, select(MASS, columns.w, HAS_EXPONENTS));
    if GIVEN == GIVEN_PSI {
        report(from_psi(inputs), inputs.given, inputs.rest);
    } else if GIVEN == GIVEN_MU {
        report(from_mu(inputs), inputs.given, inputs.rest);
    } else {
        report(from_rho(inputs), inputs.given, inputs.rest);
    }
}
