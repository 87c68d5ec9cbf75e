//! `fit`: new coefficient sets, and the paper's tables done again.

use std::path::PathBuf;

use clap::Args;
use fermibose_core::common::names::list;
use fermibose_core::fit::{Form, Polynomial};
use fermibose_fitter::{Grid, QUANTITIES, Recipe, Samples, hot_pairs, paper};
use indicatif::{ProgressBar, ProgressFinish};

use super::arguments::number;
use super::failure::{Outcome, about};
use super::output::{note, say, stage};
use crate::checks::accuracy::Truth;
use crate::{Field, Fit, Options, Statistics};

const TEST_CELLS: usize = 100_000;

#[derive(Args)]
#[command(after_help = "Example: fermibose fit --statistics fermi --order 6x6 --constrained --minimax -o six.fit")]
pub struct Arguments {
    /// fermi or bose
    #[arg(long, required_unless_present_any = ["paper_tables", "hot_pairs"])]
    statistics: Option<Statistics>,
    /// The degrees in the degeneracy and in the relativity variable, each up to 16
    #[arg(long, value_name = "MxN", value_parser = order, required_unless_present = "paper_tables")]
    order: Option<[usize; 2]>,
    /// The parameter a of psi(f) or psi(h)
    #[arg(long, value_name = "VALUE|free", default_value = "free", value_parser = parameter)]
    a: Parameter,
    /// The scale of the relativity variable g; the paper has 1
    #[arg(long, value_name = "VALUE|free", default_value = "1", value_parser = parameter)]
    b: Parameter,
    /// Merge into the exact limits (the paper's Tables 1 and 6)
    #[arg(long)]
    constrained: bool,
    /// Minimise the worst error, in place of the sum of squares
    #[arg(long)]
    minimax: bool,
    /// The points to fit on: domain (the whole plane) or paper
    #[arg(long, default_value = "domain")]
    grid: Grid,
    /// The fields whose relative errors count, each with an optional weight
    #[arg(long, value_name = "A,B=WEIGHT", default_value = "p,u,rho,s", value_delimiter = ',', value_parser = weighted)]
    fields: Vec<(Field, f64)>,
    /// The coefficient file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Fit the free energy of hot pairs that is built into eos, in place of a set; it takes --order, up to 24
    #[arg(long, conflicts_with_all = ["statistics", "a", "b", "constrained", "minimax", "grid", "fields"])]
    hot_pairs: bool,
    /// Fit every row of the paper's Tables 2 and 7, and print our errors beside theirs
    #[arg(long, exclusive = true)]
    paper_tables: bool,
}

/// `None` is fitted.
#[derive(Clone, Copy)]
struct Parameter(Option<f64>);

fn parameter(text: &str) -> Result<Parameter, String> {
    Ok(Parameter(if text == "free" { None } else { Some(number(text)?) }))
}

fn order(text: &str) -> Result<[usize; 2], String> {
    let (m, n) = text.split_once(['x', 'X', ',']).unwrap_or((text, text));
    m.parse().and_then(|m| Ok([m, n.parse()?])).map_err(|_| "it needs the form MxN, such as 3x4".into())
}

fn weighted(text: &str) -> Result<(Field, f64), String> {
    let (name, weight) = text.split_once('=').unwrap_or((text, "1"));
    let field = name
        .parse()
        .ok()
        .filter(|field| QUANTITIES.contains(field))
        .ok_or_else(|| format!("the choices are {}", list(QUANTITIES)))?;
    Some((field, number(weight)?))
        .filter(|(_, weight)| (1e-12..=1e12).contains(weight))
        .ok_or_else(|| "a weight must be positive".into())
}

/// The command that gives this set again, without the search.
fn command(recipe: &Recipe, a: f64, b: f64) -> String {
    let flags = [(recipe.constrained, " --constrained"), (recipe.minimax, " --minimax")]
        .map(|(set, flag)| if set { flag } else { "" })
        .concat();
    let weighted =
        |&(field, weight): &(Field, f64)| if weight == 1.0 { field.to_string() } else { format!("{field}={weight}") };
    let [m, n] = recipe.order;
    let fields = recipe.weights.iter().map(weighted).collect::<Vec<_>>().join(",");
    format!(
        "fermibose fit --statistics {} --order {m}x{n} --a {a} --b {b}{flags} --grid {} --fields {fields}",
        recipe.statistics, recipe.grid
    )
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Some(order) = arguments.order else { return paper_tables() };
    let staged = arguments.output.as_deref().map(|path| stage(path, []).map(|staged| (staged, path))).transpose()?;
    let (text, notes) = match arguments.statistics {
        Some(statistics) => fit_set(arguments, statistics, order)?,
        None => fit_hot_pairs(order)?,
    };
    match staged {
        Some((staged, path)) => {
            staged.fill(text.as_bytes()).map_err(about(path))?;
            note!("{}", notes.join("\n"));
        }
        None => say!("{}", text.trim_end()),
    }
    Ok(())
}

/// The text of the file, and the notes in it.
fn fit_set(arguments: &Arguments, statistics: Statistics, order: [usize; 2]) -> Outcome<(String, Vec<String>)> {
    let Arguments { a, b, constrained, minimax, grid, .. } = *arguments;
    let recipe =
        Recipe { statistics, order, a: a.0, b: b.0, constrained, minimax, grid, weights: arguments.fields.clone() };
    let progress = ProgressBar::new_spinner().with_message("fitting").with_finish(ProgressFinish::AndClear);
    let set = recipe.fit(move || progress.tick())?;

    let samples = Samples::new(&set, grid);
    let mut notes = vec![command(&recipe, set.a, set.b), "Relative errors on the fitted points (maximum, RMS):".into()];
    for &field in &QUANTITIES[..4] {
        let [most, typical] = samples.deviations(&set, field);
        notes.push(format!("  {field:<9} {most:.2e} {typical:.2e}"));
    }
    notes.push(format!("Worst relative errors over the whole domain, on {TEST_CELLS} other points:"));
    let accuracy =
        Truth::new(statistics, TEST_CELLS, 0, &Options::default())?.measure(&Fit::new("new", Form::new(&set)))?;
    notes.extend(accuracy.lines().iter().map(|line| format!("  {line}")));
    Ok((set.to_text(&notes), notes))
}

/// The same for hot pairs. Each line has the terms of one power of x.
fn fit_hot_pairs(order: [usize; 2]) -> Outcome<(String, Vec<String>)> {
    let any_set = Fit::named(Statistics::Fermi, "fast")?;
    let rows = hot_pairs::fit(any_set.form(), order)?;
    let mut notes = vec![
        format!("fermibose fit --hot-pairs --order {}x{}", order[0], order[1]),
        "Worst relative errors, on other points:".into(),
    ];
    let errors = hot_pairs::worst_errors(any_set.form(), &Polynomial::of_rows(&rows));
    notes.extend(errors.iter().map(|(name, error)| format!("  {name:<9} {error:.2e}")));
    let line = |row: &Vec<f64>| row.iter().map(|term| format!("{term:e}")).collect::<Vec<_>>().join(" ") + "\n";
    Ok((notes.iter().map(|note| format!("# {note}\n")).chain(rows.iter().map(line)).collect(), notes))
}

/// Prints both tables in Markdown.
fn paper_tables() -> Outcome {
    for (statistics, title) in [(Statistics::Fermi, "Table 2, fermions"), (Statistics::Bose, "Table 7, bosons")] {
        let fixed = if statistics == Statistics::Fermi { &["p MM, a = 1", "p RMS, a = 1"][..] } else { &[] };
        let columns = [&["M×N", "our a", "p MM", "p RMS", "u MM", "u RMS", "rho MM", "rho RMS"][..], fixed].concat();
        say!(
            "{title}: ours (the paper's); c is constrained.\n\n| {} |\n{}|",
            columns.join(" | "),
            "|---".repeat(columns.len())
        );
        for row in paper::ROWS.iter().filter(|row| row.statistics == statistics) {
            let (a, ours) = row.reproduce()?;
            let [m, n] = row.order;
            let figures: String =
                ours.iter().zip(row.printed).map(|(ours, theirs)| format!(" {ours:.1e} ({theirs:.1e}) |")).collect();
            say!("| {m}×{n}{} | {a:.3} |{figures}", if row.constrained { "c" } else { "" });
        }
        say!("");
    }
    Ok(())
}
