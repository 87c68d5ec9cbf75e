"""The stellar equation of state as derived fields of a yt dataset."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .. import _native
from .._api import eos
from .._keywords import gather, input_named
from .._libraries import is_instance
from . import check, registry, sources
from .evaluation import Evaluation


def add_yt_fields(
    ds: Any,
    *,
    given: str | None = None,
    fields: Iterable[str] | None = None,
    mass_fractions: Any = None,
    code: str | None = None,
    check_pressure: bool = True,
    **arguments: Any,
) -> list[tuple[str, str]]:
    """Adds the outputs of `eos` to a yt dataset, with units, as ("fermibose", name). Returns those field names.

    It starts only from what the simulation stored, and logs what it took. Unless you pass `coulomb`, that is as
    the simulation had it. What can be read in two ways is a `ValueError`.

    Args:
        ds: a yt dataset of cells or SPH particles, or a time series of them.
        given: as for `eos`, such as "energy" or "pressure,entropy". By default the temperature, or else the one stored.
        fields: the outputs to add; by default all, and "status". They are computed when yt first asks for one.
        mass_fractions: by isotope, as for `eos`.
        code: whose names and units the dataset has, such as "castro", or "none". By default the one that it shows.
        check_pressure: hold our pressure to one that the dataset stores.
        arguments: any input of `eos`, as a yt field or a constant, in place of what is found in the dataset; and
            its options, such as coulomb=True.
    """
    inputs = [name for name in arguments if input_named("eos", name) or _native.is_isotope(name)]
    chosen = gather("eos", {}, {name: arguments.pop(name) for name in inputs}, mass_fractions)
    # A call with no cells checks the options now, and gives the units.
    units = eos(
        density=np.empty(0), temperature=1.0, he4=1, fields="all" if fields is None else fields, **arguments
    ).units

    def add_to(dataset: Any) -> None:
        writer = sources.code_of(dataset, code)
        found = sources.find(dataset, writer, given, chosen, bool(arguments.get("ions", True)))
        evaluation = Evaluation(found, list(units), dict(arguments))
        if "coulomb" not in arguments and not arguments.get("dense_ions") and arguments.get("ions", True):
            evaluation.options |= check.coulomb_setting(dataset, writer, found, evaluation)
        if check_pressure:
            check.pressure(dataset, writer, found, evaluation)
        start = sources.given_of(found)
        if start and start != "temperature" and found[start].is_single(dataset):
            evaluation.single.add(start)
        registry.add(dataset, units, evaluation.field)

    if is_instance(ds, "yt.data_objects.time_series", "DatasetSeries"):
        registry.add_to_series(ds, add_to)
    else:
        add_to(ds)
    return [(registry.FIELD_TYPE, name) for name in units]
