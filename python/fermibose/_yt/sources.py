"""Which fields of a dataset are the inputs of `eos`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import _native
from .registry import FIELD_TYPE

Key = tuple[str, str]

_THERMAL = ("temperature", "energy", "pressure", "entropy", "enthalpy")
_COMPOSITION = ("abar", "zbar", "ye", "sumy")
_UNITS = {
    "density": "g/cm**3",
    "temperature": "K",
    "temperature_guess": "K",
    "energy": "erg/g",
    "enthalpy": "erg/g",
    "pressure": "erg/cm**3",
    "entropy": "erg/(g*K)",
}


class Stored:
    """A field of the dataset, as an input."""

    def __init__(self, ds: Any, keyword: str, field: Key | str) -> None:
        info = ds._get_field_info(field)
        self.key: Key = info.name
        self.factor: float | None = None
        self.remark = ""
        # yt gives no unit to a field that it does not know.
        if (
            keyword in _UNITS
            and _original(info).name in ds.field_list
            and ds.quan(1, info.units or "").units.is_dimensionless
        ):
            unit = "kB/baryon" if _original(info).name == ("flash", "entr") else _UNITS[keyword]
            self.factor, self.remark = _native.unit_factor(unit, _UNITS[keyword]), f", taken to be in {unit}"

    def read(self, data: Any) -> Any:
        values = data[self.key]
        return values if self.factor is None else np.asarray(values) * self.factor

    def __str__(self) -> str:
        return f"{self.key}{self.remark}"


def _original(info: Any) -> Any:
    """The field that this is an alias of, or itself."""
    return info.ds.field_info[info.alias_name] if info.is_alias else info


def _is_trusted(ds: Any, field: Key) -> bool:
    """Whether a field is the simulation's or the user's. yt derives others from an ideal gas, or copies species."""
    original, meaning = _original(ds.field_info[field]), _native.input_named(field[1])
    if original.name in ds.field_list or not getattr(original._function, "__module__", "").startswith("yt."):
        return True
    if meaning == "energy":
        # It may be the stored total energy, less the kinetic.
        read = getattr(ds.field_dependencies.get(original.name), "requested", ())
        return not any(_native.input_named(name) in ("temperature", "pressure") for _, name in read)
    return meaning not in _THERMAL and not _native.is_isotope(field[1])


def _candidates(ds: Any) -> list[Key]:
    """One field for each name. yt's "gas" fields go first, since they have physical units."""
    kinds = ["gas", *(kind for kind in (*ds.fluid_types, *getattr(ds, "_sph_ptypes", ())[:1]) if kind != FIELD_TYPE)]
    candidates: dict[str, Key] = {}
    for field in sorted(
        (field for field in ds.derived_field_list if field[0] in kinds), key=lambda field: field[0] != "gas"
    ):
        name = field[1].strip().lower()
        is_input = _native.input_named(field[1]) or _native.is_isotope(name) or name in ("n", "p", "d")
        if is_input and _is_trusted(ds, field):
            candidates.setdefault(name, field)
    return list(candidates.values())


def find(ds: Any, given: str | None, chosen: Mapping[str, Any], has_ions: bool) -> dict[str, Any]:
    """The inputs that were `chosen`, completed from the dataset. Each is a constant, or `Stored`."""
    from yt import mylog

    candidates = _candidates(ds)
    if any(name not in (*_UNITS, *_COMPOSITION) for name in chosen):
        # Mass fractions that are passed leave no part of the composition to the dataset.
        has_nucleons = {"n", "p"} <= {name.lower() for _, name in candidates}
        candidates = [
            field
            for field in candidates
            if _native.input_named(field[1]) in _UNITS and not (has_nucleons and field[1].lower() == "p")
        ]
    found = _native.select_fields([name for _, name in candidates], list(chosen), given, has_ions)
    inputs = {keyword: candidates[index] for keyword, index in found} | dict(chosen)
    sources = {
        keyword: Stored(ds, keyword, source) if isinstance(source, tuple | str) else source
        for keyword, source in inputs.items()
    }
    taken = (
        f"{keyword} {'from' if isinstance(source, Stored) else '='} {source}" for keyword, source in sources.items()
    )
    mylog.info("fermibose takes %s", "; ".join(taken))
    return sources
