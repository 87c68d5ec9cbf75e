// The degeneracy variable f of fermions at a given density and t = kT/mc², with no iteration.
//
// f is a closed form in the reduced density σ, times a polynomial that was fitted to the inverse of the coefficient
// set. Where antiparticles count, the density of the particles is first found from the net one.
//
// Twin of crates/core/src/physics/gas/fermion_density.rs.

// The particles' degeneracy at about this density.
fn degeneracy_near(point: AtDensity) -> Degeneracy {
    var reduced = reduced_of(point, G_SCALE, ONE);
    if PAIRS && point.has_pairs {
        let weight = weight_of_pairs(reduced, point.t);
        if weight > 0.0 {
            reduced.density = with_pairs(reduced, point.t, weight);
        }
    }
    let estimate = estimate_of(reduced);
    // The move to the given density removes the fit's error, of which a search's tolerance is a small part.
    let ratio = value_within(RATIO_FIT, estimate.x, estimate.y, SEARCH_TOLERANCE);
    return degeneracy_of_f(times(estimate.f, ratio));
}

// A closed form for f with the right powers in all four limits, and the variables in which the rest is a polynomial.
struct Estimate {
    f: Scaled,
    x: real,
    y: real,
}

// With k = (1 + κσ²)^(−1/3), v solves v² = k ((1 − y) v + y). Then x = √(1 − v), and f is about x/v².
fn estimate_of(reduced: Reduced) -> Estimate {
    let positive_exponent = max(reduced.density.exponent, ZERO);
    let negative_exponent = min(reduced.density.exponent, ZERO);
    // σ² can be beyond f32, so there powers of 8 are taken out of a large σ first.
    let powers_of_eight = select(nearest((positive_exponent - 1.0) * (1.0 / 3.0)), ZERO, DOUBLE);
    let mantissa = reduced.density.mantissa * pow2(positive_exponent - 3.0 * powers_of_eight);
    let sigma = mantissa * tiny_pow2(negative_exponent);
    let root = inverse_cube_root(KAPPA * sigma * sigma + pow2(max(-6.0 * powers_of_eight, -100.0)));
    let k = rounded(root * pow2(-2.0 * powers_of_eight));

    let half = 0.5 * reduced.one_minus_y * k;
    let y_times_k = reduced.y * k;
    let v = half + sqrt(half * half + y_times_k);
    // 1 − v = κσ²k³ v/denominator, which does not cancel in a dilute gas.
    let denominator = (v + y_times_k) * (1.0 + k * (1.0 + k));
    let product = rounded(v * denominator);
    let inverse = rounded(1.0 / product);
    let over_v = rounded(inverse * denominator);
    // In this form the root need not wait for the division.
    let x_per_sigma = rounded(v * inverse * sqrt(KAPPA * root * (root * root) * product));
    let f = Scaled(rounded(mantissa * x_per_sigma * over_v * over_v), negative_exponent);
    return Estimate(f, sigma * x_per_sigma, rounded(y_times_k) * over_v * over_v);
}

// How much of the antiparticles' density `with_pairs` is to add to the net one. Where they are rare it is 0, and the
// move to the given density takes them in.
//
// Their share is at most exp(−2/t)/n², where n is the density over that of a classical gas at psi = 0. The weight is 1
// if that is above the tolerance of a search's last step, which is a part of what the move can remove. It fades to 0 at
// half of that, so that no result has a jump.
fn weight_of_pairs(reduced: Reduced, t: real) -> real {
    let log_n = rough_log2(reduced.density.mantissa) + reduced.density.exponent - MOST_CLASSICAL_DENSITY_LOG2;
    let log_share = -2.0 * LOG2_E * (MASS / t) - 2.0 * log_n;
    return select(ONE, clamp(log_share - SEARCH_TOLERANCE_LOG2 + 1.0, ZERO, ONE), reduced.density.mantissa > 0.0);
}

// Pauli blocking of both species: the product of their n exp(−psi), and its derivative as both n rise alike. n is a
// species' density over that of a classical gas at psi = 0, so each factor is 1 in a dilute gas.
fn blocking_at(majority: real, minority: real) -> vec2<real> {
    let inverse = 1.0 / (vec2(majority, minority) + BLOCKING_SCALE);
    let s = vec2(majority, minority) * inverse;
    let at_majority = at_x(s.x);
    let at_minority = at_x(s.y);
    let fit = vec2(at_majority.x, at_minority.x);
    let each = 1.0 + s * fit;
    let slopes = (fit + s * vec2(at_majority.y, at_minority.y)) * inverse * inverse;
    return vec2(each.x * each.y, (slopes.x * each.y + each.x * slopes.y) * BLOCKING_SCALE);
}

// The root m ≥ 0 of m (m + linear) = product. A small one is right only to the rounding of `linear`, which will do for
// the sum of the two.
fn positive_root(linear: real, product: real) -> real {
    let half = 0.5 * linear;
    return sqrt(half * half + product) - half;
}

// A first value of the minority's density m, good to 0.4% of the majority's. It solves m (m + net) = neutral²/k, where
// k stands for the Pauli blocking of both species and is linear in their total density. Densities are over `unit`.
fn first_minority(net: real, neutral: real, unit: real, one_minus_y: real) -> real {
    let among_many = NEUTRAL_AMONG_MANY * neutral + net;
    let among_few = NEUTRAL_AMONG_FEW * neutral + NET_AMONG_FEW * net;
    let blocking = (BLOCKING_GAIN_IF_SLOW * one_minus_y + BLOCKING_IF_FAST) * unit;
    // Where k would be larger, the minority is too rare to count.
    let k = min(blocking * max(among_many, among_few) + 1.0, 100.0);
    // The equation for k m has no quotient, so its root need not wait for one.
    return positive_root(k * net, k * (neutral * neutral)) * (1.0 / k);
}

// The reduced density of the particles, from the net one.
//
// The two species' psi add up to −2/t. So their densities, over that of a dilute gas at psi = 0, have the product
// exp(−2/t) times the blocking of each. Blocking varies slowly, so a step solves this with it linearised. Most sets
// need one such step.
fn with_pairs(reduced: Reduced, t: real, weight: real) -> Scaled {
    set_along_x(reduced.y);
    let dilute = horner(reduced.y - 0.5, DILUTE_FIT);

    let boltzmann = exponential_of(max(-(MASS / t), PSI_FLOOR));
    let exponent = min(max(reduced.density.exponent, boltzmann.exponent), ZERO);
    let net = min(over_near(reduced.density, exponent), 1e12) * (1.0 / dilute);
    let unit = tiny_pow2(exponent);
    let neutral = exponential_mantissa(boltzmann) * tiny_pow2(boltzmann.exponent - exponent);
    let unblocked = neutral * neutral;
    var minority = first_minority(net, neutral, unit, reduced.one_minus_y);
    for (var count = 0; count < PAIR_STEPS; count++) {
        let blocked = blocking_at((net + minority) * unit, minority * unit);
        let blocking_slope = -blocked.y * (unit * unblocked);
        let linear = net + blocking_slope;
        let product = max(blocking_slope * minority + unblocked * blocked.x, ZERO);
        minority = positive_root(linear, product);
    }
    // A large density goes back into its exponent.
    let majority = split((net + weight * minority) * dilute);
    return Scaled(majority.mantissa, exponent + majority.exponent);
}
