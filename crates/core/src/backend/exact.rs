//! The `exact` backend: Gauss–Legendre quadrature of the integrals themselves (eqs. 3 to 7).
//!
//! The variable is the kinetic energy over t. Every integrand is positive, the entropy's and the heat capacity's too,
//! so no result is a difference of larger numbers.

use std::f64::consts::PI;

use once_cell::race::OnceBox;

use super::{converged_density, reference};
use crate::Statistics;
use crate::cells::Species;
use crate::fit::Form;
use crate::physics::gas::method::Method;
use crate::physics::gas::potential::Potential;
use crate::physics::gas::state::{AtDensity, AtPsi, Relativity, SecondDerivatives, State};
use crate::physics::gas::totals::Gas;
use crate::physics::numerics::block::Block;
use crate::physics::numerics::scaled::Scaled;

const POINTS: usize = 16;
/// Panel edges, as distances from the Fermi surface. They start narrow because the occupation has poles at ±iπ.
const EDGES: [f64; 9] = [0.0, 3.0, 6.0, 10.0, 16.0, 24.0, 34.0, 46.0, 60.0];

/// Gauss–Legendre nodes and weights on (0, 1).
fn rule() -> [(f64, f64); POINTS] {
    static RULE: OnceBox<[(f64, f64); POINTS]> = OnceBox::new();
    *RULE.get_or_init(|| Box::new(find_rule()))
}

fn find_rule() -> [(f64, f64); POINTS] {
    let order = POINTS as f64;
    std::array::from_fn(|index| {
        let mut x = (PI * (index as f64 + 0.75) / (order + 0.5)).cos();
        let mut slope = 0.0;
        for _ in 0..8 {
            let next =
                |(lower, value): (f64, f64), n: f64| (value, ((2.0 * n - 1.0) * x * value - (n - 1.0) * lower) / n);
            let (lower, value) = (2..=POINTS).map(|n| n as f64).fold((1.0, x), next);
            slope = order * (x * value - lower) / (x * x - 1.0);
            x -= value / slope;
        }
        (0.5 * (1.0 + x), 1.0 / ((1.0 - x * x) * slope * slope))
    })
}

/// The integrals of a species. `form` serves only to give the fit's variable f or h.
pub struct Exact<'a> {
    pub form: &'a Form,
    pub species: Species,
}

/// One point of the quadrature. Weights and occupations are mantissas of the state's power of two.
struct Node {
    /// The kinetic energy over t, and that less max(psi, 0), each accurate by itself.
    energy: f64,
    offset: f64,
    /// The quadrature weight times the density of states.
    weight: f64,
    /// Momentum times velocity, over 3t.
    pressure: f64,
    /// ∂ln(density of states)/∂energy.
    growth: f64,
    occupation: f64,
    /// 1 ∓ the occupation.
    vacancy: f64,
    entropy: f64,
}

impl Exact<'_> {
    fn bose(&self) -> bool {
        self.species.statistics == Statistics::Bose
    }

    /// (energy, offset, weight) of each point.
    fn points(&self, psi: f64, t: f64) -> Vec<(f64, f64, f64)> {
        let surface = psi.max(0.0);
        let below = EDGES[1..].iter().rev().map(|edge| -edge);
        let edges: Vec<f64> = below.chain(EDGES).filter(|edge| surface + edge >= 3.0).collect();
        let mut points = Vec::with_capacity(40 * POINTS);
        for pair in edges.windows(2) {
            let low = pair[0];
            let width = pair[1] - pair[0];
            // A panel near zero energy is cut up, since the density of states has a square root there.
            let parts = (width / (surface + low)).ceil();
            for (part, (x, weight)) in (0..parts as usize).flat_map(|part| rule().map(|node| (part, node))) {
                let offset = low + width * (part as f64 + x) / parts;
                points.push((surface + offset, offset, width * weight / parts));
            }
        }
        // The rest goes in the root of the energy, with panels that halve until they pass the nearest singularity:
        // at −2/t for the relativistic kinematics, and at psi for bosons.
        let mut nearest = if self.species.mass > 0.0 { (2.0 / t).min(1.0) } else { 1.0 };
        if self.bose() {
            nearest = if psi < 0.0 { nearest.min(-psi) } else { nearest * 1e-10 };
        }
        let mut high = (surface + edges[0]).sqrt();
        while high > 0.0 {
            let mut low = if high * high > 0.25 * nearest { 0.5 * high } else { 0.0 };
            if high * high > 3.0 && surface < 80.0 {
                low = low.max((high * high - 4.0).max(0.0).sqrt());
            }
            for (x, weight) in rule() {
                let root = low + (high - low) * x;
                points.push((root * root, root * root - surface, 2.0 * root * (high - low) * weight));
            }
            high = low;
        }
        points
    }

    /// The nodes, and the power of two that their sums are in.
    fn nodes(&self, psi: f64, t: f64) -> (Vec<Node>, f64) {
        let mass = self.species.mass;
        let fugacity = reference::fugacity(psi.min(0.0));
        let reach = t * psi.max(1.0);
        let exponent = Relativity::of(reach, mass).volume.exponent;
        let side = (-exponent / 3.0).exp2();
        let node = |(energy, offset, weight): (f64, f64, f64)| {
            let kinetic = energy * t;
            let momentum = kinetic.sqrt() * (kinetic + 2.0 * mass).sqrt();
            let total = kinetic + mass;
            let excess = offset - psi.min(0.0);
            let small = (-excess.abs()).exp();
            let boltzmann = fugacity.mantissa * (-offset.abs()).exp();
            // ±ln(1 ± small), over small.
            let log_ratio = |log: f64| if small > 1e-20 { log / small } else { 1.0 };
            let (occupation, vacancy, entropy) = if self.bose() {
                let vacancy = -1.0 / (-excess).exp_m1();
                let log = if small < 0.5 { -(-small).ln_1p() } else { vacancy.ln() };
                (boltzmann * vacancy, vacancy, boltzmann * (excess * vacancy + log_ratio(log)))
            } else {
                let large = 1.0 / (1.0 + small);
                let entropy = boltzmann * (excess.abs() * large + log_ratio(small.ln_1p()));
                if excess < 0.0 { (large, small * large, entropy) } else { (boltzmann * large, large, entropy) }
            };
            let pressure = energy * (kinetic + 2.0 * mass) / (3.0 * total);
            let growth = t / total + total / (energy * (kinetic + 2.0 * mass));
            let weight = weight * (momentum * side) * (total * (t * side * side));
            Node { energy, offset, weight, pressure, growth, occupation, vacancy, entropy }
        };
        (self.points(psi, t).into_iter().map(node).collect(), exponent + fugacity.exponent)
    }

    fn integrate(&self, psi: f64, t: f64) -> State<f64> {
        let (nodes, exponent) = self.nodes(psi, t);
        let rho = integral(&nodes, |node| node.occupation);
        let s = integral(&nodes, |node| node.entropy);
        // Moments of the energy over the thermally active states.
        let moment =
            |power: &dyn Fn(&Node) -> f64| integral(&nodes, |node| node.occupation * node.vacancy * power(node)) / rho;
        let dpsi_dlnrho = if self.bose() && psi == 0.0 { 0.0 } else { 1.0 / moment(&|_| 1.0) };
        // For fermions the first moment cancels across the surface, so it is integrated by parts.
        let dlnrho_dlnt = if self.bose() {
            moment(&|node| node.energy - psi)
        } else {
            integral(&nodes, |node| node.entropy * node.growth) / rho
        };
        let mean = moment(&|node| node.offset) * dpsi_dlnrho;
        let cv = moment(&|node| (node.offset - mean).powi(2));
        State {
            psi,
            exponent,
            rho,
            p: t * integral(&nodes, |node| node.occupation * node.pressure),
            u: t * integral(&nodes, |node| node.occupation * node.energy),
            s,
            second: SecondDerivatives { dpsi_dlnrho, dlnrho_dlnt, cv, dp_dt: s / rho - dlnrho_dlnt * dpsi_dlnrho },
        }
    }
}

fn integral(nodes: &[Node], integrand: impl Fn(&Node) -> f64) -> f64 {
    nodes.iter().map(|node| node.weight * integrand(node)).sum()
}

impl Method<f64> for Exact<'_> {
    fn species(&self) -> Species {
        self.species
    }

    fn states(&self, points: &[AtPsi<f64>], _second: bool, states: &mut Block<State<f64>>) {
        states.extend(points.iter().map(|point| self.integrate(point.psi, point.t)));
    }

    fn states_near(&self, points: &[AtDensity<f64>], _second: bool, states: &mut Block<State<f64>>) {
        converged_density::states(self, points, states);
    }

    fn variable_at(&self, psi: f64) -> Scaled<f64> {
        reference::variable(self.form, psi)
    }

    fn scalar_share(&self, AtPsi { psi, t }: AtPsi<f64>) -> f64 {
        let nodes = self.nodes(psi, t).0;
        let mass = self.species.mass;
        integral(&nodes, |node| node.occupation * mass / (mass + node.energy * t))
            / integral(&nodes, |node| node.occupation)
    }

    /// Integrates the difference of the occupations, n₊ (1 ∓ n₋)(1 − exp(−2 mu/t)), as a product.
    fn refine(&self, gas: &mut Gas<f64>, at: &Potential<f64>) {
        let Potential { psi, mu_over_t, t, .. } = *at;
        if mu_over_t > 2.0 {
            return;
        }
        if self.bose() && self.species.mass == 0.0 {
            gas.net = 0.0;
            gas.drho_dt = 0.0;
            return;
        }
        let sign = if self.bose() { -1.0 } else { 1.0 };
        let split = -(-2.0 * mu_over_t).exp_m1();
        let mut net = 0.0;
        let mut drho_dt = 0.0;
        for node in self.nodes(psi, t).0 {
            let excess = node.energy - psi;
            let anti_excess = node.energy - psi + 2.0 * mu_over_t;
            let anti = 1.0 / (anti_excess.exp_m1() + (1.0 + sign));
            let difference = node.weight * node.occupation * (1.0 - sign * anti) * split;
            net += difference;
            drho_dt += difference
                * (excess * node.vacancy - sign * anti_excess * anti - 2.0 * mu_over_t / (2.0 * mu_over_t).exp_m1());
        }
        gas.net = net;
        gas.drho_dt = drho_dt;
    }
}
