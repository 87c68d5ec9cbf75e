//! Density → psi for the scalar backends: Newton's method in a bracket, run to convergence.

use std::f64::consts::LN_2;

use crate::Statistics;
use crate::physics::gas::method::Method;
use crate::physics::gas::pairs::{Wants, gases_at};
use crate::physics::gas::potential::Potential;
use crate::physics::gas::state::{AtDensity, State};
use crate::physics::numerics::block::Block;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::scaled::Scaled;

const MAX_STEPS: usize = 200;

/// `Method::states_near`, to rounding.
pub fn states(method: &impl Method<f64>, points: &[AtDensity<f64>], states: &mut Block<State<f64>>) {
    states.extend(points.iter().map(|point| method.state_at(psi_of_density(method, point), point.t, true)));
}

fn psi_of_density(method: &impl Method<f64>, &AtDensity { rho, t, has_pairs }: &AtDensity<f64>) -> f64 {
    let species = method.species();
    if rho.mantissa == 0.0 {
        return f64::TUNING.psi_floor.max(-species.mass / t);
    }
    let bose = species.statistics == Statistics::Bose;
    let newton = |psi: f64| newton_step(method, rho, Potential::of_psi(species, psi, t, has_pairs), has_pairs);
    if bose && newton(0.0).1 >= 0.0 {
        return 0.0;
    }
    let lowest = if has_pairs { f64::TUNING.psi_floor.max(-species.mass / t) } else { f64::TUNING.psi_floor };
    let mut low = lowest;
    let mut high = if bose { 0.0 } else { 1e13 };
    let filling = (rho.exponent - 1.5 * (t.log2() + (t + species.mass).log2())) * LN_2;
    let mut psi = if bose { filling.min(-0.5) } else { filling.min(0.0) + (filling.min(80.0) / 3.0).exp() }.max(lowest);
    for _ in 0..MAX_STEPS {
        let (step, lack) = newton(psi);
        let resolution = 1e-14 * (psi.abs() + if bose { 0.0 } else { 1.0 });
        if lack.abs() <= 1e-14 {
            return psi;
        }
        if step.abs() <= resolution || high - low <= 0.1 * resolution {
            return (psi + step).clamp(low, high);
        }
        if lack > 0.0 {
            low = psi
        } else {
            high = psi
        }
        // The density is smooth in √−psi for bosons, and a power of psi for degenerate fermions.
        let next = match psi {
            _ if bose && psi > -1.0 && step < -2.0 * psi => psi * (1.0 + 0.5 * step / psi).powi(2),
            _ if psi > 5.0 => psi * (step / psi).exp(),
            _ => psi + step,
        };
        let next = next.max(lowest);
        let inside = (low < next || (next == lowest && low == lowest)) && next < high;
        psi = if inside { next } else { (0.5 * (low.asinh() + high.asinh())).sinh() };
    }
    psi
}

/// Newton's step in psi on ln(particles/(target + antiparticles)), and the shortfall relative to the target.
fn newton_step(method: &impl Method<f64>, rho: Scaled<f64>, at: Potential<f64>, has_pairs: bool) -> (f64, f64) {
    let mut gases = Block::new();
    gases_at(
        method,
        &[Potential { has_pairs, ..at }],
        Wants { second: true, net: true, ..Wants::default() },
        &mut gases,
    );
    let gas = gases[0];
    let target = rho.over(gas.exponent);
    let lack = target - gas.net;
    let log_ratio = if lack.abs() < 0.5 * gas.majority {
        (lack / gas.majority).ln_1p()
    } else if has_pairs && target.is_finite() {
        ((target + (gas.majority - gas.net).max(0.0)) / gas.majority).max(1e-30).ln()
    } else {
        (rho.mantissa / gas.majority).ln() + (rho.exponent - gas.exponent) * LN_2
    };
    (log_ratio * gas.majority * gas.dpsi_drho, lack / target.clamp(f64::MIN_POSITIVE, f64::MAX))
}
