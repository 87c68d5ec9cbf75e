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

/// A stored ye may differ from zbar/abar by this share, which three digits of those leave.
pub const YE_TOLERANCE: f64 = 0.006;

/// Below this, in K, matter may be far from ionised.
const IONISED: f64 = 2e6;
/// Above this, in g/cm³, nuclear forces, degenerate nucleons and neutrinos count.
const NUCLEAR: f64 = 1e11;
/// The factor that is allowed for rounded numbers, for another table, and for a mesh that was interpolated.
const MARGIN: f64 = 1.1;
/// The same from an entropy: codes count that of spin and of mixing differently, and the temperature follows exponentially.
const MARGIN_FROM_ENTROPY: f64 = 3.0;

/// The share of the cells that may be unexplained with no warning. Most of a snapshot can be radiation, which shows no misread density.
const TOLERATED: f64 = 0.1;
/// The same with one composition for all cells, which cannot suit both the core of a star and its envelope.
const TOLERATED_WITH_ONE_COMPOSITION: f64 = 0.5;
/// Two units differ by a factor of ten at least, and no composition does so much.
const ANOTHER_UNIT: f64 = 10.0 / MARGIN;
/// Radiation shows no misread density. So the other cells are judged alone too, if they are over this share of all.
const ENOUGH_TO_JUDGE: f64 = 0.1;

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
    /// Theirs over ours, in the cells that are ten times off, if most are.
    misread: Vec<f64>,
    /// The number of cool cells that differ by more than the margin, if the hot cells agree. Ionisation explains that.
    cool_cells_that_differ: usize,
}

impl Comparison {
    /// `ours` has a column for each of `FIELDS`, found from `given`. There is none if no cell has both pressures.
    pub fn new(given: Field, ours: [&[f64]; 7], theirs: &[f64], has_one_composition: bool) -> Option<Self> {
        let margin = if given == Field::Entropy { MARGIN_FROM_ENTROPY } else { MARGIN };
        let with_our_cell = |(index, &stored): (usize, &f64)| {
            let cell = Cell::new(ours.map(|column| column.get(index).copied().unwrap_or(f64::NAN)))?;
            // Zeros stand in a column that the run did not fill.
            (stored.is_finite() && stored != 0.0).then_some((cell, stored))
        };
        let pairs: Vec<_> = theirs.iter().enumerate().filter_map(with_our_cell).collect();
        let ratio = |&(cell, stored): &(Cell, f64)| stored / cell.pressure;
        let is_unexplained = |&(cell, stored): &(Cell, f64)| !cell.could_have(stored, margin);

        // A misread unit or column would show in the hot cells too.
        let (cool, hot): (Vec<_>, Vec<_>) = pairs.iter().copied().partition(|(cell, _)| cell.is_cool());
        let hot_cells_agree = hot.iter().any(|(cell, _)| cell.feels_density()) && !hot.iter().any(is_unexplained);
        let differs = |pair: &&(Cell, f64)| !(1.0 / margin..=margin).contains(&ratio(pair));
        let suspects = if hot_cells_agree { &[][..] } else { &pairs };

        let is_in_another_unit = |pair: &&(Cell, f64)| !(1.0 / ANOTHER_UNIT..=ANOTHER_UNIT).contains(&ratio(pair));
        let of_gas: Vec<_> = pairs.iter().copied().filter(|(cell, _)| cell.feels_density()).collect();
        let misread = [&pairs, &of_gas].into_iter().find_map(|judged| {
            let ratios: Vec<_> = judged.iter().filter(is_in_another_unit).map(ratio).collect();
            let are_enough = judged.len() as f64 > ENOUGH_TO_JUDGE * pairs.len() as f64;
            (are_enough && 2 * ratios.len() > judged.len()).then_some(ratios)
        });

        (!pairs.is_empty()).then(|| Self {
            cells: pairs.len(),
            difference: typical_size(pairs.iter().map(|pair| ratio(pair) - 1.0)),
            unexplained: suspects.iter().filter(|pair| is_unexplained(pair)).map(ratio).collect(),
            tolerated: if has_one_composition { TOLERATED_WITH_ONE_COMPOSITION } else { TOLERATED },
            misread: misread.unwrap_or_default(),
            cool_cells_that_differ: if hot_cells_agree { cool.iter().filter(differs).count() } else { 0 },
        })
    }

    /// `label` names the file's pressure.
    pub fn summary(&self, label: &str) -> String {
        let difference = share_text(self.difference);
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

    /// For a difference that is too small to be that of a unit, and that no physics of ours explains.
    pub fn warning(&self, label: &str) -> Option<String> {
        let count = self.unexplained.len();
        let cells = self.cells;
        let ratio = typical_size(self.unexplained.iter().copied());
        (count as f64 > self.tolerated * cells as f64).then(|| {
            format!(
                "in {count} of {cells} cells the stored pressure {label} is about {ratio:.2e} times ours. There the file's run \
                 had another equation of state, composition or zero of the energy, and these results are not those of that run"
            )
        })
    }

    /// Why the run must stop, if it must. The caller names its ways to give a unit, to choose a column, and to do without the check.
    pub fn refusal(&self, label: &str, [for_units, for_columns, for_no_check]: [&str; 3]) -> Option<String> {
        let count = self.misread.len();
        let cells = self.cells;
        let ratio = typical_size(self.misread.iter().copied());
        (count > 0).then(|| {
            format!(
                "in {count} of {cells} cells the stored pressure {label} is about {ratio:.2e} times ours, which no ionisation \
                 or Coulomb force explains. An input or that pressure may be in other units ({for_units}), a column may mean \
                 something else ({for_columns}), the composition may be wrong, or the energy may have another zero. If the run \
                 just had another equation of state, give {for_no_check}"
            )
        })
    }
}

fn share_text(share: f64) -> String {
    if (0.001..10.0).contains(&share) { format!("{:.1}%", 100.0 * share) } else { format!("{share:.1e}") }
}

/// A line on how a stored temperature differs from the one that we find. There is none if no cell has both.
pub fn of_temperatures(label: &str, ours: &[f64], theirs: &[f64]) -> Option<String> {
    let difference = typical_size(theirs.iter().zip(ours).map(|(theirs, ours)| theirs / ours - 1.0));
    difference
        .is_finite()
        .then(|| format!("the stored temperature {label} differs from ours by {} (the median)", share_text(difference)))
}

/// The median size of the finite values, or NaN.
fn typical_size(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut sizes: Vec<_> = values.into_iter().map(f64::abs).filter(|size| size.is_finite()).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 2).copied().unwrap_or(f64::NAN)
}
