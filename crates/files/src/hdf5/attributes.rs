//! What attributes say: the unit and the packing of a dataset, and the settings of a run.

use std::collections::HashMap;

use fermibose_core::common::names::list;
use fermibose_labels::facts::speaks_of_units;
use hdf5_pure::{AttrValue, File};

use crate::array::{Array, Packing};
use crate::element::{Element, Number};

/// The groups whose attributes are read. Those with these words in their names come first.
const MAX_GROUPS: usize = 64;
const HEADER_WORDS: [&str; 3] = ["header", "param", "unit"];
const SWIFT_FACTOR: &str = "Conversion factor to physical CGS (including cosmological corrections)";

struct Attributes(HashMap<String, AttrValue>);

impl Attributes {
    /// The attribute of this name, or else one whose name differs only in letter case.
    fn get(&self, name: &str) -> Option<&AttrValue> {
        let in_any_case =
            || self.0.iter().filter(|(key, _)| key.eq_ignore_ascii_case(name)).min_by_key(|(key, _)| *key);
        self.0.get(name).or_else(|| Some(in_any_case()?.1))
    }

    fn numbers(&self, name: &str) -> Vec<f64> {
        let integers = |value: &AttrValue| Some(value.to_i64s()?.into_iter().map(|number| number as f64).collect());
        let unsigned = |value: &AttrValue| Some(value.to_u64s()?.into_iter().map(|number| number as f64).collect());
        self.get(name)
            .and_then(|value| value.to_f64s().or_else(|| integers(value)).or_else(|| unsigned(value)))
            .unwrap_or_default()
    }

    fn integer(&self, name: &str) -> Option<i128> {
        let value = self.get(name)?;
        let signed = value.to_i64s().and_then(|numbers| numbers.first().copied().map(i128::from));
        signed.or_else(|| value.to_u64s()?.first().copied().map(i128::from))
    }

    fn number(&self, name: &str) -> Option<f64> {
        self.numbers(name).first().copied()
    }

    fn text(&self, name: &str) -> Option<String> {
        let value = self.get(name)?;
        Some(value.as_str().or_else(|| Some(value.as_strings()?.first()?.as_str()))?.trim().to_owned())
    }

    /// AREPO, SWIFT and openPMD give a factor to a system of units. AREPO's is 0 for a pure number.
    fn unit(&self, to_physical: f64) -> Option<String> {
        let factor = |name: &str| Some(to_physical * self.number(name).filter(|&factor| factor != 0.0)?);
        let in_cgs = factor("to_cgs").or_else(|| factor(SWIFT_FACTOR)).map(|factor| format!("{factor:e} cgs"));
        let in_si = || match self.numbers("unitDimension")[..] {
            [] => Some(format!("{:e} SI", factor("unitSI")?)),
            ref powers => Some(format!("{:e}{}", factor("unitSI").unwrap_or(1.0), base_units(powers))),
        };
        in_cgs.or_else(in_si).or_else(|| self.text("units")).or_else(|| self.text("unit"))
    }

    /// Those that could speak of a unit, for a dataset that has none that is understood.
    fn doubt_of_unit(&self) -> Option<String> {
        let is_doubt = |name: &&String| speaks_of_units(name) && name.as_str() != "to_cgs";
        let mut names: Vec<_> = self.0.keys().filter(is_doubt).map(|name| format!("'{name}'")).collect();
        names.sort();
        (!names.is_empty()).then(|| format!("these attributes of it are not understood: {}", list(names)))
    }

    /// `is_unsigned` says that the element was stored as a signed one.
    fn packing(&self, element: Element, is_unsigned: bool, is_netcdf: bool) -> Option<Packing> {
        let wrap = if is_unsigned { 1_i128 << (8 * element.size) } else { 0 };
        let as_stored = |value: f64| match value {
            _ if element.is_single() => f64::from(value as f32),
            _ if value < 0.0 => value + wrap as f64,
            _ => value,
        };
        let scale = self.number("scale_factor");
        let offset = self.number("add_offset");
        let mut missing = [self.numbers("_FillValue"), self.numbers("missing_value")].concat();
        missing.retain(|value| !value.is_nan());
        let valid = self.valid_range(element, scale.unwrap_or(1.0), offset.unwrap_or(0.0));
        let is_stated = scale.is_some() || offset.is_some() || !missing.is_empty();

        let mut fill = self.integer("_FillValue").or_else(|| self.integer("missing_value"));
        if is_netcdf && self.get("_FillValue").is_none() {
            let stored = if is_unsigned { Element { number: Number::Signed, ..element } } else { element };
            let (default, integer) = default_fill(stored);
            missing.extend(default);
            fill = fill.or(integer);
        }
        (is_stated || !missing.is_empty() || valid.iter().any(|end| end.is_finite())).then(|| Packing {
            scale: scale.unwrap_or(1.0),
            offset: offset.unwrap_or(0.0),
            missing: missing.into_iter().map(as_stored).collect(),
            fill: fill.map(|fill| if fill < 0 { fill + wrap } else { fill }),
            valid: as_stored(valid[0])..=as_stored(valid[1]),
            is_stated,
        })
    }

    /// The range in which a stored value is valid. Beside packed integers, ends that are floats are those of the
    /// unpacked values.
    fn valid_range(&self, element: Element, scale: f64, offset: f64) -> [f64; 2] {
        let ends = match self.numbers("valid_range")[..] {
            [least, most] => [least, most],
            _ => [
                self.number("valid_min").unwrap_or(f64::NEG_INFINITY),
                self.number("valid_max").unwrap_or(f64::INFINITY),
            ],
        };
        let are_integers = ["valid_range", "valid_min", "valid_max"].iter().any(|name| self.integer(name).is_some());
        if element.number == Number::Float || are_integers {
            return ends;
        }
        let [one, other] = ends.map(|end| (end - offset) / scale);
        [one.min(other), one.max(other)]
    }
}

/// openPMD lists the powers of SI's seven base units.
fn base_units(powers: &[f64]) -> String {
    let units = ["m", "kg", "s", "A", "K", "mol", "cd"].iter().zip(powers);
    units.filter(|(_, power)| **power != 0.0).map(|(unit, power)| format!(" {unit}^{power}")).collect()
}

/// What NetCDF leaves where nothing was written, and the same with all its digits if it is an integer. Bytes have none.
fn default_fill(element: Element) -> (Option<f64>, Option<i128>) {
    let integer = match (element.number, element.size) {
        (Number::Float, _) => return (Some(15.0 * 2_f64.powi(119)), None),
        (_, 1) => return (None, None),
        (Number::Signed, 8) => i128::from(i64::MIN) + 2,
        (Number::Signed, size) => 1 - (1 << (8 * size - 1)),
        (_, 8) => i128::from(u64::MAX) - 1,
        (_, size) => (1 << (8 * size)) - 1,
    };
    (Some(integer as f64), Some(integer))
}

/// What the comoving units of GADGET and AREPO depend on.
#[derive(Clone, Copy)]
struct Cosmology {
    scale_factor: f64,
    hubble_parameter: f64,
}

impl Cosmology {
    /// `number` gives an attribute of the file's header by its name.
    fn of(number: impl Fn(&str) -> Option<f64>) -> Option<Self> {
        let scale_factor = if number("ComovingIntegrationOn")? == 0.0 { 1.0 } else { number("Time")? };
        let hubble_parameter = number("HubbleParam")?;
        (scale_factor > 0.0 && hubble_parameter > 0.0).then_some(Self { scale_factor, hubble_parameter })
    }
}

/// What a dataset's attributes depend on in the rest of its file.
#[derive(Clone, Copy)]
pub struct Context {
    cosmology: Option<Cosmology>,
    is_netcdf: bool,
}

impl Context {
    pub fn of(file: &File) -> Self {
        let is_netcdf = file.root().attrs().is_ok_and(|attributes| attributes.contains_key("_NCProperties"));
        let groups = ["Header", "Parameters"].map(|name| Some(Attributes(file.group(name).ok()?.attrs().ok()?)));
        Self::new(|name| groups.iter().flatten().find_map(|group| group.number(name)), is_netcdf)
    }

    /// `number` gives an attribute of the file's header by its name.
    pub fn new(number: impl Fn(&str) -> Option<f64>, is_netcdf: bool) -> Self {
        Self { cosmology: Cosmology::of(number), is_netcdf }
    }

    fn to_physical(self, attributes: &Attributes) -> Option<f64> {
        match ["a_scaling", "h_scaling"].map(|name| attributes.number(name).unwrap_or(0.0)) {
            [0.0, 0.0] => Some(1.0),
            [of_a, of_h] => self.cosmology.map(|at| at.scale_factor.powf(of_a) * at.hubble_parameter.powf(of_h)),
        }
    }

    pub fn unit(self, attributes: HashMap<String, AttrValue>) -> Option<String> {
        let attributes = Attributes(attributes);
        attributes.unit(self.to_physical(&attributes)?)
    }
}

/// What its attributes say of a dataset.
pub struct Stated {
    pub unit: Option<String>,
    pub doubt_of_unit: Option<String>,
    /// The type as which the stored numbers are meant to be read.
    pub element: Element,
    pub packing: Option<Packing>,
}

impl Stated {
    pub fn new(attributes: HashMap<String, AttrValue>, context: Context, stored: Element) -> Self {
        let attributes = Attributes(attributes);
        let to_physical = context.to_physical(&attributes);
        let unit = to_physical.and_then(|factor| attributes.unit(factor));
        let doubt_of_unit = match (to_physical, &unit) {
            (None, _) => Some("it has a_scaling or h_scaling, and the file does not state its cosmology".to_owned()),
            (Some(factor), None) if factor != 1.0 => Some("it has a_scaling or h_scaling, and no unit".to_owned()),
            (_, None) => attributes.doubt_of_unit(),
            (_, Some(_)) => None,
        };
        let is_unsigned = stored.number == Number::Signed
            && attributes.text("_Unsigned").is_some_and(|text| text.eq_ignore_ascii_case("true"));
        let element = if is_unsigned { Element { number: Number::Unsigned, ..stored } } else { stored };
        // Older files lack the root's mark.
        let is_netcdf = context.is_netcdf
            || ["_Netcdf4Dimid", "_Netcdf4Coordinates"].iter().any(|name| attributes.get(name).is_some());
        Self { doubt_of_unit, unit, element, packing: attributes.packing(element, is_unsigned, is_netcdf) }
    }
}

pub fn apply(attributes: HashMap<String, AttrValue>, context: Context, array: &mut Array) {
    let Stated { unit, doubt_of_unit, element, packing } = Stated::new(attributes, context, array.element);
    array.unit = unit;
    array.doubt_of_unit = doubt_of_unit;
    array.element = element;
    array.packing = packing;
}

/// The attributes of records do not say which member they are about.
pub fn apply_to_member(attributes: HashMap<String, AttrValue>, array: &mut Array) {
    array.doubt_of_unit = Attributes(attributes).doubt_of_unit();
}

/// The attributes of the root and of these groups, each after its path. Of several values there is the first.
pub fn settings(file: &File, groups: &[String]) -> Vec<(String, String)> {
    let mut paths: Vec<_> = groups.iter().collect();
    let is_header = |path: &str| HEADER_WORDS.iter().any(|word| path.to_lowercase().contains(word));
    paths.sort_by_cached_key(|path| (path.matches('/').count(), !is_header(path)));
    let groups = paths.into_iter().take(MAX_GROUPS).filter_map(|path| Some((&path[..], file.group(path).ok()?)));
    let mut settings = Vec::new();
    for (path, group) in std::iter::once(("", file.root())).chain(groups) {
        let attributes = Attributes(group.attrs().unwrap_or_default());
        let mut names: Vec<_> = attributes.0.keys().collect();
        names.sort();
        for name in names {
            let value = attributes.text(name).or_else(|| Some(format!("{:e}", attributes.number(name)?)));
            settings.extend(value.map(|value| (format!("{path}/{name}")[1..].to_owned(), value)));
        }
    }
    settings
}
