//! Where the model of dense ions has stable matter.
//!
//! It has none in thin, cold gas, which in truth is not ionised: there its pressure falls with the density, and turns negative.
//! Nor has it in a liquid that is so dense that it should be a quantum liquid: there its entropy turns negative.
//!
//! Twin of `crates/kernels/shaders/matter/stability.wgsl`.

use std::f64::consts::PI;

use super::ingredients::Matter;
use super::plasma::Plasma;
use crate::common::constants::FINE_STRUCTURE;
use crate::physics::dense::crystal::MADELUNG;
use crate::physics::numerics::elementary::inverse_cube_root;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// A cold electron has the kinetic energy KINETIC/r_s², and the exchange energy −EXCHANGE/r_s, in hartrees.
    COLD_KINETIC = 1.105;
    COLD_EXCHANGE = 0.458;
    /// A crystal that is thinner than this share of its density at no pressure would come apart. The fits give it islands of
    /// positive pressure far below that, which are no matter.
    LEAST_COMPRESSION = 0.5;
    /// A pressure or an entropy counts as positive if it is this many times the rounding of its ideal part, or so.
    CLEAR_OF_ROUNDING = 1000.0;
}

/// r_s, the radius of the sphere that holds one electron, in Bohr radii.
#[inline(always)]
pub fn electron_radius<R: Real>(matter: &Matter<R>) -> R {
    inverse_cube_root(matter.electrons * (4.0 / (3.0 * PI))) * FINE_STRUCTURE
}

/// The density over that at which the cold crystal has no pressure, to about 20%. That is where its energy is least.
#[inline(always)]
pub fn compression<R: Real>(matter: &Matter<R>) -> R {
    let zbar = matter.zbar();
    let binding = zbar * inverse_cube_root(zbar) * -MADELUNG + COLD_EXCHANGE;
    let ratio = R::of(2.0 * COLD_KINETIC) / (binding * electron_radius(matter));
    ratio * ratio * ratio
}

/// Whether a crystal of this density holds together.
#[inline(always)]
pub fn is_bound<R: Real>(matter: &Matter<R>) -> R::Mask {
    R::of(LEAST_COMPRESSION).below(compression(matter))
}

/// Whether the pressure rises with the density.
#[inline(always)]
pub fn resists_compression<R: Real>(plasma: &Plasma<R>) -> R::Mask {
    R::of(0.0).below(plasma.dp_dlnrho_per_ion(plasma.matter.zbar()))
}

/// Whether the plasma is stable, if its pressure is positive.
#[inline(always)]
pub fn is_sound<R: Real>(plasma: &Plasma<R>) -> R::Mask {
    let zero = R::of(0.0);
    let holds_together = plasma.per_ion.solid_fraction.at_most(zero) | is_bound(plasma.matter);
    holds_together
        & resists_compression(plasma)
        & zero.below(plasma.cv())
        & (plasma.ions * (CLEAR_OF_ROUNDING * R::TUNING.epsilon)).below(plasma.entropy())
}

#[inline(always)]
pub fn is_stable<R: Real>(plasma: &Plasma<R>) -> R::Mask {
    is_sound(plasma) & (plasma.ideal_pressure() * (CLEAR_OF_ROUNDING * R::TUNING.epsilon)).at_most(plasma.pressure())
}
