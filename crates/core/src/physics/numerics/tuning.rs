//! Term counts, thresholds and starting polynomials of the numerics. The shaders are handed these same values.

use crate::Precision;

/// Defines `Tuning` from a list of names with their values in f32 and in f64.
macro_rules! tuning {
    ($($(#[$doc:meta])* $name:ident: $single:expr, $double:expr;)+) => {
        /// The values for one precision.
        #[derive(Clone, Copy)]
        pub struct Tuning {
            pub double: bool,
            $($(#[$doc])* pub $name: f64,)+
        }

        impl Tuning {
            pub const fn of(precision: Precision) -> Self {
                Self { double: matches!(precision, Precision::F64), $($name: precision.choose($single, $double),)+ }
            }

            pub fn named(&self) -> Vec<(&'static str, f64)> {
                vec![$((stringify!($name), self.$name),)+]
            }
        }
    };
}

tuning! {
    epsilon: f32::EPSILON as f64, f64::EPSILON;
    smallest_normal: f32::MIN_POSITIVE as f64, f64::MIN_POSITIVE;
    largest: 3.402_823_4e38, f64::MAX;
    /// Two to plus or minus this power is a normal number.
    exponent_range: 126.0, 1022.0;
    /// ln 2 in two parts; a multiple of the first is exact.
    ln2_high: 0.693_359_375, 0.693_147_180_369_123_8;
    ln2_low: -2.121_944_400_546_905_7e-4, 1.908_214_929_270_587_7e-10;
    /// Any gas with a lower psi is empty, in any units.
    psi_floor: -4000.0, -4000.0;
    /// Beyond this psi the gas is cold: it is evaluated here, and what is linear in t is scaled.
    psi_cold: 1e9, 1e9;
    /// The lowest t that is evaluated; below it, thermal densities are too small to hold.
    t_floor: 1e-34, 1e-280;
    /// Antiparticles are left out where they are rarer than particles by this many e-folds.
    pair_gap: 22.0, 38.0;
    /// The error in mu/t at which the net density passes from quadrature to subtraction.
    quadrature_error: 3e-7, 2e-13;
    /// The least mu/t at which the two species' ∂ln rho/∂ln t are subtracted.
    probe: 0.04, 1e-3;
    /// A density solve with a larger relative residual has failed.
    density_tolerance: 2.5e-5, 8e-12;
    /// The largest relative error of the density that a linear move may remove.
    move_tolerance: 2.5e-5, 3e-6;
    /// A bracket that is this narrow holds a jump.
    bracket_tolerance: 3e-6, 3e-13;
    /// A search cannot tell whether a Coulomb correction holds that is within this of its limit.
    coulomb_limit_tolerance: 2.5e-5, 1e-6;
    /// Below this Γ, the interaction in the liquid of dense ions is a series.
    weak_coupling: 0.1, 0.01;
    /// Below this e, the integral of the electrons' exchange and correlation is a quadrature.
    smooth_exchange: 0.1, 1e-3;
}

/// (eʳ − 1 − r)/r², Taylor's series.
const EXP_SERIES: [f64; 11] = {
    let mut series = [0.5; 11];
    let mut n = 1;
    while n < series.len() {
        series[n] = series[n - 1] / (n + 2) as f64;
        n += 1;
    }
    series
};

/// 2 atanh(s)/s in powers of s².
const LN_SERIES: [f64; 10] = {
    let mut series = [0.0; 10];
    let mut n = 0;
    while n < series.len() {
        series[n] = 2.0 / (2 * n + 1) as f64;
        n += 1;
    }
    series
};

/// ((1 − r)^(−1/3) − 1)/r, the binomial series.
const CUBE_ROOT_SERIES: [f64; 8] = {
    let mut series = [1.0 / 3.0; 8];
    let mut n = 1;
    while n < series.len() {
        series[n] = series[n - 1] * (3 * n + 1) as f64 / (3 * n + 3) as f64;
        n += 1;
    }
    series
};

/// f/(a z) for a fugacity z = exp(psi) up to 1, in powers of z − ½: eq. 15 solved at Chebyshev's nodes.
const FUGACITY_SERIES_F32: [f64; 9] = [
    4.81555849e-01,
    -9.84829916e-02,
    3.32394845e-02,
    -1.36910863e-02,
    6.28125120e-03,
    -3.05172902e-03,
    1.56887221e-03,
    -1.01066488e-03,
    5.56481099e-04,
];
const FUGACITY_SERIES_F64: [f64; 17] = [
    0.48155584895530834,
    -0.09848303449166419,
    0.033239509037965256,
    -0.013688811616133107,
    0.00627995338993371,
    -0.0030839380571827334,
    0.001587241159680408,
    -0.0008455026591234394,
    0.00046238149608329574,
    -0.00025808704173892666,
    0.00014654123954820224,
    -8.497956277099293e-05,
    4.95189605119273e-05,
    -2.6520210916678586e-05,
    1.5697337955509578e-05,
    -1.5359378224885263e-05,
    9.285106148525001e-06,
];

impl Tuning {
    #[inline(always)]
    pub fn fugacity_series(&self) -> &'static [f64] {
        if self.double { &FUGACITY_SERIES_F64 } else { &FUGACITY_SERIES_F32 }
    }

    #[inline(always)]
    pub fn exp_series(&self) -> &'static [f64] {
        if self.double { &EXP_SERIES } else { &EXP_SERIES[..6] }
    }

    #[inline(always)]
    pub fn cube_root_series(&self) -> &'static [f64] {
        if self.double { &CUBE_ROOT_SERIES } else { &CUBE_ROOT_SERIES[..3] }
    }

    #[inline(always)]
    pub fn ln_series(&self) -> &'static [f64] {
        if self.double { &LN_SERIES } else { &LN_SERIES[..5] }
    }
}

/// A minimax fit of the correction to the first guess of psi → f, which then gives f to 1%. See
/// `fermion::Degeneracy::of_psi`.
pub const FERMION_GUESS: [f64; 7] =
    [-0.874_263_6, -4.776_550_7, -9.954_838_8, 14.527_508, 69.282_116, -27.531_999, -171.507_45];

/// Minimax guess for psi → h, good to 0.16%. See `boson::Degeneracy::of_psi`.
pub const BOSON_GUESS: [f64; 9] =
    [1.892_188_6, -2.035_126, -3.934_999_8, 9.940_495, 24.247_642, -40.175_816, -96.697_278, 69.427, 152.474_28];

/// Steps of the boson density solvers.
pub const BOSON_STEPS: usize = 4;
pub const BOSON_PAIR_STEPS: usize = 6;
/// A search for the temperature or the density gives up after this many evaluations.
pub const SEARCH_STEPS: usize = 40;
/// Steps on the closed-form model that starts a search. That of an energy, an enthalpy or a pressure takes one fewer.
pub const MODEL_STEPS: usize = 3;
