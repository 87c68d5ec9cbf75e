//! `plot`: one field of a file as a PNG.

mod arguments;
mod diagram;
mod input;

use std::path::PathBuf;
use std::sync::Arc;

use fermibose_files::{Array, Mesh};
use fermibose_plot::mesh_view::{Cut, MeshView, Sampled};
use fermibose_plot::picture::{self, Picture, Subject};
use fermibose_plot::scale::Series;
use fermibose_plot::view::View;

pub use self::arguments::Arguments;
use self::arguments::Slice;
use self::input::Input;
use super::failure::{Failure, Outcome, about};
use super::output::{check_is_no_input, note, stage};

pub fn run(arguments: &Arguments) -> Outcome {
    arguments.check()?;
    let output = arguments.output.as_path();
    let staged = stage(output, [arguments.input.as_path()])?;
    let mut input = Input::open(arguments, staged.folder())?;
    check_is_no_input(output, input.source.files().iter().map(PathBuf::as_path))?;
    let picture = match &arguments.x {
        Some(x) if is_diagram(arguments, &mut input, x)? => diagram::picture(arguments, &mut input, x)?,
        _ => picture_of_field(arguments, &mut input)?,
    };
    let (png, left_out) = picture::draw(&picture).map_err(|cause| input.failed(cause))?;
    if left_out > 0 {
        let count = if picture.subject == Subject::Cells { left_out.to_string() } else { "some".to_owned() };
        note!("warning: {count} cells are not finite, or not positive on a logarithmic scale; a map shows them grey");
    }
    staged.fill(&png).map_err(about(output))
}

/// Whether the cells have no order in which `--x` could join them, and no rows and columns for a map.
fn is_diagram(arguments: &Arguments, input: &mut Input, x: &str) -> Outcome<bool> {
    let has_y = arguments.y.is_some();
    // A text table can be opened only once, and is a list.
    let shape = if input.source.is_text() { None } else { Some(input.arrays(&[input.find(x)?])?.remove(0).1.shape) };
    let is_list = shape.as_ref().is_none_or(|shape| shape.iter().filter(|&&length| length > 1).count() == 1);
    // Tracers lie beside a mesh, and are not on it.
    input.mesh.take_if(|mesh| shape.is_some_and(|shape| mesh.cells() != shape.iter().product::<usize>()));
    Ok(match (&input.mesh, &arguments.slice) {
        _ if !arguments.weight.is_empty() => true,
        (_, Some(_)) => false,
        (Some(mesh), None) => has_y || mesh.long_axes().len() > 1,
        // Our outputs have these columns from `--keep`.
        (None, None) if ["leaf", "Masses"].iter().any(|name| input.has(name)) => true,
        (None, None) => has_y && (is_list || arguments.field.is_none()),
    })
}

fn picture_of_field(arguments: &Arguments, input: &mut Input) -> Outcome<Picture> {
    let field = input.field(arguments.field.as_deref())?;
    let coordinates = [&arguments.x, &arguments.y].into_iter().flatten().map(|name| input.find(name));
    let wanted = [Ok(field)].into_iter().chain(coordinates).collect::<Outcome<Vec<_>>>()?;
    let arrays = input.arrays(&wanted)?;
    let shape = &arrays[0].1.shape;
    if arrays.iter().any(|(_, array)| array.shape != *shape) {
        return Err(input.failed("--x and --y must have the shape of the field"));
    }
    let mesh = input.mesh.clone().filter(|mesh| mesh.cells() == shape.iter().product::<usize>());
    match (mesh, &arguments.slice) {
        (_, &Some(Slice::OfArray(axis, index))) => picture_of_array(arguments, input, Some((axis, index)), arrays),
        (Some(mesh), Some(Slice::OfMesh(cut))) => picture_of_mesh(arguments, input, mesh, Some(cut), arrays),
        (Some(mesh), None) => picture_of_mesh(arguments, input, mesh, None, arrays),
        (None, None) => picture_of_array(arguments, input, None, arrays),
        (None, Some(Slice::OfMesh((name, _)))) => Err(Failure::Usage(format!(
            "--slice {name} is for a variable on a mesh; an array takes AXIS or AXIS=INDEX, both counted from 0"
        ))),
    }
}

/// `arrays` has the field, and then the coordinates that were named.
fn picture_of_mesh(
    arguments: &Arguments,
    input: &Input,
    mesh: Arc<Mesh>,
    cut: Option<&Cut>,
    mut arrays: Vec<(String, Array)>,
) -> Outcome<Picture> {
    let view = MeshView::new(mesh, cut).map_err(|cause| input.failed(cause))?;
    let (label, mut array) = arrays.remove(0);
    let Sampled { values, mut x, y } = view.read(&mut array).map_err(|error| input.failed(error))?;
    if arguments.y.is_some() || (arguments.x.is_some() && y.is_some()) {
        return Err(Failure::Usage(
            "a map of a mesh has the mesh's own axes; for a diagram, give --x and --y without --slice".into(),
        ));
    }
    if let Some((label, mut array)) = arrays.pop() {
        x = Series { label, values: view.read(&mut array).map_err(|error| input.failed(error))?.values };
    }
    Ok(Picture {
        title: arguments.title(&view.caption()),
        field: Series { label, values },
        subject: if y.is_some() { Subject::Samples } else { Subject::Cells },
        is_to_scale: view.has_two_lengths(),
        scale: arguments.scale(),
        x,
        y,
    })
}

fn picture_of_array(
    arguments: &Arguments,
    input: &Input,
    slice: Option<(usize, Option<usize>)>,
    arrays: Vec<(String, Array)>,
) -> Outcome<Picture> {
    let (label, field) = &arrays[0];
    if field.shape.len() == 4 {
        note!("warning: this draws the array as it is stored; in a snapshot, axis 0 counts the blocks");
    }
    let view = View::new(&field.shape, slice).map_err(|cause| input.failed(format!("'{label}': {cause}")))?;
    if view.axes.len() == 1 && arguments.y.is_some() {
        return Err(Failure::Usage("--y is for maps and diagrams, and this field is a profile".into()));
    }
    let mut series = Vec::new();
    for (label, mut array) in arrays {
        series.push(Series { values: view.read(&mut array).map_err(|error| input.failed(error))?, label });
    }
    let y = arguments.y.as_ref().and_then(|_| series.pop());
    let x = arguments.x.as_ref().and_then(|_| series.pop());
    let coordinate = |axis: usize, series| view.coordinate(axis, series).map_err(|cause| input.failed(cause));
    Ok(Picture {
        title: arguments.title(&view.caption),
        x: coordinate(view.axes.len() - 1, x)?,
        y: if view.axes.len() == 2 { Some(coordinate(0, y)?) } else { None },
        scale: arguments.scale(),
        subject: Subject::Cells,
        is_to_scale: false,
        field: series.remove(0),
    })
}
