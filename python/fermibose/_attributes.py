"""Undoes NetCDF's packing and converts a unit by an array's attributes, as the command does."""

import itertools
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _native
from ._quantities import rescaled

# They are about stored values, and stay in place when xarray has unpacked those.
RANGES = ("valid_range", "valid_min", "valid_max")
_HEADERS = ("Header", "Parameters", "Units")
_MOST_NAMES = 256


def factor(name: str, stated: str, unit: str) -> float:
    found = _native.unit_factor(stated.strip(), unit)
    if found is None:
        wanted = unit or "a pure number"
        raise ValueError(
            f"{name} is in {stated!r}, which cannot be converted to {wanted}; convert it, and pass a plain array"
        )
    return found


def _plain(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    """The attributes, each as a text or a list of numbers."""
    plain: dict[str, Any] = {}
    for key, value in attributes.items():
        values = np.ravel(np.asarray(value, object))[:8].tolist()
        if values and all(isinstance(one, int | float | np.number) for one in values):
            plain[str(key)] = np.array(values).tolist()
        elif values:
            plain[str(key)] = values[0].decode(errors="replace") if isinstance(values[0], bytes) else str(values[0])
    return plain


def _convention(dataset: Any) -> _native.Convention:
    """What the code that wrote an h5py dataset means by it."""
    file, path = dataset.file, (dataset.name or "").lstrip("/")
    groups = [_plain(file[group].attrs) for group in _HEADERS if group in file]
    settings = [(key, str(np.ravel(value)[0])) for group in groups for key, value in group.items()]
    return _native.Code(None, [], [path, *itertools.islice(file, _MOST_NAMES)], settings).convention(path)


def apply(name: str, plain: Any, attributes: Mapping[Any, Any], unit: str, dataset: Any = None) -> Any:
    """The values in `unit`. `dataset` is the h5py dataset that they were read from, if any."""
    if not attributes and dataset is None:
        return plain
    dtype = plain.dtype if hasattr(plain, "dtype") else np.asarray(plain).dtype
    is_netcdf = dataset is not None and "_NCProperties" in dataset.file.attrs
    stated = _native.Attributes(_plain(attributes), dtype.kind, dtype.itemsize, is_netcdf)
    if stated.is_unsigned:
        plain = plain.astype(f"u{dtype.itemsize}")
    if stated.missing or np.isfinite(stated.valid).any():
        is_missing = (plain < stated.valid[0]) | (plain > stated.valid[1])
        for value in stated.missing:
            is_missing = is_missing | (plain == value)
        plain = np.where(is_missing, np.nan, plain)
    plain = rescaled(plain, stated.scale, stated.offset)

    if stated.stays_comoving:
        warnings.warn(f"{name} is comoving: its a_scaling and h_scaling are not applied", RuntimeWarning, stacklevel=2)
    own, doubt = stated.unit, stated.doubt_of_unit
    if own is None and dataset is not None:
        convention = _convention(dataset)
        own, doubt = convention.unit(lambda: np.ravel(plain)[:4096].tolist()), doubt or convention.doubt_of_unit
    if own is None and doubt and unit:
        warnings.warn(f"{name} is read in {unit}, but {doubt}", RuntimeWarning, stacklevel=2)
    return rescaled(plain, factor(name, own or "", unit))
