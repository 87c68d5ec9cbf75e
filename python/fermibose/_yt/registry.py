"""Puts our fields among yt's, with all that yt expects of a type of field."""

from collections.abc import Callable, Mapping
from typing import Any

FIELD_TYPE = "fermibose"

# The fields that have a unit, and can be zero or negative.
_SIGNED = ("entropy", "de_drho", "pressure_coulomb", "ds_drho", "dh_drho")
_BY_COMPOSITION = ("_dabar", "_dzbar")
# What yt reads under a field's own type to smooth it.
_OF_PARTICLES = (
    "density",
    "mass",
    "smoothing_length",
    "particle_position",
    *(f"particle_position_{axis}" for axis in "xyz"),
)


def add(ds: Any, units: Mapping[str, str], compute: Callable[[str, Any], Any]) -> None:
    if FIELD_TYPE not in ds.fluid_types:
        ds.fluid_types += (FIELD_TYPE,)
        _yield_bare_names(ds)
    particles = getattr(ds, "_sph_ptypes", ())
    for name, unit in units.items():
        # yt smooths only fields of the gas, and their aliases.
        key = ("gas", f"{FIELD_TYPE}_{name}") if particles else (FIELD_TYPE, name)
        is_logarithmic = bool(unit) and name not in _SIGNED and not name.endswith(_BY_COMPOSITION)
        ds.add_field(
            key, _function(compute, name, unit), "local", units=unit, take_log=is_logarithmic, force_override=True
        )
        if particles:
            _add_alias(ds, name, key, units=unit, take_log=is_logarithmic)

    if particles:
        borrowed = [(particles[0], name) for name in _OF_PARTICLES] + [("gas", axis) for axis in "xyz"]
    else:
        # Gradients read the coordinates under the field's own type.
        borrowed = [("index", f"{prefix}{axis}") for axis in ds.coordinates.axis_order for prefix in ("", "d")]
    for key in borrowed:
        if key in ds.field_info and (FIELD_TYPE, key[1]) not in ds.field_info:
            _add_alias(ds, key[1], key, units=ds.field_info[key].units)


def _function(compute: Callable[[str, Any], Any], name: str, unit: str) -> Callable[[Any, Any], Any]:
    return lambda field, data: data.ds.arr(compute(name, data), unit)


def _add_alias(ds: Any, name: str, key: tuple[str, str], **options: Any) -> None:
    alias = ds.field_info[key]
    ds.add_field(
        (FIELD_TYPE, name), lambda field, data: data[key].copy(), "local", alias=alias, force_override=True, **options
    )


def _yield_bare_names(ds: Any) -> None:
    """Keeps "density" meaning what it meant: yt calls a bare name ambiguous once a second type has it."""
    look_up = ds._get_field_info_helper

    def without_ours(field: Any) -> tuple[Any, list[tuple[str, str]]]:
        info, candidates = look_up(field)
        others = [key for key in candidates if key[0] != FIELD_TYPE]
        if others and info.name[0] == FIELD_TYPE:
            info = ds.field_info[others[0]]
        return info, others or candidates

    ds._get_field_info_helper = without_ours


def add_to_series(series: Any, add_to: Callable[[Any], None]) -> None:
    """Adds the fields to each dataset of a series as it is loaded. The first is loaded now, so that a fault shows at
    once."""
    earlier_setup = series._setup_function

    def setup(ds: Any) -> None:
        earlier_setup(ds)
        add_to(ds)

    for output in series.outputs:
        if hasattr(output, "add_field"):
            add_to(output)
    if len(series):
        add_to(series[0])
    series._setup_function = setup
