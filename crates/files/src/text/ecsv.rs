//! Astropy's ECSV, whose header is YAML behind `#`.

use super::header::Header;
use super::lines::Line;
use crate::astropy::names_and_units;

pub fn is_ecsv(head: &[Line]) -> bool {
    head.first().is_some_and(|line| line.text.starts_with("# %ECSV"))
}

pub fn read_units(head: &[Line], header: &mut Header) {
    let yaml = head.iter().map_while(|line| line.text.strip_prefix('#'));
    let columns = names_and_units(yaml.map(|text| text.strip_prefix(' ').unwrap_or(text)));
    let [listed, found] = [columns.len(), header.names.len()];
    if listed == found {
        header.units = columns.into_iter().map(|[_, unit]| unit).collect();
    } else {
        header.doubt_of_units = Some(format!("the ECSV header lists {listed} columns, and the table has {found}"));
    }
}
