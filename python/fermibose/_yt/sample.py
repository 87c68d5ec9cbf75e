"""A few cells of a dataset, read from so few of its parts that it costs next to nothing."""

import contextlib
import itertools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

_MOST_PARTS = 4
_CELLS_OF_A_PART = 64
# yt reads a grid whole, so a larger one is left out.
_LARGEST_GRID = 1 << 21


def _parts(ds: Any) -> Iterator[Any]:
    grids = getattr(ds.index, "grids", None)
    if grids is None:
        chunks = ds.all_data().chunks([], "io")
        with contextlib.closing(chunks):
            yield from itertools.islice(chunks, 1)
        return
    for index in range(0, len(grids), -(-len(grids) // _MOST_PARTS)):
        if np.prod(grids[index].ActiveDimensions) <= _LARGEST_GRID:
            yield grids[index]
            grids[index].clear_data()


def of(ds: Any, readers: list[Callable[[Any], Any]]) -> list[list[Any]]:
    """For each part of the sample, what each reader gives on the same cells."""
    parts = []
    for part in _parts(ds):
        columns = [read(part).ravel() for read in readers]
        parts.append([column[:: column.size // _CELLS_OF_A_PART | 1].copy() for column in columns])
    return parts


def values(ds: Any, read: Callable[[Any], Any]) -> list[float]:
    """What one reader gives in all the parts."""
    return [float(value) for (column,) in of(ds, [read]) for value in np.asarray(column)]
