// Electrons and positrons above 3e9 K, from one free energy. It takes no inverse, no second species and no move.
//
// With n the net density and t = kT/mc², the free energy per volume, rest energy included, is
//
//     F = Q(x, y)/w² − ln(S)/48      S = 9n² + h³      w = S^(−1/3)
//     x = h w                        h is a linear function of t²; x is 1 with no net electrons, and 0 if they are degenerate
//     y = h₀ w                       h₀ is h at the coldest t; y is 0 if the electron's mass does not count
//
// Q is a fitted polynomial. docs/method.md has the reasons for this form.
//
// Twin of crates/core/src/physics/matter/hot_pairs.rs.

// Where Q holds.
fn is_hot(density: real, t: real) -> bool {
    return HAS_HOT_PAIRS && t > HOT_T && density < t * t * t * HOT_DENSITY;
}

// Where it serves alone.
fn is_only_hot(density: real, t: real) -> bool {
    return HAS_HOT_PAIRS && t > ONLY_HOT_T && density < t * t * t * ONLY_HOT_DENSITY;
}

// Between the two. There cv is the slope of u only to about 1e-5, so no long step can be taken on trust.
fn is_in_fade(density: real, t: real) -> bool {
    return is_hot(density, t) && !is_only_hot(density, t);
}

// In the fade, its share of the results. That rises from 0 to 1, with no kink at either end.
fn hot_share(density: real, t: real) -> real {
    let by_t = (t - HOT_T) * (1.0 / (ONLY_HOT_T - HOT_T));
    let by_density = (HOT_DENSITY - density / (t * t * t)) * (1.0 / (HOT_DENSITY - ONLY_HOT_DENSITY));
    let ramp = rounded(min(by_t, ONE) * min(by_density, ONE));
    return rounded(ramp * ramp * (3.0 - 2.0 * ramp));
}

// The value of the two species, on its way to that of the hot pairs.
fn faded(of_species: real, of_hot: real, share: real) -> real {
    return (1.0 - share) * of_species + share * of_hot;
}

// The electrons and positrons together. p, u and s are their pressure, energy and entropy per volume.
struct HotPairs {
    // μ/mc², and (μ − mc²)/kT.
    mu: real,
    psi: real,
    p: real,
    u: real,
    s: real,
    // The heat capacity and ∂p/∂t, at fixed density.
    cv: real,
    dp_dt: real,
    // ∂psi/∂n at fixed t, and −∂mu/∂t at fixed n.
    dpsi_drho: real,
    ds_drho: real,
}

// The derivatives of F, by the chain rule through S and h.
fn hot_pairs_at(density: real, t: real) -> HotPairs {
    let heat = (t * t - HEAT_SHIFT) * HEAT_SCALE;
    let of_density = rounded(9.0 * density * density);
    let size = heat * heat * heat + of_density;
    let w = inverse_cube_root(size);
    let x = rounded(heat * w);
    let y = w * COLDEST_HEAT;
    let q = jet(HOT_PAIRS_FIT, x, y);

    // The derivatives of w² F, with that w held: by ln S; by ln S twice, less the first; and by ln S and x.
    let stretch = x * q.x + y * q.y;
    let stretch_of_qx = x * q.xx + y * q.xy;
    let stretch_of_qy = x * q.xy + y * q.yy;
    let curvature = x * stretch_of_qx + y * stretch_of_qy;
    let log_term = w * w * LOG_TERM;
    let by_size = (2.0 * q.value - stretch) * (1.0 / 3.0) - log_term;
    let by_size_twice = (curvature - 2.0 * q.value) * (1.0 / 9.0) + log_term;
    let by_size_and_x = (q.x - stretch_of_qx) * (1.0 / 3.0);

    // ln S has this slope by x at fixed n, and this by ln n at fixed t.
    let size_by_x = 3.0 * x * x;
    let size_by_density = 2.0 * of_density * (w * w * w);
    let x_by_t = rounded(t * w * (2.0 * HEAT_SCALE));
    let over_w_squared = rounded(size * w);
    let mixed = size_by_x * by_size_twice + by_size_and_x;
    let by_x_twice = size_by_x * (mixed + by_size_and_x) + (6.0 * x * by_size + q.xx);

    // mu = ∂F/∂n and s = −∂F/∂t.
    let free_energy = over_w_squared * q.value - ln(size) * LOG_TERM;
    let mu = rounded(rounded(18.0 * w * by_size) * density);
    let s = -x_by_t * over_w_squared * (size_by_x * by_size + q.x);
    let ds_drho = rounded(rounded(-18.0 * w * x_by_t * mixed) * density);
    let over_t = 1.0 / t;
    return HotPairs(
        mu,
        (mu - 1.0) * over_t,
        mu * density - free_energy,
        t * s + (free_energy - density),
        s,
        s - t * over_w_squared * (x_by_t * x_by_t) * by_x_twice,
        s - density * ds_drho,
        rounded(18.0 * w * over_t * (size_by_density * by_size_twice + by_size)),
        ds_drho,
    );
}
