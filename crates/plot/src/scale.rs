//! The values that are drawn, and the scales on which they lie.

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

const MOST_STEPS: f64 = 8.0;
/// Unless the user says otherwise, a scale of both signs is logarithmic over no more decades than this.
const MOST_DECADES: f64 = 5.0;

/// The values of a field or a coordinate, with their label.
pub struct Series {
    pub label: String,
    pub values: Vec<f64>,
}

/// How values lie along a scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spacing {
    Linear,
    Logarithmic,
    /// Logarithmic for both signs. Within this width of zero it is linear, and that takes the room of a decade on each side.
    Symmetric(f64),
}

impl Spacing {
    pub fn position(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Logarithmic => value.log10(),
            Self::Symmetric(width) if value.abs() <= width => value / width,
            Self::Symmetric(width) => (1.0 + value.abs().log10() - width.log10()).copysign(value),
        }
    }

    pub fn value(self, position: f64) -> f64 {
        match self {
            Self::Linear => position,
            Self::Logarithmic => 10f64.powf(position),
            Self::Symmetric(width) if position.abs() <= 1.0 => position * width,
            Self::Symmetric(width) => (width * 10f64.powf(position.abs() - 1.0)).copysign(position),
        }
    }
}

/// What the user asks of the field's scale.
#[derive(Clone, Copy)]
pub struct Wish {
    pub spacing: WishedSpacing,
    /// The lower end and the upper one, where they are not those of the values.
    pub ends: [Option<f64>; 2],
}

#[derive(Clone, Copy)]
pub enum WishedSpacing {
    /// Whichever suits the values.
    ToSuit,
    Linear,
    Logarithmic,
    Symmetric(Option<f64>),
}

/// The least and the greatest of those that are finite.
fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let finite = values.filter(|value| value.is_finite());
    finite.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}

/// A power of ten near the median size, but within `MOST_DECADES` of the `largest`.
fn linear_width(values: &[f64], largest: f64) -> f64 {
    let mut sizes: Vec<_> = values.iter().filter(|value| value.is_normal()).map(|value| value.abs()).collect();
    let middle = sizes.len() / 2;
    let median = if sizes.is_empty() { 1.0 } else { *sizes.select_nth_unstable_by(middle, f64::total_cmp).1 };
    let top = if largest.is_normal() { largest.log10().floor() } else { 0.0 };
    10f64.powf(median.log10().floor().clamp(top - MOST_DECADES, top))
}

impl Wish {
    fn spacing(self, values: &[f64]) -> Spacing {
        let (least, most) = extremes(values.iter().copied());
        let least = self.ends[0].unwrap_or(least);
        let most = self.ends[1].unwrap_or(most);
        let largest = most.abs().max(least.abs());
        match self.spacing {
            WishedSpacing::Linear => Spacing::Linear,
            WishedSpacing::Logarithmic => Spacing::Logarithmic,
            WishedSpacing::Symmetric(width) => {
                Spacing::Symmetric(width.unwrap_or_else(|| linear_width(values, largest)))
            }
            WishedSpacing::ToSuit if least > 0.0 && most > 100.0 * least => Spacing::Logarithmic,
            WishedSpacing::ToSuit if least < 0.0 && most > 0.0 => {
                let width = linear_width(values, largest);
                let is_wide = largest > 1000.0 * width && most.min(-least) > width;
                if is_wide { Spacing::Symmetric(width) } else { Spacing::Linear }
            }
            WishedSpacing::ToSuit => Spacing::Linear,
        }
    }
}

/// An axis or a colour scale. Its ends are positions, which its spacing makes of values.
#[derive(Clone, Copy)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub spacing: Spacing,
    /// About this many steps lie between its numbers, or fewer.
    pub steps: f64,
}

impl Scale {
    pub fn new(series: &Series, wish: Wish) -> Result<Self, String> {
        Self::between(series, wish.spacing(&series.values), wish.ends)
    }

    /// It spans the values.
    pub fn spaced(series: &Series, spacing: Spacing) -> Result<Self, String> {
        Self::between(series, spacing, [None; 2])
    }

    fn between(series: &Series, spacing: Spacing, ends: [Option<f64>; 2]) -> Result<Self, String> {
        let (least, most) = extremes(series.values.iter().map(|&value| spacing.position(value)));
        let low = ends[0].map_or(least, |end| spacing.position(end));
        let high = ends[1].map_or(most, |end| spacing.position(end));
        if least > most || !(high - low).is_finite() {
            let kind = if spacing == Spacing::Logarithmic { "positive" } else { "finite" };
            return Err(format!("{} has no {kind} values to draw", series.label));
        } else if low > high {
            let [least, most] = [least, most].map(|position| number_text(spacing.value(position), 3));
            return Err(format!("{} has no values in the range; it goes from {least} to {most}", series.label));
        }
        let is_point = high - low <= 1e-12 * high.abs() + 1e-290;
        let margin = match is_point {
            true if high.abs() < 1e-280 => 1.0,
            true => 0.05 * high.abs(),
            false => 0.0,
        };
        Ok(Self { low: low - margin, high: high + margin, spacing, steps: MOST_STEPS })
    }

    /// The scale of a coordinate: logarithmic if that spaces its points more evenly.
    pub fn of_coordinate(series: &Series) -> Result<Self, String> {
        let linear = Self::spaced(series, Spacing::Linear)?;
        let middle = series.values[series.values.len() / 2];
        let is_crowded = linear.low > 0.0 && linear.high > 10.0 * linear.low && linear.fraction(middle) < 0.3;
        if is_crowded { Self::spaced(series, Spacing::Logarithmic) } else { Ok(linear) }
    }

    /// Whether it reaches to both sides of zero, and by more than a rounding error would.
    pub fn has_both_signs(self) -> bool {
        self.spacing != Spacing::Logarithmic && self.high.min(-self.low) > 1e-3 * (self.high - self.low)
    }

    pub fn position(self, value: f64) -> f64 {
        self.spacing.position(value)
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
        match self.spacing {
            Spacing::Logarithmic if (1.0..2.5).contains(&(self.high - self.low)) => (0..12_u8)
                .map(|count| self.low.floor() + f64::from(count / 3) + [1.0_f64, 2.0, 5.0][count as usize % 3].log10())
                .filter(|tick| (self.low..=self.high).contains(tick))
                .collect(),
            Spacing::Logarithmic if self.high - self.low < 1.0 => {
                ticks(10f64.powf(self.low), 10f64.powf(self.high), 0.0).map(f64::log10).collect()
            }
            Spacing::Symmetric(_) if self.high - self.low < 2.0 => {
                let [low, high] = [self.low, self.high].map(|end| self.spacing.value(end));
                ticks(low, high, (high - low) / 4.0).map(|value| self.position(value)).collect()
            }
            Spacing::Logarithmic | Spacing::Symmetric(_) => ticks(self.low, self.high, 1.0).collect(),
            Spacing::Linear => ticks(self.low, self.high, 0.0).collect(),
        }
    }

    fn range(&self) -> std::ops::Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, position: &f64) -> String {
        number_text(self.spacing.value(*position), 11)
    }
}

/// A number as text, with at most this many digits after the first.
pub fn number_text(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.digits$e}").parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scale(values: &[f64], spacing: WishedSpacing, ends: [Option<f64>; 2]) -> Result<Scale, String> {
        Scale::new(&Series { label: "v".into(), values: values.to_vec() }, Wish { spacing, ends })
    }

    #[test]
    fn the_spacing_suits_the_values_or_the_range() {
        let suited = |values: &[f64], ends| scale(values, WishedSpacing::ToSuit, ends).unwrap();
        assert_eq!(suited(&[1.0, 1e3], [None; 2]).spacing, Spacing::Logarithmic);
        assert_eq!(suited(&[1.0, 1e3], [Some(20.0), None]).spacing, Spacing::Linear);
        assert_eq!(suited(&[0.0, 1e3], [Some(1.0), Some(1e5)]).labels(), ["1", "10", "100", "1000", "10000", "1e5"]);
        let wide = suited(&[-1e4, -2.0, 1.0, 3.0, 1e4], [None; 2]);
        assert_eq!(wide.labels(), ["-1000", "-10", "0", "10", "1000"]);
        assert!(wide.has_both_signs() && suited(&[-1.0, 2.0], [None; 2]).has_both_signs());
        let with_noise = suited(&[-1e-20, 1e-10, 1e-10, 1.0], [None; 2]);
        assert!(with_noise.spacing == Spacing::Linear && !with_noise.has_both_signs());
        let outside = scale(&[1.0, 2.0], WishedSpacing::ToSuit, [Some(3.0), None]).err().unwrap();
        assert_eq!(outside, "v has no values in the range; it goes from 1 to 2");
    }

    #[test]
    fn a_symmetric_position_gives_its_value_back() {
        let spacing = Spacing::Symmetric(0.01);
        for (value, position) in [(0.0, 0.0), (-0.005, -0.5), (0.01, 1.0), (-10.0, -4.0)] {
            assert!(
                (spacing.position(value) - position).abs() < 1e-12 && (spacing.value(position) - value).abs() < 1e-12
            );
        }
    }
}
