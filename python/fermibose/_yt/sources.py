"""Which fields of a dataset are the inputs of `eos`."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .. import _native
from .registry import FIELD_TYPE
from .stored import UNITS, Key, Stored, original_of

_THERMAL = ("temperature", "energy", "pressure", "entropy", "enthalpy")
_COMPOSITION = ("abar", "zbar", "ye", "sumy")


def code_of(ds: Any, chosen: str | None) -> _native.Code:
    classes = [kind.__name__ for kind in type(ds).__mro__]
    settings = [(str(key), str(value)) for key, value in ds.parameters.items() if np.isscalar(value)]
    return _native.Code(chosen, classes, [name for _, name in ds.field_list], settings)


def _is_trusted(ds: Any, field: Key) -> bool:
    """Whether a field is the simulation's or the user's. yt derives others from an ideal gas, or copies species."""
    original, meaning = original_of(ds.field_info[field]), _native.input_named("eos", field[1])
    if original.name in ds.field_list or not getattr(original._function, "__module__", "").startswith("yt."):
        return True
    if meaning == "energy":
        # It may be the stored total energy, less the kinetic.
        read = getattr(ds.field_dependencies.get(original.name), "requested", ())
        return not any(_native.input_named("eos", name) in ("temperature", "pressure") for _, name in read)
    return meaning not in _THERMAL and not _native.is_isotope(field[1])


class _Candidate(NamedTuple):
    field: Key
    # What its code says that it is, by a name that means the same in any dataset.
    name: str
    is_fallback: bool


def _candidates(ds: Any, code: _native.Code) -> list[_Candidate]:
    """One field for each name. yt's "gas" fields go first, since they have physical units."""
    kinds = ["gas", *(kind for kind in (*ds.fluid_types, *getattr(ds, "_sph_ptypes", ())[:1]) if kind != FIELD_TYPE)]
    candidates: dict[tuple[str, bool], _Candidate] = {}
    for field in sorted(
        (field for field in ds.derived_field_list if field[0] in kinds), key=lambda field: field[0] != "gas"
    ):
        convention = code.convention(field[1])
        name = convention.candidate_name.strip().lower()
        is_input = _native.input_named("eos", name) or _native.is_isotope(name) or name in ("n", "p", "d")
        if is_input and _is_trusted(ds, field):
            candidate = _Candidate(field, convention.candidate_name, convention.is_fallback)
            candidates.setdefault((name, convention.is_fallback), candidate)
    return list(candidates.values())


def find(ds: Any, code: _native.Code, given: str | None, chosen: Mapping[str, Any], has_ions: bool) -> dict[str, Any]:
    """The inputs that were `chosen`, completed from the dataset. Each is a constant, or `Stored`."""
    from yt import mylog

    candidates = _candidates(ds, code)
    if any(name not in (*UNITS, *_COMPOSITION) for name in chosen):
        # Mass fractions that are passed leave no part of the composition to the dataset.
        has_nucleons = {"n", "p"} <= {candidate.name.lower() for candidate in candidates}
        candidates = [
            candidate
            for candidate in candidates
            if _native.input_named("eos", candidate.name) in UNITS
            and not (has_nucleons and candidate.name.lower() == "p")
        ]
    names, fallbacks = [one.name for one in candidates], [one.is_fallback for one in candidates]
    found = _native.select_fields(names, fallbacks, list(chosen), given, has_ions)
    inputs = {keyword: candidates[index].field for keyword, index in found} | dict(chosen)
    sources = {
        keyword: Stored(ds, code, keyword, source) if isinstance(source, tuple | str) else source
        for keyword, source in inputs.items()
    }
    for source in sources.values():
        if isinstance(source, Stored) and source.is_per_volume:
            if not isinstance(sources.get("density"), Stored | float | int):
                raise ValueError(f"{source.key} is stored per volume, so the density must be a field or a number")
            source.density = sources["density"]
    taken = (
        f"{keyword} {'from' if isinstance(source, Stored) else '='} {source}" for keyword, source in sources.items()
    )
    mylog.info("fermibose takes%s %s", f", as {code.name} writes them," if code.name else "", "; ".join(taken))
    return sources


def stored_pressure(ds: Any, code: _native.Code, sources: Mapping[str, Any]) -> tuple[str, Stored] | None:
    """What the dataset's own states start from, and their pressure if that is no input."""
    given = [keyword for keyword in _THERMAL if isinstance(sources.get(keyword), Stored)]
    if "pressure" in sources or not given or not isinstance(sources.get("density"), Stored):
        return None
    # A lone p may hold protons.
    pressures = [
        one for one in _candidates(ds, code) if _native.input_named("eos", one.name) == "pressure" and one.name != "p"
    ]
    best = min(pressures, key=lambda candidate: candidate.is_fallback, default=None)
    return None if best is None else (given[0], Stored(ds, code, "pressure", best.field))
