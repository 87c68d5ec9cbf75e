//! The 21 entries of one node.
//!
//! The integrals give the free energy f with its first and second derivatives. The higher ones are differences along the
//! density d. Each is taken of a quantity that has all its digits: in cold matter one that vanishes at 0 K, and among pairs
//! one that vanishes with the net density.

use fermibose_core::common::constants::AVOGADRO;
use fermibose_core::common::constants::electron::{KELVIN, SPECIFIC_ENERGY};

use super::axis::Point;
use super::electrons::Electrons;

/// The step in ln d of the differences. Their truncation, of its fourth power, and their rounding are both about 1e-9.
const STEP: f64 = 0.01;
/// The evaluations that a node takes.
pub const STENCIL: usize = 5;

/// A quantity and its derivatives by the density and the temperature, in the order of the file.
#[derive(Clone, Copy)]
pub struct Bicubic {
    pub value: f64,
    pub by_d: f64,
    pub by_t: f64,
    pub by_d_t: f64,
}

/// One node's line in each of the four blocks.
#[derive(Clone, Copy)]
pub struct Node {
    /// `free_energy[m][n]` is the m-th derivative by the density of the n-th by the temperature.
    pub free_energy: [[f64; 3]; 3],
    pub dp_drho: Bicubic,
    pub eta: Bicubic,
    /// The electrons and the positrons together, per cm³.
    pub number_density: Bicubic,
}

/// The points at which the node at `centre` needs the integrals.
pub fn stencil(centre: Point) -> [Point; STENCIL] {
    [-2.0, -1.0, 0.0, 1.0, 2.0].map(|steps: f64| Point { density: centre.density * (steps * STEP).exp(), ..centre })
}

/// The first and the second derivative of a quantity by ln d, to the fourth order.
fn differences(gases: &[Electrons; STENCIL], quantity: fn(&Electrons) -> f64) -> (f64, f64) {
    let [far_below, below, centre, above, far_above] = gases.each_ref().map(quantity);
    let slope = 8.0 * (above - below) - (far_above - far_below);
    let curvature = 16.0 * ((above - centre) + (below - centre)) - ((far_above - centre) + (far_below - centre));
    (slope / (12.0 * STEP), curvature / (12.0 * STEP * STEP))
}

impl Node {
    /// `gases` are those at the points of its `stencil`.
    pub fn of(Point { density: d, temperature: t }: Point, gases: &[Electrons; STENCIL]) -> Self {
        let gas = gases[STENCIL / 2];
        let (dcv_dlnd, d2cv_dlnd2) = differences(gases, |gas| gas.cv);
        let (dp_drho_by_lnd, _) = differences(gases, |gas| gas.dp_drho);
        let (dpositrons_dt_by_lnd, _) = differences(gases, |gas| gas.dpositrons_dt);
        // By Gibbs and Duhem, ∂P/∂d = ∂μ/∂ln d. So these are ∂²P/∂d∂T, and its derivative by ln d.
        let (dp_drho_by_t, dp_drho_by_t_lnd) = differences(gases, |gas| gas.dmu_dt);

        // ∂f/∂d = P/d², ∂f/∂T = −s, and ∂²f/∂T² = −cv/T.
        let f = [gas.energy - t * gas.entropy, -gas.entropy, -gas.cv / t];
        let f_by_d = [gas.pressure / (d * d), gas.dp_dt / (d * d), -dcv_dlnd / (d * t)];
        let f_by_d_d = [
            (gas.dp_drho - 2.0 * gas.pressure / d) / (d * d),
            (dp_drho_by_t - 2.0 * gas.dp_dt / d) / (d * d),
            -(d2cv_dlnd2 - dcv_dlnd) / (d * d * t),
        ];

        // eta is μ over this, less the rest energy.
        let thermal_energy = t * (SPECIFIC_ENERGY / KELVIN);
        Self {
            free_energy: [f, f_by_d, f_by_d_d],
            dp_drho: Bicubic {
                value: gas.dp_drho,
                by_d: dp_drho_by_lnd / d,
                by_t: dp_drho_by_t,
                by_d_t: dp_drho_by_t_lnd / d,
            },
            eta: Bicubic {
                value: gas.eta,
                by_d: gas.dp_drho / (d * thermal_energy),
                by_t: gas.dmu_dt / thermal_energy - gas.eta / t,
                by_d_t: (dp_drho_by_t - gas.dp_drho / t) / (d * thermal_energy),
            },
            number_density: Bicubic {
                value: d * AVOGADRO + 2.0 * gas.positrons,
                by_d: AVOGADRO + 2.0 * gas.dpositrons_drho,
                by_t: 2.0 * gas.dpositrons_dt,
                by_d_t: 2.0 * dpositrons_dt_by_lnd / d,
            },
        }
    }

    /// Its line in the first block: f, fd, ft, fdd, ftt, fdt, fddt, fdtt and fddtt, as the readers call them.
    pub fn free_energy_line(&self) -> [f64; 9] {
        let [[f, ft, ftt], [fd, fdt, fdtt], [fdd, fddt, fddtt]] = self.free_energy;
        [f, fd, ft, fdd, ftt, fdt, fddt, fdtt, fddtt]
    }
}

impl Bicubic {
    pub fn line(&self) -> [f64; 4] {
        [self.value, self.by_d, self.by_t, self.by_d_t]
    }
}
