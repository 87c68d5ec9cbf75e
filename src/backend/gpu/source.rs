//! The text of one shader variant: the files of `shaders/` that a job needs, and the constants that they refer to.

use std::fmt::Write;

use crate::common::constants::{self, domain, electron};
use crate::fit::Form;
use crate::physics::gas::{hot_bosons, potential};
use crate::physics::job::Job;
use crate::physics::matter::{coulomb, ingredients, plasma, temperature_guess};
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
            ("HAS_EXPONENTS", job.has_exponents),
            ("HAS_SUMY", job.has_sumy),
            ("HAS_ZBAR", job.has_zbar),
            ("WANTS_MINOR", job.wants.minor),
            ("WANTS_DRHO_DT", job.wants.drho_dt),
        ] {
            self.declare(name, value);
        }
        self.reals([("MASS", job.species.mass)]);
        self.declare("INPUTS", job.input_columns());
        self.declare("OUTPUTS", job.output_columns());
        self.declare("WORKGROUP_SIZE", WORKGROUP_SIZE);
        self.declare("GIVEN", job.given() as usize);
        for &field in Field::ALL {
            self.declare(&format!("GIVEN_{field}"), field as usize);
            self.declare(&format!("SLOT_{field}"), job.slot(field).map_or(-1, |slot| slot as i32));
        }
        let cold: u32 = COLD_FIELDS.iter().filter_map(|&field| job.slot(field)).map(|slot| 1 << slot).sum();
        self.declare("COLD_SLOTS", format_args!("{cold}u"));
        let names =
            ["GOOD", "INVALID_INPUT", "OUT_OF_DOMAIN", "NO_SOLUTION", "TOO_LARGE", "BELOW_COLD_LIMIT", "UNDETERMINED"];
        for (name, status) in names.into_iter().zip(Status::ALL) {
            self.declare(name, format_args!("{}u", status.code()));
        }
    }

    fn fit(&mut self, form: &Form) {
        self.reals([
            ("FIT_A", form.a),
            ("FIT_ROOT_A", form.a.sqrt()),
            ("FIT_B", form.b),
            ("DILUTE_COLD", form.dilute_density[0]),
            ("DILUTE_HOT", form.dilute_density[1]),
            ("DEGENERATE_DENSITY", form.degenerate_density),
            ("SLOPE_CORNER", form.boson_slope.corner),
        ]);
        let own = match form.statistics {
            Statistics::Fermi => [("ROUGH_DENSITY_FIT", &form.rough_density), ("FINE_DENSITY_FIT", &form.fine_density)],
            Statistics::Bose => [("SLOPE_EDGE", &form.boson_slope.edge), ("SLOPE_INNER", &form.boson_slope.inner)],
        };
        for (name, polynomial) in
            [("PRESSURE_FIT", &form.pressure), ("DENSITY_FIT", &form.density)].into_iter().chain(own)
        {
            self.polynomial(name, polynomial.shape()[0], polynomial.coefficients());
        }
    }

    fn numerics(&mut self, precision: Precision) {
        let tuning = tuning::Tuning::of(precision);
        self.reals(tuning.named());
        self.reals(named! { elementary: ATANH_REACH; potential: NU_FLOOR; temperature_guess: SEARCH_MIN, SEARCH_MAX; });
        self.reals([
            ("SEARCH_MIN_LOG2", temperature_guess::SEARCH_MIN.log2()),
            ("SEARCH_MAX_LOG2", temperature_guess::SEARCH_MAX.log2()),
        ]);
        for (name, count) in
            named! { tuning: ROUGH_STEPS, BOSON_STEPS, BOSON_PAIR_STEPS, TEMPERATURE_STEPS, MODEL_STEPS; }
        {
            self.declare(name, count);
        }
        for (name, series) in [
            ("EXP_SERIES", tuning.exp_series()),
            ("LN_SERIES", tuning.ln_series()),
            ("FERMION_GUESS", &tuning::FERMION_GUESS),
            ("BOSON_GUESS", &tuning::BOSON_GUESS),
            ("COLD_SERIES", &temperature_guess::COLD_SERIES),
        ] {
            self.polynomial(name, 1, series.iter().rev());
        }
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
        });
        self.reals([("SACKUR_TETRODE", ingredients::sackur_tetrode())]);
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
    constants.fit(form);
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
            "matter/ingredients",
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
                "gas/pairs"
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
