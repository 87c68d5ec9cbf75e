"""A result as a dataset of xarray or a table of pandas."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from . import _units
from ._labels import Labels
from ._libraries import is_dask
from ._quantities import library_of


def _plain(name: str, values: Any, unit: str) -> Any:
    """A field without its unit, and with NaN in masked cells. A masked status is 0."""
    values = _units.strip(name, values, unit)[0] if library_of(values) else values
    fill = 0 if name == "status" else np.nan
    if is_dask(values):
        import dask.array

        return dask.array.ma.filled(values, fill) if isinstance(values._meta, np.ma.MaskedArray) else values
    return np.ma.filled(values, fill)


def _axes(shape: tuple[int, ...], labels: Labels | None) -> dict[Hashable, Any]:
    """The index of each axis, or None. Plain inputs may have added axes, or stretched one of length 1."""
    dims, indexes = (labels.dims, labels.indexes) if labels else ((), ())
    unnamed = (f"dim_{number}" for number in range(len(shape) + len(dims)) if f"dim_{number}" not in dims)
    axes: dict[Hashable, Any] = {next(unnamed): None for _ in range(len(shape) - len(dims))}
    for dim, index, length in zip(dims, indexes, shape[len(axes) :], strict=True):
        axes[dim] = index if index is not None and len(index) == length else None
    return axes


def to_xarray(fields: Mapping[str, Any], units: Mapping[str, str], labels: Labels | None, notes: dict[str, str]) -> Any:
    import pandas
    import xarray

    axes = _axes(np.shape(fields["status"]), labels)
    variables = {
        name: (tuple(axes), _plain(name, values, units[name]), {"units": units[name] or "dimensionless"})
        for name, values in fields.items()
    }
    # A dimension such as "density" keeps its name, and its labels stand for the field.
    dataset = xarray.Dataset({name: variable for name, variable in variables.items() if name not in axes}, attrs=notes)
    for dim, index in axes.items():
        if isinstance(index, pandas.MultiIndex):
            dataset = dataset.assign_coords(xarray.Coordinates.from_pandas_multiindex(index, dim))
        elif index is not None:
            dataset = dataset.assign_coords(
                {dim: (dim, index.rename(dim), labels.attributes.get(dim) if labels else None)}
            )
    others = labels.coordinates if labels else {}
    return dataset.assign_coords({name: values for name, values in others.items() if name not in dataset.variables})


def to_pandas(fields: Mapping[str, Any], units: Mapping[str, str], labels: Labels | None, notes: dict[str, str]) -> Any:
    import pandas

    plain = {name: _plain(name, values, units[name]) for name, values in fields.items()}
    if is_dask(plain["status"]):
        import dask

        plain = dask.compute(plain)[0]
    shape = np.shape(plain["status"])
    axes = _axes(shape, labels)
    indexes = [
        pandas.RangeIndex(length, name=dim if labels or len(shape) > 1 else None) if index is None else index
        for (dim, index), length in zip(axes.items(), shape, strict=True)
    ]
    rows = indexes[0] if indexes else None
    if len(indexes) > 1:
        rows = pandas.MultiIndex.from_product(indexes, names=list(axes))
    table = pandas.DataFrame({name: np.ravel(values) for name, values in plain.items()}, rows)
    table.attrs.update(notes, units=dict(units))
    return table
