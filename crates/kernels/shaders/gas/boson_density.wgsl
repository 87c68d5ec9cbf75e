// The degeneracy variable x of bosons at a given density and t = kT/mc², in a fixed number of steps (§5 of the paper).
//
// A hot gas's density is flat in x where it condenses, so the inverse has a branch point that no polynomial follows.
// But the relativity variable y does not depend on x. So the steps are on a polynomial in x alone, and cost about what
// a fitted inverse would.
//
// Twin of crates/core/src/physics/gas/boson_density.rs.

// Densities are reduced and over 2^x.exponent; a species then has x R(x), with R from `at_x`.
struct DensitySearch {
    given_rho: real,
    x: Scaled,
    // 2^x.exponent, and the mantissa at which x is 1.
    unit: real,
    x_at_condensation: real,
}

// The particles' degeneracy at this density, with psi = 0 if they condense.
fn degeneracy_near(point: AtDensity) -> Degeneracy {
    let has_pairs = PAIRS && point.has_pairs;
    if has_pairs && point.t >= MASS {
        return degeneracy_of_psi(psi_of_hot_pairs(point.rho, point.t) * MASS);
    }
    let reduced = reduced_of(point, FIT_B, FIT_B);
    set_along_x(reduced.y);
    var search = density_search_start(reduced.density, point);
    for (var count = 0; count < select(BOSON_STEPS, BOSON_PAIR_STEPS, has_pairs); count++) {
        var others = vec2(ZERO);
        if has_pairs {
            others = antiparticles(search, point.t);
        }
        search.x.mantissa = next_x(search, others);
    }
    return degeneracy_of_x(search.x);
}

// Starts from the dilute gas or, if that is too dense, from condensation.
fn density_search_start(reduced: Scaled, point: AtDensity) -> DensitySearch {
    let has_pairs = PAIRS && point.has_pairs;
    let dilute = at_x(ZERO).x;
    let log2_neutral = max(-MASS / point.t, PSI_FLOOR) * LOG2_E;
    let exponent = min(select(reduced.exponent, max(reduced.exponent, nearest(log2_neutral)), has_pairs), ZERO);
    // Anything far above 1 has condensed.
    let given_rho = over_near(Scaled(reduced.mantissa, min(reduced.exponent, 20.0)), exponent);
    var particles = given_rho;
    if has_pairs {
        // In a dilute gas the two species' densities have a fixed product.
        let neutral = dilute * rough_exp2(clamp(log2_neutral - exponent, -40.0, ONE)) * (1.0 / (E * FIT_ROOT_A));
        particles = 0.5 * given_rho + sqrt(0.25 * given_rho * given_rho + neutral * neutral);
    }
    let unit = small_pow2(exponent);
    let x_at_condensation = pow2(min(-exponent, 0.5 * EXPONENT_RANGE));
    let is_dense = particles * unit > 0.6 * at_x(ONE).x;
    return DensitySearch(given_rho, Scaled(select(particles / dilute, x_at_condensation, is_dense), exponent), unit, x_at_condensation);
}

// The antiparticles' density, and how fast it falls with the mantissa of x.
fn antiparticles(search: DensitySearch, t: real) -> vec2<real> {
    let own = degeneracy_of_x(search.x);
    let anti = degeneracy_of_psi(min(-own.psi - 2.0 * MASS / t, -0.5));
    let anti_x = anti.x.mantissa * small_pow2(anti.x.exponent);
    let fit = at_x(anti_x);
    let weight = anti.x.mantissa * small_pow2(min(anti.x.exponent - search.x.exponent, 8.0));
    // ∂ln x/∂psi = gamma²/(1 − x).
    let own_gamma = search.x.mantissa * search.unit * FIT_ROOT_A + own.one_minus_x;
    let anti_gamma = anti_x * FIT_ROOT_A + anti.one_minus_x;
    let rate = anti_gamma * anti_gamma * own.one_minus_x / (anti.one_minus_x * own_gamma * own_gamma * search.x.mantissa);
    return weight * vec2(fit.x, (anti_x * fit.y + fit.x) * rate);
}

// The next mantissa of x. It solves the local quadratic, since the density may be flat at the top.
fn next_x(search: DensitySearch, others: vec2<real>) -> real {
    let x = search.x.mantissa;
    let small_x = x * search.unit;
    let fit = at_x(small_x);
    let residual = search.given_rho - x * fit.x + others.x;
    let slope = small_x * fit.y + fit.x + others.y;
    let curvature = (small_x * fit.z + fit.y) * search.unit * 4.0;
    let denominator = max(slope + sqrt(max(slope * slope + curvature * residual, ZERO)), EPSILON);
    return min(max(x + 2.0 * residual / denominator, 0.1 * x), search.x_at_condensation);
}
