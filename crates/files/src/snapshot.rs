//! Writes results as a snapshot, whose variables are all floats of one size.

use std::io;
use std::path::Path;

use super::array::shape_text;
use super::element::{Element, Number};
use super::errors::bad;
use super::sink::{Column, Layout, Sink, Template};
use crate::element::Float;

pub fn create_like(template: &dyn Template, path: &Path, mut layout: Layout) -> io::Result<Box<dyn Sink>> {
    if layout.shape != template.shape() {
        let given = shape_text(&layout.shape);
        let wanted = shape_text(&template.shape());
        return Err(bad(format!("the inputs have the shape {given}, and the cells of the mesh have {wanted}")));
    }
    if let Some(column) = layout.columns.iter().find(|column| column.components.is_some()) {
        return Err(bad(format!("'{}' has several values in a cell, which a snapshot cannot hold", column.name)));
    }
    let given = layout.columns.clone();
    let fits_f32 =
        |Column { element, .. }: &Column| element.size <= if element.number == Number::Float { 4 } else { 2 };
    let common = if given.iter().all(fits_f32) { Element::F32 } else { Element::F64 };
    layout.columns.iter_mut().for_each(|column| (column.element, column.fill) = (common, None));
    let sink = template.create(path, &layout)?;
    Ok(if common == Element::F32 {
        Box::new(AsFloats::<f32> { sink, converted: vec![Vec::new(); given.len()], given })
    } else {
        Box::new(AsFloats::<f64> { sink, converted: vec![Vec::new(); given.len()], given })
    })
}

/// Converts every column to one type of float, for a snapshot that has only one.
struct AsFloats<T> {
    sink: Box<dyn Sink>,
    given: Vec<Column>,
    converted: Vec<Vec<T>>,
}

impl<T: Float> Sink for AsFloats<T> {
    fn write(&mut self, columns: &[&[u8]]) -> io::Result<()> {
        let mut floats = columns.to_vec();
        for ((bytes, Column { element, fill, .. }), values) in
            floats.iter_mut().zip(&self.given).zip(&mut self.converted)
        {
            if *element != Element::native(Number::Float, size_of::<T>()) {
                values.resize(bytes.len() / element.size, T::default());
                element.decode(bytes, values);
                let missing = values.iter_mut().filter(|value| fill.is_some_and(|fill| value.widen() == fill as f64));
                missing.for_each(|value| *value = T::narrow(f64::NAN));
                *bytes = bytemuck::cast_slice(values);
            }
        }
        self.sink.write(&floats)
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        self.sink.finish()
    }
}
