"""Fields that know their derivatives. A field gets its rule when it is read, so only those in use are computed."""

from collections.abc import Iterator, Mapping
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from .._request import Request
from .._result import Status
from .._slopes import Cells, Slopes, model_of
from .._slopes.library import Library
from ._operation import Work, operate
from ._tangents import needs_host, nonzero, tangent

Arrays = dict[str, jax.Array]


class Fields(Mapping[str, Any]):
    def __init__(self, request: Request, inputs: Arrays, strict: bool) -> None:
        self._request = request
        self._strict = strict
        self._inputs = inputs
        self._names = (*(request.fields or ()), "status")
        # The derivatives are taken at the state that a search has found, so that is computed too.
        computed = tuple(dict.fromkeys((*(request.fields or ()), *model_of(request).found)))
        dtypes = (inputs[request.inputs[0]].dtype,) * len(computed) + (np.dtype(np.uint8),)
        work = Work(_compute, (request._replace(fields=computed), strict), dtypes, needs_host(request))
        self._values = dict(zip((*computed, "status"), operate(work, inputs), strict=True))

    def __getitem__(self, name: str) -> Any:
        if name not in self._names:
            raise KeyError(name)
        return _read(self._request, self._strict, name, self._inputs, self._values)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def _compute(library: Library, details: tuple[Request, bool], inputs: Arrays) -> list[Any]:
    request, strict = details
    return list(library.run(request, inputs, inputs[request.inputs[0]].dtype == np.float32, strict).values())


def _read(request: Request, strict: bool, name: str, inputs: Arrays, values: Arrays) -> Any:
    is_traced = any(isinstance(value, jax.core.Tracer) for value in inputs.values())
    return _with_rule(request, strict, name, inputs, values) if is_traced and name != "status" else values[name]


def _value(request: Request, strict: bool, name: str, inputs: Arrays, values: Arrays) -> Any:
    return values[name]


def _rule(request: Request, strict: bool, name: str, primals: Any, tangents: Any) -> tuple[Any, Any]:
    inputs, values = primals
    value = _read(request, strict, name, inputs, values)
    model = model_of(request)
    changes = nonzero(tangents[0])
    changes.pop("temperature_guess", None)
    if model.equals_input(name) and name in changes:
        return value, changes[name] * jnp.ones_like(value)
    if model.equals_input(name) or not changes:
        return value, jnp.zeros_like(value)
    state = {
        key: _read(request, strict, key, inputs, values) if key in model.found else inputs[key]
        for key in model.variables
    }
    single = value.dtype == np.float32
    # If nothing reads the values or their statuses, XLA drops that call. In float32, only it knows of an overflow.
    reads_statuses = model.needs_statuses(name) or strict or single or request.precision == "f32"
    status = values["status"] if reads_statuses else jnp.uint8(Status.GOOD)
    cells = Cells(state, status, jax.lax.stop_gradient(inputs) if model.is_search else {})
    return value, tangent(Slopes(request, name, tuple(changes), single), cells, changes)


_with_rule = jax.custom_jvp(_value, nondiff_argnums=(0, 1, 2))
_with_rule.defjvp(_rule, symbolic_zeros=True)
