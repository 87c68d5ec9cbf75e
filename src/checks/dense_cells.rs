//! Seeded cells of dense ions. They keep clear of the model's edges, where one rounding decides a cell's phase or its status.

use fermibose_core::physics::matter::dense_ions::MELTING_COUPLING;

use super::modes;
use super::sample_cells::{self, Columns, Random};
use crate::{Backend, Evaluator, Field, Options, Output, Problem, Result, Status};

/// Γ at 1 K, to 0.01%.
pub fn coupling_at_one_kelvin(density: f64, abar: f64, zbar: f64) -> f64 {
    2.2747e5 * zbar * zbar * (density / abar).cbrt()
}

fn melting_temperature(density: f64, abar: f64, zbar: f64) -> f64 {
    coupling_at_one_kelvin(density, abar, zbar) / MELTING_COUPLING
}

/// Whether melting leaves no input with two states: neither screening nor quantum mechanics is strong there.
fn melts_plainly(density: f64, abar: f64, zbar: f64) -> bool {
    let radius = 1.388 * (density * zbar / abar).cbrt().recip();
    let plasma_temperature = 7832.0 * zbar / abar * density.sqrt();
    radius * zbar < 0.45 && plasma_temperature < 20.0 * melting_temperature(density, abar, zbar)
}

/// (abar, zbar): the elements of white dwarfs, hydrogen, and any others.
fn nucleus(random: &mut Random) -> (f64, f64) {
    let zbar = [1.0, 2.0, 6.0, 26.0, random.decades(0.0, 2.0)][random.case(8).min(4) as usize];
    (zbar * if random.case(3) == 0 { random.decades(0.0, 1.0) } else { 2.0 }, zbar)
}

/// The fields of the cells, from their density and temperature.
fn forward(problem: &Problem, fields: &[Field], cells: &Columns) -> Result<Output<f64>> {
    let evaluator = Evaluator::new(&modes::forward(problem), fields, &Options::default().backend(Backend::Cpu))?;
    evaluator.evaluate(&cells.iter().collect::<Vec<_>>())
}

/// (density, temperature, abar, ye): half of them from the whole domain, and half about the melting line. For a `search`, each
/// is the only state with its inputs.
pub fn states(problem: &Problem, count: usize, is_search: bool, random: &mut Random) -> Result<Columns> {
    let cells = sample_cells::columns([], count, || {
        let (abar, zbar) = nucleus(random);
        if random.case(2) == 0 {
            return [random.decades(-20.0, 15.0), random.decades(2.1, 13.0), abar, zbar / abar];
        }
        let density = random.decades(1.0, 12.0);
        let temperature = melting_temperature(density, abar, zbar) * random.decades(-3.0, 2.5);
        [density, temperature.clamp(110.0, 1e13), abar, zbar / abar]
    });
    let fields = [Field::Pressure, Field::PressureCoulomb, Field::Coupling, Field::Entropy, Field::EntropyIon];
    let output = forward(problem, &fields, &cells)?;
    let is_clear = |cell: usize| {
        let [density, temperature, abar, ye] = [0, 1, 2, 3].map(|column| cells[column][cell]);
        let [pressure, of_coulomb, coupling, entropy, of_ideal_ions] = fields.map(|field| output[field][cell]);
        let zbar = abar * ye;
        let is_good = output.status[cell] == Status::Good && (coupling / MELTING_COUPLING - 1.0).abs() > 0.02;
        // Towards unstable matter, the pressure or the entropy of the liquid is a small difference.
        let is_compressed = density * ye > 10.0 * zbar * zbar;
        let has_pressure = of_coulomb.abs() < pressure * if is_compressed { 1.0 } else { 0.25 };
        let has_entropy = coupling > MELTING_COUPLING || of_ideal_ions > -3.0 * entropy;
        // A cold gas shares its pressure with dense matter.
        let is_hot_gas = density < 1e3 && coupling < 10.0 && temperature > 4e4 * zbar.powf(1.5);
        let is_alone = is_hot_gas || melts_plainly(density, abar, zbar);
        is_good && has_pressure && has_entropy && (is_alone || !is_search)
    };
    Ok(sample_cells::only(&cells, is_clear))
}

/// These cells, and one in fifty more at 0 K.
pub fn with_zero_kelvin(mut cells: Columns, random: &mut Random) -> Columns {
    for _ in 0..cells[0].len() / 50 {
        let (abar, zbar) = nucleus(random);
        let cell = [abar * zbar * random.decades(1.5, 6.0), 0.0, abar, zbar / abar];
        cells.iter_mut().zip(cell).for_each(|(column, value)| column.push(value));
    }
    cells
}

/// The inputs of a search from the entropy, within the latent heat.
pub fn mixtures(problem: &Problem, count: usize, random: &mut Random) -> Result<Columns> {
    let cells = sample_cells::columns([], count, || {
        let (abar, zbar) = nucleus(random);
        let density = random.decades(2.0, 13.0);
        [density, melting_temperature(density, abar, zbar), abar, zbar / abar]
    });
    let mut cells = sample_cells::only(&cells, |cell| {
        melts_plainly(cells[0][cell], cells[2][cell], cells[2][cell] * cells[3][cell])
    });
    let fields = [problem.inputs()[0], Field::Entropy];
    let beside_line = |factor: f64| {
        let mut moved = cells.clone();
        moved[1].iter_mut().for_each(|temperature| *temperature *= factor);
        forward(problem, &fields, &moved)
    };
    let (crystal, liquid) = (beside_line(0.999)?, beside_line(1.001)?);
    for cell in 0..cells[0].len() {
        let share = random.between(0.1, 0.9);
        for (column, field) in fields.into_iter().enumerate() {
            cells[column][cell] = share * crystal[field][cell] + (1.0 - share) * liquid[field][cell];
        }
    }
    Ok(cells)
}
