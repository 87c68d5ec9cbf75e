// Fermions: density → psi, in a fixed number of steps (§5). Twin of src/physics/gas/fermion_density.rs.

// What stays fixed while f is sought. Densities are in units of b (g₀(1 + g₀))^(3/2) 2^exponent, with g₀ = b t.
struct Search {
    // y and 1 − y at g₀.
    y: real,
    y_bar: real,
    // psi of the particles and of the antiparticles add up to minus this.
    gap: real,
    sought: real,
    // The exponent of f too.
    exponent: real,
    paired: bool,
}

// Eq. 15.
fn degeneracy_of_f(f: Scaled) -> Degeneracy {
    let z = f.mantissa * (1.0 / FIT_A);
    let r = sqrt(z * small_pow2(f.exponent) + 1.0);
    let over_r = 1.0 / r;
    let far = ln_parts(z / ((r + 1.0) * (r + 1.0))) + vec2(f.exponent, ZERO);
    let l = ln_of_parts(select(far, vec2(ZERO, -over_r), over_r < ATANH_REACH));
    return Degeneracy(2.0 * r + l, f, r, l);
}

// The density of one species, in units of 2^f.exponent, and its derivative by ln f.
fn density_of(search: Search, polynomial: Polynomial, f: Scaled) -> vec2<real> {
    let small_f = f.mantissa * small_pow2(f.exponent);
    let root = sqrt(small_f + 1.0);
    let stretch = search.y * root + search.y_bar;
    let x_bar = 1.0 / (small_f + 1.0);
    let over_stretch = 1.0 / stretch;
    let x = small_f * x_bar;
    let y = search.y * root * over_stretch;
    let over_r2 = 1.0 / (small_f * (1.0 / FIT_A) + 1.0);
    let fit = jet(polynomial, x, y);
    let power = x * (0.75 * y + 0.25) + 0.5 * over_r2 + 0.5;
    let slope = power * fit.value + x * (x_bar * fit.x + 0.5 * y * search.y_bar * over_stretch * fit.y);
    return f.mantissa * stretch * sqrt(root * stretch * over_r2) * vec2(fit.value, slope);
}

struct Shortfall {
    // Of the particles alone.
    density: real,
    // By how much the net density falls short, and the derivative by ln f of ln(particles/(sought + antiparticles)).
    value: real,
    slope: real,
}

fn shortfall(search: Search, polynomial: Polynomial, mantissa: real) -> Shortfall {
    let f = Scaled(mantissa, search.exponent);
    let plus = density_of(search, polynomial, f);
    var short = Shortfall(plus.x, search.sought - plus.x, plus.y / plus.x);
    if PAIRS && search.paired {
        let at = degeneracy_of_f(f);
        let anti = degeneracy_of_psi(-at.psi - search.gap);
        let minus = density_of(search, polynomial, anti.f) * small_pow2(min(anti.f.exponent - search.exponent, 8.0));
        short.value += minus.x;
        short.slope += minus.y * (at.r / anti.r) / (search.sought + minus.x);
    }
    return short;
}

// Moves ln f by change/slope, where (2 + d)/(2 − d) stands in for exp d.
fn advance(f: real, change: real, slope: real) -> real {
    return f + f * (change / (slope - 0.5 * change));
}

// One step of Newton's method on the logarithms. Returns the new f, and the logarithmic slope.
fn newton(search: Search, polynomial: Polynomial, f: real) -> vec2<real> {
    let short = shortfall(search, polynomial, f);
    return vec2(advance(f, short.value, short.slope * (0.5 * short.value + short.density)), short.slope);
}

fn psi_of_density(rho: Scaled, t: real, paired: bool) -> real {
    let hot = relativity(t * FIT_B);
    let gap = 2.0 * MASS / t;
    let reduced = reduced_density(rho, hot.volume);
    let log2_neutral = max(-0.5 * gap, PSI_FLOOR) * LOG2_E;
    let exponent = min(select(reduced.exponent, max(reduced.exponent, floor(log2_neutral + 0.5)), paired), ZERO);
    let sought = over(reduced, exponent);
    // In a dilute gas the density is f times this, and the two species' densities have a fixed product.
    let dilute = DILUTE_COLD + hot.y * (DILUTE_HOT - DILUTE_COLD);
    var plus = sought;
    if PAIRS && paired {
        let neutral = dilute * rough_exp2(clamp(log2_neutral - exponent, -40.0, ONE)) * (4.0 * FIT_A / (E * E));
        let half = min(0.5 * sought, 1e15);
        plus += neutral * neutral / (half + sqrt(half * half + neutral * neutral));
    }

    // A closed form with the right powers in all four limits: g(1 + g) = g₀(1 + g₀) c², with c³ = 1 + density.
    let unit = small_pow2(exponent);
    let z = plus * ((plus * unit + dilute) / (plus * unit * DEGENERATE_DENSITY + dilute * dilute));
    let c = rough_exp2(rough_log2(z * unit + 1.0) * (1.0 / 3.0));
    let root_over_c = 2.0 * c / (hot.y_bar + sqrt(hot.y_bar * hot.y_bar + 4.0 * hot.y * c * c));
    var f = z / c * root_over_c * root_over_c;

    let search = Search(hot.y, hot.y_bar, gap, sought, exponent, paired);
    // Stand-ins of rising order for the fit take the early steps.
    for (var rough = 0; rough < ROUGH_STEPS; rough++) {
        f = newton(search, ROUGH_DENSITY_FIT, f).x;
    }
    let fine = newton(search, FINE_DENSITY_FIT, f);
    // The search for a temperature goes on to correct the density, so it stops here.
    if GIVEN != GIVEN_RHO && GIVEN != GIVEN_TEMPERATURE {
        return degeneracy_of_f(Scaled(fine.x, exponent)).psi;
    }
    // The fit itself: one step with the last slope, and in f64 one along the secant.
    let first = shortfall(search, DENSITY_FIT, fine.x);
    var slope = fine.y * (0.5 * first.value + first.density);
    f = advance(fine.x, first.value, slope);
    if DOUBLE {
        let second = shortfall(search, DENSITY_FIT, f);
        if abs(first.value) > first.density * 1e-10 {
            slope *= 1.0 - second.value / first.value;
        }
        f += f * (second.value / slope);
    }
    return degeneracy_of_f(Scaled(f, exponent)).psi;
}
