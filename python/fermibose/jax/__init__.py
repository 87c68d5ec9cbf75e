"""`eos`, `gas` and `eval` for JAX: under `jit` and `vmap`, and with derivatives of every field by every input.

>>> import jax, fermibose.jax
>>> def pressure(energy):
...     return fermibose.jax.eos(density=1e7, energy=energy, abar=12, zbar=6).pressure
>>> print(f"{jax.grad(pressure)(3e17):.3e}")
4.005e+06

They take the keywords of the NumPy calls, but for `out` and `lazy`. The result is a pytree. The cells are computed
where their arrays are: on the CPU, or on CUDA cards.
"""

import inspect
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from .. import _api
from .._arrays import as_array, broadcast_shape, with_input_epsilon
from .._keywords import Running, Species, Stellar, gather, input_named, is_input, request_of
from .._request import Request, prepare
from .._result import Result
from .._slopes import model_of
from .._units import strip
from ._fields import Fields

__all__ = ["eos", "gas"]

_KEYWORDS = {call.__name__: inspect.signature(call).parameters for call in (_api.eval, _api.gas, _api.eos)}


class Tree(Result):
    """A result whose fields are the leaves of a pytree."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"Result({', '.join(self)})"


def _flatten(tree: Tree) -> tuple[list[Any], Any]:
    return list(tree.values()), (tuple(tree.units.items()), tree.backend, tree.fit)


def _unflatten(description: Any, leaves: Any) -> Tree:
    units, backend, fit = description
    return Tree(dict(zip(dict(units), leaves, strict=True)), dict(units), backend, fit)


jax.tree_util.register_pytree_node(Tree, _flatten, _unflatten)


def _check_precision(request: Request) -> None:
    """A search in f64 would magnify the rounding of float32 inputs, and take that for no reason to doubt its result."""
    is_f64 = request.precision == "f64" or request.backend in ("reference", "exact")
    if is_f64 and model_of(request).is_search and jax.dtypes.canonicalize_dtype(float) != np.float64:
        raise ValueError(
            "a search in f64 needs inputs in float64, and JAX rounds them to float32: "
            'call jax.config.update("jax_enable_x64", True) first, or leave out the precision and the backend'
        )


def _as_arrays(inputs: dict[str, Any]) -> dict[str, jax.Array]:
    """All of one floating type, which a guess follows."""
    plain = {name: value if isinstance(value, jax.Array) else as_array(name, value) for name, value in inputs.items()}
    for name, value in plain.items():
        if isinstance(value, np.ma.MaskedArray) or jnp.iscomplexobj(value):
            raise TypeError(f"{name} must be real numbers, with no mask")
    broadcast_shape(plain)
    dtype = jnp.result_type(float, *(value for name, value in plain.items() if name != "temperature_guess"))
    return {name: jnp.asarray(value, jnp.promote_types(dtype, jnp.float32)) for name, value in plain.items()}


def _call(command: str, keywords: dict[str, Any]) -> Result:
    if keywords.pop("out", None) is not None or keywords.pop("lazy", False):
        raise TypeError(f"fermibose.jax.{command}() has neither out nor lazy")
    own = _KEYWORDS[command]
    options = {name: value for name, value in keywords.items() if name in own and not input_named(command, name)}
    if command == "gas" and not is_input(mass := keywords.get("mass")):
        options["mass"] = mass
    others = {name: value for name, value in keywords.items() if name not in options}
    inputs = gather(command, {}, others, options.pop("mass_fractions", None), options.pop("given", None))
    strict = bool(options.pop("strict", False))

    running = Running(**{name: options.pop(name) for name in Running._fields if name in options})
    request = request_of(command, inputs, running, Stellar(**options) if command == "eos" else Species(**options))
    prepared = prepare(request)
    for name, value in inputs.items():
        inputs[name] = value if isinstance(value, jax.Array) else strip(name, value, prepared.units.get(name, ""))[0]
    request = request._replace(inputs=prepared.inputs, fields=prepared.fields)
    request = with_input_epsilon(request, inputs)
    _check_precision(request)
    fields = Fields(request, _as_arrays(prepared.implied | inputs), strict)
    return Tree(fields, prepared.units, request.backend, prepared.fit)


def eos(**keywords: Any) -> Result:
    """`fermibose.eos`, for JAX arrays."""
    return _call("eos", keywords)


def gas(**keywords: Any) -> Result:
    """`fermibose.gas`, for JAX arrays."""
    return _call("gas", keywords)


def eval(**keywords: Any) -> Result:
    """`fermibose.eval`, for JAX arrays."""
    return _call("eval", keywords)
