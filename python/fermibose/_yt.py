"""The stellar equation of state as derived fields of a yt dataset."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._api import eos

FIELD_TYPE = "fermibose"

# What simulation codes call the inputs, the most likely first.
_NAMES = {
    "density": ("density",),
    "temperature": ("temperature",),
    "energy": ("specific_thermal_energy", "eint"),
    "pressure": ("pressure",),
    "entropy": ("entr",),
    "abar": ("abar",),
    "zbar": ("zbar",),
    "ye": ("ye", "y_e"),
    "sumy": ("sumy",),
}
_COMPOSITIONS = (("abar", "zbar"), ("abar", "ye"), ("sumy", "ye"))


def _find(ds: Any, name: str) -> Any:
    """The dataset's own field for an input, or None."""
    fluids = [field for field in ds.derived_field_list if field[0] in ds.fluid_types and field[0] != FIELD_TYPE]
    fluids.sort(key=lambda field: field[0] != "gas")
    return next((field for wanted in _NAMES[name] for field in fluids if field[1].strip().lower() == wanted), None)


def _composition(ds: Any, chosen: Mapping[str, Any]) -> dict[str, Any]:
    """The composition that uses all of what was `chosen`, completed from the dataset."""
    if any(map(_native.is_isotope, chosen)):
        return dict(chosen)
    for pair in _COMPOSITIONS:
        sources = {name: chosen[name] if name in chosen else _find(ds, name) for name in pair}
        if set(chosen) <= set(pair) and all(source is not None for source in sources.values()):
            return sources
    fractions = {
        field[1]: field for field in ds.field_list if field[0] in ds.fluid_types and _native.is_isotope(field[1])
    }
    if chosen or not fractions:
        raise ValueError(
            "no composition was found in the dataset: pass abar with zbar or ye, sumy with ye, or mass fractions "
            "such as he4, each as a number or a field"
        )
    return fractions


def add_yt_fields(
    ds: Any,
    *,
    given: str = "temperature",
    fields: Iterable[str] | None = None,
    mass_fractions: Mapping[str, Any] | None = None,
    **arguments: Any,
) -> list[tuple[str, str]]:
    """Adds the outputs of `eos` to a yt dataset, with units, as ("fermibose", name). Returns those field names.

    Args:
        ds: any yt dataset of cells.
        given: "temperature", "energy", "pressure" or "entropy".
        fields: the outputs to add; by default all, and "status". Each is computed only when yt asks for it.
        mass_fractions: by isotope, as for `eos`.
        arguments: any input of `eos`, as a yt field or a constant, in place of what is found in the dataset; and
            its options, such as coulomb=True.
    """
    if given not in ("temperature", "energy", "pressure", "entropy"):
        raise ValueError(f"given must be temperature, energy, pressure or entropy, not {given!r}")
    chosen = {name: arguments.pop(name) for name in list(arguments) if name in _NAMES or _native.is_isotope(name)}
    sources = {name: chosen.pop(name) if name in chosen else _find(ds, name) for name in ("density", given)}
    for name, source in sources.items():
        if source is None:
            raise ValueError(f"no field for {name} was found in the dataset: pass {name}=(field_type, field_name)")
    sources |= _composition(ds, chosen | dict(mass_fractions or {}))

    # A call with no cells checks the options now, and gives the units.
    empty: dict[str, Any] = dict.fromkeys(sources, np.empty(0))
    units = eos(**empty, fields=_native.EOS_FIELDS if fields is None else fields, **arguments).units

    def derived(name: str) -> Callable[[Any, Any], Any]:
        def function(field: Any, data: Any) -> Any:
            inputs = {
                key: data[source] if isinstance(source, tuple | str) else source for key, source in sources.items()
            }
            # yt first calls this on made-up cells, only to see which fields it reads.
            if type(data).__name__ == "FieldDetector":
                return data.ds.arr(np.ones(np.shape(data["index", "ones"])), units[name])
            values = np.asarray(eos(**inputs, fields=[name], **arguments)[name], np.float64)
            return data.ds.arr(values, units[name])

        return function

    if FIELD_TYPE not in ds.fluid_types:
        ds.fluid_types += (FIELD_TYPE,)
    for name, unit in units.items():
        ds.add_field(
            (FIELD_TYPE, name),
            derived(name),
            sampling_type="local",
            units=unit,
            take_log=bool(unit) and name not in ("entropy", "de_drho", "pressure_coulomb"),
            force_override=True,
        )
    return [(FIELD_TYPE, name) for name in units]
