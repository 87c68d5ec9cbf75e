"""The call that writes a Helmholtz table."""

import os
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, NamedTuple

from . import _native
from ._keywords import thread_count

Axis = tuple[float, float, int]


class ErrorSummary(NamedTuple):
    """The relative error of one interpolated quantity: its median, its worst, and where the worst lies."""

    typical: float
    worst: float
    density: float
    temperature: float


@dataclass(frozen=True)
class TableReport:
    """How good a table is. Printed, it is the report of `fermibose table`.

    Attributes:
        errors: of "pressure", "energy", "entropy" and "cv", where eta is below 1e4.
        cold_errors: the same in cold, dense matter. Either is empty if the table has no such part.
        settings: what the reading code must have for "imax", "dlo", "dhi", "jmax", "tlo" and "thi".
    """

    errors: dict[str, ErrorSummary]
    cold_errors: dict[str, ErrorSummary]
    settings: dict[str, float]
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


def _checked_axis(name: str, axis: Any) -> Axis | None:
    if axis is None:
        return None
    # An array of nodes, or ends with units, would be misread.
    if not isinstance(axis, tuple | list) or len(axis) != 3 or not all(isinstance(part, Real) for part in axis):
        raise TypeError(f"{name} must be (lowest, highest, nodes), as plain numbers in cgs, not {axis!r}")
    low, high, nodes = axis
    if not 0 <= nodes < 2**32 or nodes != int(nodes):
        raise ValueError(f"the {name} axis needs a whole number of nodes, from 2 and within the limit, not {nodes}")
    return float(low), float(high), int(nodes)


def table(
    path: str | os.PathLike[str],
    *,
    density: Axis | None = None,
    temperature: Axis | None = None,
    threads: int | None = None,
) -> TableReport:
    """Writes a `helm_table.dat`, for a code that reads the Helmholtz table, and says how good it is.

    The file appears whole or not at all. The standard size takes about a minute of CPU time.

    Args:
        path: the file to write.
        density: (lowest, highest, nodes) of the density times ye, in g/cm³; by default (1e-12, 1e15, 541).
        temperature: the same in kelvin; by default (1e3, 1e13, 201). Both axes are logarithmic.
        threads: by default one per core.
    """
    text, settings, errors, cold_errors = _native.write_table(
        os.fspath(path),
        _checked_axis("density", density),
        _checked_axis("temperature", temperature),
        None if threads is None else thread_count(threads),
    )
    return TableReport(
        errors={row[0]: ErrorSummary(*row[1:]) for row in errors},
        cold_errors={row[0]: ErrorSummary(*row[1:]) for row in cold_errors},
        settings={name: int(value) if name in ("imax", "jmax") else value for name, value in settings},
        _text=text,
    )
