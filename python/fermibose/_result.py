"""What a call returns, and what it says of bad cells."""

import enum
import warnings
from collections.abc import ItemsView, Iterator, KeysView, Mapping, ValuesView
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _export
from ._labels import Labels
from ._native import STATUS_TEXTS, Engine


class Status(enum.IntEnum):
    """The codes in `Result.status`. A bad cell has NaN outputs, but an UNDETERMINED one keeps its pressure.

    A FLOORED or CAPPED cell is not bad: it has all its fields, at the temperature of the floor or the ceiling. One with
    TWO_STATES has them too, and gives a warning.
    """

    GOOD = 0
    INVALID_INPUT = 1
    OUT_OF_DOMAIN = 2
    NO_SOLUTION = 3
    TOO_LARGE = 4
    BELOW_COLD_LIMIT = 5
    UNDETERMINED = 6
    FLOORED = 7
    BELOW_RADIATION = 8
    DENSITY_UNDETERMINED = 9
    TWO_STATES = 10
    CAPPED = 11
    IN_JUMP = 12
    UNSTABLE = 13


class BadCellWarning(RuntimeWarning):
    """Some cells have no result, or two. `Result.status` says which, and why."""


class Result:
    """The fields of a call, as attributes and by name: `result.pressure` or `result["pressure"]`.

    Attributes:
        status: one `Status` code per cell.
        units: the unit of each field, such as "erg/cm**3"; empty for a pure number.
        backend: the backend that did the work; "cuda" for arrays on a card. For Dask arrays, and under the
            transformations of JAX or PyTorch, it is the one that was asked for.
        fit: the name of the coefficient set.
    """

    __slots__ = ("_fields", "_labels", "_units", "backend", "fit")

    def __init__(
        self, fields: Mapping[str, Any], units: Mapping[str, str], backend: str, fit: str, labels: Labels | None = None
    ) -> None:
        self._fields = fields
        self._units = units
        self._labels = labels
        self.backend = backend
        self.fit = fit

    @property
    def units(self) -> dict[str, str]:
        return {name: self._units.get(name, "") for name in self._fields}

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self._fields[name]
        except KeyError:
            raise AttributeError(f"no field '{name}' was computed; there are: {', '.join(self)}") from None

    def __getitem__(self, name: str) -> Any:
        return self._fields[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def keys(self) -> KeysView[str]:
        """The names of the fields, and "status". So `dict(result)` works."""
        return self._fields.keys()

    def values(self) -> ValuesView[Any]:
        return self._fields.values()

    def items(self) -> ItemsView[str, Any]:
        return self._fields.items()

    def to_xarray(self) -> Any:
        """An `xarray.Dataset` with the inputs' dimensions and coordinates, and a `units` attribute on each field.

        Dask arrays stay lazy.
        """
        return _export.to_xarray(self._fields, self.units, *self._description())

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame` with a row for each cell, under the inputs' labels. `attrs["units"]` has the units."""
        return _export.to_pandas(self._fields, self.units, *self._description())

    def _description(self) -> tuple[Labels | None, dict[str, str]]:
        # A result that an earlier release pickled has no labels.
        return getattr(self, "_labels", None), {"backend": self.backend, "fit": self.fit}

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        return f"Result({', '.join(f'{name}={value!r}' for name, value in self._fields.items())})"

    if TYPE_CHECKING:
        status: Any


def report(engine: Engine, status: Any, inputs: Mapping[str, Any], single: bool, strict: bool, depth: int) -> None:
    """Warns once of the bad cells, or raises if `strict`. `depth` is the number of our own frames above this one."""
    status, kinds, bad = np.ma.asarray(status), [], 0
    for code, count in enumerate(np.bincount(status.compressed())):
        if count and code not in (Status.GOOD, Status.FLOORED, Status.CAPPED):
            index = np.unravel_index(np.argmax(status.data == code), status.shape)
            cell = {name: np.broadcast_to(inputs[name], status.shape)[index] for name in engine.inputs}
            values = ", ".join(f"{name}={value}" for name, value in cell.items())
            place = [int(position) for position in index]
            kind = f"{count} with status {code} ({STATUS_TEXTS[code]}), the first at {place} with {values}"
            cause = engine.explain(code, [float(value) for value in cell.values()], single)
            kinds.append(f"{kind}: {cause}" if cause else kind)
            bad += 0 if code == Status.TWO_STATES else count
    if not kinds:
        return
    if bad == status.count():
        kinds.append(engine.question_about_units())
    message = f"{'bad' if bad else 'doubtful'} cells among {status.size}: {'; '.join(kinds)}"
    if strict and bad:
        raise ValueError(message)
    warnings.warn(message, BadCellWarning, stacklevel=depth + 2)
