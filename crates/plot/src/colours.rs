//! The colours of a map.

use plotters::prelude::*;
use plotters::style::colors::colormaps::{DerivedColorMap, ViridisRGB};

use super::scale::Scale;

/// From blue through white to red: the five classes of ColorBrewer's RdBu, by Cynthia Brewer.
const DIVERGING: [RGBColor; 5] = [
    RGBColor(5, 113, 176),
    RGBColor(146, 197, 222),
    RGBColor(247, 247, 247),
    RGBColor(244, 165, 130),
    RGBColor(202, 0, 32),
];

/// Gives each position on a scale its colour. Beyond the ends it is that of the end.
pub struct Colours {
    scale: Scale,
    /// For a scale of both signs. Zero is then white, and equal sizes are equally deep.
    diverging: Option<DerivedColorMap<RGBColor>>,
    missing: RGBColor,
}

impl Colours {
    pub fn new(scale: Scale, missing: RGBColor) -> Self {
        Self { scale, diverging: scale.has_both_signs().then(|| DerivedColorMap::new(&DIVERGING)), missing }
    }

    pub fn at(&self, position: f64) -> RGBColor {
        let Scale { low, high, .. } = self.scale;
        let inside = position.clamp(low, high);
        match &self.diverging {
            _ if !position.is_finite() => self.missing,
            Some(colours) => colours.get_color(0.5 + 0.5 * inside / high.max(-low)),
            None => ViridisRGB.get_color((inside - low) / (high - low)),
        }
    }
}
