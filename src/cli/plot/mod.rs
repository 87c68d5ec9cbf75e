//! `plot`: picks a profile, a map or a slice out of a file, in bounded memory.

mod picture;

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;

use self::picture::{Picture, Series};
use super::failure::{Failure, Outcome, about, describe};
use super::output::{note, stage};
use crate::columns::names::bare;
use crate::columns::selection::{contents, find_column};
use crate::files::{self, Array, Reading, shape_text};

/// An axis with more points than this is thinned.
const MAX_MAP_POINTS: usize = 2048;
const MAX_PROFILE_POINTS: usize = 100_000;

#[derive(Args)]
#[command(after_help = "Example: fermibose plot thermo.h5 --field sound_speed -o sound.png")]
pub struct Arguments {
    /// Any file that `eos` reads or writes
    input: PathBuf,
    /// The column, array or dataset to draw [default: the only one]
    #[arg(long, alias = "fields", value_name = "NAME")]
    field: Option<String>,
    /// The PNG file
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// For a 3-D field: the axis to cut (0 is the slowest) and the index there [default: 0, in the middle]
    #[arg(long, value_name = "AXIS[=INDEX]", value_parser = slice)]
    slice: Option<(usize, Option<usize>)>,
    /// The coordinate across the picture: a field of the same shape [default: the cell's index]
    #[arg(long, value_name = "NAME")]
    x: Option<String>,
    /// The coordinate up a map
    #[arg(long, value_name = "NAME")]
    y: Option<String>,
    /// Draw the field on a logarithmic scale [default: if it is positive and spans over two decades]
    #[arg(long, conflicts_with = "linear")]
    log: bool,
    /// Draw the field on a linear scale
    #[arg(long)]
    linear: bool,
    /// The heading [default: the file's name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

fn slice(text: &str) -> Result<(usize, Option<usize>), String> {
    let (axis, index) = text.split_once('=').map_or((text, None), |(axis, index)| (axis, Some(index)));
    let parsed = axis.parse().and_then(|axis| Ok((axis, index.map(str::parse).transpose()?)));
    parsed.map_err(|_| "it needs the form AXIS or AXIS=INDEX, both counted from 0".into())
}

/// The cells to draw: from a first one, along one or two axes.
struct View {
    first: usize,
    /// The number, the length and the stride of each axis.
    axes: Vec<(usize, usize, usize)>,
    /// Says where the slice is.
    caption: String,
}

impl View {
    fn new(shape: &[usize], slice: Option<(usize, Option<usize>)>) -> Result<Self, String> {
        let long = (0..shape.len()).filter(|&axis| shape[axis] > 1);
        let mut view = Self {
            first: 0,
            axes: long.map(|axis| (axis, shape[axis], shape[axis + 1..].iter().product())).collect(),
            caption: String::new(),
        };
        if shape.contains(&0) || !(1..=3).contains(&view.axes.len()) {
            return Err(format!(
                "its shape is {}; plot draws a 1-D profile, a 2-D map, or a slice of a uniform 3-D grid",
                shape_text(shape)
            ));
        }
        if let Some((axis, index)) = slice.or((view.axes.len() == 3).then(|| (view.axes[0].0, None))) {
            let place = view.axes.iter().position(|other| other.0 == axis).filter(|_| view.axes.len() > 1);
            let (_, length, stride) = view
                .axes
                .remove(place.ok_or_else(|| format!("the shape {} cannot be cut on axis {axis}", shape_text(shape)))?);
            let index = Some(index.unwrap_or(length / 2))
                .filter(|&index| index < length)
                .ok_or_else(|| format!("axis {axis} has {length} cells"))?;
            (view.first, view.caption) = (index * stride, format!(", axis {axis} at {index}"));
        }
        Ok(view)
    }

    /// The indices that are drawn along one axis.
    fn indices(&self, axis: usize) -> impl ExactSizeIterator<Item = usize> + Clone + use<> {
        let length = self.axes[axis].1;
        (0..length).step_by(length.div_ceil(if self.axes.len() == 1 { MAX_PROFILE_POINTS } else { MAX_MAP_POINTS }))
    }

    /// The values row by row. The array is read forwards, a window at a time.
    fn read(&self, array: &mut Array) -> io::Result<Vec<f64>> {
        let offsets = |axis: usize| self.indices(axis).map(move |index| index * self.axes[axis].2);
        let rows: Vec<usize> = if self.axes.len() == 2 { offsets(0).collect() } else { vec![0] };
        let (total, mut window, mut start, mut values) =
            (array.shape.iter().product::<usize>(), Vec::new(), 0, Vec::new());
        for cell in
            rows.iter().flat_map(|row| offsets(self.axes.len() - 1).map(move |column| self.first + row + column))
        {
            if cell >= start + window.len() {
                start = cell;
                window.resize((total - start).min(1 << 14), 0.0);
                array.read(start, &mut window)?;
            }
            values.push(window[cell - start]);
        }
        Ok(values)
    }

    /// The coordinate along one axis: from a field that varies along it alone, or else the index.
    fn coordinate(&self, axis: usize, field: Option<Series>) -> Result<Series, String> {
        let Some(Series { label, values }) = field else {
            return Ok(Series {
                label: format!("cell on axis {}", self.axes[axis].0),
                values: self.indices(axis).map(|index| index as f64).collect(),
            });
        };
        let (count, width) = (self.indices(axis).len(), self.indices(self.axes.len() - 1).len());
        let step = if axis + 1 == self.axes.len() { 1 } else { width };
        let along: Vec<f64> = values.iter().step_by(step).take(count).copied().collect();
        if self.axes.len() == 2
            && values.iter().enumerate().any(|(cell, value)| value.is_finite() && *value != along[cell / step % count])
        {
            return Err(format!(
                "{label} is no coordinate of axis {}; --x goes with the map's last axis, and --y with its first",
                self.axes[axis].0
            ));
        }
        Ok(Series { label, values: along })
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (path, output) = (arguments.input.as_path(), arguments.output.as_path());
    if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        return Err(Failure::Usage(format!("{}: the output must end in .png", output.display())));
    }
    let staged = stage(output, [path])?;
    let wanted = [&arguments.field, &arguments.x, &arguments.y];
    let is_wanted = |name: &str| wanted.iter().copied().flatten().any(|wanted| bare(wanted).0 == bare(name).0);
    let source = files::open(path, &Reading { is_wanted: &is_wanted, scratch: staged.folder().to_owned() })
        .map_err(about(path))?;
    let (names, failed) = (source.names(), |cause: String| Failure::Failed(format!("{}: {cause}", describe(path))));
    let [field, x, y] = wanted
        .map(|name| name.as_ref().map(|name| find_column(&names, source.is_table(), name).map_err(failed)).transpose());
    let drawable: Vec<_> =
        (0..names.len()).filter(|&index| !names[index].is_empty() && names[index] != "status").collect();
    let field = field?.or(drawable.first().copied().filter(|_| drawable.len() == 1));
    let field = field
        .ok_or_else(|| Failure::Usage(format!("{}: choose one with --field; {}", describe(path), contents(&names))))?;
    let (x, y) = (x?, y?);

    let columns: Vec<_> = [Some(field), x, y].into_iter().flatten().collect();
    let mut arrays = source.open(&columns).map_err(about(path))?;
    let view =
        View::new(&arrays[0].shape, arguments.slice).map_err(|cause| failed(format!("'{}': {cause}", names[field])))?;
    if arrays.iter().any(|array| array.shape != arrays[0].shape) {
        return Err(failed("--x and --y must have the shape of the field".into()));
    }
    let mut read = |(array, &column): (&mut Array, &usize)| {
        let name =
            if names[column].is_empty() { format!("column {}", column + 1) } else { names[column].trim().to_owned() };
        let unit = array
            .unit
            .as_ref()
            .filter(|&unit| unit != "dimensionless")
            .map(|unit| format!(" [{}]", unit.replace("**", "^")));
        Ok(Series { label: name + &unit.unwrap_or_default(), values: view.read(array)? })
    };
    let mut series =
        arrays.iter_mut().zip(&columns).map(&mut read).collect::<io::Result<Vec<_>>>().map_err(about(path))?;
    let (y, x, field) = (y.and_then(|_| series.pop()), x.and_then(|_| series.pop()), series.remove(0));
    if view.axes.len() == 1 && y.is_some() {
        return Err(Failure::Usage("--y is for maps, and this field is a profile".into()));
    }
    let name = Path::new(path.file_name().unwrap_or(path.as_os_str())).display();
    let picture = Picture {
        title: arguments.title.clone().unwrap_or_else(|| format!("{name}{}", view.caption)),
        x: view.coordinate(view.axes.len() - 1, x).map_err(failed)?,
        y: (view.axes.len() == 2).then(|| view.coordinate(0, y)).transpose().map_err(failed)?,
        logarithmic: (arguments.log || arguments.linear).then_some(arguments.log),
        field,
    };
    let (png, left_out) = picture::draw(&picture).map_err(failed)?;
    if left_out > 0 {
        note!(
            "warning: {left_out} cells are not finite, or not positive on a logarithmic scale; a map shows them grey"
        );
    }
    staged.fill(&png).map_err(about(output))
}
