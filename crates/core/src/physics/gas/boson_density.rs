//! The degeneracy variable x of bosons at a given density and t = kT/mc², in a fixed number of steps (§5 of the paper).
//!
//! A hot gas's density is flat in x where it condenses, so the inverse has a branch point that no polynomial follows.
//! But the relativity variable y does not depend on x. So the steps are on a polynomial in x alone, and cost about what
//! a fitted inverse would.
//!
//! Twin of `crates/kernels/shaders/gas/boson_density.wgsl`.

use std::f64::consts::{E, LOG2_E};

use super::boson::Degeneracy;
use super::hot_bosons::psi_of_hot_pairs;
use super::state::{AtDensity, Reduced};
use crate::fit::{Form, MAX_ORDER};
use crate::physics::numerics::elementary::rough_exp2;
use crate::physics::numerics::horner::{AlongX, Horner};
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::scaled::{Scaled, choose, small_pow2};
use crate::physics::numerics::tuning::{BOSON_PAIR_STEPS, BOSON_STEPS};

/// The density polynomial R at the cell's y.
type Density<R> = AlongX<R, { MAX_ORDER + 2 }>;

/// The search in one bundle. Densities are reduced and over 2^x.exponent; a species then has x R(x).
#[derive(Clone, Copy)]
struct DensitySearch<'a, R: Real> {
    density: &'a Density<R>,
    given_rho: R,
    x: Scaled<R>,
    /// 2^x.exponent, and the mantissa at which x is 1.
    unit: R,
    x_at_condensation: R,
    /// Where antiparticles count, and are not hot.
    has_pairs: R::Mask,
}

/// The antiparticles' density, and how fast it falls with the mantissa of x. Both are 0 where they do not count.
struct Antiparticles<R> {
    rho_minus: R,
    rho_minus_slope: R,
}

/// The particles' degeneracy at this density, with psi = 0 if they condense; and the density polynomial there.
#[inline(always)]
pub fn degeneracy_near<R: Real>(form: &Form, mass: f64, point: &AtDensity<R>) -> (Degeneracy<R>, R) {
    let zero = R::of(0.0);
    let mut density = AlongX::empty();
    let reduced = Reduced::of(point, form.b, form.b, mass);
    density.set(&form.density, reduced.y);
    let mut search = DensitySearch::start(form, mass, &density, reduced.density, point);
    if search.has_pairs.any() {
        search.x.mantissa = outlined!(R, search.with_pairs(form, mass, point.t));
    } else {
        for _ in 0..BOSON_STEPS {
            search.x.mantissa = search.next_x(Antiparticles { rho_minus: zero, rho_minus_slope: zero });
        }
    }
    let mut degeneracy = Degeneracy::of_x(search.x, form.a);
    let hot = point.has_pairs & !search.has_pairs;
    if hot.any() {
        let other = outlined!(R, Degeneracy::of_psi(psi_of_hot_pairs(point.rho, point.t) * mass, form.a));
        degeneracy = Degeneracy {
            psi: R::select(hot, other.psi, degeneracy.psi),
            x: choose(hot, other.x, degeneracy.x),
            one_minus_x: R::select(hot, other.one_minus_x, degeneracy.one_minus_x),
        };
    }
    (degeneracy, density.at::<0>(degeneracy.x.mantissa * small_pow2(degeneracy.x.exponent)).0)
}

impl<'a, R: Real> DensitySearch<'a, R> {
    /// Starts from the dilute gas or, if that is too dense, from condensation.
    #[inline(always)]
    fn start(form: &Form, mass: f64, density: &'a Density<R>, reduced: Scaled<R>, point: &AtDensity<R>) -> Self {
        let zero = R::of(0.0);
        let one = R::of(1.0);
        let has_pairs = point.has_pairs & point.t.below(R::of(mass));
        let dilute = density.at::<0>(zero).0;
        let mut exponent = reduced.exponent.min(zero);
        let mut neutral = zero;
        if has_pairs.any() {
            let log2_neutral = (R::of(-mass) / point.t).max(R::of(R::TUNING.psi_floor)) * LOG2_E;
            exponent = R::select(has_pairs, exponent.max(log2_neutral.nearest()), exponent);
            neutral =
                dilute * rough_exp2((log2_neutral - exponent).max(R::of(-40.0)).min(one)) * (1.0 / (E * form.a.sqrt()));
        }
        // Anything far above 1 has condensed.
        let given_rho = Scaled { exponent: reduced.exponent.min(R::of(20.0)), ..reduced }.over_near(exponent);
        let mut particles = given_rho;
        if has_pairs.any() {
            // In a dilute gas the two species' densities have a fixed product.
            let half = given_rho * 0.5;
            particles = R::select(has_pairs, half + half.fma(half, neutral * neutral).sqrt(), given_rho);
        }
        let unit = small_pow2(exponent);
        let x_at_condensation = (-exponent).min(R::of(0.5 * R::TUNING.exponent_range)).pow2();
        let is_dense = (density.at::<0>(one).0 * 0.6).below(particles * unit);
        Self {
            density,
            given_rho,
            x: Scaled { mantissa: R::select(is_dense, x_at_condensation, particles / dilute), exponent },
            unit,
            x_at_condensation,
            has_pairs,
        }
    }

    /// The mantissa of x after all the steps. Lanes with antiparticles take more.
    #[inline(always)]
    fn with_pairs(mut self, form: &Form, mass: f64, t: R) -> R {
        for step in 0..BOSON_PAIR_STEPS {
            let next = self.next_x(self.antiparticles(form, mass, t));
            self.x.mantissa = R::select(self.has_pairs | R::Mask::every(step < BOSON_STEPS), next, self.x.mantissa);
        }
        self.x.mantissa
    }

    /// The antiparticles that go with the present x.
    #[inline(always)]
    fn antiparticles(&self, form: &Form, mass: f64, t: R) -> Antiparticles<R> {
        let own = Degeneracy::of_x(self.x, form.a);
        let root_a = R::of(form.a.sqrt());
        let anti = Degeneracy::of_psi((-own.psi - R::of(2.0 * mass) / t).min(R::of(-0.5)), form.a);
        let anti_x = anti.x.mantissa * small_pow2(anti.x.exponent);
        let Horner(value, by_x, _) = self.density.at::<1>(anti_x);
        let weight = anti.x.mantissa * small_pow2((anti.x.exponent - self.x.exponent).min(R::of(8.0)));
        // ∂ln x/∂psi = gamma²/(1 − x).
        let own_gamma = (self.x.mantissa * self.unit).fma(root_a, own.one_minus_x);
        let anti_gamma = anti_x.fma(root_a, anti.one_minus_x);
        let rate =
            anti_gamma * anti_gamma * own.one_minus_x / (anti.one_minus_x * own_gamma * own_gamma * self.x.mantissa);
        let rho_minus = weight * value;
        let rho_minus_slope = weight * anti_x.fma(by_x, value) * rate;
        Antiparticles {
            rho_minus: R::select(self.has_pairs, rho_minus, R::of(0.0)),
            rho_minus_slope: R::select(self.has_pairs, rho_minus_slope, R::of(0.0)),
        }
    }

    /// The next mantissa of x. It solves the local quadratic, since the density may be flat at the top.
    #[inline(always)]
    fn next_x(&self, Antiparticles { rho_minus, rho_minus_slope }: Antiparticles<R>) -> R {
        let x = self.x.mantissa;
        let small_x = self.x.mantissa * self.unit;
        let Horner(value, by_x, half_by_xx) = self.density.at::<2>(small_x);
        let residual = self.given_rho - x * value + rho_minus;
        let slope = small_x.fma(by_x, value) + rho_minus_slope;
        let curvature = small_x.fma(half_by_xx, by_x) * self.unit * 4.0;
        let divisor =
            (slope + slope.fma(slope, curvature * residual).max(R::of(0.0)).sqrt()).max(R::of(R::TUNING.epsilon));
        (x + (residual + residual) / divisor).max(x * 0.1).min(self.x_at_condensation)
    }
}
