"""Derivatives by finite differences, for fields that have none in closed form.

The model is smooth only piece by piece. It jumps where the Coulomb correction is dropped and at Γ = 1, it has a kink
where bosons condense, and it ends at the edge of its domain. So each derivative looks at five points, and uses only
three neighbours if the five do not lie on one smooth curve. That is the idea of ENO schemes.
"""

from collections.abc import Callable

import numpy as np

from .cells import Column, State, only

_EPSILON = np.finfo(np.float64).eps
# A field that changes by less than this share over the usual step is differenced again with a long one, since
# rounding would be over 1e-5 of that change.
_LEAST_CHANGE = 1e-9
# That long step over the scale. The error of the one-sided formula is then a few times 1e-4.
_LONG_STEP = 1 / 64
# Five points count as smooth if their three second differences agree within this factor.
_SMOOTH = 4.0


def difference(function: Callable[[State], Column], state: State, variable: str, scale: Column) -> Column:
    """The derivative of a function of the state by one variable. `scale` is the change in that variable over which
    the fields change by about their own size."""
    # The formula of fourth order is at its best with a step near the fifth root of the variable's rounding.
    rounding = _EPSILON * np.maximum(1, abs(state[variable]) / scale)
    slope, relative_change = _with_step(function, state, variable, scale * rounding**0.2 / 3)
    is_faint = (relative_change < _LEAST_CHANGE) & (rounding**0.2 / 3 < _LONG_STEP)
    if is_faint.any():
        again, _ = _with_step(function, only(state, is_faint), variable, scale[is_faint] * _LONG_STEP)
        slope[is_faint] = np.where(np.isnan(again), slope[is_faint], again)
    return slope


def where_nan(slope: Column, fallback: Callable[[State], Column], state: State) -> Column:
    """Mends a closed form in the cells where it is 0/0 or ∞ − ∞."""
    is_nan = np.isnan(slope)
    if is_nan.any():
        slope = slope.copy()
        slope[is_nan] = fallback(only(state, is_nan))
    return slope


def _with_step(function: Callable[[State], Column], state: State, variable: str, step: Column) -> tuple[Column, Column]:
    """The derivative, and the relative change of the function over one step."""
    # With a power of two, the five points are evenly spaced to the last bit.
    step = np.exp2(np.floor(np.log2(step)))
    points = {name: np.tile(column, 5) for name, column in state.items()}
    points[variable] = (state[variable] + np.arange(-2, 3)[:, None] * step).ravel()
    values = function(points).reshape(5, -1)
    change = _change_over_one_step(values)
    return change / step, abs(change / values[2])


def _change_over_one_step(values: Column) -> Column:
    """The step times the derivative at the middle of five evenly spaced values."""
    far_left, left, right, far_right = np.diff(values, axis=0)
    # Those of the three points on the left, in the middle and on the right.
    of_second_order = np.array([1.5 * left - 0.5 * far_left, 0.5 * (left + right), 1.5 * right - 0.5 * far_right])
    curvatures = abs(np.array([left - far_left, right - left, far_right - right]))
    curvatures[np.isnan(curvatures)] = np.inf

    least = curvatures.min(axis=0)
    # The middle three are the most accurate, so they are passed over only for a good reason.
    smoothest = np.where(curvatures[1] <= _SMOOTH * least, 1, curvatures.argmin(axis=0))
    of_fourth_order = (7 * (left + right) - (far_left + far_right)) / 12
    is_smooth = curvatures.max(axis=0) <= _SMOOTH * least
    return np.where(is_smooth, of_fourth_order, np.choose(smoothest, of_second_order))
