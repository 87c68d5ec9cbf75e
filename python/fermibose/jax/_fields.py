"""Fields that know their derivatives. A field gets its rule when it is read, so only those in use are computed."""

from collections.abc import Iterator, Mapping
from typing import Any

import jax
import jax.numpy as jnp

from .._request import Request
from .._slopes import model_of
from ._callback import Arrays, evaluate
from ._tangents import Cells, nonzero, tangent


class Fields(Mapping[str, Any]):
    def __init__(self, request: Request, inputs: Arrays, strict: bool) -> None:
        self._request = request
        self._inputs = inputs
        self._names = (*(request.fields or ()), "status")
        # The derivatives are taken at the state that a search has found, so that is computed too.
        computed = tuple(dict.fromkeys((*(request.fields or ()), *model_of(request).found)))
        self._values = evaluate(request._replace(fields=computed), inputs, strict)

    def __getitem__(self, name: str) -> Any:
        if name not in self._names:
            raise KeyError(name)
        return _read(self._request, name, self._inputs, self._values)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def _read(request: Request, name: str, inputs: Arrays, values: Arrays) -> Any:
    is_traced = any(isinstance(value, jax.core.Tracer) for value in inputs.values())
    return _with_rule(request, name, inputs, values) if is_traced and name != "status" else values[name]


def _value(request: Request, name: str, inputs: Arrays, values: Arrays) -> Any:
    return values[name]


def _rule(request: Request, name: str, primals: Any, tangents: Any) -> tuple[Any, Any]:
    inputs, values = primals
    value = _read(request, name, inputs, values)
    model = model_of(request)
    changes = nonzero(tangents[0])
    changes.pop("temperature_guess", None)
    if model.equals_input(name) and name in changes:
        return value, changes[name] * jnp.ones_like(value)
    if model.equals_input(name) or not changes:
        return value, jnp.zeros_like(value)
    state = {key: _read(request, key, inputs, values) if key in model.found else inputs[key] for key in model.variables}
    return value, tangent(request, name, Cells(state, values["status"], jax.lax.stop_gradient(inputs)), changes)


_with_rule = jax.custom_jvp(_value, nondiff_argnums=(0, 1))
_with_rule.defjvp(_rule, symbolic_zeros=True)
