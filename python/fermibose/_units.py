"""Finds the unit of an input wherever it is kept, so that none is ever dropped."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _attributes, _quantities
from ._libraries import is_dask, is_dataarray, is_instance, is_series, is_table
from ._quantities import Attach, library_of, rescaled

_NUMBERS = {float, int, np.float64, np.float32}


def strip(name: str, value: Any, unit: str) -> tuple[Any, Attach | None]:
    """The value in `unit` with no unit on it; and, if it is a quantity itself, how to make results such quantities."""
    if type(value) in _NUMBERS or type(value) is np.ndarray:
        return value, None
    if isinstance(value, list | tuple):
        return _strip_each(name, value, unit)
    if library_of(value):
        return _quantities.convert(name, value, unit)
    if is_dataarray(value):
        has_quantity = library_of(value.data) or library_of(getattr(value.data, "_meta", None))
        plain = _strip_chunks(name, value.data, unit) if is_dask(value.data) else strip(name, value.data, unit)[0]
        return (plain if has_quantity else _by_labels(name, plain, value.attrs, unit)), None
    if is_dask(value):
        return _strip_chunks(name, value, unit), None
    if is_table(value):
        return np.transpose([np.asarray(strip(name, column, unit)[0]) for _, column in value.items()]), None
    if is_series(value):
        # pint-pandas keeps a quantity in the Series.
        if hasattr(value.array, "quantity"):
            return strip(name, value.array.quantity, unit)[0], None
        # A column inherits its table's attributes, which may have a unit for each column.
        own = {
            key: entry.get(value.name, []) if isinstance(entry, Mapping) else entry
            for key, entry in value.attrs.items()
        }
        return _by_labels(name, np.asarray(value), own, unit), None
    return _strip_other(name, value, unit)


def _strip_each(name: str, values: Any, unit: str) -> tuple[Any, Attach | None]:
    if set(map(type, values)) <= _NUMBERS:
        return values, None
    parts = [strip(name, part, unit) for part in values]
    plain = [part[0] for part in parts]
    if any(np.ma.is_masked(part) for part in plain):
        return np.ma.stack(plain), parts[0][1]
    return plain, parts[0][1]


def _strip_chunks(name: str, array: Any, unit: str) -> Any:
    """A Dask array need not know that its chunks are quantities, so each is looked at when it is computed."""
    if library_of(array):
        return _quantities.convert(name, array, unit)[0]
    dtype = "f8" if array.dtype.kind in "iu" else array.dtype
    empty = np.empty((0,) * array.ndim, dtype)
    meta = np.ma.masked_array(empty) if isinstance(array._meta, np.ma.MaskedArray) else empty
    return array.map_blocks(_strip_chunk, name, unit, meta=meta)


def _strip_chunk(chunk: Any, name: str, unit: str) -> Any:
    return strip(name, chunk, unit)[0]


def _strip_other(name: str, value: Any, unit: str) -> tuple[Any, Attach | None]:
    if library_of(getattr(value, "_data", None)):
        plain, attach = _quantities.convert(name, value._data, unit)
        return np.ma.masked_array(plain, value.mask), attach
    if is_instance(value, "astropy.utils.masked", "Masked"):
        return np.ma.masked_array(value.unmasked, value.mask), None
    if is_instance(value, "netCDF4", "Variable"):
        return _strip_netcdf(name, value, unit), None
    if isinstance(getattr(value, "attrs", None), Mapping):
        # A dataset of h5py or Zarr.
        dataset = value if is_instance(value, "h5py", "Dataset") else None
        return _attributes.apply(name, np.asarray(value), value.attrs, unit, dataset), None
    stated = getattr(value, "units", None) or getattr(value, "unit", None)
    if stated is None:
        return value, None
    if library_of(getattr(value, "quantity", None)):
        # A column of an astropy table.
        plain = _quantities.convert(name, value.quantity, unit)[0]
        return (np.ma.masked_array(plain, value.mask) if hasattr(value, "mask") else plain), None
    if isinstance(stated, str):
        return rescaled(np.asanyarray(value[...]), _attributes.factor(name, stated, unit)), None
    raise TypeError(f"{name} has units that cannot be converted here; pass a plain array in {unit or 'no unit'}")


def _strip_netcdf(name: str, variable: Any, unit: str) -> Any:
    """netCDF4 masks and unpacks what it reads, unless that was switched off."""
    done = {"_FillValue", "missing_value", *_attributes.RANGES} if variable.mask or variable.scale else set()
    done |= {"scale_factor", "add_offset", "_Unsigned"} if variable.scale else set()
    attributes = {key: variable.getncattr(key) for key in variable.ncattrs() if key not in done}
    if variable.scale and not variable.mask:
        # Its fill values would be unpacked as numbers.
        variable.set_auto_mask(True)
        try:
            return _attributes.apply(name, variable[...], attributes, unit)
        finally:
            variable.set_auto_mask(False)
    return _attributes.apply(name, variable[...], attributes, unit)


def _by_labels(name: str, plain: Any, attributes: Mapping[Any, Any], unit: str) -> Any:
    """Converts an array by the attributes that xarray or pandas keep with it."""
    if "scale_factor" not in attributes:
        attributes = {key: value for key, value in attributes.items() if key not in _attributes.RANGES}
    return _attributes.apply(name, plain, attributes, unit)
