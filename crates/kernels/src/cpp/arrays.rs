//! A CUDA kernel that runs one call of the header over arrays. It goes after the header, in the same file.
//!
//! It is specialised to the mode, the fields, the types and the rank. All numbers are arguments.

use fermibose_core::common::names::list;
use fermibose_core::physics::job::{CompositionColumns, Job};
use fermibose_core::{Field, Precision};

use super::fields::Call;
use super::frames::lines;

const SUPPORT: &str = include_str!("../../header/arrays.cuh");
/// The kernel's name, and the threads in one of its blocks. With two blocks on a multiprocessor, a thread has 128 registers.
pub const NAME: &str = "fermibose_cells";
pub const BLOCK: u32 = 256;

/// What one input array holds.
#[derive(Clone, Copy)]
pub enum Content {
    Field(Field),
    /// The mass fraction of the nucleus with this mass number and this charge.
    Fraction(u32, u32),
}

/// A call over arrays. Its outputs are the fields, and then the statuses as bytes.
pub struct Arrays<'a> {
    pub call: Call,
    pub job: &'a Job,
    /// The inputs and the outputs of the problem, by the call's own names.
    pub columns: &'a [Field],
    pub fields: &'a [Field],
    /// For `gas`, the name of the system of units.
    pub units: &'a str,
    /// By how much mass fractions may miss a sum of 1.
    pub sum_tolerance: f64,
    pub inputs: &'a [(Content, Precision)],
    /// The type of the results, and that of the arithmetic.
    pub stored: Precision,
    pub arithmetic: Precision,
    /// The number of axes.
    pub rank: usize,
}

fn type_of(precision: Precision) -> &'static str {
    if precision == Precision::F32 { "float" } else { "double" }
}

impl Arrays<'_> {
    pub fn kernel(&self) -> String {
        let Self { rank, .. } = *self;
        let (inputs, outputs) = (self.inputs.len(), self.fields.len() + 1);
        let body = [self.reading(), self.evaluation(), self.writing()].join("\n");
        format!(
            "{SUPPORT}
using namespace fermibose;
using namespace fermibose::detail;
using Stored = {stored};
using real = {real};

extern \"C\" __global__ void __launch_bounds__({BLOCK}, 2) {NAME}(const Arguments<{rank}, {inputs}, {outputs}> call) {{
    const Place<{rank}> place(call);
    if (!place.exists) return;
    constexpr auto wanted = {wanted};
{body}
}}
",
            stored = type_of(self.stored),
            real = type_of(self.arithmetic),
            wanted = self.call.set_of(self.fields.iter().copied()).replace('\n', " "),
            body = lines(body.lines().map(|line| format!("    {line}"))),
        )
    }

    /// Gives each column a variable of its own name. Mass fractions give those that no array holds.
    fn reading(&self) -> String {
        let read = |index: usize, to: &str| {
            format!("place.read<{}, {to}>(call.inputs[{index}])", type_of(self.inputs[index].1))
        };
        let mut statements = vec![format!("[[maybe_unused]] Fractions fractions{{{:e}}};", self.sum_tolerance)];
        for (index, input) in self.inputs.iter().enumerate() {
            if let Content::Fraction(mass, charge) = input.0 {
                statements.push(format!("fractions.add({}, {mass}, {charge});", read(index, "double")));
            }
        }
        for &column in self.columns {
            let holder = self.inputs.iter().position(|input| matches!(input.0, Content::Field(own) if own == column));
            let value = holder.map_or(format!("Stored(fractions.{column}())"), |index| read(index, "Stored"));
            statements.push(format!("const Stored {column} = {value};"));
        }
        lines(statements)
    }

    /// Gives the `kernel`, and its `result`.
    fn evaluation(&self) -> String {
        let Job { species, parts, composition, .. } = *self.job;
        let (statistics, pairs) = (species.statistics, species.pairs);
        let [first, second] = [self.columns[0], self.columns[1]];
        match self.call {
            Call::Eos => {
                let mode = format!("{}{second}", if self.job.at_pressure() { "pressure_" } else { "" });
                let (composition, ions, charge) = match composition {
                    CompositionColumns::AbarZbar => ("abar_zbar", "abar", "zbar"),
                    CompositionColumns::AbarYe => ("abar_ye", "abar", "ye"),
                    CompositionColumns::SumyYe => ("sumy_ye", "sumy", "ye"),
                    CompositionColumns::YeAlone => ("abar_ye", "Stored(1)", "ye"),
                };
                let switches = list([parts.has_coulomb(), parts.has_radiation, parts.has_ions()]);
                let is_dense = parts.has_dense_ions();
                let guess = if self.job.has_guess() { "real(temperature_guess)" } else { "0" };
                let values =
                    list([first.name(), second.name(), ions, charge].map(|name| format!("kernel.narrowed({name})")));
                format!(
                    "const Settings<real> settings{{{switches}, real(call.settings[0]), real(call.settings[1])}};
Kernel<real, Given::{mode}, wanted, {is_dense}, Composition::{composition}> kernel(settings);
kernel.k_input_epsilon = real(call.settings[2]);
const auto result = kernel.run<Fields<real, wanted>>({values}, {guess});"
                )
            }
            Call::Eval => format!(
                "EvalCell<Statistics::{statistics}, real, EvalGiven::{first}, wanted> cell({pairs});
auto &kernel = cell.kernel;
const auto result = cell.run<EvalFields<real, wanted>>(kernel.narrowed({first}), kernel.narrowed(t));"
            ),
            Call::Gas => {
                let mass = if self.columns.contains(&Field::Mass) { "mass" } else { "call.settings[0]" };
                let (has_mass, units) = (species.mass > 0.0, self.units);
                format!(
                    "GasCell<Statistics::{statistics}, {has_mass}, real, GasGiven::{first}, wanted> cell(
    {first}, temperature, {{{mass}, call.settings[1]}}, {{{pairs}, Units::{units}}});
auto &kernel = cell.kernel;
const auto result = cell.result<Stored, GasFields<Stored, wanted>>();"
                )
            }
        }
    }

    fn writing(&self) -> String {
        let mut statements = vec!["bool is_too_large = false;".to_owned()];
        for &field in self.fields {
            let (own, is_cold) = match self.call {
                Call::Eos => (Call::Eos.name_of(field), field.entry().is_cold),
                _ => (Call::Eval.name_of(field.entry().source), false),
            };
            statements.push(format!("is_too_large |= overflows(kernel, {own}, {is_cold}, Stored(result.{field}));"));
        }
        statements.push("[[maybe_unused]] const Stored factor = one_or_nan<Stored>(!is_too_large);".into());
        for (index, field) in self.fields.iter().enumerate() {
            statements.push(format!("place.in<Stored>(call.outputs[{index}]) = Stored(result.{field}) * factor;"));
        }
        let last = self.fields.len();
        statements
            .push(format!("place.in<unsigned char>(call.outputs[{last}]) = is_too_large ? too_large : result.status;"));
        lines(statements)
    }
}
