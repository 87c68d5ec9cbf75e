//! A safeguarded Newton iteration for the root of a rising function of x > 0.
//!
//! Each step takes the function's slope by ln x as a power of x, which makes it third-order. The points so far bracket the
//! root. A step that would leave the bracket is replaced by bisection in ln x.
//!
//! Twin of `crates/kernels/shaders/matter/bracket.wgsl`.

use super::residual::Residual;
use crate::physics::numerics::elementary::ln_1p;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// Two evaluations give the slope's exponent by a secant if |x₂ − x₁|/(x₂ + x₁) lies between these two. Closer ones
    /// would give only rounding, and the exponent changes between distant ones.
    SECANT_NEAREST = 1e-4;
    SECANT_FARTHEST = 0.15;
    /// A secant that gives a larger exponent than this has crossed a jump.
    LARGEST_SECANT_EXPONENT = 12.0;
}

/// The factor on x that removes a residual, if the slope goes as x^`exponent`: (1 + exponent newton)^(1/exponent), where
/// `newton` is Newton's step in ln x.
#[inline(always)]
pub fn step_factor<R: Real>(newton: R, exponent: R) -> R {
    // A short step takes Padé's approximant of that.
    let short_factor = (newton + newton) / (exponent - 1.0).fma(newton, R::of(2.0)) + 1.0;
    let is_short = ((exponent.abs() + 1.0) * newton.abs()).below(R::of(0.5));
    if !(!is_short).any() {
        return short_factor;
    }
    let positive = exponent.max(R::of(1e-3));
    let log_step = ln_1p((positive * newton).max(R::of(-0.99)).min(R::of(1e30))) / positive;
    R::select(is_short, short_factor, log_step.max(R::of(-30.0)).min(R::of(30.0)).exp())
}

/// What the iteration keeps of one evaluation.
#[derive(Clone, Copy)]
struct Sample<R> {
    x: R,
    slope: R,
    /// The exponent of the slope there, by a model.
    exponent: R,
}

/// The exponent of the slope `now`. If the `previous` sample is close, their secant corrects the model.
#[inline(always)]
fn corrected_exponent<R: Real>(previous: &Sample<R>, now: &Sample<R>) -> R {
    let change = now.x - previous.x;
    let sum = now.x + previous.x;
    let is_close = (sum * SECANT_NEAREST).below(change.abs()) & change.abs().below(sum * SECANT_FARTHEST);
    if !is_close.any() {
        return now.exponent;
    }
    // The secant gives the exponent midway, and the model how that changes from there to here.
    let secant = (now.slope - previous.slope) / ((now.slope + previous.slope) * (change / sum));
    let is_usable = is_close & secant.abs().below(R::of(LARGEST_SECANT_EXPONENT));
    R::select(is_usable, (now.exponent - previous.exponent).fma(R::of(0.5), secant), now.exponent)
}

/// The values of x that a search may take.
#[derive(Clone, Copy)]
pub struct Range {
    pub least: f64,
    pub most: f64,
}

impl Range {
    #[inline(always)]
    pub fn clamp<R: Real>(self, x: R) -> R {
        x.max(R::of(self.least)).min(R::of(self.most))
    }

    /// Whether x lies between the two ends.
    #[inline(always)]
    pub fn holds<R: Real>(self, x: R) -> R::Mask {
        R::of(self.least).below(x) & x.below(R::of(self.most))
    }

    /// Whether x is at the lower end, and its residual says that the root lies lower still.
    #[inline(always)]
    pub fn has_root_below<R: Real>(self, x: R, residual: R) -> R::Mask {
        residual.below(R::of(0.0)) & x.at_most(R::of(self.least))
    }

    /// The same at the upper end.
    #[inline(always)]
    pub fn has_root_above<R: Real>(self, x: R, residual: R) -> R::Mask {
        R::of(0.0).below(residual) & R::of(self.most).at_most(x)
    }
}

/// Two values of x between which the root lies. An end that is not known yet lies outside the range.
#[derive(Clone, Copy)]
pub struct Bracket<R> {
    low: R,
    high: R,
    previous: Sample<R>,
}

impl<R: Real> Bracket<R> {
    /// A bracket of which neither end is known.
    #[inline(always)]
    pub fn open(range: Range) -> Self {
        let zero = R::of(0.0);
        Self {
            low: R::of(0.5 * range.least),
            high: R::of(2.0 * range.most),
            previous: Sample { x: zero, slope: zero, exponent: zero },
        }
    }

    /// Forgets the ends in these lanes, whose function has changed.
    #[inline(always)]
    pub fn reopen(&mut self, range: Range, lanes: R::Mask) {
        if lanes.any() {
            let open = Self::open(range);
            self.low = R::select(lanes, open.low, self.low);
            self.high = R::select(lanes, open.high, self.high);
            self.previous.x = R::select(lanes, open.previous.x, self.previous.x);
        }
    }

    /// Whether the bracket has shrunk to rounding. The function then jumps there, and has no root.
    #[inline(always)]
    pub fn has_collapsed(&self) -> R::Mask {
        self.high.at_most(self.low * (1.0 + R::TUNING.bracket_tolerance))
    }

    /// Narrows the bracket with the `residual` at x, and gives the next x. `exponent` is a model's for the slope there.
    #[inline(always)]
    pub fn advance(&mut self, range: Range, x: R, residual: &Residual<R>, exponent: R) -> R {
        let now = Sample { x, slope: residual.slope, exponent };
        let is_too_low = R::of(0.0).below(residual.value);
        let next = range.clamp(x * step_factor(residual.newton_step(), corrected_exponent(&self.previous, &now)));
        self.previous = now;
        self.low = R::select(is_too_low, x, self.low);
        self.high = R::select(residual.value.below(R::of(0.0)), x, self.high);

        // Once both ends are known, a step may cross half of the bracket at most.
        let has_both_ends = R::of(range.least).at_most(self.low) & self.high.at_most(R::of(range.most));
        let beyond_middle = next * next - self.low * self.high;
        let crosses_middle = R::of(0.0).below(R::select(is_too_low, beyond_middle, -beyond_middle));
        let must_bisect = !(self.low.at_most(next) & next.at_most(self.high)) | (has_both_ends & crosses_middle);
        if !must_bisect.any() {
            return next;
        }
        let middle = self.low.sqrt() * self.high.sqrt();
        R::select(must_bisect, range.clamp(middle), next)
    }
}
