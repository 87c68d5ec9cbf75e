//! Draws a profile, or a map with a colour bar, as a PNG.

use std::error::Error;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::colors::colormaps::ViridisRGB;

const SIZE: (u32, u32) = (900, 720);
const FONT: &str = "sans-serif";
const MISSING: RGBColor = RGBColor(200, 200, 200);

pub struct Series {
    pub label: String,
    pub values: Vec<f64>,
}

pub struct Picture {
    pub title: String,
    /// For a map, row by row.
    pub field: Series,
    pub x: Series,
    /// Only a map has it.
    pub y: Option<Series>,
    pub logarithmic: Option<bool>,
    /// Whether the values are samples of a mesh, and not its cells.
    pub is_sampled: bool,
}

/// An axis or a colour scale. Positions along it are values, or their logarithms.
#[derive(Clone, Copy)]
struct Scale {
    low: f64,
    high: f64,
    logarithmic: bool,
}

impl Scale {
    fn new(series: &Series, logarithmic: Option<bool>) -> Result<Self, String> {
        let range = |positions: &mut dyn Iterator<Item = f64>| {
            positions
                .filter(|position| position.is_finite())
                .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), at| (low.min(at), high.max(at)))
        };
        let (least, most) = range(&mut series.values.iter().copied());
        let mut scale =
            Self { low: 0.0, high: 0.0, logarithmic: logarithmic.unwrap_or(least > 0.0 && most > 100.0 * least) };
        (scale.low, scale.high) = range(&mut series.values.iter().map(|&value| scale.position(value)));
        if !(scale.high - scale.low).is_finite() {
            return Err(format!(
                "{} has no {} values to draw",
                series.label,
                if scale.logarithmic { "positive" } else { "finite" }
            ));
        }
        if scale.high - scale.low <= 1e-12 * scale.high.abs() + 1e-290 {
            let margin = if scale.high.abs() < 1e-280 { 1.0 } else { 0.05 * scale.high.abs() };
            (scale.low, scale.high) = (scale.low - margin, scale.high + margin);
        }
        Ok(scale)
    }

    /// For a coordinate: logarithmic if that spaces its points more evenly.
    fn of_coordinate(series: &Series) -> Result<Self, String> {
        let (linear, middle) = (Self::new(series, Some(false))?, series.values[series.values.len() / 2]);
        Self::new(series, Some(linear.low > 0.0 && linear.high > 10.0 * linear.low && linear.fraction(middle) < 0.3))
    }

    fn position(self, value: f64) -> f64 {
        if self.logarithmic { value.log10() } else { value }
    }

    fn fraction(self, value: f64) -> f64 {
        (self.position(value) - self.low) / (self.high - self.low)
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, position: &f64, limit: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(position, limit)
    }

    /// Round numbers: on a wide logarithmic scale, powers of ten.
    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        let ticks = |low: f64, high: f64, least: f64| {
            let rough = ((high - low) / 8.0).max(least);
            let decade = 10f64.powf(rough.log10().floor());
            let step = [1.0, 2.0, 5.0]
                .map(|factor| factor * decade)
                .into_iter()
                .find(|&step| step >= rough)
                .unwrap_or(10.0 * decade);
            (0..10).map(move |count| ((low / step).ceil() + f64::from(count)) * step).filter(move |&tick| tick <= high)
        };
        match self.logarithmic {
            true if (1.0..2.5).contains(&(self.high - self.low)) => (0..12)
                .map(|count| self.low.floor() + f64::from(count / 3) + [1.0_f64, 2.0, 5.0][count as usize % 3].log10())
                .filter(|tick| (self.low..=self.high).contains(tick))
                .collect(),
            true if self.high - self.low < 1.0 => {
                ticks(10f64.powf(self.low), 10f64.powf(self.high), 0.0).map(f64::log10).collect()
            }
            true => ticks(self.low, self.high, 1.0).collect(),
            false => ticks(self.low, self.high, 0.0).collect(),
        }
    }

    fn range(&self) -> std::ops::Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, position: &f64) -> String {
        number_text(if self.logarithmic { 10f64.powf(*position) } else { *position }, 11)
    }
}

/// With at most this many digits after the first.
pub fn number_text(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.digits$e}").parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

type Area<'a> = DrawingArea<BitMapBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;

fn frame<'a, 'b>(area: &'a Area<'b>) -> ChartBuilder<'a, 'static, BitMapBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.margin(12).margin_right(28).x_label_area_size(55);
    builder
}

fn profile(area: &Area, picture: &Picture, scale: Scale) -> Drawn {
    let (across, margin) = (Scale::of_coordinate(&picture.x)?, 0.03 * (scale.high - scale.low));
    let mut chart = frame(area)
        .y_label_area_size(105)
        .build_cartesian_2d(across, Scale { low: scale.low - margin, high: scale.high + margin, ..scale })?;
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
        chart.draw_series(
            LineSeries::new(stretch.iter().copied(), colour.filled().stroke_width(2))
                .point_size(if stretch.len() < 60 { 3 } else { 0 }),
        )?;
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

fn paint(area: &Area, fraction: impl Fn(usize, usize) -> f64) -> Drawn {
    let (width, height) = area.dim_in_pixel();
    for (column, row) in (0..height).flat_map(|row| (0..width).map(move |column| (column, row))) {
        let fraction = fraction(column as usize, (height - 1 - row) as usize);
        area.draw_pixel(
            (column as i32, row as i32),
            &if fraction.is_finite() { ViridisRGB.get_color(fraction) } else { MISSING },
        )?;
    }
    Ok(())
}

fn map(area: &Area, picture: &Picture, y: &Series, scale: Scale) -> Drawn {
    let (left, right) = area.split_horizontally(SIZE.0 - 165);
    let (across, up) = (Scale::of_coordinate(&picture.x)?, Scale::of_coordinate(y)?);
    let mut chart = frame(&left).y_label_area_size(90).build_cartesian_2d(across, up)?;
    chart.configure_mesh().disable_mesh().label_style((FONT, 18)).x_desc(&picture.x.label).y_desc(&y.label).draw()?;
    let canvas = chart.plotting_area().strip_coord_spec();
    let (columns, rows) =
        (nearest(&picture.x, across, canvas.dim_in_pixel().0), nearest(y, up, canvas.dim_in_pixel().1));
    paint(&canvas, |column, row| {
        scale.fraction(picture.field.values[rows[row] * picture.x.values.len() + columns[column]])
    })?;

    let mut bar = frame(&right).margin_left(0).right_y_label_area_size(110).build_cartesian_2d(0.0..1.0, scale)?;
    bar.configure_mesh()
        .set_all_tick_mark_size(6)
        .disable_mesh()
        .disable_x_axis()
        .label_style((FONT, 18))
        .y_desc(&picture.field.label)
        .draw()?;
    let canvas = bar.plotting_area().strip_coord_spec();
    paint(&canvas, |_, row| row as f64 / f64::from(canvas.dim_in_pixel().1))
}

/// The PNG, and how many cells its scale cannot show.
pub fn draw(picture: &Picture) -> Result<(Vec<u8>, usize), String> {
    let scale = Scale::new(&picture.field, picture.logarithmic)?;
    let (mut pixels, mut file) = (vec![255; (SIZE.0 * SIZE.1 * 3) as usize], Vec::new());
    let mut render = || -> Drawn {
        plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
            .map_err(|_| "the built-in font is damaged")?;
        let area = BitMapBackend::with_buffer(&mut pixels, SIZE)
            .into_drawing_area()
            .margin(8, 0, 0, 0)
            .titled(&picture.title, (FONT, 24))?;
        match &picture.y {
            Some(y) => map(&area, picture, y, scale)?,
            None => profile(&area, picture, scale)?,
        }
        drop(area);
        let mut encoder = png::Encoder::new(&mut file, SIZE.0, SIZE.1);
        encoder.set_color(png::ColorType::Rgb);
        Ok(encoder.write_header()?.write_image_data(&pixels)?)
    };
    render().map_err(|error| error.to_string())?;
    Ok((file, picture.field.values.iter().filter(|&&value| !scale.position(value).is_finite()).count()))
}
