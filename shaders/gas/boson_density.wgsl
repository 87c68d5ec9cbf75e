// Bosons: density → psi, in a fixed number of steps (§5). Twin of src/physics/gas/boson_density.rs.

// Eq. 26, from x = 1/(1 + h). Also returns ∂ln x/∂psi times (1 − x).
fn psi_of_x(x: Scaled) -> vec2<real> {
    let small_x = x.mantissa * small_pow2(x.exponent);
    let x_bar = 1.0 - small_x;
    let gamma = small_x * FIT_ROOT_A + x_bar;
    let e_bar = x_bar / gamma;
    let far = ln_parts(x.mantissa * FIT_ROOT_A / gamma) + vec2(x.exponent, ZERO);
    let ln_e = ln_of_parts(select(far, vec2(ZERO, e_bar / (e_bar - 2.0)), e_bar < 0.25));
    return vec2(min(e_bar + ln_e, ZERO), gamma * gamma);
}

// The density polynomial at the cell's y, which does not depend on psi. It runs from the highest power of x down.
var<private> terms: array<real, DENSITY_FIT.rows>;

fn along_x(x: real) -> vec3<real> {
    var sum = vec3(fma(terms[0], x - 0.5, terms[1]), terms[0], ZERO);
    for (var m = 2; m < DENSITY_FIT.rows; m++) {
        sum = then(sum, x - 0.5, terms[m]);
    }
    return sum;
}

// psi of a pair gas at t ≥ 1. With c = √(1 − mu²), each step solves 1 − c² = (net/slope(c))², linearised on the right.
fn solve_hot_pairs(rho: Scaled, t: real) -> real {
    let net = min(scale(rho.mantissa / (t * t), rho.exponent), 100.0);
    var c = ZERO;
    for (var count = 0; count < BOSON_PAIR_STEPS; count++) {
        let series = hot_bosons(1.0 - c * c, t);
        let over_slope = 1.0 / (series.regular - c * PI / t);
        let square = net * net * over_slope * over_slope;
        let rise = square * over_slope * (2.0 * c * series.by_square + PI / t);
        let room = max(1.0 - square + 2.0 * rise * c, ZERO);
        c = min(room / max(rise + sqrt(rise * rise + room), SMALLEST_NORMAL), ONE);
    }
    let mu = net / (hot_bosons(1.0 - c * c, t).regular - c * PI / t);
    return -c * c / ((mu + 1.0) * t);
}

fn psi_of_density(rho: Scaled, t: real, paired: bool) -> real {
    if PAIRS && paired && t >= MASS {
        return solve_hot_pairs(rho, t) * MASS;
    }
    let hot = relativity(t * FIT_B);
    for (var m = 0; m < DENSITY_FIT.rows; m++) {
        terms[m] = row_of(DENSITY_FIT, m, hot.y - 0.5).x;
    }

    // Densities are in units of b (g(1 + g))^(3/2) 2^exponent, in which a species has x R(x).
    let gap = 2.0 * MASS / t;
    let reduced = reduced_density(rho, hot.volume);
    let log2_neutral = max(-0.5 * gap, PSI_FLOOR) * LOG2_E;
    let exponent = min(select(reduced.exponent, max(reduced.exponent, floor(log2_neutral + 0.5)), paired), ZERO);
    let sought = scale(reduced.mantissa, min(reduced.exponent - exponent, 20.0));
    let unit = small_pow2(exponent);
    let dilute = along_x(ZERO).x;
    var plus = sought;
    if PAIRS && paired {
        // In a dilute gas the two species' densities have a fixed product.
        let neutral = dilute * rough_exp2(clamp(log2_neutral - exponent, -40.0, ONE)) * (1.0 / (E * FIT_ROOT_A));
        plus = 0.5 * sought + sqrt(0.25 * sought * sought + neutral * neutral);
    }
    let top = pow2(min(-exponent, 0.5 * EXPONENT_RANGE));
    var x = select(plus / dilute, top, plus * unit > 0.6 * along_x(ONE).x);

    // Each step solves the local quadratic, since the density of a hot gas is flat at the top, where it condenses.
    for (var count = 0; count < select(BOSON_STEPS, BOSON_PAIR_STEPS, PAIRS && paired); count++) {
        let small_x = x * unit;
        let fit = along_x(small_x);
        var short = sought - x * fit.x;
        var slope = small_x * fit.y + fit.x;
        if PAIRS && paired {
            let own = psi_of_x(Scaled(x, exponent));
            let anti = degeneracy_of_psi(min(-own.x - gap, -0.5));
            let anti_x = anti.x.mantissa * small_pow2(anti.x.exponent);
            let minus = along_x(anti_x);
            let gamma = anti_x * FIT_ROOT_A + anti.x_bar;
            let weight = anti.x.mantissa * small_pow2(min(anti.x.exponent - exponent, 8.0));
            short += weight * minus.x;
            slope += weight * (anti_x * minus.y + minus.x) * gamma * gamma * (1.0 - small_x) / (anti.x_bar * own.y * x);
        }
        let bend = (small_x * fit.z + fit.y) * unit * 4.0;
        let divisor = max(slope + sqrt(max(slope * slope + bend * short, ZERO)), EPSILON);
        x = min(max(x + 2.0 * short / divisor, 0.1 * x), top);
    }
    return psi_of_x(Scaled(x, exponent)).x;
}
