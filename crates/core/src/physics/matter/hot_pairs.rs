//! Electrons and positrons above 3e9 K, from one free energy. It takes no inverse, no second species and no move.
//!
//! With n the net density and t = kT/mc², the free energy per volume, rest energy included, is
//!
//! ```text
//! F = Q(x, y)/w² − ln(S)/48      S = 9n² + h³      w = S^(−1/3)
//! x = h w                        h is a linear function of t²; x is 1 with no net electrons, and 0 if they are degenerate
//! y = h₀ w                       h₀ is h at the coldest t; y is 0 if the electron's mass does not count
//! ```
//!
//! Q is a fitted polynomial. docs/method.md has the reasons for this form.
//!
//! Twin of `crates/kernels/shaders/matter/hot_pairs.wgsl`.

use crate::fit::Polynomial;
use crate::physics::numerics::elementary::inverse_cube_root;
use crate::physics::numerics::horner::jet_by_columns;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// Q holds above the first t. From there to the second, the two species fade out.
    HOT_T = 0.45;
    ONLY_HOT_T = 0.5;
    /// It holds below the first n/t³, which is about mu/t = 15. From there to the second, the two species fade out. In
    /// denser matter, the heat would be too small beside the difference of the two fits.
    HOT_DENSITY = 1250.0;
    ONLY_HOT_DENSITY = 900.0;
    /// h = scale (t² − shift). The scale is (4/27)^(1/3) π², so that S is the discriminant of a massless gas's cubic for
    /// mu. The shift stands for the mass: Q needs the fewest terms about here.
    HEAT_SCALE = 5.222_312_3;
    HEAT_SHIFT = 0.012;
    COLDEST_HEAT = HEAT_SCALE * (HOT_T * HOT_T - HEAT_SHIFT);
    /// The factor of −ln S in F. It is that of the term m⁴ ln(m/T) in a gas of light fermions.
    LOG_TERM = 1.0 / 48.0;
}

/// Where Q holds.
#[inline(always)]
pub fn is_hot<R: Real>(density: R, t: R) -> R::Mask {
    R::of(HOT_T).below(t) & density.below(t * t * t * HOT_DENSITY)
}

/// Where it serves alone.
#[inline(always)]
pub fn is_only_hot<R: Real>(density: R, t: R) -> R::Mask {
    R::of(ONLY_HOT_T).below(t) & density.below(t * t * t * ONLY_HOT_DENSITY)
}

/// Between the two. There cv is the slope of u only to about 1e-5, so no long step can be taken on trust.
#[inline(always)]
pub fn is_in_fade<R: Real>(density: R, t: R) -> R::Mask {
    is_hot(density, t) & !is_only_hot(density, t)
}

/// In the fade, its share of the results. That rises from 0 to 1, with no kink at either end.
#[inline(always)]
pub fn hot_share<R: Real>(density: R, t: R) -> R {
    let one = R::of(1.0);
    let by_t = (t - HOT_T) * (1.0 / (ONLY_HOT_T - HOT_T));
    let by_density = (R::of(HOT_DENSITY) - density / (t * t * t)) * (1.0 / (HOT_DENSITY - ONLY_HOT_DENSITY));
    let ramp = by_t.min(one) * by_density.min(one);
    ramp * ramp * (R::of(3.0) - ramp - ramp)
}

/// The value of the two species, on its way to that of the hot pairs.
#[inline(always)]
pub fn faded<R: Real>(of_species: R, of_hot: R, share: R) -> R {
    (R::of(1.0) - share).fma(of_species, share * of_hot)
}

/// The electrons and positrons together. p, u and s are their pressure, energy and entropy per volume.
#[derive(Clone, Copy)]
pub struct HotPairs<R> {
    /// μ/mc², and (μ − mc²)/kT.
    pub mu: R,
    pub psi: R,
    pub p: R,
    pub u: R,
    pub s: R,
    /// The heat capacity and ∂p/∂t, at fixed density.
    pub cv: R,
    pub dp_dt: R,
    /// ∂psi/∂n at fixed t, and −∂mu/∂t at fixed n.
    pub dpsi_drho: R,
    pub ds_drho: R,
}

/// The derivatives of F, by the chain rule through S and h. `fit` is Q, transposed.
#[inline(always)]
pub fn hot_pairs_at<R: Real>(fit: &Polynomial, density: R, t: R) -> HotPairs<R> {
    let heat = t.fma(t, R::of(-HEAT_SHIFT)) * HEAT_SCALE;
    let of_density = density * density * 9.0;
    let size = (heat * heat).fma(heat, of_density);
    let w = inverse_cube_root(size);
    let x = heat * w;
    let y = w * COLDEST_HEAT;
    let q = jet_by_columns(fit, x, y);

    // The derivatives of w² F, with that w held: by ln S; by ln S twice, less the first; and by ln S and x.
    let stretch = x.fma(q.x, y * q.y);
    let stretch_of_qx = x.fma(q.xx, y * q.xy);
    let stretch_of_qy = x.fma(q.xy, y * q.yy);
    let curvature = x.fma(stretch_of_qx, y * stretch_of_qy);
    let log_term = w * w * LOG_TERM;
    let by_size = (q.value + q.value - stretch).fma(R::of(1.0 / 3.0), -log_term);
    let by_size_twice = (curvature - (q.value + q.value)).fma(R::of(1.0 / 9.0), log_term);
    let by_size_and_x = (q.x - stretch_of_qx) * (1.0 / 3.0);

    // ln S has this slope by x at fixed n, and this by ln n at fixed t.
    let size_by_x = x * x * 3.0;
    let size_by_density = (of_density + of_density) * (w * w * w);
    let x_by_t = t * w * (2.0 * HEAT_SCALE);
    let over_w_squared = size * w;
    let mixed = size_by_x.fma(by_size_twice, by_size_and_x);
    let by_x_twice = size_by_x.fma(mixed + by_size_and_x, (x * 6.0).fma(by_size, q.xx));

    // mu = ∂F/∂n and s = −∂F/∂t.
    let free_energy = over_w_squared.fma(q.value, size.ln() * -LOG_TERM);
    let mu = w * 18.0 * by_size * density;
    let s = -x_by_t * over_w_squared * size_by_x.fma(by_size, q.x);
    let ds_drho = w * -18.0 * x_by_t * mixed * density;
    let over_t = t.recip();
    HotPairs {
        mu,
        psi: (mu - 1.0) * over_t,
        p: mu.fma(density, -free_energy),
        u: t.fma(s, free_energy - density),
        s,
        cv: s - t * over_w_squared * (x_by_t * x_by_t) * by_x_twice,
        dp_dt: s - density * ds_drho,
        dpsi_drho: w * over_t * 18.0 * size_by_density.fma(by_size_twice, by_size),
        ds_drho,
    }
}
