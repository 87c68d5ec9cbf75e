//! `shader`: one self-contained shader, for programs that are not written in Rust.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use fermibose_kernels::export::Language;

use super::arguments::Stellar;
use super::failure::{Failure, Outcome, about};
use super::output::stage;
use crate::columns::start::Start;
use crate::evaluator::export;
use crate::problem::Kind;
use crate::{Composition, Evaluator, Field, Fit, Options, Precision, Problem, Statistics};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Command {
    Eval,
    Eos,
}

#[derive(Args)]
#[command(after_help = "Example: fermibose shader eos --coulomb --fields pressure,sound_speed -o eos.wgsl")]
pub struct Arguments {
    /// What it computes; the C++ header needs none
    command: Option<Command>,
    /// For eval: fermi or bose
    #[arg(long, required_if_eq("command", "eval"))]
    statistics: Option<Statistics>,
    /// For eval: add antiparticles in equilibrium
    #[arg(long)]
    pairs: bool,
    #[command(flatten)]
    stellar: Stellar,
    /// For eos: take a guess of the temperature as a last input
    #[arg(long)]
    temperature_guess: bool,
    /// The quantity to start from, or for eos pressure,temperature or pressure,entropy [default: psi, or temperature]
    #[arg(long, value_name = "NAME")]
    given: Option<String>,
    /// For eos: abar,zbar or abar,ye or sumy,ye, or with --no-ions ye [default: abar,zbar]
    #[arg(long, value_name = "A,B", value_parser = composition)]
    composition: Option<Composition>,
    /// Exactly these outputs; the status has a buffer of its own [default: the main fields]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    fields: Vec<String>,
    /// precise, fine, fast, a published set such as jel-3x3, or a file from `fermibose fit`
    #[arg(long, value_name = "NAME|FILE", default_value = "precise")]
    fit: String,
    /// f32 or f64 [default: f32]
    #[arg(long)]
    precision: Option<Precision>,
    /// wgsl, spirv, msl or hlsl; or cpp, for a header with every mode of eos, gas and eval [default: by the ending of the output, or else wgsl]
    #[arg(long)]
    language: Option<Language>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn composition(text: &str) -> Result<Composition, String> {
    let is_named =
        |choice: &Composition| choice.fields().iter().map(|field| field.name()).eq(text.split(',').map(str::trim));
    let mut choices = Composition::ALL.into_iter().chain([Composition::Ye]);
    choices.find(is_named).ok_or_else(|| "the choices are abar,zbar and abar,ye and sumy,ye and ye".into())
}

impl Arguments {
    fn problem(&self) -> Outcome<Problem> {
        let command =
            self.command.ok_or_else(|| Failure::Usage("name what the shader computes: eval or eos".into()))?;
        let kind = match (command, self.statistics, self.composition) {
            (Command::Eval, Some(statistics), None) => Kind::Eval(statistics),
            (Command::Eval, ..) => return Err(Failure::Usage("--composition is for eos".into())),
            (Command::Eos, None, composition) => Kind::Eos(composition.unwrap_or(Composition::AbarZbar)),
            (Command::Eos, ..) => return Err(Failure::Usage("--statistics is for eval".into())),
        };
        let start = Start::parse(kind, self.given.as_deref().unwrap_or(kind.givens()[0].name()));
        let Start { given, at_pressure } = start.map_err(|cause| Failure::Usage(format!("--given: {cause}")))?;
        let problem = self.stellar.applied_to(Problem { at_pressure, ..Problem::new(kind, given) });
        let fit = Fit::named_or_file(kind.statistics(), &self.fit)?;
        Ok(problem.pairs(self.pairs || command == Command::Eos).temperature_guess(self.temperature_guess).fit(fit))
    }

    fn shader(&self, language: Language) -> Outcome<Vec<u8>> {
        let problem = self.problem()?;
        let evaluator = Evaluator::new(&problem, &self.fields(&problem)?, &Options::default())?;
        Ok(export::shader(&evaluator, self.precision.unwrap_or(Precision::F32), language)?)
    }

    /// The C++ header. Its own caller chooses the mode and the fields, so the only option here is the coefficient set.
    fn header(&self) -> Outcome<Vec<u8>> {
        let Self { statistics, pairs, stellar, temperature_guess, given, composition, fields, precision, .. } = self;
        let has_choices = *pairs || *temperature_guess || *stellar != Stellar::default() || !fields.is_empty();
        let has_values = statistics.is_some() || given.is_some() || composition.is_some() || precision.is_some();
        if has_choices || has_values {
            return Err(Failure::Usage(
                "the C++ header has every mode, field and option of eos, gas and eval, so it takes only --fit".into(),
            ));
        }
        let for_bosons = |error| Fit::named(Statistics::Bose, &self.fit).map_err(|_| error);
        let fit = Fit::named_or_file(Statistics::Fermi, &self.fit).or_else(for_bosons)?;
        Ok(export::header(&fit)?.into_bytes())
    }

    fn fields(&self, problem: &Problem) -> Outcome<Vec<Field>> {
        if self.fields.is_empty() {
            return Ok(problem.default_outputs());
        }
        Ok(problem.outputs_named(&self.fields)?)
    }

    fn language(&self) -> Language {
        let ending = self.output.as_deref().and_then(Path::extension).and_then(|ending| ending.to_str());
        self.language.unwrap_or(match ending {
            Some("spv") => Language::Spirv,
            Some("metal" | "msl") => Language::Msl,
            Some("hlsl") => Language::Hlsl,
            Some("hpp") => Language::Cpp,
            _ => Language::Wgsl,
        })
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let language = arguments.language();
    let shader = if language == Language::Cpp { arguments.header()? } else { arguments.shader(language)? };
    match arguments.output.as_deref().filter(|&path| path != Path::new("-")) {
        Some(path) => stage(path, [Path::new(&arguments.fit)])?.fill(&shader).map_err(about(path)),
        None if language == Language::Spirv && std::io::stdout().is_terminal() => {
            Err(Failure::Usage("SPIR-V is binary; write it to a file with -o".into()))
        }
        None => Ok(std::io::stdout().write_all(&shader)?),
    }
}
