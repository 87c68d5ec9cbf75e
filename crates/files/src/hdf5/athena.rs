//! Athena++'s `.athdf`: variables packed along the first axis of a few datasets, and the mesh in attributes and others.

use std::io;
use std::path::Path;

use hdf5_pure::{AttrValue, File};

use super::dataset::damaged;
use super::writer::{Contents, Dataset, Values, Writer};
use super::{datatype, small};
use crate::element::{Element, Number};
use crate::errors::bad;
use crate::mesh::{CARTESIAN, Faces, Mesh, MeshBlock, POLAR, SPHERICAL};
use crate::sink::{Layout, Sink, Template};

/// The dataset of the variables that a user defines.
const OUTPUT_DATASET: &str = "uov";
const UNITS_ATTRIBUTE: &str = "VariableUnits";

/// One variable, with its index in the dataset that packs it.
pub struct Variable {
    pub name: String,
    pub dataset: String,
    pub index: usize,
    /// The variable's unit. Only our own outputs state one.
    pub unit: Option<String>,
}

/// The root's attributes name the datasets, the number of variables in each, and all the variables.
pub fn variables(file: &File) -> Option<Vec<Variable>> {
    let attributes = file.root().attrs().ok()?;
    let strings = |name: &str| attributes.get(name).and_then(AttrValue::as_strings);
    let counts = attributes.get("NumVariables")?.to_u64s()?;
    let places = strings("DatasetNames")?
        .iter()
        .zip(counts)
        .flat_map(|(dataset, count)| (0..count as usize).map(move |index| (dataset, index)));
    let mut units = strings(UNITS_ATTRIBUTE).unwrap_or_default().iter();
    let variable = |(name, (dataset, index)): (&String, (&String, usize))| Variable {
        name: name.clone(),
        dataset: dataset.trim().to_owned(),
        index,
        unit: units.next().filter(|unit| !unit.is_empty()).cloned(),
    };
    Some(strings("VariableNames")?.iter().zip(places).map(variable).collect())
}

pub fn mesh(file: &File) -> io::Result<Option<Mesh>> {
    if file.dataset("x1f").is_err() {
        return Ok(None);
    }
    let (_, levels) = small::numbers(file, "Levels")?;
    let mut blocks: Vec<_> =
        levels.iter().map(|&level| MeshBlock { level: level as usize, faces: CARTESIAN.map(Faces::absent) }).collect();
    for (axis, name) in ["x1f", "x2f", "x3f"].into_iter().enumerate() {
        let (shape, faces) = small::numbers(file, name)?;
        if !matches!(shape[..], [count, faces] if count == blocks.len() && count > 0 && faces > 1) {
            return Err(bad(format!("'{name}' does not have the faces of each block")));
        }
        for (block, faces) in blocks.iter_mut().zip(faces.chunks(shape[1])) {
            block.faces[axis] = Faces::Listed(faces.to_vec());
        }
    }
    let attributes = file.root().attrs().map_err(damaged)?;
    let coordinates = attributes.get("Coordinates").and_then(AttrValue::as_str).unwrap_or("not stated");
    let (axis_names, is_flat) = match coordinates {
        "cartesian" | "minkowski" => (CARTESIAN, true),
        "cylindrical" => (POLAR, true),
        "spherical_polar" => (SPHERICAL, true),
        "schwarzschild" | "kerr-schild" => (SPHERICAL, false),
        _ => (["x1", "x2", "x3"], false),
    };
    let floats = |name: &str| attributes.get(name).and_then(AttrValue::to_f64s).unwrap_or_default();
    let has_ghosts = (0..3).any(|axis| starts_outside(&blocks, axis, &floats(&format!("RootGridX{}", axis + 1))));
    let why_no_volumes = match (is_flat, has_ghosts) {
        (false, _) => Some(format!("the volume of a cell depends on a metric; the coordinates are {coordinates}")),
        (true, true) => Some("its blocks have their ghost zones, and so overlap; write it without them".to_owned()),
        (true, false) => None,
    };
    Ok(Some(Mesh { axis_names, blocks, time: floats("Time").first().copied(), why_no_volumes }))
}

/// Whether a block's first cell lies below the domain, whose lower end comes first in `domain`.
fn starts_outside(blocks: &[MeshBlock], axis: usize, domain: &[f64]) -> bool {
    domain.first().is_some_and(|&low| blocks.iter().any(|block| block.faces[axis].centre(0) < low))
}

fn numbers<T: bytemuck::Pod>(number: Number, values: &[T], shape: Vec<usize>) -> Values {
    let datatype = datatype::of_element(Element::native(number, size_of::<T>()));
    Values { datatype, shape, bytes: bytemuck::cast_slice(values).to_vec() }
}

/// `None` for a type that Athena++ does not write.
fn attribute_values(value: &AttrValue) -> Option<Values> {
    Some(match value {
        AttrValue::F32(value) => numbers(Number::Float, &[*value], Vec::new()),
        AttrValue::F64(value) => numbers(Number::Float, &[*value], Vec::new()),
        AttrValue::I32(value) => numbers(Number::Signed, &[*value], Vec::new()),
        AttrValue::I64(value) => numbers(Number::Signed, &[*value], Vec::new()),
        AttrValue::F32Array(values) => numbers(Number::Float, values, vec![values.len()]),
        AttrValue::F64Array(values) => numbers(Number::Float, values, vec![values.len()]),
        AttrValue::I32Array(values) => numbers(Number::Signed, values, vec![values.len()]),
        AttrValue::I64Array(values) => numbers(Number::Signed, values, vec![values.len()]),
        other => Values::of_names(&[other.as_str()?], Vec::new()),
    })
}

/// The snapshot whose mesh an output is to have.
pub struct Original {
    shape: Vec<usize>,
    attributes: Vec<(String, Values)>,
    description: Vec<(String, Values)>,
}

impl Original {
    pub fn read<'a>(file: &File, names: impl Iterator<Item = &'a str>) -> io::Result<Self> {
        let blocks = mesh(file)?.ok_or_else(|| bad("it does not say where its blocks lie"))?.blocks;
        let shape = [blocks.len()].into_iter().chain(blocks[0].faces.iter().rev().map(Faces::cells)).collect();
        let attributes = file.root().attrs().map_err(damaged)?;
        let mut attributes: Vec<_> =
            attributes.into_iter().filter_map(|(name, value)| Some((name, attribute_values(&value)?))).collect();
        attributes.sort_by(|one, other| one.0.cmp(&other.0));
        Ok(Self { shape, attributes, description: small::copies(file, names.filter(|&name| name != OUTPUT_DATASET))? })
    }
}

impl Template for Original {
    fn shape(&self) -> Vec<usize> {
        self.shape.clone()
    }

    fn create(&self, path: &Path, layout: &Layout) -> io::Result<Box<dyn Sink>> {
        let count = layout.columns.len();
        let names: Vec<_> = layout.columns.iter().map(|column| column.name.as_str()).collect();
        let units: Vec<_> = layout.columns.iter().map(|column| column.unit.as_deref().unwrap_or("")).collect();
        let lists = [
            ("DatasetNames", Values::of_names(&[OUTPUT_DATASET], vec![1])),
            ("NumVariables", numbers(Number::Signed, &[count as i32], vec![1])),
            ("VariableNames", Values::of_names(&names, vec![count])),
            (UNITS_ATTRIBUTE, Values::of_names(&units, vec![count])),
        ];
        let is_replaced =
            |name: &str| lists.iter().any(|list| list.0 == name) || layout.notes.iter().any(|note| note.0 == name);
        let mut attributes: Vec<_> = self.attributes.iter().filter(|(name, _)| !is_replaced(name)).cloned().collect();
        attributes.extend(lists.map(|(name, values)| (name.to_owned(), values)));
        let packed = Dataset {
            names: vec![OUTPUT_DATASET.to_owned()],
            shape: [&[count], &self.shape[..]].concat(),
            element: layout.columns[0].element,
            unit: None,
            fill: None,
            columns: count,
        };
        let whole = self.description.iter().map(|(name, values)| (name.as_str(), values)).collect();
        let contents = Contents { notes: &layout.notes, attributes, streamed: vec![packed], whole };
        Ok(Box::new(Writer::new(std::fs::File::create(path)?, &contents)?))
    }
}
