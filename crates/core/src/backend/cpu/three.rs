//! Three CPU vectors as one `Real`. They are independent, so their long dependency chains overlap. With fewer, latency
//! sets the pace; with more, the spilling of registers does.
//!
//! Nothing here is a loop, nor a repeat such as `[value; 3]`, which compiles to one. A stage inlines thousands of these
//! operations, and unrolling that many loops triples the time of a build.

use std::array;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::vector::{Bundle, Isa, OnIsa, operation};
use crate::physics::numerics::elementary;
use crate::physics::numerics::real::{Mask, Real};

/// Three vectors, or their masks.
#[derive(Clone, Copy)]
pub struct Three<V>(V, V, V);

impl<V: OnIsa> OnIsa for Three<V> {
    type Isa = V::Isa;
}

/// Methods that apply the method of that name to each of the three.
macro_rules! each {
    ($($method:ident($($argument:ident),*) -> $output:ty;)+) => {$(
        #[inline(always)]
        fn $method(self, $($argument: Self),*) -> $output {
            operation!(Three(
                self.0.$method($($argument.0),*),
                self.1.$method($($argument.1),*),
                self.2.$method($($argument.2),*),
            ))
        }
    )+};
}

macro_rules! operators {
    ($bound:ident: $($trait:ident $method:ident($($argument:ident)?)),+) => {$(
        impl<V: $bound + OnIsa> $trait for Three<V> {
            type Output = Self;

            each! { $method($($argument)?) -> Self; }
        }
    )+};
}

operators!(Mask: BitAnd bitand(other), BitOr bitor(other), Not not());
operators!(Bundle: Add add(other), Sub sub(other), Mul mul(other), Div div(other), Neg neg());

macro_rules! operators_with_a_number {
    ($($trait:ident $method:ident),+) => {$(
        impl<V: Bundle> $trait<f64> for Three<V> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                operation!(self.$method(Self::of(other)))
            }
        }
    )+};
}

operators_with_a_number!(Add add, Sub sub, Mul mul);

impl<M: Mask + OnIsa> Mask for Three<M> {
    #[inline(always)]
    fn every(value: bool) -> Self {
        let mask = M::every(value);
        Self(mask, mask, mask)
    }

    #[inline(always)]
    fn any(self) -> bool {
        operation!((self.0 | self.1 | self.2).any())
    }
}

impl<V: Bundle> Real for Three<V> {
    type Lane = V::Lane;
    type Mask = Three<V::Mask>;
    type Vector = V;
    const LANES: usize = 3 * V::LANES;

    #[inline(always)]
    fn load(values: &[V::Lane]) -> Self {
        let values = &values[..Self::LANES];
        Self(V::load(values), V::load(&values[V::LANES..]), V::load(&values[2 * V::LANES..]))
    }

    #[inline(always)]
    fn store(self, values: &mut [V::Lane]) {
        let values = &mut values[..Self::LANES];
        self.0.store(values);
        self.1.store(&mut values[V::LANES..]);
        self.2.store(&mut values[2 * V::LANES..]);
    }

    #[inline(always)]
    fn splat(value: V::Lane) -> Self {
        operation!(Self(V::splat(value), V::splat(value), V::splat(value)))
    }

    each! {
        fma(factor, term) -> Self;
        sqrt() -> Self;
        abs() -> Self;
        min(other) -> Self;
        max(other) -> Self;
        nearest() -> Self;
        pow2() -> Self;
        below(other) -> Self::Mask;
        at_most(other) -> Self::Mask;
    }

    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        operation!(Self(V::select(mask.0, yes.0, no.0), V::select(mask.1, yes.1, no.1), V::select(mask.2, yes.2, no.2)))
    }

    #[inline(always)]
    fn split(self) -> (Self, Self) {
        operation!({
            let first = self.0.split();
            let second = self.1.split();
            let third = self.2.split();
            (Self(first.0, second.0, third.0), Self(first.1, second.1, third.1))
        })
    }

    #[inline(always)]
    fn ln(self) -> Self {
        elementary::ln(self)
    }

    #[inline(always)]
    fn exp(self) -> Self {
        elementary::Exponential::of(self).value()
    }

    #[inline(always)]
    fn bits(mask: Self::Mask) -> u64 {
        V::bits(mask.0) | V::bits(mask.1) << V::LANES | V::bits(mask.2) << (2 * V::LANES)
    }

    #[inline(always)]
    fn store_packed(self, mask: Self::Mask, values: &mut [V::Lane]) {
        let values = &mut values[..Self::LANES];
        let (second, third) = places::<V>(mask);
        self.0.store_packed(mask.0, values);
        self.1.store_packed(mask.1, &mut values[second..]);
        self.2.store_packed(mask.2, &mut values[third..]);
    }

    #[inline(always)]
    fn with_packed(self, mask: Self::Mask, values: &[V::Lane]) -> Self {
        let values = &values[..Self::LANES];
        let (second, third) = places::<V>(mask);
        Self(
            self.0.with_packed(mask.0, values),
            self.1.with_packed(mask.1, &values[second..]),
            self.2.with_packed(mask.2, &values[third..]),
        )
    }

    #[inline(always)]
    fn by_vectors<const INPUTS: usize, const OUTPUTS: usize>(
        inputs: [Self; INPUTS],
        function: impl Fn([V; INPUTS]) -> [[V; OUTPUTS]; 2],
    ) -> [[Self; OUTPUTS]; 2] {
        let first = function(inputs.map(|three| three.0));
        let second = function(inputs.map(|three| three.1));
        let third = function(inputs.map(|three| three.2));
        array::from_fn(|list| array::from_fn(|index| Self(first[list][index], second[list][index], third[list][index])))
    }

    #[inline(always)]
    fn outlined<T>(body: impl FnOnce() -> T) -> T {
        V::outlined(body)
    }
}

/// How many lanes of the mask come before its second vector, and before its third.
#[inline(always)]
fn places<V: Bundle>(mask: Three<V::Mask>) -> (usize, usize) {
    let second = V::count(mask.0);
    (second, second + V::count(mask.1))
}

impl<V: Bundle> Bundle for Three<V> {
    #[inline(always)]
    fn load_packed(mask: Self::Mask, chosen: &[V::Lane], others: &[V::Lane]) -> Self {
        let chosen = &chosen[..Self::LANES];
        let others = &others[..Self::LANES];
        let (second, third) = places::<V>(mask);
        Self(
            V::load_packed(mask.0, chosen, others),
            V::load_packed(mask.1, &chosen[second..], &others[V::LANES - second..]),
            V::load_packed(mask.2, &chosen[third..], &others[2 * V::LANES - third..]),
        )
    }
}
