"""From the keywords of a call to its inputs, and to its request."""

import contextlib
import functools
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _fractions, _native, _out, _units
from ._libraries import constant_under_torch_compile, is_instance, is_on_card
from ._request import Request

_STATES = ("density", "temperature", "energy", "pressure", "entropy", "enthalpy")

_input_named = functools.lru_cache(maxsize=4096)(_native.input_named)


@constant_under_torch_compile
def input_named(command: str, keyword: str) -> str | None:
    """The input that a keyword names, such as "density" for "rho". A name with a unit in it is none, since that would
    be lost."""
    return _input_named(command, keyword) if keyword.isidentifier() else None


def gather(
    command: str, inputs: dict[str, Any], others: Mapping[str, Any], mass_fractions: Any = None, given: Any = None
) -> dict[str, Any]:
    """Adds the `others` under their own names, and the mass fractions. Drops the quantities that are not `given`."""
    isotopes = {}
    for keyword, value in others.items():
        name = input_named(command, keyword)
        if name is None and command == "eos":
            isotopes[keyword] = value
        elif name is None:
            raise TypeError(f"{command}() got '{keyword}', which is none of its arguments")
        elif name in inputs and value is not None:
            raise TypeError(f"{command}() got the {name} twice: '{keyword}' is a name for it")
        elif value is not None:
            inputs[name] = value
    if given is not None:
        inputs = _chosen(given, inputs)
    if isotopes or mass_fractions is not None:
        inputs.update(_fractions.gather(mass_fractions, isotopes))
    return inputs


def _chosen(given: Any, passed: dict[str, Any]) -> dict[str, Any]:
    names = [input_named("eos", name.strip()) for name in str(given).split(",")]
    if not all(name in passed and name in _STATES for name in names):
        raise ValueError(f"given is {given!r}, and no such input was passed")
    kept = [*names, "density"] if len(names) == 1 else names
    return {name: value for name, value in passed.items() if name in kept or name not in _STATES}


def _is_array(value: Any) -> bool:
    return isinstance(value, (list, tuple)) or bool(getattr(value, "shape", ()))


def is_input(mass: Any) -> bool:
    """Whether a mass is an input, and no option. A scalar of another library may have a gradient, or be on a card."""
    if type(mass) in (float, int):
        return False
    return (
        is_instance(mass, "torch", "Tensor") or is_instance(mass, "jax", "Array") or is_on_card(mass) or _is_array(mass)
    )


def number(name: str, value: Any, unit: str) -> Any:
    """An option that may have a unit."""
    if type(value) in (float, int):
        return value
    if _is_array(value) and np.size(value) != 1:
        raise TypeError(f"{name} must be a number, not an array")
    plain = _units.strip(name, value, unit)[0]
    if not hasattr(plain, "__float__"):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(np.ravel(plain)[0])


def precision_name(precision: Any) -> str:
    if isinstance(precision, str) and precision.strip().lower() in ("f32", "f64"):
        return precision.strip().lower()
    with contextlib.suppress(TypeError, KeyError):
        return {"float32": "f32", "float64": "f64"}[np.dtype(precision).name]
    raise ValueError(f"unknown precision {precision!r}; the choices are 'f32', 'f64', np.float32 and np.float64")


def names_of(argument: str, names: Any) -> tuple[str, ...]:
    if isinstance(names, str):
        return tuple(names.split(","))
    if not hasattr(names, "__iter__"):
        raise TypeError(f"{argument} must be names, not {names!r}")
    return tuple(names)


def _switch(name: str, value: Any) -> bool:
    """Python would take "false" for true."""
    if value is True or value is False:
        return value
    if (isinstance(value, str) and value.lower() not in ("true", "yes", "on", "1", "")) or np.size(value) != 1:
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def thread_count(threads: Any) -> Any:
    if not hasattr(threads, "__index__"):
        raise TypeError(f"threads must be a whole number, not {threads!r}")
    if not 1 <= threads < 2**32:
        raise ValueError(f"threads must be at least 1, and below 2**32, not {threads}")
    return threads


def _fit_name(fit: Any) -> Any:
    if not isinstance(fit, os.PathLike):
        raise TypeError(f"fit must be a name or a path, not {fit!r}")
    return os.fspath(fit)


class Running(NamedTuple):
    """The options of every call, as users pass them: what to compute, and how."""

    fields: Any = None
    out: Any = None
    fit: Any = "precise"
    backend: str = "auto"
    precision: Any = None
    threads: int | None = None
    device: str | int | None = None


class Species(NamedTuple):
    """The options of `eval` and `gas`, as users pass them."""

    pairs: bool = False
    statistics: str | None = None
    particle: str | None = None
    mass: Any = None
    degeneracy: Any = None
    units: str = "cgs"


class Stellar(NamedTuple):
    """The options of `eos`, as users pass them."""

    coulomb: bool = False
    dense_ions: bool = False
    radiation: bool = True
    ions: bool = True
    floor: Any = None
    ceiling: Any = None


_ELECTRONS = Species(pairs=True)
_PLAIN_PLASMA = Stellar()


def _device_name(device: str | int) -> str:
    if isinstance(device, bool) or not isinstance(device, str | numbers.Integral):
        raise TypeError(f"device must be a number, an address or a name, not {device!r}")
    return str(device)


def request_of(command: str, inputs: Iterable[str], running: Running, matter: Species | Stellar) -> Request:
    """Checks the options. A call for one cell takes a few microseconds, so an option that is left out costs no call."""
    fields, out, fit, backend, precision, threads, device = running
    pairs, statistics, particle, mass, degeneracy, units = matter if isinstance(matter, Species) else _ELECTRONS
    coulomb, dense_ions, radiation, ions, floor, ceiling = matter if isinstance(matter, Stellar) else _PLAIN_PLASMA
    if fields is not None:
        fields = names_of("fields", fields)
    elif out is not None:
        fields = _out.names(out)
    return Request(
        command,
        tuple(inputs),
        fields,
        pairs is not False and _switch("pairs", pairs),
        fit if isinstance(fit, str) else _fit_name(fit),
        backend,
        None if precision is None else precision_name(precision),
        0 if threads is None else thread_count(threads),
        None if device is None else _device_name(device),
        coulomb is not False and _switch("coulomb", coulomb),
        statistics,
        particle,
        None if mass is None else number("mass", mass, "MeV"),
        None if degeneracy is None else number("degeneracy", degeneracy, ""),
        units,
        None if floor is None else number("floor", floor, "K"),
        None if ceiling is None else number("ceiling", ceiling, "K"),
        radiation is True or _switch("radiation", radiation),
        ions is True or _switch("ions", ions),
        dense_ions=dense_ions is not False and _switch("dense_ions", dense_ions),
    )
