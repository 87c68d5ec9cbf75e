//! Draws a profile, or a map with a colour bar, as a PNG.

use std::collections::BTreeSet;
use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::colors::colormaps::ViridisRGB;

use super::colours::Colours;
use super::scale::{Scale, Series, Wish};

/// The picture's width and height in pixels. A map is wider by what its colour bar takes.
const SIZE: (u32, u32) = (900, 720);
const MAP_WIDTH: u32 = 735;
const BAR_WIDTH: u32 = 27;
/// Above and below a frame, left and right of it, and for the numbers and the title below it.
const MARGIN: u32 = 12;
const RIGHT_MARGIN: u32 = 28;
const BOTTOM_LABELS: u32 = 55;
/// The pixels that an upright axis takes beside its numbers: its ticks, a gap and its title.
const TITLE_ROOM: u32 = 46;
const FONT: &str = "sans-serif";
const MISSING: RGBColor = RGBColor(200, 200, 200);

/// What the values of a picture are of.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Cells,
    /// Points of a mesh, which are more or fewer than its cells.
    Samples,
    /// The bins of a diagram, of which many are empty.
    Bins,
}

/// A profile or a map, ready to be drawn.
pub struct Picture {
    pub title: String,
    /// The values to draw. A map has them row by row.
    pub field: Series,
    pub x: Series,
    /// The second coordinate, which only a map has.
    pub y: Option<Series>,
    pub scale: Wish,
    pub subject: Subject,
    /// Whether a unit is as long on one axis as on the other.
    pub is_to_scale: bool,
}

type Area<'a> = DrawingArea<BitMapBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;

fn frame<'a, 'b>(area: &'a Area<'b>) -> ChartBuilder<'a, 'static, BitMapBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.margin(MARGIN).margin_right(RIGHT_MARGIN).x_label_area_size(BOTTOM_LABELS);
    builder
}

/// The width of the widest number of a scale.
fn widest(scale: Scale) -> u32 {
    let font = (FONT, 18).into_font();
    scale.labels().iter().filter_map(|label| Some(font.box_size(label).ok()?.0)).max().unwrap_or(0)
}

/// A line with no more points than show. Of those that follow each other within one `pixel` across, it keeps the first, the
/// lowest, the highest and the last.
fn thinned(points: &[(f64, f64)], pixel: f64) -> Vec<(f64, f64)> {
    let ends_and_extremes = |alike: &[(f64, f64)]| {
        let by_height = |one: &usize, other: &usize| alike[*one].1.total_cmp(&alike[*other].1);
        let extremes = [(0..alike.len()).min_by(by_height), (0..alike.len()).max_by(by_height)];
        let kept: BTreeSet<_> = extremes.into_iter().flatten().chain([0, alike.len() - 1]).collect();
        kept.into_iter().map(|index| alike[index]).collect::<Vec<_>>()
    };
    points
        .chunk_by(|one, other| (one.0 / pixel).floor() == (other.0 / pixel).floor())
        .flat_map(ends_and_extremes)
        .collect()
}

/// The part of a straight line that lies between the ends of the upright axis.
fn within([(x0, y0), (x1, y1)]: [(f64, f64); 2], up: Scale) -> Option<[(f64, f64); 2]> {
    let cut = |x: f64, y: f64| match y.clamp(up.low, up.high) {
        inside if inside == y => (x, y),
        edge => (x0 + (x1 - x0) * (edge - y0) / (y1 - y0), edge),
    };
    (y0.max(y1) >= up.low && y0.min(y1) <= up.high).then(|| [cut(x0, y0), cut(x1, y1)])
}

fn profile(area: &Area, picture: &Picture, scale: Scale) -> Drawn {
    let across = Scale::of_coordinate(&picture.x)?;
    let [below, above] =
        picture.scale.ends.map(|end| if end.is_some() { 0.0 } else { 0.03 * (scale.high - scale.low) });
    let up = Scale { low: scale.low - below, high: scale.high + above, ..scale };
    let across = across.fitted(SIZE.0 - widest(up) - TITLE_ROOM, widest(across) + 2 * MARGIN);
    let mut chart = frame(area).y_label_area_size(widest(up) + TITLE_ROOM).build_cartesian_2d(across, up)?;
    let mut mesh = chart.configure_mesh();
    mesh.light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .label_style((FONT, 18))
        .x_desc(&picture.x.label)
        .y_desc(&picture.field.label)
        .draw()?;
    let points: Vec<_> = picture
        .x
        .values
        .iter()
        .zip(&picture.field.values)
        .map(|(&x, &y)| (across.position(x), scale.position(y)))
        .collect();
    let colour = ViridisRGB.get_color(0.3_f64);
    for stretch in points.split(|(x, y)| !(x.is_finite() && y.is_finite())) {
        let style = colour.filled().stroke_width(2);
        let line = thinned(stretch, (across.high - across.low) / f64::from(SIZE.0));
        // Each piece is drawn by itself, since a sharp joint would reach far beyond its point.
        let pieces = line.windows(2).filter_map(|ends| within([ends[0], ends[1]], up));
        chart.draw_series(pieces.map(|ends| PathElement::new(ends, style)))?;
        let dots = stretch.iter().filter(|(_, y)| stretch.len() < 60 && (up.low..=up.high).contains(y));
        chart.draw_series(dots.map(|&point| Circle::new(point, 3, style)))?;
    }
    Ok(())
}

/// For each of `pixels` along an axis, the nearest of its points.
fn nearest(series: &Series, scale: Scale, pixels: u32) -> Vec<usize> {
    let fractions: Vec<f64> = series.values.iter().map(|&value| scale.fraction(value)).collect();
    let closest = |at: f64| {
        (0..fractions.len())
            .min_by(|&a, &b| (fractions[a] - at).abs().total_cmp(&(fractions[b] - at).abs()))
            .unwrap_or(0)
    };
    (0..pixels).map(|pixel| closest((f64::from(pixel) + 0.5) / f64::from(pixels))).collect()
}

/// `position` gives that of a pixel on the scale, from its column and its row.
fn paint(area: &Area, colours: &Colours, position: impl Fn(usize, usize) -> f64) -> Drawn {
    let (width, height) = area.dim_in_pixel();
    for (column, row) in (0..height).flat_map(|row| (0..width).map(move |column| (column, row))) {
        let position = position(column as usize, (height - 1 - row) as usize);
        area.draw_pixel((column as i32, row as i32), &colours.at(position))?;
    }
    Ok(())
}

/// The largest size within `room` that has the proportions of the two ranges. No side is too thin to see.
fn to_scale(across: Scale, up: Scale, room: (u32, u32)) -> (u32, u32) {
    let width = across.high - across.low;
    let height = up.high - up.low;
    let pixels = (f64::from(room.0) / width).min(f64::from(room.1) / height);
    let side = |length: f64, most: u32| ((length * pixels).round() as u32).clamp(MARGIN, most);
    (side(width, room.0), side(height, room.1))
}

fn map(area: &Area, picture: &Picture, y: &Series, scale: Scale) -> Drawn {
    let (left, right) = area.split_horizontally(MAP_WIDTH);
    let across = Scale::of_coordinate(&picture.x)?;
    let up = Scale::of_coordinate(y)?;
    let beside = widest(up) + TITLE_ROOM;
    let room = (MAP_WIDTH - beside - MARGIN - RIGHT_MARGIN, left.dim_in_pixel().1 - 2 * MARGIN - BOTTOM_LABELS);
    let (width, height) = if picture.is_to_scale { to_scale(across, up, room) } else { room };
    let left = left.margin((room.1 - height) / 2, (room.1 - height).div_ceil(2), room.0 - width, 0);
    let across = across.fitted(width, widest(across) + 2 * MARGIN);
    let up = up.fitted(height, 40);
    let mut chart = frame(&left).y_label_area_size(beside).build_cartesian_2d(across, up)?;
    chart.configure_mesh().disable_mesh().label_style((FONT, 18)).x_desc(&picture.x.label).y_desc(&y.label).draw()?;
    let canvas = chart.plotting_area().strip_coord_spec();
    let columns = nearest(&picture.x, across, canvas.dim_in_pixel().0);
    let rows = nearest(y, up, canvas.dim_in_pixel().1);
    // The middle of a scale of both signs is white.
    let is_blank = picture.subject == Subject::Bins && !scale.has_both_signs();
    let colours = Colours::new(scale, if is_blank { WHITE } else { MISSING });
    paint(&canvas, &colours, |column, row| {
        scale.position(picture.field.values[rows[row] * picture.x.values.len() + columns[column]])
    })?;

    let labels = widest(scale) + TITLE_ROOM;
    let mut bar = frame(&right).margin_left(0).right_y_label_area_size(labels).build_cartesian_2d(0.0..1.0, scale)?;
    bar.configure_mesh()
        .set_all_tick_mark_size(6)
        .disable_mesh()
        .disable_x_axis()
        .label_style((FONT, 18))
        .y_desc(&picture.field.label)
        .draw()?;
    let canvas = bar.plotting_area().strip_coord_spec();
    let step = (scale.high - scale.low) / f64::from(canvas.dim_in_pixel().1);
    paint(&canvas, &colours, |_, row| scale.low + step * row as f64)
}

/// The PNG, and how many cells its scale cannot show.
pub fn draw(picture: &Picture) -> Result<(Vec<u8>, usize), String> {
    let scale = Scale::new(&picture.field, picture.scale)?;
    plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| "the built-in font is damaged")?;
    let with_bar = MAP_WIDTH + BAR_WIDTH + widest(scale) + TITLE_ROOM + RIGHT_MARGIN;
    let size = (if picture.y.is_some() { with_bar.max(SIZE.0) } else { SIZE.0 }, SIZE.1);
    let mut pixels = vec![255; (size.0 * size.1 * 3) as usize];
    let mut file = Vec::new();
    let mut render = || -> Drawn {
        let area = BitMapBackend::with_buffer(&mut pixels, size)
            .into_drawing_area()
            .margin(8, 0, 0, 0)
            .titled(&picture.title, (FONT, 24))?;
        match &picture.y {
            Some(y) => map(&area, picture, y, scale)?,
            None => profile(&area, picture, scale)?,
        }
        drop(area);
        let mut encoder = png::Encoder::new(&mut file, size.0, size.1);
        encoder.set_color(png::ColorType::Rgb);
        Ok(encoder.write_header()?.write_image_data(&pixels)?)
    };
    render().map_err(|error| error.to_string())?;
    let is_empty_bin = |value: f64| picture.subject == Subject::Bins && value.is_nan();
    let is_left_out = |&&value: &&f64| !scale.position(value).is_finite() && !is_empty_bin(value);
    Ok((file, picture.field.values.iter().filter(is_left_out).count()))
}
