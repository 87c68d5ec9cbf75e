"""Undoes NetCDF's packing and converts a unit by an array's attributes, as the command does."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _native
from ._quantities import rescaled

# They are about stored values, and stay in place when xarray has unpacked those.
RANGES = ("valid_range", "valid_min", "valid_max")
_HEADERS = ("Header", "Parameters", "Units")
_MOST_NAMES = 256
_CELLS_OF_A_SAMPLE = 256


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


def _settings(dataset: Any) -> list[tuple[str, Any]]:
    """What the file of an h5py dataset says of itself: attributes of groups, and scalars that speak of units."""
    file = dataset.file
    groups = [file, dataset.parent, *(file[group] for group in _HEADERS if group in file)] if dataset.name else []
    settings = []
    for group in groups:
        names = [name for name in itertools.islice(group, _MOST_NAMES) if "unit" in name.lower()]
        scalars = {name: group[name][()] for name in names if getattr(group.get(name), "size", None) == 1}
        path = f"{group.name}/".lstrip("/")
        settings += [(path + key, np.ravel(value)[0]) for key, value in _plain(dict(group.attrs) | scalars).items()]
    return settings


def _unit_in_file(
    name: str, dataset: Any, settings: list[tuple[str, Any]], unit: str, stated: _native.Attributes
) -> tuple[str | None, str | None]:
    """The unit of an h5py dataset, by all that its file says; or else why it may not be `unit`."""
    path = (dataset.name or "").lstrip("/")
    texts = [(key, str(value)) for key, value in settings]
    code = _native.Code.of_paths([path, *itertools.islice(dataset.file, _MOST_NAMES)], texts)
    return code.unit(path, name, unit, (stated.unit, stated.doubt_of_unit))


def doubt_of_entropy(name: str, values: Any) -> str | None:
    """For stored values that state no unit."""
    sample = np.ravel(values)[:: np.size(values) // _CELLS_OF_A_SAMPLE | 1].tolist() if name == "entropy" else []
    return "it has no unit, and may be in kB per baryon" if _native.may_be_per_baryon(sample) else None


def apply(name: str, plain: Any, attributes: Mapping[Any, Any], unit: str, dataset: Any = None) -> Any:
    """The values in `unit`. `dataset` is the h5py dataset that they were read from, if any."""
    if not attributes and dataset is None:
        return plain
    dtype = plain.dtype if hasattr(plain, "dtype") else np.asarray(plain).dtype
    is_netcdf = dataset is not None and "_NCProperties" in dataset.file.attrs
    settings = [] if dataset is None else _settings(dataset)
    header = {key.split("/")[-1]: float(value) for key, value in settings if not isinstance(value, str)}
    stated = _native.Attributes(_plain(attributes), dtype.kind, dtype.itemsize, is_netcdf, header)
    if stated.is_unsigned:
        plain = plain.astype(f"u{dtype.itemsize}")
    if stated.missing or np.isfinite(stated.valid).any():
        is_missing = (plain < stated.valid[0]) | (plain > stated.valid[1])
        for value in stated.missing:
            is_missing = is_missing | (plain == value)
        plain = np.where(is_missing, np.nan, plain)
    plain = rescaled(plain, stated.scale, stated.offset)

    own, doubt = stated.unit, stated.doubt_of_unit
    if dataset is not None:
        own, doubt = _unit_in_file(name, dataset, settings, unit, stated)
        doubt = doubt or (None if own else doubt_of_entropy(name, plain))
    if own is None and doubt and unit:
        raise ValueError(f"{name} may not be in {unit}: {doubt}; convert it, and pass a plain array")
    return rescaled(plain, factor(name, own or "", unit))
