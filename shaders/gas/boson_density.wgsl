// Bosons: density → x, in a fixed number of steps (§5). Twin of crates/core/src/physics/gas/boson_density.rs.

// Densities are reduced and over 2^x.exponent; a species then has x R(x), with R from `at_x`.
struct DensitySearch {
    sought: real,
    x: Scaled,
    // 2^x.exponent, and the mantissa at which x is 1.
    unit: real,
    top: real,
}

// The particles' state at this density, with psi = 0 if they condense.
fn state_near(point: AtDensity) -> State {
    let paired = PAIRS && point.paired;
    var degeneracy: Degeneracy;
    if paired && point.t >= MASS {
        degeneracy = degeneracy_of_psi(psi_of_hot_pairs(point.rho, point.t) * MASS);
    } else {
        let reduced = reduced_of(point, FIT_B, FIT_B);
        set_along_x(reduced.y);
        var search = start_search(reduced.density, point);
        for (var count = 0; count < select(BOSON_STEPS, BOSON_PAIR_STEPS, paired); count++) {
            var others = vec2(ZERO);
            if paired {
                others = antiparticles(search, point.t);
            }
            search.x.mantissa = next_x(search, others);
        }
        degeneracy = degeneracy_of_x(search.x);
    }
    return state_of(degeneracy, point.t);
}

// Starts from the dilute gas or, if that is too dense, from condensation.
fn start_search(reduced: Scaled, point: AtDensity) -> DensitySearch {
    let paired = PAIRS && point.paired;
    let dilute = at_x(ZERO).x;
    let log2_neutral = max(-MASS / point.t, PSI_FLOOR) * LOG2_E;
    let exponent = min(select(reduced.exponent, max(reduced.exponent, floor(log2_neutral + 0.5)), paired), ZERO);
    // Anything far above 1 has condensed.
    let sought = over_near(Scaled(reduced.mantissa, min(reduced.exponent, 20.0)), exponent);
    var particles = sought;
    if paired {
        // In a dilute gas the two species' densities have a fixed product.
        let neutral = dilute * rough_exp2(clamp(log2_neutral - exponent, -40.0, ONE)) * (1.0 / (E * FIT_ROOT_A));
        particles = 0.5 * sought + sqrt(0.25 * sought * sought + neutral * neutral);
    }
    let unit = small_pow2(exponent);
    let top = pow2(min(-exponent, 0.5 * EXPONENT_RANGE));
    let is_dense = particles * unit > 0.6 * at_x(ONE).x;
    return DensitySearch(sought, Scaled(select(particles / dilute, top, is_dense), exponent), unit, top);
}

// The antiparticles' density, and how fast it falls with the mantissa of x.
fn antiparticles(search: DensitySearch, t: real) -> vec2<real> {
    let own = degeneracy_of_x(search.x);
    let anti = degeneracy_of_psi(min(-own.psi - 2.0 * MASS / t, -0.5));
    let anti_x = anti.x.mantissa * small_pow2(anti.x.exponent);
    let fit = at_x(anti_x);
    let weight = anti.x.mantissa * small_pow2(min(anti.x.exponent - search.x.exponent, 8.0));
    // ∂ln x/∂psi = gamma²/(1 − x).
    let own_gamma = search.x.mantissa * search.unit * FIT_ROOT_A + own.x_bar;
    let anti_gamma = anti_x * FIT_ROOT_A + anti.x_bar;
    let rate = anti_gamma * anti_gamma * own.x_bar / (anti.x_bar * own_gamma * own_gamma * search.x.mantissa);
    return weight * vec2(fit.x, (anti_x * fit.y + fit.x) * rate);
}

// The next mantissa of x. It solves the local quadratic, since the density may be flat at the top.
fn next_x(search: DensitySearch, others: vec2<real>) -> real {
    let x = search.x.mantissa;
    let small_x = x * search.unit;
    let fit = at_x(small_x);
    let short = search.sought - x * fit.x + others.x;
    let slope = small_x * fit.y + fit.x + others.y;
    let bend = (small_x * fit.z + fit.y) * search.unit * 4.0;
    let divisor = max(slope + sqrt(max(slope * slope + bend * short, ZERO)), EPSILON);
    return min(max(x + 2.0 * short / divisor, 0.1 * x), search.top);
}
