//! Compares our pressure with one that a file holds. A misread unit, name or composition mostly shows there.

use crate::Field;

/// What a comparison reads of our results.
pub const FIELDS: [Field; 7] = [
    Field::Density,
    Field::Pressure,
    Field::PressureIon,
    Field::PressureRadiation,
    Field::PressureCoulomb,
    Field::Coupling,
    Field::Temperature,
];

/// Below this, in K, matter may be far from ionised.
const IONISED: f64 = 2e6;
/// Above this, in g/cm³, nuclear forces, degenerate nucleons and neutrinos count.
const NUCLEAR: f64 = 1e11;
/// The factor that is allowed for rounded numbers, for another table, and for a mesh that was interpolated.
const MARGIN: f64 = 1.1;
/// The same from an entropy: codes count that of spin and of mixing differently, and the temperature follows exponentially.
const MARGIN_FROM_ENTROPY: f64 = 3.0;

/// The share of the cells that may be unexplained. Most of a snapshot can be radiation, which shows no misread density.
const TOLERATED: f64 = 0.1;
/// The same with one composition for all cells, which cannot suit both the core of a star and its envelope.
const TOLERATED_WITH_ONE_COMPOSITION: f64 = 0.5;

/// One cell of our results.
#[derive(Clone, Copy)]
struct Cell {
    density: f64,
    pressure: f64,
    pressure_ion: f64,
    pressure_radiation: f64,
    pressure_coulomb: f64,
    coupling: f64,
    temperature: f64,
}

impl Cell {
    /// A cell with these values of `FIELDS`, if all are finite.
    fn new(values: [f64; 7]) -> Option<Self> {
        let [density, pressure, pressure_ion, pressure_radiation, pressure_coulomb, coupling, temperature] = values;
        let cell =
            Self { density, pressure, pressure_ion, pressure_radiation, pressure_coulomb, coupling, temperature };
        values.iter().all(|value| value.is_finite()).then_some(cell)
    }

    fn is_cool(self) -> bool {
        self.temperature < IONISED
    }

    /// Whether its pressure would show a misread density. That of radiation does not.
    fn feels_density(self) -> bool {
        self.pressure_radiation < 0.5 * self.pressure
    }

    /// Whether another equation of state could fairly give this cell the `stored` pressure, within a factor `margin`.
    fn could_have(self, stored: f64, margin: f64) -> bool {
        let gas = self.pressure - self.pressure_coulomb - self.pressure_radiation;
        // A lattice takes 0.3 Γ of the ions' pressure, and exchange among the electrons about as much.
        let with_binding = gas - 0.6 * self.coupling * self.pressure_ion;
        let (least, most) = if self.density > NUCLEAR {
            (0.3 * gas, 100.0 * gas)
        } else if self.is_cool() {
            // Neutral atoms form molecules, and some codes count the energy of ionisation.
            (with_binding.min(0.1 * gas).min(0.5 * self.pressure_ion), gas)
        } else {
            (with_binding, gas)
        };
        // Some codes store the pressure of the gas alone.
        [self.pressure_radiation, 0.0]
            .iter()
            .any(|radiation| stored * margin >= least + radiation && stored <= (most + radiation) * margin)
    }
}

/// How far a stored pressure is from ours, and what could explain that.
pub struct Comparison {
    cells: usize,
    /// The median of |theirs/ours − 1|.
    difference: f64,
    /// Theirs over ours, in each cell that no physics explains.
    unexplained: Vec<f64>,
    /// The share of the cells that may be unexplained.
    tolerated: f64,
    /// The number of cool cells that differ by more than the margin, if the hot cells agree. Ionisation explains that.
    cool_cells_that_differ: usize,
}

impl Comparison {
    /// `ours` has a column for each of `FIELDS`, found from `given`. There is none if no cell has both pressures.
    pub fn new(given: Field, ours: [&[f64]; 7], theirs: &[f64], has_one_composition: bool) -> Option<Self> {
        let tolerated = if has_one_composition { TOLERATED_WITH_ONE_COMPOSITION } else { TOLERATED };
        let margin = if given == Field::Entropy { MARGIN_FROM_ENTROPY } else { MARGIN };
        let with_our_cell = |(index, &stored): (usize, &f64)| {
            let cell = Cell::new(ours.map(|column| column.get(index).copied().unwrap_or(f64::NAN)))?;
            stored.is_finite().then_some((cell, stored))
        };
        let pairs: Vec<_> = theirs.iter().enumerate().filter_map(with_our_cell).collect();
        let ratio = |&(cell, stored): &(Cell, f64)| stored / cell.pressure;
        let is_unexplained = |&(cell, stored): &(Cell, f64)| !cell.could_have(stored, margin);

        // A misread unit or column would show in the hot cells too.
        let (cool, hot): (Vec<_>, Vec<_>) = pairs.iter().copied().partition(|(cell, _)| cell.is_cool());
        let hot_cells_agree = hot.iter().any(|(cell, _)| cell.feels_density()) && !hot.iter().any(is_unexplained);
        let differs = |pair: &&(Cell, f64)| !(1.0 / margin..=margin).contains(&ratio(pair));
        let suspects = if hot_cells_agree { &[][..] } else { &pairs };

        (!pairs.is_empty()).then(|| Self {
            cells: pairs.len(),
            difference: typical_size(pairs.iter().map(|pair| ratio(pair) - 1.0)),
            unexplained: suspects.iter().filter(|pair| is_unexplained(pair)).map(ratio).collect(),
            tolerated,
            cool_cells_that_differ: if hot_cells_agree { cool.iter().filter(differs).count() } else { 0 },
        })
    }

    /// `label` names the file's pressure.
    pub fn summary(&self, label: &str) -> String {
        let difference = match self.difference {
            share @ 0.001..10.0 => format!("{:.1}%", 100.0 * share),
            share => format!("{share:.1e}"),
        };
        let ionisation = match self.cool_cells_that_differ {
            0 => String::new(),
            count => format!(
                "; it differs much only in {count} cells below {IONISED:e} K, where matter is not fully ionised, as ours is"
            ),
        };
        format!(
            "the stored pressure {label} differs from ours by {difference} (the median of {} cells){ionisation}",
            self.cells
        )
    }

    /// The caller names its ways to give a unit, and to choose a column.
    pub fn warning(&self, label: &str, for_units: &str, for_columns: &str) -> Option<String> {
        let count = self.unexplained.len();
        let cells = self.cells;
        let ratio = typical_size(self.unexplained.iter().copied());
        (count as f64 > self.tolerated * cells as f64).then(|| {
            format!(
                "in {count} of {cells} cells the stored pressure {label} is about {ratio:.2e} times ours, which no ionisation \
                 or Coulomb force explains. Likely causes: an input or that pressure is in other units ({for_units}), a column \
                 means something else ({for_columns}), the composition is wrong, the energy has another zero, or the run had \
                 another equation of state"
            )
        })
    }
}

/// The median size of the finite values, or NaN.
pub fn typical_size(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut sizes: Vec<_> = values.into_iter().map(f64::abs).filter(|size| size.is_finite()).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 2).copied().unwrap_or(f64::NAN)
}
