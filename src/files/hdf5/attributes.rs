//! What a dataset's attributes say of its values: their unit and their packing.

use std::collections::HashMap;

use hdf5_pure::{AttrValue, File};

use crate::files::array::{Array, Packing};

struct Attributes(HashMap<String, AttrValue>);

impl Attributes {
    /// In any letter case, if not in this one.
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

    /// AREPO and openPMD give a factor to a system of units. AREPO's is 0 for a pure number.
    fn unit(&self, to_physical: f64) -> Option<String> {
        let factor = |name: &str, system: &str| {
            Some(format!("{:e} {system}", to_physical * self.number(name).filter(|&factor| factor != 0.0)?))
        };
        let text = |name: &str| {
            let value = self.get(name)?;
            Some(value.as_str().or_else(|| Some(value.as_strings()?.first()?.as_str()))?.trim().to_owned())
        };
        factor("to_cgs", "cgs").or_else(|| factor("unitSI", "SI")).or_else(|| text("units")).or_else(|| text("unit"))
    }

    fn packing(&self, array: &Array) -> Option<Packing> {
        let (scale, offset) = (self.number("scale_factor"), self.number("add_offset"));
        let mut missing = [self.numbers("_FillValue"), self.numbers("missing_value")].concat();
        missing.retain(|value| !value.is_nan());
        if array.element.is_single() {
            missing.iter_mut().for_each(|value| *value = f64::from(*value as f32));
        }
        let is_packed = scale.is_some() || offset.is_some() || !missing.is_empty();
        let fill = self.integer("_FillValue").or_else(|| self.integer("missing_value"));
        is_packed.then(|| Packing { scale: scale.unwrap_or(1.0), offset: offset.unwrap_or(0.0), missing, fill })
    }
}

/// What the comoving units of GADGET and AREPO depend on.
#[derive(Clone, Copy)]
pub struct Cosmology {
    scale_factor: f64,
    hubble_parameter: f64,
}

impl Cosmology {
    pub fn of(file: &File) -> Option<Self> {
        let groups = ["Header", "Parameters"].map(|name| Some(Attributes(file.group(name).ok()?.attrs().ok()?)));
        let number = |name: &str| groups.iter().flatten().find_map(|group| group.number(name));
        let scale_factor = if number("ComovingIntegrationOn")? == 0.0 { 1.0 } else { number("Time")? };
        let hubble_parameter = number("HubbleParam")?;
        (scale_factor > 0.0 && hubble_parameter > 0.0).then_some(Self { scale_factor, hubble_parameter })
    }
}

pub fn apply(attributes: HashMap<String, AttrValue>, cosmology: Option<Cosmology>, array: &mut Array) {
    let attributes = Attributes(attributes);
    let powers = ["a_scaling", "h_scaling"].map(|name| attributes.number(name).unwrap_or(0.0));
    let to_physical = cosmology.map(|at| at.scale_factor.powf(powers[0]) * at.hubble_parameter.powf(powers[1]));
    (array.unit, array.packing) = (attributes.unit(to_physical.unwrap_or(1.0)), attributes.packing(array));
    if to_physical.is_none() && powers != [0.0; 2] {
        array.warnings.push(
            "a_scaling and h_scaling are not applied, since the file does not state its cosmology; if it has one, give --scale".into(),
        );
    }
}
