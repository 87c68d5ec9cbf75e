//! A slice or a profile of a snapshot, in which each point has the value of the finest block there.

use std::io;
use std::sync::Arc;

use fermibose_files::{Array, Faces, Mesh, MeshBlock};

use super::scale::{Series, number_text};
use super::window::Window;

/// A slice is sampled at this many points each way, which is more than the picture has pixels.
const MAP_POINTS: usize = 1400;
const MAX_PROFILE_POINTS: usize = 1 << 22;

/// An axis by its name, and a position on it.
pub type Cut = (String, Option<f64>);

/// A line or a plane through a mesh.
pub struct MeshView {
    mesh: Arc<Mesh>,
    /// The ends of the whole mesh.
    ends: [(f64, f64); 3],
    /// The one or two that are drawn.
    axes: Vec<usize>,
    cut: Option<(usize, f64)>,
}

/// What is drawn. A map's values go row by row.
pub struct Sampled {
    pub values: Vec<f64>,
    pub x: Series,
    pub y: Option<Series>,
}

impl MeshView {
    pub fn new(mesh: Arc<Mesh>, cut: Option<&Cut>) -> Result<Self, String> {
        let ends = std::array::from_fn(|axis| {
            let ends = mesh.blocks.iter().map(|block| block.faces[axis].ends());
            ends.fold((f64::INFINITY, f64::NEG_INFINITY), |all, one| (all.0.min(one.0), all.1.max(one.1)))
        });
        let mut axes = mesh.long_axes();
        let has_extent = |&axis: &usize| ends[axis].0 < ends[axis].1 && (ends[axis].1 - ends[axis].0).is_finite();
        if axes.is_empty() || !axes.iter().all(has_extent) {
            return Err("its mesh has no extent to draw".into());
        }
        let names: Vec<_> = axes.iter().map(|&axis| mesh.axis_names[axis]).collect();
        let cut = match cut {
            None => (axes.len() == 3).then_some((2, None)),
            Some(_) if axes.len() == 1 => return Err("its mesh has one axis, which cannot be cut".into()),
            Some((name, position)) => {
                let unknown = || format!("its mesh has no axis '{name}'; it has {}", names.join(", "));
                Some((
                    axes[names.iter().position(|own| own.eq_ignore_ascii_case(name)).ok_or_else(unknown)?],
                    *position,
                ))
            }
        };
        let cut = cut.map(|(axis, position)| (axis, position.unwrap_or(ends[axis].0.midpoint(ends[axis].1))));
        if let Some((axis, position)) = cut {
            let (low, high) = ends[axis];
            if !(low..=high).contains(&position) {
                return Err(format!("{} goes from {low:e} to {high:e}", mesh.axis_names[axis]));
            }
            axes.retain(|&other| other != axis);
        }
        Ok(Self { mesh, ends, axes, cut })
    }

    pub fn caption(&self) -> String {
        let text =
            |(axis, position): (usize, f64)| format!(", {} = {}", self.mesh.axis_names[axis], number_text(position, 4));
        self.cut.map(text).unwrap_or_default()
    }

    /// Whether it is a map with lengths along both sides, and no angle.
    pub fn has_two_lengths(&self) -> bool {
        self.axes.len() == 2 && self.axes.iter().all(|&axis| ["x", "y", "z", "r"].contains(&self.mesh.axis_names[axis]))
    }

    pub fn read(&self, array: &mut Array) -> io::Result<Sampled> {
        if self.axes.len() == 2 { self.map(array) } else { self.profile(array) }
    }

    /// Whether a position lies between two ends. The upper one counts only at the edge of the mesh.
    fn holds(&self, axis: usize, (low, high): (f64, f64), position: f64) -> bool {
        low <= position && (position < high || (position == high && high == self.ends[axis].1))
    }

    /// The blocks that the cut meets, each with the first of its cells that is in the cut.
    fn blocks(&self) -> impl Iterator<Item = (&MeshBlock, usize)> {
        let mut end = 0;
        self.mesh.blocks.iter().filter_map(move |block| {
            let first = end;
            end += block.cells();
            let Some((axis, position)) = self.cut else { return Some((block, first)) };
            let faces = &block.faces[axis];
            self.holds(axis, faces.ends(), position)
                .then(|| (block, first + faces.cell_at(position) * stride(block, axis)))
        })
    }

    fn series(&self, axis: usize, values: Vec<f64>) -> Series {
        Series { label: self.mesh.axis_names[axis].to_owned(), values }
    }

    fn map(&self, array: &mut Array) -> io::Result<Sampled> {
        let points = [0, 1].map(|which| {
            let (low, high) = self.ends[self.axes[which]];
            let point = |index: usize| (low + (high - low) * index as f64 / (MAP_POINTS - 1) as f64).min(high);
            (0..MAP_POINTS).map(point).collect::<Vec<_>>()
        });
        let mut values = vec![f64::NAN; MAP_POINTS.pow(2)];
        let mut levels = vec![0; MAP_POINTS.pow(2)];
        let mut window = Window::new(array);
        for (block, first) in self.blocks() {
            // The points in the block, and how far into its cells each is.
            let [columns, rows] = [0, 1].map(|which| {
                let axis = self.axes[which];
                let points = &points[which];
                let faces = &block.faces[axis];
                let inside = (points.partition_point(|&point| point < faces.at(0))..MAP_POINTS)
                    .take_while(|&index| self.holds(axis, faces.ends(), points[index]));
                inside.map(|index| (index, faces.cell_at(points[index]) * stride(block, axis))).collect::<Vec<_>>()
            });
            for (row, row_offset) in rows {
                for &(column, offset) in &columns {
                    let point = row * MAP_POINTS + column;
                    if block.level >= levels[point] {
                        values[point] = window.at(first + row_offset + offset)?;
                        levels[point] = block.level;
                    }
                }
            }
        }
        let [x, y] = points;
        Ok(Sampled { values, x: self.series(self.axes[0], x), y: Some(self.series(self.axes[1], y)) })
    }

    /// The centres of the cells that no finer block covers.
    fn profile(&self, array: &mut Array) -> io::Result<Sampled> {
        let axis = self.axes[0];
        let mut window = Window::new(array);
        let step =
            self.blocks().map(|(block, _)| block.faces[axis].cells()).sum::<usize>().div_ceil(MAX_PROFILE_POINTS);
        let mut points = Vec::new();
        for (block, first) in self.blocks() {
            let faces = &block.faces[axis];
            for cell in (0..faces.cells()).step_by(step) {
                points.push((faces.centre(cell), Some(window.at(first + cell * stride(block, axis))?), block.level));
            }
        }
        points.sort_by(|one, other| one.0.total_cmp(&other.0));
        for (block, _) in self.blocks() {
            let (low, high) = block.faces[axis].ends();
            let start = points.partition_point(|point| point.0 < low);
            for (_, value, level) in points[start..].iter_mut().take_while(|point| point.0 < high) {
                value.take_if(|_| *level < block.level);
            }
        }
        let (centres, values) = points.into_iter().filter_map(|(centre, value, _)| Some((centre, value?))).unzip();
        Ok(Sampled { values, x: self.series(axis, centres), y: None })
    }
}

fn stride(block: &MeshBlock, axis: usize) -> usize {
    block.faces[..axis].iter().map(Faces::cells).product()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn even_block(level: usize, high: f64, lengths: [usize; 3]) -> MeshBlock {
        MeshBlock { level, faces: lengths.map(|cells| Faces::Even { low: 0.0, high, cells }) }
    }

    /// A fine block over one corner of a coarse one, and before it in the file. Each cell holds its index.
    fn sampled(cut: Option<Cut>, depth: usize) -> Sampled {
        let blocks = vec![even_block(1, 1.0, [2, 2, depth]), even_block(0, 2.0, [2, 2, depth])];
        let mesh = Mesh { axis_names: ["x", "y", "z"], blocks, time: None, why_no_volumes: None };
        let view = MeshView::new(Arc::new(mesh), cut.as_ref()).unwrap();
        view.read(&mut Array::of_values((0..8 * depth as u32).map(f64::from).collect())).unwrap()
    }

    /// The sampled values at the centres of a grid of 4 by 4.
    fn coarsened(sampled: &Sampled) -> Vec<f64> {
        let point = |index: usize| (2 * index + 1) * MAP_POINTS / 8;
        (0..16).map(|index| sampled.values[point(index / 4) * MAP_POINTS + point(index % 4)]).collect()
    }

    #[test]
    fn each_point_has_the_finest_cell_there() {
        let flat = sampled(None, 1);
        assert_eq!(coarsened(&flat), [0, 1, 5, 5, 2, 3, 5, 5, 6, 6, 7, 7, 6, 6, 7, 7].map(f64::from));
        assert!(flat.values.iter().all(|value| value.is_finite()) && flat.x.values[MAP_POINTS - 1] == 2.0);
        let across = sampled(Some(("x".into(), Some(0.75))), 2);
        assert_eq!(coarsened(&across), [1, 3, 10, 10, 5, 7, 10, 10, 12, 12, 14, 14, 12, 12, 14, 14].map(f64::from));
        assert_eq!((across.x.label.as_str(), across.y.unwrap().label.as_str()), ("y", "z"));
        let line = sampled(Some(("y".into(), Some(0.75))), 1);
        assert_eq!((line.x.values, line.values), (vec![0.25, 0.75, 1.5], vec![2.0, 3.0, 5.0]));
    }
}
