//! The exchange and correlation of the electrons, which both phases have (Ichimaru, Iyetomi & Tanaka 1987).
//!
//! Their fit is to the interaction energy. The free energy of one electron is its integral over the square of the charge:
//!
//! ```text
//! f_xc = −Γ_e ∫₀¹ 2v (a + b v + κ e v²)/(1 + d v + e v²) dv
//! ```
//!
//! a and κ are functions of θ, the temperature over the Fermi temperature. So are b/√r_s, d/√r_s and e/r_s, which stay finite
//! as θ falls to 0. So the small entropy of degenerate electrons is no difference of large terms.
//!
//! Twin of `crates/kernels/shaders/dense/exchange.wgsl`.

use super::variables::Variables;
use crate::physics::numerics::curve::Curve;
use crate::physics::numerics::dual::Dual;
use crate::physics::numerics::elementary::ln_1p;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::{shared_constants, shared_polynomials};

shared_constants! {
    /// θ is this times r_s/Γ_e.
    EXCHANGE_THETA = 0.543;
    /// Beyond this θ the quotients of the polynomials have reached their limits, and the polynomials would overflow in f32.
    EXCHANGE_HOTTEST = 1e8;
    /// The factor of a, and κ = KAPPA + KAPPA_HOT exp(−1/θ).
    EXCHANGE_A = 0.610887;
    EXCHANGE_KAPPA = 0.872496;
    EXCHANGE_KAPPA_HOT = 0.025248;
    /// The three nodes of Gauss's rule for the weight 2v, and their weights.
    EXCHANGE_NODE_1 = 0.212_340_538_239_152_94;
    EXCHANGE_NODE_2 = 0.590_533_135_559_265_3;
    EXCHANGE_NODE_3 = 0.911_412_040_487_296_1;
    EXCHANGE_WEIGHT_1 = 0.139_653_959_802_908_23;
    EXCHANGE_WEIGHT_2 = 0.458_482_212_719_172_5;
    EXCHANGE_WEIGHT_3 = 1.0 - EXCHANGE_WEIGHT_1 - EXCHANGE_WEIGHT_2;
}

shared_polynomials! {
    /// In θ.
    EXCHANGE_A_TOP: 5 = [0.75, 0.0, 3.04363, -0.09227, 1.7035];
    /// All these are in θ².
    EXCHANGE_A_BOTTOM: 3 = [1.0, 8.31051, 5.1105];
    EXCHANGE_B_TOP: 3 = [0.341308, 12.070873, 1.148889];
    EXCHANGE_B_BOTTOM: 3 = [1.0, 10.495346, 1.326623];
    EXCHANGE_D_TOP: 3 = [0.614925, 16.996055, 1.489056];
    EXCHANGE_D_BOTTOM: 3 = [1.0, 10.10935, 1.22184];
    EXCHANGE_E_TOP: 3 = [0.539409, 2.522206, 0.178484];
    EXCHANGE_E_BOTTOM: 3 = [1.0, 2.555501, 0.146319];
}

/// The five functions in the integral.
#[derive(Clone, Copy)]
struct Integrand<R> {
    a: Dual<R>,
    b: Dual<R>,
    kappa: Dual<R>,
    d: Dual<R>,
    e: Dual<R>,
}

impl<R: Real> Integrand<R> {
    #[inline(always)]
    fn of(at: &Variables<R>) -> Self {
        let scaled_radius = at.radius * EXCHANGE_THETA;
        let root_radius = scaled_radius.sqrt().dual();
        let over_theta = at.electron_coupling * at.inverse_radius * (1.0 / EXCHANGE_THETA);
        let inverse = Curve::power(over_theta.value, 1.0);
        let first_tanh = inverse.tanh();
        let second_tanh = Curve::power(over_theta.value.sqrt(), 0.5).tanh();

        let bounded = over_theta.value.recip().min(R::of(EXCHANGE_HOTTEST));
        let theta = Curve::power(bounded, -1.0);
        let square = Curve::power(bounded * bounded, -2.0);
        let a = first_tanh * (theta.polynomial(&EXCHANGE_A_TOP) / square.polynomial(&EXCHANGE_A_BOTTOM));
        let b = second_tanh * (square.polynomial(&EXCHANGE_B_TOP) / square.polynomial(&EXCHANGE_B_BOTTOM));
        let d = second_tanh * (square.polynomial(&EXCHANGE_D_TOP) / square.polynomial(&EXCHANGE_D_BOTTOM));
        let e = first_tanh * (square.polynomial(&EXCHANGE_E_TOP) / square.polynomial(&EXCHANGE_E_BOTTOM));
        Self {
            a: over_theta.along(a * EXCHANGE_A),
            b: over_theta.along(b) * root_radius,
            kappa: over_theta.along(inverse.decay().left * EXCHANGE_KAPPA_HOT + EXCHANGE_KAPPA),
            d: over_theta.along(d) * root_radius,
            e: over_theta.along(e) * scaled_radius.dual(),
        }
    }

    /// The quotient in the integral, at one v.
    #[inline(always)]
    fn at(&self, v: f64) -> Dual<R> {
        let Self { a, b, kappa, d, e } = *self;
        (a + b * v + kappa * e * (v * v)) / (d * v + e * (v * v) + 1.0)
    }

    #[inline(always)]
    fn by_quadrature(&self) -> Dual<R> {
        let first = self.at(EXCHANGE_NODE_1) * EXCHANGE_WEIGHT_1;
        let second = self.at(EXCHANGE_NODE_2) * EXCHANGE_WEIGHT_2;
        first + second + self.at(EXCHANGE_NODE_3) * EXCHANGE_WEIGHT_3
    }

    #[inline(always)]
    fn in_closed_form(&self) -> Dual<R> {
        let Self { a, b, kappa, d, e } = *self;
        let v = b - kappa * d;
        let of_logarithm = a - kappa - d * v / e;
        let logarithm = (d + e + 1.0).logarithm(ln_1p(d.value + e.value));
        let discriminant = e * 4.0 - d * d;
        let root = discriminant.through(Curve::power(discriminant.value.sqrt(), 0.5));
        let tangent = root / (d + 2.0);
        let angle = tangent.through(Curve::power(tangent.value, 1.0).arctan());
        kappa + (v * 2.0 + of_logarithm * logarithm - (d * of_logarithm + v * 2.0) * (angle / root) * 2.0) / e
    }
}

/// Z f_xc, for the electrons of one ion.
#[inline(always)]
pub fn exchange_and_correlation<R: Real>(at: &Variables<R>) -> Dual<R> {
    let integrand = Integrand::of(at);
    // Where e is small the terms of the closed form cancel, and the quotient is so smooth that three nodes are exact.
    let is_smooth = integrand.e.value.below(R::of(R::TUNING.smooth_exchange));
    let mut integral = Dual::constant(0.0);
    if is_smooth.any() {
        integral = integrand.by_quadrature();
    }
    if (!is_smooth).any() {
        integral = Dual::choose(is_smooth, integral, integrand.in_closed_form());
    }
    at.without_entropy(at.charge * at.electron_coupling * -1.0) * integral
}
