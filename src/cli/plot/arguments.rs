//! The options of `plot`.

use std::path::{Path, PathBuf};

use clap::Args;
use fermibose_plot::mesh_view::Cut;
use fermibose_plot::scale::{Wish, WishedSpacing};

use crate::cli::arguments::{TableLayout, number};
use crate::cli::failure::{Failure, Outcome};

#[derive(Args)]
#[command(after_help = "Example: fermibose plot thermo.h5 --field sound_speed -o sound.png\n\
    Or a diagram: fermibose plot plt00100 --x density --y Temp -o phases.png")]
pub struct Arguments {
    /// Any file that `eos` reads or writes
    pub input: PathBuf,
    /// The column, array or dataset to draw [default: the only one]
    #[arg(long, value_name = "NAME")]
    pub field: Option<String>,
    /// The PNG file
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Where to cut: a mesh's axis and a position, as in y=2e8; or an array's axis (0 is the slowest) and an index
    /// [default: in the middle of a mesh's third axis, or of an array's first]
    #[arg(long, value_name = "AXIS[=PLACE]", value_parser = slice)]
    pub slice: Option<Slice>,
    /// The coordinate across the picture: a field of the same shape [default: the cell's index]. For the cells of a mesh, or with
    /// --y for a list of cells, it makes a diagram weighted by mass
    #[arg(long, value_name = "NAME")]
    pub x: Option<String>,
    /// The coordinate up a map or a diagram
    #[arg(long, value_name = "NAME")]
    pub y: Option<String>,
    /// Make a diagram in which a cell counts by the product of these [default: its mass]
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "x")]
    pub weight: Vec<String>,
    /// The ends of the field's scale; either may be left out
    #[arg(long, value_name = "LO:HI", value_parser = range, allow_hyphen_values = true)]
    range: Option<[Option<f64>; 2]>,
    /// Draw the field on a scale that is logarithmic for both signs, and linear within this of zero
    #[arg(long, value_name = "WIDTH", value_parser = width, require_equals = true, conflicts_with_all = ["log", "linear"])]
    symlog: Option<Option<f64>>,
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
    pub table: TableLayout,
}

/// Where to cut: a mesh at a position, or an array along an axis and perhaps at an index.
#[derive(Clone)]
pub enum Slice {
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

fn range(text: &str) -> Result<[Option<f64>; 2], String> {
    let (low, high) = text.split_once(':').ok_or("it needs the form LO:HI")?;
    let end = |text: &str| Some(text.trim()).filter(|text| !text.is_empty()).map(number).transpose();
    match [end(low)?, end(high)?] {
        ends if ends.iter().flatten().any(|end| !end.is_finite()) => Err("its ends must be finite".into()),
        [Some(low), Some(high)] if low >= high => Err("LO must be below HI".into()),
        ends => Ok(ends),
    }
}

fn width(text: &str) -> Result<f64, String> {
    Some(number(text)?).filter(|&width| width.is_normal() && width > 0.0).ok_or_else(|| "it must be positive".into())
}

impl Arguments {
    /// Refuses what is wrong whatever the file.
    pub fn check(&self) -> Outcome {
        if !self.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            return Err(Failure::Usage(format!("{}: the output must end in .png", self.output.display())));
        }
        if self.log && self.range.iter().flatten().flatten().any(|&end| end <= 0.0) {
            return Err(Failure::Usage("with --log, the ends of --range must be positive; or use --symlog".into()));
        }
        Ok(())
    }

    pub fn named_columns(&self) -> impl Iterator<Item = &str> {
        [&self.field, &self.x, &self.y].into_iter().flatten().chain(&self.weight).map(String::as_str)
    }

    pub fn title(&self, caption: &str) -> String {
        let name = Path::new(self.input.file_name().unwrap_or(self.input.as_os_str())).display();
        self.title.clone().unwrap_or_else(|| format!("{name}{caption}"))
    }

    /// What is asked of the field's scale.
    pub fn scale(&self) -> Wish {
        let spacing = match self.symlog {
            Some(width) => WishedSpacing::Symmetric(width),
            None if self.log => WishedSpacing::Logarithmic,
            None if self.linear => WishedSpacing::Linear,
            None => WishedSpacing::ToSuit,
        };
        Wish { spacing, ends: self.range.unwrap_or_default() }
    }
}
