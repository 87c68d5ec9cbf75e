//! Third-order steps in the logarithm of a variable, inside a bracket. Twin of `shaders/matter/bracket.wgsl`.

use super::miss::Miss;
use crate::physics::numerics::elementary::ln_1p;
use crate::physics::numerics::real::{Mask, Real};

/// The factor on x that closes a gap of `ratio` times the slope, if that grows as this power of x.
#[inline(always)]
pub fn factor<R: Real>(ratio: R, power: R) -> R {
    // Padé's approximant of (1 + power ratio)^(1/power).
    let below = (power - 1.0).fma(ratio, R::of(2.0));
    let near = (ratio + ratio) / below + 1.0;
    let is_near = ((power.abs() + 1.0) * ratio.abs()).below(R::of(0.5));
    if !(!is_near).any() {
        return near;
    }
    let power = power.max(R::of(1e-3));
    let step = ln_1p((power * ratio).max(R::of(-0.99)).min(R::of(1e30))) / power;
    R::select(is_near, near, step.max(R::of(-30.0)).min(R::of(30.0)).exp())
}

/// What a search remembers of its last evaluation.
#[derive(Clone, Copy)]
struct Earlier<R> {
    x: R,
    slope: R,
    model_power: R,
}

impl<R: Real> Earlier<R> {
    /// The model's power at `now`, less its error between the two evaluations if they are close but distinct.
    #[inline(always)]
    fn power_at(&self, now: &Self) -> R {
        let change = now.x - self.x;
        let sum = now.x + self.x;
        let is_close = (sum * 1e-4).below(change.abs()) & change.abs().below(sum * 0.15);
        if !is_close.any() {
            return now.model_power;
        }
        let measured = (now.slope - self.slope) / ((now.slope + self.slope) * (change / sum));
        let is_telling = is_close & measured.abs().below(R::of(12.0));
        R::select(is_telling, (now.model_power - self.model_power).fma(R::of(0.5), measured), now.model_power)
    }
}

/// The ends of a search.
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

    /// The lanes whose solution is below the range, and those whose solution is above it.
    #[inline(always)]
    pub fn passed<R: Real>(self, x: R, gap: R) -> (R::Mask, R::Mask) {
        let zero = R::of(0.0);
        (gap.below(zero) & x.at_most(R::of(self.least)), zero.below(gap) & R::of(self.most).at_most(x))
    }
}

/// What is known of the root of a rising function.
#[derive(Clone, Copy)]
pub struct Bracket<R> {
    low: R,
    high: R,
    earlier: Earlier<R>,
}

impl<R: Real> Bracket<R> {
    #[inline(always)]
    pub fn open(range: Range) -> Self {
        let zero = R::of(0.0);
        Self {
            low: R::of(0.5 * range.least),
            high: R::of(2.0 * range.most),
            earlier: Earlier { x: zero, slope: zero, model_power: zero },
        }
    }

    /// For lanes whose function has changed.
    #[inline(always)]
    pub fn reopen(&mut self, range: Range, lanes: R::Mask) {
        if lanes.any() {
            let open = Self::open(range);
            self.low = R::select(lanes, open.low, self.low);
            self.high = R::select(lanes, open.high, self.high);
            self.earlier.x = R::select(lanes, open.earlier.x, self.earlier.x);
        }
    }

    /// Whether it is so narrow that it holds a jump.
    #[inline(always)]
    pub fn is_at_jump(&self) -> R::Mask {
        self.high.at_most(self.low * (1.0 + R::TUNING.bracket_tolerance))
    }

    /// Narrows the bracket with the `miss` at x, and gives the next x.
    #[inline(always)]
    pub fn advance(&mut self, range: Range, x: R, miss: &Miss<R>, model_power: R) -> R {
        let now = Earlier { x, slope: miss.slope, model_power };
        let is_short = R::of(0.0).below(miss.gap);
        let next = range.clamp(x * factor(miss.ratio(), self.earlier.power_at(&now)));
        self.earlier = now;
        self.low = R::select(is_short, x, self.low);
        self.high = R::select(miss.gap.below(R::of(0.0)), x, self.high);
        // Once both ends are known, a step may cross half of the bracket at most.
        let has_both_ends = R::of(range.least).at_most(self.low) & self.high.at_most(R::of(range.most));
        let beyond = next * next - self.low * self.high;
        let crosses = R::of(0.0).below(R::select(is_short, beyond, -beyond));
        let wild = !(self.low.at_most(next) & next.at_most(self.high)) | (has_both_ends & crosses);
        if !wild.any() {
            return next;
        }
        R::select(wild, range.clamp(self.low.sqrt() * self.high.sqrt()), next)
    }
}
