//! Whether the run that wrote a file had the Coulomb correction: by its own parameter, or by the values that it stored.

use fermibose_labels::facts::Facts;

use crate::Field;
use crate::columns::codes::code::Code;

/// The fields that can show the Coulomb setting, the most telling first.
pub const TELLING_FIELDS: [Field; 3] = [Field::Temperature, Field::Pressure, Field::Energy];

/// The settings differ in a cell if their results do by more than this share. Rounding and the fit's error are below it.
const LEAST_DIFFERENCE: f64 = 2e-5;
/// A setting gives a value back if it misses by less than this share of what the other does, and by less than `ROUGH`.
const MUCH_NEARER: f64 = 0.25;
const ROUGH: f64 = 0.05;

/// The options of `eos` that choose the ions' model.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "python", derive(pyo3::FromPyObject, pyo3::IntoPyObject), pyo3(from_item_all))]
pub struct Setting {
    pub coulomb: bool,
    pub dense_ions: bool,
}

impl Setting {
    fn of_coulomb(coulomb: bool) -> Self {
        Self { coulomb, dense_ions: false }
    }
}

/// The setting, and why.
pub type Finding = (Setting, String);

/// What the file's parameters say. It is an error if that cannot be followed. Our own note goes before those that we copied.
pub fn by_parameter(code: &Code, facts: &Facts) -> Result<Option<Finding>, String> {
    let is_ours = facts.setting("command") == Some("fermibose eos");
    if is_ours && facts.setting("dense_ions") == Some("true") {
        let setting = Setting { coulomb: false, dense_ions: true };
        return Ok(Some((setting, "fermibose wrote the file with dense_ions = true".into())));
    }
    if let Some(note) = facts.setting("coulomb").filter(|_| is_ours) {
        let reason = format!("fermibose wrote the file with coulomb = {note}");
        return Ok(Some((Setting::of_coulomb(note == "true"), reason)));
    }
    let Some((name, multiplier)) = (code.coulomb_parameter)(facts) else { return Ok(None) };
    let reason = format!("the run had {name} = {multiplier}");
    if multiplier == 0.0 || multiplier == 1.0 {
        Ok(Some((Setting::of_coulomb(multiplier == 1.0), reason)))
    } else {
        Err(format!("{reason}, and our Coulomb correction is whole or none"))
    }
}

/// Which setting gives back the `stored` values, of which `label` is the name. `ours` are without the correction and with it.
pub fn by_values(label: &str, stored: &[f64], ours: [&[f64]; 2]) -> Option<Finding> {
    // A cell with no result is infinitely far off.
    let distance = |one: f64, other: f64| {
        Some((one / other - 1.0).abs()).filter(|distance| !distance.is_nan()).unwrap_or(f64::INFINITY)
    };
    let cells = (0..stored.len())
        .filter(|&cell| stored[cell].is_finite() && ours.iter().any(|values| values[cell].is_finite()));
    let telling: Vec<_> = cells.filter(|&cell| distance(ours[0][cell], ours[1][cell]) > LEAST_DIFFERENCE).collect();
    [false, true].into_iter().find_map(|setting| {
        let gives_back = |&&cell: &&usize| {
            let [own, other] = [setting, !setting].map(|which| distance(ours[usize::from(which)][cell], stored[cell]));
            own < ROUGH && own < MUCH_NEARER * other
        };
        let count = telling.iter().filter(gives_back).count();
        let reason = format!("that gives back the stored {label} in {count} of the {} cells that tell", telling.len());
        (2 * count > telling.len()).then_some((Setting::of_coulomb(setting), reason))
    })
}

/// The summary's line. With no finding the correction is off.
pub fn summary(finding: Option<&Finding>) -> String {
    match finding {
        Some((setting, reason)) if setting.dense_ions => format!("the ions are dense ions, since {reason}"),
        Some((setting, reason)) => {
            format!("the Coulomb correction is {}, since {reason}", if setting.coulomb { "on" } else { "off" })
        }
        None => "the Coulomb correction is off, since nothing in the file shows that its run had ours".into(),
    }
}
