//! Fermions: psi → f, and the state from the pressure polynomial (§3). Twin of `shaders/gas/fermion.wgsl`.

use super::state::{Relativity, Response, State};
use crate::fit::Form;
use crate::physics::numerics::elementary::Exponential;
use crate::physics::numerics::horner::{horner, jet};
use crate::physics::numerics::real::Real;
use crate::physics::numerics::scaled::{Scaled, small_pow2};
use crate::physics::numerics::tuning::FERMION_GUESS;

/// One degeneracy in its several variables: with r = √(1 + f/a), psi = 2r + l and l = ln((r − 1)/(r + 1)) (eq. 15).
#[derive(Clone, Copy)]
pub struct Degeneracy<R> {
    pub psi: R,
    /// The exponent is at most 0.
    pub f: Scaled<R>,
    pub r: R,
    pub l: R,
}

impl<R: Real> Degeneracy<R> {
    /// Guesses l to 1%, evaluates eq. 15 there with one exponential, and closes the gap with Taylor's series in psi.
    #[inline(always)]
    pub fn of_psi(psi: R, a: f64) -> Self {
        let (zero, one) = (R::of(0.0), R::of(1.0));
        // With r = coth w and l = −2w, the stand-in coth w ≈ 1 + 1/w makes eq. 15 a quadratic.
        let offset = psi.max(R::of(R::TUNING.psi_floor)) - 2.0;
        let sum = offset.fma(offset, R::of(16.0)).sqrt() + offset.abs();
        let (top, bottom) =
            (R::select(zero.below(offset), R::of(4.0), sum), R::select(zero.below(offset), sum, R::of(4.0)));
        let (first, near) = (top * -2.0 / bottom, bottom / top.fma(R::of(1.0 / 3.0), bottom));
        let l = (near * near * (first - first * near)).fma(horner(near - 0.5, &FERMION_GUESS), first);

        let e = Exponential::of(l);
        let e_bar = e.complement();
        let e_plus = R::of(2.0) - e_bar;
        let inverse = (e_bar * e_plus).recip();
        let (over_e_bar, over_r) = (inverse * e_plus, inverse * e_bar * e_bar);
        let f = e.mantissa() * (4.0 * a) * over_e_bar * over_e_bar;
        let step = (psi.max(R::of(R::TUNING.psi_floor)) - l - e_plus * over_e_bar * 2.0) * over_r;

        let q_bar = over_r * over_r;
        let q = one - q_bar;
        let (mut f_series, mut l_series) = (horner(q, &[0.5, -0.25]), q * -0.5);
        if R::TUNING.double {
            let higher =
                horner(q, &[1.0 / 120.0, -11.0 / 120.0, 17.5 / 120.0]).fma(step, horner(q, &[1.0 / 24.0, -3.5 / 24.0]));
            f_series = (q_bar * q_bar * step).fma(higher.fma(step, R::of(1.0 / 6.0)), f_series);
            let higher = horner(q, &[-1.0 / 120.0, 19.5 / 120.0, -66.0 / 120.0, 55.0 / 120.0])
                .fma(step, horner(q, &[-1.0 / 24.0, 8.0 / 24.0, -10.0 / 24.0]));
            l_series = (q * step).fma(higher.fma(step, horner(q, &[-1.0 / 6.0, 2.5 / 6.0])), l_series);
        }
        let f = Scaled { mantissa: (f * step).fma(f_series.fma(step, one), f), exponent: e.exponent };
        let r = (f.mantissa * small_pow2(f.exponent)).fma(R::of(1.0 / a), one).sqrt();
        Self { psi, f, r, l: (over_r * step).fma(l_series.fma(step, one), l) }
    }
}

/// Eqs. 12 and 16 and their derivatives, to the first or second `ORDER`.
#[inline(always)]
pub fn state<R: Real, const ORDER: usize>(form: &Form, mass: f64, at: &Degeneracy<R>, t: R) -> State<R> {
    let Degeneracy { psi, r, l, .. } = *at;
    let f = at.f.mantissa * small_pow2(at.f.exponent);
    let (x_bar, over_r) = ((f + 1.0).recip(), r.recip());
    let x = f * x_bar;
    let g_over_t = (f + 1.0).sqrt() * form.b;
    let g = t * g_over_t;
    let Relativity { y, y_bar, volume } = Relativity::of(g, mass);
    let q = jet::<R, ORDER>(&form.pressure, x, y);

    // With p = W Q: ∂p/∂ln f = W x_bar by_f, ∂p/∂ln g = W by_g, and t rho = W density/r.
    let (power, y_span, half_x) = (y.fma(R::of(1.5), R::of(2.5)), y * y_bar, x * 0.5);
    let by_f = x.fma(q.x, q.value);
    let by_g = power.fma(q.value, y_span * q.y);
    let density = x_bar.fma(by_f, half_x * by_g);
    // 1 − x psi/2r, which is of order 1/f when degenerate.
    let thermal = x_bar - half_x * l * over_r;
    let entropy = thermal * by_g - psi * over_r * x_bar * by_f;

    let scale = at.f.mantissa * x_bar * volume.mantissa;
    let (energy_scale, number_scale) = (scale * g, scale * g_over_t);
    let mut response = Response::none();
    if ORDER >= 2 {
        let (x_span, over_density) = (x * x_bar, density.recip());
        let (by_fx, by_fy) = (x.fma(q.xx, q.x + q.x), x.fma(q.xy, q.y));
        let by_gx = power.fma(q.x, y_span * q.xy);
        let by_gy = (power + y_bar - y).fma(q.y, y_span.fma(q.yy, q.value * 1.5));
        let log_x = (x_bar.fma(by_fx, half_x.fma(by_gx, by_g * 0.5)) - by_f) * over_density;
        let log_y = x_bar.fma(by_fy, half_x * by_gy) * over_density;
        // Derivatives of ln rho by ln f at fixed g, by ln g at fixed f, and by ln f at fixed t.
        let rho_f = x_span.fma(log_x, over_r.fma(over_r, x_bar) * 0.5);
        let rho_g = y_span.fma(log_y, power - 1.0);
        let over_rho_v = half_x.fma(rho_g, rho_f).recip();
        // The entropy per particle is j − l; both are small when degenerate.
        let (excess, factor) = (by_g - by_f - by_f, r * x_bar * over_density);
        let j = factor * excess;
        let j_f =
            j * ((R::of(1.0) - over_r * over_r) * 0.5 - x) + factor * x_span * (by_gx - by_fx - by_fx - excess * log_x);
        let j_g = factor * y_span * (by_gy - by_fy - by_fy - excess * log_y);
        let stiffness = r * over_rho_v;
        response = Response {
            stiffness,
            expansion: thermal * rho_g - psi * over_r * rho_f,
            cv: (j_g * rho_f - (j_f - over_r) * rho_g) * over_rho_v,
            dp_dt: j - stiffness * (x_bar * rho_g - rho_f - rho_f),
        };
    }
    State {
        exponent: at.f.exponent + volume.exponent,
        rho: number_scale * over_r * density,
        p: energy_scale * q.value,
        u: energy_scale * (by_g - q.value),
        s: number_scale * entropy,
        variable: at.f,
        response,
    }
}
