//! `plot`: one field of a file as a PNG.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use fermibose_files::{Array, Mesh, Reading};
use fermibose_plot::mesh_view::{Cut, MeshView, Sampled};
use fermibose_plot::picture::{self, Picture};
use fermibose_plot::scale::Series;
use fermibose_plot::view::View;

use super::arguments::TableLayout;
use super::column_list::ColumnList;
use super::failure::{Failure, Outcome, about, describe};
use super::header_words::is_wanted;
use super::output::{check_is_no_input, note, stage};
use crate::problem::Kind;

#[derive(Args)]
#[command(after_help = "Example: fermibose plot thermo.h5 --field sound_speed -o sound.png")]
pub struct Arguments {
    /// Any file that `eos` reads or writes
    input: PathBuf,
    /// The column, array or dataset to draw [default: the only one]
    #[arg(long, value_name = "NAME")]
    field: Option<String>,
    /// The PNG file
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Where to cut: a mesh's axis and a position, as in y=2e8; or an array's axis (0 is the slowest) and an index
    /// [default: in the middle of a mesh's third axis, or of an array's first]
    #[arg(long, value_name = "AXIS[=PLACE]", value_parser = slice)]
    slice: Option<Slice>,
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
    #[command(flatten)]
    table: TableLayout,
}

/// Where to cut: a mesh at a position, or an array along an axis and perhaps at an index.
#[derive(Clone)]
enum Slice {
    OfMesh(Cut),
    OfArray(usize, Option<usize>),
}

fn slice(text: &str) -> Result<Slice, String> {
    let (axis, place) = text.split_once('=').map_or((text, None), |(axis, place)| (axis, Some(place)));
    let parsed = if axis.starts_with(char::is_alphabetic) {
        place.map(str::parse).transpose().ok().map(|position| Slice::OfMesh((axis.to_owned(), position)))
    } else {
        axis.parse().and_then(|axis| Ok(Slice::OfArray(axis, place.map(str::parse).transpose()?))).ok()
    };
    parsed.ok_or_else(|| {
        "it needs the form AXIS or AXIS=INDEX, both counted from 0; or for a mesh, z or z=POSITION".into()
    })
}

pub fn run(arguments: &Arguments) -> Outcome {
    let output = arguments.output.as_path();
    if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        return Err(Failure::Usage(format!("{}: the output must end in .png", output.display())));
    }
    let staged = stage(output, [arguments.input.as_path()])?;
    let picture = arguments.read_picture(staged.folder())?;
    let (png, left_out) = picture::draw(&picture).map_err(|cause| arguments.failed(cause))?;
    if left_out > 0 {
        let count = if picture.is_sampled { "some".to_owned() } else { left_out.to_string() };
        note!("warning: {count} cells are not finite, or not positive on a logarithmic scale; a map shows them grey");
    }
    staged.fill(&png).map_err(about(output))
}

impl Arguments {
    fn failed(&self, cause: String) -> Failure {
        Failure::Failed(format!("{}: {cause}", describe(&self.input)))
    }

    fn find(&self, columns: &ColumnList, name: Option<&str>) -> Outcome<Option<usize>> {
        name.map(|name| columns.find(name).map_err(|cause| self.failed(cause))).transpose()
    }

    /// The column that `--field` names, or else the only one.
    fn field_column(&self, columns: &ColumnList) -> Outcome<usize> {
        let is_drawable = |&index: &usize| !["", "status"].contains(&columns.names[index].as_str());
        let drawable: Vec<_> = (0..columns.names.len()).filter(is_drawable).collect();
        match (self.find(columns, self.field.as_deref())?, &drawable[..]) {
            (Some(index), _) | (None, &[index]) => Ok(index),
            _ => Err(Failure::Usage(format!(
                "{}: choose one with --field; {}",
                describe(&self.input),
                columns.contents()
            ))),
        }
    }

    fn read_picture(&self, scratch: &Path) -> Outcome<Picture> {
        let path = self.input.as_path();
        let named = || [&self.field, &self.x, &self.y].into_iter().flatten().map(String::as_str);
        let reading = Reading {
            is_wanted: is_wanted(Kind::stellar(true), named()),
            layout: self.table.stated(),
            scratch: scratch.to_owned(),
        };
        let mut source = fermibose_files::open(path, &reading).map_err(about(path))?;
        let columns = ColumnList::of(&*source, &source.facts(), named());
        check_is_no_input(&self.output, source.files().iter().map(PathBuf::as_path))?;
        let field = self.field_column(&columns)?;
        let x = self.find(&columns, self.x.as_deref())?;
        let y = self.find(&columns, self.y.as_deref())?;

        let indices: Vec<_> = [Some(field), x, y].into_iter().flatten().collect();
        let mesh = source.mesh().map_err(about(path))?;
        let stored: Vec<_> = indices.iter().map(|&index| columns.stored(index)).collect();
        let arrays = indices.iter().zip(source.open(&stored).map_err(about(path))?);
        let arrays: io::Result<Vec<_>> = arrays.map(|(&index, array)| columns.taken_from(index, array)).collect();
        let mut arrays = arrays.map_err(about(path))?;
        let mesh = mesh.filter(|mesh| mesh.cells() == arrays[0].shape.iter().product::<usize>());
        let is_plain = x.is_none() && y.is_none();
        let label = label_of(&arrays[0], &columns, field);
        let slice = match (mesh, &self.slice) {
            (Some(mesh), None) if is_plain => return self.mesh_picture(mesh, None, &mut arrays[0], label),
            (Some(mesh), Some(Slice::OfMesh(cut))) if is_plain => {
                return self.mesh_picture(mesh, Some(cut), &mut arrays[0], label);
            }
            (_, Some(Slice::OfMesh((name, _)))) => {
                return Err(Failure::Usage(format!(
                    "--slice {name} is for a variable on a mesh, without --x and --y; an array takes AXIS or AXIS=INDEX, both counted from 0"
                )));
            }
            (_, &Some(Slice::OfArray(axis, index))) => Some((axis, index)),
            (_, None) => None,
        };
        if arrays[0].shape.len() == 4 {
            note!("warning: this draws the array as it is stored; in a snapshot, axis 0 counts the blocks");
        }
        let view = View::new(&arrays[0].shape, slice)
            .map_err(|cause| self.failed(format!("'{}': {cause}", columns.names[field])))?;
        if arrays.iter().any(|array| array.shape != arrays[0].shape) {
            return Err(self.failed("--x and --y must have the shape of the field".into()));
        }
        if view.axes.len() == 1 && y.is_some() {
            return Err(Failure::Usage("--y is for maps, and this field is a profile".into()));
        }
        let mut series = Vec::new();
        for (array, index) in arrays.iter_mut().zip(indices) {
            series.push(Series {
                values: view.read(array).map_err(about(path))?,
                label: label_of(array, &columns, index),
            });
        }
        let y = y.and_then(|_| series.pop());
        let x = x.and_then(|_| series.pop());
        self.compose(&view, series.remove(0), x, y).map_err(|cause| self.failed(cause))
    }

    fn mesh_picture(&self, mesh: Mesh, cut: Option<&Cut>, array: &mut Array, label: String) -> Outcome<Picture> {
        let view = MeshView::new(mesh, cut).map_err(|cause| self.failed(cause))?;
        let Sampled { values, x, y } = view.read(array).map_err(about(&self.input))?;
        let title = self.title(&view.caption());
        let logarithmic = self.logarithmic();
        let field = Series { label, values };
        let is_to_scale = view.has_two_lengths();
        Ok(Picture { title, field, is_sampled: y.is_some(), is_to_scale, x, y, logarithmic })
    }

    fn title(&self, caption: &str) -> String {
        let name = Path::new(self.input.file_name().unwrap_or(self.input.as_os_str())).display();
        self.title.clone().unwrap_or_else(|| format!("{name}{caption}"))
    }

    fn logarithmic(&self) -> Option<bool> {
        (self.log || self.linear).then_some(self.log)
    }

    fn compose(&self, view: &View, field: Series, x: Option<Series>, y: Option<Series>) -> Result<Picture, String> {
        Ok(Picture {
            title: self.title(&view.caption),
            x: view.coordinate(view.axes.len() - 1, x)?,
            y: if view.axes.len() == 2 { Some(view.coordinate(0, y)?) } else { None },
            logarithmic: self.logarithmic(),
            is_sampled: false,
            is_to_scale: false,
            field,
        })
    }
}

fn label_of(array: &Array, columns: &ColumnList, index: usize) -> String {
    let mut label = match columns.names[index].trim() {
        "" => columns.short_label(index),
        name => name.to_owned(),
    };
    if let Some(unit) = array.unit.as_ref().filter(|&unit| unit != "dimensionless") {
        label += &format!(" [{}]", unit.replace("**", "^"));
    }
    label
}
