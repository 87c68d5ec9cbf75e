//! Fermions: psi → f, and the state from the pressure polynomial (§3). Twin of `shaders/gas/fermion.wgsl`.

use super::state::{Relativity, Response, State};
use crate::fit::{Form, Polynomial};
use crate::physics::numerics::elementary::{ATANH_REACH, Exponential, ln_of_parts, ln_parts};
use crate::physics::numerics::horner::{Jet, horner, jet};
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
        let zero = R::of(0.0);
        let one = R::of(1.0);
        // With r = coth w and l = −2w, the stand-in coth w ≈ 1 + 1/w makes eq. 15 a quadratic.
        let offset = psi.max(R::of(R::TUNING.psi_floor)) - 2.0;
        let sum = offset.fma(offset, R::of(16.0)).sqrt() + offset.abs();
        let top = R::select(zero.below(offset), R::of(4.0), sum);
        let bottom = R::select(zero.below(offset), sum, R::of(4.0));
        let first = top * -2.0 / bottom;
        let near = bottom / top.fma(R::of(1.0 / 3.0), bottom);
        let l = (near * near * (first - first * near)).fma(horner(near - 0.5, &FERMION_GUESS), first);

        let e = Exponential::of(l);
        let e_bar = e.complement();
        let e_plus = R::of(2.0) - e_bar;
        let inverse = (e_bar * e_plus).recip();
        let over_e_bar = inverse * e_plus;
        let over_r = inverse * e_bar * e_bar;
        let f = e.mantissa() * (4.0 * a) * over_e_bar * over_e_bar;
        let step = (psi.max(R::of(R::TUNING.psi_floor)) - l - e_plus * over_e_bar * 2.0) * over_r;

        let q_bar = over_r * over_r;
        let q = one - q_bar;
        let mut f_series = horner(q, &[0.5, -0.25]);
        let mut l_series = q * -0.5;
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

    /// The same for psi ≤ 0, where f is a series in the fugacity.
    #[inline(always)]
    pub fn of_dilute_psi(psi: R, a: f64) -> Self {
        let psi = psi.max(R::of(R::TUNING.psi_floor));
        let fugacity = Exponential::of(psi);
        let mantissa = fugacity.mantissa();
        let unit = small_pow2(fugacity.exponent);
        let f_over_a = mantissa * horner(mantissa.fma(unit, R::of(-0.5)), R::TUNING.fugacity_series());
        let r = f_over_a.fma(unit, R::of(1.0)).sqrt();
        Self { psi, f: Scaled { mantissa: f_over_a * a, exponent: fugacity.exponent }, r, l: psi - r - r }
    }

    /// Eq. 15.
    #[inline(always)]
    pub fn of_f(f: Scaled<R>, a: f64) -> Self {
        let z = f.mantissa * (1.0 / a);
        let r = z.fma(small_pow2(f.exponent), R::of(1.0)).sqrt();
        let inverse = (r * (r + 1.0)).recip();
        let over_r = inverse * (r + 1.0);
        let over_r_plus = inverse * r;
        let (k, s) = ln_parts(z * over_r_plus * over_r_plus);
        let near = over_r.below(R::of(ATANH_REACH));
        let l = ln_of_parts(R::select(near, R::of(0.0), k + f.exponent), R::select(near, -over_r, s));
        Self { psi: r + r + l, f, r, l }
    }
}

/// A degeneracy and a temperature, in the variables of the pressure polynomial.
#[derive(Clone, Copy)]
struct Point<R> {
    psi: R,
    r: R,
    over_r: R,
    /// 1 − x psi/2r, which is of order 1/f when degenerate.
    thermal: R,
    x: R,
    x_bar: R,
    y: R,
    y_bar: R,
    /// W = x g^(5/2) (1 + g)^(3/2), and W/t, over 2^exponent.
    energy_scale: R,
    number_scale: R,
    exponent: R,
}

impl<R: Real> Point<R> {
    #[inline(always)]
    fn new(form: &Form, mass: f64, at: &Degeneracy<R>, t: R) -> Self {
        let f = at.f.mantissa * small_pow2(at.f.exponent);
        let x_bar = (f + 1.0).recip();
        let over_r = at.r.recip();
        let x = f * x_bar;
        let g_over_t = (f + 1.0).sqrt() * form.b;
        let g = t * g_over_t;
        let Relativity { y, y_bar, volume } = Relativity::of(g, mass);
        let scale = at.f.mantissa * x_bar * volume.mantissa;
        Self {
            psi: at.psi,
            r: at.r,
            over_r,
            thermal: (x * at.l).fma(over_r * -0.5, x_bar),
            x,
            x_bar,
            y,
            y_bar,
            energy_scale: scale * g,
            number_scale: scale * g_over_t,
            exponent: at.f.exponent + volume.exponent,
        }
    }
}

/// With p = W Q: ∂p/∂ln f = W x_bar by_f, ∂p/∂ln g = W by_g, and t rho = W density/r.
struct Slopes<R> {
    /// ∂ln W/∂ln g.
    power: R,
    by_f: R,
    by_g: R,
    density: R,
}

impl<R: Real> Slopes<R> {
    #[inline(always)]
    fn new(&Point { x, x_bar, y, y_bar, .. }: &Point<R>, q: &Jet<R>) -> Self {
        let power = y.fma(R::of(1.5), R::of(2.5));
        let by_f = x.fma(q.x, q.value);
        let by_g = power.fma(q.value, y * y_bar * q.y);
        Self { power, by_f, by_g, density: x_bar.fma(by_f, x * 0.5 * by_g) }
    }
}

/// The state to the first or second `ORDER`.
#[inline(always)]
pub fn state<R: Real, const ORDER: usize>(form: &Form, mass: f64, at: &Degeneracy<R>, t: R) -> State<R> {
    state_from::<R, ORDER>(&form.pressure, 0.0, &Point::new(form, mass, at, t))
}

/// The state to second order at psi ≤ 0, where f32 needs few of the pressure's terms.
#[inline(always)]
pub fn dilute_state<R: Real>(form: &Form, mass: f64, at: &Degeneracy<R>, t: R) -> State<R> {
    state_from::<R, 2>(&form.dilute_pressure.polynomial, form.dilute_pressure.shift, &Point::new(form, mass, at, t))
}

/// Eqs. 12 and 16, where Q is `pressure` at x + `shift`.
#[inline(always)]
fn state_from<R: Real, const ORDER: usize>(pressure: &Polynomial, shift: f64, point: &Point<R>) -> State<R> {
    let q = &jet::<R, ORDER>(pressure, if shift == 0.0 { point.x } else { point.x + shift }, point.y);
    let Point { psi, over_r, thermal, x_bar, energy_scale, number_scale, exponent, .. } = *point;
    let Slopes { by_f, by_g, density, .. } = Slopes::new(point, q);
    State {
        psi,
        exponent,
        rho: number_scale * over_r * density,
        p: energy_scale * q.value,
        u: energy_scale * (by_g - q.value),
        s: number_scale * thermal.fma(by_g, -(psi * over_r) * (x_bar * by_f)),
        response: if ORDER >= 2 { response(point, q) } else { Response::none() },
    }
}

#[inline(always)]
fn response<R: Real>(point: &Point<R>, q: &Jet<R>) -> Response<R> {
    let Point { psi, r, over_r, thermal, x, x_bar, y, y_bar, .. } = *point;
    let Slopes { power, by_f, by_g, density } = Slopes::new(point, q);
    let x_span = x * x_bar;
    let y_span = y * y_bar;
    let half_x = x * 0.5;
    let over_density = density.recip();
    let by_fx = x.fma(q.xx, q.x + q.x);
    let by_fy = x.fma(q.xy, q.y);
    let by_gx = power.fma(q.x, y_span * q.xy);
    let by_gy = (power + y_bar - y).fma(q.y, y_span.fma(q.yy, q.value * 1.5));
    let log_x = (x_bar.fma(by_fx, half_x.fma(by_gx, by_g * 0.5)) - by_f) * over_density;
    let log_y = x_bar.fma(by_fy, half_x * by_gy) * over_density;
    // Derivatives of ln rho by ln f at fixed g, by ln g at fixed f, and by ln f at fixed t.
    let rho_f = x_span.fma(log_x, over_r.fma(over_r, x_bar) * 0.5);
    let rho_g = y_span.fma(log_y, power - 1.0);
    let over_rho_v = half_x.fma(rho_g, rho_f).recip();
    // The entropy per particle is j − l; both are small when degenerate.
    let excess = by_g - by_f - by_f;
    let factor = r * x_bar * over_density;
    let j = factor * excess;
    let j_f =
        j * ((R::of(1.0) - over_r * over_r) * 0.5 - x) + factor * x_span * (by_gx - by_fx - by_fx - excess * log_x);
    let j_g = factor * y_span * (by_gy - by_fy - by_fy - excess * log_y);
    let stiffness = r * over_rho_v;
    Response {
        stiffness,
        expansion: thermal * rho_g - psi * over_r * rho_f,
        cv: (j_g * rho_f - (j_f - over_r) * rho_g) * over_rho_v,
        dp_dt: j - stiffness * (x_bar * rho_g - rho_f - rho_f),
    }
}
