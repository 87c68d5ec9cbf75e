"""The quantities of unyt, astropy and pint: converted on the way in, and made on the way out."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._libraries import is_dask, is_instance

Attach = Callable[[Any, str], Any]

_BOLTZMANN = 1.380649e-23
_TYPES = [
    ("unyt", "unyt_array"),
    ("unyt.dask_array", "unyt_dask_array"),
    ("astropy.units", "Quantity"),
    ("pint", "Quantity"),
]


def library_of(value: Any) -> str | None:
    return next((module.partition(".")[0] for module, name in _TYPES if is_instance(value, module, name)), None)


def rescaled(plain: Any, slope: float, offset: float = 0.0) -> Any:
    """slope × value + offset, worked out in f64. An array of floats keeps its type."""
    if (slope, offset) == (1.0, 0.0):
        return plain
    return (plain.astype("f8") * slope + offset).astype(plain.dtype if plain.dtype.kind == "f" else "f8")


def _from_unyt(value: Any, unit: str, is_temperature: bool) -> tuple[Any, Attach]:
    import unyt

    probe, registry = unyt.unyt_array([0.0, 1.0], value.units), value.units.registry
    if is_temperature and probe.units.dimensions != unyt.Unit(unit).dimensions:
        # unyt's own Boltzmann constant is an older one.
        boltzmann = unyt.unyt_quantity(_BOLTZMANN, "J/K")
        probe = probe / boltzmann if unit == "K" else probe.to("K") * boltzmann
    zero, one = probe.to_value(unit or "dimensionless")

    def attach(values: Any, unit: str) -> Any:
        if is_dask(values):
            from unyt.dask_array import unyt_from_dask

            return unyt_from_dask(values, unit, registry=registry)
        return (unyt.unyt_array if values.ndim else unyt.unyt_quantity)(values, unit, registry=registry)

    return rescaled(value.to_dask() if hasattr(value, "to_dask") else value.d, one - zero, zero), attach


def _attach_astropy(values: Any, unit: str) -> Any:
    import astropy.units

    if hasattr(values, "mask"):
        from astropy.utils.masked import Masked

        return Masked(values.data << astropy.units.Unit(unit), mask=values.mask)
    return values << astropy.units.Unit(unit)


def _from_astropy(value: Any, unit: str, is_temperature: bool) -> tuple[Any, Attach]:
    import astropy.units as u

    value = getattr(value, "unmasked", value)
    if isinstance(value.unit, u.FunctionUnitBase):
        # dex, magnitudes and decibels.
        value = u.Quantity(value.unit.to_physical(np.asarray(value.value, "f8")), value.unit.physical_unit)
    if is_temperature and value.unit.is_equivalent(u.K, u.temperature()):
        zero, one = u.Quantity([0.0, 1.0], value.unit).to(u.K, u.temperature()).to_value(unit, u.temperature_energy())
    else:
        zero, one = value.unit.to(unit, [0.0, 1.0], u.temperature_energy() if is_temperature else [])
    return rescaled(value.value, one - zero, zero), _attach_astropy


def _from_pint(value: Any, unit: str, is_temperature: bool) -> tuple[Any, Attach]:
    quantity, plain = type(value), value.magnitude
    plain = plain if hasattr(plain, "dtype") else np.asarray(plain)
    # pint has logarithmic units too, so it converts the values itself.
    wide = quantity(plain.astype("f8"), value.units)
    converted = (wide.to(unit, "boltzmann") if is_temperature else wide.to(unit)).magnitude
    return converted.astype(plain.dtype if plain.dtype.kind == "f" else "f8"), quantity


def convert(name: str, value: Any, unit: str) -> tuple[Any, Attach]:
    """A quantity in `unit` as a plain array, and how to give results units of the same library.

    A temperature may be given as an energy, and the reverse.
    """
    library, mask = library_of(value), None
    if library != "pint":
        mask = getattr(value, "mask", None)
    try:
        reader = {"unyt": _from_unyt, "astropy": _from_astropy, "pint": _from_pint}[library or ""]
        plain, attach = reader(value, unit, name in ("temperature", "temperature_guess", "floor", "ceiling"))
    except Exception as error:  # Each library has its own exceptions.
        raise ValueError(f"{name} cannot be converted to {unit or 'a pure number'}: {error}") from error
    return (plain if mask is None or is_dask(plain) else np.ma.masked_array(plain, mask)), attach
