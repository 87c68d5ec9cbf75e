//! The scalar density of one species over its number density, which is the mean of m/E over its particles.
//!
//! The scalar density is (e − 3p)/m, which cancels for light particles. So the share has a polynomial S of its own, for
//! every coefficient set:
//!
//! ```text
//! share = (1 − y)(1 + y S(x, w)),    w = √(1 − y)
//! ```
//!
//! x measures the degeneracy, and y how relativistic the gas is. Both run from 0 to 1. `scripts/fit_scalar_share.py`
//! fits S and prints its terms: a row for each power of x − ½, and in it the powers of w − ½, both from the lowest up.
//!
//! Twin of `crates/kernels/shaders/gas/scalar_share.wgsl`.

use crate::Statistics;
use crate::cells::Species;
use crate::physics::numerics::horner::horner;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::scaled::Scaled;

/// The terms for fermions. The share that they give is within 1e-06.
#[rustfmt::skip]
pub const FERMION_SHARE: [[f64; 10]; 9] = [
    [-0.5397508, -0.1532944, -0.2030651, -0.0669757, 0.0095797, 0.0523735, 0.0966462, 0.1140749, 0.2122012, 0.2212214],
    [-0.0455301, -0.1805099, -0.3033339, -0.3661056, -0.4594486, -0.4192644, -0.4063124, -0.2838779, -0.2508452, -0.2197585],
    [0.0243902, 0.0523278, 0.0487534, -0.0023908, -0.0729805, -0.2021358, -0.2786589, -0.6066252, -0.9388907, -0.5628259],
    [-0.0116818, -0.0394275, -0.0463698, -0.0301024, -0.0122703, 0.0479780, 0.0923375, 0.0589140, -0.3135543, -0.4046629],
    [0.0005143, 0.0046030, -0.0106927, -0.0344259, -0.0658236, -0.1019960, -0.1038219, -0.1335461, -0.0538651, 0.0346660],
    [-0.0115682, -0.0304314, -0.0488492, -0.0528331, -0.0614896, -0.0620206, -0.0677209, -0.1270314, -0.3369141, -0.2849151],
    [-0.0156555, -0.0329350, -0.0743288, -0.0974809, -0.1247350, -0.1415376, -0.1250756, -0.2023075, -0.3047758, -0.1948296],
    [-0.0045780, 0.0299772, 0.0506957, 0.0505919, 0.0615295, 0.0544338, 0.0491029, 0.0182275, -0.1403082, -0.1425971],
    [0.0150742, 0.0870664, 0.1537220, 0.1644587, 0.1855245, 0.1863071, 0.1786468, 0.1909975, 0.1793546, 0.0472037],
];

/// The terms for bosons. The share that they give is within 2e-04.
#[rustfmt::skip]
pub const BOSON_SHARE: [[f64; 9]; 8] = [
    [-0.3360867, 0.2428751, 0.2324898, 0.1356678, 0.1048849, -0.1476626, 0.0867433, -0.0800691, -0.1649877],
    [0.4179705, 0.6858135, 0.3596091, -0.4525212, -0.6726630, -0.8843467, 0.1921025, 0.0609673, 0.3869255],
    [0.1722765, 0.2779146, -0.5775529, -1.2781468, -0.8253505, 0.2516473, 2.1828264, 1.1874156, 0.7641502],
    [0.0684293, 0.1416693, -0.6514685, -0.7210337, 0.2624815, 2.3904448, 4.3605343, -2.3182325, -7.0543895],
    [0.0259071, 0.0882853, -0.5030074, -0.4373187, 0.7387186, 5.4692361, -0.3053416, -18.4179889, 9.8214892],
    [0.0098679, 0.0573727, -0.4765457, -0.1910453, 4.3956643, 6.0519112, -37.8054507, -24.9081175, 114.9948900],
    [0.0051099, 0.0129619, -0.6376034, 1.5828149, 9.7607727, -14.0677707, -79.9744166, 59.6237634, 163.9132167],
    [0.0025139, -0.0169820, -0.4412167, 2.3134127, 6.3823312, -25.2121484, -45.2035689, 108.9299240, 33.7378404],
];

/// What takes the f of a set with this `a` to that for a = 0.433, or its h to that for a = 1.
pub fn scale(statistics: Statistics, a: f64) -> f64 {
    if statistics == Statistics::Fermi { 0.433 / a } else { 1.0 / a.sqrt() }
}

#[inline(always)]
fn polynomial<R: Real, const COLUMNS: usize>(rows: &[[f64; COLUMNS]], x: R, w: R) -> R {
    let mut sum = R::of(0.0);
    for row in rows.iter().rev() {
        sum = sum.fma(x - 0.5, horner(w - 0.5, row));
    }
    sum
}

/// The mean of m/E over a species. `variable` is the f or h of the coefficient set.
#[inline(always)]
pub fn scalar_share<R: Real>(species: Species, a: f64, variable: Scaled<R>, t: R) -> R {
    let size = variable.exponent.max(R::of(-40.0)).min(R::of(40.0)).pow2();
    let standard_variable = variable.mantissa * size * scale(species.statistics, a);
    let one_minus_x = (standard_variable + 1.0).recip();
    let is_fermi = species.statistics == Statistics::Fermi;
    let g = if is_fermi { t * (standard_variable + 1.0).sqrt() } else { t };
    let inverse = (g + species.mass).recip();
    let y = g * inverse;
    let one_minus_y = inverse * species.mass;
    let correction = if is_fermi {
        polynomial(&FERMION_SHARE, standard_variable * one_minus_x, one_minus_y.sqrt())
    } else {
        polynomial(&BOSON_SHARE, one_minus_x, one_minus_y.sqrt())
    };
    one_minus_y * y.fma(correction, R::of(1.0))
}
