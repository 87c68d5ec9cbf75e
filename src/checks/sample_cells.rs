//! Seeded cells that cover the domain and crowd its hard parts.

use super::failed_cells;
pub use super::workloads::Random;
use crate::{Backend, Composition, Evaluator, Field, Options, Problem, Result, Statistics};

impl Random {
    pub(super) fn case(&mut self, count: u32) -> u32 {
        self.between(0.0, count.into()) as u32
    }

    fn t(&mut self) -> f64 {
        if self.case(2) == 0 { self.decades(-12.0, 12.0) } else { self.decades(-2.5, 3.0) }
    }
}

/// Input columns.
pub type Columns = Vec<Vec<f64>>;

/// The edges, then random cells up to `count` in all.
pub fn columns<const N: usize>(
    edges: impl IntoIterator<Item = [f64; N]>,
    count: usize,
    mut cell: impl FnMut() -> [f64; N],
) -> Columns {
    let edges: Vec<_> = edges.into_iter().collect();
    let rest = (edges.len()..count).map(|_| cell());
    let rows: Vec<_> = edges.iter().copied().chain(rest).collect();
    (0..N).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

/// The columns, with these cells after their own.
fn followed_by<const N: usize>(mut cells: Columns, more: &[[f64; N]]) -> Columns {
    for (index, column) in cells.iter_mut().enumerate() {
        column.extend(more.iter().map(|cell| cell[index]));
    }
    cells
}

/// Pairs each value with each t that is a whole power of ten.
fn with_every_t(values: &[f64]) -> impl Iterator<Item = [f64; 2]> {
    values.iter().flat_map(|&value| (-12..=12).map(move |power| [value, 10f64.powi(power)]))
}

/// (psi, t).
pub fn from_psi(statistics: Statistics, count: usize, random: &mut Random) -> Columns {
    let fermi = statistics == Statistics::Fermi;
    let edges: &[f64] = if fermi {
        &[-700.0, -200.0, -90.0, -1.0, 0.0, 2.0, 1e3, 1e6, 1e12]
    } else {
        &[-700.0, -200.0, -90.0, -1.0, -1e-8, -1e-30, 0.0]
    };
    let cells = columns(with_every_t(edges), count, || {
        let psi = match (random.case(6), fermi) {
            (0, _) => -random.decades(0.0, 700f64.log10()),
            (1, true) => random.decades(0.0, 12.0),
            (2, true) => random.decades(0.0, 3.0),
            (_, true) => random.between(-8.0, 15.0),
            (1, false) => -random.decades(-16.0, -2.0),
            (_, false) => -random.decades(-5.0, 1.0),
        };
        [psi, random.t()]
    });
    if fermi { cells } else { followed_by(cells, &failed_cells::BOSONS) }
}

/// (mu, t), with mu of either sign, and from 1e-22 t up.
pub fn from_mu(statistics: Statistics, count: usize, random: &mut Random) -> Columns {
    let most = if statistics == Statistics::Bose { 1.0 } else { 1e24 };
    let edges = with_every_t(&[-1.0, 0.0, 1e-20, 0.5, 1.0]).chain([[0.5, 0.0], [1.0, 0.0], [most, 0.0]]);
    columns(edges, count, || {
        // Pairs set in around t = 0.02 to 0.3.
        let t = if random.case(3) == 0 { random.decades(-2.0, 0.3) } else { random.t() };
        let mu = match random.case(5) {
            0 => t * random.decades(-22.0, 0.0),
            1 => t * random.decades(-4.0, 1.7),
            2 => random.between(0.0, 1.0),
            3 => 1.0 - t.min(1.0) * random.decades(-6.0, 0.0),
            _ => 1.0 + t * random.decades(-1.0, 9.0),
        };
        [if mu > most { most / mu } else { mu } * if random.case(4) == 0 { -1.0 } else { 1.0 }, t]
    })
}

/// (rho, t): the densities of such cells as those above, and for bosons many within a hair of condensing.
pub fn from_rho(problem: &Problem, count: usize, random: &mut Random) -> Result<Columns> {
    let statistics = problem.kind.statistics();
    let pairs = problem.pairs;
    let (given, mut cells) = if pairs {
        (Field::Mu, from_mu(statistics, count, random))
    } else {
        (Field::Psi, from_psi(statistics, count, random))
    };
    let critical = |cell: usize| statistics == Statistics::Bose && cell % 4 == 3;
    (0..cells[0].len()).filter(|&cell| critical(cell)).for_each(|cell| cells[0][cell] = f64::from(u8::from(pairs)));
    let evaluator = Evaluator::new(
        &Problem { given, ..problem.clone() },
        &[Field::Rho],
        &Options::default().backend(Backend::Cpu),
    )?;
    cells[0] = evaluator.evaluate(&[&cells[0], &cells[1]])?[Field::Rho].to_vec();
    for (cell, rho) in cells[0].iter_mut().enumerate() {
        if critical(cell) {
            *rho *= 1.0 + random.decades(-13.0, 0.0) * if random.case(3) == 0 { 100.0 } else { -1.0 };
        } else if !rho.is_normal() {
            *rho = 0.0;
        }
    }
    Ok(cells)
}

/// (density, temperature, abar, ye).
pub fn stellar(count: usize, random: &mut Random) -> Columns {
    let corners = [1e-20, 1e-14, 1e-12, 1.0, 1e15, 1e16]
        .into_iter()
        .flat_map(|density| [1e2, 1e3, 1e9, 1e13, 2e13].map(|temperature| (density, temperature)));
    let edges = corners.flat_map(|(density, temperature)| [0.0, 0.01, 1.0].map(|ye| [density, temperature, 1.0, ye]));
    let cells = columns(edges, count, || {
        let temperature = if random.case(3) == 0 { random.decades(8.0, 10.0) } else { random.decades(3.0, 13.0) };
        let ye = [0.0, random.decades(-6.0, 0.0), random.between(0.0, 1.0), random.between(0.3, 0.6)]
            [random.case(12).min(2 + random.case(2)) as usize];
        // Some lie about the dense edge of the hot pairs.
        let is_at_edge = temperature > 2e9 && ye > 0.1 && random.case(6) == 0;
        let at_edge = random.decades(6.0, 7.4) * (temperature / 1e9).powi(3) / ye;
        let density = if is_at_edge { at_edge.min(1e15) } else { random.decades(-20.0, 15.0) };
        [density, temperature, random.decades(0.0, 2.0), ye]
    });
    followed_by(cells, &failed_cells::STELLAR)
}

/// These stellar cells, and one in fifty more at 0 K. They are too dense for the Coulomb correction to be near its limit.
pub fn with_zero_kelvin(mut cells: Columns, random: &mut Random) -> Columns {
    for _ in 0..cells[0].len() / 50 {
        let cell = [random.decades(5.0, 16.0), 0.0, random.decades(0.0, 1.7), random.between(0.01, 1.0)];
        cells.iter_mut().zip(cell).for_each(|(column, value)| column.push(value));
    }
    cells
}

/// Stellar cells, less those near where the Coulomb correction jumps: at Γ = 1, and where it is dropped. There one rounding
/// can put a cell on the other side, and within `margin` of that energy per ion a search can find another state.
pub fn with_moderate_coulomb(count: usize, margin: f64, random: &mut Random) -> Result<Columns> {
    let cells = stellar(count, random);
    let problem = Problem::eos(Field::Temperature, Composition::AbarYe).coulomb(true);
    let fields = [Field::Pressure, Field::PressureIon, Field::PressureCoulomb];
    let output = Evaluator::new(&problem, &fields, &Options::default().backend(Backend::Cpu))?
        .evaluate(&cells.iter().collect::<Vec<_>>())?;
    let is_moderate = |cell: usize| {
        let [pressure, ions, correction] = fields.map(|field| output[field][cell]);
        // The correction's energy is −0.5704 kT per ion at Γ = 1.
        let at_jump = (3.0 * correction / ions + 0.5704).abs() < margin;
        let dropped = correction == 0.0 && cells[3][cell] > 0.0;
        !at_jump && !dropped && -correction < 0.2 * pressure
    };
    Ok(only(&cells, is_moderate))
}

/// Stellar cells, less those that f32 refuses as too faint in a problem that has no radiation.
pub fn not_too_faint(problem: &Problem, count: usize, random: &mut Random) -> Result<Columns> {
    let cells = stellar(count, random);
    let forward = Problem::eos(Field::Temperature, Composition::AbarYe);
    let output = Evaluator::new(
        &forward.radiation(false).ions(problem.ions),
        &[Field::Pressure],
        &Options::default().backend(Backend::Cpu),
    )?
    .evaluate(&cells.iter().collect::<Vec<_>>())?;
    Ok(only(&cells, |cell| output[Field::Pressure][cell] > 7e-8))
}

pub fn only(cells: &Columns, is_kept: impl Fn(usize) -> bool) -> Columns {
    let kept: Vec<_> = (0..cells[0].len()).filter(|&cell| is_kept(cell)).collect();
    cells.iter().map(|column| kept.iter().map(|&cell| column[cell]).collect()).collect()
}

/// Guesses of these temperatures: right, close, wild, and no numbers.
pub fn guesses(temperatures: &[f64], random: &mut Random) -> Vec<f64> {
    let guess = |&kelvin: &f64| match random.case(6) {
        0 => kelvin,
        1 | 2 => kelvin * (1.0 + random.between(-1.0, 1.0) * random.decades(-8.0, 0.0)),
        3 | 4 => random.decades(1.0, 14.0),
        _ => [0.0, -kelvin, f64::NAN, f64::INFINITY, 1e30][random.case(5) as usize],
    };
    temperatures.iter().map(guess).collect()
}
