"""Reads a field of a yt dataset as an input of `eos`, in the units that the command would give it."""

from typing import Any

import numpy as np

from .. import _native
from .._attributes import doubt_of_entropy
from . import sample

# A field's type and name, such as ("gas", "density").
Key = tuple[str, str]

UNITS = {
    "density": "g/cm**3",
    "temperature": "K",
    "temperature_guess": "K",
    "energy": "erg/g",
    "enthalpy": "erg/g",
    "pressure": "erg/cm**3",
    "entropy": "erg/(g*K)",
}
# What yt assumes for the GADGET family where neither the user nor the file says anything.
_UNIT_BASES_OF_YT = (None, {"length": (1.0, "kpc")}, {"length": (1.0, "kpccm/h")})


class UnknownUnitError(ValueError):
    """A stored field may be in any unit."""


def original_of(info: Any) -> Any:
    """The field that this is an alias of, or itself."""
    return info.ds.field_info[info.alias_name] if info.is_alias else info


def _path_in_file(ds: Any, key: Key) -> str | None:
    """Where a field is stored by GADGET, AREPO, GIZMO, SWIFT or Athena++. yt reads the units of those only in part."""
    classes = {kind.__name__ for kind in type(ds).__mro__}
    if key[0] == "PartType0" and classes & {"GadgetHDF5Dataset", "SwiftDataset"}:
        return "/".join(key)
    return key[1] if "AthenaPPDataset" in classes else None


def _unit_of_energy(ds: Any) -> str | None:
    """The square of the user's unit of velocity, unless they gave one of energy too. yt would take (km/s)²."""
    if {"specific_energy", "UnitEnergy_in_cgs"} & set(ds._unit_base):
        return None
    # In a cosmological run yt's unit of velocity has a factor √a.
    return f"{ds.velocity_unit.to_value('cm/s') ** 2 * (1 + ds.current_redshift):.17e} cgs"


class Stored:
    """A field of the dataset, as the input `keyword`."""

    def __init__(self, ds: Any, code: _native.Code, keyword: str, field: Key | str) -> None:
        info = ds._get_field_info(field)
        original = original_of(info)
        convention = code.convention(original.name[1])
        self.key: Key = info.name
        self.original: Key = original.name
        self.is_per_volume = convention.is_per_volume and keyword != "density"
        # What it is divided by, if it is per volume.
        self.density: Any = None
        # The unit that the input takes.
        self.unit = _native.times_density(UNITS.get(keyword, "")) if self.is_per_volume else UNITS.get(keyword)
        # Where yt's unit is not trusted: the factor from the stored numbers to `unit`.
        self.factor: float | None = None
        self.remark = " over the density" if self.is_per_volume else ""
        if not self.unit or original.name not in ds.field_list:
            return

        has_yt_unit = not ds.quan(1, original.units or "").units.is_dimensionless
        if path := _path_in_file(ds, original.name):
            stored_unit, doubt = code.unit_in_file(ds.parameter_filename, path, keyword, self.unit)
        elif ds.quan(1, info.units or "").units.is_dimensionless:
            # yt gives no unit to a field that it does not know.
            stored_unit, doubt = code.unit(original.name[1], keyword, self.unit, (None, None))
        else:
            return
        if stored_unit is None and self.unit == "K" and "temperature_unit" in ds.units_override:
            stored_unit = f"{ds.temperature_unit.to_value('K'):.17e} K"
        has_users_units = ds.units_override or getattr(ds, "_unit_base", None) not in _UNIT_BASES_OF_YT
        if stored_unit is None and has_yt_unit and has_users_units:
            is_energy_of_particles = original.units == "code_specific_energy" and hasattr(ds, "_unit_base")
            stored_unit = _unit_of_energy(ds) if is_energy_of_particles else None
        elif stored_unit is None:
            if keyword == "entropy":
                doubt = doubt or doubt_of_entropy(keyword, sample.values(ds, lambda data: data[original.name]))
            if doubt:
                remedy = (
                    "give yt.load a unit_base or a units_override"
                    if has_yt_unit
                    else f"pass {keyword}= a field of your own, with units"
                )
                raise UnknownUnitError(f"{original.name} may not be in {self.unit}: {doubt}; {remedy}")
            stored_unit = self.unit
        if stored_unit:
            # The original has the numbers as they are stored, and an alias has them converted.
            self.key = original.name
            self.factor = _native.unit_factor(stored_unit, self.unit)
            if self.factor is None:
                raise ValueError(f"{self.key} is in {stored_unit}, and {keyword} takes {self.unit}")
            self.remark += f", taken to be in {stored_unit}"

    def is_single(self, ds: Any) -> bool:
        """Whether the file holds it in float32. yt widens what it reads, so only the values show that."""
        if self.original not in ds.field_list:
            return False
        values = np.array(sample.values(ds, lambda data: data[self.original]))
        with np.errstate(over="ignore"):
            return len(np.unique(values)) > 1 and np.array_equal(values, values.astype("f4"), equal_nan=True)

    def read(self, data: Any) -> Any:
        if self.is_per_volume:
            density = self.density.in_cgs(data) if isinstance(self.density, Stored) else self.density
            return self.in_cgs(data) / density
        return data[self.key] if self.factor is None else self.in_cgs(data)

    def in_cgs(self, data: Any) -> Any:
        values = data[self.key]
        # yt's made-up cells, by which it finds what a field reads, may have no unit.
        if self.factor is None and type(data).__name__ != "FieldDetector":
            return values.to_value(self.unit)
        return np.asarray(values) * (self.factor or 1.0)

    def __str__(self) -> str:
        return f"{self.key}{self.remark}"
