//! Bosons: psi → h, and the state from the pressure polynomial (§4). Twin of `shaders/gas/boson.wgsl`.

use super::state::{Relativity, Response, State};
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
    pub x_bar: R,
}

impl<R: Real> Degeneracy<R> {
    /// With e = exp(−w) = √a/(√a + h), eq. 26 reads −psi = w − 1 + e. This guesses w, evaluates the equation there with
    /// one exponential, and closes the gap with Taylor's series in psi.
    #[inline(always)]
    pub fn of_psi(psi: R, a: f64) -> Self {
        let zero = R::of(0.0);
        let one = R::of(1.0);
        let depth = psi.abs().min(R::of(-R::TUNING.psi_floor));
        let root = (depth + depth).sqrt();
        let near = root / (root + 2.0);
        let tiny = root.below(R::of(R::TUNING.epsilon));
        let w = R::select(tiny, root, near.fma(horner(near - 0.5, &BOSON_GUESS), depth));

        let e = Exponential::of(-w);
        let e_bar = e.complement();
        let gap = R::select(e.exponent.below(zero), depth - w + e_bar, depth - e.tail);
        let step = R::select(tiny, zero, gap / (e_bar * e_bar).max(R::of(R::TUNING.smallest_normal)));
        let mut series = R::of(-0.5);
        if R::TUNING.double {
            let e = one - e_bar;
            let higher =
                horner(e, &[-1.0 / 24.0, -8.0 / 24.0, -6.0 / 24.0]).fma(step, horner(e, &[1.0 / 6.0, 2.0 / 6.0]));
            series = higher.fma(step, series);
        }
        let fall = e.mantissa() * e_bar * step * series.fma(step, one);
        let e = Scaled { mantissa: e.mantissa() - fall, exponent: e.exponent };
        Self::of_ratio(psi, e, fall.fma(small_pow2(e.exponent), e_bar), a)
    }

    #[inline(always)]
    pub fn h(&self) -> Scaled<R> {
        Scaled { mantissa: self.x_bar / self.x.mantissa, exponent: -self.x.exponent }
    }

    /// From e = √a/(√a + h) and its complement.
    #[inline(always)]
    pub fn of_ratio(psi: R, e: Scaled<R>, e_bar: R, a: f64) -> Self {
        let rest = e_bar * a.sqrt();
        let inverse = e.mantissa.fma(small_pow2(e.exponent), rest).recip();
        Self { psi, x: Scaled { mantissa: e.mantissa * inverse, exponent: e.exponent }, x_bar: rest * inverse }
    }

    /// Eq. 26.
    #[inline(always)]
    pub fn of_x(x: Scaled<R>, a: f64) -> Self {
        let small_x = x.mantissa * small_pow2(x.exponent);
        let x_bar = R::of(1.0) - small_x;
        let over_gamma = small_x.fma(R::of(a.sqrt()), x_bar).recip();
        let e_bar = x_bar * over_gamma;
        let (k, s) = ln_parts(x.mantissa * a.sqrt() * over_gamma);
        // Near condensation psi = e_bar + ln(1 − e_bar) would cancel, so its first term is taken out of the series.
        let near_s = e_bar / (e_bar - 2.0);
        let square = near_s * near_s;
        let near_psi = near_s * square.fma(horner(square, &R::TUNING.ln_series()[1..]), e_bar);
        let psi = R::select(e_bar.below(R::of(0.25)), near_psi, e_bar + ln_of_parts(k + x.exponent, s));
        Self { psi, x, x_bar }
    }
}

/// A degeneracy and a temperature, in the variables of the pressure polynomial.
#[derive(Clone, Copy)]
struct Point<R> {
    psi: R,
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
        let g = t * form.b;
        let Relativity { y, y_bar, volume } = Relativity::of(g, mass);
        let scale = at.x.mantissa * volume.mantissa;
        Self {
            psi: at.psi,
            x: at.x.mantissa * small_pow2(at.x.exponent),
            x_bar: at.x_bar,
            y,
            y_bar,
            energy_scale: scale * g,
            number_scale: scale * form.b,
            exponent: at.x.exponent + volume.exponent,
        }
    }

    /// ∂ln W/∂ln g.
    #[inline(always)]
    fn power(&self) -> R {
        self.y.fma(R::of(1.5), R::of(2.5))
    }

    /// With p = W Q, this is (∂p/∂ln g)/W.
    #[inline(always)]
    fn by_g(&self, q: &Jet<R>) -> R {
        self.power().fma(q.value, self.y * self.y_bar * q.y)
    }
}

/// The state to the first or second `ORDER`.
#[inline(always)]
pub fn state<R: Real, const ORDER: usize>(form: &Form, mass: f64, at: &Degeneracy<R>, t: R) -> State<R> {
    let point = Point::new(form, mass, at, t);
    let q = jet::<R, ORDER>(&form.pressure, point.x, point.y);
    if ORDER < 2 {
        return state_from(&point, &q, jet::<R, 0>(&form.density, point.x, point.y).value, Response::none());
    }
    let density = jet::<R, 1>(&form.density, point.x, point.y);
    state_from(&point, &q, density.value, response(form, &point, &q, &density))
}

/// The state to first order, where the density polynomial is known to be `density`.
#[inline(always)]
pub fn state_with_density<R: Real>(form: &Form, mass: f64, at: &Degeneracy<R>, t: R, density: R) -> State<R> {
    let point = Point::new(form, mass, at, t);
    state_from(&point, &jet::<R, 1>(&form.pressure, point.x, point.y), density, Response::none())
}

/// Eqs. 27 and 28, where t rho = W density.
#[inline(always)]
fn state_from<R: Real>(point: &Point<R>, q: &Jet<R>, density: R, response: Response<R>) -> State<R> {
    let Point { psi, energy_scale, number_scale, exponent, .. } = *point;
    let by_g = point.by_g(q);
    State {
        psi,
        exponent,
        rho: number_scale * density,
        p: energy_scale * q.value,
        u: energy_scale * (by_g - q.value),
        s: number_scale * (by_g - psi * density),
        response,
    }
}

#[inline(always)]
fn response<R: Real>(form: &Form, point: &Point<R>, q: &Jet<R>, density: &Jet<R>) -> Response<R> {
    let Point { psi, x, x_bar, y, y_bar, .. } = *point;
    let power = point.power();
    let by_g = point.by_g(q);
    let y_span = y * y_bar;
    let over_density = density.value.recip();
    let by_gy = (power + y_bar - y).fma(q.y, y_span.fma(q.yy, q.value * 1.5));
    let rho_g = (y_span * density.y).fma(over_density, power - 1.0);
    // ∂ln rho/∂psi = slope/x_bar, which diverges at psi = 0.
    let inner_slope = jet::<R, 0>(&form.boson_slope.inner, x, y).value;
    let edge_slope = Horner::<R, 0>::row(form.boson_slope.edge.coefficients(), y - 0.5).0;
    let by_x = x_bar.fma(inner_slope, y_bar.fma(edge_slope, R::of(form.boson_slope.corner)));
    let gamma = x.fma(R::of(form.a.sqrt()), x_bar);
    let slope = gamma * gamma * by_x * over_density;
    let inside = R::of(0.0).below(x_bar);
    let stiffness = R::select(inside, x_bar / slope, R::of(0.0));
    Response {
        stiffness,
        expansion: rho_g - R::select(inside, psi * slope / x_bar, R::of(0.0)),
        cv: (power - 1.0).fma(by_g, y_span * by_gy) * over_density - rho_g * rho_g * stiffness,
        dp_dt: by_g * over_density - rho_g * stiffness,
    }
}
