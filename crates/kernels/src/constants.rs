//! The constants that the shaders refer to: coefficients, thresholds, and the choices of a job. They exist once, in Rust.

use fermibose_core::common::constants::{self, domain, electron};
use fermibose_core::fit::inverse::{self, Inverse};
use fermibose_core::fit::{Form, Polynomial};
use fermibose_core::physics::dense::{crystal, exchange, liquid, variables};
use fermibose_core::physics::gas::{
    classical, condensation, fermion_density, hot_bosons, pairs, potential, scalar_share,
};
use fermibose_core::physics::job::{CompositionColumns, Job};
use fermibose_core::physics::matter::{
    at_pressure, bracket, coulomb, crystal_guess, dense_ions, dense_search, dense_steps, density_guess, extrapolation,
    hot_pairs, ingredients, melting, phase_choice, plasma, residual, root_choice, rough_model, search, second_root,
    stability, temperature_guess, zero_kelvin,
};
use fermibose_core::physics::numerics::{curve, elementary, tuning};
use fermibose_core::physics::species_fields;
use fermibose_core::{Field, Precision, Statistics, Status};

use super::arguments::WORKGROUP_SIZE;

/// Lists constants under their own names.
macro_rules! named {
    ($($module:ident: $($name:ident),+;)+) => { [$($((stringify!($name), $module::$name),)+)+] };
}

/// The name of an enum's member in small letters, such as `no_solution`.
pub fn snake_case(member: impl std::fmt::Debug) -> String {
    let mut words = String::new();
    for letter in format!("{member:?}").chars() {
        if letter.is_uppercase() && !words.is_empty() {
            words.push('_');
        }
        words.push(letter.to_ascii_lowercase());
    }
    words
}

/// The value of a constant.
#[derive(Clone, PartialEq)]
pub enum Value {
    Switch(bool),
    Count(i32),
    Code(u32),
    Real(f64),
    /// A polynomial, whose terms run from the highest powers down.
    Polynomial {
        rows: usize,
        terms: Vec<f64>,
    },
    /// The value of the constant with this name.
    Same(&'static str),
}

/// The constants of a shader with their names, which are in capitals.
#[derive(Default)]
pub struct Constants(pub Vec<(String, Value)>);

impl Constants {
    /// The constants that depend on the coefficient set and the precision alone, and not on the job.
    pub fn of_set(form: &Form, precision: Precision) -> Self {
        let mut constants = Self::default();
        constants.fit(form, precision);
        constants.numerics(precision);
        constants.physics();
        constants
    }

    /// The constants, with its own value for each that is the same as another.
    pub fn spelled_out(&self) -> Vec<(String, Value)> {
        let own = |value: &Value| match value {
            Value::Same(other) => self.0.iter().find(|(name, _)| name == other).map(|found| found.1.clone()),
            _ => None,
        };
        self.0.iter().map(|(name, value)| (name.clone(), own(value).unwrap_or_else(|| value.clone()))).collect()
    }

    fn declare(&mut self, name: &str, value: Value) {
        self.0.push((name.to_uppercase(), value));
    }

    fn count(&mut self, name: &str, count: usize) {
        self.declare(name, Value::Count(count as i32));
    }

    fn reals<'a>(&mut self, values: impl IntoIterator<Item = (&'a str, f64)>) {
        for (name, value) in values {
            self.declare(name, Value::Real(value));
        }
    }

    fn polynomial<'a>(&mut self, name: &str, rows: usize, terms: impl IntoIterator<Item = &'a f64>) {
        self.declare(name, Value::Polynomial { rows, terms: terms.into_iter().copied().collect() });
    }

    pub fn add_job(&mut self, job: &Job) {
        for (name, value) in [
            ("BOSE", job.species.statistics == Statistics::Bose),
            ("HAS_MASS", job.species.mass > 0.0),
            ("PAIRS", job.species.pairs),
            ("COULOMB", job.parts.has_coulomb()),
            ("DENSE_IONS", job.parts.has_dense_ions()),
            ("HAS_COMPOSITION_DERIVATIVES", job.has_composition_derivatives),
            ("HAS_RADIATION", job.parts.has_radiation),
            ("HAS_IONS", job.parts.has_ions()),
            ("AT_PRESSURE", job.at_pressure()),
            ("HAS_FLOOR", job.floor.is_some()),
            ("HAS_CEILING", job.ceiling.is_some()),
            ("HAS_GUESS", job.has_guess()),
            ("MINORITY_GOES_FIRST", false),
            ("WANTS_DPSI_DRHO", job.wants.dpsi_drho),
            ("HAS_EXPONENTS", job.has_exponents),
            ("HAS_SUMY", job.composition == CompositionColumns::SumyYe),
            ("HAS_ZBAR", job.composition == CompositionColumns::AbarZbar),
            ("HAS_YE_ALONE", job.composition == CompositionColumns::YeAlone),
            ("WANTS_NET", job.wants.net),
            ("WANTS_DRHO_DT", job.wants.drho_dt),
            ("WANTS_ELECTRON_DETAIL", job.wants.drho_dt),
        ] {
            self.declare(name, Value::Switch(value));
        }
        self.reals([
            ("MASS", job.species.mass),
            ("FLOOR", job.floor.unwrap_or(0.0)),
            ("CEILING", job.ceiling.unwrap_or(0.0)),
            ("INPUT_EPSILON", job.input_epsilon),
            ("LEAST_T", job.search_settings(0.0).temperatures().least),
            ("MOST_T", job.search_settings(0.0).temperatures().most),
        ]);
        self.count("INPUTS", job.input_columns());
        self.count("OUTPUTS", job.output_columns());
        self.count("WORKGROUP_SIZE", WORKGROUP_SIZE as usize);
        self.count("GIVEN", job.given() as usize);
        for &field in Field::ALL {
            self.count(&format!("GIVEN_{field}"), field as usize);
            self.declare(&format!("SLOT_{field}"), Value::Count(job.slot(field).map_or(-1, |slot| slot as i32)));
        }
        let cold_fields = job.outputs.iter().filter(|field| job.searches() && field.entry().is_cold);
        let cold: u64 = cold_fields.filter_map(|&field| job.slot(field)).map(|slot| 1 << slot).sum();
        self.declare("COLD_SLOTS_LOW", Value::Code(cold as u32));
        self.declare("COLD_SLOTS_HIGH", Value::Code((cold >> 32) as u32));
        for status in Status::ALL {
            self.declare(&snake_case(status), Value::Code(status.code().into()));
        }
    }

    pub fn add_dense_ions(&mut self) {
        self.reals(named! { domain: DENSE_ZBAR_MIN, DENSE_ZBAR_MAX; });
        self.count("MODEL_ROUNDS", dense_steps::MODEL_ROUNDS);
        for shared in [
            curve::SHARED,
            variables::SHARED,
            exchange::SHARED,
            liquid::SHARED,
            crystal::SHARED,
            dense_ions::SHARED,
            stability::SHARED,
            crystal_guess::SHARED,
            melting::SHARED,
            phase_choice::SHARED,
            dense_steps::SHARED,
            dense_search::SHARED,
        ] {
            self.reals(shared.iter().copied());
        }
        for (name, terms) in [exchange::POLYNOMIALS, liquid::POLYNOMIALS, crystal::POLYNOMIALS].concat() {
            self.polynomial(name, 1, terms.iter().rev());
        }
    }

    fn fitted(&mut self, name: &str, polynomial: &Polynomial) {
        self.polynomial(name, polynomial.shape()[0], polynomial.coefficients());
    }

    /// A polynomial whose terms run from the lowest powers up.
    fn ascending<const COLUMNS: usize>(&mut self, name: &str, rows: &[[f64; COLUMNS]]) {
        self.polynomial(name, rows.len(), rows.as_flattened().iter().rev());
    }

    fn fit(&mut self, form: &Form, precision: Precision) {
        self.reals([("FIT_A", form.a), ("FIT_ROOT_A", form.a.sqrt()), ("FIT_B", form.b)]);
        self.declare("INTEGRATES_NEAR_CONDENSATION", Value::Switch(form.integrates_near_condensation));
        self.fitted("PRESSURE_FIT", &form.pressure);
        self.reals([("SHARE_SCALE", scalar_share::scale(form.statistics, form.a))]);
        match form.statistics {
            Statistics::Fermi => {
                let Inverse {
                    ratio,
                    dilute,
                    blocking,
                    corrections,
                    pair_steps,
                    search_tolerance,
                    search_tolerance_log2,
                } = fermibose_core::backend::inverse::of(form, precision);
                self.reals(named! { inverse: G_SCALE, KAPPA, BLOCKING_SCALE; });
                self.reals([("DILUTE_SHIFT", form.dilute_pressure.shift), ("SEARCH_TOLERANCE", *search_tolerance)]);
                self.reals([("SEARCH_TOLERANCE_LOG2", *search_tolerance_log2)]);
                self.reals([classical::SHARED, fermion_density::SHARED].concat());
                self.fitted("DILUTE_PRESSURE_FIT", &form.dilute_pressure.polynomial);
                self.fitted("CLASSICAL_PRESSURE_FIT", &form.classical_pressure);
                self.declare("HAS_HOT_PAIRS", Value::Switch(form.hot_pairs.is_some()));
                let none = Polynomial::of_rows(&vec![vec![0.0; 4]; 4]);
                self.fitted("HOT_PAIRS_FIT", &form.hot_pairs.as_ref().unwrap_or(&none).transposed());
                self.fitted("RATIO_FIT", ratio);
                self.fitted("DILUTE_FIT", dilute);
                self.fitted("ALONG_X", blocking);
                self.count("CORRECTIONS", *corrections);
                self.count("PAIR_STEPS", *pair_steps);
                self.ascending("SHARE_FIT", &scalar_share::FERMION_SHARE);
            }
            // Bosons.
            _ => {
                self.reals([("SLOPE_CORNER", form.boson_slope.corner)]);
                self.fitted("DENSITY_FIT", &form.density);
                self.fitted("SLOPE_EDGE", &form.boson_slope.edge);
                self.fitted("SLOPE_INNER", &form.boson_slope.inner);
                self.declare("ALONG_X", Value::Same("DENSITY_FIT"));
                self.count("CORRECTIONS", 0);
                self.ascending("SHARE_FIT", &scalar_share::BOSON_SHARE);
            }
        }
    }

    fn numerics(&mut self, precision: Precision) {
        let tuning = tuning::Tuning::of(precision);
        self.reals(tuning.named());
        self.reals(named! {
            condensation: CONDENSATION_REACH, NODE_STEP, MISSING_NODES;
        });
        self.reals([
            ("SEARCH_MIN_LOG2", rough_model::SEARCH_MIN.log2()),
            ("SEARCH_MAX_LOG2", rough_model::SEARCH_MAX.log2()),
            ("THINNEST_LOG2", (density_guess::THINNEST / electron::MASS_DENSITY).log2()),
            ("DENSEST_LOG2", (density_guess::DENSEST / electron::MASS_DENSITY).log2()),
            ("RADIATION_LOG2", plasma::RADIATION.log2()),
        ]);
        for (name, count) in named! { tuning: BOSON_STEPS, BOSON_PAIR_STEPS, SEARCH_STEPS, MODEL_STEPS; } {
            self.count(name, count);
        }
        for (name, series) in [
            ("EXP_SERIES", tuning.exp_series()),
            ("FUGACITY_SERIES", tuning.fugacity_series()),
            ("CUBE_ROOT_SERIES", tuning.cube_root_series()),
            ("LN_SERIES", tuning.ln_series()),
            ("LN_SERIES_TAIL", &tuning.ln_series()[1..]),
            ("FERMION_GUESS", &tuning::FERMION_GUESS),
            ("BOSON_GUESS", &tuning::BOSON_GUESS),
            ("COLD_SERIES", &temperature_guess::COLD_SERIES),
        ] {
            self.polynomial(name, 1, series.iter().rev());
        }
        self.count("NODE_COUNT", condensation::NODES.len());
        self.polynomial("NODES", condensation::NODES.len(), condensation::NODES.as_flattened());
        self.ascending("HOT_BOSON_SERIES", &hot_bosons::HOT_BOSON_SERIES);
    }

    fn physics(&mut self) {
        self.reals(named! {
            constants: LIGHT, BOLTZMANN, FINE_STRUCTURE;
            electron: REST_ENERGY, KELVIN, NUMBER_DENSITY, MASS_DENSITY, PRESSURE, SPECIFIC_ENERGY, SPECIFIC_ENTROPY;
            domain: PSI_MIN, PSI_MAX, T_MIN, T_MAX, MU_MAX, RHO_MAX_LOG2;
            domain: DENSITY_MIN, DENSITY_MAX, TEMPERATURE_MIN, TEMPERATURE_MAX, ABAR_MIN, ABAR_MAX, YE_MAX, ZERO_KELVIN_ZBAR_MIN;
            zero_kelvin: ZERO_KELVIN_T_LOG2;
            species_fields: CLASSICAL_PSI;
            plasma: RADIATION;
            coulomb: ENERGY_JUMP, ENTROPY_JUMP;
            ingredients: SACKUR_TETRODE;
        });
        for shared in [
            elementary::SHARED,
            potential::SHARED,
            pairs::SHARED,
            hot_pairs::SHARED,
            extrapolation::SHARED,
            residual::SHARED,
            bracket::SHARED,
            coulomb::SHARED,
            second_root::SHARED,
            root_choice::SHARED,
            search::SHARED,
            rough_model::SHARED,
            temperature_guess::SHARED,
            density_guess::SHARED,
            at_pressure::SHARED,
        ] {
            self.reals(shared.iter().copied());
        }
        for stage in root_choice::Stage::ALL {
            self.declare(&format!("STAGE_{}", snake_case(stage)), Value::Code(stage as u32));
        }
        self.reals(["STRONG_A", "STRONG_B", "STRONG_C", "STRONG_D", "STRONG_ENTROPY"].into_iter().zip(coulomb::STRONG));
        self.reals(["WEAK_A", "WEAK_B", "WEAK_C"].into_iter().zip(coulomb::WEAK));
    }
}
