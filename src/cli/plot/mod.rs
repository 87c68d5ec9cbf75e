//! `plot`: one field of a file as a PNG.

mod picture;
mod view;

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;

use self::picture::{Picture, Series};
use self::view::View;
use super::column_list::ColumnList;
use super::failure::{Failure, Outcome, about, describe};
use super::output::{note, stage};
use crate::columns::names::stem;
use crate::files::{self, Array, Reading};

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

pub fn run(arguments: &Arguments) -> Outcome {
    let output = arguments.output.as_path();
    if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        return Err(Failure::Usage(format!("{}: the output must end in .png", output.display())));
    }
    let staged = stage(output, [arguments.input.as_path()])?;
    let picture = arguments.read_picture(staged.folder())?;
    let (png, left_out) = picture::draw(&picture).map_err(|cause| arguments.failed(cause))?;
    if left_out > 0 {
        note!(
            "warning: {left_out} cells are not finite, or not positive on a logarithmic scale; a map shows them grey"
        );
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
        let is_wanted =
            |name: &str| [&self.field, &self.x, &self.y].into_iter().flatten().any(|wanted| stem(wanted) == stem(name));
        let source =
            files::open(path, &Reading { is_wanted: &is_wanted, scratch: scratch.to_owned() }).map_err(about(path))?;
        let columns = ColumnList { names: source.names(), is_table: source.is_table() };
        let field = self.field_column(&columns)?;
        let (x, y) = (self.find(&columns, self.x.as_deref())?, self.find(&columns, self.y.as_deref())?);

        let indices: Vec<_> = [Some(field), x, y].into_iter().flatten().collect();
        let arrays = source.open(&indices).map_err(about(path))?;
        let view = View::new(&arrays[0].shape, self.slice)
            .map_err(|cause| self.failed(format!("'{}': {cause}", columns.names[field])))?;
        if arrays.iter().any(|array| array.shape != arrays[0].shape) {
            return Err(self.failed("--x and --y must have the shape of the field".into()));
        }
        if view.axes.len() == 1 && y.is_some() {
            return Err(Failure::Usage("--y is for maps, and this field is a profile".into()));
        }
        let mut series = Vec::new();
        for (array, index) in arrays.into_iter().zip(indices) {
            series.push(read_series(&view, array, &columns, index).map_err(about(path))?);
        }
        let y = y.and_then(|_| series.pop());
        let x = x.and_then(|_| series.pop());
        self.compose(&view, series.remove(0), x, y).map_err(|cause| self.failed(cause))
    }

    fn compose(&self, view: &View, field: Series, x: Option<Series>, y: Option<Series>) -> Result<Picture, String> {
        let name = Path::new(self.input.file_name().unwrap_or(self.input.as_os_str())).display();
        Ok(Picture {
            title: self.title.clone().unwrap_or_else(|| format!("{name}{}", view.caption)),
            x: view.coordinate(view.axes.len() - 1, x)?,
            y: if view.axes.len() == 2 { Some(view.coordinate(0, y)?) } else { None },
            logarithmic: (self.log || self.linear).then_some(self.log),
            field,
        })
    }
}

fn read_series(view: &View, mut array: Array, columns: &ColumnList, index: usize) -> io::Result<Series> {
    let mut label = match columns.names[index].trim() {
        "" => columns.short_label(index),
        name => name.to_owned(),
    };
    if let Some(unit) = array.unit.as_ref().filter(|&unit| unit != "dimensionless") {
        label += &format!(" [{}]", unit.replace("**", "^"));
    }
    Ok(Series { label, values: view.read(&mut array)? })
}
