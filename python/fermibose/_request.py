"""A request, less its cells. It is hashable and picklable, so it keys the cache of engines and travels to workers."""

import functools
import json
import os
from collections.abc import Mapping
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
    coulomb: bool
    statistics: str | None
    particle: str | None
    mass: float | None
    degeneracy: float | None
    units: str
    floor: float | None
    ceiling: float | None
    radiation: bool
    ions: bool
    # The relative spacing of the numbers in which the inputs came, if they are not all float64.
    input_epsilon: float = 0.0
    dense_ions: bool = False

    def as_text(self) -> str:
        """For the programs that JAX and PyTorch compile, which another process may load."""
        return json.dumps(self, default=int)

    def coarsened(self, epsilons: Mapping[str, float]) -> "Request":
        """Tells a search how coarse its inputs were, before they are all given one type. A guess does not count."""
        if self.command != "eos" or {"density", "temperature"} <= set(self.inputs):
            return self
        most = max([0.0, *(epsilon for name, epsilon in epsilons.items() if name != "temperature_guess")])
        return self._replace(input_epsilon=most) if most > self.input_epsilon else self


@functools.lru_cache(maxsize=1024)
def request_in(text: str) -> Request:
    return Request._make(tuple(value) if isinstance(value, list) else value for value in json.loads(text))


def _check_types(request: Request) -> None:
    """So that an error names the keyword."""
    for name in ("backend", "precision", "statistics", "particle", "units"):
        value = getattr(request, name)
        if not isinstance(value, str) and (value is not None or name in ("backend", "units")):
            raise TypeError(f"{name} must be a name, not {value!r}")
    if not all(isinstance(name, str) for name in request.fields or ()):
        raise TypeError(f"fields must be names, not {list(request.fields or ())!r}")


class Prepared:
    """An engine, with its attributes as plain Python objects."""

    def __init__(self, request: Request, version: object) -> None:
        _check_types(request)
        self.request = request
        # That of a coefficient file.
        self.version = version
        self.engine = Engine(request)
        self.inputs = tuple(self.engine.inputs)
        self.columns = tuple(self.engine.columns)
        self.fractions = tuple(name for name in self.inputs if name not in self.columns)
        self.fields = tuple(self.engine.fields)
        self.units = self.engine.units
        self.fit = self.engine.fit
        self.implied = self.engine.implied


@functools.lru_cache(maxsize=256)
def _cached(request: Request, version: object) -> Prepared:
    return Prepared(request, version)


def prepare(request: Request) -> Prepared:
    """The engine for a request. A coefficient file is read again when it changes."""
    try:
        return _cached(request, None if request.fit in ("precise", "fine", "fast") else _version(request.fit))
    except TypeError:
        # What cannot be a key of the cache never got as far as the check.
        _check_types(request)
        raise


def _version(path: str) -> object:
    try:
        file = os.stat(path)
    except OSError:
        return None
    return file.st_ino, file.st_mtime_ns, file.st_size
