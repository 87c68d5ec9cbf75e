//! Puts the header together.

use fermibose_core::cells::field::Dimension;
use fermibose_core::common::constants::domain;
use fermibose_core::common::names::list;
use fermibose_core::physics::job::{Job, Setup};
use fermibose_core::{Field, Result, Statistics, Status};

use super::super::constants::snake_case;
use super::super::export::Export;
use super::super::source::Kernel;
use super::family::Family;
use super::fields::Call;
use super::frames::{self, filled, lines, paragraphs};

/// All that the header follows from.
pub struct Header<'a> {
    /// A kernel of `eos`, and one of `eval` for each statistics.
    pub eos: Export<'a>,
    pub fermions: Kernel<'a>,
    pub bosons: Kernel<'a>,
    pub gas: Gas<'a>,
}

/// What `gas` adds to `eval`.
pub struct Gas<'a> {
    /// Each system of units, with its energy, temperature and density for an energy unit of 1 MeV and one internal state.
    pub systems: &'a [(&'static str, [f64; 3])],
    /// Each particle's name, statistics, mass and degeneracy.
    pub particles: &'a [(&'static str, Statistics, f64, f64)],
    /// The limits of the conversion, by their names in `header/gas.hpp`.
    pub limits: &'a [(&'static str, f64)],
    /// A unit's powers of the energy, the temperature and the density.
    pub powers_of: fn(Dimension) -> [i32; 3],
}

impl Header<'_> {
    pub fn text(&self) -> Result<String> {
        let stellar = Family::of(self.eos.kernel)?;
        let status = |status: Status| format!("{} = {}, // {status}", snake_case(status), status.code());
        let parts = [
            ("@STATUSES", lines(Status::ALL.map(status))),
            ("@POLYNOMIALS", paragraphs(stellar.polynomials.clone())),
            ("@EVAL", self.eval(&stellar.polynomials)?),
            ("@GAS", self.gas.text()),
            ("@EOS", self.eos(stellar)),
        ];
        let name = |kernel: Kernel| kernel.set.name.escape_default().to_string();
        Ok(filled(frames::WHOLE, &parts)
            .replacen("@VERSION", env!("CARGO_PKG_VERSION"), 1)
            .replacen("@BOSON_SET", &name(self.bosons), 1)
            .replacen("@FERMION_SET", &name(self.fermions), 1))
    }

    fn eos(&self, Family { mut parts, .. }: Family) -> String {
        let limits = [
            ("density", domain::DENSITY_MIN, domain::DENSITY_MAX),
            ("temperature", domain::TEMPERATURE_MIN, domain::TEMPERATURE_MAX),
            ("abar", domain::ABAR_MIN, domain::ABAR_MAX),
        ];
        let range =
            |(name, least, most)| format!("constexpr double {name}_min = {least:.0e}, {name}_max = {most:.0e};");
        let value = |field: Field| {
            format!("fields.{field} * {}", if field.entry().is_cold { "of_cold_fields" } else { "of_other_fields" })
        };
        let call = Call::Eos;
        parts.extend([
            ("@DOMAIN", lines(limits.map(range))),
            ("@EOS_FIELDS", call.types(self.eos.unit_of)),
            ("@DETAILED_FIELDS", call.set_of(call.fields().filter(|field| field.entry().reads_detail)) + ";"),
            ("@DELIVERY", call.delivery(value)),
        ]);
        filled(frames::EOS, &parts)
    }

    /// `defined` are the polynomials that are there already. One with the same name and other terms hides such a one.
    fn eval(&self, defined: &[String]) -> Result<String> {
        let kernel = |kernel: Kernel, name: &str| {
            let Family { mut parts, mut polynomials } = Family::of(kernel)?;
            polynomials.retain(|polynomial| !defined.contains(polynomial));
            parts.push(("@OWN_POLYNOMIALS", paragraphs(polynomials)));
            Result::Ok(filled(frames::SPECIES_KERNEL, &parts).replace("@FAMILY", name))
        };
        let call = Call::Eval;
        let Job { species, ref inputs, parts, floor, ceiling, input_epsilon, .. } = *self.fermions.job;
        let setup = Setup { species, inputs, is_stellar: false, parts, floor, ceiling, input_epsilon };
        let wants = |field: Field| Job::new(&setup, &[field], false).wants;
        let value = |field| format!("delivered<{}>(kernel.fields.{field})", call.name_of(field));
        let parts = [
            ("@EVAL_FIELDS", call.types(&|_| "")),
            ("@DRHO_DT_FIELDS", call.set_of(call.fields().filter(|&field| wants(field).drho_dt)) + ";"),
            ("@DPSI_DRHO_FIELDS", call.set_of(call.fields().filter(|&field| wants(field).dpsi_drho)) + ";"),
            ("@FERMIONS", kernel(self.fermions, "fermions")?),
            ("@BOSONS", kernel(self.bosons, "bosons")?),
            ("@DELIVERY", call.delivery(value)),
        ];
        Ok(filled(frames::EVAL, &parts))
    }
}

impl Gas<'_> {
    fn text(&self) -> String {
        let call = Call::Gas;
        let particle = |&(name, statistics, mass, degeneracy): &(&str, Statistics, f64, f64)| {
            let massless = if mass == 0.0 { ", false" } else { "" };
            format!("constexpr Particle<Statistics::{statistics}{massless}> {name}{{{mass}, {degeneracy}}};")
        };
        let system = |(name, scales): &(&str, [f64; 3])| {
            format!("if (units == Units::{name}) return {{{}}};", list(scales.map(|scale| format!("{scale:e}"))))
        };
        let source = |field: Field| {
            let source = Call::Eval.name_of(field.entry().source);
            format!("(has_any<wanted, {}> ? {source} : EvalField{{}})", call.name_of(field))
        };
        let value = |field: Field| {
            let source = field.entry().source;
            let unit = self.unit(field.entry().dimension);
            format!(
                "Real(delivered<EvalField::{source}>(\n    kernel.fields.{source}, kernel.exponents.{source}, {unit}))"
            )
        };
        let parts = [
            ("@PARTICLES", lines(self.particles.iter().map(particle))),
            ("@GAS_FIELDS", call.types(&|_| "")),
            (
                "@GAS_CONSTANTS",
                lines(self.limits.iter().map(|(name, limit)| format!("constexpr double {name} = {limit:e};"))),
            ),
            ("@SYSTEMS", lines(self.systems.iter().map(system))),
            ("@SOURCES", call.fields().map(source).collect::<Vec<_>>().join(" |\n") + ";"),
            ("@DELIVERY", call.delivery(value)),
        ];
        filled(frames::GAS, &parts).replace("@SYSTEM_NAMES", &list(self.systems.iter().map(|system| system.0)))
    }

    /// The unit of a field in C++, as a product of the cell's scales.
    fn unit(&self, dimension: Dimension) -> String {
        let powers = ["energy", "temperature", "density"].into_iter().zip((self.powers_of)(dimension));
        let factors = |sign: i32| {
            let times =
                move |(name, power): (&str, i32)| vec![format!("scales.{name}"); (sign * power).max(0) as usize];
            powers.clone().flat_map(times).collect::<Vec<_>>()
        };
        let above = if factors(1).is_empty() { "1".to_owned() } else { factors(1).join(" * ") };
        [vec![above], factors(-1)].concat().join(" / ")
    }
}
