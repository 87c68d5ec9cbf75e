//! Bosons: psi → h, and the state from the pressure polynomial (§4). Twin of `shaders/gas/boson.wgsl`.

use super::state::{Relativity, Response, State};
use crate::fit::Form;
use crate::physics::numerics::elementary::Exponential;
use crate::physics::numerics::horner::{horner, jet};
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
        let (zero, one) = (R::of(0.0), R::of(1.0));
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
}

/// Eqs. 27 and 28 and their derivatives, to the first or second `ORDER`.
#[inline(always)]
pub fn state<R: Real, const ORDER: usize>(form: &Form, mass: f64, at: &Degeneracy<R>, t: R) -> State<R> {
    let Degeneracy { psi, x_bar, .. } = *at;
    let x = at.x.mantissa * small_pow2(at.x.exponent);
    let g = t * form.b;
    let Relativity { y, y_bar, volume } = Relativity::of(g, mass);
    let q = jet::<R, ORDER>(&form.pressure, x, y);
    let density = if ORDER >= 2 { jet::<R, 1>(&form.density, x, y) } else { jet::<R, 0>(&form.density, x, y) };

    // With p = W Q: ∂p/∂ln g = W by_g, and t rho = W density.
    let (power, y_span) = (y.fma(R::of(1.5), R::of(2.5)), y * y_bar);
    let by_g = power.fma(q.value, y_span * q.y);

    let scale = at.x.mantissa * volume.mantissa;
    let (energy_scale, number_scale) = (scale * g, scale * form.b);
    let mut response = Response::none();
    if ORDER >= 2 {
        let over_density = density.value.recip();
        let by_gy = (power + y_bar - y).fma(q.y, y_span.fma(q.yy, q.value * 1.5));
        let rho_g = (y_span * density.y).fma(over_density, power - 1.0);
        // ∂ln rho/∂psi = slope/x_bar, which diverges at psi = 0.
        let parts = &form.boson_slope;
        let by_x = x_bar.fma(
            jet::<R, 0>(&parts.inner, x, y).value,
            y_bar.fma(jet::<R, 0>(&parts.edge, x, y).value, R::of(parts.corner)),
        );
        let gamma = x.fma(R::of(form.a.sqrt()), x_bar);
        let slope = gamma * gamma * by_x * over_density;
        let inside = R::of(0.0).below(x_bar);
        let stiffness = R::select(inside, x_bar / slope, R::of(0.0));
        response = Response {
            stiffness,
            expansion: rho_g - R::select(inside, psi * slope / x_bar, R::of(0.0)),
            cv: (power - 1.0).fma(by_g, y_span * by_gy) * over_density - rho_g * rho_g * stiffness,
            dp_dt: by_g * over_density - rho_g * stiffness,
        };
    }
    State {
        exponent: at.x.exponent + volume.exponent,
        rho: number_scale * density.value,
        p: energy_scale * q.value,
        u: energy_scale * (by_g - q.value),
        s: number_scale * (by_g - psi * density.value),
        variable: at.h(),
        response,
    }
}
