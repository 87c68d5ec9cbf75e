//! Dual numbers of the second order for a free energy: its value, with all the derivatives that thermodynamics needs.
//!
//! The four variables are the logarithms of the electrons' density, the temperature, and the ions' charge and mass. A compiler
//! drops the derivatives that are not read, such as all those by the last two.
//!
//! Twin of `crates/kernels/shaders/numerics/dual.wgsl`.

use std::ops::{Add, Div, Mul, Sub};

use super::curve::Curve;
use super::real::Real;

/// One number for each variable.
#[derive(Clone, Copy)]
pub struct Gradient<T> {
    pub density: T,
    pub temperature: T,
    pub charge: T,
    pub mass: T,
}

/// A gradient with this expression of the others' entries for each variable.
macro_rules! each {
    ($($name:ident = $gradient:expr),+ => $entry:expr) => {{
        $(let $name = $gradient;)+
        Gradient {
            density: { $(let $name = $name.density;)+ $entry },
            temperature: { $(let $name = $name.temperature;)+ $entry },
            charge: { $(let $name = $name.charge;)+ $entry },
            mass: { $(let $name = $name.mass;)+ $entry },
        }
    }};
}

/// A function of the four variables at a point.
#[derive(Clone, Copy)]
pub struct Dual<R> {
    pub value: R,
    pub slopes: Gradient<R>,
    /// The derivatives of those slopes by the first two variables.
    pub by_density: Gradient<R>,
    pub by_temperature: Gradient<R>,
}

/// A dual number with this expression of the others' entries for its value and for each derivative.
macro_rules! linear {
    ($($name:ident = $dual:expr),+ => $entry:expr) => {{
        $(let $name = $dual;)+
        Dual {
            value: { $(let $name = $name.value;)+ $entry },
            slopes: each!($($name = $name.slopes),+ => $entry),
            by_density: each!($($name = $name.by_density),+ => $entry),
            by_temperature: each!($($name = $name.by_temperature),+ => $entry),
        }
    }};
}

/// A product of powers of the four. One whose power of the temperature is 0 adds exactly nothing to an entropy, however large it is.
#[derive(Clone, Copy)]
pub struct Monomial<R> {
    pub value: R,
    pub powers: Gradient<f64>,
}

impl<R: Real> Monomial<R> {
    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        Self { value: self.value * factor, ..self }
    }

    /// A power of it, whose value the caller gives.
    #[inline(always)]
    pub fn raised(self, value: R, exponent: f64) -> Self {
        Self { value, powers: each!(power = self.powers => power * exponent) }
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        self.raised(self.value.sqrt(), 0.5)
    }

    /// A function of this monomial, as one of the four variables.
    #[inline(always)]
    pub fn along(self, Curve { value, slope, curvature }: Curve<R>) -> Dual<R> {
        let powers = self.powers;
        Dual {
            value,
            slopes: multiples(slope, powers),
            by_density: multiples(curvature, each!(power = powers => power * powers.density)),
            by_temperature: multiples(curvature, each!(power = powers => power * powers.temperature)),
        }
    }

    #[inline(always)]
    pub fn dual(self) -> Dual<R> {
        self.along(Curve::power(self.value, 1.0))
    }
}

/// x times each factor. A compiler may not take 0 x for 0, so this does.
#[inline(always)]
fn multiples<R: Real>(x: R, factors: Gradient<f64>) -> Gradient<R> {
    each!(factor = factors => if factor == 0.0 { R::of(0.0) } else { x * factor })
}

impl<R: Real> Mul for Monomial<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { value: self.value * other.value, powers: each!(own = self.powers, more = other.powers => own + more) }
    }
}

impl<R: Real> Mul<f64> for Monomial<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self.scaled(factor)
    }
}

impl<R: Real> Dual<R> {
    #[inline(always)]
    pub fn constant(value: f64) -> Self {
        let zero = R::of(0.0);
        let level = Gradient { density: zero, temperature: zero, charge: zero, mass: zero };
        Self { value: R::of(value), slopes: level, by_density: level, by_temperature: level }
    }

    #[inline(always)]
    pub fn choose(lanes: R::Mask, yes: Self, no: Self) -> Self {
        linear!(chosen = yes, otherwise = no => R::select(lanes, chosen, otherwise))
    }

    #[inline(always)]
    fn shifted(self, term: f64) -> Self {
        Self { value: self.value + term, ..self }
    }

    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        linear!(own = self => own * factor)
    }

    /// The chain rule. `outer` has the value and the two derivatives of a function of this one.
    #[inline(always)]
    pub fn chain(self, outer: Curve<R>) -> Self {
        let Curve { value, slope: first, curvature: second } = outer;
        let of_density = second * self.slopes.density;
        let of_temperature = second * self.slopes.temperature;
        Self {
            value,
            slopes: each!(slope = self.slopes => first * slope),
            by_density: each!(slope = self.slopes, own = self.by_density => of_density.fma(slope, first * own)),
            by_temperature: each!(slope = self.slopes, own = self.by_temperature => of_temperature.fma(slope, first * own)),
        }
    }

    /// The logarithm of this function, whose value the caller gives.
    #[inline(always)]
    pub fn logarithm(self, value: R) -> Self {
        let inverse = self.value.recip();
        let slopes = each!(slope = self.slopes => slope * inverse);
        Self {
            value,
            slopes,
            by_density: each!(slope = slopes, own = self.by_density => own.fma(inverse, -slopes.density * slope)),
            by_temperature: each!(slope = slopes, own = self.by_temperature => own.fma(inverse, -slopes.temperature * slope)),
        }
    }

    /// A function of this one. `outer` has its value, and its derivatives by the logarithm of this one.
    #[inline(always)]
    pub fn through(self, outer: Curve<R>) -> Self {
        self.logarithm(R::of(0.0)).chain(outer)
    }

    #[inline(always)]
    pub fn exp(self) -> Self {
        self.chain(Curve::power(self.value.exp(), 1.0))
    }
}

impl<R: Real> Add for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        linear!(left = self, right = other => left + right)
    }
}

impl<R: Real> Sub for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        linear!(left = self, right = other => left - right)
    }
}

impl<R: Real> Add<f64> for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn add(self, term: f64) -> Self {
        self.shifted(term)
    }
}

impl<R: Real> Mul<f64> for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self.scaled(factor)
    }
}

impl<R: Real> Mul for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (first, second) = (self, other);
        Self {
            value: first.value * second.value,
            slopes: each!(a = first.slopes, b = second.slopes => a.fma(second.value, b * first.value)),
            by_density: each!(a = first.slopes, b = second.slopes, aa = first.by_density, bb = second.by_density => {
                a.fma(second.slopes.density, b.fma(first.slopes.density, aa.fma(second.value, bb * first.value)))
            }),
            by_temperature: each!(a = first.slopes, b = second.slopes, aa = first.by_temperature, bb = second.by_temperature => {
                a.fma(second.slopes.temperature, b.fma(first.slopes.temperature, aa.fma(second.value, bb * first.value)))
            }),
        }
    }
}

impl<R: Real> Div for Dual<R> {
    type Output = Self;

    /// The rule for the product of the quotient and the divisor, solved for the quotient.
    #[inline(always)]
    fn div(self, below: Self) -> Self {
        let inverse = below.value.recip();
        let value = self.value * inverse;
        let slopes = each!(a = self.slopes, b = below.slopes => (-value).fma(b, a) * inverse);
        Self {
            value,
            slopes,
            by_density: each!(q = slopes, b = below.slopes, aa = self.by_density, bb = below.by_density => {
                (-q).fma(below.slopes.density, (-b).fma(slopes.density, (-value).fma(bb, aa))) * inverse
            }),
            by_temperature: each!(q = slopes, b = below.slopes, aa = self.by_temperature, bb = below.by_temperature => {
                (-q).fma(below.slopes.temperature, (-b).fma(slopes.temperature, (-value).fma(bb, aa))) * inverse
            }),
        }
    }
}
