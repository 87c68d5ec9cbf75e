"""Pairs the cells of xarray and pandas inputs by their labels, and keeps those for the results."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ._libraries import is_dataarray, is_series, is_table


class Labels(NamedTuple):
    """The labels of the last axes of a result."""

    dims: tuple[Hashable, ...]
    # For each of those axes: a pandas index, or None.
    indexes: tuple[Any, ...]
    # Other coordinates, as xarray variables.
    coordinates: dict[Hashable, Any]
    # Those of the indexes, such as their units.
    attributes: dict[Hashable, Any]


class _Axis(NamedTuple):
    owner: str
    length: int
    labels: Any


def is_labelled(value: Any) -> bool:
    return is_dataarray(value) or is_series(value) or is_table(value)


def _axes_of(value: Any, pandas_names: tuple[Hashable, Hashable]) -> dict[Hashable, Any]:
    """The index of each axis, or None, by its name."""
    if is_dataarray(value):
        return {dim: value.indexes.get(dim) for dim in value.dims}
    return dict(zip(pandas_names[-value.ndim :], value.axes, strict=True))


def _pandas_names(values: Mapping[str, Any]) -> tuple[Hashable, Hashable]:
    """What to call the last two axes. A Series goes along a DataFrame's columns, as in pandas. Beside a DataArray
    it goes along the dimension that its index names, or else the last."""
    arrays = sorted(filter(is_dataarray, values.values()), key=lambda array: -array.ndim)
    dims = [dim for array in arrays for dim in array.dims]
    names = [axis.name for value in values.values() if not is_dataarray(value) for axis in value.axes[-1:]]
    if any(map(is_table, values.values())):
        return (
            tuple(arrays[0].dims[-2:]) if arrays and arrays[0].ndim > 1 else ("index", dims[-1] if dims else "columns")
        )
    named = [name for name in names if name is not None and (name in dims or not dims)]
    return None, named[0] if named else arrays[0].dims[-1] if dims else "index"


def _order(name: str, dim: Hashable, own: _Axis, common: _Axis) -> Any:
    """Where the common labels lie among an input's own, or None if it is in that order."""
    if own.labels is None or common.labels is None:
        if own.length in (1, common.length):
            return None
        raise ValueError(f"{name} has {own.length} cells along {dim!r}, and {common.owner} has {common.length}")
    if own.labels.equals(common.labels):
        return None
    if own.length == common.length and own.labels.is_unique and common.labels.is_unique:
        order = own.labels.get_indexer(common.labels)
        if (order >= 0).all():
            return order
    raise ValueError(
        f"{name} and {common.owner} have different labels along {dim!r}; select the same ones, "
        "or pair the cells by position with .to_numpy()"
    )


def _is_unnamed(value: Any) -> bool:
    return is_dataarray(value) and not value.coords and value.dims == tuple(f"dim_{n}" for n in range(value.ndim))


def align(inputs: Mapping[str, Any], plain: Mapping[str, Any]) -> tuple[dict[str, Any], Labels | None]:
    """Arranges the `plain` arrays of the labelled `inputs` so that they broadcast by position.

    The input with the most axes sets their order, and the first that has labels on an axis sets the order of those.
    """
    labelled = {name: value for name, value in inputs.items() if is_labelled(value)}
    if not labelled or all(map(_is_unnamed, labelled.values())):
        return dict(plain), None
    names = _pandas_names(labelled)
    own: dict[str, dict[Hashable, _Axis]] = {}
    common: dict[Hashable, _Axis] = {}
    for name, value in sorted(labelled.items(), key=lambda item: -item[1].ndim):
        indexes = _axes_of(value, names).items()
        own[name] = {dim: _Axis(name, length, index) for (dim, index), length in zip(indexes, value.shape, strict=True)}
        for dim, axis in own[name].items():
            known = common.setdefault(dim, axis)
            if known.labels is None and (
                known.length == 1 or (axis.labels is not None and axis.length == known.length)
            ):
                common[dim] = axis

    arranged = dict(plain)
    coordinates: dict[Hashable, Any] = {}
    attributes: dict[Hashable, Any] = {}
    for name, axes in own.items():
        array, orders = plain[name], {dim: _order(name, dim, axis, common[dim]) for dim, axis in axes.items()}
        orders = {dim: order for dim, order in orders.items() if order is not None}
        for dim, order in orders.items():
            array = np.take(array, order, list(axes).index(dim))
        array = np.transpose(array, [list(axes).index(dim) for dim in common if dim in axes])
        arranged[name] = array[tuple(slice(None) if dim in axes else None for dim in common)]
        if is_dataarray(inputs[name]) and all(axis.length == common[dim].length for dim, axis in axes.items()):
            others = inputs[name].isel(orders)
            for key in others.xindexes:
                attributes.setdefault(key, others.coords[key].attrs)
            for key in others.coords.keys() - others.xindexes.keys():
                coordinates.setdefault(key, others.coords[key].variable)
    return arranged, Labels(tuple(common), tuple(axis.labels for axis in common.values()), coordinates, attributes)
