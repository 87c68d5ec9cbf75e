//! Which finer blocks lie over a block.

use std::collections::{BTreeMap, HashMap};

use super::blocks::MeshBlock;

/// For each block, the blocks of the next finer level that overlap it. Levels are nested, so they cover all that is covered.
pub fn finer_blocks(blocks: &[MeshBlock]) -> Vec<Vec<usize>> {
    let mut by_level: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, block) in blocks.iter().enumerate() {
        by_level.entry(block.level).or_default().push(index);
    }
    let mut finer = vec![Vec::new(); blocks.len()];
    for (coarse, fine) in by_level.values().zip(by_level.values().skip(1)) {
        let bins = Bins::to_hold(coarse.iter().chain(fine).map(|&index| &blocks[index]));
        let mut in_bin: HashMap<[i64; 3], Vec<usize>> = HashMap::new();
        for &index in fine {
            bins.met_by(&blocks[index]).for_each(|bin| in_bin.entry(bin).or_default().push(index));
        }
        for &index in coarse {
            let near = bins.met_by(&blocks[index]).filter_map(|bin| in_bin.get(&bin)).flatten().copied();
            finer[index].extend(near.filter(|&other| overlap(&blocks[index], &blocks[other])));
            finer[index].sort_unstable();
            finer[index].dedup();
        }
    }
    finer
}

fn overlap(one: &MeshBlock, other: &MeshBlock) -> bool {
    let ends = one.faces.iter().zip(&other.faces).map(|(one, other)| (one.ends(), other.ends()));
    ends.into_iter().all(|((low, high), (other_low, other_high))| low < other_high && other_low < high)
}

/// An even grid whose bins are as wide as the widest block, so that a block meets at most two on each axis.
struct Bins {
    widths: [f64; 3],
}

impl Bins {
    fn to_hold<'a>(blocks: impl Iterator<Item = &'a MeshBlock> + Clone) -> Self {
        let widest = |axis: usize| {
            let ends = blocks.clone().map(|block| block.faces[axis].ends());
            ends.map(|(low, high)| high - low).fold(0.0, f64::max)
        };
        Self { widths: std::array::from_fn(widest) }
    }

    fn met_by(&self, block: &MeshBlock) -> impl Iterator<Item = [i64; 3]> + use<> {
        let [x, y, z] = [0, 1, 2].map(|axis| {
            let (low, high) = block.faces[axis].ends();
            let [first, last] = [low, high].map(|end| (end / self.widths[axis]).floor() as i64);
            // Rounding can add a third bin, and a damaged file any number.
            first..=last.min(first.saturating_add(2))
        });
        let plane = move |i| {
            let z = z.clone();
            y.clone().flat_map(move |j| z.clone().map(move |k| [i, j, k]))
        };
        x.flat_map(plane)
    }
}
