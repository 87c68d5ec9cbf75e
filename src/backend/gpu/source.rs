//! The text of one shader variant: the files of `shaders/` that a job needs, and the constants that they refer to.

use std::fmt::Write;

use crate::common::constants::{self, domain, electron};
use crate::fit::inverse::{self, Inverse};
use crate::fit::{Form, Polynomial};
use crate::physics::gas::{condensation, hot_bosons, potential};
use crate::physics::job::Job;
use crate::physics::matter::{coulomb, density_guess, ingredients, plasma, temperature_guess};
use crate::physics::numerics::{elementary, tuning};
use crate::physics::results::COLD_FIELDS;
use crate::{Field, Precision, Statistics, Status};

pub const WORKGROUP_SIZE: u32 = 256;

macro_rules! files {
    ($($name:literal),+) => { concat!($(include_str!(concat!("../../../shaders/", $name, ".wgsl")),)+) };
}

/// Lists constants under their own names.
macro_rules! named {
    ($($module:ident: $($name:ident),+;)+) => { [$($((stringify!($name), $module::$name),)+)+] };
}

/// `NoSolution` gives `No_Solution`.
fn with_underscores(name: &str) -> String {
    let mut words = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && !words.is_empty() {
            words.push('_');
        }
        words.push(letter);
    }
    words
}

/// Declarations of constants.
#[derive(Default)]
struct Constants {
    text: String,
    coefficients: Vec<f64>,
}

impl Constants {
    fn declare(&mut self, name: &str, value: impl std::fmt::Display) {
        let _ = writeln!(self.text, "const {} = {value};", name.to_uppercase());
    }

    fn reals<'a>(&mut self, values: impl IntoIterator<Item = (&'a str, f64)>) {
        for (name, value) in values {
            self.declare(name, format_args!("real({value:e})"));
        }
    }

    /// `terms` run from the highest powers down.
    fn polynomial<'a>(&mut self, name: &str, rows: usize, terms: impl IntoIterator<Item = &'a f64>) {
        let start = self.coefficients.len();
        self.coefficients.extend(terms);
        self.declare(name, format_args!("Polynomial({start}, {rows}, {})", (self.coefficients.len() - start) / rows));
    }

    fn job(&mut self, job: &Job) {
        for (name, value) in [
            ("BOSE", job.species.statistics == Statistics::Bose),
            ("PAIRS", job.species.pairs),
            ("COULOMB", job.coulomb),
            ("AT_PRESSURE", job.at_pressure),
            ("HAS_FLOOR", job.floor.is_some()),
            ("WANTS_STIFFNESS", job.wants.stiffness),
            ("HAS_EXPONENTS", job.has_exponents),
            ("HAS_SUMY", job.has_sumy),
            ("HAS_ZBAR", job.has_zbar),
            ("WANTS_NET", job.wants.net),
            ("WANTS_DRHO_DT", job.wants.drho_dt),
        ] {
            self.declare(name, value);
        }
        self.reals([
            ("MASS", job.species.mass),
            ("FLOOR", job.floor.unwrap_or(0.0)),
            ("LEAST_T", job.goal().range().least),
        ]);
        self.declare("INPUTS", job.input_columns());
        self.declare("OUTPUTS", job.output_columns());
        self.declare("WORKGROUP_SIZE", WORKGROUP_SIZE);
        self.declare("GIVEN", job.given() as usize);
        for &field in Field::ALL {
            self.declare(&format!("GIVEN_{field}"), field as usize);
            self.declare(&format!("SLOT_{field}"), job.slot(field).map_or(-1, |slot| slot as i32));
        }
        let cold_fields = COLD_FIELDS.iter().filter(|_| job.guesses() > 0);
        let cold: u64 = cold_fields.filter_map(|&field| job.slot(field)).map(|slot| 1 << slot).sum();
        self.declare("COLD_SLOTS_LOW", format_args!("{}u", cold as u32));
        self.declare("COLD_SLOTS_HIGH", format_args!("{}u", cold >> 32));
        for status in Status::ALL {
            self.declare(&with_underscores(&format!("{status:?}")), format_args!("{}u", status.code()));
        }
    }

    fn fitted(&mut self, name: &str, polynomial: &Polynomial) {
        self.polynomial(name, polynomial.shape()[0], polynomial.coefficients());
    }

    fn fit(&mut self, form: &Form, precision: Precision) {
        self.reals([("FIT_A", form.a), ("FIT_ROOT_A", form.a.sqrt()), ("FIT_B", form.b)]);
        self.declare("MENDS_CONDENSATION", form.mends_condensation);
        self.fitted("PRESSURE_FIT", &form.pressure);
        match form.statistics {
            Statistics::Fermi => {
                let Inverse { ratio, dilute, blocking, corrections, search_tolerance } =
                    crate::backend::inverse::of(form, precision);
                self.reals(named! { inverse: G_SCALE, KAPPA, BLOCKING_SCALE; });
                self.reals([("DILUTE_SHIFT", form.dilute_pressure.shift), ("SEARCH_TOLERANCE", *search_tolerance)]);
                self.fitted("DILUTE_PRESSURE_FIT", &form.dilute_pressure.polynomial);
                self.fitted("RATIO_FIT", ratio);
                self.fitted("DILUTE_FIT", dilute);
                self.fitted("ALONG_X", blocking);
                self.declare("CORRECTIONS", corrections);
            }
            Statistics::Bose => {
                self.reals([("SLOPE_CORNER", form.boson_slope.corner)]);
                self.fitted("DENSITY_FIT", &form.density);
                self.fitted("SLOPE_EDGE", &form.boson_slope.edge);
                self.fitted("SLOPE_INNER", &form.boson_slope.inner);
                self.declare("ALONG_X", "DENSITY_FIT");
                self.declare("CORRECTIONS", 0);
            }
        }
    }

    fn numerics(&mut self, precision: Precision) {
        let tuning = tuning::Tuning::of(precision);
        self.reals(tuning.named());
        self.reals(named! {
            condensation: CONDENSATION_REACH, NODE_STEP, MISSING_NODES;
            density_guess: THINNEST, DENSEST, CLASSICAL_ENTROPY;
        });
        self.reals(named! { elementary: ATANH_REACH; potential: NU_FLOOR; temperature_guess: SEARCH_MIN, SEARCH_MAX; });
        self.reals([
            ("SEARCH_MIN_LOG2", temperature_guess::SEARCH_MIN.log2()),
            ("SEARCH_MAX_LOG2", temperature_guess::SEARCH_MAX.log2()),
            ("THINNEST_LOG2", (density_guess::THINNEST / electron::MASS_DENSITY).log2()),
            ("DENSEST_LOG2", (density_guess::DENSEST / electron::MASS_DENSITY).log2()),
            ("RADIATION_LOG2", plasma::RADIATION.log2()),
        ]);
        for (name, count) in named! { tuning: BOSON_STEPS, BOSON_PAIR_STEPS, SEARCH_STEPS, MODEL_STEPS; } {
            self.declare(name, count);
        }
        for (name, series) in [
            ("EXP_SERIES", tuning.exp_series()),
            ("FUGACITY_SERIES", tuning.fugacity_series()),
            ("LN_SERIES", tuning.ln_series()),
            ("FERMION_GUESS", &tuning::FERMION_GUESS),
            ("BOSON_GUESS", &tuning::BOSON_GUESS),
            ("COLD_SERIES", &temperature_guess::COLD_SERIES),
        ] {
            self.polynomial(name, 1, series.iter().rev());
        }
        self.polynomial("NODES", condensation::NODES.len(), condensation::NODES.as_flattened());
        self.polynomial(
            "HOT_BOSON_SERIES",
            hot_bosons::HOT_BOSON_SERIES.len(),
            hot_bosons::HOT_BOSON_SERIES.as_flattened().iter().rev(),
        );
    }

    fn physics(&mut self) {
        self.reals(named! {
            constants: LIGHT, FINE_STRUCTURE;
            electron: KELVIN, NUMBER_DENSITY, MASS_DENSITY, PRESSURE, SPECIFIC_ENERGY, SPECIFIC_ENTROPY;
            domain: PSI_MIN, PSI_MAX, T_MIN, T_MAX, MU_MAX, RHO_MAX_LOG2;
            domain: DENSITY_MIN, DENSITY_MAX, TEMPERATURE_MIN, TEMPERATURE_MAX, ABAR_MIN, ABAR_MAX, YE_MAX;
            plasma: RADIATION;
            coulomb: ENERGY_JUMP, ENTROPY_JUMP;
            ingredients: SACKUR_TETRODE;
        });
        self.reals(["STRONG_A", "STRONG_B", "STRONG_C", "STRONG_D", "STRONG_ENTROPY"].into_iter().zip(coulomb::STRONG));
        self.reals(["WEAK_A", "WEAK_B", "WEAK_C"].into_iter().zip(coulomb::WEAK));
    }
}

fn assemble(job: &Job, precision: Precision, mut constants: Constants, physics: &[&str]) -> String {
    constants.job(job);
    let header = if precision == Precision::F32 {
        files!("numerics/f32", "numerics/real", "numerics/statuses", "results", "kernel")
    } else {
        files!("numerics/f64", "numerics/real", "numerics/statuses", "results", "kernel")
    };
    [header, &physics.concat(), &constants.text].concat()
}

/// The shader for a job.
pub fn shader(job: &Job, form: &Form, precision: Precision) -> String {
    let mut constants = Constants::default();
    constants.fit(form, precision);
    constants.numerics(precision);
    constants.physics();
    let terms = crate::common::names::list(constants.coefficients.iter().map(|term| format!("{term:e}")));
    // It is never written. As a `const`, naga would copy the whole array at each use with a loop's index.
    let _ =
        writeln!(constants.text, "var<private> COEFFICIENTS = array<real, {}>({terms});", constants.coefficients.len());
    let species = match job.species.statistics {
        Statistics::Fermi => files!("gas/fermion", "gas/fermion_density"),
        Statistics::Bose => files!("gas/boson", "gas/boson_density"),
    };
    let problem = if job.is_stellar() {
        files!(
            "stellar",
            "stellar_fields",
            "matter/miss",
            "matter/search",
            "matter/bracket",
            "matter/at_pressure",
            "matter/density_guess",
            "matter/ingredients",
            "matter/electrons",
            "matter/plasma",
            "matter/coulomb",
            "matter/temperature",
            "matter/temperature_guess"
        )
    } else {
        files!("species")
    };
    assemble(
        job,
        precision,
        constants,
        &[
            files!(
                "numerics/scaled",
                "numerics/horner",
                "numerics/elementary",
                "gas/state",
                "gas/potential",
                "gas/totals",
                "gas/hot_bosons",
                "gas/condensation",
                "gas/pairs",
                "gas/at_density"
            ),
            species,
            problem,
        ],
    )
}

/// A shader with a job's buffers that does no arithmetic.
#[cfg(feature = "cli")]
pub fn copying_shader(job: &Job, precision: Precision) -> String {
    assemble(job, precision, Constants::default(), &[files!("copy")])
}
