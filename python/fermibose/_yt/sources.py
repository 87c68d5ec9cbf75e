"""Which fields of a dataset are the inputs of `eos`."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from .. import _native
from . import sample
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


def _holds_fractions(ds: Any, candidate: _Candidate, name: str) -> bool:
    return _native.could_be_fractions(name, sample.values(ds, lambda data: data[candidate.field]))


def _named_fields(ds: Any, code: _native.Code, is_wanted: Callable[[Key, str], Any]) -> list[_Candidate]:
    """One field for each name. yt's "gas" fields go first, since they have physical units."""
    kinds = ["gas", *(kind for kind in (*ds.fluid_types, *getattr(ds, "_sph_ptypes", ())[:1]) if kind != FIELD_TYPE)]
    candidates: dict[tuple[str, bool], _Candidate] = {}
    for field in sorted(
        (field for field in ds.derived_field_list if field[0] in kinds), key=lambda field: field[0] != "gas"
    ):
        convention = code.convention(field[1])
        name = convention.candidate_name.strip()
        if name and is_wanted(field, name):
            candidate = _Candidate(field, name, convention.is_fallback)
            candidates.setdefault((name if len(name) == 1 else name.lower(), convention.is_fallback), candidate)
    return list(candidates.values())


def _candidates(ds: Any, code: _native.Code) -> list[_Candidate]:
    """The fields whose names are those of inputs."""

    def is_input(field: Key, name: str) -> bool:
        is_known = _native.input_named("eos", name) or _native.is_isotope(name) or name in ("n", "p", "d")
        return bool(is_known) and _is_trusted(ds, field)

    candidates = _named_fields(ds, code, is_input)
    for index, name in _native.nuclear_letters([candidate.name for candidate in candidates]):
        if _holds_fractions(ds, candidates[index], name):
            candidates[index] = candidates[index]._replace(name=name)
    return candidates


def _check_species(ds: Any, code: _native.Code, used: Collection[Any]) -> None:
    """Refuses stored fields that may be mass fractions, beside those that are used."""
    stored = _named_fields(ds, code, lambda field, name: field in ds.field_list)
    suspects = [stored[index] for index in _native.possible_species([candidate.name for candidate in stored])]
    unknown = [
        suspect.field
        for suspect in suspects
        if suspect.field not in used
        and (code.convention(suspect.field[1]).is_per_volume or _holds_fractions(ds, suspect, suspect.name))
    ]
    if unknown:
        raise ValueError(
            f"these may be mass fractions, and name no isotope: {unknown}; pass all that are with mass_fractions="
        )


def _check_ye(ds: Any, abar: Stored, zbar: Stored, ye: Key) -> None:
    for stored, mass, charge in sample.of(ds, [lambda data: data[ye], abar.read, zbar.read]):
        if np.any(abs(np.asarray(stored * mass / charge) - 1) > _native.YE_TOLERANCE):
            raise ValueError(f"{ye} contradicts zbar/abar; pass the one that is meant, as ye= or zbar=")


def find(ds: Any, code: _native.Code, given: str | None, chosen: Mapping[str, Any], has_ions: bool) -> dict[str, Any]:
    """The inputs that were `chosen`, completed from the dataset. Each is a constant, or `Stored`."""
    from yt import mylog

    candidates = _candidates(ds, code)
    if any(name not in (*UNITS, *_COMPOSITION) for name in chosen):
        # Mass fractions that are passed leave no part of the composition to the dataset.
        candidates = [candidate for candidate in candidates if _native.input_named("eos", candidate.name) in UNITS]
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
    if any(keyword not in (*UNITS, *_COMPOSITION) for keyword, _ in found):
        _check_species(ds, code, [source.original for source in sources.values() if isinstance(source, Stored)])
    stored_ye = [candidate.field for candidate in candidates if _native.input_named("eos", candidate.name) == "ye"]
    if stored_ye and {"abar", "zbar"} <= dict(found).keys():
        _check_ye(ds, sources["abar"], sources["zbar"], stored_ye[0])
    taken = (
        f"{keyword} {'from' if isinstance(source, Stored) else '='} {source}" for keyword, source in sources.items()
    )
    mylog.info("fermibose takes%s %s", f", as {code.name} writes them," if code.name else "", "; ".join(taken))
    return sources


def given_of(sources: Mapping[str, Any]) -> str | None:
    """What the dataset's own states start from, beside their density."""
    given = [keyword for keyword in _THERMAL if isinstance(sources.get(keyword), Stored)]
    return given[0] if given and isinstance(sources.get("density"), Stored) else None


def stored_result(ds: Any, code: _native.Code, sources: Mapping[str, Any], keyword: str) -> Stored | None:
    """What the dataset's own run found for those states, such as their pressure, if that is no input."""
    if keyword in sources or given_of(sources) is None:
        return None
    fields = [one for one in _candidates(ds, code) if _native.input_named("eos", one.name) == keyword]
    best = min(fields, key=lambda candidate: candidate.is_fallback, default=None)
    result = None if best is None else Stored(ds, code, keyword, best.field)
    if result:
        result.density = sources["density"]
    return result
