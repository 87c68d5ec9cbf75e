"""A request, less its cells. It is hashable and picklable, so it keys the cache of engines and travels to workers."""

import functools
import os
from typing import NamedTuple

from ._native import Engine


class Request(NamedTuple):
    command: str
    inputs: tuple[str, ...]
    fields: tuple[str, ...] | None
    pairs: bool
    fit: str
    backend: str
    precision: str | None
    threads: int
    device: str | None
    coulomb: bool = False
    statistics: str | None = None
    particle: str | None = None
    mass: float | None = None
    degeneracy: float | None = None
    units: str = "cgs"


class Prepared:
    """An engine, with its attributes as plain Python objects."""

    def __init__(self, request: Request) -> None:
        self.engine = Engine(request)
        self.inputs = tuple(self.engine.inputs)
        self.has_fractions = self.engine.has_fractions
        self.fields = tuple(self.engine.fields)
        self.units = self.engine.units
        self.fit = self.engine.fit


@functools.lru_cache(maxsize=256)
def _cached(request: Request, version: object) -> Prepared:
    return Prepared(request)


def prepare(request: Request) -> Prepared:
    """The engine for a request. A coefficient file is read again when it changes."""
    if request.fit in ("precise", "fast"):
        return _cached(request, None)
    try:
        file = os.stat(request.fit)
    except OSError:
        return _cached(request, None)
    return _cached(request, (file.st_ino, file.st_mtime_ns, file.st_size))
