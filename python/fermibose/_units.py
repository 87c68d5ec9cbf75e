"""Arrays with units: converted on the way in, and given units on the way out."""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np

Attach = Callable[[Any, str], Any]


def _library(value: Any) -> str | None:
    """Which library's quantity this is. A library that has not been imported cannot have made it."""
    for module, name in (("unyt", "unyt_array"), ("unyt.dask_array", "unyt_dask_array"), ("astropy.units", "Quantity")):
        if isinstance(value, getattr(sys.modules.get(module), name, ())):
            return module.partition(".")[0]
    return None


def _attach_unyt(registry: Any) -> Attach:
    import unyt

    def attach(values: Any, unit: str) -> Any:
        if hasattr(values, "dask"):
            from unyt.dask_array import unyt_from_dask

            return unyt_from_dask(values, unit, registry=registry)
        return (unyt.unyt_array if values.ndim else unyt.unyt_quantity)(values, unit, registry=registry)

    return attach


def _attach_astropy(values: Any, unit: str) -> Any:
    import astropy.units

    if hasattr(values, "mask"):
        from astropy.utils.masked import Masked

        return Masked(values.data << astropy.units.Unit(unit), mask=values.mask)
    return values << astropy.units.Unit(unit)


def _factor(value: Any, unit: str, library: str, is_temperature: bool) -> tuple[float, float]:
    """The slope and offset of the conversion, in f64. A temperature may be given as an energy, and the reverse."""
    if library == "unyt":
        import unyt

        probe = unyt.unyt_array([0.0, 1.0], value.units)
        as_energy = is_temperature and probe.units.dimensions != unyt.Unit(unit).dimensions
        if as_energy:
            # unyt's own Boltzmann constant is an older one.
            boltzmann = unyt.unyt_quantity(1.380649e-23, "J/K")
            probe = probe / boltzmann if unit == "K" else probe.to("K") * boltzmann
        zero, one = probe.to_value(unit or "dimensionless")
    else:
        import astropy.units as u

        if is_temperature and value.unit.is_equivalent(u.K, u.temperature()):
            zero, one = (
                u.Quantity([0.0, 1.0], value.unit).to(u.K, u.temperature()).to_value(unit, u.temperature_energy())
            )
        else:
            zero, one = value.unit.to(unit, [0.0, 1.0], u.temperature_energy() if is_temperature else [])
    return float(one - zero), float(zero)


def strip(name: str, value: Any, unit: str) -> tuple[Any, Attach | None]:
    """The value in `unit` as a plain array, and how to give results units of the same library."""
    if isinstance(value, list | tuple) and value and (_library(value[0]) or isinstance(value[0], list | tuple)):
        parts = [strip(name, part, unit) for part in value]
        return [part[0] for part in parts], parts[0][1]
    mask = getattr(value, "mask", None)
    if _library(getattr(value, "_data", None)):
        value = value._data
    library = _library(value)
    if library is None:
        if getattr(value, "units", None) or getattr(value, "unit", None):
            return _strip_other(name, value, unit), None
        return value, None
    try:
        slope, offset = _factor(value, unit, library, name == "temperature")
    except Exception as error:  # Each library has its own exceptions.
        raise ValueError(f"{name} cannot be converted to {unit or 'a pure number'}: {error}") from error
    if library == "unyt":
        plain, attach = value.to_dask() if hasattr(value, "to_dask") else value.d, _attach_unyt(value.units.registry)
    else:
        plain, attach = getattr(value, "unmasked", value).value, _attach_astropy
    if (slope, offset) != (1.0, 0.0):
        plain = (plain.astype("f8") * slope + offset).astype(plain.dtype if plain.dtype.kind == "f" else "f8")
    if mask is not None and not hasattr(plain, "dask"):
        plain = np.ma.masked_array(plain, mask)
    return plain, attach


def _strip_other(name: str, value: Any, unit: str) -> Any:
    """An astropy table's column is converted. Units of other libraries are refused, and never dropped."""
    if _library(getattr(value, "quantity", None)):
        plain = strip(name, value.quantity, unit)[0]
        return np.ma.masked_array(plain, value.mask) if hasattr(value, "mask") else plain
    raise TypeError(f"{name} has units that cannot be converted here; pass a plain array in {unit or 'no unit'}")
