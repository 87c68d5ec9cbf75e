//! Finds what `--keep` names: columns of the file, or of its mesh.

use std::sync::Arc;

use fermibose_core::common::names::list;
use fermibose_files::{Array, Mesh, MeshColumn, Source};

use crate::cli::column_list::{ColumnList, Found};
use crate::cli::evaluate::kept::Kept;
use crate::cli::output::note;

/// The columns that `--keep` names, in its order.
pub struct ToKeep<'a> {
    columns: Vec<(&'a str, Found)>,
    /// It is read only if a name needs it.
    mesh: Option<Arc<Mesh>>,
}

impl<'a> ToKeep<'a> {
    pub fn find(wanted: &'a [String], names: &ColumnList, file: &dyn Source) -> Result<Self, String> {
        let needs_mesh = wanted.iter().any(|name| names.of_mesh(name).is_some());
        let mesh = if needs_mesh { file.mesh().map_err(|error| error.to_string())? } else { None };
        let find = |name: &'a String| Ok((name.trim(), names.find_beside_mesh(name, mesh.is_some())?));
        Ok(Self { columns: wanted.iter().map(find).collect::<Result<_, String>>()?, mesh: mesh.map(Arc::new) })
    }

    /// The indices of those that the file stores.
    pub fn of_file(&self) -> Vec<usize> {
        self.columns.iter().filter_map(|(_, found)| found.of_file()).collect()
    }

    /// `stored` has the arrays of those, and `shape` is that of the inputs.
    pub fn open(&self, names: &ColumnList, stored: Vec<Array>, shape: &[usize]) -> Result<Vec<Kept>, String> {
        let mut stored = stored.into_iter();
        let open = |&(name, found): &(&str, Found)| match (found, &self.mesh) {
            (Found::OfMesh(column), Some(mesh)) => {
                let array = column.open(mesh, shape).map_err(|cause| format!("--keep {name}: {cause}"))?;
                Kept::new([name; 2].map(str::to_owned), array, shape)
            }
            _ => {
                let (index, array) = found.of_file().zip(stored.next()).expect("each stored column was opened");
                Kept::new(kept_names(names, index), array, shape)
            }
        };
        self.columns.iter().map(open).collect()
    }

    /// On a curvilinear mesh, says which coordinates `x`, `y` and `z` are.
    pub fn say_axes(&self) {
        let Some(mesh) = self.mesh.as_ref().filter(|mesh| mesh.axis_names[0] != "x") else { return };
        let meaning = |&(name, found): &(&str, Found)| match found {
            Found::OfMesh(MeshColumn::Centre(axis)) => Some(format!("{name} is {}", mesh.axis_names[axis])),
            _ => None,
        };
        let meanings = list(self.columns.iter().filter_map(meaning));
        if !meanings.is_empty() {
            note!("in the mesh's coordinates, {meanings}");
        }
    }
}

/// The name of a column that is copied, with its group and without.
fn kept_names(columns: &ColumnList, index: usize) -> [String; 2] {
    let names = [&columns.names[columns.stored(index)], columns.own_name(index)].map(str::trim);
    names.map(|name| match (columns.component(index), name) {
        (Some((_, component)), _) => format!("{name}_{component}"),
        (None, "") => format!("column_{}", index + 1),
        (None, _) => name.to_owned(),
    })
}
