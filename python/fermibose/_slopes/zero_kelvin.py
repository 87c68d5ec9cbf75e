"""The slopes of `eos` by the temperature at 0 K, where the domain has no neighbour. Each is the limit from above."""

from collections.abc import Callable

from .._request import Request
from .library import Column, Library, State

# The limit is taken from temperatures at which the electrons' eta is about this, and half of it.
_DEGENERATE = 1e4
# In K. The differences there still lie within the domain.
_LOWEST = 200.0
# If eta is below this even there, the limit is out of reach.
_LEAST_ETA = 100.0
# A slope that changes by less than this share as the temperature doubles has a limit that is not 0.
_STEADY = 0.02
# A field that changes by less than this share for a factor of e in the temperature does so by rounding.
_ROUNDING = 1e-11


def slope_by_temperature(
    library: Library, request: Request, field: str, cells: State, slope_at: Callable[[State], Column]
) -> Column:
    """`slope_at` gives the field's slope in cells that are not at 0 K."""
    xp = library.xp
    eta = library.fields(request, cells | {"temperature": cells["temperature"] + _LOWEST}, ["eta"])["eta"]
    temperature = _LOWEST * library.at_least(eta / _DEGENERATE, 1.0)
    slopes = slope_at(cells | {"temperature": xp.stack([temperature, 2 * temperature])})
    near, far = slopes[0], slopes[1]
    value = library.fields(request, cells | {"temperature": temperature}, [field])[field]

    is_level = abs(near) * temperature <= _ROUNDING * abs(value)
    growth = near / far
    limit = xp.where(growth > 1 + _STEADY, near * float("inf"), 2 * near - far)
    limit = xp.where(is_level | (growth < 1 - _STEADY), 0.0, limit)
    return xp.where(is_level | (eta > _LEAST_ETA), limit, float("nan"))
