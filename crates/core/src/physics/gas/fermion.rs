//! The state of one species of fermions at a given psi = (μ − mc²)/kT and t = kT/mc² (§3 of the paper).
//!
//! The pressure is a polynomial Q in two variables that run from 0 to 1, times a factor W with the right limits:
//!
//! ```text
//! p = W Q(x, y)        W = x g^(5/2) (1 + g)^(3/2)
//! x = f/(1 + f)        f measures the degeneracy, and follows from psi by eq. 15
//! y = g/(1 + g)        g = b t √(1 + f) measures how relativistic the gas is
//! ```
//!
//! Every other quantity is a derivative of that pressure. a and b are constants of the coefficient set.
//!
//! Twin of `crates/kernels/shaders/gas/fermion.wgsl`.

use super::state::{Relativity, SecondDerivatives, State};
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
    pub over_r: R,
    pub l: R,
}

impl<R: Real> Degeneracy<R> {
    /// Guesses l to 1%, evaluates eq. 15 there with one exponential, and removes the rest with Taylor's series in psi.
    #[inline(always)]
    pub fn of_psi(psi: R, a: f64) -> Self {
        let zero = R::of(0.0);
        let one = R::of(1.0);
        // With r = coth w and l = −2w, the stand-in coth w ≈ 1 + 1/w makes eq. 15 a quadratic.
        let offset = psi.max(R::of(R::TUNING.psi_floor)) - 2.0;
        let sum = offset.fma(offset, R::of(16.0)).sqrt() + offset.abs();
        let numerator = R::select(zero.below(offset), R::of(4.0), sum);
        let denominator = R::select(zero.below(offset), sum, R::of(4.0));
        let l_of_quadratic = numerator * -2.0 / denominator;
        let bounded = denominator / numerator.fma(R::of(1.0 / 3.0), denominator);
        let l = (bounded * bounded * (l_of_quadratic - l_of_quadratic * bounded))
            .fma(horner(bounded - 0.5, &FERMION_GUESS), l_of_quadratic);

        // Eq. 15 at that l: with e = exp(l), r = (1 + e)/(1 − e) and f = 4a e/(1 − e)². `psi_step` is what psi lacks,
        // over r.
        let e = Exponential::of(l);
        let one_minus_e = e.complement();
        let one_plus_e = R::of(2.0) - one_minus_e;
        let inverse = (one_minus_e * one_plus_e).recip();
        let over_one_minus_e = inverse * one_plus_e;
        let over_r = inverse * one_minus_e * one_minus_e;
        let f = e.mantissa() * (4.0 * a) * over_one_minus_e * over_one_minus_e;
        let psi_step = (psi.max(R::of(R::TUNING.psi_floor)) - l - one_plus_e * over_one_minus_e * 2.0) * over_r;

        // Taylor's series of f and of l in that step. With q = 1 − 1/r², eq. 15 gives ∂ln f/∂psi = 1/r, ∂l/∂psi = 1/r² and
        // ∂r/∂psi = q/2. So each further derivative is a polynomial in q, over a power of r that the step has already.
        let one_minus_q = over_r * over_r;
        let q = one - one_minus_q;
        let mut f_series = horner(q, &[0.5, -0.25]);
        let mut l_series = q * -0.5;
        if R::TUNING.double {
            let higher = horner(q, &[1.0 / 120.0, -11.0 / 120.0, 17.5 / 120.0])
                .fma(psi_step, horner(q, &[1.0 / 24.0, -3.5 / 24.0]));
            f_series = (one_minus_q * one_minus_q * psi_step).fma(higher.fma(psi_step, R::of(1.0 / 6.0)), f_series);
            let higher = horner(q, &[-1.0 / 120.0, 19.5 / 120.0, -66.0 / 120.0, 55.0 / 120.0])
                .fma(psi_step, horner(q, &[-1.0 / 24.0, 8.0 / 24.0, -10.0 / 24.0]));
            l_series = (q * psi_step).fma(higher.fma(psi_step, horner(q, &[-1.0 / 6.0, 2.5 / 6.0])), l_series);
        }
        let f = Scaled { mantissa: (f * psi_step).fma(f_series.fma(psi_step, one), f), exponent: e.exponent };
        let r = (f.mantissa * small_pow2(f.exponent)).fma(R::of(1.0 / a), one).sqrt();
        Self { psi, f, r, over_r: r.recip(), l: (over_r * psi_step).fma(l_series.fma(psi_step, one), l) }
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
        Self {
            psi,
            f: Scaled { mantissa: f_over_a * a, exponent: fugacity.exponent },
            r,
            over_r: r.recip(),
            l: psi - r - r,
        }
    }

    /// psi from f, by eq. 15.
    #[inline(always)]
    pub fn of_f(f: Scaled<R>, a: f64) -> Self {
        let z = f.mantissa * (1.0 / a);
        let r = z.fma(small_pow2(f.exponent), R::of(1.0)).sqrt();
        let inverse = (r * (r + 1.0)).recip();
        let over_r = inverse * (r + 1.0);
        let over_r_plus_one = inverse * r;
        let (k, s) = ln_parts(z * over_r_plus_one * over_r_plus_one);
        // In a degenerate gas l = −2 atanh(1/r), whose series keeps the digits that a logarithm would lose.
        let near = over_r.below(R::of(ATANH_REACH));
        let l = ln_of_parts(R::select(near, R::of(0.0), k + f.exponent), R::select(near, -over_r, s));
        Self { psi: r + r + l, f, r, over_r, l }
    }
}

/// A degeneracy and a temperature, in the variables of the pressure polynomial.
#[derive(Clone, Copy)]
struct Point<R> {
    psi: R,
    r: R,
    over_r: R,
    /// 1 − x psi/2r, which is of order 1/f when degenerate.
    entropy_factor: R,
    x: R,
    one_minus_x: R,
    y: R,
    one_minus_y: R,
    /// W = x g^(5/2) (1 + g)^(3/2), and W/t, over 2^exponent.
    energy_scale: R,
    number_scale: R,
    exponent: R,
}

impl<R: Real> Point<R> {
    #[inline(always)]
    fn of(form: &Form, mass: f64, at: &Degeneracy<R>, t: R) -> Self {
        let f = at.f.mantissa * small_pow2(at.f.exponent);
        let one_minus_x = (f + 1.0).recip();
        let over_r = at.over_r;
        let x = f * one_minus_x;
        let g_over_t = (f + 1.0).sqrt() * form.b;
        let g = t * g_over_t;
        let Relativity { y, one_minus_y, volume } = Relativity::of(g, mass);
        let common_factor = at.f.mantissa * one_minus_x * volume.mantissa;
        Self {
            psi: at.psi,
            r: at.r,
            over_r,
            entropy_factor: (x * at.l).fma(over_r * -0.5, one_minus_x),
            x,
            one_minus_x,
            y,
            one_minus_y,
            energy_scale: common_factor * g,
            number_scale: common_factor * g_over_t,
            exponent: at.f.exponent + volume.exponent,
        }
    }
}

/// With p = W Q: ∂p/∂ln f = W (1 − x) dp_dlnf, ∂p/∂ln g = W dp_dlng, and t rho = W density/r.
struct Slopes<R> {
    /// ∂ln W/∂ln g.
    dlnw_dlng: R,
    dp_dlnf: R,
    dp_dlng: R,
    density: R,
}

impl<R: Real> Slopes<R> {
    #[inline(always)]
    fn of(&Point { x, one_minus_x, y, one_minus_y, .. }: &Point<R>, q: &Jet<R>) -> Self {
        let dlnw_dlng = y.fma(R::of(1.5), R::of(2.5));
        let dp_dlnf = x.fma(q.x, q.value);
        let dp_dlng = dlnw_dlng.fma(q.value, y * one_minus_y * q.y);
        Self { dlnw_dlng, dp_dlnf, dp_dlng, density: one_minus_x.fma(dp_dlnf, x * 0.5 * dp_dlng) }
    }
}

/// The state at this degeneracy and t. It has second derivatives if `ORDER` is 2, and none if it is 1.
#[inline(always)]
pub fn state_of<R: Real, const ORDER: usize>(form: &Form, mass: f64, at: &Degeneracy<R>, t: R) -> State<R> {
    state_from::<R, ORDER>(&form.pressure, 0.0, &Point::of(form, mass, at, t))
}

/// The state to second order at psi ≤ 0, where f32 needs few of the pressure's terms.
#[inline(always)]
pub fn dilute_state<R: Real>(form: &Form, mass: f64, at: &Degeneracy<R>, t: R) -> State<R> {
    state_from::<R, 2>(&form.dilute_pressure.polynomial, form.dilute_pressure.shift, &Point::of(form, mass, at, t))
}

/// Eqs. 12 and 16, where Q is `pressure` at x + `shift`.
#[inline(always)]
fn state_from<R: Real, const ORDER: usize>(pressure: &Polynomial, shift: f64, point: &Point<R>) -> State<R> {
    let q = &jet::<R, ORDER>(pressure, if shift == 0.0 { point.x } else { point.x + shift }, point.y);
    let Point { psi, over_r, entropy_factor, one_minus_x, energy_scale, number_scale, exponent, .. } = *point;
    let Slopes { dp_dlnf, dp_dlng, density, .. } = Slopes::of(point, q);
    State {
        psi,
        exponent,
        rho: number_scale * over_r * density,
        p: energy_scale * q.value,
        u: energy_scale * (dp_dlng - q.value),
        s: number_scale * entropy_factor.fma(dp_dlng, -(psi * over_r) * (one_minus_x * dp_dlnf)),
        second: if ORDER >= 2 { second_derivatives(point, q) } else { SecondDerivatives::none() },
    }
}

/// The second derivatives, by the chain rule through x and y. `q` has Q and its derivatives.
#[inline(always)]
fn second_derivatives<R: Real>(point: &Point<R>, q: &Jet<R>) -> SecondDerivatives<R> {
    let Point { psi, r, over_r, entropy_factor, x, one_minus_x, y, one_minus_y, .. } = *point;
    let Slopes { dlnw_dlng, dp_dlnf, dp_dlng, density } = Slopes::of(point, q);
    let dx_dlnf = x * one_minus_x;
    let dy_dlng = y * one_minus_y;
    let half_x = x * 0.5;
    let over_density = density.recip();
    let dp_dlnf_by_x = x.fma(q.xx, q.x + q.x);
    let dp_dlnf_by_y = x.fma(q.xy, q.y);
    let dp_dlng_by_x = dlnw_dlng.fma(q.x, dy_dlng * q.xy);
    let dp_dlng_by_y = (dlnw_dlng + one_minus_y - y).fma(q.y, dy_dlng.fma(q.yy, q.value * 1.5));
    let dlndensity_dx =
        (one_minus_x.fma(dp_dlnf_by_x, half_x.fma(dp_dlng_by_x, dp_dlng * 0.5)) - dp_dlnf) * over_density;
    let dlndensity_dy = one_minus_x.fma(dp_dlnf_by_y, half_x * dp_dlng_by_y) * over_density;
    // Derivatives of ln rho by ln f at fixed g, by ln g at fixed f, and by ln f at fixed t.
    let dlnrho_dlnf = dx_dlnf.fma(dlndensity_dx, over_r.fma(over_r, one_minus_x) * 0.5);
    let dlnrho_dlng = dy_dlng.fma(dlndensity_dy, dlnw_dlng - 1.0);
    let dlnf_dlnrho = half_x.fma(dlnrho_dlng, dlnrho_dlnf).recip();
    // The entropy per particle is j − l; both are small when degenerate.
    let excess = dp_dlng - dp_dlnf - dp_dlnf;
    let factor = r * one_minus_x * over_density;
    let j = factor * excess;
    let dj_dlnf = j * ((R::of(1.0) - over_r * over_r) * 0.5 - x)
        + factor * dx_dlnf * (dp_dlng_by_x - dp_dlnf_by_x - dp_dlnf_by_x - excess * dlndensity_dx);
    let dj_dlng = factor * dy_dlng * (dp_dlng_by_y - dp_dlnf_by_y - dp_dlnf_by_y - excess * dlndensity_dy);
    let dpsi_dlnrho = r * dlnf_dlnrho;
    SecondDerivatives {
        dpsi_dlnrho,
        dlnrho_dlnt: entropy_factor * dlnrho_dlng - psi * over_r * dlnrho_dlnf,
        cv: (dj_dlng * dlnrho_dlnf - (dj_dlnf - over_r) * dlnrho_dlng) * dlnf_dlnrho,
        dp_dt: j - dpsi_dlnrho * (one_minus_x * dlnrho_dlng - dlnrho_dlnf - dlnrho_dlnf),
    }
}
