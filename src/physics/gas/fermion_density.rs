//! Fermions: density → psi, in a fixed number of steps (§5). Twin of `shaders/gas/fermion_density.wgsl`.

use std::f64::consts::{E, LOG2_E};

use super::fermion::Degeneracy;
use super::state::Relativity;
use crate::fit::{Form, Polynomial};
use crate::physics::numerics::elementary::{ATANH_REACH, ln_of_parts, ln_parts, rough_exp2, rough_log2};
use crate::physics::numerics::horner::jet;
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::scaled::{Scaled, small_pow2};
use crate::physics::numerics::tuning::ROUGH_STEPS;

/// What stays fixed while f is sought. Densities are in units of b (g₀(1 + g₀))^(3/2) 2^exponent, with g₀ = b t.
struct Search<'a, R: Real> {
    form: &'a Form,
    /// y and 1 − y at g₀.
    y: R,
    y_bar: R,
    /// psi of the particles and of the antiparticles add up to minus this.
    gap: R,
    target: R,
    /// The exponent of f too.
    exponent: R,
    paired: R::Mask,
}

/// A value and a derivative by ln f.
#[derive(Clone, Copy)]
struct Trial<R> {
    value: R,
    slope: R,
}

/// Eq. 15.
#[inline(always)]
fn degeneracy_of_f<R: Real>(f: Scaled<R>, a: f64) -> Degeneracy<R> {
    let z = f.mantissa * (1.0 / a);
    let r = z.fma(small_pow2(f.exponent), R::of(1.0)).sqrt();
    let inverse = (r * (r + 1.0)).recip();
    let (over_r, over_r_plus) = (inverse * (r + 1.0), inverse * r);
    let (k, s) = ln_parts(z * over_r_plus * over_r_plus);
    let near = over_r.below(R::of(ATANH_REACH));
    let l = ln_of_parts(R::select(near, R::of(0.0), k + f.exponent), R::select(near, -over_r, s));
    Degeneracy { psi: r + r + l, f, r, l }
}

impl<R: Real> Search<'_, R> {
    /// The density of one species, in units of 2^f.exponent. The slope is there if `ORDER` is 1.
    #[inline(always)]
    fn density<const ORDER: usize>(&self, polynomial: &Polynomial, f: Scaled<R>) -> Trial<R> {
        outlined!(R, {
            let small_f = f.mantissa * small_pow2(f.exponent);
            let root = (small_f + 1.0).sqrt();
            let stretch = self.y.fma(root, self.y_bar);
            let inverse = ((small_f + 1.0) * stretch).recip();
            let (x_bar, over_stretch) = (inverse * stretch, inverse * (small_f + 1.0));
            let (x, y) = (small_f * x_bar, self.y * root * over_stretch);
            let over_r2 = small_f.fma(R::of(1.0 / self.form.a), R::of(1.0)).recip();
            let factor = f.mantissa * stretch * (root * stretch * over_r2).sqrt();
            let fit = jet::<R, ORDER>(polynomial, x, y);
            let mut slope = R::of(0.0);
            if ORDER >= 1 {
                let power = x.fma(y.fma(R::of(0.75), R::of(0.25)), over_r2.fma(R::of(0.5), R::of(0.5)));
                slope =
                    factor * power.fma(fit.value, x * x_bar.fma(fit.x, y * self.y_bar * over_stretch * fit.y * 0.5));
            }
            Trial { value: factor * fit.value, slope }
        })
    }

    /// The particles' density; by how much the net density falls short; and the derivative by ln f of
    /// ln(particles/(target + antiparticles)).
    #[inline(always)]
    fn shortfall<const ORDER: usize>(&self, polynomial: &Polynomial, mantissa: R) -> (R, Trial<R>) {
        let f = Scaled { mantissa, exponent: self.exponent };
        let plus = self.density::<ORDER>(polynomial, f);
        let mut short = Trial {
            value: self.target - plus.value,
            slope: if ORDER >= 1 { plus.slope / plus.value } else { plus.slope },
        };
        if self.paired.any() {
            let (anti, r_ratio) = outlined!(R, {
                let at = degeneracy_of_f(f, self.form.a);
                let anti = Degeneracy::of_psi(-at.psi - self.gap, self.form.a);
                (anti.f, at.r / anti.r)
            });
            let minus = self.density::<ORDER>(polynomial, anti);
            let weight = small_pow2((anti.exponent - self.exponent).min(R::of(8.0)));
            short.value = R::select(self.paired, minus.value.fma(weight, short.value), short.value);
            if ORDER >= 1 {
                let slope = minus.slope * r_ratio * weight / minus.value.fma(weight, self.target);
                short.slope = R::select(self.paired, short.slope + slope, short.slope);
            }
        }
        (plus.value, short)
    }
}

/// Moves ln f by step/slope, where (2 + d)/(2 − d) stands in for exp d.
#[inline(always)]
fn advance<R: Real>(f: R, step: R, slope: R) -> R {
    f.fma(step / step.fma(R::of(-0.5), slope), f)
}

/// Without `finish` it stops before the steps on the fit itself.
#[inline(always)]
pub fn solve<R: Real>(form: &Form, mass: f64, rho: Scaled<R>, t: R, paired: R::Mask, finish: bool) -> R {
    let (zero, one) = (R::of(0.0), R::of(1.0));
    let Relativity { y, y_bar, volume } = Relativity::of(t * form.b, mass);
    let gap = R::of(2.0 * mass) / t;
    let reduced =
        Scaled { mantissa: rho.mantissa / (volume.mantissa * form.b), exponent: rho.exponent - volume.exponent };
    let mut exponent = reduced.exponent.min(zero);
    // In a dilute gas the density is f times this, and the two species' densities have a fixed product.
    let dilute = y.fma(R::of(form.dilute_density[1] - form.dilute_density[0]), R::of(form.dilute_density[0]));
    let mut neutral = zero;
    if paired.any() {
        let log2_neutral = (gap * -0.5).max(R::of(R::TUNING.psi_floor)) * LOG2_E;
        exponent = R::select(paired, exponent.max(log2_neutral.nearest()), exponent);
        let weight = rough_exp2((log2_neutral - exponent).max(R::of(-40.0)).min(one));
        neutral = dilute * weight * (4.0 * form.a / (E * E));
    }
    let target = reduced.over(exponent);
    let mut plus = target;
    if paired.any() {
        let half = (target * 0.5).min(R::of(1e15));
        plus =
            R::select(paired, target + neutral * neutral / (half + half.fma(half, neutral * neutral).sqrt()), target);
    }

    // A closed form with the right powers in all four limits: g(1 + g) = g₀(1 + g₀) c², with c³ = 1 + density.
    let unit = small_pow2(exponent);
    let z = plus * (plus.fma(unit, dilute) / (plus * unit).fma(R::of(form.degenerate_density), dilute * dilute));
    let c = rough_exp2(rough_log2(z.fma(unit, one)) * (1.0 / 3.0));
    let root_over_c = (c + c) / (y_bar + y_bar.fma(y_bar, y * c * c * 4.0).sqrt());
    let mut f = z / c * root_over_c * root_over_c;

    let search = Search { form, y, y_bar, gap, target, exponent, paired };
    // Newton's method on the logarithms, with stand-ins of rising order for the fit.
    let mut log_slope = zero;
    for polynomial in std::iter::repeat_n(&form.rough_density, ROUGH_STEPS).chain([&form.fine_density]) {
        let (density, short) = search.shortfall::<1>(polynomial, f);
        log_slope = short.slope;
        f = advance(f, short.value, log_slope * short.value.fma(R::of(0.5), density));
    }
    if !finish {
        return degeneracy_of_f(Scaled { mantissa: f, exponent }, form.a).psi;
    }
    // The fit itself: one step with the last slope, and in f64 one along the secant.
    let (density, first) = search.shortfall::<0>(&form.density, f);
    let mut slope = log_slope * first.value.fma(R::of(0.5), density);
    f = advance(f, first.value, slope);
    if R::TUNING.double {
        let (_, second) = search.shortfall::<0>(&form.density, f);
        let resolved = (density * 1e-10).below(first.value.abs());
        slope = R::select(resolved, slope * (one - second.value / first.value), slope);
        f = f.fma(second.value / slope, f);
    }
    degeneracy_of_f(Scaled { mantissa: f, exponent }, form.a).psi
}
