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
# A crystal's limit is within reach where its plasma temperature, which is 7832 K ye √ρ, is 2000 times the lowest.
_LEAST_YE_ROOT_DENSITY = 51.0
# A crystal's slope is a series in the even powers of T, or else in the odd ones, and then it doubles at least.
_ODD_GROWTH = 0.55


def slope_by_temperature(
    library: Library, request: Request, field: str, cells: State, slope_at: Callable[[State], Column]
) -> Column:
    """`slope_at` gives the field's slope in cells that are not at 0 K."""
    xp = library.xp
    eta = library.fields(request, cells | {"temperature": cells["temperature"] + _LOWEST}, ["eta"])["eta"]
    # A lattice's T³ would rule long before that eta.
    temperature = _LOWEST * library.at_least(eta / (float("inf") if request.dense_ions else _DEGENERATE), 1.0)
    slopes = slope_at(cells | {"temperature": xp.stack([temperature, 2 * temperature])})
    near, far = slopes[0], slopes[1]
    value = library.fields(request, cells | {"temperature": temperature}, [field])[field]

    is_level = abs(near) * temperature <= _ROUNDING * abs(value)
    growth = near / far
    if request.dense_ions:
        steady, is_vanishing = (4 * near - far) / 3, growth < _ODD_GROWTH
        is_in_reach = cells["ye"] * xp.sqrt(cells["density"]) > _LEAST_YE_ROOT_DENSITY
    else:
        steady, is_vanishing, is_in_reach = 2 * near - far, growth < 1 - _STEADY, eta > _LEAST_ETA
    limit = xp.where(growth > 1 + _STEADY, near * float("inf"), steady)
    limit = xp.where(is_level | is_vanishing, 0.0, limit)
    return xp.where(is_level | is_in_reach, limit, float("nan"))
