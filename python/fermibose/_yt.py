"""The stellar equation of state as derived fields of a yt dataset."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._api import eos

FIELD_TYPE = "fermibose"


def _candidates(ds: Any) -> list[tuple[str, str]]:
    """The fields that may be inputs, one for each name. yt's "gas" fields go first, since they have physical units."""
    candidates: dict[str, tuple[str, str]] = {}
    for field in sorted(ds.derived_field_list, key=lambda field: field[0] != "gas"):
        kind, name = field
        # What yt derives under these names is a second copy of a species, or the adiabat kT/n^(2/3).
        misleads = field not in ds.field_list and (name == "entropy" or _native.is_isotope(name))
        if kind in ds.fluid_types and kind != FIELD_TYPE and not misleads:
            candidates.setdefault(name.strip().lower(), field)
    return list(candidates.values())


def _sources(ds: Any, given: str, chosen: Mapping[str, Any]) -> dict[str, Any]:
    """The inputs of `eos`: those that were `chosen`, completed from the dataset."""
    candidates = _candidates(ds)
    if any(map(_native.is_isotope, chosen)):
        # Mass fractions that are passed are the whole composition.
        candidates = [field for field in candidates if not _native.is_isotope(field[1])]
    found = _native.select_fields([name for _, name in candidates], list(chosen), given)
    return {keyword: candidates[index] for keyword, index in found} | dict(chosen)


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
    chosen = {name: arguments.pop(name) for name in list(arguments) if _native.is_stellar_input(name)}
    sources = _sources(ds, given, chosen | dict(mass_fractions or {}))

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
