//! The values that are drawn, and the scales on which they lie.

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

const MOST_STEPS: f64 = 8.0;

/// The values of a field or a coordinate, with their label.
pub struct Series {
    pub label: String,
    pub values: Vec<f64>,
}

/// An axis or a colour scale. Positions along it are values, or their logarithms.
#[derive(Clone, Copy)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub logarithmic: bool,
    /// About this many steps lie between its numbers, or fewer.
    pub steps: f64,
}

impl Scale {
    pub fn new(series: &Series, logarithmic: Option<bool>) -> Result<Self, String> {
        let range = |positions: &mut dyn Iterator<Item = f64>| {
            positions
                .filter(|position| position.is_finite())
                .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), at| (low.min(at), high.max(at)))
        };
        let (least, most) = range(&mut series.values.iter().copied());
        let logarithmic = logarithmic.unwrap_or(least > 0.0 && most > 100.0 * least);
        let mut scale = Self { low: 0.0, high: 0.0, logarithmic, steps: MOST_STEPS };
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
            scale.low -= margin;
            scale.high += margin;
        }
        Ok(scale)
    }

    /// The scale of a coordinate: logarithmic if that spaces its points more evenly.
    pub fn of_coordinate(series: &Series) -> Result<Self, String> {
        let linear = Self::new(series, Some(false))?;
        let middle = series.values[series.values.len() / 2];
        Self::new(series, Some(linear.low > 0.0 && linear.high > 10.0 * linear.low && linear.fraction(middle) < 0.3))
    }

    pub fn position(self, value: f64) -> f64 {
        if self.logarithmic { value.log10() } else { value }
    }

    pub fn fraction(self, value: f64) -> f64 {
        (self.position(value) - self.low) / (self.high - self.low)
    }

    /// The numbers along it.
    pub fn labels(self) -> Vec<String> {
        self.key_points(0).iter().map(|position| self.format_ext(position)).collect()
    }

    /// This axis with no more numbers than have `room` pixels each in its `length`.
    pub fn fitted(self, length: u32, room: u32) -> Self {
        Self { steps: f64::from(length / room).clamp(1.0, MOST_STEPS), ..self }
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
            let rough = ((high - low) / self.steps).max(least);
            let decade = 10f64.powf(rough.log10().floor());
            let step = [1.0, 2.0, 5.0]
                .map(|factor| factor * decade)
                .into_iter()
                .find(|&step| step >= rough)
                .unwrap_or(10.0 * decade);
            (0..10).map(move |count| ((low / step).ceil() + f64::from(count)) * step).filter(move |&tick| tick <= high)
        };
        match self.logarithmic {
            true if (1.0..2.5).contains(&(self.high - self.low)) => (0..12_u8)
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

/// A number as text, with at most this many digits after the first.
pub fn number_text(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.digits$e}").parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}
