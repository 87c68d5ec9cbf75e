//! The state of one species of bosons at a given psi = (μ − mc²)/kT and t = kT/mc² (§4 of the paper).
//!
//! The pressure is a polynomial Q in two variables that run from 0 to 1, times a factor W with the right limits:
//!
//! ```text
//! p = W Q(x, y)        W = x g^(5/2) (1 + g)^(3/2)
//! x = 1/(1 + h)        h is 0 where the gas condenses, and follows from psi by eq. 26
//! y = g/(1 + g)        g = b t measures how relativistic the gas is
//! ```
//!
//! Every other quantity is a derivative of that pressure. a and b are constants of the coefficient set.
//!
//! Twin of `crates/kernels/shaders/gas/boson.wgsl`.

use super::state::{Relativity, SecondDerivatives, State};
use crate::fit::Form;
use crate::physics::numerics::elementary::{Exponential, ln_of_parts, ln_parts};
use crate::physics::numerics::horner::{Horner, Jet, horner, jet};
use crate::physics::numerics::real::Real;
use crate::physics::numerics::scaled::{Scaled, small_pow2};
use crate::physics::numerics::tuning::BOSON_GUESS;

/// One degeneracy in its several variables: x = 1/(1 + h).
#[derive(Clone, Copy)]
pub struct Degeneracy<R> {
    pub psi: R,
    /// The exponent is at most 0.
    pub x: Scaled<R>,
    pub one_minus_x: R,
}

impl<R: Real> Degeneracy<R> {
    /// With e = exp(−w) = √a/(√a + h), eq. 26 reads −psi = w − 1 + e. This guesses w, evaluates the equation there with
    /// one exponential, and removes the rest with Taylor's series in psi.
    #[inline(always)]
    pub fn of_psi(psi: R, a: f64) -> Self {
        let zero = R::of(0.0);
        let one = R::of(1.0);
        let minus_psi = psi.abs().min(R::of(-R::TUNING.psi_floor));
        let root = (minus_psi + minus_psi).sqrt();
        let bounded = root / (root + 2.0);
        let is_tiny = root.below(R::of(R::TUNING.epsilon));
        let w = R::select(is_tiny, root, bounded.fma(horner(bounded - 0.5, &BOSON_GUESS), minus_psi));

        let e = Exponential::of(-w);
        let one_minus_e = e.complement();
        let residual = R::select(e.exponent.below(zero), minus_psi - w + one_minus_e, minus_psi - e.tail);
        let step =
            R::select(is_tiny, zero, residual / (one_minus_e * one_minus_e).max(R::of(R::TUNING.smallest_normal)));
        let mut series = R::of(-0.5);
        if R::TUNING.double {
            let e = one - one_minus_e;
            let higher =
                horner(e, &[-1.0 / 24.0, -8.0 / 24.0, -6.0 / 24.0]).fma(step, horner(e, &[1.0 / 6.0, 2.0 / 6.0]));
            series = higher.fma(step, series);
        }
        let e_change = e.mantissa() * one_minus_e * step * series.fma(step, one);
        let e = Scaled { mantissa: e.mantissa() - e_change, exponent: e.exponent };
        Self::of_ratio(psi, e, e_change.fma(small_pow2(e.exponent), one_minus_e), a)
    }

    #[inline(always)]
    pub fn h(&self) -> Scaled<R> {
        Scaled { mantissa: self.one_minus_x / self.x.mantissa, exponent: -self.x.exponent }
    }

    /// The degeneracy from e = √a/(√a + h) and its complement.
    #[inline(always)]
    pub fn of_ratio(psi: R, e: Scaled<R>, one_minus_e: R, a: f64) -> Self {
        let rest = one_minus_e * a.sqrt();
        let inverse = e.mantissa.fma(small_pow2(e.exponent), rest).recip();
        Self { psi, x: Scaled { mantissa: e.mantissa * inverse, exponent: e.exponent }, one_minus_x: rest * inverse }
    }

    /// psi from x, by eq. 26.
    #[inline(always)]
    pub fn of_x(x: Scaled<R>, a: f64) -> Self {
        let small_x = x.mantissa * small_pow2(x.exponent);
        let one_minus_x = R::of(1.0) - small_x;
        // gamma = √a x + 1 − x. By eq. 26, ∂ln x/∂psi = gamma²/(1 − x).
        let over_gamma = small_x.fma(R::of(a.sqrt()), one_minus_x).recip();
        let one_minus_e = one_minus_x * over_gamma;
        let (k, s) = ln_parts(x.mantissa * a.sqrt() * over_gamma);
        // Near condensation psi = 1 − e + ln e would cancel, so its first term is taken out of the series.
        let near_s = one_minus_e / (one_minus_e - 2.0);
        let square = near_s * near_s;
        let near_psi = near_s * square.fma(horner(square, &R::TUNING.ln_series()[1..]), one_minus_e);
        let psi = R::select(one_minus_e.below(R::of(0.25)), near_psi, one_minus_e + ln_of_parts(k + x.exponent, s));
        Self { psi, x, one_minus_x }
    }
}

/// A degeneracy and a temperature, in the variables of the pressure polynomial.
#[derive(Clone, Copy)]
struct Point<R> {
    psi: R,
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
        let g = t * form.b;
        let Relativity { y, one_minus_y, volume } = Relativity::of(g, mass);
        let common_factor = at.x.mantissa * volume.mantissa;
        Self {
            psi: at.psi,
            x: at.x.mantissa * small_pow2(at.x.exponent),
            one_minus_x: at.one_minus_x,
            y,
            one_minus_y,
            energy_scale: common_factor * g,
            number_scale: common_factor * form.b,
            exponent: at.x.exponent + volume.exponent,
        }
    }

    /// ∂ln W/∂ln g.
    #[inline(always)]
    fn dlnw_dlng(&self) -> R {
        self.y.fma(R::of(1.5), R::of(2.5))
    }

    /// With p = W Q, this is (∂p/∂ln g)/W.
    #[inline(always)]
    fn dp_dlng(&self, q: &Jet<R>) -> R {
        self.dlnw_dlng().fma(q.value, self.y * self.one_minus_y * q.y)
    }
}

/// The state at this degeneracy and t. It has second derivatives if `ORDER` is 2, and none if it is 1.
#[inline(always)]
pub fn state_of<R: Real, const ORDER: usize>(form: &Form, mass: f64, at: &Degeneracy<R>, t: R) -> State<R> {
    let point = Point::of(form, mass, at, t);
    let q = jet::<R, ORDER>(&form.pressure, point.x, point.y);
    if ORDER < 2 {
        return state_from(&point, &q, jet::<R, 0>(&form.density, point.x, point.y).value, SecondDerivatives::none());
    }
    let density = jet::<R, 1>(&form.density, point.x, point.y);
    state_from(&point, &q, density.value, second_derivatives(form, &point, &q, &density))
}

/// The state to first order, where the density polynomial is known to be `density`.
#[inline(always)]
pub fn state_with_density<R: Real>(form: &Form, mass: f64, at: &Degeneracy<R>, t: R, density: R) -> State<R> {
    let point = Point::of(form, mass, at, t);
    state_from(&point, &jet::<R, 1>(&form.pressure, point.x, point.y), density, SecondDerivatives::none())
}

/// Eqs. 27 and 28, where t rho = W density.
#[inline(always)]
fn state_from<R: Real>(point: &Point<R>, q: &Jet<R>, density: R, second: SecondDerivatives<R>) -> State<R> {
    let Point { psi, energy_scale, number_scale, exponent, .. } = *point;
    let dp_dlng = point.dp_dlng(q);
    State {
        psi,
        exponent,
        rho: number_scale * density,
        p: energy_scale * q.value,
        u: energy_scale * (dp_dlng - q.value),
        s: number_scale * (dp_dlng - psi * density),
        second,
    }
}

/// The second derivatives, by the chain rule through x and y. `q` has Q and its derivatives, and `density` the same of
/// the density's polynomial.
#[inline(always)]
fn second_derivatives<R: Real>(form: &Form, point: &Point<R>, q: &Jet<R>, density: &Jet<R>) -> SecondDerivatives<R> {
    let Point { psi, x, one_minus_x, y, one_minus_y, .. } = *point;
    let dlnw_dlng = point.dlnw_dlng();
    let dp_dlng = point.dp_dlng(q);
    let dy_dlng = y * one_minus_y;
    let over_density = density.value.recip();
    let dp_dlng_by_y = (dlnw_dlng + one_minus_y - y).fma(q.y, dy_dlng.fma(q.yy, q.value * 1.5));
    let dlnrho_dlng = (dy_dlng * density.y).fma(over_density, dlnw_dlng - 1.0);
    // ∂ln rho/∂psi = slope/(1 − x), which diverges at psi = 0. The slope's polynomial comes in three parts, which keeps
    // it accurate at the edge x = 1 and the corner x = y = 1.
    let inner_slope = jet::<R, 0>(&form.boson_slope.inner, x, y).value;
    let edge_slope = Horner::<R, 0>::row(form.boson_slope.edge.coefficients(), y - 0.5).0;
    let by_x = one_minus_x.fma(inner_slope, one_minus_y.fma(edge_slope, R::of(form.boson_slope.corner)));
    let gamma = x.fma(R::of(form.a.sqrt()), one_minus_x);
    let slope = gamma * gamma * by_x * over_density;
    let is_uncondensed = R::of(0.0).below(one_minus_x);
    let dpsi_dlnrho = R::select(is_uncondensed, one_minus_x / slope, R::of(0.0));
    SecondDerivatives {
        dpsi_dlnrho,
        dlnrho_dlnt: dlnrho_dlng - R::select(is_uncondensed, psi * slope / one_minus_x, R::of(0.0)),
        cv: (dlnw_dlng - 1.0).fma(dp_dlng, dy_dlng * dp_dlng_by_y) * over_density
            - dlnrho_dlng * dlnrho_dlng * dpsi_dlnrho,
        dp_dt: dp_dlng * over_density - dlnrho_dlng * dpsi_dlnrho,
    }
}
