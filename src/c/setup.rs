//! From the four strings of `fermibose_new` to an evaluator.

use std::str::FromStr;

use fermibose_core::common::names::list;

use crate::columns::names::inputs_of;
use crate::columns::request::Request;
use crate::columns::selection::{InputSource, Origin};
use crate::{Backend, Error, Evaluator, Field, Result};

/// Where one of the problem's inputs comes from.
#[derive(Clone, Copy)]
pub enum Source {
    /// The caller's array with this index.
    Array(usize),
    Constant(f64),
}

/// What C calls a `fermibose_evaluator`.
pub struct Handle {
    pub evaluator: Evaluator,
    /// The names of the caller's arrays.
    pub input_names: Vec<String>,
    /// The source of each of the problem's inputs, in their order.
    pub sources: Vec<Source>,
}

const COMMON_OPTIONS: [&str; 5] = ["fit", "backend", "precision", "threads", "device"];

fn own_options(problem: &str) -> Result<&'static [&'static str]> {
    match problem {
        "eval" => Ok(&["statistics", "pairs"]),
        "gas" => Ok(&["particle", "mass", "degeneracy", "statistics", "units", "pairs"]),
        "eos" => Ok(&["coulomb", "dense_ions", "radiation", "ions", "floor", "ceiling"]),
        _ => Err(Error::Usage(format!("there is no problem '{problem}'; the choices are eval, gas, eos"))),
    }
}

fn names(text: &str) -> Vec<String> {
    text.split(',').map(|name| name.trim().to_owned()).collect()
}

/// The names and values of `a=1 b="two words"`.
fn split_options(text: &str) -> Result<Vec<(&str, &str)>> {
    let mut options = Vec::new();
    let mut rest = text.trim_start();
    while let Some(word) = rest.split_whitespace().next() {
        let malformed = || Error::Usage(format!("an option is written name=value, with no spaces; '{word}' is not"));
        let (name, _) = word.split_once('=').ok_or_else(malformed)?;
        let after = &rest[name.len() + 1..];
        let (value, others) = match after.strip_prefix('"') {
            Some(quoted) => {
                quoted.split_once('"').ok_or_else(|| Error::Usage(format!("{name} has no closing quote")))?
            }
            None => after.split_once(char::is_whitespace).unwrap_or((after, "")),
        };
        if value.is_empty() {
            return Err(malformed());
        }
        if options.iter().any(|&(earlier, _)| earlier == name) {
            return Err(Error::Usage(format!("the option {name} is given twice")));
        }
        options.push((name, value));
        rest = others.trim_start();
    }
    Ok(options)
}

fn parsed<T: FromStr>(name: &str, value: &str, expected: &str) -> Result<T> {
    value.parse().map_err(|_| Error::Usage(format!("{name} must be {expected}; it is '{value}'")))
}

/// One thread and no GPU, unless the options ask for more: callers bring their own MPI and OpenMP.
fn request(problem: &str, inputs: &str, fields: &str, options: &[(&str, &str)]) -> Result<Request> {
    let value = |name: &str| options.iter().find(|option| option.0 == name).map(|option| option.1);
    let word = |name: &str| value(name).map(str::to_owned);
    let number = |name: &str| value(name).map(|value| parsed(name, value, "a number")).transpose();
    let switch = |name: &str, default| value(name).map_or(Ok(default), |value| parsed(name, value, "true or false"));
    Ok(Request {
        command: problem.into(),
        inputs: names(inputs),
        fields: Some(names(fields)),
        input_epsilon: 0.0,
        statistics: word("statistics"),
        particle: word("particle"),
        mass: number("mass")?,
        degeneracy: number("degeneracy")?,
        units: word("units").unwrap_or("cgs".into()),
        pairs: problem == "eos" || switch("pairs", false)?,
        coulomb: switch("coulomb", false)?,
        dense_ions: switch("dense_ions", false)?,
        radiation: switch("radiation", true)?,
        ions: switch("ions", true)?,
        ceiling: number("ceiling")?,
        floor: number("floor")?,
        fit: word("fit").unwrap_or("precise".into()),
        backend: word("backend").unwrap_or(if value("device").is_some() { "gpu" } else { "cpu" }.into()),
        precision: word("precision"),
        threads: parsed("threads", value("threads").unwrap_or("1"), "a whole number")?,
        device: word("device"),
    })
}

/// Adds the options that name inputs to the request's. Returns the source of each of those.
fn add_constants(request: &mut Request, options: &[(&str, &str)], known_options: &[&str]) -> Result<Vec<Source>> {
    let kind = request.kind()?;
    let problem = request.command.clone();
    let known_inputs: Vec<_> = inputs_of(kind).into_iter().map(Field::name).collect();
    if let Some(name) = request.inputs.iter().find(|name| !known_inputs.contains(&name.as_str())) {
        return Err(Error::Usage(format!("{problem} has no input '{name}'; the choices are {}", list(known_inputs))));
    }
    let mut sources: Vec<_> = (0..request.inputs.len()).map(Source::Array).collect();
    for &(name, value) in options.iter().filter(|option| !known_options.contains(&option.0)) {
        if !known_inputs.contains(&name) {
            let choices = list(known_options);
            return Err(Error::Usage(format!(
                "{problem} has no option '{name}'; the choices are {choices}, or an input"
            )));
        }
        request.inputs.push(name.into());
        sources.push(Source::Constant(parsed(name, value, "a number")?));
    }
    sources.extend(request.add_implied_input()?.map(|(_, value)| Source::Constant(value)));
    Ok(sources)
}

impl Handle {
    pub fn new(problem: &str, inputs: &str, fields: &str, options: &str) -> Result<Self> {
        let known_options = [own_options(problem)?, &COMMON_OPTIONS].concat();
        let options = split_options(options)?;
        let mut request = request(problem, inputs, fields, &options)?;
        let stated = add_constants(&mut request, &options, &known_options)?;
        let selection = request.select("abar with zbar or ye, or sumy with ye")?;
        let source = |source: &InputSource| match source.origin {
            Origin::Value(index) | Origin::Column(index) => stated[index],
        };
        let sources = selection.sources.iter().map(source).collect();
        let is_no_field = |name: &&String| ["all", "status"].contains(&name.to_lowercase().as_str());
        if let Some(name) = request.fields.iter().flatten().find(is_no_field) {
            return Err(Error::Usage(format!(
                "'{name}' is no field here: name each one, and status has its own array"
            )));
        }
        let evaluator = request.evaluator(selection.problem)?;
        if cfg!(not(feature = "gpu")) && request.backend.parse::<Backend>()? == Backend::Gpu {
            return Err(Error::Usage(
                "this library has no gpu backend; install it with scripts/install-c --gpu".into(),
            ));
        }
        Ok(Self { evaluator, input_names: names(inputs), sources })
    }
}
