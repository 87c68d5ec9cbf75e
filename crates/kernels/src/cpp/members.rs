//! The shaders' constants, as members of a kernel in C++. Each has two values: in f32 and in f64.

use fermibose_core::common::names::list;

use super::super::constants::Value;
use super::translation::constant_name;

fn literal(value: &Value) -> String {
    match value {
        Value::Switch(truth) => truth.to_string(),
        Value::Count(count) => count.to_string(),
        Value::Code(code) => code.to_string(),
        Value::Real(number) => format!("{number:e}"),
        Value::Same(other) => constant_name(other),
        Value::Polynomial { .. } => String::new(),
    }
}

/// A member of the kernel.
pub fn constant(name: &str, [single, double]: &[Value; 2]) -> String {
    let value = if single == double {
        literal(single)
    } else {
        format!("k_double ? {} : {}", literal(double), literal(single))
    };
    let member = constant_name(name);
    let name = name.to_lowercase();
    match single {
        Value::Switch(_) => format!("static constexpr bool {member} = {value};"),
        Value::Count(_) | Value::Code(_) => format!("static constexpr int {member} = {value};"),
        Value::Real(_) | Value::Same(_) => format!("static constexpr real {member} = real({value});"),
        Value::Polynomial { .. } if single == double => format!("using {member} = {name}_terms;"),
        Value::Polynomial { .. } => {
            format!("using {member} = typename ByPrecision<real, {name}_float_terms, {name}_double_terms>::Type;")
        }
    }
}

/// The types that hold a constant's terms, if it is a polynomial.
pub fn polynomials(name: &str, [single, double]: &[Value; 2]) -> Vec<String> {
    let versions = if single == double { vec![("", single)] } else { vec![("_float", single), ("_double", double)] };
    let definition = |(suffix, value): (&str, &Value)| {
        let Value::Polynomial { rows, terms } = value else { return None };
        let lines: Vec<_> = terms
            .chunks(4)
            .map(|line| format!("        {},\n", list(line.iter().map(|term| format!("{term:e}")))))
            .collect();
        let shape = format!("static constexpr int rows = {rows}, columns = {};", terms.len() / rows);
        let name = name.to_lowercase();
        Some(format!(
            "struct {name}{suffix}_terms {{\n    {shape}\n    static constexpr double terms[] = {{\n{}    }};\n}};",
            lines.concat()
        ))
    };
    versions.into_iter().filter_map(definition).collect()
}
